"""A small table of regular waves, from which the response to any wave in its range is interpolated."""

from dataclasses import dataclass
from math import ceil, log

import numpy as np
from jaxtyping import Float

from screen.arrays.interpolation import cubic_weights

PERIOD_RATIO = 1.18  # between two neighbours in the table
AMPLITUDE_SHARES = np.linspace(0.04, 1, 5)  # of the highest wave that is wanted near each period


@dataclass(frozen=True, eq=False)
class WaveTable:
    period: Float[np.ndarray, "waves"]  # s
    amplitude: Float[np.ndarray, "waves"]  # m
    weights: Float[np.ndarray, "waves wanted"]


def _table_periods(period: Float[np.ndarray, "wanted"]) -> Float[np.ndarray, "periods"]:
    """The distinct periods, or a geometric series over their range if that is shorter."""
    count = ceil(log(period.max() / period.min()) / log(PERIOD_RATIO)) + 2
    distinct = np.unique(period.round(9))
    return distinct if len(distinct) <= count else np.geomspace(period.min(), period.max(), count)


def wave_table(period: Float[np.ndarray, "wanted"], amplitude: Float[np.ndarray, "wanted"]) -> WaveTable:
    """A table that covers the wanted waves, or those waves themselves if they are as few.

    The weights are cubic in the logarithm of the period, and in the amplitude.
    """
    periods = _table_periods(period)
    if len(period) <= len(periods) * len(AMPLITUDE_SHARES):
        return WaveTable(period, amplitude, np.eye(len(period)))
    across_periods = cubic_weights(np.log(periods), np.log(period.round(9)))
    table_periods, table_amplitudes, weights = [], [], []
    for own_period, period_weight in zip(periods, across_periods.T, strict=True):
        served = np.abs(period_weight) > 1e-6
        if not served.any():
            continue
        amplitudes = AMPLITUDE_SHARES * amplitude[served].max()
        table_periods.append(np.full(len(amplitudes), own_period))
        table_amplitudes.append(amplitudes)
        weights.append(served * period_weight * cubic_weights(amplitudes, amplitude).T)
    return WaveTable(np.concatenate(table_periods), np.concatenate(table_amplitudes), np.concatenate(weights))
