"""The whole rotor about an operating point: from gusts and from the hub's motion to the six loads on the hub.

Three equal blades move in three independent ways (Coleman and Feingold 1958). In step, they give thrust and torque,
and drive the drivetrain and the controller. In a forward and in a backward whirl they give the side forces and the
tilt and yaw moments. The axes are the shaft's: x downwind along it, y to the left and z up.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Complex, Float

from screen.loads.rotor.blades import BLADES
from screen.loads.rotor.controller import FILTER_DAMPING, WIND_FILTER, Controller
from screen.loads.rotor.linear_aerodynamics import linearise_stations
from screen.loads.rotor.linear_blade import RootLoads, root_loads
from screen.loads.rotor.machine import Machine
from screen.loads.rotor.operation import OperatingPoint
from screen.loads.rotor.sampled_wind import MEAN_OVER_ROTOR, WHIRLS

THRUST, SIDE, LIFT, TORQUE, TILT, YAW = range(6)

Response = Complex[np.ndarray, "frequencies"]


@dataclass(frozen=True, eq=False)
class LinearRotor:
    """The loads on the hub are Σ per_gust × gust − Z × (the hub's displacement and rotation)."""

    per_gust: Complex[np.ndarray, "whirls frequencies 6 gusts"]  # in the order of `WHIRLS`
    dynamic_stiffness: Complex[np.ndarray, "frequencies 6 6"]  # Z, less the inertia of the rigid rotor
    is_stable: bool  # the loop of its speed, on a rigid support
    speed_per_gust: Complex[np.ndarray, "frequencies gusts"]  # rad/s, there, for gusts that reach the blades in step


@dataclass(frozen=True, eq=False)
class Feedback:
    torque_per_speed: Response  # N·m s/rad
    pitch_per_speed: Response  # s
    pitch_per_wind: Response  # rad s/m, for the wind's mean over the rotor


def _low_pass(omega: Float[np.ndarray, "frequencies"], corner: float, order: int) -> Response:
    s = 1j * omega / corner
    return 1 / (1 + s) if order == 1 else 1 / (1 + 2 * FILTER_DAMPING * s + s**2)


def feedback(controller: Controller, point: OperatingPoint, omega: Float[np.ndarray, "frequencies"]) -> Feedback:
    """Above rated wind δθ = (Kp + Ki/iω) δΩ. Below it the torque follows its table, and the pitch its least value."""
    measured = _low_pass(omega, controller.filter_omega, controller.filter_order)
    nothing = np.zeros_like(measured)
    actuator = 1.0 if controller.actuator_omega is None else _low_pass(omega, controller.actuator_omega, 2)
    if point.above_rated:
        proportional = np.interp(point.pitch, controller.gain_pitches, controller.proportional)
        integral = np.interp(point.pitch, controller.gain_pitches, controller.integral)
        torque_slope = -controller.constant_power * controller.rated_torque / controller.rated_speed
        return Feedback(
            torque_slope * measured, (proportional + integral / (1j * omega)) * measured * actuator, nothing
        )

    speeds = np.clip(point.rotor_speed * np.array([0.99, 1.01]), *controller.torque_speeds[[0, -1]])
    torque_slope = np.ptp(controller.torque(speeds)) / np.ptp(speeds)
    winds = point.wind_speed * np.array([0.97, 1.03])
    pitch_slope = np.diff(controller.least_pitch(winds))[0] / np.ptp(winds)
    return Feedback(torque_slope * measured, nothing, pitch_slope * _low_pass(omega, WIND_FILTER, 1) * actuator)


def _is_stable(stiffness: Response, omega: Float[np.ndarray, "frequencies"], blade_omega: float) -> bool:
    """Mikhailov's criterion: the phase of a stable oscillator's dynamic stiffness rises from 0 to 180°.

    It is followed up to half the blade's first frequency, by when the rotor's inertia rules.
    """
    phase = np.unwrap(np.angle(stiffness[omega <= max(blade_omega / 2, omega[0])]))
    return bool(phase[-1] > 0 and abs(phase[0]) < 0.75 * np.pi)


def _thrust_and_torque(
    machine: Machine, point: OperatingPoint, blade: RootLoads, omega: Float[np.ndarray, "frequencies"]
) -> tuple[Complex[np.ndarray, "frequencies 2 causes"], bool, Complex[np.ndarray, "frequencies causes"]]:
    """The two loads, whether the speed is stable, and that speed.

    The causes are the hub's motion downwind, its roll θ, then each gust.

    The generator turns by φ against the nacelle, counted at the rotor's shaft, and the rotor by α = θ + φ + Q/k.
    The shaft's torque Q drives the generator, Q = Q_controller − ω² J N (N φ + θ), and is what the rotor delivers.
    """
    drivetrain, control = machine.drivetrain, feedback(machine.controller, point, omega)
    gusts = blade.per_gust.shape[2]
    downwind, roll, *_ = np.eye(2 + gusts)
    s = 1j * omega[:, None]
    compliance = 0.0 if drivetrain.stiffness is None else 1 / (drivetrain.stiffness + s * drivetrain.damping)
    geared_inertia = drivetrain.generator_inertia * drivetrain.gear_ratio
    torque_per_turn = s * control.torque_per_speed[:, None] + s**2 * geared_inertia * drivetrain.gear_ratio
    pitch_per_turn = s * control.pitch_per_speed[:, None]
    rotor_inertia = BLADES * machine.modes.inertia + drivetrain.hub_inertia

    def loads(turn: np.ndarray, causes: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The thrust, the shaft's torque, and the torque out of balance on the rotor."""
        shaft = torque_per_turn * turn + causes * s**2 * geared_inertia * roll
        rotation = causes * roll + turn + compliance * shaft
        pitch = pitch_per_turn * turn + causes * control.pitch_per_wind[:, None] * np.pad(MEAN_OVER_ROTOR, (2, 0))
        from_causes = blade.per_motion[:, :, :1] * downwind + np.pad(blade.per_gust, [(0, 0), (0, 0), (2, 0)])
        from_rotor = blade.per_motion[:, :, 1:] * rotation[:, None] + blade.per_pitch[:, :, None] * pitch[:, None]
        thrust, driving = BLADES * (causes * from_causes + from_rotor).swapaxes(0, 1)
        return thrust, shaft, driving - s**2 * rotor_inertia * rotation - shaft

    # The balance is linear in φ: one trial with the generator held, and one with it turned and no cause, give it.
    _, _, when_held = loads(np.zeros(1), 1.0)
    _, _, per_turn = loads(np.ones(1), 0.0)
    turn = -when_held / per_turn
    thrust, shaft, _ = loads(turn, 1.0)
    # The nacelle takes the shaft's torque less what speeds up the generator. The rigid rotor's inertia is the case's.
    torque = shaft - s**2 * geared_inertia * turn + s**2 * rotor_inertia * roll
    return np.stack([thrust, torque], axis=1), _is_stable(-per_turn[:, 0], omega, machine.modes.omega[0]), s * turn


def whirl_motion(whirl: int) -> Complex[np.ndarray, "2 6"]:
    """From the hub's motion to a blade's tilt downwind and its shift forwards, as amplitudes of exp(i whirl ψ).

    A blade at the azimuth ψ from y moves along t = (−sin ψ, cos ψ), and a rotation about t takes it upwind.
    """
    along_t = np.array([1j * whirl, 1]) / 2
    motion = np.zeros((2, 6), complex)
    motion[0, [TILT, YAW]] = -along_t
    motion[1, [SIDE, LIFT]] = along_t
    return motion


def linearise_rotor(machine: Machine, point: OperatingPoint, omega: Float[np.ndarray, "frequencies"]) -> LinearRotor:
    """At angular frequencies (rad/s) seen from the tower."""
    stations = linearise_stations(machine, point)
    per_gust = []
    stiffness = np.zeros((len(omega), 6, 6), complex)
    for whirl in WHIRLS:
        blade = root_loads(machine, point, stations, omega, whirl)
        if whirl == 0:
            motion = np.eye(6)[[THRUST, TORQUE]]
            in_step, is_stable, speed = _thrust_and_torque(machine, point, blade, omega)
            loads = motion.T @ in_step
        else:
            motion = whirl_motion(whirl)
            loads = BLADES * motion.conj().T @ np.concatenate([blade.per_motion, blade.per_gust], axis=2)
        stiffness -= loads[:, :, :2] @ motion
        per_gust.append(loads[:, :, 2:])
    return LinearRotor(np.array(per_gust), stiffness, is_stable, speed[:, 2:])
