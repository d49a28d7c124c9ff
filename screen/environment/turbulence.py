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


def _scale(hub_height: float) -> float:
    """Λ₁, m."""
    return 0.7 * min(hub_height, 60.0)


@dataclass(frozen=True)
class Turbulence:
    speed: float  # the mean at the hub, m/s
    deviation: float  # along the wind, m/s
    hub_height: float  # m
    shear: float  # the exponent of the mean's power law
    grid_spacing: float = 0.0  # m, of the turbulent field that screening stands for; zero for a continuous one

    @property
    def scale(self) -> float:
        return _scale(self.hub_height)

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

    def decay_on_grid(self, frequency: Float[np.ndarray, "frequencies"]) -> Float[np.ndarray, "frequencies"]:
        """The decay (1/m) of a continuous field that loads a rotor as this one does when it is sampled on a grid.

        A gust covers the area 2π/decay², but on a grid no less than one cell. The blend of the two limits follows the
        sum of the coherence over the grid's points to about 5 %.
        """
        decay = self.coherence_decay(frequency)
        cell_over_gust = decay * self.grid_spacing / np.sqrt(2 * np.pi)
        return decay / (1 + cell_over_gust**3) ** (1 / 3)

    def mean_speed(self, height: Float[np.ndarray, "*places"]) -> Float[np.ndarray, "*places"]:
        """U (z/z_hub)^shear, at heights (m) above still water."""
        return self.speed * (np.maximum(height, 0.0) / self.hub_height) ** self.shear


def usual_grid_spacing(hub_height: float, rotor_diameter: float) -> float:
    """m: the coarsest square grid that IEC 61400-1 advises, whose diagonal is Λ₁/4 or 15 % of the rotor's diameter."""
    diagonal = min(_scale(hub_height) / 4, 0.15 * rotor_diameter)
    return diagonal / 2**0.5


def turbulence_at(wind: Wind, speed: float, hub_height: float, rotor_diameter: float) -> Turbulence:
    """By the normal turbulence model of a class, or from a given intensity."""
    if isinstance(wind.turbulence, str):
        deviation = REFERENCE_INTENSITY[wind.turbulence] * (0.75 * speed + 5.6)
    else:
        deviation = wind.turbulence * speed
    spacing = usual_grid_spacing(hub_height, rotor_diameter) if wind.grid_spacing is None else wind.grid_spacing
    return Turbulence(speed, deviation, hub_height, wind.shear, spacing)
