"""A run as tables of text."""

from typing import Any

from screen.case.caveats import blocked_in_words
from screen.report.common.lives import life_in_words
from screen.report.common.tables import Table, figure
from screen.report.run.wind_speeds import wind_bins
from screen.studies.run import RunResult
from screen.studies.sea_results import SeaStateResult, SwellResult


def verdict(result: RunResult) -> str:
    worst = result.details[0]
    failing = sum(detail.utilisation > 1 for detail in result.details)
    count = len(result.details)
    blocking = [caveat.name for caveat in result.caveats if caveat.blocks_pass]
    others = ", ".join(caveat.name for caveat in result.caveats if not caveat.blocks_pass)
    if failing:
        outcome = f"{failing} of {count} details fail"
    elif blocking:
        outcome = f"Not a pass, although none of {count} details fails"
    else:
        outcome = f"All {count} details pass"
    life = life_in_words(worst.life_years, result.design_life_years, worst.design_fatigue_factor)
    words = f"{outcome}. The worst is {worst.name}, with a utilisation of {figure(worst.utilisation)}. It {life}."
    words += blocked_in_words(blocking)
    if others:
        words += f" The result {'also ' * bool(blocking)}rests on these caveats: {others}."
    return words


def details_table(result: RunResult, most: int | None = None) -> Table:
    shown = result.details[:most]
    title = (
        "Details" if len(shown) == len(result.details) else f"The worst {len(shown)} of {len(result.details)} details"
    )
    if any(detail.needs_validation for detail in shown):
        title += " (* outside the method's range: validate it)"
    rows = [
        [
            detail.name + " *" * detail.needs_validation,
            detail.kind,
            f"{detail.position[2]:.1f}",
            detail.hot_spot,
            *map(figure, (detail.damage, detail.life_years, detail.utilisation)),
        ]
        for detail in shown
    ]
    headings = ["Detail", "Kind", ">z, m", "Hot spot", ">Damage", ">Life, years", ">Utilisation"]
    for row, detail in zip(rows, shown, strict=True):
        row += [f"{damage / (detail.damage or 1):.0%}" for damage in detail.damage_alone.values()]
    return Table(title, headings + [f">{load.capitalize()} alone" for load in shown[0].damage_alone], rows)


def full_details_table(result: RunResult) -> Table:
    table = details_table(result)
    failing = frozenset(row for row, detail in enumerate(result.details) if detail.utilisation > 1)
    title = table.title.replace("Details", f"All {len(table.rows)} details, worst first", 1)
    return Table(title, table.headings, table.rows, failing)


def swell_in_words(swell: SwellResult | None) -> str:
    if swell is None:
        return "none"
    direction = "" if swell.direction_deg is None else f", to {swell.direction_deg:g}°"
    return f"{swell.hs:.2f} m, {swell.tp:.1f} s{direction}"


def _wind(sea: SeaStateResult) -> list[str]:
    if sea.wind_speed is None:
        return []
    return [
        f"{sea.wind_speed:g} m/s"
        + f" at {sea.wind_angle_deg:g}°" * bool(sea.wind_angle_deg)
        + ", idling" * (not sea.operating)
    ]


def wind_speed_table(result: RunResult) -> Table:
    worst = result.details[0]
    rows = [
        [
            wind.label,
            f"{wind.time_share:.2%}",
            figure(wind.damage),
            f"{wind.damage / worst.damage:.1%}",
            f"{wind.idling_damage / worst.damage:.1%}",
        ]
        for wind in wind_bins(result)
    ]
    headings = [">Wind, m/s", ">Of the time", ">Damage", ">Of the damage", ">While idling"]
    return Table(f"The damage of {worst.name} by wind speed", headings, rows)


def causes_tables(result: RunResult, most: int = 5) -> list[Table]:
    """The sea states, and the directions and wind speeds if there are several, behind the worst detail's damage."""
    worst = result.details[0]
    if not worst.damage or not worst.damage_by_sea_state:
        return []
    ranked = sorted(zip(worst.damage_by_sea_state, result.sea_states, strict=True), key=lambda pair: -pair[0])
    rows = [
        [*_wind(sea), f"{sea.hs:.2f}", f"{sea.tp:.1f}", f"{sea.probability:.2%}", f"{damage / worst.damage:.1%}"]
        for damage, sea in ranked[:most]
    ]
    headings = ["Wind"] * bool(_wind(ranked[0][1])) + [">Hs, m", ">Tp, s", ">Of the time", ">Of the damage"]
    if any(sea.swell for sea in result.sea_states):
        headings.insert(-2, "With a swell of")
        for row, (_, sea) in zip(rows, ranked, strict=False):
            row.insert(-2, swell_in_words(sea.swell))
    tables = [Table(f"Sea states that damage {worst.name} most", headings, rows)]
    if len(result.directions_deg) > 1:
        pairs = sorted(zip(result.directions_deg, worst.damage_by_direction, strict=True))
        rows = [[f"{direction:g}", f"{damage / worst.damage:.1%}"] for direction, damage in pairs]
        tables.append(Table(f"The damage of {worst.name} by direction", [">Travelling to, °", ">Of the damage"], rows))
    if len(result.wind_speeds) > 1:
        tables.append(wind_speed_table(result))
    return tables


def joint_tables(result: RunResult, most: int | None = None) -> list[Table]:
    """What makes the stress at the worst joints, if there are any."""
    rows = []
    for detail in [detail for detail in result.details if detail.stress_shares][:most]:
        others = {name: share for name, share in detail.stress_shares.items() if name not in (detail.name, "chord")}
        telling = sorted((name for name in others if abs(others[name]) >= 0.005), key=lambda name: -abs(others[name]))
        rows.append(
            [
                detail.name,
                detail.hot_spot,
                *(_percent(detail.stress_shares[name]) for name in (detail.name, "chord")),
                ", ".join(f"{name.rpartition('@')[0]} {_percent(others[name])}" for name in telling),
                " / ".join(f"{100 * share:.0f}" for share in detail.load_path.values()),
            ]
        )
    headings = ["Detail", "Hot spot", ">Own brace", ">Chord", "Other braces", ">K / X / Y, %"]
    title = "Each member's share of the hot spot's stress, and the path of the brace's force"
    return [Table(title, headings, rows)] if rows else []


def _percent(share: float) -> str:
    return f"{round(100 * share)}%"


def loads_table(result: RunResult) -> Table:
    places: dict[str, dict[str, str]] = {}
    for load in result.equivalent_loads:
        places.setdefault(load.location, {})[load.quantity] = figure(load.range / 1e6)
    units = {load.quantity: load.unit for load in result.equivalent_loads}
    rows = [[place, *(values.get(quantity, "") for quantity in units)] for place, values in places.items()]
    headings = ["At", *(f">{quantity.capitalize()}, M{unit}" for quantity, unit in units.items())]
    return Table(f"Damage-equivalent {result.conventions['equivalent loads']}", headings, rows)


def run_rows(result: RunResult) -> list[list[Any]]:
    """The CSV table, header first, at full precision."""
    keys = ["name", "damage", "life_years", "utilisation", "needs_validation", "design_fatigue_factor"]
    keys += ["kind", "member", "node", "zone", "curve", "hot_spot"]
    return [[*keys, "x", "y", "z"], *([*(getattr(d, key) for key in keys), *d.position] for d in result.details)]
