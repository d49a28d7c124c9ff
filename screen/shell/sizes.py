"""How large the elements are, all over a joint.

At the `scale` 1 they are one wall wide beside a weld and 0.6 √(rt) long, since the stress changes far more slowly
along it. Where a plate or another weld comes near, they are square. From there they grow with the distance.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from jaxtyping import Float

from screen.shell.shape import ALL_AROUND, UP, Brace, Shape, bearing_of, outward, turned

GROWTH = 0.35  # m of size for each metre of distance, at the scale 1
ALONG_WELD = 0.6  # of √(rt)
MOST_TURN = 0.17  # rad along a weld, in one element
AROUND_CHORD = 24  # elements, far from the braces


@dataclass(frozen=True)
class SizeField:
    """h(x) = min(largest, hᵢ + g |x − xᵢ|) over some places xᵢ of known size hᵢ, in m."""

    places: Float[np.ndarray, "places 3"]
    sizes: Float[np.ndarray, "places"]
    growth: float
    largest: float

    def __call__(self, points: Float[np.ndarray, "points 3"]) -> Float[np.ndarray, "points"]:
        blocks = np.array_split(points, len(points) // 2000 + 1)
        distances = (scipy.spatial.distance.cdist(block, self.places) for block in blocks)
        grown = [(self.sizes + self.growth * distance).min(axis=1) for distance in distances]
        return np.minimum(np.concatenate(grown), self.largest)

    def with_places(self, places: Float[np.ndarray, "more 3"], sizes: Float[np.ndarray, "more"] | float) -> "SizeField":
        all_sizes = np.concatenate([self.sizes, np.broadcast_to(sizes, len(places))])
        return SizeField(np.concatenate([self.places, places]), all_sizes, self.growth, self.largest)


def _to_nearest_edge(shape: Shape, brace: Brace, weld: Float[np.ndarray, "places 3"]) -> Float[np.ndarray, "places"]:
    """From points on a weld to any other line on the chord, m."""
    levels = [*shape.given.chord.span, *shape.plate_levels, *shape.steps]
    distances = [np.abs(weld[:, 2] - level) for level in levels]
    distances += [shape.radius * np.abs(turned(bearing_of(weld) - bearing)) for bearing in shape.plate_bearings]
    distances += [
        scipy.spatial.KDTree(other.weld(np.linspace(0, 2 * np.pi, 720))).query(weld)[0]
        for other in shape.braces
        if other is not brace
    ]
    return np.min(distances, axis=0)


def _along_weld(
    shape: Shape, brace: Brace, scale: float
) -> tuple[Float[np.ndarray, "places 3"], Float[np.ndarray, "places"]]:
    weld = brace.weld(np.linspace(0, 2 * np.pi, 2 * len(ALL_AROUND), endpoint=False))
    steps = np.roll(weld, -1, axis=0) - weld
    lengths = np.linalg.norm(steps, axis=1)
    tangents = steps / lengths[:, None]
    radius_of_curvature = lengths / np.linalg.norm(tangents - np.roll(tangents, 1, axis=0), axis=1)
    usual = np.minimum(ALONG_WELD * np.sqrt(brace.radius * brace.wall), MOST_TURN * radius_of_curvature)
    near_edges = np.maximum(_to_nearest_edge(shape, brace, weld) / 2, min(brace.wall, brace.chord_wall))
    return weld, scale * np.minimum(usual, near_edges)


def size_field(shape: Shape, scale: float) -> SizeField:
    chord = shape.given.chord
    largest = np.sqrt(scale) * min(2 * np.pi * shape.radius / AROUND_CHORD, 3 * np.sqrt(shape.radius * chord.thickness))
    field = SizeField(np.zeros((0, 3)), np.zeros(0), GROWTH * np.sqrt(scale), largest)
    for brace in shape.braces:
        field = field.with_places(*_along_weld(shape, brace, scale))

    # A narrow strip between two lines takes elements of about its own width.
    levels = np.sort([*chord.span, *shape.plate_levels, *shape.steps])
    for level, width in zip(levels[:-1], np.diff(levels), strict=True):
        if 2 * width < largest:
            field = field.with_places(shape.radius * outward(ALL_AROUND) + level * UP, 2 * width)
    for number, level in enumerate(shape.plate_levels[: len(shape.given.rings)]):
        crossings = shape.radius * outward(np.array(shape.plate_bearings)) + level * UP
        field = field.with_places(crossings, 2 * (shape.radius - shape.ring_radius(number)))
    for bulkhead in shape.given.bulkheads:
        if bulkhead.hole:
            rim = bulkhead.hole / 2 * outward(ALL_AROUND[::4]) + shape.level(bulkhead.position) * UP
            field = field.with_places(rim, min(bulkhead.hole / 5, (shape.radius - bulkhead.hole / 2) / 2))
    return field


def row_distances(brace: Brace, length: float, scale: float) -> Float[np.ndarray, "nodes"]:
    """Of the rows of nodes along a brace from its weld, over about `length`; four to each pair of elements."""
    longest = np.sqrt(scale) * brace.radius
    cells, covered = [0.0], 0.0
    while covered < length:
        # The first two cells are alike, so that both read-out points lie in the finest rows.
        beyond = max(covered - 2 * scale * brace.wall, 0.0)
        covered += 2 * min(scale * brace.wall + GROWTH * np.sqrt(scale) * beyond, longest)
        cells.append(covered)
    if len(cells) > 2 and covered - length > length - cells[-2]:
        cells.pop()
    return np.interp(np.arange(4 * len(cells) - 3) / 4, np.arange(len(cells)), cells)
