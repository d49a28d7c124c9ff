"""The members that stand in the wind: one strip for each element above still water."""

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, pytree
from screen.case.schema.case import Case
from screen.structure.model import BeamModel
from screen.structure.sizes import Sizes, sizes_at
from screen.structure.unit_loads import UnitLoads, normal_to_elements


@pytree
class Tower:
    """A strip carries two loads, one along each normal of its member."""

    element: Int[Array, "strips"]
    height: Float[Array, "strips"]  # m above still water
    length: Float[Array, "strips"]  # m
    normals: Float[Array, "strips 2 3"]
    sizes: Sizes


def tower_of(case: Case, structure: BeamModel) -> Tower:
    mesh = structure.mesh
    element = np.flatnonzero(mesh.elevation > 0)
    sizes = sizes_at(case, mesh, structure.paths, element, np.full(len(element), 0.5))
    return Tower(element, mesh.elevation[element], mesh.length[element], mesh.axes[element, 1:], sizes)


def tower_unit_loads(structure: BeamModel, tower: Tower) -> UnitLoads:
    return normal_to_elements(structure.mesh, tower.element, np.full((len(tower.element), 1), 0.5))
