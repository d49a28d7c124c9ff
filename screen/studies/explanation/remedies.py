"""What to change next: the sizes that buy the governing details most life for their steel."""

from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.details.hot_spots import Selection
from screen.environment.sampling import is_large, small_sample
from screen.errors import InputError
from screen.structure.assembly import steel_mass
from screen.studies.explanation.worst_points import WorstPoints
from screen.studies.model import Evaluator, prepare_evaluator
from screen.studies.sizing.variables import Variables, choose_variables, is_diameter

MOST_TRIED, MOST_SHOWN = 10, 3
WORTH_SHOWING = 0.1  # of the best one's gain for its steel
WALL_STEP, DIAMETER_STEP = 0.001, 0.01  # m
LEAST_GAIN = 0.005  # of the life


@dataclass(frozen=True)
class Remedy:
    detail: str
    path: str
    size: float  # m, as it is
    step: float  # m, that is added
    life_gain: float  # as a fraction
    steel_kg: float  # that is added

    @property
    def gain_per_kg(self) -> float:
        return self.life_gain / self.steel_kg


def _at_detail(evaluator: Evaluator, variables: Variables, number: int) -> list[int]:
    """The variables of the tubes that meet at a detail, its own first."""
    catalogue, paths = evaluator.prepared.catalogue, evaluator.prepared.structure.paths
    detail, topology = catalogue.details[number], catalogue.topology
    nodes = [detail.node, *(leader for leader, tied in topology.frame.rigid_links if tied == detail.node)]
    ends = [end for node in nodes for end in topology.ends_at.get(node, [])]
    members = [topology.frame.members[detail.member], *(end.member for end in ends)]
    owners = (variables.owner[paths.index(size.path)] for each in members for tube in each.tubes for size in tube)
    return [int(owner) for owner in dict.fromkeys(owners) if owner >= 0]


def _best(candidates: list[Remedy]) -> list[Remedy]:
    ranked = sorted(candidates, key=lambda remedy: -remedy.gain_per_kg)[:MOST_SHOWN]
    return [remedy for remedy in ranked if remedy.gain_per_kg > WORTH_SHOWING * ranked[0].gain_per_kg]


def remedies(case: Case, method: str, worst: WorstPoints) -> list[Remedy]:
    """For each of the worst few details, the best first. Each comes from an analysis with that one size raised.

    Only the sizes that `size` would move are tried, and of those only the ones at the detail itself. Of very many
    sea states, a sample serves.
    """
    governing = worst.numbers
    if not governing:
        return []
    sample = small_sample(worst.seas, worst.shares) if is_large(worst.seas) else None
    evaluator = prepare_evaluator(case, method, sample)
    structure, catalogue = evaluator.prepared.structure, evaluator.prepared.catalogue
    try:
        variables = choose_variables(case, structure, catalogue)
    except InputError:  # which `size` reports, if it is asked
        return []
    tried = [each for number in governing.values() for each in _at_detail(evaluator, variables, number)]
    numbers = list(governing.values())
    chosen = Selection(np.array(numbers), tuple(catalogue.laws.curves[number] for number in numbers), worst.weights)
    damage, mass = evaluator.damage(structure.design, chosen), steel_mass(structure.beams, structure.design)

    found: dict[str, list[Remedy]] = {name: [] for name in governing}
    for variable in list(dict.fromkeys(tried))[:MOST_TRIED]:
        path, size = variables.paths[variable][0], float(variables.start[variable])
        step = DIAMETER_STEP if is_diameter(path) else WALL_STEP
        design = structure.design + step * (variables.owner == variable)
        gains = damage / np.maximum(evaluator.damage(design, chosen), 1e-300) - 1
        steel = float(steel_mass(structure.beams, design) - mass)
        for name, gain in zip(governing, gains.tolist(), strict=True):
            if gain > LEAST_GAIN and steel > 0:
                found[name].append(Remedy(name, path, size, step, gain, steel))
    return [remedy for own in found.values() for remedy in _best(own)]
