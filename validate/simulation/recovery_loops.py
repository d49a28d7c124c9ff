"""A sparse matrix times the causes of many steps. Compiled by Numba."""

import numpy as np
from jaxtyping import Float, Int

from screen.arrays.numba_setup import compiled

BLOCK = 64
"""Steps whose causes stay in the processor's cache."""


@compiled(reorder_sums=True)
def sparse_product(
    row_starts: Int[np.ndarray, "rows_and_end"],
    columns: Int[np.ndarray, "entries"],
    values: Float[np.ndarray, "entries"],
    causes: Float[np.ndarray, "steps causes"],
    out: Float[np.ndarray, "rows steps"],
) -> None:
    """Fill `out` with A × causesᵀ, for a matrix A in compressed rows. SciPy's own product is several times slower."""
    steps, count = causes.shape
    by_cause = np.zeros((count, BLOCK), np.float32)
    total = np.empty(BLOCK, np.float32)
    for first in range(0, steps, BLOCK):
        block = causes[first : first + BLOCK]
        for cause in range(count):
            for step in range(len(block)):
                by_cause[cause, step] = block[step, cause]
        for row in range(len(out)):
            for step in range(BLOCK):
                total[step] = 0.0
            for entry in range(row_starts[row], row_starts[row + 1]):
                value, column = values[entry], columns[entry]
                for step in range(BLOCK):
                    total[step] += value * by_cause[column, step]
            found = out[row, first : first + BLOCK]
            for step in range(len(found)):
                found[step] = total[step]
