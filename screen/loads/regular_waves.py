"""The full Morison load of regular waves, stepped through their phase."""

import numpy as np

from screen.arrays import Array, namespace
from screen.environment.seas import Seas
from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.loads.morison import Morison, MorisonFactors

PHASES = 24
_ANGLES = 2 * np.pi * np.arange(PHASES) / PHASES
# Fourier interpolation to twice the phases, which finds a peak to 0.1 %.
_UPSAMPLING = 2 * np.fft.irfft(np.fft.rfft(np.eye(PHASES)) * np.r_[np.ones(PHASES // 2), 0.5], 2 * PHASES).T


def regular_wave_loads(
    morison: Morison,
    design: Array,
    factors: MorisonFactors,
    seas: Seas,
    waves: tuple[np.ndarray, np.ndarray],
    headings: tuple[Array, Array],
    rise: np.ndarray | None = None,
) -> Array:
    """Point loads (N) on the structure at rest, shaped (loads, phases, waves).

    `waves` holds periods (s) and amplitudes (m). `headings` holds that of these waves, then the mean
    direction, which the current follows. `rise` (m) lifts each wave's mean level. With Wheeler
    stretching the loads reach the moving surface; without it they end at still water.
    """
    xp = namespace(*headings)  # all but the last lines are the same for every design
    points, depth = morison.points, seas.depth
    omega, amplitude = 2 * np.pi / waves[0], waves[1][None, None, :]
    number = wave_number(omega, depth)
    travel = unit_vector(headings[0])
    lag = (points.position @ travel)[:, None, None] * number[None, None, :]
    cos_phase, sin_phase = np.cos(_ANGLES)[None, :, None], np.sin(_ANGLES)[None, :, None]
    cos = cos_phase * xp.cos(lag) + sin_phase * xp.sin(lag)
    sin = sin_phase * xp.cos(lag) - cos_phase * xp.sin(lag)

    elevation: Array = points.position[:, 2, None, None]
    wet: Array = 1.0
    if morison.options.stretching == "wheeler":
        surface = xp.maximum(amplitude * cos + (0.0 if rise is None else rise[None, None, :]), -0.95 * depth)
        bottom, top = points.strip[:, 0, None, None], points.strip[:, 1, None, None]
        wet = xp.clip((surface - bottom) / np.maximum(top - bottom, 1e-3), 0, 1)
        elevation = xp.minimum((bottom + wet * (elevation - bottom) - surface) / (1 + surface / depth), 0.0)
    speed = amplitude * omega[None, None, :]
    horizontal, vertical = (speed * decay for decay in depth_decay(number[None, None, :], elevation, depth))

    def normal(forward: Array, upward: Array) -> Array:
        along, up = (points.normals @ travel)[:, :, None, None], points.normals[:, :, 2, None, None]
        return along * forward[:, None] + up * upward[:, None]

    def per_wave(factor: Array) -> Array:
        return factor[:, None, None, :]

    velocity = normal(horizontal * cos, -vertical * sin)
    quadrature = normal(-wet * horizontal * sin, -wet * vertical * cos)
    inertia = factors.inertia.T * omega[None, :]
    if morison.diffracting.size:
        shifted = inertia * morison.diffraction(design, number)
        in_phase = normal(wet * horizontal * cos, -wet * vertical * sin)
        loads = per_wave(shifted.real) * quadrature - per_wave(shifted.imag) * in_phase
    else:
        loads = per_wave(inertia) * quadrature
    if seas.current is not None:
        velocity = velocity + xp.einsum(
            "pij,p...j->pi...", points.normals, seas.current_velocity(elevation, headings[1])
        )
    magnitude = wet * xp.sqrt(velocity[:, 0] ** 2 + velocity[:, 1] ** 2)
    loads = loads + per_wave(factors.drag.T) * (magnitude[:, None] * velocity)
    return loads.reshape(-1, PHASES, len(omega))


def stress_ranges(stress_factors: Array, forces: Array) -> Array:
    """(sections, spots, waves) in MPa, from section forces shaped (outputs, phases, waves)."""
    sections, spots, _ = stress_factors.shape
    fine = (_UPSAMPLING[None] @ forces).reshape(sections, 3, -1)
    stress = (stress_factors @ fine).reshape(sections, spots, len(_UPSAMPLING), -1)
    # On average the samples miss the crest of a sine by this much.
    return (stress.max(axis=2) - stress.min(axis=2)) / np.sinc(1 / len(_UPSAMPLING))
