"""Every detail of a case with its hot spots and S-N curve: what all methods assess."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from screen.arrays import Array, namespace
from screen.case.catalogue import named_curve
from screen.case.geometry.frame import Position
from screen.case.schema.case import Case, document_of
from screen.case.schema.fatigue import Curve, FactorsByZone, JointOverride
from screen.details.foundation_loads import CHANNEL_SCALE, foundation_channels
from screen.details.girth_welds import GirthWelds
from screen.details.read_out_points import ReadOutPoints
from screen.details.tube_stress import FINE_SPOTS, RING, RING_INTERPOLATION, SPOTS, section_gauge
from screen.details.tubular_joints import SPOT_NAMES, TubularJoints, heel_direction
from screen.environment.seas import first_direction
from screen.environment.waves import unit_vector
from screen.errors import suggest
from screen.fatigue.curves import SnCurve
from screen.structure.mesh import Mesh
from screen.structure.recovery import Recovery
from screen.structure.topology import Brace, End, GirthSide, find_topology

_EACH_SPOT = np.repeat(np.eye(SPOTS), FINE_SPOTS // SPOTS, axis=1)


@dataclass(frozen=True)
class Detail:
    name: str
    kind: str  # "girth", "weld" or "point" (the user's two), or a joint class
    member: str
    node: str
    position: Position
    zone: str
    curve_name: str
    curve: Curve
    design_fatigue_factor: float


def exposure_zone(case: Case, elevation: float) -> str:
    splash = case.fatigue.splash_zone
    if case.site is None or elevation > splash.top:
        return "atmospheric"
    if elevation <= -case.site.water_depth:
        return "buried"
    return "splash" if elevation >= splash.bottom else "submerged"


def _overrides(case: Case, braces: Sequence[Brace]) -> list[JointOverride]:
    """A brace's own override, on top of that of its node."""
    given = case.fatigue.joints.overrides
    known = dict.fromkeys(name for brace in braces for name in (brace.end.node, brace.end.name))
    for name in given:
        if name not in known:
            raise document_of(case).error(
                f"fatigue.joints.overrides.{name}", f"names no assessed joint or brace end. {suggest(name, known)}"
            )
    overrides = []
    for brace in braces:
        keys: dict[str, Any] = {}
        for override in filter(None, map(given.get, (brace.end.node, brace.end.name))):
            for key, value in override.model_dump(exclude_unset=True, by_alias=True).items():
                keys[key] = keys.get(key, {}) | value if isinstance(value, dict) else value
        overrides.append(JointOverride.model_validate(keys))
    return overrides


class HotSpots:
    """Sections are the welds, the brace ends, the read-out points, then the foundation's load channels.

    Each has three forces, which `recovery` reads, and sixteen spots.
    """

    def __init__(self, case: Case, mesh: Mesh, paths: Sequence[str]) -> None:
        self._case, self._mesh = case, mesh
        fatigue = case.fatigue
        corroded = case.structure.corrosion.zones if case.structure.corrosion else []
        topology = find_topology(mesh.frame, [level for zone in corroded for level in (zone.top, zone.bottom)])
        named = {name: topology.ends[weld.member, weld.node] for name, weld in fatigue.welds.items()}
        read_out = {name: topology.ends[point.member, point.node] for name, point in fatigue.points.items()}
        taken = {*named.values(), *read_out.values()}
        self.not_assessed: dict[str, list[str]] = {}

        def wanted(end: End, search: bool, key: str) -> bool:
            if end not in taken and not (search and end.member.assess):
                reason = "its section has assess: false" if search else f"fatigue.{key}.find is off"
                self.not_assessed.setdefault(reason, []).append(end.name)
            return end not in taken and search and end.member.assess

        find = fatigue.girth_welds.find
        # The user's weld replaces both toes of the girth weld that it names.
        sides = [s for s in topology.girth_sides if s.other not in taken and wanted(s.end, find, "girth_welds")]
        braces = [brace for brace in topology.braces if wanted(brace.end, fatigue.joints.find, "joints")]
        for reason, ends in topology.unassessed:
            if len(ends) > 2 or taken.isdisjoint(ends):
                self.not_assessed.setdefault(reason, []).extend(end.name for end in ends if end not in taken)
        self.uncovered = {reason for reason, ends in topology.unassessed if len(ends) > 1}
        overrides = _overrides(case, braces)
        self.crowded = [brace.end.name for brace in braces if len(brace.group) > 3]

        welds = [
            self._detail(name, "weld", named[name], weld.curve, weld.design_fatigue_factor)
            for name, weld in fatigue.welds.items()
        ]
        welds += [self._detail(side.end.name, "girth", side.end, fatigue.girth_welds.curve) for side in sides]
        joints = [
            self._detail(b.end.name, o.joint_class or b.joint_class, b.end, o.curve or fatigue.joints.curve)
            for b, o in zip(braces, overrides, strict=True)
        ]
        points = [
            self._detail(name, "point", read_out[name], point.curve, point.design_fatigue_factor)
            for name, point in fatigue.points.items()
        ]
        self.details = welds + joints + points
        self.points = ReadOutPoints(case, mesh, paths, topology.ends, [detail.curve for detail in points])
        sides = [GirthSide(end, None) for end in named.values()] + sides
        given = [weld.scf for weld in fatigue.welds.values()] + [None] * (len(sides) - len(named))
        self.welds = GirthWelds(case, mesh, paths, sides, given, [detail.curve for detail in welds])
        self.joints = TubularJoints(case, mesh, paths, braces, overrides, [detail.curve for detail in joints])

        direction = first_direction(case)
        references = [unit_vector(np.array(direction)), np.array([0.0, 0.0, 1.0])]
        self.channels = foundation_channels(case, mesh, direction)
        gauges = [[section_gauge(mesh, side.end, references)] for side in sides]
        gauges += [[section_gauge(mesh, brace.end, [heel_direction(brace)])] for brace in braces]
        self.recovery = Recovery(mesh, [*gauges, *self.points.gauges, *(channel.gauges for channel in self.channels)])
        self.is_ring = np.repeat([True, False, True], [len(welds), len(joints + points), len(self.channels)])

        # With this curve the damage is the equivalent range to the power of the slope.
        slope, cycles = fatigue.equivalent_loads.slope, fatigue.equivalent_loads.cycles
        self.curves = [SnCurve.of(detail.curve) for detail in self.details]
        self.curves += [SnCurve(slope, cycles, slope, cycles)] * len(self.channels)

    def _detail(self, name: str, kind: str, end: End, curve_name: str, factor: float | None = None) -> Detail:
        fatigue = self._case.fatigue
        position = self._mesh.frame.nodes[end.node]
        zone = exposure_zone(self._case, position[2])
        full_name, curve = named_curve(self._case, curve_name, getattr(fatigue.environments, zone), "fatigue")
        if not fatigue.thickness_effect:
            curve = curve.model_copy(update={"thickness_exponent": 0.0, "thickness_exponent_above_scf_10": None})
        usual = fatigue.design_fatigue_factor
        by_zone = getattr(usual, zone) if isinstance(usual, FactorsByZone) else usual
        return Detail(name, kind, end.member.name, end.node, position, zone, full_name, curve, factor or by_zone)

    def stress_factors(self, design: Array) -> Array:
        """(sections, spots, 3): hot-spot stress in MPa for unit section forces, thickness effect included."""
        groups = (self.welds, self.joints, self.points)
        parts = [group.stress_factors(design) for group in groups if len(group.curves)]
        channels = np.tile(CHANNEL_SCALE * RING, (len(self.channels), 1, 1))
        return namespace(design).concatenate([*parts, channels])

    def worst_point(self, lifetime_damage: Array, sections: Array = slice(None)) -> tuple[Array, Array]:
        """The worst point of each section, as its number and as (sections, spots) weights on the spots.

        The damage must be summed over all sea states first: the worst point of each would overstate it.
        """
        xp = namespace(lifetime_damage)
        ring = xp.asarray(self.is_ring)[sections][:, None]
        around = xp.where(ring, lifetime_damage @ RING_INTERPOLATION, lifetime_damage @ _EACH_SPOT)
        point = around.argmax(axis=1)
        return point, xp.where(ring, xp.asarray(RING_INTERPOLATION.T)[point], xp.asarray(_EACH_SPOT.T)[point])

    def worst(self, lifetime_damage: Array, sections: Array = slice(None)) -> Array:
        """The damage of each section at its worst point."""
        return (self.worst_point(lifetime_damage, sections)[1] * lifetime_damage).sum(axis=1)

    def point_name(self, section: int, point: int) -> str:
        if self.is_ring[section]:
            return f"{360 * point / FINE_SPOTS:g}°"
        if self.details[section].kind == "point":
            return "read-out point"
        return SPOT_NAMES[point * SPOTS // FINE_SPOTS]

    def equivalent_ranges(self, section_damage: Array) -> Array:
        """The damage-equivalent range of each channel, in N or N·m."""
        damage = namespace(section_damage).maximum(section_damage[len(self.details) :], 0.0)
        return damage ** (1 / self._case.fatigue.equivalent_loads.slope) / CHANNEL_SCALE
