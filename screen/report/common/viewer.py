"""The structure that the reader can turn: the scene that assets/viewer.js draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import dist
from typing import Any, NamedTuple, Protocol

import numpy as np

from screen.report.common.tables import figure
from screen.studies.explanation.report_curves import Outline


class Utilised(Protocol):
    """A fatigue detail, or a check of strength."""

    @property
    def name(self) -> str: ...
    @property
    def member(self) -> str: ...
    @property
    def position(self) -> list[float]: ...
    @property
    def utilisation(self) -> float: ...


class Band(NamedTuple):
    highest: float
    colour: str
    label: str


# Blue passes and orange fails, which every kind of colour vision tells apart. Failing details are diamonds too.
BANDS = (
    Band(0.01, "#d3e5f3", "up to 0.01"),
    Band(0.1, "#92c0e0", "0.01 to 0.1"),
    Band(0.5, "#4690c6", "0.1 to 0.5"),
    Band(1.0, "#12508f", "0.5 to 1"),
    Band(2.0, "#f5a12e", "1 to 2"),
    Band(np.inf, "#c23b00", "over 2"),
)
UNASSESSED = "#bfc3c7"


def _colour(detail: Utilised) -> str:
    return next(band.colour for band in BANDS if detail.utilisation <= band.highest)


@dataclass(frozen=True)
class Viewer:
    """`details` come worst first. Without any, the structure is drawn in grey."""

    caption: str
    outline: Outline
    details: Sequence[Utilised] = ()

    bands = BANDS
    unassessed = UNASSESSED

    def scene(self) -> dict[str, Any]:
        outline = self.outline
        on_member: dict[str, list[Utilised]] = {}
        for detail in self.details:
            for member in (detail.member, *self._chord_under(detail)):
                on_member.setdefault(member, []).append(detail)
        tubes = []
        for ends, diameter, member in zip(outline.ends, outline.diameter, outline.members, strict=True):
            nearest = min(
                on_member.get(member, ()),
                key=lambda detail: (np.linalg.norm(ends.mean(axis=0) - detail.position).round(3), -detail.utilisation),
                default=None,
            )
            colour = _colour(nearest) if nearest else UNASSESSED
            tubes.append(
                {"ends": ends.round(2).tolist(), "radius": round(diameter / 2, 3), "colour": colour, "name": member}
            )
        return {
            "tubes": tubes,
            "details": [self._marker(detail) for detail in reversed(self.details)],
            "links": outline.links.round(2).tolist(),
            "masses": [{"name": f"mass at {node}", "place": place} for node, place in outline.masses.items()],
            "depth": outline.water_depth,
        }

    def _chord_under(self, detail: Utilised) -> list[str]:
        """A weld is as much the chord's as the brace's."""
        own = (
            chord
            for (member, place), chord in self.outline.chords.items()
            if member == detail.member and dist(place, detail.position) < 1e-3
        )
        return next(own, [])

    def _marker(self, detail: Utilised) -> dict[str, Any]:
        # A little way into its own member, or the details that share a node would hide each other.
        middle = self.outline.ends[np.array(self.outline.members) == detail.member].mean(axis=(0, 1))
        inward = middle - detail.position
        place = detail.position + inward * min(0.4, 1.5 / max(float(np.linalg.norm(inward)), 1e-9))
        return {
            "name": f"{detail.name}: {figure(detail.utilisation)}",
            "place": place.round(2).tolist(),
            "colour": _colour(detail),
            "fails": detail.utilisation > 1,
        }
