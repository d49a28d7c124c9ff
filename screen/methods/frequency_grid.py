"""A quadrature rule whose nodes crowd around each resonance, and move with it.

It is the midpoint rule in a variable u(x) that counts nodes. u is a smooth part plus, for each mode,
asinh((f − fₙ)/ζfₙ), which spreads its peak over a dozen nodes at any damping ζ. That is a symmetric function of
the modes, so it is differentiable where they cross or repeat.
"""

from collections.abc import Callable
from math import ceil

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace, pytree, stop_gradient
from screen.arrays.loops import iterate

# Nodes per unit of ln f, which resolve the JONSWAP peak, and per Hz, which resolve the phase between members.
NODES_PER_LOG = 16.0
NODES_PER_HZ = 30.0
NODES_PER_RESONANCE = 14
NEAR_BAND = 1.3
"""Modes up to this multiple of the highest frequency count as in the band."""
BISECTIONS = 38

WithSlope = Callable[[Array], tuple[Array, Array]]
"""From x to a function of it and that function's derivative."""


@pytree
class Grid:
    frequency: Float[Array, "frequencies"]  # Hz
    weight: Float[Array, "frequencies"]  # Hz


def node_count(band: tuple[float, float], resonances: int, refinement: float) -> int:
    low, high = band
    smooth = NODES_PER_LOG * np.log(high / low) + NODES_PER_HZ * (high - low)
    return ceil(refinement * (smooth + NODES_PER_RESONANCE * resonances))


def _resonant_part(
    frequency: Float[Array, "nodes"], natural: Float[Array, "resonances"], damping_ratio: Scalar, highest: Scalar
) -> tuple[Float[Array, "nodes"], Float[Array, "nodes"]]:
    """The modes' part of u, and its derivative in the frequency."""
    xp = namespace(frequency, natural)
    natural = natural[None, :]
    half_width = damping_ratio * natural
    in_band = 1 / (1 + (natural / (NEAR_BAND * highest)) ** 8)
    offset = (frequency[:, None] - natural) / half_width
    value = in_band * xp.arcsinh(offset)
    slope = in_band / (half_width * xp.sqrt(1 + offset**2))
    return value.sum(axis=1), slope.sum(axis=1)


def _bisect(
    rising: Callable[[Array], Array], target: Float[Array, "nodes"], bounds: Float[Array, "2"]
) -> Float[Array, "nodes"]:
    """Where a rising function reaches each target."""
    xp = namespace(target)

    def halve(bracket: tuple[Array, Array]) -> tuple[Array, Array]:
        low, high = bracket
        middle = (low + high) / 2
        below = rising(middle) < target
        return xp.where(below, middle, low), xp.where(below, high, middle)

    whole = xp.full(len(target), bounds[0]), xp.full(len(target), bounds[1])
    return iterate(halve, whole, BISECTIONS, like=target)[0]


def crowded_nodes(
    bounds: Float[Array, "2"],
    smooth: WithSlope,
    frequency_of: WithSlope,
    natural: Float[Array, "resonances"],
    damping_ratio: Scalar,
    count: int,
) -> tuple[Float[Array, "nodes"], Float[Array, "nodes"]]:
    """Nodes and weights in x between the `bounds`. The frequency (Hz) must not fall as x rises."""
    highest = frequency_of(bounds)[0][1]

    def counter(place: Array, resonances: Array) -> tuple[Array, Array]:
        """u and du/dx."""
        value, slope = smooth(place)
        frequency, frequency_slope = frequency_of(place)
        resonant, resonant_slope = _resonant_part(frequency, resonances, damping_ratio, highest)
        return value + resonant, slope + frequency_slope * resonant_slope

    first, last = counter(bounds, natural)[0]
    step = (last - first) / count
    target = first + step * (np.arange(count) + 0.5)
    frozen = stop_gradient(natural)
    root = _bisect(lambda place: counter(place, frozen)[0], stop_gradient(target), bounds)
    # One Newton step from the root moves nothing, and carries the implicit derivative.
    value, slope = counter(root, natural)
    place = root - (value - target) / slope
    _, slope = counter(place, natural)
    return place, step / slope


def resonant_grid(
    band: tuple[float, float], natural: Float[Array, "resonances"], damping_ratio: Scalar, count: int
) -> Grid:
    """The rule in frequency itself."""

    def smooth(frequency: Array) -> tuple[Array, Array]:
        value = NODES_PER_LOG * namespace(frequency).log(frequency) + NODES_PER_HZ * frequency
        return value, NODES_PER_LOG / frequency + NODES_PER_HZ

    return Grid(
        *crowded_nodes(np.array(band, float), smooth, lambda frequency: (frequency, 1.0), natural, damping_ratio, count)
    )
