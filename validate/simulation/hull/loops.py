"""The loads on a hull in one time step. Compiled by Numba.

Drag and the lines' pull come from the motion that the last step foretells. The part of the radiation that follows the
step's own acceleration is left to the caller, as an added mass.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays.numba_setup import compiled

LENGTH, WEIGHT, STIFFNESS = range(3)
SLACK = 1e-9  # of a line's weight: the least level pull
MOST_ITERATIONS = 50


class HullTerms(NamedTuple):
    """All that stays the same through a record. The loads are those on the bands, and the motions the rigid six."""

    per_memory: Float[np.ndarray, "loads states"]  # for the real and the imaginary part of each state in turn
    fading: Complex[np.ndarray, "poles"]  # of a state over one step
    intake: Complex[np.ndarray, "poles"]  # what a unit acceleration adds to it
    step_mass: Float[np.ndarray, "loads 6"]
    damping: Float[np.ndarray, "loads 6"]
    keel_rise: Float[np.ndarray, "keels 6"]
    keel_drag: Float[np.ndarray, "keels"]  # ½ ρ Cd A, kg/m
    per_keel_force: Float[np.ndarray, "keels loads"]
    lines: Float[np.ndarray, "lines 3"]  # m, N/m and N
    fairlead_motion: Float[np.ndarray, "lines 3 6"]
    per_line_force: Float[np.ndarray, "lines 3 loads"]
    built_in_stiffness: Float[np.ndarray, "lines 3 3"]  # which the structure already has, and is taken back
    mean_reach: Float[np.ndarray, "lines 3"]  # from each anchor to its fairlead at the mean offset, m
    mean_pull: Float[np.ndarray, "lines 3"]  # there, which the steady loads balance, N


class HullState(NamedTuple):
    memory: Complex[np.ndarray, "6 poles"]
    pulls: Float[np.ndarray, "lines 2"]  # level and downwards, N


@compiled()
def settle_line(line: Float[np.ndarray, "3"], span: float, height: float, pull: Float[np.ndarray, "2"]) -> None:
    """Move the `pull` H and V to those of an elastic catenary with this span and height (m), by Newton's method."""
    length, weight, stiffness = line[LENGTH], line[WEIGHT], line[STIFFNESS]
    least = SLACK * weight * length
    level, down = max(pull[0], least), pull[1]
    for _ in range(MOST_ITERATIONS):
        lift = max(down - weight * length, 0.0)
        top, bottom = np.hypot(level, down), np.hypot(level, lift)
        hanging = (down - lift) / weight
        unrolled = np.arcsinh(down / level) - np.arcsinh(lift / level)
        span_error = length - hanging + level * unrolled / weight + level * length / stiffness - span
        height_error = hanging * (down + lift) * (1 / (top + bottom) + 0.5 / stiffness) - height

        turning = down / top - lift / bottom
        along_span = (unrolled - turning) / weight + length / stiffness
        across = (level / top - level / bottom) / weight
        along_height = turning / weight + hanging / stiffness
        level_step = (across * height_error - along_height * span_error) / (along_span * along_height - across**2)
        # A line that goes slack would ask for a pull below zero.
        level_step = max(level_step, max(0.1 * level, least) - level)
        down_step = max(-(height_error + across * level_step) / along_height, -0.9 * down)
        level, down = level + level_step, down + down_step
        if abs(level_step) + abs(down_step) < 1e-6 * top:
            break
    pull[0], pull[1] = level, down


@compiled(reorder_sums=True)
def add_product(matrix: Float[np.ndarray, "rows columns"], vector: np.ndarray, factor: float, out: np.ndarray) -> None:
    for row in range(len(matrix)):
        total = 0.0
        for column in range(matrix.shape[1]):
            total += matrix[row, column] * vector[column]
        out[row] += factor * total


@compiled()
def _add_lines(hull: HullTerms, state: HullState, position: Float[np.ndarray, "6"], loads: np.ndarray) -> None:
    """What each line's pull has changed by since the mean offset, beyond what the structure's springs give."""
    for line in range(len(hull.lines)):
        moved, force = np.zeros(3), -hull.mean_pull[line]
        add_product(hull.fairlead_motion[line], position, 1.0, moved)
        x, y, height = hull.mean_reach[line] + moved
        span = max(np.hypot(x, y), 1e-9)
        settle_line(hull.lines[line], span, height, state.pulls[line])
        level, down = state.pulls[line]
        force[0] -= level * x / span
        force[1] -= level * y / span
        force[2] -= down
        add_product(hull.built_in_stiffness[line], moved, 1.0, force)
        add_product(hull.per_line_force[line].T, force, 1.0, loads)


@compiled()
def hull_loads(
    hull: HullTerms,
    state: HullState,
    waves: Float[np.ndarray, "loads_and_keels"],
    position: Float[np.ndarray, "6"],
    velocity: Float[np.ndarray, "6"],
    loads: Float[np.ndarray, "loads"],
) -> None:
    """Fill `loads`. `waves` holds their loads on the hull at rest, then the water's upward velocity at each keel."""
    count = len(loads)
    for load in range(count):
        loads[load] = waves[load]
    add_product(hull.per_memory, state.memory.reshape(-1).view(np.float64), -1.0, loads)
    add_product(hull.damping, velocity, -1.0, loads)
    past_keels = waves[count:].astype(np.float64)
    add_product(hull.keel_rise, velocity, -1.0, past_keels)
    add_product(hull.per_keel_force.T, hull.keel_drag * np.abs(past_keels) * past_keels, 1.0, loads)
    _add_lines(hull, state, position, loads)


@compiled()
def end_hull_step(
    hull: HullTerms, state: HullState, acceleration: Float[np.ndarray, "6"], loads: Float[np.ndarray, "loads"]
) -> None:
    """Add the load of the step's own `acceleration`, and remember it."""
    add_product(hull.step_mass, acceleration, -1.0, loads)
    for motion in range(6):
        for pole in range(len(hull.fading)):
            faded = hull.fading[pole] * state.memory[motion, pole]
            state.memory[motion, pole] = faded + hull.intake[pole] * acceleration[motion]
