"""The tables of ``screen scf``."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from screen.case.schema.fields import COMPONENTS
from screen.case.schema.joint_geometry import CHORD
from screen.report.common.tables import Table, figure
from screen.studies.scf.results import ScfResult

LOADS_IN_WORDS = {"Fx": "axial force", "My": "in-plane bending", "Mz": "out-of-plane bending"}
_PLACES = {0: "crown heel", 90: "saddle", 180: "crown toe", 270: "saddle"}


def members_of(result: ScfResult) -> list[str]:
    return [*(each.brace for each in result.flexibility), CHORD]


def place(angle: float) -> str:
    return f"{angle:g}°" + "".join(f", {name}" for own, name in _PLACES.items() if own == angle)


def scf_verdict(result: ScfResult) -> str:
    largest = max(result.governing, key=lambda each: round(each.scf, 2))
    lead = "With each brace loaded alone, the largest" if len(result.flexibility) > 1 else "The largest"
    return (
        f"{lead} SCF is {figure(largest.scf)}, on the {largest.side} side of {largest.brace} at "
        f"{place(largest.angle_deg)}, under {LOADS_IN_WORDS[largest.component]}. The governing SCFs "
        f"{'have settled: they' if result.settled else 'have not settled: they'} moved by at most "
        f"{100 * result.change:.1f}% in the last refinement."
    )


def governing_table(result: ScfResult) -> Table:
    compared = any(each.efthymiou for each in result.governing)
    headings = ["Brace", "Side", "Load", "Where", ">SCF", ">Last change"] + [">Efthymiou"] * compared
    rows = [
        [each.brace, each.side, LOADS_IN_WORDS[each.component], place(each.angle_deg), f"{each.scf:.2f}"]
        + [f"{100 * each.change:.1f}%"]
        + [f"{each.efthymiou:.2f}" if each.efthymiou else ""] * compared
        for each in result.governing
    ]
    return Table("The largest SCFs, with each brace loaded alone", headings, rows)


def flexibility_table(result: ScfResult) -> Table:
    headings = ["Brace", ">Axial, mm/MN", ">In plane, mrad/MNm", ">Out of plane, mrad/MNm"]
    rows = []
    for each in result.flexibility:
        in_si = each.axial_m_per_n, each.in_plane_rad_per_nm, each.out_of_plane_rad_per_nm
        rows.append([each.brace, *(figure(1e9 * value) for value in in_si)])
    return Table("Local flexibility at the chord's face", headings, rows)


def meshes_table(result: ScfResult) -> Table:
    rows = [
        [f"{step.elements:,}", f"{step.width_in_walls:g}", "" if step.change is None else f"{100 * step.change:.1f}%"]
        for step in result.meshes
    ]
    return Table("Meshes", [">Elements", ">Width at the welds, in walls", ">Largest change"], rows)


def weld_tables(result: ScfResult) -> Iterator[Table]:
    """For each brace's own loads."""
    for brace, points in groupby(result.points, key=lambda point: point.brace):
        rows = [
            [
                point.side,
                place(point.angle_deg),
                *(f"{round(point.scf[brace][each], 2) + 0:.2f}" for each in COMPONENTS),
            ]
            for point in points
        ]
        yield Table(
            f"SCFs of {brace}, under its own loads", ["Side", "Where", *(f">{each}" for each in COMPONENTS)], rows
        )


def scf_rows(result: ScfResult) -> Iterator[list[Any]]:
    yield ["brace", "side", "angle_deg", "member", "component", "scf", "pa_per_unit_load"]
    for point in result.points:
        for member, scfs in point.scf.items():
            for component, scf in scfs.items():
                yield [
                    point.brace,
                    point.side,
                    point.angle_deg,
                    member,
                    component,
                    scf,
                    point.factors[member][component],
                ]
