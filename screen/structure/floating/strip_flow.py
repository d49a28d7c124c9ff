"""A stand-in for the panel solution: each band has an added mass of its own, and feels no other.

It gives the natural periods, but not the forces of short waves: on the OC4 hull, the braces' damage is 0.4 to 7 times
that from panels.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from jaxtyping import Float

from screen.structure.floating.panels import LOADS_PER_BAND, Column, Panels

DISC = 4 / 3
"""One side of a disc of radius R carries this times R³ of water with it (Lamb 1932)."""


def _added_volumes(column: Column, coefficient: float) -> Float[np.ndarray, "bands 3"]:
    """m³ along x, y and z."""
    volumes = np.zeros((len(column.band_points), 3))
    for (first, lower), (second, upper) in pairwise(column.outline):
        edges = np.clip(column.band_edges, lower, upper)
        if upper == lower:
            band = np.searchsorted(column.band_edges[1:-1] + 1e-6, lower)
            volumes[band, 2] += DISC * abs(second**3 - first**3)
            continue
        radius = np.interp(edges, [lower, upper], [first, second])
        frustum = np.pi / 3 * np.diff(edges) * (radius[1:] ** 2 + radius[1:] * radius[:-1] + radius[:-1] ** 2)
        volumes[:, :2] += coefficient * frustum[:, None]
        volumes[:, 2] += DISC * np.abs(np.diff(radius**3))
    return volumes


def strip_transfer(columns: Sequence[Column], panels: Panels, coefficient: float) -> Float[np.ndarray, "loads panels"]:
    """The T of a `Flow`: each band's added volume, times the velocity that best fits the flow through its panels."""
    volumes = np.concatenate([_added_volumes(column, coefficient) for column in columns])
    weight = np.sqrt(np.linalg.norm(panels.vector_areas, axis=1))
    transfer = np.zeros((len(volumes), LOADS_PER_BAND, len(weight)))
    for band, volume in enumerate(volumes):
        own = weight * (panels.band == band)
        to_velocity = np.linalg.pinv(own[:, None] * panels.normals, rcond=1e-9) * own[None, :]
        transfer[band, :3] = volume[:, None] * to_velocity
    return transfer.reshape(-1, len(weight))
