"""The joint distribution of wind and waves in the northern North Sea.

Johannessen, Meling and Haver (2001), with the constants as Fredheim (2012, section 6.5) gives them.
"""

from collections.abc import Iterator
from math import exp, gamma, log, sqrt

from screen.case.schema.sea_states import SeaState

HUB_SPEEDS = range(1, 32, 2)  # m/s, the centres of the bins; the last is open-ended
# Gauss-Laguerre nodes and weights, which average a power of Hs over its Weibull distribution.
_HEIGHTS = ((0.41577456, 0.71109301), (2.29428036, 0.27851773), (6.28994508, 0.01038926))
# Gauss-Hermite nodes, in standard deviations of log Tp, and weights. Three miss 3 % of a monopile's wave damage.
_PERIODS = ((-2.33441422, 0.04587585), (-0.74196378, 0.45412415), (0.74196378, 0.45412415), (2.33441422, 0.04587585))


def _exceeded(speed: float) -> float:
    """The probability of a higher one-hour mean wind speed at 10 m."""
    return exp(-((speed / 8.426) ** 1.708))


def _peak_period(speed: float, hs: float) -> float:
    """The mean of Tp."""
    usual_speed = 1.764 + 3.426 * hs**0.78
    return (4.883 + 2.68 * hs**0.529) * (1 - 0.19 * (speed / usual_speed - 1))


def _period_variation(hs: float) -> float:
    """The standard deviation of Tp over its mean. Recalled from the paper, and unconfirmed: Fredheim omits it."""
    return -0.0017 + 0.259 * exp(-0.113 * hs)


def _waves(speed: float, *, spread: bool) -> Iterator[tuple[float, float, float]]:
    """Hs, Tp and their share of the time at one wind speed at 10 m. Hs is Weibull, and Tp log-normal."""
    shape = 2 + 0.135 * speed
    scale = 1.8 + 0.1 * speed**1.322
    if not spread:
        hs = scale * gamma(1 + 1 / shape)
        yield hs, _peak_period(speed, hs), 1.0
        return
    for height_node, height_share in _HEIGHTS:
        hs = scale * height_node ** (1 / shape)
        log_variance = log(1 + _period_variation(hs) ** 2)
        median_period = _peak_period(speed, hs) * exp(-log_variance / 2)
        for period_node, period_share in _PERIODS:
            yield hs, median_period * exp(period_node * sqrt(log_variance)), height_share * period_share


def johannessen_sea_states(hub_height: float, shear: float, *, spread: bool) -> list[SeaState]:
    """For each bin of hub-height wind speed, three values of Hs with four of Tp each, or without `spread` the means.

    The means alone, which Fredheim uses, understate wave damage: it grows as a high power of Hs, and the short
    periods that reach the structure's resonance do most of it.
    """
    to_ten_metres = (10 / hub_height) ** shear
    states = []
    for hub_speed in HUB_SPEEDS:
        speed = hub_speed * to_ten_metres
        probability = _exceeded(speed - to_ten_metres) - _exceeded(speed + to_ten_metres) * (hub_speed < HUB_SPEEDS[-1])
        for hs, tp, share in _waves(speed, spread=spread):
            states.append(SeaState(hs=hs, tp=tp, wind_speed=hub_speed, probability=probability * share))
    return states
