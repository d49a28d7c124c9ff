"""Turbulence, and what a turning rotor feels of it (IEC 61400-1, edition 3)."""

import numpy as np

from screen.case.schema.site import Wind

REFERENCE_INTENSITY = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}
_RADII, _RADIUS_WEIGHTS = np.polynomial.legendre.leggauss(10)
BLADE_STATIONS = 0.6 + 0.4 * _RADII
"""Over the rotor's radius. An ideal blade's load answers a gust equally at each, from a fifth of it outwards."""
BLADE_WEIGHTS = _RADIUS_WEIGHTS / 2


def standard_deviation(wind: Wind, speed: float) -> float:
    """m/s: by the normal turbulence model of a class, or from a given intensity."""
    if isinstance(wind.turbulence, str):
        return REFERENCE_INTENSITY[wind.turbulence] * (0.75 * speed + 5.6)
    return wind.turbulence * speed


def length_scale(hub_height: float) -> float:
    return 8.1 * 0.7 * min(hub_height, 60.0)


def kaimal(frequency: np.ndarray | float, speed: float, deviation: float, hub_height: float) -> np.ndarray | float:
    """The one-sided spectrum of the wind along its mean direction, m²/s²/Hz."""
    time = length_scale(hub_height) / speed
    return 4 * deviation**2 * time / (1 + 6 * frequency * time) ** (5 / 3)


def azimuthal_coherence(
    frequency: np.ndarray, speed: float, radius: float, hub_height: float, orders: int
) -> np.ndarray:
    """(2, frequencies, orders): the share of a gust's variance in each Fourier order around the rotor.

    The first row is for a blade's force, the second (m²) for its moment. Order 0 of the first is the average
    over the rotor. A blade turning through order n feels it at n times the rotor's frequency (Connell 1982).
    """
    radii, angle = radius * BLADE_STATIONS, 2 * np.pi * np.arange(128) / 128
    near, far = radii[:, None, None], radii[None, :, None]
    distance = np.sqrt(np.maximum(near**2 + far**2 - 2 * near * far * np.cos(angle), 0))
    decay = 12 * np.hypot(frequency / speed, 0.12 / length_scale(hub_height))
    coherence = np.exp(-decay[:, None, None, None] * distance[None])
    weights = np.stack([BLADE_WEIGHTS, BLADE_WEIGHTS * radii])
    around = np.einsum("ki,kj,fija->kfa", weights, weights, coherence, optimize=True)
    return np.maximum(np.fft.rfft(around).real[:, :, :orders] / len(angle), 0)
