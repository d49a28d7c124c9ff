"""Runs one record of sea through the structure and counts its cycles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from screen.details.hot_spots import SPOTS
from screen.errors import InputError
from screen.fatigue.rainflow import SpotCounter
from screen.loads.morison.strips import MorisonFactors, morison_factors
from validate.simulation.full import FullModel
from validate.simulation.kinematics import Kinematics
from validate.simulation.reduced import ReducedModel
from validate.simulation.shared import SharedModel
from validate.simulation.waves import WaveTrain

MODELS: dict[str, type[ReducedModel] | type[FullModel]] = {"reduced": ReducedModel, "full": FullModel}
CHUNK = 1024  # steps; a multiple of every model's substeps


@dataclass(frozen=True, eq=False)
class Sea:
    """A sea ready to be simulated with any phases."""

    kinematics: Kinematics
    factors: MorisonFactors


@dataclass(frozen=True, eq=False)
class Record:
    damage_rate: np.ndarray  # (sections, spots), per second
    cycle_rate: np.ndarray  # (binned sections, spots, bins), per second
    series: np.ndarray  # (traced spots, steps), MPa or MN and MN·m


class Simulator:
    """The structure, reduced to the `sections` that are to be counted."""

    def __init__(self, shared: SharedModel, sections: Sequence[int], step: float, model: str) -> None:
        self.shared, self.sections, self.step, self.model = shared, list(sections), step, model
        spots, modes = shared.hot_spots, shared.modes
        assert spots.feeds is not None
        self._model = MODELS[model](shared, spots.feeds[self.sections].ravel(), step)
        self._factors = spots.factors[self.sections]
        self._curves = [spots.curves[section] for section in sections]
        self.decay_time = 1 / (modes.damping_ratio * np.sqrt(modes.stiffness[0, 0]))

    def start_up(self, decay_times: float = 3.0) -> float:
        """The time (s) before the record begins, for the first mode to build up and forget its start."""
        return float(np.clip(decay_times * self.decay_time, 60.0, 3000.0))

    def sea(self, trains: Sequence[WaveTrain], direction: float, period: float) -> Sea:
        """`period` (s) sets KC, for coefficients from roughness."""
        kinematics = Kinematics(self.shared.strips, self.shared.seas, trains, direction)
        excursion = period * kinematics.velocity_amplitude[None, :]
        return Sea(kinematics, morison_factors(self.shared.strips, excursion))

    def forces(self, sea: Sea, trains: Sequence[WaveTrain], duration: float, start_up: float) -> Iterator[np.ndarray]:
        """Readings (sections, feeds, steps) from time zero on, a stretch at a time."""
        fine = self._model.substeps
        lead, count = ceil(start_up / self.step), round(duration / self.step)
        times = -lead * self.step, self.step / fine, (lead + count) * fine
        signals = sea.kinematics.signals(trains, *times)
        hub = np.zeros((len(signals), 6), np.float32)
        # The loads rise smoothly over the first third of the start-up, so that they strike no blow.
        rise = np.sin(np.linspace(0, np.pi / 2, lead * fine // 3))[:, None] ** 2
        signals[: len(rise)] *= rise
        hub[: len(rise)] *= rise
        advance = self._model.start(sea.factors, np.zeros((6, 6)))
        for first in range(0, len(signals), CHUNK):
            stretch = slice(first, first + CHUNK)
            forces = advance(*sea.kinematics.at(signals[stretch]), hub[stretch])[:, max(lead - first // fine, 0) :]
            if not np.isfinite(forces).all():
                raise InputError(
                    f"time step: at {self.step:.3g} s the drag on light members diverges. Give a shorter one."
                )
            if forces.size:
                yield forces.reshape(len(self.sections), -1, forces.shape[1])

    def record(
        self,
        sea: Sea,
        trains: Sequence[WaveTrain],
        duration: float,
        start_up: float,
        *,
        binned: int = 0,
        traced: np.ndarray | None = None,
    ) -> Record:
        """Count every spot. `traced` (sections, spots) weighs the spots into one series a section, which is kept."""
        counter = SpotCounter(self._factors, self._curves, binned)
        weights = np.zeros((0, SPOTS)) if traced is None else traced
        trace = np.einsum("nh,nhi->ni", weights, self._factors[: len(weights)])
        series, remaining = [], round(duration / self.step)
        counted = remaining * self.step
        for forces in self.forces(sea, trains, duration, start_up):
            remaining -= forces.shape[2]
            counter.add(forces, last=remaining == 0)
            series.append(np.einsum("ni,nit->nt", trace, forces[: len(trace)]).astype(np.float32))
        return Record(counter.damage / counted, counter.histogram / counted, np.hstack(series))
