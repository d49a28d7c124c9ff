"""The report of ``screen validate`` on one given sea."""

from screen.case.schema.case import Case
from screen.report.common.page import Closing, Page, Part, Section, Verdict
from screen.report.common.tables import figure
from screen.studies.explanation.conventions import NOT_CHECKED
from validate.report.charts import series_chart
from validate.report.tables import replay_tables
from validate.studies.replay import ReplayResult

DRAWN_SERIES = 3


def replay_page(case: Case, result: ReplayResult, sea: str) -> Page:
    """`sea` says in a few words what was simulated."""
    worst, step = result.details[0], result.time_step_s
    verdict = Verdict(
        f"Under {sea}, the most damaged detail is {worst.name}, with a stress amplitude of "
        f"{figure(worst.amplitude)} MPa.",
        facts={"Simulated": f"{result.duration_s:g} s", "Model": result.model, "Time step": f"{step:.3g} s"},
    )
    stress_table, loads_table = replay_tables(result, len(result.details))
    stresses = [(f"{d.name}, {d.hot_spot}", "Stress, MPa", d.series) for d in result.details[:DRAWN_SERIES]]
    loads = [
        (f"{load.location} {load.quantity}", f"{load.quantity.capitalize()}, M{load.unit}", load.series / 1e6)
        for load in result.loads[:2]
    ]
    load_parts: list[Part] = [series_chart("The loads of the whole structure.", loads, step), loads_table]
    sections = [
        Section("Stress", [series_chart("Hot-spot stress at the most damaged details.", stresses, step), stress_table]),
        Section("Foundation loads", load_parts if loads else []),
    ]
    conventions = {
        "waves": "linear and long-crested, in the case's first direction; time counts from the end of the start-up",
        "stress": "at the hot spot, with the SCF and the thickness effect; an amplitude is half of the largest range",
        "damage": f"Miner sum if this sea lasted {case.fatigue.design_life:g} years, with no safety factor",
    }
    not_checked = {"the site's own sea states, so this is no fatigue life": ["whole structure"]} | NOT_CHECKED
    return Page("Response to a given sea", verdict, sections, Closing(case, result.warnings, conventions, not_checked))
