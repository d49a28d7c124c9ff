"""Sixteen hot spots a section, each a linear blend of the section's three forces."""

from collections.abc import Sequence

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import Case
from screen.case.schema.fatigue import Curve
from screen.structure.mesh import Mesh
from screen.structure.recovery import Gauge
from screen.structure.sizes import Sizes, sizes_at, tube_area, tube_second_moment
from screen.structure.topology import End

FIRST, SECOND = np.triu_indices(3)
"""The six pairs of a section's three forces."""
SPOTS = 16
RING_ANGLES = 2 * np.pi * np.arange(SPOTS) / SPOTS
RING = np.stack([np.ones(SPOTS), np.cos(RING_ANGLES), np.sin(RING_ANGLES)], axis=1)

FINE_SPOTS = 9 * SPOTS
# Damage is smooth and periodic around a girth weld, so its Fourier series through the sixteen spots
# finds the worst point between them, to 0.3 %.
RING_INTERPOLATION = np.fft.irfft(np.fft.rfft(np.eye(SPOTS)) * np.r_[np.ones(SPOTS // 2), 0.5], FINE_SPOTS) * (
    FINE_SPOTS / SPOTS
)


def section_gauge(mesh: Mesh, end: End, references: Sequence[np.ndarray]) -> Gauge:
    """Axial force and two bending moments at a member end.

    The first moment pulls on the side of the tube towards the first of `references` that is not
    along the member; the second on the side 90° on, turning about the direction into the member.
    """
    outward = -end.direction
    sideways = (reference - (reference @ outward) * outward for reference in references)
    first = next(vector for vector in sideways if np.linalg.norm(vector) > 0.1)
    first = first / np.linalg.norm(first)
    weights = np.zeros((3, 6))
    weights[0, :3], weights[1, 3:], weights[2, 3:] = outward, np.cross(first, outward), -first
    return Gauge(*mesh.end_element[end.member.name, end.node], weights)


def end_sizes(case: Case, mesh: Mesh, paths: Sequence[str], ends: Sequence[End]) -> Sizes:
    places = np.array([mesh.end_element[end.member.name, end.node] for end in ends], int).reshape(-1, 2)
    return sizes_at(case, mesh, paths, places[:, 0], places[:, 1].astype(float))


def nominal_stress(diameter: Array, wall: Array) -> Array:
    """(sections, 3): MPa at the outer surface for 1 N of axial force and 1 N·m of each moment."""
    bending = diameter / 2 / tube_second_moment(diameter, wall)
    return 1e-6 * namespace(diameter).stack([1 / tube_area(diameter, wall), bending, bending], axis=-1)


def thickness_factor(curves: Sequence[Curve], wall: Array, largest_scf: Array) -> Array:
    """(t/t_ref)^k on the stress, for the wall (m) that the crack grows through."""
    xp = namespace(wall, largest_scf)
    reference = np.array([curve.reference_thickness for curve in curves])
    usual = np.array([curve.thickness_exponent for curve in curves])
    given = np.array([curve.thickness_exponent_above_scf_10 for curve in curves], float)
    raised = np.where(np.isnan(given), usual, given)
    return xp.maximum(wall / reference, 1.0) ** xp.where(largest_scf > 10, raised, usual)


def stress_pairs(stress_factors: Array) -> Array:
    """(sections, spots, 6): what takes the covariances of a section's pairs of forces to each spot's variance."""
    return stress_factors[:, :, FIRST] * stress_factors[:, :, SECOND] * np.where(FIRST == SECOND, 1, 2)[None, None]


def force_pairs(rows: Array, covariance: Array) -> Array:
    """(cases, sections, 6): the covariances of the forces that `rows` (outputs, terms) make of some terms."""
    xp = namespace(rows, covariance)
    if rows.shape[1] <= 24:  # for few terms, one product over all their pairs is the quicker
        forces = rows.reshape(-1, 3, rows.shape[1])
        return xp.tensordot(covariance, forces[:, FIRST, :, None] * forces[:, SECOND, None, :], ((1, 2), (2, 3)))
    spread = xp.tensordot(covariance, rows, (2, 1)).reshape(*covariance.shape[:2], -1, 3)
    forces = rows.T.reshape(1, *spread.shape[1:])
    return xp.stack(
        [(spread[..., i] * forces[..., j]).sum(axis=1) for i, j in zip(FIRST, SECOND, strict=True)], axis=-1
    )
