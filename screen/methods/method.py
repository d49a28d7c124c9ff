"""What every fast method takes, and what it returns."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from jaxtyping import Bool, Float

from screen.arrays import Array, Scalar, namespace, pytree
from screen.arrays.loops import stack_over
from screen.arrays.precision import precision_for
from screen.details.hot_spots import HotSpots, worst_damage
from screen.environment.seas import Seas
from screen.loads.morison.source import MorisonLoad
from screen.loads.source import Load
from screen.structure.modes import Modes, lowest_modes

TRUSTED_FACTOR = 2.0
"""Where the non-linear correction changes damage by more than this, the simulation departs by 20 % and more."""

LifetimeDamage = Float[Array, "directions details spots states"]
"""Miner's sum over the design life, from each direction's own sea states."""


@pytree
class Solution:
    """The three things that follow the design, each from a step of its own."""

    modes: Modes
    loads: dict[str, Load]  # by the name of their source
    hot_spots: HotSpots

    @property
    def morison(self) -> MorisonLoad:
        """The one load that regular waves are run through in full."""
        load = self.loads["morison"]
        assert isinstance(load, MorisonLoad)
        return load

    def in_lowest_modes(self, count: int) -> "Solution":
        """With all higher modes taken as static."""
        if count >= self.modes.count:
            return self
        modes, blend = lowest_modes(self.modes, count)
        loads = {
            name: load.with_response(load.response.in_fewer_modes(self.modes, modes, blend))
            for name, load in self.loads.items()
        }
        return Solution(modes, loads, self.hot_spots)


@pytree
class DamageParts:
    """None stands for a part that the method or the case does not have."""

    total: LifetimeDamage
    linearised: LifetimeDamage | None = None  # without the non-linear correction
    waves: LifetimeDamage | None = None  # from the waves alone, where there is wind too
    wind: LifetimeDamage | None = None


@pytree
class Doubts:
    """Where a method has left its range, so that only the simulation can be trusted."""

    beyond_correction: Bool[Array, "details"]
    """The non-linear correction changes the damage by more than `TRUSTED_FACTOR`."""
    undamped: Bool[Array, "directions states"]
    """The controller leaves a mode without damping, so that its motion grows. That concerns every detail."""
    one_period_resonance: Scalar = False
    """A mode resonates with the waves, and the method ties each height to one period. That concerns every detail."""
    uncorrected: Scalar = False
    """The loads are not linear and the case has switched the correction off, so it is not known where that matters."""

    @property
    def needs_validation(self) -> Bool[Array, "details"]:
        return self.beyond_correction | self.one_period_resonance | self.undamped.any()


@pytree
class Assessment:
    damage: DamageParts
    doubts: Doubts


class Method(ABC):
    """A method is a pytree of what it prepared for a case, and both of its functions are pure."""

    @abstractmethod
    def assess(self, seas: Seas, solution: Solution) -> Assessment:
        """The damage, its parts, and where it is not to be trusted."""

    @abstractmethod
    def damage(self, seas: Seas, solution: Solution) -> LifetimeDamage:
        """The total alone, which is all that a gradient or an optimiser needs."""


def over_directions(function: Callable[[Scalar], Any], seas: Seas, solution: Solution) -> Any:
    """The results of `function` for the number of each direction, stacked along a new first axis."""
    details, spots, _ = solution.hot_spots.factors.shape
    step = "Screening the sea states, part"
    with precision_for(details * spots * seas.states.size):
        return stack_over(function, len(seas.directions), like=solution.modes.stiffness, step=step)


def over_lifetime(damage: LifetimeDamage) -> Float[Array, "details spots"]:
    """Summed over all directions and sea states."""
    return damage.sum(axis=(0, 3))


def beyond_correction(damage: DamageParts, spots: HotSpots) -> Bool[Array, "details"]:
    """Where the worst damage with the correction and that without it differ by more than `TRUSTED_FACTOR`."""
    corrected = worst_damage(spots, over_lifetime(damage.total))
    if damage.linearised is None:
        return namespace(corrected).zeros(len(corrected), bool)
    linearised = worst_damage(spots, over_lifetime(damage.linearised))
    return (corrected > TRUSTED_FACTOR * linearised) | (linearised > TRUSTED_FACTOR * corrected)
