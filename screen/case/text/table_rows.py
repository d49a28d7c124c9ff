"""A short cut through the long tables of a case file, on which the YAML parser would spend seconds.

A line such as ``- {hs: 2.5, tp: 8}`` is read here, and the parser gets a tag with the row's number in its place.
"""

import re

TAG = "!table-row"
FEWEST_ROWS = 50

_NUMBER = r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?(?:[eE][+-]?[0-9]{1,2})?"
_ENTRY = rf"(?!null|true|false)[a-z_]+: +{_NUMBER}"
_ROW = re.compile(rf"^( *- )\{{({_ENTRY}(?:, +{_ENTRY})*)\}}(?= *\r?$| +#)", re.MULTILINE)

Row = dict[str, int | float]


def _number(text: str) -> int | float:
    return int(text) if text.strip().lstrip("-").isdigit() else float(text)


def with_rows_taken_out(text: str) -> tuple[str, list[Row]]:
    """The text for the parser, and the rows; none if there are too few to matter."""
    rows: list[Row] = []

    def take_out(line: re.Match[str]) -> str:
        entries = [entry.split(":") for entry in line[2].split(",")]
        row = {key.strip(): _number(value) for key, value in entries}
        if len(row) < len(entries):
            return line[0]  # the parser will name the key that stands twice
        rows.append(row)
        return f"{line[1]}{TAG} {len(rows) - 1}"

    # A directive may ask for another version of YAML, whose numbers differ.
    if TAG in text or re.search(r"^%", text, re.MULTILINE):
        return text, []
    shortened = _ROW.sub(take_out, text)
    return (shortened, rows) if len(rows) >= FEWEST_ROWS else (text, [])
