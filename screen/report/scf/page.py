"""The report of ``screen scf``."""

import numpy as np
from matplotlib.figure import Figure

from screen.case.joint_file.schema import ShellFile
from screen.report.common.charts import Chart, legend, line_style
from screen.report.common.mesh_viewer import MeshViewer
from screen.report.common.page import Closing, Page, Section, Verdict
from screen.report.scf import tables
from screen.studies.scf.results import ScfResult


def _mesh_viewer(result: ScfResult) -> MeshViewer:
    solution = result._solution
    stresses = {
        f"{member}: {words}": solution.von_mises[:, row, column]
        for row, member in enumerate(tables.members_of(result))
        for column, words in enumerate(tables.LOADS_IN_WORDS.values())
    }
    welds = np.array([point.position_m for point in result.points])
    centre = np.array([0.0, 0.0, (welds[:, 2].min() + welds[:, 2].max()) / 2])
    return MeshViewer(
        "The von Mises stress on the worse face of each element, over the nominal stress of the loaded member.",
        solution.nodes,
        solution.elements[:, :4],
        solution.member < 0,
        stresses,
        centre,
        reach=1.7 * float(np.linalg.norm(welds - centre, axis=1).max()),
    )


def _weld_chart(result: ScfResult, brace: str) -> Chart:
    own = [point for point in result.points if point.brace == brace]

    def draw(figure: Figure) -> None:
        entries = {}
        for axes, (load, words) in zip(figure.subplots(1, 3), tables.LOADS_IN_WORDS.items(), strict=True):
            for index, side in enumerate(("chord", "brace")):
                points = [point for point in own if point.side == side]
                angles = [*(point.angle_deg for point in points), 360]
                scfs = [point.scf[brace][load] for point in (*points, points[0])]
                (entries[f"{side} side"],) = axes.plot(angles, scfs, marker=".", **line_style(index))
                if his := [(point.angle_deg, point.efthymiou[load]) for point in points if point.efthymiou]:
                    look = {"color": line_style(index)["color"], "marker": "os"[index], "fillstyle": "none"}
                    (entries[f"Efthymiou, {side} side"],) = axes.plot(*np.transpose(his), linestyle="none", **look)
            axes.set_xticks([0, 90, 180, 270, 360], ["heel", "saddle", "toe", "saddle", "heel"])
            axes.set(title=words.capitalize(), ylabel="SCF" if load == "Fx" else None)
            axes.axhline(0, color="black", linewidth=0.6)
        legend(figure, ((artist, label) for label, artist in entries.items()), len(entries))

    return Chart(f"The SCFs around the weld of {brace}, under its own loads.", draw, 2.9)


def scf_page(file: ShellFile, result: ScfResult) -> Page:
    facts = {
        "Braces": str(len(result.flexibility)),
        "Elements": f"{result.meshes[-1].elements:,}",
        "Read out at the": result.read_out.replace("-", " "),
        "Chord's ends": result.ends,
    }
    compared = any(each.efthymiou for each in result.governing)
    note = (
        "Efthymiou's equations give the stress at the weld toe, for a brace alone on its chord, and at least 1.5."
        if compared
        else "Efthymiou's equations do not apply: they need a brace amid a plain, clamped chord, within their range."
    )
    charts = [_weld_chart(result, each.brace) for each in result.flexibility]
    sections = [
        Section("The model", [_mesh_viewer(result), tables.meshes_table(result)]),
        Section("Around the welds", [tables.governing_table(result), note, *charts]),
        Section("Flexibility", [tables.flexibility_table(result)]),
        Section("Read-out points", list(tables.weld_tables(result))),
    ]
    closing = Closing(file, result.warnings, result.conventions, result.not_assessed)
    return Page("Shell model", Verdict(tables.scf_verdict(result), "neutral", facts), sections, closing)
