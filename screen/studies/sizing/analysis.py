"""The fatigue of each design that the search tries, in every scenario of marine growth.

A costly table of sea states is replaced by a small sample of it. The sample's damage at each hot spot is *calibrated*:
it is multiplied by the factor that makes it that of the whole table at one design. That factor changes far more
slowly than the damage does, so the whole table is needed only at the start and near the optimum.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from jaxtyping import Float

from screen.arrays.threads import map_on_threads
from screen.case.schema.case import Case
from screen.details.hot_spots import SPOTS
from screen.environment.sampling import SMALL_SAMPLE_WITH_WIND, is_large, small_sample
from screen.environment.seas import Seas
from screen.errors import ConvergenceError
from screen.methods.method import over_lifetime
from screen.structure.assembly import steel_mass
from screen.structure.model import REPORTED_MODES
from screen.structure.sizes import Design
from screen.structure.sparse import UnstableError
from screen.studies.model import Evaluation, Evaluator, prepare_evaluator

Result = TypeVar("Result")

NO_DAMAGE_AT_SPOT = 1e-30
FAILING = 1e12


class Analysed(NamedTuple):
    """One design in one scenario."""

    evaluation: Evaluation
    worst_points: Float[np.ndarray, "all spots"]  # as weights
    lifetime_damage: Float[np.ndarray, "all spots"]  # before the calibration
    importance: Float[np.ndarray, "directions states"]  # the sum of each sea state's parts of the utilisations


def is_costly(seas: Seas) -> bool:
    return is_large(seas) or (seas.wind is not None and seas.states.size > 2 * SMALL_SAMPLE_WITH_WIND)


def _failing(evaluator: Evaluator, design: Design) -> Analysed:
    """For a trial step that buckles or cannot be solved. The search will take it back."""
    damage = np.full(len(evaluator.design_fatigue_factors), FAILING)
    mass = steel_mass(evaluator.steps.beams, design)
    evaluation = Evaluation(damage, damage, np.full(REPORTED_MODES, 1e-3), mass)
    first_spots = np.eye(SPOTS)[np.zeros(len(evaluator.steps.laws.feeds), int)]
    return Analysed(evaluation, first_spots, np.full(first_spots.shape, FAILING), evaluator.seas.shares)


def _analysed(evaluator: Evaluator, design: Design, factor: Float[np.ndarray, "all spots"] | float) -> Analysed:
    count = len(evaluator.design_fatigue_factors)
    evaluation, points, damage = evaluator.in_full(design, factor)
    at_points = np.einsum("dnhs,nh->nds", damage[:, :count], points[:count])
    # All details that fail count alike, since each will end near its limit.
    weights = evaluator.design_fatigue_factors / np.maximum(evaluation.utilisation, 1.0)
    return Analysed(evaluation, points, over_lifetime(damage), np.tensordot(weights, at_points, 1))


def in_each(function: Callable[[int], Result], count: int) -> list[Result]:
    """The cores share the scenarios."""
    with map_on_threads(function, count) as results:
        return list(results)


class Analysis:
    """`for_search` is the evaluator of the `whole` table, until a calibration replaces it with that of a sample."""

    def __init__(self, case: Case, method: str, scenario_count: int) -> None:
        self._case, self._method = case, method
        self.whole = self.for_search = prepare_evaluator(case, method)
        self._factors: list[Float[np.ndarray, "all spots"] | float] = [1.0] * scenario_count
        self._has_succeeded = False

    def _attempt(self, evaluator: Evaluator, design: Design, factor: np.ndarray | float = 1.0) -> Analysed:
        try:
            return _analysed(evaluator, design, factor)
        except (UnstableError, ConvergenceError) as error:
            if isinstance(error, ConvergenceError) and not self._has_succeeded:
                raise
            return _failing(evaluator, design)

    def __call__(self, design: Design, scenario: int) -> Analysed:
        found = self._attempt(self.for_search, design, self._factors[scenario])
        self._has_succeeded = True
        return found

    def _of_whole(self, designs: list[Design]) -> list[Analysed]:
        if is_large(self.whole.seas):  # the cores then share its directions
            return [self._attempt(self.whole, design) for design in designs]
        return in_each(lambda number: self._attempt(self.whole, designs[number]), len(designs))

    def calibrate(self, designs: list[Design]) -> None:
        """At one design, given for each scenario. The first call draws the sample, by the damage found there."""
        of_whole = self._of_whole(designs)
        if self.for_search is self.whole:
            importance = np.sum([each.importance for each in of_whole], axis=0)
            sample = small_sample(self.whole.seas, importance)
            self.for_search = prepare_evaluator(self._case, self._method, sample)
        of_sample = in_each(lambda number: self._attempt(self.for_search, designs[number]), len(designs))
        self._factors = [
            (whole.lifetime_damage + NO_DAMAGE_AT_SPOT) / (sample.lifetime_damage + NO_DAMAGE_AT_SPOT)
            for whole, sample in zip(of_whole, of_sample, strict=True)
        ]
