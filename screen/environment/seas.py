"""The long-term sea: every sea state with its directions, spreading and current."""

from dataclasses import dataclass

import numpy as np

from screen.arrays import Array, namespace
from screen.case.catalogue import operating_table, sea_states
from screen.case.schema.case import Case, document_of
from screen.case.schema.sea_states import SeaState
from screen.case.schema.site import Current, Site, Wind
from screen.environment import spectra
from screen.environment.waves import unit_vector


@dataclass(frozen=True, eq=False)
class Winds:
    """The wind of each sea state."""

    speed: np.ndarray  # m/s at the hub
    operating: np.ndarray
    angle: np.ndarray  # rad: where it blows to, from the waves' direction or from +x
    follows_waves: bool


@dataclass(frozen=True, eq=False)
class Seas:
    """Sea states along one axis and mean directions along another."""

    hs: np.ndarray  # m
    tp: np.ndarray  # s
    tz: np.ndarray  # s
    gamma: np.ndarray
    area: np.ndarray  # of the unscaled spectrum
    directions: np.ndarray  # rad
    probability: np.ndarray  # (directions, sea states), summing to 1
    spread_offsets: np.ndarray  # rad
    spread_weights: np.ndarray
    depth: float  # m
    density: float  # kg/m³
    current: Current | None
    frequency_range: tuple[float, float]  # Hz
    wind: Winds | None = None

    def spectrum(self, frequency: Array) -> Array:
        """Elevation density in m²/Hz, shaped (sea states, frequencies)."""
        columns = (values[:, None] for values in (self.hs, self.tp, self.gamma, self.area))
        return spectra.jonswap(frequency[None, :], *columns)

    def current_velocity(self, elevation: Array, direction: Array) -> Array:
        """The current (m/s) as vectors at elevations up to still water, under waves of this direction."""
        if self.current is None:
            return np.zeros((*elevation.shape, 3))
        xp = namespace(elevation, direction)
        heading = direction if self.current.direction is None else np.radians(self.current.direction)
        profile = xp.clip(1 + elevation / self.depth, 0, 1) ** self.current.exponent
        return self.current.speed * xp.tensordot(profile, unit_vector(xp.asarray(heading)), 0)


def _peak(sea: SeaState, site: Site) -> tuple[float, float]:
    gamma = 1.0 if site.spectrum == "pierson-moskowitz" else sea.gamma or site.gamma
    if sea.tp is not None:
        return sea.tp, gamma or spectra.default_gamma(sea.hs, sea.tp)
    assert sea.tz is not None
    return spectra.peak_period_and_gamma(sea.hs, sea.tz, gamma)


def _direction_shares(own: float | None, site: Site) -> list[tuple[float, float]]:
    given = site.wave_direction if own is None else own
    if isinstance(given, list):
        return [(entry.direction % 360, entry.probability) for entry in given if entry.probability]
    return [(given % 360, 1.0)]


def first_direction(case: Case) -> float:
    """The first mean wave direction (rad). Points around welds count from it, so they turn with the case."""
    seas = sea_states(case)
    if case.site is None or not seas:
        return 0.0
    return float(np.radians(_direction_shares(seas[0].direction, case.site)[0][0]))


def _with_winds(case: Case, site: Site, states: list[SeaState]) -> tuple[list[SeaState], Winds | None]:
    """Each sea state split by misalignment, and into the time that the rotor works and the time that it idles."""
    if case.turbine is None or states[0].wind_speed is None:
        return states, None
    wind, table = site.wind or Wind(), operating_table(case)
    split, rows = [], []
    for sea in states:
        given = next(a for a in (wind.direction, sea.misalignment, wind.misalignment) if a is not None)
        angles = [(item.angle, item.probability) for item in given] if isinstance(given, list) else [(given, 1.0)]
        working = case.turbine.availability * (table[0].wind_speed <= (sea.wind_speed or 0) <= table[-1].wind_speed)
        for angle, share in angles:
            for operating, part in ((True, share * working), (False, share * (1 - working))):
                if part:
                    split.append(sea.model_copy(update={"probability": sea.probability * part}))
                    rows.append((sea.wind_speed, operating, np.radians(angle)))
    speed, operates, turned = np.array(rows).T
    return split, Winds(speed, operates > 0, turned, wind.direction is None)


def long_term_seas(case: Case) -> Seas:
    site, states = case.site, sea_states(case)
    if site is None or not states:
        raise document_of(case).error(
            "site.sea_states", "fatigue needs sea states. Give a list, or 'sea_states: hogben-north-sea'."
        )
    states, winds = _with_winds(case, site, states)
    rows: dict[float, np.ndarray] = {}
    for index, sea in enumerate(states):
        for direction, share in _direction_shares(sea.direction, site):
            rows.setdefault(direction, np.zeros(len(states)))[index] += share * sea.probability
    probability = np.array(list(rows.values()))
    tp, gamma = np.array([_peak(sea, site) for sea in states]).T
    offsets, weights = spectra.spreading(site.spreading)
    low, high = case.analysis.frequency_range
    return Seas(
        hs=np.array([sea.hs for sea in states]),
        tp=tp,
        tz=tp * np.array([spectra.zero_crossing_ratio(value) for value in gamma]),
        gamma=gamma,
        area=np.array([spectra.shape_moment(0, value) for value in gamma]),
        directions=np.radians(list(rows)),
        probability=probability / probability.sum(),
        spread_offsets=offsets,
        spread_weights=weights,
        depth=site.water_depth,
        density=site.water_density,
        current=site.current,
        frequency_range=(low, high),
        wind=winds,
    )
