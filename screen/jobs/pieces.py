"""Runs independent pieces of work, on this machine's threads or on a Dask cluster, storing each as it finishes."""

import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from typing import Any, NamedTuple, TypeAlias

from threadpoolctl import threadpool_limits

from screen.errors import InputError
from screen.jobs.store import Store

Progress = Callable[[int, int], None]
"""Called with the number of pieces finished, and of all pieces."""
Piece = Callable[[], bytes]
Outcome: TypeAlias = bytes | BaseException

MOST_THREADS = 8
PATIENCE = 15.0  # s, for a scheduler to answer and for its first worker


class Finished(NamedTuple):
    outcomes: dict[str, Outcome]
    reused: int


def _on_threads(pieces: Mapping[str, Piece], threads: int) -> Any:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ThreadPoolExecutor(min(cores, threads))
    try:
        # The pieces fill the cores; threads inside each matrix product would only fight them.
        with threadpool_limits(1 if min(len(pieces), threads) > 1 else None):
            futures = {pool.submit(piece): key for key, piece in pieces.items()}
            for future in as_completed(futures):
                yield futures[future], future.exception() or future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(pieces: Mapping[str, Piece], address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("scheduler: needs Dask. Install owt-screen with the extra [dask].") from None
    try:
        client = distributed.Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"scheduler: none answers at {address}. Start one with 'dask scheduler', or correct this."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise InputError(f"scheduler: {address} has no workers. Start some with 'dask worker {address}'.") from None
        # Dask itself hands the pieces of a lost worker to the others.
        futures = {client.submit(piece, pure=False): key for key, piece in pieces.items()}
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                outcome = future.result()
            except distributed.client.FutureCancelledError:
                raise InputError(f"scheduler: {address} went away. Run again: what had finished is kept.") from None
            except Exception as error:
                outcome = error
            yield futures[future], outcome


def run_pieces(
    pieces: Mapping[str, Piece],
    store: Store,
    scheduler: str | None,
    progress: Progress | None,
    *,
    threads: int = MOST_THREADS,
    tolerant: bool = False,
) -> Finished:
    """Each piece's bytes, by its key. The first failure is raised, unless `tolerant`; no failure is stored."""
    outcomes: dict[str, Outcome] = {key: stored for key in pieces if (stored := store.get(key)) is not None}
    reused, pending = len(outcomes), {key: piece for key, piece in pieces.items() if key not in outcomes}
    if not pending:
        return Finished(outcomes, reused)
    finishing: Iterator[tuple[str, Outcome]]
    with closing(_on_threads(pending, threads) if scheduler is None else _on_cluster(pending, scheduler)) as finishing:
        for key, outcome in finishing:
            if isinstance(outcome, bytes):
                store.put(key, outcome)
            elif not tolerant:
                raise outcome
            outcomes[key] = outcome
            if progress:
                progress(len(outcomes), len(pieces))
    return Finished(outcomes, reused)
