"""Hapel's deterministic method with one period for each wave height.

As Schaumann, Böker and Kleineidam describe it, after Hapel (1990): Miner's sum over classes of wave
height, each a regular wave. It holds where no resonance lies among the waves' periods. Where one does,
the result hangs on which few waves happen to meet it; rule 4, in `hapel_spread`, removes that.
"""

from math import ceil

import numpy as np

from screen.arrays import Array, hermite, map_rows, namespace, real_matmul, safe_sqrt, sum_rows
from screen.environment.exceedance import height_distribution, rule_period, sea_state_shares
from screen.environment.waves import breaking_height, normal_velocity, still_water_rise, wave_number
from screen.fatigue.curves import by_curve
from screen.loads.regular_waves import PHASES, RegularWaves, regular_wave_loads, stress_ranges
from screen.methods.dynamics import dynamic_displacement, natural_frequencies, structural_damping
from screen.methods.frequency_grid import NODES_PER_RESONANCE, crowded_nodes
from screen.methods.method import Method
from screen.methods.system import State, System

CLASSES_PER_LOG = 6.0
CLASSES_PER_HZ = 14.0
CLASSES_OVER_HEIGHT = 16.0  # more in proportion to the height, where the count of waves falls fastest
_TURN = np.exp(2j * np.pi * np.arange(PHASES) / PHASES)


class ClassicHapel(Method):
    def __init__(self, system: System, rule: int) -> None:
        super().__init__(system)
        seas = system.seas
        self.distribution = height_distribution(system.case, seas)
        height = self.distribution.height
        frequency = 1 / rule_period(rule, height, seas)
        # Waves outside the frequency range are left out, as in the other methods, and so are ripples.
        kept = (frequency <= seas.frequency_range[1]) & (height > height[-1] / 300)
        kept[-2:] = True
        # The classes are laid out along −ln H, with which the frequency rises.
        self._place, self._frequency = -np.log(height[kept])[::-1], frequency[kept][::-1]
        self._slope = np.gradient(self._frequency)
        smooth = np.ptp(self._smooth(self._place[[0, -1]])[0])
        modes = system.modes_below(1.2 * self._frequency[-1])
        self.classes = ceil(system.case.analysis.refinement.heights * (smooth + NODES_PER_RESONANCE * modes))

    def _wave_frequency(self, place: Array) -> tuple[Array, Array]:
        step = self._place[1] - self._place[0]
        frequency, slope = hermite((place - self._place[0]) / step, self._frequency, self._slope)
        return frequency, slope / step

    def _smooth(self, place: Array) -> tuple[Array, Array]:
        frequency, slope = self._wave_frequency(place)
        tall = CLASSES_OVER_HEIGHT * namespace(place).exp(self._place[0] - place)
        return (
            CLASSES_PER_LOG * place + CLASSES_PER_HZ * frequency - tall,
            CLASSES_PER_LOG + CLASSES_PER_HZ * slope + tall,
        )

    def height_classes(self, state: State) -> tuple[Array, Array, Array]:
        """Height (m), frequency (Hz) and waves in the design life. The classes crowd around each resonance."""
        case = self.system.case
        natural = natural_frequencies(state.reduced_stiffness)
        place, width = crowded_nodes(
            (self._place[0], self._place[-1]),
            self._smooth,
            self._wave_frequency,
            natural,
            case.structure.damping_ratio,
            self.classes,
        )
        count = self.distribution.waves_per_year(-place, width) * case.fatigue.design_life
        return namespace(place).exp(-place), self._wave_frequency(place)[0], count

    def stress_ranges(self, design: Array, state: State, height: Array, frequency: Array, direction: Array) -> Array:
        """(sections, spots, classes), MPa: the static response to the full load, with its first harmonic amplified."""
        xp = namespace(design)
        system, seas, options = self.system, self.system.seas, self.system.case.hapel
        omega = 2 * np.pi * frequency
        number = wave_number(omega, seas.depth)
        if options.breaking_limit:
            height = xp.minimum(height, breaking_height(number, seas.depth))
        rise = still_water_rise(height, number, seas.depth) if options.still_water_correction else None
        damping = structural_damping(state.reduced_stiffness, system.case.structure.damping_ratio)[None]

        def one_heading(offset: Array, weight: Array) -> list[Array]:
            excursion = np.zeros((1, len(system.points.length)))
            if system.case.hydrodynamics.uses_roughness:
                still = np.minimum(system.points.position, [np.inf, np.inf, 0.0])
                velocity = normal_velocity(still, system.points.normals, omega, direction + offset, seas.depth)
                excursion = (
                    safe_sqrt((velocity.real**2 + velocity.imag**2).sum(axis=1)).T * (height / 2 / frequency)[:, None]
                )
            factors = system.morison.factors(design, excursion)
            waves, headings = RegularWaves(1 / frequency, height / 2, rise), (direction + offset, direction)
            forces, modal = state.static_response(
                regular_wave_loads(system.morison, design, factors, seas, waves, headings)
            )
            first = xp.tensordot(modal, 2 / PHASES * _TURN.conj(), (1, 0))
            motion = dynamic_displacement(state.reduced_stiffness, damping, omega, first[None, None], self.resonant)[
                0, 0
            ]
            forces = forces + (real_matmul(state.modal_forces, motion)[:, None, :] * _TURN[None, :, None]).real
            return [weight * stress_ranges(state.stress_factors, forces) ** 2]

        return safe_sqrt(sum_rows(one_heading, seas.spread_offsets, seas.spread_weights, like=design)[0])

    def damage(self, design: Array, state: State) -> Array:
        xp, system = namespace(design), self.system
        height, frequency, count = self.height_classes(state)
        waves = (count[:, None, None] * sea_state_shares(system.seas, height)).swapaxes(0, 1)

        def one_direction(direction: Array, counts: Array) -> Array:
            ranges = self.stress_ranges(design, state, height, frequency, direction)
            return by_curve(lambda stress, curve: curve.class_damage(stress), ranges, state.curves) @ counts

        counts = xp.take_along_axis(waves, self.states[:, None, :], axis=2)
        damage = map_rows(one_direction, system.seas.directions, counts, like=design)
        return self.wind.added_to(damage, state, self.states) if self.wind else damage

    def stress_height_curve(self, state: State) -> tuple[np.ndarray, np.ndarray]:
        """Rising heights (m) and the stress ranges (sections, spots, heights) in the first direction."""
        height, frequency, _ = self.height_classes(state)
        ranges = self.stress_ranges(self.system.design, state, height, frequency, self.system.seas.directions[0])
        return height[::-1], ranges[:, :, ::-1]
