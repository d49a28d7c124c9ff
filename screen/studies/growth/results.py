"""What the marine-growth study returns. A ratio or a change is against the clean structure."""

from dataclasses import dataclass

from screen.studies.campbell import Band
from screen.studies.run import DetailResult, EquivalentLoad


@dataclass(frozen=True)
class ZoneResult:
    """In m."""

    top: float
    bottom: float
    thickness: float


@dataclass(frozen=True)
class ScenarioResult:
    """Where growth changes with time, the zones, mass and frequencies are those of its thickest state."""

    name: str
    description: str
    zones: list[ZoneResult]
    effect: str
    uniform_thickness: float | None
    """In m, for a steady scenario that is given as one thickness."""
    growth_mass_kg: float
    frequencies_hz: list[float]
    details: list[DetailResult]
    """In order of falling utilisation."""
    equivalent_loads: list[EquivalentLoad]
    rigid_modes: int = 0
    """How many of the `frequencies_hz` are a hull's rigid modes."""


@dataclass(frozen=True)
class FollowedMode:
    """A mode of the clean structure, or a repeated pair as one. The last four lists have an entry for each scenario."""

    numbers: list[int]
    """In the clean structure, from 1."""
    kind: str
    description: str
    bay: int | None
    """Of a local mode: the one whose braces hold most of its kinetic energy, from 1 at the bottom."""
    clean_frequency_hz: float
    frequencies_hz: list[float]
    changes: list[float]
    """As fractions of the clean frequency."""
    similarities: list[float]
    """1 for the clean shape, and less the more it has mixed with other modes."""
    harmonics_entered: list[list[int]]
    """Those whose bands hold the mode, and do not when it is clean."""

    @property
    def label(self) -> str:
        return "+".join(map(str, self.numbers))


@dataclass(frozen=True)
class GroupLife:
    """The shortest life among details of one type in one place. The lists have an entry for each scenario."""

    joint_type: str
    location: str
    """A bay for joints, and an exposure zone for other welds."""
    clean_life_years: float | None
    """None for zero damage, as in `life_years`."""
    life_years: list[float | None]
    life_ratios: list[float | None]
    worst_details: list[str]


@dataclass(frozen=True)
class GoverningScenario:
    """The scenario that damages a detail most."""

    detail: str
    scenario: str
    utilisation: float
    life_years: float | None
    clean_life_years: float | None


@dataclass(frozen=True)
class LongerLife:
    """A detail that outlives its clean self, with the scenario in which it does so most."""

    detail: str
    scenario: str
    life_ratio: float
    clean_utilisation: float


@dataclass(frozen=True)
class FoundationLoad:
    """A damage-equivalent range at the mudline or a pile head. The lists have an entry for each scenario."""

    location: str
    quantity: str
    unit: str
    clean_range: float
    ranges: list[float]


@dataclass(frozen=True)
class GrowthResult:
    """`governing` and `longer_lives` are in order of falling utilisation, and count only scenarios with both effects.

    If no scenario has both, they count all.
    """

    name: str
    method: str
    design_life_years: float
    scenarios: list[ScenarioResult]
    modes: list[FollowedMode]
    bands: list[Band]
    groups: list[GroupLife]
    governing: list[GoverningScenario]
    longer_lives: list[LongerLife]
    foundation_loads: list[FoundationLoad]
    conventions: dict[str, str]
    not_assessed: dict[str, list[str]]
    warnings: list[str]
