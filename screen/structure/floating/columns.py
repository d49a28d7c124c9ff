"""The wet part of each column of a case, as an outline in bands, each with the node that takes its loads."""

from itertools import pairwise
from math import ceil

import numpy as np
from jaxtyping import Float

from screen.case.geometry.frame import Frame, FrameColumn
from screen.structure.floating.panels import Column

TALLEST_BAND = 10.0  # m, or the column's diameter if that is more


def _outline(frame: Frame, column: FrameColumn) -> Float[np.ndarray, "corners 2"]:
    """Radius and elevation, up to still water, with no corner where the wall runs straight on."""
    corners = [(0.0, frame.nodes[column.nodes[0]][2])]
    for member in (frame.members[name] for name in column.members):
        (low, lower), (high, upper) = (
            (member.size_at(end)[0] / 2, frame.nodes[member.nodes[end]][2]) for end in (0, 1)
        )
        if lower < 0:
            wet_share = min(-lower / (upper - lower), 1.0)
            corners += [(low, lower), (low + wet_share * (high - low), min(upper, 0.0))]
    if corners[-1][1] < 0:
        corners.append((0.0, corners[-1][1]))
    points = np.array(corners)
    points = points[np.r_[True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-6]]
    before, after = points[1:-1] - points[:-2], points[2:] - points[1:-1]
    turns = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) > 1e-6
    return points[np.r_[True, turns, True]]


def _band_edges(outline: Float[np.ndarray, "corners 2"]) -> Float[np.ndarray, "edges"]:
    """At every corner, and evenly between two that lie far apart."""
    edges = [outline[0, 1]]
    for (first_radius, lower), (second_radius, upper) in pairwise(outline):
        count = ceil((upper - lower) / max(TALLEST_BAND, first_radius + second_radius) * 0.99 - 1e-9)
        edges += list(np.linspace(lower, upper, count + 1)[1:])
    return np.array(edges)


def wet_columns(frame: Frame) -> tuple[list[Column], list[str]]:
    """Those that reach into the water, and the node of each of their bands in turn."""
    columns, band_nodes = [], []
    for name, column in frame.columns.items():
        x, y, keel = frame.nodes[column.nodes[0]]
        if keel >= 0:
            continue
        outline = _outline(frame, column)
        edges = _band_edges(outline)
        elevations = np.array([frame.nodes[node][2] for node in column.nodes])
        middles = (edges[:-1] + edges[1:]) / 2
        nearest = np.abs(elevations[None, :] - middles[:, None]).round(6).argmin(axis=1)
        columns.append(Column(name, (x, y), outline, edges, elevations[nearest]))
        band_nodes += [column.nodes[place] for place in nearest]
    return columns, band_nodes
