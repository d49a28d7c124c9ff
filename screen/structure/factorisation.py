"""Sparse factorisations that any thread may use and drop.

SciPy frees a SuperLU factorisation only on the thread that made it, and loses the memory on any other. Ours are shared
among threads, so one more thread, the keeper, makes and frees them all.
"""

import os
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import SuperLU, splu

_dropped: list[list[SuperLU]] = []


def factorise(matrix: csc_array) -> SuperLU:
    """L D Lᵀ of a symmetric matrix, with D on the diagonal of `U`. It must not outlive the caller.

    There is no pivoting, so that the signs of D count the negative eigenvalues (Sylvester).
    """
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})


@cache
def _keeper(process: int) -> ThreadPoolExecutor:
    """One for each process, since a fork leaves its threads behind."""
    return ThreadPoolExecutor(1)


def _made_by_keeper(matrix: csc_array) -> list[SuperLU]:
    """In a list, which the keeper can empty whoever else still holds it."""
    while _dropped:
        _dropped.pop().clear()
    return [factorise(matrix)]


class SharedFactor:
    """As from `factorise`, to be kept."""

    def __init__(self, matrix: csc_array) -> None:
        self._held = _keeper(os.getpid()).submit(_made_by_keeper, matrix).result()
        weakref.finalize(self, _dropped.append, self._held)

    @property
    def pivots(self) -> np.ndarray:
        return self._held[0].U.diagonal()

    def solve(self, loads: np.ndarray) -> np.ndarray:
        return self._held[0].solve(loads)
