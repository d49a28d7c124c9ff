"""What the models of the structure have in common: what they are given for each stretch of time, and what they give."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

import numpy as np
from jaxtyping import Float

from screen.loads.morison.strips import MorisonFactors
from validate.simulation.kinematics import Water
from validate.simulation.wind.settling import Running
from validate.simulation.wind.winds import Air

Advance = Callable[[Water, Air | None], Float[np.ndarray, "readings steps"]]
"""Steps the structure through the next stretch of a record, and gives its member forces."""


@runtime_checkable
class Model(Protocol):
    substeps: int  # in each step of the readings

    def start(self, factors: MorisonFactors, running: Running | None) -> Advance:
        """A simulation from rest, with a rotor where there is wind."""
