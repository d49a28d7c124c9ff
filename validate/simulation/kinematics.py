"""Water motion at the load points, up to the moving surface (Wheeler 1970).

Summing thousands of waves at every point and step would take minutes. But over the whole structure the motion is a
blend of a few dozen *signals*, which are filtered copies of the sea. Stretching makes a point's blend depend on the
elevation above it, so each point has a table of blends.
"""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.environment.seas import Seas
from screen.loads.morison.strips import Strips
from validate.simulation.kinematics_loops import look_up
from validate.simulation.wave_filters import filter_train
from validate.simulation.waves import WaveTrain, synthesise

LEVELS = 16
REGISTER = 16
"""Signals are padded to a multiple of this, since whole vector registers make the look-up several times faster."""


class Water(NamedTuple):
    """The sea over a stretch of steps."""

    motion: Float[np.ndarray, "steps 4 points"]  # the two normal velocities (m/s), then the accelerations (m/s²)
    wet: Float[np.ndarray, "steps points"]  # the share of each point's length


def _highest_crest(trains: Sequence[WaveTrain]) -> float:
    """m: six standard deviations, or just over the sum of a few waves."""
    deviation = np.sqrt(sum(train.variance.sum() for train in trains))
    all_at_once = sum(np.abs(train.amplitude).sum() for train in trains)
    return float(min(6 * deviation, 1.01 * all_at_once))


class Kinematics:
    """The tables for one sea. They depend on the trains' amplitudes and not on their phases."""

    def __init__(self, strips: Strips, seas: Seas, trains: Sequence[WaveTrain], direction: float) -> None:
        points = self._points = strips.points
        self._stretched = strips.hydrodynamics.stretched
        if self._stretched:
            crest = _highest_crest(trains)
            self._lowest = np.maximum(points.strip[:, 0], max(-crest, -0.95 * seas.depth))
            self._span = np.maximum(crest - self._lowest, 1e-3)
            elevation = self._stretched_elevation(seas.depth)
        else:
            # Two equal levels, with the still surface between them.
            self._lowest, self._span = np.full(len(points.strip), -1.0), np.full(len(points.strip), 2.0)
            elevation = points.position[:, 2:].repeat(2, axis=1)

        filtered = [filter_train(strips, seas.depth, train, elevation) for train in trains]
        self._filters = [train.filters for train in filtered]
        self._velocity_variance = sum(train.velocity_variance for train in filtered)
        current = np.zeros((*elevation.shape, 4, 1), np.float32)
        current[:, :, :2, 0] = seas.current_velocity(elevation, direction) @ points.normals.swapaxes(1, 2)
        table = np.concatenate([current, *(train.motion for train in filtered)], axis=3)

        self._width = REGISTER * ceil(table.shape[3] / REGISTER)
        padding = self._width - table.shape[3]
        self._table = np.pad(table, [(0, 0), (0, 0), (0, 0), (0, padding)])
        self._surface = np.pad(np.hstack([train.surface for train in filtered]), [(0, 0), (1, padding)])

    def _stretched_elevation(self, depth: float) -> Float[np.ndarray, "points levels"]:
        """Wheeler's (z − η)/(1 + η/d): where under still water each point finds its motion, for each surface η."""
        # Levels crowd where the surface passes the point, since short waves fade fast below it.
        surface = self._lowest[:, None] + self._span[:, None] * np.linspace(0, 1, LEVELS) ** 2
        # A point moves down with the wet part of its strip.
        foot = self._points.strip[:, :1]
        wetted = foot + self._wet_share(surface) * (self._points.position[:, 2:] - foot)
        return np.minimum((wetted - surface) / (1 + surface / depth), 0.0)

    def _wet_share(self, surface: Float[np.ndarray, "points cases"]) -> Float[np.ndarray, "points cases"]:
        strip = self._points.strip.astype(surface.dtype)
        foot, head = strip[:, :1], strip[:, 1:]
        return np.clip((surface - foot) / np.maximum(head - foot, 1e-3), 0, 1)

    @property
    def velocity_amplitude(self) -> Float[np.ndarray, "points"]:
        """√2 times the r.m.s. normal velocity at each point under still water, m/s."""
        return np.sqrt(2 * self._velocity_variance)

    def signals(
        self, trains: Sequence[WaveTrain], start: float, step: float, count: int
    ) -> Float[np.ndarray, "steps signals"]:
        """The filtered copies of a sea with these phases. The first is 1, for the current."""
        signals = np.zeros((count, self._width), np.float32)
        signals[:, 0] = 1.0
        column = 1
        for train, filters in zip(trains, self._filters, strict=True):
            signals[:, column : column + len(filters)] = synthesise(train, filters, start, step, count)
            column += len(filters)
        return signals

    def at(self, signals: Float[np.ndarray, "steps signals"]) -> Water:
        steps, points = len(signals), len(self._table)
        if self._stretched:
            surface = self._surface @ signals.T
            wet = np.ascontiguousarray(self._wet_share(surface).T)
        else:
            surface = np.zeros((points, steps), np.float32)
            wet = np.ones((steps, points), np.float32)
        motion = np.empty((steps, 4, points), np.float32)
        look_up(self._table, self._lowest, self._span, surface, signals, motion)
        return Water(motion, wet)
