"""A joint's local flexibility: how much more a brace moves in the shell model than in a model of beams.

The beams are Timoshenko's, the brace is rigid from its node to the chord's face, and both of the chord's ends are
clamped. What remains are springs at the face, along and about the brace's own axes.
"""

from itertools import pairwise

import numpy as np
from jaxtyping import Float

from screen.shell.shape import UP, Brace, Shape
from screen.shell.unit_loads import CHORD_AXES, STEEL, moved_along, with_top_clamped
from screen.structure.mesh import rigid_transform
from screen.structure.sizes import tube_area, tube_second_moment, tube_shear_factor

AXIAL_AND_BENDING = [0, 4, 5]


def _beam_compliance(
    start: Float[np.ndarray, "3"], length: float, axes: Float[np.ndarray, "3 3"], diameter: float, wall: float
) -> Float[np.ndarray, "6 6"]:
    """∫ Sᵀ c S ds along a tube, for global loads at the origin. S gives its section forces, and c their strains."""
    size = np.array(diameter), np.array(wall)
    area, second_moment = tube_area(*size), tube_second_moment(*size)
    in_shear = STEEL.shear_modulus * area * tube_shear_factor(*size, np.array(STEEL.poisson))
    in_bending = STEEL.youngs_modulus * second_moment
    in_torsion = STEEL.shear_modulus * 2 * second_moment
    rigidities = np.array([STEEL.youngs_modulus * area, in_shear, in_shear, in_torsion, in_bending, in_bending])
    gauss_points = start + np.outer(length * (1 + np.array([-1, 1]) / np.sqrt(3)) / 2, axes[0])
    sections = np.kron(np.eye(2), axes) @ rigid_transform(-gauss_points).swapaxes(1, 2)
    return length / 2 * (sections.swapaxes(1, 2) @ (sections / rigidities[:, None])).sum(axis=0)


def _chord_compliance(shape: Shape, level: float) -> Float[np.ndarray, "6 6"]:
    """Of the chord from its fixed end up to a level. Its mid-surface is the shell's."""
    chord = shape.given.chord
    bottom, _ = chord.span
    total = np.zeros((6, 6))
    for lower, upper in pairwise(
        sorted(
            {bottom, level, *(edge for can in chord.cans for edge in (can.bottom, can.top) if bottom < edge < level)}
        )
    ):
        wall = chord.wall_at((lower + upper) / 2)
        total += _beam_compliance(lower * UP, upper - lower, CHORD_AXES, 2 * shape.radius + wall, wall)
    return total


def _as_beams(shape: Shape, brace: Brace) -> Float[np.ndarray, "12 12"]:
    """The compliance of one brace and of the chord's upper end, as in a `Response`."""
    bottom, top = shape.given.chord.span
    of_brace = rigid_transform(brace.node[None])[0].T @ np.kron(np.eye(2), brace.axes.T)  # its loads, at the origin
    of_chord = np.kron(np.eye(2), CHORD_AXES.T)
    shared = _chord_compliance(shape, float(np.clip(brace.given.offset, bottom, top)))
    at_face = brace.node + brace.face * brace.axes[0]
    own = _beam_compliance(at_face, brace.end - brace.face, brace.axes, brace.given.diameter, brace.wall)
    return np.block(
        [
            [of_brace.T @ (shared + own) @ of_brace, of_brace.T @ shared @ of_chord],
            [of_chord.T @ shared @ of_brace, of_chord.T @ _chord_compliance(shape, top) @ of_chord],
        ]
    )


def local_flexibility(shape: Shape, compliance: Float[np.ndarray, "loads loads"]) -> Float[np.ndarray, "braces 3"]:
    """Axial in m/N; in plane and out of plane in rad/(N·m)."""
    of_shells = compliance @ with_top_clamped(compliance)
    flexibilities = []
    for number, brace in enumerate(shape.braces):
        own = slice(6 * number, 6 * number + 6)
        beams = _as_beams(shape, brace)
        excess = of_shells[own, own] - (beams @ with_top_clamped(beams))[:6, :6]
        from_face = moved_along(brace.face)
        flexibilities.append(np.diag(from_face.T @ excess @ from_face)[AXIAL_AND_BENDING])
    return np.array(flexibilities)
