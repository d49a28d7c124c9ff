"""Finds the girth welds and tubular joints of a frame from its geometry."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np
from jaxtyping import Float

from screen.case.geometry.frame import Frame, FrameMember
from screen.structure.mesh import SHORTEST_SPLIT

UnitVector: TypeAlias = Float[np.ndarray, "3"]

STRAIGHT = np.cos(np.radians(10))  # two members closer to a line than this run through their node
COPLANAR = np.cos(np.radians(15))  # two braces closer than this, seen along the chord, lie in one plane
TIED_DIAMETER = 0.98  # a pair of members with this share of the largest diameter is as stout
TIED_WALL = 0.95  # and likewise for the wall


@dataclass(frozen=True, eq=False)
class End:
    """One end of a member, with the unit vector from the node into the member."""

    member: FrameMember
    node: str
    direction: UnitVector

    @property
    def name(self) -> str:
        return f"{self.member.name}@{self.node}"

    @property
    def size(self) -> tuple[float, float]:
        """The outer diameter and the wall at this end, m."""
        side = self.member.nodes.index(self.node)
        return self.member.size_at(side)

    @property
    def far_node(self) -> str:
        side = self.member.nodes.index(self.node)
        return self.member.nodes[1 - side]


Chord: TypeAlias = tuple[End, End]
"""The ends of two members that run through a node."""


@dataclass(frozen=True)
class GirthSide:
    """One toe of a girth weld. `other` is the tube across it, or None at a support or a rigid link."""

    end: End
    other: End | None


@dataclass(frozen=True)
class Brace:
    """The end of a member that stands on a chord."""

    end: End
    chord: Chord
    chord_length: float  # m, between the neighbouring joints
    group: tuple[End, ...]  # the braces in its plane on its side of the chord, in order along it
    opposed: bool  # whether a brace continues it on the far side
    tube_length: float = 0.0  # m, between the supports, bends or ends of the chord, through its other joints

    @property
    def joint_class(self) -> str:
        """Y, X, K or KT, from the geometry alone. No equation covers more than three braces: each counts as Y."""
        if len(self.group) == 1 and self.opposed:
            return "X"
        if len(self.group) == 2:
            return "K"
        if len(self.group) == 3:
            return "KT"
        return "Y"


class Unassessed(NamedTuple):
    """Member ends that no SCF equation covers."""

    reason: str
    ends: list[End]


@dataclass
class Topology:
    ends: dict[tuple[str, str], End] = field(default_factory=dict)  # by member and node
    girth_sides: list[GirthSide] = field(default_factory=list)
    braces: list[Brace] = field(default_factory=list)
    unassessed: list[Unassessed] = field(default_factory=list)


def chord_axis(chord: Chord) -> UnitVector:
    """The mean direction of the chord, pointing into its first member."""
    first, second = chord
    axis = first.direction - second.direction
    return axis / np.linalg.norm(axis)


def _outward(brace: End, axis: UnitVector) -> UnitVector:
    """The direction in which a brace leaves the chord, seen along the chord's `axis`."""
    normal = brace.direction - (brace.direction @ axis) * axis
    return normal / np.linalg.norm(normal)


def _largest(pairs: list[Chord], sizes: list[float], tied: float) -> list[Chord]:
    """The pairs whose size is at least the share `tied` of the largest."""
    least = tied * max(sizes, default=0.0)
    return [pair for pair, size in zip(pairs, sizes, strict=True) if size >= least]


def _least_diameter(pair: Chord) -> float:
    return min(end.size[0] for end in pair)


def _least_wall(pair: Chord) -> float:
    return min(end.size[1] for end in pair)


def _chords(ends: list[End]) -> list[Chord]:
    """The stoutest pair that runs through. Where pairs tie, as in an X brace, each is a chord in turn."""
    through = []
    for first, second in combinations(ends, 2):
        if first.direction @ second.direction < -STRAIGHT:
            through.append((first, second))
    diameters = [_least_diameter(pair) for pair in through]
    widest = _largest(through, diameters, TIED_DIAMETER)
    walls = [_least_wall(pair) for pair in widest]
    return _largest(widest, walls, TIED_WALL)


def _same_tube(first: End, second: End) -> bool:
    """Whether two members are the same for every design, so that one toe of their weld stands for both."""
    if first.member.tubes != second.member.tubes:
        return False
    start_tube, end_tube = first.member.tubes
    return start_tube == end_tube or first.member.path == second.member.path


def _diameter_steps(first: End, second: End) -> bool:
    """Whether the diameters differ by over 1 % beyond what a flush inner face explains."""
    diameter, wall = first.size
    other_diameter, other_wall = second.size
    explained = 2 * abs(wall - other_wall)
    return bool(abs(diameter - other_diameter) > explained + 0.01 * diameter)


class _Finder:
    """Visits each node once, and gathers what it finds there."""

    def __init__(self, frame: Frame, wall_steps: Collection[float]) -> None:
        self.frame = frame
        self.wall_steps = wall_steps
        self.found = Topology()
        self.held = set(frame.supports)  # the nodes on a support or a rigid link
        for link in frame.rigid_links:
            self.held.update(link)
        self.ends_at: dict[str, list[End]] = defaultdict(list)
        body_of = frame.rigid_bodies()
        for member in frame.members.values():
            first, second = member.nodes
            span = np.subtract(frame.nodes[second], frame.nodes[first])
            direction = span / np.linalg.norm(span)
            for end in (End(member, first, direction), End(member, second, -direction)):
                self.found.ends[member.name, end.node] = end
                # A member within one rigid body is not strained, so it has no details.
                if body_of[first] != body_of[second]:
                    self.ends_at[end.node].append(end)

    def run(self) -> Topology:
        for node, ends in self.ends_at.items():
            if len(ends) == 1:
                self._single_end(ends[0])
            else:
                self._meeting(node, ends)
        return self.found

    def _leave_out(self, reason: str, ends: list[End]) -> None:
        self.found.unassessed.append(Unassessed(reason, ends))

    def _add_toe(self, end: End, other: End | None) -> None:
        self.found.girth_sides.append(GirthSide(end, other))

    def _single_end(self, end: End) -> None:
        """A member alone at its node is welded to its support or rigid link, unless it is the tip of a pile."""
        is_pile_tip = self.frame.supports.get(end.node) == "pile"
        if end.node in self.held and not is_pile_tip:
            self._add_toe(end, None)
        elif end.node in self.frame.masses:
            self._leave_out("the connection to a point mass is not described", [end])

    def _meeting(self, node: str, ends: list[End]) -> None:
        """The welds in the chords at a node of several members, and the braces on them."""
        chords = _chords(ends)
        if not chords:
            self._leave_out("no member runs through the node, so no SCF equation applies", ends)
            return
        for chord in chords:
            # One tube that runs through a joint has no weld of its own there.
            unbroken = len(ends) > 2 and _same_tube(*chord) and node not in self.held
            if not unbroken:
                self._girth_weld(*chord)
        for end in ends:
            other_chords = [chord for chord in chords if end not in chord]
            if other_chords:
                self._brace(end, other_chords[0], ends)

    def _girth_weld(self, first: End, second: End) -> None:
        """The toes of the weld between two members in line."""
        if not (first.member.assess and second.member.assess):
            self._add_toe(first, None)
            self._add_toe(second, None)
        elif _diameter_steps(first, second):
            self._leave_out("the diameter steps without a cone, which no SCF covers", [first, second])
        else:
            self._add_toe(first, second)
            if not _same_tube(first, second) or self._toes_differ(first.node):
                self._add_toe(second, first)

    def _toes_differ(self, node: str) -> bool:
        """Whether the forces or the corroded wall change across a node, so that equal tubes see unequal stress."""
        has_braces = len(self.ends_at[node]) > 2
        if has_braces or node in self.held or node in self.frame.masses:
            return True
        elevation = self.frame.nodes[node][2]
        return any(abs(elevation - level) <= SHORTEST_SPLIT for level in self.wall_steps)

    def _brace(self, end: End, chord: Chord, ends: list[End]) -> None:
        """One brace, with its neighbours among the `ends` at its node."""
        axis = chord_axis(chord)
        branches = [other for other in ends if other not in chord]
        braces = [other for other in branches if abs(other.direction @ axis) < STRAIGHT]
        if end not in braces:
            self._leave_out("the brace lies within 10° of its chord", [end])
            return
        outward = _outward(end, axis)
        group = []
        opposed = False
        for other in braces:
            cosine = _outward(other, axis) @ outward
            if cosine > COPLANAR:
                group.append(other)
            elif cosine < -COPLANAR:
                opposed = True
        group.sort(key=lambda other: other.direction @ axis)
        chord_length = sum(self._span(part, through_joints=False) for part in chord)
        tube_length = sum(self._span(part, through_joints=True) for part in chord)
        brace = Brace(end, chord, chord_length, tuple(group), opposed, tube_length)
        self.found.braces.append(brace)

    def _span(self, end: End, *, through_joints: bool) -> float:
        """The length (m) of chord from a joint to the next support or bend, or to the next joint if that counts."""
        length = 0.0
        for _ in self.frame.members:  # bounded, because a ring of members has no end
            length += self.frame.length(end.member)
            meeting = self.ends_at[end.far_node]
            onward = [other for other in meeting if other.member is not end.member]
            straight = [other for other in onward if other.direction @ end.direction >= STRAIGHT]
            stops_at_joint = len(onward) > 1 and not through_joints
            if not straight or end.far_node in self.held or stops_at_joint:
                break
            end = straight[0]
        return length


def find_topology(frame: Frame, wall_steps: Collection[float] = ()) -> Topology:
    """The details of a frame. `wall_steps` are the elevations (m) at which the loss to corrosion changes."""
    return _Finder(frame, wall_steps).run()
