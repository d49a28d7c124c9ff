"""A small table of regular waves, from which the response to any wave in its range is interpolated."""

from dataclasses import dataclass
from math import ceil, log

import numpy as np

PERIOD_RATIO = 1.18


def cubic_weights(nodes: np.ndarray, places: np.ndarray) -> np.ndarray:
    """(places, nodes): Lagrange interpolation through the four nearest nodes."""
    order = min(4, len(nodes))
    first = np.clip(np.searchsorted(nodes, places) - 2, 0, len(nodes) - order)
    stencil = first[:, None] + np.arange(order)
    weights = np.zeros((len(places), len(nodes)))
    for own in range(order):
        others = nodes[np.delete(stencil, own, axis=1)]
        ratio = (places[:, None] - others) / (nodes[stencil[:, own], None] - others)
        weights[np.arange(len(places)), stencil[:, own]] = ratio.prod(axis=1)
    return weights


@dataclass(frozen=True, eq=False)
class WaveTable:
    period: np.ndarray  # s
    amplitude: np.ndarray  # m
    weights: np.ndarray  # (table waves, wanted waves)


def wave_table(period: np.ndarray, amplitude: np.ndarray, heights: int = 5, *, exact: bool = False) -> WaveTable:
    """A table that covers the wanted waves, or those waves themselves if they are as few, or if `exact`."""
    count = ceil(log(period.max() / period.min()) / log(PERIOD_RATIO)) + 2
    periods = np.unique(period.round(9))
    if len(periods) > count:
        periods = np.geomspace(period.min(), period.max(), count)
    if exact or len(period) <= len(periods) * heights:
        return WaveTable(period, amplitude, np.eye(len(period)))
    across = cubic_weights(np.log(periods), np.log(period.round(9)))
    used = np.abs(across) > 1e-6
    shares = np.linspace(0.04, 1, heights)
    amplitudes, blocks = [], []
    for column in np.flatnonzero(used.any(axis=0)):
        amplitudes.append(shares * amplitude[used[:, column]].max())
        blocks.append((across * used)[:, column, None] * cubic_weights(amplitudes[-1], amplitude))
    return WaveTable(np.repeat(periods[used.any(axis=0)], heights), np.concatenate(amplitudes), np.hstack(blocks).T)
