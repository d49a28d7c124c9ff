"""The stress range of a regular wave, from the readings at each of its phases."""

from functools import partial

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, namespace, stop_gradient
from screen.arrays.derivative_rules import differentiated_as
from screen.arrays.interpolation import fourier_weights
from screen.arrays.loops import in_blocks
from screen.details.hot_spots import HotSpots
from screen.loads.morison.regular_waves import PHASES

FINE_PHASES = 2 * PHASES
"""Fourier interpolation to these finds a peak to 0.1 %."""
_TO_FINE = fourier_weights(PHASES, FINE_PHASES).T
_MEAN_SAMPLED_CREST = np.sinc(1 / FINE_PHASES)
"""On average the highest sample of a sine is this share of its crest."""

Factors = Float[Array, "details spots feeds"]
Histories = Float[Array, "details feeds fine waves"]


def _stress_histories(factors: Factors, readings: Histories) -> Float[Array, "details spots fine waves"]:
    details, feeds, phases, waves = readings.shape
    stress = factors @ readings.reshape(details, feeds, phases * waves)
    return stress.reshape(details, -1, phases, waves)


def _ranges(factors: Factors, readings: Histories) -> Float[Array, "details spots waves"]:
    stress = _stress_histories(factors, readings)
    return stress.max(axis=2) - stress.min(axis=2)


def _ranges_at_peaks(factors: Factors, readings: Histories) -> Float[Array, "details spots waves"]:
    """The same values, in a form in which only two phases of each wave carry a derivative."""
    xp = namespace(readings)
    stress = stop_gradient(_stress_histories(factors, readings))
    at_highest = xp.take_along_axis(readings, stress.argmax(axis=2)[:, None], axis=2)
    at_lowest = xp.take_along_axis(readings, stress.argmin(axis=2)[:, None], axis=2)
    by_feed = factors.swapaxes(1, 2)[..., None] * (at_highest - at_lowest)
    return by_feed.sum(axis=1)


def stress_ranges(
    spots: HotSpots, readings: Float[Array, "readings phases waves"]
) -> Float[Array, "details spots waves"]:
    """The highest stress less the lowest over each wave's period, MPa."""
    histories = _TO_FINE[None, None] @ spots.gather(readings)
    ranges = partial(differentiated_as, _ranges, _ranges_at_peaks)
    numbers_per_detail = spots.factors.shape[1] * FINE_PHASES * readings.shape[2]
    return in_blocks(ranges, spots.factors, histories, row_size=numbers_per_detail) / _MEAN_SAMPLED_CREST
