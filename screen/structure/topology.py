"""Finds the girth welds and tubular joints of a frame from its geometry."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from screen.case.geometry.frame import Frame, FrameMember
from screen.structure.mesh import SHORTEST_SPLIT

STRAIGHT = np.cos(np.radians(10))  # two members closer to a line than this run through their node
COPLANAR = np.cos(np.radians(15))


@dataclass(frozen=True, eq=False)
class End:
    """One end of a member, with the unit vector from the node into the member."""

    member: FrameMember
    node: str
    direction: np.ndarray

    @property
    def name(self) -> str:
        return f"{self.member.name}@{self.node}"

    @property
    def size(self) -> tuple[float, float]:
        return self.member.size_at(self.member.nodes.index(self.node))

    @property
    def far_node(self) -> str:
        return self.member.nodes[1 - self.member.nodes.index(self.node)]


@dataclass(frozen=True)
class GirthSide:
    """One toe of a girth weld. `other` is the tube across it, or None at a support or a rigid link."""

    end: End
    other: End | None


@dataclass(frozen=True)
class Brace:
    end: End
    chord: tuple[End, End]
    chord_length: float  # m, between the neighbouring joints
    group: tuple[End, ...]  # the braces in its plane on its side of the chord, in order along it
    opposed: bool  # whether a brace continues it on the far side
    tube_length: float = 0.0  # m, between the supports, bends or ends of the chord, through its other joints

    @property
    def joint_class(self) -> str:
        return {1: "X" if self.opposed else "Y", 2: "K", 3: "KT"}.get(len(self.group), "Y")


@dataclass
class Topology:
    ends: dict[tuple[str, str], End] = field(default_factory=dict)
    girth_sides: list[GirthSide] = field(default_factory=list)
    braces: list[Brace] = field(default_factory=list)
    unassessed: list[tuple[str, list[End]]] = field(default_factory=list)  # the reason, and the ends


def chord_axis(chord: tuple[End, End]) -> np.ndarray:
    axis = chord[0].direction - chord[1].direction
    return axis / np.linalg.norm(axis)


def _outward(brace: End, axis: np.ndarray) -> np.ndarray:
    normal = brace.direction - (brace.direction @ axis) * axis
    return normal / np.linalg.norm(normal)


def _chords(ends: list[End]) -> list[tuple[End, End]]:
    """The stoutest pair that runs through. Where pairs tie, as in an X brace, each is a chord in turn."""
    pairs = [(a, b) for a, b in combinations(ends, 2) if a.direction @ b.direction < -STRAIGHT]
    for measure, tolerance in ((0, 0.98), (1, 0.95)):
        sizes = [min(a.size[measure], b.size[measure]) for a, b in pairs]
        pairs = [pair for pair, size in zip(pairs, sizes, strict=True) if size >= tolerance * max(sizes)]
    return pairs


class _Finder:
    def __init__(self, frame: Frame, wall_steps: Collection[float]) -> None:
        self.frame, self.wall_steps = frame, wall_steps
        self.found = Topology()
        self.at: dict[str, list[End]] = defaultdict(list)
        self.held = {node for link in frame.rigid_links for node in link} | set(frame.supports)
        body = frame.rigid_bodies()
        for member in frame.members.values():
            chord = np.subtract(frame.nodes[member.nodes[1]], frame.nodes[member.nodes[0]])
            for node, sign in zip(member.nodes, (1, -1), strict=True):
                end = self.found.ends[member.name, node] = End(member, node, sign * chord / np.linalg.norm(chord))
                if body[member.nodes[0]] != body[member.nodes[1]]:
                    self.at[node].append(end)

    def run(self) -> Topology:
        for node, ends in self.at.items():
            chords = _chords(ends)
            if len(ends) == 1:
                self._free_end(ends[0])
            elif not chords:
                self.found.unassessed.append(("no member runs through the node, so no SCF equation applies", ends))
            else:
                for chord in chords:
                    if len(ends) == 2 or not _same_tube(*chord) or node in self.held:
                        self._girth_weld(*chord)
                for end in ends:
                    if others := [chord for chord in chords if end not in chord]:
                        self._brace(end, others[0], ends)
        return self.found

    def _free_end(self, end: End) -> None:
        if end.node in self.held and self.frame.supports.get(end.node) != "pile":
            self.found.girth_sides.append(GirthSide(end, None))
        elif end.node in self.frame.masses:
            self.found.unassessed.append(("the connection to a point mass is not described", [end]))

    def _girth_weld(self, first: End, second: End) -> None:
        (diameter, wall), (other_diameter, other_wall) = first.size, second.size
        if not (first.member.assess and second.member.assess):
            self.found.girth_sides += [GirthSide(first, None), GirthSide(second, None)]
        elif abs(diameter - other_diameter) > 2 * abs(wall - other_wall) + 0.01 * diameter:
            self.found.unassessed.append(("the diameter steps without a cone, which no SCF covers", [first, second]))
        else:
            self.found.girth_sides.append(GirthSide(first, second))
            if not _same_tube(first, second) or self._toes_differ(first.node):
                self.found.girth_sides.append(GirthSide(second, first))

    def _toes_differ(self, node: str) -> bool:
        """Whether the forces or the corroded wall change across a node, so that equal tubes see unequal stress."""
        loaded = len(self.at[node]) > 2 or node in self.held or node in self.frame.masses
        return loaded or any(abs(self.frame.nodes[node][2] - level) <= SHORTEST_SPLIT for level in self.wall_steps)

    def _brace(self, end: End, chord: tuple[End, End], ends: list[End]) -> None:
        axis = chord_axis(chord)
        braces = [other for other in ends if other not in chord and abs(other.direction @ axis) < STRAIGHT]
        if end not in braces:
            self.found.unassessed.append(("the brace lies within 10° of its chord", [end]))
            return
        facing = [_outward(other, axis) @ _outward(end, axis) for other in braces]
        group = [other for other, cosine in zip(braces, facing, strict=True) if cosine > COPLANAR]
        group.sort(key=lambda other: other.direction @ axis)
        length, whole = (sum(self._span(part, through) for part in chord) for through in (False, True))
        self.found.braces.append(Brace(end, chord, length, tuple(group), min(facing) < -COPLANAR, whole))

    def _span(self, end: End, through_joints: bool) -> float:
        """The length of chord from a joint to the next support or bend, or to the next joint if that counts."""
        length = 0.0
        for _ in self.frame.members:
            length += self.frame.length(end.member)
            onward = [other for other in self.at[end.far_node] if other.member is not end.member]
            straight = [other for other in onward if other.direction @ end.direction >= STRAIGHT]
            if not straight or end.far_node in self.held or (len(onward) > 1 and not through_joints):
                break
            end = straight[0]
        return length


def _same_tube(first: End, second: End) -> bool:
    """Whether two members are the same for every design, so that one toe of their weld stands for both."""
    return first.member.tubes == second.member.tubes and (
        first.member.tubes[0] == first.member.tubes[1] or first.member.path == second.member.path
    )


def find_topology(frame: Frame, wall_steps: Collection[float] = ()) -> Topology:
    """`wall_steps` are the elevations (m) at which the loss to corrosion changes."""
    return _Finder(frame, wall_steps).run()
