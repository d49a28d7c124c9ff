"""Rainflow counting (ASTM E1049-85, 5.4.4): exact, unbinned, and fed a piece of the record at a time."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from numpy.typing import ArrayLike

from screen.errors import InputError
from screen.fatigue.curves import SnCurve
from screen.fatigue.rainflow_loops import BINS_PER_DECADE, LOWEST_DECADE, count_cycles, count_spots, miner_sum

_BINS = 5 * BINS_PER_DECADE
RANGE_EDGES = 10 ** (np.arange(_BINS + 1) / BINS_PER_DECADE + LOWEST_DECADE)
"""MPa. Only for drawing the spectrum of ranges; damage never passes through these bins."""


class Cycles(NamedTuple):
    """Ranges and means are in the unit of the series."""

    ranges: Float[np.ndarray, "cycles"]
    means: Float[np.ndarray, "cycles"]
    counts: Float[np.ndarray, "cycles"]
    """1 for a full cycle and 0.5 for a half."""


def _constants(curve: SnCurve) -> Float[np.ndarray, "6"]:
    """A curve's fields as an array, which compiled loops can read."""
    return np.array(astuple(curve), float)


def rainflow(series: ArrayLike) -> Cycles:
    """The cycles of a series. What does not close is counted as half cycles."""
    signal = np.ascontiguousarray(series, dtype=float)
    is_one_row = signal.ndim == 1 and signal.size > 0
    if not is_one_row or not np.isfinite(signal).all():
        raise InputError("series: cannot be counted. Give one row of finite numbers.")
    stack = np.empty(len(signal) + 1)
    table = np.empty((len(signal), 3))
    _, found = count_cycles(signal, stack, depth=0, last=True, cycles=table)
    ranges, means, counts = table[:found].T.copy()
    return Cycles(ranges, means, counts)


class SpotCounter:
    """Sums the damage of every hot spot over a record, in memory that does not grow with its length.

    `factors` turns section forces into MPa. The first `binned` details also keep a histogram, between `RANGE_EDGES`.
    """

    def __init__(
        self,
        factors: Float[np.ndarray, "details spots feeds"],
        curves: Sequence[SnCurve],
        binned: int = 0,
    ) -> None:
        details, spots, _ = factors.shape
        self._factors = np.ascontiguousarray(factors)
        self._curves = np.array([_constants(curve) for curve in curves])
        # Each spot's reversals that no cycle has closed yet, and their number.
        self._stacks = np.empty((details, spots, 0))
        self._depths = np.zeros((details, spots), np.int64)
        self.damage = np.zeros((details, spots))
        self.histogram = np.zeros((binned, spots, _BINS))

    def _make_room(self, steps: int) -> None:
        """Widen the stacks until every one of so many further steps could be a reversal."""
        details, spots, room = self._stacks.shape
        deepest = int(self._depths.max())
        if room > deepest + steps:
            return
        spare = 100  # so that the next stretch seldom widens them again
        wider = np.empty((details, spots, deepest + steps + spare))
        wider[..., :deepest] = self._stacks[..., :deepest]
        self._stacks = wider

    def add(self, forces: Float[np.ndarray, "details feeds steps"], *, last: bool) -> None:
        """Count the next stretch of `forces`; the `last` one closes the record."""
        self._make_room(forces.shape[2])
        count_spots(
            np.ascontiguousarray(forces),
            self._factors,
            self._curves,
            last,
            self._stacks,
            self._depths,
            self.damage,
            self.histogram,
        )


def record_damage(
    stresses: Float[np.ndarray, "rows steps"],
    curves: Sequence[SnCurve],
) -> Float[np.ndarray, "rows"]:
    """The Miner sum Σ n/N of each row of `stresses` (MPa) on its own curve."""
    stresses = np.ascontiguousarray(stresses)
    rows, steps = stresses.shape
    stack = np.empty(steps + 1)
    table = np.empty((steps, 3))
    constants = {curve: _constants(curve) for curve in set(curves)}
    damage = np.empty(rows)
    for row, curve in zip(range(rows), curves, strict=True):
        _, found = count_cycles(stresses[row], stack, depth=0, last=True, cycles=table)
        damage[row] = miner_sum(table[:found], constants[curve])
    return damage


def _running_sum(terms: Float[np.ndarray, "terms"]) -> Float[np.ndarray, "terms+1"]:
    """The sum of the terms before each index, and last that of all."""
    return np.concatenate([[0.0], np.cumsum(terms)])


def scaled_damage(
    cycles: Cycles,
    scales: Float[np.ndarray, "scales"],
    curve: SnCurve,
) -> Float[np.ndarray, "scales"]:
    """The Miner sum of one count for each of many positive `scales` c on its ranges S, without counting again.

        D = (c^m1/a1) Σ n S^m1 over c S ≥ knee  +  (c^m2/a2) Σ n S^m2 over cut-off ≤ c S < knee

    c S is in MPa. With the ranges sorted, each sum is the difference of two running sums.
    """
    rising = np.argsort(cycles.ranges)
    ranges = cycles.ranges[rising]
    counts = cycles.counts[rising]
    first_sums = _running_sum(counts * ranges**curve.m1)
    second_sums = _running_sum(counts * ranges**curve.m2)

    at_knee = np.searchsorted(ranges, curve.knee_range / scales)
    at_cutoff = np.searchsorted(ranges, curve.cutoff_range / scales)
    above_knee = first_sums[-1] - first_sums[at_knee]
    below_knee = second_sums[at_knee] - second_sums[at_cutoff]
    first_damage = scales**curve.m1 * above_knee / curve.a1
    second_damage = scales**curve.m2 * below_knee / curve.a2
    return first_damage + second_damage
