"""From a case's ``hull`` to what the beams need of it."""

from dataclasses import dataclass, replace

import numpy as np
from jaxtyping import Bool, Float

from screen.arrays.pytrees import map_arrays
from screen.case.schema.case import Case
from screen.constants import GRAVITY
from screen.structure.beams import Beams, NodalTerms, lever_stiffness
from screen.structure.floating.band_masses import band_masses
from screen.structure.floating.catenary import Catenary
from screen.structure.floating.columns import wet_columns
from screen.structure.floating.flow import Flow
from screen.structure.floating.hull import Ballast, Faces, Hull
from screen.structure.floating.kept_flow import flow_around
from screen.structure.floating.moorings import Line
from screen.structure.floating.panels import LOADS_PER_BAND, Column
from screen.structure.mesh import SHORTEST_SPLIT, Mesh, local_scaling, rigid_transform
from screen.structure.sizes import sizes_at

LONGEST_ARM = 1000.0  # m, on which a point mass can stand above its node


@dataclass(frozen=True, eq=False)
class ColumnFlow:
    columns: list[Column]
    band_nodes: list[str]
    flow: Flow
    band_masses: Float[np.ndarray, "bands 5 5"]  # which are part of the structure's mass


def mooring_lines(case: Case) -> list[Line]:
    assert case.structure.hull is not None and case.site is not None
    lines = []
    for name, line in case.structure.hull.moorings.items():
        in_water = line.mass - case.site.water_density * np.pi / 4 * line.diameter**2
        catenary = Catenary(line.length, GRAVITY * in_water, line.stiffness)
        lines.append(Line(name, catenary, np.array([*line.anchor, -case.site.water_depth]), np.array(line.fairlead)))
    return lines


def on_columns(mesh: Mesh, *names: str) -> Bool[np.ndarray, "elements"]:
    """The elements of these columns, or of all."""
    members = {member for name in names or mesh.frame.columns for member in mesh.frame.columns[name].members}
    return np.array([member.whole.name in members for member in mesh.members])[mesh.member]


def _ballast(case: Case, mesh: Mesh) -> Ballast:
    assert case.structure.hull is not None and case.site is not None
    lower, upper = np.sort(mesh.ends[:, :, 2], axis=1).T
    height = np.where(upper > lower, upper - lower, 1.0)
    fixed, density, bottom = np.zeros(len(lower)), np.zeros(len(lower)), upper.copy()
    turns = np.zeros(len(lower), bool)
    for name, column in case.structure.hull.columns.items():
        inside = on_columns(mesh, name)
        turns[inside] = column.ballast_turns
        for ballast in column.ballast:
            own_density, start = ballast.density or case.site.water_density, np.clip(ballast.bottom, lower, upper)
            if ballast.top == "level":
                density[inside], bottom[inside] = own_density, start[inside]
            else:
                fixed += inside * own_density * (np.clip(ballast.top, lower, upper) - start) / height
    filled = bottom < upper
    return Ballast(fixed, density, bottom, upper, height, np.unique([bottom[filled], upper[filled]]), turns)


def _faces(case: Case, mesh: Mesh, paths: tuple[str, ...], first_block: int) -> tuple[Faces, NodalTerms]:
    """With an empty nodal term for each."""
    assert case.site is not None
    elevation, is_column = mesh.ends[:, :, 2], on_columns(mesh)[:, None]
    slope = np.abs(mesh.axes[:, 0, 2])
    is_wet = ((mesh.elevation < 0) & (slope > 1e-3))[:, None]
    is_upper = elevation == elevation.max(axis=1, keepdims=True)
    at_surface = is_upper & (elevation > -SHORTEST_SPLIT)
    # A column has its springs where the pressure acts. A slender member has one, where it leaves the water.
    sign = np.where(
        is_column, np.where(is_upper, -1.0, 1.0) * ~at_surface, at_surface / np.maximum(slope, 1e-3)[:, None]
    )
    element, end = np.nonzero(is_wet & (is_column | at_surface))

    to_global = np.linalg.inv(local_scaling(mesh.axes[element], mesh.length[element]))
    motion = to_global @ mesh.transform[element].reshape(-1, 2, 6, 12)[np.arange(len(element)), end]
    rising, tilting = motion[:, 2:3], motion[:, 3:5]
    density = case.site.water_density
    # Both ends of an element have one section, so that a taper acts as a flight of steps.
    along = np.where(at_surface.any(axis=1), at_surface.argmax(axis=1), 0.5)[element]
    faces = Faces(
        sizes=sizes_at(case, mesh, paths, element, along),
        block=first_block + np.arange(len(element)),
        per_area=density * sign[element, end, None, None] * (rising.swapaxes(1, 2) @ rising),
        per_second_moment=density * at_surface[element, end, None, None] * (tilting.swapaxes(1, 2) @ tilting),
    )
    empty = np.zeros((len(element), 12, 12))
    return faces, NodalTerms(mesh.dofs[element], empty, empty)


def _on_nodes(
    mesh: Mesh, nodes: list[str], stiffness: Float[np.ndarray, "nodes 6 6"], mass: Float[np.ndarray, "nodes 6 6"]
) -> NodalTerms:
    motion = np.array([np.pad(mesh.node_transform[node], [(0, 0), (0, 6)]) for node in nodes])
    dofs = np.array([np.tile(mesh.node_dofs[node], 2) for node in nodes])
    return NodalTerms(dofs, motion.swapaxes(1, 2) @ stiffness @ motion, motion.swapaxes(1, 2) @ mass @ motion)


def _joined(*terms: NodalTerms) -> NodalTerms:
    return map_arrays(lambda *arrays: np.concatenate(arrays), *terms)


def added_matrix(given: list[list[float]] | None) -> Float[np.ndarray, "6 6"]:
    """The case's added stiffness or damping, about the origin."""
    return np.zeros((6, 6)) if given is None else np.array(given, float)


def _near_origin(mesh: Mesh, stiffness: Float[np.ndarray, "6 6"]) -> NodalTerms:
    """A stiffness about the origin, on the nearest node of a column."""
    frame = mesh.frame
    nodes = (node for column in frame.columns.values() for node in column.nodes)
    node = min(nodes, key=lambda own: float(np.linalg.norm(frame.nodes[own])))
    to_origin = rigid_transform(-np.array(frame.nodes[node]))
    return _on_nodes(mesh, [node], (to_origin.T @ stiffness @ to_origin)[None], np.zeros((1, 6, 6)))


def afloat(case: Case, mesh: Mesh, paths: tuple[str, ...], beams: Beams) -> Beams:
    """With the ballast, the springs and the lines' pull."""
    assert beams.weight is not None and case.structure.hull is not None
    frame, lines = mesh.frame, mooring_lines(case)
    leader, fairleads = frame.rigid_bodies(), [frame.fairleads[line.name] for line in lines]
    pulls = [line.pull(line.fairlead) for line in lines]
    springs, on_unknowns = np.zeros((len(lines), 6, 6)), beams.weight.of_point_masses.copy()
    for spring, node, pull in zip(springs, fairleads, pulls, strict=True):
        arm = np.subtract(frame.nodes[node], frame.nodes[leader[node]])
        spring[:3, :3], spring[3:, 3:] = pull.stiffness, lever_stiffness(pull.force, arm)
        np.add.at(on_unknowns, mesh.node_dofs[node], pull.force @ mesh.node_transform[node][:3])

    faces, face_terms = _faces(case, mesh, paths, len(beams.nodal.dofs))
    line_terms = _on_nodes(mesh, fairleads, springs, 0 * springs)
    added_stiffness = added_matrix(case.structure.hull.added_stiffness)
    nodal = _joined(beams.nodal, face_terms, line_terms, _near_origin(mesh, added_stiffness))
    other_mass = sum(body.mass for body in frame.masses.values()) - sum(pull.force[2] for pull in pulls) / GRAVITY
    against_tilt = GRAVITY * other_mass * LONGEST_ARM * np.diag([0, 0, 0, 1.0, 1.0, 0])
    hull = Hull(
        ballast=_ballast(case, mesh),
        faces=faces,
        is_column=on_columns(mesh),
        other_mass=other_mass,
        plate_mass=float(sum(frame.masses[node].mass for node in frame.plates)),
        added_stiffness=added_stiffness,
        steadying=_near_origin(mesh, against_tilt).stiffness[0],
        steadied_block=len(mesh.length) + len(nodal.dofs) - 1,
    )
    return replace(beams, hull=hull, nodal=nodal, weight=replace(beams.weight, of_point_masses=on_unknowns))


def with_column_flow(case: Case, mesh: Mesh, beams: Beams) -> tuple[Beams, ColumnFlow]:
    """With the columns' added mass. This may have to solve the panels."""
    assert case.site is not None
    columns, nodes = wet_columns(mesh.frame)
    flow = flow_around(case, columns)
    masses = band_masses(flow, case.site.water_density)
    in_six = np.pad(masses, [(0, 0), (0, 6 - LOADS_PER_BAND), (0, 6 - LOADS_PER_BAND)])
    nodal = _joined(beams.nodal, _on_nodes(mesh, nodes, 0 * in_six, in_six))
    return replace(beams, nodal=nodal), ColumnFlow(columns, nodes, flow, masses)
