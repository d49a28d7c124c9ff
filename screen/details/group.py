"""What every kind of detail offers, and the search in which each finds its own."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from screen.case.catalogue import named_curve
from screen.case.geometry.frame import Position
from screen.case.schema.case import Case
from screen.case.schema.fatigue import Curve, FactorsByZone
from screen.details.hot_spots import POINTS, StressLaw
from screen.structure.model import BeamModel
from screen.structure.readings import Reading
from screen.structure.sizes import Design
from screen.structure.topology import End, Topology


@dataclass(frozen=True)
class Detail:
    name: str
    kind: str  # "girth", "brace" (on a hull's column), "weld" or "point" (the user's two), "shell" or a class
    member: str
    node: str
    position: Position
    zone: str
    curve_name: str
    curve: Curve
    design_fatigue_factor: float


@dataclass(frozen=True, eq=False)
class DetailGroup:
    """The details of one kind. As it stands it describes a ring of spots with no SCF to report."""

    details: list[Detail]
    readings: Sequence[Sequence[Reading]]  # for each detail, in the order of its factors
    law: StressLaw

    is_ring = True

    def point_name(self, point: int) -> str:
        """The name of one of the `POINTS`."""
        return f"{360 * point / POINTS:g}°"

    def point_name_at(self, detail: int, point: int) -> str:
        """The same, for a kind whose details have different points."""
        return self.point_name(point)

    def scf_tables(self, design: Design) -> list[dict[str, float]]:
        """The SCFs of each detail, by name."""
        return [{} for _ in self.details]

    def warnings(self, design: Design) -> list[str]:
        """Where the equations leave their range."""
        return []


def exposure_zone(case: Case, elevation: float) -> str:
    splash = case.fatigue.splash_zone
    if case.site is None or elevation > splash.top:
        return "atmospheric"
    if elevation <= -case.site.water_depth:
        return "buried"
    return "splash" if elevation >= splash.bottom else "submerged"


@dataclass(eq=False)
class Search:
    """What the kinds of detail share while they are found."""

    case: Case
    structure: BeamModel
    topology: Topology
    taken: set[End]
    """The ends that the user's own welds and points assess, or a shell model."""
    not_assessed: dict[str, list[str]] = field(default_factory=dict)
    """The names of member ends, by the reason."""

    def reason_against(self, end: End, block: str) -> str | None:
        """Why an end that ``fatigue.<block>`` covers is not to be assessed, if it is not."""
        if not getattr(self.case.fatigue, block).find:
            return f"fatigue.{block}.find is off"
        return None if end.member.assess else "its section has assess: false"

    def wants(self, end: End, block: str) -> bool:
        """Whether such an end is to be assessed here; if it is left out altogether, the reason is noted."""
        if end in self.taken:
            return False
        if reason := self.reason_against(end, block):
            self.not_assessed.setdefault(reason, []).append(end.name)
        return reason is None

    def detail(self, name: str, kind: str, end: End, curve_name: str, factor: float | None = None) -> Detail:
        """A detail with the S-N curve and, unless one is given, the design fatigue factor of its zone."""
        fatigue = self.case.fatigue
        position = self.structure.mesh.frame.nodes[end.node]
        zone = exposure_zone(self.case, position[2])
        full_name, curve = named_curve(self.case, curve_name, getattr(fatigue.environments, zone), "fatigue")
        if not fatigue.thickness_effect:
            curve = curve.model_copy(update={"thickness_exponent": 0.0, "thickness_exponent_above_scf_10": None})
        usual = fatigue.design_fatigue_factor
        by_zone = getattr(usual, zone) if isinstance(usual, FactorsByZone) else usual
        return Detail(name, kind, end.member.name, end.node, position, zone, full_name, curve, factor or by_zone)
