"""The drag on a hull's keels, made linear with the water's velocity relative to each.

Near a resonance of heave or pitch a keel moves as fast as the water, or much faster, and its drag is nearly all the
damping there is. The linear drag c = ½ ρ Cd A √(8/π) σ (Borgman 1967) then depends on the motion that it damps, through
the standard deviation σ of the relative velocity u. So the two are found together, on the hull's six rigid modes.

Let u₀ be that velocity with the drag c₀ of a hull at rest, and Y the keels' velocity for unit forces on them. Then

    u = (I + Y diag(c − c₀))⁻¹ u₀

The motion that the wind causes is left out of σ.
"""

from dataclasses import replace
from functools import reduce
from operator import add

import numpy as np
from jaxtyping import Complex, Float, Int

from screen.arrays import Array, Scalar, from_parts, namespace, take
from screen.arrays.inversion import inverses
from screen.arrays.loops import iterate, over_runs, sum_over
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction, WaveSystem
from screen.loads.hull.source import BORGMAN, HullLoad, rising_velocity
from screen.methods.frequency_grid import Grid
from screen.methods.method import Solution
from screen.methods.reactions import dynamic_stiffness, gather_reactions
from screen.methods.transfer import wave_forces
from screen.structure.reduction import Influence

ITERATIONS = 8
STEP = 2 / 3
"""In ln σ. As σ goes with a power of c between 0 and −1, each such step leaves at most a third of the error."""
LEAST_VARIANCE = 1e-12  # m²/s²
STATES_AT_ONCE = 32

ByKeelPair = Complex[Array, "states frequencies keels keels"]


def _as_rigid_body(solution: Solution) -> Solution:
    """With the rigid modes alone. No member forces are wanted, so the modal forces stand in for the readings."""
    loads = {
        name: load.with_response(replace(load.response, solve=Influence(load.response.shapes)))
        for name, load in solution.loads.items()
    }
    return replace(solution, loads=loads).in_lowest_modes(solution.modes.moored)


def _receptance(
    seas: Seas, body: Solution, direction: Direction, omega: Float[Array, "frequencies"]
) -> Complex[Array, "states frequencies modes modes"]:
    """The inverse of Λ − ω² I + iω C + Φᵀ Z Φ."""
    reactions = gather_reactions(body.modes, body.loads.values(), seas, direction, omega)
    rate = 1j * omega[None, :, None, None]
    matrix = body.modes.stiffness[None, None] + rate**2 * np.eye(body.modes.count)[None, None]
    matrix = matrix + rate * reactions.damping[:, None]
    for impedance in reactions.impedances:
        shapes, sensors = impedance.ports.shapes, impedance.ports.sensors
        added_mass = shapes.T[None, None] @ impedance.added_mass @ (sensors @ shapes)[None, None]
        damping = shapes.T[None, None] @ impedance.damping @ (sensors @ shapes)[None, None]
        matrix = matrix + dynamic_stiffness([replace(impedance, added_mass=added_mass, damping=damping)], omega)
    return inverses(matrix)


def _velocity_products(
    seas: Seas,
    body: Solution,
    direction: Direction,
    grid: Grid,
    system: WaveSystem,
    per_modal_force: Complex[Array, "states frequencies keels modes"],
) -> ByKeelPair:
    """u₀ u₀ᴴ times the variance that this system of waves has at each frequency."""
    omega, hull = 2 * np.pi * grid.frequency, _hull_of(body).hull
    wave_variance = system.spectrum(grid.frequency, direction.states) * grid.weight[None, :]

    def from_heading(index: Scalar) -> ByKeelPair:
        heading, share = system.heading(direction, index)
        forces = wave_forces(body.loads.values(), seas, direction, omega, heading)
        modal_forces = from_parts(forces.blend[None] @ forces.modal).transpose(1, 2, 0)
        of_water = rising_velocity(hull.keels.position, omega, heading, seas.depth).T
        relative = of_water[None, :, :, None] - per_modal_force @ modal_forces[..., None]
        return share * wave_variance[:, :, None, None] * relative * relative.conj().swapaxes(2, 3)

    return sum_over(from_heading, system.heading_count, like=body.modes.stiffness)


def _settled_damping(
    drag: Float[Array, "keels"], at_rest: Float[Array, "states keels"], mobility: ByKeelPair, products: ByKeelPair
) -> Float[Array, "states keels"]:
    """c in kg/s, from ½ ρ Cd A, c₀, Y and the products of u₀."""
    identity = np.eye(len(drag))[None, None]

    def deviation_with(damping: Array) -> Array:
        relief = inverses(identity + mobility * (damping - at_rest)[:, None, None, :])
        variance = ((relief @ products) * relief.conj()).real.sum(axis=(1, 3))
        return namespace(variance).sqrt(variance + LEAST_VARIANCE)

    def improved(deviation: Array) -> Array:
        return deviation ** (1 - STEP) * deviation_with(BORGMAN * drag[None] * deviation) ** STEP

    return BORGMAN * drag[None] * iterate(improved, deviation_with(at_rest), ITERATIONS, like=mobility)


def _hull_of(solution: Solution) -> HullLoad:
    load = solution.loads["hull"]
    assert isinstance(load, HullLoad)
    return load


def with_relative_drag(seas: Seas, solution: Solution, direction: Direction, grid: Grid) -> Solution:
    """For the waves of this direction, which must come with all its sea states. A fixed structure stays as it is."""
    if "hull" not in solution.loads:
        return solution
    body, omega = _as_rigid_body(solution), 2 * np.pi * grid.frequency
    hull, shapes = _hull_of(body).hull, _hull_of(body).response.shapes
    rise = hull.keels.rise @ hull.sensors @ shapes
    per_keel_force = shapes.T @ hull.keels.per_force

    def in_states(places: Int[Array, "some"]) -> Float[Array, "keels some"]:
        some = direction.only(places)
        per_modal_force = 1j * omega[None, :, None, None] * (rise[None, None] @ _receptance(seas, body, some, omega))
        by_system = (_velocity_products(seas, body, some, grid, system, per_modal_force) for system in seas.systems)
        mobility = per_modal_force @ per_keel_force[None, None]
        at_rest = take(hull.keels.damping, some.states)
        return _settled_damping(hull.keels.drag, at_rest, mobility, reduce(add, by_system)).T

    damping = over_runs(in_states, len(direction.states), STATES_AT_ONCE, like=shapes).T
    return replace(solution, loads=solution.loads | {"hull": replace(_hull_of(solution), relative_drag=damping)})
