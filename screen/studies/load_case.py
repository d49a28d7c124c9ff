"""From a path or an example's name to a validated case, with the metocean file that it names."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from screen.case.opening import case_from, command_for, find_document, reopened
from screen.case.schema.case import Case
from screen.case.schema.sea_states import FileSeas
from screen.case.text.document import Document
from screen.errors import InputError


def _read_seas(case: Case) -> FileSeas:
    # Imported here, so that a case with no such file is checked without NumPy.
    from screen.environment.metocean import read_site_seas

    return read_site_seas(case)


def open_document(document: Document) -> Case:
    """The case of a document, which from here on, through any overrides, can read metocean files."""
    return case_from(replace(document, read_seas=_read_seas))


def checked(case: Case) -> Case:
    """The case as its fields describe it now, however it was made or changed. Bad values raise `InputError`.

    Every public function that takes a case begins with this. From then on the fields, the document and the
    sea states of the metocean file agree, so a study may use whichever it needs.
    """
    return reopened(case, _read_seas)


def load_case(path_or_name: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and check a case file, or a bundled example.

    `overrides` maps case paths to values, as ``--set`` does. Bad input raises `InputError`.
    """
    document = find_document(path_or_name)
    if (command := command_for(document)) != "run":
        raise InputError(f"{document.label}: is a joint file, not a case. Use 'screen {command} {document.label}'.")
    return open_document(document.overridden(overrides or {}))
