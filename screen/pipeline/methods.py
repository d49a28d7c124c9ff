"""The fast methods by name, each set up for a case."""

from dataclasses import replace

from screen.case.opening import with_overrides
from screen.case.schema.case import Case, document_of
from screen.environment.seas import Seas
from screen.errors import InputError, suggest
from screen.fatigue.estimators import ESTIMATORS, MOMENT_ORDERS, WIDE_BAND_ORDERS
from screen.methods.correction.sea_waves import SeaWaves, prepare_sea_waves, with_raised_level
from screen.methods.correction.wave_motion import kept_motions
from screen.methods.frequency_grid import NEAR_BAND, node_count
from screen.methods.hapel.classic import ClassicHapel, prepare_classic
from screen.methods.hapel.spread import SpreadHapel, prepare_spread
from screen.methods.method import Method
from screen.methods.spectral import Spectral
from screen.methods.wave_response import WavePlan
from screen.pipeline.prepare import Prepared, mode_count, prepare

METHODS = (*ESTIMATORS, "hapel")


def check_method(name: str) -> None:
    if name not in METHODS:
        raise InputError(f"method: '{name}' is unknown. {suggest(name, METHODS)}")


def _resonant_modes(prepared: Prepared) -> int:
    """How many modes lie in or near the band of the waves; at least the first pair."""
    in_band = prepared.structure.modes_below(NEAR_BAND * prepared.seas.frequency_range[1])
    return min(max(in_band, 2), prepared.reduction.mode_count)


def _wave_plan(prepared: Prepared, sea_waves: SeaWaves | None) -> WavePlan:
    seas, resonant = prepared.seas, _resonant_modes(prepared)
    # An impedance shifts each resonance, so the grid must crowd at two places for each.
    peaks = resonant * (2 if any(source.unit_loads.ports for source in prepared.sources.values()) else 1)
    return WavePlan(
        sea_waves=sea_waves,
        nodes=node_count(seas.frequency_range, peaks, prepared.case.analysis.refinement.frequencies),
        modes=mode_count(prepared.case, prepared.structure, None) if seas.wind else prepared.reduction.mode_count,
        coupled=resonant,
        orders=WIDE_BAND_ORDERS if seas.wind else MOMENT_ORDERS,
    )


def linear_plan(prepared: Prepared) -> WavePlan:
    """With no non-linear correction."""
    return _wave_plan(prepared, None)


def spectral_method(prepared: Prepared, estimator: str = "dirlik") -> Spectral:
    case = prepared.case
    # The correction takes the structure as at rest under a regular wave, which a floating one is not.
    non_linear = not case.hydrodynamics.is_linear and not case.structure.hull
    corrected = non_linear and case.analysis.nonlinear_correction
    sea_waves = prepare_sea_waves(prepared.seas, prepared.morison.hydrodynamics) if corrected else None
    return Spectral(_wave_plan(prepared, sea_waves), estimator, uncorrected=non_linear and not corrected)


def hapel_method(prepared: Prepared, rule: int) -> ClassicHapel | SpreadHapel:
    case, seas = prepared.case, prepared.seas
    if rule != 4:
        return prepare_classic(case, prepared.structure, seas, rule, _resonant_modes(prepared))
    sea_waves = prepare_sea_waves(seas, prepared.morison.hydrodynamics)
    if case.hapel.still_water_correction:
        sea_waves = with_raised_level(sea_waves, seas.depth)
    return prepare_spread(case, seas, _wave_plan(prepared, sea_waves))


def _case_for_hapel(case: Case) -> Case:
    if case.structure.hull:
        raise document_of(case).error(
            "structure.hull", "moves with the waves, and Hapel's method takes a structure as at rest. Use dirlik."
        )
    if not case.analysis.nonlinear_correction:
        raise document_of(case).error(
            "analysis.nonlinear_correction",
            "Hapel's method has no linearised form. Remove this, or choose another method.",
        )
    site, table = case.site, case.hapel.exceedance
    if site is None or site.sea_states is not None or not isinstance(table, list) or case.hapel.period_rule > 2:
        return case
    # These rules need no scatter diagram. One sea state stands in, to carry the directions.
    hs = min(table[-1].height / 2, site.water_depth)
    stand_in = {"hs": hs, "tp": min(5 * hs**0.5 + 2, 30), "probability": 1}
    return with_overrides(case, {"site.sea_states": [stand_in]})


def prepare_method(case: Case, name: str, seas: Seas | None = None) -> tuple[Prepared, Method]:
    """The prepared case, and the method of this name for it."""
    check_method(name)
    if name == "hapel":
        prepared = prepare(_case_for_hapel(case), seas)
        return prepared, hapel_method(prepared, case.hapel.period_rule)
    prepared = prepare(case, seas)
    return prepared, spectral_method(prepared, name)


def for_many_designs(prepared: Prepared, method: Method) -> Method:
    """The same method, which has worked out in advance what it would otherwise repeat for each design."""
    if not isinstance(method, Spectral | SpreadHapel) or method.plan.sea_waves is None:
        return method
    motions = kept_motions(method.plan.sea_waves, prepared.morison.hydrodynamics, prepared.seas)
    return replace(method, plan=replace(method.plan, motions=motions))
