"""Compilation of the few loops that NumPy cannot express."""

from collections.abc import Callable
from typing import Any

import numba


def compiled(*, reorder_sums: bool = False) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function that releases the GIL, and keep the result on disk where that is possible."""

    def decorate(function: Callable[..., Any]) -> Any:
        options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
        options["fastmath"] = {"reassoc", "contract", "nsz"} if reorder_sums else False
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # no folder is writable, which must only cost time
            return numba.njit(**options)(function)

    return decorate
