"""The stress concentration of a case's girth welds, as a function of the design."""

from collections.abc import Sequence

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import Case
from screen.case.schema.fatigue import Curve
from screen.details.girth_scf import cone_scf, thickness_step_scf
from screen.details.tube_stress import RING, end_sizes, nominal_stress, thickness_factor
from screen.structure.mesh import Mesh
from screen.structure.topology import End, GirthSide


class GirthWelds:
    """`given` holds the user's SCF of each weld, or None where the equations apply."""

    def __init__(
        self,
        case: Case,
        mesh: Mesh,
        paths: Sequence[str],
        sides: Sequence[GirthSide],
        given: Sequence[float | None],
        curves: Sequence[Curve],
    ) -> None:
        self.options, self.curves = case.fatigue.girth_welds, curves
        self.given = np.array([scf or 0.0 for scf in given])
        self.joined = np.array([side.other is not None for side in sides], bool)
        own = [side.end for side in sides]
        tubes = own + [side.other or side.end for side in sides]
        self._near = end_sizes(case, mesh, paths, tubes)
        self._far = end_sizes(case, mesh, paths, [End(end.member, end.far_node, -end.direction) for end in tubes])
        cosine = np.array([-side.end.direction @ side.other.direction if side.other else 1.0 for side in sides])
        self._mitre = np.where(cosine < 1 - 1e-12, np.arccos(np.minimum(cosine, 1)), 0.0)
        self._length = np.array([mesh.frame.length(end.member) for end in tubes])

    def scf(self, design: Array) -> Array:
        """The step's and the cone's bending stresses add; the standard gives no rule for the two together."""
        xp = namespace(design)
        diameter, _ = xp.split(self._near.corroded(design)[0], 2)
        wall, other_wall = xp.split(self._near.corroded(design)[1], 2)
        flare = xp.arctan((self._far.diameter(design) - self._near.diameter(design)) / (2 * self._length))
        # A bend in the axis kinks the wall as a cone does, and adds to the cone on one side of the tube.
        cone = self.joined * sum(xp.split(flare, 2))
        kink = xp.sign(cone) * cone + self._mitre  # unlike abs(), with a derivative of zero at zero
        length = self.options.transition_length or wall
        step = thickness_step_scf(diameter, wall, other_wall, length, self.options.misalignment)
        found = xp.where(step < 1, 1.0, step) + cone_scf(diameter, wall, other_wall, kink) - 1
        return xp.where(self.given > 0, self.given, found)

    def unaccounted_offset(self, design: np.ndarray) -> np.ndarray:
        """By how much (m) the walls' middles lie further apart than the equations take, with one face flush."""
        (diameter, other_diameter), (wall, other_wall) = (
            np.split(size(design), 2) for size in (self._near.diameter, self._near.wall)
        )
        offset = np.abs(diameter - wall - other_diameter + other_wall) / 2
        return np.where(self.given > 0, 0.0, np.maximum(offset - np.abs(wall - other_wall) / 2, 0.0))

    def stress_factors(self, design: Array) -> Array:
        """(welds, spots, 3): hot-spot stress in MPa for unit section forces, thickness effect included."""
        diameter, wall = (size[: len(self.given)] for size in self._near.corroded(design))
        scf = self.scf(design)
        factor = scf * thickness_factor(self.curves, wall, scf)
        return (factor[:, None] * nominal_stress(diameter, wall))[:, None, :] * RING[None]
