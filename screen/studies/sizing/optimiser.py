"""Minimises the mass by a sequence of simple models, each built on one analysis.

The unknowns are the logarithms of the sizes, in which the margins are nearly linear. So a step can be long, and is
shortened only if it fails. Where they do curve, as near a resonance, the model learns that from step to step.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from screen.studies.sizing.analysis import FAILING
from screen.studies.sizing.problem import Point, Problem
from screen.studies.sizing.step import PENALTY, ByVariable, LocalModel, best_step, learnt_curvature, multipliers
from screen.studies.sizing.variables import is_diameter

MOST_STEPS = 80
MARGIN = 2e-4
"""Kept in hand on utilisations and frequencies, so that an iterate that has all but converged is feasible."""
SETTLED = 1e-4
"""The search ends when a step promises to save less than this share of the mass."""
NEARLY_SETTLED = 0.02
"""The same share, and the violation, below which it pays to calibrate a sample of the sea states again."""
LONGEST_STEP = 0.7
"""In the logarithm of any size: about a factor of two."""
LEAST_PRICE = 1.0
"""Of a violation. A stress that is 1 % too high takes about 1 % of steel to mend."""
CLEAR_VIOLATION, LEAST_MENDED = 0.01, 0.03
"""The search gives up on a violation above the first, if the longest step would mend less than this share of it."""
PATIENCE, WORTHWHILE = 4, 1e-3
"""The steps get ever shorter while so many of them together save less than this share of the mass."""
LEAST_MASS_SHARE = 1e-4
STURDIER = 4.0
"""A search that finds no design starts once more, with walls so many times as thick."""


class Search(NamedTuple):
    last: Point
    converged: bool


class _Taken(NamedTuple):
    """The step that led to the latest point."""

    model: LocalModel
    step: ByVariable
    prices: np.ndarray


def _violation(point: Point) -> float:
    return max(0.0, -float(point.margins.min()))


def _merits(points: Sequence[Point], prices: np.ndarray) -> list[float]:
    """The logarithm of each one's mass, plus twice what it would cost to mend its violation."""
    price = max(2 * float(prices.sum()), LEAST_PRICE)
    return [float(np.log(point.mass) + price * _violation(point)) for point in points]


def _is_progress(merits: Sequence[float]) -> bool:
    """A long step may overstep a curved limit and the next one mend that, so it is set beside the two before."""
    return merits[-1] < max(merits[-3:-1]) - SETTLED / 10


def _is_circling(merits: Sequence[float], step: ByVariable, before: _Taken | None) -> bool:
    """It turns back and gains little, as around a kink where the worst hot spot changes. Shorter steps end that."""
    if before is None or step @ before.step >= 0 or len(merits) <= PATIENCE:
        return False
    return min(merits[-PATIENCE:]) > min(merits[:-PATIENCE]) - WORTHWHILE


def _local_model(problem: Problem, point: Point, taken: _Taken | None) -> LocalModel:
    """The mass is a sum of exponentials of the unknowns, so at first its curvature in each is about its slope."""
    mass_slopes, margin_slopes = problem.slopes(point)
    of_mass = np.diag(np.maximum(np.abs(mass_slopes), LEAST_MASS_SHARE))
    model = LocalModel(mass_slopes, of_mass, point.margins - MARGIN * problem.is_physical, margin_slopes)
    if taken is None:
        return model
    return model._replace(curvature=learnt_curvature(taken.model, model, taken.step, taken.prices))


def _room(limit: float, problem: Problem, point: Point) -> tuple[ByVariable, ByVariable]:
    """The lowest and the highest step in each size."""
    to_lower = np.log(problem.variables.lower) - point.logarithms
    to_upper = np.log(problem.variables.upper) - point.logarithms
    return np.clip(to_lower, -limit, 0), np.clip(to_upper, 0, limit)


def _has_settled(point: Point, model: LocalModel, step: ByVariable) -> bool:
    """Without a feasible design the penalty rules the merit, and less is asked."""
    saving = -model.mass_change(step)
    if point.feasible:
        return saving < SETTLED
    mended = model.violation(0 * step) - model.violation(step)
    return saving + PENALTY * mended < 10 * SETTLED


def _is_hopeless(problem: Problem, point: Point, model: LocalModel) -> bool:
    """Whether the limits conflict. There is then no point in saving steel."""
    if _violation(point) < CLEAR_VIOLATION:
        return False
    boldest = best_step(_local_model(problem, point, None), *_room(LONGEST_STEP, problem, point))
    left = model.violation(boldest)
    return left > (1 - LEAST_MENDED) * _violation(point)


def _has_nearly_settled(point: Point, model: LocalModel, step: ByVariable) -> bool:
    return max(abs(model.mass_change(step)), _violation(point) - model.violation(step)) < NEARLY_SETTLED


def _descend(problem: Problem, start: Point, observe: Callable[[Point], None]) -> Search:
    iterates = [start]
    limit = LONGEST_STEP
    taken = None
    for _ in range(MOST_STEPS):
        point = iterates[-1]
        model = _local_model(problem, point, taken)
        room = _room(limit, problem, point)
        step = best_step(model, *room)
        has_settled = _has_settled(point, model, step) or _is_hopeless(problem, point, model)
        if not problem.is_calibrated_near(point) and (has_settled or _has_nearly_settled(point, model, step)):
            iterates, limit = [problem.calibrated(point)], LONGEST_STEP
            continue
        if has_settled:
            return Search(point, True)

        trial, prices = problem.at(point.logarithms + step), multipliers(model, step, *room)
        merits = _merits([*iterates, trial], prices)
        if not _is_progress(merits):
            limit = np.abs(step).max() / 2
            problem.renew_slopes(point)
            continue
        limit = np.abs(step).max() / 2 if _is_circling(merits, step, taken) else min(1.5 * limit, LONGEST_STEP)
        taken = _Taken(model, step, prices)
        iterates.append(trial)
        observe(trial)
    return Search(iterates[-1], False)


def rank(point: Point) -> tuple[bool, float]:
    """Sorts the feasible first, by mass, and then the others by their violation."""
    return (False, point.mass) if point.feasible else (True, _violation(point))


def _sturdier_start(problem: Problem) -> ByVariable:
    is_wall = np.array([not is_diameter(paths[0]) for paths in problem.variables.paths])
    return np.minimum(problem.start + is_wall * np.log(STURDIER), np.log(problem.variables.upper))


def minimise(problem: Problem, observe: Callable[[Point], None]) -> Search:
    """Search from the case's own design, calling `observe` after each iteration.

    A design that is softer than the waves gets worse as it stiffens, until it has passed through their resonance.
    No local search gets across that, so one that fails is tried again from the stiff side.
    """
    first = _descend(problem, problem.at(problem.start), observe)
    if _violation(first.last) < CLEAR_VIOLATION or any(point.feasible for point in problem.evaluated()):
        return first
    start = _sturdier_start(problem)
    if np.allclose(start, problem.start):
        return first
    sturdier = problem.at(start)
    if sturdier.utilisation.max() >= FAILING:  # it cannot be solved, as when a hull capsizes
        return first
    observe(sturdier)
    second = _descend(problem, sturdier, observe)
    return min(first, second, key=lambda search: rank(search.last))
