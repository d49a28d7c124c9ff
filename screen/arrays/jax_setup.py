"""JAX, imported when it is first needed."""

from functools import cache
from typing import Any

import numpy as np

from screen.arrays.pytrees import register_pytrees
from screen.errors import ConvergenceError

# XLA does not promise to keep these options, so each is tried before it is used.
_QUICK = (("xla_backend_optimization_level", 1), ("xla_cpu_use_fusion_emitters", False))
"""They halve the time to compile, and the result runs no slower."""
_QUICKEST = (("xla_backend_optimization_level", 0), ("xla_cpu_use_fusion_emitters", False))
"""A third of that time again, for a result that runs about half as fast."""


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


def compiler_options(*, optimised: bool) -> dict[str, Any]:
    """A program that runs for less time than it takes to compile is better not `optimised`."""
    return _accepted(_QUICK if optimised else _QUICKEST)


def require_finite(*derivatives: np.ndarray) -> None:
    """Compiled code cannot raise, so an iteration that fails in it shows as NaN."""
    if not all(np.isfinite(each).all() for each in derivatives):
        raise ConvergenceError("The derivatives did not converge at this design. Change a size slightly.")
