"""The spectral method: each hot spot's moments, corrected for non-linear loads, through an estimator."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from screen.arrays import Array, namespace
from screen.fatigue.curves import by_curve
from screen.fatigue.estimators import damage_rate
from screen.methods.nonlinear import Correction
from screen.methods.response import Response, Statistics
from screen.methods.system import State, System


class Spectral(Response):
    def __init__(self, system: System, estimator: str) -> None:
        case = system.case
        corrected = case.analysis.nonlinear_correction and not case.hydrodynamics.is_linear
        super().__init__(system, Correction(system) if corrected else None)
        self.estimator = estimator
        self.exposure = np.take_along_axis(system.seas.probability, self.states, axis=1) * system.design_life

    def moments(self, statistics: Statistics) -> dict[str, Array]:
        """Of all loads under ``damage``, and under ``linearised``; with wind, also of ``waves`` and ``wind`` alone."""
        waves = statistics.moments
        if self.correction and statistics.waves:
            factor = self.correction.variance_factor(waves[0], statistics.waves, statistics.states, statistics.curves)
            waves = waves * factor[None]
        if (wind := statistics.wind) is None:
            return {"damage": waves, "linearised": statistics.linear_moments}
        return {"damage": waves + wind, "linearised": statistics.linear_moments + wind, "waves": waves, "wind": wind}

    def _estimates(self, design: Array, state: State, names: Sequence[str]) -> Array:
        def estimate(statistics: Statistics, exposure: Array) -> Array:
            moments, rate = self.moments(statistics), partial(damage_rate, method=self.estimator)
            rates = [by_curve(rate, moments[name], statistics.curves, axis=1) for name in names]
            return namespace(design).stack(rates) * exposure[None, None, None, :]

        return self.each_direction(design, state, estimate, self.exposure, with_wind=True).swapaxes(0, 1)

    def damage(self, design: Array, state: State) -> Array:
        return self._estimates(design, state, ["damage"])[0]

    def variants(self, design: np.ndarray, state: State) -> dict[str, np.ndarray]:
        names = ["damage", "linearised", *["waves", "wind"] * bool(self.wind)]
        return dict(zip(names, self._estimates(design, state, names), strict=True))
