"""A rotor's controller as arrays, in SI on the rotor's shaft."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.rotor import Controller as ControllerBlock
from screen.constants import STANDARD_AIR
from screen.loads.rotor.blades import Blades
from screen.loads.rotor.momentum import thrust_and_torque

RPM = np.pi / 30  # rad/s
FILTER_DAMPING = 0.7
"""Of a second-order speed filter, and of the pitch actuator."""
HOLDING_BAND = 0.03
"""The share of the speed over which the torque rises to hold the rated speed."""
STARTING_BAND = 0.1
"""The same for the lowest speed. A steeper rise from no torque at all would hunt behind the speed's filter."""
WIND_FILTER = 2 * np.pi / 30
"""rad/s. The least pitch follows the wind over the rotor through a first-order filter of this corner, as in ROSCO."""


@dataclass(frozen=True, eq=False)
class Controller:
    """Below rated wind the torque follows a table in the speed. Above it a PI loop pitches the blades."""

    rated_speed: float  # rad/s
    torque_speeds: Float[np.ndarray, "torques"]  # rad/s
    torques: Float[np.ndarray, "torques"]  # N·m; the last is rated
    constant_power: bool  # above rated wind; otherwise the torque is constant
    gain_pitches: Float[np.ndarray, "gains"]  # rad
    proportional: Float[np.ndarray, "gains"]  # rad per rad/s
    integral: Float[np.ndarray, "gains"]  # rad per rad
    least_pitch_winds: Float[np.ndarray, "winds"]  # m/s
    least_pitches: Float[np.ndarray, "winds"]  # rad
    filter_omega: float  # rad/s
    filter_order: int
    actuator_omega: float | None  # rad/s; None pitches at once

    @property
    def rated_torque(self) -> float:
        return float(self.torques[-1])

    def torque(self, speed: Float[np.ndarray, "*cases"]) -> Float[np.ndarray, "*cases"]:
        return np.interp(speed, self.torque_speeds, self.torques)

    def least_pitch(self, wind_speed: Float[np.ndarray, "*cases"]) -> Float[np.ndarray, "*cases"]:
        return np.interp(wind_speed, self.least_pitch_winds, self.least_pitches)


def _torque_table(
    given: ControllerBlock, blades: Blades, least_pitch: Float[np.ndarray, "2 winds"]
) -> Float[np.ndarray, "2 torques"]:
    """Speeds (rad/s) and torques (N·m): those given, or those that hold the tip-speed ratio in a steady wind."""
    rated_speed = RPM * given.rated_rpm
    if given.torque:
        speeds, torques = np.array([(RPM * row.rpm, row.torque) for row in given.torque]).T
        return np.array([[*speeds, rated_speed], [*torques, given.rated_torque]])
    assert given.tip_speed_ratio is not None
    highest = (1 - HOLDING_BAND) * rated_speed
    lowest = min((1 + STARTING_BAND / 2) * RPM * given.lowest_rpm, 0.99 * highest)
    speeds = np.linspace(lowest, highest, 20)
    winds = speeds * blades.tip / given.tip_speed_ratio
    _, torques = thrust_and_torque(blades, winds, speeds, np.interp(winds, *least_pitch), STANDARD_AIR)
    torques = np.maximum.accumulate(np.clip(torques, 0, given.rated_torque))
    return np.array([[(1 - STARTING_BAND) * lowest, *speeds, rated_speed], [0.0, *torques, given.rated_torque]])


def controller_of(given: ControllerBlock, blades: Blades) -> Controller:
    least = [(row.wind_speed, np.radians(row.pitch)) for row in given.least_pitch] or [(0.0, 0.0)]
    least_pitch = np.array(least, float).T
    speeds, torques = _torque_table(given, blades, least_pitch)
    return Controller(
        rated_speed=RPM * given.rated_rpm,
        torque_speeds=speeds,
        torques=torques,
        constant_power=given.constant_power,
        gain_pitches=np.radians([row.pitch for row in given.pitch_gains]),
        proportional=np.array([row.proportional for row in given.pitch_gains], float),
        integral=np.array([row.integral for row in given.pitch_gains], float),
        least_pitch_winds=least_pitch[0],
        least_pitches=least_pitch[1],
        filter_omega=2 * np.pi * given.speed_filter_frequency,
        filter_order=given.speed_filter_order,
        actuator_omega=None if given.actuator_frequency is None else 2 * np.pi * given.actuator_frequency,
    )
