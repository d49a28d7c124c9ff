"""Runs one record of sea and wind through the structure, and counts its cycles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from math import ceil

import numpy as np
from jaxtyping import Float, Int

from screen.details.hot_spots import SPOTS
from screen.errors import InputError
from screen.fatigue.rainflow import SpotCounter
from screen.loads.morison.strips import MorisonFactors, morison_factors
from validate.simulation.coupled import CoupledModel
from validate.simulation.full import FullModel
from validate.simulation.hull.floating import Floating
from validate.simulation.kinematics import Kinematics
from validate.simulation.reduced import ReducedModel
from validate.simulation.shared import SharedModel
from validate.simulation.stepping import Model, Stretch
from validate.simulation.waves import Times, WaveTrain
from validate.simulation.wind.winds import Air, Wind, Winds

MODELS = ("reduced", "full")
STRETCH = 1024  # steps at a time; a multiple of every model's substeps


@dataclass(frozen=True, eq=False)
class Sea:
    """A sea ready to be simulated with any phases."""

    kinematics: Kinematics
    factors: MorisonFactors
    wind: Wind | None = None
    wind_load: Float[np.ndarray, "6"] | None = None  # the steady one on a hull, about the origin


@dataclass(frozen=True, eq=False)
class Record:
    damage_rate: Float[np.ndarray, "details spots"]  # per second
    cycle_rate: Float[np.ndarray, "binned spots bins"]  # per second
    series: Float[np.ndarray, "traced steps"]  # MPa, or MN and MN·m


def _model(name: str, shared: SharedModel, readings: Int[np.ndarray, "readings"], step: float) -> Model:
    if name == "full":
        return FullModel(shared, readings, step)
    return (CoupledModel if shared.turbine or shared.hull else ReducedModel)(shared, readings, step)


class Simulator:
    """The structure, reduced to the `details` that are to be counted."""

    def __init__(self, shared: SharedModel, details: Sequence[int], step: float, model: str) -> None:
        self.shared, self.details, self.step, self.model = shared, list(details), step, model
        spots, modes = shared.hot_spots, shared.modes
        assert spots.feeds is not None
        # A detail with fewer feeds than others repeats a reading, which need not be worked out twice.
        distinct, self._feeds = np.unique(np.asarray(spots.feeds[self.details]).ravel(), return_inverse=True)
        self._model = _model(model, shared, distinct, step)
        self._factors = spots.factors[self.details]
        self._curves = [spots.curves[detail] for detail in details]
        self.winds = Winds(shared, step / self._model.substeps) if shared.turbine else None
        self._floating = Floating(shared, step / self._model.substeps) if shared.hull else None
        omega = np.sqrt(np.diag(modes.stiffness))
        self.decay_time = 1 / (modes.damping_ratio * omega[modes.moored])
        if modes.moored:  # the loads must rise more slowly than the hull surges
            self.decay_time = max(self.decay_time, 1.5 * 2 * np.pi / omega[0])

    def start_up(self, decay_times: float = 3.0) -> float:
        """The time (s) before the record begins, for the first mode to build up and forget its start."""
        return float(np.clip(decay_times * self.decay_time, 60.0, 3000.0))

    def sea(self, trains: Sequence[WaveTrain], direction: float, period: float, wind: Wind | None = None) -> Sea:
        """`period` (s) sets KC, for coefficients from roughness."""
        kinematics = Kinematics(self.shared.strips, self.shared.seas, trains, direction)
        excursion = period * kinematics.velocity_amplitude[None, :]
        return Sea(kinematics, morison_factors(self.shared.strips, excursion), wind)

    def readings(
        self, sea: Sea, trains: Sequence[WaveTrain], duration: float, start_up: float
    ) -> Iterator[Float[np.ndarray, "details feeds steps"]]:
        """From time zero on, a stretch at a time."""
        substeps = self._model.substeps
        lead, counted = ceil(start_up / self.step), round(duration / self.step)
        times = Times(-lead * self.step, self.step / substeps, (lead + counted) * substeps)
        # The loads rise smoothly over the first third of the start-up, so that they strike no blow.
        rise = np.sin(np.linspace(0, np.pi / 2, lead * substeps // 3)) ** 2
        signals = sea.kinematics.signals(trains, *times)
        signals[: len(rise)] *= rise[:, None]

        running = None
        airs: Iterator[Air | None] = repeat(None)
        if self.winds and sea.wind:
            running = self.winds.rotor(sea.wind)
            airs = self.winds.air(sea.wind, times, rise, STRETCH)
        moored = on_hull = None
        if self._floating:
            moored = self._floating.moored(np.zeros(6) if sea.wind_load is None else sea.wind_load)
            on_hull = self._floating.waves(trains, times)
            on_hull[: len(rise)] *= rise[:, None]
        advance = self._model.start(sea.factors, running, moored)
        for first, air in zip(range(0, times.steps, STRETCH), airs, strict=False):
            steps = slice(first, first + STRETCH)
            stretch = Stretch(sea.kinematics.at(signals[steps]), air, None if on_hull is None else on_hull[steps])
            with np.errstate(over="ignore", invalid="ignore"):  # a run that diverges is refused below
                readings = advance(stretch)
            if not np.isfinite(readings).all():
                cause = "the drag on light members" + (", or the rotor," if air else "")
                raise InputError(f"time step: at {self.step:.3g} s {cause} diverges. Give a shorter one.")
            readings = readings[:, max(lead - first // substeps, 0) :]
            if readings.size:
                yield readings[self._feeds].reshape(len(self.details), -1, readings.shape[1])

    def record(
        self,
        sea: Sea,
        trains: Sequence[WaveTrain],
        duration: float,
        start_up: float,
        *,
        binned: int = 0,
        traced: Float[np.ndarray, "traced spots"] | None = None,
    ) -> Record:
        """Count every spot, and keep the histograms of the first `binned` details.

        `traced` weighs the spots of each detail into one series, which is kept.
        """
        counter = SpotCounter(self._factors, self._curves, binned)
        spot_weights = np.zeros((0, SPOTS)) if traced is None else traced
        feed_weights = np.einsum("ds,dsf->df", spot_weights, self._factors[: len(spot_weights)])
        remaining = round(duration / self.step)
        seconds = remaining * self.step
        series = []
        for readings in self.readings(sea, trains, duration, start_up):
            remaining -= readings.shape[2]
            counter.add(readings, last=remaining == 0)
            stresses = np.einsum("df,dft->dt", feed_weights, readings[: len(feed_weights)])
            series.append(stresses.astype(np.float32))
        return Record(counter.damage / seconds, counter.histogram / seconds, np.hstack(series))
