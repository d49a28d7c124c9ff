"""Compiled programs, kept in memory and on disk under the shapes of their arguments, and never under their values."""

import logging
import os
import pickle
import platform
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from hashlib import sha256
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from screen.arrays import Array
from screen.arrays.jax_setup import compiler_options, import_jax
from screen.arrays.recent import Recent
from screen.disk import Store
from screen.jobs.store import program_digest

if TYPE_CHECKING:
    from screen.arrays.stages import Program

_log = logging.getLogger(__name__)


class _Compiled(NamedTuple):
    program: "Program"
    results: Any  # their tree


_in_memory: Recent[_Compiled] = Recent(8)
_store_in_use: ContextVar[Store | None] = ContextVar("store", default=None)


@contextmanager
def keeping_programs_in(folder: str | os.PathLike[str] | None) -> Iterator[Store]:
    """Otherwise they last only as long as the process."""
    store = Store(folder)
    previous = _store_in_use.set(None if folder is None else store)
    try:
        yield store
    finally:
        _store_in_use.reset(previous)


def _machine() -> list[Any]:
    """Machine code suits one processor, and one release of XLA with its settings."""
    jax = import_jax()
    instructions = np.show_config(mode="dicts").get("SIMD Extensions")
    releases = [jax.__version__, import_module("jaxlib").__version__, np.__version__, platform.python_version()]
    settings = sorted(item for item in os.environ.items() if item[0].startswith(("JAX_", "XLA_")))
    return [platform.node(), platform.machine(), instructions, jax.devices()[0].device_kind, releases, settings]


def _key(function: Callable[..., Any], tree: Any, arrays: list[Array], optimised: bool) -> str:
    """The tree holds the class and the static fields of every record."""
    types = [(array.shape, array.dtype.name) for array in arrays]
    name = function.__module__, function.__qualname__
    return sha256(repr([program_digest(), _machine(), name, optimised, str(tree), types]).encode()).hexdigest()


def _compile(function: Callable[..., Any], tree: Any, arrays: list[Array], optimised: bool) -> _Compiled:
    from screen.arrays.stages import compile_in_stages

    _log.info("Compiling the derivatives")
    jax, result_trees = import_jax(), []

    def on_flat_lists(*leaves: Array) -> list[Array]:
        results, result_tree = jax.tree.flatten(function(*tree.unflatten(leaves)))
        result_trees.append(result_tree)
        return results

    program = compile_in_stages(on_flat_lists, arrays, compiler_options(optimised=optimised))
    return _Compiled(program, result_trees[0])


def _stored(key: str) -> _Compiled | None:
    store = _store_in_use.get()
    stored = store.get(key) if store else None
    # XLA may refuse a program for many reasons, each with an error of its own. All of them only cost time.
    with suppress(Exception):
        return None if stored is None else pickle.loads(stored)
    return None


def _agree(first: np.ndarray, second: np.ndarray) -> bool:
    """To rounding. NaN agrees with nothing."""
    return bool((np.abs(first - second) <= 1e-9 * np.abs(first).max(axis=-1, keepdims=True, initial=0.0)).all())


def _store(key: str, compiled: _Compiled, arrays: list[Array], results: list[np.ndarray]) -> None:
    """Only if a copy gives the same results. In JAX 0.6, a program that was loaded can give others."""
    if (store := _store_in_use.get()) is None:
        return
    with suppress(Exception):
        content = pickle.dumps(compiled)
        again = pickle.loads(content).program(arrays)
        if all(_agree(*map(np.atleast_1d, pair)) for pair in zip(results, again, strict=True)):
            store.put(key, content)


def run_compiled(function: Callable[..., Any], *arguments: Any, optimised: bool = False) -> Any:
    """The results of a JAX `function`, as NumPy arrays. It is compiled only if these shapes are new.

    All data must come through the `arguments`, which are arrays or records of them.
    """
    if "<" in function.__qualname__ or hasattr(function, "__self__"):
        raise TypeError(f"{function.__qualname__} may hold data of its own, which the key would not cover.")
    leaves, tree = import_jax().tree.flatten(arguments)
    arrays = [np.asarray(leaf) for leaf in leaves]
    key = _key(function, tree, arrays, optimised)
    is_new = False

    def stored_or_compiled() -> _Compiled:
        nonlocal is_new
        stored = _stored(key)
        is_new = stored is None
        return stored or _compile(function, tree, arrays, optimised)

    compiled = _in_memory.get(key.encode(), stored_or_compiled)
    _log.info("Working out the derivatives")
    results = [np.asarray(result) for result in compiled.program(arrays)]
    if is_new:
        _store(key, compiled, arrays, results)
    return compiled.results.unflatten(results)
