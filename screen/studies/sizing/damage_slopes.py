"""The slopes of the damage, which cost most of a sizing's time. So they serve again for as long as they hold.

Slopes only steer the search. Every design that it tries is analysed anew.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.studies.sizing.constraints.response import NO_DAMAGE

FAR_FROM_BINDING = 0.6
"""A detail with a lower utilisation does not steer the search."""
SHORT_WAY = 0.1
"""In the logarithm of any size. Over it, slopes change by about a tenth."""
FORETOLD = 0.1
"""The share of the largest change of damage that the slopes may miss."""
SMALL_MISS = 0.02
"""In the logarithm of the damage. The correction along the step mends so little."""
MUCH_MORE = 1.5
"""Growth that changes a damage by less than this factor hardly changes its slopes."""


def steers_apart(utilisation: Float[np.ndarray, "details"], in_first: Float[np.ndarray, "details"]) -> bool:
    """Whether a scenario needs slopes of its own, since a detail may bind in it that the first scenario spares."""
    return bool((utilisation > np.maximum(FAR_FROM_BINDING, MUCH_MORE * in_first)).any())


class DamageSlopes(NamedTuple):
    """In one scenario, with the design at which they were last worked out and that at which they last served."""

    slopes: Float[np.ndarray, "variables details"]  # of the logarithm of the damage, in those of the sizes
    worked_out_at: Float[np.ndarray, "variables"]
    logarithms: Float[np.ndarray, "variables"]
    utilisation: Float[np.ndarray, "details"]

    def moved_to(
        self, logarithms: Float[np.ndarray, "variables"], utilisation: Float[np.ndarray, "details"]
    ) -> "DamageSlopes | None":
        """The slopes for another design, or None if they must be worked out afresh.

        They are corrected along the step, so that they give the change that it made (Broyden 1965).
        """
        steers = utilisation >= FAR_FROM_BINDING
        step = logarithms - self.logarithms
        if not steers.any() or not step.any():
            return self
        change = np.log((utilisation + NO_DAMAGE) / (self.utilisation + NO_DAMAGE))
        missed = change - step @ self.slopes
        is_near = np.abs(logarithms - self.worked_out_at).max() <= SHORT_WAY
        if not is_near or np.abs(missed[steers]).max() > FORETOLD * np.abs(change[steers]).max() + SMALL_MISS:
            return None
        corrected = self.slopes + np.outer(step, missed) / (step @ step)
        return DamageSlopes(corrected, self.worked_out_at, logarithms, utilisation)
