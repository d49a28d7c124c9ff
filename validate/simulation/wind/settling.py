"""The rotor on a rigid support in a wind without gusts: its mean loads, the depth of the tower's dip, and a start."""

from copy import deepcopy
from dataclasses import dataclass
from math import ceil

import numpy as np
from jaxtyping import Float

from screen.environment.turbulence import Turbulence
from screen.loads.rotor.blades import BLADES
from screen.loads.rotor.machine import Machine
from screen.loads.rotor.operation import OperatingPoint, operating_points
from screen.loads.rotor.steady_wind import sheared_wind, tower_dip
from validate.simulation.wind.aerofoils import aerofoils_of, steady_lags
from validate.simulation.wind.body import body_of, steady_deflection
from validate.simulation.wind.body_loops import COORDINATES, GENERATOR, SURGE
from validate.simulation.wind.control import control_of, steady_control
from validate.simulation.wind.field import Grid, Gusts
from validate.simulation.wind.inflow_loops import Inflow
from validate.simulation.wind.rotor_loops import Imbalance, Rotor, RotorState, run_on_support

AZIMUTHS = np.linspace(0, 2 * np.pi, 721)
SETTLING_TURNS, MEASURED_TURNS = 15, 10
TRIAL_DIP = 0.05  # of the wind's speed, at its deepest
IMMOVABLE = 1e20 * np.eye(6)  # kg and kg·m²

OverTurn = Float[np.ndarray, "stations azimuths"]


@dataclass(frozen=True, eq=False)
class Running:
    """A rotor and where it is in its motion. Stepping changes the state."""

    rotor: Rotor
    state: RotorState

    def copy(self) -> "Running":
        return Running(self.rotor, deepcopy(self.state))


def bare_rotor(machine: Machine, grid: Grid, step: float) -> Rotor:
    """Balanced, in still air, and with the hub itself for its node."""
    still = np.zeros((len(AZIMUTHS), len(machine.blades.radius)))
    ring_place = machine.blades.radius / grid.spacing - 0.5
    return Rotor(
        step=float(step),
        turning=True,
        tilt=float(machine.tilt),
        coning=float(np.cos(machine.cone)),
        inflow=Inflow(still, still + 1, False, grid.ring_start, ring_place),
        foils=aerofoils_of(machine),
        control=control_of(machine.controller, step),
        body=body_of(machine),
        imbalance=Imbalance(0.0, 0.0, 0.0, 0.0),
        mean_load=np.zeros(6),
        to_node=np.eye(6),
    )


def state_at(machine: Machine, rotor: Rotor, point: OperatingPoint) -> RotorState:
    lags, flow = steady_lags(machine.blades, point)
    velocity = np.zeros(COORDINATES)
    velocity[GENERATOR] = point.rotor_speed
    return RotorState(
        position=steady_deflection(machine, rotor.body, point, flow),
        velocity=velocity,
        acceleration=np.zeros(COORDINATES),
        matrices=rotor.body.constant.copy(),
        lags=lags,
        control=steady_control(point),
        wind_speed=np.array([point.wind_speed]),
    )


def on_rigid_support(
    running: Running, gusts: Gusts, samples: Float[np.ndarray, "steps"]
) -> tuple[Float[np.ndarray, "steps 6"], Float[np.ndarray, "steps"]]:
    """The loads (N and N·m) and the azimuth (rad), after one step to each fractional sample of the gusts."""
    loads, azimuth = np.empty((len(samples), 6)), np.empty(len(samples))
    run_on_support(running.rotor, running.state, gusts, samples, IMMOVABLE, loads, azimuth)
    return loads, azimuth


def _settled(machine: Machine, rotor: Rotor, point: OperatingPoint) -> tuple[Running, float]:
    """The rotor once its start has died out, with its mean loads taken off; and its 3P amplitude of thrust (N)."""
    running = Running(rotor, state_at(machine, rotor, point))
    turn_time = 2 * np.pi / point.rotor_speed
    no_gusts = np.zeros((2, 3, 1), np.float32)
    # A record's first step then ends on a whole second, so that it finds the blades in one place at any time step.
    seconds = ceil((SETTLING_TURNS + MEASURED_TURNS) * turn_time)
    loads, azimuth = on_rigid_support(running, no_gusts, np.zeros(round(seconds / rotor.step) - 1))
    measured = slice(round(SETTLING_TURNS * turn_time / rotor.step), None)
    loads, azimuth = loads[measured], azimuth[measured]

    # The window makes up for the run's not ending on a whole turn.
    window = np.hanning(len(loads)) / np.hanning(len(loads)).sum()
    mean_load = window @ loads
    harmonic = 2 * window @ ((loads[:, SURGE] - mean_load[SURGE]) * np.exp(1j * BLADES * azimuth))
    return Running(rotor._replace(mean_load=mean_load), running.state), float(abs(harmonic))


def _in_wind(rotor: Rotor, mean_speed: OverTurn | float, past_tower: OverTurn | float) -> Rotor:
    def table(values: OverTurn | float) -> Float[np.ndarray, "azimuths stations"]:
        return np.full(rotor.inflow.mean_speed.shape, np.transpose(values), float)

    return rotor._replace(inflow=rotor.inflow._replace(mean_speed=table(mean_speed), past_tower=table(past_tower)))


def in_uniform_wind(machine: Machine, rotor: Rotor, wind_speed: float) -> Running:
    """Such a rotor loads the structure only in answer to its motion."""
    (point,) = operating_points(machine, np.array([wind_speed], float))
    return _settled(machine, _in_wind(rotor, wind_speed, 1.0), point)[0]


def in_real_wind(machine: Machine, rotor: Rotor, turbulence: Turbulence, tower_shadow: float) -> Running:
    """With shear and the tower's dip, and ready for gusts.

    The dip is as deep as gives a 3P thrust of `tower_shadow` times the mean. A trial finds that, for a shallow dip and
    its load are in proportion.
    """
    (point,) = operating_points(machine, np.array([turbulence.speed], float))
    dip = tower_dip(machine, machine.blades.radius, AZIMUTHS)
    trial_dip = TRIAL_DIP * dip / np.abs(dip).max()
    trial = _in_wind(rotor, turbulence.speed, 1 - trial_dip)
    _, trial_thrust = _settled(machine, trial, point)
    depth = tower_shadow * abs(point.thrust) / trial_thrust
    past_tower = np.clip(1 - depth * trial_dip, 0, 2)

    sheared = sheared_wind(turbulence, machine.blades.radius, AZIMUTHS)
    running, _ = _settled(machine, _in_wind(rotor, sheared, past_tower), point)
    gusty = running.rotor.inflow._replace(gusty=True)
    return Running(running.rotor._replace(inflow=gusty), running.state)
