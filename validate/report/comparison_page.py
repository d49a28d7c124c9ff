"""The report of ``screen validate``."""

from dataclasses import replace

from screen.case.schema.case import Case
from screen.report.common.page import Closing, Page, Part, Section, Verdict
from screen.report.run.page import run_sections
from screen.report.run.response_charts import exceedance_chart
from screen.studies.run import RunResult, run
from validate.report import charts, tables
from validate.studies.comparison import ValidationResult, undecided_details
from validate.studies.report_curves import comparison_diagnostics

MOST_RATIOS = 12
_HEADINGS = {">dirlik": ">Dirlik", ">linearised": ">Linearised", ">hapel": ">Hapel 4"} | {
    f">hapel-{rule}": f">Hapel {rule}" for rule in (1, 2, 3)
}


def _verdict(result: ValidationResult, screening: RunResult) -> Verdict:
    facts = {
        "Details counted": f"{len(result.details)} of {len(screening.details)}",
        "Simulated": f"{len(result.sea_states)} sea states × {len(result.seeds)} seeds × {result.duration_s:g} s",
        "Model": result.model,
        "Time step": f"{result.time_step_s:.3g} s",
    }
    text = tables.verdict(result)
    if result.details[0].utilisation > 1:
        return Verdict(text, "fail", facts)
    # The user may have chosen details that do not govern.
    counted = {detail.name for detail in result.details}
    if failing := sum(detail.utilisation > 1 and detail.name not in counted for detail in screening.details):
        return Verdict(f"{text} Screening fails {failing} of the details that were not simulated.", "fail", facts)
    if undecided_details(result.details):
        return Verdict(f"{text} The 95 % interval reaches over a utilisation of 1.", "neutral", facts)
    return Verdict(text, "pass", facts)


def _closing(case: Case, result: ValidationResult, screening: RunResult) -> Closing:
    conventions = screening.conventions | {
        "time domain": f"{result.model} model with the full loads, {result.spacing} spacing of the wave frequencies, "
        f"seeds {result.seeds[0]} to {result.seeds[-1]}, {result.start_up_s:.0f} s of start-up; rainflow counting "
        "with the residue as half cycles",
        "comparison": "every method's damage is that of the simulated sea states alone; 'covered' is their share of "
        "the whole by Dirlik's method, and the utilisation is the time domain's, scaled up by it",
    }
    counted = {detail.name for detail in result.details}
    not_checked = {"the mesh, SCFs, S-N curves and linear wave theory, which all methods share": ["the comparison"]}
    if screening.hull:
        not_checked["the panel solution and the mean offsets, which all methods share too"] = ["the comparison"]
    if others := [detail.name for detail in screening.details if detail.name not in counted]:
        not_checked["screened, but not simulated"] = others
    warnings = list(dict.fromkeys(result.warnings + screening.warnings))
    return Closing(case, warnings, conventions, not_checked | screening.not_assessed)


def comparison_page(case: Case, result: ValidationResult) -> Page:
    """`result` must have been made with ``histograms=True`` for the page to have its curves."""
    screening, found, life = run(case), comparison_diagnostics(case, result), case.fatigue.design_life
    damaged = [detail for detail in result.details if detail.damage["time-domain"]][:MOST_RATIOS]
    side_by_side: list[Part] = [charts.ratio_chart(damaged)] if damaged else []
    table = tables.comparison_table(result, [heading[1:] for heading in _HEADINGS])
    side_by_side.append(replace(table, headings=[_HEADINGS.get(heading, heading) for heading in table.headings]))
    hapel: list[Part] = []
    if found.hapel:
        side_by_side.append(
            "Hapel's rule 4 is the default. 'Linearised' is Dirlik's method with no non-linear correction."
        )
        hapel.append(exceedance_chart(found.hapel, life))
        hapel += [charts.rules_chart(found.hapel)] if found.range_spectra else []
    side_by_side.append(tables.methods_table(result))
    side_by_side += [tables.loads_table(result)] if result.equivalent_loads else []
    spectra: list[Part] = []
    if found.range_spectra:
        spectra.append(charts.range_spectra_chart(found.range_spectra, life))
        if screening.details[0].damage_alone and found.hapel:
            spectra.append(
                "The curves of Hapel's method show the waves alone. Its damage in the tables has the wind too."
            )
    sections = [
        Section("The methods side by side", side_by_side),
        Section("Stress-range spectra", spectra),
        Section("Hapel's four rules", hapel),
        Section("Simulated sea states", [tables.seas_table(result)]),
        *(Section(f"Screening: {part.title}", part.parts) for part in run_sections(case, screening)),
    ]
    return Page(
        "Validation in the time domain",
        _verdict(result, screening).for_case(case),
        sections,
        _closing(case, result, screening),
    )
