"""One time step of the rotor, together with the structure that carries it. Compiled by Numba.

The air's forces are explicit: they come from the motion that the last step foretells. All else follows the trapezoidal
rule, in one system with the hub, for bending blades take so much mass from the hub that a lag would diverge.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled
from screen.loads.rotor.blade_modes import MODES
from screen.loads.rotor.blades import BLADES
from validate.simulation.wind.aerofoil_loops import Aerofoils, Lags, station_forces, wake_time
from validate.simulation.wind.body_loops import (
    COORDINATES,
    DAMPING,
    FIRST_MODE,
    GENERATOR,
    HEAVE,
    HUB,
    MASS,
    ROLL,
    STIFFNESS,
    SURGE,
    SWAY,
    TILT,
    TWIST,
    YAW,
    Body,
    Matrices,
    fill_matrices,
    spin,
    turned,
)
from validate.simulation.wind.control_loops import Control, ControlState, step_control
from validate.simulation.wind.inflow_loops import Inflow, free_wind

Vector = Float[np.ndarray, "coordinates"]
Gusts = Float[np.ndarray, "samples 3 points"]


class Imbalance(NamedTuple):
    """A force and a moment that turn with the rotor, each at an angle (rad) ahead of the first blade."""

    mass: float  # the force over Ω², kg·m
    mass_angle: float
    thrust_arm: float  # the moment over the thrust, m
    moment_angle: float


class Rotor(NamedTuple):
    """All that stays the same through a record. Loads on the hub are in the shaft's axes."""

    step: float  # s
    turning: bool  # an idling rotor has only the hub's mass and damping in its matrices
    tilt: float  # rad
    coning: float  # the cosine of the cone angle
    inflow: Inflow
    foils: Aerofoils
    control: Control
    body: Body
    imbalance: Imbalance
    mean_load: Float[np.ndarray, "6"]  # which is taken off
    to_node: Float[np.ndarray, "6 6"]  # from the hub's loads to the global ones on the turbine's node


class RotorState(NamedTuple):
    position: Vector
    velocity: Vector
    acceleration: Vector
    matrices: Matrices
    lags: Lags
    control: ControlState
    wind_speed: Float[np.ndarray, "1"]  # the mean over the blades at the last step, m/s


@compiled()
def _add_blade(
    rotor: Rotor,
    lags: Lags,
    blade: int,
    wind: Float[np.ndarray, "stations 3"],
    azimuth: float,
    velocity: Vector,
    pitch: float,
    slow_time: float,
    force: Vector,
) -> None:
    """Add the work of the air on one blade, at its own `azimuth`, to the `force` on each coordinate."""
    radius, shapes, first = rotor.foils.radius, rotor.body.shapes, FIRST_MODE + MODES * blade
    cos, sin = np.cos(azimuth), np.sin(azimuth)
    cos_pitch, sin_pitch = np.cos(pitch), np.sin(pitch)
    cos_tilt, sin_tilt = np.cos(rotor.tilt), np.sin(rotor.tilt)
    speed = spin(velocity)
    hub_forward = cos * velocity[HEAVE] - sin * velocity[SWAY]
    hub_nodding = sin * velocity[TILT] - cos * velocity[YAW]  # the downwind speed that it gives, per radius

    inflow = np.empty((len(radius), 2))
    for station in range(len(radius)):
        bending_x = bending_t = 0.0
        for mode in range(MODES):
            bending_x += shapes[0, mode, station] * velocity[first + mode]
            bending_t += shapes[1, mode, station] * velocity[first + mode]
        bending_x, bending_t = turned(bending_x, bending_t, cos_pitch, sin_pitch)
        wind_x = cos_tilt * wind[station, 0] - sin_tilt * wind[station, 2]
        wind_z = sin_tilt * wind[station, 0] + cos_tilt * wind[station, 2]
        wind_t = cos * wind_z - sin * wind[station, 1]
        inflow[station, 0] = rotor.coning * wind_x - velocity[SURGE] - hub_nodding * radius[station] - bending_x
        inflow[station, 1] = speed * radius[station] + hub_forward + bending_t - wind_t

    forces = np.empty((len(radius), 2))
    station_forces(rotor.foils, lags, blade, inflow, pitch, slow_time, rotor.step, forces)
    for station in range(len(radius)):
        along_x, along_t = forces[station, 0], forces[station, 1]
        force[SURGE] += along_x
        force[SWAY] -= sin * along_t
        force[HEAVE] += cos * along_t
        force[ROLL] += radius[station] * along_t
        force[TILT] += sin * radius[station] * along_x
        force[YAW] -= cos * radius[station] * along_x
        unpitched_x, unpitched_t = turned(along_x, along_t, cos_pitch, -sin_pitch)
        for mode in range(MODES):
            force[first + mode] += shapes[0, mode, station] * unpitched_x + shapes[1, mode, station] * unpitched_t


@compiled()
def _add_imbalance(imbalance: Imbalance, azimuth: float, speed: float, force: Vector) -> None:
    pull = imbalance.mass * speed**2
    force[SWAY] += pull * np.cos(azimuth + imbalance.mass_angle)
    force[HEAVE] += pull * np.sin(azimuth + imbalance.mass_angle)
    moment = imbalance.thrust_arm * force[SURGE]
    force[TILT] += moment * np.cos(azimuth + imbalance.moment_angle)
    force[YAW] += moment * np.sin(azimuth + imbalance.moment_angle)


@compiled()
def _drive(rotor: Rotor, state: RotorState, gusts: Gusts, sample: float, force: Vector) -> None:
    """Set the matrices, and add the air's and the generator's `force`, for the end of the step."""
    step = rotor.step
    velocity = np.empty(COORDINATES)
    for row in range(COORDINATES):
        velocity[row] = state.velocity[row] + step / 2 * state.acceleration[row]
    azimuth, speed = spin(state.position), spin(velocity)
    pitch, torque = step_control(rotor.control, state.control, state.velocity[GENERATOR], state.wind_speed[0], step)
    fill_matrices(rotor.body, azimuth, speed, pitch, state.matrices)

    slow_time = wake_time(rotor.foils, state.lags, state.wind_speed[0])
    wind = np.empty((len(rotor.foils.radius), 3))
    state.wind_speed[0] = 0.0
    for blade in range(BLADES):
        own_azimuth = azimuth + 2 * np.pi * blade / BLADES
        free_wind(rotor.inflow, gusts, sample, own_azimuth, wind)
        _add_blade(rotor, state.lags, blade, wind, own_azimuth, velocity, pitch, slow_time, force)
        for station in range(len(wind)):
            state.wind_speed[0] += rotor.foils.disc_share[station] * wind[station, 0] / BLADES
    force[GENERATOR] = force[ROLL] - torque
    force[TWIST] = rotor.body.twists * force[ROLL]
    _add_imbalance(rotor.imbalance, azimuth, speed, force)


@compiled(reorder_sums=True)
def _solve_in_place(system: Float[np.ndarray, "rows rows"], values: Float[np.ndarray, "rows"]) -> None:
    """Gauss's elimination. A mass matrix rules the system, so it needs no pivoting."""
    size = len(values)
    for pivot in range(size):
        for row in range(pivot + 1, size):
            factor = system[row, pivot] / system[pivot, pivot]
            values[row] -= factor * values[pivot]
            for column in range(pivot + 1, size):
                system[row, column] -= factor * system[pivot, column]
    for row in range(size - 1, -1, -1):
        for column in range(row + 1, size):
            values[row] -= system[row, column] * values[column]
        values[row] /= system[row, row]


@compiled(reorder_sums=True)
def step_rotor(
    rotor: Rotor,
    state: RotorState,
    gusts: Gusts,
    sample: float,
    support_mass: Float[np.ndarray, "6 6"],
    free_acceleration: Float[np.ndarray, "6"],
    node_load: Float[np.ndarray, "6"],
) -> None:
    """Advance the `state` to a fractional `sample` of the gusts, and fill `node_load` with the global load on the node.

    Without the rotor, the node would end this step with the global `free_acceleration`. The rotor's load is the
    `support_mass`, which is at the hub and in the shaft's axes, times what the rotor adds to that acceleration.
    """
    step, matrices = rotor.step, state.matrices
    position, velocity, acceleration = state.position, state.velocity, state.acceleration
    size = COORDINATES if rotor.turning else HUB
    for row in range(size):
        position[row] += step * velocity[row] + step**2 / 4 * acceleration[row]
        velocity[row] += step / 2 * acceleration[row]
    force = np.zeros(size)
    if rotor.turning:
        _drive(rotor, state, gusts, sample, force)

    # The unknowns are what each acceleration adds to the free one, which keeps a stiff support from costing digits.
    for row in range(size):
        acceleration[row] = 0.0
    for row in range(HUB):
        force[row] -= rotor.mean_load[row]
        for column in range(HUB):
            acceleration[row] += rotor.to_node[column, row] * free_acceleration[column]
    system = np.empty((size, size))
    for row in range(size):
        resisted = 0.0
        for column in range(size):
            damping, stiffness = matrices[DAMPING, row, column], matrices[STIFFNESS, row, column]
            system[row, column] = matrices[MASS, row, column] + step / 2 * damping + step**2 / 4 * stiffness
            resisted += system[row, column] * acceleration[column]
            resisted += damping * velocity[column] + stiffness * position[column]
        force[row] -= resisted
    for row in range(HUB):
        for column in range(HUB):
            system[row, column] += support_mass[row, column]
    _solve_in_place(system, force)
    added = force

    for row in range(size):
        acceleration[row] += added[row]
        position[row] += step**2 / 4 * acceleration[row]
        velocity[row] += step / 2 * acceleration[row]
    node_load[:] = 0.0
    for row in range(HUB):
        hub_load = 0.0
        for column in range(HUB):
            hub_load += support_mass[row, column] * added[column]
        for column in range(HUB):
            node_load[column] += rotor.to_node[column, row] * hub_load


@compiled()
def run_on_support(
    rotor: Rotor,
    state: RotorState,
    gusts: Gusts,
    samples: Float[np.ndarray, "steps"],
    support_mass: Float[np.ndarray, "6 6"],
    loads: Float[np.ndarray, "steps 6"],
    azimuth: Float[np.ndarray, "steps"],
) -> None:
    """Fill `loads` and `azimuth`, for a rotor on nothing but a mass."""
    at_rest = np.zeros(HUB)
    for index in range(len(samples)):
        step_rotor(rotor, state, gusts, samples[index], support_mass, at_rest, loads[index])
        azimuth[index] = spin(state.position)
