"""A wind farm as tables of text."""

from typing import Any

from screen.case.caveats import blocked_in_words
from screen.report.common.tables import Table, figure
from screen.studies.farm import FailedPosition, FarmResult


def failures(result: FarmResult) -> list[FailedPosition]:
    return [position for position in result.positions if isinstance(position, FailedPosition)]


def farm_verdict(result: FarmResult) -> str:
    ranked, failed = result.ranked(), len(failures(result))
    missing = f" {failed} of {len(result.positions)} could not be {'sized' if result.sized else 'screened'}." * bool(
        failed
    )
    missing += blocked_in_words(list(dict.fromkeys(name for position in ranked for name in position.blocked_by)))
    if not ranked:
        return missing.strip()
    if result.sized:
        steel = sum(position.steel_mass_kg for position in ranked) / 1000
        return f"The sized positions take {steel:,.0f} t of steel. The heaviest is {ranked[0].name}.{missing}"
    over = sum(position.details[0].utilisation > 1 for position in ranked)
    worst = f"The worst is {ranked[0].name}, with {figure(ranked[0].details[0].utilisation)}."
    return f"{over} of {len(ranked)} positions have a utilisation over 1. {worst}{missing}"


def farm_tables(result: FarmResult, most: int | None = None) -> list[Table]:
    ranked = result.ranked()[:most]
    rows = [
        [
            position.name,
            worst.name + " *" * worst.needs_validation,
            f"{position.frequencies_hz[position.rigid_modes]:.3f}",
            f"{position.steel_mass_kg / 1000:,.1f}",
            figure(worst.life_years),
            figure(worst.utilisation),
        ]
        for position in ranked
        for worst in position.details[:1]
    ]
    title = f"{len(ranked)} of {len(result.positions)} positions, by {'mass' if result.sized else 'utilisation'}"
    title += " (* outside the method's range: validate it)" * any(p.details[0].needs_validation for p in ranked)
    headings = ["Position", "Worst detail", ">First frequency, Hz", ">Steel, t", ">Life, years", ">Utilisation"]
    over = frozenset(row for row, position in enumerate(ranked) if position.details[0].utilisation > 1)
    failed = Table("Positions that failed", ["Position", "Cause"], [[p.name, p.error] for p in failures(result)])
    return [Table(title, headings, rows, over), failed]


def farm_rows(result: FarmResult) -> list[list[Any]]:
    header = ["name", "detail", "damage", "life_years", "utilisation", "frequency_hz", "steel_mass_kg", "error"]
    rows: list[list[Any]] = [
        [p.name, d.name, d.damage, d.life_years, d.utilisation, p.frequencies_hz[p.rigid_modes], p.steel_mass_kg, None]
        for p in result.ranked()
        for d in p.details[:1]
    ]
    return [header, *rows, *([position.name, *[None] * 6, position.error] for position in failures(result))]
