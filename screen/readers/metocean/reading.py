"""From a metocean file to its observations, whatever its layout."""

import hashlib
import os
from functools import lru_cache
from pathlib import Path

from screen.errors import InputError
from screen.readers.metocean.columns import find_columns
from screen.readers.metocean.grid import corner_of
from screen.readers.metocean.headings import HS, mentions
from screen.readers.metocean.matrix import ANY_PERIOD, read_matrix
from screen.readers.metocean.observations import Observations, Request
from screen.readers.metocean.records import read_records
from screen.readers.table import Rows, read_bytes, read_rows
from screen.readers.workbook import is_workbook, read_sheet

MOST_BYTES = 100_000_000
MOST_TITLE_LINES = 500
MOST_MATRIX_CELLS = 500_000


def read_metocean(path: Path, request: Request) -> Observations:
    """A file is parsed once for as long as its content stays the same, so callers must not change the result."""
    if os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113 (the methods of Path can raise)
        raise InputError(f"{path}: is a folder, a pipe or a device. Name a file.")
    content = read_bytes(path, MOST_BYTES)
    return _parse(path, hashlib.sha256(content).digest(), is_workbook(content, str(path)), request)


@lru_cache(maxsize=8)
def _parse(path: Path, _digest: bytes, workbook: bool, request: Request) -> Observations:
    if workbook:
        rows = read_sheet(read_bytes(path, MOST_BYTES), str(path), request.sheet, request.option("sheet"))
    elif request.sheet is not None:
        raise InputError(f"{path}: is text, which has no sheets. Remove {request.option('sheet')}.")
    else:
        rows = read_rows(path, MOST_BYTES)
    found = _read_layout(rows, request)
    if request.directions and not found.directions and "the directions, as asked" not in found.notes.dropped:
        raise InputError(f"{rows.label}: gives no wave directions. Remove {request.option('directions')}.")
    return found


def _heads_matrix(rows: Rows, index: int) -> bool:
    """Beyond doubt, so that a title such as 'Hs and Tp' above it is not taken for the headings of columns."""
    corner = corner_of(rows, index) if index < len(rows.rows) else None
    return bool(mentions(f"{HS}|{ANY_PERIOD}", corner or "")) or (corner == "" and rows.delimiter == " ")


def _read_layout(rows: Rows, request: Request) -> Observations:
    for index in range(min(len(rows.rows), MOST_TITLE_LINES)):
        if (
            not _heads_matrix(rows, index)
            and not _heads_matrix(rows, index + 1)
            and (table := find_columns(rows, index))
        ):
            return read_records(table, request)
        if corner_of(rows, index) is not None:
            if sum(len(row.cells) for row in rows.rows) > MOST_MATRIX_CELLS:
                raise InputError(
                    f"{rows.label}: has over {MOST_MATRIX_CELLS:,} cells, too many for a matrix. "
                    "If it is a series, head its columns, as in 'time, Hs, Tp'."
                )
            return read_matrix(rows, request)
    raise InputError(
        f"{rows.label}: holds no table of sea states. Give headings such as 'Hs, Tp, probability' or 'time, Hs, Tp' "
        "above rows, or a matrix with 'Hs/Tp' in its corner and classes in order along its top and its left."
    )
