"""The shapes and curves behind a result, which only a report needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from screen.case.geometry.frame import Position
from screen.case.schema.case import Case
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.methods.hull_motions import of_motions
from screen.methods.method import Solution
from screen.methods.one_sea_state import random_readings, wave_readings
from screen.methods.wave_response import WavePlan
from screen.pipeline.methods import hapel_method, linear_plan, prepare_method
from screen.pipeline.prepare import Prepared
from screen.pipeline.solve import solve
from screen.structure.assembly import line_masses
from screen.structure.model import REPORTED_MODES, BeamModel, build_beam_model
from screen.structure.topology import find_topology
from screen.studies.campbell import harmonic_bands
from screen.studies.explanation.mode_kinds import Mode, describe_modes, element_motion
from screen.studies.explanation.worst_points import WorstPoints, worst_points
from screen.studies.run import RunResult
from screen.studies.sea_results import SwellResult, swell_result


@dataclass(frozen=True, eq=False)
class Outline:
    """The structure as tubes, one for each element. Lengths are in m."""

    ends: np.ndarray  # (elements, 2, 3)
    diameter: np.ndarray  # of the steel
    members: list[str]  # of each element
    links: np.ndarray  # (rigid links, 2, 3)
    masses: dict[str, list[float]]  # the place of each point mass, by its node
    water_depth: float | None
    chords: dict[
        tuple[str, Position], list[str]
    ]  # the members on which a brace stands, by its name and its end's place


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
    swell: SwellResult | None = None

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
class MotionTransfer:
    """A hull's response amplitude operators, with the drag and the wind of its most common sea state."""

    hs: float
    direction_deg: float
    frequency: np.ndarray  # Hz
    amplitude: np.ndarray  # (6, frequencies): m and rad, for each metre of wave amplitude


@dataclass(frozen=True, eq=False)
class RunDiagnostics:
    worst_points: WorstPoints
    outline: Outline
    shapes: list[ModeShape]
    responses: list[StressResponse]
    """Empty where the case has no sea states, but a table of wave heights."""
    hapel: HapelCurves | None
    motions: MotionTransfer | None = None  # None unless it floats
    campbell_modes: Sequence[Mode] = ()  # all up to the rotor's highest band; none without a rotor


def outline(case: Case, structure: BeamModel) -> Outline:
    mesh, frame, site = structure.mesh, structure.mesh.frame, case.site
    braces = find_topology(frame).braces
    return Outline(
        ends=mesh.ends,
        diameter=structure.beams.sizes.diameter(structure.design),
        members=[mesh.members[index].name for index in mesh.member],
        links=np.array([[frame.nodes[node] for node in link] for link in frame.rigid_links]).reshape(-1, 2, 3),
        masses={node: np.add(frame.nodes[node], body.offset).tolist() for node, body in frame.masses.items()},
        water_depth=site.water_depth if site else None,
        chords={(b.end.member.name, frame.nodes[b.end.node]): [end.member.name for end in b.chord] for b in braces},
    )


def mode_shapes(structure: BeamModel, count: int = REPORTED_MODES) -> list[ModeShape]:
    mesh = structure.mesh
    # One more than asked for, to tell whether the last is repeated.
    eigenvalues, shapes = structure.eigenpairs(count + 1)
    motion = np.stack([element_motion(mesh, shapes, along) for along in (0.0, 0.5, 1.0)], axis=1)
    mass = line_masses(structure.beams, structure.design).lateral @ mesh.length
    mass += sum(body.mass for body in mesh.frame.masses.values())
    # A mass-normalised translation peaks above 1/√mass. Scaling up less than that would draw rounding as a shape.
    peak = np.maximum(np.linalg.norm(motion, axis=2).max(axis=(0, 1)), mass**-0.5)
    described = describe_modes(structure, eigenvalues, shapes)[:count]
    return [ModeShape(mode, motion[..., index] / peak[index]) for index, mode in enumerate(described)]


def modal_diagnostics(case: Case, count: int) -> tuple[Outline, list[ModeShape]]:
    structure = build_beam_model(case)
    return outline(case, structure), mode_shapes(structure, count)


def _squared_transfer(
    plan: WavePlan, seas: Seas, solution: Solution, direction: Direction, state: int, frequency: np.ndarray, number: int
) -> np.ndarray:
    """(spots, frequencies): |H|² of one detail's stress in one of the direction's sea states, MPa²/m².

    Wind sea and swell count by their shares of the wave spectrum at each frequency.
    """
    factors = solution.hot_spots.factors[number]
    spectra = np.array([system.spectrum(frequency)[direction.states[state]] for system in seas.systems]) + 1e-300
    squared = np.zeros((len(factors), len(frequency)))
    for system, weight in zip(seas.systems, spectra / spectra.sum(axis=0), strict=True):
        for share, readings in wave_readings(plan, seas, solution, direction, system, [state], frequency):
            squared += weight * share * np.abs(factors @ readings[0, number]) ** 2
    return squared


def _rotor_spectrum(
    seas: Seas, solution: Solution, direction: Direction, state: int, number: int, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray] | None:
    """Frequencies (Hz) and the stress spectrum (MPa²/Hz) at the point that `weights` makes of a detail's spots."""
    wind = random_readings(seas, solution, direction, state)
    if wind is None:
        return None
    stress = solution.hot_spots.factors[number] @ wind.of_detail(number)
    variance = weights @ (np.abs(stress) ** 2).sum(axis=0)
    return wind.frequency, np.maximum(variance, 0) / wind.width


def _stress_response(
    plan: WavePlan, seas: Seas, solution: Solution, name: str, number: int, weights: np.ndarray, damage: np.ndarray
) -> StressResponse:
    """`weights` blends the detail's spots into its worst point; `damage` is by direction and its sea states there."""
    index, state = map(int, np.unravel_index(damage.argmax(), damage.shape))
    direction = seas.direction(index)
    sea = direction.states[state]
    frequency = np.union1d(plan.grid(seas, solution, direction).frequency, np.linspace(*seas.frequency_range, 400))
    squared = weights @ _squared_transfer(plan, seas, solution, direction, state, frequency, number)
    return StressResponse(
        name=name,
        hs=float(seas.wind_sea.hs[sea]),
        tp=float(seas.wind_sea.tp[sea]),
        direction_deg=float(np.degrees(direction.heading).round(9)),
        frequency=frequency,
        wave_spectrum=seas.spectrum(frequency)[sea],
        transfer=np.sqrt(np.maximum(squared, 0)),
        wind_speed=float(seas.wind.speed[sea]) if seas.wind else None,
        wind=_rotor_spectrum(seas, solution, direction, state, number, weights),
        swell=swell_result(seas, sea),
    )


def _motion_transfer(prepared: Prepared, solution: Solution) -> MotionTransfer:
    seas = prepared.seas
    index, state = map(int, np.unravel_index(seas.shares.argmax(), seas.shares.shape))
    direction, frequency = seas.direction(index), np.linspace(0.025, 0.25, 300)
    plan, motions = linear_plan(prepared), of_motions(solution)
    headings = wave_readings(plan, seas, motions, direction, seas.wind_sea, [state], frequency)
    squared = np.sum([share * np.abs(readings[0, 0]) ** 2 for share, readings in headings], axis=0)
    hs, degrees = float(seas.hs[direction.states[state]]), float(np.degrees(direction.heading).round(9))
    return MotionTransfer(hs, degrees, frequency, np.sqrt(squared))


def hapel_curves(
    prepared: Prepared, solution: Solution, rules: Sequence[int], points: dict[str, np.ndarray]
) -> HapelCurves:
    """`points` holds, for each detail by name, the weights on its spots."""
    curves: dict[str, dict[int, tuple[np.ndarray, np.ndarray]]] = {name: {} for name in points}
    for rule in rules:
        method = hapel_method(prepared, rule)
        height, ranges = method.stress_height_curve(prepared.seas, solution)
        for name, weights in points.items():
            squared = weights @ ranges[prepared.catalogue.numbers[name]] ** 2
            curves[name][rule] = height, np.sqrt(np.maximum(squared, 0))
    return HapelCurves(method.distribution.height, method.distribution.exceeded, curves)


def run_diagnostics(case: Case, result: RunResult) -> RunDiagnostics:
    """Solves the case again, so that a run with no report keeps and computes nothing for one."""
    prepared, method = prepare_method(case, result.method)
    seas, solution = prepared.seas, solve(prepared)
    worst = worst_points(prepared, method, solution, result)

    responses, hapel = [], None
    if case.site and case.site.sea_states is not None:
        plan = linear_plan(prepared)
        for (name, number), weights, damage in zip(worst.numbers.items(), worst.weights, worst.damage, strict=True):
            responses.append(_stress_response(plan, seas, solution, name, number, weights, damage))
    if result.method == "hapel":
        points = dict(zip(worst.numbers, worst.weights, strict=True))
        hapel = hapel_curves(prepared, solution, [case.hapel.period_rule], points)
    motions = _motion_transfer(prepared, solution) if prepared.offsets else None
    structure, in_bands = prepared.structure, []
    if bands := harmonic_bands(case):
        count = max(structure.modes_below(bands[-1].highest_hz), 1)
        in_bands = describe_modes(structure, *structure.eigenpairs(count + 1))[:count]
    return RunDiagnostics(worst, outline(case, structure), mode_shapes(structure), responses, hapel, motions, in_bands)
