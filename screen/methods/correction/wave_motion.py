"""The water's motion in the regular waves of one heading. No design value changes it, so it can be kept."""

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, namespace, pytree
from screen.arrays.pytrees import map_arrays
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.environment.waves import unit_vector, wave_number
from screen.loads.morison.linearisation import drag_matrix, velocity_products
from screen.loads.morison.points import LoadPoints
from screen.loads.morison.regular_waves import PHASES, RegularWaves, WaterMotion, motion_profiles, water_motion
from screen.loads.morison.strips import Hydrodynamics
from screen.methods.correction.sea_waves import OwnWaves, SeaWaves

MOST_KEPT_BYTES = 320_000_000


@pytree
class LinearMotion:
    """Normal to the members, and per metre of wave amplitude."""

    acceleration: Complex[Array, "waves wet 2"]  # 1/s²
    linear_drag: Complex[Array, "waves wet 2"]  # L v, with the L of a Gaussian sea of each wave's variance, m/s²
    covariance: Float[Array, "waves points 2 2"]  # of the velocity in each wave, m²/s²


@pytree
class WaveMotion:
    linear: LinearMotion
    full: WaterMotion


def _linear_motion(
    points: LoadPoints, waves: RegularWaves, seas: Seas, direction: Direction, heading: Scalar
) -> LinearMotion:
    """Points in the air take the motion at still water."""
    xp = namespace(points.position, waves.period, heading)
    profiles = motion_profiles(waves, points.position_in_water[:, 2, None, None], seas.depth)
    travel = unit_vector(heading)
    number = wave_number(2 * np.pi / waves.period, seas.depth)
    lag = (points.position @ travel)[:, None, None] * number[None, None, :]
    phase = xp.exp(-1j * lag)
    along_waves = (points.normals @ travel)[:, :, None]
    upwards = points.normals[:, :, 2:]

    # The upward motion leads the forward one by a quarter period, and an acceleration its velocity likewise.
    velocity = phase * (along_waves * profiles.forward_velocity + 1j * upwards * profiles.upward_velocity)
    acceleration = along_waves * profiles.forward_acceleration + 1j * upwards * profiles.upward_acceleration
    acceleration = 1j * phase * acceleration
    covariance = velocity_products(velocity) * (waves.amplitude**2 / 2)[None, None, None, :]
    velocity, acceleration, covariance = (xp.moveaxis(each, -1, 0) for each in (velocity, acceleration, covariance))

    wet = slice(points.submerged)
    matrix = drag_matrix(covariance[:, wet], points, seas, direction.heading)
    linear_drag = (matrix * velocity[:, wet, None, :]).sum(axis=-1)
    return LinearMotion(acceleration[:, wet], linear_drag, covariance)


def wave_motion(
    waves: OwnWaves, hydrodynamics: Hydrodynamics, seas: Seas, direction: Direction, heading: Scalar
) -> WaveMotion:
    linear = _linear_motion(hydrodynamics.points, waves.linear_waves, seas, direction, heading)
    return WaveMotion(linear, water_motion(hydrodynamics, seas, waves.full_waves, heading, direction.heading))


def kept_motions(sea_waves: SeaWaves, hydrodynamics: Hydrodynamics, seas: Seas) -> tuple[WaveMotion, ...] | None:
    """For each system of waves, with the axes directions and headings in front; None if they would be too large."""
    directions = [seas.direction(index) for index in range(len(seas.directions))]
    wave_count = len(sea_waves.of(directions[0]).full_waves.period)
    numbers = (2 + hydrodynamics.diffracts) * 2 * len(hydrodynamics.points.length) * PHASES * wave_count
    if 8 * numbers * len(directions) * sum(system.heading_count for system in seas.systems) > MOST_KEPT_BYTES:
        return None

    def stacked(motions: list[WaveMotion]) -> WaveMotion:
        return map_arrays(lambda *arrays: np.stack(arrays), *motions)

    def in_headings(direction: Direction, headings: list[tuple[Scalar, Scalar]]) -> WaveMotion:
        waves = sea_waves.of(direction)
        return stacked([wave_motion(waves, hydrodynamics, seas, direction, heading) for heading, _ in headings])

    return tuple(stacked([in_headings(each, system.headings(each)) for each in directions]) for system in seas.systems)
