"""One flexible blade in harmonic motion, reduced to the loads at its root.

The blade has five coordinates: two rigid motions of its root, and its three modes. The generalised forces on the
rigid motions are the root's loads. With their dynamic stiffness Z, the blade's equation is

    g = (forces from gusts and pitch) − Z y

and g is zero on the modes, which eliminates them.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Complex, Float

from screen.loads.rotor.blade_modes import MODES, pitched
from screen.loads.rotor.linear_aerodynamics import Stations, force_transfer
from screen.loads.rotor.machine import Machine
from screen.loads.rotor.operation import OperatingPoint
from screen.loads.rotor.sampled_wind import gust_shapes

ROOT, FLEXIBLE = slice(2), slice(2, None)


@dataclass(frozen=True, eq=False)
class RootLoads:
    """On the two rigid motions, for a unit of each cause. The inertia of a rigid blade is left out."""

    per_motion: Complex[np.ndarray, "frequencies 2 2"]
    per_gust: Complex[np.ndarray, "frequencies 2 gusts"]
    per_pitch: Complex[np.ndarray, "frequencies 2"]


def _rigid_shapes(radius: Float[np.ndarray, "places"], whirl: int) -> Float[np.ndarray, "2 2 places"]:
    """Along x and t. The blades together move downwind and turn about the shaft; in a whirl they tilt and shift."""
    one, zero = np.ones_like(radius), np.zeros_like(radius)
    if whirl == 0:
        return np.array([[one, zero], [zero, radius]])
    return np.array([[radius, zero], [zero, one]])


def structural_stiffness(
    machine: Machine, point: OperatingPoint, omega: Float[np.ndarray, "frequencies"], whirl: int
) -> Complex[np.ndarray, "frequencies 5 5"]:
    """−ν² M + Ω² G + K + iν C, for a hub that moves at ω, which a blade feels at ν = ω + whirl × Ω.

    G = ∫ T φ′φ′ − ∫ m φₜφₜ, with the tension T per Ω², stiffens the blade and softens it in its plane. On the tilt
    the same terms give the gyroscopic moment. A shift of the hub accelerates every blade by −ω², whatever it feels.
    """
    modes, speed = machine.modes, point.rotor_speed
    rigid = _rigid_shapes(modes.radius, whirl)
    rigid_slopes = np.gradient(rigid, modes.radius, axis=2)
    shapes = np.concatenate([rigid, pitched(modes.shapes, point.pitch)], axis=1)
    slopes = np.concatenate([rigid_slopes, pitched(modes.slopes, point.pitch)], axis=1)
    mass_x, mass_t = (shapes * modes.mass) @ shapes.swapaxes(1, 2)
    tension = ((slopes * modes.pull) @ slopes.swapaxes(1, 2)).sum(axis=0)
    mass = mass_x + mass_t

    seen = (omega + whirl * speed)[:, None, None]
    fixed = omega[:, None, None]
    elastic = np.diag([0, 0, *modes.omega**2])
    viscous = np.diag([0, 0, *(2 * modes.damping_ratio * modes.omega)])
    stiffness = elastic + speed**2 * (tension - mass_t) - seen**2 * mass + 1j * seen * viscous
    if whirl:
        stiffness[:, 1, :] = stiffness[:, :, 1] = -(fixed[:, 0] ** 2) * mass[1]
    # The case's own top mass holds the inertia of the rigid rotor.
    stiffness[:, ROOT, ROOT] += fixed**2 * mass[ROOT, ROOT]
    return stiffness


def root_loads(
    machine: Machine, point: OperatingPoint, stations: Stations, omega: Float[np.ndarray, "frequencies"], whirl: int
) -> RootLoads:
    """For all blades in step (`whirl` = 0), or a third of a period apart in either order (±1)."""
    blades = machine.blades
    seen = omega + whirl * point.rotor_speed
    rigid = _rigid_shapes(blades.radius, whirl)
    along_x, along_t = np.concatenate([rigid, pitched(machine.modes.at_stations, point.pitch)], axis=1)
    per_wind, per_motion, per_pitch = force_transfer(stations, seen)
    shapes = np.stack([along_x, along_t])

    def generalised(force: np.ndarray, patterns: Float[np.ndarray, "patterns stations"]) -> np.ndarray:
        """Σ φ · f over the stations, for each pattern of a change along the blade."""
        weights = np.einsum("dis,js->dsij", shapes, patterns).reshape(force[0].size, -1)
        return (force.reshape(len(omega), -1) @ weights).reshape(len(omega), len(along_x), -1)

    # Moving downwind takes wind from a station, and moving forwards adds to its speed.
    aerodynamic_damping = generalised(per_wind, along_x) - generalised(per_motion, along_t)
    rates = 1j * np.column_stack([omega, omega, *[seen] * MODES])
    stiffness = structural_stiffness(machine, point, omega, whirl) + aerodynamic_damping * rates[:, None, :]

    axial_gusts, tangential_gusts = gust_shapes(blades.radius / blades.tip)
    causes = [
        -stiffness[:, :, ROOT],
        generalised(per_wind, blades.facing * axial_gusts),
        generalised(per_motion, tangential_gusts),
        generalised(per_pitch, np.ones((1, len(blades.radius)))),
    ]
    forces = np.concatenate(causes, axis=2)
    deflection = np.linalg.inv(stiffness[:, FLEXIBLE, FLEXIBLE]) @ forces[:, FLEXIBLE]
    loads = forces[:, ROOT] - stiffness[:, ROOT, FLEXIBLE] @ deflection
    return RootLoads(loads[:, :, :2], loads[:, :, 2:-1], loads[:, :, -1])
