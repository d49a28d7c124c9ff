"""Hub loads from the user's own aeroelastic runs: spectra or series, as CSV."""

import csv
import re
from pathlib import Path

import numpy as np

from screen.case.document import read_text
from screen.errors import InputError, suggest

COMPONENTS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
MOST_BYTES = 200_000_000
_PREFIXES = {"": 1.0, "k": 1e3, "M": 1e6}


def _column(heading: str, path: Path, spectra: bool) -> tuple[int, float]:
    """The component that a heading names, and the factor to SI."""
    name, unit = (part.strip() for part in re.split(r"[\[(]", heading + "[", maxsplit=1))
    if name.capitalize() not in COMPONENTS:
        raise InputError(f"{path}:1: '{name}' is no hub load. {suggest(name, COMPONENTS)}")
    base = "N" if name[0] in "Ff" else "Nm"
    found = re.fullmatch(rf"([kM]?){base}" + "2/Hz" * spectra, re.sub(r"[\[\]()·*^ -]", "", unit).replace("²", "2"))
    if not found:
        example = f"({base})^2/Hz" if spectra else f"k{base}"
        raise InputError(f"{path}:1: '{heading}' has no unit that fits. Write it as in '{name} [{example}]'.")
    return COMPONENTS.index(name.capitalize()), _PREFIXES[found[1]] ** (1 + spectra)


def read_hub_loads(path: Path, *, spectra: bool) -> tuple[np.ndarray, np.ndarray]:
    """The first column (Hz or s), and the six components in SI along the second axis; one left out is zero."""
    lines = enumerate(csv.reader(read_text(path, str(path), MOST_BYTES).splitlines()), start=1)
    rows = [(line, cells) for line, cells in lines if "".join(cells).strip()]
    if len(rows) < 5 or len(rows[0][1]) < 2:
        raise InputError(f"{path}: holds no table. Give headings and at least four rows, separated by commas.")
    columns = [_column(heading, path, spectra) for heading in rows[0][1][1:]]
    if len({component for component, _ in columns}) < len(columns):
        raise InputError(f"{path}:1: names a component twice. Keep one column for each.")
    table = np.empty((len(rows) - 1, 1 + len(columns)))
    for index, (line, cells) in enumerate(rows[1:]):
        try:
            table[index] = [float(cell) for cell in cells] if len(cells) == table.shape[1] else np.nan
        except ValueError:
            table[index] = np.nan
        if not np.isfinite(table[index]).all() or (spectra and (table[index] < 0).any()):
            raise InputError(
                f"{path}:{line}: is no row of {table.shape[1]} finite{' positive' * spectra} numbers. Correct it."
            )
    steps = np.diff(table[:, 0])
    if (bad := (steps <= 0) | (not spectra and np.abs(steps / np.median(steps) - 1) > 0.02)).any():
        cause = "the frequency does not rise" if spectra else "the time does not rise in equal steps"
        raise InputError(f"{path}:{rows[2 + bad.argmax()][0]}: {cause}. Correct it.")
    loads = np.zeros((len(table), 6))
    for place, (component, factor) in enumerate(columns, start=1):
        loads[:, component] = factor * table[:, place]
    if not (loads if spectra else np.ptp(loads, axis=0)).any():
        raise InputError(f"{path}: no load varies, which would give an infinite life. Check the file.")
    return table[:, 0], loads
