"""The constant patterns of a two-node beam element (Przemieniecki 1968).

In the mesh's local coordinates every element matrix is a sum of these patterns, each times one
section property, so a design enters through a handful of scalars an element.
"""

import numpy as np
from numpy.typing import ArrayLike

from screen.arrays import Array

# The coordinates of each bending plane, and the signs that turn its rotations into slopes.
_PLANES = (([1, 5, 7, 11], np.array([1, 1, 1, 1])), ([2, 4, 8, 10], np.array([1, -1, 1, -1])))


def _bar(coordinate: int, block: ArrayLike) -> np.ndarray:
    pattern = np.zeros((12, 12))
    pattern[coordinate::6, coordinate::6] = block
    return pattern


def _flexural(block: ArrayLike) -> np.ndarray:
    pattern = np.zeros((12, 12))
    for coordinates, signs in _PLANES:
        pattern[np.ix_(coordinates, coordinates)] = np.outer(signs, signs) * block
    return pattern


STRETCH = _bar(0, [[1, -1], [-1, 1]])
TWIST = _bar(3, [[1, -1], [-1, 1]])
BENDING = _flexural([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
SHEAR = _flexural([[0, 0, 0, 0], [0, 1, 0, -1], [0, 0, 0, 0], [0, -1, 0, 1]])

# Integrals of the shape functions' products: for mass, and for distributed springs alike.
AXIAL = _bar(0, [[2, 1], [1, 2]]) / 6
POLAR = _bar(3, [[2, 1], [1, 2]]) / 6
LATERAL = _flexural([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420
# As LATERAL, weighted from −1/2 at the first end to 1/2 at the second: for springs that vary along the element.
LATERAL_RISE = _flexural([[-84, -8, 0, 1], [-8, -1, 1, 0], [0, 1, 84, -8], [1, 0, -8, 1]]) / 840
# Integrals of the products of their slopes: for rotary inertia, and for the stiffness of an axial force.
SLOPE = _flexural([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


def combine(*terms: tuple[Array, np.ndarray]) -> Array:
    """(elements, 12, 12), from pairs of one coefficient an element and a pattern."""
    return sum(coefficient[:, None, None] * pattern[None] for coefficient, pattern in terms)


def shape_functions(along: np.ndarray) -> np.ndarray:
    """(points, 3, 12): the local displacement at fractions of an element, from its local coordinates."""
    s = along
    hermite = np.stack([1 - 3 * s**2 + 2 * s**3, s * (1 - s) ** 2, s**2 * (3 - 2 * s), s**2 * (s - 1)], axis=1)
    shapes = np.zeros((len(s), 3, 12))
    shapes[:, 0, 0], shapes[:, 0, 6] = 1 - s, s
    for row, (coordinates, signs) in enumerate(_PLANES, start=1):
        shapes[:, row, coordinates] = hermite * signs
    return shapes
