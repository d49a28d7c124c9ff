"""A sparse matrix that both NumPy and JAX can multiply with."""

from functools import cached_property

import numpy as np
import scipy.sparse
from jaxtyping import Float, Int

from screen.arrays.backends import Array, is_jax, segment_sum, take
from screen.arrays.pytrees import pytree, static


@pytree
class SparseBlocks:
    """A sum of small dense blocks, each placed at its own rows and columns."""

    values: Float[Array, "blocks height width"]
    rows: Int[Array, "blocks height"]
    columns: Int[Array, "blocks width"]
    shape: tuple[int, int] = static()
    in_order: bool = static(default=False)
    """Whether the rows are simply 0, 1, 2, …, which spares JAX a scatter."""

    def transposed(self) -> "SparseBlocks":
        return SparseBlocks(self.values.swapaxes(1, 2), self.columns, self.rows, (self.shape[1], self.shape[0]))

    @cached_property
    def csr(self) -> scipy.sparse.csr_array:
        rows, columns = np.broadcast_arrays(self.rows[:, :, None], self.columns[:, None, :])
        places = (rows.ravel(), columns.ravel())
        return scipy.sparse.csr_array((self.values.ravel(), places), shape=self.shape)

    def dense(self) -> Float[Array, "rows columns"]:
        height, width = self.shape
        places = self.rows[:, :, None] * width + self.columns[:, None, :]
        return segment_sum(self.values.ravel(), places.ravel(), height * width).reshape(self.shape)

    def times(self, matrix: Float[Array, "columns cases"]) -> Float[Array, "rows cases"]:
        if not is_jax(self.values, matrix):
            return self.csr @ matrix
        products = self.values @ take(matrix, self.columns)
        products = products.reshape(-1, matrix.shape[1])
        return products if self.in_order else segment_sum(products, self.rows.ravel(), self.shape[0])
