"""The report of ``screen modes``."""

from screen.case.schema.case import Case
from screen.report.common.page import Closing, Page, Part, Section, Verdict
from screen.report.common.tables import figure
from screen.report.common.viewer import Viewer
from screen.report.modes import tables
from screen.report.modes.campbell_chart import bands_table, campbell_chart
from screen.report.modes.shape_charts import mode_charts
from screen.studies.explanation.report_curves import modal_diagnostics
from screen.studies.modes import ModesResult

MOST_SHAPES = 30
NOT_CHECKED = {
    "the blades' own modes": ["whole structure"],
    "fatigue, strength and buckling": ["whole structure"],
}


def _conventions(case: Case) -> dict[str, str]:
    structure = case.structure
    return {
        "axes": "z points up from still water",
        "structure": f"{structure.beam_theory.title()} beams between centre lines, rigid joints, "
        f"gravity stiffness {'on' if structure.gravity_stiffness else 'off'}",
        "frequencies": "undamped, "
        + ("in still water, with growth, flooding and added mass" if case.site else "in air: the case has no site"),
        "kinds": "a mode is local where braces hold most of its kinetic energy; "
        "the two directions of a repeated mode are arbitrary",
    }


def modes_page(case: Case, result: ModesResult) -> Page:
    outline, shapes = modal_diagnostics(case, min(len(result.modes), MOST_SHAPES))
    first = next((mode for mode in result.modes if mode.kind != "rigid"), result.modes[0])
    which = "natural" if first is result.modes[0] else "elastic"
    verdict = Verdict(
        f"The first {which} frequency is {first.frequency_hz:.3f} Hz ({first.description}).",
        facts={
            "First period": f"{figure(1 / first.frequency_hz)} s",
            "Steel": f"{result.mass_kg.steel / 1000:,.1f} t",
            "Water depth": f"{case.site.water_depth:g} m" if case.site else "none: in air",
        },
    )
    cut = [f"Only the first {MOST_SHAPES} shapes are drawn."] * (len(result.modes) > MOST_SHAPES)
    campbell: list[Part] = []
    not_checked = {"resonance with the rotor's harmonics, for the case has no turbine": ["whole structure"]}
    if result.bands:
        lines = [(mode.frequency_hz, mode.kind) for mode in result.modes]
        campbell, not_checked = [campbell_chart(result.bands, {"": lines}), bands_table(result)], {}
    sections = [
        Section("Frequencies and masses", [tables.modes_table(result), *tables.mass_tables(result)]),
        Section("Campbell diagram", campbell),
        Section("Mode shapes", [*mode_charts(outline, shapes), *cut]),
        Section("Structure", [Viewer("The model, with its steel diameters.", outline)]),
    ]
    closing = Closing(case, result.warnings, _conventions(case), not_checked | NOT_CHECKED)
    return Page("Natural modes", verdict, sections, closing)
