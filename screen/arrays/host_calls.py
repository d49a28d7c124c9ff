"""A call from a JAX program to NumPy or SciPy, as an operation of its own.

Under `jax.jit` it becomes a callback. `screen.arrays.stages` instead cuts the program at it, since a compiled
program that holds a callback cannot be kept on disk. So the function must be one that pickle can name, and must
take all its data as arguments.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import jax
import numpy as np
from jax.core import ShapedArray
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from screen.arrays.backends import Array
from screen.errors import ConvergenceError

HostFunction: TypeAlias = Callable[..., Sequence[np.ndarray]]
Shapes: TypeAlias = tuple[tuple[int, ...], ...]

HOST_CALL = Primitive("host_call")
HOST_CALL.multiple_results = True


def call_host(function: HostFunction, shapes: Shapes, *arguments: Array) -> list[Array]:
    """The arrays of these `shapes` that `function` returns. They have no derivative of their own."""
    return HOST_CALL.bind(*arguments, function=function, shapes=shapes)


def solve_on_host(function: HostFunction, fixed: Sequence[Array], loads: Array) -> Array:
    """`function` of the `fixed` arrays and the `loads`, which must be a symmetric linear map of those loads.

    It is then its own transpose, so a derivative rule that uses it serves the reverse mode too.
    """
    (solution,) = call_host(function, (loads.shape,), *fixed, loads)
    return solution


def on_numpy(function: HostFunction, *arguments: Array) -> list[np.ndarray]:
    return list(function(*map(np.asarray, arguments)))


def _at_once(*arguments: Array, function: HostFunction, shapes: Shapes) -> list[Array]:
    return [jax.numpy.asarray(result) for result in on_numpy(function, *arguments)]


def _result_types(*_: Any, function: HostFunction, shapes: Shapes) -> list[ShapedArray]:
    return [ShapedArray(shape, np.dtype(float)) for shape in shapes]


def _as_callback(*arguments: Array, function: HostFunction, shapes: Shapes) -> list[Array]:
    """An exception reaches the caller inside JAX's own: see `screen.errors.restoring_convergence_errors`."""
    results = [jax.ShapeDtypeStruct(shape, float) for shape in shapes]
    return jax.pure_callback(partial(on_numpy, function), results, *arguments)


def _no_derivative(*_: Any, **__: Any) -> None:
    raise ValueError("The sparse solver has first derivatives only, so a second one cannot be taken.")


def _transposed(cotangents: Sequence[Array], *arguments: Array, function: HostFunction, shapes: Shapes) -> list[Any]:
    """Of `solve_on_host`."""
    fixed = arguments[:-1]
    of_loads = solve_on_host(function, fixed, ad.instantiate_zeros(cotangents[0]))
    return [*(None for _ in fixed), of_loads]


@dataclass(frozen=True)
class _OneByOne:
    """A function over the first axis of some of its arguments."""

    function: HostFunction
    is_batched: tuple[bool, ...]

    def __call__(self, *arguments: np.ndarray) -> list[np.ndarray]:
        def entry(index: int) -> list[np.ndarray]:
            pairs = zip(arguments, self.is_batched, strict=True)
            return [argument[index] if is_batched else argument for argument, is_batched in pairs]

        results = [self.function(*entry(index)) for index in range(len(arguments[-1]))]
        return [np.stack(parts) for parts in zip(*results, strict=True)]


def _batched(
    arguments: Sequence[Array], axes: Sequence[int | None], *, function: HostFunction, shapes: Shapes
) -> tuple[list[Array], list[int]]:
    """The last argument always gets the new axis, so that a symmetric map of it stays one."""
    pairs = list(zip(arguments, axes, strict=True))
    count = next(argument.shape[axis] for argument, axis in pairs if axis is not None)
    moved = [argument if axis is None else jax.numpy.moveaxis(argument, axis, 0) for argument, axis in pairs]
    if axes[-1] is None:
        moved[-1] = jax.numpy.broadcast_to(moved[-1][None], (count, *moved[-1].shape))
    is_batched = (*(axis is not None for axis in axes[:-1]), True)
    results = call_host(_OneByOne(function, is_batched), tuple((count, *shape) for shape in shapes), *moved)
    return results, [0] * len(results)


HOST_CALL.def_impl(_at_once)
HOST_CALL.def_abstract_eval(_result_types)
mlir.register_lowering(HOST_CALL, mlir.lower_fun(_as_callback, multiple_results=True))
ad.primitive_jvps[HOST_CALL] = _no_derivative
ad.primitive_transposes[HOST_CALL] = _transposed
batching.primitive_batchers[HOST_CALL] = _batched


def _is_unexpected(record: logging.LogRecord) -> bool:
    """Whether a log record is about anything but a `ConvergenceError`."""
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, ConvergenceError)


# JAX logs the traceback of a callback's exception as well as raising it, which would bury the message.
logging.getLogger("jax._src.callback").addFilter(_is_unexpected)
