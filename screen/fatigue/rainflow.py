"""Rainflow counting (ASTM E1049-85, 5.4.4): exact, unbinned, and fed a piece of the record at a time."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from screen.arrays.numba_setup import compiled
from screen.errors import InputError
from screen.fatigue.curves import SnCurve

BINS_PER_DECADE = 20
RANGE_EDGES = 10 ** (np.arange(5 * BINS_PER_DECADE + 1) / BINS_PER_DECADE - 1)
"""MPa. Only for drawing the spectrum of ranges; damage never passes through these bins."""


class Cycles(NamedTuple):
    ranges: np.ndarray
    means: np.ndarray
    counts: np.ndarray
    """1 for a full cycle and 0.5 for a half."""


@compiled()
def _count(signal: np.ndarray, stack: np.ndarray, depth: int, last: bool, cycles: np.ndarray) -> tuple[int, int]:
    """Continue a count. Returns the new depth of `stack` and the number of (range, mean, count) rows.

    The top of the stack is the latest sample, which may yet turn out to be no reversal.
    """
    if depth == 0:
        stack[0], depth = signal[0], 1
    # Append the reversals, without a branch: a sample that carries on overwrites the top.
    top = depth - 1
    previous = stack[top]
    trend = 0 if top == 0 else 1 if previous > stack[top - 1] else -1
    for sample in signal:
        step = int(sample > previous) - int(sample < previous)
        top += (step != 0) & (step != trend)
        trend = step if step != 0 else trend
        stack[top] = previous = sample

    found, size = 0, max(depth - 1, 0)
    for index in range(size, top + last):
        stack[size] = stack[index]
        size += 1
        while size >= 3:
            first, second = stack[size - 3], stack[size - 2]
            if abs(stack[size - 1] - second) < abs(second - first):
                break
            cycles[found, 0], cycles[found, 1] = abs(second - first), (first + second) / 2
            if size == 3:  # the range holds the starting point
                cycles[found, 2] = 0.5
                stack[0], stack[1], size = second, stack[2], 2
            else:
                cycles[found, 2] = 1.0
                stack[size - 3] = stack[size - 1]
                size -= 2
            found += 1
    if not last:
        stack[size] = previous
        return size + 1, found
    for index in range(size - 1):
        cycles[found, 0] = abs(stack[index + 1] - stack[index])
        cycles[found, 1], cycles[found, 2] = (stack[index + 1] + stack[index]) / 2, 0.5
        found += 1
    return 0, found


def rainflow(series: ArrayLike) -> Cycles:
    """The cycles of a series. What does not close is counted as half cycles."""
    signal = np.ascontiguousarray(series, dtype=float)
    if signal.ndim != 1 or not signal.size or not np.isfinite(signal).all():
        raise InputError("series: cannot be counted. Give one row of finite numbers.")
    cycles = np.empty((len(signal), 3))
    _, found = _count(signal, np.empty(len(signal) + 1), 0, True, cycles)
    return Cycles(*cycles[:found].T.copy())


@compiled()
def _miner_sum(cycles: np.ndarray, curve: np.ndarray) -> float:
    m1, a1, m2, a2, knee, cutoff = curve
    high = low = 0.0
    for index in range(len(cycles)):
        stress = cycles[index, 0]
        slope = m1 if stress >= knee else m2
        if slope == 3 or slope == 5:
            power = stress * stress * stress * (stress * stress if slope == 5 else 1.0)
        else:
            power = stress**slope
        high += cycles[index, 2] * power * (stress >= knee)
        low += cycles[index, 2] * power * (cutoff <= stress < knee)
    return high / a1 + low / a2


@compiled()
def _count_spots(
    forces: np.ndarray,
    factors: np.ndarray,
    curves: np.ndarray,
    last: bool,
    stacks: np.ndarray,
    depths: np.ndarray,
    damage: np.ndarray,
    histogram: np.ndarray,
) -> None:
    signal = np.empty(forces.shape[2])
    cycles = np.empty((stacks.shape[2], 3))
    for section in range(factors.shape[0]):
        axial, first, second = forces[section, 0], forces[section, 1], forces[section, 2]
        for spot in range(factors.shape[1]):
            a, b, c = factors[section, spot]
            for step in range(len(signal)):
                signal[step] = a * axial[step] + b * first[step] + c * second[step]
            depths[section, spot], found = _count(signal, stacks[section, spot], depths[section, spot], last, cycles)
            damage[section, spot] += _miner_sum(cycles[:found], curves[section])
            for index in range(found if section < len(histogram) else 0):
                if cycles[index, 0] >= 0.1:
                    place = int((np.log10(cycles[index, 0]) + 1) * BINS_PER_DECADE)
                    histogram[section, spot, min(place, histogram.shape[2] - 1)] += cycles[index, 2]


class SpotCounter:
    """Sums the damage of every hot spot over a record, in memory that does not grow with its length.

    `factors` (sections, spots, 3) turns section forces into MPa. The first `binned` sections also keep a histogram.
    """

    def __init__(self, factors: np.ndarray, curves: Sequence[SnCurve], binned: int = 0) -> None:
        self._factors = np.ascontiguousarray(factors)
        self._curves = np.array([astuple(curve) for curve in curves], float)
        self._depths = np.zeros(factors.shape[:2], np.int64)
        self._stacks = np.empty((*factors.shape[:2], 0))
        self.damage = np.zeros(factors.shape[:2])
        self.histogram = np.zeros((binned, factors.shape[1], len(RANGE_EDGES) - 1))

    def add(self, forces: np.ndarray, *, last: bool) -> None:
        """Count the next stretch of `forces` (sections, 3, steps); the `last` one closes the record."""
        deepest = int(self._depths.max())
        if self._stacks.shape[2] <= deepest + forces.shape[2]:
            wider = np.empty((*self._depths.shape, deepest + forces.shape[2] + 100))
            wider[:, :, :deepest] = self._stacks[:, :, :deepest]
            self._stacks = wider
        state = (self._stacks, self._depths, self.damage, self.histogram)
        _count_spots(np.ascontiguousarray(forces), self._factors, self._curves, last, *state)


def record_damage(stresses: np.ndarray, curves: Sequence[SnCurve]) -> np.ndarray:
    """The Miner sum of each row of `stresses` (MPa) on its own curve."""
    steps = stresses.shape[1]
    stack, cycles, damage = np.empty(steps + 1), np.empty((steps, 3)), np.empty(len(stresses))
    constants = {curve: np.array(astuple(curve)) for curve in set(curves)}
    for row, (stress, curve) in enumerate(zip(np.ascontiguousarray(stresses), curves, strict=True)):
        damage[row] = _miner_sum(cycles[: _count(stress, stack, 0, True, cycles)[1]], constants[curve])
    return damage


def scaled_damage(cycles: Cycles, scales: np.ndarray, curve: SnCurve) -> np.ndarray:
    """The Miner sum of one count for each of many positive `scales` on its ranges, without counting again."""
    order = np.argsort(cycles.ranges)
    ranges, counts = cycles.ranges[order], cycles.counts[order]
    high, low = (np.concatenate([[0.0], np.cumsum(counts * ranges**slope)]) for slope in (curve.m1, curve.m2))
    knee, cutoff = (np.searchsorted(ranges, limit / scales) for limit in (curve.knee_range, curve.cutoff_range))
    return (
        scales**curve.m1 * (high[-1] - high[knee]) / curve.a1 + scales**curve.m2 * (low[knee] - low[cutoff]) / curve.a2
    )
