"""The report of ``screen joint``."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from screen.case.joint_file.schema import Joint
from screen.report.common.charts import GREY, INK, Chart, legend, line_style, logarithmic, short
from screen.report.common.page import Closing, Page, Part, Section, Verdict
from screen.report.common.tables import figure as rounded
from screen.report.joint import tables
from screen.studies.joint.results import JointResult

MOST_POINTS, MOST_CASES = 24, 20
_MARKERS = "osD^vP"


def _utilisation_chart(result: JointResult) -> Chart:
    every = list(dict.fromkeys(detail.point for detail in result.details))
    names = every[:MOST_POINTS]
    shown = [detail for detail in result.details if detail.point in names and detail.life_years]
    values = [1.0, *(detail.utilisation for detail in shown)]

    def draw(figure: Figure) -> None:
        axes, entries = figure.subplots(), []
        for index, worst in enumerate(tables.governing(result)):
            own = [detail for detail in shown if detail.variant == worst.variant]
            style = {"color": line_style(index)["color"], "marker": _MARKERS[index % len(_MARKERS)], "linestyle": ""}
            (marks,) = axes.plot([d.utilisation for d in own], [names.index(d.point) for d in own], **style)
            entries.append((marks, short(worst.variant or result.method)))
        entries.append((axes.axvline(1, color=INK, linewidth=1), "limit"))
        logarithmic(axes, "x", max(min(values), 1e-12) / 2, max(values) * 2)
        axes.set_yticks(range(len(names)), [short(name) for name in names])
        axes.set(xlabel=tables.labelled(result, "Utilisation"), ylim=(len(names) - 0.5, -0.5))
        legend(figure, entries, min(len(entries), 4))

    which = "each read-out point" if names == every else f"the worst {len(names)} read-out points"
    return Chart(f"The utilisation of {which}.", draw, 1.3 + 0.2 * len(names))


def _load_case_chart(result: JointResult) -> Chart:
    worst, cases = tables.governing(result), result.load_cases
    shares = np.array([np.divide(detail.damage_by_load_case, detail.damage or 1) for detail in worst])
    shown = np.sort(np.argsort(-shares.max(axis=0), kind="stable")[:MOST_CASES])
    names = [short(c.name, 16) + ("" if c.seeds else f", {c.hs:.3g} m, {c.tp:.3g} s") for c in cases]

    def draw(figure: Figure) -> None:
        axes, width, places = figure.subplots(), 0.8 / (len(worst) + 1), np.arange(len(shown))
        series = [("time", np.array([case.probability for case in cases]), GREY)]
        series += [(f"damage at {short(d.name)}", shares[i], line_style(i)["color"]) for i, d in enumerate(worst)]
        entries = [
            (axes.bar(places - 0.4 + (index + 0.5) * width, values[shown], width, color=colour), label)
            for index, (label, values, colour) in enumerate(series)
        ]
        axes.set_xticks(places, [names[index] for index in shown], rotation=40, ha="right", rotation_mode="anchor")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.set(ylabel=tables.labelled(result, "Share"))
        axes.grid(visible=False, axis="x")
        legend(figure, entries, min(len(entries), 3))

    which = "Each load case's" if len(shown) == len(cases) else f"The {len(shown)} most damaging load cases'"
    return Chart(f"{which} share of the time and of the damage.", draw, 3.6)


def joint_page(joint: Joint, result: JointResult) -> Page:
    worst = result.details[0]
    facts = {"Method": result.method, "Load cases": str(len(result.load_cases))}
    facts["Forces"] = "synthetic" if result.synthetic else "series" if result.load_cases[0].seeds else "linear response"
    for detail in tables.governing(result)[:4]:
        facts[f"Life of {detail.variant}" if detail.variant else "Life"] = f"{rounded(detail.life_years)} years"
    verdict = Verdict(tables.joint_verdict(result), "fail" if worst.utilisation > 1 else "pass", facts)
    variants: list[Part] = [tables.variants_table(result), tables.side_by_side_table(result)]
    note = "The shares do not add up to 100%: forces that act together raise or cancel each other's stress ranges."
    sections = [
        Section("Read-out points", [_utilisation_chart(result), tables.points_table(result)]),
        Section("Variants", variants if result.variants else []),
        Section("Load cases", [_load_case_chart(result), tables.load_cases_table(result)]),
        Section("Forces", [tables.components_table(result), note, *tables.deviation_tables(result)]),
        Section("Influence factors", tables.factor_tables(result)),
    ]
    closing = Closing(joint, result.warnings, result.conventions, result.not_assessed)
    return Page(tables.labelled(result, "Joint fatigue"), verdict, sections, closing)
