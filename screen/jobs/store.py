"""Finished pieces of work on disk, under a digest of everything that they depend on."""

import json
import os
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any

from screen.case.text.document import Document
from screen.constants import DATA
from screen.errors import InputError

KEPT_DAYS = 30
KEPT_BYTES = 2 * 10**9
_SUFFIX = ".piece"


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from _texts(item)


def possible_files(document: Document) -> list[Path]:
    """Every text in a case, valid or not, taken as the name of a file."""
    return list(map(document.locate, dict.fromkeys(_texts(document.data))))


def named_files(document: Document) -> list[Path]:
    """Those that exist. Too many does no harm; one too few would go stale."""
    return list(filter(os.path.isfile, possible_files(document)))


def content_digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"


@cache
def program_digest() -> str:
    """Of the source and the bundled data, since a correction changes results without changing the version."""
    packages = [Path(__file__).parents[2] / name for name in ("screen", "validate")]
    sources = [path for package in packages for path in sorted(package.rglob("*.py"))]
    tables = sorted(path for path in DATA.rglob("*") if path.is_file())
    return sha256(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sources + tables)).hexdigest()


def digest(document: Document, *settings: Any) -> str:
    """Changes with the case, the files that it names, the program and the `settings`."""
    files = [content_digest(path) for path in named_files(document)]
    # A case keeps the sea states that it read, though their file may have changed or gone since.
    inputs = [program_digest(), document.data, files, document.metocean_digest, settings]
    return sha256(json.dumps(inputs, default=repr).encode()).hexdigest()


def _tidy(folder: Path) -> None:
    """Removes the pieces that are too old, and the oldest of those that are too many."""
    pieces = [(path.stat(), path) for path in folder.glob(f"{'[0-9a-f]' * 64}*{_SUFFIX}")]
    kept_bytes = 0
    for status, path in sorted(pieces, key=lambda piece: -piece[0].st_mtime):
        kept_bytes += status.st_size
        if kept_bytes > KEPT_BYTES or status.st_mtime < time.time() - KEPT_DAYS * 86400:
            path.unlink()


class Store:
    """A folder that is missing, full, read-only or damaged only costs time. With None nothing is stored."""

    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        self._folder = None if folder is None else Path(folder)
        self.unwritable = False
        if self._folder:
            with suppress(OSError):
                _tidy(self._folder)

    def get(self, key: str) -> bytes | None:
        if self._folder is None:
            return None
        try:
            stored = (self._folder / f"{key}{_SUFFIX}").read_bytes()
        except OSError:
            return None
        return stored[32:] if sha256(key.encode() + stored[32:]).digest() == stored[:32] else None

    def put(self, key: str, content: bytes) -> None:
        """The checksum in front makes a write that was cut short count as absent."""
        if self._folder is not None:
            try:
                self._folder.mkdir(parents=True, exist_ok=True)
                (self._folder / f"{key}{_SUFFIX}").write_bytes(sha256(key.encode() + content).digest() + content)
            except OSError:
                self.unwritable = True

    def warnings(self) -> list[str]:
        return [f"{self._folder} cannot be written, so a rerun will start afresh."] * self.unwritable


def portable(document: Document) -> Document:
    """For another process, which may start in another folder."""
    return replace(document, path=document.path.absolute() if document.path else None)


def require_same(expected: str, document: Document, *settings: Any) -> None:
    """On a worker: refuse to work on other code or other files than those whose digest the result will carry."""
    if digest(document, *settings) != expected:
        raise InputError(
            f"{document.label}: a worker sees another version of owt-screen, or of a file that the case names. "
            "Give every worker the same installation, and the same files at the same paths."
        )
