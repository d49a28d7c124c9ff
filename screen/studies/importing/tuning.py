"""A generic pitch controller for a rotor whose own is not known, from the rotor's steady aerodynamics."""

import numpy as np

from screen.loads.rotor.machine import Machine
from screen.loads.rotor.momentum import rising_root, thrust_and_torque
from screen.loads.rotor.operation import PITCH_TRAVEL, operating_points, rated_wind_speed
from screen.readers.control_laws import rows
from screen.readers.turbine_draft import UnavailableError

SCHEDULED_WINDS = 10
SPEED_STEP = 0.02  # of the rated speed
PITCH_STEP = np.radians(0.5)


def best_tip_speed_ratio(machine: Machine) -> float:
    """The one that gives the most power at the least pitch. The wind's speed and density have no part in it."""
    ratios = np.arange(4.0, 14.0, 0.1)
    winds = np.full(len(ratios), 8.0)
    speeds = ratios * winds / machine.blades.tip
    _, torque = thrust_and_torque(machine.blades, winds, speeds, machine.controller.least_pitch(winds), 1.0)
    return float(ratios[np.argmax(torque * speeds)])


def shaving_pitch(machine: Machine, share: float, cut_out: float) -> list[dict[str, float]]:
    """The least pitch that keeps the thrust under a share of its peak, in the rows of ``least_pitch``."""
    rated_wind = rated_wind_speed(machine)
    below = np.linspace(0.6 * rated_wind, rated_wind, 13)
    winds = np.concatenate([below, np.linspace(rated_wind, max(cut_out, 1.5 * rated_wind), 13)[1:]])
    points = operating_points(machine, winds)
    limit = share * max(point.thrust for point in points)
    speeds = np.array([point.rotor_speed for point in points])

    def margin(pitch: np.ndarray) -> np.ndarray:
        thrust, _ = thrust_and_torque(machine.blades, winds, speeds, pitch, machine.air_density)
        return limit - thrust

    fine = machine.controller.least_pitch(winds)
    pitch = rising_root(margin, fine, fine + PITCH_TRAVEL, halvings=8)
    return rows(wind_speed=winds, pitch=np.degrees(pitch))


def pitch_gains(machine: Machine, frequency: float, damping: float, cut_out: float) -> list[dict[str, float]]:
    """The PI gains that give the rotor's speed a natural frequency (rad/s) and a damping ratio above rated wind.

    With J Ω′ = A Ω + B θ for small changes, they are Kp = −(2 ζ ω J + A)/B and Ki = −ω² J/B.
    """
    winds = np.linspace(1.02 * rated_wind_speed(machine), cut_out, SCHEDULED_WINDS)
    pitch = np.array([point.pitch for point in operating_points(machine, winds)])
    if winds[0] >= cut_out or (np.diff(pitch) <= 0).any():
        raise UnavailableError("its blades do not reach the rated power and hold it by pitching")
    controller = machine.controller
    speed = np.full(len(winds), controller.rated_speed)

    def torque(speeds: np.ndarray, pitches: np.ndarray) -> np.ndarray:
        return thrust_and_torque(machine.blades, winds, speeds, pitches, machine.air_density)[1]

    step = SPEED_STEP * speed
    per_speed = (torque(speed + step, pitch) - torque(speed - step, pitch)) / (2 * step)
    per_pitch = (torque(speed, pitch + PITCH_STEP) - torque(speed, pitch - PITCH_STEP)) / (2 * PITCH_STEP)
    if controller.constant_power:
        per_speed += controller.rated_torque / speed
    # Just above rated wind the pitch has hardly any effect, so gains from the slopes themselves would be huge.
    per_speed, per_pitch = (np.polyval(np.polyfit(winds, slope, 1), winds) for slope in (per_speed, per_pitch))

    inertia = machine.spinning_inertia
    proportional = -(2 * damping * frequency * inertia + per_speed) / per_pitch
    integral = -(frequency**2) * inertia / per_pitch
    return rows(pitch=np.degrees(pitch), proportional=proportional, integral=integral)
