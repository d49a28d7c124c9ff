"""The time domain beside the fast methods, on the same details and the same sea states."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from time import perf_counter
from typing import NamedTuple, get_args

import numpy as np

from screen.case.schema.case import Case
from screen.details.hot_spots import worst_damage, worst_point
from screen.disk import Store
from screen.errors import InputError, abridge
from screen.fatigue.estimators import ESTIMATORS
from screen.jobs.pieces import Progress
from screen.methods.method import Solution, over_lifetime
from screen.pipeline.methods import hapel_method, spectral_method
from screen.pipeline.prepare import Prepared, prepare
from screen.pipeline.solve import solve
from screen.report.common.files import prepare_folder
from screen.structure.modes import natural_frequencies
from screen.studies.explanation.validity import detail_warnings, model_warnings, sea_warnings
from screen.studies.load_case import checked
from screen.studies.sea_results import SwellResult, sea_state_results
from validate.simulation.simulator import MODELS, Record, Simulator
from validate.simulation.waves import Spacing
from validate.studies import selection
from validate.studies.campaign import Campaign, shared_model
from validate.studies.settings import (
    DURATION,
    LONGEST_DURATION,
    checked_time_step,
    foundation_details,
    named_details,
    require_choice,
    require_within,
)
from validate.studies.statistics import confidence_interval

MOST_HISTOGRAMS = 16
"""Every record keeps its histograms until the end, so only the details that screening finds worst have one."""

_log = logging.getLogger("screen.validate")


class RangeHistogram(NamedTuple):
    spot: int
    """The most damaged of the detail's spots."""
    cycles: np.ndarray
    """Of the simulated sea states in the design life, between `rainflow.RANGE_EDGES`."""


@dataclass(frozen=True)
class ValidatedDetail:
    name: str
    damage: dict[str, float]
    """By method: the lifetime damage from the simulated sea states alone."""
    interval: tuple[float, float] | None
    """95 %, of the time domain's damage; None with a single seed."""
    coverage: float
    """The share of the detail's whole damage, by Dirlik's method, that those sea states give."""
    utilisation: float
    """The time domain's damage, over the coverage, times the design fatigue factor."""
    hot_spot: str
    histogram: RangeHistogram | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class ValidatedLoad:
    location: str
    quantity: str
    range: dict[str, float]
    """Damage-equivalent, by method."""
    unit: str


@dataclass(frozen=True)
class SimulatedSea:
    index: int
    """Its place among the case's sea states, from 0."""
    hs: float
    tp: float
    direction_deg: float
    probability: float
    swell: SwellResult | None = None


@dataclass(frozen=True)
class ValidationResult:
    """`details` are in order of falling utilisation."""

    name: str
    details: list[ValidatedDetail]
    equivalent_loads: list[ValidatedLoad]
    sea_states: list[SimulatedSea]
    seeds: list[int]
    duration_s: float
    time_step_s: float
    start_up_s: float
    model: str
    spacing: str
    run_times_s: dict[str, float]
    reused: int
    """How many records were read from the store, and so took no time."""
    warnings: list[str]


def _fast_damage(prepared: Prepared, solution: Solution) -> tuple[dict[str, np.ndarray], np.ndarray, dict[str, float]]:
    """By method the damage (directions, details, spots, states), then Dirlik's doubts, then the seconds of each."""
    seas = prepared.seas
    damage: dict[str, np.ndarray] = {}
    times = {}
    for name in ESTIMATORS:
        started = perf_counter()
        assessment = spectral_method(prepared, name).assess(seas, solution)
        damage[name] = assessment.damage.total
        if name == "dirlik" and assessment.damage.linearised is not None:
            damage["linearised"] = assessment.damage.linearised
            doubted = assessment.doubts.needs_validation
        times[name] = perf_counter() - started
    if prepared.offsets:  # a hull's loads are always linearised, and Hapel's method is for fixed structures
        del damage["linearised"]
        return damage, doubted, times
    for rule in (4, 1, 2, 3):
        started, name = perf_counter(), "hapel" if rule == 4 else f"hapel-{rule}"
        damage[name] = hapel_method(prepared, rule).damage(seas, solution)
        times[name] = perf_counter() - started
    return damage, doubted, times


def undecided_details(details: list[ValidatedDetail]) -> list[str]:
    """The names of those that pass on the mean of the seeds, but not at the top of its interval."""
    return [
        d.name
        for d in details
        if d.interval and d.utilisation <= 1 and d.utilisation * d.interval[1] > d.damage["time-domain"]
    ]


def _warnings(details: list[ValidatedDetail]) -> list[str]:
    warnings = []
    if unsafe := [d.name for d in details if d.interval and d.damage["dirlik"] < 0.85 * d.interval[0]]:
        warnings.append(f"Screening is over 15 % on the unsafe side at {abridge(unsafe)}. Use the time domain there.")
    if thin := [detail.name for detail in details if detail.coverage < 0.5 and detail.utilisation]:
        warnings.append(
            f"The simulated sea states give under half the damage of {abridge(thin)}. --all takes every one."
        )
    if undecided := undecided_details(details):
        warnings.append(
            f"The 95 % interval reaches over a utilisation of 1 at {abridge(undecided)}, so the simulation does not "
            "show a pass there. Use more seeds or longer records."
        )
    if details[0].interval is None:
        warnings.append("One seed gives no confidence interval. Use two or more.")
    return warnings


def _simulated_seas(prepared: Prepared, chosen: np.ndarray) -> list[SimulatedSea]:
    seas, degrees = prepared.seas, np.degrees(prepared.seas.directions).round(9)
    described = sea_state_results(seas)
    simulated = []
    for direction, place in np.argwhere(chosen).tolist():
        state = int(seas.states[direction, place])
        sea, probability = described[state], float(seas.shares[direction, place])
        simulated.append(SimulatedSea(state, sea.hs, sea.tp, float(degrees[direction]), probability, sea.swell))
    return simulated


def _equivalent_loads(prepared: Prepared, worst: dict[str, np.ndarray]) -> list[ValidatedLoad]:
    """`worst` is each detail's damage, by method."""
    ranges = {name: prepared.catalogue.foundation.equivalent_ranges(damage).tolist() for name, damage in worst.items()}
    return [
        ValidatedLoad(load.location, load.quantity, {name: ranges[name][row] for name in ranges}, load.unit)
        for row, load in enumerate(prepared.catalogue.foundation.loads)
    ]


def _histograms(records: list[Record], seconds: np.ndarray, damage: np.ndarray) -> dict[int, RangeHistogram]:
    """By row of `damage` (simulated details, spots). Each record stands for its `seconds` of the design life."""
    cycles = np.zeros(records[0].cycle_rate.shape)
    for record, exposure in zip(records, seconds, strict=True):
        cycles += exposure * record.cycle_rate
    spots = damage[: len(cycles)].argmax(axis=1).tolist()
    return {row: RangeHistogram(spot, cycles[row, spot]) for row, spot in enumerate(spots)}


def validate(
    case: Case,
    *,
    seeds: int | None = None,
    duration: float = DURATION,
    details: Sequence[str] = (),
    sea_states: Sequence[int] = (),
    everything: bool = False,
    first_seed: int = 0,
    time_step: float | None = None,
    model: str = "reduced",
    spacing: Spacing = "equal",
    export: str | PathLike[str] | None = None,
    histograms: bool = False,
    store: str | PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ValidationResult:
    """Simulate irregular seas, count the cycles, and set the damage beside that of the fast methods.

    Where `details` or `sea_states` (places in the case's list, from 0) is empty, those that carry the damage
    are chosen, or all of them with `everything`. Each sea state runs for `duration` seconds with each of
    `seeds` seeds. `model` is ``reduced`` or ``full``; `spacing`, of the wave frequencies, ``equal`` or
    ``schaumann``. `export` names a folder for the stress series. `histograms` keeps the worst details' counts
    of stress ranges. `store` names a folder in which each finished record is kept, and from which a rerun takes
    it. `scheduler` is the address of a Dask scheduler, whose workers then do the simulating.
    """
    case = checked(case)
    require_choice("model", model, MODELS)
    require_choice("spacing", spacing, get_args(Spacing))
    require_within("duration", duration, 10, LONGEST_DURATION, "s")
    require_within("seeds", 1 if seeds is None else seeds, 1, 10_000)
    require_within("first seed", first_seed, 0, 2**31)
    if export is not None and scheduler is not None:
        raise InputError("export: the series would stay on the workers. Export a few sea states without a scheduler.")
    prepared = prepare(case)
    seas, catalogue = prepared.seas, prepared.catalogue
    for index in sea_states:
        require_within("sea state", index, 0, len(seas.hs) - 1)
    solution = solve(prepared)
    spots = solution.hot_spots
    step, step_warnings = checked_time_step(prepared, solution.modes, time_step)
    chosen = named_details(prepared, details)

    fast, doubted, times = _fast_damage(prepared, solution)
    _, weights = worst_point(spots, over_lifetime(fast["dirlik"]))
    by_condition = np.einsum("dnhs,nh->nds", fast["dirlik"], weights)
    whole = by_condition.sum(axis=(1, 2))
    factors = catalogue.design_fatigue_factors
    utilisation = whole[: len(factors)] * factors
    if not chosen:
        flagged = doubted[: len(factors)]
        chosen = list(range(len(factors))) if everything else selection.governing_details(utilisation, flagged)
    chosen.sort(key=lambda number: -round(utilisation[number], 12))
    counted = chosen + foundation_details(prepared)

    # The sea states do not depend on the seeds or the duration, so that a longer run refines the same figure.
    hour = selection.estimated_cost(prepared, len(counted), DURATION, step, model)
    simulated = seas.shares > 0
    if sea_states:
        simulated = simulated & np.isin(seas.states, sea_states)
        require_within("the probability of the chosen sea states", seas.shares[simulated].sum(), 1e-12, 1.001)
    elif not everything:
        importance = np.tensordot(factors[chosen], by_condition[chosen], 1) + 1e-300 * simulated
        simulated = selection.simulated_conditions(seas, importance, hour)
    conditions = np.column_stack([np.nonzero(simulated)[0], seas.states[simulated]])
    count = seeds or selection.affordable_seeds(len(conditions), hour * duration / DURATION)
    seed_list = list(range(first_seed, first_seed + count))

    started = perf_counter()
    simulator = Simulator(shared_model(prepared, solution), counted, step, model)
    campaign = Campaign(
        prepared, simulator, duration, spacing, binned=min(len(chosen), MOST_HISTOGRAMS) if histograms else 0
    )
    if export is not None:
        prepare_folder(Path(export))
        campaign = replace(campaign, export=Path(export), traced=weights[counted])
    kept = Store(store)
    _log.info("Simulating the sea states in time")
    records, reused = campaign.run(conditions, seed_list, kept, scheduler, progress)
    times["time-domain"] = perf_counter() - started

    rates = np.array([record.damage_rate for record in records]).reshape(len(conditions), count, len(counted), -1)
    exposure = seas.shares[simulated] * seas.design_life
    samples = rates * exposure[:, None, None, None]
    mean = np.zeros(weights.shape)
    mean[counted] = samples.mean(axis=1).sum(axis=0)
    in_simulated = {name: np.einsum("dnhs,ds->nh", damage, 1.0 * simulated) for name, damage in fast.items()}
    lifetime = {"time-domain": mean} | in_simulated
    worst = {name: worst_damage(spots, damage) for name, damage in lifetime.items()}
    points, at_worst = worst_point(spots, mean)
    coverage = np.minimum((worst["dirlik"] + 1e-300) / (whole + 1e-300), 1.0)
    binned = _histograms(records, np.repeat(exposure / count, count), mean[counted])

    found = [
        ValidatedDetail(
            name=catalogue.details[number].name,
            damage={name: float(damage[number]) for name, damage in worst.items()},
            interval=confidence_interval(samples[:, :, row] @ at_worst[number]),
            coverage=float(coverage[number]),
            utilisation=float(worst["time-domain"][number] / coverage[number] * factors[number]),
            hot_spot=catalogue.point_name(number, points[number]),
            histogram=binned.get(row),
        )
        for row, number in enumerate(chosen)
    ]
    found.sort(key=lambda detail: -detail.utilisation)
    # The simulation has the same waves as screening, so agreement says nothing of what both leave out.
    first = float(natural_frequencies(solution.modes)[solution.modes.moored])
    shares = seas.by_sea(by_condition[chosen[0]]) / (whole[chosen[0]] or 1.0)
    shared = (
        model_warnings(case, prepared.structure) + detail_warnings(prepared) + sea_warnings(prepared, first, shares)
    )
    return ValidationResult(
        name=case.name,
        details=found,
        equivalent_loads=_equivalent_loads(prepared, worst),
        sea_states=_simulated_seas(prepared, simulated),
        seeds=seed_list,
        duration_s=duration,
        time_step_s=step,
        start_up_s=simulator.start_up(),
        model=model,
        spacing=spacing,
        run_times_s=times,
        reused=reused,
        warnings=shared + step_warnings + _warnings(found) + kept.warnings(),
    )
