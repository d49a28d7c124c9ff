"""JAX's view of the sparse solver: host callbacks with exact first derivatives.

The symbols are those of `screen.structure.sparse`, and a leading d marks a tangent.
"""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Float

from screen.arrays import Array
from screen.errors import ConvergenceError
from screen.structure.sparse import SparseSolver, UnstableError

Blocks: TypeAlias = Float[Array, "blocks 12 12"]
Shapes: TypeAlias = Float[Array, "dofs modes"]
Basis: TypeAlias = tuple[Float[Array, "modes modes"], Shapes]
"""The reduced stiffness and the shapes."""


def _is_unexpected(record: logging.LogRecord) -> bool:
    """Whether a log record is about anything but a `ConvergenceError`."""
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, ConvergenceError)


# JAX logs the traceback of a callback's exception as well as raising it, which would bury the message.
logging.getLogger("jax._src.callback").addFilter(_is_unexpected)


def _on_host(function: Callable[..., Any], result: Any, *arguments: Array) -> Any:
    """Call SciPy from compiled code. `result` gives the shapes and types of what `function` returns.

    An unstable design gives NaN, so that a search can back away from it. A `ConvergenceError` stops the program,
    and reaches the caller inside JAX's own error: see `screen.errors.restoring_convergence_errors`.
    """

    def not_a_number(expected: jax.ShapeDtypeStruct) -> np.ndarray:
        return np.full(expected.shape, np.nan)

    def call(*values: Array) -> Any:
        arrays = [np.asarray(value) for value in values]
        try:
            return function(*arrays)
        except UnstableError:
            return jax.tree.map(not_a_number, result)

    return jax.pure_callback(call, result, *arguments, vmap_method="sequential")


def _like(array: Array) -> jax.ShapeDtypeStruct:
    """The shape and type of an array, without its values."""
    return jax.ShapeDtypeStruct(array.shape, array.dtype)


def _multiply(
    solver: SparseSolver,
    blocks: Blocks,
    vectors: Float[Array, "dofs columns"],
) -> Float[Array, "dofs columns"]:
    """The global matrix times `vectors`, block by block and without assembling it."""
    block_forces = blocks @ vectors[solver.dofs]
    rows = block_forces.reshape(-1, vectors.shape[1])
    return jax.ops.segment_sum(rows, solver.dofs.ravel(), solver.size)


def solve(
    solver: SparseSolver,
    stiffness: Blocks,
    loads: Float[Array, "dofs loads"],
) -> Float[Array, "dofs loads"]:
    """Static displacements u = K⁻¹ f (m and rad), with the derivative du = K⁻¹ (df − dK u)."""
    # JAX takes the derivative from the product K u, and never from the solver.
    fixed_stiffness = jax.lax.stop_gradient(stiffness)

    def displace(_: Any, forces: Array) -> Array:
        return _on_host(solver.solve, _like(forces), fixed_stiffness, forces)

    resist = partial(_multiply, solver, stiffness)
    return jax.lax.custom_linear_solve(resist, jnp.asarray(loads), displace, symmetric=True)


def _eigenpairs(
    solver: SparseSolver,
    count: int,
    stiffness: Blocks,
    mass: Blocks,
) -> tuple[Float[Array, "modes"], Shapes]:
    """The eigenvalues (rad²/s²) and shapes of `SparseSolver.modal_basis`, which have no derivative of their own."""
    values = jax.ShapeDtypeStruct((count,), stiffness.dtype)
    shapes = jax.ShapeDtypeStruct((solver.size, count), stiffness.dtype)
    search = partial(solver.modal_basis, count=count)
    return _on_host(search, (values, shapes), stiffness, mass)


@partial(jax.custom_jvp, nondiff_argnums=(0, 1))
def modal_basis(solver: SparseSolver, count: int, stiffness: Blocks, mass: Blocks) -> Basis:
    """The reduced stiffness Λ = ΦᵀKΦ (rad²/s²) and the shapes Φ of the lowest `count` modes."""
    values, shapes = _eigenpairs(solver, count, stiffness, mass)
    return jnp.diag(values), shapes


@modal_basis.defjvp
def _modal_basis_jvp(
    solver: SparseSolver,
    count: int,
    primals: tuple[Blocks, Blocks],
    tangents: tuple[Blocks, Blocks],
) -> tuple[Basis, Basis]:
    """Differentiate the retained subspace, not the eigenvectors, so no gap inside it is divided by.

        dΛ = Φᵀ dK Φ − ½ (Λ B + B Λ),    B = Φᵀ dM Φ
        dΦ = X − ½ Φ B,                  (K − λⱼ M) xⱼ = (λⱼ dM − dK) φⱼ outside the span of Φ

    The shapes move only out of the subspace, and by as much inside it as keeps ΦᵀMΦ = I. What would
    have been their rotation stays in the reduced stiffness, whose tangent is therefore a full matrix.
    The rule holds to first order only; calling the host directly makes a second derivative raise.
    """
    stiffness, mass = primals
    d_stiffness, d_mass = tangents
    values, shapes = _eigenpairs(solver, count, stiffness, mass)
    column_values = values[None, :]

    d_elastic = _multiply(solver, d_stiffness, shapes)
    d_momenta = _multiply(solver, d_mass, shapes)
    half_mass_change = 0.5 * (shapes.T @ d_momenta)  # ½ B
    value_sums = values[:, None] + column_values
    d_reduced = shapes.T @ d_elastic - half_mass_change * value_sums

    def resist(motion: Array) -> Array:
        """(K − λⱼ M) times each column j."""
        elastic = _multiply(solver, stiffness, motion)
        momenta = _multiply(solver, mass, motion)
        return elastic - momenta * column_values

    def displace(_: Any, forces: Array) -> Array:
        return _on_host(solver.solve_shifted, _like(forces), stiffness, mass, values, shapes, forces)

    imbalance = d_momenta * column_values - d_elastic
    outward = jax.lax.custom_linear_solve(resist, imbalance, displace, symmetric=True)  # X
    d_shapes = outward - shapes @ half_mass_change
    return (jnp.diag(values), shapes), (d_reduced, d_shapes)
