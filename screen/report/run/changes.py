"""What differs between two runs of a case."""

from collections.abc import Iterator
from typing import Any

from screen.case.schema.case import Case, document_of
from screen.report.common.tables import Table, figure
from screen.studies.run import RunResult

MOST_ROWS = 8


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if not isinstance(value, dict | list):
        yield path.lstrip("."), value
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from _leaves(item, f"{path}.{key}")


def changes_table(before: tuple[Case, RunResult], after: tuple[Case, RunResult]) -> Table:
    """The inputs that were edited, then the frequency, the mass, and the details that moved most."""
    old, new = (dict(_leaves(document_of(case).data)) for case, _ in (before, after))
    edited = [path for path in old | new if old.get(path) != new.get(path)]
    rows = [[path, str(old.get(path, "")), str(new.get(path, "")), ""] for path in edited[:MOST_ROWS]]
    rows += [[f"and {len(edited) - MOST_ROWS} more values", "", "", ""]] * (len(edited) > MOST_ROWS)

    def figures(result: RunResult) -> dict[str, float]:
        whole = {
            "first frequency, Hz": result.frequencies_hz[result.rigid_modes],
            "steel, t": result.steel_mass_kg / 1000,
        }
        return whole | {f"utilisation of {detail.name}": detail.utilisation for detail in result.details}

    was, now = figures(before[1]), figures(after[1])
    moved = [name for name in now if was.get(name) and abs(now[name] / was[name] - 1) >= 5e-4]
    moved.sort(key=lambda name: (name.startswith("utilisation"), -abs(now[name] - was[name])))
    rows += [
        [name, figure(was[name]), figure(now[name]), f"{now[name] / was[name] - 1:+.1%}"] for name in moved[:MOST_ROWS]
    ]
    return Table("What changed", ["Value", ">Before", ">After", ">Change"], rows or [["nothing", "", "", ""]])
