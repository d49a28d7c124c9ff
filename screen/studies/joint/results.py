"""What `screen joint` returns. A load is named ``MEMBER.COMPONENT``, and is in N or N·m."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PointResult:
    name: str
    """``VARIANT/POINT`` where there are variants."""
    damage: float
    life_years: float | None
    """None for zero damage."""
    utilisation: float
    spectral_damage: float
    """The estimator's. With transfer functions it is `damage` itself."""
    design_fatigue_factor: float
    variant: str | None
    point: str
    curve: str
    thickness: float | None
    thickness_factor: float
    influence_factors: dict[str, float]
    """Pa for a unit of each load, before the thickness factor."""
    damage_alone: dict[str, float]
    """Under each load by itself. These do not add up to `damage`, for loads reinforce or cancel each other."""
    damage_by_load_case: list[float]
    """In the order of `JointResult.load_cases`."""


@dataclass(frozen=True)
class LoadCaseResult:
    """With transfer functions, one for each file in each sea state."""

    name: str
    probability: float
    standard_deviations: dict[str, float]
    synthetic: bool = False
    seeds: int = 0
    duration_s: float = 0.0
    """Of all seeds together, after the start-up."""
    wind_speed: float | None = None
    hs: float | None = None
    tp: float | None = None


@dataclass(frozen=True)
class VariantResult:
    """A variant at its worst point."""

    name: str
    point: str
    damage: float
    life_years: float | None
    utilisation: float


@dataclass(frozen=True)
class JointResult:
    """`details` are in order of falling utilisation."""

    name: str
    method: str
    """``rainflow``, or for transfer functions the estimator."""
    estimator: str
    synthetic: bool
    design_life_years: float
    details: list[PointResult]
    variants: list[VariantResult]
    load_cases: list[LoadCaseResult]
    conventions: dict[str, str]
    not_assessed: dict[str, list[str]]
    warnings: list[str]
