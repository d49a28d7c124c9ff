"""The damage and life of every weld and joint."""

from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.case.schema.fatigue import SideFactors
from screen.errors import abridge
from screen.methods.dynamics import natural_frequencies
from screen.methods.method import Method
from screen.methods.nonlinear import TRUSTED_FACTOR, beyond_correction
from screen.methods.registry import prepare_method
from screen.methods.system import REPORTED_MODES, System
from screen.studies.explanation.conventions import conventions, not_assessed
from screen.studies.explanation.validity import detail_warnings, model_warnings, sea_warnings


@dataclass(frozen=True)
class DetailResult:
    name: str
    damage: float
    life_years: float | None
    """None for zero damage."""
    utilisation: float
    linearised_damage: float | None
    """Without the non-linear correction; None for a method that linearises nothing."""
    needs_validation: bool
    """Whether the method is outside its range here, so that only the validator can be trusted."""
    design_fatigue_factor: float
    kind: str
    member: str
    node: str
    position: list[float]
    zone: str
    curve: str
    hot_spot: str
    scf: dict[str, float]
    damage_alone: dict[str, float]
    """With wind: the damage at the same point from ``waves`` alone and from ``wind`` alone. Together they do more."""
    damage_by_sea_state: list[float]
    """In the order of `RunResult.sea_states`."""
    damage_by_direction: list[float]
    """In the order of `RunResult.directions_deg`."""


@dataclass(frozen=True)
class SeaStateResult:
    hs: float
    tp: float
    tz: float
    gamma: float
    probability: float
    wind_speed: float | None = None
    wind_angle_deg: float | None = None
    """From the waves' direction; from +x where ``site.wind.direction`` is given."""
    operating: bool | None = None


@dataclass(frozen=True)
class EquivalentLoad:
    location: str
    quantity: str
    range: float
    unit: str


@dataclass(frozen=True)
class RunResult:
    """`details` are in order of falling utilisation."""

    name: str
    method: str
    design_life_years: float
    frequencies_hz: list[float]
    steel_mass_kg: float
    details: list[DetailResult]
    sea_states: list[SeaStateResult]
    directions_deg: list[float]
    equivalent_loads: list[EquivalentLoad]
    conventions: dict[str, str]
    not_assessed: dict[str, list[str]]
    warnings: list[str]


def _scf_tables(system: System) -> list[dict[str, float]]:
    spots, design = system.hot_spots, system.design
    tables = [{"weld": float(scf)} for scf in spots.welds.scf(design)] if spots.welds.curves else []
    keys = [f"{side}.{load}" for side in ("chord_side", "brace_side") for load in SideFactors.model_fields]
    if spots.joints.curves:
        tables += [dict(zip(keys, scf.ravel().tolist(), strict=True)) for scf in spots.joints.scf(design)]
    return tables + [{} for _ in spots.points.curves]


def worst_first(details: list[DetailResult]) -> list[DetailResult]:
    # Rounded, so that mirror-image details keep one order whatever the last bits say.
    return sorted(details, key=lambda detail: -float(f"{detail.utilisation:.9g}"))


def _correction_warnings(case: Case, details: list[DetailResult]) -> list[str]:
    if not case.analysis.nonlinear_correction and not case.hydrodynamics.is_linear:
        return ["The non-linear correction is off. Linearised loads can give half the true damage or less."]
    # Errors of ten times have been seen among flagged details, so those further from mattering pass in silence.
    noticeable = min(details[0].utilisation, 1.0) / 20
    names = [detail.name for detail in details if detail.needs_validation and detail.utilisation > noticeable]
    if not names:
        return []
    return [
        f"Drag and the moving surface change the damage more than {TRUSTED_FACTOR:g} times at {abridge(names)}, "
        "which is beyond what the correction can be trusted for. Run 'screen validate' on them."
    ]


def _hapel_warnings(case: Case, first_frequency: float) -> list[str]:
    rule = case.hapel.period_rule
    if rule == 4 or first_frequency > case.analysis.frequency_range[1]:
        return []
    return [
        f"The first mode, at {first_frequency:.3f} Hz, resonates with the waves. Period rule {rule} gives each height "
        "one period, so its damage can be many times too low or too high. Use rule 4, the default."
    ]


def run(case: Case, method: str = "dirlik") -> RunResult:
    """Screen a case. `method` is ``dirlik``, ``narrow-band``, ``tovo-benasciutti`` or ``hapel``."""
    return assess(prepare_method(case, method), method)


def assess(solver: Method, method: str) -> RunResult:
    system, case = solver.system, solver.system.case
    state = system.state(system.design)
    spots, seas, life = system.hot_spots, system.seas, case.fatigue.design_life

    variants = solver.variants(system.design, state)
    damage, linearised = variants["damage"], variants.get("linearised")
    points, weights = spots.worst_point(damage.sum(axis=(0, 3)))
    at_worst = np.einsum("nhds,nh->nds", solver.by_condition(damage), weights)
    total = at_worst.sum(axis=(1, 2))
    linear = None if linearised is None else spots.worst(linearised.sum(axis=(0, 3)))
    alone = {
        name: (variants[name].sum(axis=(0, 3)) * weights).sum(axis=1) for name in ("waves", "wind") if name in variants
    }
    frequencies = natural_frequencies(state.reduced_stiffness)[:REPORTED_MODES].tolist()
    unreliable = _hapel_warnings(case, frequencies[0]) if method == "hapel" else []
    doubtful = np.zeros(len(total), bool) if linear is None else beyond_correction(total, linear)

    details = worst_first(
        [
            DetailResult(
                name=detail.name,
                damage=float(total[index]),
                life_years=float(life / total[index]) if total[index] > 1e-300 else None,
                utilisation=float(total[index] * detail.design_fatigue_factor),
                linearised_damage=None if linear is None else float(linear[index]),
                needs_validation=bool(doubtful[index]),
                design_fatigue_factor=detail.design_fatigue_factor,
                kind=detail.kind,
                member=detail.member,
                node=detail.node,
                position=[round(coordinate, 6) for coordinate in detail.position],
                zone=detail.zone,
                curve=detail.curve_name,
                hot_spot=spots.point_name(index, points[index]),
                scf=scf,
                damage_alone={name: max(float(values[index]), 0.0) for name, values in alone.items()},
                damage_by_sea_state=np.maximum(at_worst[index].sum(axis=0), 0).tolist(),
                damage_by_direction=np.maximum(at_worst[index].sum(axis=1), 0).tolist(),
            )
            for index, (detail, scf) in enumerate(zip(spots.details, _scf_tables(system), strict=True))
        ]
    )
    shares = np.array(details[0].damage_by_sea_state) / (details[0].damage or 1.0)
    columns = [seas.hs, seas.tp, seas.tz, seas.gamma, seas.probability.sum(axis=0)]
    columns += [seas.wind.speed, np.degrees(seas.wind.angle).round(9), seas.wind.operating] if seas.wind else []
    return RunResult(
        name=case.name,
        method=method,
        design_life_years=life,
        frequencies_hz=frequencies,
        steel_mass_kg=float(system.assembly.steel_mass(system.design)),
        details=details,
        sea_states=[SeaStateResult(*row) for row in zip(*(column.tolist() for column in columns), strict=True)],
        directions_deg=np.degrees(seas.directions).round(9).tolist(),
        equivalent_loads=[
            EquivalentLoad(channel.location, channel.quantity, float(value), channel.unit)
            for channel, value in zip(spots.channels, spots.equivalent_ranges(total), strict=True)
        ],
        conventions=conventions(system, method),
        not_assessed=not_assessed(system),
        warnings=[
            *model_warnings(system),
            *detail_warnings(system),
            *sea_warnings(system, frequencies[0], shares),
            *_correction_warnings(case, details),
            *unreliable,
        ],
    )
