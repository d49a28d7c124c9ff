"""The fast model under a rotor: the static response to the full load, plus the dynamics of a few shapes.

The rotor changes the mass at its node, and so the modes. The shapes are therefore the structure's lowest modes, and the
six static deflections under loads on that node. They follow the trapezoidal rule, as the rotor does.
"""

import numpy as np
from jaxtyping import Float, Int
from scipy.sparse import csc_array

from screen.loads.morison.strips import MorisonFactors
from screen.structure.readings import reading_matrix
from validate.simulation.kinematics import Water
from validate.simulation.modal_loops import Oscillators, step_under_rotor
from validate.simulation.recovery import Recovery
from validate.simulation.reduced import by_normal, single_precision
from validate.simulation.shared import SharedModel
from validate.simulation.stepping import Advance
from validate.simulation.wind.settling import Running
from validate.simulation.wind.winds import Air, support_mass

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


class ReducedModelWithRotor:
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
        along_waves, along_wind = (reduction.load_paths[name].motion.csr @ shapes for name in ("morison", "rotor"))
        self._oscillators = Oscillators(
            stiffness=eigenvalues,
            damping=damping,
            step_mass=1 + step / 2 * damping + step**2 / 4 * eigenvalues,
            shapes=np.ascontiguousarray(np.hstack([by_normal(along_waves), along_wind.T]), np.float32),
            node_shapes=np.ascontiguousarray(shapes.T @ node_loads),
        )

        elastic = reading_matrix(reduction.readings, matrices.local_stiffness).csr[readings]
        inertial = reading_matrix(reduction.readings, matrices.local_mass).csr[readings]
        per_acceleration = inertial @ shapes - elastic @ solver.solve(matrices.stiffness, mass @ shapes)
        self._recovery = Recovery(shared, readings, per_acceleration)

    def start(self, factors: MorisonFactors, running: Running | None) -> Advance:
        assert running is not None
        oscillators = self._oscillators
        state = np.zeros((len(oscillators.stiffness), 3))
        morison = single_precision(factors)
        mobility = (oscillators.node_shapes.T / oscillators.step_mass) @ oscillators.node_shapes
        mounted = running.rotor, running.state, support_mass(running, mobility)

        def advance(water: Water, air: Air | None) -> Float[np.ndarray, "readings steps"]:
            assert air is not None
            causes = np.empty((len(water.wet), self._recovery.causes), np.float32)
            step_under_rotor(*water, *morison, *air, *mounted, oscillators, state, causes)
            return self._recovery(causes)

        return advance
