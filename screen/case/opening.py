"""From a path or an example's name to a document, and from a document to a validated case."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from screen.case.catalogue import example_path, examples
from screen.case.checks import check_case
from screen.case.schema.case import Case, document_of
from screen.case.schema.sea_states import MetoceanFile
from screen.case.text.document import Document, read_document
from screen.case.text.messages import validated
from screen.errors import InputError, suggest


def is_joint_file(document: Document) -> bool:
    return "loads" in document.data and "structure" not in document.data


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
    if case.site and isinstance(case.site.sea_states, MetoceanFile):
        assert document.read_seas, "a document that names a metocean file is opened by screen.studies.loading"
        case._file_seas = document.read_seas(case)
    check_case(case)
    return case


def with_overrides(case: Case, overrides: Mapping[str, Any]) -> Case:
    """The same case with other values at some case paths, checked again."""
    return case_from(document_of(case).overridden(overrides))
