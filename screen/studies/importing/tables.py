"""Keeps a rotor's tables short enough to read."""

from typing import Any

import numpy as np
from jaxtyping import Float


def rounded(value: Any, digits: int) -> Any:
    """Every number in nested mappings and lists, to so many significant digits."""
    if isinstance(value, dict):
        return {key: rounded(entry, digits) for key, entry in value.items()}
    if isinstance(value, list):
        return [rounded(entry, digits) for entry in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def needed_rows(
    places: Float[np.ndarray, "rows"],
    columns: Float[np.ndarray, "columns rows"],
    tolerance: Float[np.ndarray, "#columns #rows"],
) -> list[int]:
    """The rows between which straight lines miss no value by more than its tolerance."""
    kept = {0, len(places) - 1}
    while True:
        indices = sorted(kept)
        lines = np.array([np.interp(places, places[indices], column[indices]) for column in columns])
        misses = (np.abs(lines - columns) / tolerance).max(axis=0)
        misses[indices] = 0
        if misses.max() <= 1:
            return indices
        kept.add(int(misses.argmax()))
