"""Hub loads in time: Gaussian from their spectra, or the user's own series from a random start."""

from math import ceil
from typing import NamedTuple

import numpy as np
from screen.loads.rotor.mounting import hub_to_node, node_damping

from screen.loads.rotor.hub_loads import LOWEST_FREQUENCY, HubLoads
from validate.simulation.waves import SHORTEST_PERIOD, WaveTrain, synthesise


class HubLoad(NamedTuple):
    """Global loads on the turbine's node, as a sum of harmonics."""

    carrier: WaveTrain
    amplitude: np.ndarray  # (6, frequencies), complex
    dashpot: np.ndarray  # 6×6, on the node's motion

    def series(self, start: float, step: float, count: int) -> np.ndarray:
        return synthesise(self.carrier, self.amplitude, start, step, count)


def hub_load(rotor: HubLoads, state: int, direction: float, length: float, generator: np.random.Generator) -> HubLoad:
    condition = int(rotor.condition[state])
    if series := rotor.series(condition):
        period, number = series.length, np.arange(1, len(series.amplitude) + 1)
        amplitude = series.amplitude * np.exp(2j * np.pi * number * generator.random())[:, None]
    else:
        period = max(60.0 * ceil(length / 60), SHORTEST_PERIOD)
        number = np.arange(round(LOWEST_FREQUENCY * period), int(rotor.highest_frequency * period))
        edges = np.maximum((np.r_[number, number[-1] + 1] - 0.5) / period, LOWEST_FREQUENCY)
        phases = np.exp(2j * np.pi * generator.random((len(number), 6)))
        variance = np.diagonal(rotor.covariance(condition, edges), axis1=1, axis2=2).real
        amplitude = np.sqrt(2 * variance.clip(0)) * phases
    to_node = hub_to_node(rotor.mounting, direction)[condition]
    carrier = WaveTrain(0.0, 2 * np.pi * number / period, np.ones(len(number), complex), period)
    return HubLoad(carrier, to_node @ amplitude.T, node_damping(rotor.mounting, rotor.damping, direction)[condition])
