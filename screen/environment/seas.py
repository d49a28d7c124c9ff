"""The long-term sea: every sea state with its directions, spreading and current."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

import numpy as np
from jaxtyping import Bool, Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, static, take
from screen.case.catalogue import sea_states
from screen.case.schema.case import Case, document_of
from screen.case.schema.sea_states import SeaState
from screen.case.schema.site import Site, Wind
from screen.case.turbines import operating_range
from screen.constants import SECONDS_PER_YEAR
from screen.environment.wave_systems import ALL, Direction, WaveSystem, wave_system, whole_sea
from screen.environment.waves import unit_vector

MOST_IN_ROW = 400
"""Sea states that share the loads of one direction. Fewer would repeat that work, and more take more memory."""
ROW_COST = 40
"""That work takes as long as this many sea states."""
MOST_WITH_OWN_LOADS, ROW_COST_WITH_OWN_LOADS = 20, 2
"""The same where the coefficients follow from roughness, so that each sea state has loads of its own."""


@pytree
class Winds:
    """The wind of each sea state."""

    speed: Float[Array, "seas"]  # m/s at the hub
    operating: Bool[Array, "seas"]
    angle: Float[Array, "seas"]  # rad: where it blows to, from the waves' direction or from +x
    follows_waves: bool = static()


@pytree
class Current:
    """U(z) = speed (1 + z/d)^exponent."""

    speed: Scalar  # m/s at still water
    exponent: Scalar
    heading: Scalar | None  # rad; None follows the waves


@pytree
class Seas:
    """Sea states along one axis and mean directions along another.

    An axis named ``seas`` holds all of the case's sea states. One named ``states`` holds those of one direction,
    padded with repeats of no probability, so that every direction has equally many. A direction recurs for every
    direction of its swell. One with many sea states recurs with a part of them each time, which bounds the memory.
    Five sea states from 0° and a sixth from 90° might stand as

        directions   numbers   states
             0°         0      0 1 2
             0°         0      3 4 3
            90°         1      5 5 5
    """

    wind_sea: WaveSystem  # all the waves, where there is no swell
    swell: WaveSystem | None
    hs: Float[Array, "seas"]  # m, of both together
    tz: Float[Array, "seas"]  # s, likewise
    directions: Float[Array, "directions"]  # rad, of the wind sea
    given_directions: Float[Array, "given"]  # rad, as the case gives them, with any of no probability
    numbers: Int[Array, "directions"]  # places among those
    shares: Float[Array, "directions states"]  # the probabilities, which sum to 1
    states: Int[Array, "directions states"]
    depth: Scalar  # m
    design_life: Scalar  # s
    current: Current | None
    wind: Winds | None
    frequency_range: tuple[float, float] = static()  # Hz

    @property
    def systems(self) -> tuple[WaveSystem, ...]:
        return (self.wind_sea,) if self.swell is None else (self.wind_sea, self.swell)

    def direction(self, index: Scalar) -> Direction:
        places = np.arange(self.states.shape[1])
        return Direction(index, take(self.directions, index), take(self.states, index), places)

    def energy_share(self, system: WaveSystem) -> Float[Array, "seas"]:
        """One system's part of each sea state's variance."""
        return (system.hs / self.hs) ** 2

    def exposure(self, direction: Direction) -> Float[Array, "states"]:
        """The seconds of the design life that each sea state comes from this direction."""
        return direction.own(self.shares) * self.design_life

    @property
    def sea_probability(self) -> Float[np.ndarray, "seas"]:
        """Over all directions."""
        return self.by_sea(self.shares)

    def by_sea(self, values: Float[np.ndarray, "directions states"]) -> Float[np.ndarray, "seas"]:
        """Summed over the directions."""
        return np.bincount(self.states.ravel(), values.ravel(), len(self.hs))

    def distinct_spectra(self) -> tuple[Int[np.ndarray, "distinct"], Int[np.ndarray, "seas"]]:
        """One sea state for each spectrum, and for every sea state the place of its own among those.

        A sea state recurs for each misalignment, and for the idling rotor.
        """
        parameters = np.column_stack([values for each in self.systems for values in (each.hs, each.tp, each.gamma)])
        _, first, place = np.unique(parameters, axis=0, return_index=True, return_inverse=True)
        in_order = np.argsort(first)
        return first[in_order], np.argsort(in_order)[place.ravel()]

    def spectrum(
        self, frequency: Float[Array, "frequencies"], states: Int[Array, "chosen"] | slice = ALL
    ) -> Float[Array, "chosen frequencies"]:
        """The one-sided density of the elevation, m²/Hz."""
        density = self.wind_sea.spectrum(frequency, states)
        return density if self.swell is None else density + self.swell.spectrum(frequency, states)

    def current_velocity(self, elevation: Float[Array, "*places"], direction: Scalar) -> Float[Array, "*places 3"]:
        """The current (m/s) at elevations up to still water, under waves of this direction (rad)."""
        if self.current is None:
            return np.zeros((*elevation.shape, 3))
        xp = namespace(elevation, direction, self.depth)
        heading = direction if self.current.heading is None else self.current.heading
        height = xp.clip(1 + elevation / self.depth, 0, 1)
        speed = self.current.speed * height**self.current.exponent
        return xp.tensordot(speed, unit_vector(xp.asarray(heading)), 0)


def _direction_shares(own: float | None, site: Site) -> list[tuple[float, float]]:
    """Each mean direction (degrees) of a sea state, with its probability."""
    given = site.wave_direction if own is None else own
    if isinstance(given, list):
        return [(entry.direction % 360, entry.probability) for entry in given if entry.probability]
    return [(given % 360, 1.0)]


def _swell_turn(sea: SeaState, direction: float) -> float:
    """From the wind sea's `direction` to the swell's, in degrees."""
    if sea.swell is None or sea.swell.direction is None:
        return 0.0
    return (sea.swell.direction - direction) % 360


def first_direction(case: Case) -> float:
    """The first mean wave direction (rad). Points around welds count from it, so they turn with the case."""
    seas = sea_states(case)
    if case.site is None or not seas:
        return 0.0
    return float(np.radians(_direction_shares(seas[0].direction, case.site)[0][0]))


def _wind_angles(sea: SeaState, wind: Wind) -> list[tuple[float, float]]:
    """Each angle of the wind (degrees) in a sea state, with its probability."""
    given = next(angle for angle in (wind.direction, sea.misalignment, wind.misalignment) if angle is not None)
    if isinstance(given, list):
        return [(item.angle, item.probability) for item in given]
    return [(given, 1.0)]


def condition_count(case: Case) -> int:
    """The sea states, each counted for every direction and misalignment, and for the working and the idling rotor."""
    site, states = case.site, sea_states(case)
    if site is None or not states:
        return 0
    if case.turbine is None or states[0].wind_speed is None:
        return sum(len(_direction_shares(sea.direction, site)) for sea in states)
    wind = site.wind or Wind()
    cut_in, cut_out, *_ = operating_range(case.turbine)
    count = 0
    for sea in states:
        works_and_idles = 0 < case.turbine.availability < 1 and cut_in <= (sea.wind_speed or 0) <= cut_out
        count += len(_direction_shares(sea.direction, site)) * len(_wind_angles(sea, wind)) * (1 + works_and_idles)
    return count


def _with_winds(case: Case, site: Site, states: list[SeaState]) -> tuple[list[SeaState], Winds | None]:
    """Each sea state split by misalignment, and into the time that the rotor works and the time that it idles."""
    if case.turbine is None or states[0].wind_speed is None:
        return states, None
    wind = site.wind or Wind()
    cut_in, cut_out, *_ = operating_range(case.turbine)
    split, rows = [], []
    for sea in states:
        working = case.turbine.availability if cut_in <= (sea.wind_speed or 0) <= cut_out else 0.0
        for angle, share in _wind_angles(sea, wind):
            for operating, part in ((True, share * working), (False, share * (1 - working))):
                if part:
                    split.append(sea.model_copy(update={"probability": sea.probability * part}))
                    rows.append((sea.wind_speed, operating, np.radians(angle)))
    speed, operates, turned = np.array(rows).T
    return split, Winds(speed, operates > 0, turned, follows_waves=wind.direction is None)


def _current(site: Site) -> Current | None:
    given = site.current
    if given is None:
        return None
    heading = None if given.direction is None else np.radians(given.direction)
    return Current(given.speed, given.exponent, heading)


class _Row(NamedTuple):
    number: int
    states: Int[np.ndarray, "own"]
    shares: Float[np.ndarray, "own"]


def _by_direction(states: list[SeaState], site: Site) -> dict[tuple[float, float], dict[int, float]]:
    """The probability of each sea state, by the degrees of the wind sea and those from it to the swell."""
    found: dict[tuple[float, float], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for index, sea in enumerate(states):
        for direction, share in _direction_shares(sea.direction, site):
            found[direction, _swell_turn(sea, direction)][index] += share * sea.probability
    return found


def _row_length(counts: Int[np.ndarray, "given"], *, own_loads: bool) -> int:
    """That which makes least work of directions with so many sea states, padding included."""
    most, row_cost = (MOST_WITH_OWN_LOADS, ROW_COST_WITH_OWN_LOADS) if own_loads else (MOST_IN_ROW, ROW_COST)
    lengths = np.arange(1, most + 1)
    rows = np.ceil(counts[None, :] / lengths[:, None]).sum(axis=1)
    return int(lengths[np.argmin(rows * (lengths + row_cost))])


def _rows(by_direction: Iterable[dict[int, float]], *, own_loads: bool) -> list[_Row]:
    """The sea states that occur in each direction, in parts of about equal length."""
    occurring = [{index: share for index, share in shares.items() if share > 0} for shares in by_direction]
    length = _row_length(np.array([len(shares) for shares in occurring]), own_loads=own_loads)
    rows = []
    for number, shares in enumerate(occurring):
        if not shares:
            continue
        parts = ceil(len(shares) / length)
        states, probabilities = np.array_split(list(shares), parts), np.array_split(list(shares.values()), parts)
        rows += [_Row(number, *part) for part in zip(states, probabilities, strict=True)]
    return rows


def long_term_seas(case: Case) -> Seas:
    site, states = case.site, sea_states(case)
    if site is None or not states:
        raise document_of(case).error(
            "site.sea_states", "fatigue needs sea states. Give a list, or 'sea_states: hogben-north-sea'."
        )
    states, winds = _with_winds(case, site, states)
    by_direction = _by_direction(states, site)
    rows = _rows(by_direction.values(), own_loads=case.hydrodynamics.uses_roughness)
    numbers = np.array([row.number for row in rows])
    length = max(len(row.states) for row in rows)
    shares = np.array([np.pad(row.shares, (0, length - len(row.shares))) for row in rows])
    given = np.radians(list(by_direction))
    directions, turns = given[numbers].T
    wind_sea = wave_system(states, site, np.zeros(len(turns)), site.spreading)
    swells = [sea.swell for sea in states]
    # A swell has travelled far, so its crests are long.
    swell = wave_system(swells, site, turns, spreading=None) if any(swells) else None
    hs, tz = whole_sea([wind_sea, swell] if swell else [wind_sea])
    low, high = case.analysis.frequency_range
    return Seas(
        wind_sea=wind_sea,
        swell=swell,
        hs=hs,
        tz=tz,
        directions=directions,
        given_directions=given[:, 0],
        numbers=numbers,
        shares=shares / shares.sum(),
        states=np.array([np.resize(row.states, length) for row in rows]),
        depth=site.water_depth,
        design_life=case.fatigue.design_life * SECONDS_PER_YEAR,
        current=_current(site),
        wind=winds,
        frequency_range=(low, high),
    )
