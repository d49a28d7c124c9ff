"""The linearised response in single sea states, frequency by frequency, for the curves that explain a result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from jaxtyping import Complex, Float

from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction, WaveSystem
from screen.methods.keel_drag import with_relative_drag
from screen.methods.method import Solution
from screen.methods.random_response import cell_frequencies, own_first, random_term_readings, random_terms
from screen.methods.reactions import gather_reactions, prepare_dynamics
from screen.methods.transfer import field_readings, wave_forces, wave_transfer
from screen.methods.wave_response import WavePlan


def wave_readings(
    plan: WavePlan,
    seas: Seas,
    solution: Solution,
    direction: Direction,
    system: WaveSystem,
    states: Sequence[int],
    frequency: Float[np.ndarray, "frequencies"],
) -> Iterator[tuple[float, Complex[np.ndarray, "states details feeds frequencies"]]]:
    """For each heading of a system: its share of the energy, and the readings per metre of wave amplitude."""
    grid = plan.grid(seas, solution, direction)
    solution = with_relative_drag(seas, solution.in_lowest_modes(plan.modes), direction, grid)
    spots, loads, omega = solution.hot_spots, solution.loads.values(), 2 * np.pi * frequency
    chosen = direction.only(np.array(states))
    dynamics = prepare_dynamics(
        solution.modes, gather_reactions(solution.modes, loads, seas, chosen, omega), plan.coupled
    )
    for heading, share in system.headings(direction):
        forces = wave_forces(loads, seas, chosen, omega, heading)
        transfer = wave_transfer(dynamics, forces, spots, field_readings(forces, spots))
        yield share, np.array([transfer.readings(state) for state in range(len(states))])


@dataclass(frozen=True, eq=False)
class RandomReadings:
    frequency: Float[np.ndarray, "cells"]  # Hz
    width: Float[np.ndarray, "cells"]  # Hz
    per_term: Float[np.ndarray, "details feeds terms"]
    terms: Complex[np.ndarray, "inputs terms cells"]

    def of_detail(self, number: int) -> Complex[np.ndarray, "inputs feeds cells"]:
        """Amplitudes whose squares add up to the variance."""
        return self.per_term[number] @ self.terms

    def covariance(self, number: int) -> Float[np.ndarray, "feeds feeds"]:
        of_terms = (self.terms @ self.terms.conj().swapaxes(1, 2)).real.sum(axis=0)
        return self.per_term[number] @ of_terms @ self.per_term[number].T


def random_readings(seas: Seas, solution: Solution, direction: Direction, state: int) -> RandomReadings | None:
    """Under the rotor's loads; None without wind."""
    rotor = solution.loads.get("rotor")
    forces = rotor.random_forces() if rotor else None
    if rotor is None or forces is None:
        return None
    frequency = cell_frequencies(forces)
    loads = own_first(rotor, solution.loads.values())
    alone = direction.only(np.array([state]))
    reactions = gather_reactions(solution.modes, loads, seas, alone, 2 * np.pi * frequency)
    condition = alone.own(forces.condition)[0]
    terms = random_terms(forces, condition, solution.modes, reactions.damping[0], reactions.impedances)
    per_term = solution.hot_spots.gather(random_term_readings(forces, solution.modes, loads))
    return RandomReadings(frequency, np.diff(forces.edges), per_term, terms.transpose(2, 1, 0))
