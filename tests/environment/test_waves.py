"""Spectra, kinematics and hydrodynamic coefficients against check values and textbook formulas."""

from math import gamma as gamma_function

import numpy as np
import pytest
from scipy.special import jvp, yvp

from screen.environment import spectra
from screen.environment.seas import long_term_seas
from screen.environment.waves import depth_decay, wave_number
from screen.loads.morison.coefficients import drag_coefficient, inertia_coefficient, steady_drag
from screen.loads.morison.diffraction import diffraction_factor
from screen.loads.morison.strips import morison_factors
from tests.core import solved
from tests.helpers import GRAVITY, PILE, SEAWATER, case_of

FREQUENCY = np.geomspace(0.02, 50, 20001)


def seas_of(site):
    return long_term_seas(case_of(PILE, {f"site.{key}": value for key, value in site.items()}))


def moment(seas, order):
    return np.trapezoid(seas.spectrum(FREQUENCY)[0] * FREQUENCY**order, FREQUENCY)


@pytest.mark.parametrize(
    ("gamma", "area", "tz", "t1"),
    [
        (1, 1.0000, 0.7104, 0.7718),
        (2, 0.9978, 0.7464, 0.8063),
        (3.3, 1.0024, 0.7774, 0.8343),
        (5, 1.0000, 0.8053, 0.8583),
        (7, 0.9825, 0.8285, 0.8775),
    ],
)
def test_jonswap(gamma, area, tz, t1):
    seas = seas_of({"sea_states": [{"hs": 3, "tp": 10, "gamma": gamma, "probability": 1}]})
    m0, m1, m2 = (moment(seas, order) for order in range(3))
    assert 4 * np.sqrt(m0) == pytest.approx(3, rel=1e-5)
    assert (np.sqrt(m0 / m2), seas.tz[0], m0 / m1) == pytest.approx((10 * tz, 10 * tz, 10 * t1), abs=1e-3)
    # The standard's approximate scale leaves the variance off by `area`; ours is exact.
    peak = (1 - 0.287 * np.log(gamma)) * 5 / 16 * 3**2 * 10 * np.exp(-1.25) * gamma
    assert seas.spectrum(np.array([0.1]))[0, 0] == pytest.approx(peak / area, rel=1e-4)


@pytest.mark.parametrize("site", [{}, {"gamma": 3.3}, {"spectrum": "pierson-moskowitz"}])
def test_a_sea_given_by_tz_has_that_zero_crossing_period(site):
    seas = seas_of(site | {"sea_states": {"hs": [4], "tz": [6.5], "occurrences": [[7]]}})
    assert np.sqrt(moment(seas, 0) / moment(seas, 2)) == pytest.approx(6.5, rel=1e-4)
    usual = np.exp(5.75 - 1.15 * seas.wind_sea.tp[0] / 2)
    assert seas.wind_sea.gamma[0] == pytest.approx(site.get("gamma", 1 if site else usual), abs=1e-3)


def test_default_gamma_follows_steepness():
    assert [spectra.default_gamma(4, tp) for tp in (6, 8, 11)] == pytest.approx([5, np.exp(1.15), 1])


def test_scatter_diagram_has_a_row_for_each_height():
    seas = seas_of({"sea_states": {"hs": [1, 2], "tp": [5, 6, 7], "occurrences": [[1, 0, 3], [0, 4, 0]]}})
    assert np.c_[seas.hs, seas.wind_sea.tp, seas.shares[0]].tolist() == [[1, 5, 0.125], [1, 7, 0.375], [2, 6, 0.5]]


@pytest.mark.parametrize("exponent", [1, 2, 7.5, 100])
def test_spreading_has_the_moments_of_a_cosine_power(exponent):
    offsets, weights = spectra.spreading(exponent)
    angle = np.linspace(-np.pi / 2, np.pi / 2, 4001)
    scale = gamma_function(1 + exponent / 2) / (np.sqrt(np.pi) * gamma_function(0.5 + exponent / 2))
    for harmonic in (0, 2, 4, 6):
        expected = np.trapezoid(scale * np.cos(angle) ** exponent * np.cos(harmonic * angle), angle)
        assert weights @ np.cos(harmonic * offsets) == pytest.approx(expected, abs=1e-6)


def test_current_has_a_power_profile_and_follows_the_waves_unless_directed():
    def velocity(current):
        case = case_of(PILE, {"hydrodynamics.drag": 1, "site.current": current})
        return long_term_seas(case).current_velocity(np.array([0.0, -15.0]), np.pi / 2)

    assert velocity({"speed": 2}) == pytest.approx(np.array([[0, 2, 0], [0, 2 * 0.5 ** (1 / 7), 0]]))
    assert velocity({"speed": 2, "direction": 180, "exponent": 0}) == pytest.approx(np.array([[-2, 0, 0]] * 2))


@pytest.mark.parametrize("depth", [1, 30, 1000])
def test_dispersion_holds_and_deep_water_does_not_overflow(depth):
    omega = 2 * np.pi * np.geomspace(0.001, 5, 200)
    number = wave_number(omega, depth)
    assert GRAVITY * number * np.tanh(number * depth) == pytest.approx(omega**2, rel=1e-12)
    horizontal, vertical = depth_decay(number, 0.0, depth)
    assert horizontal == pytest.approx(1 / np.tanh(number * depth))
    assert vertical == pytest.approx(1)


def test_maccamy_fuchs_check_values():
    coefficient = 2 * diffraction_factor(np.array([0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3]))
    size = [2.0192, 2.0584, 2.0056, 1.7299, 1.3716, 0.8420, 0.5608, 0.3077]
    lag = [0.45, 2.83, 10.30, 17.74, 20.50, 12.01, -6.52, -54.24]
    assert np.abs(coefficient) == pytest.approx(size, abs=6e-5)
    assert -np.angle(coefficient, deg=True) == pytest.approx(lag, abs=6e-3)


def test_maccamy_fuchs_interpolation_equals_the_bessel_functions():
    x = np.geomspace(2e-4, 500, 1777)
    assert diffraction_factor(x) == pytest.approx(2 / (np.pi * x**2 * (yvp(1, x) + 1j * jvp(1, x))), rel=1e-7)


def test_steady_drag():
    assert steady_drag(np.array([1e-6, 1e-4, 1e-3, 1e-2, 0.1])) == pytest.approx([0.65, 0.65, 0.85, 1.05, 1.05])


@pytest.mark.parametrize(("steady", "peak", "least_added"), [(0.65, 1.2969, 0.6), (1.05, 1.4657, 0.2)])
def test_coefficients_against_kc(steady, peak, least_added):
    wake = drag_coefficient(steady, np.array([0.25, 1, 7, 12, 1e6])) / steady
    assert wake == pytest.approx([peak, peak - 1, peak - 0.5, peak, 1], abs=1e-4)
    assert inertia_coefficient(steady, np.array([1, 8, 100])) == pytest.approx([2, 1.78, 1 + least_added])


def test_growth_sets_the_diameter_and_roughness_of_its_own_zone():
    changes = {
        "hydrodynamics.drag": "roughness",
        "marine_growth.zones": [{"top": -10, "bottom": -30, "thickness": 0.1}],
    }
    strips = solved(PILE, changes | {"marine_growth.zones.0.roughness": 0.0062 - 5e-5})[1].morison.strips
    points = strips.points
    drag = morison_factors(strips, np.full((1, points.submerged), 1e9)).drag[0]
    expected = np.where(points.position[:, 2] < -10, 0.85 * 6.2, 0.65 * 6.0) * SEAWATER / 2 * points.length
    assert drag == pytest.approx(expected, rel=1e-6)
