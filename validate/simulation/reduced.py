"""The fast model: the static response to the full load, plus the dynamics of the lowest modes."""

from collections.abc import Callable

import numpy as np
import scipy.linalg

from screen.arrays.numba_setup import compiled
from screen.loads.morison.strips import MorisonFactors
from screen.structure.reduction import influences
from validate.simulation.shared import SharedModel

Advance = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
"""From the next stretch of water motion, wet shares and hub loads to section forces (outputs, steps)."""


def _propagators(angular_frequency: np.ndarray, damping_ratio: float, step: float) -> np.ndarray:
    """(modes, 2, 5): a step of each oscillator, exact for a force that is the parabola through three samples.

    It takes the displacement, the velocity, and the previous, present and next force to the next
    displacement and velocity. Unlike Newmark's rule it shifts no frequency, however long the step.
    """
    system = np.zeros((len(angular_frequency), 5, 5))
    system[:, [0, 1, 2, 3], [1, 2, 3, 4]] = 1.0
    system[:, 1, 0], system[:, 1, 1] = -(angular_frequency**2), -2 * damping_ratio * angular_frequency
    derivatives = np.array([[0, 1, 0], [-0.5 / step, 0, 0.5 / step], np.array([1, -2, 1]) / step**2])
    return scipy.linalg.expm(system * step)[:, :2] @ scipy.linalg.block_diag(np.eye(2), derivatives)[None]


@compiled(reorder_sums=True)
def _integrate(
    motion: np.ndarray,
    wet: np.ndarray,
    hub: np.ndarray,
    dashpot: np.ndarray,
    inertia: np.ndarray,
    drag: np.ndarray,
    shapes: np.ndarray,
    propagators: np.ndarray,
    eigenvalues: np.ndarray,
    state: np.ndarray,
    out: np.ndarray,
) -> None:
    """Fill each row of `out` with the point and hub loads, then the dynamic part of each modal displacement."""
    modes, points = len(shapes), len(drag)
    count = 2 * points + 6
    own, hub_velocity = np.empty(count, np.float32), np.empty(6)
    for step in range(len(motion)):
        loads = out[step]
        state[:, 4] = state[:, 3]
        # Drag depends on the velocity that it helps to cause: predict that, then correct it once.
        for _ in range(2):
            own[:] = 0.0
            for mode in range(modes):
                speed = 0.0
                for k in range(5):
                    speed += propagators[mode, 1, k] * state[mode, k]
                single = np.float32(speed)
                for load in range(count):
                    own[load] += single * shapes[mode, load]
            for point in range(points):
                u, v = motion[step, 0, point] - own[point], motion[step, 1, point] - own[points + point]
                resistance, mass = (
                    wet[step, point] * drag[point] * np.sqrt(u * u + v * v),
                    wet[step, point] * inertia[point],
                )
                own[point] = mass * motion[step, 2, point] + resistance * u
                own[points + point] = mass * motion[step, 3, point] + resistance * v
            hub_velocity[:] = own[2 * points :]
            for row in range(6):
                own[2 * points + row] = hub[step, row]
                for k in range(6):
                    own[2 * points + row] -= dashpot[row, k] * hub_velocity[k]
            for mode in range(modes):
                force = np.float32(0.0)
                for load in range(count):
                    force += shapes[mode, load] * own[load]
                state[mode, 4] = force
        for load in range(count):
            loads[load] = own[load]
        for mode in range(modes):
            position = speed = 0.0
            for k in range(5):
                position += propagators[mode, 0, k] * state[mode, k]
                speed += propagators[mode, 1, k] * state[mode, k]
            state[mode, 0], state[mode, 1] = position, speed
            state[mode, 2], state[mode, 3] = state[mode, 3], state[mode, 4]
            loads[count + mode] = position - state[mode, 4] / eigenvalues[mode]


def by_normal(matrix: np.ndarray) -> np.ndarray:
    """Reorder the columns from point by point to all first normals, then all second ones."""
    return np.hstack([matrix[:, 0::2], matrix[:, 1::2]])


class ReducedModel:
    substeps = 1

    def __init__(self, shared: SharedModel, readings: np.ndarray, step: float) -> None:
        modes, structure = shared.modes, shared.structure
        self._eigenvalues = np.diag(modes.stiffness).copy()
        self._propagators = _propagators(np.sqrt(self._eigenvalues), modes.damping_ratio, step)
        static = influences(shared.reduction, structure.solver, structure.matrices, readings)
        hub_shapes, hub_influence = np.zeros((modes.count, 6)), np.zeros((len(readings), 6))
        point_shapes = by_normal(shared.responses["morison"].shapes.T)
        self._shapes = np.ascontiguousarray(np.hstack([point_shapes, hub_shapes]), np.float32)
        rows = [by_normal(static["morison"].factors.T), hub_influence, modes.readings[readings]]
        self._recovery = np.hstack(rows).astype(np.float32)

    def start(self, factors: MorisonFactors, dashpot: np.ndarray) -> Advance:
        """A simulation from rest. `dashpot` (6×6) resists the motion of the turbine's node."""
        state = np.zeros((len(self._shapes), 5))
        inertia, drag = (np.ascontiguousarray(factor[0], np.float32) for factor in (factors.inertia, factors.drag))

        def advance(motion: np.ndarray, wet: np.ndarray, hub: np.ndarray) -> np.ndarray:
            out = np.empty((len(motion), self._recovery.shape[1]), np.float32)
            _integrate(
                motion, wet, hub, dashpot, inertia, drag, self._shapes, self._propagators, self._eigenvalues, state, out
            )
            return self._recovery @ out.T

        return advance
