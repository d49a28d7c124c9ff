"""The points at which wave loads are integrated: Gauss points, crowded towards the surface."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np

from screen.arrays import SparseRows
from screen.structure.elements import shape_functions
from screen.structure.mesh import Mesh

# A cell of two points is this long at still water (m), and longer by a share of its distance from it.
SURFACE_CELL = 0.8
CELL_GROWTH = 0.25
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class LoadPoints:
    """The first `submerged` points lie below still water; the rest are wetted by crests alone.

    A point carries two loads, one along each normal of its member.
    """

    element: np.ndarray
    along: np.ndarray  # fraction of the element
    position: np.ndarray  # (points, 3), m
    normals: np.ndarray  # (points, 2, 3)
    length: np.ndarray  # of member that the point stands for, m
    strip: np.ndarray  # (points, 2): the lowest and highest elevation of that length, m
    upright: np.ndarray  # whether the member is within 20° of vertical
    submerged: int
    local_shapes: np.ndarray  # (loads, 12): the element's consistent forces for a unit load
    motion: SparseRows  # from the structure's unknowns to the displacement along each load


def _cell_edges(start: float, end: float, length: float, refinement: float) -> np.ndarray:
    """Fractions of a piece of member between two elevations on one side of still water."""
    first, last = (SURFACE_CELL + CELL_GROWTH * abs(z) for z in (start, end))
    if abs(last - first) < 1e-6:
        return np.linspace(0, 1, ceil(refinement * length / first - 1e-6) + 1)
    count = ceil(refinement * length * np.log(last / first) / (last - first) - 1e-6)
    return (np.geomspace(first, last, max(count, 1) + 1) - first) / (last - first)


def load_points(mesh: Mesh, depth: float, highest_crest: float, refinement: float) -> LoadPoints:
    """Points on every element between the seabed and `highest_crest` (m)."""
    cells = []
    for index in np.flatnonzero(mesh.elevation > -depth).tolist():
        start, end = mesh.ends[index, :, 2]
        if mesh.elevation[index] < 0 or (min(start, end) < highest_crest - 1e-6 and highest_crest > 0):
            edges = _cell_edges(start, end, mesh.length[index], refinement)
            cells += [(index, low, high) for low, high in pairwise(edges)]
    cells.sort(key=lambda cell: bool(mesh.elevation[cell[0]] >= 0))
    table = np.array(cells).reshape(-1, 3)
    element = np.repeat(table[:, 0].astype(int), 2)
    low, width = table[:, 1:2], table[:, 2:] - table[:, 1:2]
    along = (low + width * _GAUSS).ravel()
    halves = np.stack([(low + width * np.array(edge)).ravel() for edge in ([0, 0.5], [0.5, 1])], axis=1)

    origin, chord = mesh.ends[element, 0], mesh.ends[element, 1] - mesh.ends[element, 0]
    shapes = shape_functions(along)[:, 1:]
    return LoadPoints(
        element=element,
        along=along,
        position=origin + along[:, None] * chord,
        normals=mesh.axes[element, 1:],
        length=np.repeat(width[:, 0], 2) / 2 * mesh.length[element],
        strip=np.sort(origin[:, 2:] + halves * chord[:, 2:], axis=1),
        upright=np.abs(mesh.axes[element, 0, 2]) > np.cos(np.radians(20)),
        submerged=int((mesh.elevation[element] < 0).sum()),
        local_shapes=shapes.reshape(-1, 12),
        motion=SparseRows((shapes @ mesh.transform[element]).reshape(-1, 4, 12), mesh.dofs[element[::2]], mesh.size),
    )
