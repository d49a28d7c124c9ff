"""Damage per second at every point: counted in a record, or estimated from transfer functions in a sea.

The stress (MPa) at the points is A f, with the influence factors A of `Points.matrix` and the loads f.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Inexact

from screen.arrays import Scalar
from screen.environment import spectra
from screen.fatigue.estimators import MOMENT_ORDERS, WIDE_BAND_ORDERS, damage_rate
from screen.studies.joint.channel_map import Record
from screen.studies.joint.points import Points

_VALUES_AT_ONCE = 1_000_000  # of stress, which bounds the memory of a long record
_TAPERED = 0.05  # of a record, at each end
_WAVE_FREQUENCIES = np.geomspace(0.01, 5, 3000)  # Hz
_TINY = 1e-200  # what is smaller is not divided by


class Rates(NamedTuple):
    """Damage per second, and the loads' variance in N² or (N·m)²."""

    damage: Float[np.ndarray, "points"]
    spectral: Float[np.ndarray, "points"]  # as estimated from the spectrum
    alone: Float[np.ndarray, "points loads"]  # under each load by itself
    load_variance: Float[np.ndarray, "loads"]


def _estimate(
    points: Points,
    moments: Float[np.ndarray, "orders points *loads"],
    method: str,
) -> Float[np.ndarray, "points *loads"]:
    """Damage per second from the moments of a Gaussian stress, each point on its own S-N curve."""
    rate = np.empty(moments.shape[1:])
    for curve, rows in points.rows_of_curve.items():
        rate[rows] = damage_rate(moments[:, rows], curve, method)
    return rate


def _evenly_sampled(record: Record) -> Record:
    """The record at even steps; interpolated if any time is over a thousandth of a step from them."""
    time, forces = record
    even_time = np.linspace(time[0], time[-1], len(time))
    step = even_time[1] - even_time[0]
    if np.abs(time - even_time).max() > 1e-3 * step:
        forces = np.array([np.interp(even_time, time, force) for force in forces])
    return Record(even_time, forces)


def _taper(steps: int) -> Float[np.ndarray, "{steps}"]:
    """A window that rises as sin² from each end of a record, and is 1 between."""
    from_start = np.arange(steps)
    from_nearer_end = np.minimum(from_start, from_start[::-1])
    share_of_record = (from_nearer_end + 0.5) / steps
    ramp = np.minimum(share_of_record / _TAPERED, 1)
    return np.sin(np.pi / 2 * ramp) ** 2


def _at_points(points: Points, of_loads: Float[np.ndarray, "loads loads"]) -> Float[np.ndarray, "points"]:
    """The diagonal of A C Aᵀ: each stress's variance, or moment, from that matrix C of the loads."""
    return ((points.matrix @ of_loads) * points.matrix).sum(axis=1)


def _stress_moments(points: Points, record: Record) -> Float[np.ndarray, "orders points"]:
    """Spectral moments (MPa² Hzⁿ) from the periodogram of the forces, scaled to each stress's own variance.

        Mn ∝ diag(A Re(Σ fⁿ F Fᴴ) Aᵀ)

    F is the Fourier transform of the forces. There are far fewer loads than points, so the loads are transformed.
    """
    time, forces = _evenly_sampled(record)
    steps = len(time)
    swing = forces - forces.mean(axis=1, keepdims=True)
    variance = _at_points(points, swing @ swing.T / steps)

    # Untapered, the jump between the two ends would swamp the fourth moment.
    swing *= _taper(steps)
    # With real and imaginary parts side by side, Re(F Fᴴ) is a real product, at half the cost.
    parts = np.fft.rfft(swing).view(float)
    frequency = np.fft.rfftfreq(steps, time[1] - time[0])
    part_frequency = np.repeat(frequency, 2)
    moments = np.empty((len(WIDE_BAND_ORDERS), len(variance)))
    for row, order in enumerate(WIDE_BAND_ORDERS):
        load_moments = (parts * part_frequency**order) @ parts.T
        moments[row] = _at_points(points, load_moments)
    return moments * variance / np.maximum(moments[0], _TINY)


def _counted_damage(points: Points, forces: Float[np.ndarray, "loads steps"]) -> Float[np.ndarray, "points"]:
    """The Miner sum of each point's stress under all loads together."""
    from screen.fatigue.rainflow import record_damage  # Numba is slow to import, and a sea needs none

    batch_size = max(1, _VALUES_AT_ONCE // forces.shape[1])
    damage = np.empty(len(points.curves))
    for first in range(0, len(damage), batch_size):
        batch = slice(first, first + batch_size)
        stresses = points.matrix[batch] @ forces
        damage[batch] = record_damage(stresses, points.curves[batch])
    return damage


def _counted_alone(points: Points, forces: Float[np.ndarray, "loads steps"]) -> Float[np.ndarray, "points loads"]:
    """The Miner sum under each load by itself. The stress is then a multiple of the load, which is counted once."""
    from screen.fatigue.rainflow import rainflow, scaled_damage

    damage = np.zeros(points.matrix.shape)
    for load, force in enumerate(forces):
        cycles = rainflow(force)
        scales = np.abs(points.matrix[:, load])
        for curve, rows in points.rows_of_curve.items():
            stressed = rows[scales[rows] > _TINY]
            if len(stressed):
                damage[stressed, load] = scaled_damage(cycles, scales[stressed], curve)
    return damage


def counted_rates(points: Points, record: Record, method: str) -> Rates:
    """By rainflow counting, with the estimate of `method` from the same record's spectrum beside it."""
    time, forces = record
    duration = time[-1] - time[0]
    return Rates(
        damage=_counted_damage(points, forces) / duration,
        spectral=_estimate(points, _stress_moments(points, record), method),
        alone=_counted_alone(points, forces) / duration,
        load_variance=forces.var(axis=1),
    )


def _trapezoid_widths(grid: Float[np.ndarray, "frequencies"]) -> Float[np.ndarray, "frequencies"]:
    """The weights of the trapezoidal rule: half of the interval on each side."""
    if len(grid) < 2:
        return np.zeros_like(grid)
    return np.convolve(np.diff(grid), [0.5, 0.5])


def _squared_amplitudes(
    grid: Float[np.ndarray, "frequencies"],
    frequency: Float[np.ndarray, "given"],
    transfer: Inexact[np.ndarray, "rows given"],
) -> Float[np.ndarray, "rows frequencies"]:
    """|H|² on the `grid`. The amplitude is interpolated, since a turning phase would shrink a complex value."""
    amplitudes = [np.interp(grid, frequency, row) for row in np.abs(transfer)]
    return np.array(amplitudes) ** 2


class SpectralResponse:
    """Linear response to long-crested waves. Stress amplitudes are interpolated, and zero outside the table.

    `transfer` holds the loads for a metre of wave amplitude, at each `frequency` (Hz, rising).
    """

    def __init__(
        self,
        points: Points,
        frequency: Float[np.ndarray, "given"],
        transfer: Inexact[np.ndarray, "loads given"],
    ) -> None:
        self._points = points
        # The table's own frequencies keep its peaks, and the others resolve the sea's.
        grid = np.union1d(frequency, _WAVE_FREQUENCIES)
        lowest = max(frequency[0], _WAVE_FREQUENCIES[0])
        inside = (grid >= lowest) & (grid <= frequency[-1])
        self._grid = grid[inside]
        self._widths = _trapezoid_widths(self._grid)
        self._stress_gain = _squared_amplitudes(self._grid, frequency, points.matrix @ transfer)
        self._load_gain = _squared_amplitudes(self._grid, frequency, transfer)

    def rates(self, hs: Scalar, tp: Scalar, gamma: Scalar, method: str) -> tuple[Rates, float]:
        """The rates in a JONSWAP sea S of Hs (m) and Tp (s), and the part of its energy that the table covers.

        Mn = ∫ fⁿ |H(f)|² S(f) df
        """
        area = spectra.shape_moment(0, gamma)
        density = spectra.jonswap(self._grid, hs, tp, gamma, area)
        energy = self._widths * density
        covered = float(energy.sum() / (hs**2 / 16))

        weights = np.array([energy * self._grid**order for order in MOMENT_ORDERS])
        stress_moments = weights @ self._stress_gain.T
        load_moments = weights @ self._load_gain.T
        squared_factors = self._points.matrix**2
        moments_alone = load_moments[:, None, :] * squared_factors[None]

        damage = _estimate(self._points, stress_moments, method)
        alone = _estimate(self._points, moments_alone, method)
        rates = Rates(damage=damage, spectral=damage, alone=alone, load_variance=load_moments[0])
        return rates, covered
