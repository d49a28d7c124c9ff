"""One mooring line at rest: an elastic catenary from an anchor on a level seabed without friction (Jonkman 2007).

                         ● fairlead      H, V: the pull on it, level and down
                        ╱
              s       ╱   height         s: the length that hangs
    anchor ●━━━━━━──⸺
           └─── span ────┘

With the weight w in water for each metre, the length L and the stiffness EA, the anchor is lifted by
V₀ = max(V − wL, 0), the length s = (V − V₀)/w hangs, and

    span   = L − s + (H/w) [asinh(V/H) − asinh(V₀/H)] + H L/EA
    height = [√(H² + V²) − √(H² + V₀²)]/w + (V² − V₀²)/(2 w EA)

The line has no inertia and no drag, so its tension is the quasi-static one.
"""

from dataclasses import dataclass
from math import asinh, exp, hypot, log

import numpy as np
import scipy
from jaxtyping import Float

SLACK = 1e-9
"""H, as a share of the line's weight, at which the line hangs straight down."""


@dataclass(frozen=True)
class Catenary:
    length: float  # m, unstretched
    weight: float  # N/m in water
    stiffness: float  # EA, N

    def lift(self, vertical: float) -> float:
        """V₀ in N."""
        return max(vertical - self.weight * self.length, 0.0)

    def span(self, horizontal: float, vertical: float) -> float:
        lift = self.lift(vertical)
        on_seabed = self.length - (vertical - lift) / self.weight
        hanging = horizontal / self.weight * (asinh(vertical / horizontal) - asinh(lift / horizontal))
        return on_seabed + hanging + horizontal * self.length / self.stiffness

    def height(self, horizontal: float, vertical: float) -> float:
        lift = self.lift(vertical)
        squares = vertical**2 - lift**2
        # The difference of the two roots, written so that it does not cancel in a taut line.
        hanging = squares / (hypot(horizontal, vertical) + hypot(horizontal, lift))
        return (hanging + squares / (2 * self.stiffness)) / self.weight

    def _vertical_pull(self, horizontal: float, height: float) -> float:
        """The height rises with V, and stretching alone would reach it at the upper bound."""
        most = self.weight * self.length + self.stiffness * height / self.length

        def too_high(vertical: float) -> float:
            return self.height(horizontal, vertical) - height

        return float(scipy.optimize.brentq(too_high, 0.0, most, rtol=1e-14))

    def pull(self, span: float, height: float) -> tuple[float, float]:
        """H and V (N) at a fairlead this far from the anchor and above it (m)."""

        def too_far(log_horizontal: float) -> float:
            horizontal = exp(log_horizontal)
            return self.span(horizontal, self._vertical_pull(horizontal, height)) - span

        least = log(SLACK * self.weight * self.length)
        if too_far(least) >= 0:
            return 0.0, self._vertical_pull(exp(least), height)
        most = log(self.stiffness * span / self.length + self.weight * self.length)
        horizontal = exp(scipy.optimize.brentq(too_far, least, most, xtol=1e-13))
        return horizontal, self._vertical_pull(horizontal, height)

    def plane_stiffness(self, horizontal: float, vertical: float) -> Float[np.ndarray, "2 2"]:
        """∂(H, V)/∂(span, height) in N/m: the inverse of the derivatives of the two equations."""
        horizontal = max(horizontal, SLACK * self.weight * self.length)
        lift = self.lift(vertical)
        top, bottom = hypot(horizontal, vertical), hypot(horizontal, lift)
        turning = vertical / top - lift / bottom
        unrolling = asinh(vertical / horizontal) - asinh(lift / horizontal)
        along_span = (unrolling - turning) / self.weight + self.length / self.stiffness
        across = (horizontal / top - horizontal / bottom) / self.weight
        along_height = (turning + (vertical - lift) / self.stiffness) / self.weight
        return np.linalg.inv([[along_span, across], [across, along_height]])
