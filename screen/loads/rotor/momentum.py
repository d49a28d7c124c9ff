"""Steady blade-element momentum theory, solved for the inflow angle alone (Ning 2014).

It has Prandtl's losses at the tip and the hub, and Buhl's (2005) thrust for heavily loaded annuli. Valid for a rotor
that turns forwards and faces the wind.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.loads.rotor.blades import BLADES, AtStations, Blades

HEAVY_LOADING = 2 / 3
"""The k at which the axial induction reaches 0.4, and momentum theory ends."""

Values = Float[np.ndarray, "*shape"]


@dataclass(frozen=True, eq=False)
class Flow:
    """The air's velocity relative to each station, m/s, with the induction taken off."""

    axial: AtStations
    tangential: AtStations  # against the blade's motion

    @property
    def angle(self) -> AtStations:
        """φ, from the rotor's plane, rad."""
        return np.arctan2(self.axial, self.tangential)

    @property
    def speed(self) -> AtStations:
        return np.hypot(self.axial, self.tangential)


def rising_root(function: Callable[[Values], Values], low: Values, high: Values, halvings: int) -> Values:
    """Where a function passes zero from below, or the bound nearer to that: by bisection, then by false position."""
    at_low, at_high = function(low), function(high)

    def chord() -> Values:
        rise = np.maximum(at_high - at_low, 1e-300)
        return low + (high - low) * np.clip(-at_low, 0, rise) / rise

    for step in range(halvings + 2):
        middle = (low + high) / 2 if step < halvings else chord()
        value = function(middle)
        below = value < 0
        low, at_low = np.where(below, middle, low), np.where(below, value, at_low)
        high, at_high = np.where(below, high, middle), np.where(below, at_high, value)
    return chord()


def _prandtl_loss(blades: Blades, sin_inflow: AtStations) -> AtStations:
    """F = (2/π) acos exp(−B Δ/(2 r sin φ)) for the distance Δ to the tip, times the same for the hub."""
    to_tip = (blades.tip - blades.radius) / blades.radius
    to_hub = (blades.radius - blades.root) / max(blades.root, 1e-3)
    at_tip = np.arccos(np.exp(-BLADES / 2 * to_tip / sin_inflow))
    at_hub = np.arccos(np.exp(-BLADES / 2 * to_hub / sin_inflow))
    return (2 / np.pi) ** 2 * at_tip * at_hub


def _axial_slowing(loading: AtStations, loss: AtStations) -> AtStations:
    """1/(1 − a). Momentum theory gives 1 + k; past a = 0.4, Buhl's parabola gives √(F (2k − 4/3 + F)) + 5/3 − F."""
    heavy = np.sqrt(loss * (2 * np.maximum(loading, HEAVY_LOADING) - 4 / 3 + loss)) + 5 / 3 - loss
    return np.where(loading > HEAVY_LOADING, heavy, 1 + loading)


def steady_flow(blades: Blades, wind: AtStations, motion: AtStations, pitch: Float[np.ndarray, "*#cases 1"]) -> Flow:
    """At stations that meet the axial `wind` while they move with the speed `motion` (m/s), at a `pitch` (rad).

    φ solves sin φ/(1 − a) = (cos φ/(1 + a′)) × wind/motion. With the solidity σ and the force coefficients Cx and Ct,
    k = σ Cx/(4 F sin²φ) gives a, and 1/(1 + a′) = 1 − σ Ct/(4 F sin φ cos φ).
    """
    solidity = BLADES * blades.chord / (2 * np.pi * blades.radius)

    def undisturbed(inflow: AtStations) -> tuple[AtStations, AtStations]:
        """The wind and the motion that would give this inflow angle and a relative speed of 1."""
        sin, cos = np.sin(inflow), np.cos(inflow)
        lift, drag = blades.coefficients(inflow - blades.twist - pitch)
        loss = _prandtl_loss(blades, sin)
        per_coefficient = solidity / (4 * loss * sin)
        loading = per_coefficient * (lift * cos + drag * sin) / sin
        swirl = per_coefficient * (lift * sin - drag * cos)
        return sin * _axial_slowing(loading, loss), cos - swirl

    def mismatch(inflow: AtStations) -> AtStations:
        axial, tangential = undisturbed(inflow)
        return axial * motion - tangential * wind

    lowest, highest = np.full(wind.shape, 1e-4), np.full(wind.shape, np.pi / 2)
    inflow = rising_root(mismatch, lowest, highest, halvings=9)
    speed = np.hypot(wind, motion) / np.hypot(*undisturbed(inflow))
    return Flow(speed * np.sin(inflow), speed * np.cos(inflow))


def section_forces(
    blades: Blades, flow: Flow, pitch: Float[np.ndarray, "*#cases 1"], air_density: float
) -> tuple[AtStations, AtStations]:
    """The force (N) on each station's width of one blade, along x and along t."""
    lift, drag = blades.coefficients(flow.angle - blades.twist - pitch)
    per_velocity = air_density / 2 * blades.chord * blades.width * flow.speed
    along_x = per_velocity * (lift * flow.tangential + drag * flow.axial)
    along_t = per_velocity * (lift * flow.axial - drag * flow.tangential)
    return along_x, along_t


def thrust_and_torque(
    blades: Blades,
    wind_speed: Float[np.ndarray, "cases"],
    rotor_speed: Float[np.ndarray, "cases"],
    pitch: Float[np.ndarray, "cases"],
    air_density: float,
) -> tuple[Float[np.ndarray, "cases"], Float[np.ndarray, "cases"]]:
    """N and N·m, in a uniform wind (m/s) at rotor speeds in rad/s."""
    motion = np.outer(rotor_speed, blades.radius)
    wind = np.broadcast_to(blades.facing * wind_speed[:, None], motion.shape)
    flow = steady_flow(blades, wind, motion, pitch[:, None])
    along_x, along_t = section_forces(blades, flow, pitch[:, None], air_density)
    return BLADES * along_x.sum(axis=1), BLADES * along_t @ blades.radius
