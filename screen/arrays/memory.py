"""Hands freed memory back to the system."""

import ctypes
import sys


def release_freed_memory() -> None:
    """On Linux each thread keeps what it has freed, for itself alone.

    So where JAX's threads and ours take turns with large arrays, the process would grow by gigabytes.
    """
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
        library.malloc_trim(0)
