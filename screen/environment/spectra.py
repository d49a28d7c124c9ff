"""Wave spectra and directional spreading (DNV-RP-C205, 3.5.5 and 3.5.8)."""

from functools import cache
from math import exp, sqrt

import numpy as np

from screen.arrays import Array, namespace


def _shape(ratio: Array, gamma: Array) -> Array:
    """JONSWAP without its scale, against frequency over peak frequency."""
    xp = namespace(ratio)
    width = xp.where(ratio <= 1, 0.07, 0.09)
    enhancement = xp.exp(xp.log(gamma) * xp.exp(-0.5 * ((ratio - 1) / width) ** 2))
    return ratio**-5 * xp.exp(-1.25 * ratio**-4) * enhancement


@cache
def shape_moment(order: int, gamma: float) -> float:
    """A moment (order below 4) of the unscaled spectrum, integrated to infinite frequency."""
    # In period over peak period the tail is a finite interval.
    inverse = np.linspace(0, 3, 1501)[1:]
    return float(np.sum(_shape(1 / inverse, gamma) * inverse ** (-2.0 - order)) * inverse[0])


def jonswap(frequency: Array, hs: Array, tp: Array, gamma: Array, area: Array) -> Array:
    """One-sided density in m²/Hz, scaled to exactly Hs; `area` is ``shape_moment(0, gamma)``.

    With gamma = 1 this is the Pierson-Moskowitz spectrum.
    """
    return hs**2 / 16 * tp / area * _shape(frequency * tp, gamma)


def zero_crossing_ratio(gamma: float) -> float:
    """Tz/Tp of the JONSWAP spectrum."""
    return sqrt(shape_moment(0, gamma) / shape_moment(2, gamma))


def period_ratio(kind: str, gamma: float) -> float:
    """Tz = √(m0/m2), T1 = m0/m1 or Te = m₋₁/m0 over Tp, for a `kind` of ``tz``, ``t1`` or ``te``."""
    order = {"tz": 2, "t1": 1, "te": -1}[kind]
    return (shape_moment(0, gamma) / shape_moment(order, gamma)) ** (1 / order)


def default_gamma(hs: float, tp: float) -> float:
    """Peak enhancement from steepness, for a sea whose gamma is not known."""
    return min(5.0, max(1.0, exp(5.75 - 1.15 * tp / sqrt(hs))))


def peak_period_and_gamma(hs: float, period: float, gamma: float | None, kind: str = "tz") -> tuple[float, float]:
    """Tp (s) of the spectrum that has this Tz, T1 or Te, and its gamma, which follows from Tp if not given."""
    if gamma is None:
        low, high = 1.0, 5.0
        for _ in range(20):
            middle = (low + high) / 2
            too_low = default_gamma(hs, period / period_ratio(kind, middle)) > middle
            low, high = (middle, high) if too_low else (low, middle)
        gamma = round((low + high) / 2, 4)
    return period / period_ratio(kind, gamma), gamma


def spreading(exponent: float | None, count: int = 7) -> tuple[np.ndarray, np.ndarray]:
    """Offsets (rad) from the mean direction, and their shares of the energy, for cosⁿ spreading.

    A Gauss-Jacobi rule in sin θ, which is exact for the low circular moments at any exponent.
    """
    if exponent is None:
        return np.zeros(1), np.ones(1)
    from scipy.special import roots_jacobi

    sines, weights = roots_jacobi(count, (exponent - 1) / 2, (exponent - 1) / 2)
    return np.arcsin(sines), weights / weights.sum()
