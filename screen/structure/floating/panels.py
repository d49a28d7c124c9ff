"""Flat panels on the wet surface of upright columns, each a body of revolution.

A column is cut by elevation into *bands*. The pressure on a band reaches the structure as three forces and two
moments, at a point on the axis. It has no moment about that axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, pi, sin, sqrt

import numpy as np
from jaxtyping import Float, Int

LOADS_PER_BAND = 5
FEWEST_SECTORS = 12
FEWEST_RINGS = 4  # between two corners that are not close; with three, a heave plate is 3 % off
CROWDING = 0.6
DEEP_GROWTH = 0.12
"""A panel is taller than one at still water by this share of its depth, since short waves do not reach it."""


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    axis: tuple[float, float]  # x and y, m
    outline: Float[np.ndarray, "corners 2"]
    """Radius and elevation (m): from the axis at the keel, out and up to still water, or back to the axis."""
    band_edges: Float[np.ndarray, "edges"]  # m, rising; a face on an edge belongs to the band below
    band_points: Float[np.ndarray, "bands"]  # the elevations at which the bands' loads act, m

    @property
    def waterline_radius(self) -> float:
        """Zero for a column that is wholly under water."""
        return float(self.outline[-1, 0])


@dataclass(frozen=True, eq=False)
class Panels:
    corners: Float[np.ndarray, "panels 4 3"]  # counter-clockwise, seen from the water
    band: Int[np.ndarray, "panels"]  # counted through all columns
    band_points: Float[np.ndarray, "bands 3"]  # m
    lid: Float[np.ndarray, "lid 4 3"]
    """Panels inside the waterlines. Without them the equations fail where the water inside would slosh."""

    @property
    def vector_areas(self) -> Float[np.ndarray, "panels 3"]:
        """n dS, into the water."""
        return np.cross(self.corners[:, 2] - self.corners[:, 0], self.corners[:, 3] - self.corners[:, 1]) / 2

    @property
    def normals(self) -> Float[np.ndarray, "panels 3"]:
        return self.vector_areas / np.linalg.norm(self.vector_areas, axis=1, keepdims=True)

    @property
    def centres(self) -> Float[np.ndarray, "panels 3"]:
        """The centroids, from those of two triangles."""
        triangles = np.stack([self.corners[:, [0, 1, 2]], self.corners[:, [0, 2, 3]]])
        sides = triangles[:, :, 1:] - triangles[:, :, :1]
        areas = np.linalg.norm(np.cross(sides[:, :, 0], sides[:, :, 1]), axis=2, keepdims=True)
        return (areas * triangles.mean(axis=2)).sum(axis=0) / areas.sum(axis=0)

    @property
    def pressure_loads(self) -> Float[np.ndarray, "loads panels"]:
        """The loads of the bands under 1 Pa on each panel: −n dS, and its moments about x and y."""
        force = -self.vector_areas
        moment = np.cross(self.centres - self.band_points[self.band], force)
        loads = np.zeros((len(self.band_points), LOADS_PER_BAND, len(force)))
        loads[self.band, :, np.arange(len(force))] = np.hstack([force, moment[:, :2]])
        return loads.reshape(-1, len(force))


def _with_band_edges(column: Column) -> Float[np.ndarray, "corners 2"]:
    """The outline, with a corner wherever it passes from one band to the next."""
    corners = [column.outline[0]]
    for start, end in pairwise(column.outline):
        crossed = column.band_edges[(start[1] + 1e-6 < column.band_edges) & (column.band_edges < end[1] - 1e-6)]
        corners += [start + (edge - start[1]) / (end[1] - start[1]) * (end - start) for edge in crossed]
        corners.append(end)
    return np.array(corners)


def _divided(outline: Float[np.ndarray, "corners 2"], size: float) -> Float[np.ndarray, "rings 2"]:
    """Points along an outline. They crowd towards each corner, round which the water is fastest."""
    points = [outline[:1]]
    for start, end in pairwise(outline):
        own_size = size - DEEP_GROWTH * (start[1] + end[1]) / 2
        length = float(np.linalg.norm(end - start))
        count = max(ceil(length / own_size - 1e-6), min(ceil(2 * length / size - 1e-6), FEWEST_RINGS), 1)
        even = np.arange(1, count + 1) / count
        shares = even - CROWDING * np.sin(2 * pi * even) / (2 * pi)
        points.append(start + shares[:, None] * (end - start))
    return np.concatenate(points)


def _revolved(rings: Float[np.ndarray, "rings 2"], axis: tuple[float, float], size: float) -> np.ndarray:
    """(strips, sectors, 4, 3). The polygon is widened so that it has the circle's area, and so its buoyancy."""
    widths = size - DEEP_GROWTH * rings[:, 1]
    # A multiple of six keeps the symmetry of a hull with three columns.
    sectors = 6 * ceil(max((2 * pi * rings[:, 0] / widths).max(), FEWEST_SECTORS) / 6 - 1e-6)
    angle = 2 * pi / sectors
    radius = rings[:, 0, None] * sqrt(angle / sin(angle))
    around = angle * np.arange(sectors + 1)[None, :]
    elevation = np.broadcast_to(rings[:, 1, None], (len(rings), sectors + 1))
    grid = np.stack([axis[0] + radius * np.cos(around), axis[1] + radius * np.sin(around), elevation], axis=2)
    return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)


def mesh_columns(columns: Sequence[Column], size: float) -> Panels:
    """With panels of about this `size` (m) at still water."""
    corners, bands, lids = [], [], [np.zeros((0, 4, 3))]
    points: list[tuple[float, float, float]] = []
    for column in columns:
        rings = _divided(_with_band_edges(column), size)
        lid_rings = np.zeros((0, 2))
        if column.waterline_radius:
            count = ceil(column.waterline_radius / (1.5 * size))
            lid_rings = np.column_stack([np.linspace(0, column.waterline_radius, count + 1), np.zeros(count + 1)])
        # Revolved together, so that the lid has the hull's sectors. The strip between the two is dropped.
        strips = _revolved(np.concatenate([rings, lid_rings]), column.axis, size)
        hull, lid = strips[: len(rings) - 1], strips[len(rings) :]
        middle = (rings[:-1, 1] + rings[1:, 1]) / 2
        own_band = np.searchsorted(column.band_edges[1:-1] + 1e-6, middle)
        corners.append(hull.reshape(-1, 4, 3))
        bands.append(len(points) + np.repeat(own_band, hull.shape[1]))
        lids.append(lid.reshape(-1, 4, 3))
        points += [(*column.axis, elevation) for elevation in column.band_points]
    return Panels(np.concatenate(corners), np.concatenate(bands), np.array(points), np.concatenate(lids))
