"""Wave spectra and directional spreading (DNV-RP-C205, 3.5.5 and 3.5.8)."""

from functools import cache
from math import exp, sqrt
from typing import NamedTuple, TypeAlias

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace

SeaValues: TypeAlias = Float[Array, "*#shape"] | float | int
"""One number, or an array that broadcasts against the frequencies."""

LEAST_GAMMA = 1.0
LARGEST_GAMMA = 5.0
_MOMENT_OF_PERIOD = {"tz": 2, "t1": 1, "te": -1}


class Spreading(NamedTuple):
    offsets: Float[np.ndarray, "headings"]  # from the mean direction, rad
    shares: Float[np.ndarray, "headings"]  # of the energy; they sum to 1


def _shape(ratio: Float[Array, "*#shape"], gamma: SeaValues) -> Float[Array, "*#shape"]:
    """JONSWAP without its scale (Hasselmann et al. 1973), against the `ratio` x = f/fp > 0.

    s(x) = x⁻⁵ exp(−1.25 x⁻⁴) γ^r,    r = exp(−½ ((x − 1)/σ)²),    σ = 0.07 up to the peak and 0.09 above
    """
    xp = namespace(ratio, gamma)
    pierson_moskowitz = ratio**-5 * xp.exp(-1.25 * ratio**-4)
    width = xp.where(ratio <= 1, 0.07, 0.09)
    from_peak = (ratio - 1) / width
    exponent = xp.exp(-0.5 * from_peak**2)
    enhancement = xp.exp(xp.log(gamma) * exponent)  # γ^r, and cheaper than a power
    return pierson_moskowitz * enhancement


@cache
def shape_moment(order: int, gamma: Scalar) -> float:
    """The moment ∫ xⁿ s(x) dx of the unscaled spectrum, to infinite frequency. It exists for an order n below 4."""
    # In y = 1/x, the period over the peak period, the tail is a finite interval: ∫ y^(−2−n) s(1/y) dy.
    period = np.linspace(0, 3, 1501)[1:]
    step = period[0]
    integrand = _shape(1 / period, gamma) * period ** (-2.0 - order)
    return float(integrand.sum() * step)


def jonswap(
    frequency: Float[Array, "*#shape"],
    hs: SeaValues,
    tp: SeaValues,
    gamma: SeaValues,
    area: SeaValues,
) -> Float[Array, "*#shape"]:
    """The one-sided JONSWAP density (Hasselmann et al. 1973) in m²/Hz, scaled to exactly Hs.

        S(f) = (Hs²/16) Tp s(f Tp) / area

    The frequency is positive and in Hz, Hs in m and Tp in s; `area` is ``shape_moment(0, gamma)``.
    With gamma = 1 this is the Pierson-Moskowitz spectrum.
    """
    variance = hs**2 / 16
    scale = variance * tp / area
    return scale * _shape(frequency * tp, gamma)


def zero_crossing_ratio(gamma: Scalar) -> float:
    """Tz/Tp = √(m0/m2) of the JONSWAP spectrum."""
    return sqrt(shape_moment(0, gamma) / shape_moment(2, gamma))


def period_ratio(kind: str, gamma: Scalar) -> float:
    """Tz = √(m0/m2), T1 = m0/m1 or Te = m₋₁/m0 over Tp, for a `kind` of ``tz``, ``t1`` or ``te``."""
    order = _MOMENT_OF_PERIOD[kind]
    moment_ratio = shape_moment(0, gamma) / shape_moment(order, gamma)
    return moment_ratio ** (1 / order)


def default_gamma(hs: Scalar, tp: Scalar) -> float:
    """The peak enhancement of a sea for which it is not known (DNV-RP-C205), from Hs in m and Tp in s.

    γ = exp(5.75 − 1.15 Tp/√Hs), kept between 1 and 5
    """
    gamma = exp(5.75 - 1.15 * tp / sqrt(hs))
    return min(LARGEST_GAMMA, max(LEAST_GAMMA, gamma))


def _consistent_gamma(hs: Scalar, period: Scalar, kind: str) -> float:
    """The γ that is the `default_gamma` of the Tp which it implies, by bisection."""
    low = LEAST_GAMMA
    high = LARGEST_GAMMA
    for _ in range(20):
        middle = (low + high) / 2
        tp = period / period_ratio(kind, middle)
        if default_gamma(hs, tp) > middle:
            low = middle
        else:
            high = middle
    return round((low + high) / 2, 4)


def peak_period_and_gamma(
    hs: Scalar,
    period: Scalar,
    gamma: Scalar | None,
    kind: str = "tz",
) -> tuple[float, Scalar]:
    """Tp (s) of the spectrum that has this Tz, T1 or Te, and its gamma, which follows from Tp if not given."""
    if gamma is None:
        gamma = _consistent_gamma(hs, period, kind)
    tp = period / period_ratio(kind, gamma)
    return tp, gamma


def spreading(exponent: Scalar | None, count: int = 7) -> Spreading:
    """Headings that integrate D(θ) ∝ cosⁿ θ over ±90° (DNV-RP-C205, 3.5.8). No exponent n means long crests.

    With x = sin θ the weight is (1 − x²)^((n − 1)/2), so this is a Gauss-Jacobi rule, which is exact for
    the low circular moments at any exponent.
    """
    if exponent is None:
        return Spreading(np.zeros(1), np.ones(1))
    from scipy.special import roots_jacobi  # slow to import, and most runs need none

    power = (exponent - 1) / 2
    sines, weights = roots_jacobi(count, power, power)
    return Spreading(np.arcsin(sines), weights / weights.sum())
