"""Brace ends whose stress follows from a shell model of their joint. Each side of a weld is a detail of its own.

The model is solved at the case's own sizes. For other sizes, as in a gradient or a step of sizing, its factors are
scaled as those of plain T joints roughly are. With γ = D/2T, and τ = t/T for each brace, the stress from a load is

    on the chord's side     ∝ γ τ(loaded brace) × that brace's nominal stress
    on the brace's side     ∝ the same, over τ(own brace)^0.75

and that from the chord's own force follows the chord's nominal stress.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from jaxtyping import Bool, Float, Int
from platformdirs import user_cache_path

from screen.arrays import Array, namespace, pytree, take
from screen.case.schema.case import document_of
from screen.details.group import DetailGroup, Search
from screen.details.hot_spots import POINTS, SPOTS, StressLaw
from screen.details.joints.shell_layout import ShellLayout, shell_layouts
from screen.details.tube_stress import (
    MPA_PER_PA,
    ThicknessEffect,
    end_sizes,
    nominal_stress,
    thickness_effect,
    thickness_factor,
)
from screen.disk import Store
from screen.shell.read_out import SIDES, in_degrees, point_angles
from screen.shell.refinement import Refined, own_scfs, refined_solution, solution_warnings
from screen.shell.shape import Shape, ShapeError
from screen.shell.unit_loads import CHORD_AXES
from screen.structure.mesh import rigid_transform
from screen.structure.readings import Gauge, GaugeSettings
from screen.structure.sizes import Design, Sizes
from screen.structure.topology import End

KIND = "shell"


@pytree
class ShellLaw(StressLaw):
    """Each spot has a reading of its own, which sums over the joint's members. Those are padded to one number."""

    braces: Sizes  # each detail's own
    chords: Sizes
    members: Sizes  # detail after detail
    is_chord: Bool[Array, "details members"]
    on_brace: Bool[Array, "details"]
    weights: Float[Array, "details spots members 2 6"]  # MPa over `trend`, on the global forces at each end
    gauged: Int[Array, "gauges"]  # the places among details × spots × members that are no padding
    largest_scf: Float[Array, "details"]
    thickness_effect: ThicknessEffect

    used = np.eye(SPOTS, dtype=bool)

    def trend(self, design: Design) -> Float[Array, "details members 2"]:
        """To what the stress is proportional: from each member's axial force, and from its other components."""
        xp = namespace(design)
        chord_diameter, chord_wall = self.chords.corroded(design)
        _, own_wall = self.braces.corroded(design)
        diameters, walls = self.members.corroded(design)
        nominal = nominal_stress(diameters, walls)[:, :2].reshape(*self.is_chord.shape, 2)
        gamma = chord_diameter / (2 * chord_wall)
        of_side = xp.where(self.on_brace, (chord_wall / own_wall) ** 0.75, 1.0)
        concentration = (gamma * of_side / chord_wall)[:, None] * walls.reshape(self.is_chord.shape)
        return xp.where(self.is_chord, 1.0, concentration)[:, :, None] * nominal

    def factors(self, design: Design) -> Float[Array, "details spots spots"]:
        xp = namespace(design)
        wall = xp.where(self.on_brace, self.braces.corroded(design)[1], self.chords.corroded(design)[1])
        return thickness_factor(self.thickness_effect, wall, self.largest_scf)[:, None, None] * np.eye(SPOTS)[None]

    def gauges(self, design: Design, listed: GaugeSettings) -> GaugeSettings:
        weights = (self.weights * self.trend(design)[:, None, :, :, None]).sum(axis=3)
        return GaugeSettings(take(weights.reshape(-1, 6), self.gauged), listed.inset)


@dataclass(frozen=True, eq=False)
class ShellJoints(DetailGroup):
    scfs: list[dict[str, float]]
    notes: list[str]
    angles: Float[np.ndarray, "details spots"]  # rad

    is_ring = False

    def point_name_at(self, detail: int, point: int) -> str:
        return f"{in_degrees(self.angles[detail, point * SPOTS // POINTS]):g}°"

    def scf_tables(self, design: Design) -> list[dict[str, float]]:
        return self.scfs

    def warnings(self, design: Design) -> list[str]:
        return self.notes


class _Side(NamedTuple):
    """Sixteen points on one side of one weld: first the regular ones, and then those at which plates cross it."""

    layout: ShellLayout
    end: End
    side: str
    weights: Float[np.ndarray, "spots members 2 6"]  # MPa
    own_scfs: Float[np.ndarray, "angles 3"]  # all around that side
    angles: Float[np.ndarray, "spots"]
    batch: int

    @property
    def name(self) -> str:
        return f"{self.end.name}/{self.side}" + f"-at-plates-{self.batch}" * bool(self.batch)

    @property
    def members(self) -> list[End]:
        return [*self.layout.braces, self.layout.upper_chord]

    def scf_table(self) -> dict[str, float]:
        axial, in_plane, out_of_plane = np.abs(self.own_scfs).T
        crowns, saddles = axial[[0, SPOTS // 2]], axial[[SPOTS // 4, 3 * SPOTS // 4]]
        values = {"axial_crown": crowns, "axial_saddle": saddles, "in_plane": in_plane, "out_of_plane": out_of_plane}
        return {f"{self.side}_side.{load}": float(own.max()) for load, own in values.items()}


def _to_unit_loads(search: Search, layout: ShellLayout, shape: Shape) -> Float[np.ndarray, "members 6 6"]:
    """From the global forces that a node applies to a member, to the loads that the member applies to the shell."""
    references = [*((brace.node, brace.axes) for brace in shape.braces), (np.zeros(3), CHORD_AXES)]
    matrices = []
    for end, (node, axes) in zip([*layout.braces, layout.upper_chord], references, strict=True):
        arm = search.topology.frame.nodes[end.node] - (layout.origin + node @ layout.axes)
        matrices.append(-np.kron(np.eye(2), axes @ layout.axes) @ rigid_transform(arm).T)
    return np.array(matrices)


def _sides(search: Search, layout: ShellLayout, shape: Shape, refined: Refined) -> Iterator[_Side]:
    is_axial = np.arange(6) == 0
    in_two_parts = refined.solution.factors[..., None, :] * np.array([is_axial, ~is_axial])
    weights = MPA_PER_PA * in_two_parts @ _to_unit_loads(search, layout, shape)
    scfs = own_scfs(shape, refined.solution)
    for number, (end, brace) in enumerate(zip(layout.braces, shape.braces, strict=True)):
        angles = point_angles(shape, brace)
        for batch, first in enumerate(range(0, len(angles), SPOTS) if search.wants(end, "joints") else ()):
            points = np.minimum(first + np.arange(SPOTS), len(angles) - 1)
            for row, side in enumerate(SIDES):
                yield _Side(layout, end, side, weights[number, row, points], scfs[number, row], angles[points], batch)


def _law(search: Search, sides: Sequence[_Side], effect: ThicknessEffect) -> ShellLaw:
    def sizes(ends: Sequence[End]) -> Sizes:
        return end_sizes(search.case, search.structure, ends)

    counts = np.array([len(side.members) for side in sides])
    places = np.arange(counts.max())
    padded = [
        [*side.layout.braces, *[side.layout.under_braces] * (len(places) - len(side.layout.braces))] for side in sides
    ]
    weights = [np.pad(side.weights, [(0, 0), (0, len(places) - len(side.members)), (0, 0), (0, 0)]) for side in sides]
    law = ShellLaw(
        braces=sizes([side.end for side in sides]),
        chords=sizes([side.layout.under_braces for side in sides]),
        members=sizes([end for ends in padded for end in ends]),
        is_chord=places >= counts[:, None] - 1,
        on_brace=np.array([side.side == "brace" for side in sides]),
        weights=np.array(weights),
        gauged=np.flatnonzero(np.repeat((places < counts[:, None])[:, None], SPOTS, axis=1)),
        largest_scf=np.array([np.abs(side.own_scfs).max() for side in sides]),
        thickness_effect=effect,
    )
    return replace(law, weights=law.weights / law.trend(search.structure.design)[:, None, :, :, None])


def find_shell_joints(search: Search) -> ShellJoints | None:
    """It takes their brace ends, so that no later kind of detail assesses them again."""
    options, error = search.case.fatigue.joints, document_of(search.case).error
    layouts = [each for name, given in options.shell.items() for each in shell_layouts(search, name, given)]
    owner: dict[End, str] = {}
    for layout in layouts:
        for end in layout.braces:
            if owner.setdefault(end, layout.name) != layout.name:
                raise error(f"fatigue.joints.shell.{layout.name}", f"is the same joint as '{owner[end]}'. Keep one.")

    sides: list[_Side] = []
    notes = []
    for layout in layouts:
        shape = Shape(layout.geometry)
        try:
            refined = refined_solution(shape, Store(user_cache_path("owt-screen")))
        except ShapeError as fault:
            raise error(
                f"fatigue.joints.shell.{layout.name}", f"{fault.path or 'the joint'}: {fault.message}"
            ) from None
        sides += _sides(search, layout, shape, refined)
        notes += [f"The shell model of '{layout.name}': {warning}" for warning in solution_warnings(shape, refined)]
    if idle := [name for name in options.shell if all(side.layout.name != name for side in sides)]:
        raise error(
            f"fatigue.joints.shell.{idle[0]}", "has no effect, for none of its braces is assessed by SCFs. Remove it."
        )
    if not sides:
        return None
    search.taken |= {side.end for side in sides}

    details, readings, mesh = [], [], search.structure.mesh
    for side in sides:
        curve = options.shell[side.layout.name].curve or options.curve
        details.append(search.detail(side.name, KIND, side.end, curve))
        # The law gives the weights.
        gauges = tuple(Gauge(*mesh.end_element[end.member.name, end.node], (0.0,) * 6) for end in side.members)
        readings.append([gauges] * SPOTS)
    if any(layout.geometry.is_stiffened for layout in layouts):
        notes.append("The rings and bulkheads of the shell models add no mass or stiffness to the structure.")
    law = _law(search, sides, thickness_effect([detail.curve for detail in details]))
    tables, angles = [side.scf_table() for side in sides], np.array([side.angles for side in sides])
    return ShellJoints(details, readings, law, tables, list(dict.fromkeys(notes)), angles)
