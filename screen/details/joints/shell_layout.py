"""The geometry of a shell model, taken from a joint of the frame or from the braces on a hull's column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from pydantic import ValidationError

from screen.case.geometry.chords import STRAIGHT
from screen.case.schema.case import document_of
from screen.case.schema.joint_geometry import JointGeometry, ShellJointInCase
from screen.details.group import Search
from screen.details.read_out_points import UPRIGHT
from screen.details.tube_stress import end_sizes
from screen.errors import InputError, suggest
from screen.structure.joint_layout import WIDEST_GAP, footing, footprint
from screen.structure.topology import Chord, End, Topology, chord_axis

BEYOND_BRACES = 3.5  # chord diameters of the model to each side, if the tube goes on so far
SAME_TUBE = 0.1  # by which the diameter may differ along the model
OFF_AXIS = 0.02  # of the chord's diameter, by which a brace's axis may pass the chord's


@dataclass(frozen=True, eq=False)
class ShellLayout:
    name: str  # of its entry in fatigue.joints.shell
    geometry: JointGeometry  # at the case's own sizes, after corrosion
    braces: list[End]  # in the order of the geometry's
    under_braces: End  # the chord's thinnest part there
    upper_chord: End  # where the chord leaves the highest node of the joint
    origin: Float[np.ndarray, "3"]  # m
    axes: Float[np.ndarray, "3 3"]  # rows: towards the bearings 0 and 90°, and up the chord


class _Stretch(NamedTuple):
    """One member of the chord, between two positions (m)."""

    bottom: float
    top: float
    lower_end: End


class _Standing(NamedTuple):
    """One brace on the chord."""

    end: End
    node: str  # the chord's, which takes its forces
    offset: float  # m
    bottom: float  # m, of its footprint
    top: float


def _chord_axes(chord: Chord) -> Float[np.ndarray, "3 3"]:
    """Bearings count from +x around an upright chord, and from above around any other."""
    axis = chord_axis(chord)
    axis = axis * np.sign(next(part for part in axis[[2, 0, 1]] if abs(part) > 1e-6))
    towards = np.eye(3)[0 if axis[2] > UPRIGHT else 2]
    first = towards - (towards @ axis) * axis
    first /= np.linalg.norm(first)
    return np.array([first, np.cross(axis, first), axis])


def _along(topology: Topology, start: End) -> Iterator[End]:
    """The members of a straight tube of about one diameter."""
    end: End | None = start
    while end is not None and abs(end.size[0] / start.size[0] - 1) < SAME_TUBE:
        yield end
        onward = topology.ends_at[end.far_node]
        end = next((other for other in onward if other.direction @ start.direction >= STRAIGHT), None)


def _homes(topology: Topology) -> list[tuple[End, str]]:
    """Every brace end, and the node of the chord or column on which it stands."""
    leader_of = {node: leader for leader, node in topology.frame.rigid_links}
    on_chords = [(brace.end, brace.chord[0].node) for brace in topology.braces]
    return on_chords + [(end, leader_of[end.node]) for end in topology.on_columns]


class _Tube:
    """The chord through one node, and all that stands on it."""

    def __init__(self, search: Search, name: str, node: str, from_still_water: bool) -> None:
        self._search, self._name, topology = search, name, search.topology
        if not topology.chords[node]:
            raise self.error(f"braces meet the very end of the tube, at '{node}', which leaves no chord to model.")
        self._chord = topology.chords[node][0]
        self.diameter = self._chord[0].size[0]
        self.axes = _chord_axes(self._chord)
        self.origin = np.array(topology.frame.nodes[node]) * (1, 1, not from_still_water)
        members = [part.member for start in self._chord for part in _along(topology, start)]
        self.stretches = []
        for member in members:
            lower, upper = sorted(member.nodes, key=self.position)
            self.stretches.append(
                _Stretch(self.position(lower), self.position(upper), topology.ends[member.name_at(lower), lower])
            )
        nodes = {each for member in members for each in member.nodes}
        self.standing = [
            self._stand(end, home) for end, home in _homes(topology) if home in nodes and end.member not in members
        ]

    def error(self, message: str) -> InputError:
        return document_of(self._search.case).error(f"fatigue.joints.shell.{self._name}", message)

    def position(self, node: str) -> float:
        return float((self._search.topology.frame.nodes[node] - self.origin) @ self.axes[2])

    def _stand(self, end: End, home: str) -> _Standing:
        found = footing(self._search.topology.frame, self._chord, end)
        sense = np.sign(chord_axis(self._chord) @ self.axes[2])
        offset = self.position(self._chord[0].node) + sense * found.station
        middle, half = footprint(offset, sense * found.cosine, found.sine, end.size[0], self.diameter)
        return _Standing(end, home, float(offset), float(middle - half), float(middle + half))

    def joint_at(self, node: str) -> list[_Standing]:
        """The braces on a node, and all that a chain of narrow gaps leads to."""
        joint, widest = [each for each in self.standing if each.node == node], WIDEST_GAP * self.diameter
        for brace in joint:  # which grows
            joint += [
                each
                for each in self.standing
                if each not in joint and each.bottom - widest < brace.top and brace.bottom < each.top + widest
            ]
        return [each for each in self.standing if each in joint]

    def _sizes(self, ends: Sequence[End]) -> list[dict[str, float]]:
        structure = self._search.structure
        diameters, walls = end_sizes(self._search.case, structure, ends).corroded(structure.design)
        return [
            {"diameter": round(float(d), 7), "thickness": round(float(t), 7)}
            for d, t in zip(diameters, walls, strict=True)
        ]

    def _chord_of(self, joint: list[_Standing]) -> tuple[dict[str, object], End]:
        """The thinnest wall under the braces is taken for all of that part, with a little to spare."""
        lowest, highest = min(each.bottom for each in joint), max(each.top for each in joint)
        bottom = round(max(lowest - BEYOND_BRACES * self.diameter, min(each.bottom for each in self.stretches)), 4)
        top = round(min(highest + BEYOND_BRACES * self.diameter, max(each.top for each in self.stretches)), 4)
        sizes = self._sizes([each.lower_end for each in self.stretches])
        under = [n for n, each in enumerate(self.stretches) if each.bottom < highest and lowest < each.top]
        thinnest = min(under, key=lambda number: sizes[number]["thickness"])
        wall = sizes[thinnest]["thickness"]
        spare = 4 * wall + self.diameter / 20
        cans = []
        for stretch, size in zip(self.stretches, sizes, strict=True):
            for start, stop in ((bottom, lowest - spare), (highest + spare, top)):
                start, stop = round(max(start, stretch.bottom), 4), round(min(stop, stretch.top), 4)
                if stop > start and abs(size["thickness"] / wall - 1) > 0.01:
                    cans.append({"bottom": start, "top": stop, "thickness": size["thickness"]})
        chord = {**sizes[thinnest], "bottom": bottom, "length": top - bottom, "cans": cans}
        return chord, self.stretches[thinnest].lower_end

    def _brace_of(self, brace: _Standing, size: dict[str, float], slot: float | None) -> dict[str, object]:
        x, y, z = self.axes @ brace.end.direction
        arm = self.axes @ (self._search.topology.frame.nodes[brace.end.node] - self.origin)
        if abs(arm[0] * y - arm[1] * x) > OFF_AXIS * self.diameter * np.hypot(x, y):
            raise self.error(
                f"'{brace.end.name}' passes beside the chord's axis, which shells here do not cover. Remove this entry."
            )
        angle, bearing = np.degrees([np.arccos(z), np.arctan2(y, x)]).round(4).tolist()
        return {**size, "angle": angle, "bearing": bearing, "offset": round(brace.offset, 5), "slot": slot}

    def layout(self, joint: list[_Standing], given: ShellJointInCase) -> ShellLayout:
        chord, under_braces = self._chord_of(joint)
        ends = [each.end for each in joint]
        braces = {
            each.end.name: self._brace_of(each, size, given.slots.get(each.end.member.whole.name))
            for each, size in zip(joint, self._sizes(ends), strict=True)
        }
        try:
            geometry = JointGeometry.model_validate(
                {"chord": chord, "braces": braces, "ends": "cantilever", "read_out": given.read_out}
            )
        except ValidationError as failure:
            fault = failure.errors()[0]
            raise self.error(
                f"lies outside what shells here cover, in {'.'.join(map(str, fault['loc']))}. Remove this entry."
            ) from None
        bottom, top = geometry.chord.span
        plates = {
            "rings": [ring for ring in given.rings if bottom < ring.position < top],
            "bulkheads": [plate for plate in given.bulkheads if bottom < plate.position < top],
            "vertical_bulkheads": given.vertical_bulkheads,
        }
        highest = max((each.node for each in joint), key=self.position)
        upper = [each.lower_end for each in self.stretches if each.lower_end.node == highest]
        if not upper:
            raise self.error(f"braces meet the very end of the tube, at '{highest}', which leaves no chord to model.")
        return ShellLayout(
            self._name, geometry.model_copy(update=plates), ends, under_braces, upper[0], self.origin, self.axes
        )


def _refuse_idle(search: Search, name: str, given: ShellJointInCase, layouts: list[ShellLayout]) -> None:
    error, path = document_of(search.case).error, f"fatigue.joints.shell.{name}"
    spans = " and ".join("from {:.3g} to {:.3g} m".format(*each.geometry.chord.span) for each in layouts)
    for kind in ("rings", "bulkheads"):
        for number, plate in enumerate(getattr(given, kind)):
            if not any(plate in getattr(each.geometry, kind) for each in layouts):
                raise error(
                    f"{path}.{kind}.{number}", f"lies outside the shell model, which runs {spans}. Move or remove it."
                )
    members = [end.member.whole.name for each in layouts for end in each.braces]
    for member in given.slots:
        if member not in members:
            raise error(f"{path}.slots.{member}", f"is no brace of this joint. {suggest(member, members)}")


def shell_layouts(search: Search, name: str, given: ShellJointInCase) -> list[ShellLayout]:
    """One for a chord's node. A hull's column has one for each group of braces, and its positions are elevations."""
    topology = search.topology
    columns, homes = topology.frame.columns, dict.fromkeys(node for _, node in _homes(topology))
    of_columns = {node for column in columns.values() for node in column.nodes}
    choices = {own: [node for node in column.nodes if node in homes] for own, column in columns.items()}
    choices |= {node: [node] for node in homes if node not in of_columns}
    if not choices.get(name):
        known = [each for each, nodes in choices.items() if nodes]
        raise document_of(search.case).error(
            f"fatigue.joints.shell.{name}", f"names no node or column on which braces stand. {suggest(name, known)}"
        )
    layouts: list[ShellLayout] = []
    covered: set[str] = set()
    for node in choices[name]:
        if node not in covered:
            tube = _Tube(search, name, node, from_still_water=name in columns)
            joint = tube.joint_at(node)
            covered |= {each.node for each in joint}
            layouts.append(tube.layout(joint, given))
    _refuse_idle(search, name, given, layouts)
    return layouts
