"""What a metocean file is asked for, and what it is found to hold."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from screen.errors import InputError
from screen.readers.table import Rows

LOWEST_HS = 0.001  # m; stands for a calm
RANGES = {"hs": (0, 30, " m"), "period": (1, 40, " s"), "direction": (-360, 360, "°"), "wind": (0, 70, " m/s")}
RANGES |= {"gamma": (1, 10, "")}
NAMES = {"hs": "Hs", "period": "period", "direction": "direction", "wind": "wind speed", "gamma": "gamma"}


@dataclass(frozen=True)
class Request:
    """What the user adds to a file's header."""

    period: str | None = None
    directions: str | None = None
    sheet: str | None = None
    wind: bool = True
    """Whether wind speeds are wanted."""
    in_case: bool = False

    def option(self, key: str) -> str:
        """An option as this user writes it, for messages."""
        return f"site.sea_states.{key}" if self.in_case else "--" + key.replace("_", "-")


@dataclass(eq=False)
class Notes:
    """The account of a reading."""

    understood: dict[str, str] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Observations:
    """Cells, rows or records along one axis."""

    layout: Literal["matrix", "rows", "series"]
    values: dict[str, np.ndarray]
    """``hs`` (m) and ``period`` (s); if given, ``direction`` (degrees, as in the file), ``wind`` (m/s), ``gamma``."""
    weight: np.ndarray
    """Positive, in any unit."""
    period_kind: str
    notes: Notes
    directions: str | None = None
    """The convention, such as ``from-compass``."""
    wind_height: float | Literal["hub"] | None = None
    """In m, if the header states it."""


def error_at(rows: Rows, line: int, message: str) -> InputError:
    return InputError(f"{rows.label}:{line}: {message}")


def refuse_out_of_range(rows: Rows, quantity: str, values: np.ndarray, lines: np.ndarray) -> None:
    low, high, unit = RANGES[quantity]
    if (outside := ~((low <= values) & (values <= high))).any():
        first = int(outside.argmax())
        raise error_at(
            rows,
            lines[first],
            f"the {NAMES[quantity]} {values[first]:g}{unit} lies outside {low} to {high}{unit}. "
            "Correct it, or give its unit in the heading.",
        )


def possible_share(hs: np.ndarray, period: np.ndarray, weight: np.ndarray) -> float:
    """The share of the time with seas that can exist: waves break at a seventh of their length, 1.56 T²."""
    return float(weight[hs < 1.56 * np.minimum(period, 1e3) ** 2 / 7].sum() / weight.sum())
