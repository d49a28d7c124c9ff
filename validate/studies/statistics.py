"""The confidence interval of a lifetime damage."""

import numpy as np
from scipy.special import stdtrit


def confidence_interval(samples: np.ndarray) -> tuple[float, float] | None:
    """95 %, for the sum over conditions of the mean over seeds; `samples` is (conditions, seeds).

    Every record has phases of its own, so the conditions' variances add, with the degrees of freedom of
    Welch (1947). One seed shows no scatter and gives None.
    """
    seeds = samples.shape[1]
    if seeds < 2:
        return None
    mean = float(samples.mean(axis=1).sum())
    variance = (samples / (mean or 1.0)).var(axis=1, ddof=1) / seeds
    if not variance.any():
        return mean, mean
    freedom = (seeds - 1) * variance.sum() ** 2 / (variance**2).sum()
    half = float(stdtrit(freedom, 0.975) * np.sqrt(variance.sum()))
    return max(mean * (1 - half), 0.0), mean * (1 + half)
