"""Writes an imported case as YAML for people: a row a line, with its comments and its remarks on top."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

WIDTH = 120
_COMMENT_COLUMN = 26
# Mappings and lists that read best with one entry a line, however short.
_TABLES = re.compile(r"structure(\.(?!material)\w+)?|site|fatigue|marine_growth|.*\.(cans|zones|stiffness)")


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


def _lines(block: Mapping[str, Any], comments: Mapping[str, str], home: str = "") -> Iterator[str]:
    indent = "  " * home.count(".")
    for key, value in block.items():
        if value == {}:
            continue
        path, line = f"{home}{key}", f"{indent}{key}: {_flow(value)}"
        comment = comments.get(path)
        long = len(line) + len(f"  # {comment}" if comment else "") > WIDTH
        opened = isinstance(value, Mapping | list) and (long or _TABLES.fullmatch(path))
        line = f"{indent}{key}:" if opened else line
        yield f"{line:{_COMMENT_COLUMN - 2}}  # {comment}" if comment else line
        if opened and isinstance(value, list):
            yield from (f"{indent}  - {_flow(entry)}" for entry in value)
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
