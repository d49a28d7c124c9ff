"""Every detail of a case, of whatever kind, with the readings and the laws that give its stress."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from screen.case.schema.case import Case, document_of
from screen.details.foundation_loads import FoundationLoads, find_foundation_loads
from screen.details.girth_welds import find_girth_welds
from screen.details.group import Detail, DetailGroup, Search
from screen.details.hot_spots import HotSpotLaws, feed_pairs, gauges_at
from screen.details.joints.by_shell import find_shell_joints
from screen.details.joints.coverage import Coverage, find_coverage
from screen.details.joints.finding import find_classed_joints, find_influence_joints
from screen.details.read_out_points import find_read_out_points
from screen.fatigue.curves import SnCurve
from screen.structure.model import BeamModel
from screen.structure.readings import Reading, Readings, listed_settings, prepare_readings
from screen.structure.topology import Topology, find_topology

KINDS: list[Callable[[Search], DetailGroup | None]] = [
    find_shell_joints,
    find_girth_welds,
    find_influence_joints,
    find_classed_joints,
    find_read_out_points,
]
"""Each finds the details of one kind, or None if the case has none."""


@dataclass(frozen=True, eq=False)
class Catalogue:
    """Along an axis named ``details`` stand the `details`, and after them the foundation's loads."""

    groups: list[DetailGroup]
    foundation: FoundationLoads
    readings: Readings
    laws: HotSpotLaws
    not_assessed: dict[str, list[str]]  # the names of member ends, by the reason
    uncovered: list[str]  # those among them that no SCF equation covers
    topology: Topology
    coverage: Coverage  # of the joints by their cans and stubs

    @cached_property
    def details(self) -> list[Detail]:
        return [detail for group in self.groups for detail in group.details]

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The place of each detail, by its name."""
        return {detail.name: number for number, detail in enumerate(self.details)}

    @property
    def design_fatigue_factors(self) -> np.ndarray:
        return np.array([detail.design_fatigue_factor for detail in self.details], float)

    def point_name(self, number: int, point: int) -> str:
        for group in self.groups:
            if number < len(group.details):
                return group.point_name_at(number, int(point))
            number -= len(group.details)
        raise IndexError(number)


def _topology(case: Case, structure: BeamModel) -> Topology:
    corrosion = case.structure.corrosion
    zones = corrosion.zones if corrosion else []
    return find_topology(structure.mesh.frame, [level for zone in zones for level in (zone.top, zone.bottom)])


def _note_unassessable(search: Search) -> list[str]:
    """Notes the ends that the topology could not place, and returns those at which members meet."""
    uncovered = []
    for reason, ends in search.topology.unassessed:
        # The user's weld on one side of a pair stands for both.
        if len(ends) <= 2 and not search.taken.isdisjoint(ends):
            continue
        names = [end.name for end in ends if end not in search.taken]
        search.not_assessed.setdefault(reason, []).extend(names)
        if len(ends) > 1:
            uncovered += names
    return uncovered


def _feeds(wanted: Sequence[Sequence[Reading]]) -> np.ndarray:
    """For every detail the places of its own readings among all, padded with the first."""
    counts = np.array([len(own) for own in wanted])
    within = np.arange(counts.max())[None, :]
    starts = np.cumsum(counts) - counts
    return np.where(within < counts[:, None], starts[:, None] + within, 0)


def _used_factors(group: DetailGroup) -> np.ndarray:
    widest = max(map(len, group.readings))
    return np.ones((1, widest), bool) if group.law.used is None else group.law.used


def find_details(case: Case, structure: BeamModel) -> Catalogue:
    topology = _topology(case, structure)
    taken = {topology.ends[weld.member, weld.node] for weld in case.fatigue.welds.values()}
    taken |= {topology.ends[point.member, point.node] for point in case.fatigue.points.values()}
    search = Search(case, structure, topology, taken)
    groups = [group for find in KINDS if (group := find(search))]
    if not groups:
        raise document_of(case).error("fatigue", "no weld or joint was found to assess. List fatigue.welds.")
    uncovered = _note_unassessable(search)
    foundation = find_foundation_loads(case, structure.mesh)

    by_law = [*(group.readings for group in groups), [load.readings for load in foundation.loads]]
    wanted = [own for details in by_law for own in details]
    used = [*map(_used_factors, groups), np.ones((1, 3 * bool(foundation.loads)), bool)]
    curves = [SnCurve.of(detail.curve) for group in groups for detail in group.details]
    is_ring = [group.is_ring for group in groups for _ in group.details]
    laws = HotSpotLaws(
        laws=(*(group.law for group in groups), foundation.law),
        listed_gauges=tuple(listed_settings(chain.from_iterable(details)) for details in by_law),
        feeds=_feeds(wanted),
        detail_of=np.repeat(np.arange(len(wanted)), [len(own) for own in wanted]),
        feed_of=np.concatenate([np.arange(len(own)) for own in wanted]),
        is_ring=np.array(is_ring + [True] * len(foundation.loads)),
        curves=tuple(curves + [foundation.curve] * len(foundation.loads)),
        pairs=feed_pairs(used),
    )
    settings = gauges_at(laws.laws, laws.listed_gauges, structure.design)
    readings = prepare_readings(structure.mesh, list(chain.from_iterable(wanted)), settings)
    coverage = find_coverage(case, structure, topology)
    return Catalogue(groups, foundation, readings, laws, search.not_assessed, uncovered, topology, coverage)
