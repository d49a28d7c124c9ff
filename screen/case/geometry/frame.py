"""The structure as plain nodes and members, whatever form the case gave it in."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import dist
from typing import NamedTuple

from screen.case.schema.structure import Material, PointMass, Support

Position = tuple[float, float, float]
SHORTEST_MEMBER = 5e-4  # m


class Variable(NamedTuple):
    """A design value in m, and the case path that names it."""

    path: str
    value: float


class Tube(NamedTuple):
    diameter: Variable
    thickness: Variable


@dataclass(frozen=True)
class FrameMember:
    """A straight tube. Its size runs linearly between two `tubes`, of which it covers the part `span`."""

    name: str
    path: str
    nodes: tuple[str, str]
    tubes: tuple[Tube, Tube]
    material: Material
    flooded: bool = False
    assess: bool = True
    span: tuple[float, float] = (0.0, 1.0)
    part_of: "FrameMember | None" = None  # the member as the case gives it, if a can or a stub cuts that

    @property
    def whole(self) -> "FrameMember":
        return self.part_of or self

    @property
    def is_thickening(self) -> bool:
        """Whether it is a can or a stub."""
        return self.tubes != self.whole.tubes

    def name_at(self, node: str) -> str:
        """A member's end keeps its name when a can or a stub takes its place."""
        return self.whole.name if node in self.whole.nodes else self.name

    def other_node(self, node: str) -> str:
        return self.nodes[1 - self.nodes.index(node)]

    def size_at(self, end: int) -> tuple[float, float]:
        """Outer diameter and wall (m) at end 0 or 1."""
        first, second = self.tubes
        share = self.span[end]
        diameter, wall = ((1 - share) * a.value + share * b.value for a, b in zip(first, second, strict=True))
        return diameter, wall


class FrameColumn(NamedTuple):
    """Of a hull, from its keel up."""

    nodes: tuple[str, ...]
    members: tuple[str, ...]


@dataclass
class Frame:
    nodes: dict[str, Position] = field(default_factory=dict)
    members: dict[str, FrameMember] = field(default_factory=dict)
    supports: dict[str, Support] = field(default_factory=dict)
    rigid_links: list[tuple[str, str]] = field(default_factory=list)
    masses: dict[str, PointMass] = field(default_factory=dict)
    through: dict[str, str] = field(default_factory=dict)  # by node: a member of its chord, where that is fixed
    columns: dict[str, FrameColumn] = field(default_factory=dict)  # none unless it floats
    fairleads: dict[str, str] = field(default_factory=dict)  # the node of each mooring line
    plates: list[str] = field(default_factory=list)  # the nodes whose masses are the hull's own steel

    def length(self, member: FrameMember) -> float:
        return dist(self.nodes[member.nodes[0]], self.nodes[member.nodes[1]])

    def direction(self, member: FrameMember, node: str) -> Position:
        """The unit vector from one of a member's nodes into it."""
        start, end, length = self.nodes[node], self.nodes[member.other_node(node)], self.length(member) or 1.0
        x, y, z = ((b - a) / length for a, b in zip(start, end, strict=True))
        return x, y, z

    def strained_members(self) -> dict[str, list[FrameMember]]:
        """By node. A member within one rigid body is not strained."""
        body_of = self.rigid_bodies()
        found = defaultdict(list)
        for member in self.members.values():
            first, second = member.nodes
            if body_of[first] != body_of[second]:
                found[first].append(member)
                found[second].append(member)
        return found

    def held_nodes(self) -> set[str]:
        """Those on a support or a rigid link."""
        return set(self.supports) | {node for link in self.rigid_links for node in link}

    def variables(self) -> dict[str, float]:
        """Every diameter and wall, by case path."""
        return dict(size for member in self.members.values() for tube in member.tubes for size in tube)

    def rigid_bodies(self) -> dict[str, str]:
        """For each node, the node whose motion it follows: itself, unless it is rigidly linked."""
        return leaders(list(self.nodes), self.rigid_links)


def leaders(nodes: list[str], pairs: list[tuple[str, str]]) -> dict[str, str]:
    """For each node, one node that stands for all those joined to it through `pairs`."""
    parent = {node: node for node in nodes}

    def root(node: str) -> str:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for first, second in pairs:
        parent[root(second)] = root(first)
    return {node: root(node) for node in nodes}
