"""The force on each station of a blade, with the lags of its wake and its lift. Compiled by Numba.

x points downwind along the shaft, and t along the blade's motion. The polars are static, so there is no dynamic stall.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled
from validate.simulation.wind.inflow_loops import between, cell_of

POLAR_STEP = np.radians(0.25)  # of the angle of attack, from −180°
PITCH_STEP = np.radians(1.0)
WAKE_AT_ONCE = 0.6
"""Øye's k: the share of a change of the induction that skips the slower of his two lags."""
JONES_SHARES = (0.165, 0.335)
JONES_RATES = (0.0455, 0.3)  # per half chord travelled


class Aerofoils(NamedTuple):
    radius: Float[np.ndarray, "stations"]  # m
    tip: float  # m
    chord: Float[np.ndarray, "stations"]  # m
    twist: Float[np.ndarray, "stations"]  # rad
    force_factor: Float[np.ndarray, "stations"]  # ½ ρ times the chord and the width, kg/m
    disc_share: Float[np.ndarray, "stations"]  # of the swept area
    polars: Float[np.ndarray, "stations angles 2"]  # Cl and Cd
    lowest_pitch: float  # of the next table, rad
    induction: Float[np.ndarray, "stations pitches inflows 2"]  # see `_steady_induction`


class Lags(NamedTuple):
    """What the air remembers at each station. An axis of 2 holds x and t, or Jones's two terms."""

    slow_wake: Float[np.ndarray, "blades stations 2"]  # m/s
    induced: Float[np.ndarray, "blades stations 2"]  # m/s, added to the air's velocity past the blade
    angle_of_attack: Float[np.ndarray, "blades stations"]  # at the last step, rad
    angle_to_come: Float[np.ndarray, "blades stations 2"]  # what the lift has yet to feel of it, rad


@compiled()
def _steady_induction(
    table: Float[np.ndarray, "stations pitches inflows 2"],
    station: int,
    pitch_place: float,
    axial: float,
    tangential: float,
) -> tuple[float, float]:
    """The induced velocities (m/s) of momentum theory, if this inflow lasted.

    They are in proportion to the inflow's size, so the table holds them over (axial + tangential), in equal steps of
    √(axial/(axial + tangential)).
    """
    size = max(axial, 0.0) + max(tangential, 1e-6)
    row, up = cell_of(pitch_place, table.shape[1])
    column, across = cell_of(np.sqrt(max(axial, 0.0) / size) * (table.shape[2] - 1), table.shape[2])
    along_x = along_t = 0.0
    for pitch, pitch_weight in ((row, 1 - up), (row + 1, up)):
        along_x += pitch_weight * between(
            table[station, pitch, column, 0], table[station, pitch, column + 1, 0], across
        )
        along_t += pitch_weight * between(
            table[station, pitch, column, 1], table[station, pitch, column + 1, 1], across
        )
    return size * along_x, size * along_t


@compiled()
def _closing(steps_per_lag: float) -> float:
    """The share of its gap that a first-order lag closes in a step, by the trapezoidal rule."""
    return 1 / (steps_per_lag + 0.5)


@compiled()
def wake_time(foils: Aerofoils, lags: Lags, wind_speed: float) -> float:
    """Øye's τ₁ = 1.1/(1 − 1.3 a) × R/U in s, for the rotor's mean induction a up to 0.5."""
    blades, stations = lags.angle_of_attack.shape
    slowing = 0.0
    for blade in range(blades):
        for station in range(stations):
            slowing -= foils.disc_share[station] * lags.induced[blade, station, 0] / blades
    speed = max(wind_speed, 0.1)
    return 1.1 / (1 - 1.3 * min(slowing / speed, 0.5)) * foils.tip / speed


@compiled()
def station_forces(
    foils: Aerofoils,
    lags: Lags,
    blade: int,
    inflow: Float[np.ndarray, "stations 2"],
    pitch: float,
    slow_time: float,
    step: float,
    forces: Float[np.ndarray, "stations 2"],
) -> None:
    """Step one blade's lags, and fill `forces` (N, along x and t).

    `inflow` (m/s) is the free air's velocity past each station: downwind, and against the blade's motion.

    The wake follows Øye (1990): y + τ₁ ẏ = w + k τ₁ ẇ for the steady induction w, and v + τ₂ v̇ = y for the induced
    velocity v, with τ₂ = (0.39 − 0.26 r²/R²) τ₁. The lift follows a step of the angle of attack as Jones (1940) fitted
    Wagner's function: 1 − 0.165 exp(−0.0455 s) − 0.335 exp(−0.3 s), after s half chords.
    """
    pitch_place = (pitch - foils.lowest_pitch) / PITCH_STEP
    slow_closing = _closing(slow_time / step)
    for station in range(len(inflow)):
        steady = _steady_induction(foils.induction, station, pitch_place, inflow[station, 0], inflow[station, 1])
        fast_time = (0.39 - 0.26 * (foils.radius[station] / foils.tip) ** 2) * slow_time
        fast_closing = _closing(fast_time / step)
        for axis in range(2):
            slow = between(lags.slow_wake[blade, station, axis], steady[axis], slow_closing)
            target = between(slow, steady[axis], WAKE_AT_ONCE)
            lags.slow_wake[blade, station, axis] = slow
            lags.induced[blade, station, axis] = between(lags.induced[blade, station, axis], target, fast_closing)

        axial = inflow[station, 0] + lags.induced[blade, station, 0]
        tangential = inflow[station, 1] + lags.induced[blade, station, 1]
        speed = np.sqrt(axial**2 + tangential**2)
        angle = np.arctan2(axial, tangential) - foils.twist[station] - pitch

        change = angle - lags.angle_of_attack[blade, station]
        lags.angle_of_attack[blade, station] = angle
        half_chords = 2 * speed * step / foils.chord[station]
        to_come = 0.0
        for term in range(2):
            fading = JONES_RATES[term] * half_chords / 2
            remembered = (1 - fading) * lags.angle_to_come[blade, station, term]
            lags.angle_to_come[blade, station, term] = (remembered + JONES_SHARES[term] * change) / (1 + fading)
            to_come += lags.angle_to_come[blade, station, term]

        row, share = cell_of((angle - to_come + np.pi) / POLAR_STEP, foils.polars.shape[1])
        lift = between(foils.polars[station, row, 0], foils.polars[station, row + 1, 0], share)
        drag = between(foils.polars[station, row, 1], foils.polars[station, row + 1, 1], share)
        # The lift stands normal to the flow that it has felt, so it leans back by the angle still to come.
        drag += lift * to_come
        forces[station, 0] = foils.force_factor[station] * speed * (lift * tangential + drag * axial)
        forces[station, 1] = foils.force_factor[station] * speed * (lift * axial - drag * tangential)
