"""The positions of a wind farm: a column of names, and a column for each case path to override."""

from pathlib import Path
from typing import Any, NamedTuple

from screen.case.text.document import parse_yaml
from screen.errors import InputError
from screen.readers.table import read_rows

MOST_POSITIONS = 10_000


class Position(NamedTuple):
    name: str
    place: str  # the file and line
    overrides: dict[str, Any]
    problem: str | None = None  # why its row cannot be used


def read_positions(path: Path) -> list[Position]:
    """An empty cell keeps the case's own value. A bad row spoils its position alone."""
    table = read_rows(path, heading="name")
    header = next((row for row in table.rows if "name" in map(str.lower, row.cells)), None)
    if header is None:
        raise InputError(f"{path}: no row has the heading 'name'. Begin with one such as: name,site.water_depth")
    headings = ["name" if cell.lower() == "name" else cell for cell in header.cells]
    if twice := next((heading for heading in headings if heading and headings.count(heading) > 1), None):
        raise InputError(f"{path}:{header.line}: '{twice}' heads two columns. Keep one.")
    rows = [row for row in table.rows if row.line > header.line]
    if not 0 < len(rows) <= MOST_POSITIONS:
        raise InputError(f"{path}: holds {len(rows)} positions. Give from 1 to {MOST_POSITIONS}.")

    positions: dict[str, Position] = {}
    for row in rows:
        place, cells = f"{path}:{row.line}", dict(zip(headings, row.cells, strict=False))
        name = cells.pop("name", "")
        key = name.casefold()  # a name can become a file's, and many systems take A1 and a1 for one file
        if not name or not name.isprintable() or key in positions:
            raise InputError(f"{place}: the name is empty, unprintable or taken, letter case aside. Give another.")
        try:
            if any(cell for index, cell in enumerate(row.cells) if not "".join(headings[index : index + 1])):
                raise InputError(f"{place}: has a value under no heading. Put quotes around a cell that holds commas.")
            overrides = {}
            for heading, cell in cells.items():
                number = table.number(cell) if table.decimal_comma and "," in cell else None
                if cell:
                    overrides[heading] = parse_yaml(cell, f"{place}, {heading}") if number is None else number
            positions[key] = Position(name, place, overrides)
        except InputError as error:
            positions[key] = Position(name, place, {}, str(error))
    return list(positions.values())
