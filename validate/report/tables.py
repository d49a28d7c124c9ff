"""The validator's results as tables of text."""

from typing import Any

from screen.report.common.tables import Table, figure
from screen.report.run.tables import swell_in_words
from validate.studies.comparison import ValidatedDetail, ValidationResult
from validate.studies.replay import ReplayResult

METHOD_NAMES = {
    "time-domain": "Time domain",
    "dirlik": "Dirlik",
    "linearised": "Dirlik, linearised",
    "narrow-band": "Narrow band",
    "tovo-benasciutti": "Tovo-Benasciutti",
    "hapel": "Hapel, rule 4",
    "hapel-1": "Hapel, rule 1",
    "hapel-2": "Hapel, rule 2",
    "hapel-3": "Hapel, rule 3",
}


def _ratio(detail: ValidatedDetail, method: str) -> str:
    simulated = detail.damage["time-domain"]
    return f"{detail.damage[method] / simulated:.2f}" if simulated else ""


def summary(result: ValidationResult) -> str:
    return (
        f"{result.name}: {len(result.sea_states)} sea states × {len(result.seeds)} seeds × {result.duration_s:g} s, "
        f"{result.model} model, steps of {result.time_step_s:.3g} s"
        + f"; {result.reused} records were stored from before"
        * bool(result.reused)
    )


def _governing(result: ValidationResult) -> list[ValidatedDetail]:
    worst = result.details[0]
    return [d for d in result.details if d.utilisation >= worst.utilisation / 10 and d.damage["time-domain"]]


def verdict(result: ValidationResult) -> str:
    worst, governing = result.details[0], _governing(result)
    if not governing:
        return "The simulation found no damage."
    ratios = [detail.damage["dirlik"] / detail.damage["time-domain"] for detail in governing]
    span = " to ".join(dict.fromkeys(f"{ratio:.2f}" for ratio in (min(ratios), max(ratios))))
    where = f"the {len(governing)} details that govern" if len(governing) > 1 else "the detail that governs"
    return (
        f"Screening gives {span} times the simulated damage at {where}. "
        f"The worst is {worst.name}, with a utilisation of "
        f"{figure(worst.utilisation)}; the simulated sea states cover {worst.coverage:.0%} of its damage."
    )


def comparison_table(result: ValidationResult, methods: list[str], most: int | None = None) -> Table:
    """Of those `methods` that the result has."""
    methods = [method for method in methods if method in result.details[0].damage]
    rows = [
        [
            detail.name,
            figure(detail.damage["time-domain"]),
            " to ".join(map(figure, detail.interval or ())),
            *(_ratio(detail, method) for method in methods),
            f"{detail.coverage:.0%}",
            figure(detail.utilisation),
        ]
        for detail in result.details[:most]
    ]
    headings = [
        "Detail",
        ">Time domain",
        ">95 % interval",
        *(f">{name}" for name in methods),
        ">Covered",
        ">Utilisation",
    ]
    failing = frozenset(row for row, detail in enumerate(result.details[:most]) if detail.utilisation > 1)
    return Table("Damage in the simulated sea states, and each fast method's ratio to it", headings, rows, failing)


def methods_table(result: ValidationResult) -> Table:
    worst, governing = result.details[0], _governing(result)
    rows = []
    for method, damage in worst.damage.items():
        ratios = [detail.damage[method] / detail.damage["time-domain"] for detail in governing]
        simulated = method == "time-domain"
        rows.append(
            [
                METHOD_NAMES.get(method, method),
                figure(damage),
                " to ".join(map(figure, worst.interval or ())) if simulated else "",
                f"{min(ratios):.2f} to {max(ratios):.2f}" if ratios and not simulated else "",
                figure(result.run_times_s[method]) if method in result.run_times_s else "",
            ]
        )
    headings = ["Method", f">Damage of {worst.name}", ">95 % interval", ">Ratio at governing details", ">Run time, s"]
    return Table("Each method and its run time; the fast ones solve every sea state and detail", headings, rows)


def loads_table(result: ValidationResult) -> Table:
    methods = ["time-domain", "dirlik", "hapel", "hapel-1", "hapel-2", "hapel-3"]
    rows = [
        [f"{load.location} {load.quantity}, M{load.unit}", *(figure(load.range[method] / 1e6) for method in methods)]
        for load in result.equivalent_loads
    ]
    headings = ["Load", *(f">{METHOD_NAMES[method]}" for method in methods)]
    return Table("Damage-equivalent load ranges of the simulated sea states", headings, rows)


def seas_table(result: ValidationResult) -> Table:
    rows = [
        [str(sea.index), f"{sea.hs:.2f}", f"{sea.tp:.1f}", f"{sea.direction_deg:g}", f"{sea.probability:.2%}"]
        for sea in result.sea_states
    ]
    title = f"Together {sum(sea.probability for sea in result.sea_states):.1%} of the time"
    headings = [">Sea state", ">Hs, m", ">Tp, s", ">Travelling to, °", ">Of the time"]
    if any(sea.swell for sea in result.sea_states):
        headings.insert(-1, "With a swell of")
        for row, sea in zip(rows, result.sea_states, strict=True):
            row.insert(-1, swell_in_words(sea.swell))
    return Table(title, headings, rows)


def comparison_rows(result: ValidationResult) -> list[list[Any]]:
    header = ["name", *result.details[0].damage, "interval_low", "interval_high", "coverage", "utilisation"]
    rows = (
        [d.name, *d.damage.values(), *(d.interval or (None, None)), d.coverage, d.utilisation] for d in result.details
    )
    return [header, *rows]


def replay_tables(result: ReplayResult, most: int) -> list[Table]:
    stresses = [
        [d.name, d.hot_spot, *map(figure, (d.standard_deviation, d.amplitude, d.damage["time-domain"]))]
        for d in result.details[:most]
    ]
    loads = [
        [
            f"{load.location} {load.quantity}, M{load.unit}",
            *(figure(value / 1e6) for value in (load.standard_deviation, load.amplitude, load.equivalent_range_1hz)),
        ]
        for load in result.loads
    ]
    return [
        Table(
            "Hot-spot stress, and the damage if this sea lasted the design life",
            ["Detail", "Hot spot", ">Deviation, MPa", ">Amplitude, MPa", ">Damage"],
            stresses,
        ),
        Table(
            "Foundation loads along the waves", ["Load", ">Deviation", ">Amplitude", ">Equivalent range, 1 Hz"], loads
        ),
    ]


def replay_rows(result: ReplayResult) -> list[list[Any]]:
    rows = ([d.name, d.damage["time-domain"], d.standard_deviation, d.amplitude, d.hot_spot] for d in result.details)
    return [["name", "time-domain", "standard_deviation", "amplitude", "hot_spot"], *rows]
