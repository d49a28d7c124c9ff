"""Gradients and sizing as tables of text."""

from typing import Any

from screen.report.common.tables import Table, figure
from screen.studies.gradient import GradientResult, disagreement
from screen.studies.sizing.study import SizingResult


def in_words(path: str) -> str:
    """A case path as an engineer would say it."""
    *home, key = path.removeprefix("structure.").split(".")
    if home[0] == "marine_growth":
        return f"growth in zone {home[2]}"
    quantity = key.replace("thickness", "wall").replace("_", " ")
    return f"{quantity} of {home[1] if home[0] == 'sections' else f'{home[0]} can {home[2]}'}"


def _signed(value: float) -> str:
    return f"{value:+.3g}" if abs(value) >= 1e-9 else "0"


def gradient_table(result: GradientResult, most: int) -> Table:
    errors = (
        disagreement(result.gradient, result.finite_differences, result.values) if result.finite_differences else {}
    )
    rows = [
        [
            in_words(path),
            f"{1000 * result.values[path]:g}",
            _signed(-0.1 * slope / (result.damage or 1.0)),
            _signed(result.frequency_gradient[path]),
            _signed(result.mass_gradient[path] / 1e6),
            *[f"{errors[path]:.0e}" for _ in errors.keys() & {path}],
        ]
        for path, slope in list(result.gradient.items())[:most]
    ]
    headings = ["+1 mm of", ">Now, mm", ">Life, %", ">First frequency, mHz", ">Steel, t"]
    title = f"What one more millimetre gives: the {len(rows)} most telling of {len(result.gradient)} values"
    return Table(title, headings + [">Off finite difference"] * bool(errors), rows)


def gradient_rows(result: GradientResult) -> list[list[Any]]:
    columns = {"value": result.values, "damage": result.gradient}
    columns |= {"frequency_hz": result.frequency_gradient, "steel_mass_kg": result.mass_gradient}
    columns |= {"finite_difference": result.finite_differences} if result.finite_differences else {}
    return [["path", *columns], *([path, *(column[path] for column in columns.values())] for path in result.gradient)]


def sizing_verdict(result: SizingResult) -> str:
    if not result.feasible:
        return f"No feasible design. The nearest has a utilisation of {figure(result.max_utilisation)}."
    change = result.mass_kg / result.initial_mass_kg - 1
    return (
        f"{result.mass_kg / 1000:,.1f} t of steel, {change:+.1%} from {result.initial_mass_kg / 1000:,.1f} t, "
        f"with a utilisation of {figure(result.max_utilisation)} after {result.iterations} iterations."
    )


def sizing_tables(result: SizingResult) -> list[Table]:
    sizes = [
        [
            in_words(size.path),
            f"{1000 * size.initial:g}",
            f"{1000 * size.value:g}",
            f"{size.value / size.initial - 1:+.0%}",
        ]
        for size in result.variables
    ]
    checks = [[s.name, s.detail, figure(s.max_utilisation), f"{s.frequency_hz:.4f}"] for s in result.scenarios]
    binding = "Active constraints, before rounding" if result.feasible else "Constraints that conflict"
    return [
        Table("Sizes", ["Size", ">Before, mm", ">After, mm", ">Change"], sizes),
        Table("Checked afresh", ["Growth", "Worst detail", ">Utilisation", ">First frequency, Hz"], checks),
        Table(binding, ["Constraint"], [[name] for name in result.active_constraints]),
    ]


def sizing_rows(result: SizingResult) -> list[list[Any]]:
    return [["path", "initial", "value"], *([size.path, size.initial, size.value] for size in result.variables)]
