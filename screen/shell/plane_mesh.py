"""Eight-node quadrilaterals on a convex plane region, which follow the lines drawn on it.

The region is first cut into *cells* of twice the wanted size: layers along the lines, and a graded square lattice
elsewhere. Each cell is then split at its centre and the middles of its sides, which makes quadrilaterals of triangles
too. So a side of a cell holds five nodes, and a line of n sides is given by its 4n + 1 nodes.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy
from jaxtyping import Float, Int
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from screen.shell.triangulation import Edge, pair_triangles, triangulate

Flat = Float[np.ndarray, "points 2"]
Size = Callable[[Flat], Float[np.ndarray, "points"]]
"""The wanted side of an element, m."""

SAME_PLACE = 1e-7  # m
CLEARANCE = 0.62  # of a cell's side, which a new corner keeps from all lines and other corners
LAYER_GROWTH = 1.45
NODES_TO_CELL = 4


class Line(NamedTuple):
    nodes: Float[np.ndarray, "nodes axes"]
    across: float = np.inf
    """m: the width of the elements beside it, if they are to be thinner than they are long."""


def merged(
    points: Float[np.ndarray, "points axes"],
) -> tuple[Float[np.ndarray, "distinct axes"], Int[np.ndarray, "points"]]:
    """The distinct points, and which of them each point is."""
    first, second = scipy.spatial.KDTree(points).query_pairs(SAME_PLACE, output_type="ndarray").T
    pairs = coo_array((np.ones(len(first)), (first, second)), shape=(len(points), len(points)))
    _, numbers = connected_components(pairs, directed=False)
    return points[np.unique(numbers, return_index=True)[1]], numbers


def _layers(lines: Sequence[Line], size: Size) -> Iterator[tuple[Flat, Float[np.ndarray, "points"]]]:
    """Rows of corners on both sides of the lines, each with its thickness. They thicken until they are square."""
    if not lines:
        return
    tangents = np.concatenate([np.gradient(line.nodes, axis=0, edge_order=2)[::NODES_TO_CELL] for line in lines])
    normals = tangents[:, ::-1] * (1, -1) / np.linalg.norm(tangents, axis=1, keepdims=True)
    corners = np.concatenate([line.nodes[::NODES_TO_CELL] for line in lines])
    across = np.concatenate([np.full(len(line.nodes[::NODES_TO_CELL]), line.across) for line in lines])
    length = 2 * size(corners)
    thickness = np.minimum(2 * across, length)
    offset, wanted = thickness, np.ones(len(corners), bool)
    while wanted.any():
        for side in (1, -1):
            yield (corners + side * offset[:, None] * normals)[wanted], thickness[wanted]
        wanted = thickness < length
        thickness = LAYER_GROWTH * thickness
        offset = offset + thickness


def _lattice(lowest: np.ndarray, highest: np.ndarray, size: Size) -> Iterator[tuple[Flat, Float[np.ndarray, "points"]]]:
    """The corners of squares that are halved until they are small enough, the finest first."""
    nine_by_nine = np.argwhere(np.ones((9, 9))) / 8
    largest_cell = 2 * size(lowest + (highest - lowest) * nine_by_nine).max()
    counts = np.ceil((highest - lowest) / largest_cell).astype(int)
    step = (highest - lowest) / counts
    squares = np.argwhere(np.ones(counts, bool))
    quarters = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])
    levels = []
    while len(squares):
        centres = lowest + (squares + 0.5) * step
        too_large = step.max() > 2 * np.sqrt(2) * size(centres)
        of_finished = (squares[~too_large, None] + quarters).reshape(-1, 2)
        corners = lowest + step * np.unique(of_finished, axis=0)
        spacing = np.minimum(2 * size(corners), 1.5 * step.min())
        levels.append((corners, spacing))
        squares = (2 * squares[too_large, None] + quarters).reshape(-1, 2)
        step = step / 2
    yield from reversed(levels)


def _free_corners(lines: Sequence[Line], size: Size) -> Flat:
    """The cells' corners that lie on no line."""
    between_nodes = [np.linspace(line.nodes[:-1], line.nodes[1:], 4) for line in lines]
    on_lines = np.concatenate([points.reshape(-1, 2) for points in between_nodes])
    fixed_corners = np.concatenate([line.nodes[::NODES_TO_CELL] for line in lines])
    walls = scipy.spatial.ConvexHull(fixed_corners).equations
    thin = [line for line in lines if np.isfinite(line.across)]
    plain = [line for line in lines if not np.isfinite(line.across)]
    lattice = _lattice(on_lines.min(axis=0), on_lines.max(axis=0), size)
    candidates = [*_layers(thin, size), *_layers(plain, size), *lattice]  # the earlier have the first choice

    taken = on_lines
    for points, spacing in candidates:
        is_inside = (points @ walls[:, :2].T + walls[:, 2] < 0).all(axis=1)
        is_clear = is_inside & (scipy.spatial.KDTree(taken).query(points)[0] > CLEARANCE * spacing)
        points, spacing = points[is_clear], spacing[is_clear]
        is_kept = np.ones(len(points), bool)
        for number, crowding in enumerate(scipy.spatial.KDTree(points).query_ball_point(points, CLEARANCE * spacing)):
            is_kept[number] = not any(is_kept[other] for other in crowding if other < number)
        taken = np.concatenate([taken, points[is_kept]])
    return taken[len(on_lines) :]


def _split(
    cells: Sequence[tuple[int, ...]], points: Flat, on_lines: dict[Edge, Flat]
) -> Float[np.ndarray, "elements 8 2"]:
    """One element at each corner of cells that all have three corners, or all four."""
    if not cells:
        return np.zeros((0, 8, 2))
    starts = np.array(cells)
    ends = np.roll(starts, -1, axis=1)
    sides = np.linspace(points[starts], points[ends], NODES_TO_CELL + 1, axis=2)
    for cell, side in np.ndindex(starts.shape):
        if (nodes := on_lines.get((int(starts[cell, side]), int(ends[cell, side])))) is not None:
            sides[cell, side] = nodes

    corner, onward, middle = sides[:, :, 0], sides[:, :, 1], sides[:, :, 2]
    earlier_middle, backward = np.roll(middle, 1, axis=1), np.roll(sides[:, :, 3], 1, axis=1)
    # The centre of a quadratic triangle or quadrilateral.
    on_middle, on_corner = (4 / 9, -1 / 9) if starts.shape[1] == 3 else (1 / 2, -1 / 4)
    of_cell = (on_middle * middle + on_corner * corner).sum(axis=1, keepdims=True)
    centre = np.broadcast_to(of_cell, corner.shape)
    corners = [corner, middle, centre, earlier_middle]
    mid_sides = [onward, (middle + centre) / 2, (centre + earlier_middle) / 2, backward]
    return np.stack(corners + mid_sides, axis=2).reshape(-1, 8, 2)


def mesh_plane(lines: Sequence[Line], size: Size) -> Float[np.ndarray, "elements 8 2"]:
    """The nodes of each element. The `lines` bound the region and divide it, and meet only at their cells' corners."""
    sides = [
        line.nodes[start : start + NODES_TO_CELL + 1]
        for line in lines
        for start in range(0, len(line.nodes) - 1, NODES_TO_CELL)
    ]
    fixed, numbers = merged(np.array(sides)[:, [0, -1]].reshape(-1, 2))
    on_lines: dict[Edge, Flat] = {}
    for (start, end), nodes in zip(numbers.reshape(-1, 2).tolist(), sides, strict=True):
        on_lines[start, end], on_lines[end, start] = nodes, nodes[::-1]
    points = np.concatenate([fixed, _free_corners(lines, size)])
    cells = pair_triangles(points, triangulate(points, on_lines), on_lines)
    return np.concatenate([_split(kind, points, on_lines) for kind in cells])
