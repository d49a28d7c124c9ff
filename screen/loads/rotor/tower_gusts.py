"""The gusts on the tower, as one weighted mean over its height, and their correlation with those on the rotor."""

import numpy as np
from jaxtyping import Float

from screen.environment.turbulence import Turbulence
from screen.loads.rotor.sampled_wind import AXIAL_SHAPES, GUSTS, RotorGusts, ring_rule, unshifted_density

_HEIGHTS = (np.arange(12) + 0.5) / 12  # over the hub's
_WEIGHTS = _HEIGHTS / _HEIGHTS.sum()
"""A load counts as much as its lever arm about the foot."""
_AZIMUTH = np.pi * ((np.arange(12) + 0.5) / 12 - 0.5)  # half a turn; the other half is its mirror image


def tower_gust_spectra(
    turbulence: Turbulence, rotor_radius: float, gusts: RotorGusts, frequency: Float[np.ndarray, "frequencies"]
) -> tuple[Float[np.ndarray, "frequencies 2"], Float[np.ndarray, "frequencies gusts"]]:
    """In m²/s²/Hz: the spectra along and across the wind, and the first one's co-spectra with the rotor's gusts.

    Only the gusts that are the same all around the shaft count as correlated with the tower's.
    """
    decay = turbulence.decay_on_grid(gusts.frequency)
    variance = turbulence.spectra(gusts.frequency) * np.diff(gusts.edges)
    height = turbulence.hub_height * _HEIGHTS
    along_tower = np.exp(-decay[:, None, None] * np.abs(height[:, None] - height))
    on_tower = variance[:2].T * (along_tower @ _WEIGHTS @ _WEIGHTS)[:, None]

    rings, ring_weights = ring_rule()
    beside = rotor_radius * np.outer(rings, np.cos(_AZIMUTH))
    above = turbulence.hub_height + rotor_radius * np.outer(rings, np.sin(_AZIMUTH))
    distance = np.hypot(beside[..., None], above[..., None] - height)
    with_rings = (np.exp(-decay[:, None, None, None] * distance) @ _WEIGHTS).mean(axis=2)
    with_rotor = np.pad(variance[0, :, None] * with_rings @ ring_weights.T, [(0, 0), (0, GUSTS - AXIAL_SHAPES)])

    to_density = unshifted_density(gusts, frequency)
    return to_density @ on_tower, to_density @ with_rotor
