"""The mesh as an unstructured grid in VTK's XML format, which ParaView opens."""

from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from screen.report.scf.tables import LOADS_IN_WORDS, members_of
from screen.studies.scf.results import ScfResult

QUADRATIC_QUAD = 23  # VTK's type of cell, whose nodes are in the order of ours


def _add_array(parent: Element, name: str, values: np.ndarray, components: int = 1) -> None:
    is_whole = values.dtype.kind == "i"
    array = SubElement(parent, "DataArray", type="Int32" if is_whole else "Float64", Name=name, format="ascii")
    if components > 1:
        array.set("NumberOfComponents", str(components))
    array.text = " ".join(format(value, "d" if is_whole else ".7g") for value in values.ravel().tolist())


def vtu_text(result: ScfResult) -> bytes:
    """Each cell has its wall, its member, and for each member's Fx, My and Mz the von Mises stress over the nominal."""
    solution = result._solution
    count = len(solution.elements)
    root = Element("VTKFile", type="UnstructuredGrid", version="1.0")
    grid = SubElement(root, "UnstructuredGrid")
    piece = SubElement(grid, "Piece", NumberOfPoints=str(len(solution.nodes)), NumberOfCells=str(count))
    _add_array(SubElement(piece, "Points"), "places", solution.nodes, 3)

    cells = SubElement(piece, "Cells")
    _add_array(cells, "connectivity", solution.elements)
    _add_array(cells, "offsets", 8 * np.arange(1, count + 1))
    _add_array(cells, "types", np.full(count, QUADRATIC_QUAD))

    data = SubElement(piece, "CellData")
    _add_array(data, "thickness", solution.thickness)
    _add_array(data, "member", solution.member)
    for row, member in enumerate(members_of(result)):
        for column, component in enumerate(LOADS_IN_WORDS):
            _add_array(data, f"{member} {component}", solution.von_mises[:, row, column])
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))
