"""Damage per second at every point: counted in a record, or estimated from transfer functions in a sea."""

from typing import NamedTuple

import numpy as np

from screen.environment import spectra
from screen.fatigue.estimators import MOMENT_ORDERS, WIDE_BAND_ORDERS, damage_rate
from screen.studies.joint.channel_map import Record
from screen.studies.joint.points import Points

_VALUES_AT_ONCE = 1_000_000
_TAPERED = 0.05  # of a record, at each end
_WAVE_FREQUENCIES = np.geomspace(0.01, 5, 3000)  # Hz


class Rates(NamedTuple):
    damage: np.ndarray  # (points,)
    spectral: np.ndarray  # (points,)
    alone: np.ndarray  # (points, loads): under each load by itself
    load_variance: np.ndarray  # (loads,)


def _estimate(points: Points, moments: np.ndarray, method: str) -> np.ndarray:
    """`moments` has the orders along its first axis and the points along its second."""
    rate = np.empty(moments.shape[1:])
    for curve, rows in points.rows_of_curve.items():
        rate[rows] = damage_rate(moments[:, rows], curve, method)
    return rate


def _stress_moments(points: Points, record: Record) -> np.ndarray:
    """(orders, points), from the periodogram of the forces, scaled to each stress's own variance."""
    time, forces = record
    steps = len(time)
    even = np.linspace(time[0], time[-1], steps)
    if np.abs(time - even).max() > 1e-3 * (even[1] - even[0]):
        forces = np.array([np.interp(even, time, force) for force in forces])
    swing = forces - forces.mean(axis=1, keepdims=True)
    covariance = swing @ swing.T / steps
    # Untapered, the jump between the two ends would swamp the fourth moment.
    inside = (np.minimum(np.arange(steps), np.arange(steps)[::-1]) + 0.5) / steps
    swing *= np.sin(np.pi / 2 * np.minimum(inside / _TAPERED, 1)) ** 2
    parts = np.fft.rfft(swing).view(float)
    frequency = np.repeat(np.fft.rfftfreq(steps, even[1] - even[0]), 2)
    crossed = np.array([covariance, *((parts * frequency**order) @ parts.T for order in WIDE_BAND_ORDERS)])
    variance, *moments = ((points.matrix @ crossed) * points.matrix).sum(axis=2)
    return np.array(moments) * variance / np.maximum(moments[0], 1e-200)


def counted_rates(points: Points, record: Record, method: str) -> Rates:
    """By rainflow counting, with the estimate of `method` from the same record's spectrum beside it."""
    from screen.fatigue.rainflow import rainflow, record_damage, scaled_damage

    time, forces = record
    count = max(1, _VALUES_AT_ONCE // len(time))
    batches = (slice(first, first + count) for first in range(0, len(points.curves), count))
    damage = np.concatenate([record_damage(points.matrix[rows] @ forces, points.curves[rows]) for rows in batches])
    alone = np.zeros(points.matrix.shape)
    for load, force in enumerate(forces):
        cycles, scales = rainflow(force), np.abs(points.matrix[:, load])
        for curve, rows in points.rows_of_curve.items():
            if len(loaded := rows[scales[rows] > 1e-200]):
                alone[loaded, load] = scaled_damage(cycles, scales[loaded], curve)
    duration = time[-1] - time[0]
    spectral = _estimate(points, _stress_moments(points, record), method)
    return Rates(damage / duration, spectral, alone / duration, forces.var(axis=1))


class SpectralResponse:
    """Linear response to long-crested waves. Stress amplitudes are interpolated, and zero outside the table."""

    def __init__(self, points: Points, frequency: np.ndarray, transfer: np.ndarray) -> None:
        self._points = points
        grid = np.union1d(frequency, _WAVE_FREQUENCIES)
        self._grid = grid[(grid >= max(frequency[0], _WAVE_FREQUENCIES[0])) & (grid <= frequency[-1])]
        self._widths = np.convolve(np.diff(self._grid), [0.5, 0.5]) if len(self._grid) > 1 else 0 * self._grid
        self._stress, self._loads = (
            np.array([np.interp(self._grid, frequency, row) for row in np.abs(rows)]) ** 2
            for rows in (points.matrix @ transfer, transfer)
        )

    def rates(self, hs: float, tp: float, gamma: float, method: str) -> tuple[Rates, float]:
        """And the part of the sea's energy that the table covers."""
        energy = self._widths * spectra.jonswap(self._grid, hs, tp, gamma, spectra.shape_moment(0, gamma))
        weights = np.array([energy * self._grid**order for order in MOMENT_ORDERS])
        damage = _estimate(self._points, weights @ self._stress.T, method)
        load_moments = weights @ self._loads.T
        alone = _estimate(self._points, load_moments[:, None, :] * self._points.matrix[None] ** 2, method)
        return Rates(damage, damage, alone, load_moments[0]), float(energy.sum() / (hs**2 / 16))
