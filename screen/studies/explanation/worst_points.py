"""Where around each weld the damage is worst, and in which sea states, for the curves of a report."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.details.catalogue import Catalogue
from screen.details.hot_spots import worst_point
from screen.environment.sampling import is_large, sampled_seas
from screen.environment.seas import Seas
from screen.methods.method import Method, Solution, over_lifetime
from screen.pipeline.prepare import Prepared
from screen.studies.model import prepare_evaluator
from screen.studies.run import DetailResult, RunResult

DRAWN_DETAILS = 4
TINY = 1e-300


@dataclass(frozen=True, eq=False)
class WorstPoints:
    """Of the few details whose curves are drawn."""

    numbers: dict[str, int]  # by name
    weights: Float[np.ndarray, "drawn spots"]
    seas: Seas
    damage: Float[np.ndarray, "drawn directions states"]

    @property
    def shares(self) -> Float[np.ndarray, "directions states"]:
        return _summed_shares(self.damage)


def _summed_shares(damage: Float[np.ndarray, "drawn directions states"]) -> Float[np.ndarray, "directions states"]:
    """Each sea state's part of each detail's damage, summed over the details."""
    totals = damage.sum(axis=(1, 2), keepdims=True)
    return (damage / np.maximum(totals, TINY)).sum(axis=0)


def distinct_details(catalogue: Catalogue, names: Iterable[str], most: int) -> dict[str, int]:
    """The numbers of the first few names, one for each kind and level: neighbours' curves would hide each other."""
    first: dict[tuple[str, float], str] = {}
    for name in names:
        detail = catalogue.details[catalogue.numbers[name]]
        first.setdefault((detail.kind, round(detail.position[2], 1)), name)
    return {name: catalogue.numbers[name] for name in list(first.values())[:most]}


def _from_totals(
    seas: Seas, directions_deg: list[float], detail: DetailResult
) -> Float[np.ndarray, "directions states"]:
    """Each sea state's damage, shared among its directions as the whole damage is. Exact if it has only one."""
    degrees = np.degrees(seas.given_directions).round(9)[seas.numbers]
    places = [directions_deg.index(each) for each in degrees.tolist()]
    time_by_direction = np.bincount(places, seas.shares.sum(axis=1), len(directions_deg))
    rate = np.array(detail.damage_by_direction) / np.maximum(time_by_direction, TINY)
    weights = seas.shares * rate[places, None]
    share_of_sea = weights / np.maximum(seas.by_sea(weights)[seas.states], TINY)
    return np.array(detail.damage_by_sea_state)[seas.states] * share_of_sea


def worst_points(prepared: Prepared, method: Method, solution: Solution, result: RunResult) -> WorstPoints:
    """A large table of sea states is not analysed again. A sample of it then says which points are the worst."""
    seas = prepared.seas
    damaged = {detail.name: detail for detail in result.details if detail.damage}
    drawn = distinct_details(prepared.catalogue, damaged, DRAWN_DETAILS)
    numbers = list(drawn.values())
    if drawn and is_large(seas):
        at_points = np.array([_from_totals(seas, result.directions_deg, damaged[name]) for name in drawn])
        sample = sampled_seas(seas, _summed_shares(at_points))
        _, weights, _ = prepare_evaluator(prepared.case, result.method, sample).in_full(prepared.structure.design)
    else:
        damage = method.damage(seas, solution)
        _, weights = worst_point(solution.hot_spots, over_lifetime(damage))
        at_points = np.einsum("dnhs,nh->nds", damage[:, numbers], weights[numbers])
    return WorstPoints(drawn, weights[numbers], seas, at_points)
