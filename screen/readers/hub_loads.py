"""Hub loads from the user's own aeroelastic runs: spectra or series, as delimited text."""

from pathlib import Path

import numpy as np

from screen.case.schema.fields import COMPONENTS
from screen.errors import InputError, suggest
from screen.readers.series import even_time
from screen.readers.table import Table, read_table
from screen.readers.units import Quantity, ratio_factor, si_factor


def _component(table: Table, column: int, spectra: bool) -> tuple[int, float]:
    """The component that a heading names, and the factor to SI."""
    name, unit = table.headings[column], table.units[column]
    if name.capitalize() not in COMPONENTS:
        raise table.error(None, f"'{name}' is no hub load. {suggest(name, COMPONENTS)}")
    quantity: Quantity = "force" if name[0] in "Ff" else "moment"
    factor = ratio_factor(unit, quantity, "frequency", 2) if spectra else si_factor(unit, quantity)
    if factor is None:
        base = "N" if quantity == "force" else "Nm"
        example = f"({base})^2/Hz" if spectra else f"k{base}"
        raise table.error(None, f"'{name}' has no unit that fits. Write it as in '{name} [{example}]'.")
    return COMPONENTS.index(name.capitalize()), factor


def _frequencies(table: Table) -> np.ndarray:
    if (factor := si_factor(table.units[0] or "Hz", "frequency")) is None:
        raise table.error(None, f"'{table.units[0]}' is no unit of frequency. Give Hz or rad/s.")
    frequency = factor * table.finite(0)
    if (negative := (table.values < 0).any(axis=1)).any():
        raise table.error(int(negative.argmax()), "is no row of positive numbers. Correct it.")
    if (falling := np.diff(frequency) <= 0).any():
        raise table.error(int(falling.argmax()) + 1, "the frequency does not rise. Correct it.")
    return frequency


def read_hub_loads(path: Path, *, spectra: bool) -> tuple[np.ndarray, np.ndarray]:
    """The first column (Hz or s), and the six components in SI along the second axis; one left out is zero."""
    table = read_table(path)
    rows, width = table.values.shape
    if rows < 4 or width < 2 or table.heading_line is None:
        raise InputError(f"{path}: holds no table. Give headings and at least four rows, separated by commas.")
    columns = [_component(table, column, spectra) for column in range(1, width)]
    if len({component for component, _ in columns}) < len(columns):
        raise table.error(None, "names a component twice. Keep one column for each.")
    loads = np.zeros((rows, 6))
    for column, (component, factor) in enumerate(columns, start=1):
        loads[:, component] = factor * table.finite(column)
    axis = _frequencies(table) if spectra else even_time(table)
    if not (loads if spectra else np.ptp(loads, axis=0)).any():
        raise InputError(f"{path}: no load varies, which would give an infinite life. Check the file.")
    return axis, loads
