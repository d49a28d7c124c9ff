"""The sensitivities of one detail's damage, the first frequency and the steel mass."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar
from screen.arrays.jax_setup import import_jax, require_finite
from screen.case.schema.case import Case
from screen.details.hot_spots import Selection
from screen.environment.sampling import is_large
from screen.errors import InputError, suggest
from screen.jobs.programs import run_compiled
from screen.pipeline.solve import solve
from screen.structure.assembly import steel_mass
from screen.structure.modes import reported_frequencies
from screen.structure.reduction import bare_modes
from screen.structure.sizes import Design
from screen.studies.explanation.validity import held_factor_warnings
from screen.studies.load_case import checked
from screen.studies.model import Evaluator, prepare_evaluator
from screen.studies.run import run_result

RELATIVE_STEP = 2e-5


@dataclass(frozen=True)
class GradientResult:
    """Each gradient maps a case path to the derivative per metre, from the most telling value down."""

    name: str
    method: str
    detail: str
    damage: float
    life_years: float | None
    gradient: dict[str, float]
    frequency_hz: float
    frequency_gradient: dict[str, float]
    steel_mass_kg: float
    mass_gradient: dict[str, float]
    values: dict[str, float]
    finite_differences: dict[str, float] | None
    """Of the damage, if they were asked for."""
    warnings: list[str]


def _finite_difference(function: Callable[[np.ndarray], float], design: np.ndarray, index: int) -> float:
    """Central; or one-sided, and of the same order, at a growth thickness of zero."""
    step = RELATIVE_STEP * max(design[index], 0.02)

    def moved(steps: int) -> float:
        return function(design + steps * step * (np.arange(len(design)) == index))

    if design[index] < step:
        return (4 * moved(1) - moved(2) - 3 * moved(0)) / (2 * step)
    return (moved(1) - moved(-1)) / (2 * step)


def _finite_differences(function: Callable[[np.ndarray], float], design: np.ndarray) -> np.ndarray:
    return np.array([_finite_difference(function, design, index) for index in range(len(design))])


def disagreement(exact: dict[str, float], differences: dict[str, float], values: dict[str, float]) -> dict[str, float]:
    """Relative to each derivative, or to a thousandth of the most telling one, below which differences are noise."""
    size = {path: max(value, 0.02) for path, value in values.items()}
    floor = 1e-3 * max(abs(exact[path]) * size[path] for path in exact) + 1e-300
    return {path: abs(differences[path] - exact[path]) / max(abs(exact[path]), floor / size[path]) for path in exact}


def _jacobian(design: Design, evaluator: Evaluator, only: Selection) -> Float[Array, "3 values"]:
    """Of the damage, the first frequency and the steel mass, each by one pass in reverse."""
    jax = import_jax()
    beams, solver, count = evaluator.steps.beams, evaluator.steps.solver, evaluator.steps.reduction.mode_count

    def first_frequency(design: Design) -> Scalar:
        return reported_frequencies(bare_modes(beams, solver, design, count))[beams.moored_modes]

    of_damage = jax.grad(lambda design: evaluator.damage(design, only)[0])(design)
    of_mass = jax.grad(partial(steel_mass, beams))(design)
    return jax.numpy.stack([of_damage, jax.grad(first_frequency)(design), of_mass])


def gradient(case: Case, detail: str | None = None, method: str = "dirlik", *, verify: bool = False) -> GradientResult:
    """Exact derivatives in every diameter, wall and growth thickness, of the worst detail unless one is named.

    `verify` also takes finite differences, at two evaluations a value.
    """
    case = checked(case)
    evaluator = prepare_evaluator(case, method)
    prepared = evaluator.prepared
    structure, names = prepared.structure, prepared.catalogue.numbers
    if detail is not None and detail not in names:
        raise InputError(f"detail: '{detail}' is unknown. {suggest(detail, names)}")
    solution = solve(prepared)
    screened = run_result(prepared, solution, evaluator.method.assess(prepared.seas, solution), method)
    chosen = next(item for item in screened.details if detail in (None, item.name))
    number = names[chosen.name]
    only = Selection(np.array([number]), (solution.hot_spots.curves[number],))
    rows = run_compiled(_jacobian, structure.design, evaluator, only, optimised=is_large(prepared.seas))
    require_finite(rows)
    by_effect = np.argsort(-np.abs(rows[0]), kind="stable")
    order = [index for index in by_effect if structure.paths[index] not in structure.held_paths]

    def by_path(row: np.ndarray) -> dict[str, float]:
        return {structure.paths[index]: float(row[index]) for index in order}

    differences, warnings = None, screened.warnings + held_factor_warnings(case)
    if verify:
        differences = by_path(_finite_differences(lambda design: evaluator.damage(design, only)[0], structure.design))
        errors = disagreement(by_path(rows[0]), differences, by_path(structure.design))
        if errors[path := max(errors, key=errors.__getitem__)] > 1e-3:
            warnings.append(
                f"The derivative in {path} is {errors[path]:.1%} from its finite difference. The design sits on a "
                "kink, such as two equally damaged hot spots or the edge of an SCF's range: it holds on one side."
            )
    return GradientResult(
        name=case.name,
        method=method,
        detail=chosen.name,
        damage=chosen.damage,
        life_years=chosen.life_years,
        gradient=by_path(rows[0]),
        frequency_hz=screened.frequencies_hz[screened.rigid_modes],
        frequency_gradient=by_path(rows[1]),
        steel_mass_kg=screened.steel_mass_kg,
        mass_gradient=by_path(rows[2]),
        values=by_path(structure.design),
        finite_differences=differences,
        warnings=warnings,
    )
