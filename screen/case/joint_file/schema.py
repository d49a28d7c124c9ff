"""The joint file: read-out points, and the forces of another program that load them."""

import re
from collections.abc import Mapping
from math import cos, radians
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag, model_validator

from screen.case.geometry.chords import COPLANAR
from screen.case.schema.fatigue import Curve, Factor
from screen.case.schema.fields import (
    METRES,
    Angle,
    Block,
    Diameter,
    Length,
    Name,
    Probability,
    Wall,
    WindSpeed,
    require_one,
    shape_of,
    within,
)
from screen.case.schema.joint_geometry import JointGeometry, TubeSize, refuse_solid
from screen.case.schema.read_out_points import Component, ReadOutPoint
from screen.case.schema.sea_states import MetoceanFile, PeakEnhancement, Period, ScatterDiagram, SeaState, WaveHeight
from screen.case.text.document import Document

BraceAngle = Annotated[float, within(10, 90, "degrees", "Give the acute angle to the chord, in degrees.")]


class Neighbour(Block):
    """Another brace of a simple joint: a `member`, whose forces then count, or with a class only a size."""

    member: Name | None = None
    diameter: Diameter | None = None
    thickness: Wall | None = None
    angle: BraceAngle
    gap: Annotated[float, within(-5, 10, "m", METRES)] | None = None
    bearing: Angle = 0.0

    @property
    def is_beside(self) -> bool:
        """Whether it stands in the plane of the assessed brace, on the same side of the chord."""
        return cos(radians(self.bearing)) > COPLANAR

    def size(self, sections: Mapping[str, tuple[float, float]]) -> tuple[float, float]:
        """Its diameter and wall, m."""
        return sections[self.member] if self.member else (self.diameter or 0.0, self.thickness or 0.0)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        require_one(self, "member", "diameter")
        require_one(self, "member", "thickness")
        if self.diameter and self.thickness:
            refuse_solid(self.diameter, self.thickness)
        if self.is_beside and self.gap is None:
            raise ValueError("the gap is missing. Give it, or the bearing of a brace that stands elsewhere.")
        if not self.is_beside and self.gap is not None:
            raise ValueError("a gap has no effect at this bearing. Remove it.")
        return self


class SimpleJoint(Block):
    """Without a class, influence functions take in the forces of its neighbours and of its chord."""

    joint_class: Literal["Y", "X", "K", "KT", "KT-middle"] | None = Field(default=None, alias="class")
    chord: TubeSize
    chord_length: Length
    angle: BraceAngle
    neighbours: list[Neighbour] = Field(default_factory=list, max_length=20)
    chord_members: dict[Name, Angle] = Field(default_factory=dict, max_length=2)
    chord_fixity: Annotated[float, within(0.5, 1)] = 0.7
    forces_at: Literal["face", "node"] = "face"
    curve: Name | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.joint_class is None:
            if not all(other.member for other in self.neighbours):
                raise ValueError("a neighbour has no member, so its forces are unknown. Name it, or give a class.")
            if "chord_fixity" in self.model_fields_set and self.chord_members:
                raise ValueError("chord_fixity has no effect where the chord's own forces are known. Remove it.")
            return self
        if self.chord_members or any(other.member or other.bearing for other in self.neighbours):
            raise ValueError("a class takes the brace's own forces alone. Remove it, to let the other members count.")
        needed = {"Y": 0, "X": 0, "K": 1}.get(self.joint_class, 2)
        if len(self.neighbours) != needed:
            raise ValueError(f"class {self.joint_class} has {needed} neighbours. List so many, or change the class.")
        if "chord_fixity" in self.model_fields_set and self.joint_class != "Y":
            raise ValueError("chord_fixity has an effect on a Y joint only. Remove it.")
        return self


class Design(Block):
    """`sections` and `simple_joints` go by member. A variant's entries replace the file's of the same name."""

    sections: dict[Name, TubeSize] = Field(default_factory=dict)
    points: dict[Name, ReadOutPoint] = Field(default_factory=dict)
    simple_joints: dict[Name, SimpleJoint] = Field(default_factory=dict)
    geometry: JointGeometry | None = None


class Column(Block):
    """`column` is a heading, or a number from 1. `unit` stands in where the file states none."""

    column: Name
    unit: Name | None = None


_ColumnOrHeading = Annotated[Column, BeforeValidator(lambda v: v if isinstance(v, dict) else {"column": v})]


class Channel(Column):
    sign: Literal[1, -1] = 1
    phase: _ColumnOrHeading | None = None


class SubDynForces(Block):
    """All forces of a member, from SubDyn's channels that begin with `subdyn`."""

    subdyn: Name
    joint_at: Literal["start", "end"] | None = None
    roll: Angle = 0.0

    @property
    def end(self) -> Literal["start", "end"] | None:
        """The end of SubDyn's member at which the joint lies. J1 and J2 tell it; N1 is only the first listed node."""
        named = self.subdyn[-2:].upper()
        return "start" if named == "J1" else "end" if named == "J2" else self.joint_at

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if not re.fullmatch(r"M0*[1-9][0-9]*(N[1-9]|J[12])", self.subdyn, re.IGNORECASE):
            raise ValueError(
                f"'{self.subdyn}' is no place in SubDyn's output. Give the start of its channels' names, as in M2N1 "
                "or M14J2; or a column for each component, as in {Fx: axial}."
            )
        if self.joint_at not in (None, self.end):
            raise ValueError(f"{self.subdyn} is at the member's {self.end}. Remove joint_at, or name the other end.")
        return self


class Synthetic(Block):
    hs: WaveHeight
    tp: Period
    standard_deviations: dict[Name, dict[Component, Annotated[float, Field(gt=0, le=1e12)]]]


class LoadCase(Block):
    series: (
        Annotated[list[Name], Field(min_length=1), BeforeValidator(lambda v: v if isinstance(v, list) else [v])] | None
    ) = None
    transfer_functions: Name | None = None
    synthetic: Synthetic | None = None
    probability: Probability | None = None
    wind_speed: WindSpeed | None = None
    sheet: Name | None = None
    cells: Name | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        require_one(self, "series", "transfer_functions", "synthetic")
        if self.synthetic and (self.sheet or self.cells):
            raise ValueError("sheet and cells have no effect on synthetic forces. Remove them.")
        return self


class WindDistribution(Block):
    """Weibull, of the mean wind speed at `height`. The load cases' speeds are at `hub_height`."""

    shape: Annotated[float, within(1, 5)]
    scale: Annotated[float, within(2, 30, "m/s")]
    height: Length
    hub_height: Length
    shear: Annotated[float, within(0, 0.6)] = 0.14

    @model_validator(mode="after")
    def _shear_acts(self) -> Self:
        if "shear" in self.model_fields_set and self.height == self.hub_height:
            raise ValueError("shear has no effect between equal heights. Remove it.")
        return self


_ChannelOrColumn = Annotated[Channel, BeforeValidator(lambda v: v if isinstance(v, dict) else {"column": v})]


def _form_of_channels(value: Any) -> str:
    named = isinstance(value, dict) and any(key in SubDynForces.model_fields for key in value)
    return "<text>" if named or isinstance(value, str | SubDynForces) else "<mapping>"


def _form_of_seas(value: Any) -> str:
    # A scatter diagram's keys decide first, should a file's block share one of them.
    keys = set(value) - set(ScatterDiagram.model_fields) if isinstance(value, dict) else set()
    return "<file>" if keys & set(MetoceanFile.model_fields) or isinstance(value, MetoceanFile) else shape_of(value)


_MemberChannels = Annotated[
    Annotated[dict[Component, _ChannelOrColumn], Tag("<mapping>")]
    | Annotated[SubDynForces, BeforeValidator(lambda v: {"subdyn": v} if isinstance(v, str) else v), Tag("<text>")],
    Discriminator(_form_of_channels),
]


class Loads(Block):
    cases: Annotated[dict[Name, LoadCase], Field(min_length=1)]
    channels: dict[Name, _MemberChannels] = Field(default_factory=dict)
    time: _ColumnOrHeading | None = None
    frequency: _ColumnOrHeading | None = None
    start_up: Annotated[float, within(0, 1e5, "s")] = 0.0
    wind: WindDistribution | None = None
    sea_states: (
        Annotated[
            Annotated[list[SeaState], Tag("<list>")]
            | Annotated[ScatterDiagram, Tag("<mapping>")]
            | Annotated[MetoceanFile, Tag("<file>")]
            | Annotated[str, Tag("<text>")],
            Discriminator(
                _form_of_seas,
                custom_error_type="shape",
                custom_error_message="Give a list of sea states, a scatter diagram, {file: ...} or a bundled name",
            ),
        ]
        | None
    ) = None
    gamma: PeakEnhancement | None = None


class JointFatigue(Block):
    curve: Name
    design_life: Annotated[float, within(1e-6, 1000, "years", "Give it in years.")] = 20.0
    design_fatigue_factor: Factor = 3.0
    thickness_effect: bool = True
    curves: dict[Name, Curve] = Field(default_factory=dict)


class Joint(Design):
    """A validated joint file, as `screen.load_joint` returns it. Its attributes mirror the file."""

    format: Literal[1]
    name: Name = "unnamed"
    fatigue: JointFatigue
    loads: Loads
    variants: dict[Name, Design] = Field(default_factory=dict)

    _document: Document = PrivateAttr(default_factory=lambda: Document("joint", "", {}))


class ShellFile(Design):
    """A joint file as ``screen scf`` takes it, which needs no more than a geometry."""

    format: Literal[1] = 1
    name: Name = "unnamed"
    fatigue: JointFatigue | None = None
    loads: Loads | None = None
    variants: dict[Name, Design] = Field(default_factory=dict)

    _document: Document = PrivateAttr(default_factory=lambda: Document("joint", "", {}))
