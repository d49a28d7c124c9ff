"""Runs the scenarios of marine growth and gathers what they change."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from screen.case.geometry.expansion import expand
from screen.case.schema.case import Case
from screen.case.schema.growth import GrowthPlan
from screen.environment.growth import DEFAULT_TOP
from screen.errors import abridge
from screen.studies.campbell import Band, harmonic_bands
from screen.studies.explanation.validity import PARTIAL_GROWTH
from screen.studies.growth.bays import brace_bays
from screen.studies.growth.comparison import compare_details, foundation_loads, group_lives
from screen.studies.growth.following import follow_modes
from screen.studies.growth.lifetime import Outcome, run_scenario
from screen.studies.growth.results import FollowedMode, GrowthResult, ScenarioResult, ZoneResult
from screen.studies.growth.scenarios import choose_scenarios, scenario_of
from screen.studies.load_case import checked


def _scenario_result(outcome: Outcome) -> ScenarioResult:
    scenario, growth = outcome.scenario, outcome.scenario.case.marine_growth
    return ScenarioResult(
        name=scenario.name,
        description=scenario.description,
        zones=[ZoneResult(zone.top, zone.bottom, zone.thickness) for zone in growth.zones],
        effect=growth.effect,
        uniform_thickness=scenario.uniform_thickness,
        growth_mass_kg=outcome.growth_mass,
        frequencies_hz=outcome.run.frequencies_hz,
        details=outcome.run.details,
        equivalent_loads=outcome.run.equivalent_loads,
        rigid_modes=outcome.run.rigid_modes,
    )


def _band_warnings(bands: Sequence[Band], modes: Sequence[FollowedMode], names: Sequence[str]) -> Iterator[str]:
    for band in bands:
        if own := [mode.label for mode in modes if band.holds(mode.clean_frequency_hz)]:
            yield f"The rotor's {band} holds these modes of the clean structure: {abridge(own, 8)}."
        entering = []
        for mode in modes:
            where = [name for name, found in zip(names, mode.harmonics_entered, strict=True) if band.harmonic in found]
            entering += [f"{mode.label} ({mode.kind}) in {abridge(where, 1)}"] * bool(where)
        if entering:
            yield f"Growth moves these modes into the rotor's {band}: {'; '.join(entering)}."


def _scenario_warnings(case: Case, outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Each once, with its scenarios unless it holds in all."""
    by_thickness = [o for o in outcomes if isinstance(o.scenario.plan.growth, float) and not o.scenario.is_clean]
    if by_thickness and case.site and not case.marine_growth.zones:
        yield (
            f"The case has no marine_growth.zones, so each thickness lies from {DEFAULT_TOP:g} m above still water "
            f"to the seabed at {-case.site.water_depth:g} m."
        )
    alike: dict[str, dict[str, str]] = {}
    for outcome in outcomes:
        unsettled = ["The sum over the years has not converged, so a damage may be off by a few per cent."]
        for warning in outcome.run.warnings + unsettled * (not outcome.converged):
            if warning != PARTIAL_GROWTH or not outcome.scenario.plan.effect:
                alike.setdefault(re.sub(r"\d+%", "", warning), {})[outcome.scenario.name] = warning
    for texts in alike.values():
        name, warning = next(iter(texts.items()))
        warning += f" The share is that of '{name}'." * (len(set(texts.values())) > 1)
        yield warning if len(texts) == len(outcomes) else f"In {abridge(texts)}: {warning}"


def growth(
    case: Case,
    thickness: Iterable[float] | None = None,
    method: str = "dirlik",
    progress: Callable[[int, int], None] | None = None,
) -> GrowthResult:
    """Frequencies, damage and foundation loads in each scenario of marine growth, against the clean structure.

    With `thickness` (m), the scenarios are exactly those, each laid on all of the case's zones. Otherwise they
    are the clean structure, the case's own growth and ``marine_growth.scenarios``; without those, 50 to 200 mm
    and the bundled profiles. `progress` is called with the steps done and their total.
    """
    case = checked(case)
    scenarios = choose_scenarios(case, thickness)
    reference = [] if any(s.is_clean for s in scenarios) else [scenario_of(case, "clean", GrowthPlan(growth=0.0))]
    steps, finished = len(scenarios) + len(reference) + 1, []
    for scenario in scenarios + reference:
        finished.append(run_scenario(scenario, method))
        if progress:
            progress(len(finished), steps)
    outcomes, clean = finished[: len(scenarios)], next(o for o in finished if o.scenario.is_clean)

    bands, bays = harmonic_bands(case), brace_bays(expand(case))
    modes = follow_modes(case, scenarios, bands, bays)
    if progress:
        progress(steps, steps)
    governing, longer_lives = compare_details(clean, outcomes)
    conventions = {
        "growth": f"density {case.marine_growth.density:g} kg/m³, no stiffness; changes are against the clean "
        "structure; growth that builds up does so linearly, and each hot spot is summed over the years before the "
        "worst is taken",
        "modes": "numbered and described as in the clean structure, and followed by their shapes; "
        "a mode is local where braces hold most of its kinetic energy",
    }
    return GrowthResult(
        name=case.name,
        method=method,
        design_life_years=case.fatigue.design_life,
        scenarios=[_scenario_result(outcome) for outcome in outcomes],
        modes=modes,
        bands=bands,
        groups=group_lives(clean, outcomes, bays),
        governing=governing,
        longer_lives=longer_lives,
        foundation_loads=foundation_loads(clean, outcomes),
        conventions=clean.run.conventions | conventions,
        not_assessed=clean.run.not_assessed | {"mean forces on the piles": ["whole structure"]},
        warnings=[*_scenario_warnings(case, outcomes), *_band_warnings(bands, modes, [s.name for s in scenarios])],
    )
