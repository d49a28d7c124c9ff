"""The places where a load source acts on the structure, each as a list of unit loads."""

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, pytree, static
from screen.arrays.sparse_blocks import SparseBlocks
from screen.structure.elements import shape_functions
from screen.structure.mesh import Mesh


@pytree
class UnitLoads:
    motion: SparseBlocks
    """Loads × unknowns: the displacement along each load. Its transpose gives the loads on the unknowns."""
    element: Int[Array, "loads"]
    """The element on whose length each load acts; −1 for a load on a node."""
    end_loads: Float[Array, "loads 12"]
    """That element's consistent local forces."""
    ports: int = static(default=0)
    """How many of the first loads may answer the motion along them, through an impedance."""


def on_node(mesh: Mesh, node: str) -> UnitLoads:
    """Three global forces, then three global moments."""
    # In blocks of two loads on twelve unknowns, as those on elements are, so that both kinds can be joined.
    blocks = np.pad(mesh.node_transform[node], [(0, 0), (0, 6)]).reshape(3, 2, 12)
    dofs = np.tile(mesh.node_dofs[node], (3, 2))
    motion = SparseBlocks(blocks, np.arange(6).reshape(3, 2), dofs, (6, mesh.size), in_order=True)
    return UnitLoads(motion, np.full(6, -1), np.zeros((6, 12)), ports=6)


def normal_to_elements(
    mesh: Mesh, element: Int[np.ndarray, "cells"], along: Float[np.ndarray, "cells points"]
) -> UnitLoads:
    """Two forces at each point, one along each normal of its element. A cell's points lie on one element."""
    cells, loads_per_cell = len(element), 2 * along.shape[1]
    normal_shapes = shape_functions(along.ravel())[:, 1:]
    end_loads = normal_shapes.reshape(cells, loads_per_cell, 12)
    rows = np.arange(cells * loads_per_cell).reshape(cells, loads_per_cell)
    blocks = end_loads @ mesh.transform[element]
    motion = SparseBlocks(blocks, rows, mesh.dofs[element], (rows.size, mesh.size), in_order=True)
    return UnitLoads(motion, np.repeat(element, loads_per_cell), end_loads.reshape(-1, 12))


def followed_by(first: UnitLoads, second: UnitLoads) -> UnitLoads:
    """Both lists as one. Their blocks must hold equally many loads."""
    count, unknowns = first.motion.shape
    motion = SparseBlocks(
        values=np.concatenate([first.motion.values, second.motion.values]),
        rows=np.concatenate([first.motion.rows, second.motion.rows + count]),
        columns=np.concatenate([first.motion.columns, second.motion.columns]),
        shape=(count + second.motion.shape[0], unknowns),
        in_order=True,
    )
    element = np.concatenate([first.element, second.element])
    return UnitLoads(motion, element, np.concatenate([first.end_loads, second.end_loads]), first.ports)
