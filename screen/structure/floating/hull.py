"""What a floating hull adds to the beams: ballast, the springs of buoyancy and moorings, and the columns' added mass.

All of it enters K and M, so a floater has no free motion. Its six lowest modes are its rigid ones. The stiffness from
the axial forces under weight, buoyancy and line tension is what turns those forces with the hull.
"""

import numpy as np
from jaxtyping import Bool, Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, segment_sum, static, stop_gradient, take
from screen.constants import GRAVITY
from screen.structure.sizes import Design, Sizes


@pytree
class Ballast:
    """In each element, as a density (kg/m³) times the share of its length that is filled."""

    fixed: Float[Array, "elements"]
    density: Float[Array, "elements"]  # of that which is filled to a level; zero where there is none
    bottom: Float[Array, "elements"]  # m, where that begins in each element
    top: Float[Array, "elements"]  # m, where it must end
    height: Float[Array, "elements"]  # m, of the element; 1 where it is level
    levels: Float[Array, "levels"]  # m, rising: every bottom and top. Empty if no ballast is filled to a level
    turns: Bool[Array, "elements"]  # whether it twists with its column

    def up_to(self, level: Float[Array, "cases"]) -> Float[Array, "cases elements"]:
        xp = namespace(level, self.bottom)
        filled = xp.clip(level[:, None], self.bottom[None], self.top[None]) - self.bottom[None]
        return self.density[None] * filled / self.height[None]


@pytree
class Faces:
    """The element ends at which a hull's section, seen from below, widens or narrows under water.

    As the hull sinks, the pressure on such a face rises: it is a vertical spring of ρ g times its area. Those of one
    member sum to its waterplane. A section at still water also resists a tilt, with ρ g times its second moment.
    """

    sizes: Sizes
    block: Int[Array, "faces"]  # the nodal term that each adds to
    per_area: Float[Array, "faces 12 12"]  # N/m³, with the face's sign
    per_second_moment: Float[Array, "faces 12 12"]


@pytree
class Hull:
    ballast: Ballast
    faces: Faces
    is_column: Bool[Array, "elements"]
    other_mass: Scalar  # kg: the point masses, and the lines' downward pull over g
    plate_mass: Scalar  # kg
    added_stiffness: Float[Array, "6 6"]  # the case's own, about the origin; it is among the nodal terms too
    steadying: Float[Array, "12 12"]  # a spring against tilt, as in `steadied`
    steadied_block: int = static()


def ballast_level(ballast: Ballast, bore_volume: Float[Array, "elements"], wanted: Scalar) -> Scalar:
    """The level (m) at which the ballast that is filled to one weighs `wanted` kg, or the nearest that it can."""
    xp = namespace(bore_volume, wanted, ballast.levels)
    # Between two of the `levels` the mass rises linearly.
    masses = ballast.up_to(ballast.levels) @ bore_volume
    above = xp.clip((stop_gradient(masses) < stop_gradient(wanted)).sum(), 1, len(masses) - 1)
    lower, upper = take(masses, above - 1), take(masses, above)
    share = xp.clip((wanted - lower) / xp.maximum(upper - lower, 1e-9), 0.0, 1.0)
    return (1 - share) * take(ballast.levels, above - 1) + share * take(ballast.levels, above)


def ballast_density(
    hull: Hull, bore_volume: Float[Array, "elements"], net_mass: Float[Array, "elements"]
) -> Float[Array, "elements"]:
    """The mean over each element's bore, kg/m³. `net_mass` is all else that it carries, less the water displaced."""
    ballast = hull.ballast
    if not len(ballast.levels):
        return ballast.fixed
    wanted = -(net_mass.sum() + hull.other_mass + ballast.fixed @ bore_volume)
    return ballast.fixed + ballast.up_to(ballast_level(ballast, bore_volume, wanted)[None])[0]


def hydrostatic_springs(faces: Faces, design: Design, blocks: int) -> Float[Array, "nodes 12 12"]:
    """As nodal terms."""
    diameter = faces.sizes.diameter(design) + 2 * faces.sizes.weighing_growth(design)
    area, second_moment = np.pi / 4 * diameter**2, np.pi / 64 * diameter**4
    springs = area[:, None, None] * faces.per_area + second_moment[:, None, None] * faces.per_second_moment
    return GRAVITY * segment_sum(springs, faces.block, blocks)


def steadied(hull: Hull, stiffness: Float[Array, "blocks 12 12"]) -> Float[Array, "blocks 12 12"]:
    """For the solve that finds the axial forces. Until those add their stiffness, a hull may well be unstable."""
    is_steadied = np.arange(len(stiffness)) == hull.steadied_block
    return stiffness + is_steadied[:, None, None] * hull.steadying[None]
