"""One sheet of an Excel workbook (.xlsx) as rows of text, like those of a delimited file."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from screen.errors import InputError, abridge, suggest
from screen.readers.table import Row, Rows

MOST_UNPACKED_BYTES = 250_000_000
MOST_CELLS = 20_000_000
MOST_ROWS = 1_048_576  # as in Excel

_UNCALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>|</c>)")


def is_workbook(content: bytes, label: str) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{label}: is an old or a password-protected workbook. Save it as .xlsx or CSV.")
    return content.startswith(b"PK\x03\x04")


def read_sheet(content: bytes, label: str, sheet: str | None, option: str) -> Rows:
    """The named sheet, or the only visible one that holds anything. `option` is how the user names a sheet."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no values
            return _read_sheet(content, label, sheet, option)
    except InputError:
        raise
    except Exception:  # a damaged archive can raise almost anything, from zlib, the XML parser or openpyxl
        raise InputError(f"{label}: is no .xlsx workbook, or is damaged. Save it again, or as CSV.") from None


def _read_sheet(content: bytes, label: str, sheet: str | None, option: str) -> Rows:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(f"{label}: unpacks to over {MOST_UNPACKED_BYTES // 10**6} MB. Save the table as CSV.")
        sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        uncalculated = any(_UNCALCULATED.search(archive.read(name)) for name in sheets)
    pages = {page.title: page for page in load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets}
    if sheet is None:
        filled = [name for name, page in pages.items() if page.sheet_state == "visible" and any(_rows(page, label))]
        if not filled:
            raise InputError(f"{label}: is empty. Check that it is the right file.")
        if len(filled) > 1:
            raise InputError(f"{label}: has several sheets: {abridge(filled, 16)}. Choose one with {option}.")
        sheet = filled[0]
    if sheet not in pages:
        raise InputError(f"{label}: has no sheet named '{sheet}'. {suggest(sheet, pages)}")
    rows = list(_rows(pages[sheet], label))
    if uncalculated:
        # A formula saved without its value would pass for a blank cell, so its text takes that place.
        values = dict(rows)
        rows = list(_rows(load_workbook(io.BytesIO(content), read_only=True)[sheet], label))
        for line, cells in rows:
            for column, value in enumerate(values.get(line, [])):
                cells[column] = value or cells[column]
    width = max((len(cells) for _, cells in rows), default=0)
    if width * len(rows) > MOST_CELLS:
        raise _too_large(label)
    return Rows(f"{label}[{sheet}]", [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows])


def _too_large(label: str) -> InputError:
    return InputError(f"{label}: spans over {MOST_CELLS:,} cells. Copy the table to a new workbook, or save it as CSV.")


def _rows(page: Any, label: str) -> Iterator[Row]:
    page.reset_dimensions()  # some programs state them wrongly
    count = 0
    for line, values in enumerate(page.iter_rows(values_only=True), start=1):
        count += len(values)
        if count > MOST_CELLS or line > MOST_ROWS:
            raise _too_large(label)
        cells = ["" if value is None else " ".join(str(value).split()) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)
