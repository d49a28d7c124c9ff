"""All that is known of a turbine: the data that screening and the simulation share."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.rotor import Drivetrain, Rotor
from screen.loads.rotor.blade_modes import BladeModes, blade_modes
from screen.loads.rotor.blades import BLADES, Blades, blades_of
from screen.loads.rotor.controller import Controller, controller_of


@dataclass(frozen=True, eq=False)
class Machine:
    blades: Blades
    modes: BladeModes
    drivetrain: Drivetrain
    controller: Controller
    overhang: float  # m upwind of the tower's axis
    tilt: float  # rad, with the upwind end of the shaft raised
    cone: float  # rad, with the tips upwind
    air_density: float  # kg/m³

    @property
    def rigid_inertia(self) -> Float[np.ndarray, "6"]:
        """The diagonal of the rotor's mass matrix about the hub, if it were one rigid body; the hub's mass apart."""
        mass = BLADES * self.modes.mass.sum()
        of_blades = BLADES * self.modes.inertia
        about_shaft = of_blades + self.drivetrain.hub_inertia + self.drivetrain.generator_inertia
        return np.array([mass, mass, mass, about_shaft, of_blades / 2, of_blades / 2])

    @property
    def spinning_inertia(self) -> float:
        """What a torque on the rotor's shaft must speed up, kg·m²."""
        drivetrain = self.drivetrain
        generator = drivetrain.gear_ratio**2 * drivetrain.generator_inertia
        return BLADES * self.modes.inertia + drivetrain.hub_inertia + generator


def machine_of(rotor: Rotor, air_density: float) -> Machine:
    blades = blades_of(rotor)
    return Machine(
        blades=blades,
        modes=blade_modes(rotor, blades),
        drivetrain=rotor.drivetrain,
        controller=controller_of(rotor.controller, blades),
        overhang=rotor.overhang,
        tilt=float(np.radians(rotor.tilt)),
        cone=float(np.radians(rotor.cone)),
        air_density=air_density,
    )
