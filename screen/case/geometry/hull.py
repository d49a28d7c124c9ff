"""The short form ``hull``. A column is a stack of tubes, and each brace ends on its wall, tied rigidly to its axis.

Nodes on a column's axis are named ``main-keel``, ``main-1``, ``main-2`` … ``main-top``, and the column under the tower
ends in ``interface``. The brace ``upper`` meets the column ``main`` at the node ``upper-main``.
"""

from dataclasses import replace
from itertools import pairwise
from math import ceil, dist, pi

from screen.case.geometry.builder import FrameBuilder
from screen.case.geometry.frame import FrameColumn, Position
from screen.case.schema.hull import BraceEnd, Column, Hull, HullBrace, Plate
from screen.case.schema.structure import PointMass
from screen.errors import suggest

SAME_LEVEL = 0.05  # m; nodes on a column that would lie closer are one
LONGEST_PART = 5.0  # m, between two nodes
PATH = "structure.hull"


class HullBuilder:
    def __init__(self, builder: FrameBuilder, hull: Hull) -> None:
        self._builder, self._hull, self._frame = builder, hull, builder.frame

    def build(self) -> None:
        hull, builder = self._hull, self._builder
        builder.mudline(PATH)
        if hull.tower_on is not None:
            self._column(hull.tower_on, f"{PATH}.tower_on")
        for name, column in hull.columns.items():
            self._add_column(name, column)
            for index, plate in enumerate(column.plates):
                self._add_plate(name, index, plate)
        for name, brace in hull.braces.items():
            self._add_brace(name, brace)
        for name, line in hull.moorings.items():
            x, y, z = line.fairlead
            nearest = min(hull.columns, key=lambda column: dist(hull.columns[column].position, (x, y)))
            self._frame.fairleads[name] = self._tied(f"{name}-fairlead", (x, y, z), nearest, f"{PATH}.moorings.{name}")

    def _column(self, name: str, path: str) -> Column:
        if name not in self._hull.columns:
            raise self._builder.error(path, f"no column is named '{name}'. {suggest(name, self._hull.columns)}")
        return self._hull.columns[name]

    def _require_on(self, name: str, elevation: float, path: str) -> None:
        column = self._column(name, path)
        bottom, top = column.bottom, column.parts[-1].top
        if not bottom <= elevation <= top:
            raise self._builder.error(
                path,
                f"{elevation:g} m is not on the column '{name}', which reaches from {bottom:g} to {top:g} m."
                " Correct it.",
            )

    def _levels(self, name: str, bottom: float, top: float) -> list[float]:
        """The elevations of the nodes of one part: its ends, the braces' ends, and enough between them."""
        ends = [end for brace in self._hull.braces.values() for end in brace.ends]
        stops = [bottom]
        for elevation in sorted(end.elevation for end in ends if end.column == name):
            if stops[-1] + SAME_LEVEL < elevation < top - SAME_LEVEL:
                stops.append(elevation)
        levels = [bottom]
        for lower, upper in pairwise([*stops, top]):
            count = ceil((upper - lower) / LONGEST_PART - 1e-9)
            levels += [lower + (upper - lower) * step / count for step in range(1, count)] + [upper]
        return levels

    def _add_column(self, name: str, column: Column) -> None:
        builder, home = self._builder, f"{PATH}.columns.{name}"
        x, y = column.position
        nodes, bottom = [builder.add_node(f"{name}-keel", (x, y, column.bottom), home)], column.bottom
        members: list[str] = []
        for index, part in enumerate(column.parts):
            path = f"{home}.parts.{index}"
            if part.top < bottom + SAME_LEVEL:
                raise builder.error(
                    f"{path}.top", f"is not above the part's bottom at {bottom:g} m. List parts upwards."
                )
            sections = builder.two_sections(part.section, f"{path}.section")
            for lower, upper in pairwise(self._levels(name, bottom, part.top)):
                node = f"{name}-{len(nodes)}"
                if upper == column.parts[-1].top:
                    node = "interface" if name == self._hull.tower_on else f"{name}-top"
                nodes.append(builder.add_node(node, (x, y, upper), path))
                members.append(f"{name}-{len(members)}")
                member = builder.member_of(members[-1], (nodes[-2], nodes[-1]), sections, False, f"{path}.section")
                span = (lower - bottom) / (part.top - bottom), (upper - bottom) / (part.top - bottom)
                builder.add_member(replace(member, span=span))
            bottom = part.top
        self._frame.columns[name] = FrameColumn(tuple(nodes), tuple(members))
        for index, ballast in enumerate(column.ballast):
            for key in ("bottom", "top"):
                if (elevation := getattr(ballast, key)) != "level":
                    self._require_on(name, elevation, f"{home}.ballast.{index}.{key}")

    def _tied(self, node: str, position: Position, column: str, path: str) -> str:
        """A new node that follows the nearest one on a column's axis."""
        nodes = self._frame.nodes
        leader = min(self._frame.columns[column].nodes, key=lambda own: abs(nodes[own][2] - position[2]))
        self._frame.rigid_links.append((leader, self._builder.add_node(node, position, path)))
        return node

    def _diameter(self, column: str, elevation: float) -> float:
        """At a step, the larger."""
        diameters = []
        for member in (self._frame.members[name] for name in self._frame.columns[column].members):
            lower, upper = (self._frame.nodes[node][2] for node in member.nodes)
            if lower <= elevation <= upper:
                share = (elevation - lower) / (upper - lower)
                diameters.append((1 - share) * member.size_at(0)[0] + share * member.size_at(1)[0])
        return max(diameters)

    def _add_plate(self, name: str, index: int, plate: Plate) -> None:
        path = f"{PATH}.columns.{name}.plates.{index}"
        self._require_on(name, plate.elevation, f"{path}.elevation")
        x, y = self._hull.columns[name].position
        radius = self._diameter(name, plate.elevation) / 2
        mass = self._builder.material(None).density * pi * radius**2 * plate.thickness
        about_diameter = mass * radius**2 / 4
        inertia = [about_diameter, about_diameter, 2 * about_diameter]
        node = self._tied(f"{name}-plate-{index}", (x, y, plate.elevation), name, path)
        self._frame.masses[node] = PointMass.model_validate({"mass": mass, "inertia": inertia})
        self._frame.plates.append(node)

    def _add_brace(self, name: str, brace: HullBrace) -> None:
        path = f"{PATH}.braces.{name}"
        for index, end in enumerate(brace.ends):
            self._require_on(end.column, end.elevation, f"{path}.ends.{index}")
        first, second = brace.ends
        apart = dist(*(self._hull.columns[end.column].position for end in brace.ends))
        if apart <= sum(self._diameter(end.column, end.elevation) for end in brace.ends) / 2:
            raise self._builder.error(f"{path}.ends", "leave no room for a brace. Join two columns that stand apart.")

        def on_wall(end: BraceEnd, other: BraceEnd) -> str:
            (x, y), (other_x, other_y) = (self._hull.columns[each.column].position for each in (end, other))
            share = self._diameter(end.column, end.elevation) / 2 / apart
            position = x + share * (other_x - x), y + share * (other_y - y), end.elevation
            return self._tied(f"{name}-{end.column}", position, end.column, path)

        nodes, sections = (on_wall(first, second), on_wall(second, first)), (brace.section, brace.section)
        self._builder.add_member(self._builder.member_of(name, nodes, sections, brace.flooded, f"{path}.section"))
