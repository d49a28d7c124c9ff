"""Finds the girth welds and tubular joints of a frame from its geometry."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from jaxtyping import Float

from screen.case.geometry.chords import COPLANAR, STRAIGHT, chord_pairs
from screen.case.geometry.frame import Frame, FrameMember
from screen.structure.mesh import SHORTEST_SPLIT

UnitVector: TypeAlias = Float[np.ndarray, "3"]

ON_SURFACE = 1.05  # of a chord's radius: a brace that is rigidly linked to it from within this stands on it


@dataclass(frozen=True, eq=False)
class End:
    """One end of a member, with the unit vector from the node into the member."""

    member: FrameMember
    node: str
    direction: UnitVector

    @property
    def name(self) -> str:
        return f"{self.member.name_at(self.node)}@{self.node}"

    @property
    def size(self) -> tuple[float, float]:
        """The outer diameter and the wall at this end, m."""
        side = self.member.nodes.index(self.node)
        return self.member.size_at(side)

    @property
    def far_node(self) -> str:
        return self.member.other_node(self.node)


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
    takes_turns: bool = False  # whether it is a chord too, as in a cross of equal tubes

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
    frame: Frame
    ends: dict[tuple[str, str], End] = field(default_factory=dict)  # by the two parts of their names
    ends_at: dict[str, list[End]] = field(default_factory=lambda: defaultdict(list))  # the strained ones, by node
    chords: dict[str, list[Chord]] = field(default_factory=lambda: defaultdict(list))  # by node
    held: set[str] = field(default_factory=set)  # the nodes on a support or a rigid link
    girth_sides: list[GirthSide] = field(default_factory=list)
    braces: list[Brace] = field(default_factory=list)
    unassessed: list[Unassessed] = field(default_factory=list)
    beside_chords: list[End] = field(default_factory=list)  # rigidly linked to a chord, but from too far to stand on it
    on_columns: list[End] = field(default_factory=list)  # of a hull's braces

    def along_tube(self, end: End) -> Iterator[End]:
        """An end, then that of each member that continues it, up to a support, a bend or the tube's end."""
        for _ in self.frame.members:  # bounded, because a ring of members has no end
            yield end
            onward = (other for other in self.ends_at[end.far_node] if other.direction @ end.direction >= STRAIGHT)
            following = next(onward, None)
            if following is None or end.far_node in self.held:
                return
            end = following

    def up_to_joint(self, end: End) -> Iterator[End]:
        """The same, but no further than the next joint."""
        for part in self.along_tube(end):
            yield part
            if len(self.ends_at[part.far_node]) > 2:
                return

    def length(self, ends: Iterable[End]) -> float:
        """Of their members together, m."""
        return sum(self.frame.length(end.member) for end in ends)


def chord_axis(chord: Chord) -> UnitVector:
    """The mean direction of the chord, pointing into its first member."""
    first, second = chord
    axis = first.direction - second.direction
    return axis / np.linalg.norm(axis)


def _outward(brace: End, axis: UnitVector) -> UnitVector:
    """The direction in which a brace leaves the chord, seen along the chord's `axis`."""
    normal = brace.direction - (brace.direction @ axis) * axis
    return normal / np.linalg.norm(normal)


def standing_on(chord: Chord, ends: list[End]) -> list[End]:
    """The `ends` that are braces on a chord. One within 10° of it is none."""
    axis = chord_axis(chord)
    return [end for end in ends if end not in chord and abs(end.direction @ axis) < STRAIGHT]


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
        self.found = Topology(frame, held=frame.held_nodes())
        self.held, self.ends_at = self.found.held, self.found.ends_at
        for member in frame.members.values():
            for node in member.nodes:
                direction = np.array(frame.direction(member, node))
                self.found.ends[member.name_at(node), node] = End(member, node, direction)
        for node, members in frame.strained_members().items():
            ends = [self.found.ends[member.name_at(node), node] for member in members]
            end_of = {end.member.name: end for end in ends}
            pairs = chord_pairs(frame, node, members)
            self.ends_at[node] = ends
            self.found.chords[node] = [(end_of[first.name], end_of[second.name]) for first, second in pairs]
        self._join_linked_braces()

    def _join_linked_braces(self) -> None:
        """A rigid body that only ties braces to one chord, from within that chord, models their joint."""
        bodies = defaultdict(list)
        for node, leader in self.frame.rigid_bodies().items():
            bodies[leader].append(node)
        column_nodes = {node for column in self.frame.columns.values() for node in column.nodes}
        for nodes in bodies.values():
            if not column_nodes.isdisjoint(nodes):
                self._meet_column([node for node in nodes if node not in column_nodes])
                continue
            on_chords = [node for node in nodes if self.found.chords[node]]
            if len(nodes) < 2 or len(on_chords) != 1 or not self.frame.supports.keys().isdisjoint(nodes):
                continue
            (home,) = on_chords
            others = [node for node in nodes if node != home]
            if all(self.ends_at[node] and self._within(self.found.chords[home][0], node) for node in others):
                self.held.difference_update(nodes)
                for node in others:
                    self.ends_at[home] += self.ends_at.pop(node)
            else:
                self.found.beside_chords += [end for node in others for end in self.ends_at[node]]

    def _meet_column(self, tied: list[str]) -> None:
        """A column is far too thin for its width to be a chord of the equations, so its braces stand apart."""
        for node in tied:
            if not self.found.chords[node]:
                self.found.on_columns += self.ends_at.pop(node, [])

    def _within(self, chord: Chord, node: str) -> bool:
        axis = chord_axis(chord)
        arm = np.subtract(self.frame.nodes[node], self.frame.nodes[chord[0].node])
        from_axis = np.linalg.norm(arm - (arm @ axis) * axis)
        return bool(from_axis <= ON_SURFACE * chord[0].size[0] / 2)

    def run(self) -> Topology:
        for node, ends in list(self.ends_at.items()):
            if len(ends) == 1:
                self._single_end(ends[0])
            elif ends:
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
        chords = self.found.chords[node]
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
                self._brace(end, other_chords[0], ends, takes_turns=len(other_chords) < len(chords))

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

    def _brace(self, end: End, chord: Chord, ends: list[End], *, takes_turns: bool) -> None:
        """One brace, with its neighbours among the `ends` at its node."""
        axis = chord_axis(chord)
        braces = standing_on(chord, ends)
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
        found = self.found
        chord_length = sum(found.length(found.up_to_joint(part)) for part in chord)
        tube_length = sum(found.length(found.along_tube(part)) for part in chord)
        found.braces.append(Brace(end, chord, chord_length, tuple(group), opposed, tube_length, takes_turns))


def find_topology(frame: Frame, wall_steps: Collection[float] = ()) -> Topology:
    """The details of a frame. `wall_steps` are the elevations (m) at which the loss to corrosion changes."""
    return _Finder(frame, wall_steps).run()
