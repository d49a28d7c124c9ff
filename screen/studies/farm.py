"""One case at every position of a wind farm, screened or sized."""

import json
from dataclasses import asdict, dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from screen.case.opening import case_from
from screen.case.schema.case import Case, document_of
from screen.case.text.document import Document
from screen.case.text.messages import check_path
from screen.case.text.writing import case_text
from screen.disk import Store
from screen.errors import InputError, abridge
from screen.jobs.pieces import MOST_THREADS, Outcome, Progress, run_pieces
from screen.jobs.store import digest, portable, require_same
from screen.pipeline.methods import check_method
from screen.readers.positions import Position, read_positions
from screen.studies.campbell import band_named_in
from screen.studies.load_case import checked
from screen.studies.run import run

MOST_SIZINGS = 2
"""At once, since that of a jacket takes gigabytes."""


@dataclass(frozen=True)
class FarmDetail:
    name: str
    damage: float
    life_years: float | None
    utilisation: float
    needs_validation: bool


@dataclass(frozen=True)
class FarmPosition:
    name: str
    overrides: dict[str, Any]
    details: list[FarmDetail]
    """Worst first."""
    frequencies_hz: list[float]
    steel_mass_kg: float
    sizes: dict[str, float]
    """By case path, if the position was sized."""
    not_assessed: dict[str, list[str]]
    warnings: list[str]
    document: Document = field(repr=False, compare=False)
    decided_by: dict[str, str] = field(default_factory=dict)
    """For each of the `sizes`: fatigue, strength, buckling, frequency or bound."""
    strength_utilisation: float | None = None
    """If the position was sized with a ``strength`` block."""
    blocked_by: list[str] = field(default_factory=list)
    """The caveats that keep it from passing."""
    rigid_modes: int = 0
    """How many of the `frequencies_hz` are a hull's rigid modes."""

    def case_text(self, folder: str | PathLike[str] | None = None) -> str:
        """This position as a case file of its own. Its file names will lead from `folder`."""
        return case_text(self.document, folder)


@dataclass(frozen=True)
class FailedPosition:
    name: str
    error: str


@dataclass(frozen=True)
class FarmResult:
    name: str
    method: str
    sized: bool
    positions: list[FarmPosition | FailedPosition]
    """In the order of the file."""
    reused: int
    """How many were read from the store."""
    warnings: list[str]

    def ranked(self) -> list[FarmPosition]:
        """Those that succeeded: by falling utilisation, or by falling mass if they were sized."""
        done = [position for position in self.positions if isinstance(position, FarmPosition)]
        return sorted(done, key=lambda p: -(p.steel_mass_kg if self.sized else p.details[0].utilisation))


def _assess(key: str, document: Document, method: str, sized: bool) -> bytes:
    require_same(key, document, "farm", method, sized)
    case = case_from(document)
    of_sizing: dict[str, Any] = {"sizes": {}}
    if sized:
        from screen.studies.sizing.study import size_checked

        # Another depth gives another mesh, so a compiled program would seldom serve twice.
        sizing = size_checked(case, method, once=True)
        if not sizing.feasible:
            return json.dumps({"error": sizing.warnings[1]}).encode()
        case = sizing.case
        of_sizing = {
            "sizes": {value.path: value.value for value in sizing.variables},
            "decided_by": {value.path: value.decided_by for value in sizing.variables},
            "strength_utilisation": sizing.strength_utilisation,
            "warnings": sizing.warnings,
        }
    result = run(case, method)
    found = {
        "details": [
            asdict(FarmDetail(d.name, d.damage, d.life_years, d.utilisation, d.needs_validation))
            for d in result.details
        ],
        "frequencies_hz": result.frequencies_hz,
        "rigid_modes": result.rigid_modes,
        "steel_mass_kg": result.steel_mass_kg,
        "not_assessed": result.not_assessed,
        "blocked_by": [caveat.name for caveat in result.caveats if caveat.blocks_pass],
        "warnings": result.warnings,
    }
    return json.dumps(found | of_sizing, allow_nan=False).encode()


def _position(position: Position, document: Document, outcome: Outcome) -> FarmPosition | FailedPosition:
    if isinstance(outcome, BaseException):
        cause = str(outcome) if isinstance(outcome, InputError) else f"{type(outcome).__name__}: {outcome}"
        return FailedPosition(position.name, f"{position.place}: {cause}")
    found = json.loads(outcome)
    if "error" in found:
        return FailedPosition(position.name, f"{position.place}: {found['error']}")
    details = [FarmDetail(**detail) for detail in found.pop("details")]
    return FarmPosition(
        position.name, position.overrides, details, document=document.overridden(found["sizes"]), **found
    )


def _grouped_warnings(positions: list[FarmPosition | FailedPosition]) -> list[str]:
    """One for each cause: warnings that differ in their figures alone are shown as the first position's."""
    causes: dict[str, tuple[str, list[str]]] = {}
    for position in positions:
        for warning in position.warnings if isinstance(position, FarmPosition) else ():
            without_figures = "".join(character for character in warning if not character.isdigit())
            causes.setdefault(band_named_in(warning) or without_figures, (warning, []))[1].append(position.name)
    return [
        f"At {names[0]}" + f", and likewise at {abridge(names[1:], 3)}" * (len(names) > 1) + f": {warning}"
        for warning, names in causes.values()
    ]


def farm(
    case: Case,
    positions: str | PathLike[str],
    method: str = "dirlik",
    *,
    size: bool = False,
    store: str | PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> FarmResult:
    """Screen, or with `size` size, the case with each row of overrides in a CSV file. A bad position fails alone.

    `store` names a folder in which each finished position is kept, and from which a rerun takes it.
    `scheduler` is the address of a Dask scheduler; without one, this machine does the work.
    """
    case = checked(case)
    check_method(method)
    rows, base = read_positions(Path(positions)), portable(document_of(case))
    for path in dict.fromkeys(path for row in rows for path in row.overrides):
        check_path(Case, path, f"{positions}, column")

    found: dict[str, FarmPosition | FailedPosition] = {}
    documents: dict[str, Document] = {}
    for row in rows:
        try:
            if row.problem:
                found[row.name] = FailedPosition(row.name, row.problem)
            else:
                documents[row.name] = base.overridden(row.overrides)
        except InputError as error:
            found[row.name] = FailedPosition(row.name, f"{row.place}: {error}")
    keys = {name: digest(document, "farm", method, size) for name, document in documents.items()}
    pieces = {key: partial(_assess, key, documents[name], method, size) for name, key in keys.items()}
    kept = Store(store)
    threads = MOST_SIZINGS if size else MOST_THREADS
    outcomes, reused = run_pieces(pieces, kept, scheduler, progress, threads=threads, tolerant=True)
    ordered = [found.get(row.name) or _position(row, documents[row.name], outcomes[keys[row.name]]) for row in rows]
    return FarmResult(case.name, method, size, ordered, reused, _grouped_warnings(ordered) + kept.warnings())
