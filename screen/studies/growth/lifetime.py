"""One scenario's damage over the design life."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from screen.arrays import Array
from screen.methods.method import Method
from screen.methods.registry import prepare_method
from screen.methods.system import State
from screen.studies.growth.history import History, Shares, mean_along
from screen.studies.growth.scenarios import Scenario
from screen.studies.run import RunResult, assess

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


class _Known(Method):
    """A method whose damages are already found, so that `assess` can take the worst points and describe them."""

    def __init__(self, solver: Method, variants: dict[str, np.ndarray]) -> None:
        self.system, self.states, self._variants = solver.system, solver.states, variants

    def damage(self, design: Array, state: State) -> Array:
        return self._variants["damage"]

    def variants(self, design: np.ndarray, state: State) -> dict[str, np.ndarray]:
        return self._variants


def _over_time(solver: Method, history: History) -> tuple[dict[str, np.ndarray], bool]:
    """The mean of `Method.variants` over the life, hot spot by hot spot, and whether it converged."""
    system, names = solver.system, list[str]()
    factors = np.array([detail.design_fatigue_factor for detail in system.hot_spots.details])

    @lru_cache(maxsize=6)  # a stretch starts or ends in a state that the one before it had
    def variants(shares: Shares) -> np.ndarray:
        # The growth thicknesses end the design vector.
        design = system.design * np.r_[np.ones(len(system.design) - len(shares)), shares]
        found = solver.variants(design, system.state(design))
        names[:] = found
        return np.stack(list(found.values()))

    def error(coarse: np.ndarray, fine: np.ndarray) -> float:
        change, size = (
            np.abs(damage[names.index("damage")].sum(axis=(0, 3)))[: len(factors)].max(axis=1) * factors
            for damage in (fine - coarse, fine)
        )
        return float((change / np.maximum(size, NOTICEABLE_UTILISATION * size.max() + 1e-300)).max())

    total: Array = 0.0
    converged = True
    for (first, last), share in history.stretches().items():
        mean, settled = mean_along(variants, first, last, error)
        total, converged = total + share * mean, converged and settled
    return dict(zip(names, total, strict=True)), converged


def run_scenario(scenario: Scenario, method: str) -> Outcome:
    """On the scenario's own mesh and modes, so that steady growth gives exactly what ``screen run`` does."""
    solver = prepare_method(scenario.case, method)
    system = solver.system
    if scenario.history:
        variants, converged = _over_time(solver, scenario.history)
    else:
        variants, converged = solver.variants(system.design, system.state(system.design)), True
    lifetime = variants["damage"].sum(axis=(0, 3))
    return Outcome(
        scenario=scenario,
        run=assess(_Known(solver, variants), method),
        spot_damage={detail.name: lifetime[index] for index, detail in enumerate(system.hot_spots.details)},
        growth_mass=float(system.assembly.line_masses(system.design).growth @ system.mesh.length),
        converged=converged,
    )
