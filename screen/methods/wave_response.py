"""The spectral moments of the stress under the waves of one direction."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import add

import numpy as np
from jaxtyping import Complex, Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, safe_sqrt, static, take
from screen.arrays.loops import over_runs, sum_over
from screen.arrays.pytrees import map_arrays
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.methods.correction.harmonics import harmonic_spectra
from screen.methods.correction.regular_response import RegularResponse, run_regular_waves
from screen.methods.correction.sea_waves import SeaWaves
from screen.methods.correction.wave_motion import WaveMotion, wave_motion
from screen.methods.frequency_grid import Grid, resonant_grid
from screen.methods.keel_drag import with_relative_drag
from screen.methods.method import Solution
from screen.methods.moments import (
    PairMoments,
    StressMoments,
    frequency_powers,
    stress_moments,
    stress_moments_of_terms,
    term_moments,
    wave_pair_moments,
)
from screen.methods.reactions import Dynamics, dynamic_terms, gather_reactions, prepare_dynamics, term_readings
from screen.methods.resonances import resonances
from screen.methods.transfer import field_readings, wave_forces, wave_transfer

STATES_AT_ONCE = 32
"""Their motions fit the processor's cache, and bound the memory that a gradient takes."""

_Parts = tuple[PairMoments, Float[Array, "moments terms terms states"] | None, RegularResponse | None]
"""From the linearised load, from the harmonics, and from the regular waves."""


@pytree
class WavePlan:
    """How the response to waves is found. Prepared once for a case."""

    sea_waves: SeaWaves | None  # None leaves out the non-linear correction
    nodes: int = static()  # of the frequency grid
    modes: int = static()  # that respond dynamically to waves
    coupled: int = static()  # the modes in or near the band of the waves, which are solved together
    orders: tuple[float, ...] = static()  # of the moments
    motions: tuple[WaveMotion, ...] | None = None  # the `kept_motions`, where many designs will follow

    def grid(self, seas: Seas, solution: Solution, direction: Direction) -> Grid:
        natural = resonances(seas, solution, direction, self.coupled)
        return resonant_grid(seas.frequency_range, natural, solution.modes.damping_ratio, self.nodes)


@pytree
class WaveStatistics:
    linear: StressMoments  # from the linearised load
    with_harmonics: StressMoments  # the same, with the modes' response to the harmonics of the load
    regular: RegularResponse | None


def _harmonic_moments(
    dynamics: Dynamics,
    amplitude: Complex[Array, "harmonics states modes"],
    spectra: Float[Array, "harmonics states frequencies"],
    rule: Float[Array, "moments frequencies"],
) -> Float[Array, "moments states terms terms"]:
    """Of the dynamic terms alone: the static response to the harmonics is in the regular waves' ranges."""
    forces = namespace(amplitude).broadcast_to(amplitude[..., None], (*amplitude.shape, rule.shape[1]))
    motion = dynamic_terms(dynamics, forces) * safe_sqrt(spectra)[:, :, None, :]
    return term_moments(motion.transpose(1, 3, 2, 0), rule)


def _stacked(responses: Sequence[RegularResponse]) -> RegularResponse:
    """Of all systems. Their tables of waves follow each other, as in `SeaWaves.full_blend`."""
    xp = namespace(responses[0].squared_ranges)
    linear_variance = reduce(add, (response.linear_variance for response in responses))
    squared_ranges = xp.concatenate([response.squared_ranges for response in responses], axis=2)
    return RegularResponse(linear_variance, squared_ranges)


def _regular_response(
    plan: WavePlan, seas: Seas, solution: Solution, direction: Direction, number: int, index: Scalar
) -> tuple[RegularResponse, Complex[Array, "harmonics states modes"]]:
    """From the heading of this `index`, in the system of this `number`."""
    assert plan.sea_waves is not None
    waves, morison = plan.sea_waves.of(direction), solution.morison
    if plan.motions is None:
        heading, _ = seas.systems[number].heading(direction, index)
        motion = wave_motion(waves, morison.strips.hydrodynamics, seas, direction, heading)
    else:
        motion = map_arrays(lambda kept: take(take(kept, direction.index), index), plan.motions[number])
    return run_regular_waves(waves, motion, morison, solution.hot_spots, seas.depth)


def _from_heading(
    plan: WavePlan, seas: Seas, solution: Solution, direction: Direction, grid: Grid, number: int, index: Scalar
) -> _Parts:
    """As if all the energy of the system of this `number` came from one of its headings."""
    system = seas.systems[number]
    modes, spots, loads, sea_waves = solution.modes, solution.hot_spots, solution.loads.values(), plan.sea_waves
    omega = 2 * np.pi * grid.frequency
    rule = frequency_powers(grid.frequency, plan.orders) * grid.weight[None, :]
    heading, _ = system.heading(direction, index)
    energy_share = take(seas.energy_share(system), direction.states)

    forces = wave_forces(loads, seas, direction, omega, heading)
    static_readings = field_readings(forces, spots)
    regular = amplitude = None
    if sea_waves is not None:
        regular, amplitude = _regular_response(plan, seas, solution, direction, number, index)
        regular = replace(regular, linear_variance=energy_share[None, None, :] * regular.linear_variance)

    def in_states(places: Int[Array, "some"]) -> tuple[PairMoments, Array | None]:
        some = direction.only(places)
        dynamics = prepare_dynamics(modes, gather_reactions(modes, loads, seas, some, omega), plan.coupled)
        transfer = wave_transfer(dynamics, replace(forces, blend=take(forces.blend, places)), spots, static_readings)
        linear = wave_pair_moments(transfer, system.spectrum(grid.frequency, some.states), rule, spots.pairs)
        if sea_waves is None:
            return linear, None
        density = take(sea_waves.harmonic_density, take(sea_waves.spectrum, some.states), axis=1)
        spectra = take(energy_share, places)[None, :, None] * harmonic_spectra(density, grid.frequency)
        of_terms = _harmonic_moments(dynamics, take(amplitude, places, axis=1), spectra, rule)
        return linear, namespace(of_terms).moveaxis(of_terms, 1, -1)

    linear, of_terms = over_runs(in_states, len(direction.states), STATES_AT_ONCE, like=modes.readings)
    return linear, of_terms, regular


def wave_statistics(plan: WavePlan, seas: Seas, solution: Solution, direction: Direction) -> WaveStatistics:
    """Wind sea and swell are independent, and so are the headings of a spread sea, so their moments add."""
    grid = plan.grid(seas, solution, direction)
    solution = with_relative_drag(seas, solution.in_lowest_modes(plan.modes), direction, grid)

    def from_system(number: int) -> _Parts:
        system = seas.systems[number]

        def weighed(index: Scalar) -> _Parts:
            parts = _from_heading(plan, seas, solution, direction, grid, number, index)
            _, share = system.heading(direction, index)
            return parts if system.heading_count == 1 else map_arrays(lambda part: share * part, parts)

        return sum_over(weighed, system.heading_count, like=grid.frequency)

    linear, harmonic, regular = zip(*map(from_system, range(len(seas.systems))), strict=True)
    spots = solution.hot_spots
    linear_moments = stress_moments(spots, reduce(add, linear))
    if plan.sea_waves is None:
        return WaveStatistics(linear_moments, linear_moments, None)
    readings = spots.gather(term_readings(solution.modes, solution.loads.values()))
    harmonic_moments = stress_moments_of_terms(spots.factors @ readings, reduce(add, harmonic))
    return WaveStatistics(linear_moments, linear_moments + harmonic_moments, _stacked(regular))
