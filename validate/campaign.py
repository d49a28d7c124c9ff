"""Simulates many records side by side: each chosen sea state with each seed."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from validate.export import write_series
from validate.simulation import Record, Simulator
from validate.waves import Spacing, irregular_sea
from validate.wind import hub_load

Progress = Callable[[int, int], None]
"""Called with the number of records finished, and of all records."""

MOST_THREADS = 8


@dataclass(frozen=True, eq=False)
class Campaign:
    simulator: Simulator
    duration: float
    spacing: Spacing
    binned: int = 0
    export: Path | None = None
    traced: np.ndarray | None = None

    def record(self, direction: int, state: int, seed: int) -> Record:
        """The same three numbers always give the same sea, whatever else is simulated."""
        simulator, seas = self.simulator, self.simulator.system.seas
        heading, start_up = seas.directions[direction], simulator.start_up()
        trains = irregular_sea(seas, state, heading, self.duration, self.spacing)
        sea = simulator.sea(trains, heading, seas.tz[state])
        generator = np.random.default_rng([seed, state, direction])
        trains = [train.with_random_phases(generator) for train in trains]
        if rotor := simulator.system.rotor:
            sea = replace(sea, hub=hub_load(rotor, state, heading, self.duration, generator))
        record = simulator.record(sea, trains, self.duration, start_up, binned=self.binned, traced=self.traced)
        if self.export:
            path = self.export / f"sea-{state}-direction-{np.degrees(heading):g}-seed-{seed}.csv"
            write_series(path, simulator.system, simulator.sections, simulator.step, record.series)
        return replace(record, series=np.empty((0, 0)))

    def run(self, conditions: np.ndarray, seeds: Sequence[int], progress: Progress | None) -> list[Record]:
        """`conditions` has rows of (direction, sea state); each is run with every seed in turn."""
        pieces = [(direction, state, seed) for direction, state in conditions.tolist() for seed in seeds]
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        records: list[Record] = []
        pool = ThreadPoolExecutor(min(cores, MOST_THREADS))
        try:
            # The records fill the cores; threads inside each matrix product would only fight them.
            with threadpool_limits(1 if len(pieces) > 1 else None):
                for record in pool.map(lambda piece: self.record(*piece), pieces):
                    records.append(record)
                    if progress:
                        progress(len(records), len(pieces))
        finally:
            pool.shutdown(cancel_futures=True)
        return records
