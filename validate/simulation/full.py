"""Direct integration of every degree of freedom, which checks the reduced model."""

import numpy as np
from scipy.sparse.linalg import splu

from screen.loads.morison.strips import MorisonFactors
from screen.structure.readings import reading_matrix
from validate.simulation.reduced import Advance
from validate.simulation.shared import SharedModel


class FullModel:
    """Newmark's average acceleration, on steps short enough that it barely shifts a resonance.

    Damping is proportional to stiffness, topped up to the case's ratio in each of the lowest modes.
    """

    substeps = 4

    def __init__(self, shared: SharedModel, readings: np.ndarray, step: float) -> None:
        solver, matrices, paths = shared.structure.solver, shared.structure.matrices, shared.reduction.load_paths
        self._step = step / self.substeps
        self._stiffness, self._mass = (
            solver.assemble(blocks).tocsr() for blocks in (matrices.stiffness, matrices.mass)
        )
        eigenvalues, shapes = solver.modal_basis(matrices.stiffness, matrices.mass, shared.modes.count)
        ratio, omega = shared.modes.damping_ratio, np.sqrt(eigenvalues)
        self._viscosity = 2 * ratio / omega[-1]
        self._momenta = self._mass @ shapes
        self._top_up = 2 * ratio * omega - self._viscosity * eigenvalues
        self._motion = paths["morison"].motion.csr
        self._spread = self._motion.T.tocsr()
        self._hub = np.zeros((solver.size, 6))

        self._elastic = reading_matrix(shared.reduction.readings, matrices.local_stiffness).csr[readings]
        self._inertial = reading_matrix(shared.reduction.readings, matrices.local_mass).csr[readings]
        self._direct = paths["morison"].own_load.transposed().csr[readings]

    def start(self, factors: MorisonFactors, dashpot: np.ndarray) -> Advance:
        """A simulation from rest."""
        step, momenta = self._step, self._momenta
        factor = splu((self._mass + (step / 2 * self._viscosity + step**2 / 4) * self._stiffness).tocsc())
        # The modal damping is dense but of low rank, so it enters by Woodbury's identity.
        pushed = factor.solve(momenta * (step / 2 * self._top_up))
        relief = pushed @ np.linalg.inv(np.eye(momenta.shape[1]) + momenta.T @ pushed)
        position, velocity, acceleration = np.zeros((3, len(momenta)))
        inertia, drag = factors.inertia[0], factors.drag[0]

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
