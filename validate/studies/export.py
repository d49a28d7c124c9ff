"""Writes simulated series as CSV."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from screen.case.schema.case import document_of
from screen.methods.system import System
from screen.report.common.files import check_outputs, csv_text, write_atomically


def series_names(system: System, sections: Sequence[int]) -> list[str]:
    spots = system.hot_spots
    names = [f"{detail.name} [MPa]" for detail in spots.details]
    names += [f"{channel.location} {channel.quantity} [M{channel.unit}]" for channel in spots.channels]
    return [names[section] for section in sections]


def write_series(path: Path, system: System, sections: Sequence[int], step: float, series: np.ndarray) -> None:
    check_outputs([path], [document_of(system.case).path])
    text = io.StringIO()
    text.write(csv_text([["time [s]", *series_names(system, sections)]]))
    table = np.column_stack([step * np.arange(series.shape[1]), series.T])
    np.savetxt(text, table, ["%.10g"] + ["%.6g"] * len(series), ",")
    write_atomically(path, text.getvalue())
