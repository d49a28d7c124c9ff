"""What makes the stress at a joint's worst hot spot, in the sea state that damages it most.

The stress is a sum σ = Σ σⱼ over the joint's members. A member's share is cov(σⱼ, σ)/var(σ): its part of the stress
at a typical peak. The shares sum to 1, and a negative one relieves the spot. The *governing load* is the set of axial
forces at such a peak, cov(Nⱼ, σ)/var(σ) for each unit of σ. Both come from the linearised response to waves and wind.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain

import numpy as np
from jaxtyping import Float

from screen.details.hot_spots import HotSpots
from screen.details.joints.by_influence import InfluenceJoints
from screen.details.joints.load_path import load_path_shares
from screen.environment.wave_systems import Direction
from screen.methods.method import Solution
from screen.methods.one_sea_state import random_readings, wave_readings
from screen.pipeline.methods import linear_plan
from screen.pipeline.prepare import Prepared
from screen.structure.readings import Gauge, GaugeSettings, prepare_readings
from screen.structure.reduction import prepare_reduction, reduce_structure
from screen.structure.topology import End


@dataclass(frozen=True)
class JointShares:
    stress: dict[str, float]  # by the name of a brace end, and "chord"
    load_path: dict[str, float]  # K, X and Y


@dataclass(frozen=True)
class Governing:
    """Where and when a detail takes most damage."""

    spot: int
    direction: int
    state: int  # among the direction's own


def _probed(prepared: Prepared, ends: list[list[End]], settings: GaugeSettings) -> Solution:
    """The solution for other details, each of whose readings is one gauge at one of its `ends`."""
    structure, design = prepared.structure, prepared.structure.design
    gauges = [(Gauge(*structure.mesh.end_element[end.member.name, end.node], ()),) for end in chain.from_iterable(ends)]
    unit_loads = {name: source.unit_loads for name, source in prepared.sources.items()}
    readings = prepare_readings(structure.mesh, gauges, settings)
    reduction = prepare_reduction(readings, unit_loads, prepared.reduction.mode_count)
    modes, responses = reduce_structure(structure.beams, structure.solver, reduction, design)
    loads = {name: source.at(design, responses[name]) for name, source in prepared.sources.items()}
    no_spots = np.zeros((len(ends), 0, len(ends[0])))
    return Solution(modes, loads, HotSpots(None, no_spots, np.zeros(len(ends), bool), (), ()))


def _covariances(
    prepared: Prepared, solution: Solution, direction: Direction, state_of: Mapping[int, int]
) -> dict[int, Float[np.ndarray, "probes probes"]]:
    """Of the readings of some details, each in a sea state of its own."""
    plan, seas, states = linear_plan(prepared), prepared.seas, sorted(set(state_of.values()))
    grid = plan.grid(seas, solution, direction)
    waves = []  # for each heading, its variance at each frequency and the readings per metre
    for system in seas.systems:
        variance = system.spectrum(grid.frequency, direction.states) * grid.weight[None, :]
        for share, readings in wave_readings(plan, seas, solution, direction, system, states, grid.frequency):
            waves.append((share * variance, readings))
    winds = {state: random_readings(seas, solution, direction, state) for state in states}
    found = {}
    for number, state in state_of.items():
        by_heading = [np.sqrt(own[state]) * readings[states.index(state), number] for own, readings in waves]
        amplitudes, wind = np.concatenate(by_heading, axis=1), winds[state]
        found[number] = (amplitudes @ amplitudes.conj().T).real + (wind.covariance(number) if wind else 0.0)
    return found


def _shares(group: InfluenceJoints, brace: int, covariance: Float[np.ndarray, "probes probes"]) -> JointShares:
    """The probes are each member's part of the stress, and then each member's axial force."""
    members = len(covariance) // 2
    with_stress = covariance[:, :members].sum(axis=1)
    variance = with_stress[:members].sum() or 1.0
    of_stress, axial_force = np.split(with_stress / variance, 2)

    geometry = group.law.geometry
    present = np.r_[True, geometry.arrangement.present[:, brace]]
    shares = {group.members[brace][row].name: float(of_stress[row]) for row in np.flatnonzero(present)}
    shares["chord"] = float(of_stress[-2:].sum())

    transverse = axial_force[:-2] * geometry.sine[:, brace]
    own_path = load_path_shares(transverse, geometry.arrangement.side[:, brace])
    return JointShares(shares, dict(zip("KXY", map(float, own_path), strict=True)))


def joint_shares(prepared: Prepared, spots: HotSpots, governing: Mapping[str, Governing]) -> dict[str, JointShares]:
    """For those of the named details that influence functions assess."""
    group = next((group for group in prepared.catalogue.groups if isinstance(group, InfluenceJoints)), None)
    chosen = {detail.name: brace for brace, detail in enumerate(group.details if group else [])}
    chosen = {name: brace for name, brace in chosen.items() if name in governing}
    if group is None or not chosen:
        return {}
    law, design, braces = group.law, prepared.structure.design, list(chosen.values())
    on_terms = np.array([spots.factors[prepared.catalogue.numbers[name], governing[name].spot] for name in chosen])
    weights = law.weights(design)[braces]
    on_members = np.einsum("bt,btmf->bmf", on_terms[:, : weights.shape[1]], weights)
    probes: Float[np.ndarray, "braces probes 6"] = np.concatenate([on_members, law.sections[braces, :, 0]], axis=1)
    settings = GaugeSettings(probes.reshape(-1, 6), np.tile(law.insets(design)[braces], (1, 2)).ravel())
    solution = _probed(prepared, [group.members[brace] * 2 for brace in braces], settings)

    by_direction: dict[int, dict[int, int]] = defaultdict(dict)
    for number, name in enumerate(chosen):
        by_direction[governing[name].direction][number] = governing[name].state
    covariances: dict[int, np.ndarray] = {}
    for index, state_of in by_direction.items():
        covariances |= _covariances(prepared, solution, prepared.seas.direction(index), state_of)
    return {name: _shares(group, brace, covariances[number]) for number, (name, brace) in enumerate(chosen.items())}
