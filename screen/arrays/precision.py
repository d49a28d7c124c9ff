"""Single precision, for a few steps of a large table in which nothing cancels and nothing can overflow.

It halves their time, and changes a damage by about a millionth. JAX and small tables keep double precision
throughout, so that finite differences can check a gradient.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from screen.arrays.backends import Array, is_jax

MANY_STRESSES = 400_000
"""Hot spots times sea states times directions."""

_allowed = ContextVar("allowed", default=False)


@contextmanager
def precision_for(stresses: int) -> Iterator[None]:
    """While a table of this many is worked out."""
    previous = _allowed.set(stresses > MANY_STRESSES)
    try:
        yield
    finally:
        _allowed.reset(previous)


def coarse(*arrays: Array) -> tuple[Array, ...]:
    """In single precision, where that is allowed."""
    if not _allowed.get() or is_jax(*arrays):
        return arrays
    return tuple(np.asarray(array, np.float32) for array in arrays)
