"""The shapes and curves behind a result, which only a report needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.methods.hapel import ClassicHapel
from screen.methods.hapel_spread import SpreadHapel
from screen.methods.registry import hapel_method, prepare_method
from screen.methods.spectral import Spectral
from screen.methods.system import REPORTED_MODES, State, System
from screen.studies.modes import Mode, describe_modes, element_motion
from screen.studies.run import RunResult

DRAWN_DETAILS = 4


@dataclass(frozen=True, eq=False)
class Outline:
    """The structure as tubes, one for each element. Lengths are in m."""

    ends: np.ndarray  # (elements, 2, 3)
    diameter: np.ndarray  # of the steel
    members: list[str]  # of each element
    links: np.ndarray  # (rigid links, 2, 3)
    masses: dict[str, list[float]]  # the place of each point mass, by its node
    water_depth: float | None


@dataclass(frozen=True, eq=False)
class ModeShape:
    mode: Mode
    motion: np.ndarray
    """(elements, 3 places, 3): at the ends and the middle; at most 1, and less in a mode that is mostly twist."""


@dataclass(frozen=True, eq=False)
class StressResponse:
    """A detail's worst point under linearised loads, in the sea state and direction that damage it most."""

    name: str
    hs: float
    tp: float
    direction_deg: float
    frequency: np.ndarray  # Hz
    wave_spectrum: np.ndarray  # m²/Hz
    transfer: np.ndarray  # MPa per m of wave amplitude
    wind_speed: float | None = None
    wind: tuple[np.ndarray, np.ndarray] | None = None  # Hz, and the stress spectrum from the rotor in MPa²/Hz

    @property
    def stress_spectrum(self) -> np.ndarray:
        """MPa²/Hz."""
        return self.transfer**2 * self.wave_spectrum


@dataclass(frozen=True, eq=False)
class HapelCurves:
    height: np.ndarray  # m
    exceeded: np.ndarray  # waves a year that are higher
    stress_height: dict[str, dict[int, tuple[np.ndarray, np.ndarray]]]
    """By detail and period rule: wave heights (m) and stress ranges (MPa)."""


@dataclass(frozen=True, eq=False)
class RunDiagnostics:
    outline: Outline
    shapes: list[ModeShape]
    responses: list[StressResponse]
    """Empty where the case has no sea states, but a table of wave heights."""
    hapel: HapelCurves | None


def outline(system: System) -> Outline:
    mesh, frame, site = system.mesh, system.mesh.frame, system.case.site
    return Outline(
        ends=mesh.ends,
        diameter=system.assembly.sizes.diameter(system.design),
        members=[mesh.members[index].name for index in mesh.member],
        links=np.array([[frame.nodes[node] for node in link] for link in frame.rigid_links]).reshape(-1, 2, 3),
        masses={node: np.add(frame.nodes[node], body.offset).tolist() for node, body in frame.masses.items()},
        water_depth=site.water_depth if site else None,
    )


def mode_shapes(system: System, count: int = REPORTED_MODES) -> list[ModeShape]:
    matrices, mesh = system.matrices, system.mesh
    # One more than asked for, to tell whether the last is repeated.
    eigenvalues, shapes = system.assembly.solver.eigenpairs(
        matrices.stiffness, matrices.mass, min(count + 1, mesh.size)
    )
    motion = np.stack([element_motion(system, shapes, along) for along in (0.0, 0.5, 1.0)], axis=1)
    line = system.assembly.line_masses(system.design)
    mass = (line.steel + line.growth + line.flooded + line.added) @ mesh.length
    mass += sum(body.mass for body in mesh.frame.masses.values())
    # A mass-normalised translation peaks above 1/√mass. Scaling up less than that would draw rounding as a shape.
    peak = np.maximum(np.linalg.norm(motion, axis=2).max(axis=(0, 1)), mass**-0.5)
    described = describe_modes(system, eigenvalues, shapes)[:count]
    return [ModeShape(mode, motion[..., index] / peak[index]) for index, mode in enumerate(described)]


def modal_diagnostics(case: Case, count: int) -> tuple[Outline, list[ModeShape]]:
    system = System(case)
    return outline(system), mode_shapes(system, count)


def section_numbers(system: System) -> dict[str, int]:
    return {detail.name: section for section, detail in enumerate(system.hot_spots.details)}


def distinct_details(system: System, names: Iterable[str], most: int) -> dict[str, int]:
    """The sections of the first few names, one for each kind and level: neighbours' curves would hide each other."""
    numbers = section_numbers(system)
    first: dict[tuple[str, float], str] = {}
    for name in names:
        detail = system.hot_spots.details[numbers[name]]
        first.setdefault((detail.kind, round(detail.position[2], 1)), name)
    return {name: numbers[name] for name in list(first.values())[:most]}


def _stress_response(
    method: Spectral, state: State, section: int, weights: np.ndarray, damage: np.ndarray
) -> StressResponse:
    """`weights` blends the section's spots into its worst point; `damage` is by direction and sea state there."""
    system, seas, drag = method.system, method.system.seas, method.drag
    direction, sea = np.unravel_index(damage.argmax(), damage.shape)
    loading = method.loading(
        system.design, state, drag.fields[direction], drag.blend[direction], drag.excursion[direction]
    )
    if method.wind:
        aerodynamic = method.wind.aerodynamic_damping(state, seas.directions[direction], method.states[direction])
        loading = loading._replace(damping=loading.damping + aerodynamic)
    own = method.states[direction] == sea
    loading = loading._replace(blend=loading.blend[own], damping=loading.damping[own])
    frequency = np.union1d(method.grid(state).frequency, np.linspace(*seas.frequency_range, 400))
    squared = np.zeros(len(frequency))
    for offset, share in zip(seas.spread_offsets, seas.spread_weights, strict=True):
        forces = method.transfer(system.design, state, loading, frequency, seas.directions[direction] + offset)
        stress = forces[:, 3 * section : 3 * section + 3, 0] @ state.stress_factors[section].T
        squared += share * np.abs(stress) ** 2 @ weights
    wind = None
    if method.wind and system.rotor:
        condition, cells = system.rotor.condition[sea], method.wind
        to_node = system.rotor.to_node(seas.directions[direction])[condition]
        terms = cells.coordinates(state, to_node, cells.inputs[condition], loading.damping[0])
        rows = np.hstack([state.hub_influence, state.modal_forces])[3 * section : 3 * section + 3]
        variance = weights @ (np.abs(state.stress_factors[section] @ rows @ terms) ** 2).sum(axis=0)
        wind = cells.frequency, np.maximum(variance, 0) / np.diff(cells.edges)
    return StressResponse(
        name=system.hot_spots.details[section].name,
        hs=float(seas.hs[sea]),
        tp=float(seas.tp[sea]),
        direction_deg=float(np.degrees(seas.directions[direction]).round(9)),
        frequency=frequency,
        wave_spectrum=seas.spectrum(frequency)[sea],
        transfer=np.sqrt(np.maximum(squared, 0)),
        wind_speed=float(seas.wind.speed[sea]) if seas.wind else None,
        wind=wind,
    )


def hapel_curves(system: System, state: State, rules: Sequence[int], points: dict[str, np.ndarray]) -> HapelCurves:
    """`points` holds, for each detail by name, the weights on its spots."""
    sections = section_numbers(system)
    curves: dict[str, dict[int, tuple[np.ndarray, np.ndarray]]] = {name: {} for name in points}
    for rule in rules:
        method = hapel_method(system, rule)
        height, ranges = method.stress_height_curve(state)
        for name, weights in points.items():
            curves[name][rule] = height, np.sqrt(np.maximum(weights @ ranges[sections[name]] ** 2, 0))
    return HapelCurves(method.distribution.height, method.distribution.exceeded, curves)


def run_diagnostics(case: Case, result: RunResult) -> RunDiagnostics:
    """Solves the case again, so that a run with no report keeps and computes nothing for one."""
    method = prepare_method(case, result.method)
    system = method.system
    state = system.state(system.design)
    damage = method.by_condition(method.damage(system.design, state))
    _, weights = system.hot_spots.worst_point(damage.sum(axis=(2, 3)))
    drawn = distinct_details(system, (detail.name for detail in result.details if detail.damage), DRAWN_DETAILS)

    responses, hapel = [], None
    if case.site and case.site.sea_states is not None:
        spectral = method if isinstance(method, Spectral) else Spectral(system, "dirlik")
        responses = [
            _stress_response(
                spectral, state, section, weights[section], np.tensordot(weights[section], damage[section], 1)
            )
            for section in drawn.values()
        ]
    if isinstance(method, ClassicHapel | SpreadHapel):
        points = {name: weights[section] for name, section in drawn.items()}
        hapel = hapel_curves(system, state, [case.hapel.period_rule], points)
    return RunDiagnostics(outline(system), mode_shapes(system), responses, hapel)
