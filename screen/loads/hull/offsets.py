"""Where the mean wind holds a moored hull in each sea state, and how stiff its lines are there.

The mean force of the waves and of the current is left out. The offsets are those of the case's own design.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float, Int

from screen.structure.floating.hydrostatics import Hydrostatics, settled_offset
from screen.structure.floating.moorings import Line, Restraint, restraint


@dataclass(frozen=True, eq=False)
class MeanOffsets:
    lines: list[Line]
    offsets: Float[np.ndarray, "offsets 6"]  # m and rad
    restraints: list[Restraint]  # at each
    offset: Int[np.ndarray, "directions states"]  # which of them each sea state has

    def stiffness_changes(self) -> Float[np.ndarray, "offsets lines 3 3"]:
        """At each fairlead, from the stiffness of the hull as it is drawn, which is part of the structure's."""
        as_drawn = np.array([line.pull(line.fairlead).stiffness for line in self.lines])
        return np.array([[pull.stiffness for pull in held.pulls] for held in self.restraints]) - as_drawn[None]


def mean_offsets(
    hull: Hydrostatics,
    lines: list[Line],
    loads: Float[np.ndarray, "loads 6"],
    load: Int[np.ndarray, "directions states"],
) -> MeanOffsets:
    """Under some steady `loads` about the origin, of which each sea state has one.

    The hull counts as level and at its draft without them. Otherwise the lines' stiffness would follow the walls, in
    a way that no gradient could see.
    """
    balance = -hull.force - restraint(lines, np.zeros(6)).force
    offsets = np.array([settled_offset(hull, lines, each + balance) for each in loads])
    return MeanOffsets(lines, offsets, [restraint(lines, offset) for offset in offsets], load)
