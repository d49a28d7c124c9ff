"""Linear (Airy) waves on a level sea bed. They miss steep crests and breaking.

The time factor is exp(+iωt), and the elevation of a wave of unit amplitude is Re exp(iωt) at the origin.
z points up from still water. d is the depth (m), k the wave number (1/m) and ω the angular frequency (rad/s).
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, namespace
from screen.constants import GRAVITY

STEEPEST = 0.142  # height over length in deep water
HIGHEST = 0.78  # height over depth in shallow water


class DepthDecay(NamedTuple):
    """The half axes of a water particle's orbit, over the wave's amplitude."""

    horizontal: Float[Array, "*shape"]
    vertical: Float[Array, "*shape"]


def wave_number(angular_frequency: Float[Array, "*shape"], depth: Scalar) -> Float[Array, "*shape"]:
    """The root k (1/m) of ω² = g k tanh(k d), for ω > 0, by Newton's method from the estimate of Guo (2002)."""
    xp = namespace(angular_frequency, depth)
    deep_kd = angular_frequency**2 * depth / GRAVITY
    # Guo: kd ≈ x (1 − exp(−x^1.25))^−0.4, where x is kd in deep water.
    shoaling = -xp.expm1(-(deep_kd**1.25))
    kd = deep_kd * shoaling**-0.4
    # The estimate is within 1 %, so three steps reach rounding, and nothing has to branch on a value.
    for _ in range(3):
        tanh = xp.tanh(kd)
        residual = kd * tanh - deep_kd
        slope = tanh + kd * (1 - tanh**2)
        kd = kd - residual / slope
    return kd / depth


def depth_decay(
    number: Float[Array, "*#shape"],
    elevation: Float[Array, "*#shape"] | float,
    depth: Scalar,
) -> DepthDecay:
    """cosh k(z+d)/sinh kd and sinh k(z+d)/sinh kd, at the elevation z (m).

    Both are written as (exp(kz) ± exp(−k(z + 2d)))/(1 − exp(−2kd)), which cannot overflow for −d ≤ z ≤ 0.
    """
    xp = namespace(number, elevation, depth)
    scale = -1 / xp.expm1(-2 * number * depth)
    direct = xp.exp(number * elevation)
    mirrored = xp.exp(-number * (elevation + 2 * depth))  # in the sea bed
    return DepthDecay(
        horizontal=scale * (direct + mirrored),
        vertical=scale * (direct - mirrored),
    )


def unit_vector(heading: Float[Array, "*shape"] | float) -> Float[Array, "... 3"]:
    """The level direction (cos θ, sin θ, 0) of a heading θ (rad, from x towards y)."""
    xp = namespace(heading)
    x = xp.cos(heading)
    y = xp.sin(heading)
    z = xp.zeros_like(heading)
    return xp.stack([x, y, z], axis=-1)


def normal_velocity(
    positions: Float[Array, "points 3"],
    normals: Float[Array, "points 2 3"],
    angular_frequency: Float[Array, "frequencies"],
    heading: Scalar,
    depth: Scalar,
) -> Complex[Array, "points 2 frequencies"]:
    """The water's velocity along each point's two normals n, per unit wave amplitude (1/s).

        v = ω exp(−i k e·x) [n·e cosh k(z+d) + i n_z sinh k(z+d)] / sinh kd

    The waves travel along e, the unit vector of `heading` (rad). Valid for positions x (m) with −d ≤ z ≤ 0.
    """
    xp = namespace(positions, normals, angular_frequency, heading, depth)
    number = wave_number(angular_frequency, depth)[None, :]
    travel = unit_vector(heading)
    elevation = positions[:, 2:]
    decay = depth_decay(number, elevation, depth)

    distance = (positions @ travel)[:, None]
    phase = xp.exp(-1j * number * distance)
    orbital_speed = angular_frequency[None, :] * phase

    forward_share = (normals @ travel)[:, :, None]
    upward_share = normals[:, :, 2:]
    forward = forward_share * decay.horizontal[:, None, :]
    upward = 1j * upward_share * decay.vertical[:, None, :]  # a quarter of a period ahead
    return orbital_speed[:, None, :] * (forward + upward)


def breaking_height(number: Float[Array, "*shape"], depth: Scalar) -> Float[Array, "*shape"]:
    """The highest regular wave (m): Miche's (1944) limit of steepness, and a limit of depth.

    H = min(0.142 L tanh kd, 0.78 d),    L = 2π/k
    """
    xp = namespace(number, depth)
    deep_water_limit = STEEPEST * 2 * np.pi / number
    steepness_limit = deep_water_limit * xp.tanh(number * depth)
    return xp.minimum(steepness_limit, HIGHEST * depth)


def still_water_rise(
    height: Float[Array, "*#shape"],
    number: Float[Array, "*#shape"],
    depth: Scalar,
) -> Float[Array, "*#shape"]:
    """How far the mid-height of a steep wave of height H (m) lies above still water (m), by trochoidal theory.

    π H²/(4L) coth kd = k H²/(8 tanh kd)
    """
    xp = namespace(height, number, depth)
    tanh = xp.tanh(number * depth)
    return number * height**2 / (8 * tanh)
