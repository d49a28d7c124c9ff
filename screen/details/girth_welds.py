"""Girth welds: those found between tubes in line, and those that the user lists."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from jaxtyping import Bool, Float

from screen.arrays import Array, Scalar, namespace, pytree
from screen.case.schema.fatigue import ASSUMED_SCF_ON_COLUMNS
from screen.details.girth_scf import cone_scf, thickness_step_scf
from screen.details.group import Detail, DetailGroup, Search
from screen.details.hot_spots import StressLaw
from screen.details.tube_stress import (
    RING,
    ThicknessEffect,
    end_sizes,
    nominal_stress,
    section_readings,
    thickness_effect,
    thickness_factor,
)
from screen.environment.seas import first_direction
from screen.environment.waves import unit_vector
from screen.errors import abridge
from screen.structure.sizes import Design, Sizes
from screen.structure.topology import End, GirthSide

NOTICEABLE_OFFSET = 0.001  # m
UP = np.array([0.0, 0.0, 1.0])


@pytree
class WeldedTube:
    """The member on one side of each weld."""

    at_weld: Sizes
    at_far_end: Sizes
    length: Float[Array, "welds"]  # m

    def flare(self, design: Design) -> Float[Array, "welds"]:
        """The half-angle (rad) at which it widens away from the weld."""
        widening = self.at_far_end.diameter(design) - self.at_weld.diameter(design)
        return namespace(design).arctan(widening / (2 * self.length))


@pytree
class GirthWeldLaw(StressLaw):
    own: WeldedTube  # the side that is assessed
    other: WeldedTube  # the same again at a support or a rigid link
    joined: Bool[Array, "welds"]  # whether there is another tube
    mitre: Float[Array, "welds"]  # the bend in the axis, rad
    given_scf: Float[Array, "welds"]  # the user's, or zero
    misalignment: Scalar  # m
    transition_length: Scalar | None  # m; None takes one wall thickness
    thickness_effect: ThicknessEffect

    def scf(self, design: Design) -> Float[Array, "welds"]:
        """The step's and the cone's bending stresses add; the standard gives no rule for the two together."""
        xp = namespace(design)
        diameter, wall = self.own.at_weld.corroded(design)
        _, other_wall = self.other.at_weld.corroded(design)
        length = wall if self.transition_length is None else self.transition_length
        step = thickness_step_scf(diameter, wall, other_wall, length, self.misalignment)
        step = xp.where(step < 1, 1.0, step)

        cone_angle = self.joined * (self.own.flare(design) + self.other.flare(design))
        # A bend in the axis kinks the wall as a cone does, and adds to the cone on one side of the tube.
        kink = xp.sign(cone_angle) * cone_angle + self.mitre  # unlike abs(), with a derivative of zero at zero
        cone = cone_scf(diameter, wall, other_wall, kink)
        return xp.where(self.given_scf > 0, self.given_scf, step + cone - 1)

    def factors(self, design: Design) -> Float[Array, "welds spots 3"]:
        """σ = SCF × thickness effect × (N/A + M₁ cos φ/W + M₂ sin φ/W), at the angle φ around the weld."""
        diameter, wall = self.own.at_weld.corroded(design)
        scf = self.scf(design)
        raised = scf * thickness_factor(self.thickness_effect, wall, scf)
        hot_spot_stress = raised[:, None] * nominal_stress(diameter, wall)
        return hot_spot_stress[:, None, :] * RING[None]

    def unaccounted_offset(self, design: Design) -> Float[np.ndarray, "welds"]:
        """By how much (m) the walls' middles lie further apart than the equations take, with one face flush."""
        own, other = self.own.at_weld, self.other.at_weld
        wall_step = own.wall(design) - other.wall(design)
        diameter_step = own.diameter(design) - other.diameter(design)
        offset = np.abs(diameter_step - wall_step) / 2
        beyond = np.maximum(offset - np.abs(wall_step) / 2, 0.0)
        return np.where(self.given_scf > 0, 0.0, beyond)


@dataclass(frozen=True, eq=False)
class GirthWelds(DetailGroup):
    law: GirthWeldLaw

    def scf_tables(self, design: Design) -> list[dict[str, float]]:
        return [{"weld": scf} for scf in self.law.scf(design).tolist()]

    def warnings(self, design: Design) -> list[str]:
        offset = self.law.unaccounted_offset(design)
        stepped = [self.details[index].name for index in np.flatnonzero(offset > NOTICEABLE_OFFSET)]
        if not stepped:
            return []
        return [
            f"The diameter steps, which offsets the walls by up to {1000 * offset.max():.0f} mm more than the SCF "
            f"allows for: {abridge(stepped)}. Model a cone, or give the SCF in fatigue.welds."
        ]


def _welded_tube(search: Search, ends: Sequence[End]) -> WeldedTube:
    case, structure = search.case, search.structure
    far_ends = [End(end.member, end.far_node, -end.direction) for end in ends]
    length = np.array([structure.mesh.frame.length(end.member) for end in ends])
    return WeldedTube(end_sizes(case, structure, ends), end_sizes(case, structure, far_ends), length)


def _mitre(side: GirthSide) -> float:
    """The angle (rad) by which the axis bends at a weld."""
    cosine = -side.end.direction @ side.other.direction if side.other else 1.0
    return float(np.arccos(cosine)) if cosine < 1 - 1e-12 else 0.0


def find_girth_welds(search: Search) -> GirthWelds | None:
    """The user's welds, the toes that the topology shows, and a hull's brace ends, which have one SCF all round."""
    options = search.case.fatigue.girth_welds
    sides: list[GirthSide] = []
    details: list[Detail] = []
    given_scf: list[float] = []
    for name, weld in search.case.fatigue.welds.items():
        end = search.topology.ends[weld.member, weld.node]
        sides.append(GirthSide(end, None))
        details.append(search.detail(name, "weld", end, weld.curve, weld.design_fatigue_factor))
        given_scf.append(weld.scf or 0.0)
    for side in search.topology.girth_sides:
        # The user's weld replaces both toes of the girth weld that it names.
        if side.other not in search.taken and search.wants(side.end, "girth_welds"):
            sides.append(side)
            details.append(search.detail(side.end.name, "girth", side.end, options.curve))
            given_scf.append(0.0)
    joints = search.case.fatigue.joints
    for end in search.topology.on_columns:
        if search.wants(end, "joints"):
            sides.append(GirthSide(end, None))
            details.append(search.detail(end.name, "brace", end, joints.curve))
            given_scf.append(joints.scf_on_columns or ASSUMED_SCF_ON_COLUMNS)
    if not sides:
        return None

    law = GirthWeldLaw(
        own=_welded_tube(search, [side.end for side in sides]),
        other=_welded_tube(search, [side.other or side.end for side in sides]),
        joined=np.array([side.other is not None for side in sides]),
        mitre=np.array([_mitre(side) for side in sides]),
        given_scf=np.array(given_scf, float),
        misalignment=options.misalignment,
        transition_length=options.transition_length or None,
        thickness_effect=thickness_effect([detail.curve for detail in details]),
    )
    # Angles count from the first waves, so that they turn with the case.
    references = [unit_vector(np.array(first_direction(search.case))), UP]
    readings = [section_readings(search.structure, side.end, references) for side in sides]
    return GirthWelds(details, readings, law)
