"""The inertia load on a large vertical cylinder (MacCamy and Fuchs 1954).

x = k R is the wave number times the radius. Valid for linear waves on a lone cylinder that stands
on the sea bed and pierces the surface.
"""

from functools import cache
from math import log
from typing import NamedTuple

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, hermite, namespace

_FIRST_LOG_X = log(1e-4)
_LAST_LOG_X = log(1e4)
_INTERVALS = 600


class _Table(NamedTuple):
    """`_slow_logarithm` at even steps of ln x."""

    values: Complex[np.ndarray, "rows"]
    slopes: Complex[np.ndarray, "rows"]  # per row


def _slow_logarithm(log_x: Float[np.ndarray, "rows"]) -> Complex[np.ndarray, "rows"]:
    """ln(CM/2) − ix. Without the phase x, which grows without bound, it varies slowly enough to interpolate."""
    from scipy.special import h2vp  # slow to import, and most runs need none

    x = np.exp(log_x)
    hankel_slope = h2vp(1, x)  # J₁′ − i Y₁′
    factor = 2 / (np.pi * x**2 * 1j * hankel_slope)
    return np.log(factor * np.exp(-1j * x))


@cache
def _table() -> _Table:
    """The table, with slopes from central differences."""
    log_x, spacing = np.linspace(_FIRST_LOG_X, _LAST_LOG_X, _INTERVALS + 1, retstep=True)
    step = 1e-4
    above = _slow_logarithm(log_x + step)
    below = _slow_logarithm(log_x - step)
    slopes = (above - below) / (2 * step)
    return _Table(_slow_logarithm(log_x), slopes * spacing)


def diffraction_factor(wave_number_radius: Float[Array, "*shape"]) -> Complex[Array, "*shape"]:
    """The complex inertia coefficient over its long-wave value of 2, for the time factor exp(+iωt).

        CM/2 = 2 / (π x² (Y₁′(x) + i J₁′(x)))

    JAX has no Bessel function of the second kind, so this is a cubic Hermite interpolation of
    SciPy's, which is differentiable, and good to 1e-7 for x from 10⁻⁴ to 10⁴.
    """
    xp = namespace(wave_number_radius)
    table = _table()
    log_x = xp.log(wave_number_radius)
    share_of_range = (log_x - _FIRST_LOG_X) / (_LAST_LOG_X - _FIRST_LOG_X)
    row = xp.clip(share_of_range * _INTERVALS, 0, _INTERVALS)
    logarithm, _ = hermite(row, table.values, table.slopes)
    return xp.exp(logarithm + 1j * wave_number_radius)
