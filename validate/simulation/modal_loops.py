"""The time steps of the reduced models. Compiled by Numba.

The waves' loads are listed as those along every point's first normal, then those along every second one. They are in
single precision, which doubles the speed of the sums over the points.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled
from validate.simulation.hull.floating import Moored
from validate.simulation.hull.loops import add_product, end_hull_step, hull_loads
from validate.simulation.wind.body_loops import HUB
from validate.simulation.wind.rotor_loops import Rotor, RotorState, step_rotor
from validate.simulation.wind.winds import Air

# The columns of a mode's state, under waves alone and when coupled.
POSITION, VELOCITY, LAST_FORCE, FORCE, NEXT_FORCE = range(5)
ACCELERATION = 2


class Oscillators(NamedTuple):
    """Of unit mass, as the trapezoidal rule steps them."""

    stiffness: Float[np.ndarray, "modes"]  # 1/s²
    damping: Float[np.ndarray, "modes"]  # 1/s
    per_force: Float[np.ndarray, "modes modes"]  # the inverse of 1 + c Δt/2 + k Δt²/4, with a hull's added mass
    shapes: Float[np.ndarray, "modes loads"]  # along the waves' loads, then the wind's, then the hull's
    node_shapes: Float[np.ndarray, "modes 6"]  # at the turbine
    rigid_shapes: Float[np.ndarray, "6 modes"]  # a hull's motions
    step: float  # s


class Mounted(NamedTuple):
    """A rotor on its support."""

    rotor: Rotor
    state: RotorState
    support_mass: Float[np.ndarray, "6 6"]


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


@compiled()
def _set_product(matrix: Float[np.ndarray, "rows columns"], vector: np.ndarray, out: np.ndarray) -> None:
    out[:] = 0.0
    add_product(matrix, vector, 1.0, out)


@compiled(reorder_sums=True)
def step_coupled(
    motion: Float[np.ndarray, "steps 4 points"],
    wet: Float[np.ndarray, "steps points"],
    inertia: Float[np.ndarray, "points"],
    drag: Float[np.ndarray, "points"],
    air: Air | None,
    mounted: Mounted | None,
    on_hull: Float[np.ndarray, "steps loads_and_keels"] | None,
    moored: Moored | None,
    oscillators: Oscillators,
    state: Float[np.ndarray, "modes 3"],
    out: Float[np.ndarray, "steps loads_and_modes"],
) -> None:
    """Fill each row of `out` with the loads, then with each mode's force of inertia and damping, q̈ + c q̇."""
    stiffness, damping, per_force, shapes, node_shapes, rigid_shapes, time_step = oscillators
    modes, load_count = shapes.shape
    first_wind_load = 2 * len(drag)
    loads = np.empty(load_count, np.float32)
    foretold_position, foretold_velocity = np.empty(modes), np.empty(modes)
    forces, accelerations = np.empty(modes), np.empty(modes)
    free_acceleration, node_load = np.empty(HUB), np.empty(HUB)
    rigid_position, rigid_velocity, rigid_acceleration = np.empty(6), np.empty(6), np.empty(6)
    for step in range(len(motion)):
        for mode in range(modes):
            acceleration = state[mode, ACCELERATION]
            foretold_velocity[mode] = state[mode, VELOCITY] + time_step * acceleration
            state[mode, POSITION] += time_step * state[mode, VELOCITY] + time_step**2 / 4 * acceleration
            state[mode, VELOCITY] += time_step / 2 * acceleration
            foretold_position[mode] = state[mode, POSITION] + time_step**2 / 4 * acceleration
        _morison_loads(motion[step], wet[step], inertia, drag, shapes, foretold_velocity, loads)
        if air is not None:
            for load in range(air.loads.shape[1]):
                loads[first_wind_load + load] = air.loads[step, load]
        if moored is not None and on_hull is not None:
            _set_product(rigid_shapes, foretold_position, rigid_position)
            _set_product(rigid_shapes, foretold_velocity, rigid_velocity)
            on_bands = loads[-len(moored.terms.step_mass) :]
            hull_loads(moored.terms, moored.state, on_hull[step], rigid_position, rigid_velocity, on_bands)

        _modal_forces(shapes, loads, forces)
        for mode in range(modes):
            forces[mode] -= damping[mode] * state[mode, VELOCITY] + stiffness[mode] * state[mode, POSITION]
        _set_product(per_force, forces, accelerations)

        if mounted is not None and air is not None:
            rotor, rotor_state, support_mass = mounted
            _set_product(node_shapes.T, accelerations, free_acceleration)
            step_rotor(rotor, rotor_state, air.gusts, air.samples[step], support_mass, free_acceleration, node_load)
            for axis in range(HUB):
                loads[first_wind_load + axis] += node_load[axis]
            add_product(node_shapes, node_load, 1.0, forces)
            _set_product(per_force, forces, accelerations)
        if moored is not None:
            _set_product(rigid_shapes, accelerations, rigid_acceleration)
            end_hull_step(moored.terms, moored.state, rigid_acceleration, loads[-len(moored.terms.step_mass) :])

        for load in range(load_count):
            out[step, load] = loads[load]
        for mode in range(modes):
            acceleration = state[mode, ACCELERATION] = accelerations[mode]
            state[mode, POSITION] += time_step**2 / 4 * acceleration
            state[mode, VELOCITY] += time_step / 2 * acceleration
            out[step, load_count + mode] = acceleration + damping[mode] * state[mode, VELOCITY]
