"""Which design values the optimiser moves, within what bounds, and which move together."""

from fnmatch import fnmatchcase

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, namespace, pytree, take, untraced
from screen.case.geometry.frame import Tube, Variable, leaders
from screen.case.schema.case import Case, document_of
from screen.case.schema.sizing import SizingVariable
from screen.details.catalogue import Catalogue
from screen.details.joints.by_shell import KIND as SHELL
from screen.errors import suggest
from screen.structure.model import BeamModel
from screen.structure.topology import End, Topology

WALL_BOUNDS = (0.008, 0.25)  # m
DIAMETER_BOUNDS = (0.3, 15.0)  # m


def is_diameter(path: str) -> bool:
    return path.endswith("diameter")


def is_tower(path: str) -> bool:
    return path.startswith("structure.tower.")


def tube_at(end: End) -> Tube:
    """The nearer of the two tubes that a member's size runs between."""
    return end.member.tubes[round(end.member.span[end.member.nodes.index(end.node)])]


def joint_diameters(topology: Topology) -> set[Variable]:
    """A can or a stub shares its diameter with the rest of its member."""
    ends = (end for brace in topology.braces for end in (brace.end, *brace.chord))
    return {tube.diameter for end in ends for tube in end.member.tubes}


@pytree
class Variables:
    """The optimiser works on the logarithms of the sizes, in which damage is nearly linear."""

    start: Float[Array, "variables"]  # m, as in the case
    lower: Float[Array, "variables"]
    upper: Float[Array, "variables"]
    owner: Int[Array, "values"]  # for each design value, its variable or −1
    paths: list[tuple[str, ...]] = untraced()  # the case paths that each variable sets

    def design(self, logarithms: Array, fixed: Array) -> Array:
        """`fixed` supplies the values that are no variable."""
        xp = namespace(logarithms, fixed)
        return xp.where(self.owner >= 0, take(xp.exp(logarithms), self.owner), fixed)

    def overrides(self, sizes: np.ndarray) -> dict[str, float]:
        return {path: round(float(size), 7) for paths, size in zip(self.paths, sizes, strict=True) for path in paths}


def _default_variables(structure: BeamModel, topology: Topology) -> list[SizingVariable]:
    """Every wall that is assessed, and the diameters that meet in joints.

    Wind and strength size a tower, and the water's pressure a hull's columns, so their walls may only grow.
    """
    body = structure.mesh.frame.rigid_bodies()
    members = [m for m in structure.mesh.members if m.assess and body[m.nodes[0]] != body[m.nodes[1]]]
    tubes = dict.fromkeys(tube for member in members for tube in member.tubes)
    jointed = joint_diameters(topology)
    held = structure.held_paths
    walls = [
        SizingVariable(path=wall.path, min=wall.value if is_tower(wall.path) or diameter.path in held else None)
        for diameter, wall in tubes
    ]
    diameters = [tube.diameter.path for tube in tubes if tube.diameter in jointed]
    return walls + [SizingVariable(path=path) for path in diameters if path not in held]


def _at_shell_joints(catalogue: Catalogue) -> set[str]:
    """The diameters of the tubes in shell models."""
    modelled = {(detail.member, detail.node) for detail in catalogue.details if detail.kind == SHELL}
    topology = catalogue.topology
    joints = [(brace.end, *brace.chord) for brace in topology.braces] + [(end,) for end in topology.on_columns]
    ends = [end for joint in joints if (joint[0].member.name, joint[0].node) in modelled for end in joint]
    return {tube.diameter.path for end in ends for tube in end.member.tubes}


def choose_variables(case: Case, structure: BeamModel, catalogue: Catalogue) -> Variables:
    topology = catalogue.topology
    error, values = document_of(case).error, structure.mesh.frame.variables()
    chosen: dict[str, SizingVariable] = {}
    for index, variable in enumerate(case.sizing.variables or _default_variables(structure, topology)):
        paths = [path for path in values if path == variable.path or fnmatchcase(path, variable.path)]
        if not paths:
            raise error(
                f"sizing.variables.{index}",
                f"'{variable.path}' is no diameter or wall of a member. {suggest(variable.path, values)}",
            )
        if held := structure.held_paths.intersection(paths):
            raise error(
                f"sizing.variables.{index}",
                f"{min(held)} is a column's, and another diameter there needs a new panel solution. Leave it out.",
            )
        chosen |= dict.fromkeys(paths, variable)
    if not chosen:
        raise error("sizing.variables", "every section has assess: false, so none is sized by default. List some here.")

    # No SCF covers a step in diameter, so tubes that a girth weld joins keep one diameter.
    welded = [(tube_at(s.end).diameter.path, tube_at(s.other).diameter.path) for s in topology.girth_sides if s.other]
    leader = leaders(list(values), welded)
    of_columns = {leader[path] for path in structure.held_paths}
    if tied := [path for path in chosen if leader[path] in of_columns]:
        raise error("sizing.variables", f"{tied[0]} is welded to a column, whose diameter is held. Leave it out.")
    groups = [tuple(p for p in values if leader[p] == head) for head in dict.fromkeys(leader[path] for path in chosen)]
    if not case.sizing.variables:
        # Nothing would keep a search from the wide or overlapping braces that shells cannot judge.
        groups = [group for group in groups if _at_shell_joints(catalogue).isdisjoint(group)]

    bounds = []
    for group in groups:
        low, high = DIAMETER_BOUNDS if is_diameter(group[0]) else WALL_BOUNDS
        given = [chosen[path] for path in group if path in chosen]
        lows, highs = [v.min for v in given if v.min], [v.max for v in given if v.max]
        # A default bound gives way to the user's other one.
        bounds.append((max(lows, default=min([low, *highs])), min(highs, default=max([high, *lows]))))
        if bounds[-1][0] > bounds[-1][1]:
            raise error(
                "sizing.variables", f"{' and '.join(group)} share one diameter, but not their bounds. Widen them."
            )
    place = {path: index for index, group in enumerate(groups) for path in group}
    lower, upper = np.array(bounds).T
    start = np.array([max(values[path] for path in group) for group in groups])
    owner = np.array([place.get(path, -1) for path in structure.paths])
    return Variables(start, lower, upper, owner, groups)
