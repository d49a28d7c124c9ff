"""The motion of a meshed joint under six unit loads on each member, from one factorisation.

Every member's cut end is a rigid ring. The chord's lower ring is fixed. Each other ring follows a *master*: a point
with six unknowns, which lies at the member's node, so that all loads refer to the nodes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Int
from scipy.sparse import bsr_array, csc_array, csr_array
from scipy.sparse.linalg import splu

from screen.shell.element import Material, stiffness
from screen.shell.meshing import ShellMesh
from screen.shell.plane_mesh import SAME_PLACE
from screen.shell.shape import UP, Shape
from screen.structure.mesh import rigid_transform

STEEL = Material(210e9, 0.3)
"""Stresses do not depend on Young's modulus."""
CHORD_AXES = np.array([UP, [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]])
"""Rows x, y and z of the chord's upper part: x along it, and z towards the bearing 0."""
AT_A_TIME = 1000  # elements


class LoadedEnd(NamedTuple):
    nodes: Int[np.ndarray, "ring"]
    master: Float[np.ndarray, "3"]  # m
    axes: Float[np.ndarray, "3 3"]  # along which its loads act


def chord_end(mesh: ShellMesh, level: float) -> Int[np.ndarray, "ring"]:
    inside = np.unique(mesh.elements[mesh.member <= 0])
    return inside[np.abs(mesh.nodes[inside, 2] - level) < SAME_PLACE]


def loaded_ends(shape: Shape, mesh: ShellMesh) -> list[LoadedEnd]:
    """Of each brace, and last the chord's upper one."""
    ends = []
    for number, brace in enumerate(shape.braces):
        own = np.unique(mesh.elements[mesh.member == number + 1])
        ends.append(LoadedEnd(own[brace.station_of(mesh.nodes[own]) > brace.end - SAME_PLACE], brace.node, brace.axes))
    return [*ends, LoadedEnd(chord_end(mesh, shape.given.chord.span[1]), np.zeros(3), CHORD_AXES)]


class _Unknowns(NamedTuple):
    """Each node moves with one block of six. The masters' blocks come last but for the fixed one."""

    block: Int[np.ndarray, "nodes"]
    from_block: Float[np.ndarray, "nodes 6 6"]  # the node's motion for a unit of each unknown
    free_nodes: int


def _unknowns(mesh: ShellMesh, ends: Sequence[LoadedEnd], fixed: Int[np.ndarray, "ring"]) -> _Unknowns:
    is_free = np.ones(len(mesh.nodes), bool)
    is_free[np.concatenate([fixed, *(end.nodes for end in ends)])] = False
    free_nodes = int(is_free.sum())
    block = np.cumsum(is_free) - 1
    from_block = np.tile(np.eye(6), (len(mesh.nodes), 1, 1))
    for number, end in enumerate(ends):
        block[end.nodes] = free_nodes + number
        from_block[end.nodes] = rigid_transform(mesh.nodes[end.nodes] - end.master) @ np.kron(np.eye(2), end.axes.T)
    block[fixed] = free_nodes + len(ends)
    return _Unknowns(block, from_block, free_nodes)


def _assemble(mesh: ShellMesh, unknowns: _Unknowns, material: Material) -> csc_array:
    count = int(unknowns.block.max())
    blocks = unknowns.block[mesh.elements].astype(np.int64)
    pairs, pair_of = np.unique(blocks[:, :, None] * (count + 1) + blocks[:, None, :], return_inverse=True)
    pair_of = pair_of.reshape(len(blocks), 64)
    sums = np.zeros((len(pairs), 6, 6))
    for start in range(0, len(blocks), AT_A_TIME):
        these = slice(start, start + AT_A_TIME)
        by_nodes = stiffness(mesh.chosen(these), material).reshape(-1, 8, 6, 8, 6).swapaxes(2, 3).copy()
        on_ring = (blocks[these] >= unknowns.free_nodes).any(axis=1)
        transforms = unknowns.from_block[mesh.elements[these][on_ring]]
        by_nodes[on_ring] = transforms.swapaxes(2, 3)[:, :, None] @ by_nodes[on_ring] @ transforms[:, None, :]
        touched, place = np.unique(pair_of[these].ravel(), return_inverse=True)
        adding = csr_array((np.ones(len(place)), (place, np.arange(len(place)))))
        sums[touched] += (adding @ by_nodes.reshape(-1, 36)).reshape(-1, 6, 6)

    rows, columns = np.divmod(pairs, count + 1)
    is_free = (rows < count) & (columns < count)
    starts = np.searchsorted(rows[is_free], np.arange(count + 1)).astype(np.int32)
    matrix = bsr_array((sums[is_free], columns[is_free].astype(np.int32), starts), shape=(6 * count, 6 * count))
    return matrix.tocsr().T  # it is symmetric


class Response(NamedTuple):
    """For Fx, Fy, Fz, Mx, My and Mz of each end in turn, of 1 N or 1 N·m."""

    motion: Float[np.ndarray, "nodes 6 loads"]  # m and rad
    compliance: Float[np.ndarray, "loads loads"]  # the masters' motions, along the loads


def respond(
    mesh: ShellMesh, ends: Sequence[LoadedEnd], fixed: Int[np.ndarray, "ring"], material: Material = STEEL
) -> Response:
    unknowns = _unknowns(mesh, ends, fixed)
    matrix = _assemble(mesh, unknowns, material)
    # It is positive definite, so the diagonal needs no search for pivots.
    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    count = 6 * len(ends)
    loads = np.zeros((matrix.shape[0], count), order="F")
    loads[-count:] = np.eye(count)
    del matrix
    solution = factors.solve(loads)
    del factors
    by_block = np.concatenate([solution, np.zeros((6, count))]).reshape(-1, 6, count)
    return Response(unknowns.from_block @ by_block[unknowns.block], solution[-count:])


def with_top_clamped(compliance: Float[np.ndarray, "loads loads"]) -> Float[np.ndarray, "loads loads"]:
    """Each column adds to a brace's unit load the reaction that holds the chord's upper end still.

    The chord's own loads stay as they are: they pass through the joint.
    """
    blend = np.eye(len(compliance))
    blend[-6:, :-6] = -np.linalg.solve(compliance[-6:, -6:], compliance[-6:, :-6])
    return blend


def moved_along(distance: float) -> Float[np.ndarray, "6 6"]:
    """The loads at a member's node for unit loads so far (m) along its axis: My = −a Fz, and Mz = a Fy."""
    return rigid_transform(np.array([[distance, 0.0, 0.0]]))[0].T
