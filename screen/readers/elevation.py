"""A record of the sea's elevation: time in the first column, elevation in the second; s and m unless they say."""

from pathlib import Path

import numpy as np

from screen.errors import InputError
from screen.readers.series import column_in_si, even_time
from screen.readers.table import read_table


def read_elevation(path: Path) -> tuple[np.ndarray, float]:
    """The elevations (m) and their time step (s), from delimited text with or without a line of headings."""
    table = read_table(path)
    rows, columns = table.values.shape
    if columns < 2:
        raise table.error(0, "does not begin with two numbers. Give time and elevation, separated by a comma.")
    if rows < 16:
        raise InputError(f"{path}: holds {rows} rows of numbers. Give a record of at least 16.")
    return column_in_si(table, 1, "length", "m"), float(np.diff(even_time(table)).mean())
