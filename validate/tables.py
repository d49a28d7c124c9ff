"""The validator's results as tables of text."""

from typing import Any

from screen.report.tables import Table, figure
from validate.comparison import ValidatedDetail, ValidationResult
from validate.replay import ReplayResult


def _ratio(detail: ValidatedDetail, method: str) -> str:
    simulated = detail.damage["time-domain"]
    return f"{detail.damage[method] / simulated:.2f}" if simulated else ""


def summary(result: ValidationResult) -> str:
    return (
        f"{result.name}: {len(result.sea_states)} sea states × {len(result.seeds)} seeds × {result.duration_s:g} s, "
        f"{result.model} model, steps of {result.time_step_s:.3g} s"
    )


def verdict(result: ValidationResult) -> str:
    worst = result.details[0]
    governing = [d for d in result.details if d.utilisation >= worst.utilisation / 10 and d.damage["time-domain"]]
    if not governing:
        return "The simulation found no damage."
    ratios = [detail.damage["dirlik"] / detail.damage["time-domain"] for detail in governing]
    return (
        f"Screening gives {min(ratios):.2f} to {max(ratios):.2f} times the simulated damage at the "
        f"{len(governing)} details that govern. The worst is {worst.name}, with a utilisation of "
        f"{figure(worst.utilisation)}; the simulated sea states cover {worst.coverage:.0%} of its damage."
    )


def comparison_table(result: ValidationResult, methods: list[str], most: int | None = None) -> Table:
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
    return Table("Damage in the simulated sea states, and each fast method's ratio to it", headings, rows)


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
