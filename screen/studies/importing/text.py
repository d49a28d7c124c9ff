"""Writes an imported case as YAML for people: a row a line, with its comments and its remarks on top."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

WIDTH = 120
_COMMENT_COLUMN = 26
# Mappings and lists that read best with one entry a line, however short.
_TABLES = re.compile(r"structure(\.(?!material)\w+)?|site|fatigue|turbine|marine_growth|.*\.(cans|zones|stiffness)")
# A list of so many numbers is read across, like one row of a table.
_ROW = 10


def _printable(text: str) -> str:
    """A file's name can hold anything, and must not break out of a comment."""
    return "".join(character if character.isprintable() else "?" for character in text)


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_flow(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str | bool):
        return value if isinstance(value, str) else str(value).lower()
    mantissa, _, exponent = f"{value + 0.0:.7g}".partition("e")
    # YAML 1.1, which other programs read, needs the point and the sign to see a number.
    return f"{mantissa}{'.0' * ('.' not in mantissa)}e{int(exponent):+d}" if exponent else mantissa


def _is_row(value: Any) -> bool:
    return isinstance(value, list) and len(value) >= _ROW and not isinstance(value[0], Mapping | list | str)


def _entry(entry: Any, indent: str) -> str:
    """An entry of a list on one line, but for its long rows of numbers, which get one each."""
    if not isinstance(entry, Mapping):
        return f"{indent}- {_flow(entry)}"
    new_line = f"\n{indent}   "
    pairs = [f"{new_line if _is_row(value) else ' '}{key}: {_flow(value)}" for key, value in entry.items()]
    return f"{indent}- {{{','.join(pairs).lstrip()}}}"


def _lines(block: Mapping[str, Any], comments: Mapping[str, str], home: str = "") -> Iterator[str]:
    indent = "  " * home.count(".")
    for key, value in block.items():
        if value == {}:
            continue
        path, line = f"{home}{key}", f"{indent}{key}: {_flow(value)}"
        comment = comments.get(path)
        long = len(line) + len(f"  # {comment}" if comment else "") > WIDTH
        opened = isinstance(value, Mapping | list) and not _is_row(value) and (long or _TABLES.fullmatch(path))
        line = f"{indent}{key}:" if opened else line
        yield f"{line:{_COMMENT_COLUMN - 2}}  # {comment}" if comment else line
        if opened and isinstance(value, list):
            yield from (_entry(entry, f"{indent}  ") for entry in value)
        elif opened:
            yield from _lines(value, comments, f"{path}.")


def commented_case(
    title: str, remarks: Mapping[str, Sequence[str]], name: str, blocks: Mapping[str, Any], comments: Mapping[str, str]
) -> str:
    """`remarks` maps headings to lists. `comments` maps case paths to what stands beside them."""
    lines = [f"# {_printable(title)}", "# SI units, angles in degrees; z points up from still water."]
    for heading, items in remarks.items():
        if items:
            lines += ["#", f"# {heading}:"]
        for item in items:
            lines += textwrap.wrap(_printable(item), WIDTH, initial_indent="# - ", subsequent_indent="#   ")
    lines += ["format: 1", f"name: {json.dumps(_printable(name), ensure_ascii=False)}", *_lines(blocks, comments)]
    return "\n".join(lines) + "\n"
