"""Hapel's method with period rule 4: no wave height is tied to one period.

The waves of each height class are spread over the sea states in which they occur, and so over those
seas' mean periods. Each is a regular wave with the full load, as in the classic rules. But a passing
wave does not drive a resonance to its steady state, so the dynamic factor is not that of a sine: it is
calibrated on the sea's spectrum, as are the cycles that the resonance adds.

Each sea state has waves in a short *run* of the classes only.
"""

from math import ceil, log

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, take
from screen.arrays.interpolation import cubic_weights
from screen.case.schema.case import Case, document_of
from screen.details.hot_spots import HotSpots
from screen.environment.exceedance import HeightDistribution, height_distribution, sea_state_shares
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.environment.waves import breaking_height, wave_number
from screen.fatigue.curves import SnCurve
from screen.methods.correction.sea_waves import RELATIVE_HEIGHTS
from screen.methods.correction.tails import NO_STRESS, range_shares
from screen.methods.hapel.with_wind import DamageBySpot, joined_on_spectra
from screen.methods.method import (
    Assessment,
    DamageParts,
    Doubts,
    LifetimeDamage,
    Method,
    Solution,
    beyond_correction,
    over_directions,
)
from screen.methods.moments import StressMoments
from screen.methods.random_response import moments_in, random_moments
from screen.methods.resonances import undamped_seas
from screen.methods.wave_response import WavePlan, WaveStatistics, wave_statistics

CLASSES_PER_LOG = 6.0
NEGLECTED = 1e-3  # of a sea state's damage, at either end of its heights

Ranges = Float[Array, "details spots states run"]
"""MPa."""


def cycles_per_wave(moments: StressMoments, seas: Seas, direction: Direction) -> Float[Array, "details spots states"]:
    """Tz √(M₂/M₀): the stress crosses its mean more often than the surface does, where a mode resonates."""
    xp = namespace(moments)
    variance, _, second = moments[:3]
    period = take(seas.tz, direction.states)[None, None, :]
    return xp.sqrt(xp.maximum(second * period**2, NO_STRESS) / xp.maximum(variance, NO_STRESS))


@pytree
class SpreadHapel(Method):
    plan: WavePlan
    distribution: HeightDistribution
    height: Float[Array, "classes"]  # m, rising
    classes: Int[Array, "seas run"]
    counts: Float[Array, "directions states run"]  # of waves in the design life
    energy: Float[Array, "seas run"]  # e = (H/H_rms)², with H no higher than it can be
    between_heights: Float[Array, "seas heights run"]  # weights on the regular waves' heights

    def stress_ranges(self, statistics: WaveStatistics, direction: Direction) -> Ranges:
        """ΔS² = 8 σ² e (r + r₀), with the regular waves' share r interpolated between their heights."""
        assert self.plan.sea_waves is not None and statistics.regular is not None
        xp = namespace(statistics.with_harmonics)
        variance = xp.maximum(statistics.with_harmonics[0], NO_STRESS)
        shares = range_shares(self.plan.sea_waves.of(direction), statistics.regular, variance)
        at_heights = xp.stack([(regular + shares.rest) * variance for regular in shares.regular])
        weights = take(8 * self.energy[:, None, :] * self.between_heights, direction.states)
        squared = xp.einsum("hdps,shc->dpsc", at_heights, weights, optimize=True)
        return xp.sqrt(xp.maximum(squared, 1e-30))

    def _linearised_ranges(self, statistics: WaveStatistics, direction: Direction) -> Ranges:
        """ΔS² = 8 σ² e: in proportion to the height."""
        xp = namespace(statistics.linear)
        deviation = xp.sqrt(xp.maximum(statistics.linear[0], NO_STRESS))
        range_per_deviation = xp.sqrt(8 * take(self.energy, direction.states))
        return deviation[..., None] * range_per_deviation[None, None]

    def _miner_sum(
        self, ranges: Ranges, moments: StressMoments, seas: Seas, spots: HotSpots, direction: Direction
    ) -> DamageBySpot:
        counts = take(self.counts, direction.index)[None, None]

        def one_cycle_a_wave(stress: Array, curve: SnCurve) -> Array:
            return (curve.class_damage(stress) * counts).sum(axis=3)

        return cycles_per_wave(moments, seas, direction) * spots.on_curves(one_cycle_a_wave, ranges)

    def _damage_parts(self, seas: Seas, solution: Solution, *, total_only: bool) -> DamageParts:
        spots = solution.hot_spots
        random = random_moments(seas, solution, solution.loads.values())

        def from_direction(index: Scalar) -> dict[str, DamageBySpot]:
            direction = seas.direction(index)
            statistics = wave_statistics(self.plan, seas, solution, direction)
            wind = moments_in(direction, random)

            def with_wind(ranges: Ranges, moments: StressMoments) -> DamageBySpot:
                waves = self._miner_sum(ranges, moments, seas, spots, direction)
                return joined_on_spectra(waves, moments, wind, seas, spots, direction)

            parts = {"total": with_wind(self.stress_ranges(statistics, direction), statistics.with_harmonics)}
            if not total_only:
                parts["linearised"] = with_wind(self._linearised_ranges(statistics, direction), statistics.linear)
            return parts

        return DamageParts(**over_directions(from_direction, seas, solution))

    def damage(self, seas: Seas, solution: Solution) -> LifetimeDamage:
        return self._damage_parts(seas, solution, total_only=True).total

    def assess(self, seas: Seas, solution: Solution) -> Assessment:
        damage = self._damage_parts(seas, solution, total_only=False)
        return Assessment(damage, Doubts(beyond_correction(damage, solution.hot_spots), undamped_seas(seas, solution)))

    def stress_height_curve(
        self, seas: Seas, solution: Solution
    ) -> tuple[Float[np.ndarray, "occurring"], Float[np.ndarray, "details spots occurring"]]:
        """Rising heights (m), and the r.m.s. stress range (MPa) of the waves of each over all sea states."""
        squared_sum: Array = 0.0
        count = np.zeros(len(self.height))
        for direction in map(seas.direction, range(len(seas.directions))):
            ranges = self.stress_ranges(wave_statistics(self.plan, seas, solution, direction), direction)
            in_class = np.eye(len(self.height))[self.classes[direction.states]]
            waves = in_class * self.counts[direction.index, :, :, None]
            squared_sum += np.tensordot(ranges**2, waves, 2)
            count += waves.sum(axis=(0, 1))
        occurs = count > 0
        return self.height[occurs], np.sqrt(squared_sum[:, :, occurs] / count[occurs])


def _runs(
    waves: Float[np.ndarray, "classes seas"], height: Float[np.ndarray, "classes"]
) -> Int[np.ndarray, "seas run"]:
    """For each sea state, equally many classes in a row that hold its damage at any S-N slope from 3 to 6."""
    at_slope_3 = np.cumsum(waves * height[:, None] ** 3, axis=0)
    at_slope_6 = np.cumsum(waves * height[:, None] ** 6, axis=0)
    first = (at_slope_3 < NEGLECTED * at_slope_3[-1]).sum(axis=0)
    last = (at_slope_6 < (1 - NEGLECTED) * at_slope_6[-1]).sum(axis=0)
    length = max(int((last - first).max()) + 1, 1)
    return np.minimum(first, len(height) - length)[:, None] + np.arange(length)


def _refuse_foreign_table(case: Case, seas: Seas) -> None:
    table = case.hapel.exceedance
    if isinstance(table, list) and table[-1].height > 4 * seas.hs.max():
        raise document_of(case).error(
            "hapel.exceedance",
            "holds waves far too high for site.sea_states, from which rule 4 takes their periods. "
            "Give the sea states of this site, or choose rule 1 or 2.",
        )


def prepare_spread(case: Case, seas: Seas, plan: WavePlan) -> SpreadHapel:
    assert plan.sea_waves is not None
    distribution = height_distribution(case, seas)
    _refuse_foreign_table(case, seas)
    lowest, highest = log(seas.hs.min() / 10), log(distribution.height[-1])
    count = max(ceil(CLASSES_PER_LOG * case.analysis.refinement.heights * (highest - lowest)), 1)
    width = abs(highest - lowest) / count
    height = np.exp(highest - width * (np.arange(count)[::-1] + 0.5))

    in_life = distribution.waves_per_year(np.log(height), width) * case.fatigue.design_life
    waves = in_life[:, None, None] * sea_state_shares(seas, height)
    classes = _runs(np.array([seas.by_sea(of_class) for of_class in waves]), height)
    counts = np.take_along_axis(waves.transpose(1, 2, 0), classes[seas.states], axis=2)

    own_heights = height[classes]
    if case.hapel.breaking_limit:
        number = wave_number(2 * np.pi / plan.sea_waves.period[plan.sea_waves.spectrum], seas.depth)
        own_heights = np.minimum(own_heights, breaking_height(number, seas.depth)[:, None])
    relative = own_heights / (seas.hs[:, None] / np.sqrt(2))
    # A cubic is not to be trusted far beyond its nodes, so the share is held there.
    within_reach = np.clip(relative, 0.5, 1.3 * RELATIVE_HEIGHTS[-1])
    weights = cubic_weights(RELATIVE_HEIGHTS, within_reach.ravel())
    between_heights = weights.reshape(*relative.shape, -1).swapaxes(1, 2)
    return SpreadHapel(plan, distribution, height, classes, counts, relative**2, between_heights)
