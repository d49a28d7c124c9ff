"""Where the controller holds the rotor in a steady wind."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.loads.rotor.machine import Machine
from screen.loads.rotor.momentum import rising_root, thrust_and_torque

PITCH_TRAVEL = np.radians(50)


@dataclass(frozen=True)
class OperatingPoint:
    wind_speed: float  # m/s
    rotor_speed: float  # rad/s
    pitch: float  # rad
    thrust: float  # N
    torque: float  # N·m
    above_rated: bool  # whether the pitch holds the speed


def operating_points(machine: Machine, wind_speeds: Float[np.ndarray, "points"]) -> list[OperatingPoint]:
    """The speed and the pitch at which the generator's torque balances the wind's.

    Both are one unknown here: from 0 to 1 it raises the speed to rated, and from 1 to 2 it pitches the blades.
    """
    controller = machine.controller
    least_pitch = controller.least_pitch(wind_speeds)
    speed_range = (controller.torque_speeds[0], controller.rated_speed)

    def setting(demand: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        speed = np.interp(demand, (0, 1), speed_range)
        return speed, least_pitch + PITCH_TRAVEL * np.maximum(demand - 1, 0)

    def braking(demand: np.ndarray) -> np.ndarray:
        speed, pitch = setting(demand)
        _, driving = thrust_and_torque(machine.blades, wind_speeds, speed, pitch, machine.air_density)
        return controller.torque(speed) - driving

    count = len(wind_speeds)
    demand = rising_root(braking, np.zeros(count), np.full(count, 2.0), halvings=6)
    speed, pitch = setting(demand)
    thrust, torque = thrust_and_torque(machine.blades, wind_speeds, speed, pitch, machine.air_density)
    columns = (wind_speeds, speed, pitch, thrust, torque, demand > 1)
    return [OperatingPoint(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def rated_wind_speed(machine: Machine) -> float:
    """The wind speed (m/s) from which the blades must pitch to hold the rated speed."""
    controller = machine.controller
    tip_speed = controller.rated_speed * machine.blades.tip
    winds = np.linspace(tip_speed / 20, tip_speed / 3, 100)
    speeds = np.full(len(winds), controller.rated_speed)
    _, torque = thrust_and_torque(machine.blades, winds, speeds, controller.least_pitch(winds), machine.air_density)
    return float(np.interp(controller.rated_torque, np.maximum.accumulate(torque), winds))
