"""The read-out points of a joint's own shell model, for the forces that the joint file gives."""

from collections.abc import Callable, Iterator

import numpy as np
from jaxtyping import Float
from platformdirs import user_cache_path

from screen.case.joint_file.schema import Joint, SubDynForces
from screen.case.schema.case import document_of
from screen.case.schema.fields import COMPONENTS
from screen.case.schema.joint_geometry import CHORD, JointGeometry
from screen.case.text.document import Document
from screen.details.influence_factors import Load
from screen.disk import Store
from screen.errors import abridge
from screen.shell.read_out import SIDES, in_degrees, point_angles
from screen.shell.refinement import Refined, refined_solution, solution_warnings
from screen.shell.shape import Shape, ShapeError
from screen.shell.solution import for_loads_at
from screen.studies.joint.simple_joints import SimplePoint


def solved(
    shape: Shape, document: Document, path: str, store: Store, progress: Callable[[str], None] | None = None
) -> Refined:
    """`path` leads to the geometry in the `document`."""
    try:
        return refined_solution(shape, store, progress)
    except ShapeError as error:
        raise document.error(f"{path}.{error.path}".rstrip("."), error.message) from None


def factors_as_asked(shape: Shape, refined: Refined) -> Float[np.ndarray, "braces 2 angles members 6"]:
    """Pa for 1 N or 1 N·m at the section that ``forces_at`` names."""
    stations = [brace.face if shape.given.forces_at == "face" else 0.0 for brace in shape.braces]
    return for_loads_at(refined.solution.factors, [*stations, 0.0])


def given_loads(joint: Joint) -> set[Load]:
    """Those that have a channel, or a standard deviation."""
    loads: set[Load] = set()
    for member, own in joint.loads.channels.items():
        loads |= {(member, component) for component in (COMPONENTS if isinstance(own, SubDynForces) else own)}
    for case in joint.loads.cases.values():
        for member, deviations in case.synthetic.standard_deviations.items() if case.synthetic else ():
            loads |= {(member, component) for component in deviations}
    return loads


def _omissions(geometry: JointGeometry, loads: set[Load]) -> Iterator[str]:
    loaded = {member for member, _ in loads}
    if unloaded := [name for name in geometry.braces if name not in loaded]:
        yield (
            f"No force is given for {abridge(unloaded, 6)}. Their welds are not assessed, and the stress that they "
            "cause at the other welds is left out."
        )
    members = [name for name in (*geometry.braces, CHORD) if name in loaded]
    if missing := [f"{name}.{each}" for name in members for each in COMPONENTS if (name, each) not in loads]:
        yield f"These forces are not given, and count as zero: {abridge(missing, 6)}."
    if CHORD not in loaded:
        yield f"No force is given for the member '{CHORD}', so the chord's own stress is left out."
    elif geometry.ends == "clamped":
        yield (
            "The chord's own forces are given, and its clamped ends add a bending of their own to the braces' "
            "factors. With ends: cantilever, the forces alone decide the chord's stress."
        )


def shell_points(joint: Joint, geometry: JointGeometry, path: str) -> tuple[list[SimplePoint], list[str]]:
    """Around the weld of every brace that has a force; and the warnings."""
    members, loads = [*geometry.braces, CHORD], given_loads(joint)
    loaded = {member for member, _ in loads}
    if loaded.isdisjoint(geometry.braces):
        raise document_of(joint).error(
            f"{path}.braces", f"no force is given for any of them. Add loads.channels for {abridge(geometry.braces)}."
        )
    from_subdyn = any(isinstance(joint.loads.channels.get(name), SubDynForces) for name in geometry.braces)
    if from_subdyn and "forces_at" not in geometry.model_fields_set:
        raise document_of(joint).error(
            path,
            "does not say where SubDyn's forces act. Add forces_at: node, or forces_at: face if its members end on "
            "the chord's surface. Check each channel's roll too.",
        )
    shape = Shape(geometry)
    refined = solved(shape, document_of(joint), path, Store(user_cache_path("owt-screen")))
    factors = factors_as_asked(shape, refined)
    columns = {
        (member, each): (row, COMPONENTS.index(each)) for row, member in enumerate(members) for each in COMPONENTS
    }

    points = []
    for number, brace in enumerate(shape.braces):
        for row, wall in enumerate((brace.chord_wall, brace.wall) if brace.name in loaded else ()):
            largest = float(refined.governing[-1, number, row].max())
            for angle, values in zip(map(in_degrees, point_angles(shape, brace)), factors[number, row], strict=False):
                own = {load: float(values[place]) for load, place in columns.items() if load in loads}
                points.append(SimplePoint(f"{brace.name} {SIDES[row]} {angle:g}°", own, wall, largest))
    return points, [*solution_warnings(shape, refined), *_omissions(geometry, loads)]
