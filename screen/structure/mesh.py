"""Divides a frame into beam elements and numbers its degrees of freedom.

The mesh depends on geometry alone, never on a diameter, a wall or a growth thickness, so a change
of design cannot make the result jump.
"""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np

from screen.case.geometry.frame import Frame, FrameMember
from screen.case.schema.case import Case, document_of
from screen.case.schema.limits import MOST_ELEMENTS

LONGEST_ELEMENT = 5.0  # m
LONGEST_GRADED_ELEMENT = 1.5  # m, where properties vary along the member: in tapers and in soil
LONGEST_AT_FLEXIBLE_JOINT = 2.0  # m; an element's loads and mass are spread as if it had no springs
BALLAST_STEP = 2.0  # m
SHORTEST_SPLIT = 0.02  # m; a shorter element would spoil the conditioning and gain nothing

MemberEnd = tuple[str, str]
"""The names of a member and of one of its nodes."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements along the first axis of every array.

    An element's 12 local coordinates are, at each end, three translations along its `axes`, its
    twist, and its two bending rotations times its length, which leaves the element matrices constant.
    """

    frame: Frame
    members: tuple[FrameMember, ...]
    member: np.ndarray  # index into `members`
    span: np.ndarray  # (elements, 2): the ends, as fractions of the member
    ends: np.ndarray  # (elements, 2, 3), m
    length: np.ndarray  # m
    axes: np.ndarray  # (elements, 3, 3): rows are the element's axis and its two normals
    arms: np.ndarray  # (elements, 2, 3): from the node that each end follows rigidly, m
    dofs: np.ndarray  # (elements, 12): equation numbers
    transform: np.ndarray  # (elements, 12, 12): from those unknowns to local coordinates
    size: int
    node_dofs: dict[str, np.ndarray]  # six equation numbers for each frame node
    node_transform: dict[str, np.ndarray]  # 6×6, from those unknowns to the node's motion
    end_element: dict[MemberEnd, tuple[int, int]]  # the element, and which of its ends

    @property
    def elevation(self) -> np.ndarray:
        """z (m) at the middle of each element."""
        return self.ends[:, :, 2].mean(axis=1)


def cross_matrix(vector: np.ndarray) -> np.ndarray:
    """The matrix that takes b to vector × b; works on stacks of vectors."""
    return np.cross(np.eye(3), vector[..., None, :])


def rigid_transform(arm: np.ndarray) -> np.ndarray:
    """6×6, from the motion of a node to that of a point at `arm` from it; works on stacks."""
    transform = np.broadcast_to(np.eye(6), (*arm.shape[:-1], 6, 6)).copy()
    transform[..., :3, 3:] = -cross_matrix(arm)
    return transform


def _boundaries(case: Case) -> list[float]:
    """Elevations at which a property jumps."""
    corrosion = case.structure.corrosion
    zones = [*case.marine_growth.zones, *(corrosion.zones if corrosion else [])]
    levels = [level for zone in zones for level in (zone.top, zone.bottom)]
    if site := case.site:
        levels += [0.0, -site.water_depth, *(-site.water_depth - layer.depth for layer in site.soil)]
    for column in case.structure.hull.columns.values() if case.structure.hull else ():
        for ballast in column.ballast:
            # An element's ballast is spread over its length, and a level that follows the design may lie anywhere.
            tops = np.arange(ballast.bottom, 0.0, BALLAST_STEP).tolist() if ballast.top == "level" else [ballast.top]
            levels += [ballast.bottom, *tops]
    return levels


def _divide(
    case: Case, frame: Frame, member: FrameMember, levels: list[float], longest: float, flexible: Collection[MemberEnd]
) -> list[float]:
    """The fractions of a member at which its elements end."""
    length = frame.length(member)
    start, end = (frame.nodes[node][2] for node in member.nodes)
    shares = [(level - start) / (end - start) for level in levels if end != start]
    for side, node in enumerate(member.nodes):
        if (member.name, node) in flexible and length > 1.5 * LONGEST_AT_FLEXIBLE_JOINT:
            shares.append(abs(side - LONGEST_AT_FLEXIBLE_JOINT / length))
    stops = [0.0]
    for share in sorted(shares):
        if stops[-1] + SHORTEST_SPLIT / length < share < 1 - SHORTEST_SPLIT / length:
            stops.append(share)
    soil_below = -case.site.water_depth if case.site and case.site.soil else -np.inf
    fractions = [0.0]
    for lower, upper in pairwise([*stops, 1.0]):
        graded = member.tubes[0] != member.tubes[1] or start + (end - start) * (lower + upper) / 2 < soil_below
        # A slender brace can vibrate on its own, which takes more than one element to describe.
        target = min(longest, LONGEST_GRADED_ELEMENT if graded else np.inf, max(length / 2, 2.5))
        count = ceil((upper - lower) * length / target * case.analysis.refinement.mesh - 1e-6)
        fractions += list(np.linspace(lower, upper, max(count, 1) + 1)[1:])
    return fractions


def _local_axes(chord: np.ndarray) -> np.ndarray:
    along = chord / np.linalg.norm(chord, axis=1, keepdims=True)
    reference = np.where(np.abs(along[:, 2:]) < 0.999, [0.0, 0.0, 1.0], [0.0, -1.0, 0.0])
    first = np.cross(reference, along)
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return np.stack([along, first, np.cross(along, first)], axis=1)


def local_scaling(axes: np.ndarray, length: np.ndarray) -> np.ndarray:
    """(elements, 6, 6), from the global motion of an end to its local coordinates."""
    scaling = np.zeros((len(length), 6, 6))
    scaling[:, :3, :3] = scaling[:, 3:, 3:] = axes
    scaling[:, 4:] *= length[:, None, None]
    return scaling


def build_mesh(case: Case, frame: Frame, flexible: Collection[MemberEnd] = ()) -> Mesh:
    """`flexible` holds the brace ends that stand on springs."""
    number = {name: index for index, name in enumerate(frame.nodes)}
    positions = [np.array(position) for position in frame.nodes.values()]
    longest = min(LONGEST_ELEMENT, sum(map(frame.length, frame.members.values())) / 20)
    levels = _boundaries(case)

    pairs: list[tuple[int, int]] = []
    spans: list[tuple[float, float]] = []
    owners: list[int] = []
    end_element = {}
    for index, member in enumerate(frame.members.values()):
        first, last = (number[node] for node in member.nodes)
        fractions = _divide(case, frame, member, levels, longest, flexible)
        if len(pairs) + len(fractions) - 1 > MOST_ELEMENTS:
            raise document_of(case).error(
                "structure", f"needs over {MOST_ELEMENTS:,} elements. Simplify it, or lower analysis.refinement.mesh."
            )
        chain = [first, *range(len(positions), len(positions) + len(fractions) - 2), last]
        positions += [positions[first] + s * (positions[last] - positions[first]) for s in fractions[1:-1]]
        end_element[member.name, member.nodes[0]] = (len(pairs), 0)
        pairs += pairwise(chain)
        end_element[member.name, member.nodes[1]] = (len(pairs) - 1, 1)
        spans += pairwise(fractions)
        owners += [index] * (len(chain) - 1)

    coordinates, nodes = np.array(positions), np.array(pairs)
    leader = np.arange(len(coordinates))
    leader[: len(number)] = [number[name] for name in frame.rigid_bodies().values()]
    free = np.repeat((leader == np.arange(len(leader)))[:, None], 6, axis=1)
    for node, support in frame.supports.items():
        if support == "fixed":
            free[leader[number[node]]] = False
        elif support == "pile":
            free[number[node], [2, 5]] = False
    # A held unknown keeps the number 0 and a zero column in its transform, so it needs no special case.
    equations = np.where(free, np.cumsum(free).reshape(free.shape) - 1, 0)[leader]
    arms = coordinates - coordinates[leader]
    motion = rigid_transform(arms) * free[leader][:, None, :]

    ends = coordinates[nodes]
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    axes = _local_axes(ends[:, 1] - ends[:, 0])
    scaling = local_scaling(axes, length)
    transform = np.zeros((len(nodes), 12, 12))
    transform[:, :6, :6] = scaling @ motion[nodes[:, 0]]
    transform[:, 6:, 6:] = scaling @ motion[nodes[:, 1]]
    return Mesh(
        frame=frame,
        members=tuple(frame.members.values()),
        member=np.array(owners),
        span=np.array(spans),
        ends=ends,
        length=length,
        axes=axes,
        arms=arms[nodes],
        dofs=equations[nodes].reshape(-1, 12),
        transform=transform,
        size=int(free.sum()),
        node_dofs={name: equations[index] for name, index in number.items()},
        node_transform={name: motion[index] for name, index in number.items()},
        end_element=end_element,
    )
