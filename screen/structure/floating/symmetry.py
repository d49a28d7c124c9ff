"""The turns and reflections that bring a hull's panels onto themselves.

One panel acts on another as their images do on each other. So a matrix of such influences needs working out for only
one panel of each set of images: a sixth of all on a hull with three equal columns.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy
from jaxtyping import Float, Inexact, Int

SAME_PLACE = 1e-3  # m
MOST_TURNS = 72


class Symmetry(NamedTuple):
    images: Int[np.ndarray, "moves panels"]  # where each move takes each panel; the first moves nothing
    distinct: Int[np.ndarray, "distinct"]  # one panel of each set of images

    def whole(self, rows: Inexact[np.ndarray, "distinct panels"]) -> Inexact[np.ndarray, "panels panels"]:
        """A matrix of influences, from its rows for the `distinct` panels."""
        matrix = np.empty((rows.shape[1], rows.shape[1]), rows.dtype)
        for image in self.images:
            matrix[image[self.distinct]] = rows[:, np.argsort(image)]
        return matrix


def _candidates(level_places: Float[np.ndarray, "panels 2"]) -> Iterator[Float[np.ndarray, "2 2"]]:
    """A move must take the outermost panel to another that lies as far out, by a turn or by a reflection."""
    radius = np.linalg.norm(level_places, axis=1)
    outermost = level_places[radius > radius.max() - SAME_PLACE]
    _, once = np.unique(outermost.round(4) + 0.0, axis=0, return_index=True)
    angles = np.arctan2(outermost[once, 1], outermost[once, 0])[:MOST_TURNS]
    for angle in angles:
        cos, sin = np.cos(angle - angles[0]), np.sin(angle - angles[0])
        yield np.array([[cos, -sin], [sin, cos]])
        cos, sin = np.cos(angle + angles[0]), np.sin(angle + angles[0])
        yield np.array([[cos, sin], [sin, -cos]])


def find_symmetry(centres: Float[np.ndarray, "panels 3"], areas: Float[np.ndarray, "panels"]) -> Symmetry:
    """About the vertical through the middle of the panels."""
    level_places = centres[:, :2] - centres[:, :2].mean(axis=0)
    unmoved = np.column_stack([centres[:, 2], np.sqrt(areas)])
    panels = scipy.spatial.KDTree(np.hstack([level_places, unmoved]))
    images = []
    for move in _candidates(level_places):
        distance, image = panels.query(np.hstack([level_places @ move.T, unmoved]))
        if distance.max() < SAME_PLACE and len(set(image.tolist())) == len(image):
            images.append(image)
    is_first = np.min(images, axis=0) == np.arange(len(centres))
    is_reached = np.isin(np.arange(len(centres)), np.array(images)[:, is_first])
    return Symmetry(np.array(images), np.flatnonzero(is_first | ~is_reached))
