"""A record of the sea's elevation: time in s in the first column, elevation in m in the second."""

import csv
from pathlib import Path

import numpy as np

from screen.case.document import read_text
from screen.errors import InputError

MOST_BYTES = 200_000_000


def read_elevation(path: Path) -> tuple[np.ndarray, float]:
    """The elevations and their time step, from comma-separated text with or without a line of headings."""
    rows: list[tuple[int, float, float]] = []
    headings = 0
    for line, cells in enumerate(csv.reader(read_text(path, str(path), MOST_BYTES).splitlines()), start=1):
        if not "".join(cells).strip():
            continue
        try:
            rows.append((line, float(cells[0]), float(cells[1])))
        except (ValueError, IndexError):
            headings += 1
            if rows or headings > 1:
                raise InputError(
                    f"{path}:{line}: does not begin with two numbers. Give time and elevation, separated by a comma."
                ) from None
    if len(rows) < 16:
        raise InputError(f"{path}: holds {len(rows)} rows of numbers. Give a record of at least 16.")
    lines, time, elevation = np.array(rows).T
    if not (finite := np.isfinite(time) & np.isfinite(elevation)).all():
        raise InputError(f"{path}:{lines[finite.argmin()]:.0f}: holds NaN or infinity. Fill the gap, or cut it out.")
    steps = np.diff(time)
    if (uneven := (steps <= 0) | (np.abs(steps - np.median(steps)) > 0.02 * np.median(steps))).any():
        raise InputError(
            f"{path}:{lines[1 + uneven.argmax()]:.0f}: the time does not rise in equal steps. Resample it."
        )
    return elevation, float(steps.mean())
