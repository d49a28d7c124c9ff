"""Picks NumPy or JAX by the arrays at hand, without ever importing JAX for NumPy's sake."""

import sys
from importlib import import_module
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from jaxtyping import Float, Int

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
    """The same values, which JAX takes as constant."""
    return import_module("jax.lax").stop_gradient(array) if is_jax(array) else array


def take(array: Array, index: Array, axis: int = 0) -> Array:
    """``array[index]`` along an axis. NumPy alone would refuse an index that JAX is tracing."""
    leading_axes = (slice(None),) * axis
    return namespace(array, index).asarray(array)[(*leading_axes, index)]


def picked(array: Array, index: Array) -> Array:
    """``array[..., index]``, for which NumPy has a quicker way."""
    return take(array, index, array.ndim - 1) if is_jax(array, index) else np.take(array, index, axis=-1)


def packed(array: Array) -> Array:
    """The same values in the order of their axes. NumPy's matrix product is many times slower on others."""
    return array if is_jax(array) else np.ascontiguousarray(array)


def safe_sqrt(array: Array) -> Array:
    """The square root, with value and derivative zero where the argument is not positive."""
    xp = namespace(array)
    positive = array > 0
    guarded = xp.where(positive, array, 1.0)
    return xp.where(positive, xp.sqrt(guarded), 0.0)


def segment_sum(
    values: Float[Array, "rows *columns"], segments: Int[Array, "rows"], count: int
) -> Float[Array, "segments *columns"]:
    """Sum the rows of `values` that share a segment number, into `count` rows."""
    if is_jax(values, segments):
        return import_module("jax.ops").segment_sum(values, segments, count)
    if values.ndim == 1:
        return np.bincount(segments, values, count).astype(float, copy=False)
    rows = len(segments)
    ones_by_column = (np.ones(rows), segments, np.arange(rows + 1))
    summing = scipy.sparse.csc_array(ones_by_column, shape=(count, rows))
    sums = summing @ values.reshape(rows, -1)
    return sums.reshape(count, *values.shape[1:])
