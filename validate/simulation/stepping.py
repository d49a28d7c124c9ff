"""What the models of the structure have in common: what they are given for each stretch of time, and what they give."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from jaxtyping import Float

from screen.loads.morison.strips import MorisonFactors
from validate.simulation.hull.floating import Moored
from validate.simulation.kinematics import Water
from validate.simulation.wind.settling import Running
from validate.simulation.wind.winds import Air


class Stretch(NamedTuple):
    """What acts on the structure over some steps."""

    water: Water
    air: Air | None
    on_hull: Float[np.ndarray, "steps loads_and_keels"] | None


Advance = Callable[[Stretch], Float[np.ndarray, "readings steps"]]
"""Steps the structure through the next stretch of a record, and gives its member forces."""


@runtime_checkable
class Model(Protocol):
    substeps: int  # in each step of the readings

    def start(self, factors: MorisonFactors, running: Running | None, moored: Moored | None) -> Advance:
        """A simulation from rest, with a rotor where there is wind, and a hull where the structure floats."""
