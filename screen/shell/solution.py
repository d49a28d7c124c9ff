"""The influence factors of a joint on one mesh.

Its members are the braces in their order, and last the chord's upper part. Each has the six `COMPONENTS`.
"""

from typing import NamedTuple

import numpy as np
import scipy
from jaxtyping import Float, Int
from scipy.linalg import block_diag

from screen.shell.element import surface_stress
from screen.shell.flexibility import AXIAL_AND_BENDING, local_flexibility
from screen.shell.meshing import ShellMesh
from screen.shell.read_out import ONTO_PLATE, SIDES, hot_spot_stress, padded_angles, read_out_lines, sampled_angles
from screen.shell.shape import Shape
from screen.shell.unit_loads import AT_A_TIME, STEEL, chord_end, loaded_ends, moved_along, respond, with_top_clamped
from screen.structure.sizes import tube_area, tube_second_moment

NEAREST_ELEMENTS = 24  # to each read-out point, whose Gauss points surround it


class Solution(NamedTuple):
    factors: Float[np.ndarray, "braces 2 angles members 6"]
    """Pa at the chord's side and the brace's of each weld, for 1 N or 1 N·m at each member's node.
    The angles are the `padded_angles`."""
    flexibility: Float[np.ndarray, "braces 3"]
    nodes: Float[np.ndarray, "nodes 3"]
    elements: Int[np.ndarray, "elements 8"]
    member: Int[np.ndarray, "elements"]  # as in `ShellMesh`
    thickness: Float[np.ndarray, "elements"]
    von_mises: Float[np.ndarray, "elements members 3"]
    """On the worse face, over the nominal stress of each member's Fx, My and Mz."""


def nominal_stresses(shape: Shape) -> Float[np.ndarray, "members 6"]:
    """1/A for Fx, and 1/W for the rest, with the section modulus W in bending."""
    tubes = [*shape.given.braces.values(), shape.given.chord]
    diameter, wall = np.array([(tube.diameter, tube.thickness) for tube in tubes]).T
    in_bending = diameter / 2 / tube_second_moment(diameter, wall)
    return np.column_stack([1 / tube_area(diameter, wall), *[in_bending] * 5])


def lever_arms(shape: Shape) -> Float[np.ndarray, "braces angles members"]:
    """The arm (m) of a shear force on each member's cut end: to each point of its own weld, or to its face."""
    braces, (_, top) = shape.braces, shape.given.chord.span
    angles = padded_angles(shape)
    arms = np.empty((*angles.shape, len(braces) + 1))
    arms[:, :, :-1] = [brace.end - brace.face for brace in braces]
    for number, brace in enumerate(braces):
        arms[number, :, number] = brace.end - brace.to_weld(angles[number])
        arms[number, :, -1] = top - brace.weld(angles[number])[:, 2]
    return arms


def for_loads_at(
    factors: Float[np.ndarray, "*points members 6"], stations: list[float]
) -> Float[np.ndarray, "*points members 6"]:
    """The factors for loads that act so far (m) from each member's node."""
    shift = block_diag(*map(moved_along, stations))
    return (factors.reshape(*factors.shape[:-2], -1) @ shift).reshape(factors.shape)


def stress_concentrations(
    shape: Shape, factors: Float[np.ndarray, "braces 2 angles members 6"]
) -> Float[np.ndarray, "braces 2 angles members 6"]:
    """For loads on the cut ends, over F/A, M/W, or F × lever arm / W (Fredheim 2012, equations 5.1 to 5.3)."""
    cuts = [*(brace.end for brace in shape.braces), shape.given.chord.span[1]]
    scfs = for_loads_at(factors, cuts) / nominal_stresses(shape)
    scfs[..., 1:3] /= lever_arms(shape)[:, None, :, :, None]
    return scfs


def _hot_spots(
    shape: Shape, mesh: ShellMesh, motion: Float[np.ndarray, "nodes 6 loads"]
) -> Float[np.ndarray, "braces 2 angles loads"]:
    centres = mesh.nodes[mesh.elements].mean(axis=1)
    points = padded_angles(shape)
    stresses = np.empty((len(shape.braces), len(SIDES), points.shape[1], motion.shape[-1]))
    for number, brace in enumerate(shape.braces):
        angles = sampled_angles(shape, brace, points[number], mesh.scale)
        for row, side in enumerate(SIDES):
            lines = read_out_lines(brace, side, shape.given.read_out, angles.ravel())
            own = np.flatnonzero(mesh.member == (0 if side == "chord" else number + 1))
            read_at = np.concatenate([lines.near, lines.far])
            _, nearest = scipy.spatial.KDTree(centres[own]).query(read_at, NEAREST_ELEMENTS)
            around = own[np.unique(nearest)]
            field = surface_stress(
                mesh.chosen(around), STEEL, motion[mesh.elements[around]].reshape(len(around), 48, -1)
            )
            stresses[number, row] = ONTO_PLATE @ hot_spot_stress(brace, side, lines, field).reshape(*angles.shape, -1)
    return stresses


def _von_mises(mesh: ShellMesh, motion: Float[np.ndarray, "nodes 6 loads"]) -> Float[np.ndarray, "elements loads"]:
    blocks = []
    for start in range(0, len(mesh.elements), AT_A_TIME):
        these = slice(start, start + AT_A_TIME)
        own_motion = motion[mesh.elements[these]].reshape(-1, 48, motion.shape[-1])
        faces = [surface_stress(mesh.chosen(these), STEEL, own_motion, face).von_mises() for face in (1, -1)]
        blocks.append(np.max(faces, axis=(0, 2)))
    return np.concatenate(blocks)


def solve(shape: Shape, mesh: ShellMesh) -> Solution:
    motion, compliance = respond(mesh, loaded_ends(shape, mesh), chord_end(mesh, shape.given.chord.span[0]))
    if shape.given.ends == "clamped":
        motion = motion @ with_top_clamped(compliance)
    factors = _hot_spots(shape, mesh, motion)
    pictured = (
        motion.reshape(*motion.shape[:2], -1, 6)[..., AXIAL_AND_BENDING] / nominal_stresses(shape)[:, AXIAL_AND_BENDING]
    )
    von_mises = _von_mises(mesh, pictured.reshape(*motion.shape[:2], -1))
    return Solution(
        factors=factors.reshape(*factors.shape[:3], -1, 6),
        flexibility=local_flexibility(shape, compliance),
        nodes=mesh.nodes,
        elements=mesh.elements,
        member=mesh.member,
        thickness=mesh.thickness,
        von_mises=von_mises.reshape(len(von_mises), -1, 3).astype(np.float32),
    )
