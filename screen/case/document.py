"""A case file as plain data, with its overrides and the way back from a case path to a line."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, SequenceNode

from screen.errors import InputError

MOST_BYTES = 5_000_000
MOST_VALUES = 500_000
MOST_NESTING = 30


@dataclass(frozen=True)
class Document:
    label: str
    text: str
    data: dict[str, Any]
    path: Path | None = None
    overrides: dict[str, Any] = field(default_factory=dict)

    def error(self, path: str, message: str) -> InputError:
        """An error at a case path. `message` gives the cause, then the fix."""
        overridden = any(f"{path}.".startswith(f"{key}.") for key in self.overrides)
        line = None if overridden else self._line(path)
        place = f"{self.label}, override" if overridden else f"{self.label}:{line}" if line else self.label
        return InputError(f"{place}: {path}: {message}" if path else f"{place}: {message}")

    def _line(self, path: str) -> int | None:
        node, line = _yaml().compose(self.text), None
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
        earlier = {path: value for path, value in self.overrides.items() if path not in overrides}
        changed = replace(self, data=_plain(self.data, self.label), overrides={**earlier, **overrides})
        for path, value in overrides.items():
            try:
                assign(changed.data, path, _plain(value, self.label))
            except LookupError as error:
                raise changed.error(path, error.args[0]) from None
        return changed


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


def _yaml() -> YAML:
    return YAML(typ="safe", pure=True)


def _plain(value: Any, label: str) -> Any:
    """A deep copy with YAML aliases expanded, so that an override changes one place only."""
    count = 0

    def copy(item: Any, depth: int) -> Any:
        nonlocal count
        count += 1
        if count > MOST_VALUES or depth > MOST_NESTING:
            raise InputError(
                f"{label}: holds over {MOST_VALUES} values or {MOST_NESTING} levels. Check its YAML aliases."
            )
        if isinstance(item, Mapping):
            names = {str(key) if type(key) is int else key: copy(v, depth + 1) for key, v in item.items()}
            if len(names) < len(item):
                raise InputError(f"{label}: a name stands both as a number and as text. Rename one.")
            return names
        if isinstance(item, list | tuple):
            return [copy(entry, depth + 1) for entry in item]
        return item.tolist() if hasattr(item, "tolist") else item

    return copy(value, 0)


def parse_yaml(text: str, label: str) -> Any:
    try:
        return _plain(_yaml().load(text), label)
    except InputError:
        raise
    except MarkedYAMLError as error:
        line = f":{error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = str(error.problem).split(" with value")[0]
        raise InputError(
            f"{label}{line}: not valid YAML: {problem}. Check the keys, brackets and indentation there."
        ) from None
    except (YAMLError, ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{label}: not valid YAML: {str(error).splitlines()[0]}. Correct it.") from None


def read_text(path: Path, label: str, most_bytes: int = MOST_BYTES) -> str:
    """The text of a UTF-8 file, or of a UTF-16 file with a byte-order mark."""
    try:
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {error.strerror}. Check the path.") from None
    if len(content) > most_bytes:
        raise InputError(f"{label}: is larger than {most_bytes // 10**6} MB. Check that it is the right file.")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{label}:{line}: is not UTF-8 text. Save the file as UTF-8.") from None


def read_document(path: Path, label: str) -> Document:
    text = read_text(path, label)
    data = parse_yaml(text, label)
    if not isinstance(data, dict):
        raise InputError(f"{label}: holds no mapping of keys to values. 'screen init' writes a case to start from.")
    return Document(label, text, data, path)
