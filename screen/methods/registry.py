"""The fast methods by name."""

from screen.case.opening import with_overrides
from screen.case.schema.case import Case, document_of
from screen.errors import InputError, suggest
from screen.fatigue.estimators import ESTIMATORS
from screen.methods.hapel import ClassicHapel
from screen.methods.hapel_spread import SpreadHapel
from screen.methods.method import Method
from screen.methods.spectral import Spectral
from screen.methods.system import System

METHODS = (*ESTIMATORS, "hapel")


def hapel_method(system: System, rule: int) -> ClassicHapel | SpreadHapel:
    return SpreadHapel(system) if rule == 4 else ClassicHapel(system, rule)


def check_method(name: str) -> None:
    if name not in METHODS:
        raise InputError(f"method: '{name}' is unknown. {suggest(name, METHODS)}")


def prepare_method(case: Case, name: str) -> Method:
    check_method(name)
    if name != "hapel":
        return Spectral(System(case), name)
    if not case.analysis.nonlinear_correction:
        raise document_of(case).error(
            "analysis.nonlinear_correction",
            "Hapel's method has no linearised form. Remove this, or choose another method.",
        )
    table = case.hapel.exceedance
    if case.site and case.site.sea_states is None and isinstance(table, list) and case.hapel.period_rule < 3:
        # These rules need no scatter diagram. One sea state stands in, to carry the directions.
        hs = min(table[-1].height / 2, case.site.water_depth)
        case = with_overrides(case, {"site.sea_states": [{"hs": hs, "tp": min(5 * hs**0.5 + 2, 30), "probability": 1}]})
    return hapel_method(System(case), case.hapel.period_rule)
