"""The steady loads that push a moored hull aside, as forces and moments about the origin.

They are the rotor's thrust and torque in the mean wind, the wind's drag on what stands in the air, and the current's
drag on what lies in the water. The mean force of the waves is of second order, and is left out.
"""

import numpy as np
from jaxtyping import Float

from screen.environment.seas import Seas
from screen.loads.morison.strips import Strips, morison_factors
from screen.loads.rotor.hub_loads import shaft_to_tower
from screen.loads.rotor.installation import Climate, Installation, turn_about_z
from screen.loads.rotor.operation import operating_points
from screen.structure.mesh import rigid_transform
from screen.structure.model import BeamModel


def _drag(
    places: Float[np.ndarray, "strips 3"],
    normals: Float[np.ndarray, "strips 2 3"],
    factor: Float[np.ndarray, "strips"],
    velocity: Float[np.ndarray, "strips 3"],
) -> Float[np.ndarray, "6"]:
    """The sum of factor × |v| v, for the part v of the flow that is normal to each strip."""
    across = np.einsum("snc,sc->sn", normals, velocity)
    resistance = factor * np.linalg.norm(across, axis=1)
    forces = resistance[:, None] * np.einsum("sn,snc->sc", across, normals)
    return np.r_[forces.sum(axis=0), np.cross(places, forces).sum(axis=0)]


def _on_rotor(installation: Installation, climate: Climate) -> Float[np.ndarray, "6"]:
    """At hub height on the tower's axis, in the wind's axes."""
    machine, turbine, speed = installation.machine, installation.turbine, climate.turbulence.speed
    if climate.operating:
        (point,) = operating_points(machine, np.array([speed]))
        return shaft_to_tower(machine) @ np.array([point.thrust, 0, 0, point.torque, 0, 0])
    swept_area = np.pi / 4 * turbine.rotor_diameter**2
    return machine.air_density / 2 * swept_area * turbine.idling_thrust_coefficient * speed**2 * np.eye(6)[0]


def wind_loads(
    structure: BeamModel, seas: Seas, installation: Installation
) -> Float[np.ndarray, "directions states 6"]:
    turbine, tower, mesh = installation.turbine, installation.tower, structure.mesh
    x, y, _ = mesh.frame.nodes[turbine.node]
    to_origin = rigid_transform(np.array([x, y, turbine.hub_height])).T
    on_rotor = [_on_rotor(installation, climate) for climate in installation.climates]
    area = tower.sizes.diameter(structure.design) * tower.length
    factor = installation.machine.air_density / 2 * turbine.tower_drag * area
    places = mesh.ends[tower.element].mean(axis=1)

    def in_condition(climate: int, heading: float) -> Float[np.ndarray, "6"]:
        turn = turn_about_z(heading)
        velocity = np.outer(installation.climates[climate].turbulence.mean_speed(tower.height), turn[:, 0])
        return to_origin @ np.kron(np.eye(2), turn) @ on_rotor[climate] + _drag(places, tower.normals, factor, velocity)

    loads = []
    for direction, states in zip(seas.directions, seas.states, strict=True):
        conditions = zip(installation.climate.tolist(), installation.heading(direction).tolist(), strict=True)
        by_condition = np.array([in_condition(*condition) for condition in conditions])
        loads.append(by_condition[installation.condition[states]])
    return np.array(loads)


def current_loads(strips: Strips, seas: Seas) -> Float[np.ndarray, "directions 6"]:
    points = strips.points
    wet = slice(points.submerged)
    places, normals = points.position[wet], points.normals[wet]
    (factor,) = morison_factors(strips, np.zeros((1, points.submerged))).drag
    currents = (seas.current_velocity(places[:, 2], direction) for direction in seas.directions)
    return np.array([_drag(places, normals, factor, current) for current in currents])
