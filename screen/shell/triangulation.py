"""Triangles that keep given edges, and their pairing into quadrilaterals."""

from collections import deque
from collections.abc import Collection

import numpy as np
import scipy
from jaxtyping import Float, Int

from screen.shell.shape import ShapeError

Edge = tuple[int, int]
Apexes = dict[Edge, int]
"""For each directed edge, the third corner of the triangle on its left."""

MOST_SKEW = np.radians(50)  # from a right angle, at a corner of two paired triangles
UNMESHABLE = "two of its edges lie too close together to be meshed. Move a plate or a brace by about a wall."


def _turn(start: np.ndarray, end: np.ndarray, point: np.ndarray) -> np.ndarray:
    """Positive where the point lies left of the line."""
    line, arm = end - start, point - start
    return line[..., 0] * arm[..., 1] - line[..., 1] * arm[..., 0]


def _cross(points: Float[np.ndarray, "points 2"], edge: Edge, others: Int[np.ndarray, "*edges 2"]) -> np.ndarray:
    """Whether the `others` cross an edge, and do not just touch it."""
    start, end = points[list(edge)]
    first, second = points[others[..., 0]], points[others[..., 1]]
    straddles_edge = _turn(start, end, first) * _turn(start, end, second) < 0
    return straddles_edge & (_turn(first, second, start) * _turn(first, second, end) < 0)


def _add(apexes: Apexes, first: int, second: int, third: int) -> None:
    apexes[first, second], apexes[second, third], apexes[third, first] = third, first, second


def _recover(points: Float[np.ndarray, "points 2"], apexes: Apexes, edge: Edge, kept: Collection[Edge]) -> None:
    """Swaps the diagonals that cross a missing edge until none does (Sloan 1993)."""
    present = np.array([each for each in apexes if each[0] < each[1]])
    crossing = deque(map(tuple, present[_cross(points, edge, present)].tolist()))
    for _ in range(100 * len(crossing) ** 2):
        if not crossing or crossing[0] in kept:
            break
        start, end = crossing.popleft()
        left, right = apexes[start, end], apexes[end, start]
        if not _cross(points, (start, end), np.array([left, right])):  # the pair is not convex yet
            crossing.append((start, end))
            continue
        del apexes[start, end], apexes[end, start]
        _add(apexes, start, right, left)
        _add(apexes, right, end, left)
        if _cross(points, edge, np.array([left, right])):
            crossing.append((left, right))
    if edge not in apexes:
        raise ShapeError("", UNMESHABLE)


def triangulate(points: Float[np.ndarray, "points 2"], kept: Collection[Edge]) -> Apexes:
    """Of a convex region whose boundary is among the `kept` edges. Each of those is listed in both directions."""
    # Four points outside keep flat triangles from forming along a straight boundary.
    lowest, highest = points.min(axis=0), points.max(axis=0)
    outside = (lowest + highest) / 2 + 2 * (highest - lowest).max() * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    padded = np.concatenate([points, outside])
    apexes: Apexes = {}
    for triangle in scipy.spatial.Delaunay(padded).simplices.tolist():
        _add(apexes, *triangle)
    for edge in kept:
        if edge not in apexes:
            _recover(padded, apexes, edge, kept)
    return {edge: apex for edge, apex in apexes.items() if max(*edge, apex) < len(points)}


def _skew(corners: Float[np.ndarray, "cells 4 2"]) -> Float[np.ndarray, "cells"]:
    """The largest departure from a right angle."""
    sides = np.roll(corners, -1, axis=1) - corners
    as_complex = sides[..., 0] + 1j * sides[..., 1]
    turns = np.angle(as_complex / np.roll(as_complex, 1, axis=1))
    return np.abs(turns - np.pi / 2).max(axis=1)


def pair_triangles(
    points: Float[np.ndarray, "points 2"], apexes: Apexes, kept: Collection[Edge]
) -> tuple[list[tuple[int, ...]], list[tuple[int, ...]]]:
    """Quadrilaterals, the squarest first, and the triangles that are left over. All run anticlockwise."""
    inner = [
        (start, end) for start, end in apexes if start < end and (end, start) in apexes and (start, end) not in kept
    ]
    candidates = np.array([(start, apexes[end, start], end, apexes[start, end]) for start, end in inner]).reshape(-1, 4)
    skew = _skew(points[candidates])
    left_over = {frozenset((*edge, apex)): (*edge, apex) for edge, apex in apexes.items()}
    quadrilaterals: list[tuple[int, ...]] = []
    for start, right, end, left in candidates[np.argsort(skew)[: np.count_nonzero(skew < MOST_SKEW)]].tolist():
        halves = frozenset((start, right, end)), frozenset((start, end, left))
        if all(half in left_over for half in halves):
            quadrilaterals.append((start, right, end, left))
            del left_over[halves[0]], left_over[halves[1]]
    return quadrilaterals, list(left_over.values())
