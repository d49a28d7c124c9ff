"""The lines of MoorDyn, in its first and second layout, and of MAP++. All three have tables under ruled titles."""

import re
from dataclasses import replace
from math import cos, radians, sin
from typing import Any

from screen.errors import InputError, suggest
from screen.readers.draft import Draft
from screen.readers.openfast.text import InputFile, Line, by_identifier

_TITLES = {
    "types": r"LINE (TYPES|DICTIONARY)",
    "points": r"POINTS|(POINT|CONNECTION|NODE) (PROPERTIES|LIST)",
    "lines": r"LINES|LINE (PROPERTIES|LIST)",
    "options": r".*OPTIONS",
    "rods": r"RODS|ROD (PROPERTIES|LIST)",
}
_ANCHORS = ("fixed", "fix", "anchor")
_FAIRLEADS = ("vessel", "ves", "coupled", "cpld", "fairlead")
_ON_SEABED = 1.0  # m


def _sections(file: InputFile) -> dict[str, list[Line]]:
    """The lines under each title that is known."""
    sections: dict[str, list[Line]] = {}
    current: list[Line] = []
    for line in file.lines:
        if not line.cells[0].startswith("--"):
            current.append(line)
            continue
        title, current = " ".join(line.cells).upper().strip("- "), []
        for name, pattern in _TITLES.items():
            if re.fullmatch(pattern, title):
                sections[name] = current
    return sections


def _rows(file: InputFile, sections: dict[str, list[Line]], name: str) -> list[Line]:
    """Below the headings and the units. MoorDyn's first layout has a count above those."""
    lines = sections.get(name, [])
    lines = lines[1:] if lines and lines[0].is_numeric else lines
    if len(lines) < 3:
        raise InputError(f"{file.path}: has no table of the mooring's {name}, with headings and units. Add it.")
    file.refuse_decimal_commas(lines[2:])
    return [replace(row, names=lines[0].cells) for row in lines[2:]]


def _columns(row: Line) -> tuple[int, int, int]:
    """Those of the length and of the two ends."""
    headings = [name.lower() for name in row.names]
    if "unstrlen" in headings[4:5]:
        return 4, 2, 3
    if "unstrlen" in headings[2:3]:
        return (2, 4, 5) if "numsegs" in headings else (2, 3, 4)
    raise row.error("the table of lines has no heading UnstrLen in its third or fifth column. Correct the headings.")


def _ends(row: Line, points: dict[int, Line]) -> tuple[Line, Line]:
    """The anchor and the fairlead."""
    ends = [row.lookup(column, points) for column in _columns(row)[1:]]
    anchors, fairleads = ([end for end in ends if end.text(1).lower() in kinds] for kinds in (_ANCHORS, _FAIRLEADS))
    if not anchors or not fairleads:
        raise row.error(
            f"line {row.whole(0)} joins a '{ends[0].text(1)}' point to a '{ends[1].text(1)}' one, which cannot be "
            "represented. Let each line run in one piece from a Fixed point to a Vessel point."
        )
    return anchors[0], fairleads[0]


def _line(row: Line, types: dict[str, Line], points: dict[int, Line], depth: float) -> dict[str, Any]:
    if row.text(1) not in types:
        raise row.error(f"no line type is named '{row.text(1)}'. {suggest(row.text(1), types)}")
    kind, (anchor, fairlead) = types[row.text(1)], _ends(row, points)
    if anchor.text(4).lower() != "depth" and abs(anchor.number(4) + depth) > _ON_SEABED:
        raise anchor.error(f"the anchor is not on the seabed, at {-depth:g} m. Correct it, or the water's depth.")
    return {
        "fairlead": list(fairlead.position(2)),
        "anchor": [anchor.number(column, -2e4, 2e4) for column in (2, 3)],
        "length": row.number(_columns(row)[0], 1, 3e4),
        "mass": kind.number(2, 0.1, 1e4),
        "diameter": kind.number(1, 0.005, 3),
        "stiffness": kind.number(3, 1e5, 1e12),
    }


def _turned(line: dict[str, Any], degrees: float) -> dict[str, Any]:
    along, across = cos(radians(degrees)), sin(radians(degrees))

    def turn(x: float, y: float, *height: float) -> list[float]:
        return [round(along * x - across * y, 4), round(across * x + along * y, 4), *height]

    return line | {key: turn(*line[key]) for key in ("fairlead", "anchor")}


def read_moorings(file: InputFile, depth: float, draft: Draft) -> dict[str, dict[str, Any]]:
    """The ``moorings`` of a hull, in water of this `depth` (m)."""
    sections = _sections(file)
    if rods := [line for line in sections.get("rods", []) if line.is_numeric]:
        raise rods[0].error("a rod cannot be represented. Remove it, or describe it in HydroDyn.")
    types = {row.text(0): row for row in _rows(file, sections, "types")}
    points = by_identifier(_rows(file, sections, "points"))
    rows = by_identifier(_rows(file, sections, "lines"))
    lines = {f"line-{number}": _line(row, types, points, depth) for number, row in rows.items()}

    # MAP++ can repeat all its lines at other angles round the vertical.
    repeats = [option for option in sections.get("options", []) if option.text(0).lower() == "repeat"]
    angles = [option.number(column, -360, 360) for option in repeats for column in range(1, len(option.cells))]
    copies = {
        f"{name}-copy-{number}": _turned(line, angle)
        for number, angle in enumerate(angles, start=1)
        for name, line in lines.items()
    }
    draft.left_out.append("The mooring lines' inertia, drag, bending stiffness and friction on the seabed.")
    return lines | copies
