"""A design analysed from scratch, as the commands would. The result of a sizing rests on this, not on the search."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from screen.arrays.threads import map_on_threads
from screen.case.opening import with_overrides
from screen.case.schema.case import Case
from screen.environment.growth import Profile, zones_as_data
from screen.environment.sampling import LARGE_TABLE
from screen.environment.seas import condition_count
from screen.errors import InputError
from screen.studies.campbell import band_named_in
from screen.studies.run import RunResult, run
from screen.studies.sizing.problem import TOLERANCE, Point
from screen.studies.strength import StrengthResult, strength


@dataclass(frozen=True)
class ScenarioCheck:
    name: str
    detail: str
    max_utilisation: float
    frequency_hz: float
    strength_check: str | None = None
    strength_utilisation: float | None = None


class Checked(NamedTuple):
    """One scenario from scratch, with its own mesh, joints and modes, as the commands would see it."""

    fatigue: RunResult
    strength: StrengthResult | None

    def summary(self, name: str) -> ScenarioCheck:
        worst = self.fatigue.details[0]
        first_frequency = self.fatigue.frequencies_hz[self.fatigue.rigid_modes]
        summary = ScenarioCheck(name, worst.name, worst.utilisation, first_frequency)
        if self.strength is None:
            return summary
        weakest = self.strength.checks[0]
        return replace(summary, strength_check=weakest.name, strength_utilisation=weakest.utilisation)

    @property
    def warnings(self) -> list[str]:
        return self.fatigue.warnings + (self.strength.warnings if self.strength else [])


@contextmanager
def blaming_the_search() -> Iterator[None]:
    """A sized design can be refused where the user's own was not, as when a heavier hull sinks."""
    try:
        yield
    except InputError as error:
        raise InputError(
            f"{error} (That is the design to which sizing led, not the one in the file. Bound the tubes in "
            "sizing.variables; or for a hull, give a ballast the top 'level', so that it makes room for steel.)"
        ) from None


@blaming_the_search()
def check_afresh(case: Case, method: str, scenarios: dict[str, Profile]) -> list[Checked]:
    changes = [{"marine_growth.zones": zones_as_data(zones)} for zones in list(scenarios.values())[1:]]
    cases = [case, *(with_overrides(case, change) for change in changes)]

    def check(number: int) -> Checked:
        return Checked(run(cases[number], method), strength(cases[number]) if case.strength else None)

    if condition_count(case) > LARGE_TABLE:  # the cores then share its directions
        return list(map(check, range(len(cases))))
    with map_on_threads(check, len(cases)) as checks:
        return list(checks)


def passes(checks: list[Checked], case: Case) -> bool:
    low, high = case.sizing.frequency_window or (0.0, np.inf)
    return all(
        max(found.max_utilisation, found.strength_utilisation or 0.0) <= 1 and low <= found.frequency_hz <= high
        for found in (check.summary("") for check in checks)
    )


def scenario_warnings(checks: list[Checked], scenarios: dict[str, Profile]) -> list[str]:
    """Those of the case's own growth, and any more of the growth that governs fatigue."""
    name, governing = max(zip(scenarios, checks, strict=True), key=lambda pair: pair[1].fatigue.details[0].utilisation)
    own = checks[0].warnings
    causes = {band_named_in(warning) or warning for warning in own}
    more = [warning for warning in governing.warnings if (band_named_in(warning) or warning) not in causes]
    return own + [f"With the growth '{name}': {warning}" for warning in more]


def lightest_passing(
    points: list[Point], check: Callable[[Point], list[Checked]], case: Case
) -> tuple[Point, list[Checked]] | None:
    """The search may have judged the `points` by a sample of the sea states, so the lightest can fail its check."""
    underrated_by = 1.0
    for point in sorted((point for point in points if point.feasible), key=lambda point: point.mass):
        foretold = float(point.utilisation.max())
        if foretold * underrated_by > 1 + TOLERANCE:
            continue
        checks = check(point)
        if passes(checks, case):
            return point, checks
        found = max(each.fatigue.details[0].utilisation for each in checks)
        underrated_by = found / foretold if found > 1 else 1.0
    return None
