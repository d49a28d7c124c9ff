"""The ``structure`` block of a case."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from screen.case.schema.fields import (
    METRES,
    Amendment,
    Block,
    Coordinate,
    Diameter,
    Length,
    Name,
    Names,
    Point,
    Wall,
    Zone,
    by_shape,
    or_diagonal,
    refuse_overlap,
    require_one,
    within,
)
from screen.case.schema.hull import Hull

Modulus = Annotated[float, within(1e9, 1e16, "Pa", "Give it in Pa: steel has 2.1e11.")]
ShearModulus = Annotated[float, within(1e8, 1e17, "Pa", "Give it in Pa: steel has 8.1e10.")]
Poisson = Annotated[float, within(0, 0.5)]


def _density(value: float) -> float:
    if value != 0 and not 100 <= value <= 1e5:
        raise ValueError(
            f"{value:g} lies outside 100 to 100000 kg/m³. Give it in kg/m³: steel has 7850, and a massless link 0."
        )
    return value


Density = Annotated[float, AfterValidator(_density)]


class Material(Amendment):
    """In a section or a short form, keys that are left out come from ``structure.material``."""

    youngs_modulus: Modulus = 2.1e11
    poisson_ratio: Poisson = 0.3
    density: Density = 7850.0
    shear_modulus: ShearModulus | None = None

    @property
    def beam_poisson_ratio(self) -> float:
        """E/2G − 1. A beam that stands for something else may have a shear modulus that no solid has."""
        return self.youngs_modulus / (2 * self.shear_modulus) - 1 if self.shear_modulus else self.poisson_ratio


class Section(Block):
    diameter: Diameter
    thickness: Wall
    material: Material | None = None
    assess: bool = True


class Member(Block):
    nodes: Annotated[list[Name], Field(min_length=2, max_length=2)]
    section: Names
    flooded: bool = False


def _symmetric(size: int, *, definite: bool) -> AfterValidator:
    def check(rows: list[list[float]]) -> list[list[float]]:
        if len(rows) != size or any(len(row) != size for row in rows):
            raise ValueError(f"the shape is wrong. Give {size} diagonal terms, or {size} rows of {size}.")
        if any(abs(entry) > 1e30 for row in rows for entry in row):
            raise ValueError("a term is over 1e30. Check its exponent.")
        for i in range(size):
            for j in range(i):
                if abs(rows[i][j] - rows[j][i]) > 1e-6 * abs(rows[i][i] * rows[j][j]) ** 0.5:
                    raise ValueError(f"terms ({i}, {j}) and ({j}, {i}) differ. Make the matrix symmetric.")
        if not _positive(rows, definite):
            raise ValueError(
                "the matrix is not positive definite. Check the signs, and the units of the coupling terms."
            )
        return rows

    return AfterValidator(check)


def _positive(rows: list[list[float]], definite: bool) -> bool:
    """Gaussian elimination in plain Python, since a case is checked before NumPy is imported."""
    slack = 0.0 if definite else 1e-9 * max(abs(row[i]) for i, row in enumerate(rows)) + 1e-30
    work = [[entry + slack * (i == j) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    for i, pivot in enumerate(work):
        if pivot[i] <= 0:
            return False
        for row in work[i + 1 :]:
            factor = row[i] / pivot[i]
            row[:] = [entry - factor * above for entry, above in zip(row, pivot, strict=True)]
    return True


Inertia = Annotated[list[list[float]], or_diagonal(3), _symmetric(3, definite=False)]
Stiffness = Annotated[list[list[float]], or_diagonal(6), _symmetric(6, definite=True)]


class PointMass(Block):
    mass: Annotated[float, within(0, 1e10, "kg")]
    inertia: Inertia | None = None
    offset: Point = Field(default_factory=lambda: [0.0, 0.0, 0.0])


class Spring(Block):
    stiffness: Stiffness


Support = Annotated[
    Annotated[Literal["fixed", "pile"], Tag("<text>")] | Annotated[Spring, Tag("<mapping>")],
    by_shape("fixed, pile or {stiffness: ...}"),
]


class Can(Block):
    top: Coordinate
    thickness: Wall
    diameter: Diameter | None = None
    top_diameter: Diameter | None = None
    top_thickness: Wall | None = None


class Tower(Block):
    cans: Annotated[list[Can], Field(min_length=1, max_length=500)]
    material: Material | None = None
    weld_spacing: Annotated[float, within(0.5, 1000, "m", METRES)] = 5.0


class Monopile(Tower):
    penetration: Annotated[float, within(0, 200, "m", METRES)] = 0.0
    flooded: bool = True
    support: Support | None = None


class PileSegment(Block):
    section: Name
    bottom: Coordinate | None = None
    penetration: Annotated[float, within(0, 200, "m", METRES)] | None = None

    @model_validator(mode="after")
    def _one_end(self) -> Self:
        require_one(self, "bottom", "penetration")
        return self


class MudBrace(Block):
    elevation: Coordinate
    section: Name


class TransitionPiece(Block):
    height: Annotated[float, within(0, 50, "m", METRES)] = 0.0
    section: Name | None = None

    @model_validator(mode="after")
    def _tall_enough(self) -> Self:
        if self.section is not None and self.height == 0:
            raise ValueError("a section needs a height. Give the height, or remove the section.")
        return self


class Thickening(Block):
    """A joint can or a brace stub."""

    thickness: Wall
    length: Annotated[float, within(0.2, 50, "m", METRES)]


class Thickenings(Block):
    can: Thickening | None = None
    stubs: Thickening | None = None


class JointParts(Thickenings):
    through: Name | None = None


class CrossParts(Thickenings):
    through: Literal["rising", "falling"] | None = None


_ONE_OR_EACH = by_shape("a mapping, or a list of them from the bottom up")


class Jacket(Block):
    legs: Literal[3, 4] = 4
    bottom: Coordinate | None = None
    top: Coordinate
    bottom_width: Length
    top_width: Length
    bays: Annotated[int, within(1, 100)] | None = None
    levels: Annotated[list[Coordinate], Field(min_length=2, max_length=101)] | None = None
    leg_sections: Names
    brace_sections: Names
    leg_joints: Annotated[
        Annotated[Thickenings, Tag("<mapping>")] | Annotated[list[Thickenings], Tag("<list>")], _ONE_OR_EACH
    ] = Field(default_factory=Thickenings)
    cross_joints: Annotated[
        Annotated[CrossParts, Tag("<mapping>")] | Annotated[list[CrossParts], Tag("<list>")], _ONE_OR_EACH
    ] = Field(default_factory=CrossParts)
    mud_brace: MudBrace | None = None
    piles: list[PileSegment] = Field(default_factory=list)
    transition_piece: TransitionPiece = Field(default_factory=TransitionPiece)
    flooded_legs: bool = True
    support: Support | None = None

    @model_validator(mode="after")
    def _bays(self) -> Self:
        require_one(self, "bays", "levels")
        if any(upper <= lower for lower, upper in pairwise(self.levels or [])):
            raise ValueError("the levels do not rise. List them from the bottom up.")
        return self


class CorrosionZone(Zone):
    allowance: Annotated[float, within(0, 0.05, "m", METRES)]


class Corrosion(Block):
    zones: list[CorrosionZone]
    fraction: Annotated[float, within(0, 1)] = 0.5

    @model_validator(mode="after")
    def _apart(self) -> Self:
        refuse_overlap(self.zones)
        return self


class Structure(Block):
    material: Material = Field(default_factory=Material)
    sections: dict[Name, Section] = Field(default_factory=dict)
    monopile: Monopile | None = None
    jacket: Jacket | None = None
    hull: Hull | None = None
    tower: Tower | None = None
    nodes: dict[Name, Point] = Field(default_factory=dict)
    members: dict[Name, Member] = Field(default_factory=dict)
    supports: dict[Name, Support] = Field(default_factory=dict)
    rigid_links: dict[Name, list[Name]] = Field(default_factory=dict)
    masses: dict[Name, PointMass] = Field(default_factory=dict)
    joints: dict[Name, JointParts] = Field(default_factory=dict)
    joint_flexibility: Literal["rigid", "buitrago", "fessler"] = "rigid"
    corrosion: Corrosion | None = None
    damping_ratio: Annotated[float, within(0.0005, 0.3, hint="Give a fraction: 0.01 for 1 %.")] = 0.01
    beam_theory: Literal["timoshenko", "euler-bernoulli"] = "timoshenko"
    gravity_stiffness: bool = True
