"""The fast model of a fixed structure in waves: the static response to the full load, plus the modes' dynamics."""

import numpy as np
import scipy.linalg
from jaxtyping import Float, Int

from screen.loads.morison.strips import MorisonFactors
from validate.simulation.hull.floating import Moored
from validate.simulation.modal_loops import step_under_waves
from validate.simulation.recovery import Recovery
from validate.simulation.shared import SharedModel
from validate.simulation.stepping import Advance, Stretch
from validate.simulation.wind.settling import Running


def _propagators(
    omega: Float[np.ndarray, "modes"], damping_ratio: float, step: float
) -> Float[np.ndarray, "modes 2 5"]:
    """A step of q̈ + 2ζω q̇ + ω² q = f, exact for a force that is the parabola through three samples.

    It takes the displacement, the velocity, and the previous, present and next force to the next displacement and
    velocity. Unlike Newmark's rule it shifts no frequency, however long the step.
    """
    # The rates of q, q̇, f, ḟ and f̈, of which the last is constant.
    rates = np.zeros((len(omega), 5, 5))
    rates[:, [0, 1, 2, 3], [1, 2, 3, 4]] = 1.0
    rates[:, 1, 0] = -(omega**2)
    rates[:, 1, 1] = -2 * damping_ratio * omega
    central_differences = np.array([[0, 1, 0], [-0.5 / step, 0, 0.5 / step], np.array([1, -2, 1]) / step**2])
    from_samples = scipy.linalg.block_diag(np.eye(2), central_differences)
    return scipy.linalg.expm(rates * step)[:, :2] @ from_samples


def by_normal(per_load: Float[np.ndarray, "loads columns"]) -> Float[np.ndarray, "columns loads"]:
    """Transposed, and reordered from point by point to all first normals, then all second ones."""
    return np.hstack([per_load[0::2].T, per_load[1::2].T])


def single_precision(factors: MorisonFactors) -> tuple[Float[np.ndarray, "points"], Float[np.ndarray, "points"]]:
    """The inertia and the drag factors of one sea, as the loops take them."""
    return np.ascontiguousarray(factors.inertia[0], np.float32), np.ascontiguousarray(factors.drag[0], np.float32)


class ReducedModel:
    """The mode-acceleration method: a reading is its static value plus Σ (modal reading) × (q − f/ω²)."""

    substeps = 1

    def __init__(self, shared: SharedModel, readings: Int[np.ndarray, "readings"], step: float) -> None:
        modes = shared.modes
        self._eigenvalues = np.diag(modes.stiffness).copy()
        self._propagators = _propagators(np.sqrt(self._eigenvalues), float(modes.damping_ratio), step)
        self._shapes = np.ascontiguousarray(by_normal(shared.wave_shapes), np.float32)
        self._recovery = Recovery(shared, readings, modes.readings[readings])

    def start(self, factors: MorisonFactors, running: Running | None, moored: Moored | None) -> Advance:
        state = np.zeros((len(self._shapes), 5))
        inertia, drag = single_precision(factors)

        def advance(stretch: Stretch) -> Float[np.ndarray, "readings steps"]:
            water = stretch.water
            causes = np.empty((len(water.wet), self._recovery.causes), np.float32)
            step_under_waves(*water, inertia, drag, self._shapes, self._propagators, self._eigenvalues, state, causes)
            return self._recovery(causes)

        return advance
