"""Joins the waves' damage, which Hapel's method finds from regular waves, with the wind's."""

from collections.abc import Sequence
from functools import partial

from jaxtyping import Float

from screen.arrays import Array, namespace
from screen.details.hot_spots import HotSpots
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import damage_rate
from screen.methods.method import Solution
from screen.methods.moments import StressMoments
from screen.methods.random_response import RandomMoments, moments_in, random_moments

DamageBySpot = Float[Array, "details spots states"]


def _dirlik_damage(moments: StressMoments, seas: Seas, spots: HotSpots, direction: Direction) -> DamageBySpot:
    rate = spots.on_curves(partial(damage_rate, method="dirlik"), moments, axis=1)
    return rate * seas.exposure(direction)[None, None, :]


def wind_in_air(seas: Seas, solution: Solution) -> list[RandomMoments]:
    """With no damping from the water's drag."""
    return random_moments(seas, solution, [load for load in solution.loads.values() if load is not solution.morison])


def wind_damage(
    wind: Sequence[RandomMoments], seas: Seas, spots: HotSpots, direction: Direction
) -> DamageBySpot | None:
    """By Dirlik's formula; None without wind."""
    moments = moments_in(direction, wind)
    return None if moments is None else _dirlik_damage(moments, seas, spots, direction)


def _in_quadrature(damages: Float[Array, "2 *spots"], curve: SnCurve) -> Float[Array, "*spots"]:
    slope = max(curve.m1, curve.m2)
    squared_ranges = namespace(damages).maximum(damages, 1e-100) ** (2 / slope)
    return squared_ranges.sum(axis=0) ** (slope / 2)


def joined(waves: DamageBySpot, wind: DamageBySpot | None, spots: HotSpots) -> DamageBySpot:
    """D = (D_waves^(2/m) + D_wind^(2/m))^(m/2) in each sea state.

    The damage-equivalent ranges add in quadrature (Kühn 2001), at the curve's larger slope m, which gives more.
    """
    if wind is None:
        return waves
    return spots.on_curves(_in_quadrature, namespace(waves, wind).stack([waves, wind]), axis=1)


def joined_on_spectra(
    waves: DamageBySpot,
    wave_moments: StressMoments,
    wind_moments: StressMoments | None,
    seas: Seas,
    spots: HotSpots,
    direction: Direction,
) -> DamageBySpot:
    """Kühn's rule K, calibrated on the spectra of the sea state, which add exactly.

        D = K(D_waves, d_wind) d_both / K(d_waves, d_wind)

    Each d is Dirlik's damage. Alone the rule can be 40 % off, as it ignores how far apart the frequencies lie.
    """
    if wind_moments is None:
        return waves
    dirlik = partial(_dirlik_damage, seas=seas, spots=spots, direction=direction)
    wind = dirlik(wind_moments)
    calibration = dirlik(wave_moments + wind_moments) / joined(dirlik(wave_moments), wind, spots)
    return calibration * joined(waves, wind, spots)
