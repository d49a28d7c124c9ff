"""The response to one given sea: a regular wave, or a record of the elevation."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from screen.case.opening import with_overrides
from screen.case.schema.case import Case, document_of
from screen.details.foundation_loads import LOAD_SCALE
from screen.details.hot_spots import worst_point
from screen.environment.seas import first_direction
from screen.environment.waves import breaking_height, wave_number
from screen.errors import InputError
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from screen.report.common.files import prepare_folder
from screen.studies.explanation.validity import model_warnings
from screen.studies.load_case import checked
from validate.simulation.simulator import MODELS, Simulator
from validate.simulation.waves import WaveTrain, regular_wave, train_of_elevation
from validate.studies.campaign import shared_model
from validate.studies.export import write_series
from validate.studies.settings import (
    LONGEST_DURATION,
    checked_time_step,
    foundation_details,
    named_details,
    require_choice,
    require_within,
)

REGULAR_CYCLES = 20


@dataclass(frozen=True)
class ReplayedDetail:
    """Stresses are in MPa at the hot spot, with the SCF and the thickness effect."""

    name: str
    damage: dict[str, float]
    """Under ``time-domain``: the damage if this sea lasted the whole design life."""
    standard_deviation: float
    amplitude: float
    """Half of the largest range."""
    hot_spot: str
    series: np.ndarray = field(repr=False, compare=False)


@dataclass(frozen=True)
class ReplayedLoad:
    """In `unit`, along the waves."""

    location: str
    quantity: str
    standard_deviation: float
    amplitude: float
    equivalent_range_1hz: float
    """For one cycle a second, at the slope of ``fatigue.equivalent_loads``."""
    unit: str
    series: np.ndarray = field(repr=False, compare=False)


@dataclass(frozen=True)
class ReplayResult:
    name: str
    details: list[ReplayedDetail]
    loads: list[ReplayedLoad]
    duration_s: float
    time_step_s: float
    model: str
    warnings: list[str]


def _direction(case: Case) -> float:
    if case.site is None:
        raise document_of(case).error("site", "waves need water. Add site.water_depth.")
    return first_direction(case)


def replay_regular_wave(
    case: Case,
    height: float,
    period: float,
    *,
    details: Sequence[str] = (),
    time_step: float | None = None,
    model: str = "reduced",
    export: str | PathLike[str] | None = None,
) -> ReplayResult:
    """The steady response to a wave of `height` (m) and `period` (s), in the case's first direction."""
    case = checked(case)
    train = regular_wave(height, period or 1.0, _direction(case))
    assert case.site is not None
    require_within("wave height", height, 0.001, min(case.site.water_depth, 40), "m")
    require_within("wave period", period, 1 / case.analysis.frequency_range[1], 40, "s")
    depth = case.site.water_depth
    highest = float(breaking_height(wave_number(train.angular_frequency, depth), depth)[0])
    breaks = f"A wave of {period:g} s breaks at a height of {highest:.1f} m here, so linear theory does not hold."
    warnings = [breaks] * (height > highest)
    return _replay(case, train, REGULAR_CYCLES * period, warnings, details, time_step, model, export)


def replay_elevation(
    case: Case,
    elevation: ArrayLike,
    sample_step: float,
    *,
    details: Sequence[str] = (),
    time_step: float | None = None,
    model: str = "reduced",
    export: str | PathLike[str] | None = None,
) -> ReplayResult:
    """The response to an elevation (m) at the origin, sampled every `sample_step` s, in the case's first direction.

    The record is taken as one period of its sea, so its end serves as the start-up.
    """
    case = checked(case)
    record = np.asarray(elevation, float)
    if record.ndim != 1 or len(record) < 16 or not np.isfinite(record).all() or not np.ptp(record):
        raise InputError("elevation: is constant, too short or not finite. Give at least 16 values in metres.")
    require_within("the length of the elevation record", len(record) * sample_step, 2, LONGEST_DURATION, "s")
    low, high = case.analysis.frequency_range
    train = train_of_elevation(record, sample_step, _direction(case), (low, high))
    assert case.site is not None
    require_within("the range of the elevation", np.ptp(record), 0.001, min(1.5 * case.site.water_depth, 50), "m")
    kept = np.sum(np.abs(train.amplitude) ** 2) / 2 / record.var()
    outside = f"{1 - kept:.0%} of the elevation's variance lies outside analysis.frequency_range"
    if kept < 0.5:
        raise InputError(f"elevation: {outside}. Give the time in seconds, or widen the range.")
    warnings = [f"{outside}, and was left out."] * bool(kept < 0.98)
    return _replay(case, train, len(record) * sample_step, warnings, details, time_step, model, export)


def _replay(
    case: Case,
    train: WaveTrain,
    duration: float,
    warnings: list[str],
    details: Sequence[str],
    time_step: float | None,
    model: str,
    export: str | PathLike[str] | None,
) -> ReplayResult:
    require_choice("model", model, MODELS)
    assert case.site is not None
    variance = np.abs(train.amplitude) ** 2 / 2
    period = float(2 * np.pi * np.sqrt(variance.sum() / (variance @ train.angular_frequency**2)))
    # A stand-in sea state of this size puts load points wherever these crests can reach.
    hs = float(np.clip(4 * np.sqrt(variance.sum()), 0.001, min(case.site.water_depth, 30)))
    stand_in: dict[str, Any] = {"site.sea_states": [{"hs": hs, "tp": 10.0, "probability": 1.0}]}
    if case.turbine:  # a given sea has no wind
        stand_in |= {"turbine": None} | ({"site.wind": None} if case.site.wind else {})
        warnings = [*warnings, "The rotor's loads and its damping are left out of a given sea."]
    prepared = prepare(with_overrides(case, stand_in | {"site.wave_direction": float(np.degrees(train.heading))}))
    catalogue, solution = prepared.catalogue, solve(prepared)
    step, step_warnings = checked_time_step(prepared, solution.modes, time_step)
    if time_step is None and len(variance) == 1:
        step = min(step, period / 100)  # so that a sample falls on each peak
    chosen = named_details(prepared, details) or list(range(len(catalogue.details)))
    counted = chosen + foundation_details(prepared)

    simulator = Simulator(shared_model(prepared, solution), counted, step, model)
    run = (simulator.sea([train], train.heading, period), [train], duration, simulator.start_up(8.0))
    rate = np.zeros(solution.hot_spots.factors.shape[:2])
    rate[counted] = simulator.record(*run).damage_rate
    points, weights = worst_point(solution.hot_spots, rate)
    weights[len(catalogue.details) :] = np.eye(rate.shape[1])[0]
    series = simulator.record(*run, traced=weights[counted]).series.astype(float)
    if export is not None:
        prepare_folder(Path(export))
        write_series(Path(export) / "series.csv", prepared, counted, step, series)

    at_worst = (rate * weights).sum(axis=1)
    found = [
        ReplayedDetail(
            name=catalogue.details[number].name,
            damage={"time-domain": float(at_worst[number] * prepared.seas.design_life)},
            standard_deviation=float(stress.std()),
            amplitude=float(np.ptp(stress) / 2),
            hot_spot=catalogue.point_name(number, points[number]),
            series=stress,
        )
        for number, stress in zip(chosen, series, strict=False)
    ]
    ranges = catalogue.foundation.equivalent_ranges(at_worst * case.fatigue.equivalent_loads.cycles)
    loads = [
        ReplayedLoad(c.location, c.quantity, float(load.std()), float(np.ptp(load) / 2), float(size), c.unit, load)
        for c, load, size in zip(catalogue.foundation.loads, series[len(chosen) :] / LOAD_SCALE, ranges, strict=True)
    ]
    found.sort(key=lambda detail: -detail.damage["time-domain"])
    return ReplayResult(
        case.name,
        found,
        loads,
        duration,
        step,
        model,
        model_warnings(prepared.case, prepared.structure) + step_warnings + warnings,
    )
