"""From the continuous optimum to sizes that can be bought: plate steps, or a catalogue of tubes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.linalg
from scipy.optimize import Bounds, LinearConstraint, milp

from screen.case.schema.case import document_of
from screen.studies.sizing.problem import TOLERANCE, Point, Problem
from screen.studies.sizing.variables import is_diameter

MOST_ROUNDS = 12
NEAREST_TUBES = 16


class Choice(NamedTuple):
    """Exactly one row of `sizes` (m) is taken for these variables."""

    variables: list[int]
    sizes: np.ndarray


def catalogue_choices(problem: Problem) -> list[Choice]:
    """For each section with a variable, the catalogue's tubes within its bounds. Cans are rolled from plate."""
    case, structure, variables = problem.case, problem.structure, problem.variables
    tubes = np.array([(tube.diameter, tube.thickness) for tube in case.sizing.catalogue])
    choices = []
    for name in case.structure.sections if len(tubes) else ():
        paths = [f"structure.sections.{name}.{key}" for key in ("diameter", "thickness")]
        places = [structure.paths.index(path) for path in paths if path in structure.paths]
        free = variables.owner[places] >= 0
        if free.any():
            low, high = (
                np.where(free, bound[variables.owner[places]], structure.design[places])
                for bound in (variables.lower, variables.upper)
            )
            fitting = tubes[((low - 1e-9 <= tubes) & (tubes <= high + 1e-9)).all(axis=1)]
            if not len(fitting):
                raise document_of(case).error(
                    "sizing.catalogue", f"no tube fits the bounds and the fixed sizes of section '{name}'. Add one."
                )
            choices.append(Choice(variables.owner[places][free].tolist(), fitting[:, free]))
    if len(tubes) and not choices:
        raise document_of(case).error("sizing.catalogue", "has no effect, for no variable is a section's. Remove it.")
    return choices


def _stepped_sizes(size: float, step: float, lower: float, upper: float) -> np.ndarray:
    """A few multiples of the step around a size, within its bounds; the size itself if there is none."""
    first_above = np.ceil(size / step - 1e-6)
    sizes = step * (first_above + np.arange(-2, 4))
    sizes = sizes[(lower - 1e-9 <= sizes) & (sizes <= upper + 1e-9)]
    return sizes if len(sizes) else np.array([size])


def _choices(problem: Problem, optimum: np.ndarray) -> Iterator[Choice]:
    """Near the `optimum` sizes (m): the catalogue's tubes where there are any, and otherwise steps."""
    options, variables = problem.case.sizing, problem.variables
    listed = catalogue_choices(problem)
    for choice in listed:
        distance = np.linalg.norm(np.log(choice.sizes / optimum[choice.variables]), axis=1)
        nearest = np.argsort(distance, kind="stable")[:NEAREST_TUBES]
        yield Choice(choice.variables, choice.sizes[nearest])
    for index, size in enumerate(optimum):
        if any(index in choice.variables for choice in listed):
            continue
        step = options.diameter_step if is_diameter(variables.paths[index][0]) else options.plate_step
        # With no step, a fine one still lets a design that the last check refused be nudged.
        sizes = _stepped_sizes(size, step or 1e-3 * size, variables.lower[index], variables.upper[index])
        yield Choice([index], sizes[:, None])


class _Programme:
    """The mixed-integer programme in the logarithms x of the sizes, and one switch b of 0 or 1 for each option:

    minimise (slope of ln mass) · x, such that the switches of each choice sum to 1, each x is Σ b ln(size) over
    the options of its choice, and (slopes of the margins) x ≥ least. A variable that two choices share ties them.
    """

    def __init__(self, choices: list[Choice], mass_slopes: np.ndarray, margin_slopes: np.ndarray) -> None:
        self._count = len(mass_slopes)
        of_choice = scipy.linalg.block_diag(*(np.ones((1, len(choice.sizes))) for choice in choices))
        # These two have a row for each variable of each choice.
        self._option_sizes = scipy.linalg.block_diag(*(np.log(choice.sizes).T for choice in choices))
        self._variable = np.eye(self._count)[[index for choice in choices for index in choice.variables]]
        switches = of_choice.shape[1]

        self._one_option_each = LinearConstraint(np.pad(of_choice, [(0, 0), (self._count, 0)]), 1, 1)
        self._sizes_follow = LinearConstraint(np.hstack([self._variable, -self._option_sizes]), 0, 0)
        self._margin_slopes = np.pad(margin_slopes, [(0, 0), (0, switches)])
        self._cost = np.pad(mass_slopes, (0, switches)) * 1000  # well above the solver's own tolerance

    def lightest(self, least: np.ndarray) -> np.ndarray | None:
        """The logarithms of the sizes; None if no options meet the constraints."""
        is_switch = np.arange(len(self._cost)) >= self._count
        margins_hold = LinearConstraint(self._margin_slopes, least, np.inf)
        solution = milp(
            self._cost,
            integrality=is_switch,
            bounds=Bounds(np.where(is_switch, 0, -np.inf), np.where(is_switch, 1, np.inf)),
            constraints=[self._one_option_each, self._sizes_follow, margins_hold],
            options={"mip_rel_gap": 1e-4, "node_limit": 5000},
        ).x
        if solution is None:
            return None
        # From the switches, since the solver's own x is exact only to its tolerance.
        chosen = self._option_sizes @ solution[is_switch].round()
        return self._variable.T @ chosen / self._variable.sum(axis=0)


def rounded_designs(problem: Problem, optimum: Point) -> Iterator[Point]:
    """Feasible discrete designs near the optimum. Asking for another makes the utilisation limit stricter.

    Each is the lightest by a mixed-integer programme on the linearised constraints. One that fails the true
    constraints has those corrected to its own values, and the programme is solved again.
    """
    mass_slopes, slopes = problem.slopes(optimum)
    programme = _Programme(list(_choices(problem, np.exp(optimum.logarithms))), mass_slopes, slopes)
    least = slopes @ optimum.logarithms - optimum.margins - TOLERANCE / 2
    for _ in range(MOST_ROUNDS):
        logarithms = programme.lightest(least)
        if logarithms is None:
            return
        point = problem.at(logarithms)
        if point.feasible:
            yield point
            point = problem.calibrated(point)
            tightened = problem.is_physical & (point.margins < 0.01)
        else:
            tightened = point.margins < -TOLERANCE
        shortfall = np.maximum(-point.margins, 0)
        least = np.where(tightened, slopes @ logarithms + shortfall + 1e-3, least)
