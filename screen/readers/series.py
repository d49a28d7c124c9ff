"""Loads against time, from CSV or OpenFAST's output."""

from pathlib import Path

import numpy as np

from screen.readers.openfast_output import read_binary_output, read_text_output
from screen.readers.table import Table, read_table
from screen.readers.units import USUAL, Quantity, si_factor

UNEVEN = 0.02  # of the usual step


def read_series(path: Path) -> Table:
    """The file's ending tells its format: .outb, .out, or else delimited text."""
    return {".outb": read_binary_output, ".out": read_text_output}.get(path.suffix.lower(), read_table)(path)


def column_in_si(table: Table, column: int, quantity: Quantity, unstated: str = "") -> np.ndarray:
    """A finite column in SI. `unstated` is its unit if the file gives none."""
    unit = table.units[column] or unstated
    if (factor := si_factor(unit, quantity)) is None:
        found = f"'{unit}', which is no known unit of {quantity}" if unit else "no unit"
        raise table.error(None, f"'{table.headings[column]}' has {found}. Give {USUAL[quantity]}, in brackets.")
    return factor * table.finite(column)


def rising_time(table: Table, column: int = 0) -> np.ndarray:
    """The time in s, which must rise from row to row."""
    time = column_in_si(table, column, "time", "s")
    if (back := np.diff(time) <= 0).any():
        row = int(back.argmax()) + 1
        raise table.error(
            row,
            f"the time {'runs backwards' if time[row] < time[row - 1] else 'stands still'}, from {time[row - 1]:g} "
            f"to {time[row]:g} s. Give one run a file, with enough digits for its step.",
        )
    return time


def even_time(table: Table) -> np.ndarray:
    """As `rising_time`, in equal steps."""
    time = rising_time(table)
    steps = np.diff(time)
    if (uneven := np.abs(steps / np.median(steps) - 1) > UNEVEN).any():
        raise table.error(int(uneven.argmax()) + 1, "the time does not rise in equal steps. Resample it.")
    return time
