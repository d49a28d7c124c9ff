"""The ``structure.hull`` block of a case: a moored hull of upright columns and slender braces."""

from typing import Annotated, Literal, Self

from pydantic import Field, Tag, model_validator

from screen.case.schema.fields import METRES, Block, Coordinate, Name, Names, Point, Wall, by_shape, within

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


class Hull(Block):
    columns: Annotated[dict[Name, Column], Field(min_length=1, max_length=12)]
    braces: dict[Name, HullBrace] = Field(default_factory=dict)
    moorings: Annotated[dict[Name, MooringLine], Field(min_length=1, max_length=50)]
    tower_on: Name | None = None
    flow: Literal["panels", "strips"] = "panels"
