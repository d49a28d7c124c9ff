"""HydroDyn's members as the columns and the braces of a hull."""

from dataclasses import dataclass
from itertools import pairwise
from math import dist, hypot
from typing import Any, NamedTuple

import numpy as np

from screen.readers.draft import Draft
from screen.readers.openfast.strips import Strip
from screen.readers.openfast.text import InputFile

SAME_PLACE = 0.05  # m
CENTRAL = "main"


class Tube(NamedTuple):
    """A member, from its lower end up."""

    strip: Strip
    walls: tuple[float, float]  # m
    sections: tuple[str, str]
    axial_drag: tuple[float, float]  # HydroDyn's AxCd at each end

    @property
    def number(self) -> int:
        return self.strip.line.whole(0)

    @property
    def bottom(self) -> float:
        return self.strip.ends[0][2]

    @property
    def top(self) -> float:
        return self.strip.ends[1][2]

    @property
    def is_upright(self) -> bool:
        across = dist(self.strip.ends[0][:2], self.strip.ends[1][:2])
        return across < min(SAME_PLACE, self.top - self.bottom)


@dataclass
class Column:
    name: str
    axis: tuple[float, float]  # x and y, m
    tubes: list[Tube]  # from the keel up

    def radius_at(self, elevation: float) -> float:
        """At a step the larger, and zero beyond the column's ends."""
        there = [tube for tube in self.tubes if tube.bottom - SAME_PLACE <= elevation <= tube.top + SAME_PLACE]
        diameters = [np.interp(elevation, (tube.bottom, tube.top), tube.strip.diameters) for tube in there]
        return float(max(diameters, default=0.0)) / 2

    @property
    def widest(self) -> float:
        """Its largest radius, m."""
        return max(max(tube.strip.diameters) for tube in self.tubes) / 2

    def keel_drag(self) -> float:
        """On the widest section. HydroDyn's load at an end is ¼ ρ A AxCd |v| v, on the area A that faces the water."""
        areas = [0.0, *(diameter**2 / 4 for tube in self.tubes for diameter in tube.strip.diameters), 0.0]
        coefficients = [0.0, *(value for tube in self.tubes for value in tube.axial_drag), 0.0]
        levels = [self.tubes[0].bottom, *(tube.top for tube in self.tubes)]
        total = 0.0
        for step, level in enumerate(levels):
            below, above = 2 * step, 2 * step + 1
            total += (level < 0) * abs(areas[above] - areas[below]) * max(coefficients[below], coefficients[above]) / 2
        return round(total / self.widest**2, 4)

    def parts(self) -> list[dict[str, Any]]:
        """Neighbours of one section are one part."""
        parts: list[dict[str, Any]] = []
        for tube in self.tubes:
            lower, upper = tube.sections
            if parts and parts[-1]["section"] == lower == upper:
                parts.pop()
            parts.append({"top": tube.top, "section": lower if lower == upper else [lower, upper]})
        return parts


def find_columns(file: InputFile, tubes: list[Tube]) -> list[Column]:
    """The upright members, stacked. The one under the tower comes first."""
    stacks: dict[tuple[float, float], list[Tube]] = {}
    for tube in sorted((tube for tube in tubes if tube.is_upright), key=lambda tube: tube.number):
        x, y, _ = tube.strip.ends[1]
        axis = next((known for known in stacks if dist(known, (x, y)) < SAME_PLACE), (x, y))
        stacks.setdefault(axis, []).append(tube)
    central = next((axis for axis in stacks if hypot(*axis) < SAME_PLACE), None)
    if central is None:
        raise file["NMembers"].error("no upright member stands under the tower. Describe the whole hull by members.")
    columns = [Column(CENTRAL, (0.0, 0.0), stacks.pop(central))]
    columns += [Column(f"col{number}", *stack) for number, stack in enumerate(stacks.items(), start=1)]
    for column in columns:
        column.tubes.sort(key=lambda tube: tube.bottom)
        for lower, upper in pairwise(column.tubes):
            if abs(upper.bottom - lower.top) > SAME_PLACE:
                raise upper.strip.line.error(
                    f"member {upper.number} does not begin where member {lower.number} ends, on the same upright. "
                    "Close the gap or the overlap."
                )
    return columns


def _column_at(tube: Tube, end: int, columns: list[Column]) -> Column:
    x, y, z = tube.strip.ends[end]
    for column in columns:
        radius = column.radius_at(z)
        if radius and dist(column.axis, (x, y)) <= radius + tube.strip.diameters[end] / 2:
            return column
    raise tube.strip.line.error(
        f"member {tube.number} has an end on no upright column, which cannot be represented. Let each sloping or "
        "level member run in one piece from one column to another."
    )


def brace_of(tube: Tube, columns: list[Column], draft: Draft) -> dict[str, Any]:
    """An entry of a hull's ``braces``, whose ends are where the member's axis meets the columns' walls."""
    first, second = (_column_at(tube, end, columns) for end in (0, 1))
    if first is second or tube.sections[0] != tube.sections[1]:
        raise tube.strip.line.error(
            f"member {tube.number} tapers, or has both ends on one column, which cannot be represented. Make it a "
            "plain tube between two columns."
        )
    apart = dist(first.axis, second.axis)
    towards = np.subtract(second.axis, first.axis) / apart
    from_first = np.array(tube.strip.ends)[:, :2] - first.axis
    along = from_first @ towards
    if np.abs(from_first - np.outer(along, towards)).max() > tube.strip.diameters[0] / 10:
        draft.assume(
            "braces-moved", "Each brace lies in the upright plane through its columns' axes, unlike the model's."
        )
    at_walls = np.array([first.radius_at(tube.bottom), apart - second.radius_at(tube.top)])
    elevations = tube.bottom + (at_walls - along[0]) / (along[1] - along[0]) * (tube.top - tube.bottom)
    ends = []
    for column, elevation in zip((first, second), elevations.tolist(), strict=True):
        on_column = min(max(elevation, column.tubes[0].bottom), column.tubes[-1].top)
        ends.append({"column": column.name, "elevation": round(on_column, 2)})
    return {"ends": ends, "section": tube.sections[0]}
