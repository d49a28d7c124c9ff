"""The report of ``screen growth``."""

from screen.case.schema.case import Case
from screen.report.common.page import Closing, Page, Part, Section, Verdict
from screen.report.common.viewer import Viewer
from screen.report.growth import charts, tables
from screen.studies.explanation.report_curves import modal_diagnostics
from screen.studies.growth.results import GrowthResult


def growth_page(case: Case, result: GrowthResult) -> Page:
    worst = result.governing[0]
    first = next(mode for mode in result.modes if mode.kind != "rigid")
    facts = {
        "Method": result.method,
        "Scenarios": str(len(result.scenarios)),
        "Clean first frequency": f"{first.clean_frequency_hz:.3f} Hz",
        "Its largest change": f"{tables.percent(min(first.changes))} %",
    }
    verdict = Verdict(tables.growth_verdict(result), "fail" if worst.utilisation > 1 else "pass", facts).for_case(case)
    details = {scenario.name: {detail.name: detail for detail in scenario.details} for scenario in result.scenarios}
    viewer = Viewer(
        "The utilisation of each detail in its own governing scenario.",
        modal_diagnostics(case, 1)[0],
        [details[row.scenario][row.detail] for row in result.governing],
    )
    campbell: list[Part] = ["The case has no turbine, so there are no harmonics to draw."]
    if result.bands:
        campbell = [charts.growth_campbell_chart(result), tables.entries_table(result)]
    lives: list[Part] = [*charts.sweep_charts(result), *charts.life_ratio_charts(result), *tables.life_tables(result)]
    longer: Part = tables.longer_lives_table(result) if result.longer_lives else "Growth lengthens no detail's life."
    loads: list[Part] = [
        tables.foundation_table(result),
        *tables.pile_head_tables(result),
        f"These are {result.conventions['equivalent loads']}.",
    ]
    sections = [
        Section("Scenarios", [tables.scenarios_table(result), tables.definitions_table(result)]),
        Section("Modes", [charts.frequency_chart(result), *tables.frequency_tables(result)]),
        Section("Campbell diagram", campbell),
        Section("Life by joint type and bay", lives),
        Section("Details", [viewer, tables.governing_table(result), longer]),
        Section("Foundation loads", loads if result.foundation_loads else []),
    ]
    closing = Closing(case, result.warnings, result.conventions, result.not_assessed)
    return Page("Marine growth", verdict, sections, closing)
