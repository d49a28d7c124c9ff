"""Whether the records of a series stand for the long term, each with the same weight."""

import re

import numpy as np

from screen.readers.metocean.observations import Notes

DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d|$)")
UNEVEN_SEASONS = 0.25
"""Of a month's fair share of the records."""


def times_from_text(cells: list[str]) -> np.ndarray | None:
    """To the minute, from ISO dates. Others leave the order of day and month in doubt, and are not read."""
    try:
        return np.array([cell[:16] for cell in cells], "datetime64[m]") if all(map(_ISO.match, cells)) else None
    except ValueError:
        return None


def times_from_parts(parts: list[np.ndarray]) -> np.ndarray | None:
    """From year, month and day, and perhaps hour and minute."""
    if not all(((part >= 0) & (part < 3000)).all() for part in parts):
        return None
    year, month, day, *clock = (part.astype(int) for part in parts)
    months = (12 * (np.where(year < 100, year + 1900, year) - 1970) + month - 1).astype("datetime64[M]")
    minutes = 1440 * (day - 1) + sum(length * part for length, part in zip((60, 1), clock, strict=False))
    return months.astype("datetime64[m]") + minutes.astype("timedelta64[m]")


def note_coverage(times: np.ndarray | None, notes: Notes) -> None:
    if times is None:
        notes.understood["time"] = "not read, so gaps and seasons are unchecked; every record counts the same"
        return
    times = np.sort(times)
    first, last = times[[0, -1]].astype("datetime64[D]")
    notes.understood["time"] = f"{first} to {last}; every record counts the same"
    days = int((last - first).astype(int)) + 1
    months = np.bincount(times.astype("datetime64[M]").astype(int) % 12, minlength=12)
    if days < 360:
        notes.warnings.append(f"The series covers only {days} days, so it cannot stand for all seasons.")
    elif np.abs(12 * months / len(times) - 1).max() > UNEVEN_SEASONS:
        notes.warnings.append(
            f"The calendar months hold from {months.min():,} to {months.max():,} records, so some seasons count for "
            "too much. Use whole years with few gaps."
        )
    steps, counts = np.unique(np.diff(times).astype(int), return_counts=True)
    usual = steps[counts * steps > 0.1 * (counts @ steps)]
    if len(usual) > 1 and counts[np.isin(steps, usual)].min() > 100:
        notes.warnings.append(
            f"The step changes from {usual[0]} to {usual[-1]} minutes, so the denser part counts for more. Resample it."
        )
    if len(steps) and steps[0] == 0 and (times.astype(int) % 1440).any():
        notes.warnings.append(f"{counts[0]:,} records repeat the time of another, and count again.")
