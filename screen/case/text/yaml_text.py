"""From the bytes of a YAML file to plain data, refusing what is too large or can be read in two ways."""

import codecs
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from screen.case.schema.fields import Block, stated_values
from screen.case.schema.limits import MOST_BYTES, MOST_MEMBERS, MOST_NESTING, MOST_SEA_STATES, MOST_VALUES
from screen.case.text.table_rows import TAG, Row, with_rows_taken_out
from screen.errors import InputError

_COMMENT = re.compile(r"(?<!\S)#.*")


def safe_yaml() -> YAML:
    return YAML(typ="safe", pure=True)


def _too_large(label: str) -> InputError:
    return InputError(
        f"{label}: holds over {MOST_VALUES:,} values or {MOST_NESTING} levels. Check its brackets and YAML aliases."
    )


def plain(value: Any, label: str) -> Any:
    """A deep copy with YAML aliases expanded, so that an override changes one place only.

    The blocks, arrays and paths that a program may hand in become what a file would hold.
    """
    count = 0

    def copy(item: Any, depth: int) -> Any:
        nonlocal count
        count += 1
        if count > MOST_VALUES or depth > MOST_NESTING:
            raise _too_large(label)
        if isinstance(item, Block):
            item = stated_values(item)
        if isinstance(item, Mapping):
            names = {str(key) if type(key) is int else key: copy(v, depth + 1) for key, v in item.items()}
            if len(names) < len(item):
                raise InputError(f"{label}: a name stands both as a number and as text. Rename one.")
            return names
        if isinstance(item, list | tuple):
            return [copy(entry, depth + 1) for entry in item]
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        return item.tolist() if hasattr(item, "tolist") else item

    return copy(value, 0)


def _refuse_plainly_large(text: str, label: str) -> None:
    """Parsing megabytes takes most of a minute, so what a count of words can show is refused before that."""
    bare = _COMMENT.sub("", text)
    if bare.count(",") + bare.count("- ") > MOST_VALUES or re.search(rf"(?:[\[{{]\s*){{{MOST_NESTING + 2}}}", bare):
        raise _too_large(label)
    # Each has a margin for the other blocks that use the same key.
    for key, most, things in (("nodes", MOST_MEMBERS, "members"), ("hs", MOST_SEA_STATES, "sea states")):
        if len(re.findall(rf"\b{key}[\"']?:", bare)) > most + 10:
            raise InputError(f"{label}: has over {most:,} {things}. Simplify it.")


def _refuse_decimal_commas(items: list[Node], label: str) -> None:
    """YAML reads [0,5, 2] as three numbers, where the writer may have meant two."""
    if not all(
        isinstance(item, ScalarNode) and re.fullmatch(r"[+-]?\d+(?:[eE][+-]?\d+)?", item.value) for item in items
    ):
        return
    tight = [(a, b) for a, b in pairwise(items) if b.start_mark.index == a.end_mark.index + 1 and b.value[0].isdigit()]
    spaced = any(b.start_mark.index > a.end_mark.index + 1 for a, b in pairwise(items))
    for first, second in tight:
        if spaced or re.match(r"0\d", second.value):
            raise InputError(
                f"{label}:{first.start_mark.line + 1}: '{first.value},{second.value}' could be one number with a "
                "decimal comma, or two. Write decimals with a point, and a space after each comma."
            )


def _inspect(node: Node, label: str, sizes: dict[int, int], depth: int = 0) -> int:
    """How many values a node expands to. Merge keys expand while they load, so this must come first."""
    if depth > MOST_NESTING:
        raise _too_large(label)
    if id(node) not in sizes:
        size = 1
        if isinstance(node, MappingNode):
            size += sum(
                _inspect(k, label, sizes, depth + 1) + _inspect(v, label, sizes, depth + 1) - 1 for k, v in node.value
            )
        elif isinstance(node, SequenceNode):
            _refuse_decimal_commas(node.value, label)
            size += sum(_inspect(item, label, sizes, depth + 1) for item in node.value)
        if size > MOST_VALUES:
            raise _too_large(label)
        sizes[id(node)] = size
    return sizes[id(node)]


def _constructed(yaml: YAML, text: str, label: str) -> Any:
    if (node := yaml.compose(text)) is None:
        return None
    _inspect(node, label, {})
    return plain(yaml.constructor.construct_document(node), label)


def _by_short_cut(text: str, label: str) -> Any:
    """None unless the text holds a long table, is valid, and every line that looks like a row is one."""
    shortened, rows = with_rows_taken_out(text)
    if not rows:
        return None
    unused = set(range(len(rows)))

    class WithRows(SafeConstructor):
        def row(self, node: ScalarNode) -> Row:
            unused.discard(int(node.value))
            return rows[int(node.value)]

    WithRows.add_constructor(TAG, WithRows.row)
    yaml = safe_yaml()
    yaml.Constructor = WithRows
    with suppress(YAMLError, ValueError, TypeError, LookupError, AssertionError):
        data = _constructed(yaml, shortened, label)
        return None if unused else data
    return None


def parse_yaml(text: str, label: str) -> Any:
    _refuse_plainly_large(text, label)
    try:
        return _by_short_cut(text, label) or _constructed(safe_yaml(), text, label)
    except InputError:
        raise
    except RecursionError:
        raise _too_large(label) from None
    except MarkedYAMLError as error:
        line = f":{error.problem_mark.line + 1}" if error.problem_mark else ""
        problem, fix = str(error.problem).split(" with value")[0], "Check the keys, brackets and indentation there."
        if "'\\t'" in problem:
            problem, fix = "it allows no tab here", "Use spaces."
        elif not re.match(r"[^:\n]*:|[\[{%-]", _COMMENT.sub("", text).lstrip()):
            fix = "If the file begins with a title, put # before it."
        raise InputError(f"{label}{line}: not valid YAML: {problem}. {fix}") from None
    except (YAMLError, ValueError, TypeError, LookupError, AssertionError) as error:
        cause = next(iter(str(error).splitlines()), "a value does not fit its tag")
        raise InputError(f"{label}: not valid YAML: {cause}. Correct it.") from None


def read_text(path: Path, label: str, most_bytes: int = MOST_BYTES) -> str:
    """The text of a file in UTF-8 or UTF-16, or in a Windows code page if only its comments depend on which."""
    try:
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {error.strerror}. Check the path.") from None
    if len(content) > most_bytes:
        raise InputError(f"{label}: is larger than {most_bytes // 10**6} MB. Check that it is the right file.")
    encoding = "utf-8-sig"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in content[:2]:  # with no mark; the first character is ASCII
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise InputError(f"{label}: is damaged, or is not text. Save the file as UTF-8.") from None
    text = content.decode("cp1252", errors="replace")
    for number, line in enumerate(text.split("\n"), start=1):
        if not _COMMENT.sub("", line).isascii():
            raise InputError(
                f"{label}:{number}: is not UTF-8, and code pages differ on the letters here. Save the file as UTF-8."
            )
    return text
