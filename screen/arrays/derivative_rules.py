"""Ways to tell JAX how to differentiate a step, where following its lines would be slow or inexact."""

from collections.abc import Callable
from importlib import import_module

from screen.arrays.backends import Array, is_jax

Linear = Callable[[Array], Array]


def solve_symmetric(multiply: Linear, load: Array, solve: Linear) -> Array:
    """The x for which a symmetric `multiply` gives `load`. JAX differentiates that equation, not `solve`."""
    if not is_jax(load):
        return solve(load)
    lax = import_module("jax.lax")
    return lax.custom_linear_solve(multiply, load, lambda _, right_side: solve(right_side), symmetric=True)


def differentiated_as(function: Callable[..., Array], twin: Callable[..., Array], *arrays: Array) -> Array:
    """`function` of `arrays`. Under a derivative, `twin` replaces it: equal in value, and cheaper to differentiate."""
    if not is_jax(*arrays):
        return function(*arrays)
    jax = import_module("jax")
    wrapped = jax.custom_jvp(function)
    wrapped.defjvp(lambda primals, tangents: jax.jvp(twin, primals, tangents))
    return wrapped(*arrays)
