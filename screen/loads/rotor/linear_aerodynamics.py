"""How the force on each blade station answers small changes about an operating point.

The three changes are those of the axial wind, of the speed of the blade through the air, and of the pitch. Two lags
stand between them and the force: the wake takes time to build its induction, and the aerofoil its lift.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Complex, Float

from screen.loads.rotor.machine import Machine
from screen.loads.rotor.momentum import Flow, section_forces, steady_flow
from screen.loads.rotor.operation import OperatingPoint

ANGLE_STEP = np.radians(1.5)
"""Slopes are secants over this much to either side, about what gusts move a blade's angle of attack."""
JONES = ((0.165, 0.0455), (0.335, 0.3))
"""The shares and the rates of the two lags in Jones's (1940) form of Theodorsen's function."""


@dataclass(frozen=True, eq=False)
class Stations:
    """An axis of 2 holds the x and the t direction, and one of 3 the three changes."""

    flow: Flow
    per_speed: Float[np.ndarray, "2 stations"]  # ∂f/∂W, N s/m
    per_attack: Float[np.ndarray, "2 stations"]  # ∂f/∂α with the chord held, N/rad
    per_turn: Float[np.ndarray, "2 stations"]  # ∂f/∂θ with α held: the force turns with the chord, N/rad
    induction: Float[np.ndarray, "2 3 stations"]  # what the settled wake adds to the flow, for each change
    slow_lag: float  # τ₁ of the wake, s
    fast_lag: Float[np.ndarray, "stations"]  # τ₂, s
    chord_time: Float[np.ndarray, "stations"]  # c/2W, s


def _flow_slopes(machine: Machine, point: OperatingPoint) -> tuple[Flow, Float[np.ndarray, "2 3 stations"]]:
    """The steady flow, and its central differences in each change once the wake has settled."""
    blades = machine.blades
    wind = np.full(len(blades.radius), blades.facing * point.wind_speed)
    motion = point.rotor_speed * blades.radius
    wind_step = np.minimum(ANGLE_STEP * np.hypot(wind, motion), wind / 4)
    steps = np.stack([wind_step, motion / 50, np.full(len(wind), ANGLE_STEP)])
    of_wind, of_motion, of_pitch = np.hstack([np.zeros((3, 1)), np.eye(3), -np.eye(3)])[:, :, None]
    flows = steady_flow(
        blades, wind + of_wind * steps[0], motion + of_motion * steps[1], point.pitch + of_pitch * ANGLE_STEP
    )
    velocity = np.stack([flows.axial, flows.tangential])
    slopes = (velocity[:, 1:4] - velocity[:, 4:]) / (2 * steps)
    return Flow(*velocity[:, 0]), slopes


def linearise_stations(machine: Machine, point: OperatingPoint) -> Stations:
    """The wake's lags are Øye's (Snel and Schepers 1995).

    τ₁ = 1.1 R/(U (1 − 1.3 a)) for the mean induction a, and τ₂ = (0.39 − 0.26 r²/R²) τ₁.
    """
    blades = machine.blades
    flow, slopes = _flow_slopes(machine, point)

    def force(turn: float) -> Float[np.ndarray, "2 stations"]:
        turned = Flow(flow.speed * np.sin(flow.angle + turn), flow.speed * np.cos(flow.angle + turn))
        return np.stack(section_forces(blades, turned, np.array([point.pitch]), machine.air_density))

    along_x, along_t = steady = force(0.0)
    wind = blades.facing * point.wind_speed
    induction = np.average(1 - flow.axial / wind, weights=blades.radius * blades.width)
    slow_lag = 1.1 * blades.tip / (wind * (1 - 1.3 * min(induction, 0.5)))
    return Stations(
        flow=flow,
        per_speed=2 * steady / flow.speed,
        per_attack=(force(ANGLE_STEP) - force(-ANGLE_STEP)) / (2 * ANGLE_STEP),
        per_turn=np.stack([-along_t, along_x]),
        induction=slopes - np.eye(2, 3)[:, :, None],
        slow_lag=float(slow_lag),
        fast_lag=(0.39 - 0.26 * (blades.radius / blades.tip) ** 2) * slow_lag,
        chord_time=blades.chord / (2 * flow.speed),
    )


def wake_lag(
    stations: Stations, omega: Float[np.ndarray, "frequencies"]
) -> Complex[np.ndarray, "frequencies stations"]:
    """(1 + 0.6 τ₁ s)/((1 + τ₁ s)(1 + τ₂ s)), with s = iω: the induction over that of a settled wake."""
    s = 1j * omega[:, None]
    return (1 + 0.6 * stations.slow_lag * s) / (1 + stations.slow_lag * s) / (1 + stations.fast_lag * s)


def lift_lag(
    stations: Stations, omega: Float[np.ndarray, "frequencies"]
) -> Complex[np.ndarray, "frequencies stations"]:
    """C(k) = 1 − Σ A ik/(b + ik), with k = ωc/2W: the angle of attack that the lift feels, over the true one."""
    ik = 1j * np.outer(omega, stations.chord_time)
    slow, fast = (share * ik / (rate + ik) for share, rate in JONES)
    return 1 - slow - fast


def force_transfer(
    stations: Stations, omega: Float[np.ndarray, "frequencies"]
) -> Complex[np.ndarray, "3 frequencies 2 stations"]:
    """δf = ∂f/∂W δW + ∂f/∂α C(k) (δφ − δθ) + ∂f/∂θ δθ for a unit of each change, at frequencies seen from the blade."""
    flow = stations.flow
    to_speed = np.stack([flow.axial, flow.tangential]) / flow.speed
    to_angle = np.stack([flow.tangential, -flow.axial]) / flow.speed**2
    wake = wake_lag(stations, omega)[None]

    def through_flow(gradient: Float[np.ndarray, "2 stations"]) -> Complex[np.ndarray, "3 frequencies stations"]:
        direct = np.vstack([gradient, np.zeros(gradient.shape[1])])
        induced = (gradient[:, None] * stations.induction).sum(axis=0)
        return direct[:, None] + wake * induced[:, None]

    speed = through_flow(to_speed)
    attack = through_flow(to_angle)
    attack[2] -= 1
    attack *= lift_lag(stations, omega)
    force = speed[:, :, None] * stations.per_speed + attack[:, :, None] * stations.per_attack
    force[2] += stations.per_turn
    return force
