"""Runs independent pieces of work, on this machine's threads or on a Dask cluster, storing each as it finishes."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from typing import Any, NamedTuple, TypeAlias

from threadpoolctl import threadpool_limits

from screen.arrays.threads import core_count
from screen.disk import Store
from screen.jobs.cluster import on_cluster

Progress = Callable[[int, int], None]
"""Called with the number of pieces finished, and of all pieces."""
Piece = Callable[[], bytes]
Outcome: TypeAlias = bytes | BaseException

MOST_THREADS = 8


class Finished(NamedTuple):
    outcomes: dict[str, Outcome]
    reused: int


def _on_threads(pieces: Mapping[str, Piece], threads: int) -> Any:
    pool = ThreadPoolExecutor(min(core_count(), threads))
    try:
        # The pieces fill the cores; threads inside each matrix product would only fight them.
        with threadpool_limits(1 if min(len(pieces), threads) > 1 else None):
            futures = {pool.submit(piece): key for key, piece in pieces.items()}
            for future in as_completed(futures):
                yield futures[future], future.exception() or future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def run_pieces(
    pieces: Mapping[str, Piece],
    store: Store,
    scheduler: str | None,
    progress: Progress | None,
    *,
    threads: int = MOST_THREADS,
    tolerant: bool = False,
    serves: Callable[[str, bytes], bool] | None = None,
) -> Finished:
    """Each piece's bytes, by its key. The first failure is raised, unless `tolerant`; no failure is stored.

    A stored piece is done again unless it `serves`, which is given its key and its bytes.
    """
    outcomes: dict[str, Outcome] = {}
    for key in pieces:
        stored = store.get(key)
        if stored is not None and (serves is None or serves(key, stored)):
            outcomes[key] = stored
    reused, pending = len(outcomes), {key: piece for key, piece in pieces.items() if key not in outcomes}
    if not pending:
        return Finished(outcomes, reused)
    finishing: Iterator[tuple[str, Outcome]]
    with closing(_on_threads(pending, threads) if scheduler is None else on_cluster(pending, scheduler)) as finishing:
        for key, outcome in finishing:
            if isinstance(outcome, bytes):
                store.put(key, outcome)
            elif not tolerant:
                raise outcome
            outcomes[key] = outcome
            if progress:
                progress(len(outcomes), len(pieces))
    return Finished(outcomes, reused)
