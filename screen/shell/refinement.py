"""A joint's factors on finer and finer meshes, until they settle. They are kept on disk by geometry."""

import io
import json
import logging
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import NamedTuple

import numpy as np
from jaxtyping import Float, Int

from screen.arrays.recent import Recent
from screen.case.schema.joint_geometry import JointGeometry
from screen.disk import Store
from screen.shell.flexibility import AXIAL_AND_BENDING
from screen.shell.meshing import ShellMesh, mesh_joint
from screen.shell.read_out import SIDES
from screen.shell.refusals import check_shape, shape_warnings
from screen.shell.shape import Shape, ShapeError
from screen.shell.solution import Solution, solve, stress_concentrations

SCALES = (1.6, 1.0, 0.63, 0.4)
"""The elements' width beside a weld, in walls."""
COARSEST_SCALE = 2.2
"""Stands in for the first if only that fits. Any wider, and the near read-out point would precede every Gauss point."""
SETTLED = 0.03
MOST_ELEMENTS = 30_000  # about 4 GB

_logger = logging.getLogger(__name__)
_one_at_a_time = Lock()


class Refined(NamedTuple):
    solution: Solution  # on the last mesh
    scales: Float[np.ndarray, "meshes"]
    element_counts: Int[np.ndarray, "meshes"]
    governing: Float[np.ndarray, "meshes braces 2 3"]
    """The largest SCF in size on each side of each weld, for that brace's own Fx, My and Mz."""

    @property
    def changes(self) -> Float[np.ndarray, "steps braces 2 3"]:
        """From each mesh to the next, as a fraction of the SCF, or of 1 if that is smaller."""
        return np.abs(np.diff(self.governing, axis=0)) / np.maximum(self.governing[1:], 1.0)

    @property
    def change(self) -> float:
        """The largest in the last step."""
        return float(self.changes[-1].max())


_recent: Recent[Refined] = Recent(8)


def own_scfs(shape: Shape, solution: Solution) -> Float[np.ndarray, "braces 2 angles 3"]:
    """Around each weld, for that brace's own Fx, My and Mz."""
    scfs = stress_concentrations(shape, solution.factors)
    return np.array([scfs[number, :, :, number][..., AXIAL_AND_BENDING] for number in range(len(scfs))])


def _meshes(shape: Shape) -> list[ShellMesh]:
    """The first two, which are the fewest that tell how far the factors still move."""
    meshes = [mesh_joint(shape, SCALES[0])]
    if (count := len(meshes[0].elements)) > MOST_ELEMENTS:
        raise ShapeError(
            "",
            f"needs {count:,} elements, and the limit is {MOST_ELEMENTS:,}. "
            "Shorten the tubes, or leave out the braces and plates that lie far from the welds of interest.",
        )
    finer = mesh_joint(shape, SCALES[1])
    return [*meshes, finer] if len(finer.elements) <= MOST_ELEMENTS else [mesh_joint(shape, COARSEST_SCALE), *meshes]


def _refine(shape: Shape, progress: Callable[[str], None]) -> Refined:
    meshes = _meshes(shape)
    governing: list[np.ndarray] = []
    for mesh in meshes:  # which grows
        step = f"Solving shell mesh {len(governing) + 1}, of {len(mesh.elements):,} elements"
        _logger.info(step)
        progress(step)
        solution = solve(shape, mesh)
        if not np.isfinite(solution.factors).all():
            raise ShapeError("", "leaves no room for the read-out points beside a weld. Move the braces apart.")
        governing.append(np.abs(own_scfs(shape, solution)).max(axis=2))
        solved = meshes[: len(governing)]
        counts = np.array([len(each.elements) for each in solved])
        refined = Refined(solution, np.array([each.scale for each in solved]), counts, np.array(governing))
        finer_scales = [scale for scale in SCALES if scale < mesh.scale]
        if mesh is meshes[-1] and refined.change > SETTLED and finer_scales:
            finer = mesh_joint(shape, finer_scales[0])
            meshes += [finer] if len(finer.elements) <= MOST_ELEMENTS else []
    return refined


@cache
def _program_digest() -> bytes:
    return sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))).digest()


def _key(geometry: JointGeometry) -> str:
    """Names change no factor."""
    shaping = geometry.model_dump(exclude={"forces_at"})
    shaping["braces"] = list(shaping["braces"].values())
    return sha256(_program_digest() + json.dumps(shaping).encode()).hexdigest()


def _packed(refined: Refined) -> bytes:
    content = io.BytesIO()
    np.savez(content, *refined.solution, *refined[1:])
    return content.getvalue()


def _unpacked(content: bytes) -> Refined:
    arrays = list(np.load(io.BytesIO(content)).values())
    own = len(Solution._fields)
    return Refined(Solution(*arrays[:own]), *arrays[own:])


def refined_solution(shape: Shape, store: Store, progress: Callable[[str], None] | None = None) -> Refined:
    """Raises a `ShapeError` for a joint that shells cannot judge. `progress` is told of each mesh as it begins."""
    check_shape(shape)
    key = _key(shape.given)

    def stored_or_solved() -> Refined:
        if (content := store.get(key)) is not None:
            return _unpacked(content)
        refined = _refine(shape, progress or (lambda _: None))
        store.put(key, _packed(refined))
        return refined

    # Threads would otherwise solve one joint twice, and in twice the memory.
    with _one_at_a_time:
        return _recent.get(key.encode(), stored_or_solved)


def solution_warnings(shape: Shape, refined: Refined) -> list[str]:
    warnings = list(shape_warnings(shape))
    if refined.change > SETTLED:
        last_step = refined.changes[-1]
        brace, side, load = np.unravel_index(last_step.argmax(), last_step.shape)
        before, after = refined.governing[-2:, brace, side, load]
        component = ("Fx", "My", "Mz")[load]
        warnings.append(
            f"The factors have not settled on the finest mesh that fits. The largest SCF for {component} "
            f"on the {SIDES[side]} side of '{shape.braces[brace].name}' last moved from {before:.3g} to "
            f"{after:.3g}, so allow for as much again."
        )
    return warnings
