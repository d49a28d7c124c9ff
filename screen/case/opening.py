"""From a path or an example's name to a document, and from a document to a validated case."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from hashlib import file_digest
from pathlib import Path
from typing import Any

from screen.case.catalogue import example_path, examples
from screen.case.checks import check_case
from screen.case.schema.case import Case, document_of, file_seas
from screen.case.schema.sea_states import FileSeas, MetoceanFile
from screen.case.text.changes import matching_document
from screen.case.text.document import Document, read_document
from screen.case.text.messages import validated
from screen.errors import InputError, suggest

MOST_DIGESTED_BYTES = 200_000_000  # so that a huge file named by mistake is still refused at once


def command_for(document: Document) -> str:
    """The command that first suits a file: ``run`` for a case, and ``scf`` or ``joint`` for a joint file."""
    if "structure" in document.data:
        return "run"
    return "scf" if "geometry" in document.data else "joint" if "loads" in document.data else "run"


def find_document(path_or_name: str | os.PathLike[str]) -> Document:
    label = os.fspath(path_or_name)
    path = Path(label)
    if not os.path.isfile(path) and label in examples():  # noqa: PTH113 (Path.is_file can raise)
        path = example_path(label)
    elif not os.path.lexists(path):
        raise InputError(f"{label}: no such file or bundled example. {suggest(label, examples())}")
    return read_document(path, label)


def case_from(document: Document) -> Case:
    case = validated(Case, document)
    case._document = document
    if metocean_file := _metocean_file(case, document):
        assert document.read_seas, "a document that names a metocean file is opened by screen.studies.load_case"
        case._document = replace(document, metocean_digest=_digest(metocean_file))
        case._file_seas = document.read_seas(case)
    check_case(case)
    return case


def reopened(case: Case, read_seas: Callable[[Case], FileSeas]) -> Case:
    """A new case from the fields of `case` as they are now, checked like a file, with a document that matches."""
    original = document_of(case).anchored()
    document = matching_document(Case, case, original)
    if document is not original or not _seas_are_current(case, document):
        return case_from(replace(document, read_seas=read_seas))
    # Nothing has changed, so the checks hold. The copy keeps the user's later changes from work in progress.
    copy = validated(Case, document)
    copy._document = document
    copy._file_seas = file_seas(case)
    return copy


def with_overrides(case: Case, overrides: Mapping[str, Any]) -> Case:
    """The same case with other values at some case paths, checked again."""
    document = matching_document(Case, case, document_of(case).anchored())
    return case_from(document.overridden(overrides))


def _metocean_file(case: Case, document: Document) -> Path | None:
    seas = case.site.sea_states if case.site else None
    return document.locate(seas.file) if isinstance(seas, MetoceanFile) else None


def _seas_are_current(case: Case, document: Document) -> bool:
    """Whether the sea states that were read from the case's metocean file can still stand for it."""
    metocean_file = _metocean_file(case, document)
    if metocean_file is None:
        return True
    if document.metocean_digest is None:
        return False
    # A case outlives a temporary file, and can be pickled for a machine that lacks it.
    return not os.path.lexists(metocean_file) or _digest(metocean_file) == document.metocean_digest


def _digest(path: Path) -> str | None:
    """None where the file cannot be read; the reader says why."""
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= MOST_DIGESTED_BYTES:
            with path.open("rb") as file:
                return file_digest(file, "sha256").hexdigest()
    return None
