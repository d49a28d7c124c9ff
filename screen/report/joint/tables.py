"""The tables of ``screen joint``. Each says in its title if its forces are synthetic."""

from typing import Any

from screen.report.common.lives import life_in_words
from screen.report.common.tables import Table, figure
from screen.studies.joint.results import JointResult, LoadCaseResult, PointResult


def labelled(result: JointResult, title: str) -> str:
    return title + " (synthetic forces)" * result.synthetic


def governing(result: JointResult) -> list[PointResult]:
    """The worst point of each variant, in the file's order."""
    names = [variant.name for variant in result.variants] or [""]
    return [next(detail for detail in result.details if (detail.variant or "") == name) for name in names]


def loads_of(result: JointResult) -> list[str]:
    return list(result.load_cases[0].standard_deviations)


def joint_verdict(result: JointResult) -> str:
    worst, count = result.details[0], len(result.details)
    failing = sum(detail.utilisation > 1 for detail in result.details)
    outcome = f"{failing} of {count} read-out points fail" if failing else f"All {count} read-out points pass"
    if count == 1:
        outcome = f"The read-out point {'fails' if failing else 'passes'}"
    life = life_in_words(worst.life_years, result.design_life_years, worst.design_fatigue_factor)
    return (
        f"{outcome}{' under synthetic forces' * result.synthetic}. The worst is {worst.name}, with a utilisation of "
        f"{figure(worst.utilisation)}. It {life}."
    )


def _failing(rows: list[Any]) -> frozenset[int]:
    return frozenset(row for row, item in enumerate(rows) if item.utilisation > 1)


def points_table(result: JointResult, most: int | None = None) -> Table:
    shown, count = result.details[:most], len(result.details)
    title = "Read-out points" if len(shown) == count else f"The worst {len(shown)} of {count} read-out points"
    counted = result.method == "rainflow"
    headings = ["Point", "S-N curve", ">Wall, mm", ">DFF", ">Damage"]
    headings += [f">By {result.estimator}", ">Ratio"] * counted + [">Life, years", ">Utilisation"]
    rows = [
        [d.name, d.curve, f"{1000 * d.thickness:g}" if d.thickness else "", f"{d.design_fatigue_factor:g}"]
        + [figure(d.damage)]
        + [figure(d.spectral_damage), f"{d.spectral_damage / d.damage:.2f}" if d.life_years else ""] * counted
        + [figure(d.life_years), figure(d.utilisation)]
        for d in shown
    ]
    return Table(labelled(result, title), headings, rows, _failing(shown))


def variants_table(result: JointResult) -> Table:
    rows = [[v.name, v.point, *map(figure, (v.damage, v.life_years, v.utilisation))] for v in result.variants]
    headings = ["Variant", "Worst point", ">Damage", ">Life, years", ">Utilisation"]
    return Table(labelled(result, "Variants"), headings, rows, _failing(result.variants))


def side_by_side_table(result: JointResult, most: int | None = None) -> Table:
    lives: dict[str, dict[str | None, str]] = {}
    for detail in result.details if len(result.variants) > 1 else []:
        lives.setdefault(detail.point, {})[detail.variant] = figure(detail.life_years)
    rows = [[point, *(found.get(v.name, "") for v in result.variants)] for point, found in lives.items()]
    headings = ["Point", *(f">{variant.name}" for variant in result.variants)]
    return Table(labelled(result, "Life in years, side by side"), headings, rows[:most])


def _share(part: float, detail: PointResult) -> str:
    return f"{part / detail.damage:.1%}" if detail.life_years else ""


def _conditions(case: LoadCaseResult) -> dict[str, str]:
    return {
        "Load case": case.name,
        ">Wind, m/s": "" if case.wind_speed is None else f"{case.wind_speed:g}",
        ">Hs, m": f"{case.hs:.2f}" if case.hs else "",
        ">Tp, s": f"{case.tp:.2f}" if case.tp else "",
        ">Seeds": str(case.seeds or ""),
        ">Of the time": f"{case.probability:.2%}",
    }


def load_cases_table(result: JointResult, most: int | None = None) -> Table:
    """In the file's order; with `most`, those that damage most."""
    worst, cells = governing(result), [_conditions(case) for case in result.load_cases]
    order = list(range(len(cells)))
    if most:
        order = sorted(order, key=lambda i: -max(d.damage_by_load_case[i] / (d.damage or 1) for d in worst))[:most]
    headings = [heading for heading in cells[0] if any(row[heading] for row in cells)]
    rows = [[*(cells[i][h] for h in headings), *(_share(d.damage_by_load_case[i], d) for d in worst)] for i in order]
    title = "Share of the damage by load case" + f", the largest {len(order)} of {len(cells)}" * (
        len(order) < len(cells)
    )
    return Table(labelled(result, title), headings + [f">{detail.name}" for detail in worst], rows)


def components_table(result: JointResult) -> Table:
    worst = governing(result)
    rows = [
        [load, *(_share(d.damage_alone[load], d) if load in d.damage_alone else "" for d in worst)]
        for load in loads_of(result)
        if any(load in detail.damage_alone for detail in worst)
    ]
    title = "Damage from each force alone, over that from all together"
    return Table(labelled(result, title), ["Force", *(f">{detail.name}" for detail in worst)], rows)


def _unit(load: str) -> str:
    return "N" if load[-2] == "F" else "N·m"


def _by_member(result: JointResult) -> dict[str, list[str]]:
    members: dict[str, list[str]] = {}
    for load in loads_of(result):
        members.setdefault(load.rpartition(".")[0], []).append(load)
    return members


def factor_tables(result: JointResult) -> list[Table]:
    return [
        Table(
            f"Influence factors for the forces of {member}",
            ["Point", *(f">{load[-2:]}, Pa/{_unit(load)}" for load in loads), ">Thickness factor"],
            [
                [d.name, *(figure(d.influence_factors.get(load, 0)) for load in loads), f"{d.thickness_factor:.3f}"]
                for d in sorted(result.details, key=lambda detail: detail.name)
                if not d.influence_factors.keys().isdisjoint(loads)
            ],
        )
        for member, loads in _by_member(result).items()
    ]


def deviation_tables(result: JointResult) -> list[Table]:
    def name(case: LoadCaseResult) -> str:
        return case.name if case.seeds else f"{case.name}, Hs {case.hs:.2f} m, Tp {case.tp:.2f} s"

    return [
        Table(
            labelled(result, f"Standard deviations in {member}"),
            ["Load case", *(f">{load[-2:]}, k{_unit(load)}" for load in loads)],
            [[name(c), *(figure(c.standard_deviations[load] / 1000) for load in loads)] for c in result.load_cases],
        )
        for member, loads in _by_member(result).items()
    ]


def joint_rows(result: JointResult) -> list[list[Any]]:
    """The CSV table, header first, at full precision."""
    keys = ["name", "damage", "life_years", "utilisation", "spectral_damage", "design_fatigue_factor"]
    keys += ["variant", "point", "curve", "thickness"]
    loads = loads_of(result)
    rows = (
        [*(getattr(d, key) for key in keys), result.synthetic, *map(d.damage_alone.get, loads)] for d in result.details
    )
    return [[*keys, "synthetic", *(f"damage_alone.{load}" for load in loads)], *rows]
