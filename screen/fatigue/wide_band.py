"""A correction of Dirlik's estimator for the very wide bands of wind and waves together.

Moments 0, 1, 2 and 4 cannot tell slow gusts from waves, and on such spectra Dirlik's formula gives 0.65 to
1.9 times the rainflow damage. The moment of order 1/4 can. The correction is a polynomial in three measures
of bandwidth, fitted to rainflow counts on random spectra by benchmarks/wide_band.py; no structure enters the fit.
It vanishes for a narrow band. Valid for Gaussian stress; slopes outside 3 to 5 take the nearer one's correction.
"""

from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from screen.arrays import Array, namespace
from screen.constants import DATA
from screen.fatigue.curves import SnCurve

SLOW_ORDER = 0.25
SLOPES = (3, 5)
DEGREE = 4
LARGEST = 0.7  # of the logarithm of the factor on the damage, as in the fit


def monomials(moments: Array) -> list[Array]:
    """The polynomial's terms, from the moments of order 0, 1, 2, 4 and `SLOW_ORDER`."""
    xp = namespace(moments)
    m0, m1, m2, m4, slow = moments
    rate = xp.sqrt(m2 / m0)
    widths = [1 - slow / (m0 * rate**SLOW_ORDER), 1 - m1 / (m0 * rate), 1 - m2 / xp.sqrt(m0 * m4)]
    terms: dict[tuple[int, ...], Array] = {}
    for degree in range(1, DEGREE + 1):
        for key in combinations_with_replacement(range(3), degree):
            terms[key] = terms.get(key[:-1], 1.0) * widths[key[-1]]
    return list(terms.values())


@cache
def _coefficients() -> np.ndarray:
    return np.loadtxt(DATA / "wide_band.csv", delimiter=",").T


def variance_factor(moments: Array, curve: SnCurve) -> Array:
    """The factor on the spectrum that gives Dirlik's formula the rainflow damage."""
    xp, terms = namespace(moments), monomials(moments)
    at_three, at_five = (
        xp.clip(sum(factor * term for factor, term in zip(row, terms, strict=True)), -LARGEST, LARGEST) * 2 / slope
        for row, slope in zip(_coefficients(), SLOPES, strict=True)
    )
    high, low = (at_three + np.clip((slope - 3) / 2, 0, 1) * (at_five - at_three) for slope in (curve.m1, curve.m2))
    return xp.exp(low + curve.share_above_knee(moments[0]) * (high - low))
