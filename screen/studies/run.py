"""The damage and life of every weld and joint."""

from dataclasses import dataclass, field, replace

import numpy as np

from screen.case.caveats import open_caveats
from screen.case.schema.case import Case, file_seas
from screen.details.hot_spots import HotSpots, worst_damage, worst_point
from screen.methods.method import Assessment, Solution, over_lifetime
from screen.pipeline.methods import prepare_method
from screen.pipeline.prepare import Prepared
from screen.pipeline.solve import solve
from screen.structure.assembly import steel_mass
from screen.structure.model import REPORTED_MODES
from screen.structure.modes import natural_frequencies
from screen.studies.campbell import band_warnings, frequencies_through, harmonic_bands
from screen.studies.explanation.conventions import conventions, not_assessed
from screen.studies.explanation.hull_validity import heave_warnings
from screen.studies.explanation.joint_shares import Governing, joint_shares
from screen.studies.explanation.validity import (
    detail_warnings,
    method_warnings,
    model_warnings,
    rotor_warnings,
    sea_warnings,
)
from screen.studies.hull_results import HullResult, hull_result
from screen.studies.load_case import checked
from screen.studies.sea_results import (
    SeaStateResult,
    by_direction,
    by_wind_speed,
    directions_deg,
    sea_state_results,
    wind_speeds,
)

EXPLAINED_JOINTS = 20
JOINT_KINDS = ("Y", "X", "K", "KT")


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
    damage_by_wind_speed: list[float] = field(default_factory=list)
    """From wind and waves together, in the order of `RunResult.wind_speeds`."""
    stress_shares: dict[str, float] = field(default_factory=dict)
    """Of the stress at a joint's hot spot, in its worst sea state: by brace end, and ``chord``. They sum to 1.
    `run` gives them for the twenty worst brace ends."""
    load_path: dict[str, float] = field(default_factory=dict)
    """With those: the ``K``, ``X`` and ``Y`` shares of the brace's own axial force when that stress peaks."""
    thickness: float | None = None
    """The wall of its own member there, in m before corrosion."""
    chord_thickness: float | None = None
    """The same of the chord's thinner side, if it stands on one."""


@dataclass(frozen=True)
class EquivalentLoad:
    location: str
    quantity: str
    range: float
    unit: str


@dataclass(frozen=True)
class OpenCaveat:
    name: str
    note: str
    blocks_pass: bool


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
    wind_speeds: list[float] = field(default_factory=list)
    """The sea states' mean speeds at the hub in m/s, each once and rising; empty without wind."""
    caveats: list[OpenCaveat] = field(default_factory=list)
    """What is still doubtful about the case itself. Their notes are among the warnings too."""
    rigid_modes: int = 0
    """How many of the `frequencies_hz` are a hull's rigid modes, which come first."""
    hull: HullResult | None = None
    """None unless the structure floats."""

    @property
    def passes(self) -> bool:
        """Whether no utilisation is over 1, and no caveat blocks a pass."""
        return self.details[0].utilisation <= 1 and not any(caveat.blocks_pass for caveat in self.caveats)


def worst_first(details: list[DetailResult]) -> list[DetailResult]:
    # Rounded, so that mirror-image details keep one order whatever the last bits say.
    return sorted(details, key=lambda detail: -float(f"{detail.utilisation:.9g}"))


def run(case: Case, method: str = "dirlik") -> RunResult:
    """Screen a case. `method` is ``dirlik``, ``narrow-band``, ``tovo-benasciutti`` or ``hapel``."""
    case = checked(case)
    prepared, chosen_method = prepare_method(case, method)
    solution = solve(prepared)
    assessment = chosen_method.assess(prepared.seas, solution)
    result = run_result(prepared, solution, assessment, method)
    result = replace(result, details=_with_shares(prepared, solution.hot_spots, assessment, result.details))
    # Not in `run_result`, since the growth study follows the modes through the bands itself.
    bands = harmonic_bands(case)
    frequencies = frequencies_through(bands, prepared.structure, natural_frequencies(solution.modes).tolist())
    warnings = result.warnings + band_warnings(bands, frequencies)
    return replace(result, warnings=warnings, hull=hull_result(prepared, solution))


def _with_shares(
    prepared: Prepared, spots: HotSpots, assessment: Assessment, details: list[DetailResult]
) -> list[DetailResult]:
    """They take another solution, which grows with the number of joints, so only the worst get them."""
    braces = [detail for detail in details if detail.kind in JOINT_KINDS and detail.damage]
    _, weights = worst_point(spots, over_lifetime(assessment.damage.total))
    governing = {}
    for detail in braces[:EXPLAINED_JOINTS]:
        number = prepared.catalogue.numbers[detail.name]
        spot = int(weights[number].argmax())
        damage = assessment.damage.total[:, number, spot]
        governing[detail.name] = Governing(spot, *map(int, np.unravel_index(damage.argmax(), damage.shape)))
    found = joint_shares(prepared, spots, governing)
    return [
        replace(detail, stress_shares=shares.stress, load_path=shares.load_path)
        if (shares := found.get(detail.name))
        else detail
        for detail in details
    ]


def _detail_results(prepared: Prepared, spots: HotSpots, assessment: Assessment, method: str) -> list[DetailResult]:
    """In the catalogue's order."""
    catalogue, damage = prepared.catalogue, assessment.damage
    points, weights = worst_point(spots, over_lifetime(damage.total))
    by_condition = np.einsum("dnhs,nh->nds", damage.total, weights)
    # Hapel's rule 4 has a linearised twin too, but only to judge its correction by.
    reports_linearised = damage.linearised is not None and method != "hapel"
    linearised = worst_damage(spots, over_lifetime(damage.linearised)) if reports_linearised else None
    parts = {"waves": damage.waves, "wind": damage.wind}
    alone = {name: (over_lifetime(part) * weights).sum(axis=1) for name, part in parts.items() if part is not None}
    scfs = [table for group in catalogue.groups for table in group.scf_tables(prepared.structure.design)]
    needs_validation = assessment.doubts.needs_validation
    members = catalogue.topology.frame.members
    chord_walls = {
        (b.end.member.name, b.end.node): min(end.size[1] for end in b.chord) for b in catalogue.topology.braces
    }

    results = []
    for index, detail in enumerate(catalogue.details):
        total = float(by_condition[index].sum())
        by_sea_state = np.maximum(prepared.seas.by_sea(by_condition[index]), 0)
        member = members[detail.member]
        results.append(
            DetailResult(
                name=detail.name,
                damage=total,
                life_years=prepared.case.fatigue.design_life / total if total > 1e-300 else None,
                utilisation=total * detail.design_fatigue_factor,
                linearised_damage=None if linearised is None else float(linearised[index]),
                needs_validation=bool(needs_validation[index]),
                design_fatigue_factor=detail.design_fatigue_factor,
                kind=detail.kind,
                member=detail.member,
                node=detail.node,
                position=[round(coordinate, 6) for coordinate in detail.position],
                zone=detail.zone,
                curve=detail.curve_name,
                hot_spot=catalogue.point_name(index, points[index]),
                scf=scfs[index],
                damage_alone={name: max(float(values[index]), 0.0) for name, values in alone.items()},
                damage_by_sea_state=by_sea_state.tolist(),
                damage_by_direction=by_direction(prepared.seas, np.maximum(by_condition[index].sum(axis=1), 0)),
                damage_by_wind_speed=by_wind_speed(prepared.seas, by_sea_state),
                thickness=member.size_at(member.nodes.index(detail.node))[1],
                chord_thickness=chord_walls.get((detail.member, detail.node)),
            )
        )
    return results


def _equivalent_loads(prepared: Prepared, spots: HotSpots, assessment: Assessment) -> list[EquivalentLoad]:
    foundation = prepared.catalogue.foundation
    ranges = foundation.equivalent_ranges(worst_damage(spots, over_lifetime(assessment.damage.total)))
    return [
        EquivalentLoad(load.location, load.quantity, value, load.unit)
        for load, value in zip(foundation.loads, ranges.tolist(), strict=True)
    ]


def run_result(prepared: Prepared, solution: Solution, assessment: Assessment, method: str) -> RunResult:
    """A method's assessment in the user's terms, with its conventions and warnings."""
    case, structure, seas = prepared.case, prepared.structure, prepared.seas
    details = worst_first(_detail_results(prepared, solution.hot_spots, assessment, method))
    frequencies = natural_frequencies(solution.modes)[:REPORTED_MODES].tolist()
    rigid_modes = structure.beams.moored_modes
    shares = np.array(details[0].damage_by_sea_state) / (details[0].damage or 1.0)
    utilisations = {detail.name: detail.utilisation for detail in details}
    caveats = [*open_caveats(case, structure.mesh.frame).items(), *file_seas(case).caveats.items()]
    return RunResult(
        name=case.name,
        method=method,
        design_life_years=case.fatigue.design_life,
        frequencies_hz=frequencies,
        steel_mass_kg=float(steel_mass(structure.beams, structure.design)),
        details=details,
        sea_states=sea_state_results(seas),
        directions_deg=directions_deg(seas),
        equivalent_loads=_equivalent_loads(prepared, solution.hot_spots, assessment),
        conventions=conventions(prepared, method),
        not_assessed=not_assessed(prepared),
        warnings=[
            *model_warnings(case, structure),
            *rotor_warnings(prepared),
            *detail_warnings(prepared),
            *sea_warnings(prepared, frequencies[rigid_modes], shares),
            *heave_warnings(seas, solution, shares),
            *method_warnings(prepared, assessment.doubts, utilisations, frequencies[rigid_modes]),
        ],
        wind_speeds=wind_speeds(seas),
        caveats=[OpenCaveat(name, caveat.note, caveat.blocks_pass) for name, caveat in caveats],
        rigid_modes=rigid_modes,
    )
