"""The sea states, directions and wind speeds of a case, as its results list them."""

from dataclasses import dataclass, replace

import numpy as np
from jaxtyping import Float

from screen.environment.seas import Seas


@dataclass(frozen=True)
class SwellResult:
    hs: float
    tp: float
    gamma: float
    direction_deg: float | None
    """None where it travels with the wind sea, whichever way that goes."""


@dataclass(frozen=True)
class SeaStateResult:
    """With a `swell`, the height, the periods and γ are those of the wind sea alone."""

    hs: float
    tp: float
    tz: float
    gamma: float
    probability: float
    wind_speed: float | None = None
    wind_angle_deg: float | None = None
    """From the waves' direction; from +x where ``site.wind.direction`` is given."""
    operating: bool | None = None
    swell: SwellResult | None = None


def swell_result(seas: Seas, state: int) -> SwellResult | None:
    swell = seas.swell
    if swell is None or not swell.hs[state]:
        return None
    occurs = (seas.states == state).any(axis=1)
    degrees = np.unique(np.degrees(seas.directions + swell.turn)[occurs].round(9) % 360)
    direction = float(degrees[0]) if len(degrees) == 1 else None
    return SwellResult(float(swell.hs[state]), float(swell.tp[state]), float(swell.gamma[state]), direction)


def sea_state_results(seas: Seas) -> list[SeaStateResult]:
    waves = seas.wind_sea
    columns = [waves.hs, waves.tp, waves.tz, waves.gamma, seas.sea_probability]
    if seas.wind:
        columns += [seas.wind.speed, np.degrees(seas.wind.angle).round(9), seas.wind.operating]
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [replace(SeaStateResult(*row), swell=swell_result(seas, state)) for state, row in enumerate(rows)]


def directions_deg(seas: Seas) -> list[float]:
    """Those of the wind sea, each once, in the order in which the case gives them."""
    return list(dict.fromkeys(np.degrees(seas.given_directions).round(9).tolist()))


def by_direction(seas: Seas, values: Float[np.ndarray, "directions"]) -> list[float]:
    """In the order of `directions_deg`: summed over the directions of the swell."""
    _, first, place = np.unique(np.degrees(seas.given_directions).round(9), return_index=True, return_inverse=True)
    return np.bincount(place[seas.numbers], values, len(first))[np.argsort(first)].tolist()


def wind_speeds(seas: Seas) -> list[float]:
    return np.unique(seas.wind.speed).tolist() if seas.wind else []


def by_wind_speed(seas: Seas, values: Float[np.ndarray, "seas"]) -> list[float]:
    """In the order of `wind_speeds`: summed over the sea states of each."""
    if seas.wind is None:
        return []
    _, place = np.unique(seas.wind.speed, return_inverse=True)
    return np.bincount(place, weights=values).tolist()
