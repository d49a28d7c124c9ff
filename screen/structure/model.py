"""The beam model of a case, and the calls to the sparse solver that lie between the pure stages."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, is_jax
from screen.case.geometry.expansion import design_values, expand
from screen.case.geometry.frame import Frame
from screen.case.schema.case import Case, document_of
from screen.structure.assembly import Matrices, dead_load, elastic_matrices, with_gravity
from screen.structure.beams import Beams, prepare_beams
from screen.structure.flexible_joints import prepare_flexible_joints
from screen.structure.floating.hull import steadied
from screen.structure.floating.hydrostatics import hydrostatics, refuse_unless_afloat
from screen.structure.floating.preparation import ColumnFlow, afloat, mooring_lines, with_column_flow
from screen.structure.floating.rigid_modes import refuse_unless_rigid
from screen.structure.mesh import Mesh, build_mesh
from screen.structure.sizes import Design
from screen.structure.sparse import SparseSolver, UnstableError
from screen.structure.topology import Topology, find_topology

REPORTED_MODES = 10
FEWEST_MODES = REPORTED_MODES + 2
"""Two spare, since a repeated pair that the count cuts through is dropped."""


@dataclass(frozen=True, eq=False)
class BeamModel:
    mesh: Mesh
    paths: tuple[str, ...]  # the case path of each design value
    design: Design  # the case's own
    beams: Beams
    solver: SparseSolver
    matrices: Matrices  # at the case's own design
    column_flow: ColumnFlow | None = None  # None unless it floats

    @property
    def held_paths(self) -> set[str]:
        """The design values that a model cannot vary: the diameters of a hull's columns, which shape its panels."""
        frame = self.mesh.frame
        members = (frame.members[name] for column in frame.columns.values() for name in column.members)
        return {tube.diameter.path for member in members for tube in member.tubes}

    def modes_below(self, frequency: float) -> int:
        """How many modes of the case's own design lie below a frequency (Hz)."""
        eigenvalue = (2 * np.pi * frequency) ** 2
        return self.solver.count_below(self.matrices.stiffness, self.matrices.mass, eigenvalue)

    def eigenpairs(self, count: int) -> tuple[Float[np.ndarray, "modes"], Float[np.ndarray, "unknowns modes"]]:
        """The lowest eigenvalues (rad²/s²) and mass-normalised shapes of the case's own design."""
        count = min(count, self.mesh.size)
        return self.solver.eigenpairs(self.matrices.stiffness, self.matrices.mass, count)


def solve_static(
    solver: SparseSolver, stiffness: Float[Array, "blocks 12 12"], loads: Float[Array, "unknowns cases"]
) -> Float[Array, "unknowns cases"]:
    """K⁻¹ f, by SciPy."""
    if is_jax(stiffness, loads):
        from screen.structure import derivatives

        return derivatives.solve(solver, stiffness, loads)
    return solver.solve(stiffness, loads)


def solve_modes(
    solver: SparseSolver, matrices: Matrices, count: int
) -> tuple[Float[Array, "modes modes"], Float[Array, "unknowns modes"]]:
    """Λ = Φᵀ K Φ, which is diagonal in value and full in derivative, and the mass-normalised shapes Φ, by SciPy."""
    if is_jax(matrices.stiffness):
        from screen.structure import derivatives

        return derivatives.modal_basis(count, solver, matrices.stiffness, matrices.mass)
    eigenvalues, shapes = solver.modal_basis(matrices.stiffness, matrices.mass, count)
    return np.diag(eigenvalues), shapes


def assemble(beams: Beams, solver: SparseSolver, design: Design) -> Matrices:
    """K and M of a design. The stiffness from gravity takes one static solve."""
    elastic = elastic_matrices(beams, design)
    if beams.weight is None:
        return elastic
    load = dead_load(beams, beams.weight, design)
    stiffness = elastic.stiffness if beams.hull is None else steadied(beams.hull, elastic.stiffness)
    sag = solve_static(solver, stiffness, load[:, None])
    return with_gravity(beams, beams.weight, design, elastic, sag[:, 0])


def _flexible_topology(case: Case, frame: Frame) -> Topology | None:
    """None if the joints are rigid."""
    if case.structure.joint_flexibility == "rigid":
        return None
    topology = find_topology(frame)
    if not topology.braces:
        raise document_of(case).error(
            "structure.joint_flexibility", "has no effect, for no brace stands on a chord. Remove it."
        )
    return topology


def build_beam_model(case: Case, frame: Frame | None = None) -> BeamModel:
    """Mesh the case's frame, or another in its place, and refuse a structure that cannot stand or vibrate."""
    frame = frame or expand(case)
    values = design_values(case, frame)
    paths = tuple(values)
    design = np.array(list(values.values()), float)
    topology = _flexible_topology(case, frame)
    flexible_ends = {(brace.end.member.name, brace.end.node) for brace in topology.braces} if topology else set()
    mesh = build_mesh(case, frame, flexible_ends)
    if mesh.size < FEWEST_MODES:
        raise document_of(case).error(
            "structure", "is held or rigid almost everywhere, so it cannot vibrate. Free some nodes."
        )
    joints = prepare_flexible_joints(case, mesh, paths, topology) if topology else None
    beams = prepare_beams(case, mesh, paths, joints)
    column_flow = None
    if frame.columns:
        beams = afloat(case, mesh, paths, beams)
        refuse_unless_afloat(case, mesh, hydrostatics(mesh, beams, design), mooring_lines(case))
        beams, column_flow = with_column_flow(case, mesh, beams)
    solver = SparseSolver(np.concatenate([beams.dofs, beams.nodal.dofs]), mesh.size)
    try:
        matrices = assemble(beams, solver, design)
        solver.factor(matrices.stiffness)
    except UnstableError:
        raise document_of(case).error(
            "structure",
            "buckles under its own weight, or is free to move. Check the supports, soil, sections and masses.",
        ) from None
    model = BeamModel(mesh, paths, design, beams, solver, matrices, column_flow)
    if frame.columns:
        refuse_unless_rigid(case, mesh, solver.assemble(matrices.mass), model.eigenpairs(beams.moored_modes)[1])
    return model
