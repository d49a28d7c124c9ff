"""`strength`: members, joints and shells in the design load cases."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from screen.case.caveats import STAND_IN_SEA, blocking_caveats
from screen.case.schema.case import Case, document_of
from screen.errors import abridge
from screen.structure.assembly import steel_mass
from screen.structure.model import build_beam_model
from screen.studies.explanation.strength_conventions import NO_COMPLIANCE, not_checked, strength_conventions
from screen.studies.explanation.validity import structure_warnings
from screen.studies.load_case import checked
from screen.ultimate.foundation import PileHead, extreme_pile_heads, wave_resultants
from screen.ultimate.joint_checks import unchecked_connections
from screen.ultimate.model import Envelope, StrengthModel, prepare_strength
from screen.ultimate.statics import Statics

LARGE_AMPLIFICATION = 1.5
NEAR_BREAKING = 0.65  # the speed of a crest's water over that of the wave, at about 95 % of the highest wave


@dataclass(frozen=True)
class CheckResult:
    name: str
    kind: str
    """member, joint or shell."""
    utilisation: float
    mode: str
    """The way of failing that governs; `modes` holds them all."""
    modes: dict[str, float]
    load_case: str
    direction_deg: float
    member: str
    position: list[float]
    out_of_range: list[str]
    """The limits of the formulas that it passes."""


@dataclass(frozen=True)
class LoadCaseResult:
    name: str
    wave_height_m: float
    wave_period_s: float | None
    crest_m: float
    current_m_s: float
    wind_speed_m_s: float
    thrust_n: float
    directions_deg: list[float]
    load_factor: float
    dynamic_amplification: float
    wave_shear_n: float
    wave_moment_nm: float
    """The largest mudline moment of wave and current alone, with no factor and no amplification."""
    max_utilisation: float
    pile_heads: list[PileHead]


@dataclass(frozen=True)
class StrengthResult:
    name: str
    checks: list[CheckResult]
    """Worst first."""
    load_cases: list[LoadCaseResult]
    """The case's own in their order, and then those made from its extremes."""
    first_frequency_hz: float
    steel_mass_kg: float
    not_checked: dict[str, list[str]]
    conventions: dict[str, str]
    warnings: list[str]
    blocked_by: list[str]
    """The caveats of the case that keep it from passing. A stand-in for its sea states has no bearing here."""

    @property
    def passes(self) -> bool:
        return self.checks[0].utilisation <= 1 and not self.blocked_by


def _checks(model: StrengthModel, envelope: Envelope) -> Iterator[CheckResult]:
    utilisation, first_row = envelope.utilisation, 0
    for group in model.groups:
        modes = group.law.modes
        for check, outside in zip(group.checks, group.law.out_of_range(model.structure.design), strict=True):
            own = utilisation[first_row : first_row + len(modes)]
            worst = int(own.argmax())
            passage = model.passages[envelope.governing(first_row + worst)[0]]
            first_row += len(modes)
            yield CheckResult(
                name=check.name,
                kind=group.law.kind,
                utilisation=float(own[worst]),
                mode=modes[worst],
                modes=dict(zip(modes, own.tolist(), strict=True)),
                load_case=model.load_cases[passage.load_case].name,
                direction_deg=passage.direction,
                member=check.member,
                position=list(check.position),
                out_of_range=outside,
            )


def _load_case(case: Case, model: StrengthModel, statics: Statics, envelope: Envelope, number: int) -> LoadCaseResult:
    loads, mesh = model.load_cases[number], model.structure.mesh
    own = [index for index, passage in enumerate(model.passages) if passage.load_case == number]
    passages = [model.passages[index].situations for index in own]
    depth = case.site.water_depth if case.site else -min(z for _, _, z in mesh.frame.nodes.values())
    shear, moment = wave_resultants(statics, passages, depth)
    return LoadCaseResult(
        name=loads.name,
        wave_height_m=loads.wave.height if loads.wave else 0.0,
        wave_period_s=loads.wave.period if loads.wave else None,
        crest_m=loads.wave.crest if loads.wave else 0.0,
        current_m_s=loads.current,
        wind_speed_m_s=loads.wind_speed,
        thrust_n=loads.thrust,
        directions_deg=loads.directions,
        load_factor=loads.factor,
        dynamic_amplification=float(statics.amplification(passages[0].wave_frequency)[0]),
        wave_shear_n=shear,
        wave_moment_nm=moment,
        max_utilisation=float(envelope.by_passage[:, own].max()),
        pile_heads=extreme_pile_heads(mesh, statics, passages, depth),
    )


def _range_warnings(checks: list[CheckResult]) -> list[str]:
    names = defaultdict(list)
    for check in checks:
        for words in check.out_of_range:
            names[check.kind, words].append(check.name)
    return [
        f"Outside the range of the {kind} formulas, with {words}: {abridge(found, 6)}."
        for (kind, words), found in names.items()
    ]


def _load_warnings(case: Case, model: StrengthModel, load_cases: list[LoadCaseResult]) -> Iterator[str]:
    """Where a static analysis under Morison's loads misses something."""
    assert case.strength is not None
    frame = model.structure.mesh.frame
    resonant = [loads.name for loads in load_cases if loads.dynamic_amplification > LARGE_AMPLIFICATION]
    if resonant and case.strength.dynamic_amplification is None:
        yield (
            f"The wave's period is near the first natural period in {abridge(resonant)}. One factor of over "
            f"{LARGE_AMPLIFICATION:g} on the wave load is then a rough guide, and leaves the tower's sway out."
        )
    waves = {loads.name: loads.wave for loads in model.load_cases if loads.wave}
    if steep := [name for name, wave in waves.items() if wave.crest_speed_ratio > NEAR_BREAKING]:
        yield f"The wave is close to breaking in {abridge(steep)}. Slamming and ringing are not included."
    crest = max((wave.crest for wave in waves.values()), default=0.0)
    carrying = {*frame.masses, *(node for link in frame.rigid_links for node in link)} - frame.supports.keys()
    if reached := [node for node in frame.nodes if node in carrying and 0 < frame.nodes[node][2] < crest]:
        yield f"A crest of {crest:.1f} m reaches the body at {abridge(reached)}, which takes no wave load here."
    if not case.hydrodynamics.has_drag and any(loads.wave or loads.current for loads in model.load_cases):
        yield "hydrodynamics.drag is 0, so the current and the drag of a steep wave put no load on the structure."
    if not case.structure.gravity_stiffness:
        yield "structure.gravity_stiffness is off, so the moment that weight adds as the structure sways is left out."


def _uncovered_warnings(model: StrengthModel) -> list[str]:
    """A leg or a tower on a rigid body is a matter of detailing. A brace that no joint formula covers is a risk."""
    topology = model.topology
    ends = [
        end.name
        for end in unchecked_connections(topology)
        if len(topology.ends_at[end.node]) > 1 or end in topology.beside_chords
    ]
    if not ends:
        return []
    return [f"No joint formula covers the connection of {abridge(ends, 6)}, so it is not checked."]


def strength(case: Case) -> StrengthResult:
    """Check every member, tubular joint and shell in the load cases of the case's ``strength`` block."""
    case = checked(case)
    if case.structure.hull:
        raise document_of(case).error(
            "structure.hull", "the checks of strength are those of fixed structures. Use 'screen run' for its fatigue."
        )
    if case.strength is None:
        raise document_of(case).error(
            "strength",
            "is missing. Add it, as in strength: {yield_strength: 3.55e8, "
            "load_cases: {storm: {wave: {height: 12, period: 12}}}}.",
        )
    structure = build_beam_model(case)
    model = prepare_strength(case, structure)
    first_frequency = float(np.sqrt(structure.eigenpairs(1)[0][0]) / (2 * np.pi))
    statics = model.statics(structure.design, first_frequency)
    envelope = model.envelope(statics)

    # Rounded, so that mirror images keep the order of the case.
    checks = sorted(_checks(model, envelope), key=lambda check: -float(f"{check.utilisation:.8g}"))
    load_cases = [_load_case(case, model, statics, envelope, number) for number in range(len(model.load_cases))]
    warnings = [NO_COMPLIANCE, *model.warnings, *_range_warnings(checks), *_load_warnings(case, model, load_cases)]
    return StrengthResult(
        name=case.name,
        checks=checks,
        load_cases=load_cases,
        first_frequency_hz=first_frequency,
        steel_mass_kg=float(steel_mass(structure.beams, structure.design)),
        not_checked=not_checked(model),
        conventions=strength_conventions(case.strength),
        warnings=[*warnings, *_uncovered_warnings(model), *structure_warnings(case, structure)],
        blocked_by=[name for name in blocking_caveats(case) if name != STAND_IN_SEA],
    )
