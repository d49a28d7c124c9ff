"""Spectral moments, the frequency grid and stress ranges, against histories in time and adaptive quadrature."""

import numpy as np
import pytest
from scipy.integrate import quad

from screen.details.hot_spots import HotSpots, feed_pairs
from screen.loads.morison.regular_waves import PHASE_ANGLES
from screen.methods.frequency_grid import node_count, resonant_grid
from screen.methods.moments import (
    frequency_powers,
    stress_moments,
    stress_moments_of_terms,
    term_moments,
    wave_pair_moments,
)
from screen.methods.stress_ranges import stress_ranges
from screen.methods.transfer import Transfer

DETAILS, SPOTS, FEEDS, STATES = 2, 4, 3, 2
STEP = 0.05
FREQUENCY = STEP * np.arange(1, 8)
TIME = np.linspace(0, 1 / STEP, 32, endpoint=False)
RULE = frequency_powers(FREQUENCY, (0, 2, 4)) * STEP
BAND = (0.03, 0.8)


def all_pairs(factors):
    return feed_pairs([np.ones(factors.shape[1:], bool)])


def spots_with(factors):
    return HotSpots(None, factors, np.zeros(len(factors), bool), (), all_pairs(factors))


def moments_in_time(stress_amplitudes):
    """M₀, M₂ and M₄ of a sum of waves: the variances of its history and of its first two derivatives, per cycle."""
    turns = np.exp(2j * np.pi * np.outer(FREQUENCY, TIME))
    histories = [((stress_amplitudes * (1j * FREQUENCY) ** order) @ turns).real for order in range(3)]
    return np.var(histories, axis=-1)


def test_the_moments_under_waves_are_the_variances_of_the_stress_history():
    random = np.random.default_rng(1)
    factors = random.normal(size=(DETAILS, SPOTS, FEEDS))
    parts = 2 * len(FREQUENCY)
    shapes = (DETAILS, FEEDS, parts, 3), (3, STATES), (DETAILS, FEEDS, 5), (5, parts, STATES)
    transfer = Transfer(*(random.normal(size=shape) for shape in shapes))
    spectra = random.uniform(size=(STATES, len(FREQUENCY)))
    found = stress_moments(spots_with(factors), wave_pair_moments(transfer, spectra, RULE, all_pairs(factors)))
    for state in range(STATES):
        wave_amplitudes = np.sqrt(2 * spectra[state] * STEP)
        expected = moments_in_time(factors @ transfer.readings(state) * wave_amplitudes)
        assert found[..., state] == pytest.approx(expected)


@pytest.mark.parametrize("terms", [3, 9])
def test_the_moments_of_independent_inputs_are_the_sum_of_their_histories_variances(terms):
    random = np.random.default_rng(2)
    factors = random.normal(size=(DETAILS, SPOTS, FEEDS))
    readings = random.normal(size=(DETAILS, FEEDS, terms))
    real, imaginary = random.normal(size=(2, 3, STATES, terms, len(FREQUENCY)))
    motion = real + 1j * imaginary
    spectra = random.uniform(size=(3, STATES, len(FREQUENCY)))
    of_terms = term_moments((motion * np.sqrt(spectra)[:, :, None]).transpose(1, 3, 2, 0), RULE)
    found = stress_moments_of_terms(factors @ readings, np.moveaxis(of_terms, 1, -1))
    stress = np.einsum("dpf,dft,istw,isw->dpsiw", factors, readings, motion, np.sqrt(2 * spectra * STEP))
    assert found == pytest.approx(moments_in_time(stress).sum(axis=-1))


def grid_for(natural_frequencies, damping_ratio):
    count = node_count(BAND, len(natural_frequencies), 1.0)
    return resonant_grid(BAND, np.array(natural_frequencies), damping_ratio, count)


@pytest.mark.parametrize("damping_ratio", [0.001, 0.01, 0.1])
@pytest.mark.parametrize("natural_frequencies", [[0.25, 0.25], [0.21, 0.62], [0.3, 0.302]])
def test_the_grid_integrates_resonances_of_any_width(natural_frequencies, damping_ratio):
    def response(frequency):
        ratios = (frequency / natural for natural in natural_frequencies)
        return sum(1 / ((1 - ratio**2) ** 2 + (2 * damping_ratio * ratio) ** 2) for ratio in ratios)

    grid = grid_for(natural_frequencies, damping_ratio)
    expected, _ = quad(response, *BAND, points=natural_frequencies, limit=200)
    assert grid.weight @ response(grid.frequency) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("power", [-1, 0, 2])
def test_the_grid_integrates_powers_to_both_ends_of_the_band(power):
    grid = grid_for([0.25, 0.25], 0.01)
    expected, _ = quad(lambda frequency: frequency**power, *BAND)
    assert grid.weight @ grid.frequency**power == pytest.approx(expected, rel=5e-4)


def test_the_range_of_a_sine_is_twice_its_amplitude_on_average_over_its_phase():
    lag = np.random.default_rng(3).uniform(0, 2 * np.pi, 2000)
    readings = 5 + 3 * np.cos(PHASE_ANGLES[:, None] - lag)
    ranges = stress_ranges(spots_with(np.ones((1, 1, 1))), readings[None])
    assert ranges == pytest.approx(6, rel=2e-3)
    assert ranges.mean() == pytest.approx(6, rel=1e-4)


def test_the_range_of_a_skewed_stress_is_that_of_its_dense_history():
    random = np.random.default_rng(4)
    factors = random.normal(size=(DETAILS, SPOTS, FEEDS))
    orders = np.arange(1, 4)
    real, imaginary = random.normal(size=(2, DETAILS * FEEDS, 6, len(orders))) / orders**2

    def readings(phase):
        return ((real + 1j * imaginary) @ np.exp(1j * np.outer(orders, phase))).real.swapaxes(1, 2)

    dense = readings(np.linspace(0, 2 * np.pi, 1000)).reshape(DETAILS, FEEDS, 1000, -1)
    expected = np.ptp(np.einsum("dpf,dftw->dptw", factors, dense), axis=2)
    assert stress_ranges(spots_with(factors), readings(PHASE_ANGLES)) == pytest.approx(expected, rel=0.01)
