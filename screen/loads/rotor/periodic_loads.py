"""The hub loads that repeat with every turn: imbalance at 1P, and shear and the tower's shadow at 3P and its multiples.

The rotor's speed wanders, so each line is spread over a band in proportion to its frequency.
"""

from math import erf, sqrt

import numpy as np
from jaxtyping import Complex, Float

from screen.environment.turbulence import Turbulence
from screen.loads.rotor.installation import Installation
from screen.loads.rotor.linear_rotor import LIFT, SIDE, THRUST, TILT, YAW, LinearRotor
from screen.loads.rotor.operation import OperatingPoint
from screen.loads.rotor.sampled_wind import AXIAL_SHAPES, BANDS, WHIRLS, normal_density, ring_rule
from screen.loads.rotor.steady_wind import sheared_wind, tower_dip

_AZIMUTH = 2 * np.pi * np.arange(128) / 128


def _harmonics(wind: Float[np.ndarray, "rings azimuths"]) -> Complex[np.ndarray, "bands whirls axial"]:
    """The amplitude of each gust shape that a steady pattern gives each whirl at 3P and its multiples."""
    _, weights = ring_rule()
    amplitude = 2 * np.fft.rfft(weights @ wind) / len(_AZIMUTH)
    orders = 3 * np.arange(1, BANDS + 1)[:, None] + np.array(WHIRLS)
    return amplitude.T[orders]


def _imbalance(installation: Installation, point: OperatingPoint) -> Complex[np.ndarray, "6 6"]:
    """The covariance of a force and a moment that turn with the rotor, and whose phases are not known."""
    force, moment = np.zeros((2, 6), complex)
    turning = np.array([1, -1j])
    force[[SIDE, LIFT]] = installation.mass_imbalance * point.rotor_speed**2 * turning
    moment[[TILT, YAW]] = (
        installation.turbine.aerodynamic_imbalance * point.thrust * installation.machine.blades.tip * turning
    )
    return (np.outer(force, force.conj()) + np.outer(moment, moment.conj())) / 2


def periodic_spectra(
    installation: Installation,
    turbulence: Turbulence,
    point: OperatingPoint,
    linear: LinearRotor,
    frequency: Float[np.ndarray, "frequencies"],
    speed_variation: float,
) -> Complex[np.ndarray, "frequencies 6 6"]:
    """One-sided, in the shaft's axes. The tower's dip is as deep as gives the 3P thrust of ``tower_shadow``."""
    machine, turbine = installation.machine, installation.turbine
    rotor_frequency = point.rotor_speed / (2 * np.pi)
    radius = machine.blades.tip * ring_rule()[0]
    per_gust = linear.per_gust[..., :AXIAL_SHAPES]

    shear = _harmonics(sheared_wind(turbulence, radius, _AZIMUTH)) * point.wind_speed / turbulence.speed
    dip = _harmonics(tower_dip(machine, radius, _AZIMUTH))
    dip_thrust = np.abs(per_gust[0, :, THRUST] @ dip[0, 0])
    depth = turbine.tower_shadow * abs(point.thrust) / np.interp(3 * rotor_frequency, frequency, dip_thrust)

    def band(order: int) -> Float[np.ndarray, "frequencies 1 1"]:
        centre = order * rotor_frequency
        deviation = speed_variation * centre
        density = normal_density(frequency, centre, deviation)
        # Scaled to its true area on this grid, however narrow the band. What lies beyond the grid is left out.
        first, last = (frequency[[0, -1]] - centre) / (sqrt(2) * deviation)
        area = (erf(last) - erf(first)) / 2
        scale = area / max(np.trapezoid(density, frequency), 1e-300)
        return (scale * density)[:, None, None]

    spectra = band(1) * _imbalance(installation, point)
    for index, gusts in enumerate(shear - depth * dip):
        loads = np.einsum("wfig,wg->fi", per_gust, gusts)
        spectra += band(3 * (index + 1)) * loads[:, :, None] * loads[:, None, :].conj() / 2
    return spectra
