"""Complex arrays held as real ones, because a real matrix product takes half the time of a complex one.

An axis named ``parts`` holds every real part, then every imaginary part, and so is twice as long.
"""

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays.backends import Array, is_jax, namespace


def to_parts(values: Complex[Array, "*rows columns"]) -> Float[Array, "*rows parts"]:
    return namespace(values).concatenate([values.real, values.imag], axis=-1)


def from_parts(parts: Float[Array, "*rows parts"]) -> Complex[Array, "*rows columns"]:
    real, imaginary = namespace(parts).split(parts, 2, axis=-1)
    return real + 1j * imaginary


def real_matmul(matrix: Float[Array, "..."], values: Complex[Array, "..."]) -> Complex[Array, "..."]:
    """A real matrix times a complex one."""
    if is_jax(matrix, values):
        return matrix @ values.real + 1j * (matrix @ values.imag)
    # In memory each real part is followed by its imaginary one, so NumPy can take them for twice the columns.
    side_by_side = np.ascontiguousarray(values, complex).view(float)
    return (matrix @ side_by_side).view(complex)


def squared_magnitude(values: Complex[Array, "*shape"]) -> Float[Array, "*shape"]:
    """|z|², which unlike ``abs(z) ** 2`` has a derivative at zero."""
    return values.real**2 + values.imag**2
