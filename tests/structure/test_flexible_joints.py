"""Local joint flexibility against its check values and the closed form of a cantilever on springs."""

import numpy as np
import pytest

import screen
from screen.structure.flexible_joints import RIGID
from screen.structure.joint_springs import buitrago, fessler
from screen.structure.model import build_beam_model
from screen.structure.sizes import tube_shear_factor
from tests.details.joints import BRACE_LENGTH, deflection, direction, joint_data
from tests.helpers import JACKET, MODULUS, PILE, case_of, damages, table, tube

MOTIONS = ("axial", "ipb", "opb")


@pytest.mark.parametrize("row", table("joint_flexibility.csv"), ids=lambda row: row["joint"])
def test_the_equations_equal_the_check_file(row):
    chord, wall, diameter, brace_wall, angle = (
        np.array([float(row[key])]) for key in ("D_mm", "T_mm", "da_mm", "ta_mm", "theta_a_deg")
    )
    beta, gamma, sine = diameter / chord, chord / (2 * wall), np.sin(np.radians(angle))
    found = {
        "buitrago": buitrago(beta, gamma, brace_wall / wall, sine, np.array([row["joint"] == "X1"])),
        "fessler": fessler(beta, gamma, sine),
    }
    for name, values in found.items():
        assert np.ravel(values) == pytest.approx([float(row[f"calc_{name}_{each}"]) for each in MOTIONS], rel=1e-5)


@pytest.mark.parametrize("nodes", [["head", "a-tip"], ["a-tip", "head"]])
@pytest.mark.parametrize("refinement", [1, 6])  # the face lies in the first element, or in a later one
@pytest.mark.parametrize("theory", ["euler-bernoulli", "timoshenko"])
def test_a_brace_is_a_shortened_cantilever_on_three_springs(nodes, refinement, theory):
    changes = {"structure.joint_flexibility": "buitrago", "structure.supports.head": "fixed"}
    changes |= {"structure.members.a.nodes": nodes, "analysis.refinement.mesh": refinement}
    structure = build_beam_model(case_of(joint_data((35, 50)), changes | {"structure.beam_theory": theory}))
    along, normal = direction(35, 50), direction(90, 140)

    sine = np.sin(np.radians([35]))
    axial, in_plane, out_of_plane = np.ravel(buitrago(*np.array([[0.8 / 1.2], [12], [0.4]]), sine, np.array([False])))
    free = BRACE_LENGTH - 0.6 / sine[0]
    area, second_moment = tube(0.8, 0.02)
    in_shear = free * 2.6 / (area * tube_shear_factor(0.8, 0.02, 0.3)) * (theory == "timoshenko")
    bending = free**3 / (3 * second_moment) + in_shear
    expected = [
        free / area + axial / 1.2,
        bending + in_plane * free**2 / 1.2**3,
        bending + out_of_plane * free**2 / 1.2**3,
    ]
    for load, flexibility in zip((along, np.cross(along, normal), normal), expected, strict=True):
        tip = deflection(structure, {"a-tip": load})[structure.mesh.node_dofs["a-tip"][:3], 0]
        assert MODULUS * tip == pytest.approx(flexibility * load, abs=RIGID * flexibility)


@pytest.mark.slow
def test_flexible_joints_soften_a_jacket_and_need_no_finer_mesh():
    flexible = {"structure.joint_flexibility": "buitrago", "site.sea_states": [{"hs": 4, "tp": 7, "probability": 1}]}
    usual, fine = (damages(JACKET, flexible | {"analysis.refinement.mesh": level}) for level in (1, 2))
    worst = max(usual.values())
    assert usual == pytest.approx(fine, rel=0.02, abs=1e-3 * worst)
    rigid, soft = (screen.modes(case_of(JACKET, changes)).frequencies_hz for changes in ({}, flexible))
    assert soft[7] < 0.99 * rigid[7]


def test_flexibility_without_a_joint_is_refused():
    with pytest.raises(screen.InputError, match="no brace stands on a chord"):
        screen.run(case_of(PILE, {"structure.joint_flexibility": "fessler"}))
