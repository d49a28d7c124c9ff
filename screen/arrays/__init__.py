"""One numerical code for two array libraries.

The solver is written against the functions that NumPy and ``jax.numpy`` share. Given NumPy arrays it runs at
once, with nothing to import or compile, which suits a single evaluation. Given JAX arrays, the same lines are
traced, compiled and differentiated. The few operations that the two libraries spell differently live here.
"""

from screen.arrays.backends import (
    Array,
    Scalar,
    is_jax,
    namespace,
    packed,
    picked,
    safe_sqrt,
    segment_sum,
    special,
    stop_gradient,
    take,
)
from screen.arrays.complex_parts import from_parts, real_matmul, squared_magnitude, to_parts
from screen.arrays.interpolation import hermite
from screen.arrays.pytrees import pytree, static, untraced

__all__ = [
    "Array",
    "Scalar",
    "from_parts",
    "hermite",
    "is_jax",
    "namespace",
    "packed",
    "picked",
    "pytree",
    "real_matmul",
    "safe_sqrt",
    "segment_sum",
    "special",
    "squared_magnitude",
    "static",
    "stop_gradient",
    "take",
    "to_parts",
    "untraced",
]
