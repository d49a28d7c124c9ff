"""The bands that the rotor's harmonics sweep, and the modes that lie in them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.case.turbines import operating_range
from screen.errors import abridge
from screen.structure.model import BeamModel

HARMONICS = (1, 3, 6, 9, 12)


@dataclass(frozen=True)
class Band:
    """A harmonic from the slowest rotor speed to the fastest, widened at each end by ``turbine.speed_variation``."""

    harmonic: int
    slowest_rpm: float
    fastest_rpm: float
    lowest_hz: float
    highest_hz: float

    def holds(self, frequency: float) -> bool:
        return self.lowest_hz <= frequency <= self.highest_hz

    def crossing_rpm(self, frequency: float) -> float:
        """The rotor speed at which this harmonic has the frequency (Hz)."""
        return 60 * frequency / self.harmonic

    def __str__(self) -> str:
        return f"{self.harmonic}P band ({self.lowest_hz:.3f} to {self.highest_hz:.3f} Hz)"


def harmonic_bands(case: Case) -> list[Band]:
    """By rising harmonic; none without a turbine."""
    if case.turbine is None:
        return []
    *_, slowest, fastest = operating_range(case.turbine)
    margin = case.turbine.speed_variation
    return [
        Band(order, slowest, fastest, order * slowest / 60 * (1 - margin), order * fastest / 60 * (1 + margin))
        for order in HARMONICS
    ]


def frequencies_through(bands: Sequence[Band], structure: BeamModel, known: Sequence[float]) -> Sequence[float]:
    """The natural frequencies (Hz) up to the top of the last band. The lowest are `known`, and often reach that far."""
    if not bands or known[-1] > bands[-1].highest_hz:
        return known
    needed = structure.modes_below(bands[-1].highest_hz)
    if needed <= len(known):
        return known
    eigenvalues, _ = structure.eigenpairs(needed)
    return (np.sqrt(eigenvalues) / (2 * np.pi)).tolist()


def band_warnings(bands: Sequence[Band], frequencies: Sequence[float]) -> list[str]:
    """One for each band that holds one of the natural `frequencies` (Hz)."""
    warnings = []
    for band in bands:
        inside = [
            f"mode {number} at {band.crossing_rpm(frequency):.1f} rpm"
            for number, frequency in enumerate(frequencies, start=1)
            if band.holds(frequency)
        ]
        if inside:
            warnings.append(f"The rotor's {band} can resonate with {abridge(inside, 6)}.")
    return warnings


def band_named_in(warning: str) -> str | None:
    """Such as '3P band', for one of `band_warnings`. Studies of several runs then warn of each band once."""
    found = re.search(r"The rotor's (\d+P band) \(.*\) can resonate", warning)
    return found[1] if found else None
