"""Linear (Airy) waves.

The time factor is exp(+iωt), and the elevation of a wave of unit amplitude is Re exp(iωt) at the origin.
"""

import numpy as np

from screen.arrays import Array, namespace
from screen.constants import GRAVITY


def wave_number(angular_frequency: Array, depth: float) -> Array:
    """The root k (1/m) of ω² = g k tanh(k d), by Newton's method from the estimate of Guo (2002)."""
    xp = namespace(angular_frequency)
    deep = angular_frequency**2 * depth / GRAVITY
    root = deep * (-xp.expm1(-(deep**1.25))) ** -0.4
    for _ in range(3):
        tanh = xp.tanh(root)
        root = root - (root * tanh - deep) / (tanh + root * (1 - tanh**2))
    return root / depth


def depth_decay(number: Array, elevation: Array, depth: float) -> tuple[Array, Array]:
    """cosh k(z+d)/sinh kd and sinh k(z+d)/sinh kd, in a form that cannot overflow for −d ≤ z ≤ 0."""
    xp = namespace(number, elevation)
    scale = -1 / xp.expm1(-2 * number * depth)
    direct, mirrored = xp.exp(number * elevation), xp.exp(-number * (elevation + 2 * depth))
    return scale * (direct + mirrored), scale * (direct - mirrored)


def unit_vector(heading: Array) -> Array:
    xp = namespace(heading)
    return xp.stack([xp.cos(heading), xp.sin(heading), xp.zeros_like(heading)], axis=-1)


def normal_velocity(
    positions: np.ndarray, normals: np.ndarray, angular_frequency: Array, heading: Array, depth: float
) -> Array:
    """Complex water velocity per unit wave amplitude (1/s), shaped (points, 2 normals, frequencies)."""
    xp = namespace(angular_frequency, heading)
    number = wave_number(angular_frequency, depth)[None, :]
    travel = unit_vector(heading)
    horizontal, vertical = depth_decay(number, positions[:, 2:], depth)
    carrier = angular_frequency[None, :] * xp.exp(-1j * number * (positions @ travel)[:, None])
    along = (normals @ travel)[:, :, None] * horizontal[:, None, :]
    return carrier[:, None, :] * (along + 1j * normals[:, :, 2:] * vertical[:, None, :])


def breaking_height(number: Array, depth: float) -> Array:
    """The highest regular wave (m): Miche's (1944) limit of steepness, and 0.78 of the depth."""
    xp = namespace(number)
    return xp.minimum(0.142 * 2 * np.pi / number * xp.tanh(number * depth), 0.78 * depth)


def still_water_rise(height: Array, number: Array, depth: float) -> Array:
    """How far a steep wave's mid-height lies above still water (m), by trochoidal theory: π H²/(4L) coth kd."""
    return number * height**2 / (8 * namespace(height, number).tanh(number * depth))
