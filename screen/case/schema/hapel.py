"""The ``hapel`` block of a case."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, Tag

from screen.case.schema.fields import METRES, Block, by_shape, within

PeriodRule = Literal[1, 2, 3, 4]


class Exceedance(Block):
    """How many individual waves a year are higher than `height`."""

    height: Annotated[float, within(0, 45, "m", METRES)]
    waves_per_year: Annotated[float, within(1e-6, 3e7, hint="Give the waves of one year, not of the design life.")]


def _falling(rows: list[Exceedance]) -> list[Exceedance]:
    if rows[0].height != 0:
        raise ValueError("the table does not begin at height 0. Add a first row with the number of all waves.")
    if any(b.height <= a.height or b.waves_per_year >= a.waves_per_year for a, b in pairwise(rows)):
        raise ValueError(
            "the heights do not rise, or the counts do not fall. Count the waves above each height, not in a class."
        )
    return rows


class Hapel(Block):
    period_rule: PeriodRule = 4
    exceedance: Annotated[
        Annotated[Literal["cells", "weibull"], Tag("<text>")]
        | Annotated[list[Exceedance], Field(min_length=2, max_length=1000), AfterValidator(_falling), Tag("<list>")],
        by_shape("cells, weibull or a list of {height, waves_per_year}"),
    ] = "cells"
    still_water_correction: bool = True
    breaking_limit: bool = True
