"""Writes simulated series as CSV."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from screen.case.schema.case import document_of
from screen.pipeline.prepare import Prepared
from screen.report.common.files import check_outputs, csv_text, write_atomically


def series_names(prepared: Prepared, details: Sequence[int]) -> list[str]:
    catalogue = prepared.catalogue
    names = [f"{detail.name} [MPa]" for detail in catalogue.details]
    names += [f"{load.location} {load.quantity} [M{load.unit}]" for load in catalogue.foundation.loads]
    return [names[number] for number in details]


def write_series(path: Path, prepared: Prepared, details: Sequence[int], step: float, series: np.ndarray) -> None:
    check_outputs([path], [document_of(prepared.case).path])
    text = io.StringIO()
    text.write(csv_text([["time [s]", *series_names(prepared, details)]]))
    table = np.column_stack([step * np.arange(series.shape[1]), series.T])
    np.savetxt(text, table, ["%.10g"] + ["%.6g"] * len(series), ",")
    write_atomically(path, text.getvalue())
