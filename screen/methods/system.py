"""The structure in the sea, reduced to what every method needs: influence factors and modes."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, namespace, segment_sum
from screen.case.expansion import design_values, expand
from screen.case.schema import Case, document_of
from screen.constants import SECONDS_PER_YEAR
from screen.environment.seas import Seas, long_term_seas
from screen.fatigue.curves import SnCurve
from screen.fatigue.hot_spots import HotSpots
from screen.loads.morison import Morison
from screen.loads.points import LoadPoints, load_points
from screen.loads.rotor import Rotor
from screen.structure.assembly import Assembly
from screen.structure.mesh import build_mesh
from screen.structure.sparse import UnstableError

REPORTED_MODES = 10
MODE_CUTOFF = 4.0
"""Modes up to this multiple of the highest load frequency respond dynamically; the rest statically."""
ROTOR_CUTOFF = 1.5
"""The same for the rotor's loads, whose top band is weak."""
HIGHEST_CREST = 1.25
"""Times the largest Hs: five standard deviations of the surface."""


class Selection(NamedTuple):
    """Some sections only. Under JAX their numbers may be traced, as long as each place keeps its curve."""

    sections: Array
    curves: Sequence[SnCurve]


class State(NamedTuple):
    """The structure at one design. Outputs are the three forces of each section in turn."""

    reduced_stiffness: Array  # (modes, modes), rad²/s²
    influence: Array  # (outputs, loads): the static section forces for a unit load at each load point
    point_shapes: Array  # (modes, loads): the modal forces for the same
    modal_forces: Array  # (outputs, modes): the section forces for a unit modal displacement
    stress_factors: Array  # (sections, spots, 3)
    curves: Sequence[SnCurve]  # of each section
    hub_influence: Array = None  # (outputs, 6): as `influence`, for loads on the turbine's node
    hub_shapes: Array = None  # (modes, 6)

    def static_response(self, loads: Array) -> tuple[Array, Array]:
        """Section forces and modal forces, from the first point loads along the first axis."""
        xp, columns = namespace(self.influence), loads.reshape(len(loads), -1)
        forces, modal = (
            xp.tensordot(rows.T[: len(loads)], columns, (0, 0)).reshape(-1, *loads.shape[1:])
            for rows in (self.influence, self.point_shapes)
        )
        return forces, modal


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

    def state(self, design: Array, only: Selection | None = None) -> State:
        xp, spots, motion = namespace(design), self.hot_spots, self.points.motion
        sections: Array = slice(None)
        outputs: Array = slice(None)
        if only:
            sections, outputs = only.sections, (3 * only.sections[:, None] + np.arange(3)[None, :]).ravel()
        matrices = self.assembly.matrices(design)
        reduced_stiffness, shapes = self.assembly.modal_basis(matrices, self.mode_count)
        # By reciprocity, one solve for each output gives its response to a load anywhere.
        deflections = self.assembly.solve(matrices.stiffness, spots.recovery.elastic(matrices)[:, outputs])
        return State(
            reduced_stiffness=reduced_stiffness,
            influence=(motion.times(deflections) + xp.asarray(self._direct)[:, outputs]).T,
            point_shapes=motion.times(shapes).T,
            modal_forces=spots.recovery.modal(matrices, reduced_stiffness, shapes)[outputs],
            stress_factors=spots.stress_factors(design)[sections],
            curves=only.curves if only else spots.curves,
            hub_influence=self.at_hub(deflections) if self.rotor else None,
            hub_shapes=self.at_hub(shapes) if self.rotor else None,
        )
