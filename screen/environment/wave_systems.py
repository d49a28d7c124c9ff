"""A wind sea or a swell: one spectrum in each sea state, with its own direction and spreading."""

from collections.abc import Sequence

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, Scalar, pytree, take
from screen.case.schema.sea_states import Waves
from screen.case.schema.site import Site
from screen.environment import spectra

CALM = (0.0, 10.0, 1.0)
"""Hs (m), Tp (s) and γ where a sea state lacks a system. Without a height the other two do not matter."""
ALL = slice(None)


@pytree
class Direction:
    """One mean direction of the wind sea, with one of the swell, and some sea states that come that way."""

    index: Scalar
    heading: Scalar  # rad, of the wind sea
    states: Int[Array, "states"]  # places among all sea states
    places: Int[Array, "states"]  # and among the direction's own

    def only(self, chosen: Int[Array, "some"]) -> "Direction":
        """With some of its sea states."""
        return Direction(self.index, self.heading, take(self.states, chosen), take(self.places, chosen))

    def own(self, table: Array) -> Array:
        """Its sea states' rows of a table whose first axes are directions and states."""
        return take(take(table, self.index), self.places)


@pytree
class WaveSystem:
    """The systems of a sea are independent of each other, as are the headings of each, so their variances add."""

    hs: Float[Array, "seas"]  # m
    tp: Float[Array, "seas"]  # s
    tz: Float[Array, "seas"]  # s
    gamma: Float[Array, "seas"]
    area: Float[Array, "seas"]  # of the unscaled spectrum
    turn: Float[Array, "directions"]  # rad, from the wind sea's direction to this system's
    spread_offsets: Float[Array, "headings"]  # rad, from the mean direction
    spread_weights: Float[Array, "headings"]

    @property
    def heading_count(self) -> int:
        return len(self.spread_offsets)

    def heading(self, direction: Direction, index: Scalar) -> tuple[Scalar, Scalar]:
        """One of the headings (rad) over which the system is spread, and its share of the system's energy."""
        mean = direction.heading + take(self.turn, direction.index)
        return mean + take(self.spread_offsets, index), take(self.spread_weights, index)

    def headings(self, direction: Direction) -> list[tuple[Scalar, Scalar]]:
        return [self.heading(direction, index) for index in range(self.heading_count)]

    def spectrum(
        self, frequency: Float[Array, "frequencies"], states: Int[Array, "chosen"] | slice = ALL
    ) -> Float[Array, "chosen frequencies"]:
        """The one-sided density of the elevation, m²/Hz."""
        columns = (take(values, states)[:, None] for values in (self.hs, self.tp, self.gamma, self.area))
        return spectra.jonswap(frequency[None, :], *columns)


def _parameters(waves: Waves | None, site: Site) -> tuple[float, float, float]:
    """Hs (m), Tp (s) and γ, from whichever period is given."""
    if waves is None:
        return CALM
    gamma = 1.0 if site.spectrum == "pierson-moskowitz" else waves.gamma or site.gamma
    if waves.tp is not None:
        return waves.hs, waves.tp, gamma or spectra.default_gamma(waves.hs, waves.tp)
    assert waves.tz is not None
    return waves.hs, *spectra.peak_period_and_gamma(waves.hs, waves.tz, gamma)


def wave_system(
    by_state: Sequence[Waves | None], site: Site, turn: Float[np.ndarray, "directions"], spreading: float | None
) -> WaveSystem:
    """`spreading` is the exponent of the cosine, or None for long crests."""
    hs, tp, gamma = np.array([_parameters(waves, site) for waves in by_state], float).T
    tz = tp * np.array([spectra.zero_crossing_ratio(value) for value in gamma])
    area = np.array([spectra.shape_moment(0, value) for value in gamma])
    offsets, weights = spectra.spreading(spreading)
    return WaveSystem(hs, tp, tz, gamma, area, turn, offsets, weights)


def whole_sea(systems: Sequence[WaveSystem]) -> tuple[Float[np.ndarray, "seas"], Float[np.ndarray, "seas"]]:
    """Hs (m) and Tz (s) of the systems together. The moments m₀ = Hs²/16 and m₂ = m₀/Tz² add."""
    if len(systems) == 1:
        return systems[0].hs, systems[0].tz
    zeroth = np.sum([system.hs**2 / 16 for system in systems], axis=0)
    second = np.sum([system.hs**2 / 16 / system.tz**2 for system in systems], axis=0)
    return 4 * np.sqrt(zeroth), np.sqrt(zeroth / second)
