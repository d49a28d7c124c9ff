"""Water motion at the load points, up to the moving surface (Wheeler 1970).

Summing thousands of waves at every point and step would take minutes. But over the whole structure the
motion is a blend of a few dozen filtered copies of the sea, found by a singular value decomposition.
Stretching makes a point's blend depend on the elevation above it, so each point has a table of blends.
"""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from screen.arrays.numba_setup import compiled
from screen.environment.seas import Seas
from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.loads.morison.strips import Strips, diffraction
from validate.simulation.waves import WaveTrain, synthesise

LEVELS = 16
TOLERANCE = 5e-4  # r.m.s. error of the decomposition, relative to each quantity's own size


@compiled(reorder_sums=True)
def _look_up(
    table: np.ndarray, lowest: np.ndarray, span: np.ndarray, surface: np.ndarray, signals: np.ndarray, out: np.ndarray
) -> None:
    """Fill `out` (steps, 4, points) from `table` (points, levels, 4, signals); zero where a point is dry."""
    top = table.shape[1] - 1
    for first in range(0, len(signals), 32):
        for point in range(len(table)):
            for step in range(first, min(first + 32, len(signals))):
                squared = min((surface[point, step] - lowest[point]) / span[point], 1.0) * top * top
                u = v = a = b = np.float32(0.0)
                if squared > 0:
                    level = min(int(np.sqrt(squared)), top - 1)
                    share = np.float32((squared - level * level) / (2 * level + 1))
                    for k in range(signals.shape[1]):
                        upper = share * signals[step, k]
                        lower = signals[step, k] - upper
                        u += lower * table[point, level, 0, k] + upper * table[point, level + 1, 0, k]
                        v += lower * table[point, level, 1, k] + upper * table[point, level + 1, 1, k]
                        a += lower * table[point, level, 2, k] + upper * table[point, level + 1, 2, k]
                        b += lower * table[point, level, 3, k] + upper * table[point, level + 1, 3, k]
                out[step, 0, point], out[step, 1, point], out[step, 2, point], out[step, 3, point] = u, v, a, b


def _sample_frequencies(train: WaveTrain, reach: float, depth: float) -> np.ndarray:
    """Frequencies close enough for a spline to follow both the decay with depth and the phase over `reach` m."""
    omega = train.angular_frequency
    distance = np.log(omega) / 0.07 + wave_number(omega, depth) * reach / 0.6
    count = int(distance[-1] - distance[0]) + 4
    return omega if len(omega) <= count else np.interp(np.linspace(distance[0], distance[-1], count), distance, omega)


def _decompose(rows: np.ndarray, weight: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Real blends and complex filters whose product is `rows`, best where `weight` is large."""
    parts = rows.view(np.float32)
    weights = np.repeat(weight, 2)
    sample = parts[:: 1 + 2 * (len(parts) // 8000)] * weights[None, :]
    size = np.linalg.norm(sample, axis=1, keepdims=True)
    sample /= size + 1e-3 * size.max() + 1e-30
    energy, vectors = np.linalg.eigh(sample.T @ sample)
    vectors = vectors[:, np.cumsum(np.maximum(energy, 0)) > TOLERANCE**2 * energy.sum()]
    filters = (vectors / weights[:, None]).T
    return parts @ (vectors * weights[:, None]).astype(np.float32), np.ascontiguousarray(filters).view(complex)


class Kinematics:
    """The tables for one sea. They depend on the trains' amplitudes and not on their phases."""

    def __init__(self, strips: Strips, seas: Seas, trains: Sequence[WaveTrain], direction: float) -> None:
        self._strips, self._depth, points = strips, seas.depth, strips.points
        self._stretched = strips.hydrodynamics.stretched
        deviation = np.sqrt(sum(np.sum(np.abs(train.amplitude) ** 2) / 2 for train in trains))
        reach = min(6 * deviation, 1.01 * sum(np.abs(train.amplitude).sum() for train in trains))
        self._lowest = np.maximum(points.strip[:, 0], max(-reach, -0.95 * seas.depth))
        self._span = np.maximum(reach - self._lowest, 1e-3)
        elevation = points.position[:, 2:].repeat(2, axis=1)
        if self._stretched:
            # Levels crowd where the surface passes the point, since short waves fade fast below it.
            surface = self._lowest[:, None] + self._span[:, None] * np.linspace(0, 1, LEVELS)[None, :] ** 2
            wetted = points.strip[:, :1] + self.wet_share(surface) * (points.position[:, 2:] - points.strip[:, :1])
            elevation = np.minimum((wetted - surface) / (1 + surface / seas.depth), 0.0)
        else:
            self._lowest, self._span = np.full_like(self._span, -1.0), np.full_like(self._span, 2.0)

        self._filters: list[np.ndarray] = []
        self._velocity_variance = np.zeros(len(elevation))
        tables, surfaces = zip(*(self._tabulate(train, elevation) for train in trains), strict=True)
        current = np.zeros((*elevation.shape, 4, 1), np.float32)
        current[:, :, :2, 0] = seas.current_velocity(elevation, direction) @ points.normals.swapaxes(1, 2)
        # Whole vector registers make the look-up several times faster.
        self._width = -(-(sum(map(len, self._filters)) + 1) // 16) * 16
        table = np.concatenate([current, *tables], axis=3)
        self._table = np.pad(table, [(0, 0)] * 3 + [(0, self._width - table.shape[3])])
        self._surface = np.pad(np.hstack(surfaces), [(0, 0), (1, self._width - table.shape[3])])

    def wet_share(self, surface: np.ndarray) -> np.ndarray:
        """Of each point's length, for elevations shaped (points, any)."""
        strip = self._strips.points.strip.astype(surface.dtype)
        return np.clip((surface - strip[:, :1]) / np.maximum(strip[:, 1:] - strip[:, :1], 1e-3), 0, 1)

    def _tabulate(self, train: WaveTrain, elevation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        points, depth = self._strips.points, self._depth
        travel = unit_vector(np.array(train.heading))
        distance = points.position @ travel
        middle = (distance.max() + distance.min()) / 2
        omega = _sample_frequencies(train, distance.max() - middle, depth)
        number = wave_number(omega, depth)
        phase = np.exp(-1j * np.outer(distance - middle, number)).astype(np.complex64)
        decays = depth_decay(number[None, None, :].astype(np.float32), elevation[:, :, None].astype(np.float32), depth)
        horizontal, vertical = (decay[:, :, None, :] for decay in decays)
        along, up = (
            part[:, None, :, None].astype(np.float32) for part in (points.normals @ travel, points.normals[..., 2])
        )
        velocity = (along * horizontal + 1j * (up * vertical)) * (omega * phase).astype(np.complex64)[:, None, None, :]
        inertial = (1j * omega * diffraction(self._strips, number)).astype(np.complex64)
        motion = np.concatenate([velocity, velocity * inertial[:, None, None, :]], axis=2)

        nearest = np.rint(np.interp(train.angular_frequency, omega, np.arange(len(omega)))).astype(int)
        variance = np.bincount(nearest, np.abs(train.amplitude) ** 2 / 2, len(omega))
        still = np.abs(elevation - np.minimum(points.position[:, 2:], 0)).argmin(axis=1)
        self._velocity_variance += (np.abs(velocity[np.arange(len(still)), still]) ** 2).sum(axis=1) @ variance
        # The floor keeps the quiet end of the spectrum accurate, where a resonance may amplify it.
        weight = np.sqrt(variance / variance.max() + 1e-4)
        blends, filters = _decompose(np.concatenate([phase, motion.reshape(-1, len(omega))]), weight)
        if len(omega) < len(train.angular_frequency):
            # Filters fitted to the whole field are smooth in frequency, as the field is; the weights are not.
            rows = np.concatenate([phase, motion.reshape(-1, len(omega))[::7]])
            fitted = np.concatenate([blends[: len(phase)], blends[len(phase) :][::7]]).astype(float)
            filters = np.linalg.lstsq(fitted, rows.view(np.float32), rcond=None)[0].copy().view(complex)
            filters = CubicSpline(omega, filters, axis=1)(train.angular_frequency)
        self._filters.append(filters * np.exp(-1j * wave_number(train.angular_frequency, depth) * middle)[None, :])
        return blends[len(phase) :].reshape(*motion.shape[:3], -1), blends[: len(phase)]

    @property
    def velocity_amplitude(self) -> np.ndarray:
        """√2 times the r.m.s. normal velocity at each point under still water, m/s."""
        return np.sqrt(2 * self._velocity_variance)

    def signals(self, trains: Sequence[WaveTrain], start: float, step: float, count: int) -> np.ndarray:
        """(count, signals): the filtered copies of a sea with these phases; the first is 1, for the current."""
        signals = np.zeros((count, self._width), np.float32)
        signals[:, 0], column = 1.0, 1
        for train, filters in zip(trains, self._filters, strict=True):
            signals[:, column : column + len(filters)] = synthesise(train, filters, start, step, count)
            column += len(filters)
        return signals

    def at(self, signals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The two normal velocities and accelerations (steps, 4, points), and the wet share (steps, points)."""
        shape = (len(self._table), len(signals))
        surface = self._surface @ signals.T if self._stretched else np.zeros(shape, np.float32)
        motion = np.empty((len(signals), 4, len(self._table)), np.float32)
        _look_up(self._table, self._lowest, self._span, surface, signals, motion)
        wet = self.wet_share(surface).T if self._stretched else np.ones(shape[::-1], np.float32)
        return motion, np.ascontiguousarray(wet)
