"""The ``hydrodynamics`` block of a case."""

from typing import Annotated, Literal

from pydantic import Tag

from screen.case.schema.fields import (
    METRES,
    Block,
    by_shape,
    within,
)

Roughness = Annotated[float, within(1e-7, 0.2, "m", METRES)]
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
