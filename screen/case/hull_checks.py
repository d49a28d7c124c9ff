"""Checks of a floating hull that span more than one block of a case."""

from itertools import combinations, pairwise
from math import dist, inf, pi

from screen.case.geometry.frame import Frame
from screen.case.schema.case import Case, document_of
from screen.case.schema.hull import Hull

PATH = "structure.hull"
MOST_STRAIN = 0.1
LONGEST_OUTRIGGER = 75.0  # m


def check_hull(case: Case, frame: Frame) -> None:
    hull = case.structure.hull
    if case.fatigue.joints.scf_on_columns and not (hull and hull.braces):
        raise document_of(case).error(
            "fatigue.joints.scf_on_columns", "has no effect without a hull's braces. Remove it."
        )
    if hull is None:
        return
    _check_what_a_hull_excludes(case)
    _check_columns(case, hull, frame)
    _check_lines(case, hull)


def _check_what_a_hull_excludes(case: Case) -> None:
    error, structure = document_of(case).error, case.structure
    if structure.supports:
        raise error("structure.supports", "a hull is held by its mooring lines alone. Remove the supports.")
    if not structure.gravity_stiffness:
        raise error("structure.gravity_stiffness", "is what keeps a hull upright. Remove this.")
    if case.hydrodynamics.uses_roughness:
        raise error("hydrodynamics", "coefficients from roughness hold for fixed members. Give numbers for a hull.")
    if not case.analysis.nonlinear_correction:
        raise error(
            "analysis.nonlinear_correction", "has no effect, for a hull's loads are always linearised. Remove it."
        )
    if case.strength:
        raise error("strength", "its load cases and formulas are those of fixed structures. Remove it for a hull.")


def _check_columns(case: Case, hull: Hull, frame: Frame) -> None:
    assert case.site is not None
    error = document_of(case).error
    if all(column.bottom >= 0 for column in hull.columns.values()):
        raise error(f"{PATH}.columns", "none reaches into the water. z is 0 at still water and negative below.")
    for name, column in hull.columns.items():
        if column.bottom <= -case.site.water_depth:
            raise error(f"{PATH}.columns.{name}.bottom", "lies on or under the seabed. Check it and site.water_depth.")
        reaches = sorted((each.bottom, inf if each.top == "level" else each.top) for each in column.ballast)
        if any(bottom < top for (_, top), (bottom, _) in pairwise(reaches)):
            raise error(
                f"{PATH}.columns.{name}.ballast", "overlaps. Let each begin where the one below ends, or higher."
            )

    def parts(name: str) -> list[tuple[float, float, float]]:
        """The bottom, the top and the radius of each."""
        members = [frame.members[member] for member in frame.columns[name].members]
        return [
            (
                frame.nodes[each.nodes[0]][2],
                frame.nodes[each.nodes[1]][2],
                max(each.size_at(0)[0], each.size_at(1)[0]) / 2,
            )
            for each in members
        ]

    for first, second in combinations(hull.columns, 2):
        apart = dist(hull.columns[first].position, hull.columns[second].position)
        for bottom, top, radius in parts(first):
            if any(low <= top and bottom <= high and radius + other >= apart for low, high, other in parts(second)):
                raise error(f"{PATH}.columns.{second}", f"touches '{first}'. Move it, or make the two one column.")
    for name, brace in hull.braces.items():
        start, end = (frame.nodes[f"{name}-{each.column}"] for each in brace.ends)
        along = [[a + (b - a) * step / 100 for a, b in zip(start, end, strict=True)] for step in range(101)]
        for third in sorted(hull.columns.keys() - {each.column for each in brace.ends}):
            places = [(dist((x, y), hull.columns[third].position), z) for x, y, z in along]
            if any(apart < radius and low <= z <= high for apart, z in places for low, high, radius in parts(third)):
                raise error(f"{PATH}.braces.{name}", f"passes through '{third}'. Give a brace to it from each side.")


def _check_lines(case: Case, hull: Hull) -> None:
    assert case.site is not None
    error, seabed = document_of(case).error, -case.site.water_depth
    for name, line in hull.moorings.items():
        path = f"{PATH}.moorings.{name}"
        if line.mass <= case.site.water_density * pi / 4 * line.diameter**2:
            raise error(path, "floats. Give its mass in air, and the diameter of a rod of the same volume.")
        if line.fairlead[2] <= seabed:
            raise error(f"{path}.fairlead", "lies on or under the seabed. Check it and site.water_depth.")
        beside = min(dist(line.fairlead[:2], column.position) for column in hull.columns.values())
        if beside > LONGEST_OUTRIGGER:
            raise error(f"{path}.fairlead", f"lies {beside:.0f} m from the nearest column's axis. Check its place.")
        reach = dist(line.fairlead, (*line.anchor, seabed))
        if reach > (1 + MOST_STRAIN) * line.length:
            raise error(f"{path}.length", f"cannot reach the anchor, which is {reach:.0f} m away. Check both.")
