"""The architecture page's three additions work as it says, and the theory page points at code that exists."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import screen
import validate
from screen import arrays
from screen.details import catalogue, group, hot_spots, read_out_points, tube_stress
from screen.loads import source
from screen.pipeline.methods import spectral_method
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from screen.structure import readings, unit_loads
from screen.structure.reduction import prepare_reduction
from screen.studies.run import run_result
from screen.studies.sizing import problem
from screen.studies.sizing.constraints import kinds, response
from tests.helpers import PILE, case_of, column, damages, tube

ROOT = Path(__file__).parents[2]
METHOD_PAGES = "".join(page.read_text("utf-8") for page in (ROOT / "docs" / "theory").glob("*.md"))
PLACES = re.findall(r"`([\w/]+\.py): (\w+)`", METHOD_PAGES)


@pytest.fixture(scope="module")
def page():
    names = {"np": np, "__name__": __name__}
    for module in (arrays, source, unit_loads, readings, group, hot_spots, tube_stress, read_out_points, kinds):
        names = vars(module) | names
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.S):
        exec(block, names)
    return names


def test_every_function_that_the_theory_names_is_where_it_says():
    assert len(PLACES) > 40
    for file, name in PLACES:
        module = ast.parse((ROOT / "screen" / file).read_text("utf-8"))
        assert name in {getattr(node, "name", None) for node in module.body}, file


def damage_with(damper, case):
    prepared = prepare(case)
    sources = prepared.sources | {"damper": damper(unit_loads.on_node(prepared.structure.mesh, "top"))}
    places = {name: each.unit_loads for name, each in sources.items()}
    reduction = prepare_reduction(prepared.catalogue.readings, places, prepared.reduction.mode_count)
    prepared = replace(prepared, sources=sources, reduction=reduction)
    solution = solve(prepared)
    result = run_result(prepared, solution, spectral_method(prepared).assess(prepared.seas, solution), "dirlik")
    return {detail.name: detail.damage for detail in result.details}


@pytest.mark.parametrize(("mass", "damping"), [(2e5, 0.01), (1e5, 0.005), (1e4, 0.01)])
def test_a_damper_on_a_stiff_spring_is_a_point_mass(page, mass, damping):
    case = case_of(PILE, {"structure.damping_ratio": damping})
    added = {"structure.masses.top.mass": case.structure.masses["top"].mass + mass}
    # The damper adds no dashpot, so the damping ratio falls with the frequency.
    bare, loaded = (screen.modes(case_of(PILE, changes)).frequencies_hz[0] for changes in ({}, added))
    heavier = damages(PILE, added | {"structure.damping_ratio": damping * loaded / bare})
    assert damage_with(lambda loads: page["Damper"](loads, mass, 1e13, 0.0), case) == pytest.approx(heavier, rel=0.005)


def test_a_tuned_one_cuts_the_damage(page):
    omega = 2 * np.pi * 0.265
    tuned = damage_with(lambda loads: page["Damper"](loads, 1e4, 1e4 * omega**2, 0.2 * 1e4 * omega), case_of(PILE))
    assert tuned["tower-base"] < 0.5 * damages(PILE)["tower-base"]


def test_a_detail_fed_by_five_members_equals_their_influence_factors_in_every_method(page, monkeypatch):
    feet = {f"foot{index}": [9 * np.cos(1.3 * index), 8 * np.sin(1.3 * index), -20] for index in range(1, 5)}
    changes = {"site": {"water_depth": 20, "sea_states": [{"hs": 4, "tp": 7, "probability": 1}]}}
    for node, place in feet.items():
        changes[f"structure.nodes.{node}"] = np.array(place).tolist()
        changes[f"structure.supports.{node}"] = "fixed"
        changes[f"structure.members.to-{node}"] = {"nodes": [node, "head"], "section": "tube"}
    factors = {member: {"Fx": f"{1 / tube(1.0, 0.02)[0]} Pa/N"} for member in ["column", *(f"to-{n}" for n in feet)]}
    changes["fatigue.points.given"] = {"member": "column", "node": "head", "curve": "dnv-2016/D", "factors": factors}
    monkeypatch.setattr(catalogue, "KINDS", [*catalogue.KINDS, page["find_summed"]])

    result = validate.validate(case_of(column(-20, 10), changes), seeds=1, duration=60, details=["summed", "given"])
    first, second = (detail.damage for detail in result.details)
    assert min(first.values()) > 0
    assert first == pytest.approx(second, rel=1e-3, abs=0)


@pytest.mark.slow
def test_a_new_constraint_is_met_and_named(page, monkeypatch):
    case = case_of(PILE, {"sizing.variables": [{"path": "structure.sections.pile.thickness"}]})
    limit = 0.95 * screen.modes(case).frequencies_hz[2]
    extra = page["ThirdFrequencyAbove"](limit, [f"frequency 3 at least {limit:g} Hz"])
    monkeypatch.setattr(problem, "response_constraints", lambda each: [*response.response_constraints(each), extra])
    result = screen.size(
        case_of(PILE, {"fatigue.design_life": 1, "sizing": case.sizing.model_dump(exclude_unset=True)})
    )
    assert any(name.startswith("frequency 3 at least") for name in result.active_constraints)
    assert limit <= screen.modes(result.case).frequencies_hz[2] < 1.01 * limit
