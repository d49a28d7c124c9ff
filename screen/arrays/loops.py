"""Loops that are plain Python for NumPy, and are compiled once for JAX.

Each takes `like`, an array that depends on the design, and runs as JAX's loop if that belongs to JAX.
"""

import logging
from collections.abc import Callable, Iterator
from importlib import import_module
from math import ceil
from operator import add
from typing import Any

import numpy as np

from screen.arrays.backends import Array, is_jax, namespace
from screen.arrays.pytrees import map_arrays, register_pytrees
from screen.arrays.threads import map_on_threads
from screen.errors import ConvergenceError

CACHED_NUMBERS = 100_000
"""About as many as the processor's cache holds."""
FEWEST_COMPILED_BLOCKS = 8

_log = logging.getLogger(__name__)


def iterate(step: Callable[[Any], Any], start: Any, count: int, *, like: Array) -> Any:
    """Apply `step` `count` times."""
    if is_jax(like):
        return import_module("jax.lax").fori_loop(0, count, lambda _, state: step(state), start)
    for _ in range(count):
        start = step(start)
    return start


def iterate_until(
    step: Callable[[Array], Array],
    start: Array,
    settled: Callable[[Array, Array], Array],
    counts: range,
    failure: str,
) -> Array:
    """Apply `step` the fewest of `counts` times after which its last input and output are `settled`.

    If they never are, NumPy raises `ConvergenceError` with `failure`. Compiled code cannot raise, and gives NaN.
    """
    if is_jax(start):
        return _compiled_until(step, start, settled, counts)
    latest = start
    for count in range(1, counts.stop):
        previous, latest = latest, step(latest)
        if count in counts and settled(previous, latest):
            return latest
    raise ConvergenceError(failure)


def _compiled_until(
    step: Callable[[Array], Array], start: Array, settled: Callable[[Array, Array], Array], counts: range
) -> Array:
    jax = import_module("jax")

    def unfinished(state: tuple[Array, Array, Array]) -> Array:
        count, _, done = state
        return ~done & (count < counts[-1])

    def advance(state: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        count, previous, _ = state
        latest = step(previous)
        done = jax.lax.cond(count + 1 >= counts.start, settled, lambda *_: False, previous, latest)
        return count + 1, latest, done

    _, latest, done = jax.lax.while_loop(unfinished, advance, (0, start, False))
    return jax.numpy.where(done, latest, np.nan)


def _compiled_blocks(function: Callable[..., Array], arrays: tuple[Array, ...], blocks: int) -> Array:
    """As JAX's loop, whose blocks must be equal: the last row is repeated to fill the last one."""
    jax, rows = import_module("jax"), len(arrays[0])
    length = ceil(rows / blocks)
    places = np.minimum(np.arange(ceil(rows / length) * length), rows - 1).reshape(-1, length)
    found = jax.lax.map(jax.checkpoint(lambda block: function(*block)), [array[places] for array in arrays])
    return found.reshape(-1, *found.shape[2:])[:rows]


def in_blocks(function: Callable[..., Array], *arrays: Array, row_size: int, axis: int = 0) -> Array:
    """`function`, which treats each row along `axis` alone and makes `row_size` numbers on the way for each.

    It gets a few rows at a time, so that those numbers stay in the cache.
    """
    rows = arrays[0].shape[axis]
    blocks = min(ceil(rows * row_size / CACHED_NUMBERS), rows)
    if is_jax(*arrays):
        is_worth_a_loop = axis == 0 and blocks >= FEWEST_COMPILED_BLOCKS
        return _compiled_blocks(function, arrays, blocks) if is_worth_a_loop else function(*arrays)
    if blocks < 2:
        return function(*arrays)
    pieces = [np.array_split(array, blocks, axis) for array in arrays]
    return np.concatenate([function(*piece) for piece in zip(*pieces, strict=True)], axis)


def _stacked(results: Iterator[Any], count: int, step: str | None) -> Any:
    """Each result goes to its place as it comes, so that none is held twice."""
    stack = None
    for index in range(count):
        if step:
            _log.info("%s %d of %d", step, index + 1, count)
        result = next(results)
        if stack is None:
            stack = map_arrays(lambda array: np.empty((count, *array.shape), array.dtype), result)
        map_arrays(lambda whole, part, index=index: np.copyto(whole[index, ...], part), stack, result)
    return stack


def stack_over(function: Callable[[Any], Any], count: int, *, like: Array, step: str | None = None) -> Any:
    """The results of `function` for 0, 1, … `count` − 1, stacked along a new first axis.

    Under JAX the body is compiled once and recomputed in the backward pass, so neither the time to compile nor
    the memory grows with the count. A single pass stays outside the loop, where what is fixed is not traced.
    Under NumPy a loop that names its `step` is a long one: its passes are logged, and share the cores.
    """
    if count == 1:
        return map_arrays(lambda array: array[None], function(0))
    if is_jax(like):
        register_pytrees()
        jax = import_module("jax")
        return jax.lax.map(jax.checkpoint(function), np.arange(count))
    if step is None:
        return _stacked(map(function, range(count)), count, step)
    with map_on_threads(function, count) as results:
        return _stacked(results, count, step)


def over_runs(function: Callable[[Array], Any], count: int, most: int, *, like: Array) -> Any:
    """`function` of the places 0, 1, … `count` − 1, which it gets in equal runs of at `most` that many.

    Its results have those places along their last axis. The last place is repeated to fill the last run.
    """
    runs = ceil(count / most)
    if runs == 1:
        return function(np.arange(count))
    length = ceil(count / runs)

    def of_run(index: Array) -> Any:
        return function(namespace(index).minimum(index * length + np.arange(length), count - 1))

    def joined(by_run: Array) -> Array:
        runs_last = namespace(by_run).moveaxis(by_run, 0, -2)
        return runs_last.reshape(*runs_last.shape[:-2], -1)[..., :count]

    return map_arrays(joined, stack_over(of_run, runs, like=like))


def sum_over(function: Callable[[Any], Any], count: int, *, like: Array) -> Any:
    """As `stack_over`, with the results summed."""
    if count > 1 and is_jax(like):
        return map_arrays(lambda array: array.sum(axis=0), stack_over(function, count, like=like))
    total = function(0)
    for index in range(1, count):
        total = map_arrays(add, total, function(index))
    return total
