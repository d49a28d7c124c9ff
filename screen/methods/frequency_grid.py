"""A quadrature rule in frequency whose nodes crowd around each resonance, and move with it."""

from collections.abc import Callable
from math import ceil
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, iterate, namespace, stop_gradient

# Nodes per unit of ln f, which resolve the JONSWAP peak, and per Hz, which resolve the phase between members.
NODES_PER_LOG = 16.0
NODES_PER_HZ = 30.0
NODES_PER_RESONANCE = 14

WithSlope = Callable[[Array], tuple[Array, Array]]


class Grid(NamedTuple):
    frequency: Array  # Hz
    weight: Array  # Hz


def node_count(band: tuple[float, float], resonances: int, refinement: float) -> int:
    smooth = NODES_PER_LOG * np.log(band[1] / band[0]) + NODES_PER_HZ * (band[1] - band[0])
    return ceil(refinement * (smooth + NODES_PER_RESONANCE * resonances))


def crowded_nodes(
    bounds: tuple[float, float],
    smooth: WithSlope,
    frequency_of: WithSlope,
    natural_frequencies: Array,
    damping_ratio: float,
    count: int,
) -> tuple[Array, Array]:
    """Nodes and weights in x: the midpoint rule in a variable u(x) that climbs steeply through every resonance.

    u is `smooth` plus, for each mode, asinh((f − fₙ)/ζfₙ), which spreads its peak over a dozen nodes at any
    damping. That is a symmetric function of the modes, so it is differentiable where they cross or repeat.
    The frequency f must not fall as x rises.
    """
    xp = namespace(natural_frequencies)
    highest = frequency_of(np.array(bounds))[0][1]

    def climb(place: Array, natural: Array) -> tuple[Array, Array]:
        """u and du/dx."""
        (value, slope), (frequency, rate) = smooth(place), frequency_of(place)
        width = damping_ratio * natural[None, :]
        # Only modes in or near the band earn nodes.
        strength = 1 / (1 + (natural[None, :] / (1.3 * highest)) ** 8)
        offset = (frequency[:, None] - natural[None, :]) / width
        return (
            value + (strength * xp.arcsinh(offset)).sum(axis=1),
            slope + rate * (strength / (width * xp.sqrt(1 + offset**2))).sum(axis=1),
        )

    first, last = climb(np.array(bounds), natural_frequencies)[0]
    step = (last - first) / count
    target = first + step * (np.arange(count) + 0.5)
    frozen_target, frozen_modes = stop_gradient(target), stop_gradient(natural_frequencies)

    def bisect(bracket: tuple[Array, Array]) -> tuple[Array, Array]:
        middle = (bracket[0] + bracket[1]) / 2
        below = climb(middle, frozen_modes)[0] < frozen_target
        return xp.where(below, middle, bracket[0]), xp.where(below, bracket[1], middle)

    start = xp.full(count, bounds[0]), xp.full(count, bounds[1])
    root, _ = iterate(bisect, start, 38, like=natural_frequencies)
    # One Newton step from the root moves nothing, and carries the implicit derivative.
    value, slope = climb(root, natural_frequencies)
    place = root - (value - target) / slope
    return place, step / climb(place, natural_frequencies)[1]


def resonant_grid(band: tuple[float, float], natural_frequencies: Array, damping_ratio: float, count: int) -> Grid:
    def smooth(frequency: Array) -> tuple[Array, Array]:
        logarithm = namespace(frequency).log(frequency)
        return NODES_PER_LOG * logarithm + NODES_PER_HZ * frequency, NODES_PER_LOG / frequency + NODES_PER_HZ

    return Grid(
        *crowded_nodes(band, smooth, lambda frequency: (frequency, 1.0), natural_frequencies, damping_ratio, count)
    )
