"""Corrects the spectral method for quadratic drag and for the moving surface.

In the narrow-band limit a sea is a regular wave at its mean period whose height varies slowly with
Rayleigh's distribution. Its motion fades with depth as the part of the sea's that follows the
elevation does. Such waves are run through the full load model and through the linearised one.
Their difference gives two corrections, and neither has a fitted constant:

- The quasi-static stress ranges have heavier tails. Each hot spot's spectrum is scaled so that its
  Rayleigh ranges do the damage of the true ones.
- The load has harmonics, which reach a resonance that the waves themselves hardly excite. Harmonic n
  is spread over the n-fold convolution of the wave spectrum, and drives the modes as a separate input.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import roots_genlaguerre

from screen.arrays import Array, namespace, real_matmul, stop_gradient
from screen.environment.waves import breaking_height, depth_decay, still_water_rise, unit_vector, wave_number
from screen.fatigue.curves import SnCurve, by_curve
from screen.loads.linearisation import equivalent_speed
from screen.loads.morison import MorisonFactors
from screen.loads.regular_waves import PHASES, RegularWaves, regular_wave_loads, stress_ranges
from screen.methods.system import State, System
from screen.methods.wave_table import WaveTable, wave_table

HARMONICS = np.array([2, 3, 4, 5])
TRUSTED_FACTOR = 2.0
"""Where the correction changes damage by more than this, the simulation departs from it by 20 % and more."""
_SPECTRUM_STEP = 0.002  # Hz
# Squared heights over their mean, and weights that average what grows at least as the squared height.
_ENERGY, _WEIGHT = roots_genlaguerre(4, 1.0)
_WEIGHT = _WEIGHT / _ENERGY
RELATIVE_HEIGHTS = np.sqrt(_ENERGY)


class Nonlinear(NamedTuple):
    """What one heading's regular waves give."""

    squared_ranges: Array  # (sections, spots, table waves), per squared amplitude; from the full load
    variance: Array  # (sections, spots, sea states), MPa²; from the linearised load


def beyond_correction(corrected: np.ndarray, linearised: np.ndarray) -> np.ndarray:
    return (corrected > TRUSTED_FACTOR * linearised) | (linearised > TRUSTED_FACTOR * corrected)


def _overturning(frequency: np.ndarray, depth: float) -> np.ndarray:
    """How the inertia load on a cantilever's first mode, (1 + z/d)², grows with the frequency of the wave."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    height, omega = (nodes + 1) / 2, 2 * np.pi * frequency
    decay, _ = depth_decay(wave_number(omega, depth)[:, None], depth * (height - 1)[None, :], depth)
    return omega**2 * (decay @ (weights * height**2))


def _harmonic_density(frequency: np.ndarray, density: np.ndarray, period: np.ndarray, depth: float) -> np.ndarray:
    """(harmonics, sea states, frequencies from zero): how each harmonic's variance is spread, 1/Hz.

    Harmonic n is one wave's load times the elevations of n − 1 others, at the sum of their frequencies.
    Its strength is the mean of the n waves' loads, which is not that of the mean period's wave where a
    long swell lifts a short wave into resonance. Hence the convolution is weighted by that mean, squared.
    """
    load = _overturning(frequency, depth)[None, :] / _overturning(1 / period, depth)[:, None]
    size = 2 * HARMONICS[-1] * len(frequency)
    plain, once, twice = (np.fft.rfft(np.pad(density * load**power, [(0, 0), (1, 0)]), size) for power in range(3))
    folded = [plain ** (n - 2) * (twice * plain + (n - 1) * once**2) / n for n in HARMONICS]
    return np.maximum(np.fft.irfft(folded)[:, :, : len(frequency) + 2], 0) / _SPECTRUM_STEP


def _sea_like_waves(table: WaveTable, relative: np.ndarray, density: np.ndarray) -> RegularWaves:
    """The table's waves, each with the two-point Gauss rule of the spectra that it serves.

    `relative` (sea states, frequencies) is the frequency over each sea state's mean.
    """
    served = np.abs(table.weights).reshape(len(table.period), -1, len(density)).sum(axis=1) + 1e-30
    second, third = (served @ (density * (relative - 1) ** power).sum(axis=1) / served.sum(axis=1) for power in (2, 3))
    lean = third / (2 * second + 1e-12)
    offsets = lean + np.array([[-1], [1]]) * np.sqrt(second + lean**2 + 1e-12)
    return RegularWaves(
        table.period, table.amplitude, blend=(1 + offsets, np.abs(offsets[::-1]) / np.ptp(offsets, axis=0))
    )


class Correction:
    """`raised` lifts steep waves by the still-water correction of Hapel's method."""

    def __init__(self, system: System, *, raised: bool = False) -> None:
        self.system = system
        seas = system.seas
        frequency = np.arange(1, 2 + seas.frequency_range[1] / _SPECTRUM_STEP) * _SPECTRUM_STEP
        density = seas.spectrum(frequency) * (frequency >= seas.frequency_range[0]) + 1e-300
        density /= density.sum(axis=1, keepdims=True)
        period, self._amplitude = 1 / (density @ frequency), seas.hs / np.sqrt(8)
        self.period = period
        self._harmonic_density = _harmonic_density(frequency, density, period, seas.depth)
        # Short waves ride on long ones, which lifts their load on that mode by (1 + η/d)³; this is its mean, squared.
        stretched = system.case.hydrodynamics.stretching == "wheeler"
        self._riding = (1 + 3 * stretched * (seas.hs / 4 / seas.depth) ** 2) ** 2
        # Coefficients from KC belong to a sea state, so a wave cannot be shared between two of them.
        self._own_waves = system.case.hydrodynamics.uses_roughness
        wanted = np.outer(RELATIVE_HEIGHTS, self._amplitude).ravel()
        self._full = wave_table(np.tile(period, len(_ENERGY)), wanted, exact=self._own_waves)
        self._linear = wave_table(period, self._amplitude, exact=self._own_waves)
        relative = np.outer(period, frequency)
        self._full_waves, self._linear_waves = (
            _sea_like_waves(t, relative, density) for t in (self._full, self._linear)
        )
        if raised:
            number = wave_number(2 * np.pi / self._full.period, seas.depth)
            height = np.minimum(2 * self._full.amplitude, breaking_height(number, seas.depth))
            self._full_waves = self._full_waves._replace(rise=still_water_rise(height, number, seas.depth))
        # A harmonic grows about as the squared height; its part that does so is one Gaussian input.
        by_height = self._full.weights.reshape(-1, len(_ENERGY), len(period))
        share = _WEIGHT * _ENERGY**2 / np.sqrt(_WEIGHT @ _ENERGY**2)
        self._to_harmonics = (share @ by_height) * np.outer(self._full.amplitude**-2, self._amplitude**2)

    def waves(self, design: Array, state: State, heading: Array, direction: Array) -> tuple[Nonlinear, Array]:
        """Also returns the amplitudes of the modal force's harmonics, (harmonics, sea states, modes)."""
        xp, fixed = namespace(design), namespace(heading, direction)
        system, linear, full = self.system, self._linear, self._full
        points, seas, wet = system.points, system.seas, system.points.submerged
        number, travel = wave_number(2 * np.pi / linear.period, seas.depth), unit_vector(heading)
        profiles = self._linear_waves.profiles(np.minimum(points.position[:, 2, None, None], 0.0), seas.depth)
        phase = fixed.exp(-1j * (points.position @ travel)[:, None, None] * number[None, None, :])
        along, up = (points.normals @ travel)[:, :, None], 1j * points.normals[:, :, 2:]
        velocity, acceleration = (
            (phase * (along * forward + up * upward)).transpose(2, 0, 1)
            for forward, upward in (profiles[:2], profiles[2:])
        )
        covariance = (velocity[..., :, None] * velocity[..., None, :].conj()).real
        covariance = covariance * (linear.amplitude**2 / 2)[:, None, None, None]
        excursion = np.zeros((1, len(points.length)))
        if self._own_waves:
            excursion = fixed.sqrt(2 * (covariance[..., 0, 0] + covariance[..., 1, 1])) * seas.tz[:, None]
        factors = system.morison.factors(design, excursion)

        speed = equivalent_speed(covariance[:, :wet], points, seas, direction)
        inertia = 1j * factors.inertia
        if system.morison.diffracting.size:
            inertia = inertia * system.morison.diffraction(design, number).T
        resisted = (speed * velocity[:, :wet, None, :]).sum(axis=-1)
        loads = inertia[:, :wet, None] * acceleration[:, :wet] + factors.drag[:, :wet, None] * resisted
        columns = loads.reshape(len(number), -1).T
        real, imaginary = xp.split(
            state.section_forces(xp.concatenate([columns.real, columns.imag], axis=1)), 2, axis=1
        )
        forces = real + 1j * imaginary
        stress = real_matmul(state.stress_factors, forces.reshape(-1, 3, len(number)))
        variance = (stress.real**2 + stress.imag**2) @ (linear.weights * self._amplitude[None, :] ** 2 / 2)

        if self._own_waves:
            factors = MorisonFactors(*(xp.tile(factor, (len(_ENERGY), 1)) for factor in factors))
        loads = regular_wave_loads(system.morison, design, factors, seas, self._full_waves, (heading, direction))
        forces, modal = state.static_response(loads)
        fourier = np.exp(-2j * np.pi * np.outer(HARMONICS, np.arange(PHASES)) / PHASES) * 2 / PHASES
        harmonics = xp.einsum("hp,mps->hsm", fourier, modal @ self._to_harmonics)
        ranges = stress_ranges(state.stress_factors, forces) / full.amplitude[None, None, :]
        return Nonlinear(ranges**2, variance), harmonics

    def harmonic_spectra(self, frequency: Array) -> Array:
        """(harmonics, sea states, frequencies): the variance density (1/Hz) of a harmonic of unit amplitude."""
        table = namespace(frequency).asarray(self._harmonic_density / 2)
        place = frequency / _SPECTRUM_STEP
        index = stop_gradient(place).astype(int)
        share = (place - index)[None, None, :]
        return (1 - share) * table[:, :, index] + share * table[:, :, index + 1]

    def shares(self, variance: Array, waves: Nonlinear, states: Array) -> tuple[list[Array], Array]:
        """Splits a hot spot's squared stress range, over what its `variance` gives a wave of that height.

        The regular waves stand for as much of the variance as they show, and have one share for each of
        `RELATIVE_HEIGHTS`. The rest, short waves and resonance, is the same at every height.
        """
        xp = namespace(variance)
        weights = xp.asarray(self._full.weights).reshape(-1, len(_ENERGY), len(self._amplitude))[:, :, states]
        linear = xp.maximum(waves.variance[:, :, states], 0.0)
        inverse = 1 / xp.maximum(linear, variance)
        gain = inverse * xp.asarray(self._amplitude**2 / 8)[states][None, None, :]
        regular = [gain * xp.maximum(waves.squared_ranges @ weights[:, node], 0.0) for node in range(len(_ENERGY))]
        return regular, (1 - inverse * linear) * xp.asarray(self._riding)[states][None, None, :]

    def variance_factor(self, variance: Array, waves: Nonlinear, states: Array, curves: Sequence[SnCurve]) -> Array:
        """The factor on each hot spot's spectrum (sections, spots, chosen states) for the heavier tails."""
        xp = namespace(variance)
        total = xp.maximum(variance, 1e-24)
        regular, rest = self.shares(total, waves, states)
        first = second = third = 0.0
        for share, energy, weight in zip(regular, _ENERGY, _WEIGHT, strict=True):
            squared = energy * share
            term = weight * squared
            first, second, third = first + term, second + term * squared, third + term * squared * squared
        # Even moments of the envelope of a sine in Gaussian noise (Rice 1945), over those of Rayleigh's.
        envelope = (
            first + rest,
            second / 2 + rest * (2 * first + rest),
            third / 6 + rest * (1.5 * second + rest * (3 * first + rest)),
        )
        logarithms = [xp.log(moment + 1e-60) / order for order, moment in enumerate(envelope, start=1)]
        return by_curve(_equivalent_variance, xp.stack([total, *logarithms]), curves, axis=1)


def _equivalent_variance(values: Array, curve: SnCurve) -> Array:
    """The factor on the variance that gives Rayleigh ranges the damage of the corrected ones.

    `values` stacks the variance, then the logarithm of that factor for S-N slopes of 2, 4 and 6.
    """
    xp = namespace(values)
    variance, at_two, at_four, at_six = values

    def for_slope(slope: float) -> Array:
        if slope > 6:  # the logarithm bends downwards, so a straight line is on the safe side
            return at_six + (slope - 6) / 2 * (at_six - at_four)
        place = (slope - 4) / 2
        return at_four + place * (at_six - at_two) / 2 + place**2 * (at_six - 2 * at_four + at_two) / 2

    low = for_slope(curve.m2)
    if curve.m1 == curve.m2:
        return xp.exp(low)
    return xp.exp(low + curve.share_above_knee(variance * xp.exp(low)) * (for_slope(curve.m1) - low))
