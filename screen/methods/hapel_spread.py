"""Hapel's method with period rule 4: no wave height is tied to one period.

The waves of each height class are spread over the sea states in which they occur, and so over those
seas' mean periods. Each is a regular wave with the full load, as in the classic rules. But a passing
wave does not drive a resonance to its steady state, so the dynamic factor is not that of a sine: it is
calibrated on the sea's spectrum, as are the cycles that the resonance adds.
"""

from math import ceil, log

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import document_of
from screen.environment.exceedance import height_distribution, sea_state_shares
from screen.environment.waves import breaking_height, wave_number
from screen.fatigue.curves import by_curve
from screen.methods.nonlinear import RELATIVE_HEIGHTS, Correction
from screen.methods.response import Response, Statistics
from screen.methods.system import State, System
from screen.methods.wave_table import cubic_weights

CLASSES_PER_LOG = 6.0
NEGLECTED = 1e-3  # of a sea state's damage, at either end of its heights


class SpreadHapel(Response):
    def __init__(self, system: System) -> None:
        case, seas = system.case, system.seas
        self._regular = Correction(system, raised=case.hapel.still_water_correction)
        super().__init__(system, self._regular)
        self.distribution = height_distribution(case, seas)
        if isinstance(case.hapel.exceedance, list) and case.hapel.exceedance[-1].height > 4 * seas.hs.max():
            raise document_of(case).error(
                "hapel.exceedance",
                "holds waves far too high for site.sea_states, from which rule 4 takes their periods. "
                "Give the sea states of this site, or choose rule 1 or 2.",
            )
        low, high = log(seas.hs.min() / 10), log(self.distribution.height[-1])
        classes = max(ceil(CLASSES_PER_LOG * case.analysis.refinement.heights * (high - low)), 1)
        width = abs(high - low) / classes
        self._height = np.exp(high - width * (np.arange(classes)[::-1] + 0.5))
        count = self.distribution.waves_per_year(np.log(self._height), width) * case.fatigue.design_life
        waves = count[:, None, None] * sea_state_shares(seas, self._height)

        # Each sea state has waves in a short run of the classes only.
        mild, steep = (np.cumsum(waves.sum(axis=1) * self._height[:, None] ** slope, axis=0) for slope in (3, 6))
        first, last = (mild < NEGLECTED * mild[-1]).sum(axis=0), (steep < (1 - NEGLECTED) * steep[-1]).sum(axis=0)
        run = max(int((last - first).max()) + 1, 1)
        self._classes = np.minimum(first, classes - run)[:, None] + np.arange(run)
        by_sea = np.take_along_axis(waves.transpose(1, 2, 0), self._classes[None], axis=2)
        self._counts = np.take_along_axis(by_sea, self.states[:, :, None], axis=1)

        height = self._height[self._classes]
        if case.hapel.breaking_limit:
            number = wave_number(2 * np.pi / self._regular.period, seas.depth)
            height = np.minimum(height, breaking_height(number, seas.depth)[:, None])
        relative = height / (seas.hs[:, None] / np.sqrt(2))
        between = cubic_weights(RELATIVE_HEIGHTS, np.clip(relative.ravel(), 0.5, 1.3 * RELATIVE_HEIGHTS[-1]))
        self._blend = (between.reshape(*relative.shape, -1) * 8 * relative[:, :, None] ** 2).swapaxes(1, 2)

    def _stress_ranges(self, statistics: Statistics) -> Array:
        """(sections, spots, sea states, their classes), MPa."""
        assert statistics.waves is not None
        xp = namespace(statistics.moments)
        variance = xp.maximum(statistics.moments[0], 1e-24)
        regular, rest = self._regular.shares(variance, statistics.waves, statistics.states)
        blend = xp.asarray(self._blend)[statistics.states]
        squared = xp.einsum(
            "knhs,skc->nhsc", xp.stack([(share + rest) * variance for share in regular]), blend, optimize=True
        )
        return xp.sqrt(xp.maximum(squared, 1e-30))

    def _miner_sum(self, statistics: Statistics, counts: Array) -> Array:
        xp = namespace(statistics.moments)
        variance, _, second = statistics.moments[:3]
        period = xp.asarray(self.system.seas.tz)[statistics.states][None, None, :]
        cycles_per_wave = xp.sqrt(xp.maximum(second * period**2, 1e-24) / xp.maximum(variance, 1e-24))
        damage = by_curve(
            lambda stress, curve: (curve.class_damage(stress) * counts[None, None]).sum(axis=3),
            self._stress_ranges(statistics),
            statistics.curves,
        )
        return cycles_per_wave * damage

    def damage(self, design: Array, state: State) -> Array:
        damage = self.each_direction(design, state, self._miner_sum, self._counts)
        return self.wind.added_to(damage, state, self.states) if self.wind else damage

    def stress_height_curve(self, state: State) -> tuple[np.ndarray, np.ndarray]:
        """Rising heights (m) and the r.m.s. stress ranges (sections, spots, heights) of their waves."""

        def summed(statistics: Statistics, counts: np.ndarray) -> np.ndarray:
            gather = np.eye(len(self._height))[self._classes[statistics.states]] * counts[:, :, None]
            return np.tensordot(self._stress_ranges(statistics) ** 2, gather, 2)

        squared = self.each_direction(self.system.design, state, summed, self._counts).sum(axis=0)
        count = np.bincount(self._classes[self.states].ravel(), self._counts.ravel(), len(self._height))
        return self._height[count > 0], np.sqrt(squared[:, :, count > 0] / count[count > 0])
