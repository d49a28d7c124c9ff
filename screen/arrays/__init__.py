"""One numerical code for two array libraries.

The solver is written against the functions that NumPy and ``jax.numpy`` share. Given NumPy
arrays it runs at once, with nothing to import or compile, which suits a single evaluation.
Given JAX arrays, the same lines are traced, compiled and differentiated. The few operations
that the two libraries spell differently live here.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from importlib import import_module
from math import ceil
from operator import add
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse

Array: TypeAlias = Any
"""A NumPy array, a JAX array or a JAX tracer."""
Scalar: TypeAlias = Any
"""A plain number, or an array with no axes."""


def is_jax(*arrays: Array) -> bool:
    jax = sys.modules.get("jax")
    return jax is not None and any(isinstance(array, jax.Array) for array in arrays)


def namespace(*arrays: Array) -> Any:
    """``jax.numpy`` if any argument belongs to JAX, else ``numpy``."""
    return import_module("jax.numpy") if is_jax(*arrays) else np


def special(*arrays: Array) -> Any:
    """The special functions that go with `namespace`."""
    return import_module("jax.scipy.special" if is_jax(*arrays) else "scipy.special")


def stop_gradient(array: Array) -> Array:
    return import_module("jax.lax").stop_gradient(array) if is_jax(array) else array


def safe_sqrt(array: Array) -> Array:
    """The square root, with value and derivative zero where the argument is not positive."""
    xp = namespace(array)
    positive = array > 0
    return xp.where(positive, xp.sqrt(xp.where(positive, array, 1.0)), 0.0)


def hermite(place: Array, values: np.ndarray, slopes: np.ndarray) -> tuple[Array, Array]:
    """Cubic interpolation in an evenly spaced table, and its slope; `place` and slopes count in rows."""
    xp = namespace(place)
    row = xp.clip(stop_gradient(place).astype(int), 0, len(values) - 2)
    start, end, leaving, arriving = (xp.asarray(table)[row + step] for table in (values, slopes) for step in (0, 1))
    square, cube, share = (
        3 * (end - start) - 2 * leaving - arriving,
        leaving + arriving - 2 * (end - start),
        place - row,
    )
    return start + share * (leaving + share * (square + share * cube)), leaving + share * (
        2 * square + 3 * share * cube
    )


def real_matmul(matrix: Array, values: Array) -> Array:
    """A real matrix times a complex one, at half the cost of a complex product."""
    xp = namespace(matrix, values)
    product = matrix @ xp.concatenate([values.real, values.imag], axis=-1)
    return product[..., : values.shape[-1]] + 1j * product[..., values.shape[-1] :]


def segment_sum(values: Array, segments: np.ndarray, count: int) -> Array:
    """Sum the rows of `values` that share a segment number, into `count` rows."""
    if is_jax(values):
        return import_module("jax.ops").segment_sum(values, segments, count)
    if values.ndim == 1:
        return np.bincount(segments, values, count)
    rows = len(segments)
    summing = scipy.sparse.csc_array((np.ones(rows), segments, np.arange(rows + 1)), shape=(count, rows))
    return (summing @ values.reshape(rows, -1)).reshape(count, *values.shape[1:])


def iterate(step: Callable[[Any], Any], start: Any, count: int, *, like: Array) -> Any:
    """Apply `step` `count` times; a compiled loop if `like` belongs to JAX."""
    if is_jax(like):
        return import_module("jax.lax").fori_loop(0, count, lambda _, state: step(state), start)
    for _ in range(count):
        start = step(start)
    return start


def in_blocks(function: Callable[..., Array], *arrays: Array, row_size: int, axis: int = 0) -> Array:
    """`function`, which treats each row along `axis` alone and makes `row_size` numbers on the way for each.

    NumPy gets a few rows at a time, so that those numbers stay in the cache. XLA fuses them away by itself.
    """
    rows = arrays[0].shape[axis]
    blocks = min(ceil(rows * row_size / 100_000), rows)
    if is_jax(*arrays) or blocks < 2:
        return function(*arrays)
    pieces = zip(*(np.array_split(array, blocks, axis) for array in arrays), strict=True)
    return np.concatenate([function(*piece) for piece in pieces], axis)


def map_rows(function: Callable[..., Array], *stacks: Array, like: Array) -> Array:
    """Stack `function` over the leading axis of `stacks`, one row at a time.

    Under JAX (if `like` belongs to it) the body is compiled once and recomputed in the backward
    pass, so neither compile time nor memory grows with the number of rows.
    """
    if len(stacks[0]) == 1:
        return function(*(stack[0] for stack in stacks))[None]
    if is_jax(like):
        jax = import_module("jax")
        return jax.lax.map(jax.checkpoint(lambda row: function(*row)), stacks)
    return np.stack([function(*row) for row in zip(*stacks, strict=True)])


def sum_rows(function: Callable[..., Sequence[Array]], *stacks: Array, like: Array) -> list[Array]:
    """As `map_rows`, for a function with several results, which are summed over the rows."""
    if len(stacks[0]) > 1 and is_jax(like):
        jax = import_module("jax")
        return [part.sum(axis=0) for part in jax.lax.map(jax.checkpoint(lambda row: function(*row)), stacks)]
    results = (list(function(*row)) for row in zip(*stacks, strict=True))
    return reduce(lambda total, parts: list(map(add, total, parts)), results)


def solve_symmetric(multiply: Callable[[Array], Array], solve: Callable[[Array], Array], load: Array) -> Array:
    """Solve a symmetric system by `solve`; JAX differentiates `multiply`, never the solver's steps."""
    if is_jax(load):
        return import_module("jax.lax").custom_linear_solve(
            multiply, load, lambda _, right_side: solve(right_side), symmetric=True
        )
    return solve(load)


def differentiated_as(function: Callable[..., Array], twin: Callable[..., Array], *arrays: Array) -> Array:
    """`function` of `arrays`. Under a derivative, `twin` replaces it: equal in value, and cheaper to differentiate."""
    if not is_jax(*arrays):
        return function(*arrays)
    jax = import_module("jax")
    wrapped = jax.custom_jvp(function)
    wrapped.defjvp(lambda primals, tangents: jax.jvp(twin, primals, tangents))
    return wrapped(*arrays)


@dataclass(frozen=True, eq=False)
class SparseRows:
    """A fixed sparse matrix whose rows come in equal groups, each with its entries in the same few columns."""

    values: np.ndarray  # (groups, rows of a group, entries)
    columns: np.ndarray  # (groups, entries)
    width: int

    @cached_property
    def csr(self) -> scipy.sparse.csr_array:
        groups, rows, entries = self.values.shape
        columns, starts = np.repeat(self.columns, rows, axis=0), np.arange(groups * rows + 1) * entries
        return scipy.sparse.csr_array(
            (self.values.flatten(), columns.ravel(), starts), shape=(groups * rows, self.width)
        )

    def times(self, matrix: Array) -> Array:
        if is_jax(matrix):
            return (self.values @ matrix[self.columns]).reshape(-1, matrix.shape[1])
        return self.csr @ matrix
