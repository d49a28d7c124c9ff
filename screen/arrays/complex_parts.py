"""Complex arrays held as real ones, because a real matrix product takes half the time of a complex one.

An axis named ``parts`` holds every real part, then every imaginary part, and so is twice as long.
"""

from jaxtyping import Complex, Float

from screen.arrays.backends import Array, namespace


def to_parts(values: Complex[Array, "*rows columns"]) -> Float[Array, "*rows parts"]:
    return namespace(values).concatenate([values.real, values.imag], axis=-1)


def from_parts(parts: Float[Array, "*rows parts"]) -> Complex[Array, "*rows columns"]:
    real, imaginary = namespace(parts).split(parts, 2, axis=-1)
    return real + 1j * imaginary


def real_matmul(matrix: Float[Array, "..."], values: Complex[Array, "..."]) -> Complex[Array, "..."]:
    """A real matrix times a complex one."""
    return from_parts(matrix @ to_parts(values))


def squared_magnitude(values: Complex[Array, "*shape"]) -> Float[Array, "*shape"]:
    """|z|², which unlike ``abs(z) ** 2`` has a derivative at zero."""
    return values.real**2 + values.imag**2
