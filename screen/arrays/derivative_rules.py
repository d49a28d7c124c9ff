"""Ways to tell JAX how to differentiate a step, where following its lines would be slow or inexact."""

from collections.abc import Callable
from importlib import import_module

from screen.arrays.backends import Array, is_jax

Linear = Callable[[Array], Array]


def solve_linear(multiply: Linear, load: Array, solve: Linear, solve_transposed: Linear | None = None) -> Array:
    """The x for which `multiply` gives `load`, found by `solve`. JAX differentiates the equation, not the solver.

    Without `solve_transposed` the matrix must be symmetric.
    """
    if not is_jax(load):
        return solve(load)
    transposed = solve_transposed or solve
    return import_module("jax.lax").custom_linear_solve(
        multiply,
        load,
        solve=lambda _, right_side: solve(right_side),
        transpose_solve=None if solve_transposed is None else lambda _, right_side: transposed(right_side),
        symmetric=solve_transposed is None,
    )


def differentiated_as(function: Callable[..., Array], twin: Callable[..., Array], *arrays: Array) -> Array:
    """`function` of `arrays`. Under a derivative, `twin` replaces it: equal in value, and cheaper to differentiate."""
    if not is_jax(*arrays):
        return function(*arrays)
    jax = import_module("jax")
    wrapped = jax.custom_jvp(function)
    wrapped.defjvp(lambda primals, tangents: jax.jvp(twin, primals, tangents))
    return wrapped(*arrays)
