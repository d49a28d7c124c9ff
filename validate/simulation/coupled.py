"""The fast model with a rotor or a hull: the static response to the full load, plus the dynamics of a few shapes.

The rotor changes the mass at its node, and so the modes. The shapes are therefore the structure's lowest modes, and the
six static deflections under loads on that node. They follow the trapezoidal rule, as the rotor and the hull do.
"""

import numpy as np
from jaxtyping import Float, Int
from scipy.sparse import csc_array

from screen.loads.morison.strips import MorisonFactors
from screen.structure.readings import reading_matrix
from validate.simulation.hull.floating import Moored
from validate.simulation.modal_loops import Mounted, Oscillators, step_coupled
from validate.simulation.recovery import Recovery, in_order_of_causes
from validate.simulation.reduced import single_precision
from validate.simulation.shared import SharedModel
from validate.simulation.stepping import Advance, Stretch
from validate.simulation.wind.settling import Running
from validate.simulation.wind.winds import support_mass

NEGLIGIBLE = 1e-10
"""A deflection is dropped if the modes leave less than this share of its strain energy."""


def _ritz_vectors(
    deflections: Float[np.ndarray, "unknowns 6"],
    modes: Float[np.ndarray, "unknowns modes"],
    stiffness: csc_array,
    mass: csc_array,
) -> tuple[Float[np.ndarray, "vectors"], Float[np.ndarray, "unknowns vectors"]]:
    """What the `modes` leave of the static `deflections`, as more uncoupled shapes of unit mass; first their ω²."""
    whole_energy = np.sum(deflections * (stiffness @ deflections), axis=0)
    rest = deflections / np.sqrt(whole_energy + 1e-300)
    for _ in range(2):  # the second pass removes the rounding of the first
        rest = rest - modes @ (modes.T @ (mass @ rest))
    energy, blends = np.linalg.eigh(rest.T @ (stiffness @ rest))
    kept = energy > NEGLIGIBLE
    of_unit_stiffness = rest @ blends[:, kept] / np.sqrt(energy[kept])
    masses, blends = np.linalg.eigh(of_unit_stiffness.T @ (mass @ of_unit_stiffness))
    return 1 / masses, of_unit_stiffness @ blends / np.sqrt(masses)


class CoupledModel:
    """A reading is the static one under the loads, and under each shape's inertia and damping, −M φ (q̈ + c q̇)."""

    substeps = 1

    def __init__(self, shared: SharedModel, readings: Int[np.ndarray, "readings"], step: float) -> None:
        solver, matrices, reduction = shared.structure.solver, shared.structure.matrices, shared.reduction
        stiffness, mass = solver.assemble(matrices.stiffness), solver.assemble(matrices.mass)
        node_loads = shared.node_loads()
        of_modes, modes = solver.modal_basis(matrices.stiffness, matrices.mass, reduction.mode_count)
        of_vectors, vectors = _ritz_vectors(solver.solve(matrices.stiffness, node_loads), modes, stiffness, mass)
        eigenvalues, shapes = np.concatenate([of_modes, of_vectors]), np.hstack([modes, vectors])

        # Above the modes, damping is in proportion to stiffness, as in the full model.
        omega = np.sqrt(eigenvalues)
        damping = 2 * shared.modes.damping_ratio * omega * np.maximum(omega / np.sqrt(of_modes[-1]), 1)
        damping[: shared.modes.moored] = 0.0
        loads = in_order_of_causes({name: path.motion.csr for name, path in reduction.load_paths.items()})
        self._step_mass = np.diag(1 + step / 2 * damping + step**2 / 4 * eigenvalues)
        self._oscillators = Oscillators(
            stiffness=eigenvalues,
            damping=damping,
            per_force=np.linalg.inv(self._step_mass),
            shapes=np.ascontiguousarray(shapes.T @ loads, np.float32),
            node_shapes=np.ascontiguousarray(shapes.T @ node_loads),
            rigid_shapes=np.ascontiguousarray(shared.rigid_motions() @ shapes),
            step=float(step),
        )

        elastic = reading_matrix(reduction.readings, matrices.local_stiffness).csr[readings]
        inertial = reading_matrix(reduction.readings, matrices.local_mass).csr[readings]
        per_acceleration = inertial @ shapes - elastic @ solver.solve(matrices.stiffness, mass @ shapes)
        self._recovery = Recovery(shared, readings, per_acceleration)

    def start(self, factors: MorisonFactors, running: Running | None, moored: Moored | None) -> Advance:
        oscillators = self._oscillators
        if moored:
            on_bands = oscillators.shapes[:, -len(moored.terms.step_mass) :]
            of_water = on_bands @ moored.terms.step_mass @ oscillators.rigid_shapes
            oscillators = oscillators._replace(per_force=np.linalg.inv(self._step_mass + of_water))
        state = np.zeros((len(oscillators.stiffness), 3))
        morison = single_precision(factors)
        mobility = oscillators.node_shapes.T @ oscillators.per_force @ oscillators.node_shapes
        mounted = Mounted(running.rotor, running.state, support_mass(running, mobility)) if running else None

        def advance(stretch: Stretch) -> Float[np.ndarray, "readings steps"]:
            water, air, on_hull = stretch
            causes = np.empty((len(water.wet), self._recovery.causes), np.float32)
            step_coupled(*water, *morison, air, mounted, on_hull, moored, oscillators, state, causes)
            return self._recovery(causes)

        return advance
