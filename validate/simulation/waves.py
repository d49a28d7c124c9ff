"""Seas as sums of linear waves: irregular, regular, or taken from a given elevation."""

from dataclasses import dataclass, replace
from math import ceil
from typing import Literal

import numpy as np
import scipy.fft

from screen.environment.seas import Seas

Spacing = Literal["equal", "schaumann"]
SHORTEST_PERIOD = 3600.0
"""s. Fewer components than this gives would put too few under a resonance, and thin its tails."""


@dataclass(frozen=True, eq=False)
class WaveTrain:
    """Long-crested waves whose elevation at the origin is Re Σ amplitude exp(iωt)."""

    heading: float  # rad
    angular_frequency: np.ndarray  # rad/s
    amplitude: np.ndarray  # m, complex
    period: float | None = None  # s, if every frequency is one of its harmonics

    def with_random_phases(self, generator: np.random.Generator) -> "WaveTrain":
        phases = np.exp(2j * np.pi * generator.random(len(self.amplitude)))
        return replace(self, amplitude=np.abs(self.amplitude) * phases)


def schaumann_frequencies(highest: float, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Centres and widths of slices that widen as √(n/(n+1)), so that no two share a period.

    Schaumann, Böker and Kleineidam, equation 6.
    """
    number = np.arange(1, count + 1)
    widths = np.sqrt(number / (number + 1))
    widths *= highest / widths.sum()
    return np.cumsum(widths) - widths / 2, widths


def irregular_sea(seas: Seas, state: int, direction: float, length: float, spacing: Spacing) -> list[WaveTrain]:
    """One train for each heading, with amplitudes √(2 S Δf) and no phases yet; it never repeats within `length` s."""
    period = max(60.0 * ceil(length / 60), SHORTEST_PERIOD)
    low, high = seas.frequency_range
    count = int(high * period)
    frequency, width = np.arange(1, count + 1) / period, np.full(count, 1 / period)
    if spacing == "schaumann":
        frequency, width = schaumann_frequencies(high, count + 10)
    inside = frequency >= low
    variance = seas.spectrum(frequency[inside])[state] * width[inside]
    harmonic = period if spacing == "equal" else None
    return [
        WaveTrain(direction + offset, 2 * np.pi * frequency[inside], np.sqrt(2 * weight * variance) + 0j, harmonic)
        for offset, weight in zip(seas.spread_offsets, seas.spread_weights, strict=True)
    ]


def regular_wave(height: float, period: float, heading: float) -> WaveTrain:
    """With its crest at the origin at time zero."""
    return WaveTrain(heading, np.array([2 * np.pi / period]), np.array([height / 2 + 0j]))


def train_of_elevation(elevation: np.ndarray, step: float, heading: float, band: tuple[float, float]) -> WaveTrain:
    """The components within `band` (Hz) of a record, which is taken as one period of its sea."""
    frequency = scipy.fft.rfftfreq(len(elevation), step)
    amplitude = 2 * scipy.fft.rfft(elevation) / len(elevation)
    inside = (band[0] <= frequency) & (frequency <= band[1]) & (frequency < 0.5 / step)
    return WaveTrain(heading, 2 * np.pi * frequency[inside], amplitude[inside], len(elevation) * step)


def synthesise(train: WaveTrain, filters: np.ndarray, start: float, step: float, count: int) -> np.ndarray:
    """(count, rows): the train seen through each row of complex `filters`, from time `start` on."""
    omega = train.angular_frequency
    weights = (filters * (train.amplitude * np.exp(1j * omega * start))[None, :]).astype(np.complex64)
    series = np.empty((count, len(filters)), np.float32)
    samples = (train.period or 0.0) / step
    if train.period and abs(samples - round(samples)) < 1e-6 and omega[-1] * step < np.pi:
        harmonics = np.rint(omega * train.period / (2 * np.pi)).astype(int)
        spectrum = np.zeros(round(samples) // 2 + 1, np.complex64)
        for row, weight in enumerate(weights):
            spectrum[harmonics] = weight / 2
            series[:, row] = np.resize(scipy.fft.irfft(spectrum, round(samples), norm="forward"), count)
        return series
    block = max(16, min(count, 2_000_000 // len(omega)))
    turns = np.exp(1j * step * np.outer(np.arange(block), omega)).astype(np.complex64)
    for first in range(0, count, block):
        advanced = weights * np.exp(1j * omega * first * step).astype(np.complex64)[None, :]
        series[first : first + block] = (turns[: count - first] @ advanced.T).real
    return series
