"""The inertia load on a large vertical cylinder (MacCamy and Fuchs 1954)."""

from functools import cache
from math import log

import numpy as np

from screen.arrays import Array, hermite, namespace

_LOG_RANGE = (log(1e-4), log(1e4))
_INTERVALS = 600


def _exact_logarithm(log_x: np.ndarray) -> np.ndarray:
    """log(CM/2), less the phase x that grows without bound, which leaves a slowly varying function."""
    from scipy.special import h2vp

    x = np.exp(log_x)
    return np.log(2 / (np.pi * x**2 * 1j * h2vp(1, x)) * np.exp(-1j * x))


@cache
def _table() -> tuple[np.ndarray, np.ndarray]:
    nodes, spacing = np.linspace(*_LOG_RANGE, _INTERVALS + 1, retstep=True)
    slopes = (_exact_logarithm(nodes + 1e-4) - _exact_logarithm(nodes - 1e-4)) / 2e-4
    return _exact_logarithm(nodes), slopes * spacing


def diffraction_factor(wave_number_radius: Array) -> Array:
    """The complex inertia coefficient over its long-wave value of 2, for the time factor exp(+iωt).

    JAX has no Bessel function of the second kind, so this is a cubic Hermite interpolation of
    SciPy's, good to 1e-7 and differentiable.
    """
    xp = namespace(wave_number_radius)
    place = (xp.log(wave_number_radius) - _LOG_RANGE[0]) / np.ptp(_LOG_RANGE) * _INTERVALS
    return xp.exp(hermite(xp.clip(place, 0, _INTERVALS), *_table())[0] + 1j * wave_number_radius)
