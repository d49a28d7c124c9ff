"""A case file as plain data, with its overrides and the way back from a case path to a line."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ruamel.yaml.nodes import MappingNode, SequenceNode

from screen.case.text.yaml_text import parse_yaml, plain, read_text, safe_yaml
from screen.errors import InputError


def _working_folder() -> str | None:
    try:
        return os.fspath(Path.cwd())
    except OSError:
        return None  # it has been deleted


@dataclass(frozen=True)
class Document:
    label: str
    text: str
    data: dict[str, Any]
    path: Path | None = None
    overrides: dict[str, Any] = field(default_factory=dict)
    read_seas: Callable[[Any], Any] | None = None
    """From a case to the `FileSeas` of the metocean file that it names. Readers lie above this layer, so
    `screen.load_case` hands one in."""
    metocean_digest: str | None = None
    """Of the content of the metocean file, when the case's sea states were read from it."""
    opened_in: str | None = field(default_factory=_working_folder, compare=False)
    """The working folder from which a relative `path` leads."""

    def anchored(self) -> "Document":
        """With a path that still leads to its file if the program has changed its working folder."""
        if self.path is None or self.opened_in is None or self.opened_in == _working_folder():
            return self
        path = self.opened_in / self.path
        # On another machine that folder is absent, and the relative path is the better guess.
        return replace(self, path=path) if os.path.isdir(path.parent) else self  # noqa: PTH112 (Path.is_dir can raise)

    def locate(self, name: str) -> Path:
        """A file that the document names, relative to its own folder."""
        return self.path.parent / name if self.path else Path(name)

    def file_names(self) -> dict[str, str]:
        """The files that a valid case reads, as it names them, by case path."""
        seas = (self.data.get("site") or {}).get("sea_states")
        names = {"site.sea_states.file": seas["file"]} if isinstance(seas, dict) and "file" in seas else {}
        for index, run in enumerate((self.data.get("turbine") or {}).get("hub_loads", [])):
            names |= {f"turbine.hub_loads.{index}.{key}": run[key] for key in ("spectra", "series") if run.get(key)}
        return {path: str(name) for path, name in names.items()}

    def error(self, path: str, message: str) -> InputError:
        """An error at a case path. `message` gives the cause, then the fix."""
        overridden = _lies_under(path, self.overrides)
        line = None if overridden else self._line(path)
        place = f"{self.label}, override" if overridden else f"{self.label}:{line}" if line else self.label
        return InputError(f"{place}: {path}: {message}" if path else f"{place}: {message}")

    def _line(self, path: str) -> int | None:
        node, line = safe_yaml().compose(self.text), None
        for key in path.split("."):
            if isinstance(node, MappingNode):
                found = [pair for pair in node.value if pair[0].value == key]
                if not found:
                    break
                line, node = found[0][0].start_mark.line + 1, found[0][1]
            elif isinstance(node, SequenceNode) and key.isdecimal() and int(key) < len(node.value):
                node = node.value[int(key)]
                line = node.start_mark.line + 1
        return line

    def overridden(self, overrides: Mapping[str, Any]) -> "Document":
        """A copy with the value at each case path replaced; None removes an optional key."""
        # Copied, so that the caller's lists and mappings are free to change.
        overrides = {path: plain(value, self.label) for path, value in overrides.items()}
        earlier = {path: value for path, value in self.overrides.items() if not _lies_under(path, overrides)}
        data = plain(self.data, self.label)
        changed = replace(self, data=data, overrides=earlier | overrides, metocean_digest=None)
        for path, value in overrides.items():
            try:
                assign(changed.data, path, plain(value, self.label))
            except LookupError as error:
                raise changed.error(path, error.args[0]) from None
        return changed


def _lies_under(path: str, others: Mapping[str, Any]) -> bool:
    """Whether a case path is one of the `others`, or leads into one."""
    keys = path.split(".")
    return any(".".join(keys[: depth + 1]) in others for depth in range(len(keys)))


def assign(data: Any, path: str, value: Any) -> None:
    """Set a case path in nested mappings and lists, making the mappings that are missing."""
    *parents, last = path.split(".")
    for key in parents:
        slot = _slot(data, key)
        if isinstance(data, dict) and data.get(slot) is None:
            data[slot] = {}
        data = data[slot]
    slot = _slot(data, last)
    if value is None and isinstance(data, dict) and slot in data:
        del data[slot]
    else:
        data[slot] = value


def _slot(container: Any, key: str) -> Any:
    if isinstance(container, dict):
        return next((known for known in container if str(known) == key), key)
    if not isinstance(container, list):
        raise LookupError(f"the value before '{key}' has no parts. Set that value as a whole.")
    if not key.isdecimal() or int(key) >= len(container):
        raise LookupError(f"'{key}' is no position in this list of {len(container)}. Count from 0.")
    return int(key)


def read_document(path: Path, label: str) -> Document:
    text = read_text(path, label)
    data = parse_yaml(text, label)
    if not isinstance(data, dict):
        raise InputError(f"{label}: holds no mapping of keys to values. 'screen init' writes a case to start from.")
    return Document(label, text, data, path)
