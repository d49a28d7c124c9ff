"""Rigid bodies, and their sum as one point mass of a case."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Body(NamedTuple):
    mass: float  # kg
    centre: ArrayLike = (0.0, 0.0, 0.0)  # m, from the node that carries it
    inertia: ArrayLike = ((0.0, 0.0, 0.0),) * 3  # kg·m², the tensor about its centre


def tensor(xx: float, yy: float, zz: float, xy: float = 0.0, xz: float = 0.0, yz: float = 0.0) -> np.ndarray:
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


def about_shaft(shaft: np.ndarray, polar: float, transverse: float = 0.0) -> np.ndarray:
    """The tensor of a body of revolution whose axis is the unit vector `shaft`."""
    return transverse * np.eye(3) + (polar - transverse) * np.outer(shaft, shaft)


def blade_rings(apex: np.ndarray, shaft: np.ndarray, cone: float, span: np.ndarray, mass: np.ndarray) -> list[Body]:
    """A straight, rigid blade, averaged over a turn; exact for a rotor of three or more equal blades.

    `mass` (kg) is lumped at `span` (m from the apex). `cone` (rad) leans the blade along `shaft`.
    """
    polar = mass * (span * np.cos(cone)) ** 2
    return [
        Body(float(part), apex + distance * np.sin(cone) * shaft, about_shaft(shaft, inertia, inertia / 2))
        for part, distance, inertia in zip(mass, span, polar, strict=True)
    ]


def combined(bodies: Sequence[Body]) -> Body:
    masses = np.array([body.mass for body in bodies])
    centres = np.array([body.centre for body in bodies], float)
    centre = masses @ centres / masses.sum() if masses.any() else np.zeros(3)
    arms = centres - centre
    spread = (masses * arms.T) @ arms
    own = np.array([body.inertia for body in bodies], float).sum(axis=0)
    return Body(float(masses.sum()), centre, own + np.trace(spread) * np.eye(3) - spread)


def point_mass(bodies: Sequence[Body]) -> dict[str, Any]:
    """An entry of ``structure.masses``, without the keys that would hold zeros."""
    body = combined(bodies)
    entry: dict[str, Any] = {"mass": body.mass}
    if (offset := np.asarray(body.centre).round(4)).any():
        entry["offset"] = offset.tolist()
    inertia = np.asarray(body.inertia)
    inertia = np.round((inertia + inertia.T) / 2, 3)
    if np.count_nonzero(inertia - np.diag(np.diag(inertia))):
        # Masses on one skew line have a singular tensor, which must stay positive when it is written rounded.
        margin = 1e-6 * np.trace(inertia)
        entry["inertia"] = (inertia + margin * np.eye(3) * (np.linalg.eigvalsh(inertia)[0] < margin)).tolist()
    elif inertia.any():
        entry["inertia"] = np.diag(inertia).tolist()
    return entry
