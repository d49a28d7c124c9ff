"""Lays HydroDyn's members over SubDyn's. The two are separate models, and a case has one tube for both."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from screen.case.geometry.frame import Position
from screen.readers.openfast.text import Line

_NEAR = 0.05  # m, between axes that count as one
_SAMPLES = (0.02, 0.27, 0.5, 0.73, 0.98)  # clear of the ends, where other members meet


class Strip(NamedTuple):
    """A member of either module, with z from still water."""

    line: Line
    ends: tuple[Position, Position]
    diameters: tuple[float, float]  # m

    def between(self, bottom: float, top: float) -> tuple[float, float] | None:
        """The range of elevation that it has within these two; None if that is only an end."""
        low, high = sorted(end[2] for end in self.ends)
        return (max(low, bottom), min(high, top)) if low < top - _NEAR and high > bottom + _NEAR else None


class Strips:
    def __init__(self, strips: Sequence[Strip]) -> None:
        self._strips = strips
        ends = np.array([strip.ends for strip in strips]).reshape(-1, 2, 3)
        self._start, self._chord = ends[:, 0], ends[:, 1] - ends[:, 0]
        self._length = np.maximum(np.linalg.norm(self._chord, axis=1), 1e-9)

    def along(self, strip: Strip, bottom: float, top: float) -> list[tuple[Strip | None, float]]:
        """At points of `strip` between two elevations: which of these lies there, and its diameter over the strip's."""
        if (levels := strip.between(bottom, top)) is None:
            return []
        start, end = np.array(strip.ends)
        chord = end - start
        first, last = (np.subtract(levels, start[2]) / chord[2]) if abs(chord[2]) > _NEAR else (0.0, 1.0)
        parallel = np.flatnonzero(np.abs(self._chord @ chord) >= 0.99 * self._length * np.linalg.norm(chord))
        chords = self._chord[parallel]
        found: list[tuple[Strip | None, float]] = []
        for share in first + (last - first) * np.array(_SAMPLES):
            arms = start + share * chord - self._start[parallel]
            shares = np.clip((arms * chords).sum(axis=1) / self._length[parallel] ** 2, 0, 1)
            gaps = np.linalg.norm(arms - shares[:, None] * chords, axis=1)
            if not len(gaps) or gaps.min() > _NEAR:
                found.append((None, 0.0))
                continue
            other = self._strips[parallel[gaps.argmin()]]
            diameter = np.interp(shares[gaps.argmin()], (0, 1), other.diameters)
            found.append((other, float(diameter / np.interp(share, (0, 1), strip.diameters))))
        return found
