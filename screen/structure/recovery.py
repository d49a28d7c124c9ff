"""Section forces from the motion of the structure."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, segment_sum
from screen.structure.assembly import Matrices
from screen.structure.mesh import Mesh, local_scaling


class Gauge(NamedTuple):
    """Three readings of the force and moment that a node applies to one end of an element."""

    element: int
    end: int
    weights: np.ndarray  # (3 readings, 6): on the global force, then the global moment


class Recovery:
    """Three force outputs for each of a list of sections, each the sum of its gauges."""

    def __init__(self, mesh: Mesh, sections: Sequence[Sequence[Gauge]]) -> None:
        self.mesh = mesh
        self.count = 3 * len(sections)
        gauges = [gauge for section in sections for gauge in section]
        owner = np.repeat(np.arange(len(sections)), [len(section) for section in sections])
        self.element = np.array([gauge.element for gauge in gauges], int)
        self.output = 3 * owner[:, None] + np.arange(3)[None, :]
        # A reading is the work done on a virtual motion of the end, so it transforms like a motion.
        scaling = local_scaling(mesh.axes[self.element], mesh.length[self.element])
        self.weights = np.zeros((len(gauges), 3, 12))
        for index, gauge in enumerate(gauges):
            self.weights[index, :, 6 * gauge.end : 6 * gauge.end + 6] = gauge.weights @ scaling[index].T

    def _rows(self, local: Array) -> Array:
        return self.weights @ local[self.element] @ self.mesh.transform[self.element]

    def elastic(self, matrices: Matrices) -> Array:
        """(unknowns, outputs): each output's elastic force for a unit value of each unknown."""
        slots = self.mesh.dofs[self.element][:, None, :] * self.count + self.output[:, :, None]
        rows = self._rows(matrices.local_stiffness)
        return segment_sum(rows.ravel(), slots.ravel(), self.mesh.size * self.count).reshape(-1, self.count)

    def apply(self, local: Array, motions: Array, own_loads: Array = None) -> Array:
        """(outputs, columns): the readings of the element forces `local` times `motions`, less the elements' loads."""
        readings = self._rows(local) @ motions[self.mesh.dofs[self.element]]
        if own_loads is not None:
            readings = readings - self.weights @ own_loads[self.element]
        return segment_sum(readings.reshape(-1, motions.shape[1]), self.output.ravel(), self.count)

    def modal(self, matrices: Matrices, reduced_stiffness: Array, shapes: Array) -> Array:
        """(outputs, modes): the forces in each mode, with the inertia of the element itself."""
        inertial = self.apply(matrices.local_mass, shapes)
        return self.apply(matrices.local_stiffness, shapes) - inertial @ reduced_stiffness

    def direct(self, element: np.ndarray, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """What loads on a gauged element itself add to the outputs, as (load, output, value) triples.

        `shapes` (loads, 12) holds the consistent nodal forces of unit loads on the given elements.
        """
        load, gauge = np.nonzero(element[:, None] == self.element[None, :])
        values = -np.einsum("nri,ni->nr", self.weights[gauge], shapes[load])
        return np.repeat(load, 3), self.output[gauge].ravel(), values.ravel()
