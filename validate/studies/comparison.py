"""The time domain beside the fast methods, on the same details and the same sea states."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from time import perf_counter
from typing import NamedTuple, get_args

import numpy as np

from screen.case.schema.case import Case
from screen.errors import InputError, abridge
from screen.fatigue.estimators import ESTIMATORS
from screen.jobs.pieces import Progress
from screen.jobs.store import Store
from screen.methods.nonlinear import beyond_correction
from screen.methods.registry import hapel_method
from screen.methods.spectral import Spectral
from screen.methods.system import State, System
from screen.report.common.files import prepare_folder
from screen.studies.explanation.validity import detail_warnings, model_warnings, sea_warnings
from validate.simulation.simulator import MODELS, Record, Simulator
from validate.simulation.waves import Spacing
from validate.studies import selection
from validate.studies.campaign import Campaign
from validate.studies.settings import (
    DURATION,
    LONGEST_DURATION,
    channel_sections,
    checked_time_step,
    named_sections,
    require_choice,
    require_within,
)
from validate.studies.statistics import confidence_interval

MOST_HISTOGRAMS = 16
"""Every record keeps its histograms until the end, so only the details that screening finds worst have one."""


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


def _fast_damage(system: System, state: State) -> tuple[dict[str, np.ndarray], dict[str, float]]:
    """By method: (sections, spots, directions, sea states), and the seconds that it took."""
    damage: dict[str, np.ndarray] = {}
    times = {}
    for name in ESTIMATORS:
        started = perf_counter()
        method = Spectral(system, name)
        variants = method.variants(system.design, state)
        damage[name] = method.by_condition(variants["damage"])
        damage.setdefault("linearised", method.by_condition(variants["linearised"]))
        times[name] = perf_counter() - started
    for rule in (4, 1, 2, 3):
        started, name = perf_counter(), "hapel" if rule == 4 else f"hapel-{rule}"
        hapel = hapel_method(system, rule)
        damage[name] = hapel.by_condition(hapel.damage(system.design, state))
        times[name] = perf_counter() - started
    return damage, times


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


def _simulated_seas(system: System, conditions: np.ndarray) -> list[SimulatedSea]:
    seas, degrees = system.seas, np.degrees(system.seas.directions).round(9)
    return [
        SimulatedSea(s, float(seas.hs[s]), float(seas.tp[s]), float(degrees[d]), float(seas.probability[d, s]))
        for d, s in conditions.tolist()
    ]


def _equivalent_loads(system: System, worst: dict[str, np.ndarray]) -> list[ValidatedLoad]:
    """`worst` is each section's damage, by method."""
    ranges = {name: system.hot_spots.equivalent_ranges(damage).tolist() for name, damage in worst.items()}
    return [
        ValidatedLoad(channel.location, channel.quantity, {name: ranges[name][row] for name in ranges}, channel.unit)
        for row, channel in enumerate(system.hot_spots.channels)
    ]


def _histograms(records: list[Record], seconds: np.ndarray, damage: np.ndarray) -> dict[int, RangeHistogram]:
    """By row of `damage` (simulated sections, spots). Each record stands for its `seconds` of the design life."""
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
    require_choice("model", model, MODELS)
    require_choice("spacing", spacing, get_args(Spacing))
    require_within("duration", duration, 10, LONGEST_DURATION, "s")
    require_within("seeds", 1 if seeds is None else seeds, 1, 10_000)
    require_within("first seed", first_seed, 0, 2**31)
    if export is not None and scheduler is not None:
        raise InputError("export: the series would stay on the workers. Export a few sea states without a scheduler.")
    system = System(case)
    seas, spots = system.seas, system.hot_spots
    for index in sea_states:
        require_within("sea state", index, 0, len(seas.hs) - 1)
    state = system.state(system.design)
    step, step_warnings = checked_time_step(system, state, time_step)
    chosen = named_sections(system, details)

    fast, times = _fast_damage(system, state)
    _, weights = spots.worst_point(fast["dirlik"].sum(axis=(2, 3)))
    by_condition = np.einsum("nhds,nh->nds", fast["dirlik"], weights)
    whole = by_condition.sum(axis=(1, 2))
    factors = np.array([detail.design_fatigue_factor for detail in spots.details])
    utilisation = whole[: len(factors)] * factors
    if not chosen:
        flagged = beyond_correction(whole, spots.worst(fast["linearised"].sum(axis=(2, 3))))[: len(factors)]
        chosen = list(range(len(factors))) if everything else selection.governing_details(utilisation, flagged)
    chosen.sort(key=lambda section: -round(utilisation[section], 12))
    sections = chosen + channel_sections(system)

    # The sea states do not depend on the seeds or the duration, so that a longer run refines the same figure.
    hour = selection.estimated_cost(system, len(sections), DURATION / step, model)
    simulated = seas.probability > 0
    if sea_states:
        simulated = simulated & np.isin(np.arange(len(seas.hs)), sea_states)[None, :]
        require_within("the probability of the chosen sea states", seas.probability[simulated].sum(), 1e-12, 1.001)
    elif not everything:
        importance = np.tensordot(factors[chosen], by_condition[chosen], 1) + 1e-300 * simulated
        simulated = selection.carrying_conditions(importance, hour)
    conditions = np.argwhere(simulated)
    count = seeds or selection.affordable_seeds(len(conditions), hour * duration / DURATION)
    seed_list = list(range(first_seed, first_seed + count))

    started = perf_counter()
    simulator = Simulator(system, state, sections, step, model)
    campaign = Campaign(simulator, duration, spacing, binned=min(len(chosen), MOST_HISTOGRAMS) if histograms else 0)
    if export is not None:
        prepare_folder(Path(export))
        campaign = replace(campaign, export=Path(export), traced=weights[sections])
    kept = Store(store if export is None else None)  # a stored record has no series
    records, reused = campaign.run(conditions, seed_list, kept, scheduler, progress)
    times["time-domain"] = perf_counter() - started

    rates = np.array([record.damage_rate for record in records]).reshape(len(conditions), count, len(sections), -1)
    exposure = seas.probability[simulated] * system.design_life
    samples = rates * exposure[:, None, None, None]
    mean = np.zeros(weights.shape)
    mean[sections] = samples.mean(axis=1).sum(axis=0)
    lifetime = {"time-domain": mean} | {name: damage[:, :, simulated].sum(axis=2) for name, damage in fast.items()}
    worst = {name: spots.worst(damage) for name, damage in lifetime.items()}
    points, at_worst = spots.worst_point(mean)
    coverage = np.minimum((worst["dirlik"] + 1e-300) / (whole + 1e-300), 1.0)
    binned = _histograms(records, np.repeat(exposure / count, count), mean[sections])

    found = [
        ValidatedDetail(
            name=spots.details[section].name,
            damage={name: float(damage[section]) for name, damage in worst.items()},
            interval=confidence_interval(samples[:, :, row] @ at_worst[section]),
            coverage=float(coverage[section]),
            utilisation=float(worst["time-domain"][section] / coverage[section] * factors[section]),
            hot_spot=spots.point_name(section, points[section]),
            histogram=binned.get(row),
        )
        for row, section in enumerate(chosen)
    ]
    found.sort(key=lambda detail: -detail.utilisation)
    # The simulation has the same waves as screening, so agreement says nothing of what both leave out.
    first = float(np.sqrt(state.reduced_stiffness[0, 0]) / (2 * np.pi))
    shares = by_condition[chosen[0]].sum(axis=0) / (whole[chosen[0]] or 1.0)
    shared = model_warnings(system) + detail_warnings(system) + sea_warnings(system, first, shares)
    return ValidationResult(
        name=case.name,
        details=found,
        equivalent_loads=_equivalent_loads(system, worst),
        sea_states=_simulated_seas(system, conditions),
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
