"""The joint file: read-out points, and the forces of another program that load them."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, Tag, model_validator

from screen.case.schema.fatigue import Curve, Factor
from screen.case.schema.fields import (
    METRES,
    Block,
    Diameter,
    Length,
    Name,
    Probability,
    Wall,
    WindSpeed,
    by_shape,
    require_one,
    within,
)
from screen.case.schema.read_out_points import Component, ReadOutPoint
from screen.case.schema.sea_states import PeakEnhancement, Period, ScatterDiagram, SeaState, WaveHeight
from screen.case.text.document import Document

BraceAngle = Annotated[float, within(10, 90, "degrees", "Give the acute angle to the chord, in degrees.")]


class TubeSize(Block):
    diameter: Diameter
    thickness: Wall

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        if self.thickness > self.diameter / 2:
            raise ValueError("the wall is thicker than the radius. Give the wall and the outer diameter in metres.")
        return self


class Neighbour(TubeSize):
    angle: BraceAngle
    gap: Annotated[float, within(-5, 10, "m", METRES)]


class SimpleJoint(Block):
    joint_class: Literal["Y", "X", "K", "KT", "KT-middle"] = Field(alias="class")
    chord: TubeSize
    chord_length: Length
    angle: BraceAngle
    neighbours: list[Neighbour] = Field(default_factory=list)
    chord_fixity: Annotated[float, within(0.5, 1)] = 0.7
    curve: Name | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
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


class Channel(Block):
    column: Name
    unit: Name | None = None
    sign: Literal[1, -1] = 1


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

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        require_one(self, "series", "transfer_functions", "synthetic")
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


class Loads(Block):
    cases: Annotated[dict[Name, LoadCase], Field(min_length=1)]
    channels: dict[Name, dict[Component, _ChannelOrColumn]] = Field(default_factory=dict)
    start_up: Annotated[float, within(0, 1e5, "s")] = 0.0
    wind: WindDistribution | None = None
    sea_states: (
        Annotated[
            Annotated[list[SeaState], Tag("<list>")]
            | Annotated[ScatterDiagram, Tag("<mapping>")]
            | Annotated[str, Tag("<text>")],
            by_shape("a list of sea states, a scatter diagram or the name of a bundled one"),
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
