"""The ``fatigue`` block of a case."""

from math import log10
from typing import Annotated, Literal, Self

from pydantic import Field, Tag, model_validator

from screen.case.schema.fields import METRES, Amendment, Block, Length, Name, Wall, Zone, by_shape, within
from screen.case.schema.joint_geometry import ShellJointInCase
from screen.case.schema.read_out_points import PointInCase

Factor = Annotated[float, within(0.01, 100)]
Slope = Annotated[float, within(1, 25)]
LogIntercept = Annotated[float, within(3, 60, hint="Give log10 of a, for stress ranges in MPa.")]
Cycles = Annotated[float, within(1e3, 1e12, "cycles")]
Environment = Literal["air", "seawater-cp", "free-corrosion"]
JointClass = Literal["Y", "X", "K", "KT"]


class Curve(Block):
    """An S-N curve, log10 N = log_a − m log10 S, with S the stress range in MPa."""

    m1: Slope
    log_a1: LogIntercept
    m2: Slope | None = None
    log_a2: LogIntercept | None = None
    knee_cycles: Cycles | None = None
    cutoff_cycles: Cycles | None = None
    thickness_exponent: Annotated[float, within(0, 0.5)] = 0.0
    thickness_exponent_above_scf_10: Annotated[float, within(0, 0.5)] | None = None
    reference_thickness: Wall = 0.025

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.m2 is None or self.knee_cycles is None:
            if (self.m2, self.knee_cycles, self.log_a2) != (None, None, None):
                raise ValueError("the second slope is incomplete. Give both m2 and knee_cycles.")
            return self
        if self.cutoff_cycles is not None and self.cutoff_cycles < self.knee_cycles:
            raise ValueError("the cut-off comes before the knee. Raise cutoff_cycles.")
        if self.log_a2 is not None:
            at_knee = 10 ** (self.log_a2 - self.m2 * self.log_knee_range(self.knee_cycles))
            if not 0.8 < at_knee / self.knee_cycles < 1.25:
                raise ValueError("the slopes do not meet at the knee. Correct log_a2, or leave it out.")
        return self

    def log_knee_range(self, cycles: float) -> float:
        """log10 of the stress range (MPa) at which the first slope gives `cycles`."""
        return (self.log_a1 - log10(cycles)) / self.m1


class Weld(Block):
    member: Name
    node: Name
    curve: Name
    scf: Factor = 1.0
    design_fatigue_factor: Factor | None = None


class GirthWelds(Block):
    find: bool = True
    curve: Name = "dnv-2016/D"
    misalignment: Annotated[float, within(0, 0.02, "m", METRES)] = 0.002
    transition_length: Annotated[float, within(0.005, 2, "m", METRES)] | None = None


class SideFactors(Amendment):
    """SCFs on one side of a tubular joint's weld. Those left out come from the equations."""

    axial_crown: Factor | None = None
    axial_saddle: Factor | None = None
    in_plane: Factor | None = None
    out_of_plane: Factor | None = None


class JointOverride(Amendment):
    joint_class: JointClass | None = Field(default=None, alias="class")
    chord_side: SideFactors = Field(default_factory=SideFactors)
    brace_side: SideFactors = Field(default_factory=SideFactors)
    one_brace_loaded: bool = False
    chord_length: Length | None = None
    gap: Annotated[float, within(-5, 5, "m", METRES)] | None = None
    curve: Name | None = None

    @property
    def sets_class(self) -> bool:
        """Whether it fixes the way in which force flows through the joint, or an SCF on the brace's own force."""
        given = [*self.chord_side.model_dump().values(), *self.brace_side.model_dump().values()]
        return self.joint_class is not None or self.one_brace_loaded or any(given)


ASSUMED_SCF_ON_COLUMNS = 4.0
"""About that of a brace on a column with bulkheads (Fredheim 2012). Without them he found over 20."""


class Joints(Block):
    find: bool = True
    curve: Name = "dnv-2016/T"
    method: Literal["influence-functions", "classes"] = "influence-functions"
    moments_at: Literal["face", "node"] = "face"
    chord_fixity: Annotated[float, within(0.5, 1)] = 0.7
    minimum_scf: Annotated[float, within(0, 5)] = 1.5
    scf_on_columns: Annotated[float, within(1, 200)] | None = None
    overrides: dict[Name, JointOverride] = Field(default_factory=dict)
    shell: dict[Name, ShellJointInCase] = Field(default_factory=dict)


class FactorsByZone(Block):
    atmospheric: Factor
    splash: Factor
    submerged: Factor
    buried: Factor


class Environments(Block):
    atmospheric: Environment = "air"
    splash: Environment = "free-corrosion"
    submerged: Environment = "seawater-cp"
    buried: Environment = "seawater-cp"


class EquivalentLoads(Block):
    slope: Slope = 4.0
    cycles: Cycles = 1e7


class Fatigue(Block):
    design_life: Annotated[float, within(1e-6, 1000, "years", "Give it in years.")] = 20.0
    design_fatigue_factor: Annotated[
        Annotated[Factor, Tag("<number>")] | Annotated[FactorsByZone, Tag("<mapping>")],
        by_shape("a number, or one for each of atmospheric, splash, submerged and buried"),
    ] = 3.0
    splash_zone: Zone = Field(default_factory=lambda: Zone(top=4.0, bottom=-3.0))
    environments: Environments = Field(default_factory=Environments)
    thickness_effect: bool = True
    curves: dict[Name, Curve] = Field(default_factory=dict)
    welds: dict[Name, Weld] = Field(default_factory=dict)
    points: dict[Name, PointInCase] = Field(default_factory=dict)
    girth_welds: GirthWelds = Field(default_factory=GirthWelds)
    joints: Joints = Field(default_factory=Joints)
    equivalent_loads: EquivalentLoads = Field(default_factory=EquivalentLoads)
