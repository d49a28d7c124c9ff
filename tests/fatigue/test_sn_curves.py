"""S-N curves and spectral estimators against the check files and against quadrature."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad

from screen.case.catalogue import named_curve
from screen.case.schema.fatigue import Curve
from screen.details.tube_stress import thickness_effect, thickness_factor
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import ESTIMATORS, damage_rate
from tests import references
from tests.helpers import PILE, case_of, table


def constants(name):
    return named_curve(case_of(PILE), name, "air", "")[1]


@pytest.mark.parametrize("row", table("sn_curves.csv"), ids=lambda r: f"{r['edition']}/{r['curve']}/{r['environment']}")
def test_dnv_curves_equal_the_check_file(row):
    assert references.sn_curve(row) < 1e-5


@pytest.mark.parametrize("row", references.estimator_rows(), ids=lambda r: f"{r['psd']}-{r['sn_curve']}-{r['method']}")
def test_estimators_equal_the_check_file(row):
    assert references.estimator(row) < 1e-6


@pytest.mark.parametrize("category", [36, 90, 160])
def test_eurocode_curve_passes_through_its_three_points(category):
    curve = SnCurve.of(constants(f"eurocode/{category}"))
    knee = 0.7368 * category
    cutoff = 0.5493 * knee
    ranges = np.array([2 * category, category, knee, 1.0001 * cutoff])
    assert 1 / curve.damage(ranges) == pytest.approx([2.5e5, 2e6, 5e6, 1e8], rel=1e-3)
    assert curve.damage(np.array(0.999 * cutoff)) == 0


@pytest.mark.parametrize("shape", [1, 2])
@pytest.mark.parametrize("scale", [8.0, 40.0, 200.0])
@pytest.mark.parametrize("name", ["dnv-2016/D", "dnv-2016/B1/free-corrosion", "dnv-2024/C", "eurocode/71"])
def test_closed_form_damage_uses_the_same_slopes_as_a_single_cycle(name, scale, shape):
    curve = SnCurve.of(constants(name))

    def integrand(s):
        return curve.damage(np.array(s)) * shape / scale * (s / scale) ** (shape - 1) * np.exp(-((s / scale) ** shape))

    edges = sorted({0.0, curve.cutoff_range, curve.knee_range, 10 * scale, 60 * scale})
    expected = sum(quad(integrand, low, high, epsabs=1e-30)[0] for low, high in pairwise(edges))
    assert curve.weibull_damage(np.array(scale), shape) == pytest.approx(expected, rel=1e-6, abs=0)


def test_second_slope_of_an_own_curve_meets_the_first():
    curve = SnCurve.of(Curve(m1=3, log_a1=12, m2=5, knee_cycles=1e6))
    assert 1 / curve.damage(np.array([200.0, 100.0, 50.0])) == pytest.approx([1e6 / 8, 1e6, 32e6])


def test_thickness_effect_starts_at_the_reference_and_rises_above_an_scf_of_ten():
    old = constants("dnv-2014/T")
    found = thickness_factor(thickness_effect([old] * 3), np.array([0.02, 0.064, 0.064]), np.array([5.0, 5.0, 11.0]))
    assert found == pytest.approx([1, 2**0.25, 2**0.3])


def test_an_exponent_of_zero_above_an_scf_of_ten_is_not_ignored():
    curve = Curve(m1=3, log_a1=12, thickness_exponent=0.2, thickness_exponent_above_scf_10=0)
    assert thickness_factor(thickness_effect([curve]), np.array([0.05]), np.array([11.0])) == 1


@pytest.mark.parametrize("method", ESTIMATORS)
def test_a_single_frequency_gives_rayleigh_ranges(method):
    sigma, frequency = 10.0, 0.2
    moments = sigma**2 * frequency ** np.array([[0], [1], [2], [4]])
    expected = frequency * (2 * np.sqrt(2) * sigma) ** 4 * 2 / 1e12
    assert damage_rate(moments, SnCurve(4, 1e12, 4, 1e12), method) == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("method", ESTIMATORS)
def test_no_stress_gives_no_damage_but_nan_is_never_an_infinite_life(method):
    rates = damage_rate(np.array([[0.0, np.nan]] * 4), SnCurve.of(constants("dnv-2016/D")), method)
    assert rates[0] == 0
    assert np.isnan(rates[1])
