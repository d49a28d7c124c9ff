"""The figures of the validator's reports."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from screen.report.common import charts
from screen.report.common.charts import Chart, legend, logarithmic, short
from screen.report.run.response_charts import stress_height_axes
from screen.studies.explanation.report_curves import HapelCurves
from validate.report.tables import METHOD_NAMES
from validate.studies.comparison import ValidatedDetail
from validate.studies.range_spectra import LEVELS

# A method keeps its colour, dashes and marker in every figure.
_LOOKS = {
    "time-domain": (charts.INK, "-", "|"),
    "dirlik": (charts.BLUE, "-", "o"),
    "linearised": (charts.SKY, "--", "s"),
    "hapel": (charts.VERMILION, "--", "D"),
    "hapel-1": (charts.GREEN, "-.", "^"),
    "hapel-2": (charts.PURPLE, ":", "v"),
    "hapel-3": (charts.ORANGE, (0, (5, 1, 1, 1, 1, 1)), "P"),
}
WIDEST_RATIO = 30.0
SPAN_BY = ("dirlik", "linearised", "hapel")
"""The methods that decide the span of the ratios. Hapel's other rules can be far off, and would squeeze these."""


def _line(method: str) -> dict[str, Any]:
    return {"color": _LOOKS[method][0], "linestyle": _LOOKS[method][1]}


def ratio_chart(details: Sequence[ValidatedDetail]) -> Chart:
    """The details must all have some simulated damage."""
    methods = [method for method in list(_LOOKS)[1:] if method in details[0].damage]

    def draw(figure: Figure) -> None:
        axes, rows = figure.subplots(), np.arange(len(details))
        simulated = np.array([detail.damage["time-domain"] for detail in details])
        ratios = np.array([[detail.damage[method] for detail in details] for method in methods]) / simulated
        spanning = ratios[np.isin(methods, SPAN_BY)].clip(1 / WIDEST_RATIO, WIDEST_RATIO)
        least, most = min(spanning.min(), 0.5), max(spanning.max(), 2)
        entries: list[tuple[Any, str]] = [(axes.axvline(1, color=charts.INK, linewidth=1), "Time domain")]
        if details[0].interval:
            low, high = np.array([detail.interval for detail in details]).T / simulated
            entries.append((axes.barh(rows, high - low, 0.8, low, color="#d5dbe1"), "Its 95 % interval"))
        for method, ratio, offset in zip(methods, ratios, np.linspace(-0.28, 0.28, len(methods)), strict=True):
            colour, _, marker = _LOOKS[method]
            within = (least <= ratio) & (ratio <= most)
            (points,) = axes.plot(ratio[within], rows[within] + offset, marker, color=colour, markersize=5)
            at_edge = np.where(ratio > most, 1.08 * most, least / 1.08)
            axes.plot(at_edge[~within], rows[~within] + offset, marker, color=colour, markersize=5, fillstyle="none")
            entries.append((points, METHOD_NAMES[method]))
        logarithmic(axes, "x", least / 1.15, most * 1.15)
        axes.set_yticks(rows, [short(detail.name) for detail in details])
        axes.set_yticks(rows[1:] - 0.5, minor=True)
        axes.tick_params(axis="y", which="both", length=0)
        axes.grid(False, axis="y")
        axes.grid(True, axis="y", which="minor")
        axes.set(xlabel="Damage over that of the time domain", ylim=(len(details) - 0.5, -0.5))
        legend(figure, entries, 4)

    caption = (
        "The fast methods against the simulation, on the same sea states. Left of the line a method is on the unsafe "
        "side. A hollow marker at the edge stands for a ratio beyond it, which the table gives."
    )
    return Chart(caption, draw, 1.5 + 0.42 * len(details))


def rules_chart(curves: HapelCurves) -> Chart:
    def draw(figure: Figure) -> None:
        panels = figure.subplots(1, len(curves.stress_height), squeeze=False)[0]
        for axes, (name, by_rule) in zip(panels, curves.stress_height.items(), strict=True):
            methods = ["hapel" if rule == 4 else f"hapel-{rule}" for rule in by_rule]
            for method, curve in zip(methods, by_rule.values(), strict=True):
                axes.plot(*curve, **_line(method))
            stress_height_axes(axes)
            axes.set_title(short(name))
        legend(figure, zip(axes.lines, (METHOD_NAMES[method] for method in methods), strict=True), 4)

    caption = (
        "Hot-spot stress range against wave height. Rules 1 to 3 give each height one period, here in the first wave "
        "direction, and peak where it meets a resonance. Rule 4 is the root mean square over all waves of that height."
    )
    return Chart(caption, draw, 3.6)


def range_spectra_chart(spectra: Mapping[str, Mapping[str, np.ndarray]], design_life_years: float) -> Chart:
    def draw(figure: Figure) -> None:
        panels = figure.subplots(1, len(spectra), squeeze=False)[0]
        for axes, (name, by_method) in zip(panels, spectra.items(), strict=True):
            for method, exceeded in by_method.items():
                width = 2.4 if method == "time-domain" else 1.4
                axes.plot(np.where(exceeded > 0, exceeded, np.nan), LEVELS, linewidth=width, **_line(method))
            counted = by_method["time-domain"]
            most = max(max(exceeded[0] for exceeded in by_method.values()), 1.0)
            fewest = counted[counted > 0].min(initial=most) / 30
            largest = max(LEVELS[exceeded >= fewest].max(initial=LEVELS[0]) for exceeded in by_method.values())
            logarithmic(axes, "x", fewest, 2 * most)
            logarithmic(axes, "y", max(largest / 200, LEVELS[0]), 1.4 * largest)
            axes.set(title=short(name), ylabel="Stress range, MPa")
            axes.set_xlabel(f"Cycles that are larger in {design_life_years:g} years")
        legend(figure, zip(axes.lines, (METHOD_NAMES[method] for method in by_method), strict=True), 4)

    caption = (
        "Stress-range spectra of the simulated sea states, at the most damaged of each detail's sixteen spots. The "
        "counted curve ends at the largest cycle of the records, so its last part rests on a few cycles. On a fixed "
        "structure, the non-linear correction scales Dirlik's ranges to give the right damage, not the right tail."
    )
    return Chart(caption, draw, 3.9)


def series_chart(caption: str, series: Sequence[tuple[str, str, np.ndarray]], time_step: float) -> Chart:
    """Each of `series` is a title, the label of its axis, and values from time zero."""

    def draw(figure: Figure) -> None:
        panels = figure.subplots(len(series), sharex=True, squeeze=False)[:, 0]
        for axes, (title, label, values) in zip(panels, series, strict=True):
            axes.plot(time_step * np.arange(len(values)), values, color=charts.BLUE, linewidth=0.8)
            axes.set(title=short(title, 60), ylabel=label, xmargin=0)
        panels[-1].set_xlabel("Time, s")
        figure.align_ylabels()

    return Chart(caption, draw, 0.5 + 1.5 * len(series))
