"""Sparse factorisation and eigenvalues in SciPy, on matrices given as 12×12 blocks."""

from collections.abc import Callable
from functools import cache, wraps
from typing import ParamSpec, TypeVar

import numpy as np
import scipy.linalg
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, SuperLU, eigsh, splu
from threadpoolctl import ThreadpoolController

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

CLUSTER_WIDTH = 1e-3
"""Eigenvalues closer than this, relatively, count as repeated and are kept or dropped together."""
_COLUMNS = 32  # solved at once; more fall out of the cache


class UnstableError(ArithmeticError):
    """The stiffness matrix is not positive definite."""


def _factorise(matrix: scipy.sparse.csc_array) -> SuperLU:
    # Without pivoting this is L D Lᵀ, and the signs of D count the negative eigenvalues (Sylvester).
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def _on_one_thread(method: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A sparse solve is many tiny dense ones, on which BLAS's threads only wait, and hold up XLA's and NumPy's."""

    @wraps(method)
    def limited(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with _thread_pools().limit(limits=1, user_api="blas"):
            return method(*arguments, **keywords)

    return limited


class SparseSolver:
    """Solves with matrices of one sparsity pattern, remembering the last two factorisations."""

    def __init__(self, dofs: np.ndarray, size: int) -> None:
        self.dofs, self.size = dofs, size
        keys, self._slot = np.unique((dofs[:, None, :] * size + dofs[:, :, None]).ravel(), return_inverse=True)
        self._rows = (keys % size).astype(np.int32)
        self._starts = np.searchsorted(keys // size, np.arange(size + 1)).astype(np.int32)
        self._recent: list[tuple[np.ndarray, SuperLU]] = []

    def assemble(self, blocks: np.ndarray) -> scipy.sparse.csc_array:
        values = np.bincount(self._slot, blocks.ravel(), len(self._rows))
        return scipy.sparse.csc_array((values, self._rows, self._starts), shape=(self.size, self.size))

    def factor(self, blocks: np.ndarray) -> SuperLU:
        for known, factor in self._recent:
            if np.array_equal(known, blocks):
                return factor
        if not np.isfinite(blocks).all():
            raise UnstableError
        try:
            factor = _factorise(self.assemble(blocks))
        except RuntimeError:
            raise UnstableError from None
        if (factor.U.diagonal() <= 0).any():
            raise UnstableError
        self._recent = [(blocks.copy(), factor), *self._recent[:1]]
        return factor

    @_on_one_thread
    def solve(self, stiffness: np.ndarray, loads: np.ndarray) -> np.ndarray:
        factor, solution = self.factor(stiffness), np.empty(loads.shape)
        for first in range(0, loads.shape[1], _COLUMNS):
            solution[:, first : first + _COLUMNS] = factor.solve(loads[:, first : first + _COLUMNS])
        return solution

    def count_below(self, stiffness: np.ndarray, mass: np.ndarray, eigenvalue: float) -> int:
        """How many eigenvalues lie below this one (a Sturm count)."""
        return int((_factorise(self.assemble(stiffness - eigenvalue * mass)).U.diagonal() < 0).sum())

    @_on_one_thread
    def eigenpairs(self, stiffness: np.ndarray, mass: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        """The lowest `count` eigenvalues (rad²/s²) and their mass-normalised shapes, none missed."""
        factor = self.factor(stiffness)
        k, m = self.assemble(stiffness), self.assemble(mass)
        if self.size < 4 * count + 60:
            # Inverted, so that the lowest modes are the accurate ones.
            wanted = (self.size - count, self.size - 1)
            inverse, shapes = scipy.linalg.eigh(m.toarray(), k.toarray(), subset_by_index=wanted)
            return 1 / inverse[::-1], (shapes / np.sqrt(inverse))[:, ::-1]

        values, shapes = np.empty(0), np.empty((self.size, 0))
        starts = np.random.default_rng(0)
        missing = count
        # Lanczos can pass over one of a repeated pair. A Sturm count tells; a second run, clear of
        # the modes already found, finds it.
        while missing > 0 and len(values) < 3 * count:
            momenta = m @ shapes

            def invert(load: np.ndarray, found: np.ndarray = shapes, momenta: np.ndarray = momenta) -> np.ndarray:
                response = factor.solve(load)
                return response - found @ (momenta.T @ response)

            operator = LinearOperator(k.shape, invert, dtype=float)
            start = starts.standard_normal(self.size)
            more, vectors = eigsh(k, missing, m, sigma=0.0, OPinv=operator, v0=start, tol=1e-12)
            values, shapes = np.concatenate([values, more]), np.hstack([shapes, vectors])
            order = np.argsort(values)
            values, shapes = values[order], shapes[:, order]
            limit = values[count - 1] * (1 - CLUSTER_WIDTH / 10)
            missing = self.count_below(stiffness, mass, limit) - int((values < limit).sum())
        return values[:count], shapes[:, :count]

    def modal_basis(self, stiffness: np.ndarray, mass: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        """As `eigenpairs`, but a cluster that `count` would cut has its shapes set to zero."""
        values, shapes = self.eigenpairs(stiffness, mass, min(count + 1, self.size))
        kept = count
        while 0 < kept < len(values) and values[kept] < values[kept - 1] * (1 + CLUSTER_WIDTH):
            kept -= 1
        return values[:count], shapes[:, :count] * (np.arange(count) < kept)

    @_on_one_thread
    def solve_shifted(
        self, stiffness: np.ndarray, mass: np.ndarray, values: np.ndarray, shapes: np.ndarray, loads: np.ndarray
    ) -> np.ndarray:
        """Solve (K − λⱼ M) xⱼ = loadⱼ outside the span of `shapes`, for every column j.

        Out there each shifted matrix is positive definite, so conjugate gradients, preconditioned
        with the factorisation of K at hand, spare one factorisation a mode.
        """
        factor, m = self.factor(stiffness), self.assemble(mass)
        momenta = m @ shapes
        residual = (loads - momenta @ (shapes.T @ loads)) * shapes.any(axis=0)
        solution, direction, force = (np.zeros_like(loads) for _ in range(3))
        energy = np.ones(len(values))
        active = np.arange(len(values))
        for iteration in range(500):
            step = factor.solve(residual[:, active])
            step -= shapes @ (momenta.T @ step)
            latest = np.einsum("ij,ij->j", residual[:, active], step)
            if iteration == 0:
                goal = 1e-16 * np.abs(latest)
            going = latest > goal[active]
            active, step, latest = active[going], step[:, going], latest[going]
            if not active.size:
                break
            # K times the direction follows the same recurrence, which avoids a product that cancels badly.
            direction[:, active] = step + latest / energy[active] * direction[:, active]
            force[:, active] = residual[:, active] + latest / energy[active] * force[:, active]
            energy[active] = latest
            shifted = force[:, active] - values[active] * (m @ direction[:, active])
            stride = latest / np.einsum("ij,ij->j", direction[:, active], shifted)
            solution[:, active] += stride * direction[:, active]
            residual[:, active] -= stride * shifted
        return solution
