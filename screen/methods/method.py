"""What every fast method offers."""

from abc import ABC, abstractmethod

import numpy as np

from screen.arrays import Array
from screen.methods.system import State, System
from screen.methods.wind import WindResponse


class Method(ABC):
    """Each direction has the same number of `states`: its own sea states, padded with ones of no weight."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.wind = WindResponse(system, system.rotor) if system.rotor else None
        occurring = system.seas.probability > 0
        self.states = np.argsort(~occurring, axis=1, kind="stable")[:, : occurring.sum(axis=1).max()]
        # The modes in or near the band of the waves, which must be resolved and solved together.
        self.resonant = min(max(system.modes_below(1.3 * system.seas.frequency_range[1]), 2), system.mode_count)

    @abstractmethod
    def damage(self, design: Array, state: State) -> Array:
        """Lifetime damage, shaped (directions, sections, spots, sea states of each direction)."""

    def variants(self, design: np.ndarray, state: State) -> dict[str, np.ndarray]:
        """``damage``, and where the method has them ``linearised``, and that of ``waves`` and of ``wind`` alone."""
        return {"damage": self.damage(design, state)}

    def by_condition(self, damage: np.ndarray) -> np.ndarray:
        """From the shape of `damage` to (sections, spots, directions, all of the case's sea states)."""
        spread = np.zeros((*damage.shape[:3], len(self.system.seas.hs)))
        np.put_along_axis(spread, self.states[:, None, None, :], damage, axis=3)
        return np.moveaxis(spread, 0, 2)
