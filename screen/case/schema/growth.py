"""The ``marine_growth`` block of a case."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from screen.case.schema.fields import (
    METRES,
    Block,
    Name,
    Zone,
    by_shape,
    refuse_overlap,
    within,
)
from screen.case.schema.hydrodynamics import Roughness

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
