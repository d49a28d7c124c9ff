"""One scenario's damage over the design life."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from screen.arrays import Array
from screen.methods.method import Assessment, DamageParts, Method, Solution, beyond_correction, over_lifetime
from screen.pipeline.methods import prepare_method
from screen.pipeline.prepare import Prepared
from screen.pipeline.solve import solve, solve_at
from screen.structure.assembly import line_masses
from screen.studies.growth.history import History, Shares, mean_along
from screen.studies.growth.scenarios import Scenario
from screen.studies.run import RunResult, run_result

NOTICEABLE_UTILISATION = 1e-3
"""Of the worst. The damage of a detail below it is converged only to that level."""


@dataclass(frozen=True, eq=False)
class Outcome:
    scenario: Scenario
    run: RunResult
    spot_damage: dict[str, np.ndarray]
    """By detail: at each of its hot spots."""
    growth_mass: float  # kg
    converged: bool


def _over_time(prepared: Prepared, method: Method, grown: Solution, history: History) -> tuple[Assessment, bool]:
    """The mean damage over the life, hot spot by hot spot, and whether it converged."""
    own_design, factors = prepared.structure.design, prepared.catalogue.design_fatigue_factors

    @lru_cache(maxsize=6)  # a stretch starts or ends in a state that the one before it had
    def assessment(shares: Shares) -> Assessment:
        # The growth thicknesses end the design vector.
        design = own_design.copy()
        design[len(design) - len(shares) :] *= shares
        return method.assess(prepared.seas, solve_at(prepared.steps, design))

    def stacked_parts(shares: Shares) -> np.ndarray:
        """The total first."""
        return np.stack([part for part in vars(assessment(shares).damage).values() if part is not None])

    def utilisation(parts: np.ndarray) -> np.ndarray:
        return np.abs(over_lifetime(parts[0]))[: len(factors)].max(axis=1) * factors

    def error(coarse: np.ndarray, fine: np.ndarray) -> float:
        size = utilisation(fine)
        floor = NOTICEABLE_UTILISATION * size.max() + 1e-300
        return float((utilisation(fine - coarse) / np.maximum(size, floor)).max())

    total: Array = 0.0
    converged = True
    stretches = history.stretches()
    for (first, last), share in stretches.items():
        mean, settled = mean_along(stacked_parts, first, last, error)
        total, converged = total + share * mean, converged and settled

    # Growth lowers the frequencies, so if a mode ever resonates it does so at the thickest.
    thickest = assessment(max((last for _, last in stretches), key=sum))
    names = [name for name, part in vars(thickest.damage).items() if part is not None]
    damage = DamageParts(**dict(zip(names, total, strict=True)))
    doubts = replace(thickest.doubts, beyond_correction=beyond_correction(damage, grown.hot_spots))
    return Assessment(damage, doubts), converged


def run_scenario(scenario: Scenario, method: str) -> Outcome:
    """On the scenario's own mesh and modes, so that steady growth gives exactly what ``screen run`` does."""
    prepared, chosen_method = prepare_method(scenario.case, method)
    structure, solution = prepared.structure, solve(prepared)
    if scenario.history:
        assessment, converged = _over_time(prepared, chosen_method, solution, scenario.history)
    else:
        assessment, converged = chosen_method.assess(prepared.seas, solution), True
    lifetime = over_lifetime(assessment.damage.total)
    return Outcome(
        scenario=scenario,
        run=run_result(prepared, solution, assessment, method),
        spot_damage={name: lifetime[number] for name, number in prepared.catalogue.numbers.items()},
        growth_mass=float(line_masses(structure.beams, structure.design).growth @ structure.mesh.length),
        converged=converged,
    )
