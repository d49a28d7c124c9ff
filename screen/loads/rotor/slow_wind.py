"""The operating points that the slow part of the wind visits.

The rotor is linear about each, but differently so on the two sides of rated wind, where the thrust's slope changes
its sign. The wind's mean over the rotor is Gaussian, so each side gets a small Gauss rule for its part of that.
"""

import numpy as np
from jaxtyping import Float

from screen.loads.rotor.sampled_wind import MEAN_OVER_ROTOR, RotorGusts

NODES = 3  # on each side
LEAST_SHARE = 0.01
_STANDARD = np.linspace(-4, 4, 801)


def _gauss_rule(
    values: Float[np.ndarray, "samples"], weights: Float[np.ndarray, "samples"]
) -> tuple[Float[np.ndarray, "nodes"], Float[np.ndarray, "nodes"]]:
    """The rule with the first moments of a weighted sample, from its orthogonal polynomials (Golub and Welsch 1969)."""
    powers = np.sqrt(weights)[:, None] * np.vander(values - np.average(values, weights=weights), NODES, increasing=True)
    orthogonal, _ = np.linalg.qr(powers)
    nodes, vectors = np.linalg.eigh(orthogonal.T @ (values[:, None] * orthogonal))
    return nodes, weights.sum() * vectors[0] ** 2


def visited_speeds(
    mean: float, deviation: float, rated: float, lowest: float
) -> tuple[Float[np.ndarray, "points"], Float[np.ndarray, "points"]]:
    """Wind speeds (m/s), none below the `lowest`, and the share of the time that each stands for."""
    if deviation < 1e-3 * mean:
        return np.array([max(mean, lowest)]), np.ones(1)
    speeds = mean + deviation * _STANDARD
    probability = np.exp(-(_STANDARD**2) / 2)
    probability /= probability.sum()
    # The sample at the boundary is shared, so that the rule moves smoothly with the mean.
    above = np.clip((speeds - rated) / (speeds[1] - speeds[0]) + 0.5, 0, 1)
    sides = [probability * share for share in (1 - above, above)]
    rules = [_gauss_rule(speeds, side) for side in sides if side.sum() > LEAST_SHARE]
    nodes, weights = np.hstack(rules)
    return np.maximum(nodes, lowest), weights / weights.sum()


def lasting_share(gusts: RotorGusts, frequency: Float[np.ndarray, "frequencies"]) -> Float[np.ndarray, "frequencies"]:
    """f²/(f² + fₓ²): how much of the difference between the points' gains a gust of each frequency feels.

    A quick gust meets the gain of the point where it finds the rotor. A slow one takes the rotor along, and what it
    gains on one side of a kink it loses on the other: |x| has 1 − 2/π of the variance of a Gaussian x. The corner
    fₓ leaves that share of the variance of the wind's mean over the rotor.
    """
    variance = MEAN_OVER_ROTOR @ gusts.covariance[:, 0] @ MEAN_OVER_ROTOR + 1e-300
    corners = gusts.frequency[::-1]
    kept = 1 / (1 + (corners[:, None] / gusts.frequency) ** 2) @ variance / variance.sum()
    corner = np.interp(1 - 2 / np.pi, kept, corners)
    return 1 / (1 + (corner / frequency) ** 2)
