"""The sea states of a metocean file in a case's terms: peak periods, directions from +x, wind at the hub."""

from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from screen.case.schema.case import Case, document_of
from screen.case.schema.limits import MOST_DIRECTIONS, MOST_SEA_STATES
from screen.case.schema.sea_states import FileSeas, MetoceanFile, SeaState
from screen.case.schema.site import Wind
from screen.environment.binning import SECTORS, WIND_CLASS, bin_series
from screen.environment.spectra import peak_period_and_gamma
from screen.errors import InputError
from screen.readers.metocean.observations import LOWEST_HS, Notes, Observations, Request
from screen.readers.metocean.reading import read_metocean

EAST = 90.0  # the bearing of +x unless another is given


class Climate(NamedTuple):
    observations: Observations
    sea_states: list[SeaState]
    notes: Notes


@lru_cache(maxsize=16)
def _cells(found: Observations, quantities: tuple[str, ...], wind_factor: float) -> list[dict[str, float]]:
    """Each distinct sea state once, with its probability, in an order that does not depend on the file's."""
    values = {quantity: found.values[quantity] for quantity in quantities}
    values["hs"] = np.maximum(values["hs"], LOWEST_HS)
    if "wind" in values:
        values["wind"] = wind_factor * values["wind"]
    if found.layout == "series":
        values = bin_series(values)
    table = np.stack([values[quantity] for quantity in quantities]).round(9)
    order = np.lexsort(table[::-1])
    starts = np.flatnonzero(np.r_[True, np.diff(table[:, order]).any(axis=0)])
    probability = np.add.reduceat(found.weight[order], starts) / found.weight.sum()
    cells = np.vstack([table[:, order[starts]], probability]).T.tolist()
    return [dict(zip((*quantities, "probability"), cell, strict=True)) for cell in cells]


def _travelling_to(angle: float, convention: str, x_bearing: float) -> float:
    sense, zero = convention.split("-")
    return round((x_bearing - angle if zero == "compass" else angle) + 180 * (sense == "from"), 9) % 360


@lru_cache(maxsize=MOST_SEA_STATES)
def _peak_period(hs: float, period: float, gamma: float | None, kind: str) -> float:
    return period if kind == "tp" else peak_period_and_gamma(hs, period, gamma, kind)[0]


def _request(given: MetoceanFile, *, wind: bool, in_case: bool) -> Request:
    return Request(given.period, given.directions, given.sheet, wind, in_case)


def _climate(
    path: Path, given: MetoceanFile, request: Request, found: Observations, gamma: float | None, wind_factor: float
) -> Climate:
    notes, convention, kind = deepcopy(found.notes), found.directions, found.period_kind
    wanted = {"direction": bool(convention), "wind": request.wind, "hs": True, "period": True, "gamma": True}
    cells = _cells(found, tuple(key for key in wanted if wanted[key] and key in found.values), wind_factor)
    if len(cells) > MOST_SEA_STATES or len({cell.get("direction") for cell in cells}) > MOST_DIRECTIONS:
        raise InputError(
            f"{path}: holds over {MOST_SEA_STATES:,} sea states or {MOST_DIRECTIONS} directions. "
            "Use wider classes, or give the series itself."
        )
    compass = bool(convention and convention.endswith("compass"))
    if given.x_bearing is not None and not compass:
        raise InputError(f"{path}: gives no compass directions. Remove {request.option('x_bearing')}.")
    x_bearing = EAST if given.x_bearing is None else given.x_bearing
    states = [
        SeaState.model_construct(
            hs=cell["hs"],
            tp=_peak_period(cell["hs"], cell["period"], cell.get("gamma", gamma), kind),
            gamma=cell.get("gamma"),
            direction=_travelling_to(cell["direction"], convention, x_bearing) if convention else None,
            wind_speed=cell.get("wind"),
            probability=cell["probability"],
        )
        for cell in cells
    ]
    if kind != "tp":
        notes.understood["period"] += "; converted to Tp by the moments of the spectrum"
    if convention:
        sense = "come from" if convention.startswith("from") else "go to"
        zero = f"compass bearings, with +x pointing to {x_bearing:g}°" if compass else "counter-clockwise from +x"
        source = notes.understood.get("direction", "from the titles")
        notes.understood["direction"] = f"{source}: where waves {sense}, {zero}"
    if found.layout == "series":
        groups = [f"{SECTORS} sectors"] * bool(convention) + [f"{WIND_CLASS:g} m/s of wind"] * ("wind" in cells[0])
        notes.understood["binning"] = ", ".join([f"{len(cells):,} cells that keep the damage", *groups])
    notes.warnings = [f"{given.file}: {warning}" for warning in dict.fromkeys(notes.warnings)]
    return Climate(found, states, notes)


def read_climate(given: MetoceanFile) -> Climate:
    """A file on its own: gamma follows from steepness, and wind speeds stay at the file's height."""
    path, request = Path(given.file), _request(given, wind=True, in_case=False)
    return _climate(path, given, request, read_metocean(path, request), None, 1.0)


def _wind_factor(case: Case, given: MetoceanFile, found: Observations) -> float:
    """From the file's wind speeds to those at the hub, by the site's power law."""
    error, key = document_of(case).error, "site.sea_states.wind_height"
    if case.turbine is None or case.site is None or "wind" not in found.values or given.wind_height == "ignore":
        if given.wind_height is not None and (given.wind_height != "ignore" or case.turbine is None):
            raise error(key, "has no effect without both a turbine and wind speeds in the file. Remove it.")
        return 1.0
    height = given.wind_height or found.wind_height
    if height is None:
        raise error(
            key,
            f"{given.file} does not say at what height its wind speeds hold. "
            "Give it in m above still water, or 'hub'; or 'ignore' for waves only.",
        )
    if found.wind_height not in (None, height):
        raise error(key, f"the header of {given.file} gives the height as {found.wind_height}. Correct one of them.")
    return 1.0 if isinstance(height, str) else (case.turbine.hub_height / height) ** (case.site.wind or Wind()).shear


def read_site_seas(case: Case) -> FileSeas:
    """The file that ``site.sea_states`` names. Its wind speeds count only where a turbine feels them."""
    site = case.site
    assert site is not None and isinstance(site.sea_states, MetoceanFile)
    given, path = site.sea_states, document_of(case).locate(site.sea_states.file)
    request = _request(given, wind=case.turbine is not None and given.wind_height != "ignore", in_case=True)
    found = read_metocean(path, request)
    gamma = 1.0 if site.spectrum == "pierson-moskowitz" else site.gamma
    climate = _climate(path, given, request, found, gamma, _wind_factor(case, given, found))
    return FileSeas(climate.sea_states, climate.notes.warnings)
