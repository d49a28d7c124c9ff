"""Machine-readable output, and writing files safely."""

import csv
import io
import json
import os
from collections.abc import Iterable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from screen import __version__
from screen.errors import InputError

RESULT_FORMAT = 1


def _fields(result: Any) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in fields(result) if field.repr}


def json_text(result: Any) -> str:
    """A result dataclass as one strict JSON object."""
    content = {"format": RESULT_FORMAT, "version": __version__, **_fields(result)}
    return json.dumps(content, allow_nan=False, default=_fields)


def _cell(value: Any) -> Any:
    # A spreadsheet would run text that starts like a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def check_outputs(outputs: Iterable[Path | None], inputs: Sequence[Path | None]) -> None:
    """Refuse, before the work is done, an output that could not or must not be written."""
    seen: set[str] = set()
    for path in filter(None, outputs):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
            raise InputError(f"{path}: is a folder. Name a file.")
        if not os.path.isdir(path.parent):  # noqa: PTH112
            raise InputError(f"{path}: its folder does not exist. Create it first.")
        if os.path.exists(path) and any(path.samefile(source) for source in filter(None, inputs)):  # noqa: PTH110
            raise InputError(f"{path}: is an input, and is never overwritten. Choose another name.")
        if os.path.realpath(path) in seen:
            raise InputError(f"{path}: is named for two outputs. Give each its own file.")
        seen.add(os.path.realpath(path))


def write_atomically(path: Path, content: str | bytes) -> None:
    """Afterwards the file holds either what it held before or all of `content`."""
    target = Path(os.path.realpath(path))
    data = content.encode() if isinstance(content, str) else content
    partial = target.with_name(f".{os.getpid()}-{os.urandom(4).hex()}.part")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe, which a rename would replace
            return
        try:
            partial.write_bytes(data)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}. Choose another place.") from None


def prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}. Choose another place.") from None
