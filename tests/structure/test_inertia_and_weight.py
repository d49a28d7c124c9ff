"""The small terms of mass and weight, each against a closed form that it alone decides."""

import numpy as np
import pytest

import screen
from screen.structure.assembly import dead_load
from screen.structure.model import build_beam_model
from screen.structure.readings import end_forces, prepare_readings
from screen.structure.reduction import prepare_reduction, reduce_structure
from screen.structure.unit_loads import on_node
from tests.helpers import DENSITY, GRAVITY, MODULUS, SEAWATER, case_of, column, tube

LENGTH = 20.0
AREA, SECOND_MOMENT = tube(1.0, 0.02)
SUBMERGED = column(-25, -25 + LENGTH)


def test_a_timoshenko_element_that_turns_about_its_end_has_the_inertia_of_a_rigid_tube():
    structure = build_beam_model(case_of(column(0, 6, 4.0, 0.05), {"structure.beam_theory": "timoshenko"}))
    area, second_moment = tube(4.0, 0.05)
    length = structure.mesh.length[0]
    turning = np.zeros(12)
    turning[[5, 7, 11]] = length  # both rotations, which count times the length, and the far end's deflection
    expected = DENSITY * (area * length**3 / 3 + second_moment * length)
    assert turning @ structure.matrices.local_mass[0] @ turning == pytest.approx(expected)


def test_water_adds_no_mass_along_a_member():
    modes = screen.modes(case_of(SUBMERGED, {"site.water_depth": 25}), 10).modes
    (vertical,) = [mode.frequency_hz for mode in modes if mode.description == "vertical"]
    assert vertical == pytest.approx(np.sqrt(MODULUS / DENSITY) / (4 * LENGTH), rel=1e-3)


def test_a_flooded_and_fouled_column_sags_under_the_weight_in_water_of_its_steel_and_growth():
    changes = {
        "site.water_depth": 25,
        "structure.gravity_stiffness": True,
        "structure.members.column.flooded": True,
        "marine_growth": {"density": 1400, "zones": [{"top": 0, "bottom": -25, "thickness": 0.1}]},
    }
    structure = build_beam_model(case_of(SUBMERGED, changes))
    load = dead_load(structure.beams, structure.beams.weight, structure.design)
    sag = structure.solver.solve(structure.matrices.stiffness, load[:, None])[:, 0]
    at_head = structure.mesh.node_transform["head"] @ sag[structure.mesh.node_dofs["head"]]
    weight = GRAVITY * ((DENSITY - SEAWATER) * AREA + (1400 - SEAWATER) * tube(1.2, 0.1)[0])
    assert -at_head[2] == pytest.approx(weight * LENGTH**2 / (2 * MODULUS * AREA))


def test_the_foot_of_a_loaded_column_carries_the_moment_of_the_weight_that_has_swayed():
    rigidity = MODULUS * SECOND_MOMENT
    weight = 0.5 * np.pi**2 * rigidity / (4 * LENGTH**2)
    changes = {
        "structure.gravity_stiffness": True,
        "structure.material.density": 100,
        "structure.masses.head.mass": weight / GRAVITY,
    }
    structure = build_beam_model(case_of(column(0, LENGTH), changes))
    readings = prepare_readings(structure.mesh, end_forces(structure.mesh, "column", "foot", np.eye(3)))
    reduction = prepare_reduction(readings, {"push": on_node(structure.mesh, "head")}, 12)
    _, responses = reduce_structure(structure.beams, structure.solver, reduction, structure.design)
    shear, moment = -responses["push"].static_readings(np.eye(6))[[0, 4], 0]
    number = np.sqrt(weight / rigidity)
    assert shear == pytest.approx(1)
    assert moment == pytest.approx(np.tan(number * LENGTH) / number, rel=2e-4)
