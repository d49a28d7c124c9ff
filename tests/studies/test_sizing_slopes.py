"""The slopes that steer a sizing, against differences of whole analyses."""

from dataclasses import replace

import numpy as np
import pytest

import screen
from screen.case.opening import with_overrides
from screen.environment import sampling
from screen.studies.sizing import optimiser
from screen.studies.sizing.analysis import FAILING
from screen.studies.sizing.checking import check_afresh, lightest_passing, passes
from screen.studies.sizing.damage_slopes import DamageSlopes
from screen.studies.sizing.problem import Problem
from screen.studies.sizing.study import size_checked
from tests.helpers import JACKET, PILE, case_of

STRONG = {"strength": {"yield_strength": 3.55e8, "load_cases": {"storm": {"wave": {"height": 12, "period": 11}}}}}
SLOPES = np.array([[-3.0, -1.0], [0.5, -4.0]])
KNOWN = DamageSlopes(SLOPES, np.zeros(2), np.zeros(2), np.array([1.0, 0.9]))


@pytest.mark.parametrize("once", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_the_slopes_of_the_tightest_margins_are_those_of_whole_analyses(once):
    walls = {"sizing.variables": ["structure.sections.leg.thickness", "structure.sections.lower.diameter"]}
    case = case_of(JACKET, STRONG | walls | {"sizing.frequency_window": [0.2, 0.5]})
    problem = Problem(case, "dirlik", {"given": case.marine_growth.zones}, once=once)
    point = problem.at(problem.start)
    _, slopes = problem.slopes(point)
    causes = np.array(problem.causes)
    tightest = [np.argmin(np.where(causes == cause, point.margins, np.inf)) for cause in dict.fromkeys(problem.causes)]
    assert len(tightest) >= 4
    for variable, step in enumerate(1e-5 * np.eye(2)):
        difference = (problem.at(problem.start + step).margins - point.margins) / 1e-5
        assert slopes[tightest, variable] == pytest.approx(difference[tightest], rel=0.01, abs=1e-3)


def test_slopes_that_foretold_a_short_step_serve_again_and_then_give_its_change():
    step = np.array([0.03, -0.02])
    change = step @ SLOPES * 1.05
    moved = KNOWN.moved_to(step, KNOWN.utilisation * np.exp(change))
    assert step @ moved.slopes == pytest.approx(change)


@pytest.mark.parametrize(("step", "factor"), [([0.03, -0.02], 1.5), ([-0.2, 0.0], 1.0)])
def test_those_that_missed_or_were_left_far_behind_do_not(step, factor):
    step = np.array(step)
    assert KNOWN.moved_to(step, KNOWN.utilisation * np.exp(factor * step @ SLOPES)) is None


@pytest.mark.slow
def test_a_sample_of_the_table_steers_to_the_same_sizes(monkeypatch):
    case = case_of(
        PILE, {"site.sea_states": "hogben-north-sea", "sizing.variables": ["structure.sections.*.thickness"]}
    )
    whole = size_checked(case, "dirlik", once=True)
    monkeypatch.setattr(sampling, "LARGE_TABLE", 10)
    monkeypatch.setattr(sampling, "SAMPLE", 8)
    sampled = size_checked(case, "dirlik", once=True)
    assert sampled.converged
    assert sampled.history[1].mass_kg != whole.history[1].mass_kg
    assert sampled.mass_kg == pytest.approx(whole.mass_kg, rel=0.005)
    assert screen.run(sampled.case).details[0].utilisation <= 1


def test_a_calibrated_sample_gives_the_damage_of_the_whole_table(monkeypatch):
    monkeypatch.setattr(sampling, "LARGE_TABLE", 10)
    monkeypatch.setattr(sampling, "SAMPLE", 3)
    case = case_of(PILE, {"site.sea_states": "hogben-north-sea"})
    problem = Problem(case, "dirlik", {"given": case.marine_growth.zones}, once=True)
    problem.at(problem.start)
    thinner = problem.at(problem.start - 0.4)
    assert not problem.is_calibrated_near(thinner)

    sizes = problem.variables.overrides(np.exp(thinner.logarithms))
    of_whole = screen.run(with_overrides(case, sizes)).details[0].utilisation
    assert thinner.utilisation.max() != pytest.approx(of_whole, rel=0.005)
    assert problem.calibrated(thinner).utilisation.max() == pytest.approx(of_whole, rel=0.002)


def slender(variables, changes=None):
    """So soft that its first frequency lies below those of the waves."""
    pile, tower = "structure.monopile.cans.0", "structure.tower.cans.0"
    diameters = {f"{pile}.diameter": 3, f"{tower}.diameter": 3, f"{tower}.top_diameter": 3}
    paths = [name.format(pile=pile, tower=tower) for name in variables]
    return screen.load_case("schaumann-3", diameters | {"sizing.variables": paths} | (changes or {}))


@pytest.mark.slow
def test_a_start_on_the_soft_side_of_the_resonance_finds_a_design_on_the_stiff_side():
    case = slender(["{pile}.thickness", "{tower}.thickness"], {"structure.monopile.cans.0.thickness": 0.03})
    result = size_checked(case, "dirlik", once=True)
    assert (result.feasible, result.converged) == (True, True)
    assert screen.run(result.case).details[0].utilisation <= 1


@pytest.mark.slow
def test_a_search_that_gains_steadily_keeps_its_long_steps():
    sizes = ["thickness", "diameter"]
    variables = [f"{{{can}}}.{size}" for can in ("pile", "tower") for size in sizes]
    result = size_checked(slender([*variables, "{tower}.top_diameter", "{tower}.top_thickness"]), "dirlik", once=True)
    assert result.converged
    assert result.max_utilisation > 0.8


def test_an_interrupt_passes_over_a_design_that_only_the_sample_lets_pass(monkeypatch):
    monkeypatch.setattr(sampling, "LARGE_TABLE", 10)
    monkeypatch.setattr(sampling, "SAMPLE", 3)
    case = case_of(PILE, {"site.sea_states": "hogben-north-sea"})
    problem = Problem(case, "dirlik", {"given": case.marine_growth.zones}, once=True)
    heavy, light = (problem.at(problem.start + change) for change in (1.0, 0.0))
    flattered = replace(light, utilisation=0.99 * light.utilisation / light.utilisation.max(), margins=np.zeros(1))
    heavy = replace(problem.calibrated(heavy), utilisation=1e-3 * flattered.utilisation, margins=np.zeros(1))

    def check(point):
        sized = with_overrides(case, problem.variables.overrides(np.exp(point.logarithms)))
        return check_afresh(sized, "dirlik", {"given": case.marine_growth.zones})

    assert light in problem.outdated
    assert not passes(check(flattered), case)
    assert lightest_passing([heavy, flattered], check, case)[0] is heavy


def test_a_second_start_that_cannot_be_solved_leaves_the_first_conflict(monkeypatch):
    sizing = {"frequency_window": [2, 3], "variables": ["structure.sections.pile.thickness"]}
    case = case_of(PILE, {"sizing": sizing, "structure.gravity_stiffness": True})
    problem = Problem(case, "dirlik", {"given": case.marine_growth.zones}, once=True)
    monkeypatch.setattr(optimiser, "_sturdier_start", lambda problem: problem.start - 9)  # foil buckles
    assert problem.at(problem.start - 9).utilisation.max() >= FAILING
    last, _ = optimiser.minimise(problem, lambda point: None)
    assert not last.feasible
    assert last.utilisation.max() < FAILING
