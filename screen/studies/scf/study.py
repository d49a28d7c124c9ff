"""`scf`: from a joint's dimensions to its influence factors."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from jaxtyping import Float

from screen.case.joint_file.opening import geometry_of, load_shell_file
from screen.case.joint_file.schema import Joint, ShellFile
from screen.case.schema.case import document_of
from screen.case.schema.fields import COMPONENTS
from screen.case.schema.joint_geometry import CHORD, JointGeometry
from screen.disk import Store
from screen.shell.read_out import ANGLES, SIDES, in_degrees, point_angles
from screen.shell.refinement import SETTLED, Refined, own_scfs, solution_warnings
from screen.shell.shape import Shape
from screen.shell.solution import stress_concentrations
from screen.shell.unit_loads import STEEL
from screen.studies.joint.shell_points import factors_as_asked, solved
from screen.studies.scf.parametric import OWN_LOADS, efthymiou_scfs
from screen.studies.scf.results import ByLoad, GoverningScf, LocalFlexibility, MeshStep, ScfPoint, ScfResult

NOT_ASSESSED = {
    "the weld's own shape, its root, and the inner surfaces": ["every weld"],
    "the stress along the weld, and the shear": ["every weld"],
}
READ_OUT_IN_WORDS = {
    "intersection": "read at 0.5 and 1.5 walls from where the mid-surfaces meet, and extrapolated to there",
    "weld-toe": "read at DNV-RP-C203's distances for tubular joints, and extrapolated to an assumed weld toe",
}
ENDS_IN_WORDS = {
    "clamped": "both clamped, so a brace's factors include the bending of the chord between them",
    "cantilever": "the lower one is fixed and the upper one free",
}


def _conventions(geometry: JointGeometry) -> dict[str, str]:
    return {
        "stress": f"on the outer surface, across the weld, {READ_OUT_IN_WORDS[geometry.read_out]}",
        "model": "eight-node shells on the mid-surfaces, without welds; every cut end is a rigid ring",
        "chord's ends": ENDS_IN_WORDS[geometry.ends],
        "axes": "x runs along a member away from the joint; a brace's z lies in its plane with the chord, towards the "
        "chord's top; the chord's z points to the bearing 0",
        "angle": "from the crown heel, turning about the brace's x axis",
        "SCF": "for a load on the cut end, over F/A for Fx, M/W for moments, and F × lever arm / W for shear",
        "factors": "Pa for 1 N or 1 N·m, with a brace's forces "
        + ("where its axis leaves the chord" if geometry.forces_at == "face" else "on the chord's axis")
        + ", and the chord's at the position 0",
    }


def _by_load(members: list[str], values: Float[np.ndarray, "members 6"]) -> ByLoad:
    return {
        member: dict(zip(COMPONENTS, row, strict=True)) for member, row in zip(members, values.tolist(), strict=True)
    }


def _points(shape: Shape, refined: Refined) -> Iterator[ScfPoint]:
    members = [*shape.given.braces, CHORD]
    scfs, factors = stress_concentrations(shape, refined.solution.factors), factors_as_asked(shape, refined)
    for number, brace in enumerate(shape.braces):
        parametric, angles = efthymiou_scfs(shape, brace), point_angles(shape, brace)
        for row, side in enumerate(SIDES):
            for column in np.argsort(angles).tolist():
                spot, between = divmod(8 * column, len(ANGLES))
                his = None if parametric is None or between else parametric[row, spot].tolist()
                yield ScfPoint(
                    brace=brace.name,
                    side=side,
                    angle_deg=in_degrees(angles[column]),
                    position_m=brace.weld(angles)[column].round(6).tolist(),
                    scf=_by_load(members, scfs[number, row, column]),
                    factors=_by_load(members, factors[number, row, column]),
                    efthymiou=dict(zip(OWN_LOADS, his, strict=True)) if his else None,
                )


def _governing(shape: Shape, refined: Refined) -> Iterator[GoverningScf]:
    for brace, scfs, changes in zip(shape.braces, own_scfs(shape, refined.solution), refined.changes[-1], strict=True):
        parametric = efthymiou_scfs(shape, brace)
        for row, side in enumerate(SIDES):
            for load, component in enumerate(OWN_LOADS):
                sizes = np.abs(scfs[row, :, load])
                column = int(np.argmax(sizes >= 0.999 * sizes.max()))  # of mirror images, the first
                his = None if parametric is None else float(np.abs(parametric[row, :, load]).max())
                angle = in_degrees(point_angles(shape, brace)[column])
                yield GoverningScf(
                    brace.name, side, component, angle, float(sizes.max()), float(changes[row, load]), his
                )


def _flexibility(shape: Shape, refined: Refined) -> Iterator[LocalFlexibility]:
    scale = STEEL.youngs_modulus * shape.given.chord.diameter ** np.array([1, 3, 3])
    for brace, values in zip(shape.braces, refined.solution.flexibility, strict=True):
        axial, in_plane, out_of_plane = values.tolist()
        yield LocalFlexibility(brace.name, axial, in_plane, out_of_plane, (values * scale).tolist())


def shell_result(
    file: ShellFile | Joint, variant: str | None, store: Store, progress: Callable[[str], None] | None
) -> ScfResult:
    path, geometry = geometry_of(file, variant)
    shape = Shape(geometry)
    refined = solved(shape, document_of(file), path, store, progress)
    changes = [None, *refined.changes.max(axis=(1, 2, 3)).tolist()]
    steps = zip(refined.element_counts.tolist(), refined.scales.tolist(), changes, strict=True)
    inside = {"the welds of the rings and bulkheads": ["inside the chord"]} if geometry.is_stiffened else {}
    return ScfResult(
        name=f"{file.name}: {variant}" if variant else file.name,
        read_out=geometry.read_out,
        ends=geometry.ends,
        forces_at=geometry.forces_at,
        points=list(_points(shape, refined)),
        governing=list(_governing(shape, refined)),
        flexibility=list(_flexibility(shape, refined)),
        meshes=[MeshStep(*step) for step in steps],
        change=refined.change,
        settled=refined.change <= SETTLED,
        conventions=_conventions(geometry),
        not_assessed=NOT_ASSESSED | inside,
        warnings=solution_warnings(shape, refined) + store.warnings(),
        _solution=refined.solution,
    )


def scf(
    path_or_name: str | os.PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    *,
    variant: str | None = None,
    store: str | os.PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> ScfResult:
    """Solve the ``geometry`` of a joint file, or of a bundled example. `overrides` is as in `load_case`.

    `store` is a folder in which to keep the solution, and `progress` is told of each mesh as it begins.
    """
    return shell_result(load_shell_file(path_or_name, overrides), variant, Store(store), progress)
