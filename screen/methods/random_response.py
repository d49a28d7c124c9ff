"""The response to loads that are independent of the waves, such as the rotor's. Their spectra add at each hot spot.

A reading is a fixed blend of a few *terms*: the loads themselves, which act statically, and the dynamic part of
each mode.
"""

from collections.abc import Collection

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, namespace, take
from screen.arrays.loops import stack_over
from screen.environment.seas import Direction, Seas
from screen.fatigue.estimators import WIDE_BAND_ORDERS
from screen.loads.source import Load, RandomForces
from screen.methods.dynamics import ModalEquation, dynamic_part, mean_equation, modal_equation
from screen.methods.method import Solution
from screen.methods.moments import (
    StressMoments,
    frequency_powers,
    pair_moments_of_terms,
    stress_moments,
    term_moments,
)


def cell_frequencies(forces: RandomForces) -> Float[Array, "cells"]:
    """The geometric middle of each cell, Hz."""
    return namespace(forces.edges).sqrt(forces.edges[:-1] * forces.edges[1:])


def term_readings(forces: RandomForces, solution: Solution) -> Float[Array, "details feeds terms"]:
    """The readings for a unit value of each term."""
    unit_loads = np.eye(len(forces.response.shapes))
    static = forces.response.static_readings(unit_loads)
    readings = namespace(static).concatenate([static, solution.modes.readings], axis=1)
    return solution.hot_spots.gather(readings)


def term_amplitudes(
    forces: RandomForces, condition: Scalar, equation: ModalEquation
) -> Complex[Array, "inputs 1 terms cells"]:
    """The terms in one condition, whose `equation` is that of a single sea state."""
    loads = take(forces.amplitude, condition)[:, None]
    modal_forces = forces.response.shapes.T[None, None] @ loads
    # Scores of modes may lie in the band, so all are solved together.
    motion = dynamic_part(equation, modal_forces, coupled=equation.modes.count)
    return namespace(motion).concatenate([loads, motion], axis=2)


def _moments_of_source(
    forces: RandomForces, seas: Seas, solution: Solution, direction: Direction, reacting: Collection[Load]
) -> StressMoments:
    """The sea states of a condition differ only in the damping by their drag, and share the mean of that."""
    frequency = cell_frequencies(forces)
    equation = modal_equation(solution.modes, reacting, seas, direction, 2 * np.pi * frequency)
    powers = frequency_powers(frequency, WIDE_BAND_ORDERS)[:, None, None, :]
    readings = term_readings(forces, solution)
    probability = take(seas.probability.sum(axis=0), direction.states)

    def in_condition(condition: Scalar) -> Float[Array, "moments details pairs"]:
        # The floor serves a condition that does not occur in this direction.
        weight = (forces.condition == condition) * probability + 1e-30
        amplitudes = term_amplitudes(forces, condition, mean_equation(equation, weight / weight.sum()))
        return pair_moments_of_terms(readings, term_moments(amplitudes, powers))[..., 0]

    by_condition = stack_over(in_condition, len(forces.amplitude), like=readings)
    by_state = take(by_condition, forces.condition)
    return stress_moments(solution.hot_spots, namespace(by_state).moveaxis(by_state, 0, -1))


def random_moments(
    seas: Seas, solution: Solution, direction: Direction, reacting: Collection[Load]
) -> StressMoments | None:
    """The moments of `WIDE_BAND_ORDERS` from all random loads, damped by the `reacting` ones; None without any."""
    total = None
    for load in solution.loads.values():
        forces = load.random_forces(seas, direction)
        if forces is not None:
            moments = _moments_of_source(forces, seas, solution, direction, reacting)
            total = moments if total is None else total + moments
    return total
