"""Hot spots as a linear map of member forces: all that a method knows of a detail.

Each detail has sixteen spots and a few readings, which may come from any members. The stress at a spot is

    σ = Σᵣ factor[spot, r] × reading[r]

Which readings feed a detail is fixed. The factors follow the design, and hold the SCFs and the thickness effect.
A law may also let the readings themselves follow it, and so gather many members' forces into few.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np
from jaxtyping import Bool, Float, Int

from screen.arrays import Array, namespace, pytree, static, take
from screen.arrays.interpolation import fourier_weights
from screen.arrays.pytrees import map_arrays
from screen.fatigue.curves import SnCurve, by_curve
from screen.structure.readings import GaugeSettings, Wanted
from screen.structure.sizes import Design

SPOTS = 16
POINTS = 9 * SPOTS
"""The places among which the worst is sought."""
# Damage is smooth and periodic around a girth weld, so its Fourier series through the sixteen spots
# finds the worst point between them, to 0.3 %.
RING_INTERPOLATION = fourier_weights(SPOTS, POINTS)
SAME_DAMAGE = 1e-7
_EACH_SPOT = np.repeat(np.eye(SPOTS), POINTS // SPOTS, axis=1)


class StressLaw(ABC):
    """The factors of one kind of detail, as a pure function of the design. Each is a pytree."""

    used: ClassVar[np.ndarray | None] = None
    """(spots, feeds): which factors can differ from zero, unless all can."""

    @abstractmethod
    def factors(self, design: Design) -> Float[Array, "details spots feeds"]:
        """MPa for a unit value of each of the detail's readings."""

    def gauges(self, design: Design, listed: GaugeSettings) -> GaugeSettings:
        """Those of all its readings in turn. Most kinds keep them as they `listed` them."""
        return listed


Pairs = tuple[tuple[int, int], ...]
"""The pairs of feeds, equal ones included, that meet in the stress of some spot."""


def feed_pairs(used: Sequence[np.ndarray]) -> Pairs:
    """From masks of (spots, feeds)."""
    meeting = (np.argwhere(np.triu(mask.T @ mask)).tolist() for mask in used)
    return tuple(sorted({(first, second) for pairs in meeting for first, second in pairs}))


@pytree
class HotSpotLaws:
    """Every detail of a case. Prepared once."""

    laws: tuple[StressLaw, ...]
    listed_gauges: tuple[GaugeSettings, ...]  # for each law
    feeds: Int[Array, "details feeds"]  # places among the readings; a detail with fewer has factors of zero
    detail_of: Int[Array, "readings"]  # the detail that each reading feeds
    feed_of: Int[Array, "readings"]  # and its place among that detail's feeds
    is_ring: Bool[Array, "details"]  # whether the spots lie evenly around one smooth weld
    curves: tuple[SnCurve, ...] = static()
    pairs: Pairs = static()


@pytree
class Selection:
    """Some details only. Under JAX their numbers may be traced, as long as each place keeps its curve."""

    details: Int[Array, "chosen"]  # each at most once
    curves: tuple[SnCurve, ...] = static()
    points: Float[Array, "chosen spots"] | None = None
    """Weights on the spots, as from `worst_point`. Each detail then has one spot, whose stress is one reading."""


@pytree
class HotSpots:
    """The map at one design."""

    feeds: Int[Array, "details feeds"] | None  # None where the readings already stand detail by detail
    factors: Float[Array, "details spots feeds"]
    is_ring: Bool[Array, "details"]
    curves: tuple[SnCurve, ...] = static()
    pairs: Pairs = static()

    def gather(self, readings: Float[Array, "readings *cases"]) -> Float[Array, "details feeds *cases"]:
        """Each detail's own readings."""
        if self.feeds is not None:
            return take(readings, self.feeds)
        details, _, feeds = self.factors.shape
        return readings.reshape(details, feeds, *readings.shape[1:])

    def stress(self, readings: Float[Array, "readings cases"]) -> Float[Array, "details spots cases"]:
        """MPa."""
        return self.factors @ self.gather(readings)

    def on_curves(self, function: Callable[[Array, SnCurve], Array], values: Array, axis: int = 0) -> Array:
        """Apply `function` to the details (along `axis`) of each S-N curve; it returns them along axis 0."""
        return by_curve(function, values, self.curves, axis)


def selected(laws: HotSpotLaws, spots: HotSpots, only: Selection) -> tuple[HotSpots, Wanted]:
    """The hot spots of the chosen details, and the readings that they expect."""
    xp = namespace(spots.factors, only.details)
    matches = laws.detail_of[:, None] == only.details[None, :]
    is_chosen = matches.any(axis=1)  # for each reading, whether it feeds a chosen detail
    place = matches.argmax(axis=1)  # and which of them
    factors, is_ring = take(spots.factors, only.details), take(spots.is_ring, only.details)
    count, _, feeds = factors.shape
    if only.points is None:
        wanted = Wanted(place * feeds + laws.feed_of, 1.0 * is_chosen, count * feeds)
        return HotSpots(None, factors, is_ring, only.curves, spots.pairs), wanted

    # The stress at a point is itself a blend of the detail's readings, so its one spot has the factor 1.
    at_points = (only.points[:, :, None] * factors).sum(axis=1)
    own_factor = xp.asarray(at_points)[place, laws.feed_of]
    wanted = Wanted(place, is_chosen * own_factor, count)
    return HotSpots(None, np.ones((count, 1, 1)), is_ring, only.curves, ((0, 0),)), wanted


def gauges_at(laws: Sequence[StressLaw], listed: Sequence[GaugeSettings], design: Design) -> GaugeSettings:
    """Of all readings."""
    settings = [law.gauges(design, own) for law, own in zip(laws, listed, strict=True)]
    return map_arrays(lambda *parts: namespace(*parts).concatenate(parts), *settings)


def hot_spots_at(laws: HotSpotLaws, design: Design) -> HotSpots:
    xp = namespace(design)
    width = laws.feeds.shape[1]
    groups = [law.factors(design) for law in laws.laws]
    padded = [xp.pad(group, [(0, 0), (0, 0), (0, width - group.shape[2])]) for group in groups]
    return HotSpots(laws.feeds, xp.concatenate(padded), laws.is_ring, laws.curves, laws.pairs)


def worst_point(
    spots: HotSpots, lifetime_damage: Float[Array, "details spots"]
) -> tuple[Int[Array, "details"], Float[Array, "details spots"]]:
    """The worst point of each detail, as its number among the `POINTS` and as weights on the spots.

    The damage must be summed over all sea states first: the worst point of each would overstate it.
    """
    xp = namespace(lifetime_damage, spots.is_ring)
    is_ring = spots.is_ring[:, None]
    at_points = xp.where(is_ring, lifetime_damage @ RING_INTERPOLATION, lifetime_damage @ _EACH_SPOT)
    # Of mirror images the first is taken, so that rounding does not decide.
    among_worst = at_points >= (1 - SAME_DAMAGE) * at_points.max(axis=1, keepdims=True)
    point = among_worst.argmax(axis=1)
    weights = xp.where(is_ring, take(RING_INTERPOLATION.T, point), take(_EACH_SPOT.T, point))
    return point, weights


def worst_damage(spots: HotSpots, lifetime_damage: Float[Array, "details spots"]) -> Float[Array, "details"]:
    """The damage of each detail at its worst point."""
    _, weights = worst_point(spots, lifetime_damage)
    return (weights * lifetime_damage).sum(axis=1)
