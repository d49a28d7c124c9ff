"""The inverses of many small matrices, and the eigenvectors of one."""

from importlib import import_module

import numpy as np
from jaxtyping import Complex, Float, Inexact

from screen.arrays.backends import Array, Scalar, is_jax, namespace, stop_gradient

TINY = 6
"""Up to this many rows, NumPy takes longer to call LAPACK for a matrix than LAPACK takes to invert it."""


def inverses(matrices: Inexact[Array, "*stack size size"]) -> Inexact[Array, "*stack size size"]:
    """For matrices whose pivots stay clear of zero: positive definite ones, or a damped dynamic stiffness.

    JAX's own inverse hands a stack to the threads of XLA and waits for them. Two such calls at once leave a
    machine with two cores waiting for ever. So under JAX this is Gauss-Jordan elimination without pivoting.
    """
    if not is_jax(matrices):
        return _eliminated_together(matrices) if matrices.shape[-1] <= TINY else np.linalg.inv(matrices)
    jax = import_module("jax")

    @jax.custom_jvp
    def invert(stack: Array) -> Array:
        return jax.lax.fori_loop(0, stack.shape[-1], _eliminate, stack)

    @invert.defjvp
    def _(primals: tuple[Array], tangents: tuple[Array]) -> tuple[Array, Array]:
        inverse = invert(*primals)
        return inverse, -inverse @ tangents[0] @ inverse

    return invert(matrices)


def _eliminate(step: Scalar, matrices: Inexact[Array, "*stack size size"]) -> Inexact[Array, "*stack size size"]:
    """One step in place: the eliminated column makes room for that of the inverse."""
    xp = namespace(matrices)
    is_pivot = xp.arange(matrices.shape[-1]) == step
    in_column = is_pivot.reshape((1,) * (matrices.ndim - 1) + (-1,))
    in_row = in_column.swapaxes(-1, -2)
    column = matrices[..., :, step, None]
    pivot = column[..., step, None, :]
    row = xp.where(in_column, 1.0, matrices[..., step, None, :]) / pivot
    eliminated = xp.where(in_column, 0.0, matrices) - column * row
    return xp.where(in_row, row, eliminated)


def _eliminated_together(matrices: Inexact[np.ndarray, "*stack size size"]) -> Inexact[np.ndarray, "*stack size size"]:
    """The same steps in NumPy, each on one entry of all the matrices."""
    entries = np.moveaxis(matrices, (-2, -1), (0, 1)).copy()
    for step, pivot_row in enumerate(entries):
        reciprocal = 1 / pivot_row[step]
        pivot_row[step] = 1
        pivot_row *= reciprocal
        for row in (*entries[:step], *entries[step + 1 :]):
            factor = row[step].copy()
            row[step] = 0
            row -= factor * pivot_row
    return np.ascontiguousarray(np.moveaxis(entries, (0, 1), (-2, -1)))


def _diagonalised(matrix: Array) -> tuple[Array, Array, Array]:
    linalg = namespace(matrix).linalg
    values, vectors = linalg.eig(matrix)
    return values + 0j, vectors + 0j, linalg.inv(vectors + 0j)


def diagonalised(
    matrix: Float[Array, "size size"],
) -> tuple[Complex[Array, "size"], Complex[Array, "size size"], Complex[Array, "size size"]]:
    """s, V and V⁻¹, for which the matrix is V diag(s) V⁻¹. They have no derivative."""
    if not is_jax(matrix):
        return _diagonalised(matrix)
    # Under `jax.vmap` too, LAPACK gets one matrix at a time.
    return import_module("jax.custom_batching").sequential_vmap(_diagonalised)(stop_gradient(matrix))
