"""The constraints that need no analysis: slenderness, steps between tubes, cans, cones, and the SCFs' range."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, namespace, pytree, take, untraced
from screen.case.geometry.frame import Tube
from screen.case.schema.sizing import Sizing
from screen.details.joints.coverage import Coverage
from screen.details.joints.group import JointLaw, TubularJoints
from screen.details.joints.tubular_scf import VALID_RANGE
from screen.pipeline.prepare import Prepared
from screen.structure.model import BeamModel
from screen.structure.sizes import Design
from screen.structure.topology import Topology
from screen.studies.sizing.constraints.kinds import Margins, SizeConstraint
from screen.studies.sizing.variables import is_tower, joint_diameters, tube_at

# Default limits on D/t. At a joint, 64 is the end of the SCF equations' range.
STOCKIEST = 10.0
MOST_SLENDER = {"joint": 64.0, "brace": 120.0, "pile": 200.0, "tower": 400.0}
DEEPEST_OVERLAP = 0.6  # of a brace's footprint
_SYMBOLS = {"beta": "d/D", "tau": "t/T", "gamma": "D/2T", "alpha": "2L/D"}
_SCF_LIMITS = [
    (parameter, side, bound)
    for parameter in _SYMBOLS
    for side, bound in zip(("least", "most"), VALID_RANGE[parameter], strict=True)
]


def size_label(path: str) -> str:
    return path.removeprefix("structure.").removeprefix("sections.").rsplit(".", 1)[0]


class Ratio(NamedTuple):
    """One design value over another, by their case paths."""

    name: str
    numerator: str
    denominator: str
    most: float


@pytree
class Ratios(SizeConstraint):
    numerator: Int[Array, "margins"]  # places in the design
    denominator: Int[Array, "margins"]
    most: Float[Array, "margins"]
    names: list[str] = untraced()

    def margins(self, design: Design) -> Margins:
        return namespace(design).log(self.most * take(design, self.denominator) / take(design, self.numerator))


def limited_ratios(paths: Sequence[str], ratios: Sequence[Ratio]) -> Ratios:
    place = {path: index for index, path in enumerate(paths)}
    return Ratios(
        numerator=np.array([place[ratio.numerator] for ratio in ratios], int),
        denominator=np.array([place[ratio.denominator] for ratio in ratios], int),
        most=np.array([ratio.most for ratio in ratios], float),
        names=[ratio.name for ratio in ratios],
    )


def _slenderness(options: Sizing, structure: BeamModel, topology: Topology) -> Iterator[Ratio]:
    """A hull's columns are stiffened shells, which no such limit fits."""
    jointed = joint_diameters(topology)
    unjointed = "brace" if structure.beams.hull else "pile"
    for tube in dict.fromkeys(tube for member in structure.mesh.members for tube in member.tubes):
        diameter, wall = tube.diameter.path, tube.thickness.path
        if diameter in structure.held_paths:
            continue
        kind = "joint" if tube.diameter in jointed else "tower" if is_tower(wall) else unjointed
        low, high = options.diameter_to_thickness or (STOCKIEST, MOST_SLENDER[kind])
        yield Ratio(f"D/t of {size_label(wall)} at most {high:g}", diameter, wall, high)
        yield Ratio(f"D/t of {size_label(wall)} at least {low:g}", wall, diameter, 1 / low)


def _wall_steps(options: Sizing, topology: Topology) -> Iterator[Ratio]:
    limit = options.max_wall_ratio
    pairs = []
    for side in topology.girth_sides:
        if side.other and side.end.member.tubes != side.other.member.tubes:
            pairs.append((tube_at(side.end).thickness.path, tube_at(side.other).thickness.path))
    for wall, other in dict.fromkeys(pairs):
        # A tower stands on a flange, across which any step is possible.
        if is_tower(wall) == is_tower(other):
            yield Ratio(
                f"wall of {size_label(wall)} at most {limit:g} times that of {size_label(other)}", wall, other, limit
            )


def _thickenings(structure: BeamModel) -> Iterator[Ratio]:
    pairs = []
    for member in structure.mesh.members:
        if member.is_thickening:
            pairs += [(tube.thickness.path, member.tubes[0].thickness.path) for tube in member.whole.tubes]
    for wall, thicker in dict.fromkeys(pairs):
        yield Ratio(f"wall of {size_label(thicker)} at least that of {size_label(wall)}", wall, thicker, 1.0)


@pytree
class Covered(SizeConstraint):
    """The footprints stay on their cans and stubs, whose lengths are fixed."""

    coverage: Coverage
    given: Int[Array, "margins"]  # the checks of those that the case gives as cans or stubs
    names: list[str] = untraced()

    def margins(self, design: Design) -> Margins:
        return take(1 - self.coverage.needed(design) / self.coverage.reach, self.given)


def _covered(coverage: Coverage) -> Covered:
    pairs = compress(zip(coverage.paths, coverage.ends, strict=True), coverage.is_given)
    names = [f"{path.removeprefix('structure.')} long enough for {end}" for path, end in pairs]
    return Covered(coverage, np.flatnonzero(coverage.is_given), names)


@pytree
class ConeAngles(SizeConstraint):
    """|D₁ − D₂| ≤ 2 L tan(limit), squared so that it is smooth."""

    first: Int[Array, "margins"]  # places in the design
    second: Int[Array, "margins"]
    most: Float[Array, "margins"]  # m
    names: list[str] = untraced()

    def margins(self, design: Design) -> Margins:
        widening = take(design, self.first) - take(design, self.second)
        return 1 - (widening / self.most) ** 2


def _cone_angles(structure: BeamModel, limit: float) -> ConeAngles:
    frame = structure.mesh.frame
    lengths: dict[tuple[Tube, Tube], float] = {}
    for member in frame.members.values():
        if member.tubes[0].diameter != member.tubes[1].diameter:
            lengths[member.tubes] = frame.length(member) / (member.span[1] - member.span[0])
    places = [[structure.paths.index(tube.diameter.path) for tube in tubes] for tubes in lengths]
    first, second = np.array(places, int).reshape(-1, 2).T
    most = 2 * np.tan(np.radians(limit)) * np.array(list(lengths.values()))
    names = [f"cone angle of {size_label(upper.diameter.path)} at most {limit:g}°" for _, upper in lengths]
    return ConeAngles(first, second, most, names)


@pytree
class ScfRanges(SizeConstraint):
    """Every joint whose SCFs are computed stays within the range of Efthymiou's equations."""

    law: JointLaw
    limited: tuple[Array, ...]  # for each of the `_SCF_LIMITS`, the braces that it applies to
    gapped: Int[Array, "gapped"]
    names: list[str] = untraced()

    def margins(self, design: Design) -> Margins:
        xp = namespace(design)
        shape = self.law.shape(design)
        own = {name: xp.atleast_2d(value)[0] for name, value in shape._asdict().items()}
        ranges = []
        for (parameter, side, bound), braces in zip(_SCF_LIMITS, self.limited, strict=True):
            above = xp.log(take(own[parameter], braces) / bound)
            ranges.append(above if side == "least" else -above)
        gap = 1 - own["zeta"]
        overlap = own["zeta"] + DEEPEST_OVERLAP * own["beta"] / xp.sin(own["theta"])
        return xp.concatenate([*ranges, take(gap, self.gapped), take(overlap, self.gapped)])


def _scf_ranges(joints: TubularJoints) -> ScfRanges:
    braces = np.array([detail.name for detail in joints.details])
    limited, names = [], []
    for parameter, side, bound in _SCF_LIMITS:
        applies = joints.computed & joints.on_test_chord if (parameter, side) == ("alpha", "most") else joints.computed
        limited.append(np.flatnonzero(applies))
        names += [f"{_SYMBOLS[parameter]} at {brace} at {side} {bound:g} (SCF range)" for brace in braces[applies]]
    gapped = np.flatnonzero(joints.computed & joints.gapped)
    names += [f"gap at {brace} at most D (SCF range)" for brace in braces[gapped]]
    names += [f"overlap at {brace} at most 60 % (SCF range)" for brace in braces[gapped]]
    return ScfRanges(joints.law, tuple(limited), gapped, names)


def size_constraints(prepared: Prepared, topology: Topology) -> list[SizeConstraint]:
    options, structure = prepared.case.sizing, prepared.structure
    ratios = [*_slenderness(options, structure, topology), *_wall_steps(options, topology), *_thickenings(structure)]
    constraints: list[SizeConstraint] = [
        limited_ratios(structure.paths, ratios),
        _covered(prepared.catalogue.coverage),
        _cone_angles(structure, options.max_cone_angle),
    ]
    if options.scf_ranges:
        constraints += [_scf_ranges(group) for group in prepared.catalogue.groups if isinstance(group, TubularJoints)]
    return constraints


@pytree
class Movable(SizeConstraint):
    """Some margins of another constraint."""

    constraint: SizeConstraint
    kept: Int[Array, "margins"]
    names: list[str] = untraced()

    def margins(self, design: Design) -> Margins:
        return take(self.constraint.margins(design), self.kept)


def movable(constraint: SizeConstraint, probes: Sequence[Design]) -> Movable:
    """The margins that the variables move, with mirror images taken once.

    A margin that no variable moves is not the optimiser's to mend. `probes` are a few unrelated designs.
    """
    signatures = np.array([constraint.margins(design) for design in probes]).T.round(7)
    _, first_of_each = np.unique(signatures, axis=0, return_index=True)
    distinct = np.sort(first_of_each)
    kept = distinct[np.ptp(signatures[distinct], axis=1) > 0]
    return Movable(constraint, kept, [constraint.names[row] for row in kept])
