"""The long-term distribution of individual wave heights, and the periods that go with them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import Case, document_of
from screen.constants import SECONDS_PER_YEAR
from screen.environment.seas import Seas

LOWEST_WAVE = 0.01  # m
MEAN_HEIGHT = np.sqrt(np.pi / 8)  # of Rayleigh's distribution, over Hs


@dataclass(frozen=True, eq=False)
class HeightDistribution:
    """Tables against `height` (m), which rises in small equal steps of its logarithm."""

    height: np.ndarray
    exceeded: np.ndarray  # waves a year that are higher
    density: np.ndarray  # waves a year per unit of ln H

    def waves_per_year(self, log_height: Array, log_width: Array) -> Array:
        """In classes with these centres and widths."""
        xp = namespace(log_height)
        return log_width * xp.exp(xp.interp(log_height, np.log(self.height), np.log(self.density + 1e-300)))


def _monotone_cubic(places: np.ndarray, values: np.ndarray) -> Any:
    from scipy.interpolate import PchipInterpolator  # slow to import, and most runs need none

    return PchipInterpolator(places, values)


def hs_classes(seas: Seas) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each distinct Hs (m) that occurs, with its probability and its mean Tz (s)."""
    probability = seas.probability.sum(axis=0)
    hs, place = np.unique(seas.hs, return_inverse=True)
    share, weighted = np.bincount(place, probability), np.bincount(place, probability * seas.tz)
    return hs[share > 0], share[share > 0], weighted[share > 0] / share[share > 0]


def weibull_regression(hs: np.ndarray, probability: np.ndarray) -> tuple[float, float]:
    """Shape and scale (m) of Hs: a straight line on Weibull paper through the upper edges of the classes."""
    edges, below = (hs[:-1] + hs[1:]) / 2, np.cumsum(probability)[:-1]
    shape, intercept = np.polyfit(np.log(edges), np.log(-np.log1p(-below)), 1)
    return float(shape), float(np.exp(-intercept / shape))


def _rayleigh_mixture(hs: np.ndarray, waves: np.ndarray, highest: float) -> HeightDistribution:
    height = np.geomspace(LOWEST_WAVE, highest, 1500)
    reduced = 2 * (height[:, None] / hs[None, :]) ** 2
    return HeightDistribution(height, np.exp(-reduced) @ waves, 2 * reduced * np.exp(-reduced) @ waves)


def height_distribution(case: Case, seas: Seas) -> HeightDistribution:
    """Hs is no wave height: within each sea state, from the cells or from the regression, heights are Rayleigh's."""
    source = case.hapel.exceedance
    if source == "cells":
        return _rayleigh_mixture(
            seas.hs, seas.probability.sum(axis=0) * SECONDS_PER_YEAR / seas.tz, 2.5 * seas.hs.max()
        )
    if source == "weibull":
        centres, probability, period = hs_classes(seas)
        if len(centres) < 3:
            raise document_of(case).error("hapel.exceedance", "a regression needs three classes of Hs. Use 'cells'.")
        shape, scale = weibull_regression(centres, probability)
        # Up to the sea state of one hour in the design life, or the highest that the water can hold.
        rarest = scale * np.log(max(case.fatigue.design_life, 1) * SECONDS_PER_YEAR / 3600) ** (1 / shape)
        edges = np.linspace(0, min(rarest, seas.depth), 301)
        hs, share = (edges[:-1] + edges[1:]) / 2, -np.diff(np.exp(-((edges / scale) ** shape)))
        return _rayleigh_mixture(hs, share * SECONDS_PER_YEAR / np.interp(hs, centres, period), 2 * edges[-1])

    rows = np.array([(row.height, row.waves_per_year) for row in source])
    logarithm = _monotone_cubic(rows[:, 0], np.log(rows[:, 1]))
    # Waves above the table's last height continue along its last chord, until a thousandth of them is left.
    slope = np.log(rows[-1, 1] / rows[-2, 1]) / (rows[-1, 0] - rows[-2, 0])
    height = np.geomspace(LOWEST_WAVE, min(rows[-1, 0] - np.log(1000) / slope, 3 * rows[-1, 0] + 1), 1500)
    inside = np.minimum(height, rows[-1, 0])
    exceeded = np.exp(logarithm(inside) + slope * (height - inside))
    return HeightDistribution(
        height, exceeded, -height * exceeded * np.where(height > inside, slope, logarithm(inside, 1))
    )


def sea_state_shares(seas: Seas, height: Array) -> Array:
    """(heights, directions, sea states): where the waves of each height come from; each sums to 1."""
    xp = namespace(height)
    weight = np.log(seas.probability / (seas.tz * seas.hs**2)[None, :] + 1e-300)
    logarithm = weight[None] - 2 * (height[:, None, None] / seas.hs[None, None, :]) ** 2
    logarithm = xp.where(seas.probability[None] > 0, logarithm, -np.inf)
    share = xp.exp(logarithm - logarithm.max(axis=(1, 2), keepdims=True))
    return share / share.sum(axis=(1, 2), keepdims=True)


def rule_period(rule: int, height: np.ndarray, seas: Seas) -> np.ndarray:
    """The period (s) of a wave by one of the three rules of Schaumann, Böker and Kleineidam.

    Rule 3 ties the mean wave height of each Hs class to its mean Tz. The period is held beyond the
    outermost classes, and never falls as the height rises.
    """
    if rule == 1:
        return 3.352 * height**0.559
    if rule == 2:
        return 0.7 + 4.2 * height**0.4
    hs, _, period = hs_classes(seas)
    # A level point at each end lets the curve come to rest without a kink.
    heights = MEAN_HEIGHT * np.r_[0.0, hs, 2 * hs[-1]]
    return _monotone_cubic(heights, np.pad(np.maximum.accumulate(period), 1, "edge"))(np.minimum(height, heights[-1]))
