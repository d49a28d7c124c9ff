"""The tables of a run that only a page has room for: what each detail is made of, and what would lengthen its life."""

from collections.abc import Sequence

from screen.report.common.page import Part
from screen.report.common.tables import Table, figure
from screen.studies.explanation.remedies import Remedy
from screen.studies.run import DetailResult, RunResult

_LOADS = ("axial_crown", "axial_saddle", "in_plane", "out_of_plane")


def _scfs(detail: DetailResult, side: str) -> str:
    if "weld" in detail.scf:
        return f"{detail.scf['weld']:.2f}" if side == "brace" else ""
    keys = (f"{side}_side.{load}" for load in _LOADS)
    return " / ".join(f"{detail.scf[key]:.1f}" for key in keys if key in detail.scf)


def _millimetres(size: float | None) -> str:
    return "" if size is None else f"{round(1000 * size, 1):g}"


def properties_parts(result: RunResult) -> list[Part]:
    on_chords = any(detail.chord_thickness for detail in result.details)
    headings = ["Detail", "S-N curve", ">Design fatigue factor", ">Wall, mm", ">SCF"]
    rows = [
        [each.name, each.curve, f"{each.design_fatigue_factor:g}", _millimetres(each.thickness), _scfs(each, "brace")]
        + [_millimetres(each.chord_thickness), _scfs(each, "chord")] * on_chords
        for each in result.details
    ]
    table = Table("Curves, walls and SCFs", headings + [">Chord's wall, mm", ">SCF on the chord"] * on_chords, rows)
    note = "An SCF is a stress concentration factor, and the walls are those before corrosion."
    of_joints = (
        " A brace has four SCFs for its own forces: axial at the crown / axial at the saddle / bending in plane / "
        "bending out of plane."
    )
    return [table, note + of_joints * any(len(detail.scf) > 1 for detail in result.details)]


def remedy_parts(remedies: Sequence[Remedy]) -> list[Part]:
    if not remedies:
        return []
    rows = [
        [
            each.detail,
            each.path.removeprefix("structure."),
            f"{_millimetres(each.size)} to {_millimetres(each.size + each.step)}",
            f"+{100 * each.life_gain:.1f} %",
            figure(each.steel_kg / 1000),
            f"+{figure(100 * 1000 * each.gain_per_kg)} %",
        ]
        for each in remedies
    ]
    headings = ["Detail", "Size", ">From, to, mm", ">Life", ">Steel, t", ">Life for each tonne"]
    note = (
        "Each row is an analysis with that one size raised, and with any that is welded to it. Other details may "
        "gain or lose. To find the lightest design in which all pass, run 'screen size'."
    )
    return [Table("The sizes that buy the worst details most life for their steel", headings, rows), note]
