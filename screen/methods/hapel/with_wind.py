"""Joins the waves' damage, which Hapel's method finds without a spectrum, with the wind's."""

from functools import partial

from jaxtyping import Float

from screen.arrays import Array, namespace
from screen.details.hot_spots import HotSpots
from screen.environment.seas import Direction, Seas
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import damage_rate
from screen.methods.method import Solution
from screen.methods.random_response import random_moments

DamageBySpot = Float[Array, "details spots states"]


def wind_damage(seas: Seas, solution: Solution, direction: Direction) -> DamageBySpot | None:
    """By Dirlik's formula, with no damping from the water's drag; None without wind."""
    reacting = [load for load in solution.loads.values() if load is not solution.morison]
    moments = random_moments(seas, solution, direction, reacting)
    if moments is None:
        return None
    rate = solution.hot_spots.on_curves(partial(damage_rate, method="dirlik"), moments, axis=1)
    return rate * seas.exposure(direction)[None, None, :]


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
