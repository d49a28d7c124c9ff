"""The flow around the columns as fine tables over frequency, carried on beyond the shortest wave that panels resolve.

Short waves load each column near its waterline alone, as they would a lone one (MacCamy and Fuchs 1954). The added mass
then keeps its last value, and the damping falls as the cube of the frequency, as that of an upright wall does.
"""

import numpy as np
import scipy
from jaxtyping import Complex, Float, Inexact

from screen.constants import GRAVITY
from screen.environment.waves import unit_vector, wave_number
from screen.loads.morison.diffraction import diffraction_factor
from screen.structure.floating.band_masses import band_motion
from screen.structure.floating.panels import LOADS_PER_BAND
from screen.structure.floating.preparation import ColumnFlow

ROWS_PER_SOLUTION = 8
ROWS_BEYOND = 60
HIGHEST = 2 * np.pi * 10  # rad/s
HANDOVER = 0.85
"""From this share of the highest frequency that is solved, the lone columns' loads take over."""


def table_rows(around: ColumnFlow) -> Float[np.ndarray, "rows"]:
    """rad/s."""
    solved = around.flow.omega
    places = np.linspace(0, len(solved) - 1, ROWS_PER_SOLUTION * (len(solved) - 1) + 1)
    beyond = np.geomspace(solved[-1], HIGHEST, ROWS_BEYOND)[1:]
    return np.r_[np.interp(places, np.arange(len(solved)), solved), beyond]


def _within_solved(around: ColumnFlow, values: Inexact[np.ndarray, "..."], omega: np.ndarray) -> np.ndarray:
    solved = around.flow.omega
    return scipy.interpolate.CubicSpline(solved, values)(np.clip(omega, solved[0], solved[-1]))


def radiation_table(
    around: ColumnFlow, density: float, omega: Float[np.ndarray, "rows"]
) -> tuple[Float[np.ndarray, "rows bands 5 6"], Float[np.ndarray, "rows bands 5 6"]]:
    """For a rigid motion of the hull: the added mass that the structure's own mass lacks, and the damping."""
    flow = around.flow
    radiation = flow.radiation(density).reshape(len(flow.omega), -1, LOADS_PER_BAND, 6)
    added_mass = _within_solved(around, radiation.real, omega) - (around.band_masses @ band_motion(flow))[None]
    damping = _within_solved(around, -flow.omega[:, None, None, None] * radiation.imag, omega)
    fading = np.minimum(flow.omega[-1] / omega, 1.0) ** 3
    return added_mass, fading[:, None, None, None] * damping


def _lone_columns(
    around: ColumnFlow, density: float, heading: float, omega: Float[np.ndarray, "rows"]
) -> Complex[np.ndarray, "rows bands 5"]:
    """The load 2 i ρ g π R² times the diffraction factor, whose centre lies 1/k under still water."""
    number, travel = wave_number(omega, around.flow.depth), unit_vector(heading)
    loads = np.zeros((len(omega), len(around.band_nodes), LOADS_PER_BAND), complex)
    top_bands = np.cumsum([len(column.band_points) for column in around.columns]) - 1
    for column, band in zip(around.columns, top_bands, strict=True):
        if radius := column.waterline_radius:
            force = 2j * density * GRAVITY * np.pi * radius**2 * diffraction_factor(number * radius)
            arm = -1 / number - column.band_points[-1]
            loads[:, band, :3] = force[:, None] * travel
            loads[:, band, 3:] = (force * arm)[:, None] * np.array([-travel[1], travel[0]])
    return loads


def excitation_table(
    around: ColumnFlow, density: float, heading: float, omega: Float[np.ndarray, "rows"]
) -> Complex[np.ndarray, "rows bands 5"]:
    """For each metre of wave amplitude, with the phase counted from the wave at each band's own axis."""
    flow = around.flow
    lag = np.outer(wave_number(flow.omega, flow.depth), flow.panels.band_points @ unit_vector(heading))
    solved = flow.excitation(density, heading).reshape(*lag.shape, LOADS_PER_BAND) * np.exp(1j * lag)[:, :, None]
    progress = np.clip((omega / flow.omega[-1] - HANDOVER) / (1 - HANDOVER), 0, 1)
    lone_share = (progress**2 * (3 - 2 * progress))[:, None, None]
    lone = _lone_columns(around, density, heading, omega)
    return (1 - lone_share) * _within_solved(around, solved, omega) + lone_share * lone
