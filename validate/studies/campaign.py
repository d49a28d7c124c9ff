"""Simulates many records side by side: each chosen sea state with each seed."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np

from screen.case.opening import case_from
from screen.case.schema.case import document_of
from screen.case.text.document import Document
from screen.disk import Store
from screen.jobs.pieces import Piece, Progress, run_pieces
from screen.jobs.store import content_digest, digest, portable, require_same
from screen.loads.hull.source import HullLoad
from screen.methods.method import Solution
from screen.pipeline.prepare import Prepared, prepare
from screen.pipeline.solve import solve
from validate.simulation.shared import SharedModel
from validate.simulation.simulator import Record, Simulator
from validate.simulation.waves import Spacing, irregular_sea
from validate.studies.export import write_series


def shared_model(prepared: Prepared, solution: Solution) -> SharedModel:
    """The parts of screening's model that the simulation takes over."""
    hull = solution.loads.get("hull")
    return SharedModel(
        structure=prepared.structure,
        reduction=prepared.reduction,
        modes=solution.modes,
        wave_shapes=np.asarray(solution.morison.response.shapes),
        hot_spots=solution.hot_spots,
        seas=prepared.seas,
        strips=solution.morison.strips,
        turbine=prepared.turbine,
        hull=hull if isinstance(hull, HullLoad) else None,
        offsets=prepared.offsets,
    )


@dataclass(frozen=True, eq=False)
class Campaign:
    prepared: Prepared
    simulator: Simulator
    duration: float
    spacing: Spacing
    binned: int = 0
    export: Path | None = None
    traced: np.ndarray | None = None

    def record(self, direction: int, state: int, seed: int) -> bytes:
        """The same three numbers always give the same sea and wind, whatever else is simulated."""
        simulator, seas = self.simulator, self.prepared.seas
        heading, start_up = seas.directions[direction], simulator.start_up()
        trains = irregular_sea(seas, state, seas.direction(direction), self.duration, self.spacing)
        streams = seed, state, int(seas.numbers[direction])
        wind = simulator.winds.of_sea(state, heading, streams) if simulator.winds else None
        sea = simulator.sea(trains, heading, seas.tz[state], wind)
        if offsets := self.prepared.offsets:
            place = seas.states[direction].tolist().index(state)
            sea = replace(sea, wind_load=offsets.wind_loads[direction, place])
        generator = np.random.default_rng(streams)
        trains = [train.with_random_phases(generator) for train in trains]
        record = simulator.record(sea, trains, self.duration, start_up, binned=self.binned, traced=self.traced)
        exported = ""
        if self.export:
            path = self._series_file(direction, state, seed)
            write_series(path, self.prepared, simulator.details, simulator.step, record.series)
            exported = content_digest(path)
        packed = io.BytesIO()
        np.savez_compressed(packed, damage=record.damage_rate, cycles=record.cycle_rate, exported=exported)
        return packed.getvalue()

    def _series_file(self, direction: int, state: int, seed: int) -> Path:
        assert self.export is not None
        degrees = np.degrees(self.prepared.seas.directions[direction])
        return self.export / f"sea-{state}-direction-{degrees:g}-seed-{seed}.csv"

    def _is_exported(self, stored: bytes, direction: int, state: int, seed: int) -> bool:
        """Whether the series of a stored record still stands in the folder, as it was written."""
        with np.load(io.BytesIO(stored)) as arrays:
            return str(arrays["exported"]) == content_digest(self._series_file(direction, state, seed))

    def run(
        self,
        conditions: np.ndarray,
        seeds: Sequence[int],
        store: Store,
        scheduler: str | None,
        progress: Progress | None,
    ) -> tuple[list[Record], int]:
        """The records of each (direction, sea state) with every seed in turn, and how many were in the store."""
        simulator = self.simulator
        document = portable(document_of(self.prepared.case))
        settings = (
            simulator.details,
            simulator.step,
            simulator.model,
            float(self.duration),
            self.spacing,
            self.binned,
        )
        whole = digest(document, "validate", *settings)
        record = self.record if scheduler is None else partial(_on_worker, whole, document, settings)
        numbers = {
            f"{whole}-{direction}-{state}-{seed}": (direction, state, seed)
            for direction, state in conditions.tolist()
            for seed in seeds
        }
        pieces: dict[str, Piece] = {key: partial(record, *own) for key, own in numbers.items()}

        def serves(key: str, stored: bytes) -> bool:
            return self.export is None or self._is_exported(stored, *numbers[key])

        outcomes, reused = run_pieces(pieces, store, scheduler, progress, serves=serves)
        return [_unpacked(outcomes[key]) for key in pieces], reused


def _unpacked(content: Any) -> Record:
    with np.load(io.BytesIO(content)) as arrays:
        return Record(arrays["damage"], arrays["cycles"], np.empty((0, 0)))


_latest: dict[str, Campaign] = {}
_preparing = Lock()


def _on_worker(
    whole: str, document: Document, settings: tuple[Any, ...], direction: int, state: int, seed: int
) -> bytes:
    """A worker is sent the case, not the matrices, and prepares it once for all its records."""
    with _preparing:
        if whole not in _latest:
            require_same(whole, document, "validate", *settings)
            prepared = prepare(case_from(document))
            simulator = Simulator(shared_model(prepared, solve(prepared)), *settings[:3])
            _latest.clear()
            _latest[whole] = Campaign(prepared, simulator, *settings[3:])
        campaign = _latest[whole]
    return campaign.record(direction, state, seed)
