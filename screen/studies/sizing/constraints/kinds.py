"""The two kinds of constraint. A margin should move about as the logarithm of a size does.

Each is a pytree whose names are `untraced`, so that one compiled program serves all cases of the same shapes.
"""

from abc import ABC, abstractmethod
from typing import Any

from jaxtyping import Float

from screen.arrays import Array
from screen.structure.sizes import Design
from screen.studies.model import Evaluation

Margins = Float[Array, "margins"]


class SizeConstraint(ABC):
    """Needs the sizes alone."""

    names: list[str]
    """One for each margin, in words for the user."""

    @abstractmethod
    def margins(self, design: Design) -> Margins:
        """In NumPy or JAX, as the design is."""


class ResponseConstraint(ABC):
    """Needs an analysis, and must hold in every scenario of marine growth."""

    names: list[str]
    """One for each margin, in words for the user."""
    cause = "bound"
    """What a size is said to be decided by, if this holds it."""

    @property
    def causes(self) -> list[str]:
        return [self.cause] * len(self.names)

    @abstractmethod
    def margins(self, design: Design, evaluation: Evaluation) -> Margins:
        """In NumPy or JAX, as the design is."""

    def focus(self, design: Design) -> Any:
        """For a costly constraint: arrays that pick out what governed its `margins` at this design."""
        return None

    def focused_margins(self, design: Design, evaluation: Evaluation, focus: Any) -> Margins:
        """What JAX differentiates. Near that design, the margins that can bind must be the true ones."""
        return self.margins(design, evaluation)
