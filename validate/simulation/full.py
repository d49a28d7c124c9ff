"""Direct integration of every degree of freedom, which checks the reduced models."""

import numpy as np
from jaxtyping import Float, Int
from scipy.sparse.linalg import splu

from screen.loads.morison.strips import MorisonFactors
from screen.structure.readings import inertia_matrix, reading_matrix
from validate.simulation.hull.floating import Moored
from validate.simulation.hull.loops import end_hull_step, hull_loads
from validate.simulation.shared import SharedModel
from validate.simulation.stepping import Advance, Stretch
from validate.simulation.wind.body_loops import HUB
from validate.simulation.wind.rotor_loops import step_rotor
from validate.simulation.wind.settling import Running
from validate.simulation.wind.winds import Air, support_mass


class FullModel:
    """M ü + C u̇ + K u = f by Newmark's average acceleration, on steps short enough that it barely shifts a resonance.

    Damping is proportional to stiffness, topped up to the case's ratio in each of the lowest modes Φ:
    C = β K + M Φ diag(2ζω − β ω²) Φᵀ M, where β gives that ratio at the last of them.
    """

    substeps = 4

    def __init__(self, shared: SharedModel, readings: Int[np.ndarray, "readings"], step: float) -> None:
        solver, matrices, paths = shared.structure.solver, shared.structure.matrices, shared.reduction.load_paths
        self.step = step / self.substeps
        self.stiffness = solver.assemble(matrices.stiffness).tocsr()
        self.mass = solver.assemble(matrices.mass).tocsr()

        eigenvalues, shapes = solver.modal_basis(matrices.stiffness, matrices.mass, shared.modes.count)
        ratio, omega = shared.modes.damping_ratio, np.sqrt(eigenvalues)
        self.viscosity = 2 * ratio / omega[-1]  # β, s
        self.momenta = self.mass @ shapes
        is_elastic = np.arange(len(omega)) >= shared.modes.moored
        self.top_up = 2 * ratio * omega * is_elastic - self.viscosity * eigenvalues

        self.along_waves = paths["morison"].motion.csr
        self.from_loads = {name: path.motion.csr.T.tocsr() for name, path in paths.items()}
        self.node_loads = shared.node_loads()
        self.rigid_motions = shared.rigid_motions()

        self.elastic = reading_matrix(shared.reduction.readings, matrices.local_stiffness).csr[readings]
        self.inertial = inertia_matrix(shared.reduction.readings, matrices.local_mass).csr[readings]
        self.direct = {name: shared.reduction.own_load(name).transposed().csr[readings] for name in paths}

    def start(self, factors: MorisonFactors, running: Running | None, moored: Moored | None) -> Advance:
        return _Run(self, factors, running, moored).advance


class _Run:
    """The state of one record. It has a factorisation of its own, since threads cannot share one."""

    def __init__(
        self, model: FullModel, factors: MorisonFactors, running: Running | None, moored: Moored | None
    ) -> None:
        self._model, self._running, self._moored = model, running, moored
        self._inertia, self._drag = factors.inertia[0], factors.drag[0]
        step, momenta = model.step, model.momenta
        self._position, self._velocity, self._acceleration = np.zeros((3, len(momenta)))

        self._factor = splu((model.mass + (step / 2 * model.viscosity + step**2 / 4) * model.stiffness).tocsc())
        # The modal damping and a hull's added mass are dense but of low rank, so they enter by Woodbury's identity.
        forces, self._sensed = momenta * (step / 2 * model.top_up), momenta
        if moored:
            forces = np.hstack([forces, model.from_loads["hull"] @ moored.terms.step_mass])
            self._sensed = np.hstack([momenta, model.rigid_motions.T])
        pushed = self._factor.solve(forces)
        self._relief = pushed @ np.linalg.inv(np.eye(forces.shape[1]) + self._sensed.T @ pushed)
        if running:
            self._per_node_load = np.column_stack([self._accelerated(load) for load in model.node_loads.T])
            self._support_mass = support_mass(running, model.node_loads.T @ self._per_node_load)

    def _accelerated(self, force: Float[np.ndarray, "unknowns"]) -> Float[np.ndarray, "unknowns"]:
        """(M + C Δt/2 + K Δt²/4)⁻¹ f."""
        acceleration = self._factor.solve(force)
        return acceleration - self._relief @ (acceleration @ self._sensed)

    def _wave_loads(
        self, motion: Float[np.ndarray, "4 points"], wet: Float[np.ndarray, "points"]
    ) -> Float[np.ndarray, "loads"]:
        """Morison's (N), with the members' velocity that the last step foretells."""
        velocity = self._velocity + self._model.step * self._acceleration
        relative = motion[:2] - (self._model.along_waves @ velocity).reshape(-1, 2).T
        loads = wet * (self._inertia * motion[2:] + self._drag * np.hypot(*relative) * relative)
        return loads.T.ravel()

    def _hull_loads(self, moored: Moored, waves: Float[np.ndarray, "loads_and_keels"]) -> Float[np.ndarray, "loads"]:
        """With the motion that the last step foretells."""
        step, rigid = self._model.step, self._model.rigid_motions
        position = self._position + step * self._velocity + step**2 / 2 * self._acceleration
        velocity = self._velocity + step * self._acceleration
        loads = np.empty(len(moored.terms.step_mass))
        hull_loads(*moored, waves, rigid @ position, rigid @ velocity, loads)
        return loads

    def _step(self, force: Float[np.ndarray, "unknowns"], air: Air | None, index: int) -> None:
        model, step = self._model, self._model.step
        position = self._position + step * self._velocity + step**2 / 4 * self._acceleration
        velocity = self._velocity + step / 2 * self._acceleration
        resisted = model.stiffness @ (position + model.viscosity * velocity)
        resisted += model.momenta @ (model.top_up * (velocity @ model.momenta))
        acceleration = self._accelerated(force - resisted)
        if self._running and air:
            rotor, state = self._running.rotor, self._running.state
            free_acceleration, node_load = acceleration @ model.node_loads, np.empty(HUB)
            step_rotor(rotor, state, air.gusts, air.samples[index], self._support_mass, free_acceleration, node_load)
            acceleration += self._per_node_load @ node_load
        self._position = position + step**2 / 4 * acceleration
        self._velocity = velocity + step / 2 * acceleration
        self._acceleration = acceleration

    def advance(self, stretch: Stretch) -> Float[np.ndarray, "readings steps"]:
        model, moored, history = self._model, self._moored, []
        water, air, on_hull = stretch
        for index, (motion, wet) in enumerate(zip(*water, strict=True)):
            loads = {"morison": self._wave_loads(motion, wet)}
            if air:
                loads["rotor"] = air.loads[index]
            if moored and on_hull is not None:
                loads["hull"] = self._hull_loads(moored, on_hull[index])
            self._step(np.sum([model.from_loads[name] @ own for name, own in loads.items()], axis=0), air, index)
            if moored:
                end_hull_step(*moored, model.rigid_motions @ self._acceleration, loads["hull"])
            if index % model.substeps == 0:
                history.append((self._position, self._acceleration, *loads.values()))
        positions, accelerations, *by_source = (np.array(part).T for part in zip(*history, strict=True))
        readings = model.elastic @ positions + model.inertial @ accelerations
        for name, own in zip(loads, by_source, strict=True):
            readings += model.direct[name] @ own
        return readings.astype(np.float32)
