"""Shares the passes of a long NumPy loop among the cores."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from contextvars import copy_context
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

MOST_THREADS = 4
"""Each takes memory of its own, and more would only wait for the interpreter."""


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _thread_pools() -> ThreadpoolController:
    """The process's thread pools, which are slow to find."""
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[Any]:
    """While it lasts, a matrix product runs on the thread that asks for it."""
    return _thread_pools().limit(limits=1, user_api="blas")


@contextmanager
def map_on_threads(function: Callable[[int], Any], count: int) -> Iterator[Iterator[Any]]:
    """The results of `function` for 0, 1, … `count` − 1, in that order.

    Only the main thread shares its work. Any other already has a share of some larger work.
    """
    threads = min(core_count(), MOST_THREADS, count)
    if threads == 1 or threading.current_thread() is not threading.main_thread():
        yield map(function, range(count))
        return
    context = copy_context()  # which holds NumPy's handling of floating-point errors
    pool = ThreadPoolExecutor(threads)
    try:
        with one_blas_thread():
            yield pool.map(lambda index: context.copy().run(function, index), range(count))
    finally:
        # After Ctrl-C nobody waits for the passes that have begun.
        pool.shutdown(wait=False, cancel_futures=True)
