"""Condenses a series of sea states into a few hundred that do the same fatigue damage.

Fixed classes taken at their centres bias the damage, which grows as Hs to a power of 3 to 5. Here the cells are
narrow where time and damage lie, and each keeps two sums over its records: that of Hs⁴, which quasi-static
damage follows, and that of (Hs/T²)⁴, which the damage of a resonance in the spectrum's f⁻⁵ tail follows.
"""

import heapq
from itertools import count

import numpy as np

SLOPE = 4  # between the two of an S-N curve
SECTORS = 24
WIND_CLASS = 2.0  # m/s; the limits are odd numbers, as the usual cut-in and cut-out speeds are
CELLS = 300
CELLS_PER_CONDITION = 4
"""More for each pair of a sector and a wind class that occurs."""


def _divide(hs: np.ndarray, period: np.ndarray, condition: np.ndarray) -> np.ndarray:
    """The cell of each record. The cell that blurs the most time and damage is halved, again and again."""
    place = np.stack([np.log(hs), 2 * np.log(period)])
    importance = sum(share / share.sum() for share in (np.ones_like(hs), hs**SLOPE, (hs / period**2) ** SLOPE))
    heap: list[tuple[float, int, np.ndarray, np.ndarray]] = []
    order = count()

    def add(records: np.ndarray) -> None:
        points, weight = place[:, records], np.asarray(importance)[records]
        offset = points - (points @ weight / weight.sum())[:, None]
        blur = offset**2 @ weight
        upper = offset[blur.argmax()] > 0
        heapq.heappush(heap, (-blur.max() if 0 < upper.sum() < len(upper) else 0.0, next(order), records, upper))

    for records in np.split(np.argsort(condition, kind="stable"), np.cumsum(np.bincount(condition))[:-1]):
        add(records)
    wanted = CELLS + CELLS_PER_CONDITION * len(heap)
    while len(heap) < wanted and heap[0][0] < 0:
        *_, records, upper = heapq.heappop(heap)
        add(records[upper])
        add(records[~upper])
    cell = np.empty(len(hs), int)
    for index, (*_, records, _) in enumerate(heap):
        cell[records] = index
    return cell


def _mean(group: np.ndarray, values: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """For each record, the weighted mean of its group."""
    return np.bincount(group, weight * values)[group] / np.bincount(group, weight)[group]


def bin_series(records: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Each record with the values of its cell.

    The keys are ``hs`` (m, positive) and ``period`` (s), and optionally ``direction`` (degrees) and ``wind`` (m/s).
    """
    hs, period = records["hs"], records["period"]
    binned, condition, alike, harm = {}, np.zeros(len(hs), int), np.ones(len(hs)), hs**SLOPE
    if "direction" in records:
        width = 360 / SECTORS
        turned = (records["direction"] + width / 2) % 360
        condition = (turned // width).astype(int)
        binned["direction"] = (_mean(condition, turned, harm) - width / 2).round(1)
    if "wind" in records:
        speed_class = ((records["wind"] + 1) // WIND_CLASS).astype(int)
        binned["wind"] = _mean(speed_class, records["wind"], alike).round(2)
        condition = condition + (SECTORS + 1) * speed_class
    cell = _divide(hs, period, np.unique(condition, return_inverse=True)[1])
    binned["hs"] = (_mean(cell, harm, alike) ** (1 / SLOPE)).round(5)
    binned["period"] = (_mean(cell, period ** (-2.0 * SLOPE), harm) ** (-0.5 / SLOPE)).round(4)
    return binned
