"""The loads of a three-bladed rotor on its hub, at screening level.

Loads are in the wind's axes at the hub: x downwind, z up. docs/wind.md says which amplitudes are derived
and which are assumptions.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import erf

from screen.case.catalogue import operating_table
from screen.case.schema.case import Case, document_of
from screen.case.schema.site import Wind
from screen.environment import turbulence
from screen.environment.seas import Seas
from screen.loads.rotor.mounting import Mounting
from screen.readers.hub_loads import read_hub_loads

HARMONICS = (1, 3, 6, 9, 12)
LOWEST_FREQUENCY = 1 / 600  # Hz; slower change is that of the ten-minute mean, from one sea state to the next
HIGHEST_HARMONIC = 13.5  # of the fastest rotor speed, where the 12P band ends
NEAREST_RUN = 1.5  # m/s
_THRUST, _SIDE, _LIFT, _TORQUE, _TILT, _YAW = range(6)


@dataclass(frozen=True, eq=False)
class HubSeries:
    """A record as its Fourier amplitudes (frequencies, 6), at the harmonics of its length from the first on."""

    length: float  # s
    amplitude: np.ndarray


class HubLoads:
    """Sea states with the same wind and the same state of the rotor share one of the `conditions`.

    The user's files are read when this is made.
    """

    def __init__(self, case: Case, seas: Seas, node_height: float) -> None:
        assert case.turbine and case.site and seas.wind
        self._case, self._turbine, self._wind = case, case.turbine, case.site.wind or Wind()
        self._table = np.array([(row.wind_speed, row.rpm / 60, row.thrust) for row in operating_table(case)])
        self.highest_frequency = HIGHEST_HARMONIC * self._table[:, 1].max()
        columns = np.stack([seas.wind.speed, seas.wind.operating, seas.wind.angle], axis=1)
        self.conditions, condition = np.unique(columns, axis=0, return_inverse=True)
        self.condition = condition.ravel()
        self.mounting = Mounting(case.turbine.hub_height - node_height, self.conditions[:, 2], seas.wind.follows_waves)
        self.damping = self._damping()
        self._files: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        for index in range(len(self.conditions)):
            self._own_run(index)

    def _damping(self) -> np.ndarray:
        """(conditions, 6): the aerodynamic damping of the hub's motion, in SI.

        A blade that moves along the wind feels that as a gust. The hub's fore-aft motion, tilt and yaw move the
        blades so, and are damped; motion across the wind is not.
        """
        radii = self._turbine.rotor_diameter / 2 * turbulence.BLADE_STATIONS
        reach = np.zeros(6)
        reach[_THRUST], reach[_TILT:] = 1.0, turbulence.BLADE_WEIGHTS @ radii**2 / 2
        slopes = np.array([self._thrust_slope(speed, bool(operating)) for speed, operating, _ in self.conditions])
        return np.outer(slopes, reach)

    def _thrust_slope(self, speed: float, operating: bool) -> float:
        """∂T/∂V with the pitch and the rotor speed held.

        A blade's lift slope makes it proportional to the rotor speed. Unless the table gives it, it is taken
        as thrust over wind speed where the thrust peaks, which gives a 5 MW monopile some 4 % of damping.
        """
        if not operating:
            area = np.pi / 4 * self._turbine.rotor_diameter**2
            return self._wind.air_density * area * self._turbine.idling_thrust_coefficient * speed
        speeds, turning, thrust = self._table.T
        usual = turning * (thrust / speeds / turning)[thrust.argmax()]
        given = [row.thrust_slope for row in operating_table(self._case)]
        return float(
            np.interp(speed, speeds, [own if own is not None else u for own, u in zip(given, usual, strict=True)])
        )

    def _steady_gain(self, speed: float, deviation: float) -> float:
        """The r.m.s. change of thrust along the table over that of the wind; near rated its slope alone is nil."""
        nodes, weights = np.polynomial.hermite_e.hermegauss(41)
        weights = weights / weights.sum()
        thrust = np.interp(speed + deviation * nodes, self._table[:, 0], self._table[:, 2])
        spread = np.sqrt(weights @ (thrust - weights @ thrust) ** 2)
        return float(np.copysign(spread / deviation, weights @ (thrust * nodes)))

    def _gusts(self, speed: float, operating: bool, frequency: np.ndarray) -> np.ndarray:
        """(frequencies, 6) densities from turbulence: around zero, and around 3P, 6P, 9P and 12P."""
        turbine, density = self._turbine, np.zeros((len(frequency), 6))
        deviation = turbulence.standard_deviation(self._wind, speed)
        if not deviation * speed:
            return density
        offsets = np.geomspace(1e-4, 2 * self.highest_frequency, 48)
        force, moment = turbulence.azimuthal_coherence(
            offsets, speed, turbine.rotor_diameter / 2, turbine.hub_height, 14
        )
        slope, turning = self._thrust_slope(speed, operating), np.interp(speed, *self._table.T[:2])
        spread, weights = np.polynomial.hermite_e.hermegauss(25)
        for order in range(-12, 13, 3) if operating else [0]:
            # The rotor's speed wanders, which widens each band.
            centres = order * turning * (1 + turbine.speed_variation * spread)
            offset = np.abs(frequency[:, None] - centres[None, :]) + 1e-9
            gusts = turbulence.kaimal(offset, speed, deviation, turbine.hub_height) * weights / weights.sum()
            shares = force[:, abs(order)], (moment[:, abs(order - 1)] + moment[:, abs(order + 1)]) / 4
            thrust, bending = (
                (gusts * np.exp(np.interp(np.log(offset), np.log(offsets), np.log(s + 1e-30)))).sum(axis=1)
                for s in shares
            )
            gain = slope
            if operating and order == 0:
                # The controller has time to answer slow gusts, so they follow the operating table.
                lag = 1 + 1j * frequency / turbine.controller_frequency
                gain = np.abs(slope + (self._steady_gain(speed, deviation) - slope) / lag)
            density[:, _THRUST] += gain**2 * thrust
            density[:, _TILT:] += slope**2 * bending[:, None]
        return density

    def _lines(self, speed: float, edges: np.ndarray) -> np.ndarray:
        """(cells, 6) variances of the periodic loads: imbalance at 1P, shear at 3P, the tower's shadow from 3P up."""
        turbine, radius = self._turbine, self._turbine.rotor_diameter / 2
        turning, thrust = (np.interp(speed, self._table[:, 0], column) for column in self._table.T[1:])
        imbalance = 500 * (radius / 63) ** 3 if turbine.mass_imbalance is None else turbine.mass_imbalance
        squared = {order: np.zeros(6) for order in HARMONICS}
        squared[1][[_SIDE, _LIFT]] = (imbalance * (2 * np.pi * turning) ** 2) ** 2
        squared[1][[_TILT, _YAW]] = (turbine.aerodynamic_imbalance * thrust * radius) ** 2
        for order in HARMONICS[1:]:
            pulse = turbine.tower_shadow * thrust * 3 / order
            squared[order][[_THRUST, _TILT]] = pulse**2, (0.6 * radius * pulse) ** 2
        # The curvature of the power law is felt twice a turn by each blade, and three times by the hub.
        shear, radii = self._wind.shear, radius * turbulence.BLADE_STATIONS
        curved = speed * shear * (shear - 1) / 4 * (radii / turbine.hub_height) ** 2
        squared[3][[_TILT, _YAW]] += (
            self._thrust_slope(speed, True) * turbulence.BLADE_WEIGHTS @ (curved * radii) / 2
        ) ** 2
        return sum(
            np.outer(
                np.diff(erf((edges / (order * turning) - 1) / (turbine.speed_variation * np.sqrt(2)))) / 2, size / 2
            )
            for order, size in squared.items()
        ) + np.zeros(6)

    def _own_run(self, condition: int) -> tuple[bool, np.ndarray, np.ndarray] | None:
        """The user's nearest run, if any is given for this state of the rotor: whether it is spectra, and its table."""
        speed, operating, _ = self.conditions[condition]
        runs = {i: run for i, run in enumerate(self._turbine.hub_loads) if run.idling != bool(operating)}
        if not runs:
            return None
        index = min(runs, key=lambda i: (abs(runs[i].wind_speed - speed), -runs[i].wind_speed))
        document, run = document_of(self._case), runs[index]
        if abs(run.wind_speed - speed) > NEAREST_RUN:
            raise document.error(
                "turbine.hub_loads",
                f"no {'operating' if operating else 'idling'} run lies within {NEAREST_RUN:g} m/s of the wind speed "
                f"{speed:g} m/s. Add one.",
            )
        if index not in self._files:
            folder = document.path.parent if document.path else Path()
            self._files[index] = read_hub_loads(folder / (run.spectra or run.series or ""), spectra=bool(run.spectra))
        return bool(run.spectra), *self._files[index]

    def series(self, condition: int) -> HubSeries | None:
        """The user's record for a condition, within the band, less the ramp between its ends so that it can repeat."""
        run = self._own_run(condition)
        if run is None or run[0]:
            return None
        _, time, loads = run
        length = len(time) * np.diff(time).mean()
        closed = loads - np.outer(np.arange(len(time)) / len(time), loads[-1] - loads[0])
        amplitude = 2 * np.fft.rfft(closed, axis=0)[1 : (len(time) + 1) // 2] / len(time)
        frequency = np.arange(1, len(amplitude) + 1) / length
        return HubSeries(
            length, (amplitude * (frequency >= 0.999 * LOWEST_FREQUENCY)[:, None])[frequency <= self.highest_frequency]
        )

    def covariance(self, condition: int, edges: np.ndarray) -> np.ndarray:
        """(cells, 6, 6): the complex covariance of the hub loads between each two `edges` (Hz).

        Whole cells are integrated, so no narrow peak can slip between them. Only series tell how the
        components are correlated; otherwise they are independent.
        """
        speed, operating, _ = self.conditions[condition]
        if series := self.series(condition):
            lines = (series.amplitude[:, :, None] * series.amplitude[:, None, :].conj()).reshape(-1, 36) / 2
            bounds = (np.arange(len(lines) + 1) + 0.5) / series.length
            running = np.vstack([np.zeros(36), np.cumsum(lines, axis=0)])
            open_ended = np.r_[0.0, edges[1:]]
            return np.diff([np.interp(open_ended, bounds, column) for column in running.T]).T.reshape(-1, 6, 6)
        if run := self._own_run(condition):
            fine = np.union1d(run[1], edges)
            density = np.array([np.interp(fine, run[1], column) for column in run[2].T])
            inside = (fine[:-1] >= run[1][0]) & (fine[1:] <= run[1][-1])
            running = np.cumsum((density[:, 1:] + density[:, :-1]) / 2 * np.diff(fine) * inside, axis=1)
            variance = np.diff(np.pad(running, [(0, 0), (1, 0)])[:, np.searchsorted(fine, edges)]).T
        else:
            variance = self._gusts(speed, bool(operating), (edges[:-1] + edges[1:]) / 2) * np.diff(edges)[:, None]
            variance += self._lines(speed, edges) if operating else 0.0
        return variance[:, :, None] * np.eye(6)[None] + 0j


def covariance_root(covariance: np.ndarray) -> np.ndarray:
    """L with L Lᴴ equal to each covariance: its columns are independent inputs."""
    scale = np.sqrt(np.diagonal(covariance, axis1=-2, axis2=-1).real.clip(0))
    unit = covariance / (scale[..., :, None] * scale[..., None, :] + 1e-300)
    energy, vectors = np.linalg.eigh(unit)
    return scale[..., :, None] * vectors * np.sqrt(energy.clip(0))[..., None, :]
