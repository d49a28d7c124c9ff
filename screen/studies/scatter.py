"""How a metocean file is read."""

import os
from dataclasses import dataclass

import numpy as np

from screen.case.schema.sea_states import MetoceanFile
from screen.case.text.document import Document
from screen.case.text.messages import validated
from screen.environment.metocean import read_climate


@dataclass(frozen=True)
class ScatterState:
    hs: float
    tp: float
    probability: float
    direction: float | None
    """Degrees: where the waves travel to, counter-clockwise from +x."""
    wind_speed: float | None
    """m/s, at the height of the file's own."""
    gamma: float | None


@dataclass(frozen=True)
class ScatterResult:
    file: str
    layout: str
    """``matrix``, ``rows`` or ``series``."""
    period: str
    """The kind that the file gives."""
    records: int
    """The cells, rows or records that are used."""
    mean_hs: float
    """m, of those records, before any binning."""
    sea_states: list[ScatterState]
    understood: dict[str, str]
    dropped: list[str]
    warnings: list[str]


def scatter(
    path: str | os.PathLike[str],
    period: str | None = None,
    directions: str | None = None,
    x_bearing: float | None = None,
    sheet: str | None = None,
) -> ScatterResult:
    """Read a scatter diagram or a series from CSV, text or xlsx. The options are those of ``site.sea_states``."""
    file = os.fspath(path)
    options = {"period": period and period.lower(), "directions": directions, "x_bearing": x_bearing, "sheet": sheet}
    found, states, notes = read_climate(validated(MetoceanFile, Document(file, "", {"file": file, **options})))
    return ScatterResult(
        file=file,
        layout=found.layout,
        period=found.period_kind,
        records=len(found.weight),
        mean_hs=float(np.average(found.values["hs"], weights=found.weight)),
        sea_states=[ScatterState(s.hs, s.tp or 0.0, s.probability, s.direction, s.wind_speed, s.gamma) for s in states],
        understood=notes.understood,
        dropped=notes.dropped,
        warnings=notes.warnings,
    )
