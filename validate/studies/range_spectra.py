"""How many cycles exceed each stress range: as counted, and as the fast methods predict."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from screen.environment.exceedance import sea_state_shares
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import damage_rate
from screen.fatigue.rainflow import RANGE_EDGES
from screen.methods.hapel.classic import ClassicHapel
from screen.methods.hapel.spread import SpreadHapel, cycles_per_wave
from screen.methods.method import Solution
from screen.methods.random_response import random_moments
from screen.methods.wave_response import wave_statistics
from screen.pipeline.methods import hapel_method, spectral_method
from screen.pipeline.prepare import Prepared

LEVELS = RANGE_EDGES[:-1]
"""MPa."""

# On a flat S-N curve with a cut-off, each cycle above the cut-off does a damage of one. So the methods' own
# damage formulas count the cycles, and no distribution of ranges is written down twice.
_COUNTERS = [SnCurve(0, 1, 0, 1, level, level) for level in LEVELS.tolist()]


@dataclass(frozen=True, eq=False)
class Places:
    """Some hot spots, and the conditions whose cycles count."""

    details: list[int]
    spots: list[int]
    simulated: np.ndarray  # (directions, states), a mask on each direction's own sea states


def _simulated_directions(seas: Seas, places: Places) -> Iterator[tuple[Direction, np.ndarray]]:
    """Each, with a mask on its own sea states."""
    for index in np.flatnonzero(places.simulated.any(axis=1)):
        direction = seas.direction(index)
        yield direction, places.simulated[index]


def _dirlik(prepared: Prepared, solution: Solution, places: Places) -> dict[str, np.ndarray]:
    seas, method = prepared.seas, spectral_method(prepared)
    parts = {"dirlik": "total"} | ({"linearised": "linearised"} if method.plan.sea_waves else {})
    exceeded = {name: np.zeros((len(places.details), len(LEVELS))) for name in parts}
    random = random_moments(seas, solution, solution.loads.values())
    for direction, simulated in _simulated_directions(seas, places):
        moments = method.moments(seas, solution, direction, random)
        seconds = seas.exposure(direction) * simulated
        for name, part in parts.items():
            own = moments[part][:, places.details, places.spots]
            rates = np.stack([damage_rate(own, counter, "dirlik") for counter in _COUNTERS], axis=1)
            exceeded[name] += rates @ seconds
    return exceeded


def _above_each_level(ranges: np.ndarray, cycles: np.ndarray) -> np.ndarray:
    """(places, levels), from classes of ranges and their cycles, with the places along the first axis."""
    above = np.stack([counter.class_damage(ranges) * cycles for counter in _COUNTERS], axis=1)
    return above.reshape(len(ranges), len(LEVELS), -1).sum(axis=2)


def _classic_hapel(method: ClassicHapel, seas: Seas, solution: Solution, places: Places) -> np.ndarray:
    classes = method.height_classes(seas, solution.modes)
    shares = sea_state_shares(seas, classes.height) * places.simulated[None]
    exceeded = np.zeros((len(places.details), len(LEVELS)))
    for system in seas.systems:
        waves = classes.count[:, None] * (shares * seas.energy_share(system)[seas.states]).sum(axis=2)
        for direction, _ in _simulated_directions(seas, places):
            ranges = method.stress_ranges(seas, solution, classes, direction, system)[places.details, places.spots]
            exceeded += _above_each_level(ranges, waves[None, :, direction.index])
    return exceeded


def _spread_hapel(method: SpreadHapel, seas: Seas, solution: Solution, places: Places) -> np.ndarray:
    exceeded = np.zeros((len(places.details), len(LEVELS)))
    for direction, simulated in _simulated_directions(seas, places):
        statistics = wave_statistics(method.plan, seas, solution, direction)
        ranges = method.stress_ranges(statistics, direction)[places.details, places.spots]
        per_wave = cycles_per_wave(statistics.with_harmonics, seas, direction)[places.details, places.spots]
        waves = method.counts[direction.index] * simulated[:, None]
        exceeded += _above_each_level(ranges, per_wave[:, :, None] * waves[None])
    return exceeded


def predicted_exceedance(prepared: Prepared, solution: Solution, places: Places) -> dict[str, np.ndarray]:
    """By method: the cycles in the design life above each of `LEVELS`, shaped (places, levels)."""
    exceeded = _dirlik(prepared, solution, places)
    for rule in () if prepared.offsets else (4, 1, 2, 3):
        method = hapel_method(prepared, rule)
        if isinstance(method, SpreadHapel):
            exceeded["hapel"] = _spread_hapel(method, prepared.seas, solution, places)
        else:
            exceeded[f"hapel-{rule}"] = _classic_hapel(method, prepared.seas, solution, places)
    return exceeded
