"""A correction of Dirlik's estimator for the very wide bands of wind and waves together.

Moments 0, 1, 2 and 4 cannot tell slow gusts from waves, and on such spectra Dirlik's formula gives 0.65 to
1.9 times the rainflow damage. The moment of order 1/4 can. The correction is a polynomial in three measures
of bandwidth, fitted to rainflow counts on random spectra by benchmarks/wide_band.py; no structure enters the fit.
It vanishes for a narrow band. Valid for Gaussian stress; slopes outside 3 to 5 take the nearer one's correction.
"""

from functools import cache
from itertools import combinations_with_replacement

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, namespace
from screen.arrays.precision import coarse
from screen.constants import DATA
from screen.fatigue.curves import SnCurve

SLOW_ORDER = 0.25
SLOPES = (3, 5)
DEGREE = 4
LARGEST = 0.7  # of the logarithm of the factor on the damage, as in the fit


def monomials(moments: Float[Array, "5 *shape"]) -> list[Float[Array, "*shape"]]:
    """The polynomial's terms: every product of one to `DEGREE` of three widths, each zero for a single frequency.

        1 − M¼/(M0 ν0^¼),    1 − α1 = 1 − M1/(M0 ν0),    1 − α2 = 1 − M2/√(M0 M4)

    The moments are those of order 0, 1, 2, 4 and `SLOW_ORDER`, and ν0 = √(M2/M0).
    """
    xp = namespace(moments)
    m0, m1, m2, m4, slow_moment = moments
    crossing_rate = xp.sqrt(m2 / m0)
    widths = coarse(
        1 - slow_moment / (m0 * xp.sqrt(xp.sqrt(crossing_rate))),
        1 - m1 / (m0 * crossing_rate),
        1 - m2 / xp.sqrt(m0 * m4),
    )
    # Each term is an earlier one times one more width, so it costs a single multiplication.
    terms: dict[tuple[int, ...], Array] = {}
    for degree in range(1, DEGREE + 1):
        for factors in combinations_with_replacement(range(len(widths)), degree):
            earlier = terms.get(factors[:-1], 1.0)
            terms[factors] = earlier * widths[factors[-1]]
    return list(terms.values())


@cache
def _coefficients() -> Float[np.ndarray, "slopes terms"]:
    """The fitted polynomial for each of the `SLOPES`, in the order of `monomials`."""
    return np.loadtxt(DATA / "wide_band.csv", delimiter=",").T


def _fitted_logarithms(moments: Float[Array, "5 *shape"]) -> list[Float[Array, "*shape"]]:
    """The logarithm of the factor on the variance, for each of the `SLOPES` m.

    The polynomial gives that of the factor on the damage, which grows as the variance to the power m/2.
    """
    xp = namespace(moments)
    terms = xp.stack(monomials(moments))
    polynomials = xp.tensordot(_coefficients().astype(terms.dtype), terms, 1).astype(float)
    on_damage = xp.clip(polynomials, -LARGEST, LARGEST)
    return [logarithm * (2 / slope) for logarithm, slope in zip(on_damage, SLOPES, strict=True)]


def _share_of_steeper(slope: float | int) -> float:
    """Where a slope lies between the two `SLOPES`, from 0 to 1."""
    gentle, steep = SLOPES
    share = (slope - gentle) / (steep - gentle)
    return min(max(share, 0.0), 1.0)


def variance_factor(moments: Float[Array, "5 *shape"], curve: SnCurve) -> Float[Array, "*shape"]:
    """The factor on the spectrum that gives Dirlik's formula the rainflow damage.

    Its logarithm is interpolated to each slope of the curve, and the two are blended by their shares of the damage.
    """
    xp = namespace(moments)
    at_gentle, at_steep = _fitted_logarithms(moments)
    change = at_steep - at_gentle
    above_knee = at_gentle + _share_of_steeper(curve.m1) * change
    below_knee = at_gentle + _share_of_steeper(curve.m2) * change
    share = curve.share_above_knee(moments[0])
    return xp.exp(below_knee + share * (above_knee - below_knee))
