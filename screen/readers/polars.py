"""Aerofoils' lift and drag on one list of angles of attack, and blends of them."""

from collections.abc import Sequence

import numpy as np
from jaxtyping import Float
from numpy.typing import ArrayLike

ANGLES = (-40, -30, -25, -20, -17, -14, *range(-12, 4, 2), *range(4, 17), 18, 20, 22, 25, 30, 35, 40, 50, 60, 75, 90)
"""Degrees. They lie closest where a working blade's lift bends over into stall."""
COVERED = (-10.0, 20.0)
"""Degrees. A table must reach from the one to the other; beyond its ends it is constant."""
USUAL_TIP_SPEED = 80.0  # m/s
USUAL_WIND_SPEED = 10.0  # m/s
AIR_VISCOSITY = 1.46e-5  # m²/s

Polar = Float[np.ndarray, "2 angles"]


def covers_working_angles(angles: Float[np.ndarray, "rows"]) -> bool:
    return bool(angles[0] <= COVERED[0] and angles[-1] >= COVERED[1] and (np.diff(angles) >= 0).all())


def blend(place: float, places: ArrayLike, polars: Sequence[Polar]) -> Polar:
    """Linear between the two polars on either side of a place, and the nearest one beyond the rising `places`."""
    position = float(np.interp(place, np.asarray(places), np.arange(len(polars))))
    below = int(position)
    above = min(below + 1, len(polars) - 1)
    share = position - below
    return (1 - share) * polars[below] + share * polars[above]


def at_reynolds_number(by_reynolds: dict[float, Polar], chord: float, relative_radius: float) -> Polar:
    """For a section near rated wind. The logarithm is interpolated, so usual speeds are near enough."""
    speed = np.hypot(USUAL_TIP_SPEED * relative_radius, USUAL_WIND_SPEED)
    reynolds = chord * speed / AIR_VISCOSITY
    numbers = sorted(by_reynolds)
    return blend(np.log(reynolds), np.log(numbers), [by_reynolds[number] for number in numbers])
