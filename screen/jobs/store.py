"""The keys of stored pieces of work: digests of everything that they depend on."""

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any

from screen.case.text.document import Document
from screen.constants import DATA
from screen.errors import InputError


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
