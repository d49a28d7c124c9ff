"""The structure as plain nodes and members, whatever form the case gave it in."""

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

    def size_at(self, end: int) -> tuple[float, float]:
        """Outer diameter and wall (m) at end 0 or 1."""
        first, second = self.tubes
        share = self.span[end]
        diameter, wall = ((1 - share) * a.value + share * b.value for a, b in zip(first, second, strict=True))
        return diameter, wall


@dataclass
class Frame:
    nodes: dict[str, Position] = field(default_factory=dict)
    members: dict[str, FrameMember] = field(default_factory=dict)
    supports: dict[str, Support] = field(default_factory=dict)
    rigid_links: list[tuple[str, str]] = field(default_factory=list)
    masses: dict[str, PointMass] = field(default_factory=dict)

    def length(self, member: FrameMember) -> float:
        return dist(self.nodes[member.nodes[0]], self.nodes[member.nodes[1]])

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
