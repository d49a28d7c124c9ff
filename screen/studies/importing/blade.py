"""The tables of ``turbine.rotor.blade``, from a model's stations."""

from typing import Any

import numpy as np

from screen.readers.control_laws import rows
from screen.readers.polars import ANGLES, blend
from screen.readers.turbine_draft import AlongBlade, BladeShape, BladeStructure, TurbineDraft
from screen.studies.importing.tables import needed_rows, rounded

FEWEST_STATIONS, MOST_STATIONS = 10, 24
END = 0.002  # of the span; a node this near the root or the tip stands for it
STRUCTURE_TOLERANCE = 0.01
TWIST_TOLERANCE = 0.2  # degrees
STEP = 0.002  # m, over which the structure steps where two stations share a place
LEAST_MASS = 0.01  # kg/m; some blades end in nothing, which a case cannot hold
STIFFNESSES = (1.0, 1e14)  # N·m²


def _aerodynamic_span(shape: BladeShape) -> AlongBlade:
    """The model's own nodes if they are few. Otherwise stations that crowd towards the tip, where the load falls."""
    own = shape.span[(shape.span > END) & (shape.span < 1 - END)]
    if FEWEST_STATIONS <= len(own) <= MOST_STATIONS:
        return own
    even = np.linspace(0, 1, MOST_STATIONS + 2)[1:-1]
    return 0.25 * even + 0.75 * np.sin(np.pi / 2 * even)


def _aerodynamics(shape: BladeShape, turbine: TurbineDraft) -> list[dict[str, Any]]:
    stations = []
    for place in _aerodynamic_span(shape).tolist():
        lift, drag = blend(place, shape.span, list(shape.polars))
        stations.append(
            {
                "radius": round(turbine.root_radius + place * turbine.blade_length, 3),
                "chord": round(float(np.interp(place, shape.span, shape.chord)), 3),
                "twist": round(float(np.interp(place, shape.span, shape.twist)), 3),
                "lift": lift.round(3).tolist(),
                "drag": drag.round(4).tolist(),
            }
        )
    return stations


def _structure(blade: BladeStructure, turbine: TurbineDraft) -> list[dict[str, float]]:
    span = (blade.span - blade.span[0]) / np.ptp(blade.span)
    steps = STEP * np.arange(len(span))
    radius = np.maximum.accumulate(turbine.root_radius + span * turbine.blade_length - steps) + steps
    mass = np.maximum(blade.mass, LEAST_MASS)
    flap, edge = np.clip([blade.flap_stiffness, blade.edge_stiffness], *STIFFNESSES)
    properties = np.array([mass, flap, edge])
    tolerance = np.vstack([STRUCTURE_TOLERANCE * properties, np.full(len(span), TWIST_TOLERANCE)])
    kept = needed_rows(radius, np.vstack([properties, blade.twist]), tolerance)
    sections = rounded(rows(mass=mass, flap_stiffness=flap, edge_stiffness=edge, twist=blade.twist.round(2)), 4)
    return [{"radius": round(float(radius[index]), 3), **sections[index]} for index in kept]


def blade_tables(shape: BladeShape, structure: BladeStructure, turbine: TurbineDraft) -> dict[str, Any]:
    return {
        "structure": _structure(structure, turbine),
        "angles_of_attack": list(ANGLES),
        "aerodynamics": _aerodynamics(shape, turbine),
    }
