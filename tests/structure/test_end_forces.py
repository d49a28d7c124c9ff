"""All six forces at a member's end, and a structure that no support holds, against statics and closed forms."""

import numpy as np
import pytest

from screen.case.geometry.expansion import expand
from screen.methods.dynamics import dynamic_part, modal_equation, modal_motion
from screen.structure.model import build_beam_model
from screen.structure.modes import natural_frequencies, structural_damping
from screen.structure.readings import end_forces, prepare_readings
from screen.structure.reduction import prepare_reduction, reduce_structure
from screen.structure.unit_loads import normal_to_elements, on_node
from tests.helpers import DENSITY, MODULUS, case_of, column, tube


def reduced(structure, member, node, unit_loads, modes=12):
    readings = prepare_readings(structure.mesh, end_forces(structure.mesh, member, node, np.eye(3)))
    reduction = prepare_reduction(readings, {"test": unit_loads}, modes)
    found, responses = reduce_structure(structure.beams, structure.solver, reduction, structure.design)
    return found, responses["test"]


def held_by(force, moment, arm):
    """What a clamp applies to balance a load at `arm` from it."""
    return -np.concatenate([force, moment + np.cross(arm, force)])


def test_the_foot_of_a_leaning_cantilever_balances_any_load_on_its_head():
    head = np.array([7.0, -4.0, 12.0])
    structure = build_beam_model(case_of(column(0, 12), {"structure.nodes.head": head.tolist()}))
    _, response = reduced(structure, "column", "foot", on_node(structure.mesh, "head"))
    expected = np.array([held_by(load[:3], load[3:], head) for load in np.eye(6)]).T
    assert response.static_readings(np.eye(6)) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("element", [0, 5], ids=["on the gauged element itself", "further along"])
def test_and_any_load_along_its_length(element):
    structure = build_beam_model(case_of(column(0, 12), {"structure.nodes.head": [7.0, -4.0, 12.0]}))
    mesh = structure.mesh
    _, response = reduced(structure, "column", "foot", normal_to_elements(mesh, np.array([element]), np.array([[0.3]])))
    place = 0.7 * mesh.ends[element, 0] + 0.3 * mesh.ends[element, 1]
    expected = np.array([held_by(normal, np.zeros(3), place) for normal in mesh.axes[element, 1:]]).T
    assert response.static_readings(np.eye(2)) == pytest.approx(expected, abs=1e-7)


@pytest.fixture(scope="module")
def free_beam():
    """A tube of 40 m with no support, loaded and read at its middle."""
    upper = {
        "structure.nodes.tip": [0, 0, 40],
        "structure.members.upper": {"nodes": ["head", "tip"], "section": "tube"},
    }
    case = case_of(column(0, 20), upper)
    frame = expand(case)
    frame.supports.clear()
    structure = build_beam_model(case, frame)
    return reduced(structure, "upper", "head", on_node(structure.mesh, "head"), modes=20)


def test_a_free_beam_has_six_rigid_modes_and_then_the_free_free_ones(free_beam):
    area, second_moment = tube(1.0, 0.02)
    first = 4.73004**2 / (2 * np.pi * 40**2) * np.sqrt(MODULUS * second_moment / (DENSITY * area))
    frequencies = natural_frequencies(free_beam[0])
    assert (frequencies[:6] == 0).all()
    assert frequencies[6:8] == pytest.approx([first, first], rel=1e-4)


@pytest.mark.parametrize("omega", [0.03, 0.1, 8.0])
def test_a_free_beam_shaken_at_its_middle_bends_under_its_own_inertia(free_beam, omega):
    """M = F sinh βl sin βl/(2β (cosh βl sin βl + sinh βl cos βl)) with l = L/2, which is F L/8 when slow."""
    modes, response = free_beam
    area, second_moment = tube(1.0, 0.02)
    beta = (omega**2 * DENSITY * area / (MODULUS * second_moment)) ** 0.25
    x = 20 * beta
    expected = np.sinh(x) * np.sin(x) / (np.cosh(x) * np.sin(x) + np.sinh(x) * np.cos(x)) / (2 * beta)
    push = np.eye(6)[:, :1]
    equation = modal_equation(modes, np.array([omega]), 0 * structural_damping(modes)[None], modes.count)
    forces = response.modal_forces(push)[None, None] + 0j
    motion = dynamic_part(modes, modal_motion(equation, forces), forces)[0, 0]
    moment = (response.static_readings(push) + modes.readings @ motion)[4, 0]
    assert abs(moment) == pytest.approx(expected, rel=1e-3)
