"""The worst detail's damage by wind speed, as the table and the chart show it."""

from dataclasses import dataclass

import numpy as np

from screen.studies.run import RunResult

MOST_SPEEDS = 20
BIN_WIDTH = 2.0  # m/s


@dataclass(frozen=True)
class WindBin:
    label: str  # in m/s
    speed: float  # m/s, at its centre
    time_share: float
    damage: float
    idling_damage: float  # the part of `damage` that is done while the rotor idles


def wind_bins(result: RunResult) -> list[WindBin]:
    """One for each wind speed, or bins of 2 m/s if there are too many to read. Empty without wind or damage."""
    worst, seas = result.details[0], result.sea_states
    if not result.wind_speeds or not worst.damage:
        return []
    speed = np.array([sea.wind_speed for sea in seas], float)
    time_share = np.array([sea.probability for sea in seas])
    idling = np.array([not sea.operating for sea in seas])
    damage = np.array(worst.damage_by_sea_state)
    binned = len(result.wind_speeds) > MOST_SPEEDS
    if binned:
        speed = (speed // BIN_WIDTH + 0.5) * BIN_WIDTH

    bins = []
    for centre in np.unique(speed).tolist():
        inside = speed == centre
        bins.append(
            WindBin(
                label=f"{centre - BIN_WIDTH / 2:g} to {centre + BIN_WIDTH / 2:g}" if binned else f"{centre:.4g}",
                speed=centre,
                time_share=float(time_share[inside].sum()),
                damage=float(damage[inside].sum()),
                idling_damage=float(damage[inside & idling].sum()),
            )
        )
    return bins
