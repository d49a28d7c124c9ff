"""The rotor's harmonics come and go at any one frequency, as its speed and its operating point wander.

A lightly damped mode near a harmonic is therefore shaken in spells. That does more damage than a steady vibration with
the same mean spectrum. A *spell* here is one operating point at one rotor speed. It is described by the factor by which
it raises the loads' spectra at each frequency, which is taken as that of the tilt and yaw moments.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.loads.rotor.slow_wind import NODES

_DEPARTURES = np.linspace(-2.25, 2.25, 7)  # of the speed from its mean, in standard deviations
_DEPARTURE_SHARES = np.exp(-(_DEPARTURES**2) / 2) / np.exp(-(_DEPARTURES**2) / 2).sum()
SPELLS = 2 * NODES * len(_DEPARTURES)
WITHIN_SPELL = 0.4
"""Of the speed's standard deviation: that which is left within a spell, about half the step between two."""


class Spells(NamedTuple):
    shares: Float[np.ndarray, "spells"]  # of the time
    factors: Float[np.ndarray, "spells frequencies"]  # whose mean is 1


class Harmonics(NamedTuple):
    """Of one operating point."""

    density: Float[np.ndarray, "frequencies"]  # of the tilt and yaw moments together, within one spell
    speed_variation: float
    rotor_frequency: float  # Hz


def steady(frequency: Float[np.ndarray, "frequencies"]) -> Spells:
    return Spells(np.full(SPELLS, 1 / SPELLS), np.ones((SPELLS, len(frequency))))


def spells_of(
    points: Sequence[Harmonics], shares: Float[np.ndarray, "points"], frequency: Float[np.ndarray, "frequencies"]
) -> Spells:
    """Another speed moves a spectrum in proportion along the frequencies. Below 2P all spells count as alike."""
    densities = []
    for point in points:
        speeds = 1 + np.sqrt(1 - WITHIN_SPELL**2) * point.speed_variation * _DEPARTURES
        densities += [np.interp(frequency / speed, frequency, point.density) for speed in speeds]
    spell_shares = np.outer(shares, _DEPARTURE_SHARES).ravel()
    mean = spell_shares @ densities
    is_harmonic = (frequency > 2 * min(point.rotor_frequency for point in points)) & (mean > 0)
    factors = np.divide(densities, mean, out=np.ones((len(densities), len(mean))), where=is_harmonic)
    missing = SPELLS - len(spell_shares)
    return Spells(np.pad(spell_shares, (0, missing)), np.pad(factors, [(0, missing), (0, 0)], constant_values=1.0))
