"""Stochastic linearisation of drag, one sea state at a time (Borgman 1967, in two dimensions).

It depends on the water's motion alone, so it is prepared once. That neglects the structure's own
velocity beside the water's in the size of the coefficient, though not in the load.
"""

from functools import partial

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, namespace, pytree, special
from screen.arrays.loops import in_blocks
from screen.arrays.threads import map_on_threads
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.environment.waves import normal_velocity
from screen.loads.morison.points import LoadPoints

RANK_TOLERANCE = 5e-3
"""The largest r.m.s. share of a sea state's field of L that the compression may lose."""
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def _principal_angle(
    covariance: Float[Array, "*cases 2 2"], mean: Float[Array, "*#cases 2"] | None
) -> Float[Array, "*cases"]:
    """The direction (rad) in which the mean square of the velocity is largest."""
    second = covariance if mean is None else covariance + mean[..., :, None] * mean[..., None, :]
    return 0.5 * namespace(second).arctan2(2 * second[..., 0, 1], second[..., 0, 0] - second[..., 1, 1])


def _mean_speed(variance: Float[Array, "*shape"], mean: Float[Array, "*shape"] | None) -> Float[Array, "*shape"]:
    """E|u| of a Gaussian u: √(2/π) σ exp(−μ²/2σ²) + μ erf(μ/√2σ)."""
    xp = namespace(variance, mean)
    scale = xp.sqrt(2 * xp.maximum(variance, 1e-30))
    without_mean = scale / np.sqrt(np.pi)
    if mean is None:
        return without_mean
    drift = mean / scale
    return without_mean * xp.exp(-(drift**2)) + mean * special(drift).erf(drift)


def mean_drag_jacobian(
    covariance: Float[Array, "*cases 2 2"], mean: Float[Array, "*#cases 2"] | None
) -> Float[Array, "*cases 2 2"]:
    """The 2×2 matrix L (m/s) for which L v best replaces the varying part of |v| v, for Gaussian v.

    L is the mean Hessian of |v|³/3. As |v|³ is 3π/4 times the mean of |v·e|³ over all unit vectors e,
    L is 3π/2 times the mean of E|v·e| e eᵀ, and E|v·e| is the mean of a folded normal variable.
    Along a one-dimensional flow it gives Borgman's √(8/π) σ.
    """
    xp = namespace(covariance, mean)
    # The integrand has its kink across the principal axis, which is put at the ends of the rule.
    principal = _principal_angle(covariance, mean)[..., None]
    along_last_axis = (1,) * (principal.ndim - 1) + (-1,)
    turn = np.pi / 2 * _NODES.reshape(along_last_axis)
    cos_axis, sin_axis = xp.cos(principal), xp.sin(principal)
    cos = cos_axis * np.cos(turn) - sin_axis * np.sin(turn)
    sin = sin_axis * np.cos(turn) + cos_axis * np.sin(turn)
    xx, xy, yy = cos * cos, cos * sin, sin * sin

    variance = xx * covariance[..., 0, :1] + yy * covariance[..., 1, 1:]
    variance = variance + 2 * xy * covariance[..., 0, 1:]
    drift = None if mean is None else cos * mean[..., :1] + sin * mean[..., 1:]
    weighted = 0.75 * np.pi * _WEIGHTS.reshape(along_last_axis) * _mean_speed(variance, drift)
    entries = [(weighted * product).sum(axis=-1) for product in (xx, xy, xy, yy)]
    return xp.stack(entries, axis=-1).reshape(covariance.shape)


def drag_matrix(
    covariance: Float[Array, "cases wet 2 2"], points: LoadPoints, seas: Seas, direction: Scalar
) -> Float[Array, "cases wet 2 2"]:
    """L at the submerged points, with the site's current under waves of this direction (rad)."""
    if seas.current is None:
        return mean_drag_jacobian(covariance, None)
    wet = slice(points.submerged)
    current = seas.current_velocity(points.position[wet, 2], direction)
    normal_current = (points.normals[wet] * current[:, None, :]).sum(axis=2)
    return mean_drag_jacobian(covariance, normal_current[None])


def velocity_products(velocity: Complex[Array, "points 2 waves"]) -> Float[Array, "points 2 2 waves"]:
    """Re v vᴴ of each wave. Times the wave's variance it is the covariance of the two normal velocities."""
    return (velocity[:, :, None] * velocity[:, None].conj()).real


def velocity_covariance(points: LoadPoints, seas: Seas, direction: Direction) -> Float[np.ndarray, "states points 2 2"]:
    """Of the normal velocity in the direction's sea states, m²/s². Points in the air take still water's."""
    frequency = np.geomspace(*seas.frequency_range, 64)
    positions = points.position_in_water
    covariance = np.zeros((len(direction.states), len(positions), 2, 2))
    for system in seas.systems:
        wave_variance = system.spectrum(frequency, direction.states) * np.gradient(frequency)
        products = np.zeros((len(positions), 2, 2, len(frequency)))
        for heading, share in system.headings(direction):
            velocity = normal_velocity(positions, points.normals, 2 * np.pi * frequency, heading, seas.depth)
            products += share * velocity_products(velocity)
        covariance += np.tensordot(wave_variance, products, (1, 3))
    return covariance


def excursion(
    covariance: Float[Array, "cases points 2 2"], period: Float[Array, "cases"]
) -> Float[Array, "cases points"]:
    """KC times the diameter (m): √2 times the r.m.s. velocity, times the period."""
    variance = covariance[..., 0, 0] + covariance[..., 1, 1]
    return namespace(covariance).sqrt(2 * variance) * period[:, None]


@pytree
class LinearDrag:
    """For each direction, a few fields of L whose blends give that of every sea state."""

    fields: Float[Array, "directions fields wet 2 2"]  # m/s
    blend: Float[Array, "directions states fields"]
    excursion: Float[Array, "directions fields wet"]  # m; zero where the fields are compressed


def _compressed(
    speeds: Float[np.ndarray, "states wet 2 2"],
) -> tuple[Float[np.ndarray, "fields wet 2 2"], Float[np.ndarray, "states fields"]]:
    """The fewest fields that give every sea state's, from the eigenvectors of their scalar products; and the blends."""
    flat = speeds.reshape(len(speeds), -1)
    size = np.linalg.norm(flat, axis=1, keepdims=True) + 1e-30
    unit = flat / size
    energy, vectors = np.linalg.eigh(unit @ unit.T)
    # The eigenvalues rise, so this is the share of each sea state that goes with each vector and all weaker ones.
    lost = np.cumsum(vectors**2 * energy[None, :], axis=1)
    needed = lost.max(axis=0) > RANK_TOLERANCE**2
    rank = max(1, int(needed.sum()))
    basis = vectors[:, ::-1][:, :rank]
    return (basis.T @ unit).reshape(rank, *speeds.shape[1:]), basis * size


def _with_fields(array: Float[np.ndarray, "..."], count: int, axis: int) -> Float[np.ndarray, "..."]:
    """Filled up with zeros to `count` fields along an axis."""
    widths = [(0, 0)] * array.ndim
    widths[axis] = (0, count - array.shape[axis])
    return np.pad(array, widths)


def linearise_drag(points: LoadPoints, seas: Seas, *, compress: bool) -> LinearDrag:
    """L in every sea state of every direction.

    Coefficients that vary with KC differ between sea states in a way that depends on the design, so
    they need one field a sea state: `compress` must then be off.
    """
    _, spectrum = seas.distinct_spectra()

    def in_direction(index: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        direction = seas.direction(index)
        _, distinct, place = np.unique(spectrum[direction.states], return_index=True, return_inverse=True)
        covariance = velocity_covariance(points, seas, direction.only(distinct))[:, : points.submerged]
        matrix = partial(drag_matrix, points=points, seas=seas, direction=direction.heading)
        speeds = in_blocks(matrix, covariance, row_size=4 * len(_NODES) * points.submerged)
        if not compress:
            return speeds[place], np.eye(len(place)), excursion(covariance[place], seas.tz[direction.states])
        fields, blend = _compressed(speeds)
        return fields, blend[place], np.zeros(fields.shape[:2])

    with map_on_threads(in_direction, len(seas.directions)) as results:
        fields, blends, excursions = zip(*results, strict=True)
    count = max(map(len, fields))
    return LinearDrag(
        fields=np.array([_with_fields(each, count, axis=0) for each in fields]),
        blend=np.array([_with_fields(each, count, axis=1) for each in blends]),
        excursion=np.array([_with_fields(each, count, axis=0) for each in excursions]),
    )
