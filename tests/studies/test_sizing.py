"""``screen size``. A search compiles for some seconds, so the constraints are mostly tried without one."""

import numpy as np
import pytest
from scipy.optimize import brentq

import screen
from screen.case.schema.case import document_of
from screen.case.text.document import parse_yaml
from screen.case.text.writing import case_text
from screen.errors import ConvergenceError
from screen.structure.sparse import UnstableError
from screen.studies.sizing.problem import Problem
from tests.helpers import FRAME, JACKET, PILE, case_of, damages

WALL = "structure.sections.pile.thickness"
ONE_WALL = {"sizing.variables": [WALL], "fatigue.welds.tower-base.scf": 0.5, "sizing.diameter_to_thickness": [10, 400]}


@pytest.mark.slow
def test_one_variable_gives_the_answer_of_bisection(cli, tmp_path):
    changes = ONE_WALL | {"sizing.plate_step": 0, "marine_growth.scenarios": {"heavy": 0.3}}
    settings = [part for path, value in changes.items() for part in ("--set", f"{path}={value}")]
    outcome = cli("size", PILE, *settings, "--output", "sized.yaml", "--json", "--report", "sized.html")
    result = outcome.json
    heavy = ONE_WALL | {f"marine_growth.zones.{zone}.thickness": 0.3 for zone in (0, 1)}
    wall = brentq(lambda wall: damages(PILE, heavy | {WALL: wall})["mudline"] - 1, 0.03, 0.2)
    assert (outcome.status, result["converged"]) == (0, True)
    assert result["variables"][0]["value"] == pytest.approx(wall, rel=1e-3)
    assert [scenario["name"] for scenario in result["scenarios"]] == ["as given", "clean", "heavy"]
    assert result["active_constraints"] == ["utilisation of mudline (heavy)"]
    assert "Strength and buckling were not checked" in outcome.err
    assert "Active constraints" in (tmp_path / "sized.html").read_text("utf-8")
    assert (tmp_path / "sized.yaml").read_text("utf-8").startswith("# A uniform flooded pile")
    rerun = cli("run", "sized.yaml", "--check", "--json")
    assert (rerun.status, rerun.json["steel_mass_kg"]) == (0, pytest.approx(result["mass_kg"]))


@pytest.mark.slow
def test_a_repeated_frequency_is_held_in_its_window_with_tubes_from_the_catalogue():
    tubes = [{"diameter": d, "thickness": t} for d in (4.5, 5.0, 5.5, 6.0) for t in (0.02, 0.025, 0.03, 0.04)]
    sizing = {"variables": ["structure.sections.tower.*"], "frequency_window": [0.28, 0.30], "catalogue": tubes}
    changes = {"sizing": sizing | {"diameter_to_thickness": [10, 250]}, "fatigue.design_life": 0.01}
    result = screen.size(case_of(PILE, changes))
    passing = []
    for tube in (tube for tube in tubes if tube["diameter"] / tube["thickness"] <= 250):
        modes = screen.modes(case_of(PILE, {"structure.sections.tower": tube}))
        passing += [modes.mass_kg.steel] * (0.28 <= modes.frequencies_hz[0] <= 0.30)
    assert result.converged
    assert len(passing) > 1
    assert result.mass_kg == pytest.approx(min(passing))
    assert "frequency 1 at least 0.28 Hz (as given)" in result.active_constraints


@pytest.mark.slow
def test_an_infeasible_problem_names_the_conflict(cli, tmp_path):
    settings = ["--set", f"sizing.variables=[{{path: {WALL}, max: 0.04}}]", "--set", "fatigue.welds.tower-base.scf=0.1"]
    outcome = cli("size", PILE, *settings, "--output", "sized.yaml")
    assert outcome.status == 1
    assert "utilisation of mudline (as given)" in outcome.err
    assert f"{WALL} at most 0.04 m" in outcome.err
    assert not (tmp_path / "sized.yaml").exists()


def interrupt(_):
    raise KeyboardInterrupt


@pytest.mark.parametrize(("wall", "feasible"), [(0.12, True), (0.03, False)])
def test_an_interrupt_keeps_the_best_feasible_design(wall, feasible):
    result = screen.size(case_of(PILE, ONE_WALL | {WALL: wall}), progress=interrupt)
    assert (result.feasible, result.converged, result.variables[0].value) == (feasible, False, wall)
    assert any("Interrupted" in warning for warning in result.warnings)


def test_a_scenario_that_differs_in_roughness_alone_is_a_constraint():
    smooth, rough = ([{"top": 2, "bottom": -30, "thickness": 0.1, "roughness": height}] for height in (1e-5, 0.1))
    changes = {"hydrodynamics.drag": "roughness", "marine_growth": {"zones": smooth, "scenarios": {"rough": rough}}}
    result = screen.size(case_of(PILE, changes), progress=interrupt)
    found = {scenario.name: scenario.max_utilisation for scenario in result.scenarios}
    assert found["rough"] != pytest.approx(found["as given"], rel=1e-4)
    assert result.history[0].max_utilisation == pytest.approx(found["rough"], rel=1e-6)


def test_the_warnings_of_the_scenario_that_governs_are_kept():
    changes = {"structure.sections.pile.diameter": 5.2, "marine_growth": {"scenarios": {"heavy": 0.6}}}
    result = screen.size(case_of(PILE, changes), progress=interrupt)
    (warning,) = (warning for warning in result.warnings if "fifth of the wavelength" in warning)
    assert warning.startswith("With the growth 'heavy'")


@pytest.mark.parametrize(("bounds", "warned"), [({"max": 0.05}, True), ({"min": 0.07}, False)])
def test_thinning_a_member_with_an_unassessed_end_is_warned_of(bounds, warned):
    variable = {"path": "structure.sections.strut.thickness"} | bounds
    result = screen.size(case_of(FRAME, {"sizing.variables": [variable]}), progress=interrupt)
    assert any("fatigue there is unchecked" in warning for warning in result.warnings) == warned


def margins(source, changes=None):
    case = case_of(source, changes)
    problem = Problem(case, "dirlik", {"given": case.marine_growth.zones})
    return problem, dict(zip(problem.names, problem.at(problem.start).margins, strict=True))


def test_a_jacket_with_no_sizing_block_gets_its_walls_and_diameters():
    problem, found = margins(JACKET)
    sections = {
        f"structure.sections.{name}.{key}"
        for name in JACKET["structure"]["sections"]
        for key in ("diameter", "thickness")
    }
    tower = "structure.tower.cans.0.thickness"
    assert {path for (path,) in problem.variables.paths} == sections | {tower}
    assert problem.variables.lower[problem.variables.paths.index((tower,))] == 0.03
    assert found["D/t of lower at most 64"] == pytest.approx(np.log(64 / 35))
    assert np.log(0.5 / 0.2) == pytest.approx(next(m for name, m in found.items() if "t/T" in name and "least" in name))
    assert not any("SCF range" in name for name in margins(JACKET, {"sizing.scf_ranges": False})[1])


@pytest.mark.slow
def test_welded_tubes_share_a_diameter_and_cans_keep_their_steps():
    problem, _ = margins(
        "oc4-jacket",
        {"sizing.variables": ["structure.sections.leg-2.diameter"], "site.sea_states": JACKET["site"]["sea_states"]},
    )
    assert problem.variables.paths == [tuple(f"structure.sections.leg-{bay}.diameter" for bay in (1, 2, 3, 4))]
    changes = {
        "variables": ["*.thickness", "structure.tower.cans.1.top_diameter"],
        "max_wall_ratio": 1.1,
        "max_cone_angle": 2,
    }
    _, found = margins("iea15-monopile", {"sizing": changes})
    step = found["wall of monopile.cans.0 at most 1.1 times that of monopile.cans.1"]
    assert step == pytest.approx(np.log(1.1 * 0.053449 / 0.055341))
    assert found["cone angle of tower.cans.2 at most 2°"] == pytest.approx(
        1 - (0.483 / 26 / np.tan(np.radians(2))) ** 2
    )


@pytest.mark.slow
def test_a_jacket_sized_from_its_defaults_passes_in_whole_steps():
    changes = {"sizing": {"plate_step": 0.002, "diameter_step": 0.05}, "structure.sections.leg.thickness": 0.07}
    result = screen.size(case_of(JACKET, changes))
    assert result.converged
    assert result.mass_kg < result.initial_mass_kg
    assert screen.run(result.case).details[0].utilisation <= result.max_utilisation <= 1
    assert not any("Efthymiou" in warning for warning in result.warnings)
    for size in result.variables:
        steps = size.value / (0.05 if size.path.endswith("diameter") else 0.002)
        assert steps == pytest.approx(round(steps)), size.path


def test_an_aliased_section_is_changed_in_one_place_only(tmp_path):
    text = PILE.read_text().replace("pile: {diameter", "pile: &tube {diameter")
    text = text.replace("tower: {diameter: 5.0, thickness: 0.030}", "tower: *tube  # the same")
    (tmp_path / "case.yaml").write_text(text)
    written = case_text(document_of(screen.load_case(tmp_path / "case.yaml", {WALL: 0.07})))
    sections = parse_yaml(written, "written")["structure"]["sections"]
    assert (sections["pile"]["thickness"], sections["tower"]["thickness"]) == (0.07, 0.06)
    assert "# A uniform flooded pile" in written


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("sizing.variables=[structure.sections.pile.thicknes]", f"Did you mean '{WALL}'"),
        ("sizing.variables=[marine_growth.zones.0.thickness]", "no diameter or wall"),
        (f"sizing.variables=[{{path: {WALL}, min: 0.1, max: 0.05}}]", "min is not below max"),
        ("sizing.frequency_window=[0.3, 0.2]", "do not rise"),
        ("sizing.plate_step=1", "not millimetres"),
        ("sizing.catalogue=[{diameter: 1, thickness: 0.02}]", "no tube fits"),
    ],
)
def test_bad_input_is_refused(cli, setting, words):
    outcome = cli("size", PILE, "--set", setting)
    assert (outcome.status, words in outcome.err) == (2, True)


def test_a_case_with_nothing_to_size_is_refused(cli):
    outcome = cli("size", PILE, *(f"--set=structure.sections.{name}.assess=false" for name in ("pile", "tower")))
    assert (outcome.status, "sizing.variables: every section has assess: false" in outcome.err) == (2, True)


def test_the_case_is_never_overwritten(cli, tmp_path):
    (tmp_path / "case.yaml").write_text(PILE.read_text())
    assert cli("size", "case.yaml", "--output", "./case.yaml").status == 2


@pytest.mark.parametrize("failure", [UnstableError, ConvergenceError])
def test_a_trial_step_that_cannot_be_solved_fails_every_margin_of_the_response(monkeypatch, failure):
    case = case_of(PILE, {"sizing.frequency_window": [0.2, 0.3]})
    problem = Problem(case, "dirlik", {"given": case.marine_growth.zones})
    problem.at(problem.start)

    def fail(*arguments):
        raise failure

    monkeypatch.setattr(type(problem.evaluator), "in_full", fail)
    point = problem.at(problem.start - 0.1)
    assert len(point.margins) == len(problem.names)
    assert not point.feasible
