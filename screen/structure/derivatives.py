"""JAX's view of the sparse solver: host callbacks with exact first derivatives."""

from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from screen.structure.sparse import SparseSolver, UnstableError


def _on_host(function: Callable[..., Any], result: Any, *arguments: jax.Array) -> Any:
    """Call SciPy. Compiled code cannot raise, so an unstable design gives NaN."""

    def call(*values: jax.Array) -> Any:
        try:
            return function(*map(np.asarray, values))
        except UnstableError:
            return jax.tree.map(lambda leaf: np.full(leaf.shape, np.nan), result)

    return jax.pure_callback(call, result, *arguments, vmap_method="sequential")


def _like(array: jax.Array) -> jax.ShapeDtypeStruct:
    return jax.ShapeDtypeStruct(array.shape, array.dtype)


def _multiply(solver: SparseSolver, blocks: jax.Array, vectors: jax.Array) -> jax.Array:
    products = (blocks @ vectors[solver.dofs]).reshape(-1, vectors.shape[1])
    return jax.ops.segment_sum(products, solver.dofs.ravel(), solver.size)


def solve(solver: SparseSolver, stiffness: jax.Array, loads: jax.Array) -> jax.Array:
    fixed = jax.lax.stop_gradient(stiffness)
    return jax.lax.custom_linear_solve(
        partial(_multiply, solver, stiffness),
        jnp.asarray(loads),
        lambda _, right_side: _on_host(solver.solve, _like(right_side), fixed, right_side),
        symmetric=True,
    )


def _eigenpairs(solver: SparseSolver, count: int, stiffness: jax.Array, mass: jax.Array) -> Any:
    result = tuple(jax.ShapeDtypeStruct(shape, stiffness.dtype) for shape in ((count,), (solver.size, count)))
    return _on_host(lambda k, m: solver.modal_basis(k, m, count), result, stiffness, mass)


@partial(jax.custom_jvp, nondiff_argnums=(0, 1))
def modal_basis(solver: SparseSolver, count: int, stiffness: jax.Array, mass: jax.Array) -> Any:
    """The reduced stiffness and the shapes of the lowest modes."""
    values, shapes = _eigenpairs(solver, count, stiffness, mass)
    return jnp.diag(values), shapes


@modal_basis.defjvp
def _modal_basis_jvp(solver: SparseSolver, count: int, primals: Any, tangents: Any) -> Any:
    """Differentiate the retained subspace, not the eigenvectors, so no gap inside it is divided by.

    The shapes move only out of the subspace, and by as much inside it as keeps ΦᵀMΦ = I. What would
    have been their rotation stays in the reduced stiffness, whose tangent is therefore a full matrix.
    The rule holds to first order only; calling the host directly makes a second derivative raise.
    """
    stiffness, mass = primals
    values, shapes = _eigenpairs(solver, count, stiffness, mass)
    elastic, inertial = (_multiply(solver, tangent, shapes) for tangent in tangents)
    mass_change = shapes.T @ inertial
    reduced_change = shapes.T @ elastic - 0.5 * mass_change * (values[:, None] + values[None, :])
    outward = jax.lax.custom_linear_solve(
        lambda x: _multiply(solver, stiffness, x) - _multiply(solver, mass, x) * values[None, :],
        inertial * values[None, :] - elastic,
        lambda _, load: _on_host(solver.solve_shifted, _like(load), stiffness, mass, values, shapes, load),
        symmetric=True,
    )
    return (jnp.diag(values), shapes), (reduced_change, outward - 0.5 * shapes @ mass_change)
