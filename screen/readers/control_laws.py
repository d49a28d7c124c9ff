"""Parts of a controller in the form that ``turbine.rotor.controller`` takes."""

import numpy as np
from numpy.typing import ArrayLike

from screen.readers.turbine_draft import RPM

HOLDING_BAND = 0.03
"""The share of the speed over which the torque rises to hold the rated speed."""
STARTING_BAND = 0.1
"""The same for the lowest speed. A steeper rise from no torque at all would hunt behind the speed's filter."""
TORQUE_POINTS = 8


def rows(**columns: ArrayLike) -> list[dict[str, float]]:
    table = np.column_stack([np.asarray(column, float) for column in columns.values()])
    return [dict(zip(columns, row, strict=True)) for row in table.tolist()]


def square_law(gain: float, lowest_rpm: float, rated_rpm: float, rated_torque: float) -> list[dict[str, float]]:
    """The table of a torque that is `gain` (N·m s²) times the square of the rotor's speed."""
    rpm_at_rated_torque = np.sqrt(rated_torque / gain) / RPM
    last = min((1 - HOLDING_BAND) * rated_rpm, 0.99 * rpm_at_rated_torque)
    first = min((1 + STARTING_BAND / 2) * lowest_rpm, 0.98 * last)
    rpm = np.linspace(first, last, TORQUE_POINTS)
    torque = gain * (RPM * rpm) ** 2
    return rows(rpm=[(1 - STARTING_BAND) * first, *rpm], torque=[0.0, *torque])


def slowest_rpm(limit_rpm: float, tip_speed_ratio: float, cut_in: float, tip_radius: float) -> float:
    """A controller may allow a speed that the rotor never falls to, since it turns faster at cut-in."""
    return max(limit_rpm, tip_speed_ratio * cut_in / tip_radius / RPM)
