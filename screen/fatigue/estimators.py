"""Damage per second of a stationary Gaussian stress, from its spectral moments.

`moments` holds M0, M1, M2 and M4 along its first axis, with Mn = ∫ fⁿ G(f) df for a one-sided
density G in MPa²/Hz. With wind it also holds that of order 1/4, which corrects Dirlik's formula.

Each estimator mixes exponential ranges (h = 1) and Rayleigh's (h = 2). W(q, h) is the mean damage of
a cycle of such ranges with the scale q: `SnCurve.weibull_damage`.
"""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

from jaxtyping import Float

from screen.arrays import Array, namespace
from screen.fatigue import wide_band
from screen.fatigue.curves import SnCurve

MOMENT_ORDERS = (0, 1, 2, 4)
WIDE_BAND_ORDERS = (*MOMENT_ORDERS, wide_band.SLOW_ORDER)

_EXPONENTIAL = 1
_RAYLEIGH = 2
_LEAST_SCALE = 1e-20  # MPa; W divides by its scale, which vanishes for some terms of a narrow band
_LEAST_MOMENT = 1e-24  # below it there is no stress


class Bandwidth(NamedTuple):
    """What the estimators need of a spectrum. Both alphas are 1 for a single frequency, and less for a wide band."""

    rayleigh_scale: Float[Array, "*shape"]  # q0 = 2√2 σ, MPa
    crossing_rate: Float[Array, "*shape"]  # ν0 = √(M2/M0), Hz
    alpha1: Float[Array, "*shape"]  # M1/√(M0 M2)
    alpha2: Float[Array, "*shape"]  # M2/√(M0 M4)

    @property
    def peak_rate(self) -> Float[Array, "*shape"]:
        """νp = √(M4/M2) = ν0/α2, Hz."""
        return self.crossing_rate / self.alpha2


def _bandwidth(moments: Float[Array, "orders *shape"]) -> Bandwidth:
    """The scale, rate and bandwidths of a spectrum whose moments are all positive."""
    xp = namespace(moments)
    m0, m1, m2, m4 = moments[: len(MOMENT_ORDERS)]
    alpha1 = m1 / xp.sqrt(m0 * m2)
    alpha2 = m2 / xp.sqrt(m0 * m4)
    # Both wide-band formulas are 0/0 for a single frequency. Just short of it they equal the narrow band.
    alpha2 = xp.minimum(alpha2, 1 - 1e-7)
    alpha1 = xp.clip(alpha1, alpha2, 1 - 1e-8)
    return Bandwidth(
        rayleigh_scale=xp.sqrt(8 * m0),
        crossing_rate=xp.sqrt(m2 / m0),
        alpha1=alpha1,
        alpha2=alpha2,
    )


def narrow_band(band: Bandwidth, curve: SnCurve) -> Float[Array, "*shape"]:
    """Rayleigh ranges at the zero-crossing rate (Miles 1954). An upper bound for a Gaussian stress.

    d = ν0 W(q0, 2), in 1/s
    """
    return band.crossing_rate * curve.weibull_damage(band.rayleigh_scale, _RAYLEIGH)


def dirlik(band: Bandwidth, curve: SnCurve) -> Float[Array, "*shape"]:
    """Dirlik (1985): an empirical mixture at the peak rate. Up to 15 % low for two far-apart bands.

    d  = νp [D1 W(2σQ, 1) + D2 W(|R| q0, 2) + D3 W(q0, 2)], in 1/s
    D1 = 2 (α1 α2 − α2²)/(1 + α2²)
    R  = (α2 − α1 α2 − D1²)/(1 − α2 − D1 + D1²)
    D2 = (1 − α2 − D1 + D1²)/(1 − R)
    D3 = 1 − D1 − D2
    Q  = 1.25 (α2 − D3 − D2 R)/D1
    """
    xp = namespace(*band)
    alpha1 = band.alpha1
    alpha2 = band.alpha2
    d1 = 2 * alpha2 * (alpha1 - alpha2) / (1 + alpha2**2)
    remainder = 1 - alpha2 - d1 + d1**2
    r = (alpha2 * (1 - alpha1) - d1**2) / remainder
    d2 = remainder / xp.maximum(1 - r, 1e-12)
    d3 = 1 - d1 - d2
    q = 1.25 * d1  # Q reduces to this exactly, which avoids its cancellation

    exponential_scale = q * band.rayleigh_scale / sqrt(2) + _LEAST_SCALE
    small_scale = xp.abs(r) * band.rayleigh_scale + _LEAST_SCALE
    exponential = d1 * curve.weibull_damage(exponential_scale, _EXPONENTIAL)
    small_rayleigh = d2 * curve.weibull_damage(small_scale, _RAYLEIGH)
    full_rayleigh = d3 * curve.weibull_damage(band.rayleigh_scale, _RAYLEIGH)
    return band.peak_rate * (exponential + small_rayleigh + full_rayleigh)


def tovo_benasciutti(band: Bandwidth, curve: SnCurve) -> Float[Array, "*shape"]:
    """Benasciutti and Tovo (2005): a blend of the narrow-band and range-counting bounds.

        d = b ν0 W(q0, 2) + (1 − b) νp W(α2 q0, 2), in 1/s
        b = (α1 − α2) [1.112 (1 − α1)(1 − α2) exp(2.11 α2) + α1 − α2]/(1 − α2)²

    It was published for one slope; applying the mixture to two is our extension.
    """
    xp = namespace(*band)
    alpha1 = band.alpha1
    alpha2 = band.alpha2
    spread = alpha1 - alpha2
    widths = (1 - alpha1) * (1 - alpha2)
    fitted = 1.112 * widths * xp.exp(2.11 * alpha2)
    weight = spread * (fitted + spread) / (1 - alpha2) ** 2

    upper_bound = narrow_band(band, curve)
    range_scale = alpha2 * band.rayleigh_scale
    lower_bound = band.peak_rate * curve.weibull_damage(range_scale, _RAYLEIGH)
    return weight * upper_bound + (1 - weight) * lower_bound


ESTIMATORS: dict[str, Callable[[Bandwidth, SnCurve], Array]] = {
    "dirlik": dirlik,
    "narrow-band": narrow_band,
    "tovo-benasciutti": tovo_benasciutti,
}


def damage_rate(moments: Float[Array, "orders *shape"], curve: SnCurve, method: str) -> Float[Array, "*shape"]:
    """Damage per second by one of the `ESTIMATORS`; zero, with a zero derivative, where there is no stress."""
    xp = namespace(moments)
    # Written so that NaN counts as stressed and shows in the result, never as an infinite life.
    unstressed = (moments <= _LEAST_MOMENT).any(axis=0)
    # Stand-ins keep the derivative of the branch that is not taken finite.
    moments = xp.where(unstressed[None], 1.0, moments)
    has_slow_moment = len(moments) > len(MOMENT_ORDERS)
    if has_slow_moment and method == "dirlik":
        moments = moments * wide_band.variance_factor(moments, curve)[None]
    estimator = ESTIMATORS[method]
    rate = estimator(_bandwidth(moments), curve)
    return xp.where(unstressed, 0.0, rate)
