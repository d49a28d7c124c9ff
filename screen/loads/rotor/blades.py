"""A rotor's blades as arrays.

The rotor is taken as plane: coning shortens every radius by its cosine. x points downwind along the shaft, about which
the rotor turns, and t along a blade's motion. A section's chord lies at its twist plus the pitch from that plane.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.rotor import Rotor

BLADES = 3

AtStations = Float[np.ndarray, "*cases stations"]


@dataclass(frozen=True, eq=False)
class Blades:
    root: float  # m from the axis
    tip: float
    radius: Float[np.ndarray, "stations"]  # m
    width: Float[np.ndarray, "stations"]  # of blade that each station stands for, m
    chord: Float[np.ndarray, "stations"]  # m
    twist: Float[np.ndarray, "stations"]  # rad
    angles: Float[np.ndarray, "angles"]  # of attack, rad
    lift: Float[np.ndarray, "stations angles"]
    drag: Float[np.ndarray, "stations angles"]
    facing: float  # the share of the wind's speed that is normal to a blade, under tilt and cone

    def coefficients(self, angle_of_attack: AtStations) -> tuple[AtStations, AtStations]:
        """Cl and Cd, linear between the angles of the table and constant beyond them."""
        place = np.interp(angle_of_attack, self.angles, np.arange(len(self.angles)))
        below = np.minimum(place.astype(int), len(self.angles) - 2)
        share = place - below
        entry = below + len(self.angles) * np.arange(len(self.radius))

        def read(table: np.ndarray) -> AtStations:
            return (1 - share) * table.take(entry) + share * table.take(entry + 1)

        return read(self.lift), read(self.drag)


def blades_of(rotor: Rotor) -> Blades:
    blade, stations = rotor.blade, rotor.blade.aerodynamics
    coning = float(np.cos(np.radians(rotor.cone)))
    root, tip = coning * blade.structure[0].radius, coning * blade.structure[-1].radius
    radius = coning * np.array([station.radius for station in stations])
    # The trapezoidal rule, with no load at the root and the tip.
    with_ends = np.concatenate([[root], radius, [tip]])
    return Blades(
        root=root,
        tip=tip,
        radius=radius,
        width=(with_ends[2:] - with_ends[:-2]) / 2,
        chord=np.array([station.chord for station in stations], float),
        twist=np.radians([station.twist for station in stations]),
        angles=np.radians(blade.angles_of_attack),
        lift=np.array([station.lift for station in stations], float),
        drag=np.array([station.drag for station in stations], float),
        facing=coning * float(np.cos(np.radians(rotor.tilt))),
    )
