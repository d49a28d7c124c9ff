"""Short ways into the core, for the tests that look at one of its steps."""

import numpy as np

from screen.methods.reactions import gather_reactions, prepare_dynamics
from screen.methods.transfer import field_readings, wave_forces, wave_transfer
from screen.pipeline.methods import spectral_method
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from tests.helpers import case_of


def solved(source, changes=None):
    """The prepared case and its solution."""
    prepared = prepare(case_of(source, changes))
    return prepared, solve(prepared)


def reactions_at(prepared, solution, frequencies):
    """In the first direction."""
    seas, omega = prepared.seas, 2 * np.pi * np.array(frequencies, float)
    return gather_reactions(solution.modes, solution.loads.values(), seas, seas.direction(0), omega)


def transfer_functions(prepared, solution, frequencies, state=0):
    """(details, feeds, frequencies): the complex readings per metre of wave amplitude, in the first direction."""
    seas, plan = prepared.seas, spectral_method(prepared).plan
    solution = solution.in_lowest_modes(plan.modes)
    reactions, direction = reactions_at(prepared, solution, frequencies), seas.direction(0)
    forces = wave_forces(solution.loads.values(), seas, direction, reactions.omega, direction.heading)
    dynamics = prepare_dynamics(solution.modes, reactions, plan.coupled)
    spots = solution.hot_spots
    return wave_transfer(dynamics, forces, spots, field_readings(forces, spots)).readings(state)
