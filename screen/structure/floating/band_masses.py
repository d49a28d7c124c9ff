"""A constant added mass for each band of the columns, which enters the structure's mass and so its modes.

Together they equal the hull's added mass in slow rigid motion, so the rigid modes have their true periods. What the
flow adds to that at other frequencies is a load of its own.
"""

import numpy as np
from jaxtyping import Float

from screen.constants import GRAVITY
from screen.structure.floating.flow import Flow
from screen.structure.floating.panels import LOADS_PER_BAND
from screen.structure.mesh import rigid_transform

SLOW = 0.36
"""ω √(draft/g) of that motion. Hulls are built to heave and pitch near it, below the waves."""


def band_motion(flow: Flow) -> Float[np.ndarray, "bands 5 6"]:
    """Along each band's loads, for a unit rigid motion of the hull about the origin."""
    return rigid_transform(flow.panels.band_points)[:, :LOADS_PER_BAND]


def _own_masses(flow: Flow, added: Float[np.ndarray, "bands 5 6"]) -> Float[np.ndarray, "bands 5 5"]:
    """Diagonal: each band's force as the hull surges, sways and heaves, and that mass spread over its panels."""
    panels = flow.panels
    along_axes = np.abs(np.diagonal(added[:, :3, :3], axis1=1, axis2=2))
    squared_arms = ((panels.centres - panels.band_points[panels.band]) ** 2).sum(axis=1)
    mean_square = np.bincount(panels.band, squared_arms) / np.bincount(panels.band)
    about_axes = along_axes.mean(axis=1) * mean_square / 4
    return np.column_stack([along_axes, about_axes, about_axes])[:, :, None] * np.eye(LOADS_PER_BAND)[None]


def band_masses(flow: Flow, density: float) -> Float[np.ndarray, "bands 5 5"]:
    """In SI. Each band's own mass m gains m T X Tᵀ m, with its `band_motion` T and the one X that closes the sum."""
    slow = SLOW * np.sqrt(GRAVITY / -flow.panels.corners[:, :, 2].min())
    added = flow.radiation(density)[np.abs(flow.omega - slow).argmin()].real.reshape(-1, LOADS_PER_BAND, 6)
    motion, own = band_motion(flow), _own_masses(flow, added)
    whole = (motion.swapaxes(1, 2) @ added).sum(axis=0)

    on_hull = motion.swapaxes(1, 2) @ own @ motion
    missing = (whole + whole.T) / 2 - on_hull.sum(axis=0)
    # Masses and moments of inertia are brought to one size. A lone column has none about its own axis.
    size = np.sqrt(np.diagonal(on_hull.sum(axis=0)))
    scale = np.outer(*[1 / np.maximum(size, 1e-3 * size.max())] * 2)
    equations = sum(np.kron(each * scale, each * scale) for each in on_hull)
    solution, *_ = np.linalg.lstsq(equations, (missing * scale).ravel(), rcond=1e-9)
    spread = own @ motion
    return own + spread @ (solution.reshape(6, 6) * scale) @ spread.swapaxes(1, 2)
