"""Turbulence by the normal turbulence model and Kaimal's spectra of IEC 61400-1, edition 3."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.site import Wind

REFERENCE_INTENSITY = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}
LOWEST_FREQUENCY = 1 / 1200
"""Hz. Slower change leaves a ten-minute record's mean, and so passes from one sea state to the next."""
# Along the wind, across it and upwards: each standard deviation over the first, and each length over Λ₁.
_DEVIATIONS = np.array([1.0, 0.8, 0.5])
_LENGTHS = np.array([8.1, 2.7, 0.66])


@dataclass(frozen=True)
class Turbulence:
    speed: float  # the mean at the hub, m/s
    deviation: float  # along the wind, m/s
    hub_height: float  # m
    shear: float  # the exponent of the mean's power law

    @property
    def scale(self) -> float:
        """Λ₁, m."""
        return 0.7 * min(self.hub_height, 60.0)

    def spectra(self, frequency: Float[np.ndarray, "frequencies"]) -> Float[np.ndarray, "3 frequencies"]:
        """4 σ² (L/U)/(1 + 6 f L/U)^(5/3): one-sided, in m²/s²/Hz, along the wind, across it and upwards."""
        variance = (self.deviation * _DEVIATIONS[:, None]) ** 2
        time = self.scale * _LENGTHS[:, None] / self.speed
        return 4 * variance * time / (1 + 6 * frequency * time) ** (5 / 3)

    def coherence_decay(self, frequency: Float[np.ndarray, "frequencies"]) -> Float[np.ndarray, "frequencies"]:
        """12 √((f/U)² + (0.12/L)²) in 1/m. Two points have the coherence exp(−decay × distance).

        The standard gives it for the gusts along the wind. It is taken for the other two as well.
        """
        return 12 * np.hypot(frequency / self.speed, 0.12 / (_LENGTHS[0] * self.scale))

    def mean_speed(self, height: Float[np.ndarray, "*places"]) -> Float[np.ndarray, "*places"]:
        """U (z/z_hub)^shear, at heights (m) above still water."""
        return self.speed * (np.maximum(height, 0.0) / self.hub_height) ** self.shear


def turbulence_at(wind: Wind, speed: float, hub_height: float) -> Turbulence:
    """By the normal turbulence model of a class, or from a given intensity."""
    if isinstance(wind.turbulence, str):
        deviation = REFERENCE_INTENSITY[wind.turbulence] * (0.75 * speed + 5.6)
    else:
        deviation = wind.turbulence * speed
    return Turbulence(speed, deviation, hub_height, wind.shear)
