"""The ``turbine`` block of a case."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from screen.case.schema.fields import METRES, Block, Length, Name, Probability, WindSpeed, by_shape, require_one, within
from screen.case.schema.rotor import Rotor

OWN_CONTROLLER_FREQUENCY = 0.05
"""Hz. The value of ``controller_frequency`` that leaves a turbine's pitch loop as it is tuned."""
FLOATING_CONTROLLER_FREQUENCY = 0.02
TOWER_DRAG = 0.7
Share = Annotated[float, within(0, 0.5, hint="Give a fraction: 0.01 for 1 %.")]


class OperatingPoint(Block):
    wind_speed: WindSpeed
    rpm: Annotated[float, within(0.1, 60, "rpm")]
    thrust: Annotated[float, within(3000, 2e7, "N", "Give it in N, not kN.")]
    thrust_slope: Annotated[float, within(0, 5e6, "N s/m")] | None = None


def _rising(rows: list[OperatingPoint]) -> list[OperatingPoint]:
    if any(second.wind_speed <= first.wind_speed for first, second in pairwise(rows)):
        raise ValueError("the wind speeds do not rise. List them from cut-in to cut-out.")
    return rows


OperatingRows = Annotated[list[OperatingPoint], Field(min_length=2, max_length=500), AfterValidator(_rising)]


class HubLoads(Block):
    wind_speed: WindSpeed
    idling: bool = False
    spectra: Name | None = None
    series: Name | None = None
    start: Annotated[float, within(0, 1e6, "s")] | None = None
    bearing_height: Length | None = None

    @model_validator(mode="after")
    def _one_file(self) -> Self:
        require_one(self, "spectra", "series")
        for key in ("start", "bearing_height"):
            if self.spectra and getattr(self, key) is not None:
                raise ValueError(f"'{key}' belongs to a series, and has no effect on spectra. Remove it.")
        if self.spectra and self.spectra.lower().endswith(".outb"):
            raise ValueError("an .outb file holds loads against time. Give it as 'series', not 'spectra'.")
        return self


class Turbine(Block):
    node: Name = "top"
    hub_height: Length
    rotor_diameter: Annotated[float, within(10, 500, "m", METRES)]
    rotor: Rotor | None = None
    rated_power: Annotated[float, within(1e4, 1e8, "W", "Give it in W, not kW or MW.")] | None = None
    operating_table: (
        Annotated[
            Annotated[OperatingRows, Tag("<list>")] | Annotated[str, Tag("<text>")],
            by_shape("a list of {wind_speed, rpm, thrust} or the name of a bundled turbine"),
        ]
        | None
    ) = None
    availability: Probability = 1.0
    idling_thrust_coefficient: Annotated[float, within(0, 1)] = 0.05
    controller_frequency: Annotated[float, within(0.001, 1, "Hz")] = OWN_CONTROLLER_FREQUENCY
    speed_variation: Annotated[float, within(0.01, 0.3, hint="Give a fraction: 0.04 for 4 %.")] = 0.04
    mass_imbalance: Annotated[float, within(0, 1e6, "kg·m")] | None = None
    aerodynamic_imbalance: Share = 0.005
    tower_shadow: Share = 0.01
    tower_drag: Annotated[float, within(0, 3)] = TOWER_DRAG
    hub_loads: list[HubLoads] = Field(default_factory=list)

    @model_validator(mode="after")
    def _one_rotor(self) -> Self:
        require_one(self, "operating_table", "rated_power", "rotor")
        return self
