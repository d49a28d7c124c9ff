"""The ``structure.hull`` block of a case: a moored hull of upright columns and slender braces."""

from itertools import combinations
from math import isclose
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from screen.case.schema.fields import METRES, Block, Coordinate, Name, Names, Point, Wall, by_shape, or_diagonal, within

FarCoordinate = Annotated[float, within(-20_000, 20_000, "m", METRES)]


class ColumnPart(Block):
    top: Coordinate
    section: Names  # two for a taper


class Plate(Block):
    """A deck, a keel or a bulkhead. It has mass, and no stiffness."""

    elevation: Coordinate
    thickness: Wall


class Ballast(Block):
    """It is taken as solid. All ballast whose top is ``level`` is filled to the one level that holds the draft."""

    bottom: Coordinate
    top: Annotated[
        Annotated[Coordinate, Tag("<number>")] | Annotated[Literal["level"], Tag("<text>")],
        by_shape("an elevation or 'level'"),
    ]
    density: Annotated[float, within(500, 12_000, "kg/m³")] | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.top != "level" and self.top <= self.bottom:
            raise ValueError("top is not above bottom. z points up from still water, so depths are negative.")
        return self


class Column(Block):
    position: Annotated[list[Coordinate], Field(min_length=2, max_length=2)]
    bottom: Coordinate
    parts: Annotated[list[ColumnPart], Field(min_length=1, max_length=100)]
    plates: list[Plate] = Field(default_factory=list)
    ballast: list[Ballast] = Field(default_factory=list)
    keel_drag: Annotated[float, within(0, 20)] = 1.1
    ballast_turns: bool = True


class BraceEnd(Block):
    column: Name
    elevation: Coordinate


class HullBrace(Block):
    ends: Annotated[list[BraceEnd], Field(min_length=2, max_length=2)]
    section: Name
    flooded: bool = False


class MooringLine(Block):
    fairlead: Point
    anchor: Annotated[list[FarCoordinate], Field(min_length=2, max_length=2)]
    length: Annotated[float, within(1, 30_000, "m", METRES)]
    mass: Annotated[float, within(0.1, 10_000, "kg/m", "Give the mass in air of one metre.")]
    diameter: Annotated[float, within(0.005, 3, "m", METRES)]
    stiffness: Annotated[float, within(1e5, 1e12, "N", "Give EA in N, not kN.")]


Row = Annotated[list[Annotated[float, within(-1e14, 1e14)]], Field(min_length=6, max_length=6)]


def _symmetric(rows: list[list[float]]) -> list[list[float]]:
    for first, second in combinations(range(6), 2):
        if not isclose(rows[first][second], rows[second][first], rel_tol=1e-3):
            raise ValueError(f"is not symmetric in row {first + 1} and column {second + 1}. Give both the same value.")
    return rows


def _takes_energy(rows: list[list[float]]) -> list[list[float]]:
    if any(rows[motion][motion] < 0 for motion in range(6)):
        raise ValueError("is negative on its diagonal, so it would drive the hull. Correct the sign.")
    for first, second in combinations(range(6), 2):
        coupling = (rows[first][second] + rows[second][first]) / 2
        if coupling**2 > 1.001 * rows[first][first] * rows[second][second]:
            raise ValueError(
                f"couples row {first + 1} and column {second + 1} more strongly than it damps either, so it would "
                "drive the hull. Check those terms."
            )
    return rows


Matrix = Annotated[list[Row], Field(min_length=6, max_length=6), or_diagonal(6)]
"""In SI, for surge, sway, heave, roll, pitch and yaw about the origin."""


class Hull(Block):
    columns: Annotated[dict[Name, Column], Field(min_length=1, max_length=12)]
    braces: dict[Name, HullBrace] = Field(default_factory=dict)
    moorings: Annotated[dict[Name, MooringLine], Field(min_length=1, max_length=50)]
    tower_on: Name | None = None
    flow: Literal["panels", "strips"] = "panels"
    added_stiffness: Annotated[Matrix, AfterValidator(_symmetric)] | None = None
    added_damping: Annotated[Matrix, AfterValidator(_takes_energy)] | None = None
