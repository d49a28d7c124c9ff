"""Minimises the mass with SciPy's SLSQP (Kraft 1988).

The unknowns are the logarithms x of the sizes, and one slack s:

    minimise  ln mass(x) + PENALTY × s    such that    margins(x) + s ≥ 0  and  s ≥ 0

The slack relaxes every constraint, at a price far above any saving of steel. So each step has a solution, and a
problem with no feasible design ends at the least violation, where the conflict shows.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from scipy.optimize import minimize

from screen.studies.sizing.problem import Point, Problem
from screen.studies.sizing.variables import Variables

MOST_ITERATIONS = 60
MARGIN = 2e-4
"""Kept in hand on utilisations and frequencies, so that an iterate that has all but converged is feasible."""
SETTLED = 3e-4
"""The change in the logarithm of the mass, over each of two iterations, at which the search ends."""
PENALTY = 30.0
MOST_TRIALS = 5
"""A step that has to be shortened this often shows that the slopes or the curvature have gone stale."""
MOST_RESTARTS = 3

Unknowns = Float[np.ndarray, "unknowns"]


class Search(NamedTuple):
    last: Point
    converged: bool


class _Settled(Exception):
    """Ends the search from within, since SLSQP's own test asks for far more digits than a design has."""


class _Stalled(Exception):
    """Ends the search from within, so that it can start afresh."""


def _merit(point: Point) -> float:
    """The objective, with the least slack that the point needs."""
    violation = max(0.0, -point.margins.min())
    return float(np.log(point.mass) + PENALTY * violation)


def has_settled(iterates: Sequence[Point]) -> bool:
    """Whether the last three agree. Without a feasible design the penalty rules the merit, and less is asked."""
    if len(iterates) <= 3:
        return False
    tolerance = SETTLED if iterates[-1].feasible else SETTLED * PENALTY / 10
    return bool(np.ptp([_merit(point) for point in iterates[-3:]]) < tolerance)


class _WithSlack:
    """The problem as SLSQP sees it."""

    def __init__(self, problem: Problem, observe: Callable[[Point], None]) -> None:
        self._problem, self._observe = problem, observe
        self._trials = 0  # since the last iterate
        self.restarts = 0
        # SLSQP's first step is the gradient itself, so this makes it of the size of a usual change.
        self._scale = 2.0 * max(len(problem.start), 2) ** 0.5
        self._in_hand = MARGIN * problem.is_physical
        self.iterates: list[Point] = []

    def start(self) -> Unknowns:
        """At the case's own design, or else at the last iterate."""
        point = self.iterates[-1] if self.iterates else self._problem.at(self._problem.start)
        shortfall = self._in_hand - point.margins
        self._trials = 0
        return np.append(point.logarithms, max(0.0, shortfall.max()))

    def point(self, unknowns: Unknowns) -> Point:
        return self._problem.at(unknowns[:-1])

    def objective(self, unknowns: Unknowns) -> float:
        self._trials += 1
        if self._trials > MOST_TRIALS and self.restarts < MOST_RESTARTS and len(self.iterates) > 1:
            raise _Stalled
        return float(self._scale * (np.log(self.point(unknowns).mass) + PENALTY * unknowns[-1]))

    def objective_slopes(self, unknowns: Unknowns) -> Unknowns:
        of_mass, _ = self._problem.slopes(self.point(unknowns))
        return self._scale * np.append(of_mass, PENALTY)

    def margins(self, unknowns: Unknowns) -> Float[np.ndarray, "margins"]:
        return self.point(unknowns).margins - self._in_hand + unknowns[-1]

    def margin_slopes(self, unknowns: Unknowns) -> Float[np.ndarray, "margins unknowns"]:
        """SLSQP asks for these only at a step that it has accepted, so this is where an iteration ends."""
        point = self.point(unknowns)
        self._accept(point)
        _, of_margins = self._problem.slopes(point)
        return np.column_stack([of_margins, np.ones(len(of_margins))])

    def _accept(self, point: Point) -> None:
        self._trials = 0
        if self.iterates and point is self.iterates[-1]:
            return
        self.iterates.append(point)
        if len(self.iterates) > 1:
            self._observe(point)
        if has_settled(self.iterates):
            raise _Settled


def _search(relaxed: _WithSlack, variables: Variables, observe: Callable[[Point], None]) -> Search:
    size_bounds = zip(np.log(variables.lower), np.log(variables.upper), strict=True)
    try:
        outcome = minimize(
            relaxed.objective,
            relaxed.start(),
            jac=relaxed.objective_slopes,
            bounds=[*size_bounds, (0, None)],
            constraints={"type": "ineq", "fun": relaxed.margins, "jac": relaxed.margin_slopes},
            method="SLSQP",
            options={"maxiter": max(MOST_ITERATIONS - len(relaxed.iterates), 1), "ftol": 1e-5},
        )
    except _Settled:
        return Search(relaxed.iterates[-1], True)
    last = relaxed.point(outcome.x)
    if last is not relaxed.iterates[-1]:
        observe(last)
    return Search(last, bool(outcome.success))


def minimise(problem: Problem, observe: Callable[[Point], None]) -> Search:
    """Search from the case's own design, calling `observe` after each iteration."""
    relaxed = _WithSlack(problem, observe)
    while True:
        try:
            return _search(relaxed, problem.variables, observe)
        except _Stalled:
            relaxed.restarts += 1
            problem.renew_slopes(relaxed.iterates[-1])
