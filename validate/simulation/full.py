"""Direct integration of every degree of freedom, which checks the reduced model."""

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from screen.loads.morison import MorisonFactors
from screen.methods.system import State, System
from validate.simulation.reduced import Advance


class FullModel:
    """Newmark's average acceleration, on steps short enough that it barely shifts a resonance.

    Damping is proportional to stiffness, topped up to the case's ratio in each of the lowest modes.
    """

    substeps = 4

    def __init__(self, system: System, state: State, outputs: np.ndarray, step: float) -> None:
        solver, matrices, recovery = system.assembly.solver, system.matrices, system.hot_spots.recovery
        self._step = step / self.substeps
        self._stiffness, self._mass = (
            solver.assemble(blocks).tocsr() for blocks in (matrices.stiffness, matrices.mass)
        )
        eigenvalues, shapes = solver.modal_basis(matrices.stiffness, matrices.mass, len(state.reduced_stiffness))
        ratio, omega = system.case.structure.damping_ratio, np.sqrt(eigenvalues)
        self._viscosity = 2 * ratio / omega[-1]
        self._momenta = self._mass @ shapes
        self._top_up = 2 * ratio * omega - self._viscosity * eigenvalues
        self._motion = system.points.motion.csr
        unknowns = scipy.sparse.eye_array(system.mesh.size, format="csr")
        self._hub = system.at_hub(unknowns) if system.rotor else np.zeros((system.mesh.size, 6))
        self._spread = self._motion.T.tocsr()

        self._elastic = recovery.elastic(matrices).T[outputs]
        self._inertial = recovery.elastic(matrices._replace(local_stiffness=matrices.local_mass)).T[outputs]
        load, output, value = recovery.direct(np.repeat(system.points.element, 2), system.points.local_shapes)
        shape = (recovery.count, self._motion.shape[0])
        self._direct = scipy.sparse.csr_array((value, (output, load)), shape=shape)[outputs]

    def start(self, factors: MorisonFactors, dashpot: np.ndarray) -> Advance:
        """A simulation from rest."""
        step, momenta = self._step, self._momenta
        factor = splu((self._mass + (step / 2 * self._viscosity + step**2 / 4) * self._stiffness).tocsc())
        # The modal damping is dense but of low rank, so it enters by Woodbury's identity.
        pushed = factor.solve(momenta * (step / 2 * self._top_up))
        relief = pushed @ np.linalg.inv(np.eye(momenta.shape[1]) + momenta.T @ pushed)
        position, velocity, acceleration = np.zeros((3, len(momenta)))
        inertia, drag = (values[0] for values in factors)

        def advance(motion: np.ndarray, wet: np.ndarray, hub: np.ndarray) -> np.ndarray:
            nonlocal position, velocity, acceleration
            history = []
            for water, share, rotor in zip(motion, wet, hub, strict=True):
                position = position + step * velocity + step**2 / 4 * acceleration
                relative = water[:2] - (self._motion @ (velocity + step * acceleration)).reshape(-1, 2).T
                pushed_by_wind = self._hub @ (rotor - dashpot @ ((velocity + step * acceleration) @ self._hub))
                velocity = velocity + step / 2 * acceleration
                loads = (share * (inertia * water[2:] + drag * np.hypot(*relative) * relative)).T.ravel()
                resisted = self._stiffness @ (position + self._viscosity * velocity)
                acceleration = factor.solve(
                    self._spread @ loads + pushed_by_wind - resisted - momenta @ (self._top_up * (velocity @ momenta))
                )
                acceleration -= relief @ (acceleration @ momenta)
                position += step**2 / 4 * acceleration
                velocity += step / 2 * acceleration
                history.append((position, acceleration, loads))
            positions, accelerations, all_loads = (
                np.array(part[:: self.substeps]).T for part in zip(*history, strict=True)
            )
            forces = self._elastic @ positions + self._inertial @ accelerations + self._direct @ all_loads
            return forces.astype(np.float32)

        return advance
