"""A few sea states that stand for a large table, drawn in proportion to the damage that each does."""

from dataclasses import replace
from math import ceil

import numpy as np
from jaxtyping import Float, Int

from screen.environment.seas import Seas
from screen.environment.wave_systems import WaveSystem

LARGE_TABLE = 250
"""Sea states times directions."""
SAMPLE = 48
MOST_DIRECTIONS = 12
GOLDEN_STEP = (5**0.5 - 1) / 2
"""Its multiples spread most evenly between two whole numbers."""
SMALL_SAMPLE_WITH_WIND, FEW_DIRECTIONS = 8, 4
"""Each wind costs as much as dozens of sea states do."""


def is_large(seas: Seas) -> bool:
    return seas.states.size > LARGE_TABLE


def _drawn(
    importance: Float[np.ndarray, "all"], sort_key: Float[np.ndarray, "all"], count: int, start: float = 0.5
) -> tuple[Int[np.ndarray, "count"], np.ndarray]:
    """Systematic sampling: the items at even steps along the running sum, and the factor on each that keeps sums.

    The sum runs in the order of `sort_key`, so the items spread over its range. One may be drawn more than once.
    """
    share = importance / importance.sum()
    order = np.argsort(sort_key, kind="stable")
    steps = (np.arange(count) + start) / count
    places = order[np.searchsorted(np.cumsum(share[order]), steps)]
    return places, 1 / (count * share[places])


def sampled_seas(
    seas: Seas,
    importance: Float[np.ndarray, "directions states"],
    count: int = SAMPLE,
    most_directions: int = MOST_DIRECTIONS,
) -> Seas:
    """About `count` sea states, whose probabilities are raised so that their damage estimates that of all."""
    importance = np.maximum(importance, 0) + 1e-12 * seas.shares * (importance.max() + 1e-200)
    rows, row_factors = np.arange(len(importance)), np.ones(len(importance))
    if len(rows) > most_directions:
        # Opposite directions load a structure much alike, so they count as neighbours.
        rows, row_factors = _drawn(importance.sum(axis=1), seas.directions % np.pi, most_directions)
    severity = seas.hs if seas.wind is None else seas.wind.speed
    states, shares = [], []
    for number, (row, row_factor) in enumerate(zip(rows, row_factors, strict=True)):
        # Each direction takes its first step elsewhere, or all would draw the same few wind speeds.
        start = (0.5 + number * GOLDEN_STEP) % 1
        places, factors = _drawn(importance[row], severity[seas.states[row]], ceil(count / len(rows)), start)
        states.append(seas.states[row, places])
        shares.append(row_factor * factors * seas.shares[row, places])

    def in_rows(system: WaveSystem) -> WaveSystem:
        return replace(system, turn=system.turn[rows])

    return replace(
        seas,
        wind_sea=in_rows(seas.wind_sea),
        swell=seas.swell and in_rows(seas.swell),
        directions=seas.directions[rows],
        numbers=seas.numbers[rows],
        shares=np.array(shares),
        states=np.array(states),
    )


def small_sample(seas: Seas, importance: Float[np.ndarray, "directions states"]) -> Seas:
    """Enough to tell how the damage changes with a size, though not how large it is."""
    count = SAMPLE if seas.wind is None else SMALL_SAMPLE_WITH_WIND
    return sampled_seas(seas, importance, count, FEW_DIRECTIONS)
