"""A controller's settings for one time step, and its state at an operating point."""

import numpy as np
import scipy.linalg

from screen.loads.rotor.controller import FILTER_DAMPING, WIND_FILTER, Controller
from screen.loads.rotor.operation import OperatingPoint
from validate.simulation.wind.control_loops import Control, ControlState, Filter


def _low_pass(omega: float | None, order: int, step: float) -> Filter:
    """ẏ = ω (u − y), or ÿ = ω² (u − y) − 2ζω ẏ; exact for an input u that holds over the step. None passes u on."""
    if omega is None:
        return np.array([[0.0, 0.0, 1.0], [0.0, 0.0, 0.0]])
    rates = np.zeros((3, 3))
    if order == 1:
        rates[0] = -omega, 0, omega
    else:
        rates[0, 1] = 1
        rates[1] = -(omega**2), -2 * FILTER_DAMPING * omega, omega**2
    return np.ascontiguousarray(scipy.linalg.expm(rates * step)[:2])


def control_of(controller: Controller, step: float) -> Control:
    return Control(
        rated_speed=float(controller.rated_speed),
        constant_power=controller.constant_power,
        torque=np.array([controller.torque_speeds, controller.torques]),
        proportional=np.array([controller.gain_pitches, controller.proportional]),
        integral=np.array([controller.gain_pitches, controller.integral]),
        least_pitch=np.array([controller.least_pitch_winds, controller.least_pitches]),
        speed_filter=_low_pass(controller.filter_omega, controller.filter_order, step),
        wind_filter=_low_pass(WIND_FILTER, 1, step),
        actuator=_low_pass(controller.actuator_omega, 2, step),
    )


def steady_control(point: OperatingPoint) -> ControlState:
    return ControlState(
        speed=np.array([point.rotor_speed, 0.0]),
        wind=np.array([point.wind_speed, 0.0]),
        pitch=np.array([point.pitch, 0.0]),
        demand=np.array([point.pitch]),
    )
