"""The time steps of the reduced models. Compiled by Numba.

The waves' loads are listed as those along every point's first normal, then those along every second one. They are in
single precision, which doubles the speed of the sums over the points.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled
from validate.simulation.wind.body_loops import HUB
from validate.simulation.wind.rotor_loops import Gusts, Rotor, RotorState, step_rotor

# The columns of a mode's state, under waves alone and under a rotor.
POSITION, VELOCITY, LAST_FORCE, FORCE, NEXT_FORCE = range(5)
ACCELERATION = 2


class Oscillators(NamedTuple):
    """Of unit mass, as the trapezoidal rule steps them."""

    stiffness: Float[np.ndarray, "modes"]  # 1/s²
    damping: Float[np.ndarray, "modes"]  # 1/s
    step_mass: Float[np.ndarray, "modes"]  # 1 + c Δt/2 + k Δt²/4
    shapes: Float[np.ndarray, "modes loads"]  # along the waves' loads, then the wind's
    node_shapes: Float[np.ndarray, "modes 6"]


@compiled(reorder_sums=True)
def _morison_loads(
    motion: Float[np.ndarray, "4 points"],
    wet: Float[np.ndarray, "points"],
    inertia: Float[np.ndarray, "points"],
    drag: Float[np.ndarray, "points"],
    shapes: Float[np.ndarray, "modes loads"],
    modal_velocity: Float[np.ndarray, "modes"],
    loads: Float[np.ndarray, "loads"],
) -> None:
    """Fill the waves' `loads` (N) with inertia × u̇ + drag × |u − v| (u − v), for the member's own velocity v."""
    points = len(drag)
    # The members' velocities stand in `loads` until the loads take their place.
    for load in range(2 * points):
        loads[load] = 0.0
    for mode in range(len(shapes)):
        speed = np.float32(modal_velocity[mode])
        for load in range(2 * points):
            loads[load] += speed * shapes[mode, load]
    for point in range(points):
        first = motion[0, point] - loads[point]
        second = motion[1, point] - loads[points + point]
        resistance = wet[point] * drag[point] * np.sqrt(first * first + second * second)
        mass = wet[point] * inertia[point]
        loads[point] = mass * motion[2, point] + resistance * first
        loads[points + point] = mass * motion[3, point] + resistance * second


@compiled(reorder_sums=True)
def _modal_forces(
    shapes: Float[np.ndarray, "modes loads"], loads: Float[np.ndarray, "loads"], forces: Float[np.ndarray, "modes"]
) -> None:
    for mode in range(len(shapes)):
        force = np.float32(0.0)
        for load in range(len(loads)):
            force += shapes[mode, load] * loads[load]
        forces[mode] = force


@compiled(reorder_sums=True)
def step_under_waves(
    motion: Float[np.ndarray, "steps 4 points"],
    wet: Float[np.ndarray, "steps points"],
    inertia: Float[np.ndarray, "points"],
    drag: Float[np.ndarray, "points"],
    shapes: Float[np.ndarray, "modes loads"],
    propagators: Float[np.ndarray, "modes 2 5"],
    eigenvalues: Float[np.ndarray, "modes"],
    state: Float[np.ndarray, "modes 5"],
    out: Float[np.ndarray, "steps loads_and_modes"],
) -> None:
    """Fill each row of `out` with the loads, then with what each modal displacement adds to its static value."""
    modes, load_count = shapes.shape
    loads = np.empty(load_count, np.float32)
    velocity, forces = np.empty(modes), np.empty(modes)
    for step in range(len(motion)):
        for mode in range(modes):
            forces[mode] = state[mode, FORCE]
        # Drag depends on the velocity that it helps to cause: predict that, then correct it once.
        for _ in range(2):
            for mode in range(modes):
                state[mode, NEXT_FORCE] = forces[mode]
                velocity[mode] = 0.0
                for column in range(5):
                    velocity[mode] += propagators[mode, VELOCITY, column] * state[mode, column]
            _morison_loads(motion[step], wet[step], inertia, drag, shapes, velocity, loads)
            _modal_forces(shapes, loads, forces)
        for load in range(load_count):
            out[step, load] = loads[load]
        for mode in range(modes):
            state[mode, NEXT_FORCE] = forces[mode]
            position = speed = 0.0
            for column in range(5):
                position += propagators[mode, POSITION, column] * state[mode, column]
                speed += propagators[mode, VELOCITY, column] * state[mode, column]
            state[mode, POSITION], state[mode, VELOCITY] = position, speed
            state[mode, LAST_FORCE], state[mode, FORCE] = state[mode, FORCE], forces[mode]
            out[step, load_count + mode] = position - forces[mode] / eigenvalues[mode]


@compiled(reorder_sums=True)
def step_under_rotor(
    motion: Float[np.ndarray, "steps 4 points"],
    wet: Float[np.ndarray, "steps points"],
    inertia: Float[np.ndarray, "points"],
    drag: Float[np.ndarray, "points"],
    gusts: Gusts,
    samples: Float[np.ndarray, "steps"],
    wind_loads: Float[np.ndarray, "steps wind_loads"],
    rotor: Rotor,
    rotor_state: RotorState,
    support_mass: Float[np.ndarray, "6 6"],
    oscillators: Oscillators,
    state: Float[np.ndarray, "modes 3"],
    out: Float[np.ndarray, "steps loads_and_modes"],
) -> None:
    """Fill each row of `out` with the loads, then with each mode's force of inertia and damping, q̈ + c q̇."""
    stiffness, damping, step_mass, shapes, node_shapes = oscillators
    modes, load_count = shapes.shape
    first_wind_load, time_step = 2 * len(drag), rotor.step
    loads = np.empty(load_count, np.float32)
    foretold_velocity, forces = np.empty(modes), np.empty(modes)
    free_acceleration, node_load = np.empty(HUB), np.empty(HUB)
    for step in range(len(motion)):
        for mode in range(modes):
            acceleration = state[mode, ACCELERATION]
            foretold_velocity[mode] = state[mode, VELOCITY] + time_step * acceleration
            state[mode, POSITION] += time_step * state[mode, VELOCITY] + time_step**2 / 4 * acceleration
            state[mode, VELOCITY] += time_step / 2 * acceleration
        _morison_loads(motion[step], wet[step], inertia, drag, shapes, foretold_velocity, loads)
        for load in range(wind_loads.shape[1]):
            loads[first_wind_load + load] = wind_loads[step, load]
        _modal_forces(shapes, loads, forces)

        free_acceleration[:] = 0.0
        for mode in range(modes):
            forces[mode] -= damping[mode] * state[mode, VELOCITY] + stiffness[mode] * state[mode, POSITION]
            for axis in range(HUB):
                free_acceleration[axis] += node_shapes[mode, axis] * forces[mode] / step_mass[mode]
        step_rotor(rotor, rotor_state, gusts, samples[step], support_mass, free_acceleration, node_load)

        for axis in range(HUB):
            loads[first_wind_load + axis] += node_load[axis]
        for load in range(load_count):
            out[step, load] = loads[load]
        for mode in range(modes):
            for axis in range(HUB):
                forces[mode] += node_shapes[mode, axis] * node_load[axis]
            acceleration = forces[mode] / step_mass[mode]
            state[mode, ACCELERATION] = acceleration
            state[mode, POSITION] += time_step**2 / 4 * acceleration
            state[mode, VELOCITY] += time_step / 2 * acceleration
            out[step, load_count + mode] = acceleration + damping[mode] * state[mode, VELOCITY]
