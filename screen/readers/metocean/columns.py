"""Finds the headings above rows of sea states, and chooses the column for each quantity."""

from dataclasses import dataclass, replace

from screen.readers.metocean import headings
from screen.readers.metocean.classes import read_class
from screen.readers.metocean.coverage import DATE
from screen.readers.metocean.headings import PERIODS, UNSTATED, Heading, mentions, read_heading
from screen.readers.metocean.observations import error_at
from screen.readers.table import Row, Rows

MOST_COLUMNS = 1000


@dataclass(frozen=True, eq=False)
class Columns:
    rows: Rows
    line: int
    titles: list[str]
    headings: list[Heading]
    body: list[Row]

    def of(self, quantity: str) -> list[Heading]:
        return [heading for heading in self.headings if heading.quantity == quantity]

    def cells(self, heading: Heading) -> list[str]:
        return [row.cells[heading.column] for row in self.body]

    def choose(self, quantity: str) -> list[Heading]:
        """No column, or one, or the lower and the upper limits of classes. Numbers go before ranges."""
        found = self.of(quantity)
        limits = [[heading for heading in found if heading.bound == bound] for bound in (0, 1)]
        paired = len(limits[0]) == len(limits[1]) == 1
        # On its own 'Hs max' is another quantity, while 'direction from' is the direction.
        plain = [heading for heading in found if heading.bound is None or (quantity == "direction" and not paired)]
        if not plain:
            return limits[0] + limits[1] if paired else []
        best = max(map(self._rank, plain))
        chosen = [heading for heading in plain if self._rank(heading) == best]
        if rivals := [other for other in chosen[1:] if self.cells(other) != self.cells(chosen[0])]:
            raise error_at(
                self.rows,
                self.line,
                f"{chosen[0].text!r} and {rivals[0].text!r} give the same quantity. Remove or rename one.",
            )
        return chosen[:1]

    def _rank(self, heading: Heading) -> tuple[bool, float]:
        ranged = any(own.low != own.high for row in self.body[:50] if (own := read_class(row.cells[heading.column])))
        if heading.quantity == "wind":  # the highest is the nearest to a hub
            height = headings.wind_height(heading.text)
            return not ranged, 1e6 if height == "hub" else height or 0
        return not ranged, not (heading.quantity == "direction" and mentions("peak|pdir|dirp", heading.text))


def _heading_cells(rows: Rows, row: Row) -> list[str]:
    cells = [row.cells[0].lstrip("#").strip(), *row.cells[1:]]
    if rows.delimiter != " ":
        return cells
    joined: list[str] = []
    for cell in filter(None, cells[1:] if cells[0] == "%" else cells):
        if joined and cell[0] in "[(" and joined[-1][-1] not in "])":
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _holds_values(row: Row) -> bool:
    return any(read_class(cell) or DATE.match(cell) or cell[:1].isdigit() for cell in row.cells[:MOST_COLUMNS])


def find_columns(rows: Rows, index: int) -> Columns | None:
    """The table under this row, if it has a heading for Hs and stands on values, or on a row of units."""
    line, names, below = rows.rows[index].line, _heading_cells(rows, rows.rows[index]), rows.rows[index + 1 : index + 3]
    if not 1 < len(names) <= MOST_COLUMNS or not below or not any(map(_is_hs, names)):
        return None
    units = [] if _holds_values(below[0]) else _heading_cells(rows, below.pop(0))
    if not below or not _holds_values(below[0]) or any(map(_is_hs, units)):
        return None
    found = [
        read_heading(column, *texts) for column, texts in enumerate(zip(names, units + [""] * len(names), strict=False))
    ]
    if sum(heading.quantity is not None for heading in found) < 2:
        return None
    if rows.delimiter == " " and len(below[0].cells) == len(found) + 1 and DATE.match(below[0].cells[0]):
        # A date and a time of day under one heading.
        found = [found[0], Heading(1, "", "time", ""), *(replace(own, column=own.column + 1) for own in found[1:])]
    # With two headings over a wider table, they name the axes of a matrix.
    if sum(map(bool, names)) == 2 and sum(map(bool, below[0].cells)) > 3 and not any(names[2:]):
        return None
    dated = [own.column for own in found if DATE.match("".join(below[0].cells[own.column : own.column + 1]))]
    found = [replace(own, quantity="time") if own.column in dated else own for own in found]
    if any(own.quantity in PERIODS for own in found):  # a bare T beside a named period is a time or a temperature
        found = [replace(own, quantity=None) if own.quantity == UNSTATED else own for own in found]
    titles = [" ".join(filter(None, row.cells)) for row in rows.rows[:index]]
    return Columns(rows, line, titles, found, rows.rows[index + 1 + bool(units) :])


def _is_hs(text: str) -> bool:
    return bool(text) and read_heading(0, text).quantity == "hs"
