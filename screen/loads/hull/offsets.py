"""Where the steady loads hold a moored hull in each sea state, and how stiff its lines are there."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float, Int

from screen.structure.floating.hydrostatics import IS_LEVEL_MOTION, Hydrostatics, settled_offset
from screen.structure.floating.moorings import Line, Restraint, restraint


@dataclass(frozen=True, eq=False)
class MeanOffsets:
    """Of the case's own design."""

    hull: Hydrostatics
    lines: list[Line]
    wind_loads: Float[np.ndarray, "directions states 6"]  # the steady loads without the current's
    offsets: Float[np.ndarray, "offsets 6"]  # m and rad
    restraints: list[Restraint]  # at each
    offset: Int[np.ndarray, "directions states"]  # which of them each sea state has

    def stiffness_changes(self) -> Float[np.ndarray, "offsets lines 3 3"]:
        """At each fairlead, from the stiffness of the hull as it is drawn, which is part of the structure's."""
        as_drawn = np.array([line.pull(line.fairlead).stiffness for line in self.lines])
        return np.array([[pull.stiffness for pull in held.pulls] for held in self.restraints]) - as_drawn[None]


def offset_under(hull: Hydrostatics, lines: list[Line], load: Float[np.ndarray, "6"]) -> Float[np.ndarray, "6"]:
    """The hull counts as level and at its draft without the steady `load`, wherever its lines then hold it.

    Otherwise the lines' stiffness would follow the walls, in a way that no gradient could see.
    """
    at_rest = settled_offset(hull, lines, np.zeros(6), level=True)
    unbalanced = hull.force - hull.added_stiffness @ at_rest + restraint(lines, at_rest).force
    return settled_offset(hull, lines, load - np.where(IS_LEVEL_MOTION, 0.0, unbalanced))


def mean_offsets(
    hull: Hydrostatics,
    lines: list[Line],
    wind_loads: Float[np.ndarray, "directions states 6"],
    current_loads: Float[np.ndarray, "directions 6"],
) -> MeanOffsets:
    """Under loads about the origin."""
    loads = (wind_loads + current_loads[:, None]).reshape(-1, 6)
    distinct, place = np.unique(loads.round(3) + 0.0, axis=0, return_inverse=True)
    offsets = np.array([offset_under(hull, lines, load) for load in distinct])
    restraints = [restraint(lines, offset) for offset in offsets]
    return MeanOffsets(hull, lines, wind_loads, offsets, restraints, place.reshape(wind_loads.shape[:2]))
