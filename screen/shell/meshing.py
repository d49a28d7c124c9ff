"""The mesh of a whole joint.

The welds and the other edges are cut into nodes first. Braces and rings are then swept from them in regular rows.
The chord is unrolled, and it and the bulkheads are filled in between their edges.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Int

from screen.case.schema.joint_geometry import Bulkhead
from screen.shell import edges
from screen.shell.element import NODES, Elements, are_sound
from screen.shell.plane_mesh import NODES_TO_CELL, SAME_PLACE, Line, merged, mesh_plane
from screen.shell.shape import UP, Brace, Points, Shape, ShapeError, bearing_of, outward, radius_of, turned
from screen.shell.sizes import row_distances, size_field
from screen.shell.triangulation import UNMESHABLE


@dataclass(frozen=True)
class ShellMesh:
    nodes: Float[np.ndarray, "nodes 3"]  # m
    elements: Int[np.ndarray, "elements 8"]
    normals: Float[np.ndarray, "elements 8 3"]  # outwards on a tube
    thickness: Float[np.ndarray, "elements"]  # m
    member: Int[np.ndarray, "elements"]
    """0 on the chord, n on the nth brace, and −1 on all that cannot be seen from outside."""
    scale: float  # the width of the elements beside the welds, in walls

    def chosen(self, which: np.ndarray | slice) -> Elements:
        return Elements(self.nodes[self.elements[which]], self.normals[which], self.thickness[which])


class _Part(NamedTuple):
    places: Float[np.ndarray, "elements 8 3"]
    normals: Float[np.ndarray, "*broadcast 3"]
    thickness: Float[np.ndarray, "elements"] | float
    member: Int[np.ndarray, "elements"] | int = -1


def _regular(grid: Float[np.ndarray, "columns rows 3"]) -> Float[np.ndarray, "elements 8 3"]:
    """The elements of a grid of nodes, with ξ along its first axis and η along its second."""
    centres = 1 + 2 * np.argwhere(np.ones((grid.shape[0] // 2, grid.shape[1] // 2), bool))
    index = centres[:, None, :] + NODES.astype(int)
    return grid[index[..., 0], index[..., 1]]


class _Mesher:
    def __init__(self, shape: Shape, scale: float) -> None:
        self._shape, self._scale = shape, scale
        self._size = size_field(shape, scale)
        self._crossings = edges.crossings(shape)
        self._lines: list[Line] = []

    def _draw(self, curve: edges.Curve, across: float = np.inf) -> edges.Nodes:
        stretches = edges.cut(curve, self._crossings, self._size)
        self._lines += [Line(nodes, across) for nodes in stretches]
        return edges.joined(stretches)

    def _draw_on_plates(self, grid: Float[np.ndarray, "columns rows 3"], levels: list[float]) -> None:
        """Those columns of a regular grid that lie in a vertical bulkhead, or in a bulkhead at one of the `levels`."""
        for column in grid[:-1:NODES_TO_CELL]:
            in_upright = any(_is_in_upright(column, bearing) for bearing in self._shape.plate_bearings)
            if in_upright or any(_is_level(column, level) for level in levels):
                self._lines.append(Line(column))

    def _brace(self, brace: Brace, member: int) -> Iterator[_Part]:
        angles = brace.angle_of(self._draw(edges.weld(brace), self._scale * brace.chord_wall))
        at_weld = brace.to_weld(angles)

        def swept(end: float) -> Float[np.ndarray, "columns rows 3"]:
            """The rows follow the weld at first, and straighten towards the end."""
            lengths = np.abs(end - at_weld)
            rows = row_distances(brace, lengths.min(), self._scale)
            at_corners = (rows[::NODES_TO_CELL] / rows[-1]) ** 2
            straightened = np.interp(rows, rows[::NODES_TO_CELL], at_corners)
            distances = rows + (lengths[:, None] - rows[-1]) * straightened
            stations = at_weld[:, None] + np.sign(end - at_weld[0]) * distances
            return brace.surface(np.broadcast_to(angles[:, None], stations.shape), stations)

        outside = _regular(swept(brace.end))
        yield _Part(outside, brace.normal(brace.angle_of(outside)), brace.wall, member)
        if brace.given.slot:
            grid = swept(brace.inner_end)
            self._draw_on_plates(grid, self._shape.plate_levels)
            inside = _regular(grid[:, ::-1])
            yield _Part(inside, brace.normal(brace.angle_of(inside)), brace.wall)

    def _ring(self, number: int, rim: edges.Nodes) -> _Part:
        shape = self._shape
        depth = shape.radius - shape.ring_radius(number)
        cells = int(np.clip(np.round(depth / (6 * self._size(rim).min())), 1, 6))
        inward = np.linspace(0, depth, NODES_TO_CELL * cells + 1)
        grid = rim[:, None] - inward[None, :, None] * outward(bearing_of(rim))[:, None]
        self._draw_on_plates(grid, [])
        return _Part(_regular(grid), UP, shape.given.rings[number].thickness)

    def _draw_plate_edges(self) -> None:
        shape = self._shape
        bottom, top = (level * UP for level in shape.given.chord.span)
        for bearing in edges.upright_bearings(shape):
            wall = shape.radius * outward(bearing)
            self._draw(edges.straight(wall + bottom, wall + top))
        if shape.plate_bearings:
            self._draw(edges.straight(bottom, top))
        radial = [(level, 0.0) for level in shape.given.chord.span]
        for bulkhead in shape.given.bulkheads:
            radial.append((shape.level(bulkhead.position), (bulkhead.hole or 0) / 2))
            if bulkhead.hole:
                self._draw(edges.circle(bulkhead.hole / 2, shape.level(bulkhead.position), shape.seam))
        for level, inner in radial:
            for direction in outward(np.array(shape.plate_bearings)):
                self._draw(edges.straight(inner * direction + level * UP, shape.radius * direction + level * UP))

    def _filled(
        self, flat_lines: list[Line], lift: Callable[[np.ndarray], Points]
    ) -> Float[np.ndarray, "elements 8 3"]:
        """`lift` takes the plane of the lines to the surface."""
        starts = np.concatenate([line.nodes[:-1:NODES_TO_CELL] for line in flat_lines])
        ends = np.concatenate([line.nodes[NODES_TO_CELL::NODES_TO_CELL] for line in flat_lines])
        lengths = np.linalg.norm(ends - starts, axis=1)
        # Beside a line that a regular grid has fixed, the elements must be about as long as its own.
        size = self._size.with_places(lift((starts + ends) / 2), 0.75 * lengths)
        return lift(mesh_plane(flat_lines, lambda flat: size(lift(flat))))

    def _unrolled_lines(self) -> Iterator[Line]:
        radius, seam = self._shape.radius, self._shape.seam
        for nodes, across in self._lines:
            if np.abs(radius_of(nodes) - radius).max() < SAME_PLACE:
                bearings = np.unwrap(bearing_of(nodes) - seam)
                from_seam = [bearings - edges.FULL_TURN * np.floor(bearings.mean() / edges.FULL_TURN)]
                if np.abs(turned(bearings)).max() < 1e-9:
                    from_seam = [np.zeros(len(nodes)), np.full(len(nodes), edges.FULL_TURN)]
                yield from (Line(np.column_stack([radius * each, nodes[:, 2]]), across) for each in from_seam)

    def _chord(self) -> _Part:
        shape = self._shape

        def rolled(flat: np.ndarray) -> Points:
            return shape.radius * outward(shape.seam + flat[..., 0] / shape.radius) + flat[..., 1:] * UP

        places = self._filled(list(self._unrolled_lines()), rolled)
        centres = _centres(places)
        centres[:, :2] *= (shape.radius / radius_of(centres))[:, None]
        is_plug = np.any([brace.holds(centres) for brace in shape.braces], axis=0)
        walls = np.array([shape.given.chord.wall_at(level) for level in centres[:, 2]])
        # A slotted brace passes through a hole in the wall.
        is_hole = np.any([brace.holds(centres) & bool(brace.given.slot) for brace in shape.braces], axis=0)
        part = _Part(places, outward(bearing_of(places)), walls, np.where(is_plug, -1, 0))
        return _Part._make(np.asarray(values)[~is_hole] for values in part)

    def _vertical_bulkhead(self, bearing: float, thickness: float) -> _Part:
        axes = np.array([outward(bearing), UP])
        lines = [Line(nodes @ axes.T) for nodes, _ in self._lines if _is_in_upright(nodes, bearing)]
        return _Part(self._filled(lines, lambda flat: flat @ axes), np.cross(*axes), thickness)

    def _bulkhead(self, bulkhead: Bulkhead) -> _Part:
        level = self._shape.level(bulkhead.position)
        lines = [Line(nodes[:, :2]) for nodes, _ in self._lines if _is_level(nodes, level)]
        places = self._filled(lines, lambda flat: flat @ np.eye(3)[:2] + level * UP)
        return _Part(places[radius_of(_centres(places)) > (bulkhead.hole or 0) / 2], UP, bulkhead.thickness)

    def parts(self) -> Iterator[_Part]:
        shape = self._shape
        for number, brace in enumerate(shape.braces):
            yield from self._brace(brace, number + 1)
        levels = [*shape.plate_levels, *shape.steps, *shape.given.chord.span]
        rims = [self._draw(edges.circle(shape.radius, level, shape.seam)) for level in levels]
        for number in range(len(shape.given.rings)):
            yield self._ring(number, rims[number])
        self._draw_plate_edges()
        yield self._chord()
        for bearing, plate in zip(shape.plate_bearings, shape.given.vertical_bulkheads, strict=True):
            yield self._vertical_bulkhead(bearing, plate.thickness)
        yield from map(self._bulkhead, shape.given.bulkheads)


def _is_level(nodes: edges.Nodes, level: float) -> bool:
    return bool(np.abs(nodes[:, 2] - level).max() < SAME_PLACE)


def _is_in_upright(nodes: edges.Nodes, bearing: float) -> bool:
    """Whether they lie in the half plane from the chord's axis towards a bearing."""
    return bool(np.abs(nodes[:, :2] - radius_of(nodes)[:, None] * outward(bearing)[:2]).max() < SAME_PLACE)


def _centres(places: Float[np.ndarray, "elements 8 3"]) -> Float[np.ndarray, "elements 3"]:
    return places[:, 4:].sum(axis=1) / 2 - places[:, :4].sum(axis=1) / 4


def mesh_joint(shape: Shape, scale: float) -> ShellMesh:
    """With elements `scale` walls wide beside the welds. The shape must have passed `check_shape`."""
    parts = list(_Mesher(shape, scale).parts())
    nodes, numbers = merged(np.concatenate([part.places for part in parts]).reshape(-1, 3))
    mesh = ShellMesh(
        nodes=nodes,
        elements=numbers.reshape(-1, 8),
        normals=np.concatenate([np.broadcast_to(part.normals, part.places.shape) for part in parts]),
        thickness=np.concatenate([np.broadcast_to(part.thickness, len(part.places)) for part in parts]),
        member=np.concatenate([np.broadcast_to(part.member, len(part.places)) for part in parts]),
        scale=scale,
    )
    if not are_sound(mesh.chosen(slice(None))).all():
        raise ShapeError("", UNMESHABLE)
    return mesh
