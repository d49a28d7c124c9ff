"""The regular waves that stand for each sea state. Nothing here depends on the design.

A sea state becomes waves of its mean period T = m₀/m₁ and of the amplitudes aⱼ = a √eⱼ. Here a = Hs/√8 is the r.m.s.
amplitude, and the energy e of Rayleigh's waves has the density exp(−e).

With a swell, T and a are those of the whole sea. Its waves then run from the headings of both systems, which count
by their shares of the energy, as the headings of a spread sea do.
"""

from dataclasses import replace

import numpy as np
from jaxtyping import Float, Int
from scipy.special import roots_genlaguerre

from screen.arrays import Array, Scalar, namespace, pytree, take
from screen.arrays.pytrees import map_arrays
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.environment.waves import breaking_height, still_water_rise, wave_number
from screen.loads.morison.regular_waves import Components, RegularWaves
from screen.loads.morison.strips import Hydrodynamics
from screen.methods.correction.harmonics import SPECTRUM_STEP, harmonic_density
from screen.methods.correction.wave_table import WaveTable, wave_table

# The mean of g(e) is Σ wⱼ g(eⱼ), exactly if g is e times a polynomial of degree seven or less.
ENERGIES, _LAGUERRE_WEIGHTS = roots_genlaguerre(4, 1.0)
ENERGY_WEIGHTS = _LAGUERRE_WEIGHTS / ENERGIES
RELATIVE_HEIGHTS = np.sqrt(ENERGIES)


@pytree
class OwnWaves:
    """Those of one direction's sea states. Each sea state's waves are a blend of those in two small tables."""

    amplitude: Float[Array, "states"]  # a, m
    riding: Float[Array, "states"]  # ρ
    tz: Float[Array, "states"]  # s
    linear_waves: RegularWaves  # for the linearised load, at a
    linear_blend: Float[Array, "linear states"]  # the weight of each of those in each sea state
    full_waves: RegularWaves  # for the full load, at each aⱼ
    full_blend: Float[Array, "all_waves heights states"]  # the weight of each at each height, system after system
    harmonic_blend: Float[Array, "waves states"]  # from their harmonics straight to Fₙ


@pytree
class SeaWaves:
    """Those of all sea states, held once for each distinct spectrum.

    Coefficients from KC belong to a sea state, so a wave cannot be shared between two of them. There are then no
    blends, and the tables hold the waves of every spectrum, height after height.
    """

    spectrum: Int[Array, "seas"]  # which of them each sea state has
    period: Float[Array, "spectra"]  # T, s
    amplitude: Float[Array, "spectra"]  # the next fields are as in `OwnWaves`
    riding: Float[Array, "spectra"]
    tz: Float[Array, "spectra"]
    linear_waves: RegularWaves
    linear_blend: Float[Array, "linear spectra"] | None
    full_waves: RegularWaves
    full_blend: Float[Array, "waves heights spectra"] | None
    energy_share: Float[Array, "systems spectra"]
    harmonic_density: Float[Array, "harmonics spectra steps"]  # 1/Hz

    def of(self, direction: Direction) -> OwnWaves:
        spectra = take(self.spectrum, direction.states)
        xp = namespace(spectra)
        count, amplitude = len(spectra), take(self.amplitude, spectra)
        linear_waves, full_waves = self.linear_waves, self.full_waves
        if self.linear_blend is None or self.full_blend is None:
            at_each_height = (len(self.period) * np.arange(len(ENERGIES))[:, None] + spectra[None, :]).ravel()
            linear_waves, full_waves = _picked(linear_waves, spectra), _picked(full_waves, at_each_height)
            linear_blend = np.eye(count)
            full_blend = np.eye(len(at_each_height)).reshape(-1, len(ENERGIES), count)
        else:
            linear_blend, full_blend = take(self.linear_blend, spectra, axis=1), take(self.full_blend, spectra, axis=2)
        by_system = [share[None, None, :] * full_blend for share in take(self.energy_share, spectra, axis=1)]
        return OwnWaves(
            amplitude=amplitude,
            riding=take(self.riding, spectra),
            tz=take(self.tz, spectra),
            linear_waves=linear_waves,
            linear_blend=linear_blend,
            full_waves=full_waves,
            full_blend=xp.concatenate(by_system),
            harmonic_blend=_harmonic_blend(full_waves, full_blend, amplitude),
        )


def _picked(waves: RegularWaves, chosen: Int[Array, "chosen"]) -> RegularWaves:
    return map_arrays(lambda values: take(values, chosen, axis=values.ndim - 1), waves)


def riding_factor(hs: Float[np.ndarray, "seas"], depth: Scalar) -> Float[np.ndarray, "seas"]:
    """ρ = (1 + 3 σ²/d²)², with σ = Hs/4: by how much the variance from short waves rises as they ride on long ones.

    Under stretching, the surface η lifts their load on a cantilever's first mode by (1 + η/d)³, whose mean is √ρ.
    """
    relative_variance = (hs / 4 / depth) ** 2
    return (1 + 3 * relative_variance) ** 2


def _central_moments(
    relative_frequency: Float[np.ndarray, "spectra steps"], share: Float[np.ndarray, "spectra steps"]
) -> Float[np.ndarray, "spectra 2"]:
    """The second and the third. `share` is the part of a sea's variance at each frequency over its mean."""
    offset = relative_frequency - 1
    second = share * offset * offset
    return np.column_stack([second.sum(axis=1), (second * offset).sum(axis=1)])


def _of_served(table: WaveTable, moments: Float[np.ndarray, "spectra 2"]) -> Float[np.ndarray, "waves 2"]:
    """For each wave of a table, the mean over the spectra that it serves."""
    by_spectrum = np.abs(table.weights).reshape(len(table.period), -1, len(moments))
    served = by_spectrum.sum(axis=1) + 1e-30
    return served @ moments / served.sum(axis=1, keepdims=True)


def _two_components(moments: Float[np.ndarray, "waves 2"]) -> Components:
    """The two-point Gauss rule of spectra with these central moments.

    That rule has the spectrum's mean frequency, variance v and third central moment 2 v s. Its two frequencies
    lie at s ± √(v + s²) from the mean.
    """
    variance, third_moment = moments.T
    skew = third_moment / (2 * variance + 1e-12)
    half_gap = np.sqrt(variance + skew**2 + 1e-12)
    below, above = skew - half_gap, skew + half_gap
    return Components(1 + np.stack([below, above]), np.stack([above, -below]) / (2 * half_gap))


def harmonic_weights() -> Float[np.ndarray, "heights"]:
    """wⱼ eⱼ/√(Σ w e²): what turns a harmonic Fⱼ at each height into the amplitude of one Gaussian input.

    A harmonic grows about as the energy e. This is the r.m.s. of its best fit of the form c e.
    """
    return ENERGY_WEIGHTS * ENERGIES / np.sqrt(ENERGY_WEIGHTS @ ENERGIES**2)


def _harmonic_blend(
    table: RegularWaves, blend: Float[Array, "waves heights states"], amplitude: Float[Array, "states"]
) -> Float[Array, "waves states"]:
    """The table is interpolated per squared amplitude, for that varies slowly."""
    wanted_squares = ENERGIES[:, None] * amplitude[None, :] ** 2
    to_heights = blend * wanted_squares[None] / table.amplitude[:, None, None] ** 2
    return (harmonic_weights()[None, :, None] * to_heights).sum(axis=1)


def prepare_sea_waves(seas: Seas, hydrodynamics: Hydrodynamics) -> SeaWaves:
    distinct, spectrum = seas.distinct_spectra()
    low, high = seas.frequency_range
    frequency = np.arange(1, 2 + high / SPECTRUM_STEP) * SPECTRUM_STEP
    share = seas.spectrum(frequency, distinct) * (frequency >= low) + 1e-300
    share /= share.sum(axis=1, keepdims=True)
    period = 1 / (share @ frequency)
    hs = seas.hs[distinct]
    amplitude = hs / np.sqrt(8)
    moments = _central_moments(np.outer(period, frequency), share)

    def at_heights(heights: Float[np.ndarray, "heights"]) -> tuple[RegularWaves, np.ndarray | None]:
        """The waves, and their blends."""
        periods, amplitudes = np.tile(period, len(heights)), np.outer(heights, amplitude).ravel()
        if hydrodynamics.depends_on_kc:
            components = _two_components(np.tile(moments, (len(heights), 1)))
            return RegularWaves(periods, amplitudes, components=components), None
        table = wave_table(periods, amplitudes)
        components = _two_components(_of_served(table, moments))
        return RegularWaves(table.period, table.amplitude, components=components), table.weights

    linear_waves, linear_blend = at_heights(np.ones(1))
    full_waves, full_blend = at_heights(RELATIVE_HEIGHTS)
    return SeaWaves(
        spectrum=spectrum,
        period=period,
        amplitude=amplitude,
        riding=riding_factor(hs, seas.depth) if hydrodynamics.stretched else np.ones(len(period)),
        tz=seas.tz[distinct],
        linear_waves=linear_waves,
        linear_blend=linear_blend,
        full_waves=full_waves,
        full_blend=None if full_blend is None else full_blend.reshape(-1, len(ENERGIES), len(period)),
        energy_share=np.array([seas.energy_share(system)[distinct] for system in seas.systems]),
        harmonic_density=harmonic_density(frequency, share, period, seas.depth),
    )


def with_raised_level(sea_waves: SeaWaves, depth: Scalar) -> SeaWaves:
    """With steep waves lifted by the still-water correction of Hapel's method."""
    waves = sea_waves.full_waves
    number = wave_number(2 * np.pi / waves.period, depth)
    height = np.minimum(2 * waves.amplitude, breaking_height(number, depth))
    raised = replace(waves, rise=still_water_rise(height, number, depth))
    return replace(sea_waves, full_waves=raised)
