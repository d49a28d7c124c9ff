"""Forces at member ends.

The force and moment that a node applies to an element are k u − λ m u − f: from its stiffness, its inertia and the
load on its own length. A *reading* is any blend of those six components, at one end or summed over several.
Its weights may follow the design, and so may the distance from the end at which it is taken.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Int
from scipy.sparse import csr_array

from screen.arrays import Array, namespace, pytree, segment_sum, static, take
from screen.arrays.sparse_blocks import SparseBlocks
from screen.structure.mesh import Mesh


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
class GaugeSettings:
    weights: Float[Array, "gauges 6"]  # as in `Gauge`
    inset: Float[Array, "gauges"]  # m, from the end to the section that is read


def listed_settings(readings: Iterable[Reading]) -> GaugeSettings:
    """The gauges' own weights, at the very ends."""
    weights = np.array([part.weights for reading in readings for part in reading]).reshape(-1, 6)
    return GaugeSettings(weights, np.zeros(len(weights)))


def _across_axis(vector: Float[Array, "gauges 3"]) -> Float[Array, "gauges 3"]:
    """The vector product with the element's axis, v × x, in the element's axes."""
    return namespace(vector).stack([0 * vector[:, 0], vector[:, 2], -vector[:, 1]], axis=1)


@pytree
class Readings:
    """A list of readings, as the gauges that make them up."""

    reading: Int[Array, "gauges"]  # which reading each gauge adds to
    element: Int[Array, "gauges"]
    settings: GaugeSettings
    at_end: Float[Array, "gauges 2"]  # 1 for the gauged end, and 0 for the other
    axes: Float[Array, "gauges 3 3"]  # the element's
    length: Float[Array, "gauges"]  # m
    dofs: Int[Array, "gauges 12"]
    transform: Float[Array, "gauges 12 12"]
    count: int = static()
    unknowns: int = static()

    @property
    def _local(self) -> tuple[Float[Array, "gauges 3"], Float[Array, "gauges 3"], Float[Array, "gauges 3"]]:
        """In the element's axes: the weights w on the force and m on the moment, and m × e for e into the element."""
        in_halves = self.settings.weights.reshape(-1, 2, 1, 3)
        on_force, on_moment = (self.axes[:, None] * in_halves).sum(axis=3).swapaxes(0, 1)
        inward = self.at_end[:, :1] - self.at_end[:, 1:]
        return on_force, on_moment, inward * _across_axis(on_moment)

    @property
    def weights(self) -> Float[Array, "gauges 12"]:
        """On the element's local end forces. At the inset a the moment is M − a e × F."""
        xp = namespace(self.settings.weights, self.settings.inset, self.axes)
        on_force, on_moment, turned = self._local
        # The local bending moments are divided by the length, as their rotations are multiplied by it.
        scale = xp.stack([xp.ones_like(self.length), self.length, self.length], axis=1)
        on_end = xp.concatenate([on_force - self.settings.inset[:, None] * turned, scale * on_moment], axis=1)
        return (self.at_end[:, :, None] * on_end[:, None, :]).reshape(-1, 12)

    @property
    def load_weights(self) -> Float[Array, "gauges 12"]:
        """On the consistent forces f of a load on the element itself.

        The end forces lose f. The load q within the inset adds a q to the force and −a² e × q/2 to the moment.
        It is read a/3 from the end, off the linear load with the same total F and the same moment S L about the
        element's first end:

            q L = (4 − 6ξ) F + (12ξ − 6) S        with ξ = x/L
        """
        xp = namespace(self.settings.weights, self.settings.inset, self.axes)
        on_force, _, turned = self._local
        inset, length = self.settings.inset[:, None], self.length[:, None]
        on_load = (inset * on_force - inset**2 / 2 * turned) / length
        from_end = xp.clip(inset / (3 * length), 0.0, 1.0)
        place = self.at_end[:, :1] * from_end + self.at_end[:, 1:] * (1 - from_end)
        on_total, on_moment = (4 - 6 * place) * on_load, (12 * place - 6) * on_load
        # F is the sum of both ends' forces, and S the second end's force plus both ends' moments.
        on_end_moments = -_across_axis(on_moment)
        within_inset = xp.concatenate([on_total, on_end_moments, on_total + on_moment, on_end_moments], axis=1)
        return within_inset - self.weights


def prepare_readings(mesh: Mesh, readings: Sequence[Reading], settings: GaugeSettings | None = None) -> Readings:
    """`settings` take the place of the gauges' own."""
    gauges = [part for reading in readings for part in reading]
    element = np.array([part.element for part in gauges], int)
    end = np.array([part.end for part in gauges], int)
    return Readings(
        reading=np.repeat(np.arange(len(readings)), [len(reading) for reading in readings]),
        element=element,
        settings=settings or listed_settings(readings),
        at_end=np.eye(2)[end],
        axes=mesh.axes[element],
        length=mesh.length[element],
        dofs=mesh.dofs[element],
        transform=mesh.transform[element],
        count=len(readings),
        unknowns=mesh.size,
    )


def reading_matrix(readings: Readings, stiffness: Float[Array, "elements 12 12"]) -> SparseBlocks:
    """Readings × unknowns: the elastic part of each reading, from the elements' local `stiffness`."""
    return _on_unknowns(readings, readings.weights, stiffness)


def inertia_matrix(readings: Readings, mass: Float[Array, "elements 12 12"]) -> SparseBlocks:
    """The part per unit of acceleration. An element's inertia is a load of −m ü on itself."""
    return _on_unknowns(readings, -readings.load_weights, mass)


def _on_unknowns(
    readings: Readings, weights: Float[Array, "gauges 12"], local: Float[Array, "elements 12 12"]
) -> SparseBlocks:
    on_unknowns = weights[:, None, :] @ take(local, readings.element) @ readings.transform
    shape = (readings.count, readings.unknowns)
    return SparseBlocks(on_unknowns, readings.reading[:, None], readings.dofs, shape)


@pytree
class Wanted:
    """A few blends of the readings, to be worked out in place of all. No reading belongs to two of them."""

    blend: Int[Array, "readings"]  # the one that each reading adds to
    weight: Float[Array, "readings"]  # zero for a reading that none needs
    count: int = static()

    def of(self, values: Float[Array, "readings cases"]) -> Float[Array, "blends cases"]:
        return segment_sum(self.weight[:, None] * values, self.blend, self.count)

    def in_columns(self, matrix: SparseBlocks) -> SparseBlocks:
        """From a matrix with a column for each reading, to one with a column for each blend."""
        values = matrix.values * take(self.weight, matrix.columns)[:, None, :]
        return SparseBlocks(values, matrix.rows, take(self.blend, matrix.columns), (matrix.shape[0], self.count))


@pytree
class OwnLoads:
    """Each pair of a unit load and a gauge that lie on the same element."""

    load: Int[Array, "pairs"]
    gauge: Int[Array, "pairs"]
    end_loads: Float[Array, "pairs 12"]
    count: int = static()  # of all the loads

    def matrix(self, readings: Readings) -> SparseBlocks:
        """Loads × readings: what a unit load on a gauged element itself adds."""
        values = (take(readings.load_weights, self.gauge) * self.end_loads).sum(axis=1)
        columns = take(readings.reading, self.gauge)
        return SparseBlocks(values[:, None, None], self.load[:, None], columns[:, None], (self.count, readings.count))


def own_loads(
    readings: Readings, element: Int[np.ndarray, "loads"], end_loads: Float[np.ndarray, "loads 12"]
) -> OwnLoads:
    places = 2 + max(element.max(initial=0), readings.element.max(initial=0))

    def incidence(elements: np.ndarray) -> csr_array:
        """A load on a node has the element −1."""
        rows = np.arange(len(elements))
        return csr_array((np.ones(len(elements)), (rows, elements + 1)), shape=(len(elements), places))

    load, gauge_number = (incidence(element) @ incidence(readings.element).T).nonzero()
    return OwnLoads(load, gauge_number, end_loads[load], len(element))
