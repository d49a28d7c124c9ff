"""Hapel's deterministic method with one period for each wave height: period rules 1 to 3.

As Schaumann, Böker and Kleineidam describe it, after Hapel (1990): Miner's sum over classes of wave
height, each a regular wave. It holds where no resonance lies among the waves' periods. Where one does,
the result hangs on which few waves happen to meet it; rule 4, in `spread`, removes that.
"""

from math import ceil

import numpy as np
from jaxtyping import Float

from screen.arrays import (
    Array,
    Scalar,
    hermite,
    namespace,
    pytree,
    real_matmul,
    safe_sqrt,
    squared_magnitude,
    static,
    take,
)
from screen.arrays.loops import sum_over
from screen.case.schema.case import Case
from screen.constants import SECONDS_PER_YEAR
from screen.environment.exceedance import HeightDistribution, height_distribution, rule_period, sea_state_shares
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction, WaveSystem
from screen.environment.waves import breaking_height, normal_velocity, still_water_rise, wave_number
from screen.loads.morison.regular_waves import PHASE_ANGLES, PHASES, RegularWaves, regular_wave_loads, water_motion
from screen.loads.morison.strips import MorisonFactors, Strips, morison_factors
from screen.methods.dynamics import dynamic_part, modal_equation, modal_motion
from screen.methods.frequency_grid import NODES_PER_RESONANCE, crowded_nodes
from screen.methods.hapel.with_wind import DamageBySpot, joined, wind_damage, wind_in_air
from screen.methods.method import Assessment, DamageParts, Doubts, LifetimeDamage, Method, Solution, over_directions
from screen.methods.resonances import undamped_seas
from screen.methods.stress_ranges import stress_ranges
from screen.structure.model import BeamModel
from screen.structure.modes import Modes, elastic_frequencies, structural_damping

CLASSES_PER_LOG = 6.0
CLASSES_PER_HZ = 14.0
CLASSES_OVER_HEIGHT = 16.0  # more in proportion to the height, where the count of waves falls fastest
LOWEST_HEIGHT = 1 / 300  # of the highest
_TURN = np.exp(1j * PHASE_ANGLES)


@pytree
class PeriodRule:
    """The frequency of a wave as a table, in equal steps of x = −ln H, with which it rises."""

    place: Float[Array, "rows"]  # x
    frequency: Float[Array, "rows"]  # Hz
    slope: Float[Array, "rows"]  # Hz per row

    @property
    def bounds(self) -> Float[Array, "2"]:
        return self.place[np.array([0, -1])]

    def frequency_at(self, place: Float[Array, "places"]) -> tuple[Float[Array, "places"], Float[Array, "places"]]:
        """f and df/dx."""
        step = self.place[1] - self.place[0]
        frequency, slope = hermite((place - self.place[0]) / step, self.frequency, self.slope)
        return frequency, slope / step

    def classes_up_to(self, place: Float[Array, "places"]) -> tuple[Float[Array, "places"], Float[Array, "places"]]:
        """The count of classes away from resonances, but for a constant, and its derivative in x."""
        frequency, slope = self.frequency_at(place)
        relative_height = namespace(place, self.place).exp(self.place[0] - place)
        tall = CLASSES_OVER_HEIGHT * relative_height
        count = CLASSES_PER_LOG * place + CLASSES_PER_HZ * frequency - tall
        return count, CLASSES_PER_LOG + CLASSES_PER_HZ * slope + tall


@pytree
class HeightClasses:
    """From the highest down."""

    height: Float[Array, "classes"]  # m
    frequency: Float[Array, "classes"]  # Hz
    count: Float[Array, "classes"]  # of waves in the design life


def _wave_factors(strips: Strips, waves: RegularWaves, heading: Scalar, depth: Scalar) -> MorisonFactors:
    """With the KC of each wave, where that matters."""
    points = strips.points
    if not strips.hydrodynamics.depends_on_kc:
        return morison_factors(strips, np.zeros((1, len(points.length))))
    velocity = normal_velocity(points.position_in_water, points.normals, 2 * np.pi / waves.period, heading, depth)
    speed_per_amplitude = safe_sqrt(squared_magnitude(velocity).sum(axis=1))
    return morison_factors(strips, speed_per_amplitude.T * (waves.amplitude * waves.period)[:, None])


def _amplification(
    modes: Modes, modal_forces: Float[Array, "modes phases classes"], period: Float[Array, "classes"], coupled: int
) -> Float[Array, "readings phases classes"]:
    """What the steady dynamic response to the load's first harmonic adds to the static readings."""
    xp = namespace(modal_forces)
    first_harmonic = xp.tensordot(modal_forces, 2 / PHASES * _TURN.conj(), (1, 0))[None, None]
    equation = modal_equation(modes, 2 * np.pi / period, structural_damping(modes)[None], coupled)
    motion = dynamic_part(modes, modal_motion(equation, first_harmonic), first_harmonic)[0, 0]
    readings = real_matmul(modes.readings, motion)
    return (readings[:, None, :] * _TURN[None, :, None]).real


@pytree
class ClassicHapel(Method):
    distribution: HeightDistribution
    rule: PeriodRule
    classes: int = static()
    coupled: int = static()  # the modes in or near the band of the waves, which are solved together
    breaking_limit: bool = static()
    still_water_correction: bool = static()

    def height_classes(self, seas: Seas, modes: Modes) -> HeightClasses:
        """They crowd around the heights whose periods meet a resonance."""
        rule = self.rule
        natural = elastic_frequencies(modes)
        place, width = crowded_nodes(
            rule.bounds, rule.classes_up_to, rule.frequency_at, natural, modes.damping_ratio, self.classes
        )
        frequency, _ = rule.frequency_at(place)
        count = self.distribution.waves_per_year(-place, width) * seas.design_life / SECONDS_PER_YEAR
        return HeightClasses(namespace(place).exp(-place), frequency, count)

    def _waves(self, classes: HeightClasses, depth: Scalar) -> RegularWaves:
        number = wave_number(2 * np.pi * classes.frequency, depth)
        height = classes.height
        if self.breaking_limit:
            height = namespace(height).minimum(height, breaking_height(number, depth))
        rise = still_water_rise(height, number, depth) if self.still_water_correction else None
        return RegularWaves(1 / classes.frequency, height / 2, rise)

    def stress_ranges(
        self, seas: Seas, solution: Solution, classes: HeightClasses, direction: Direction, system: WaveSystem
    ) -> Float[Array, "details spots classes"]:
        """MPa: the static response to the full load, with its first harmonic amplified; r.m.s. over the headings."""
        strips, response = solution.morison.strips, solution.morison.response
        waves = self._waves(classes, seas.depth)

        def squared_ranges(index: Scalar) -> Float[Array, "details spots classes"]:
            heading, share = system.heading(direction, index)
            factors = _wave_factors(strips, waves, heading, seas.depth)
            motion = water_motion(strips.hydrodynamics, seas, waves, heading, direction.heading)
            loads = regular_wave_loads(strips, factors, motion, waves, seas.depth)
            static_part = response.static_readings(loads)
            dynamic = _amplification(solution.modes, response.modal_forces(loads), waves.period, self.coupled)
            return share * stress_ranges(solution.hot_spots, static_part + dynamic) ** 2

        return safe_sqrt(sum_over(squared_ranges, system.heading_count, like=classes.height))

    def damage(self, seas: Seas, solution: Solution) -> LifetimeDamage:
        spots = solution.hot_spots
        classes = self.height_classes(seas, solution.modes)
        waves = classes.count[:, None, None] * sea_state_shares(seas, classes.height)
        wind = wind_in_air(seas, solution)

        def from_direction(index: Scalar) -> DamageBySpot:
            direction = seas.direction(index)
            counts = take(waves, index, axis=1)
            damage: Array = 0.0
            # With a swell, the waves come from each system's direction in proportion to its energy.
            for system in seas.systems:
                ranges = self.stress_ranges(seas, solution, classes, direction, system)
                per_wave = spots.on_curves(lambda stress, curve: curve.class_damage(stress), ranges)
                energy_share = take(seas.energy_share(system), direction.states)
                damage += per_wave @ (counts * energy_share[None, :])
            return joined(damage, wind_damage(wind, seas, spots, direction), spots)

        return over_directions(from_direction, seas, solution)

    def assess(self, seas: Seas, solution: Solution) -> Assessment:
        damage = self.damage(seas, solution)
        resonates = elastic_frequencies(solution.modes)[0] <= seas.frequency_range[1]
        nothing_is_corrected = np.zeros(damage.shape[1], bool)
        return Assessment(
            DamageParts(damage),
            Doubts(nothing_is_corrected, undamped_seas(seas, solution), one_period_resonance=resonates),
        )

    def stress_height_curve(
        self, seas: Seas, solution: Solution
    ) -> tuple[Float[np.ndarray, "classes"], Float[np.ndarray, "details spots classes"]]:
        """Rising heights (m) and their stress ranges (MPa) in the first direction."""
        classes = self.height_classes(seas, solution.modes)
        ranges = self.stress_ranges(seas, solution, classes, seas.direction(0), seas.wind_sea)
        return classes.height[::-1], ranges[:, :, ::-1]


def prepare_classic(case: Case, structure: BeamModel, seas: Seas, number: int, coupled: int) -> ClassicHapel:
    """With the period rule of this `number`."""
    distribution = height_distribution(case, seas)
    height = distribution.height
    frequency = 1 / rule_period(number, height, seas)
    # Waves outside the frequency range are left out, as in the other methods, and so are ripples.
    kept = (frequency <= seas.frequency_range[1]) & (height > LOWEST_HEIGHT * height[-1])
    kept[-2:] = True
    height, frequency = height[kept][::-1], frequency[kept][::-1]
    rule = PeriodRule(-np.log(height), frequency, np.gradient(frequency))

    smooth_classes = np.ptp(rule.classes_up_to(rule.bounds)[0])
    resonances = structure.modes_below(1.2 * frequency[-1])
    classes = ceil(case.analysis.refinement.heights * (smooth_classes + NODES_PER_RESONANCE * resonances))
    options = case.hapel
    return ClassicHapel(distribution, rule, classes, coupled, options.breaking_limit, options.still_water_correction)
