"""The bands that the rotor's harmonics sweep, and the modes that lie in them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from screen.case.schema.case import Case
from screen.case.turbines import operating_range
from screen.errors import abridge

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


def band_warnings(
    bands: Sequence[Band], frequencies: Sequence[float], modes_below: Callable[[float], int]
) -> list[str]:
    """One for each band that holds a mode, and one if the listed `frequencies` (Hz) stop short of the last band."""
    warnings = []
    for band in bands:
        inside = [
            f"mode {number} at {band.crossing_rpm(frequency):.1f} rpm"
            for number, frequency in enumerate(frequencies, start=1)
            if band.holds(frequency)
        ]
        if inside:
            warnings.append(f"The rotor's {band} can resonate with {abridge(inside, 6)}.")
    if bands and (needed := modes_below(bands[-1].highest_hz)) > len(frequencies):
        warnings.append(
            f"{needed} modes lie below the top of the {bands[-1].harmonic}P band, and only {len(frequencies)} were "
            f"checked against the bands. Use --count {needed}."
        )
    return warnings
