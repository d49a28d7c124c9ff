"""What a run's report says of the life required, of each detail, and of what to change."""

from datetime import date

import pytest

import screen
from screen.report.common.viewer import UNASSESSED, Viewer
from screen.report.run.page import run_page
from screen.report.run.tables import verdict
from screen.studies.explanation.remedies import remedies
from screen.studies.explanation.report_curves import modal_diagnostics, run_diagnostics
from tests.helpers import PILE, case_of
from tests.report.test_report import TURBINE
from tests.shell.test_in_a_case import SHELL, post


def test_the_verdict_gives_the_life_that_is_required_and_why():
    result = screen.run(case_of(PILE, {"fatigue.design_life": 25, "fatigue.design_fatigue_factor": 3}))
    assert "must last 75: the design life of 25 years times a design fatigue factor of 3." in verdict(result)


def test_each_remedy_gives_what_a_new_run_would():
    case = case_of(post(), {SHELL: {}})
    before = screen.run(case)
    found = remedies(case, "dirlik", run_diagnostics(case, before).worst_points)
    assert found[0].detail == before.details[0].name
    for remedy in found[:3]:
        after = screen.run(case_of(post(), {SHELL: {}, remedy.path: remedy.size + remedy.step}))
        lives = [next(d.life_years for d in run.details if d.name == remedy.detail) for run in (before, after)]
        assert remedy.life_gain == pytest.approx(lives[1] / lives[0] - 1, rel=0.02)
        assert remedy.steel_kg == pytest.approx(after.steel_mass_kg - before.steel_mass_kg)


def test_a_brace_has_both_walls_and_colours_the_chord_on_which_it_stands():
    case = case_of(post(), {SHELL: {}, "fatigue.girth_welds.find": False})
    (detail,) = screen.run(case).details
    assert (detail.thickness, detail.chord_thickness) == (0.04, 0.05)
    tubes = Viewer("", modal_diagnostics(case, 1)[0], [detail]).scene()["tubes"]
    assert {tube["name"] for tube in tubes if tube["colour"] != UNASSESSED} == {"arm", "lower", "upper"}


@pytest.mark.slow
def test_a_run_with_a_rotor_has_a_campbell_diagram_and_a_date():
    case = case_of("oc3-monopile", {"turbine": TURBINE})
    before = date.today()
    html = run_page(case, screen.run(case)).html()
    assert "Rotor speed, rpm" in html
    assert before.isoformat() in html or date.today().isoformat() in html
