"""The structure in the sea, reduced to what every method needs: influence factors and modes."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import scipy.sparse

from screen.arrays import Array, in_blocks, namespace, segment_sum
from screen.case.geometry.expansion import design_values, expand
from screen.case.schema.case import Case, document_of
from screen.constants import SECONDS_PER_YEAR
from screen.details.hot_spots import HotSpots
from screen.environment.seas import Seas, long_term_seas
from screen.fatigue.curves import SnCurve
from screen.loads.morison import Morison
from screen.loads.points import LoadPoints, load_points
from screen.loads.rotor import Rotor
from screen.structure.assembly import Assembly, Matrices
from screen.structure.mesh import build_mesh
from screen.structure.sparse import UnstableError

REPORTED_MODES = 10
MODE_CUTOFF = 4.0
"""Modes up to this multiple of the highest load frequency respond dynamically; the rest statically."""
ROTOR_CUTOFF = 1.5
"""The same for the rotor's loads, whose top band is weak."""
MOST_INFLUENCES = 1500
"""Influence factors grow as the square of the structure. With more outputs than this, each load is solved for."""
HIGHEST_CREST = 1.25
"""Times the largest Hs: five standard deviations of the surface."""


class Selection(NamedTuple):
    """Some sections only. Under JAX their numbers may be traced, as long as each place keeps its curve."""

    sections: Array
    curves: Sequence[SnCurve]


class State(NamedTuple):
    """The structure at one design. Outputs are the three forces of each section in turn."""

    reduced_stiffness: Array  # (modes, modes), rad²/s²
    section_forces: Callable[[Array], Array]  # static: (outputs, columns) from the first point loads, (loads, columns)
    point_shapes: Array  # (modes, loads): the modal forces for a unit load at each load point
    modal_forces: Array  # (outputs, modes): the section forces for a unit modal displacement
    stress_factors: Array  # (sections, spots, 3)
    curves: Sequence[SnCurve]  # of each section
    hub_influence: Array = None  # (outputs, 6): the section forces for unit loads on the turbine's node
    hub_shapes: Array = None  # (modes, 6)

    def static_response(self, loads: Array) -> tuple[Array, Array]:
        """Section forces and modal forces, from the first point loads along the first axis."""
        columns = loads.reshape(len(loads), -1)
        forces, modal = self.section_forces(columns), _weighed(self.point_shapes.T, columns)
        return forces.reshape(-1, *loads.shape[1:]), modal.reshape(-1, *loads.shape[1:])


def _weighed(influence: Array, loads: Array) -> Array:
    return namespace(influence, loads).tensordot(influence[: len(loads)], loads, (0, 0))


class System:
    """Prepared once for a case. The parts that only some commands need are built on first use."""

    def __init__(self, case: Case) -> None:
        self.case = case
        frame = expand(case)
        values = design_values(case, frame)
        self.paths = tuple(values)
        self.design = np.array(list(values.values()))
        self.mesh = build_mesh(case, frame)
        self.design_life = case.fatigue.design_life * SECONDS_PER_YEAR
        error = document_of(case).error
        if self.mesh.size < REPORTED_MODES + 2:
            raise error("structure", "is held or rigid almost everywhere, so it cannot vibrate. Free some nodes.")
        self.assembly = Assembly(case, self.mesh, self.paths)
        try:
            self.matrices = self.assembly.matrices(self.design)
            self.assembly.solver.factor(self.matrices.stiffness)
        except UnstableError:
            raise error(
                "structure",
                "buckles under its own weight, or is free to move. Check the supports, soil, sections and masses.",
            ) from None

    @cached_property
    def seas(self) -> Seas:
        return long_term_seas(self.case)

    @cached_property
    def hot_spots(self) -> HotSpots:
        spots = HotSpots(self.case, self.mesh, self.paths)
        if not spots.details:
            raise document_of(self.case).error("fatigue", "no weld or joint was found to assess. List fatigue.welds.")
        return spots

    @cached_property
    def points(self) -> LoadPoints:
        stretched = self.case.hydrodynamics.stretching == "wheeler"
        table = self.case.hapel.exceedance
        crest = stretched * max(
            HIGHEST_CREST * self.seas.hs.max(), 0.7 * table[-1].height if isinstance(table, list) else 0
        )
        points = load_points(self.mesh, self.seas.depth, crest, self.case.analysis.refinement.mesh)
        if not points.submerged:
            raise document_of(self.case).error(
                "structure",
                "no member lies between the seabed and still water, so waves cannot load it. "
                "z is 0 at still water and negative below.",
            )
        return points

    @cached_property
    def morison(self) -> Morison:
        return Morison(self.case, self.mesh, self.paths, self.points)

    @cached_property
    def rotor(self) -> Rotor | None:
        """None where the sea states have no wind."""
        if self.case.turbine is None or self.seas.wind is None:
            return None
        return Rotor(self.case, self.seas, self.mesh.frame.nodes[self.case.turbine.node][2])

    def at_hub(self, motions: Array) -> Array:
        """(columns, 6): the motion of the turbine's node."""
        assert self.case.turbine
        node = self.case.turbine.node
        return motions[self.mesh.node_dofs[node]].T @ self.mesh.node_transform[node].T

    def modes_below(self, frequency: float) -> int:
        """How many modes of the case's own design lie below a frequency (Hz)."""
        matrices = self.matrices
        return self.assembly.solver.count_below(matrices.stiffness, matrices.mass, (2 * np.pi * frequency) ** 2)

    @cached_property
    def mode_count(self) -> int:
        analysis = self.case.analysis
        # Two spare modes, since a repeated pair that the count cuts through is dropped.
        cutoff = max(
            MODE_CUTOFF * analysis.frequency_range[1], ROTOR_CUTOFF * self.rotor.highest_frequency if self.rotor else 0
        )
        wanted = max(self.modes_below(cutoff), REPORTED_MODES) + 2
        return min(max(round(wanted * analysis.refinement.modes), REPORTED_MODES + 2), self.mesh.size)

    @cached_property
    def _direct(self) -> np.ndarray:
        """(loads, outputs): what a load on a gauged element itself adds."""
        recovery = self.hot_spots.recovery
        load, output, value = recovery.direct(np.repeat(self.points.element, 2), self.points.local_shapes)
        size = len(self.points.local_shapes) * recovery.count
        return segment_sum(value, load * recovery.count + output, size).reshape(-1, recovery.count)

    def influence(self, matrices: Matrices, outputs: Array) -> tuple[Array, Array]:
        """(loads, outputs) and (outputs, 6): the section forces for a unit load at each point, and at the hub.

        By reciprocity, one solve for each output gives its response to a load anywhere.
        """
        deflections = self.assembly.solve(matrices.stiffness, self.hot_spots.recovery.elastic(matrices)[:, outputs])
        at_points = self.points.motion.times(deflections) + namespace(deflections).asarray(self._direct)[:, outputs]
        return at_points, self.at_hub(deflections) if self.rotor else None

    def _solved_forces(self, matrices: Matrices, loads: Array) -> Array:
        """As `_weighed`, by one solve for each column of `loads`."""
        mesh, points, cells = self.mesh, self.points, len(loads) // 4
        shapes = points.local_shapes[: len(loads)].reshape(cells, 4, 12).swapaxes(1, 2)

        def forces(block: Array) -> Array:
            on_elements = segment_sum(
                shapes @ block.reshape(cells, 4, -1), points.element[: 2 * cells : 2], len(mesh.length)
            )
            on_nodes = (mesh.transform.swapaxes(1, 2) @ on_elements).reshape(-1, block.shape[1])
            motions = self.assembly.solve(matrices.stiffness, segment_sum(on_nodes, mesh.dofs.ravel(), mesh.size))
            return self.hot_spots.recovery.apply(matrices.local_stiffness, motions, on_elements)

        return in_blocks(forces, loads, row_size=3000, axis=1)

    def state(self, design: Array, only: Selection | None = None) -> State:
        spots = self.hot_spots
        sections: Array = slice(None)
        outputs: Array = slice(None)
        if only:
            sections, outputs = only.sections, (3 * only.sections[:, None] + np.arange(3)[None, :]).ravel()
        matrices = self.assembly.matrices(design)
        reduced_stiffness, shapes = self.assembly.modal_basis(matrices, self.mode_count)
        if only or spots.recovery.count <= MOST_INFLUENCES:
            at_points, at_hub = self.influence(matrices, outputs)
            section_forces = partial(_weighed, at_points)
        else:
            section_forces, at_hub = partial(self._solved_forces, matrices), None
            if self.rotor:
                unit_loads = self.at_hub(scipy.sparse.eye_array(self.mesh.size, format="csr"))
                at_hub = spots.recovery.apply(
                    matrices.local_stiffness, self.assembly.solve(matrices.stiffness, unit_loads)
                )
        return State(
            reduced_stiffness=reduced_stiffness,
            section_forces=section_forces,
            point_shapes=self.points.motion.times(shapes).T,
            modal_forces=spots.recovery.modal(matrices, reduced_stiffness, shapes)[outputs],
            stress_factors=spots.stress_factors(design)[sections],
            curves=only.curves if only else spots.curves,
            hub_influence=at_hub,
            hub_shapes=self.at_hub(shapes) if self.rotor else None,
        )
