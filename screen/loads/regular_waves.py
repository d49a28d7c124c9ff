"""The full Morison load of regular waves, stepped through their phase."""

from functools import partial, reduce
from operator import add
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, differentiated_as, in_blocks, namespace, safe_sqrt, stop_gradient
from screen.environment.seas import Seas
from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.loads.morison import Morison, MorisonFactors

PHASES = 24
_ANGLES = 2 * np.pi * np.arange(PHASES) / PHASES
# Fourier interpolation to twice the phases, which finds a peak to 0.1 %.
_UPSAMPLING = 2 * np.fft.irfft(np.fft.rfft(np.eye(PHASES)) * np.r_[np.ones(PHASES // 2), 0.5], 2 * PHASES).T


class RegularWaves(NamedTuple):
    """Airy waves, unless `blend` lets their motion fade with depth as that of a whole sea does."""

    period: Array  # s
    amplitude: Array  # m
    rise: Array | None = None  # of the mean level above still water, m
    blend: tuple[np.ndarray, np.ndarray] | None = None  # frequencies over the wave's, and weights; (terms, waves)

    def profiles(self, elevation: Array, depth: float) -> list[Array]:
        """Horizontal and vertical velocity, then acceleration, per amplitude at (points, phases, waves)."""
        terms = []
        for ratio, weight in [(1.0, 1.0)] if self.blend is None else zip(*self.blend, strict=True):
            omega = (2 * np.pi * ratio / self.period)[None, None, :]
            decays = depth_decay(wave_number(omega, depth), elevation, depth)
            scale = omega * np.reshape(weight, (1, 1, -1))
            terms.append([factor * decay for factor in (scale, scale * omega) for decay in decays])
        return [reduce(add, parts) for parts in zip(*terms, strict=True)]


def regular_wave_loads(
    morison: Morison,
    design: Array,
    factors: MorisonFactors,
    seas: Seas,
    waves: RegularWaves,
    headings: tuple[Array, Array],
) -> Array:
    """Point loads (N) on the structure at rest, shaped (loads, phases, waves).

    `headings` holds that of these waves, then the mean direction, which the current follows. With Wheeler
    stretching the loads reach the moving surface; without it they end at still water.
    """
    xp = namespace(waves.period, waves.amplitude, *headings)  # for fixed waves, only the factors are traced
    points, depth = morison.points, seas.depth
    amplitude = waves.amplitude[None, None, :]
    number = wave_number(2 * np.pi / waves.period, depth)
    travel = unit_vector(headings[0])
    lag = (points.position @ travel)[:, None, None] * number[None, None, :]
    cos_phase, sin_phase = np.cos(_ANGLES)[None, :, None], np.sin(_ANGLES)[None, :, None]
    cos_lag, sin_lag = amplitude * xp.cos(lag), amplitude * xp.sin(lag)
    cos, sin = cos_phase * cos_lag + sin_phase * sin_lag, sin_phase * cos_lag - cos_phase * sin_lag

    elevation: Array = points.position[:, 2, None, None]
    wet: Array = 1.0
    if morison.options.stretching == "wheeler":
        surface = xp.maximum(cos if waves.rise is None else cos + waves.rise[None, None, :], -0.95 * depth)
        bottom, top = points.strip[:, 0, None, None], points.strip[:, 1, None, None]
        wet = xp.clip((surface - bottom) / np.maximum(top - bottom, 1e-3), 0, 1)
        elevation = xp.minimum((bottom + wet * (elevation - bottom) - surface) / (1 + surface / depth), 0.0)
    forward_speed, upward_speed, forward_rate, upward_rate = waves.profiles(elevation, depth)

    def normal(forward: Array, upward: Array) -> Array:
        along, up = (points.normals @ travel)[:, :, None, None], points.normals[:, :, 2, None, None]
        return along * forward[:, None] - up * upward[:, None]

    def per_wave(factor: Array) -> Array:
        return factor[:, None, None, :]

    velocity = normal(forward_speed * cos, upward_speed * sin)
    forward_rate, upward_rate = -wet * forward_rate, wet * upward_rate
    acceleration = normal(forward_rate * sin, upward_rate * cos)
    if morison.diffracting.size:
        shifted = factors.inertia.T * morison.diffraction(design, number)
        quarter_later = normal(forward_rate * cos, -upward_rate * sin)
        loads = per_wave(shifted.real) * acceleration + per_wave(shifted.imag) * quarter_later
    else:
        loads = per_wave(factors.inertia.T) * acceleration
    if seas.current is not None:
        velocity = velocity + xp.einsum(
            "pij,p...j->pi...", points.normals, seas.current_velocity(elevation, headings[1])
        )
    magnitude = wet * safe_sqrt(velocity[:, 0] ** 2 + velocity[:, 1] ** 2)
    loads = loads + per_wave(factors.drag.T) * (magnitude[:, None] * velocity)
    return loads.reshape(-1, PHASES, len(number))


def stress_ranges(stress_factors: Array, forces: Array) -> Array:
    """(sections, spots, waves) in MPa, from section forces shaped (outputs, phases, waves)."""
    phases, waves = len(_UPSAMPLING), forces.shape[2]
    fine = (_UPSAMPLING[None] @ forces).reshape(len(stress_factors), 3, -1)

    def sampled_stress(factors: Array, sampled: Array) -> Array:
        return (factors @ sampled).reshape(*factors.shape[:2], phases, waves)

    def ranges(factors: Array, sampled: Array) -> Array:
        stress = sampled_stress(factors, sampled)
        return stress.max(axis=2) - stress.min(axis=2)

    def ranges_at_peaks(factors: Array, sampled: Array) -> Array:
        """Only two phases of each wave carry a derivative."""
        xp, stress = namespace(sampled), stop_gradient(sampled_stress(factors, sampled))
        by_phase = sampled.reshape(-1, 3, phases, waves)
        high, low = (
            xp.take_along_axis(by_phase, at[:, None], 2) for at in (stress.argmax(axis=2), stress.argmin(axis=2))
        )
        return (factors.swapaxes(1, 2)[..., None] * (high - low)).sum(axis=1)

    either = partial(differentiated_as, ranges, ranges_at_peaks)
    # On average the samples miss the crest of a sine by this much.
    return in_blocks(either, stress_factors, fine, row_size=stress_factors.shape[1] * phases * waves) / np.sinc(
        1 / phases
    )
