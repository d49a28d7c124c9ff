"""Interpolation in tables, as values or as fixed weights."""

import numpy as np
from jaxtyping import Float, Inexact

from screen.arrays.backends import Array, namespace, stop_gradient, take


def hermite(
    place: Float[Array, "*places"], values: Inexact[Array, "rows"], slopes: Inexact[Array, "rows"]
) -> tuple[Inexact[Array, "*places"], Inexact[Array, "*places"]]:
    """Cubic interpolation in an evenly spaced table, and its slope. `place` and the slopes count in rows."""
    xp = namespace(place, values)
    row = xp.clip(stop_gradient(place).astype(int), 0, len(values) - 2)
    share = place - row
    start = take(values, row)
    rise = take(values, row + 1) - start
    leaving = take(slopes, row)
    arriving = take(slopes, row + 1)

    square = 3 * rise - 2 * leaving - arriving
    cube = leaving + arriving - 2 * rise
    value = start + share * (leaving + share * (square + share * cube))
    slope = leaving + share * (2 * square + 3 * share * cube)
    return value, slope


def cubic_weights(
    nodes: Float[np.ndarray, "nodes"], places: Float[np.ndarray, "places"]
) -> Float[np.ndarray, "places nodes"]:
    """The weights of Lagrange's polynomial through the four nodes nearest to each place."""
    order = min(4, len(nodes))
    first = np.clip(np.searchsorted(nodes, places) - 2, 0, len(nodes) - order)
    stencil = first[:, None] + np.arange(order)
    rows = np.arange(len(places))
    weights = np.zeros((len(places), len(nodes)))
    for index in range(order):
        own = stencil[:, index]
        others = nodes[np.delete(stencil, index, axis=1)]
        ratio = (places[:, None] - others) / (nodes[own, None] - others)
        weights[rows, own] = ratio.prod(axis=1)
    return weights


def fourier_weights(samples: int, fine: int) -> Float[np.ndarray, "samples fine"]:
    """The weights of the Fourier series through an even number of samples of one period, at `fine` places."""
    spectrum = np.fft.rfft(np.eye(samples))
    spectrum[:, -1] /= 2  # the highest harmonic is shared between its positive and its negative frequency
    return np.fft.irfft(spectrum, fine) * fine / samples
