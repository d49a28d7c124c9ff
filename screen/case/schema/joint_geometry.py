"""The dimensions of a joint, for its shell model.

Positions run up the chord's axis, and bearings anticlockwise around it, seen from above.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from screen.case.schema.fields import METRES, Angle, Block, Coordinate, Diameter, Length, Name, Wall, within

CHORD = "chord"
"""The name of the chord among a joint's members."""
ReadOut = Literal["intersection", "weld-toe"]


class TubeSize(Block):
    diameter: Diameter
    thickness: Wall

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        refuse_solid(self.diameter, self.thickness)
        return self


def refuse_solid(diameter: float, thickness: float) -> None:
    if thickness > diameter / 2:
        raise ValueError("the wall is thicker than the radius. Give the wall and the outer diameter in metres.")


class Can(Block):
    """A stretch of the chord with another wall."""

    bottom: Coordinate
    top: Coordinate
    thickness: Wall

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.top <= self.bottom:
            raise ValueError(f"top ({self.top:g} m) is not above bottom ({self.bottom:g} m). Swap them.")
        return self


class ShellChord(TubeSize):
    length: Length
    bottom: Coordinate | None = None
    cans: list[Can] = Field(default_factory=list, max_length=20)

    @property
    def span(self) -> tuple[float, float]:
        """The positions of its two ends, m."""
        bottom = -self.length / 2 if self.bottom is None else self.bottom
        return bottom, bottom + self.length

    def wall_at(self, position: float) -> float:
        return next((can.thickness for can in self.cans if can.bottom <= position <= can.top), self.thickness)


class ShellBrace(TubeSize):
    angle: Annotated[float, within(15, 165, "degrees", "Give the angle from the chord's upper part, in degrees.")]
    bearing: Angle = 0.0
    offset: Coordinate = 0.0
    length: Length | None = None
    slot: Length | None = None


class Ring(Block):
    """A flat bar around the inside of the chord."""

    position: Coordinate
    depth: Length
    thickness: Wall


class Bulkhead(Block):
    """A plate across the chord. `hole` is the diameter of an opening in its middle."""

    position: Coordinate
    thickness: Wall
    hole: Annotated[float, within(0.05, 30, "m", METRES)] | None = None


class VerticalBulkhead(Block):
    """A plate from the chord's axis to its wall, over its whole length."""

    bearing: Angle
    thickness: Wall


class Stiffening(Block):
    rings: list[Ring] = Field(default_factory=list, max_length=40)
    bulkheads: list[Bulkhead] = Field(default_factory=list, max_length=20)
    vertical_bulkheads: list[VerticalBulkhead] = Field(default_factory=list, max_length=12)
    read_out: ReadOut = "intersection"

    @property
    def level_plates(self) -> list[Ring | Bulkhead]:
        return [*self.rings, *self.bulkheads]

    @property
    def is_stiffened(self) -> bool:
        return bool(self.rings or self.bulkheads or self.vertical_bulkheads)


class JointGeometry(Stiffening):
    chord: ShellChord
    braces: Annotated[dict[Name, ShellBrace], Field(min_length=1, max_length=30)]
    ends: Literal["clamped", "cantilever"] = "clamped"
    forces_at: Literal["face", "node"] = "face"

    @model_validator(mode="after")
    def _own_names(self) -> Self:
        if CHORD in self.braces:
            raise ValueError(f"a brace is named '{CHORD}', which is the chord's own name. Rename it.")
        return self


class ShellJointInCase(Stiffening):
    """The tubes come from the structure. `slots` go by the braces' names."""

    slots: dict[Name, Length] = Field(default_factory=dict)
    curve: Name | None = None
