"""Sparse factorisation and eigenvalues in SciPy.

A matrix is given as 12×12 blocks, one for each element or nodal term, which are summed at their degrees of freedom.
K is the stiffness, M the mass, λ = ω² an eigenvalue (rad²/s²) and Φ the mode shapes, with ΦᵀMΦ = I.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import NamedTuple, ParamSpec, TypeAlias, TypeVar

import numpy as np
import scipy.linalg
from jaxtyping import Float, Int
from scipy.sparse import csc_array
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from screen.arrays import Array, pytree, static
from screen.arrays.threads import one_blas_thread
from screen.errors import ConvergenceError
from screen.structure.factorisation import SharedFactor, factorise

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Blocks: TypeAlias = Float[np.ndarray, "blocks 12 12"]

CLUSTER_WIDTH = 1e-3
"""Eigenvalues closer than this, relatively, count as repeated and are kept or dropped together."""
MOST_LANCZOS_RESTARTS = 1000
MOST_MODES_SEARCHED = 3
"""As a multiple of those wanted: the search for modes that were passed over gives up here."""
MOST_CONJUGATE_GRADIENT_STEPS = 500
ENERGY_TOLERANCE = 1e-16
"""Conjugate gradients stop when rᵀK⁻¹r, of the residual r, has fallen to this share of its first value."""
KEPT_FACTORISATIONS = 4  # with and without gravity, in two scenarios at once
_COLUMNS = 32  # solved at once; more fall out of the cache
_WHAT_TO_TRY = (
    "Look for very short, stiff or nearly loose members and for extreme masses or springs. "
    "If there are none, change a diameter or a wall slightly."
)


class UnstableError(ArithmeticError):
    """The stiffness matrix is not positive definite."""


class Eigenpairs(NamedTuple):
    values: Float[np.ndarray, "modes"]  # λ, rad²/s², rising
    shapes: Float[np.ndarray, "dofs modes"]  # Φ


class _Factorised(NamedTuple):
    blocks: Blocks
    factor: SharedFactor


def _on_one_thread(method: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A sparse solve is many tiny dense ones, on which BLAS's threads only wait, and hold up XLA's and NumPy's."""

    @wraps(method)
    def limited(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with one_blas_thread():
            return method(*arguments, **keywords)

    return limited


def _column_products(
    left: Float[np.ndarray, "dofs columns"],
    right: Float[np.ndarray, "dofs columns"],
) -> Float[np.ndarray, "columns"]:
    """The dot product of each column with its counterpart."""
    return np.einsum("ij,ij->j", left, right)


def _dense_eigenpairs(stiffness: csc_array, mass: csc_array, count: int) -> Eigenpairs:
    """The lowest `count` modes of a small model, from M φ = (1/λ) K φ.

    The problem is inverted so that the lowest modes are the accurate ones.
    """
    size = stiffness.shape[0]
    largest = (size - count, size - 1)
    inverse, shapes = scipy.linalg.eigh(mass.toarray(), stiffness.toarray(), subset_by_index=largest)
    shapes = shapes / np.sqrt(inverse)  # from φᵀKφ = 1 to φᵀMφ = 1
    return Eigenpairs(1 / inverse[::-1], shapes[:, ::-1])


def _with_next_modes(
    known: Eigenpairs,
    count: int,
    stiffness: csc_array,
    mass: csc_array,
    factor: SharedFactor,
    start: Float[np.ndarray, "dofs"],
) -> Eigenpairs:
    """The `known` modes Φ and `count` more, by Lanczos iteration (ARPACK) on (I − ΦΦᵀM) K⁻¹ M."""
    momenta = mass @ known.shapes

    def deflect(load: np.ndarray) -> np.ndarray:
        """K⁻¹ times the load, less its part in the known modes."""
        response = factor.solve(load)
        return response - known.shapes @ (momenta.T @ response)

    try:
        new_values, new_shapes = eigsh(
            stiffness,
            count,
            mass,
            sigma=0.0,
            OPinv=LinearOperator(stiffness.shape, deflect, dtype=float),
            v0=start,
            tol=1e-12,
            maxiter=MOST_LANCZOS_RESTARTS,
        )
    except ArpackError as error:
        reason = " ".join(str(error).split())
        raise ConvergenceError(
            f"The search for the natural frequencies did not converge ({reason}). {_WHAT_TO_TRY}"
        ) from None
    values = np.concatenate([known.values, new_values])
    shapes = np.hstack([known.shapes, new_shapes])
    rising = np.argsort(values)
    return Eigenpairs(values[rising], shapes[:, rising])


class _Pattern(NamedTuple):
    """Of a matrix that is stored column by column, as SciPy does."""

    slot: Int[np.ndarray, "entries"]  # where each entry of each block is summed
    rows: Int[np.ndarray, "stored"]
    column_starts: Int[np.ndarray, "edges"]


@dataclass
class _Memory:
    factorised: list[_Factorised] = field(default_factory=list)
    basis: tuple[int, tuple[Blocks, Blocks], Eigenpairs] | None = None


@pytree
class SparseSolver:
    """Solves with matrices of one sparsity pattern, remembering the last few factorisations.

    `dofs` places each block in a matrix of `size` rows and columns.
    """

    dofs: Int[Array, "blocks 12"]
    size: int = static()

    @cached_property
    def _memory(self) -> _Memory:
        return _Memory()

    @cached_property
    def _pattern(self) -> _Pattern:
        rows = self.dofs[:, :, None]
        columns = self.dofs[:, None, :]
        entries = (columns * self.size + rows).ravel()
        stored, slot = np.unique(entries, return_inverse=True)
        stored_columns, stored_rows = np.divmod(stored, self.size)
        column_starts = np.searchsorted(stored_columns, np.arange(self.size + 1))
        return _Pattern(slot, stored_rows.astype(np.int32), column_starts.astype(np.int32))

    def assemble(self, blocks: Blocks) -> csc_array:
        """The global matrix: the sum of the blocks, each at its degrees of freedom."""
        slot, rows, column_starts = self._pattern
        values = np.bincount(slot, blocks.ravel(), len(rows))
        return csc_array((values, rows, column_starts), shape=(self.size, self.size))

    def factor(self, blocks: Blocks) -> SharedFactor:
        """The factorisation of a stiffness matrix. `UnstableError` unless that is positive definite."""
        for recent in self._memory.factorised:
            if np.array_equal(recent.blocks, blocks):
                return recent.factor
        if not np.isfinite(blocks).all():
            raise UnstableError
        try:
            factor = SharedFactor(self.assemble(blocks))
        except RuntimeError:  # exactly singular
            raise UnstableError from None
        if (factor.pivots <= 0).any():
            raise UnstableError
        newest = _Factorised(blocks.copy(), factor)
        self._memory.factorised = [newest, *self._memory.factorised[: KEPT_FACTORISATIONS - 1]]
        return factor

    @_on_one_thread
    def solve(
        self,
        stiffness: Blocks,
        loads: Float[np.ndarray, "dofs loads"],
    ) -> Float[np.ndarray, "dofs loads"]:
        """Static displacements u = K⁻¹ f (m and rad), for loads in N and N·m."""
        factor = self.factor(stiffness)
        displacements = np.empty(loads.shape)
        for first in range(0, loads.shape[1], _COLUMNS):
            batch = slice(first, first + _COLUMNS)
            displacements[:, batch] = factor.solve(loads[:, batch])
        return displacements

    def count_below(self, stiffness: Blocks, mass: Blocks, eigenvalue: float) -> int:
        """How many eigenvalues lie below this λ: as many as K − λM has negative pivots (a Sturm count)."""
        shifted = self.assemble(stiffness - eigenvalue * mass)
        pivots = factorise(shifted).U.diagonal()
        return int((pivots < 0).sum())

    @_on_one_thread
    def eigenpairs(self, stiffness: Blocks, mass: Blocks, count: int) -> Eigenpairs:
        """The lowest `count` solutions of K φ = λ M φ, none missed; or `ConvergenceError`."""
        factor = self.factor(stiffness)
        stiffness_matrix = self.assemble(stiffness)
        mass_matrix = self.assemble(mass)
        if self.size < 4 * count + 60:
            return _dense_eigenpairs(stiffness_matrix, mass_matrix, count)

        found = Eigenpairs(np.empty(0), np.empty((self.size, 0)))
        random = np.random.default_rng(0)
        missing = count
        # Lanczos can pass over one of a repeated pair. A Sturm count tells; a second run, clear of
        # the modes already found, finds it.
        while missing > 0:
            if len(found.values) >= MOST_MODES_SEARCHED * count:
                raise ConvergenceError(
                    f"The search for the lowest {count} natural frequencies did not converge: "
                    f"it still misses {missing}, as it can where many are equal. {_WHAT_TO_TRY}"
                )
            start = random.standard_normal(self.size)
            found = _with_next_modes(found, missing, stiffness_matrix, mass_matrix, factor, start)
            # Just below the last one wanted, since K − λM is singular at an eigenvalue.
            limit = found.values[count - 1] * (1 - CLUSTER_WIDTH / 10)
            found_below = int((found.values < limit).sum())
            missing = self.count_below(stiffness, mass, limit) - found_below
        return Eigenpairs(found.values[:count], found.shapes[:, :count])

    def modal_basis(self, stiffness: Blocks, mass: Blocks, count: int) -> Eigenpairs:
        """As `eigenpairs`, but a cluster that `count` would cut has its shapes set to zero.

        Part of a cluster would make the response depend on the arbitrary orientation of its shapes.
        """
        recent = self._memory.basis
        if recent and recent[0] == count and all(map(np.array_equal, recent[1], (stiffness, mass))):
            return recent[2]
        one_more = min(count + 1, self.size)
        values, shapes = self.eigenpairs(stiffness, mass, one_more)
        kept = count
        while 0 < kept < len(values):
            cluster_top = values[kept - 1] * (1 + CLUSTER_WIDTH)
            if values[kept] >= cluster_top:
                break
            kept -= 1
        is_kept = np.arange(count) < kept
        basis = Eigenpairs(values[:count], shapes[:, :count] * is_kept)
        self._memory.basis = count, (stiffness.copy(), mass.copy()), basis
        return basis

    @_on_one_thread
    def solve_shifted(
        self,
        stiffness: Blocks,
        mass: Blocks,
        values: Float[np.ndarray, "modes"],
        shapes: Float[np.ndarray, "dofs modes"],
        loads: Float[np.ndarray, "dofs modes"],
    ) -> Float[np.ndarray, "dofs modes"]:
        """Solve (K − λⱼ M) xⱼ = loadⱼ outside the span of `shapes`, for every column j; or `ConvergenceError`.

        Valid if `shapes` are the lowest modes. Outside them each shifted matrix is positive definite, so conjugate
        gradients, preconditioned with the factorisation of K at hand, spare one factorisation a mode.
        """
        factor = self.factor(stiffness)
        if not np.isfinite(loads).all():
            return np.full_like(loads, np.nan)  # as a direct solve would: the fault lies before this one
        mass_matrix = self.assemble(mass)
        momenta = mass_matrix @ shapes
        is_kept = shapes.any(axis=0)
        outside_loads = loads - momenta @ (shapes.T @ loads)

        residual = outside_loads * is_kept  # r
        solution = np.zeros_like(loads)  # x
        direction = np.zeros_like(loads)  # p
        elastic_force = np.zeros_like(loads)  # K p
        last_energy = np.ones(len(values))
        active = np.arange(len(values))  # the columns that have not converged
        for step in range(MOST_CONJUGATE_GRADIENT_STEPS):
            deflection = factor.solve(residual[:, active])
            deflection -= shapes @ (momenta.T @ deflection)
            energy = _column_products(residual[:, active], deflection)
            if step == 0:
                goal = ENERGY_TOLERANCE * np.abs(energy)
            # Written so that NaN never counts as converged.
            unfinished = ~(energy <= goal[active])
            if not unfinished.any():
                return solution
            active = active[unfinished]
            deflection = deflection[:, unfinished]
            energy = energy[unfinished]

            carried = energy / last_energy[active]
            last_energy[active] = energy
            direction[:, active] = deflection + carried * direction[:, active]
            # K p follows the same recurrence as p, which avoids a product that cancels badly.
            elastic_force[:, active] = residual[:, active] + carried * elastic_force[:, active]
            inertia_force = values[active] * (mass_matrix @ direction[:, active])
            net_force = elastic_force[:, active] - inertia_force
            stride = energy / _column_products(direction[:, active], net_force)
            solution[:, active] += stride * direction[:, active]
            residual[:, active] -= stride * net_force
        raise ConvergenceError(
            f"The derivative of the mode shapes did not converge in {MOST_CONJUGATE_GRADIENT_STEPS} steps, "
            f"for {len(active)} of {len(values)} modes. {_WHAT_TO_TRY}"
        )
