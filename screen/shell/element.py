"""The eight-node degenerated shell element (Ahmad, Irons and Zienkiewicz 1970), with 2 × 2 × 2 Gauss points.

A node has three translations u and three rotations θ, all in global axes, so that shells can meet at any angle.
With the shape functions N, the wall t and the normals n, a point at (ξ, η, ζ) lies and moves at

    x = Σ N (x + ζ t/2 n)        u = Σ N (u + ζ t/2 θ × n)

The stress along the normal is zero. The corners come first, anticlockwise about the normal, and then the mid-sides.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

NODES = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)], float)
GAUSS_POINTS = NODES[:4] / np.sqrt(3)
SHEAR_FACTOR = 5 / 6
DRILLING = 1e-5
"""Of E t³/12: a spring on the rotation about the normal, which strains nothing and would otherwise be free."""
_STRAINS = ((0, 0), (1, 1), (0, 1), (0, 2), (1, 2))


class Material(NamedTuple):
    youngs_modulus: float  # Pa
    poisson: float

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 + 2 * self.poisson)

    def elasticity(self) -> Float[np.ndarray, "5 5"]:
        """Plane stress, and then the two shears through the wall."""
        matrix = self.shear_modulus * np.diag([0, 0, 1, SHEAR_FACTOR, SHEAR_FACTOR])
        matrix[:2, :2] = self.youngs_modulus / (1 - self.poisson**2) * np.array([[1, self.poisson], [self.poisson, 1]])
        return matrix


class Elements(NamedTuple):
    places: Float[np.ndarray, "elements 8 3"]  # m, of the nodes on the mid-surface
    normals: Float[np.ndarray, "elements 8 3"]
    thickness: Float[np.ndarray, "elements"]  # m


def shape_functions(xi: float, eta: float) -> Float[np.ndarray, "3 8"]:
    """The serendipity functions N, and their slopes in ξ and in η."""
    node_xi, node_eta = NODES.T
    along, across = 1 + xi * node_xi, 1 + eta * node_eta
    corner = [
        along * across * (along + across - 3) / 4,
        node_xi * across * (2 * along + across - 3) / 4,
        node_eta * along * (along + 2 * across - 3) / 4,
    ]
    on_xi_side = [(1 - xi**2) * across / 2, -xi * across, (1 - xi**2) * node_eta / 2]
    on_eta_side = [(1 - eta**2) * along / 2, (1 - eta**2) * node_xi / 2, -eta * along]
    return np.where(node_xi == 0, on_xi_side, np.where(node_eta == 0, on_eta_side, corner))


def _for_shape(places: Float[np.ndarray, "elements 8 3"], xi: float, eta: float) -> Float[np.ndarray, "3 elements 8"]:
    """The `shape_functions`, mended by Kikuchi, Okabe and Fujio (1999).

    Unless an element is a parallelogram, the plain ones cannot hold a quadratic field, and so lock in bending. Each
    gains a share of the bubble (1 − ξ²)(1 − η²), which follows from the areas D spanned at the four corners.
    """
    corners = places[:, :4]
    spanned = np.cross(np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners)
    own = np.linalg.norm(spanned, axis=2)
    opposite, earlier = np.roll(own, 2, axis=1), np.roll(own, 1, axis=1)
    shares = np.hstack([(own - opposite) / 4, (earlier - own) / 2]) / own.sum(axis=1, keepdims=True)
    bubble = np.array([(1 - xi**2) * (1 - eta**2), -2 * xi * (1 - eta**2), -2 * eta * (1 - xi**2)])
    return shape_functions(xi, eta)[:, None, :] + bubble[:, None, None] * shares


def _unit(vectors: Float[np.ndarray, "elements 3"]) -> Float[np.ndarray, "elements 3"]:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


class _Sample(NamedTuple):
    """One point of every element."""

    strain: Float[np.ndarray, "elements 5 48"]  # in `axes`, for a unit of each unknown
    axes: Float[np.ndarray, "elements 3 3"]  # rows: two in the surface, and the normal
    volume: Float[np.ndarray, "elements"]  # the Jacobian's determinant, m³


def _sample(elements: Elements, xi: float, eta: float, zeta: float) -> _Sample:
    values, by_xi, by_eta = _for_shape(elements.places, xi, eta)
    of_translation = np.stack([by_xi, by_eta, 0 * values], axis=1)  # slopes in ξ, η and ζ of N
    of_rotation = np.stack([zeta * by_xi, zeta * by_eta, values], axis=1)  # and of ζ N
    fibres = elements.normals * elements.thickness[:, None, None] / 2
    jacobian = of_translation @ elements.places + of_rotation @ fibres

    first = _unit(jacobian[:, 0])
    normal = _unit(np.cross(jacobian[:, 0], jacobian[:, 1]))
    axes = np.stack([first, np.cross(normal, first), normal], axis=1)
    to_local_slopes = axes @ np.linalg.inv(jacobian)
    translation_slopes = to_local_slopes @ of_translation
    rotation_slopes = to_local_slopes @ of_rotation
    levers = [np.cross(fibres, axes[:, None, axis]) for axis in range(3)]  # (θ × f)·e = θ·(f × e)

    strain = np.zeros((len(axes), 5, 8, 6))
    for row, pair in enumerate(_STRAINS):
        for moved, along in {pair, pair[::-1]}:
            strain[:, row, :, :3] += translation_slopes[:, along, :, None] * axes[:, None, moved]
            strain[:, row, :, 3:] += rotation_slopes[:, along, :, None] * levers[moved]
    return _Sample(strain.reshape(-1, 5, 48), axes, np.linalg.det(jacobian))


def _drilling(elements: Elements, material: Material) -> Float[np.ndarray, "elements 48 48"]:
    """On each node's rotation about its normal, less the element's mean, so that it resists no rigid motion."""
    by_node = np.zeros((len(elements.places), 8, 8, 6))
    by_node[..., 3:] = (np.eye(8) - 1 / 8)[None, :, :, None] * elements.normals[:, :, None, :]
    twist = by_node.reshape(-1, 8, 48)
    spring = DRILLING * material.youngs_modulus * elements.thickness**3 / 12
    return spring[:, None, None] * (twist.swapaxes(1, 2) @ twist)


def stiffness(elements: Elements, material: Material) -> Float[np.ndarray, "elements 48 48"]:
    """K = Σ Bᵀ D B |J| over the Gauss points, in N, m and rad."""
    samples = [_sample(elements, xi, eta, zeta) for xi, eta in GAUSS_POINTS for zeta in (-(3**-0.5), 3**-0.5)]
    elasticity = material.elasticity()
    strains = np.concatenate([each.strain for each in samples], axis=1)
    stresses = np.concatenate([each.volume[:, None, None] * (elasticity @ each.strain) for each in samples], axis=1)
    return strains.swapaxes(1, 2) @ stresses + _drilling(elements, material)


def are_sound(elements: Elements) -> np.ndarray:
    """Whether each keeps its orientation at all its Gauss points."""
    sound = np.ones(len(elements.places), bool)
    for xi, eta in GAUSS_POINTS:
        values, by_xi, by_eta = shape_functions(xi, eta)
        area = np.cross(by_xi @ elements.places, by_eta @ elements.places)
        sound &= (area * (values @ elements.normals)).sum(axis=1) > 0
    return sound


class SurfaceStress(NamedTuple):
    """At the four Gauss points of each element, which is where its stress is most accurate."""

    places: Float[np.ndarray, "elements 4 3"]  # m, on the mid-surface
    axes: Float[np.ndarray, "elements 4 2 3"]  # two directions in the surface
    stress: Float[np.ndarray, "elements 4 3 loads"]  # Pa: along the first, along the second, and the shear

    def tensors(self) -> Float[np.ndarray, "elements 4 3 3 loads"]:
        """In global axes."""
        in_surface = self.stress[:, :, [[0, 2], [2, 1]]]
        return np.einsum("egai,egbj,egabl->egijl", self.axes, self.axes, in_surface, optimize=True)

    def von_mises(self) -> Float[np.ndarray, "elements 4 loads"]:
        first, second, shear = np.moveaxis(self.stress, 2, 0)
        return np.sqrt(first**2 - first * second + second**2 + 3 * shear**2)


def surface_stress(
    elements: Elements, material: Material, motion: Float[np.ndarray, "elements 48 loads"], face: float = 1.0
) -> SurfaceStress:
    """On the `face` to which the normals point (1), or on the other (−1).

    It lies on the straight line through the stress at the two Gauss points in the wall.
    """
    places, axes, stresses = [], [], []
    plane_stress = material.elasticity()[:3]
    for xi, eta in GAUSS_POINTS:
        below, above = (_sample(elements, xi, eta, zeta) for zeta in (-(3**-0.5), 3**-0.5))
        strain = (above.strain + below.strain) / 2 + face * np.sqrt(3) * (above.strain - below.strain) / 2
        places.append(shape_functions(xi, eta)[0] @ elements.places)
        axes.append((above.axes[:, :2] + below.axes[:, :2]) / 2)
        stresses.append(plane_stress @ strain @ motion)
    return SurfaceStress(np.stack(places, axis=1), np.stack(axes, axis=1), np.stack(stresses, axis=1))
