"""A reference turbine scaled to a size and a power."""

from dataclasses import replace

import numpy as np

from screen.case.schema.rotor import Drivetrain
from screen.loads.rotor.controller import Controller
from screen.loads.rotor.machine import Machine

MASS_EXPONENT = 2.0
"""A blade's mass grows about as this power of its length, from the 5 MW rotor to the 15 and 22 MW ones."""


def scaled(machine: Machine, length: float, speed: float) -> Machine:
    """Similar in shape and flow, with lengths times `length` and wind and tip speeds times `speed`.

    The blades' modes and the controller keep their frequencies in multiples of the rotor's speed.
    """
    rate = speed / length
    mass = length**MASS_EXPONENT
    inertia, torque = mass * length**2, length**3 * speed**2
    blades, modes, drivetrain, controller = machine.blades, machine.modes, machine.drivetrain, machine.controller
    lengths = {name: length * getattr(blades, name) for name in ("root", "tip", "radius", "width", "chord")}
    gain = inertia * rate**2 / torque
    return replace(
        machine,
        overhang=length * machine.overhang,
        blades=replace(blades, **lengths),
        modes=replace(
            modes,
            radius=length * modes.radius,
            mass=mass * modes.mass,
            pull=inertia * modes.pull,
            shapes=modes.shapes / np.sqrt(mass),
            slopes=modes.slopes / np.sqrt(mass) / length,
            at_stations=modes.at_stations / np.sqrt(mass),
            omega=rate * modes.omega,
        ),
        drivetrain=Drivetrain.model_construct(
            hub_inertia=inertia * drivetrain.hub_inertia,
            generator_inertia=inertia * drivetrain.generator_inertia,
            gear_ratio=drivetrain.gear_ratio,
            stiffness=drivetrain.stiffness and inertia * rate**2 * drivetrain.stiffness,
            damping=inertia * rate * drivetrain.damping,
        ),
        controller=replace(
            controller,
            rated_speed=rate * controller.rated_speed,
            torque_speeds=rate * controller.torque_speeds,
            torques=torque * controller.torques,
            proportional=gain / rate * controller.proportional,
            integral=gain * controller.integral,
            least_pitch_winds=speed * controller.least_pitch_winds,
            filter_omega=rate * controller.filter_omega,
            actuator_omega=controller.actuator_omega and rate * controller.actuator_omega,
        ),
    )


def quickened(controller: Controller, factor: float) -> Controller:
    """With the natural frequency of the pitch loop times `factor`, at about the same damping ratio."""
    return replace(controller, proportional=factor * controller.proportional, integral=factor**2 * controller.integral)
