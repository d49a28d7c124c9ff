"""The share of the design life that each load case stands for."""

from collections.abc import Sequence

import numpy as np

from screen.case.joint_file.opening import TOLERANCE
from screen.case.joint_file.schema import Loads, WindDistribution

NOTICEABLE_CALM, NOTICEABLE_STORM = 0.15, 0.01


def exceedance(wind: WindDistribution, hub_speeds: Sequence[float] | np.ndarray) -> np.ndarray:
    """The probability of a higher mean speed at the hub, by the power law from the distribution's height."""
    scale = wind.scale * (wind.hub_height / wind.height) ** wind.shear
    return np.exp(-((np.maximum(hub_speeds, 0) / scale) ** wind.shape))


def case_probabilities(loads: Loads) -> tuple[dict[str, float], list[str]]:
    """By load case, and warnings. Wind bins meet halfway between the speeds, and the outer two are open-ended."""
    shares = {name: 1.0 if case.probability is None else case.probability for name, case in loads.cases.items()}
    warnings = []
    if wind := loads.wind:
        speeds = np.unique([case.wind_speed or 0.0 for case in loads.cases.values()])
        edges = [0.0, *(speeds[1:] + speeds[:-1]) / 2, np.inf]
        bins = dict(zip(speeds.tolist(), (-np.diff(exceedance(wind, edges))).tolist(), strict=True))
        shares = {name: share * bins[loads.cases[name].wind_speed] for name, share in shares.items()}
        above_calm, storm = exceedance(wind, [2 * speeds[0] - edges[1], 2 * speeds[-1] - edges[-2]])
        if 1 - above_calm > NOTICEABLE_CALM or storm > NOTICEABLE_STORM:
            warnings.append(
                f"The wind is below the load cases' bins for {1 - above_calm:.0%} of the time and above them for "
                f"{storm:.0%}. The nearest case stands in for it; add cases there."
            )
    if (total := sum(shares.values())) < 1 - TOLERANCE:
        warnings.append(f"The load cases cover {100 * total:.3g}% of the time. The rest is taken to do no damage.")
    return shares, warnings
