"""The hub loads of the user's own aeroelastic runs, at hub height on the tower's axis and in the wind's axes."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Complex, Float

from screen.case.schema.case import Case, document_of
from screen.environment.turbulence import LOWEST_FREQUENCY
from screen.readers.hub_loads import read_hub_loads

NEAREST_RUN = 1.5  # m/s


@dataclass(frozen=True, eq=False)
class OwnSpectra:
    """Six independent loads, whose densities are linear between the frequencies and zero outside them."""

    frequency: Float[np.ndarray, "frequencies"]  # Hz
    density: Float[np.ndarray, "frequencies 6"]  # one-sided, in SI

    def covariance(self, edges: Float[np.ndarray, "edges"]) -> Complex[np.ndarray, "cells 6 6"]:
        """Between each two `edges` (Hz). Whole cells are integrated, so no narrow peak can slip between them."""
        fine = np.union1d(self.frequency, edges)
        density = np.array([np.interp(fine, self.frequency, column) for column in self.density.T])
        inside = (fine[:-1] >= self.frequency[0]) & (fine[1:] <= self.frequency[-1])
        pieces = (density[:, 1:] + density[:, :-1]) / 2 * np.diff(fine) * inside
        below = np.pad(np.cumsum(pieces, axis=1), [(0, 0), (1, 0)])
        variance = np.diff(below[:, np.searchsorted(fine, edges)]).T
        return variance[:, :, None] * np.eye(6, dtype=complex)


@dataclass(frozen=True, eq=False)
class OwnSeries:
    """A record as its Fourier amplitudes, at the harmonics of its length from the first on."""

    length: float  # s
    amplitude: Complex[np.ndarray, "harmonics 6"]

    def covariance(self, edges: Float[np.ndarray, "edges"]) -> Complex[np.ndarray, "cells 6 6"]:
        """Between each two `edges` (Hz), with the loads' correlation. The first cell reaches down to zero."""
        lines = self.amplitude[:, :, None] * self.amplitude[:, None, :].conj() / 2
        bounds = (np.arange(len(lines) + 1) + 0.5) / self.length
        below = np.pad(np.cumsum(lines.reshape(-1, 36), axis=0), [(1, 0), (0, 0)])
        open_ended = np.concatenate([[0.0], edges[1:]])
        at_edges = np.array([np.interp(open_ended, bounds, column) for column in below.T])
        return np.diff(at_edges).T.reshape(-1, 6, 6)


OwnLoads = OwnSpectra | OwnSeries


def _as_harmonics(time: Float[np.ndarray, "steps"], loads: Float[np.ndarray, "steps 6"], highest: float) -> OwnSeries:
    """Within the band, and less the ramp between the record's ends, so that it can repeat."""
    steps = len(time)
    length = float(steps * np.diff(time).mean())
    closed = loads - np.outer(np.arange(steps) / steps, loads[-1] - loads[0])
    amplitude = 2 * np.fft.rfft(closed, axis=0)[1 : (steps + 1) // 2] / steps
    frequency = np.arange(1, len(amplitude) + 1) / length
    amplitude[frequency < 0.999 * LOWEST_FREQUENCY] = 0.0
    return OwnSeries(length, amplitude[frequency <= highest])


def nearest_run(case: Case, wind_speed: float, *, operating: bool) -> int | None:
    """The place in ``turbine.hub_loads`` of the run for a wind; None if no run is given for this state of the rotor."""
    assert case.turbine is not None
    speeds = {index: run.wind_speed for index, run in enumerate(case.turbine.hub_loads) if run.idling != operating}
    if not speeds:
        return None
    index = min(speeds, key=lambda each: (abs(speeds[each] - wind_speed), -speeds[each]))
    if abs(speeds[index] - wind_speed) > NEAREST_RUN:
        raise document_of(case).error(
            "turbine.hub_loads",
            f"no {'operating' if operating else 'idling'} run lies within {NEAREST_RUN:g} m/s of the wind speed "
            f"{wind_speed:g} m/s. Add one.",
        )
    return index


def read_run(case: Case, index: int, highest_frequency: float) -> OwnLoads:
    assert case.turbine is not None
    run = case.turbine.hub_loads[index]
    path = document_of(case).locate(run.spectra or run.series or "")
    axis, loads = read_hub_loads(path, spectra=bool(run.spectra))
    return OwnSpectra(axis, loads) if run.spectra else _as_harmonics(axis, loads, highest_frequency)
