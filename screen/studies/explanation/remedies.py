"""What to change next: the sizes that buy the governing details most life for their steel."""

import logging
from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.case import Case
from screen.details.hot_spots import Selection
from screen.environment.sampling import is_large, sampled_seas
from screen.errors import InputError
from screen.structure.assembly import steel_mass
from screen.studies.explanation.report_curves import distinct_details
from screen.studies.model import Evaluator, prepare_evaluator
from screen.studies.run import RunResult
from screen.studies.sizing.variables import Variables, choose_variables, is_diameter

DETAILS, MOST_TRIED, MOST_SHOWN = 3, 10, 3
WALL_STEP, DIAMETER_STEP = 0.001, 0.01  # m
LEAST_GAIN = 0.005  # of the life

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Remedy:
    detail: str
    path: str
    size: float  # m, as it is
    step: float  # m, that is added
    life_gain: float  # as a fraction
    steel_kg: float  # that is added


def _at_detail(evaluator: Evaluator, variables: Variables, number: int) -> list[int]:
    """The variables of the tubes that meet at a detail, its own first."""
    catalogue, paths = evaluator.prepared.catalogue, evaluator.prepared.structure.paths
    detail, topology = catalogue.details[number], catalogue.topology
    members = [topology.frame.members[detail.member], *(end.member for end in topology.ends_at.get(detail.node, []))]
    owners = (variables.owner[paths.index(size.path)] for each in members for tube in each.tubes for size in tube)
    return [int(owner) for owner in dict.fromkeys(owners) if owner >= 0]


def _worst_points(case: Case, evaluator: Evaluator, method: str, numbers: list[int]) -> tuple[Evaluator, Selection]:
    """With an evaluator that takes a sample of the sea states, if they are very many."""
    prepared = evaluator.prepared
    evaluation, points, damage = evaluator.in_full(prepared.structure.design)
    chosen = Selection(np.array(numbers), tuple(prepared.catalogue.laws.curves[n] for n in numbers), points[numbers])
    if not is_large(evaluator.seas):
        return evaluator, chosen
    shares: Float[np.ndarray, "details spots"] = points[numbers] / evaluation.damage[numbers, None]
    importance = np.einsum("dnhs,nh->ds", damage[:, numbers], shares)
    return prepare_evaluator(case, method, sampled_seas(evaluator.seas, importance)), chosen


def remedies(case: Case, result: RunResult) -> list[Remedy]:
    """For each of the worst few details, the best first. Each comes from an analysis with that one size raised.

    Only the sizes that `size` would move are tried, and of those only the ones at the detail itself.
    """
    _logger.info("Trying larger sizes at the worst details")
    evaluator = prepare_evaluator(case, result.method)
    structure, catalogue = evaluator.prepared.structure, evaluator.prepared.catalogue
    governing = distinct_details(catalogue, (detail.name for detail in result.details if detail.life_years), DETAILS)
    try:
        variables = choose_variables(case, structure, catalogue)
    except InputError:  # which `size` reports, if it is asked
        return []
    tried = [each for number in governing.values() for each in _at_detail(evaluator, variables, number)]
    if not tried:
        return []
    evaluator, chosen = _worst_points(case, evaluator, result.method, list(governing.values()))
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
    ranked = (sorted(own, key=lambda remedy: -remedy.life_gain / remedy.steel_kg) for own in found.values())
    return [remedy for own in ranked for remedy in own[:MOST_SHOWN]]
