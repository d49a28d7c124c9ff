"""Foundation loads, read like hot spots so that every method gives their damage-equivalent ranges."""

from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.environment.waves import unit_vector
from screen.structure.mesh import SHORTEST_SPLIT, Mesh, rigid_transform
from screen.structure.recovery import Gauge

CHANNEL_SCALE = 1e-6
"""Loads are counted in MN and MN·m, which keeps their high powers near the size of a stress's."""


@dataclass(frozen=True)
class Channel:
    """A shear or a moment is read in every horizontal direction, and the worst one is reported."""

    location: str
    quantity: str
    unit: str
    gauges: tuple[Gauge, ...]


def _pile_heads(case: Case, mesh: Mesh) -> dict[str, list[tuple[int, int]]]:
    """The element ends that stand on the mudline, or on a support above it, by the name of their place."""
    frame = mesh.frame
    mudline = -case.site.water_depth if case.site else -np.inf
    body = frame.rigid_bodies()
    held = {body[node]: node for node in frame.supports if frame.nodes[node][2] >= mudline - SHORTEST_SPLIT}
    node_at = {place: node for (_, node), place in mesh.end_element.items()}
    heads: dict[str, list[tuple[int, int]]] = {}
    for element in np.flatnonzero(mesh.elevation > mudline).tolist():
        for end in (0, 1):
            node = node_at.get((element, end))
            if node is not None and body[node] in held:
                heads.setdefault(held[body[node]], []).append((element, end))
            elif mesh.ends[element, end, 2] <= mudline + SHORTEST_SPLIT:
                heads.setdefault(node or mesh.members[mesh.member[element]].name, []).append((element, end))
    return heads


def foundation_channels(case: Case, mesh: Mesh, direction: float) -> list[Channel]:
    """The whole structure's mudline moment and shear, then the forces at each pile head if there are several.

    The second reading of a channel is the load of waves that travel in `direction` (rad).
    """
    heads = _pile_heads(case, mesh)
    along, across = unit_vector(np.array([direction, direction + np.pi / 2]))
    readings = {name: np.zeros((3, 6)) for name in ("moment", "shear", "axial force")}
    readings["moment"][1:, 3:] = -across, along
    readings["shear"][1:, :3] = -along, -across
    readings["axial force"][0, 2] = -1.0

    def channel(location: str, quantity: str, ends: list[tuple[int, int]], centre: np.ndarray) -> Channel:
        gauges = (
            Gauge(element, end, readings[quantity] @ rigid_transform(mesh.ends[element, end] - centre).T)
            for element, end in ends
        )
        return Channel(location, quantity, "N·m" if quantity == "moment" else "N", tuple(gauges))

    if not heads or case.site is None:
        return []
    centres = {name: np.mean([mesh.ends[place] for place in ends], axis=0) for name, ends in heads.items()}
    middle = np.append(np.mean(list(centres.values()), axis=0)[:2], -case.site.water_depth)
    every_end = [place for ends in heads.values() for place in ends]
    channels = [channel("mudline", quantity, every_end, middle) for quantity in ("moment", "shear")]
    if len(heads) > 1:
        channels += [channel(name, quantity, heads[name], centres[name]) for name in heads for quantity in readings]
    return channels
