"""The ``sizing`` block of a case."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from screen.case.schema.fields import METRES, Block, Diameter, Name, Wall, within

Size = Annotated[float, within(0.001, 30, "m", METRES)]


class SizingVariable(Block):
    path: Name
    min: Size | None = None
    max: Size | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min and self.max and self.min >= self.max:
            raise ValueError("min is not below max. Swap them, or leave this value out of the variables.")
        return self


class CatalogueTube(Block):
    diameter: Diameter
    thickness: Wall


def _bare_path(value: Any) -> Any:
    return {"path": value} if isinstance(value, str) else value


def _rising(pair: list[float]) -> list[float]:
    if pair[0] >= pair[1]:
        raise ValueError("the limits do not rise. Give [lowest, highest].")
    return pair


_PAIR = Field(min_length=2, max_length=2)


class Sizing(Block):
    variables: list[Annotated[SizingVariable, BeforeValidator(_bare_path)]] = Field(default_factory=list)
    frequency_window: (
        Annotated[list[Annotated[float, within(0.01, 100, "Hz")]], _PAIR, AfterValidator(_rising)] | None
    ) = None
    diameter_to_thickness: (
        Annotated[list[Annotated[float, within(2.5, 2000)]], _PAIR, AfterValidator(_rising)] | None
    ) = None
    scf_ranges: bool = True
    max_wall_ratio: Annotated[float, within(1.001, 100)] = 1.5
    max_cone_angle: Annotated[float, within(0.1, 45, "degrees")] = 5.0
    plate_step: Annotated[float, within(0, 0.05, "m", METRES)] = 0.001
    diameter_step: Annotated[float, within(0, 0.9, "m", METRES)] = 0.01
    catalogue: list[CatalogueTube] = Field(default_factory=list, max_length=5000)
