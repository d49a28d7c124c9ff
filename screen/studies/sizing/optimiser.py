"""Minimises the mass by a sequence of simple models, each built on one analysis.

The unknowns are the logarithms of the sizes, in which the margins are nearly linear. So a step can be long, and needs
no line search. A size that swings to and fro is given more curvature, which damps it, as in Svanberg (1987).
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from screen.studies.sizing.problem import Point, Problem
from screen.studies.sizing.step import PENALTY, ByVariable, LocalModel, best_step

MOST_ITERATIONS = 60
MARGIN = 2e-4
"""Kept in hand on utilisations and frequencies, so that an iterate that has all but converged is feasible."""
SETTLED = 1e-4
"""The search ends when a step promises to save less than this share of the mass."""
NEARLY_SETTLED = 0.02
"""The same share, and the violation, below which it pays to calibrate a sample of the sea states again."""
LONGEST_STEP = 0.7
"""In the logarithm of any size: about a factor of two."""
GROSS_VIOLATION = 0.5
"""A step that adds this much has left the models' range, and is taken back."""
CLEAR_VIOLATION, LEAST_MENDED = 0.01, 0.03
"""The search gives up on a violation above the first, if the longest step would mend less than this share of it."""
LEAST_MASS_SHARE = 1e-4
STIFFENING, SOFTENING = 3.0, 0.6


class Search(NamedTuple):
    last: Point
    converged: bool


def _violation(point: Point) -> float:
    return max(0.0, -float(point.margins.min()))


def _merit(point: Point) -> float:
    """The logarithm of the mass, plus the price of the least slack that the point needs."""
    return float(np.log(point.mass) + PENALTY * _violation(point))


def _is_progress(trial: Point, iterates: Sequence[Point]) -> bool:
    """A long step may overstep a curved limit and the next one mend that, so it is set beside the last two."""
    return _merit(trial) < max(map(_merit, iterates[-2:])) - SETTLED / 10


def _local_model(problem: Problem, point: Point, damping: ByVariable) -> LocalModel:
    """The mass is a sum of exponentials of the unknowns, so its curvature in each is about its slope."""
    mass_slopes, margin_slopes = problem.slopes(point)
    curvatures = damping * np.maximum(np.abs(mass_slopes), LEAST_MASS_SHARE)
    return LocalModel(mass_slopes, curvatures, point.margins - MARGIN * problem.is_physical, margin_slopes)


def _step_within(limit: float, problem: Problem, point: Point, model: LocalModel) -> ByVariable:
    to_lower = np.log(problem.variables.lower) - point.logarithms
    to_upper = np.log(problem.variables.upper) - point.logarithms
    return best_step(model, np.clip(to_lower, -limit, 0), np.clip(to_upper, 0, limit))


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
    left = model.violation(_step_within(LONGEST_STEP, problem, point, model))
    return left > (1 - LEAST_MENDED) * _violation(point)


def _has_nearly_settled(point: Point, model: LocalModel, step: ByVariable) -> bool:
    return max(abs(model.mass_change(step)), _violation(point) - model.violation(step)) < NEARLY_SETTLED


def _damping_after(damping: ByVariable, step: ByVariable, earlier_step: ByVariable) -> ByVariable:
    turned_back = step * earlier_step < 0
    return np.where(turned_back, STIFFENING * damping, np.maximum(SOFTENING * damping, 1.0))


def minimise(problem: Problem, observe: Callable[[Point], None]) -> Search:
    """Search from the case's own design, calling `observe` after each iteration."""
    iterates = [problem.at(problem.start)]
    limit = LONGEST_STEP
    damping, earlier_step = np.ones_like(problem.start), np.zeros_like(problem.start)
    for _ in range(MOST_ITERATIONS):
        point = iterates[-1]
        model = _local_model(problem, point, damping)
        step = _step_within(limit, problem, point, model)
        has_settled = _has_settled(point, model, step) or _is_hopeless(problem, point, model)
        if not problem.is_calibrated_near(point) and (has_settled or _has_nearly_settled(point, model, step)):
            iterates, limit = [problem.calibrated(point)], LONGEST_STEP
            continue
        if has_settled:
            return Search(point, True)

        trial = problem.at(point.logarithms + step)
        if _violation(trial) > _violation(point) + GROSS_VIOLATION:
            limit = np.abs(step).max() / 2
            problem.renew_slopes(point)
            continue
        limit = min(1.5 * limit, LONGEST_STEP) if _is_progress(trial, iterates) else np.abs(step).max() / 2
        damping, earlier_step = _damping_after(damping, step, earlier_step), step
        iterates.append(trial)
        observe(trial)
    return Search(iterates[-1], False)
