"""The mean wind over the rotor, whose shear and whose slowing before the tower load the blades once a turn."""

import numpy as np
from jaxtyping import Float

from screen.environment.turbulence import Turbulence
from screen.loads.rotor.machine import Machine


def sheared_wind(
    turbulence: Turbulence, radius: Float[np.ndarray, "rings"], azimuth: Float[np.ndarray, "azimuths"]
) -> Float[np.ndarray, "rings azimuths"]:
    """m/s. The azimuth counts from y towards z, so a blade points straight down at −90°."""
    return turbulence.mean_speed(turbulence.hub_height + np.outer(radius, np.sin(azimuth)))


def tower_dip(
    machine: Machine, radius: Float[np.ndarray, "rings"], azimuth: Float[np.ndarray, "azimuths"]
) -> Float[np.ndarray, "rings azimuths"]:
    """(x² − y²)/(x² + y²)² in 1/m², at x before the tower's axis and y beside it; zero above the hub.

    In the potential flow round a tower of radius a, the wind loses a² times this share of its speed.
    """
    below = np.outer(radius, -np.sin(azimuth))
    beside = np.outer(radius, np.cos(azimuth))
    clearance = machine.overhang + radius[:, None] * np.tan(machine.cone) + below * np.tan(machine.tilt)
    clearance = np.maximum(clearance, machine.overhang / 2)
    dip = (clearance**2 - beside**2) / (clearance**2 + beside**2) ** 2
    return dip * np.clip(below / machine.overhang, 0, 1)
