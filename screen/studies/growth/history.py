"""Growth that builds up and is cleaned off, and the mean of a damage over those years."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from screen.case.schema.growth import Cleaning, GrowthZone
from screen.environment.growth import Profile

TOLERANCE = 0.03
"""Between Simpson's rule on a stretch and on its halves. The error left is some fifteen times less."""
MOST_HALVINGS = 4

Shares = tuple[float, ...]
"""Of each zone's greatest thickness."""


class History:
    """Thickness rises linearly to its full value in `build_up` years, as in NORSOK N-003, and again after cleaning."""

    def __init__(self, zones: Profile, build_up: float, cleaning: Cleaning | None, life: float) -> None:
        self._build_up, self._life = build_up, life
        self._interval = min(cleaning.interval, life) if cleaning else life
        level = -cleaning.depth if cleaning else np.inf
        parts = [
            zone.model_copy(update={"top": top, "bottom": bottom})
            for zone in zones
            for top, bottom in pairwise([zone.top, *[level] * (zone.bottom < level < zone.top), zone.bottom])
        ]
        self._cleaned = np.array([part.bottom >= level for part in parts], bool)
        self._growing_years = np.minimum(np.where(self._cleaned, self._interval, life), build_up)
        self.thickest: list[GrowthZone] = [
            part.model_copy(update={"thickness": part.thickness * years / build_up})
            for part, years in zip(parts, self._growing_years.tolist(), strict=True)
        ]

    def _shares(self, year: float, last_cleaning: float) -> Shares:
        age = year - self._cleaned * last_cleaning
        # Rounded, so that cycles which repeat are known as one.
        return tuple(np.minimum(age / self._growing_years, 1).round(9).tolist())

    def stretches(self) -> dict[tuple[Shares, Shares], float]:
        """The first and last state of each stretch in which growth is linear in time, and its share of the life."""
        found: dict[tuple[Shares, Shares], float] = {}
        for cleaning in np.arange(0, self._life - 1e-9, self._interval).tolist():
            end = min(cleaning + self._interval, self._life)
            bends = {year for year in (self._build_up, cleaning + self._build_up) if cleaning < year < end}
            for first, last in pairwise(sorted({cleaning, end, *bends})):
                states = self._shares(first, cleaning), self._shares(last, cleaning)
                found[states] = found.get(states, 0.0) + (last - first) / self._life
        return found


def mean_along(
    values: Callable[[Shares], np.ndarray],
    first: Shares,
    last: Shares,
    error: Callable[[np.ndarray, np.ndarray], float],
) -> tuple[np.ndarray, bool]:
    """The mean of `values` on the line between two states by adaptive Simpson's rule, and whether it converged.

    A fixed rule would not do, for damage peaks where a mode passes through a harmonic.
    `error` gives the relative difference between a coarse and a fine mean.
    """
    if first == last:
        return values(first), True

    def at(place: float) -> np.ndarray:
        return values(tuple(start + place * (end - start) for start, end in zip(first, last, strict=True)))

    def refine(start: float, width: float, known: list[np.ndarray]) -> tuple[np.ndarray, bool]:
        left, middle, right = known
        early, late = at(start + width / 4), at(start + 3 * width / 4)
        fine = (left + 4 * early + 2 * middle + 4 * late + right) / 12
        converged = error((left + 4 * middle + right) / 6, fine) <= TOLERANCE
        if converged or width <= 0.5**MOST_HALVINGS:
            return fine, converged
        lower, lower_converged = refine(start, width / 2, [left, early, middle])
        upper, upper_converged = refine(start + width / 2, width / 2, [middle, late, right])
        return (lower + upper) / 2, lower_converged and upper_converged

    return refine(0.0, 1.0, [at(0.0), at(0.5), at(1.0)])
