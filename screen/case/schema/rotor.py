"""A three-bladed, upwind, pitch-regulated rotor with its controller: ``turbine.rotor``, and the bundled ones."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from screen.case.schema.fields import METRES, Block, WindSpeed, require_one, within

Radius = Annotated[float, within(0, 250, "m", METRES)]
Twist = Annotated[float, within(-30, 90, "degrees")]
Rpm = Annotated[float, within(0.1, 120, "rpm", "Give the rotor's speed, not the generator's.")]
Coefficient = Annotated[float, within(-5, 5)]
BendingStiffness = Annotated[float, within(1, 1e14, "N·m²")]
Inertia = Annotated[float, within(0, 1e9, "kg·m²")]
Frequency = Annotated[float, within(0.01, 100, "Hz")]
Gain = Annotated[float, within(-100, 100, hint="Give it for the rotor's speed in rad/s and the pitch in rad.")]


def _require_rising(values: Sequence[float], name: str) -> None:
    if any(second <= first for first, second in pairwise(values)):
        raise ValueError(f"the {name} do not rise. List them from the lowest up, each once.")


class AerodynamicStation(Block):
    radius: Radius
    chord: Annotated[float, within(0.01, 20, "m", METRES)]
    twist: Twist
    lift: list[Coefficient]
    drag: list[Annotated[float, within(0, 5)]]


class StructuralStation(Block):
    radius: Radius
    mass: Annotated[float, within(0.01, 1e5, "kg/m")]
    flap_stiffness: BendingStiffness
    edge_stiffness: BendingStiffness
    twist: Twist = 0.0


class Blade(Block):
    angles_of_attack: Annotated[
        list[Annotated[float, within(-180, 180, "degrees")]], Field(min_length=4, max_length=800)
    ]
    aerodynamics: Annotated[list[AerodynamicStation], Field(min_length=4, max_length=100)]
    structure: Annotated[list[StructuralStation], Field(min_length=2, max_length=500)]
    damping_ratio: Annotated[float, within(0.001, 0.2, hint="Give a fraction: 0.005 for 0.5 %.")] = 0.005

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _require_rising(self.angles_of_attack, "angles_of_attack")
        _require_rising([station.radius for station in self.aerodynamics], "radii of aerodynamics")
        _require_rising([station.radius for station in self.structure], "radii of structure")
        if self.angles_of_attack[0] > -10 or self.angles_of_attack[-1] < 20:
            raise ValueError("angles_of_attack do not cover -10 to 20. Give them in degrees, over at least that range.")
        count, root, tip = len(self.angles_of_attack), self.structure[0].radius, self.structure[-1].radius
        for index, station in enumerate(self.aerodynamics):
            if not len(station.lift) == len(station.drag) == count:
                raise ValueError(f"aerodynamics.{index} needs {count} values of lift and of drag, one for each angle.")
            if not root < station.radius < tip:
                raise ValueError(
                    f"aerodynamics.{index} lies outside the blade, which runs from {root:g} to {tip:g} m. "
                    "Leave out the root and the tip themselves, which carry no load."
                )
        return self


class Drivetrain(Block):
    hub_inertia: Inertia = 0.0
    generator_inertia: Inertia = 0.0
    gear_ratio: Annotated[float, within(1, 500)] = 1.0
    stiffness: Annotated[float, within(1e4, 1e14, "N·m/rad")] | None = None
    damping: Annotated[float, within(0, 1e11, "N·m s/rad")] = 0.0

    @model_validator(mode="after")
    def _damped_shaft_is_flexible(self) -> Self:
        if self.damping and self.stiffness is None:
            raise ValueError("damping has no effect on a rigid shaft. Give stiffness too, or remove it.")
        return self


class TorquePoint(Block):
    rpm: Rpm
    torque: Annotated[float, within(0, 1e9, "N·m")]


class PitchGains(Block):
    pitch: Twist
    proportional: Gain
    integral: Annotated[float, within(1e-5, 100, "", "Give a positive gain, for the rotor's speed in rad/s.")]


class LeastPitch(Block):
    wind_speed: WindSpeed
    pitch: Twist


class Controller(Block):
    cut_in: WindSpeed
    cut_out: WindSpeed
    lowest_rpm: Rpm
    rated_rpm: Rpm
    rated_torque: Annotated[float, within(1000, 1e9, "N·m", "Give it on the rotor's shaft, in N·m, not kN·m.")]
    tip_speed_ratio: Annotated[float, within(3, 20)] | None = None
    torque: Annotated[list[TorquePoint], Field(min_length=2, max_length=200)] | None = None
    constant_power: bool = False
    pitch_gains: Annotated[list[PitchGains], Field(min_length=1, max_length=200)]
    least_pitch: Annotated[list[LeastPitch], Field(max_length=200)] = Field(default_factory=list)
    speed_filter_frequency: Frequency = 0.25
    speed_filter_order: Literal[1, 2] = 1
    actuator_frequency: Frequency | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _require_rising([self.cut_in, self.cut_out], "wind speeds cut_in and cut_out")
        require_one(self, "tip_speed_ratio", "torque")
        _require_rising([row.rpm for row in self.torque or []], "speeds of torque")
        _require_rising([row.pitch for row in self.pitch_gains], "angles of pitch_gains")
        _require_rising([row.wind_speed for row in self.least_pitch], "wind speeds of least_pitch")
        if self.lowest_rpm > self.rated_rpm:
            raise ValueError("lowest_rpm lies above rated_rpm. Check both.")
        if any(row.rpm >= self.rated_rpm or row.torque > self.rated_torque for row in self.torque or []):
            raise ValueError("torque reaches rated_rpm, or passes rated_torque. List the points below those only.")
        return self


class Rotor(Block):
    blade: Blade
    drivetrain: Drivetrain = Field(default_factory=Drivetrain)
    controller: Controller
    overhang: Annotated[float, within(0.1, 50, "m", "Give how far the hub stands upwind of the tower, in metres.")]
    tilt: Annotated[float, within(-10, 15, "degrees")] = 0.0
    cone: Annotated[float, within(-10, 15, "degrees")] = 0.0

    @property
    def diameter(self) -> float:
        return 2 * self.blade.structure[-1].radius


class ReferenceTurbine(Block):
    """A bundled turbine's file."""

    source: str
    rated_power: float  # W, electrical
    rotor: Rotor
