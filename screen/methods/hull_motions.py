"""The rigid motion of a hull about its mean offset, and the tension of its lines, in every sea state.

A motion is linear in the loads, as a member's force is. So the six motions take the place of a solution's readings,
and the spectral method gives their variances.
"""

from dataclasses import replace

import numpy as np
from jaxtyping import Float

from screen.arrays.loops import stack_over
from screen.details.hot_spots import HotSpots, feed_pairs
from screen.environment.seas import Seas
from screen.loads.hull.offsets import MeanOffsets
from screen.loads.hull.source import HullLoad
from screen.methods.method import Solution
from screen.methods.random_response import random_moments
from screen.methods.spectral import Spectral
from screen.structure.floating.moorings import tension_slopes
from screen.structure.modes import static_flexibility
from screen.structure.reduction import Influence

_FIRST, _SECOND = np.triu_indices(6)
_SIZES = np.array([1.0, 1, 1, 30, 30, 30])
"""m: the lever that makes a rotation about as large as a displacement, so that neither is lost in a sum."""


def of_motions(solution: Solution) -> Solution:
    """With one detail, whose readings are the six motions (m and rad), and whose spots are their sums in pairs."""
    hull = solution.loads["hull"]
    assert isinstance(hull, HullLoad)
    per_mode = hull.hull.sensors @ hull.response.shapes
    per_modal_force = static_flexibility(solution.modes) @ per_mode.T
    loads = {
        name: load.with_response(replace(load.response, solve=Influence(load.response.shapes @ per_modal_force)))
        for name, load in solution.loads.items()
    }
    sums = np.diag(_SIZES)[_FIRST] + np.diag(_SIZES)[_SECOND]
    spots = HotSpots(np.arange(6)[None], sums[None], np.zeros(1, bool), (), feed_pairs([sums > 0]))
    return Solution(replace(solution.modes, readings=per_mode), loads, spots)


def motion_covariance(method: Spectral, seas: Seas, solution: Solution) -> Float[np.ndarray, "directions states 6 6"]:
    """Under waves and wind together, from var(x + y) = var x + var y + 2 cov(x, y)."""
    motions = of_motions(solution)
    random = random_moments(seas, motions, motions.loads.values())

    def of_sums(index: int) -> Float[np.ndarray, "states sums"]:
        return method.moments(seas, motions, seas.direction(index), random)["total"][0, 0].T

    count, step = len(seas.directions), "Working out the hull's motions, part"
    variance = np.empty((*seas.states.shape, 6, 6))
    variance[..., _FIRST, _SECOND] = stack_over(of_sums, count, like=solution.modes.readings, step=step)
    variance[..., _SECOND, _FIRST] = variance[..., _FIRST, _SECOND]
    own = np.diagonal(variance, axis1=2, axis2=3) / 4
    return (variance - own[..., :, None] - own[..., None, :]) / (2 * np.outer(_SIZES, _SIZES))


def tension_variance(
    offsets: MeanOffsets, covariance: Float[np.ndarray, "directions states 6 6"]
) -> Float[np.ndarray, "directions states lines"]:
    """N², at each fairlead: that of a line without inertia or drag."""
    slopes = np.array([tension_slopes(offsets.lines, offset) for offset in offsets.offsets])[offsets.offset]
    return np.einsum("dsli,dsij,dslj->dsl", slopes, covariance, slopes)
