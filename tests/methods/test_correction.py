"""Each term of the non-linear correction against a direct calculation, first alone and then where it is used."""

from functools import cache
from itertools import product
from math import factorial, gamma

import numpy as np
import pytest
from scipy.special import hyp1f1

from screen.details.hot_spots import HotSpots
from screen.fatigue.curves import SnCurve
from screen.loads.morison.regular_waves import PHASE_ANGLES, motion_profiles
from screen.methods.correction.harmonics import (
    HARMONICS,
    SPECTRUM_STEP,
    first_mode_load,
    harmonic_amplitudes,
    harmonic_density,
    harmonic_spectra,
)
from screen.methods.correction.regular_response import RegularResponse, run_regular_waves
from screen.methods.correction.sea_waves import ENERGIES, ENERGY_WEIGHTS, harmonic_weights
from screen.methods.correction.tails import Shares, envelope_moments, range_shares, variance_factor
from screen.methods.correction.wave_motion import wave_motion
from screen.methods.correction.wave_table import wave_table
from screen.methods.wave_response import wave_statistics
from screen.pipeline.methods import hapel_method, spectral_method
from screen.pipeline.prepare import prepare
from tests import direct
from tests.core import solved
from tests.direct import DEPTH, HS, MPA_PER_MOMENT, OSCILLATOR, STIFF_PILE
from tests.helpers import YEAR, case_of

FOOT = (0, 0, 0)  # the weld, its spot that faces the waves, and the sea state
OSCILLATOR_LOAD = OSCILLATOR["hydrodynamics"]


class Analysis:
    """The steps of the spectral method on the pile."""

    def __init__(self, changes=None):
        self.prepared, self.solution = solved(STIFF_PILE, changes)
        self.seas = self.prepared.seas
        self.direction = self.seas.direction(0)
        self.method = spectral_method(self.prepared, "narrow-band")
        self.sea_waves = self.method.plan.sea_waves
        self.statistics = wave_statistics(self.method.plan, self.seas, self.solution, self.direction)

    def shares(self, variance=None):
        variance = self.statistics.with_harmonics[0] if variance is None else variance
        return range_shares(self.sea_waves.of(self.direction), self.statistics.regular, variance)

    def harmonic_forces(self):
        """Summed in squares over the first pair of modes, whose orientation is arbitrary."""
        morison, spots = self.solution.morison, self.solution.hot_spots
        waves = self.sea_waves.of(self.direction)
        motion = wave_motion(waves, morison.strips.hydrodynamics, self.seas, self.direction, 0.0)
        _, amplitudes = run_regular_waves(waves, motion, morison, spots, self.seas.depth)
        return np.linalg.norm(amplitudes[:, :, :2], axis=2)


@cache
def stiff_pile():
    return Analysis()


@cache
def oscillator():
    return Analysis(OSCILLATOR)


def direct_ranges(energies, **options):
    """MPa."""
    return np.array([np.ptp(MPA_PER_MOMENT * direct.sea_wave_moment(energy, **options)) for energy in energies])


# The waves that stand for a sea


@pytest.mark.parametrize("power", range(1, 9))
def test_the_four_energies_have_the_moments_of_rayleighs_waves(power):
    found = ENERGY_WEIGHTS @ ENERGIES**power
    assert found == pytest.approx(factorial(power))


def test_the_regular_wave_has_the_mean_period_and_the_variance_of_its_sea():
    sea_waves = stiff_pile().sea_waves
    assert 1 / sea_waves.period[0] == pytest.approx(direct.mean_frequency(), rel=1e-4)
    assert sea_waves.amplitude[0] ** 2 / 2 == pytest.approx((HS / 4) ** 2)


@pytest.mark.parametrize("table", ["linear_waves", "full_waves"])
def test_its_motion_fades_with_depth_as_the_mean_over_the_spectrum_does(table):
    waves = getattr(stiff_pile().sea_waves, table)
    height = np.array([0.0, 5.0, 10.0, 15.0])
    found = motion_profiles(waves, (height - DEPTH)[:, None, None], DEPTH).forward_velocity[:, 0, 0]
    frequencies, share = direct.sea_shares()
    expected = share @ [direct.forward_speed(frequency, height) for frequency in frequencies]
    assert found == pytest.approx(expected, rel=0.04)
    assert found[2:] == pytest.approx(expected[2:], rel=0.005)


def test_its_two_components_have_the_mean_variance_and_skew_of_the_spectrum():
    waves = stiff_pile().sea_waves.full_waves
    own_frequencies = waves.components.frequency_ratio / waves.period
    frequency, share = direct.sea_shares()
    for order in range(4):
        found = (waves.components.weight * own_frequencies**order).sum(axis=0)
        assert found == pytest.approx(share @ frequency**order, rel=2e-3)


def test_short_waves_gain_what_stretching_to_a_gaussian_surface_gives_them():
    assert stiff_pile().sea_waves.riding[0] == pytest.approx(direct.riding_gain())


def test_nothing_rides_without_stretching():
    assert Analysis({"hydrodynamics.stretching": "none"}).sea_waves.riding[0] == 1


# The table of waves


def test_the_table_is_exact_for_cubics_in_the_amplitude_and_the_logarithm_of_the_period():
    random = np.random.default_rng(1)
    period, amplitude = random.uniform(4, 14, 200), random.uniform(0.1, 9, 200)
    table = wave_table(period, amplitude)

    def response(period, amplitude):
        return (1 + np.log(period) ** 3) * (2 + amplitude + amplitude**3)

    assert len(table.period) < 60
    assert response(table.period, table.amplitude) @ table.weights == pytest.approx(response(period, amplitude))


MANY_SEAS = [
    {"hs": hs, "tp": tp, "gamma": 1, "probability": 1 / 16}
    for hs, tp in product([1.0, 2.5, 4.0, 6.0], [8.0, 8.6, 9.3, 10.0])
]


@pytest.mark.parametrize("power", [2, 5])
def test_the_table_is_exact_for_harmonics_that_grow_as_the_second_to_fifth_power_of_the_height(power):
    prepared = prepare(case_of(STIFF_PILE, {"site.sea_states": MANY_SEAS}))
    sea_waves = spectral_method(prepared).plan.sea_waves.of(prepared.seas.direction(0))
    own_amplitudes = np.sqrt(np.outer(ENERGIES, prepared.seas.hs**2 / 8))
    found = sea_waves.full_waves.amplitude**power @ sea_waves.harmonic_blend
    assert len(sea_waves.full_waves.period) < own_amplitudes.size
    assert found == pytest.approx(harmonic_weights() @ own_amplitudes**power)


@pytest.mark.parametrize("drag", [1.0, "roughness"])
def test_a_sea_among_many_has_the_shares_and_the_harmonics_that_it_has_alone(drag):
    chosen = 9
    together = Analysis({"hydrodynamics.drag": drag, "site.sea_states": MANY_SEAS})
    alone = Analysis({"hydrodynamics.drag": drag, "site.sea_states": [MANY_SEAS[chosen] | {"probability": 1}]})
    found, expected = together.shares(), alone.shares()
    assert np.array(found.regular)[:, 0, 0, chosen] == pytest.approx(np.array(expected.regular)[:, *FOOT], rel=0.02)
    assert found.rest[0, 0, chosen] == pytest.approx(expected.rest[FOOT], abs=0.01)
    assert together.harmonic_forces()[:2, chosen] == pytest.approx(alone.harmonic_forces()[:2, 0], rel=0.003)


# The response to the regular waves


def test_the_linear_variance_is_that_of_borgmans_drag_up_to_still_water():
    found = stiff_pile().statistics.regular.linear_variance[FOOT]
    assert found == pytest.approx(direct.linear_wave_variance(), rel=2e-3)


def test_the_regular_shares_are_the_full_ranges_over_those_of_a_linear_stress():
    variance = stiff_pile().statistics.with_harmonics[0] * 2
    found = np.array(stiff_pile().shares(variance).regular)[:, *FOOT]
    linear_ranges = 2 * np.sqrt(2 * variance[FOOT] * ENERGIES)
    assert np.sqrt(found) == pytest.approx(direct_ranges(ENERGIES) / linear_ranges, rel=6e-3)


def test_the_variance_that_the_regular_wave_does_not_show_rides_on_it():
    variance = np.full_like(stiff_pile().statistics.linear[0], 4 * direct.linear_wave_variance())
    assert stiff_pile().shares(variance).rest[FOOT] == pytest.approx(0.75 * direct.riding_gain(), rel=1e-3)


def test_the_regular_wave_stands_for_no_more_than_all_of_the_variance():
    shown = stiff_pile().statistics.regular.linear_variance
    found, at_most = stiff_pile().shares(shown / 2 + 1e-9), stiff_pile().shares(shown + 1e-9)
    assert found.rest[FOOT] == pytest.approx(0)
    assert found.regular[0][FOOT] == pytest.approx(at_most.regular[0][FOOT])


def test_under_a_linear_load_the_shares_sum_to_one_at_every_spot_of_a_leaning_pile():
    changes = {
        "structure.nodes.head": [8, 5, HS * 2],
        "structure.sections.tube.diameter": 8,
        "hydrodynamics": {"drag": 1e-9, "stretching": "none", "diffraction": True},
        "site.spreading": 4,
    }
    shares = Analysis(changes).shares()
    total = np.array(shares.regular) + shares.rest
    assert total[:, 0] == pytest.approx(1, abs=5e-3)


def test_a_strong_current_makes_the_drag_on_a_leaning_pile_linear():
    changes = {
        "structure.nodes.head": [20, 0, 5],
        "hydrodynamics": {"drag": 2, "stretching": "none"},
        "site.current": {"speed": 5, "exponent": 0},
        "site.sea_states.0.hs": 1,
    }
    shares = Analysis(changes).shares()
    total = np.array(shares.regular) + shares.rest
    assert total[:, *FOOT] == pytest.approx(1, abs=0.01)


# The harmonics


def test_the_load_on_the_first_mode_grows_with_frequency_as_its_integral_does():
    frequencies = np.array([0.05, 0.1, 0.3, 0.7])
    found = first_mode_load(frequencies, DEPTH)
    expected = np.array([direct.first_mode_force(frequency) for frequency in frequencies])
    assert found / found[0] == pytest.approx(expected / expected[0], rel=1e-4)


def test_the_amplitudes_of_a_periodic_force_are_those_it_was_made_of():
    amplitudes = np.array([3 + 1j, -2j, 0.5, -1 + 4j])
    harmonics = (amplitudes @ np.exp(1j * np.outer([2, 3, 4, 5], PHASE_ANGLES))).real
    force = 7 + 9 * np.sin(PHASE_ANGLES) + harmonics
    assert harmonic_amplitudes(force[None, :, None])[:, 0, 0] == pytest.approx(amplitudes)


def test_the_weights_of_the_heights_give_the_root_mean_square_of_the_best_fit_to_sampled_waves():
    energy = np.random.default_rng(2).exponential(size=300_000)
    (slope,), *_ = np.linalg.lstsq(energy[:, None], energy + energy**1.5)
    expected = np.sqrt(np.mean((slope * energy) ** 2))
    assert harmonic_weights() @ (ENERGIES + ENERGIES**1.5) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("harmonic", [2, 3, 4, 5])
def test_a_harmonic_is_spread_as_one_waves_load_times_the_elevations_of_others_is(harmonic):
    """In sums of Gaussian waves. The n-th power of a complex Gaussian of unit variance has the variance n!."""
    steps, shares, period = np.array([30, 41, 67]), np.array([0.5, 0.3, 0.2]), 12.0
    frequency = SPECTRUM_STEP * np.arange(1, 401)
    share = np.zeros((1, len(frequency)))
    share[0, steps - 1] = shares
    found = harmonic_density(frequency, share, np.array([period]), DEPTH)[harmonic - 2, 0] * SPECTRUM_STEP

    # Gauss rules over the waves' energies stand for all realisations. No two sums of these frequencies coincide.
    energies, probabilities = np.polynomial.laguerre.laggauss(3)
    loads = np.array([direct.first_mode_force(step * SPECTRUM_STEP) for step in steps])
    loads /= direct.first_mode_force(1 / period)
    turns = np.exp(2j * np.pi * np.outer(steps, np.arange(512)) / 512)
    expected = np.zeros(512)
    for choice in map(list, product(range(3), repeat=3)):
        amplitudes = np.sqrt(shares * energies[choice])
        force = ((amplitudes * loads) @ turns) * (amplitudes @ turns) ** (harmonic - 1)
        expected += probabilities[choice].prod() * np.abs(np.fft.fft(force) / 512) ** 2
    assert found == pytest.approx(expected[: len(found)] / factorial(harmonic), abs=1e-6)


def test_a_harmonic_of_unit_amplitude_has_the_variance_of_a_sine_and_keeps_its_frequency():
    density = np.zeros((1, 1, 200))
    density[0, 0, 100] = 1 / SPECTRUM_STEP
    frequency = np.linspace(0.19, 0.21, 2001)
    spectrum = harmonic_spectra(density, frequency)[0, 0]
    assert np.trapezoid(spectrum, frequency) == pytest.approx(1 / 2)
    assert np.average(frequency, weights=spectrum) == pytest.approx(100 * SPECTRUM_STEP)


@cache
def direct_harmonic_moments():
    """M₀ and M₂ of the oscillator's response to the harmonics, from waves drawn at random from the spectrum."""
    energy, probability = direct.rayleigh_energies()
    forces = [direct.sea_wave_moment(each, arm=direct.oscillator_lever, **OSCILLATOR_LOAD) for each in energy]
    by_energy = MPA_PER_MOMENT * 2 * np.fft.rfft(forces) / len(direct.PHASE)
    best_fit = (probability * energy) @ by_energy / (probability @ energy**2)
    variances = np.abs(best_fit) ** 2 * (probability @ energy**2) / 2

    frequency = np.linspace(*direct.BAND, 1500)
    spectrum = direct.sea_spectrum(frequency)
    loads = np.array([direct.first_mode_force(each) for each in frequency])
    loads /= direct.first_mode_force(direct.mean_frequency())
    drawn = np.random.default_rng(3).choice(len(frequency), (5, 150_000), p=spectrum / spectrum.sum())
    moments = np.zeros(2)
    for harmonic in HARMONICS:
        sum_frequency = frequency[drawn[:harmonic]].sum(axis=0)
        strength = loads[drawn[:harmonic]].mean(axis=0)
        response = np.abs(strength * direct.oscillator_excess(sum_frequency)) ** 2
        response *= sum_frequency < direct.BAND[1]
        moments += variances[harmonic] * np.array([response.mean(), (response * sum_frequency**2).mean()])
    return moments


def test_the_harmonics_drive_an_oscillator_as_waves_drawn_from_the_spectrum_do():
    statistics = oscillator().statistics
    added = (statistics.with_harmonics - statistics.linear)[:, *FOOT]
    assert added[[0, 2]] == pytest.approx(direct_harmonic_moments(), rel=0.02)


# The tails


def mean_range_power(squared_sine, squared_noise, slope):
    """Of a sine in Gaussian noise, from their mean squared ranges: a moment of Rice's distribution."""
    return squared_noise ** (slope / 2) * gamma(1 + slope / 2) * hyp1f1(-slope / 2, 1, -squared_sine / squared_noise)


@cache
def sampled_squared_ranges():
    """A sine with the share 0.8 + 0.4 e in noise with the share 0.5; a linear stress would give a mean of 1."""
    random = np.random.default_rng(4)
    energy, probability = direct.rayleigh_energies()
    noise = random.normal(0, np.sqrt(0.5 / 2), (2, len(energy), 20_000))
    sine = np.sqrt(energy * (0.8 + 0.4 * energy))[:, None]
    return (sine + noise[0]) ** 2 + noise[1] ** 2, probability


def test_the_envelope_moments_are_those_of_a_sampled_sine_in_noise():
    regular = tuple(np.full((1, 1, 1), 0.8 + 0.4 * energy) for energy in ENERGIES)
    found = np.ravel(envelope_moments(Shares(regular, np.full((1, 1, 1), 0.5))))
    squared_ranges, probability = sampled_squared_ranges()
    expected = [probability @ (squared_ranges**order).mean(axis=1) / factorial(order) for order in (1, 2, 3)]
    assert found == pytest.approx(expected, rel=3e-3)


def damage_over_sampled(curve, deviation=1.0):
    """That of Rayleigh's ranges with the factor κ on their variance, over that of `sampled_squared_ranges`."""
    pile = stiff_pile()
    variance = np.full((1, 1, 1), deviation**2)
    squared_ranges = 8 * variance * (0.8 + 0.4 * ENERGIES) / (HS**2 / 8)
    response = RegularResponse(variance * (1 - 0.5 / direct.riding_gain()), squared_ranges)
    spots = HotSpots(None, np.ones((1, 1, 1)), np.zeros(1, bool), (curve,), ())
    factor = variance_factor(pile.sea_waves.of(pile.direction), response, variance, spots)
    found = curve.weibull_damage(np.sqrt(8 * factor * variance), 2).item()
    sampled, probability = sampled_squared_ranges()
    return found / (probability @ curve.damage(deviation * np.sqrt(8 * sampled)).mean(axis=1))


@pytest.mark.parametrize("slope", [3, 4, 5, 6])
def test_the_factor_gives_rayleighs_ranges_the_sampled_damage(slope):
    assert damage_over_sampled(SnCurve(slope, 1.0, slope, 1.0)) == pytest.approx(1, abs=0.006)


def test_beyond_a_slope_of_six_the_factor_is_a_little_on_the_safe_side():
    assert 1 < damage_over_sampled(SnCurve(8, 1.0, 8, 1.0)) < 1.1


@pytest.mark.parametrize(("deviation", "excess"), [(1, 0.01), (5, 0.15), (7, 0.1), (9, 0.05), (20, 0.01)])
def test_two_slopes_are_exact_far_from_the_knee_and_on_the_safe_side_near_it(deviation, excess):
    """The slopes' shares are those of Rayleigh's ranges, of which fewer lie above the knee than of the true ones."""
    knee = 50.0
    curve = SnCurve(3, knee**3, 5, knee**5, knee)
    assert 0.99 < damage_over_sampled(curve, float(deviation)) < 1 + excess


# All terms together


def oscillator_rates():
    """The variance of the rest of the spectrum as it rides on the regular waves, and the cycles a second."""
    linear = oscillator().statistics.linear[:, *FOOT]
    variance, second_moment = linear[[0, 2]] + direct_harmonic_moments()
    rest = direct.riding_gain() * (variance - direct.linear_wave_variance(**OSCILLATOR_LOAD))
    return rest, np.sqrt(second_moment / variance)


def test_the_damage_of_an_oscillator_is_that_of_its_regular_waves_in_the_noise_of_its_resonance():
    pile = oscillator()
    rest, cycle_rate = oscillator_rates()
    energy, probability = direct.rayleigh_energies()
    squared_ranges = direct_ranges(energy, **OSCILLATOR_LOAD) ** 2
    mean_fourth_power = probability @ mean_range_power(squared_ranges, 8 * rest, 4)
    expected = 20 * YEAR * cycle_rate * mean_fourth_power / 1e15
    assert pile.method.damage(pile.seas, pile.solution)[0, *FOOT] == pytest.approx(expected, rel=0.015)


def test_hapels_rule_4_scales_that_noise_with_the_height_of_each_wave():
    prepared, solution = solved(
        STIFF_PILE, OSCILLATOR | {"hapel": {"still_water_correction": False, "breaking_limit": False}}
    )
    rest, cycle_rate = oscillator_rates()
    energy, probability = direct.rayleigh_energies()
    squared_ranges = direct_ranges(energy, **OSCILLATOR_LOAD) ** 2 + 8 * rest * energy
    expected = 20 * YEAR * cycle_rate * (probability @ squared_ranges**2) / 1e15
    found = hapel_method(prepared, 4).damage(prepared.seas, solution)[0, *FOOT]
    assert found == pytest.approx(expected, rel=0.015)
