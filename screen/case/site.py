"""The ``site``, ``hydrodynamics`` and ``marine_growth`` blocks of a case."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from screen.case.fields import (
    METRES,
    Angle,
    Block,
    Length,
    Name,
    NonNegative,
    Probability,
    WindSpeed,
    Zone,
    by_shape,
    refuse_overlap,
    require_one,
    shape_of,
    within,
)
from screen.case.limits import MOST_SEA_STATES

WaveHeight = Annotated[float, within(0.001, 30, "m", METRES)]
Period = Annotated[float, within(1, 40, "s", "Give a period in seconds, not a frequency.")]
PeakEnhancement = Annotated[float, within(1, 10)]
Roughness = Annotated[float, within(1e-7, 0.2, "m", METRES)]


def _refuse_wrong_total(probabilities: Iterable[float]) -> None:
    total = sum(probabilities)
    if abs(total - 1) > 2e-3:
        raise ValueError(f"the probabilities add up to {total:.4g}, not 1. Correct them so that they do.")


class SeaState(Block):
    hs: WaveHeight
    tp: Period | None = None
    tz: Period | None = None
    gamma: PeakEnhancement | None = None
    direction: Angle | None = None
    wind_speed: WindSpeed | None = None
    misalignment: Angle | None = None
    probability: Probability

    @model_validator(mode="after")
    def _one_period(self) -> Self:
        require_one(self, "tp", "tz")
        return self


class ScatterDiagram(Block):
    """Class centres, and one row of occurrences for each `hs`, in any unit."""

    hs: Annotated[list[WaveHeight], Field(min_length=1)]
    tp: list[Period] | None = None
    tz: list[Period] | None = None
    occurrences: list[list[NonNegative]]

    @model_validator(mode="after")
    def _rectangular(self) -> Self:
        require_one(self, "tp", "tz")
        columns = len(self.tp or self.tz or [])
        if len(self.occurrences) != len(self.hs) or any(len(row) != columns for row in self.occurrences):
            raise ValueError(
                f"occurrences has the wrong shape. Give {len(self.hs)} rows, one for each hs, "
                f"of {columns} numbers, one for each period."
            )
        if sum(count > 0 for row in self.occurrences for count in row) > MOST_SEA_STATES:
            raise ValueError(f"has over {MOST_SEA_STATES:,} sea states. Use wider classes.")
        if not any(map(any, self.occurrences)):
            raise ValueError("every occurrence is zero. Give at least one sea state.")
        return self

    def sea_states(self) -> list[SeaState]:
        total = sum(map(sum, self.occurrences))
        kind, periods = ("tp", self.tp) if self.tp else ("tz", self.tz or [])
        return [
            SeaState.model_validate({"hs": hs, kind: period, "probability": count / total})
            for hs, row in zip(self.hs, self.occurrences, strict=True)
            for period, count in zip(periods, row, strict=True)
            if count
        ]


class MetoceanFile(Block):
    """A scatter diagram or a series in the user's own file, and what its header may leave unsaid."""

    file: Name
    sheet: Name | None = None
    period: Literal["tp", "tz", "te", "t1"] | None = None
    directions: Literal["from-compass", "to-compass", "from-math", "to-math", "ignore"] | None = None
    x_bearing: Angle | None = None
    wind_height: (
        Annotated[
            Annotated[float, within(1, 400, "m"), Tag("<number>")] | Annotated[Literal["hub", "ignore"], Tag("<text>")],
            by_shape("a height in m, 'hub' or 'ignore'"),
        ]
        | None
    ) = None


class FileSeas(NamedTuple):
    """What a `MetoceanFile` was found to hold."""

    sea_states: list[SeaState]
    warnings: list[str]


def _form_of_seas(value: Any) -> str:
    named = isinstance(value, dict) and any(key in MetoceanFile.model_fields for key in value)
    return "<file>" if named or isinstance(value, MetoceanFile) else shape_of(value)


class Direction(Block):
    direction: Angle
    probability: Probability


def _whole(items: list[Any]) -> list[Any]:
    _refuse_wrong_total(item.probability for item in items)
    return items


class SeaStateList(Block):
    """A bundled lumped table's file."""

    sea_states: list[SeaState]


class Misalignment(Block):
    angle: Angle
    probability: Probability


class Wind(Block):
    turbulence: Annotated[
        Annotated[Literal["A+", "A", "B", "C"], Tag("<text>")]
        | Annotated[float, within(0, 0.6, hint="Give a fraction: 0.16 for 16 %."), Tag("<number>")],
        by_shape("an IEC class (A+, A, B or C) or an intensity"),
    ] = "B"
    shear: Annotated[float, within(0, 0.6)] = 0.14
    air_density: Annotated[float, within(0.5, 2, "kg/m³")] = 1.225
    direction: Angle | None = None
    misalignment: Annotated[
        Annotated[Angle, Tag("<number>")] | Annotated[list[Misalignment], AfterValidator(_whole), Tag("<list>")],
        by_shape("an angle in degrees or a list of {angle, probability}"),
    ] = 0.0


class Current(Block):
    speed: Annotated[float, within(0, 5, "m/s")]
    direction: Angle | None = None
    exponent: Annotated[float, within(0, 1)] = 1 / 7


# A soil property at the top and the bottom of its layer; one number stands for both.
Profile = Annotated[
    list[NonNegative],
    Field(min_length=2, max_length=2),
    BeforeValidator(lambda value: value if isinstance(value, list) else [value, value]),
]


class Sand(Block):
    friction_angle: Annotated[float, within(25, 40, "degrees", "Give subgrade_modulus instead.")] | None = None
    subgrade_modulus: Annotated[float, within(1e5, 1e9, "N/m³", "Give it in N/m³.")] | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        require_one(self, "friction_angle", "subgrade_modulus")
        return self


class Clay(Block):
    undrained_strength: Profile
    strain_50: Annotated[float, within(0.001, 0.05, hint="Give a fraction: 0.01 for 1 %.")]
    j: Annotated[float, within(0.25, 0.5)] = 0.5

    @model_validator(mode="after")
    def _in_pascals(self) -> Self:
        if max(self.undrained_strength) < 1000:
            raise ValueError("undrained_strength is below 1000 Pa. Give it in Pa, not kPa.")
        return self


class SoilLayer(Block):
    depth: Length
    lateral_stiffness: Profile | None = None
    sand: Sand | None = None
    clay: Clay | None = None
    axial_stiffness: Profile = Field(default_factory=lambda: [0.0, 0.0])
    submerged_unit_weight: Annotated[float, within(1000, 20000, "N/m³", "Give it in N/m³.")] = 9000.0

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        require_one(self, "lateral_stiffness", "sand", "clay")
        return self


def _deepening(layers: list[SoilLayer]) -> list[SoilLayer]:
    if any(lower.depth <= upper.depth for upper, lower in pairwise(layers)):
        raise ValueError("the depths do not increase. Give each layer's bottom, from the mudline down.")
    return layers


class Site(Block):
    water_depth: Annotated[float, within(1, 1000, "m", "Give it in metres, as a positive number.")]
    water_density: Annotated[float, within(500, 3000, "kg/m³", "Give it in kg/m³.")] = 1025.0
    sea_states: (
        Annotated[
            Annotated[list[SeaState], AfterValidator(_whole), Tag("<list>")]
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
    spectrum: Literal["jonswap", "pierson-moskowitz"] = "jonswap"
    gamma: PeakEnhancement | None = None
    wave_direction: Annotated[
        Annotated[Angle, Tag("<number>")] | Annotated[list[Direction], AfterValidator(_whole), Tag("<list>")],
        by_shape("an angle in degrees or a list of {direction, probability}"),
    ] = 0.0
    spreading: Annotated[float, within(1, 100)] | None = None
    current: Current | None = None
    wind: Wind | None = None
    soil: Annotated[list[SoilLayer], AfterValidator(_deepening)] = Field(default_factory=list)


_FromRoughness = Annotated[Literal["roughness"], Tag("<text>")]


class Hydrodynamics(Block):
    drag: Annotated[
        Annotated[float, within(0, 5), Tag("<number>")] | _FromRoughness, by_shape("a number or 'roughness'")
    ] = 1.0
    inertia: Annotated[
        Annotated[float, within(1, 5, hint="Give Cm = 1 + Ca."), Tag("<number>")] | _FromRoughness,
        by_shape("a number or 'roughness'"),
    ] = 2.0
    steel_roughness: Roughness = 5e-5
    diffraction: bool = False
    stretching: Literal["wheeler", "none"] = "wheeler"

    @property
    def is_linear(self) -> bool:
        return self.drag == 0 and self.stretching == "none"

    @property
    def uses_roughness(self) -> bool:
        return "roughness" in (self.drag, self.inertia)


THICKEST_GROWTH = 0.6  # m
GrowthThickness = Annotated[float, within(0, THICKEST_GROWTH, "m", METRES)]


class GrowthZone(Zone):
    thickness: GrowthThickness
    roughness: Roughness = 0.02


def _apart(zones: list[GrowthZone]) -> list[GrowthZone]:
    refuse_overlap(zones)
    return zones


GrowthZones = Annotated[list[GrowthZone], AfterValidator(_apart)]
GrowthEffect = Literal["both", "mass", "diameter"]
_Thickness = Annotated[GrowthThickness, Tag("<number>")]
_Zones = Annotated[GrowthZones, Tag("<list>")]
_ProfileName = Annotated[str, Tag("<text>")]


class GrowthProfile(Block):
    """A bundled profile's file."""

    zones: GrowthZones


class Cleaning(Block):
    depth: Annotated[float, within(0.01, 1000, "m", "Give it in metres below still water, as a positive number.")]
    interval: Annotated[float, within(0.5, 100, "years")]


class GrowthPlan(Block):
    """The long form of a scenario."""

    growth: Annotated[
        _Thickness | _Zones | _ProfileName, by_shape("a thickness in m, a list of zones or the name of a profile")
    ]
    effect: GrowthEffect | None = None
    build_up: Annotated[float, within(0.1, 20, "years")] | None = None
    cleaning: Cleaning | None = None

    @model_validator(mode="after")
    def _grows_back(self) -> Self:
        if self.cleaning and self.build_up is None:
            raise ValueError("cleaning has no effect on growth that is back at once. Give build_up, in years.")
        return self


GrowthScenario = Annotated[
    _Thickness | _Zones | _ProfileName | Annotated[GrowthPlan, Tag("<mapping>")],
    by_shape("a thickness in m, a list of zones, the name of a profile or a mapping with growth"),
]


class MarineGrowth(Block):
    density: Annotated[float, within(100, 3000, "kg/m³", "Give it in kg/m³.")] = 1325.0
    zones: GrowthZones = Field(default_factory=list)
    effect: GrowthEffect = "both"
    scenarios: dict[Name, GrowthScenario] = Field(default_factory=dict)
