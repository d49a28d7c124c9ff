"""HydroDyn's added preload, stiffness and damping of a platform."""

from typing import Any

import numpy as np

from screen.readers.draft import Draft
from screen.readers.openfast.text import InputFile

SAME_STIFFNESS = 0.05


def uses_potential_flow(file: InputFile) -> bool:
    return file["HasWAMIT" if file.has("HasWAMIT") else "PotMod"].text().lower() not in ("0", "false")


def _matrix(file: InputFile, name: str) -> np.ndarray:
    return np.array([[row.number(column) for column in range(6)] for row in file.matrix(name)])


def _preload(file: InputFile) -> list[float]:
    """In one row, or in later versions one column."""
    first = file["AddF0"]
    if len(first.cells) == 1:
        return [row.number(0) for row in file.matrix("AddF0")]
    return [first.number(column) for column in range(6)]


def _is_all_zero(file: InputFile) -> bool:
    """For several bodies, whose matrices have other shapes."""
    rows = file.lines[file["AddF0"].order :]
    rows = rows[: next((index for index, row in enumerate(rows) if not row.is_numeric), len(rows))]
    return not any(row.number(column) for row in rows for column in range(len(row.cells)) if row.is_number(column))


def _shortest(matrix: np.ndarray) -> list[Any]:
    is_diagonal = not (matrix - np.diag(np.diag(matrix))).any()
    return (np.diag(matrix) if is_diagonal else matrix).tolist()


def read_added(file: InputFile, ballast_stiffness: float, draft: Draft) -> dict[str, Any]:
    """The hull's ``added_stiffness`` and ``added_damping``. `ballast_stiffness` is −m g z of its ballast, N·m/rad."""
    if _is_all_zero(file):
        return {}
    if file.has("NBody") and not uses_potential_flow(file):
        draft.left_out.append("The added stiffness and damping, which this HydroDyn uses only with potential flow.")
        return {}
    if file.has("NBody") and file.number("NBody") > 1:
        raise file["NBody"].error("added stiffness or damping on several bodies cannot be represented. Use one body.")
    stiffness, damping = _matrix(file, "AddCLin"), _matrix(file, "AddBLin")
    tilts = [3, 4], [3, 4]
    if ballast_stiffness and np.allclose(stiffness[tilts], ballast_stiffness, rtol=SAME_STIFFNESS):
        stiffness[tilts] = 0.0
        draft.assumed.append(
            "AddCLin in roll and pitch is the righting moment of the ballast's weight, which older versions of "
            "HydroDyn lack. The case's ballast gives that itself, so it is counted once."
        )
    if not np.allclose(stiffness, stiffness.T, rtol=1e-3):
        raise file["AddCLin"].error("AddCLin is not symmetric, which cannot be represented. Make it so.")
    if any(_preload(file)):
        draft.assume("no-preload", "The added preload, AddF0, is left out. Allow for it in the masses or the ballast.")
    if _matrix(file, "AddBQuad").any():
        draft.assume(
            "no-quadratic-damping",
            "The added quadratic damping, AddBQuad, is left out. Allow for it in the drag coefficients and keel_drag.",
        )
    matrices = {"added_stiffness": stiffness, "added_damping": damping}
    return {key: _shortest(matrix) for key, matrix in matrices.items() if matrix.any()}
