"""The report of ``screen run``, whose sections other reports reuse."""

from screen.case.schema.case import Case
from screen.report.common.page import Closing, Page, Part, Section, Verdict
from screen.report.common.viewer import Viewer
from screen.report.modes.campbell_chart import campbell_chart
from screen.report.modes.shape_charts import mode_charts
from screen.report.run import tables
from screen.report.run.damage_charts import direction_chart, scatter_chart, wind_speed_chart
from screen.report.run.details import properties_parts, remedy_parts
from screen.report.run.hull import flotation_table, motion_tables
from screen.report.run.hull_charts import motion_chart, tension_chart
from screen.report.run.response_charts import exceedance_chart, spectra_chart, stress_height_chart, wind_spectra_chart
from screen.report.run.wind_speeds import wind_bins
from screen.studies.campbell import harmonic_bands
from screen.studies.explanation.remedies import remedies
from screen.studies.explanation.report_curves import run_diagnostics
from screen.studies.run import RunResult


def _causes(result: RunResult, has_sea_states: bool) -> list[Part]:
    worst = result.details[0]
    if not worst.damage:
        return ["No detail takes any damage."]
    parts: list[Part] = [scatter_chart(worst, result.sea_states)] if has_sea_states else []
    if len(result.directions_deg) > 1:
        parts.append(direction_chart(worst, result.directions_deg))
    return parts


def _by_wind_speed(result: RunResult) -> list[Part]:
    bins = wind_bins(result)
    if len(bins) < 2:
        return []
    return [wind_speed_chart(result.details[0], bins), tables.wind_speed_table(result)]


def run_sections(case: Case, result: RunResult, *, with_advice: bool = False) -> list[Section]:
    found = run_diagnostics(case, result)
    viewer = Viewer(
        f"Utilisation (method: {result.method}). Each marker is a detail, set a little way into its member; "
        "the worst is named. A tube only takes the colour of the nearest weld on it.",
        found.outline,
        result.details,
    )
    hapel: list[Part] = []
    if found.hapel:
        hapel.append(exceedance_chart(found.hapel, result.design_life_years))
        if found.hapel.stress_height:
            hapel.append(stress_height_chart(found.hapel, case.hapel.period_rule))
    spectra = [spectra_chart(found.responses, result.frequencies_hz)] if found.responses else []
    spectra += [wind_spectra_chart(found.responses)] if any(response.wind for response in found.responses) else []
    afloat: list[Part] = []
    if result.hull and found.motions:
        afloat = [flotation_table(result.hull.flotation), *motion_tables(result.hull, result.sea_states)]
        afloat += [motion_chart(found.motions), tension_chart(result.hull, result.sea_states)]
    advice = remedies(case, result.method, found.worst_points) if with_advice else []
    lines = [(mode.frequency_hz, mode.kind) for mode in found.campbell_modes]
    campbell = [campbell_chart(harmonic_bands(case), {"": lines})] if lines else []
    return [
        Section("Structure", [viewer]),
        Section("What to change", remedy_parts(advice)),
        Section("Details", [tables.full_details_table(result), *properties_parts(result)]),
        Section("Joints", list(tables.joint_tables(result))),
        Section("Motions and moorings", afloat),
        Section("Damage by sea state", _causes(result, bool(found.responses))),
        Section("Damage by wind speed", _by_wind_speed(result)),
        Section("Hapel's method", hapel),
        Section("Transfer functions and spectra", spectra),
        Section("Campbell diagram", campbell),
        Section("Mode shapes", mode_charts(found.outline, found.shapes)),
        Section("Equivalent loads", [tables.loads_table(result)] if result.equivalent_loads else []),
    ]


def run_page(case: Case, result: RunResult) -> Page:
    facts = {
        "Method": result.method + f", period rule {case.hapel.period_rule}" * (result.method == "hapel"),
        "First frequency": f"{result.frequencies_hz[result.rigid_modes]:.3f} Hz",
        "Steel": f"{result.steel_mass_kg / 1000:,.0f} t",
    }
    if case.site and case.site.sea_states is not None:
        facts["Sea states"] = str(len(result.sea_states))
    facts["Directions"] = str(len(result.directions_deg))
    verdict = Verdict(tables.verdict(result), "pass" if result.passes else "fail", facts)
    closing = Closing(case, result.warnings, result.conventions, result.not_assessed)
    return Page("Fatigue screening", verdict, run_sections(case, result, with_advice=True), closing)
