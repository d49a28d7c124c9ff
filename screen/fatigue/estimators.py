"""Damage per second of a stationary Gaussian stress, from its spectral moments.

`moments` holds M0, M1, M2 and M4 along its first axis, with Mn = ∫ fⁿ G(f) df for a one-sided
density G in MPa²/Hz. With wind it also holds that of order 1/4, which corrects Dirlik's formula.
"""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

from screen.arrays import Array, namespace
from screen.fatigue import wide_band
from screen.fatigue.curves import SnCurve

MOMENT_ORDERS = (0, 1, 2, 4)
WIDE_BAND_ORDERS = (*MOMENT_ORDERS, wide_band.SLOW_ORDER)


class Bandwidth(NamedTuple):
    rayleigh_scale: Array  # 2√2 σ, MPa
    crossing_rate: Array  # Hz
    alpha1: Array
    alpha2: Array


def narrow_band(band: Bandwidth, curve: SnCurve) -> Array:
    """Rayleigh ranges at the zero-crossing rate (Miles 1954). An upper bound for a Gaussian stress."""
    return band.crossing_rate * curve.weibull_damage(band.rayleigh_scale, 2)


def dirlik(band: Bandwidth, curve: SnCurve) -> Array:
    """Dirlik (1985): an empirical mixture at the peak rate. Up to 15 % low for two far-apart bands."""
    xp = namespace(band.alpha2)
    alpha1, alpha2, scale = band.alpha1, band.alpha2, band.rayleigh_scale
    d1 = 2 * alpha2 * (alpha1 - alpha2) / (1 + alpha2**2)
    remainder = 1 - alpha2 - d1 + d1**2
    r = (alpha2 * (1 - alpha1) - d1**2) / remainder
    d2 = remainder / xp.maximum(1 - r, 1e-12)
    # Dirlik's Q reduces to 1.25 D1 exactly.
    exponential = d1 * curve.weibull_damage(1.25 * d1 * scale / sqrt(2) + 1e-20, 1)
    small = d2 * curve.weibull_damage(xp.abs(r) * scale + 1e-20, 2)
    return band.crossing_rate / alpha2 * (exponential + small + (1 - d1 - d2) * curve.weibull_damage(scale, 2))


def tovo_benasciutti(band: Bandwidth, curve: SnCurve) -> Array:
    """Benasciutti and Tovo (2005): a blend of the narrow-band and range-counting bounds."""
    xp = namespace(band.alpha2)
    alpha1, alpha2 = band.alpha1, band.alpha2
    spread = alpha1 - alpha2
    weight = spread * (1.112 * (1 - alpha1) * (1 - alpha2) * xp.exp(2.11 * alpha2) + spread) / (1 - alpha2) ** 2
    range_counting = band.crossing_rate / alpha2 * curve.weibull_damage(alpha2 * band.rayleigh_scale, 2)
    return weight * narrow_band(band, curve) + (1 - weight) * range_counting


ESTIMATORS: dict[str, Callable[[Bandwidth, SnCurve], Array]] = {
    "dirlik": dirlik,
    "narrow-band": narrow_band,
    "tovo-benasciutti": tovo_benasciutti,
}


def damage_rate(moments: Array, curve: SnCurve, method: str) -> Array:
    """Damage per second; zero, with a zero derivative, where there is no stress."""
    xp = namespace(moments)
    # Written so that NaN counts as stressed and shows in the result, never as an infinite life.
    unstressed = (moments <= 1e-24).any(axis=0)
    moments = xp.where(unstressed[None], 1.0, moments)
    if len(moments) > len(MOMENT_ORDERS) and method == "dirlik":
        moments = moments * wide_band.variance_factor(moments, curve)[None]
    m0, m1, m2, m4 = moments[: len(MOMENT_ORDERS)]
    # Both wide-band formulas are 0/0 for a single frequency. Just short of it they equal the narrow band.
    alpha2 = xp.minimum(m2 / xp.sqrt(m0 * m4), 1 - 1e-7)
    alpha1 = xp.clip(m1 / xp.sqrt(m0 * m2), alpha2, 1 - 1e-8)
    band = Bandwidth(xp.sqrt(8 * m0), xp.sqrt(m2 / m0), alpha1, alpha2)
    return xp.where(unstressed, 0.0, ESTIMATORS[method](band, curve))
