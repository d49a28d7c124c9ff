"""Joints of a case that ask for shell factors."""

import json
from math import cos, radians, sin

import pytest

import screen
from screen.details.group import Search
from screen.details.joints.shell_layout import shell_layouts
from screen.pipeline.prepare import prepare
from screen.shell.refusals import check_shape
from screen.shell.shape import Shape
from screen.structure.model import build_beam_model
from screen.structure.topology import find_topology
from screen.studies.sizing.variables import choose_variables
from tests.floater.cases import STRIPS
from tests.helpers import case_of, damages

SHELL = "fatigue.joints.shell"
CURVE = "dnv-2016/T"


def post(bearing=0.0):
    """A post in the sea, with a level arm on it."""
    tip = [6 * cos(radians(bearing)), 6 * sin(radians(bearing)), -4]
    return {
        "format": 1,
        "structure": {
            "sections": {"post": {"diameter": 1.0, "thickness": 0.05}, "arm": {"diameter": 0.5, "thickness": 0.04}},
            "nodes": {"foot": [0, 0, -12], "joint": [0, 0, -4], "head": [0, 0, 4], "tip": tip},
            "members": {
                "lower": {"nodes": ["foot", "joint"], "section": "post"},
                "upper": {"nodes": ["head", "joint"], "section": "post"},
                "arm": {"nodes": ["joint", "tip"], "section": "arm"},
            },
            "supports": {"foot": "fixed"},
        },
        "site": {
            "water_depth": 12,
            "wave_direction": bearing + 50,
            "sea_states": [{"hs": 2, "tp": 6, "probability": 1}],
        },
        "fatigue": {"thickness_effect": False, "joints": {"shell": {"joint": {}}}},
    }


def layouts(case, name):
    structure = build_beam_model(case)
    search = Search(case, structure, find_topology(structure.mesh.frame), set())
    return shell_layouts(search, name, case.fatigue.joints.shell[name])


@pytest.mark.slow
@pytest.mark.axes
def test_a_joint_has_the_damage_of_read_out_points_with_the_same_factors(tmp_path):
    (layout,) = layouts(case_of(post()), "joint")
    geometry = layout.geometry.model_dump(exclude_none=True) | {"forces_at": "node"}
    assert (geometry["chord"]["length"], geometry["braces"]["arm@joint"]["angle"]) == (7.5, 90)
    (tmp_path / "joint.yaml").write_text(json.dumps({"geometry": geometry}))
    points = {}
    for point in screen.scf(tmp_path / "joint.yaml").points:
        factors = {
            member: {key: f"{value} Pa/N{'m' * (key[0] == 'M')}" for key, value in point.factors[name].items()}
            for member, name in {"arm": "arm@joint", "upper": "chord"}.items()
        }
        points[f"{point.side} {point.angle_deg:03.0f}"] = {
            "member": "arm",
            "node": "joint",
            "curve": CURVE,
            "factors": factors,
        }
    by_hand, by_shell = damages(post(), {SHELL: {}, "fatigue.points": points}), damages(post())
    assert "arm@joint" not in by_shell
    for side in ("chord", "brace"):
        worst = max(damage for name, damage in by_hand.items() if name.startswith(side))
        assert by_shell[f"arm@joint/{side}"] == pytest.approx(worst, rel=1e-6)


@pytest.mark.slow
def test_the_damage_turns_with_the_case_is_near_efthymious_and_feels_every_key():
    plain = damages(post())["arm@joint/brace"]
    assert damages(post(bearing=125))["arm@joint/brace"] == pytest.approx(plain, rel=0.02)
    at_toe = damages(post(), {f"{SHELL}.joint.read_out": "weld-toe"})
    worst_at_toe = max(damage for name, damage in at_toe.items() if name.startswith("arm@joint"))
    assert worst_at_toe < 0.8 * plain
    assert 0.6 < (worst_at_toe / damages(post(), {SHELL: {}})["arm@joint"]) ** (1 / 5) < 1.2
    assert damages(post(), {f"{SHELL}.joint.curve": "dnv-2016/F"})["arm@joint/brace"] > 1.5 * plain


@pytest.mark.slow
def test_the_scaled_factors_foretell_a_new_solution():
    wall = "structure.sections.arm.thickness"
    model = screen.build_model(case_of(post()))
    foretold = model({wall: 0.036}).damage[model.details.index("arm@joint/brace")]
    before, after = (damages(post(), {wall: value})["arm@joint/brace"] for value in (0.04, 0.036))
    assert after > 1.1 * before
    assert foretold == pytest.approx(after, rel=0.1)


@pytest.mark.slow
def test_a_sized_design_passes_with_its_own_shell_factors():
    rougher = {"site.sea_states.0.hs": 4, "fatigue.girth_welds.find": False}
    own = next(detail for detail in screen.run(case_of(post(), rougher)).details if detail.name == "arm@joint/brace")
    variables = [{"path": "structure.sections.arm.thickness", "max": 0.05}]
    changes = {"sizing.variables": variables, "fatigue.design_life": 20 * 0.6 / own.utilisation}
    result = screen.size(case_of(post(), rougher | changes))
    assert result.feasible and result.variables[0].initial == 0.04 > result.variables[0].value
    afresh = screen.run(result.case).details[0]
    assert (afresh.kind, afresh.utilisation) == ("shell", pytest.approx(result.max_utilisation))
    assert 0.9 < afresh.utilisation <= 1
    assert afresh.scf != own.scf


def test_a_jackets_node_gives_its_four_braces_in_two_planes():
    (layout,) = layouts(case_of("oc4-jacket", {f"{SHELL}.A2": {}}), "A2")
    braces = layout.geometry.braces.values()
    assert sorted(brace.angle < 90 for brace in braces) == [False, False, True, True]
    assert len({round(brace.bearing / 10) % 36 for brace in braces}) == 2
    assert layout.upper_chord.direction[2] > 0.99
    check_shape(Shape(layout.geometry))


def test_a_column_has_a_model_for_each_group_of_braces_at_its_true_elevation():
    given = {"bulkheads": [{"position": 10, "thickness": 0.03}], "slots": {"upper-y-1": 2.0}}
    lower, upper = layouts(case_of("oc4-semi", STRIPS | {f"{SHELL}.main": given}), "main")
    assert {(brace.offset, brace.angle, brace.bearing) for brace in upper.geometry.braces.values()} == {
        (10, 90, 60),
        (10, 90, 180),
        (10, 90, -60),
    }
    assert (len(lower.geometry.braces), len(lower.geometry.bulkheads), len(upper.geometry.bulkheads)) == (6, 0, 1)
    assert upper.geometry.braces["upper-y-1@upper-y-1-main"].slot == 2


@pytest.mark.parametrize(
    ("source", "changes", "message"),
    [
        (post(), {SHELL: {"jiont": {}}}, "names no node or column .* Did you mean 'joint'"),
        (post(), {f"{SHELL}.joint.slots": {"upper": 1}}, "is no brace of this joint"),
        (
            post(),
            {f"{SHELL}.joint.rings": [{"position": 9, "depth": 0.1, "thickness": 0.02}]},
            "outside the shell model",
        ),
        ("oc4-jacket", {f"{SHELL}.AB1": {}}, "shell.AB1: .* is too wide for shells"),
    ],
)
def test_refusals(source, changes, message):
    with pytest.raises(screen.InputError, match=message):
        screen.run(case_of(source, changes))


def test_sizing_holds_a_shell_models_diameters_unless_they_are_listed():
    def chosen(changes):
        prepared = prepare(case_of(post(), changes))
        return {
            path.split(".")[-1]
            for (path,) in choose_variables(prepared.case, prepared.structure, prepared.catalogue).paths
        }

    assert chosen({}) == {"thickness"}
    assert (
        chosen({SHELL: {}}) == chosen({"sizing.variables": ["structure.sections.arm.*"]}) == {"diameter", "thickness"}
    )


@pytest.mark.slow
def test_a_ring_that_crosses_a_weld_adds_its_crossings_as_details():
    ring = {"position": 0.045, "depth": 0.15, "thickness": 0.03}
    details = screen.run(case_of(post(), {f"{SHELL}.joint.rings": [ring]})).details
    found = {detail.name: detail for detail in details}
    assert found["arm@joint/brace-at-plates-1"].hot_spot in ("78.72°", "281.28°")
    assert found["arm@joint/brace-at-plates-1"].damage > found["arm@joint/brace"].damage
