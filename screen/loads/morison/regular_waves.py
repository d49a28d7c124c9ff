"""The full Morison load of regular waves, stepped through their phase.

Arrays of the water's motion have the axes points, phases and waves, and may hold one entry for a whole axis.
"""

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace, pytree, safe_sqrt
from screen.environment.seas import Seas
from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.loads.morison.points import LoadPoints
from screen.loads.morison.strips import Hydrodynamics, MorisonFactors, Strips, diffraction

PHASES = 24
PHASE_ANGLES = 2 * np.pi * np.arange(PHASES) / PHASES
LOWEST_TROUGH = 0.95  # of the depth
THINNEST_STRIP = 1e-3  # m; a level member is wetted at once

Field = Float[Array, "#points #phases waves"]


@pytree
class Components:
    """Makes a wave's motion fade with depth as a sea's does: as a weighted sum of Airy waves of nearby frequencies."""

    frequency_ratio: Float[Array, "components waves"]
    weight: Float[Array, "components waves"]


@pytree
class RegularWaves:
    period: Float[Array, "waves"]  # s
    amplitude: Float[Array, "waves"]  # m
    rise: Float[Array, "waves"] | None = None  # of the mean level above still water, m
    components: Components | None = None  # None for Airy waves


@pytree
class Profiles:
    """Amplitudes of the water's motion per metre of wave amplitude: velocities in 1/s, accelerations in 1/s²."""

    forward_velocity: Field
    upward_velocity: Field
    forward_acceleration: Field
    upward_acceleration: Field


def motion_profiles(waves: RegularWaves, elevation: Float[Array, "points #phases #waves"], depth: Scalar) -> Profiles:
    """ω cosh k(z+d)/sinh kd forwards and ω sinh k(z+d)/sinh kd upwards, and ω times those, summed over components."""
    alone = np.ones((1, len(waves.period)))
    components = waves.components or Components(alone, alone)
    forward_velocity = upward_velocity = forward_acceleration = upward_acceleration = 0.0
    for ratio, weight in zip(components.frequency_ratio, components.weight, strict=True):
        omega = (2 * np.pi * ratio / waves.period)[None, None, :]
        forward, upward = depth_decay(wave_number(omega, depth), elevation, depth)
        speed = weight[None, None, :] * omega
        forward_velocity += speed * forward
        upward_velocity += speed * upward
        forward_acceleration += speed * omega * forward
        upward_acceleration += speed * omega * upward
    return Profiles(forward_velocity, upward_velocity, forward_acceleration, upward_acceleration)


def _elevations(points: LoadPoints, waves: RegularWaves, heading: Scalar, depth: Scalar) -> tuple[Field, Field]:
    """a cos θ, which is the surface above each point, and a sin θ, with θ = ωt − kx; both in m."""
    xp = namespace(points.position, waves.period, waves.amplitude, heading)
    number = wave_number(2 * np.pi / waves.period, depth)
    distance = points.position @ unit_vector(heading)
    lag = distance[:, None, None] * number[None, None, :]
    # The addition theorem spares a cosine for every point, phase and wave.
    amplitude = waves.amplitude[None, None, :]
    cos_lag, sin_lag = amplitude * xp.cos(lag), amplitude * xp.sin(lag)
    time = PHASE_ANGLES[None, :, None]
    in_phase = np.cos(time) * cos_lag + np.sin(time) * sin_lag
    in_quadrature = np.sin(time) * cos_lag - np.cos(time) * sin_lag
    return in_phase, in_quadrature


def wheeler_stretching(points: LoadPoints, surface: Field, depth: Scalar) -> tuple[Field, Field]:
    """The wet share of each strip, and the elevation z′ = (z − η)/(1 + η/d) at which its motion is read.

    That maps the moving surface η to still water and leaves the seabed in place (Wheeler 1970). The point of a
    partly wet strip moves down with its wet part.
    """
    xp = namespace(surface, points.strip)
    surface = xp.maximum(surface, -LOWEST_TROUGH * depth)
    bottom = points.strip[:, 0, None, None]
    top = points.strip[:, 1, None, None]
    wet_share = xp.clip((surface - bottom) / xp.maximum(top - bottom, THINNEST_STRIP), 0, 1)
    elevation = bottom + wet_share * (points.position[:, 2, None, None] - bottom)
    stretched = (elevation - surface) / (1 + surface / depth)
    return wet_share, xp.minimum(stretched, 0.0)


def _normal_to_members(
    points: LoadPoints, heading: Scalar, forward: Field, downward: Field
) -> Float[Array, "points 2 phases waves"]:
    """A vector in the plane of the waves, along each member's two normals."""
    along_waves = (points.normals @ unit_vector(heading))[:, :, None, None]
    upwards = points.normals[:, :, 2, None, None]
    return along_waves * forward[:, None] - upwards * downward[:, None]


def _on_strips(factor: Float[Array, "#waves points"]) -> Float[Array, "points 1 1 #waves"]:
    return factor.T[:, None, None, :]


@pytree
class WaterMotion:
    """What Morison's factors multiply, normal to each member and times the wet share. No design value changes it."""

    acceleration: Float[Array, "points 2 phases waves"]  # a, m/s²
    quarter_later: Float[Array, "points 2 phases waves"] | None  # a quarter of a period on, where members diffract
    squared_velocity: Float[Array, "points 2 phases waves"]  # |v| v, m²/s²


def water_motion(
    hydrodynamics: Hydrodynamics, seas: Seas, waves: RegularWaves, heading: Scalar, direction: Scalar
) -> WaterMotion:
    """The waves travel towards `heading`, and the current follows the mean `direction` (rad).

    With stretching the motion reaches the moving surface; without it, it ends at still water.
    """
    points, depth = hydrodynamics.points, seas.depth
    cos, sin = _elevations(points, waves, heading, depth)
    wet_share: Array = 1.0
    elevation = points.position[:, 2, None, None]
    if hydrodynamics.stretched:
        surface = cos if waves.rise is None else cos + waves.rise[None, None, :]
        wet_share, elevation = wheeler_stretching(points, surface, depth)
    profiles = motion_profiles(waves, elevation, depth)

    forward = wet_share * profiles.forward_acceleration
    upward = wet_share * profiles.upward_acceleration
    acceleration = _normal_to_members(points, heading, forward * -sin, upward * cos)
    quarter_later = None
    if hydrodynamics.diffracts:
        quarter_later = _normal_to_members(points, heading, forward * -cos, upward * -sin)

    velocity = _normal_to_members(points, heading, profiles.forward_velocity * cos, profiles.upward_velocity * sin)
    if seas.current is not None:
        current = seas.current_velocity(elevation, direction)
        velocity = velocity + namespace(current).einsum("pnc,p...c->pn...", points.normals, current)
    speed = wet_share * safe_sqrt(velocity[:, 0] ** 2 + velocity[:, 1] ** 2)
    return WaterMotion(acceleration, quarter_later, speed[:, None] * velocity)


def regular_wave_loads(
    strips: Strips, factors: MorisonFactors, motion: WaterMotion, waves: RegularWaves, depth: Scalar
) -> Float[Array, "loads phases waves"]:
    """inertia × a + drag × |v| v in N, on the structure at rest."""
    if motion.quarter_later is None:
        inertia_load = _on_strips(factors.inertia) * motion.acceleration
    else:
        # A complex coefficient shifts the load's phase: its imaginary part takes the acceleration a quarter period on.
        inertia = factors.inertia * diffraction(strips, wave_number(2 * np.pi / waves.period, depth)).T
        inertia_load = _on_strips(inertia.real) * motion.acceleration + _on_strips(inertia.imag) * motion.quarter_later
    drag_load = _on_strips(factors.drag) * motion.squared_velocity
    return (inertia_load + drag_load).reshape(-1, PHASES, len(waves.period))
