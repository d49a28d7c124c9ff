"""Writes a case back out with its overrides in place and its author's comments kept."""

import io
import os
from copy import deepcopy
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from screen.case.text.document import Document, assign
from screen.case.text.yaml_text import parse_yaml


def _detach(tree: Any, path: str) -> None:
    """Copy what lies along a path and is shared through a YAML anchor, so that a change there stays there."""
    for key in path.split(".")[:-1]:
        slots = range(len(tree)) if isinstance(tree, list) else tree if isinstance(tree, dict) else ()
        slot = next((known for known in slots if str(known) == key), None)
        if slot is None or not isinstance(tree[slot], list | dict):
            return
        if getattr(getattr(tree[slot], "anchor", None), "value", None) or getattr(tree, "merge", None):
            tree[slot] = deepcopy(tree[slot])
            tree[slot].yaml_set_anchor(None)
        tree = tree[slot]


def _dump(yaml: YAML, tree: Any) -> str:
    text = io.StringIO()
    yaml.dump(tree, text)
    return text.getvalue()


def _moved(document: Document, folder: Path) -> Document:
    """With its relative file names leading from another folder to the same files."""
    names, there = {}, os.path.realpath(folder)
    if there == os.path.realpath(document.locate(".")):
        return document
    for path, name in document.file_names().items():
        if not Path(name).is_absolute():
            file = document.locate(name)
            target = Path(os.path.realpath(file.parent), file.name)
            same_drive = target.drive == Path(there).drive
            names[path] = (Path(os.path.relpath(target, there)) if same_drive else target).as_posix()
    return document.overridden(names)


def case_text(document: Document, folder: str | os.PathLike[str] | None = None) -> str:
    """`folder` is where the text will be saved, if not beside the original."""
    if folder is not None:
        document = _moved(document, Path(folder))
    yaml = YAML()
    yaml.preserve_quotes, yaml.width = True, 4096
    yaml.indent(mapping=2, sequence=4, offset=2)
    tree = yaml.load(document.text)
    if tree is not None:
        for path, value in document.overrides.items():
            _detach(tree, path)
            assign(tree, path, deepcopy(value))
        text = _dump(yaml, tree)
        if parse_yaml(text, document.label) == document.data:
            return text
    # The values matter more than the layout, so a file whose aliases defeat the edit is written plain.
    comments = "".join(f"{line.strip()}\n" for line in document.text.splitlines() if line.lstrip().startswith("#"))
    return comments + _dump(yaml, document.data)
