"""The joint distribution of wind and waves in the northern North Sea.

Johannessen, Meling and Haver (2001), with the constants as Fredheim (2012, section 6.5) gives them.
"""

from math import exp, gamma

from screen.case.schema.sea_states import SeaState

HUB_SPEEDS = range(1, 32, 2)  # m/s, the centres of the bins; the last is open-ended
# Gauss-Laguerre nodes and weights, which average a power of Hs over its Weibull distribution.
_SPREAD = ((0.41577456, 0.71109301), (2.29428036, 0.27851773), (6.28994508, 0.01038926))


def _exceeded(speed: float) -> float:
    """The probability of a higher one-hour mean wind speed at 10 m."""
    return exp(-((speed / 8.426) ** 1.708))


def _peak_period(speed: float, hs: float) -> float:
    usual_speed = 1.764 + 3.426 * hs**0.78
    return (4.883 + 2.68 * hs**0.529) * (1 - 0.19 * (speed / usual_speed - 1))


def johannessen_sea_states(hub_height: float, shear: float, *, spread: bool) -> list[SeaState]:
    """For each bin of hub-height wind speed, three values of Hs, or without `spread` its mean alone.

    The mean alone, which Fredheim uses, understates wave damage, for that grows as a high power of Hs.
    """
    to_ten_metres = (10 / hub_height) ** shear
    states = []
    for hub_speed in HUB_SPEEDS:
        speed = hub_speed * to_ten_metres
        probability = _exceeded(speed - to_ten_metres) - _exceeded(speed + to_ten_metres) * (hub_speed < HUB_SPEEDS[-1])
        shape, scale = 2 + 0.135 * speed, 1.8 + 0.1 * speed**1.322
        heights = (
            [(node ** (1 / shape), weight) for node, weight in _SPREAD] if spread else [(gamma(1 + 1 / shape), 1.0)]
        )
        states += [
            SeaState(
                hs=scale * h, tp=_peak_period(speed, scale * h), wind_speed=hub_speed, probability=probability * share
            )
            for h, share in heights
        ]
    return states
