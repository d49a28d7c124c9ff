"""From a design to all that the methods need of the structure: its modes, and its static response to any load."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, namespace, pytree, static
from screen.arrays.loops import in_blocks
from screen.arrays.sparse_blocks import SparseBlocks
from screen.structure.assembly import Matrices
from screen.structure.beams import Beams
from screen.structure.model import assemble, solve_modes, solve_static
from screen.structure.modes import Modes, static_flexibility
from screen.structure.readings import (
    GaugeSettings,
    OwnLoads,
    Readings,
    Wanted,
    inertia_matrix,
    own_loads,
    reading_matrix,
)
from screen.structure.sizes import Design
from screen.structure.sparse import SparseSolver
from screen.structure.unit_loads import UnitLoads

MOST_INFLUENCES = 2500
"""Influence factors grow as the square of the structure. With more readings than this, each load is solved for."""


@pytree
class LoadPath:
    """How one source's unit loads reach the readings: through the structure's motion, and directly."""

    motion: SparseBlocks  # loads × unknowns
    own_loads: OwnLoads
    ports: int = static()


@pytree
class Reduction:
    """What is wanted of the structure. Prepared once for a case."""

    readings: Readings
    load_paths: dict[str, LoadPath]  # by the name of the load source
    mode_count: int = static()

    def with_gauges(self, settings: GaugeSettings) -> "Reduction":
        """For another design. As prepared, the gauges are set for the case's own."""
        return replace(self, readings=replace(self.readings, settings=settings))

    def own_load(self, source: str) -> SparseBlocks:
        """Loads × readings."""
        return self.load_paths[source].own_loads.matrix(self.readings)


def prepare_reduction(readings: Readings, unit_loads: Mapping[str, UnitLoads], mode_count: int) -> Reduction:
    load_paths = {
        name: LoadPath(loads.motion, own_loads(readings, loads.element, loads.end_loads), loads.ports)
        for name, loads in unit_loads.items()
    }
    return Reduction(readings, load_paths, mode_count)


@pytree
class Influence:
    """The static readings for each unit load."""

    factors: Float[Array, "loads readings"]

    def __call__(self, loads: Float[Array, "first_loads cases"]) -> Float[Array, "readings cases"]:
        return _weighed(self.factors, loads)


@dataclass(frozen=True, eq=False)
class SolvedEachTime:
    """As `Influence`, by one sparse solve for each case. It calls SciPy, so it is no pure stage."""

    solver: SparseSolver
    stiffness: Float[Array, "blocks 12 12"]
    elastic: SparseBlocks  # readings × unknowns
    spreading: SparseBlocks  # unknowns × loads
    own_load: SparseBlocks  # readings × loads

    def __call__(self, loads: Float[Array, "first_loads cases"]) -> Float[Array, "readings cases"]:
        return in_blocks(self._solve, loads, row_size=3000, axis=1)

    def _solve(self, loads: Float[Array, "first_loads cases"]) -> Float[Array, "readings cases"]:
        missing = self.spreading.shape[1] - len(loads)
        every_load = namespace(loads).pad(loads, [(0, missing), (0, 0)])
        displacements = solve_static(self.solver, self.stiffness, self.spreading.times(every_load))
        return self.elastic.times(displacements) + self.own_load.times(every_load)


@pytree
class Ports:
    """A few places where a load may answer the structure's motion."""

    shapes: Float[Array, "ports modes"]
    readings: Float[Array, "readings ports"]  # static, for a unit load
    residual_flexibility: Float[Array, "ports ports"]  # what the modes that are left out add to the static motion
    sensors: Float[Array, "sensed ports"]  # the blends of their motions that the load answers


@pytree
class LoadResponse:
    """How the structure answers one source's loads. Loads that are left off the end of the list are zero."""

    shapes: Float[Array, "loads modes"]  # each mode's displacement along each load
    solve: Influence | SolvedEachTime
    residual_flexibility: Float[Array, "ports ports"] | None = None  # of the first loads, if those are ports

    @property
    def port_count(self) -> int:
        return 0 if self.residual_flexibility is None else len(self.residual_flexibility)

    def ports(self, sensors: Float[Array, "sensed ports"] | None = None) -> Ports:
        """Without `sensors`, the load answers the motion of each."""
        assert self.residual_flexibility is not None, "the unit loads have no ports"
        count = self.port_count
        sensors = np.eye(count) if sensors is None else sensors
        return Ports(self.shapes[:count], self.static_readings(np.eye(count)), self.residual_flexibility, sensors)

    def to_patterns(self, patterns: Float[Array, "loads patterns"]) -> "LoadResponse":
        """The response to a few fixed blends of the loads. The first must be the ports themselves, if there are any."""
        influence = Influence(self.static_readings(patterns).T)
        return LoadResponse(self.modal_forces(patterns).T, influence, self.residual_flexibility)

    def in_fewer_modes(self, modes: Modes, fewer: Modes, blend: Float[Array, "modes fewer"]) -> "LoadResponse":
        """With the results of `lowest_modes`. The dropped modes add their flexibility to the residual one."""
        shapes = self.shapes @ blend
        if self.residual_flexibility is None:
            return LoadResponse(shapes, self.solve)
        in_all = _modal_flexibility(modes, self.shapes[: self.port_count])
        in_fewer = _modal_flexibility(fewer, shapes[: self.port_count])
        return LoadResponse(shapes, self.solve, self.residual_flexibility + in_all - in_fewer)

    def static_readings(self, loads: Float[Array, "first_loads *cases"]) -> Float[Array, "readings *cases"]:
        """The readings if the loads were static."""
        readings = self.solve(loads.reshape(len(loads), -1))
        return readings.reshape(-1, *loads.shape[1:])

    def modal_forces(self, loads: Float[Array, "first_loads *cases"]) -> Float[Array, "modes *cases"]:
        """Φᵀ f."""
        forces = _weighed(self.shapes, loads.reshape(len(loads), -1))
        return forces.reshape(-1, *loads.shape[1:])


def _modal_flexibility(modes: Modes, shapes: Float[Array, "ports modes"]) -> Float[Array, "ports ports"]:
    """Φ Λ⁻¹ Φᵀ."""
    return shapes @ static_flexibility(modes) @ shapes.T


def _weighed(
    per_unit_load: Float[Array, "loads results"], loads: Float[Array, "first_loads cases"]
) -> Float[Array, "results cases"]:
    xp = namespace(per_unit_load, loads)
    return xp.tensordot(per_unit_load[: len(loads)], loads, (0, 0))


def _chosen(columns: SparseBlocks, wanted: Wanted | None) -> Float[Array, "rows chosen"]:
    return (columns if wanted is None else wanted.in_columns(columns)).dense()


def reciprocal_loads(readings: Readings, matrices: Matrices, wanted: Wanted | None) -> Float[Array, "unknowns chosen"]:
    """For each reading, the loads whose deflection is its influence line (Müller-Breslau's principle).

    A reading is cᵀ u = cᵀ K⁻¹ f = (K⁻¹ c)ᵀ f, so one solve with c gives its response to a load anywhere.
    """
    elastic = reading_matrix(readings, matrices.local_stiffness)
    return _chosen(elastic.transposed(), wanted)


def influence(
    reduction: Reduction,
    source: str,
    influence_lines: Float[Array, "unknowns chosen"],
    wanted: Wanted | None,
) -> Influence:
    """The influence lines at each unit load, and what a load on the gauged element itself adds."""
    through_structure = reduction.load_paths[source].motion.times(influence_lines)
    return Influence(through_structure + _chosen(reduction.own_load(source), wanted))


def modal_readings(
    readings: Readings,
    matrices: Matrices,
    stiffness: Float[Array, "modes modes"],
    shapes: Float[Array, "unknowns modes"],
) -> Float[Array, "readings modes"]:
    """The readings of k Φ − m Φ Λ: the end forces in each mode, with the inertia of the element itself."""
    elastic = reading_matrix(readings, matrices.local_stiffness).times(shapes)
    inertial = inertia_matrix(readings, matrices.local_mass).times(shapes)
    return elastic - inertial @ stiffness


def influences(
    reduction: Reduction, solver: SparseSolver, matrices: Matrices, wanted: Wanted | None
) -> dict[str, Influence]:
    """For each source, by one solve for each reading."""
    loads = reciprocal_loads(reduction.readings, matrices, wanted)
    lines = solve_static(solver, matrices.stiffness, loads)
    return {name: influence(reduction, name, lines, wanted) for name in reduction.load_paths}


def _static_solvers(
    reduction: Reduction, solver: SparseSolver, matrices: Matrices, wanted: Wanted | None
) -> Mapping[str, Influence | SolvedEachTime]:
    """For each source, the cheaper way to its static readings."""
    if wanted is not None or reduction.readings.count <= MOST_INFLUENCES:
        return influences(reduction, solver, matrices, wanted)
    elastic = reading_matrix(reduction.readings, matrices.local_stiffness)
    return {
        name: SolvedEachTime(
            solver, matrices.stiffness, elastic, path.motion.transposed(), reduction.own_load(name).transposed()
        )
        for name, path in reduction.load_paths.items()
    }


def _residual_flexibility(
    path: LoadPath, solver: SparseSolver, matrices: Matrices, modes: Modes, shapes: Float[Array, "loads modes"]
) -> Float[Array, "ports ports"] | None:
    """The ports' static flexibility, less the retained modes' part of it."""
    if not path.ports:
        return None
    loads = path.motion.transposed().times(np.eye(path.motion.shape[0], path.ports))
    whole = loads.T @ solve_static(solver, matrices.stiffness, loads)
    return whole - _modal_flexibility(modes, shapes[: path.ports])


def reduce_structure(
    beams: Beams, solver: SparseSolver, reduction: Reduction, design: Design, wanted: Wanted | None = None
) -> tuple[Modes, dict[str, LoadResponse]]:
    """The modes, and the response to each source's loads, for all readings or only the `wanted` ones."""
    matrices = assemble(beams, solver, design)
    stiffness, shapes = solve_modes(solver, matrices, reduction.mode_count)
    in_modes = modal_readings(reduction.readings, matrices, stiffness, shapes)
    if wanted is not None:
        in_modes = wanted.of(in_modes)
    modes = Modes(stiffness, in_modes, beams.damping_ratio, beams.rigid_modes, beams.moored_modes)

    solvers = _static_solvers(reduction, solver, matrices, wanted)
    responses = {}
    for name, path in reduction.load_paths.items():
        along_loads = path.motion.times(shapes)
        residual = _residual_flexibility(path, solver, matrices, modes, along_loads)
        responses[name] = LoadResponse(along_loads, solvers[name], residual)
    return modes, responses


def bare_modes(beams: Beams, solver: SparseSolver, design: Design, count: int) -> Modes:
    """With no readings, for their frequencies alone."""
    stiffness, _ = solve_modes(solver, assemble(beams, solver, design), count)
    return Modes(stiffness, np.zeros((0, count)), beams.damping_ratio, beams.rigid_modes, beams.moored_modes)
