"""JAX, imported when it is first needed."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from screen.arrays.pytrees import register_pytrees
from screen.errors import ConvergenceError, restoring_convergence_errors

# XLA does not promise to keep these options, so each is tried before it is used.
_QUICK = (("xla_backend_optimization_level", 1), ("xla_cpu_use_fusion_emitters", False))
"""They halve the time to compile, and the result runs no slower."""
_QUICKEST = (("xla_backend_optimization_level", 0), ("xla_cpu_use_fusion_emitters", False))
"""A third of that time again, for a result that runs about half as fast."""

_log = logging.getLogger(__name__)


def import_jax() -> Any:
    """JAX in 64 bits, without which the stiffness matrix loses the lowest modes to rounding."""
    import jax

    jax.config.update("jax_enable_x64", True)
    register_pytrees()
    return jax


@cache
def _accepted(options: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
    jax, accepted = import_jax(), {}
    for name, value in options:
        try:
            jax.jit(lambda x: x, compiler_options={name: value}).lower(0.0).compile()
        except jax.errors.JaxRuntimeError:
            continue
        accepted[name] = value
    return accepted


def quick_options() -> dict[str, Any]:
    """For a program that runs for less time than it takes to compile."""
    return _accepted(_QUICKEST)


def quick_jit(function: Callable[..., Any], *, light: bool = True) -> Callable[..., Any]:
    """`jax.jit` for a command, which waits for its compilation. It cannot be nested in another transformation.

    `light` work runs for less time than it takes to compile, and is not optimised.
    """
    jax = import_jax()
    compiled = jax.jit(function, compiler_options=_accepted(_QUICKEST if light else _QUICK))

    has_run = False

    def call(*arguments: Any) -> Any:
        nonlocal has_run
        _log.info("Working out the derivatives" if has_run else "Compiling the derivatives")
        has_run = True
        with restoring_convergence_errors():
            return jax.block_until_ready(compiled(*arguments))

    return call


def require_finite(derivatives: Any) -> None:
    """Compiled code cannot raise, so an iteration that fails in it shows as NaN."""
    if not all(np.isfinite(leaf).all() for leaf in import_jax().tree.leaves(derivatives)):
        raise ConvergenceError("The derivatives did not converge at this design. Change a size slightly.")
