"""The places where a load source acts on the structure, each as a list of unit loads."""

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, pytree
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


def on_node(mesh: Mesh, node: str) -> UnitLoads:
    """Three global forces, then three global moments."""
    transform, dofs = mesh.node_transform[node], mesh.node_dofs[node]
    motion = SparseBlocks(transform[None], np.arange(6)[None], dofs[None], (6, mesh.size), in_order=True)
    return UnitLoads(motion, np.full(6, -1), np.zeros((6, 12)))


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
