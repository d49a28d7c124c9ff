"""A quadrature rule in frequency whose nodes crowd around each resonance, and move with it."""

from math import ceil
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, iterate, namespace, stop_gradient

# Nodes per unit of ln f, which resolve the JONSWAP peak, and per Hz, which resolve the phase between members.
NODES_PER_LOG = 16.0
NODES_PER_HZ = 30.0
NODES_PER_RESONANCE = 14


class Grid(NamedTuple):
    frequency: Array  # Hz
    weight: Array  # Hz


def node_count(band: tuple[float, float], resonances: int, refinement: float) -> int:
    smooth = NODES_PER_LOG * np.log(band[1] / band[0]) + NODES_PER_HZ * (band[1] - band[0])
    return ceil(refinement * (smooth + NODES_PER_RESONANCE * resonances))


def resonant_grid(band: tuple[float, float], natural_frequencies: Array, damping_ratio: float, count: int) -> Grid:
    """The midpoint rule in a variable u(f) that climbs steeply through every resonance.

    Each mode adds asinh((f − fₙ)/ζfₙ) to u, which spreads its peak over a dozen nodes at any damping.
    u is a symmetric function of the modes, so it is differentiable where they cross or repeat.
    """
    xp = namespace(natural_frequencies)

    def climb(frequency: Array, natural: Array) -> tuple[Array, Array]:
        """u and du/df."""
        width = damping_ratio * natural[None, :]
        # Only modes in or near the band earn nodes.
        strength = 1 / (1 + (natural[None, :] / (1.3 * band[1])) ** 8)
        offset = (frequency[:, None] - natural[None, :]) / width
        value = NODES_PER_LOG * xp.log(frequency) + NODES_PER_HZ * frequency
        slope = NODES_PER_LOG / frequency + NODES_PER_HZ
        return (
            value + (strength * xp.arcsinh(offset)).sum(axis=1),
            slope + (strength / (width * xp.sqrt(1 + offset**2))).sum(axis=1),
        )

    first, last = climb(np.array(band), natural_frequencies)[0]
    step = (last - first) / count
    target = first + step * (np.arange(count) + 0.5)
    frozen_target, frozen_modes = stop_gradient(target), stop_gradient(natural_frequencies)

    def bisect(bounds: tuple[Array, Array]) -> tuple[Array, Array]:
        middle = (bounds[0] + bounds[1]) / 2
        below = climb(middle, frozen_modes)[0] < frozen_target
        return xp.where(below, middle, bounds[0]), xp.where(below, bounds[1], middle)

    start = xp.full(count, band[0]), xp.full(count, band[1])
    root, _ = iterate(bisect, start, 38, like=natural_frequencies)
    # One Newton step from the root moves nothing, and carries the implicit derivative.
    value, slope = climb(root, natural_frequencies)
    frequency = root - (value - target) / slope
    return Grid(frequency, step / climb(frequency, natural_frequencies)[1])
