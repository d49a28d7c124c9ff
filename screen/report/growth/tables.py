"""The marine-growth study as tables of text."""

from collections.abc import Sequence
from typing import Any

from screen.report.common.lives import life_in_words
from screen.report.common.tables import Table, figure
from screen.studies.growth.results import FollowedMode, GrowthResult

MIXED_BELOW = 0.7
"""The similarity below which a followed mode is marked."""
SCENARIOS_PER_TABLE = 6


def percent(change: float | None) -> str:
    return "" if change is None else f"{100 * change:+.1f}".replace("-0.0", "0.0").replace("+0.0", "0.0")


def mode_name(mode: FollowedMode) -> str:
    return f"braces of bay {mode.bay}" if mode.bay else mode.description.removesuffix(", repeated")


def fouled_scenarios(result: GrowthResult) -> list[int]:
    """The places of the scenarios that have growth."""
    return [index for index, s in enumerate(result.scenarios) if any(zone.thickness for zone in s.zones)]


def growth_verdict(result: GrowthResult) -> str:
    worst, count = result.governing[0], len(result.governing)
    failing = sum(detail.utilisation > 1 for detail in result.governing)
    outcome = f"{failing} of {count} details fail in some" if failing else f"All {count} details pass in every"
    scenario = next(each for each in result.scenarios if each.name == worst.scenario)
    factor = next(each.design_fatigue_factor for each in scenario.details if each.name == worst.detail)
    return (
        f"{outcome} scenario. The worst is {worst.detail}, with a utilisation of {figure(worst.utilisation)} in the "
        f"scenario '{scenario.name}' ({scenario.description}). It "
        f"{life_in_words(worst.life_years, result.design_life_years, factor)}. "
        f"Clean, it lasts {figure(worst.clean_life_years)} years."
    )


def scenarios_table(result: GrowthResult) -> Table:
    rows = [
        [
            scenario.name,
            f"{scenario.growth_mass_kg / 1000:,.0f}",
            f"{scenario.frequencies_hz[scenario.rigid_modes]:.4f}",
            scenario.details[0].name + " *" * scenario.details[0].needs_validation,
            figure(scenario.details[0].life_years),
            figure(scenario.details[0].utilisation),
        ]
        for scenario in result.scenarios
    ]
    doubtful = any(scenario.details[0].needs_validation for scenario in result.scenarios)
    return Table(
        "The worst detail of each scenario" + " (* outside the method's range: validate it)" * doubtful,
        ["Scenario", ">Growth, t", ">First frequency, Hz", "Worst detail", ">Life, years", ">Utilisation"],
        rows,
        frozenset(row for row, scenario in enumerate(result.scenarios) if scenario.details[0].utilisation > 1),
    )


def definitions_table(result: GrowthResult) -> Table:
    return Table("The growth of each", ["Scenario", "Growth"], [[s.name, s.description] for s in result.scenarios])


def _side_by_side(
    result: GrowthResult, title: str, headings: list[str], rows: Sequence[tuple[list[str], list[str]]]
) -> list[Table]:
    """A row has its own cells, then one for each scenario. Those go into as many tables as it takes to fit a page."""
    fouled = fouled_scenarios(result)
    blocks = [fouled[first : first + SCENARIOS_PER_TABLE] for first in range(0, len(fouled), SCENARIOS_PER_TABLE)]
    return [
        Table(
            title + ", continued" * bool(number),
            headings + [f">{result.scenarios[index].name}" for index in block],
            [own + [cells[index] for index in block] for own, cells in rows],
        )
        for number, block in enumerate(blocks or [[]])
    ]


def _title(title: str, shown: int, count: int) -> str:
    return title + f" ({shown} of {count})" * (shown < count)


def frequency_tables(result: GrowthResult, most: int | None = None) -> list[Table]:
    shown = result.modes[:most]
    rows = [
        (
            [mode.label, mode.kind, mode_name(mode), f"{mode.clean_frequency_hz:.3f}"],
            [
                percent(change) + " ~" * (similarity < MIXED_BELOW)
                for change, similarity in zip(mode.changes, mode.similarities, strict=True)
            ],
        )
        for mode in shown
    ]
    title = _title("Change of frequency by mode, %", len(shown), len(result.modes))
    title += "; ~ marks a mixed shape" * any(min(mode.similarities) < MIXED_BELOW for mode in shown)
    return _side_by_side(result, title, ["Mode", "Kind", "Motion", ">Clean, Hz"], rows)


def entries_table(result: GrowthResult) -> Table:
    rows = []
    for mode in result.modes:
        for band in result.bands:
            pairs = zip(result.scenarios, mode.harmonics_entered, strict=True)
            if names := [scenario.name for scenario, entered in pairs if band.harmonic in entered]:
                rows.append([mode.label, mode_name(mode), f"{band.harmonic}P", ", ".join(names)])
    return Table("Modes that growth moves into a band", ["Mode", "Motion", "Band", "In the scenarios"], rows)


def life_tables(result: GrowthResult, most: int | None = None) -> list[Table]:
    """Of the `most` groups whose life changes most, in the order of their bays."""
    change = [max((max(r, 1 / r) for r in group.life_ratios if r), default=1.0) for group in result.groups]
    shown = sorted(sorted(range(len(change)), key=lambda index: -change[index])[:most])
    rows = [
        (
            [group.location, group.joint_type, figure(group.clean_life_years)],
            [percent(ratio and ratio - 1) for ratio in group.life_ratios],
        )
        for group in (result.groups[index] for index in shown)
    ]
    title = _title("Change of the shortest life by place and type, %", len(shown), len(change))
    return _side_by_side(result, title, ["Place", "Type", ">Clean, years"], rows)


def governing_table(result: GrowthResult, most: int | None = None) -> Table:
    shown = result.governing[:most]
    return Table(
        _title("The governing scenario of each detail, worst first", len(shown), len(result.governing)),
        ["Detail", "Scenario", ">Utilisation", ">Life, years", ">Clean, years"],
        [[d.detail, d.scenario, *map(figure, (d.utilisation, d.life_years, d.clean_life_years))] for d in shown],
        frozenset(row for row, detail in enumerate(shown) if detail.utilisation > 1),
    )


def longer_lives_table(result: GrowthResult, most: int | None = None) -> Table:
    shown = result.longer_lives[:most]
    return Table(
        _title("Details whose life growth lengthens", len(shown), len(result.longer_lives)),
        ["Detail", "Most in", ">Change of life, %", ">Clean utilisation"],
        [[d.detail, d.scenario, percent(d.life_ratio - 1), figure(d.clean_utilisation)] for d in shown],
    )


def foundation_table(result: GrowthResult) -> Table:
    """The largest range of each kind, at the mudline as a whole and among the pile heads."""
    largest: dict[str, list[float]] = {}
    for load in result.foundation_loads:
        heading = f">{'Mudline' if load.location == 'mudline' else 'Pile'} {load.quantity}, M{load.unit}"
        largest[heading] = list(map(max, load.ranges, largest.get(heading, load.ranges)))
    rows = [
        [scenario.name, *(figure(ranges[index] / 1e6) for ranges in largest.values())]
        for index, scenario in enumerate(result.scenarios if largest else [])
    ]
    return Table("Damage-equivalent ranges at the foundation", ["Scenario", *largest], rows)


def pile_head_tables(result: GrowthResult) -> list[Table]:
    rows = [
        (
            [load.location, f"{load.quantity}, M{load.unit}", figure(load.clean_range / 1e6)],
            [percent(value / load.clean_range - 1 if load.clean_range else None) for value in load.ranges],
        )
        for load in result.foundation_loads
    ]
    return _side_by_side(result, "Change of each range, %", ["At", "Load", ">Clean"], rows)


def growth_rows(result: GrowthResult) -> list[list[Any]]:
    """The CSV table, header first: every detail in every scenario, at full precision."""
    keys = ["name", "damage", "life_years", "utilisation", "needs_validation", "kind", "zone", "hot_spot"]
    governing = {row.detail: row.scenario for row in result.governing}
    rows = (
        [scenario.name, *(getattr(detail, key) for key in keys), governing[detail.name] == scenario.name]
        for scenario in result.scenarios
        for detail in scenario.details
    )
    return [["scenario", *keys, "governs"], *rows]
