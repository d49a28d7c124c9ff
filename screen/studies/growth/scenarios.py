"""Which scenarios a study runs, and the case that stands for each."""

from collections.abc import Iterable
from dataclasses import dataclass

from screen.case.opening import with_overrides
from screen.case.schema.case import Case, document_of
from screen.case.schema.growth import THICKEST_GROWTH, GrowthPlan
from screen.environment.growth import full_growth, plans, zones_as_data
from screen.errors import InputError
from screen.studies.growth.history import History

USUAL_THICKNESSES = (0.05, 0.1, 0.15, 0.2)  # m, as in Fevåg (2012)
USUAL_PROFILES = ("NORSOK", "MD", "OUB", "OLB")
PROFILES_IN_WORDS = {
    "norsok": "NORSOK N-003's profile",
    "md": "mussel dominated",
    "oub": "offshore upper bound",
    "olb": "offshore lower bound",
}


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    plan: GrowthPlan
    case: Case
    """With the scenario's growth at its thickest."""
    history: History | None

    @property
    def is_clean(self) -> bool:
        return not any(zone.thickness for zone in self.case.marine_growth.zones)

    @property
    def uniform_thickness(self) -> float | None:
        return self.plan.growth if isinstance(self.plan.growth, float) and not self.history else None

    @property
    def description(self) -> str:
        plan, growth = self.plan, self.case.marine_growth
        if self.is_clean:
            return "no growth"
        words = [
            f"{1000 * zone.thickness:.4g} mm from {zone.top:g} to {zone.bottom:g} m"
            for zone in growth.zones
            if zone.thickness
        ]
        words += [f"{growth.effect} only"] * (growth.effect != "both")
        if plan.build_up:
            words.append(f"builds up in {plan.build_up:g} years")
        if plan.cleaning:
            words.append(f"cleaned to {-plan.cleaning.depth:g} m every {plan.cleaning.interval:g} years")
        profile = PROFILES_IN_WORDS.get(plan.growth.lower()) if isinstance(plan.growth, str) else None
        return (f"{profile}: " if profile else "") + "; ".join(words)


def scenario_of(case: Case, name: str, plan: GrowthPlan) -> Scenario:
    zones, history = full_growth(case, plan), None
    if plan.build_up:
        history = History(zones, plan.build_up, plan.cleaning, case.fatigue.design_life)
        zones = history.thickest
    grown = with_overrides(
        case,
        {"marine_growth.zones": zones_as_data(zones), "marine_growth.effect": plan.effect or case.marine_growth.effect},
    )
    scenario = Scenario(name, plan, grown, history)
    _refuse_idle_keys(case, scenario)
    return scenario


def _refuse_idle_keys(case: Case, scenario: Scenario) -> None:
    error, plan, life = document_of(case).error, scenario.plan, case.fatigue.design_life
    path = f"marine_growth.scenarios.{scenario.name}"
    if scenario.is_clean and (plan.effect or plan.build_up):
        raise error(path, "has no growth, so its other keys have no effect. Give it a thickness, or remove them.")
    if not plan.cleaning:
        return
    if plan.cleaning.interval >= life:
        raise error(f"{path}.cleaning.interval", f"puts no cleaning within the life of {life:g} years. Shorten it.")
    if not any(zone.thickness and zone.top > -plan.cleaning.depth for zone in scenario.case.marine_growth.zones):
        raise error(f"{path}.cleaning.depth", "does not reach the growth. Clean deeper.")


def _by_thickness(thicknesses: Iterable[float]) -> dict[str, GrowthPlan]:
    chosen = {}
    for thickness in thicknesses:
        if not 0 <= thickness <= THICKEST_GROWTH:
            raise InputError(
                f"thickness: {thickness:g} lies outside 0 to {THICKEST_GROWTH:g} m. Give it in metres, not millimetres."
            )
        name = f"{1000 * thickness:g} mm" if thickness else "clean"
        if name in chosen:
            raise InputError(f"thickness: {thickness:g} is given twice. Give each once.")
        chosen[name] = GrowthPlan(growth=float(thickness))
    if not chosen:
        raise InputError("thickness: the list is empty. Give at least one, in metres.")
    return chosen


def choose_scenarios(case: Case, thicknesses: Iterable[float] | None) -> list[Scenario]:
    """Exactly the `thicknesses` (m), if given.

    Otherwise the clean structure, the case's own growth, and its scenarios or else the usual ones.
    """
    if thicknesses is not None:
        chosen = _by_thickness(thicknesses)
    else:
        chosen = _by_thickness([0.0])
        if any(zone.thickness for zone in case.marine_growth.zones):
            chosen["as given"] = GrowthPlan(growth=case.marine_growth.zones)
        usual = _by_thickness(USUAL_THICKNESSES) | {name: GrowthPlan(growth=name) for name in USUAL_PROFILES}
        chosen |= plans(case) or usual
    return [scenario_of(case, name, plan) for name, plan in chosen.items()]
