"""Floating cases, and the transfer functions of any member forces in them."""

from dataclasses import replace

import numpy as np

from screen.details.hot_spots import HotSpots
from screen.details.read_out_points import member_axes
from screen.methods.hull_motions import of_motions
from screen.methods.method import Solution
from screen.methods.one_sea_state import wave_readings
from screen.pipeline.methods import linear_plan
from screen.structure.readings import end_forces, prepare_readings
from screen.structure.reduction import prepare_reduction, reduce_structure

STRIPS = {"structure.hull.flow": "strips"}
TURBINE = {"hub_height": 90, "rotor_diameter": 126, "operating_table": "nrel-5mw", "controller_frequency": 0.02}
BRACES = [
    f"{kind}-{number}" for kind in ("upper-delta", "lower-delta", "upper-y", "lower-y", "cross") for number in "123"
]
BRACE_OF = dict(enumerate(BRACES, start=8))
"""By the number of HydroDyn's member."""
LINE = {"length": 900, "mass": 80, "diameter": 0.09, "stiffness": 4e8}
SPAR = {
    "format": 1,
    "structure": {
        "sections": {"wide": {"diameter": 10, "thickness": 0.06}, "neck": {"diameter": 7, "thickness": 0.05}},
        "hull": {
            "flow": "strips",
            "tower_on": "spar",
            "columns": {
                "spar": {
                    "position": [0, 0],
                    "bottom": -90,
                    "parts": [
                        {"top": -12, "section": "wide"},
                        {"top": -4, "section": ["wide", "neck"]},
                        {"top": 10, "section": "neck"},
                    ],
                    "plates": [{"elevation": -90, "thickness": 0.1}],
                    "ballast": [{"bottom": -90, "top": -75, "density": 3000}, {"bottom": -75, "top": "level"}],
                }
            },
            "moorings": {
                f"line-{number}": LINE | {"fairlead": [6 * x, 6 * y, -60], "anchor": [850 * x, 850 * y]}
                for number, (x, y) in enumerate([(1, 0), (0, 1), (-1, 0), (0, -1)])
            },
        },
        "tower": {"weld_spacing": 40, "cans": [{"top": 80, "diameter": 7, "top_diameter": 4, "thickness": 0.03}]},
        "masses": {"top": {"mass": 3e5, "inertia": [2e7, 2e7, 2e7]}},
    },
    "hydrodynamics": {"drag": 0.6},
    "marine_growth": {"zones": [{"top": 0, "bottom": -30, "thickness": 0.05}]},
    "site": {"water_depth": 320, "sea_states": [{"hs": 3, "tp": 8, "probability": 1}]},
}


def sea(hs, tp, **more):
    return {"site.sea_states": [{"hs": hs, "tp": tp, "probability": 1, **more}]}


def brace_forces(prepared, number):
    """The six forces that a brace applies to the column at its first end, so that tension is positive."""
    mesh = prepared.structure.mesh
    member = mesh.frame.members[BRACE_OF[number]]
    end = prepared.catalogue.topology.ends[member.name, member.nodes[0]]
    return end_forces(mesh, member.name, end.node, -member_axes(end))


def tower_moment(prepared):
    return end_forces(prepared.structure.mesh, "tower-0-0", "interface", np.eye(3))[4]


def reading(prepared, readings):
    """A solution whose one detail has these readings."""
    structure = prepared.structure
    unit_loads = {name: source.unit_loads for name, source in prepared.sources.items()}
    reduction = prepare_reduction(prepare_readings(structure.mesh, readings), unit_loads, prepared.reduction.mode_count)
    modes, responses = reduce_structure(structure.beams, structure.solver, reduction, structure.design)
    loads = {name: source.at(structure.design, responses[name]) for name, source in prepared.sources.items()}
    spots = HotSpots(np.arange(len(readings))[None], np.eye(len(readings))[None], np.zeros(1, bool), (), ())
    return Solution(modes, loads, spots)


def transfer(prepared, solution, frequency, *, motions=False):
    """(readings, frequencies), for each metre of wave amplitude in the first sea state."""
    seas, solution = prepared.seas, of_motions(solution) if motions else solution
    plan = replace(linear_plan(prepared), modes=solution.modes.count)
    ((_, found),) = wave_readings(plan, seas, solution, seas.direction(0), seas.wind_sea, [0], frequency)
    return found[0, 0]


def column_of(rows, name):
    return np.array([float(row[name]) for row in rows])


def relative_error(found, expected):
    """The r.m.s. of the difference over that of the expected values."""
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)
