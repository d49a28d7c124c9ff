"""The channel map: from the columns of a file to the loads on the members, in N and N·m."""

from collections.abc import Sequence
from math import isclose
from pathlib import Path
from typing import NamedTuple

import numpy as np

from screen.case.joint_file.schema import Channel, Joint
from screen.case.schema.case import document_of
from screen.details.influence_factors import Load, quantity_of
from screen.errors import InputError
from screen.readers.series import read_series, rising_time
from screen.readers.table import Table, read_table
from screen.readers.units import USUAL, ratio_factor, si_factor

FEWEST_SAMPLES = 4
LARGEST_LOAD = 1e14  # N or N·m


class Record(NamedTuple):
    time: np.ndarray  # s
    forces: np.ndarray  # (loads, steps)


class ChannelMap:
    def __init__(self, joint: Joint, loads: Sequence[Load]) -> None:
        error, self._start_up = document_of(joint).error, joint.loads.start_up
        given: dict[Load, Channel] = {
            (m, c): own for m, group in joint.loads.channels.items() for c, own in group.items()
        }
        for member, component in loads:
            if (member, component) not in given:
                raise error(
                    f"loads.channels.{member}.{component}",
                    "is missing, and a point has a factor for it. Name its column, or remove the factor.",
                )
        for member, component in given:
            if (member, component) not in loads:
                raise error(
                    f"loads.channels.{member}.{component}",
                    "has no effect, for no point has a factor for it. Remove it.",
                )
        self._channels = {load: given[load] for load in loads}

    def _column(self, table: Table, load: Load, *, per_metre: bool) -> tuple[int, float]:
        """A load's column, and its signed factor to SI."""
        channel, quantity, key = self._channels[load], quantity_of(load[1]), f"loads.channels.{load[0]}.{load[1]}.unit"
        column = table.column(channel.column)
        unit = table.units[column]
        stated, given = (
            ratio_factor(text, quantity, "length") if per_metre else si_factor(text, quantity)
            for text in (unit, channel.unit or "")
        )
        usual = USUAL[quantity] + " over m of wave amplitude, as in kN/m" * per_metre
        if channel.unit and given is None:
            raise table.error(None, f"{key} is '{channel.unit}', which is no known unit of {quantity}. Give {usual}.")
        if stated and given and not isclose(stated, given):
            raise table.error(None, f"'{channel.column}' is in {unit}, but {key} says {channel.unit}. Correct one.")
        # A unit in the map may stand in for one that cannot be read, not for one of another quantity.
        misplaced = not stated and any(si_factor(unit, other) for other in USUAL if other != quantity)
        if (factor := stated or given) is None or misplaced:
            found = f"the unit '{unit}', which is no known unit of {quantity}" if unit else "no unit"
            fix = "Map another column." if misplaced else f"Give {usual}, in the file or as {key}."
            raise table.error(None, f"'{channel.column}' has {found}. {fix}")
        if np.abs(table.finite(column)).max() > LARGEST_LOAD / factor:
            row = int(np.abs(table.values[:, column]).argmax())
            raise table.error(row, f"'{channel.column}' is beyond any real load. Check that the run did not diverge.")
        return column, channel.sign * factor

    def record(self, path: Path) -> Record:
        """A file's series after the start-up."""
        table = read_series(path)
        columns = {load: self._column(table, load, per_metre=False) for load in self._channels}
        clock = next((found for name in ("time", "t") if (found := table.find(name)) is not None), None)
        if clock is None and not si_factor(table.units[0], "time"):
            raise table.error(None, "no column is headed 'time'. Add one, such as 'time [s]'.")
        time = rising_time(table, clock or 0)
        start = int(np.searchsorted(time, time[0] + self._start_up - 1e-9))
        if len(time) - start < FEWEST_SAMPLES:
            raise InputError(
                f"{path}: has {len(time) - start} samples in its {time[-1] - time[0]:g} s after a start-up of "
                f"{self._start_up:g} s. Give a longer record, or lower loads.start_up."
            )
        forces = np.empty((len(columns), len(time) - start))
        for row, ((member, component), (column, factor)) in zip(forces, columns.items(), strict=True):
            row[:] = factor * table.values[start:, column]
            if not np.ptp(row):
                raise InputError(
                    f"{path}: '{table.headings[column]}' is constant, so {component} of '{member}' would do no damage. "
                    "Map another column, or remove that channel and its factors."
                )
        return Record(time[start:], forces)

    def transfer_functions(self, path: Path) -> tuple[np.ndarray, np.ndarray]:
        """Rising frequencies (Hz), and the complex (loads, frequencies) for a wave of 1 m amplitude."""
        table = read_table(path)
        frequency = _frequencies(table)
        transfer = np.empty((len(self._channels), len(frequency)), complex)
        for row, (load, channel) in zip(transfer, self._channels.items(), strict=True):
            column, factor = self._column(table, load, per_metre=True)
            row[:] = factor * table.values[:, column]
            if not row.any():
                raise table.error(None, f"'{channel.column}' is zero throughout. Map another column, or remove it.")
            if len(transfer) > 1:
                phase = table.column(f"{channel.column} phase")
                if (unit := table.units[phase].lower()) not in ("deg", "°", "rad"):
                    raise table.error(None, f"'{table.headings[phase]}' has no known unit. Give [deg] or [rad].")
                row *= np.exp(1j * (table.finite(phase) if unit == "rad" else np.radians(table.finite(phase))))
        order = np.argsort(frequency)
        return frequency[order], transfer[:, order]


def _frequencies(table: Table) -> np.ndarray:
    values, unit = table.finite(0), table.units[0]
    per_cycle, hertz = si_factor(unit, "time"), si_factor(unit, "frequency")
    if not (per_cycle or hertz):
        raise table.error(
            None, "the first column has no known unit. Head it as a frequency in [Hz] or [rad/s], or [s]."
        )
    if len(values) < FEWEST_SAMPLES:
        raise table.error(None, f"holds {len(values)} frequencies. Give at least {FEWEST_SAMPLES}.")
    if (wrong := (values < 1e-6 * bool(per_cycle)) | (values > 1e6)).any():
        raise table.error(int(wrong.argmax()), "is no frequency or period of a wave. Correct it.")
    if (wrong := np.diff(values) * np.sign(values[-1] - values[0]) <= 0).any():
        raise table.error(int(wrong.argmax()) + 1, "the frequencies are out of order. Give one heading a file, sorted.")
    return values * hertz if hertz else 1 / (values * per_cycle)
