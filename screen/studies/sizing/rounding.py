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


def _choices(problem: Problem, optimum: np.ndarray) -> Iterator[Choice]:
    options, variables = problem.case.sizing, problem.variables
    listed = catalogue_choices(problem)
    for choice in listed:
        distance = np.linalg.norm(np.log(choice.sizes / optimum[choice.variables]), axis=1)
        yield Choice(choice.variables, choice.sizes[np.argsort(distance, kind="stable")[:NEAREST_TUBES]])
    for index, size in enumerate(optimum):
        if not any(index in choice.variables for choice in listed):
            # With no step, a fine one still lets a design that the last check refused be nudged.
            step = (
                options.diameter_step if is_diameter(variables.paths[index][0]) else options.plate_step
            ) or 1e-3 * size
            sizes = step * (np.ceil(size / step - 1e-6) + np.arange(-2, 4))
            sizes = sizes[(variables.lower[index] - 1e-9 <= sizes) & (sizes <= variables.upper[index] + 1e-9)]
            yield Choice([index], (sizes if len(sizes) else np.array([size]))[:, None])


def rounded_designs(problem: Problem, optimum: Point) -> Iterator[Point]:
    """Feasible discrete designs near the optimum. Asking for another makes the utilisation limit stricter.

    Each is the lightest by a mixed-integer programme on the linearised constraints. One that fails the true
    constraints adds those, corrected to its own values, and the programme is solved again.
    """
    count = len(optimum.logarithms)
    choices = list(_choices(problem, np.exp(optimum.logarithms)))
    mass_slope, slopes = problem.slopes(optimum)
    one_each = scipy.linalg.block_diag(*(np.ones((1, len(choice.sizes))) for choice in choices))
    taken = scipy.linalg.block_diag(*(np.log(choice.sizes).T for choice in choices))
    owners = np.eye(count)[[index for choice in choices for index in choice.variables]]
    # The unknowns are the logarithms, then one switch for each option. A variable that two sections share ties them.
    binary = np.arange(count + taken.shape[1]) >= count
    always = [
        LinearConstraint(np.hstack([np.zeros((len(choices), count)), one_each]), 1, 1),
        LinearConstraint(np.hstack([owners, -taken]), 0, 0),
    ]
    linear = np.hstack([slopes, np.zeros((len(slopes), taken.shape[1]))])
    least = slopes @ optimum.logarithms - optimum.margins - TOLERANCE / 2
    for _ in range(MOST_ROUNDS):
        solution = milp(
            np.r_[mass_slope, np.zeros(taken.shape[1])] * 1000,
            integrality=binary,
            bounds=Bounds(np.where(binary, 0, -np.inf), np.where(binary, 1, np.inf)),
            constraints=[*always, LinearConstraint(linear, least, np.inf)],
            options={"mip_rel_gap": 1e-4, "node_limit": 5000},
        ).x
        if solution is None:
            return
        point = problem.at(owners.T @ taken @ solution[count:].round() / owners.sum(axis=0))
        if point.feasible:
            yield point
        doubtful = problem.is_physical & (point.margins < 0.01) if point.feasible else point.margins < -TOLERANCE
        least = np.where(doubtful, slopes @ point.logarithms + np.maximum(-point.margins, 0) + 1e-3, least)
