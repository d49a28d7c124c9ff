"""The long-term distribution of individual wave heights, and the periods that go with them.

Hs is no wave height. Within a sea state, heights H are taken to be Rayleigh's, which holds for a narrow band
of linear waves: a share exp(−2 (H/Hs)²) of its 1/Tz waves a second is higher than H.
"""

from typing import Any, NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace, pytree, take
from screen.case.schema.case import Case, document_of
from screen.constants import SECONDS_PER_YEAR
from screen.environment.seas import Seas

LOWEST_WAVE = 0.01  # m
MEAN_HEIGHT = np.sqrt(np.pi / 8)  # of Rayleigh's distribution, over Hs
_TABLE_ROWS = 1500
_TINY = 1e-300  # keeps the logarithm of zero finite


@pytree
class HeightDistribution:
    """Tables against `height` (m), which rises in small equal steps of its logarithm."""

    height: Float[Array, "rows"]
    exceeded: Float[Array, "rows"]  # waves a year that are higher
    density: Float[Array, "rows"]  # waves a year per unit of ln H

    def waves_per_year(
        self,
        log_height: Float[Array, "*classes"],
        log_width: Float[Array, "..."] | float,
    ) -> Float[Array, "*classes"]:
        """The density times the width, for narrow classes with these centres and widths in ln H."""
        # Apart, so that tables in NumPy add nothing to a traced program.
        table_xp = namespace(self.height, self.density)
        table_heights = table_xp.log(self.height)
        table_densities = table_xp.log(self.density + _TINY)
        xp = namespace(log_height, log_width, self.height, self.density)
        log_density = xp.interp(log_height, table_heights, table_densities)
        return log_width * xp.exp(log_density)


class HsClasses(NamedTuple):
    hs: Float[np.ndarray, "classes"]  # m, rising
    probability: Float[np.ndarray, "classes"]
    tz: Float[np.ndarray, "classes"]  # s, the mean


class Weibull(NamedTuple):
    """Hs exceeds h with the probability exp(−(h/scale)^shape)."""

    shape: float
    scale: float  # m


def _monotone_cubic(places: Float[np.ndarray, "rows"], values: Float[np.ndarray, "rows"]) -> Any:
    """A smooth curve through a table that does not overshoot it. Call it with `nu=1` for its slope."""
    from scipy.interpolate import PchipInterpolator  # slow to import, and most runs need none

    return PchipInterpolator(places, values)


def hs_classes(seas: Seas) -> HsClasses:
    """Each distinct Hs that occurs, with its probability and its mean Tz, over all directions."""
    state_probability = seas.sea_probability
    hs, class_of_state = np.unique(seas.hs, return_inverse=True)
    probability = np.bincount(class_of_state, state_probability)
    weighted_tz = np.bincount(class_of_state, state_probability * seas.tz)
    occurs = probability > 0
    tz = weighted_tz[occurs] / probability[occurs]
    return HsClasses(hs[occurs], probability[occurs], tz)


def weibull_regression(hs: Float[np.ndarray, "classes"], probability: Float[np.ndarray, "classes"]) -> Weibull:
    """A straight line on Weibull paper through the upper edges h of three or more classes of Hs.

    ln(−ln(1 − P(Hs < h))) = shape (ln h − ln scale)
    """
    edges = (hs[:-1] + hs[1:]) / 2
    below = np.cumsum(probability)[:-1]
    ordinate = np.log(-np.log1p(-below))
    shape, intercept = np.polyfit(np.log(edges), ordinate, 1)
    scale = np.exp(-intercept / shape)
    return Weibull(float(shape), float(scale))


def _rayleigh_mixture(
    hs: Float[np.ndarray, "states"],
    waves: Float[np.ndarray, "states"],
    highest: Scalar,
) -> HeightDistribution:
    """The heights, up to `highest` (m), in sea states that each have so many `waves` n a year.

    N(H) = Σ n exp(−x),    −dN/d ln H = Σ n 2x exp(−x),    x = 2 (H/Hs)²
    """
    height = np.geomspace(LOWEST_WAVE, highest, _TABLE_ROWS)
    reduced = 2 * (height[:, None] / hs[None, :]) ** 2
    share_higher = np.exp(-reduced)
    exceeded = share_higher @ waves
    density = (2 * reduced * share_higher) @ waves
    return HeightDistribution(height, exceeded, density)


def _from_cells(seas: Seas) -> HeightDistribution:
    """The heights in the sea states as they are given."""
    seconds = seas.sea_probability * SECONDS_PER_YEAR
    waves = seconds / seas.tz
    return _rayleigh_mixture(seas.hs, waves, 2.5 * seas.hs.max())


def _from_regression(case: Case, seas: Seas) -> HeightDistribution:
    """The heights in the sea states of a Weibull distribution that is fitted to Hs."""
    classes = hs_classes(seas)
    if len(classes.hs) < 3:
        raise document_of(case).error("hapel.exceedance", "a regression needs three classes of Hs. Use 'cells'.")
    shape, scale = weibull_regression(classes.hs, classes.probability)

    # Up to the sea state of one hour in the design life, or the highest that the water can hold.
    hours = max(case.fatigue.design_life, 1) * SECONDS_PER_YEAR / 3600
    rarest_hs = scale * np.log(hours) ** (1 / shape)
    highest_hs = min(rarest_hs, seas.depth)

    edges = np.linspace(0, highest_hs, 301)
    hs = (edges[:-1] + edges[1:]) / 2
    share_higher = np.exp(-((edges / scale) ** shape))
    probability = -np.diff(share_higher)
    tz = np.interp(hs, classes.hs, classes.tz)
    waves = probability * SECONDS_PER_YEAR / tz
    return _rayleigh_mixture(hs, waves, 2 * highest_hs)


def _from_table(heights: Float[np.ndarray, "given"], counts: Float[np.ndarray, "given"]) -> HeightDistribution:
    """A smooth curve of ln N through the `counts` N of waves a year that exceed the `heights` (m)."""
    curve = _monotone_cubic(heights, np.log(counts))
    # Waves above the table's last height continue along its last chord, until a thousandth of them is left.
    last_height = heights[-1]
    last_step = last_height - heights[-2]
    tail_slope = np.log(counts[-1] / counts[-2]) / last_step
    tail_end = last_height - np.log(1000) / tail_slope
    highest = min(tail_end, 3 * last_height + 1)

    height = np.geomspace(LOWEST_WAVE, highest, _TABLE_ROWS)
    inside = np.minimum(height, last_height)
    beyond = height - inside
    exceeded = np.exp(curve(inside) + tail_slope * beyond)
    slope = np.where(beyond > 0, tail_slope, curve(inside, nu=1))  # d ln N/dH
    return HeightDistribution(height, exceeded, -height * exceeded * slope)


def height_distribution(case: Case, seas: Seas) -> HeightDistribution:
    """How many waves a year exceed each height, from the source that ``hapel.exceedance`` names."""
    source = case.hapel.exceedance
    if source == "cells":
        return _from_cells(seas)
    if source == "weibull":
        return _from_regression(case, seas)
    heights = np.array([row.height for row in source])
    counts = np.array([row.waves_per_year for row in source])
    return _from_table(heights, counts)


def sea_state_shares(seas: Seas, height: Float[Array, "heights"]) -> Float[Array, "heights directions states"]:
    """Where the waves of each height H (m) come from. The shares of a height sum to 1.

    Each follows the sea state's probability p, its rate of waves, and Rayleigh's density:

        share ∝ p/(Tz Hs²) exp(−2 (H/Hs)²)
    """
    # Apart, so that seas in NumPy add nothing to a traced program.
    seas_xp = namespace(seas.shares, seas.tz, seas.hs)
    hs, tz = take(seas.hs, seas.states), take(seas.tz, seas.states)
    weight = seas.shares / (tz * hs**2)
    log_weight = seas_xp.log(weight + _TINY)
    occurs = seas.shares > 0

    xp = namespace(height, weight)
    relative_height = height[:, None, None] / hs[None]
    log_share = log_weight[None] - 2 * relative_height**2
    log_share = xp.where(occurs[None], log_share, -np.inf)
    # Relative to the largest, or the shares of a very high wave would all underflow.
    largest = log_share.max(axis=(1, 2), keepdims=True)
    share = xp.exp(log_share - largest)
    return share / share.sum(axis=(1, 2), keepdims=True)


def rule_period(
    rule: int,
    height: Float[np.ndarray, "*shape"],
    seas: Seas,
) -> Float[np.ndarray, "*shape"]:
    """The period T (s) of a wave of height H (m), by one of the three rules of Schaumann, Böker and Kleineidam.

    Rule 1 is T = 3.352 H^0.559, and rule 2 is T = 0.7 + 4.2 H^0.4.
    Rule 3 ties the mean wave height of each Hs class to its mean Tz. The period is held beyond the
    outermost classes, and never falls as the height rises.
    """
    if rule == 1:
        return 3.352 * height**0.559
    if rule == 2:
        return 0.7 + 4.2 * height**0.4
    classes = hs_classes(seas)
    rising_tz = np.maximum.accumulate(classes.tz)
    # A level point at each end lets the curve come to rest without a kink.
    padded_hs = np.r_[0.0, classes.hs, 2 * classes.hs[-1]]
    padded_tz = np.pad(rising_tz, 1, "edge")
    mean_heights = MEAN_HEIGHT * padded_hs
    curve = _monotone_cubic(mean_heights, padded_tz)
    return curve(np.minimum(height, mean_heights[-1]))
