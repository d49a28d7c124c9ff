"""The spectral method: each hot spot's moments, corrected for non-linear loads, through an estimator."""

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

    def _estimate(self, moments: Array, statistics: Statistics, exposure: Array) -> Array:
        rate = by_curve(partial(damage_rate, method=self.estimator), moments, statistics.curves, axis=1)
        return rate * exposure[None, None, :]

    def _corrected(self, statistics: Statistics, exposure: Array) -> Array:
        moments = statistics.moments
        if self.correction and statistics.waves:
            moments = (
                moments
                * self.correction.variance_factor(moments[0], statistics.waves, statistics.states, statistics.curves)[
                    None
                ]
            )
        return self._estimate(moments, statistics, exposure)

    def damage(self, design: Array, state: State) -> Array:
        return self.each_direction(design, state, self._corrected, self.exposure)

    def with_linearised(self, design: np.ndarray, state: State) -> tuple[np.ndarray, np.ndarray]:
        def both(statistics: Statistics, exposure: Array) -> Array:
            variants = (
                self._corrected(statistics, exposure),
                self._estimate(statistics.linear_moments, statistics, exposure),
            )
            return namespace(design).stack(variants)

        corrected, linearised = self.each_direction(design, state, both, self.exposure).swapaxes(0, 1)
        return corrected, linearised
