"""The spectral method: each hot spot's moments, corrected for non-linear loads, through an estimator."""

from collections.abc import Sequence
from functools import partial

from jaxtyping import Float

from screen.arrays import Array, Scalar, picked, pytree, static
from screen.details.hot_spots import HotSpots
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import damage_rate
from screen.methods.correction.tails import variance_factor
from screen.methods.method import (
    Assessment,
    DamageParts,
    Doubts,
    LifetimeDamage,
    Method,
    Solution,
    beyond_correction,
    over_directions,
)
from screen.methods.moments import StressMoments
from screen.methods.random_response import RandomMoments, moments_in, random_moments, unsteadiness_in
from screen.methods.resonances import undamped_seas
from screen.methods.wave_response import WavePlan, wave_statistics

LEAST_MOMENT = 1e-20


def in_spells(
    moments: StressMoments, unsteadiness: Float[Array, "details spots states"], spots: HotSpots
) -> StressMoments:
    """The moments of the steady stress that does the damage of one whose level comes and goes.

    On a slope m the damage goes as the spectrum's level to the power m/2. If that level is log-normal with the
    coefficient of variation c, the mean spectrum times (1 + c²)^((m − 2)/4) does the mean damage.
    """

    def slope(variance: Array, curve: SnCurve) -> Array:
        return curve.m2 + curve.share_above_knee(variance) * (curve.m1 - curve.m2)

    squared_variation = unsteadiness / (moments[1] + LEAST_MOMENT) ** 2
    exponent = (spots.on_curves(slope, moments[0] + LEAST_MOMENT) - 2) / 4
    return ((1 + squared_variation) ** exponent)[None] * moments


@pytree
class Spectral(Method):
    plan: WavePlan
    estimator: str = static()
    uncorrected: bool = static()  # whether the loads are not linear, and the correction is left out all the same

    def moments(
        self, seas: Seas, solution: Solution, direction: Direction, random: Sequence[RandomMoments]
    ) -> dict[str, StressMoments]:
        """The moments behind each part of the damage, by its name in `DamageParts`."""
        statistics = wave_statistics(self.plan, seas, solution, direction)
        waves = statistics.with_harmonics
        if self.plan.sea_waves is not None and statistics.regular is not None:
            factor = variance_factor(
                self.plan.sea_waves.of(direction), statistics.regular, waves[0], solution.hot_spots
            )
            waves = factor[None] * waves

        wind = moments_in(direction, random)
        if wind is None:
            return {"total": waves, "linearised": statistics.linear}
        return {"total": waves + wind, "linearised": statistics.linear + wind, "waves": waves, "wind": wind}

    def _rate(self, moments: StressMoments, solution: Solution) -> Float[Array, "details spots states"]:
        """The damage per second."""
        return solution.hot_spots.on_curves(partial(damage_rate, method=self.estimator), moments, axis=1)

    def _damage_parts(self, seas: Seas, solution: Solution, *, total_only: bool) -> DamageParts:
        random = random_moments(seas, solution, solution.loads.values())
        # The wind alone does the same in all sea states of a condition.
        of_wind = self._rate(random[0].by_condition, solution) if len(random) == 1 and not total_only else None

        def from_direction(index: Scalar) -> dict[str, Array]:
            direction = seas.direction(index)
            moments = self.moments(seas, solution, direction, random)
            if (unsteadiness := unsteadiness_in(direction, random)) is not None:
                for name in ("total", "linearised"):
                    moments[name] = in_spells(moments[name], unsteadiness, solution.hot_spots)
            rates = {} if of_wind is None else {"wind": picked(of_wind, direction.own(random[0].condition))}
            for name in ["total"] if total_only else moments.keys() - rates.keys():
                rates[name] = self._rate(moments[name], solution)
            return {name: rate * seas.exposure(direction)[None, None, :] for name, rate in rates.items()}

        return DamageParts(**over_directions(from_direction, seas, solution))

    def damage(self, seas: Seas, solution: Solution) -> LifetimeDamage:
        return self._damage_parts(seas, solution, total_only=True).total

    def assess(self, seas: Seas, solution: Solution) -> Assessment:
        damage = self._damage_parts(seas, solution, total_only=False)
        beyond = beyond_correction(damage, solution.hot_spots)
        return Assessment(damage, Doubts(beyond, undamped_seas(seas, solution), uncorrected=self.uncorrected))
