"""Forces at member ends.

The force and moment that a node applies to an element are k u − λ m u − f: from its stiffness, its inertia and the
load on its own length. A *reading* is any fixed blend of those six components, at one end or summed over several.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, pytree, static, take
from screen.arrays.sparse_blocks import SparseBlocks
from screen.structure.mesh import Mesh, local_scaling


class Gauge(NamedTuple):
    """A blend of the global force, then the global moment, that a node applies to one end of an element."""

    element: int
    end: int
    weights: tuple[float, ...]


Reading = tuple[Gauge, ...]
"""The sum of its gauges; with none it reads zero."""


def gauge(element: int, end: int, weights: Float[np.ndarray, "6"]) -> Reading:
    """A reading of one element end. Readings add as tuples do."""
    return (Gauge(element, end, tuple(weights.tolist())),) if weights.any() else ()


def end_forces(mesh: Mesh, member: str, node: str, axes: Float[np.ndarray, "3 3"]) -> list[Reading]:
    """Fx, Fy, Fz, Mx, My and Mz that the node applies to the member, along the rows of `axes`."""
    element, end = mesh.end_element[member, node]
    return [gauge(element, end, weights) for weights in np.kron(np.eye(2), axes)]


def blended(terms: Iterable[tuple[float, Reading]]) -> Reading:
    """The sum of some readings, each times a factor."""
    weights: dict[tuple[int, int], np.ndarray] = defaultdict(lambda: np.zeros(6))
    for factor, reading in terms:
        for part in reading:
            weights[part.element, part.end] += factor * np.array(part.weights)
    return tuple(part for place, total in weights.items() for part in gauge(*place, total))


@pytree
class Readings:
    """A list of readings, as the gauges that make them up."""

    reading: Int[Array, "gauges"]  # which reading each gauge adds to
    element: Int[Array, "gauges"]
    weights: Float[Array, "gauges 12"]  # on the element's local end forces
    dofs: Int[Array, "gauges 12"]
    transform: Float[Array, "gauges 12 12"]
    count: int = static()
    unknowns: int = static()


def prepare_readings(mesh: Mesh, readings: Sequence[Reading]) -> Readings:
    gauges = [part for reading in readings for part in reading]
    owner = np.repeat(np.arange(len(readings)), [len(reading) for reading in readings])
    element = np.array([part.element for part in gauges], int)
    end = np.array([part.end for part in gauges], int)
    on_global = np.array([part.weights for part in gauges]).reshape(-1, 6)

    # A reading is the work done on a virtual motion of the end, so it transforms like a motion.
    scaling = local_scaling(mesh.axes[element], mesh.length[element])
    by_end = np.zeros((len(gauges), 2, 6))
    by_end[np.arange(len(gauges)), end] = np.einsum("gij,gj->gi", scaling, on_global)
    return Readings(
        reading=owner,
        element=element,
        weights=by_end.reshape(-1, 12),
        dofs=mesh.dofs[element],
        transform=mesh.transform[element],
        count=len(readings),
        unknowns=mesh.size,
    )


def reading_matrix(readings: Readings, local: Float[Array, "elements 12 12"]) -> SparseBlocks:
    """Readings × unknowns: what the end forces `local` × displacement add to each reading.

    With the local stiffness that is the elastic part, and with the local mass the part per unit of acceleration.
    """
    on_local = (readings.weights[:, :, None] * take(local, readings.element)).sum(axis=1)
    on_unknowns = (on_local[:, :, None] * readings.transform).sum(axis=1)
    shape = (readings.count, readings.unknowns)
    return SparseBlocks(on_unknowns[:, None, :], readings.reading[:, None], readings.dofs, shape)


def own_load_matrix(
    readings: Readings, element: Int[np.ndarray, "loads"], end_loads: Float[np.ndarray, "loads 12"]
) -> SparseBlocks:
    """Loads × readings: what a unit load on a gauged element itself adds, which is minus its share of the ends."""
    load, on_it = np.nonzero(element[:, None] == readings.element[None, :])
    values = -(readings.weights[on_it] * end_loads[load]).sum(axis=1)
    shape = (len(element), readings.count)
    return SparseBlocks(values[:, None, None], load[:, None], readings.reading[on_it, None], shape)
