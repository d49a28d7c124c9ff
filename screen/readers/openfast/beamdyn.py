"""BeamDyn: a blade's mass and bending stiffness."""

import numpy as np

from screen.readers.blade_sections import bending_stiffnesses
from screen.readers.draft import Draft
from screen.readers.openfast.elastodyn import fractions
from screen.readers.openfast.text import MOST_ROWS, InputFile, Line, is_present, require_present
from screen.readers.turbine_draft import BladeStructure, UnavailableError

_STATION_LINES = 13  # its place, then the rows of its stiffness matrix and of its mass matrix
_KEY_POINT = ("kp_xr", "kp_yr", "kp_zr", "initial_twist")


def _stations(blade: InputFile) -> list[list[Line]]:
    """Counted from the file's end, since the lines on damping above them differ between versions."""
    count = blade["station_total"].whole(0, 2, MOST_ROWS)
    lines = [line for line in blade.lines if line.is_numeric][-_STATION_LINES * count :]
    blade.refuse_decimal_commas(lines)
    if [len(line.cells) for line in lines] != [1, *[6] * 12] * count:
        raise blade["station_total"].error(
            f"the file should end with {count} stations, each a place and two 6×6 matrices. Correct them or the count."
        )
    return [lines[start : start + _STATION_LINES] for start in range(0, len(lines), _STATION_LINES)]


def _twist(primary: InputFile, span: np.ndarray) -> np.ndarray:
    count = primary["kp_total"].whole(0, 2, MOST_ROWS)
    points = primary.numbers_below(primary.headings("kp_xr"), count, _KEY_POINT)
    along = np.array([point.number(2, -1, 250) for point in points])
    if (np.diff(along) <= 0).any():
        raise points[0].error("kp_zr does not rise. List the key points from the root to the tip.")
    return np.interp(span, (along - along[0]) / np.ptp(along), [point.number(3, -30, 90) for point in points])


def _edge_damping_time(blade: InputFile) -> float:
    if blade["damp_type"].whole() != 1:
        return 0.0
    (factors,) = blade.numbers_below(blade.headings("mu1"), 1, tuple(f"mu{number}" for number in range(1, 7)))
    return factors.number(3, 0, 1)


def read_beamdyn(primary: InputFile) -> BladeStructure:
    blade = InputFile(require_present(primary["BldFile"]), primary.read)
    stations = _stations(blade)
    span = fractions([lines[0] for lines in stations])
    matrices = np.array([[[row.number(column) for column in range(6)] for row in lines[1:7]] for lines in stations])
    flap, edge = bending_stiffnesses(matrices)
    if (flap <= 0).any():
        raise stations[int(np.argmin(flap))][0].error("this station has no bending stiffness. Correct its matrix.")
    mass = np.array([lines[7].number(0, 0, 1e5) for lines in stations])
    return BladeStructure(span, mass, flap, edge, _twist(primary, span), edge_damping_time=_edge_damping_time(blade))


def beamdyn_blades(main: InputFile, elastodyn: InputFile, draft: Draft) -> list[BladeStructure]:
    """Each blade, if the model uses BeamDyn's or lacks ElastoDyn's. Otherwise none."""
    used = main.number("CompElast") == 2
    if not used and (is_present(elastodyn["BldFile(1)"]) or not main.has("BDBldFile(1)")):
        return []
    count = elastodyn["NumBl"].whole(0, 2, 3)
    try:
        paths = [require_present(main[f"BDBldFile({number})"]) for number in range(1, count + 1)]
        blades = {path: read_beamdyn(InputFile(path, draft.files)) for path in dict.fromkeys(paths)}
    except UnavailableError as gap:
        draft.assumed.append(f"The blades are ElastoDyn's and not BeamDyn's: {gap}.")
        return []
    if not used:
        draft.assumed.append("The blades are BeamDyn's, since ElastoDyn's blade file is absent.")
    return [blades[path] for path in paths]
