"""Follows the clean structure's modes into each scenario by their shapes."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from screen.case.opening import with_overrides
from screen.case.schema.case import Case
from screen.environment.growth import on_common_zones
from screen.structure.model import REPORTED_MODES, BeamModel, assemble, build_beam_model
from screen.studies.campbell import Band
from screen.studies.explanation.mode_kinds import REPEATED, describe_modes, element_energy
from screen.studies.growth.results import FollowedMode
from screen.studies.growth.scenarios import Scenario

MOST_MODES = 48


def _repeated(eigenvalues: np.ndarray) -> np.ndarray:
    """(groups, modes): which modes share each frequency."""
    group = np.r_[0, np.cumsum(np.diff(np.log(eigenvalues)) > 2 * REPEATED)]
    return np.arange(group[-1] + 1)[:, None] == group[None, :]


def match(overlap: np.ndarray, groups: np.ndarray, other_groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each mode its partner among the others, one to one, and the share of their shapes that agrees.

    `overlap` (modes, others) holds the cosines between shapes. The shapes of a repeated frequency are any in
    a plane, so the squared cosines are summed over both groups, which no turn within a plane can change.
    """
    sizes = np.minimum.outer(groups.sum(axis=1), other_groups.sum(axis=1))
    similarity = groups.T @ (groups @ overlap**2 @ other_groups.T / sizes) @ other_groups
    rows, partners = linear_sum_assignment(similarity, maximize=True)
    return partners, np.minimum(similarity[rows, partners], 1.0)


def _busiest_bays(structure: BeamModel, shapes: np.ndarray, bays: Mapping[str, int]) -> list[int]:
    """For each mode, the bay whose braces hold most of its kinetic energy."""
    mesh, energy = structure.mesh, element_energy(structure, shapes)
    bay = np.array([bays.get(member.name, 0) for member in mesh.members])[mesh.member]
    by_bay = (np.arange(1, max(bay.max(), 1) + 1)[:, None] == bay[None, :]) @ energy
    return (1 + by_bay.argmax(axis=0)).tolist()


def follow_modes(
    case: Case, scenarios: Sequence[Scenario], bands: Sequence[Band], bays: Mapping[str, int]
) -> list[FollowedMode]:
    """All scenarios lie on one mesh here, so that their shapes can be compared, weighted by the clean mass.

    Each is matched with the clean structure itself. A chain of small steps would depend on their order,
    and would swap two modes that veer past each other.
    """
    common, thickness = on_common_zones(case, {s.name: s.case.marine_growth.zones for s in scenarios})
    effects = dict.fromkeys(scenario.case.marine_growth.effect for scenario in scenarios)
    fouled = {effect: build_beam_model(with_overrides(common, {"marine_growth.effect": effect})) for effect in effects}
    zones = range(thickness.shape[1])
    clean = build_beam_model(with_overrides(common, {f"marine_growth.zones.{zone}.thickness": 0.0 for zone in zones}))
    solver, size = clean.solver, clean.mesh.size

    # Growth changes the order of the modes, so more are followed than the bands can come to hold.
    in_reach = max(model.modes_below(bands[-1].highest_hz) for model in fouled.values()) if bands else 0
    wanted = min(max(round(1.3 * in_reach), REPORTED_MODES + 2), MOST_MODES, size - 1)
    eigenvalues, shapes = clean.eigenpairs(wanted + 1)
    described, busiest = describe_modes(clean, eigenvalues, shapes), _busiest_bays(clean, shapes, bays)
    groups = _repeated(eigenvalues)[:-1]  # the last may lack its twin
    groups = groups[:, : groups.sum()]
    mass = solver.assemble(clean.matrices.mass)

    frequencies, similarities = [], []
    for scenario, row in zip(scenarios, thickness, strict=True):
        design = np.r_[clean.design[: len(clean.design) - len(row)], row]
        model = fouled[scenario.case.marine_growth.effect]
        matrices = assemble(model.beams, model.solver, design)
        values, others = solver.eigenpairs(matrices.stiffness, matrices.mass, min(2 * wanted + 4, size))
        momenta = mass @ others
        overlap = shapes[:, : groups.shape[1]].T @ momenta / np.sqrt((others * momenta).sum(axis=0))
        partners, similarity = match(overlap, groups, _repeated(values))
        frequencies.append(np.sqrt(values[partners]) / (2 * np.pi))
        similarities.append(similarity)

    followed = []
    for members in map(np.flatnonzero, groups):
        mode = described[members[0]]
        found = [
            mode.frequency_hz if scenario.is_clean else float(row[members].mean())
            for scenario, row in zip(scenarios, frequencies, strict=True)
        ]
        clear = [band for band in bands if not band.holds(mode.frequency_hz)]
        followed.append(
            FollowedMode(
                numbers=(members + 1).tolist(),
                kind=mode.kind,
                description=mode.description,
                bay=busiest[members[0]] if mode.kind == "local" else None,
                clean_frequency_hz=mode.frequency_hz,
                frequencies_hz=found,
                changes=[frequency / mode.frequency_hz - 1 for frequency in found],
                similarities=[float(row[members].mean()) for row in similarities],
                harmonics_entered=[[band.harmonic for band in clear if band.holds(frequency)] for frequency in found],
            )
        )
    return followed
