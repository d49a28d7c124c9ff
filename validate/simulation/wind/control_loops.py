"""One step of the turbine's controller, with its limits and switches. Compiled by Numba.

Speeds and torques are those of the rotor's shaft. Neither the pitch nor the torque has a limit on its rate.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled
from validate.simulation.wind.inflow_loops import between

FEATHERED = np.pi / 2
PITCHING = np.radians(1.0)
"""This far above its least pitch, the rotor counts as above rated wind, whatever its speed."""

Filter = Float[np.ndarray, "2 3"]
"""From a filter's output, the rate of that and the input over a step, to the next output and rate."""


class Control(NamedTuple):
    """A schedule has its argument in the first row, and its values in the second."""

    rated_speed: float  # rad/s
    constant_power: bool
    torque: Float[np.ndarray, "2 torques"]  # N·m against the speed; the last is rated
    proportional: Float[np.ndarray, "2 gains"]  # against the pitch
    integral: Float[np.ndarray, "2 gains"]
    least_pitch: Float[np.ndarray, "2 winds"]  # rad against the wind
    speed_filter: Filter
    wind_filter: Filter
    actuator: Filter


class ControlState(NamedTuple):
    """Each filter's output, then the rate of that."""

    speed: Float[np.ndarray, "2"]  # rad/s
    wind: Float[np.ndarray, "2"]  # m/s
    pitch: Float[np.ndarray, "2"]  # rad
    demand: Float[np.ndarray, "1"]  # the pitch that the loop asks for, before its limits, rad


@compiled()
def _scheduled(schedule: Float[np.ndarray, "2 rows"], argument: float) -> float:
    """Linear between the rows, and constant beyond them."""
    if argument <= schedule[0, 0]:
        return schedule[1, 0]
    for row in range(1, schedule.shape[1]):
        if argument <= schedule[0, row]:
            share = (argument - schedule[0, row - 1]) / (schedule[0, row] - schedule[0, row - 1])
            return between(schedule[1, row - 1], schedule[1, row], share)
    return schedule[1, -1]


@compiled()
def _filtered(matrix: Filter, state: Float[np.ndarray, "2"], signal: float) -> float:
    output, rate = state[0], state[1]
    for row in range(2):
        state[row] = matrix[row, 0] * output + matrix[row, 1] * rate + matrix[row, 2] * signal
    return state[0]


@compiled()
def step_control(
    control: Control, state: ControlState, generator_speed: float, wind_speed: float, step: float
) -> tuple[float, float]:
    """The pitch (rad) and the generator's torque (N·m), from the speeds in the middle of the step.

    The pitch changes by Kp de + Ki e dt for the error e of the filtered speed. The gains hold for small changes about
    each pitch, and in this form a change of gain does not itself move the blades.
    """
    last_error = state.speed[0] - control.rated_speed
    speed = _filtered(control.speed_filter, state.speed, generator_speed)
    wind = _filtered(control.wind_filter, state.wind, wind_speed)
    least_pitch = _scheduled(control.least_pitch, wind)
    error = speed - control.rated_speed

    proportional = _scheduled(control.proportional, state.pitch[0])
    integral = _scheduled(control.integral, state.pitch[0])
    demand = state.demand[0] + proportional * (error - last_error) + integral * error * step
    # The integral's part of the demand is held within the pitch's limits, or it would wind up below rated wind.
    state.demand[0] = min(max(demand, least_pitch + proportional * error), FEATHERED + proportional * error)
    demand = min(max(state.demand[0], least_pitch), FEATHERED)
    pitch = _filtered(control.actuator, state.pitch, demand)

    if error < 0 and demand < least_pitch + PITCHING:
        return pitch, _scheduled(control.torque, speed)
    rated_torque = control.torque[1, -1]
    return pitch, rated_torque * control.rated_speed / speed if control.constant_power else rated_torque
