"""`size`: optimise, round, check afresh, and say what governs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from os import PathLike

import numpy as np

from screen.case.opening import with_overrides
from screen.case.schema.case import Case, document_of
from screen.case.text.writing import case_text
from screen.environment.growth import Profile, named_scenarios
from screen.errors import abridge
from screen.pipeline.prepare import Prepared
from screen.structure.assembly import steel_mass
from screen.studies.explanation.strength_conventions import NO_COMPLIANCE
from screen.studies.explanation.validity import held_factor_warnings
from screen.studies.load_case import checked
from screen.studies.sizing.binding import ACTIVE, Decision, binding_constraints, decisions
from screen.studies.sizing.checking import (
    Checked,
    ScenarioCheck,
    blaming_the_search,
    check_afresh,
    lightest_passing,
    passes,
    scenario_warnings,
)
from screen.studies.sizing.optimiser import minimise, rank
from screen.studies.sizing.problem import Point, Problem
from screen.studies.sizing.rounding import catalogue_choices, rounded_designs

NOT_CHECKED = "Strength and buckling were not checked: these sizes answer fatigue and the stated limits alone."
MOST_SHELL_ROUNDS = 4
SHELLS_AGREE = 0.01
"""In the logarithm of every size, between the design at which the shell models were solved and the optimum."""
AS_GIVEN, CLEAN = "as given", "clean"


@dataclass(frozen=True)
class Iteration:
    mass_kg: float
    max_utilisation: float
    frequency_hz: float
    feasible: bool
    strength_utilisation: float | None = None


@dataclass(frozen=True)
class SizedValue:
    path: str
    initial: float
    value: float
    decided_by: str | None = None
    """fatigue, strength, buckling, frequency or bound; None if the search was cut short or found no design."""
    constraint: str | None = None
    """The one that decides it, by name."""


@dataclass(frozen=True)
class SizingResult:
    """Where no design is `feasible`, the figures are those of the one that misses by least."""

    name: str
    method: str
    converged: bool
    feasible: bool
    iterations: int
    initial_mass_kg: float
    mass_kg: float
    max_utilisation: float
    variables: list[SizedValue]
    scenarios: list[ScenarioCheck]
    active_constraints: list[str]
    """Those that bind at the continuous optimum; without a feasible design, those that conflict."""
    history: list[Iteration]
    """The start, then each iteration."""
    warnings: list[str]
    case: Case = field(repr=False)
    strength_utilisation: float | None = None
    """The largest of strength and buckling, if the case has a ``strength`` block. `max_utilisation` is of fatigue."""

    def case_text(self, folder: str | PathLike[str] | None = None) -> str:
        """The sized case as YAML, with the comments of the original. Its file names will lead from `folder`."""
        return case_text(document_of(checked(self.case)), folder)


def _scenarios(case: Case) -> dict[str, Profile]:
    """Growth can lengthen a joint's life (Fevåg 2012), so the clean structure is always among them."""
    distinct: dict[tuple[tuple[float, ...], ...], tuple[str, Profile]] = {}
    fouled = any(zone.thickness for zone in case.marine_growth.zones)
    own = [(AS_GIVEN if fouled else CLEAN, case.marine_growth.zones), (CLEAN, [])]
    rough = case.hydrodynamics.uses_roughness
    for name, zones in [*own, *named_scenarios(case).items()]:
        key = tuple((z.top, z.bottom, z.thickness, rough * z.roughness) for z in zones if z.thickness)
        taken = any(name == known for known, _ in distinct.values())
        distinct.setdefault(key, (f"{name} (named)" if taken else name, zones))
    return dict(distinct.values())


def _with_new_shells(
    problem: Problem, case: Case, method: str, scenarios: dict[str, Profile], sizes: np.ndarray
) -> Problem:
    """The same problem, started at other `sizes` (m), with the shell models solved for those."""
    with blaming_the_search():
        moved = with_overrides(case, problem.variables.overrides(sizes))
        return Problem(moved, method, scenarios, variables=replace(problem.variables, start=sizes))


def _sized_values(
    problem: Problem, initial: dict[str, float], final: Point, decided: list[Decision]
) -> list[SizedValue]:
    sizes = problem.variables.overrides(np.exp(final.logarithms))
    decision_of = {
        path: decision for paths, decision in zip(problem.variables.paths, decided, strict=False) for path in paths
    }
    return [SizedValue(path, initial[path], value, *decision_of.get(path, ())) for path, value in sizes.items()]


def _unchecked_warnings(prepared: Prepared, values: list[SizedValue]) -> list[str]:
    """A member end that no SCF covers is no constraint, so the search is free to weaken it."""
    ends = set(prepared.catalogue.uncovered)
    reduced = {value.path for value in values if value.value < value.initial}
    members = [
        member.name
        for member in prepared.structure.mesh.members
        if any(f"{member.name_at(node)}@{node}" in ends for node in member.nodes)
        and any(size.path in reduced for tube in member.tubes for size in tube)
    ]
    if not members:
        return []
    return [
        f"Sizing made {abridge(members)} lighter, though no SCF covers an end of each, so fatigue there is unchecked. "
        "List those ends in fatigue.welds, or bound their sizes in sizing.variables."
    ]


def size(case: Case, method: str = "dirlik", *, progress: Callable[[Iteration], None] | None = None) -> SizingResult:
    """Minimise the steel mass under the case's ``sizing`` block, or under defaults if it has none.

    `progress` is called with the start and after each iteration. A KeyboardInterrupt, raised there or anywhere
    in the search, ends it with the lightest feasible design so far, not rounded.
    """
    return size_checked(checked(case), method, progress)


def size_checked(
    case: Case, method: str, progress: Callable[[Iteration], None] | None = None, *, once: bool = False
) -> SizingResult:
    """`once` is as for a `Problem`."""
    scenarios = _scenarios(case)
    problem = Problem(case, method, scenarios, once=once)
    catalogue_choices(problem)  # a useless catalogue is refused before the search, not after
    history: list[Iteration] = []

    def observe(point: Point) -> None:
        fatigue, frequency = float(point.utilisation.max()), float(point.frequencies[0, 0])
        history.append(Iteration(point.mass, fatigue, frequency, point.feasible, problem.strength_utilisation(point)))
        if progress:
            progress(history[-1])

    def sized(point: Point) -> Case:
        return with_overrides(case, problem.variables.overrides(np.exp(point.logarithms)))

    def check(point: Point) -> list[Checked]:
        return check_afresh(sized(point), method, scenarios)

    def best() -> Point:
        return min([*problem.evaluated(), *filter(None, [optimum])], key=rank)

    problem.at(problem.start)
    structure = problem.structure
    warnings = [NO_COMPLIANCE if case.strength else NOT_CHECKED]
    converged, optimum, final, checks = False, None, None, []
    interrupted = True
    with suppress(KeyboardInterrupt):
        observe(problem.at(problem.start))
        optimum, converged = minimise(problem, observe)
        earlier_step = np.zeros_like(problem.start)
        for _ in range(MOST_SHELL_ROUNDS if case.fatigue.joints.shell else 0):
            step = optimum.logarithms - problem.start
            if np.abs(step).max() < SHELLS_AGREE:
                break
            # A step back means that the scaled factors overshoot, and that the answer lies between.
            earlier_step = step / 2 if step @ earlier_step < 0 else step
            renewed = _with_new_shells(problem, case, method, scenarios, np.exp(problem.start + earlier_step))
            problem, optimum = renewed, renewed.at(renewed.start)
            optimum, converged = minimise(problem, observe)
        if optimum.margins.min() < -ACTIVE:
            optimum, converged = best(), False
        for point in islice(rounded_designs(problem, optimum), 4) if optimum.margins.min() >= -ACTIVE else ():
            if passes(checks := check(point), case):
                final = point
                break
        interrupted = False

    if interrupted:
        kept = lightest_passing(problem.evaluated(), check, case) or lightest_passing(problem.outdated, check, case)
        final, checks = kept or (None, [])
    feasible = final is not None
    if final is None:
        final = best()
        checks = check(final)
    binding = binding_constraints(problem, optimum or final)
    if interrupted:
        warnings.append(
            "Interrupted. "
            + (
                "This is the lightest feasible design so far, not rounded."
                if feasible
                else "No design so far is feasible."
            )
        )
    elif not feasible and final.feasible:
        warnings.append(
            f"A design of {final.mass / 1000:,.1f} t passes, but none near it in the plate steps or "
            "the catalogue. Allow more sizes."
        )
    elif not feasible:
        fault = "These conflict" if len(binding) > 1 else "No small change of the variables meets this limit"
        warnings.append(f"No feasible design was found. {fault}: {abridge(binding, 12)}.")
    elif not converged:
        warnings.append(
            "The optimiser stopped before it converged. The design is feasible, but a lighter one may exist."
        )

    decided = decisions(problem, optimum) if optimum and feasible and not interrupted else []
    values = _sized_values(problem, structure.mesh.frame.variables(), final, decided)
    summaries = [check.summary(name) for name, check in zip(scenarios, checks, strict=True)]
    warnings += _unchecked_warnings(problem.evaluator.prepared, values) + held_factor_warnings(
        case, shells_renewed=True
    )
    return SizingResult(
        name=case.name,
        method=method,
        converged=converged and feasible and not interrupted,
        feasible=feasible,
        iterations=len(history) - 1,
        initial_mass_kg=float(steel_mass(structure.beams, structure.design)),
        mass_kg=checks[0].fatigue.steel_mass_kg,
        max_utilisation=max(summary.max_utilisation for summary in summaries),
        variables=values,
        scenarios=summaries,
        active_constraints=binding,
        history=history,
        warnings=list(dict.fromkeys(warnings + scenario_warnings(checks, scenarios))),
        case=sized(final),
        strength_utilisation=max(each.strength_utilisation or 0.0 for each in summaries) if case.strength else None,
    )
