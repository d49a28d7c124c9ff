"""A synthetic hindcast with wind sea and swell, for tests and timing."""

import numpy as np

HEADER = "time,Hs [m],Tp [s],wave direction (coming from; compass),wind speed 100 m [m/s]"


def hindcast(count, hours=1, seed=0):
    """Columns of time, Hs, Tp, direction and wind speed."""
    random = np.random.default_rng(seed)
    hs = (0.1 + 1.9 * random.weibull(1.5, count)).round(2)
    tp = ((3 + 3 * hs**0.6) * random.lognormal(0, 0.15, count) + 4 * (random.random(count) < 0.2)).round(1)
    direction = np.degrees(random.vonmises(np.radians(-100), 1 + hs / 2)).round() % 360
    wind = np.clip(4.5 * hs**0.9 + random.normal(1, 2, count), 0, 45).round(1)
    time = np.datetime64("1990-01-01T00:00") + np.arange(count) * np.timedelta64(hours, "h")
    return time, hs, tp, direction, wind


def hindcast_text(columns):
    header = ",".join(HEADER.split(",")[: len(columns)])
    return "\n".join([header, *map(",".join, zip(*(column.astype(str) for column in columns), strict=True))]) + "\n"
