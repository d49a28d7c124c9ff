"""The mooring lines of a hull, and their force and stiffness at any offset of it.

An offset is the hull's surge, sway and heave (m) at the origin, then its rotation vector (rad): roll, pitch and yaw.
Moments are about that same point of the hull, along the fixed axes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy
from jaxtyping import Float

from screen.structure.floating.catenary import Catenary
from screen.structure.mesh import cross_matrix, rigid_transform

LEAST_SPAN = 1e-6
"""Of the length. A tendon straight above its anchor is taken as this far beside it."""


class Pull(NamedTuple):
    """Of one line on its fairlead."""

    force: Float[np.ndarray, "3"]  # N
    stiffness: Float[np.ndarray, "3 3"]  # by how much that falls as the fairlead moves, N/m
    lift: float  # N, upwards on the anchor

    @property
    def tension(self) -> float:
        return float(np.linalg.norm(self.force))


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    catenary: Catenary
    anchor: Float[np.ndarray, "3"]  # m
    fairlead: Float[np.ndarray, "3"]  # m, with the hull as it is drawn

    def pull(self, fairlead: Float[np.ndarray, "3"]) -> Pull:
        """With the fairlead at another place. Across its plane the line acts as a pendulum, with H/span."""
        level = (fairlead - self.anchor) * [1, 1, 0]
        span = float(np.linalg.norm(level))
        outward = level / span if span else np.array([1.0, 0, 0])
        span = max(span, LEAST_SPAN * self.catenary.length)
        horizontal, vertical = self.catenary.pull(span, float(fairlead[2] - self.anchor[2]))

        upward = np.array([0.0, 0, 1])
        in_plane, across = np.column_stack([outward, upward]), np.cross(upward, outward)
        stiffness = in_plane @ self.catenary.plane_stiffness(horizontal, vertical) @ in_plane.T
        stiffness += horizontal / span * np.outer(across, across)
        return Pull(-horizontal * level / span - vertical * upward, stiffness, self.catenary.lift(vertical))


class Restraint(NamedTuple):
    """Of all lines on the hull."""

    force: Float[np.ndarray, "6"]  # N and N·m
    stiffness: Float[np.ndarray, "6 6"]  # by how much that falls with a further small offset
    pulls: list[Pull]


def restraint(lines: Sequence[Line], offset: Float[np.ndarray, "6"]) -> Restraint:
    """A rotation also turns each fairlead's arm r under the line's force F, which adds −[F]× [r]× to the stiffness."""
    force, stiffness, pulls = np.zeros(6), np.zeros((6, 6)), []
    turn = scipy.spatial.transform.Rotation.from_rotvec(offset[3:]).as_matrix()
    for line in lines:
        arm = turn @ line.fairlead
        pull = line.pull(offset[:3] + arm)
        to_fairlead = rigid_transform(arm)[:3]
        force += pull.force @ to_fairlead
        stiffness += to_fairlead.T @ pull.stiffness @ to_fairlead
        stiffness[3:, 3:] -= cross_matrix(pull.force) @ cross_matrix(arm)
        pulls.append(pull)
    return Restraint(force, stiffness, pulls)


def tension_slopes(lines: Sequence[Line], offset: Float[np.ndarray, "6"]) -> Float[np.ndarray, "lines 6"]:
    """By how much the tension at each fairlead rises with a further small offset, in N/m and N/rad."""
    turn, slopes = scipy.spatial.transform.Rotation.from_rotvec(offset[3:]).as_matrix(), []
    for line in lines:
        arm = turn @ line.fairlead
        pull = line.pull(offset[:3] + arm)
        slopes.append(-pull.force / pull.tension @ pull.stiffness @ rigid_transform(arm)[:3])
    return np.array(slopes)
