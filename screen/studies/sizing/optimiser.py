"""Minimises the mass with SciPy's SLSQP (Kraft 1988)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from screen.studies.sizing.problem import Point, Problem

MOST_ITERATIONS = 60
MARGIN = 2e-4
"""Kept in hand on utilisations and frequencies, so that an iterate that has all but converged is feasible."""
SETTLED = 3e-4
"""The change in the logarithm of the mass, over each of two iterations, at which the search ends."""
PENALTY = 30.0


class Search(NamedTuple):
    last: Point
    converged: bool


class _Settled(Exception):
    pass


def minimise(problem: Problem, observe: Callable[[Point], None]) -> Search:
    """Search from the case's own design, calling `observe` after each iteration.

    One slack variable relaxes every constraint, at a price far above any saving of steel. So each step has
    a solution, and a problem with no feasible design ends at the least violation, where the conflict shows.
    """
    count = len(problem.start)
    # SLSQP's first step is the gradient itself, so this makes it of the size of a usual change.
    scale = 2.0 * max(count, 2) ** 0.5
    margin = MARGIN * problem.is_physical
    trail: list[Point] = []

    def merit(point: Point) -> float:
        return float(np.log(point.mass) + PENALTY * max(0.0, -point.margins.min()))

    def jacobian(z: np.ndarray) -> np.ndarray:
        point = problem.at(z[:-1])
        if not trail or point is not trail[-1]:
            trail.append(point)
            if len(trail) > 1:
                observe(point)
            if len(trail) > 3 and np.ptp([merit(earlier) for earlier in trail[-3:]]) < SETTLED * (
                1 if point.feasible else PENALTY / 10
            ):
                raise _Settled
        return np.column_stack([problem.slopes(point)[1], np.ones(len(margin))])

    variables = problem.variables
    try:
        outcome = minimize(
            lambda z: scale * (np.log(problem.at(z[:-1]).mass) + PENALTY * z[-1]),
            np.r_[problem.start, max(0.0, (margin - problem.at(problem.start).margins).max())],
            jac=lambda z: scale * np.r_[problem.slopes(problem.at(z[:-1]))[0], PENALTY],
            bounds=[*zip(np.log(variables.lower), np.log(variables.upper), strict=True), (0, None)],
            constraints={"type": "ineq", "fun": lambda z: problem.at(z[:-1]).margins - margin + z[-1], "jac": jacobian},
            method="SLSQP",
            options={"maxiter": MOST_ITERATIONS, "ftol": 1e-5},
        )
    except _Settled:
        return Search(trail[-1], True)
    last = problem.at(outcome.x[:-1])
    if last is not trail[-1]:
        observe(last)
    return Search(last, bool(outcome.success))
