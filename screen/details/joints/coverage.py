"""Whether each can and stub is long enough for the joint's SCFs to take its wall.

A can should reach a quarter of its diameter past every footprint, and a stub one of its own diameters past the heel.
Those are the usual detailing rules of API RP 2A, without their least lengths.
"""

import numpy as np
from jaxtyping import Bool, Float

from screen.arrays import Array, namespace, pytree, untraced
from screen.case.schema.case import Case
from screen.structure.joint_layout import chord_size, face_distance, footing, footprint
from screen.structure.model import BeamModel
from screen.structure.sizes import Design, Sizes, sizes_at_ends
from screen.structure.topology import Brace, End, Topology

PAST_FOOTPRINT = 0.25  # of the chord's diameter
PAST_HEEL = 1.0  # of the brace's


@pytree
class Coverage:
    """One check for each side of a can at each of its braces, and one for each stub."""

    braces: Sizes
    chords: Sizes  # two rows
    cosine: Float[Array, "checks"]
    station: Float[Array, "checks"]  # m, as in `Footing`
    setback: Float[Array, "checks"]  # m
    side: Float[Array, "checks"]  # of a can along the chord's axis, 1 or −1; 0 for a stub
    reach: Float[Array, "checks"]  # m, from the node
    is_given: Bool[Array, "checks"]  # as a can or a stub, and not as members
    paths: tuple[str, ...] = untraced()  # of the can or the stub in the case
    ends: tuple[str, ...] = untraced()  # the names of the brace ends

    def needed(self, design: Design) -> Float[Array, "checks"]:
        """The least `reach`, m."""
        xp = namespace(design)
        sine = xp.sqrt(1 - self.cosine**2)
        chord_diameter, _ = chord_size(self.chords, design)
        diameter = self.braces.diameter(design)
        middle, half = footprint(self.station, self.cosine, sine, diameter, chord_diameter)
        of_can = self.side * middle + half + PAST_FOOTPRINT * chord_diameter
        heel = face_distance(chord_diameter, sine, self.setback) + half * xp.abs(self.cosine)
        return xp.where(self.side == 0, heel + PAST_HEEL * diameter, of_can)

    def warnings(self, design: Design) -> list[str]:
        lacking = self.needed(design) - self.reach
        longer: dict[str, float] = {}
        for check in np.flatnonzero(lacking > 1e-3):
            both_sides = 1 + abs(self.side[check])  # a can is centred on its node
            longer[self.paths[check]] = max(longer.get(self.paths[check], 0.0), both_sides * lacking[check])
        return [
            f"{path} ends too near a weld, so its SCFs may be too low. Make it {np.ceil(100 * more) / 100:g} m longer."
            for path, more in longer.items()
        ]


def _reach(topology: Topology, end: End) -> float | None:
    """How far a can or a stub runs from an end (m); None if there is none, or if the tube itself ends first.

    One that the case builds from members of its own ends where the wall first gets thinner.
    """
    length = 0.0
    for part in topology.along_tube(end):
        is_other = part.member.tubes[0].thickness != end.member.tubes[0].thickness
        if is_other and (end.member.is_thickening or part.size[1] < end.size[1]):
            return length
        length += topology.frame.length(part.member)
    return None


def find_coverage(case: Case, structure: BeamModel, topology: Topology) -> Coverage:
    checks: list[tuple[Brace, End, int, float]] = []
    for brace in topology.braces:
        for end, side in zip((*brace.chord, brace.end), (1, -1, 0), strict=True):
            if (reach := _reach(topology, end)) is not None:
                checks.append((brace, end, side, reach))
    braces = [brace for brace, *_ in checks]
    footings = [footing(topology.frame, brace.chord, brace.end) for brace in braces]
    places = case, structure.mesh, structure.paths
    return Coverage(
        braces=sizes_at_ends(*places, [brace.end for brace in braces]),
        chords=sizes_at_ends(*places, [brace.chord[side] for side in (0, 1) for brace in braces]),
        cosine=np.array([each.cosine for each in footings], float),
        station=np.array([each.station for each in footings], float),
        setback=np.array([each.setback for each in footings], float),
        side=np.array([side for _, _, side, _ in checks], float),
        reach=np.array([reach for *_, reach in checks], float),
        is_given=np.array([end.member.is_thickening for _, end, _, _ in checks], bool),
        paths=tuple(end.member.tubes[0].thickness.path.removesuffix(".thickness") for _, end, _, _ in checks),
        ends=tuple(brace.end.name for brace in braces),
    )
