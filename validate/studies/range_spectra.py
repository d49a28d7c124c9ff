"""How many cycles exceed each stress range: as counted, and as the fast methods predict."""

from dataclasses import dataclass

import numpy as np

from screen.environment.exceedance import sea_state_shares
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import damage_rate
from screen.fatigue.rainflow import RANGE_EDGES
from screen.methods.hapel import ClassicHapel
from screen.methods.hapel_spread import SpreadHapel
from screen.methods.response import Statistics
from screen.methods.spectral import Spectral
from screen.methods.system import State, System

LEVELS = RANGE_EDGES[:-1]
"""MPa."""

# On a flat S-N curve with a cut-off, each cycle above the cut-off does a damage of one. So the methods' own
# damage formulas count the cycles, and no distribution of ranges is written down twice.
_COUNTERS = [SnCurve(0, 1, 0, 1, level, level) for level in LEVELS.tolist()]


@dataclass(frozen=True, eq=False)
class Places:
    """Some hot spots, and the conditions whose cycles count."""

    sections: list[int]
    spots: list[int]
    simulated: np.ndarray  # (directions, sea states), a mask


def _dirlik(system: System, state: State, places: Places) -> dict[str, np.ndarray]:
    method = Spectral(system, "dirlik")

    def count(statistics: Statistics, exposure: np.ndarray) -> np.ndarray:
        found = method.moments(statistics)
        moments = np.stack([found["damage"], found["linearised"]], axis=1)[:, :, places.sections, places.spots]
        return np.stack([damage_rate(moments, counter, "dirlik") @ exposure for counter in _COUNTERS], axis=-1)

    exposure = method.exposure * np.take_along_axis(places.simulated, method.states, axis=1)
    corrected, linearised = method.each_direction(system.design, state, count, exposure, with_wind=True).sum(axis=0)
    return {"dirlik": corrected} | ({"linearised": linearised} if method.correction else {})


def _classic_hapel(system: System, state: State, places: Places, rule: int) -> np.ndarray:
    method = ClassicHapel(system, rule)
    height, frequency, count = method.height_classes(state)
    waves = count[:, None] * (sea_state_shares(system.seas, height) * places.simulated[None]).sum(axis=2)
    exceeded = np.zeros((len(places.sections), len(LEVELS)))
    for direction in np.flatnonzero(places.simulated.any(axis=1)):
        ranges = method.stress_ranges(system.design, state, height, frequency, system.seas.directions[direction])
        ranges = ranges[places.sections, places.spots]
        exceeded += np.stack([counter.class_damage(ranges) @ waves[:, direction] for counter in _COUNTERS], axis=-1)
    return exceeded


class _CountedSpreadHapel(SpreadHapel):
    def exceeded(self, state: State, places: Places) -> np.ndarray:
        def count(statistics: Statistics, waves: np.ndarray) -> np.ndarray:
            ranges = self._stress_ranges(statistics)[places.sections, places.spots]
            variance, _, second = np.maximum(statistics.moments[:3, places.sections, places.spots], 1e-24)
            cycles_per_wave = np.sqrt(second / variance) * self.system.seas.tz[statistics.states][None, :]
            cycles = cycles_per_wave[:, :, None] * waves[None]
            return np.stack(
                [(counter.class_damage(ranges) * cycles).sum(axis=(1, 2)) for counter in _COUNTERS], axis=-1
            )

        waves = self._counts * np.take_along_axis(places.simulated, self.states, axis=1)[:, :, None]
        return self.each_direction(self.system.design, state, count, waves).sum(axis=0)


def predicted_exceedance(system: System, state: State, places: Places) -> dict[str, np.ndarray]:
    """By method: the cycles in the design life above each of `LEVELS`, shaped (places, levels)."""
    return {
        **_dirlik(system, state, places),
        "hapel": _CountedSpreadHapel(system).exceeded(state, places),
        **{f"hapel-{rule}": _classic_hapel(system, state, places, rule) for rule in (1, 2, 3)},
    }
