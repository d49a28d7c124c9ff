"""Stochastic linearisation of drag, one sea state at a time (Borgman 1967, in two dimensions).

It depends on the water's motion alone, so it is prepared once. That neglects the structure's own
velocity beside the water's in the size of the coefficient, though not in the load.
"""

from dataclasses import dataclass

import numpy as np

from screen.arrays import Array, namespace, special
from screen.environment.seas import Seas
from screen.environment.waves import normal_velocity
from screen.loads.points import LoadPoints

RANK_TOLERANCE = 5e-3
_RULE = np.polynomial.legendre.leggauss(8)


def mean_drag_jacobian(covariance: Array, mean: Array | None) -> Array:
    """The 2×2 matrix L (m/s) for which L v best replaces the varying part of |v| v, for Gaussian v.

    L is the mean Hessian of |v|³/3. As |v|³ is 3π/4 times the mean of |v·e|³ over all unit vectors e,
    L is 3π/2 times the mean of E|v·e| e eᵀ, and E|v·e| is the mean of a folded normal variable.
    Along a one-dimensional flow it gives Borgman's √(8/π) σ.
    """
    xp = namespace(covariance, mean)
    second = covariance if mean is None else covariance + mean[..., :, None] * mean[..., None, :]
    principal = 0.5 * xp.arctan2(2 * second[..., 0, 1], second[..., 0, 0] - second[..., 1, 1])
    # The integrand has its kink across the principal axis, which is put at the ends of the rule.
    nodes, weights = (xp.expand_dims(rule, tuple(range(principal.ndim))) for rule in _RULE)
    cos_axis, sin_axis = xp.cos(principal)[..., None], xp.sin(principal)[..., None]
    cos_turn, sin_turn = xp.cos(np.pi / 2 * nodes), xp.sin(np.pi / 2 * nodes)
    cos, sin = cos_axis * cos_turn - sin_axis * sin_turn, sin_axis * cos_turn + cos_axis * sin_turn
    xx, xy, yy = cos * cos, cos * sin, sin * sin
    variance = xx * covariance[..., 0, :1] + 2 * xy * covariance[..., 0, 1:] + yy * covariance[..., 1, 1:]
    scale = xp.sqrt(2 * xp.maximum(variance, 1e-30))
    speed = scale / np.sqrt(np.pi)
    if mean is not None:
        drift = (cos * mean[..., :1] + sin * mean[..., 1:]) / scale
        speed = speed * xp.exp(-(drift**2)) + scale * drift * special(drift).erf(drift)
    speed = 0.75 * np.pi * weights * speed
    return xp.stack([(speed * product).sum(axis=-1) for product in (xx, xy, xy, yy)], axis=-1).reshape(covariance.shape)


def equivalent_speed(covariance: Array, points: LoadPoints, seas: Seas, direction: Array) -> Array:
    """L for a covariance shaped (cases, submerged points, 2, 2), with the site's current."""
    if seas.current is None:
        return mean_drag_jacobian(covariance, None)
    current = seas.current_velocity(points.position[: points.submerged, 2], direction)
    return mean_drag_jacobian(covariance, (points.normals[: points.submerged] @ current[:, :, None])[None, :, :, 0])


def velocity_covariance(points: LoadPoints, seas: Seas, direction: float) -> np.ndarray:
    """(sea states, points, 2, 2) of the normal velocity, m²/s². Points in the air take still water's."""
    frequency = np.geomspace(*seas.frequency_range, 64)
    variance = seas.spectrum(frequency) * np.gradient(frequency)
    positions = np.minimum(points.position, [np.inf, np.inf, 0.0])
    products = np.zeros((len(positions), 2, 2, len(frequency)))
    for offset, weight in zip(seas.spread_offsets, seas.spread_weights, strict=True):
        velocity = normal_velocity(positions, points.normals, 2 * np.pi * frequency, direction + offset, seas.depth)
        products += weight * (velocity[:, :, None] * velocity[:, None].conj()).real
    return np.tensordot(variance, products, (1, 3))


def excursion(covariance: np.ndarray, tz: np.ndarray) -> np.ndarray:
    """(sea states, points): KC times the diameter (m), from √2 times the r.m.s. velocity and Tz."""
    return np.sqrt(2 * np.trace(covariance, axis1=2, axis2=3)) * tz[:, None]


@dataclass(frozen=True, eq=False)
class LinearDrag:
    """For each direction, a few fields of L whose blends give that of every sea state."""

    fields: np.ndarray  # (directions, fields, submerged points, 2, 2), m/s
    blend: np.ndarray  # (directions, sea states, fields)
    excursion: np.ndarray  # (directions, fields, submerged points), m


def linearise_drag(points: LoadPoints, seas: Seas, states: np.ndarray, *, compress: bool) -> LinearDrag:
    """`states` (directions, slots) picks the sea states of each direction.

    Coefficients that vary with KC differ between sea states in a way that depends on the design, so
    they need one field a sea state: `compress` must then be off.
    """
    wet = slice(points.submerged)
    speeds, excursions = [], []
    for direction, chosen in zip(seas.directions, states, strict=True):
        covariance = velocity_covariance(points, seas, direction)
        speeds.append(equivalent_speed(covariance[chosen, wet], points, seas, direction))
        excursions.append(excursion(covariance, seas.tz)[chosen, wet])
    fields = np.array(speeds)
    count = states.shape[1]
    if not compress:
        return LinearDrag(fields, np.tile(np.eye(count), (len(states), 1, 1)), np.array(excursions))

    flat = fields.reshape(len(states), count, -1)
    norm = np.linalg.norm(flat, axis=2, keepdims=True) + 1e-30
    unit = flat / norm
    energy, vectors = (array[..., ::-1] for array in np.linalg.eigh(unit @ unit.swapaxes(1, 2)))
    # The share of each sea state's field that is lost if the basis ends before each vector.
    lost = np.cumsum((vectors**2 * energy[:, None, :])[..., ::-1], axis=-1)[..., ::-1]
    rank = max(1, int((lost.max(axis=(0, 1)) > RANK_TOLERANCE**2).sum()))
    basis = vectors[..., :rank]
    compressed = (basis.swapaxes(1, 2) @ unit).reshape(len(states), rank, *fields.shape[2:])
    return LinearDrag(compressed, basis * norm, np.zeros(compressed.shape[:3]))
