"""JAX's view of the sparse solver: host calls with exact first derivatives.

The symbols are those of `screen.structure.sparse`, and a leading d marks a tangent. On the host an unstable
design gives NaN, so that a search can back away from it.
"""

from functools import partial
from typing import TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array
from screen.arrays.host_calls import call_host, solve_on_host
from screen.arrays.recent import Recent, fingerprint
from screen.structure.sparse import SparseSolver, UnstableError

Blocks: TypeAlias = Float[Array, "blocks 12 12"]
Dofs: TypeAlias = Int[Array, "blocks 12"]
Loads: TypeAlias = Float[Array, "dofs loads"]
Shapes: TypeAlias = Float[Array, "dofs modes"]
Basis: TypeAlias = tuple[Float[Array, "modes modes"], Shapes]
"""The reduced stiffness and the shapes."""

_solvers: Recent[SparseSolver] = Recent(4)


def _solver(dofs: Dofs, size: int) -> SparseSolver:
    """Only arrays reach the host, so the solver that remembers the factorisations is found again by its pattern."""
    return _solvers.get(fingerprint(dofs.tobytes(), size), lambda: SparseSolver(dofs.copy(), size))


def _host_solve(dofs: Dofs, stiffness: Blocks, loads: Loads) -> tuple[Loads]:
    try:
        return (_solver(dofs, len(loads)).solve(stiffness, loads),)
    except UnstableError:
        return (np.full(loads.shape, np.nan),)


def _host_modes(size: int, count: int, dofs: Dofs, stiffness: Blocks, mass: Blocks) -> tuple[Array, Shapes]:
    try:
        return _solver(dofs, size).modal_basis(stiffness, mass, count)
    except UnstableError:
        return np.full(count, np.nan), np.full((size, count), np.nan)


def _host_solve_shifted(
    dofs: Dofs, stiffness: Blocks, mass: Blocks, values: Float[Array, "modes"], shapes: Shapes, loads: Shapes
) -> tuple[Shapes]:
    try:
        return (_solver(dofs, len(loads)).solve_shifted(stiffness, mass, values, shapes, loads),)
    except UnstableError:
        return (np.full(loads.shape, np.nan),)


def _multiply(
    solver: SparseSolver,
    blocks: Blocks,
    vectors: Float[Array, "dofs columns"],
) -> Float[Array, "dofs columns"]:
    """The global matrix times `vectors`, block by block and without assembling it."""
    block_forces = blocks @ vectors[solver.dofs]
    rows = block_forces.reshape(-1, vectors.shape[1])
    return jax.ops.segment_sum(rows, solver.dofs.ravel(), solver.size)


@jax.custom_jvp
def solve(solver: SparseSolver, stiffness: Blocks, loads: Loads) -> Loads:
    """Static displacements u = K⁻¹ f (m and rad)."""
    return solve_on_host(_host_solve, (solver.dofs, stiffness), loads)


@solve.defjvp
def _solve_jvp(primals: tuple[SparseSolver, Blocks, Loads], tangents: tuple[Array, ...]) -> tuple[Loads, Loads]:
    """du = K⁻¹ (df − dK u)."""
    solver, stiffness, loads = primals
    _, d_stiffness, d_loads = tangents
    displacements = solve_on_host(_host_solve, (solver.dofs, stiffness), loads)
    imbalance = d_loads - _multiply(solver, d_stiffness, displacements)
    return displacements, solve_on_host(_host_solve, (solver.dofs, stiffness), imbalance)


def _eigenpairs(
    solver: SparseSolver,
    count: int,
    stiffness: Blocks,
    mass: Blocks,
) -> tuple[Float[Array, "modes"], Shapes]:
    """The eigenvalues (rad²/s²) and shapes of `SparseSolver.modal_basis`, which have no derivative of their own."""
    search = partial(_host_modes, solver.size, count)
    values, shapes = call_host(search, ((count,), (solver.size, count)), solver.dofs, stiffness, mass)
    return values, shapes


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def modal_basis(count: int, solver: SparseSolver, stiffness: Blocks, mass: Blocks) -> Basis:
    """The reduced stiffness Λ = ΦᵀKΦ (rad²/s²) and the shapes Φ of the lowest `count` modes."""
    values, shapes = _eigenpairs(solver, count, stiffness, mass)
    return jnp.diag(values), shapes


@modal_basis.defjvp
def _modal_basis_jvp(
    count: int,
    primals: tuple[SparseSolver, Blocks, Blocks],
    tangents: tuple[Array, ...],
) -> tuple[Basis, Basis]:
    """Differentiate the retained subspace, not the eigenvectors, so no gap inside it is divided by.

        dΛ = Φᵀ dK Φ − ½ (Λ B + B Λ),    B = Φᵀ dM Φ
        dΦ = X − ½ Φ B,                  (K − λⱼ M) xⱼ = (λⱼ dM − dK) φⱼ outside the span of Φ

    The shapes move only out of the subspace, and by as much inside it as keeps ΦᵀMΦ = I. What would
    have been their rotation stays in the reduced stiffness, whose tangent is therefore a full matrix.
    The rule holds to first order only; calling the host directly makes a second derivative raise.
    """
    solver, stiffness, mass = primals
    _, d_stiffness, d_mass = tangents
    values, shapes = _eigenpairs(solver, count, stiffness, mass)
    column_values = values[None, :]

    d_elastic = _multiply(solver, d_stiffness, shapes)
    d_momenta = _multiply(solver, d_mass, shapes)
    half_mass_change = 0.5 * (shapes.T @ d_momenta)  # ½ B
    value_sums = values[:, None] + column_values
    d_reduced = shapes.T @ d_elastic - half_mass_change * value_sums

    imbalance = d_momenta * column_values - d_elastic
    outward = solve_on_host(_host_solve_shifted, (solver.dofs, stiffness, mass, values, shapes), imbalance)  # X
    d_shapes = outward - shapes @ half_mass_change
    return (jnp.diag(values), shapes), (d_reduced, d_shapes)
