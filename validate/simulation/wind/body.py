"""The masses, springs and dampers of a rotor, and how it is joined to the structure."""

import numpy as np
import scipy.linalg
from jaxtyping import Float

from screen.loads.rotor.blade_modes import pitched
from screen.loads.rotor.blades import BLADES
from screen.loads.rotor.installation import Installation, turn_about_z
from screen.loads.rotor.machine import Machine
from screen.loads.rotor.momentum import Flow, section_forces
from screen.loads.rotor.operation import OperatingPoint
from screen.structure.mesh import rigid_transform
from validate.simulation.wind.body_loops import (
    COORDINATES,
    FIRST_MODE,
    GENERATOR,
    ROLL,
    STIFFNESS,
    TWIST,
    Body,
    Matrices,
)

AtHub = Float[np.ndarray, "6 6"]


def _twists(machine: Machine) -> bool:
    """A shaft with no inertia behind it passes the generator's torque on as a rigid one does."""
    return machine.drivetrain.stiffness is not None and machine.drivetrain.generator_inertia > 0


def _constant_matrices(machine: Machine) -> Matrices:
    """The hub's own mass is zero here, since the case's top mass holds the rigid rotor."""
    drivetrain, modes = machine.drivetrain, machine.modes
    matrices = np.zeros((3, COORDINATES, COORDINATES))
    mass, damping, stiffness = matrices

    # The speeds of the rotor and of the generator, for a unit rate of each coordinate.
    rotor_speed, generator_speed = np.zeros((2, COORDINATES))
    rotor_speed[[ROLL, GENERATOR, TWIST]] = 1, 1, _twists(machine)
    generator_speed[[ROLL, GENERATOR]] = 1, drivetrain.gear_ratio
    mass += (BLADES * modes.inertia + drivetrain.hub_inertia) * np.outer(rotor_speed, rotor_speed)
    mass += drivetrain.generator_inertia * np.outer(generator_speed, generator_speed)
    mass[ROLL, ROLL] = 0.0
    damping[TWIST, TWIST] = drivetrain.damping
    stiffness[TWIST, TWIST] = drivetrain.stiffness or 1.0  # any spring holds a twist that nothing drives

    bending = np.arange(FIRST_MODE, COORDINATES)
    omega = np.tile(modes.omega, BLADES)
    mass[bending, bending] = 1.0
    damping[bending, bending] = 2 * modes.damping_ratio * omega
    stiffness[bending, bending] = omega**2
    return matrices


def body_of(machine: Machine) -> Body:
    drivetrain, modes = machine.drivetrain, machine.modes
    geared = drivetrain.gear_ratio * drivetrain.generator_inertia
    return Body(
        constant=_constant_matrices(machine),
        shapes=np.ascontiguousarray(modes.at_stations),
        mass_moment=modes.shapes @ modes.mass,
        radial_moment=modes.shapes @ (modes.mass * modes.radius),
        overlap=np.ascontiguousarray(np.einsum("dis,ejs,s->deij", modes.shapes, modes.shapes, modes.mass)),
        tension_stiffness=np.ascontiguousarray(np.einsum("dis,djs,s->ij", modes.slopes, modes.slopes, modes.pull)),
        momentum_per_speed=float(BLADES * modes.inertia + drivetrain.hub_inertia + geared),
        twists=float(_twists(machine)),
    )


def steady_deflection(
    machine: Machine, body: Body, point: OperatingPoint, flow: Flow
) -> Float[np.ndarray, "coordinates"]:
    """Near enough to start from: the stiffening is taken mode by mode."""
    forces = np.array(section_forces(machine.blades, flow, np.array([point.pitch]), machine.air_density))
    modal_force = np.einsum("dms,ds->m", pitched(body.shapes, point.pitch), forces)
    stiffness = machine.modes.omega**2 + point.rotor_speed**2 * np.diag(body.tension_stiffness)
    position = np.zeros(COORDINATES)
    position[FIRST_MODE:] = np.tile(modal_force / stiffness, BLADES)
    position[TWIST] = body.twists * point.torque / body.constant[STIFFNESS, TWIST, TWIST]
    return position


def tilted(tilt: float) -> AtHub:
    """Takes loads from the axes of a shaft whose upwind end is raised by `tilt` (rad) to the wind's axes."""
    cos, sin = np.cos(tilt), np.sin(tilt)
    return np.kron(np.eye(2), [[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])


def to_node(installation: Installation, heading: float, upwind: float) -> AtHub:
    """Takes loads in the wind's axes, at hub height and `upwind` m before the tower, to global loads on the node."""
    lever = rigid_transform(np.array([-upwind, 0.0, installation.hub_above_node])).T
    return np.kron(np.eye(2), turn_about_z(heading)) @ lever


def lacking_mass(held: AtHub, machine: Machine) -> AtHub:
    """What the mass that is `held` at the hub still lacks of the rigid rotor's, in the shaft's axes.

    A top mass can be large enough and yet sit in the wrong place. The blades would then take more mass from the hub
    than it has, and a negative mass runs away in time. Each eigenvalue is the share that is held of one motion's mass.
    """
    rigid = np.diag(machine.rigid_inertia)
    share, motions = scipy.linalg.eigh(held, rigid)
    momenta = rigid @ motions
    return (momenta * np.maximum(1 - share, 0)) @ momenta.T
