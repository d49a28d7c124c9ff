"""The flow around a case's columns. A panel solution takes half a minute, so it is kept on disk by geometry."""

import io
from collections.abc import Sequence
from hashlib import sha256
from importlib.util import find_spec
from math import ceil
from pathlib import Path

import numpy as np
from jaxtyping import Complex, Float
from platformdirs import user_cache_path

from screen.arrays.recent import Recent
from screen.case.schema.case import Case, document_of
from screen.constants import GRAVITY
from screen.disk import Store
from screen.structure.floating import flow as solver
from screen.structure.floating.flow import Flow, solve_flow
from screen.structure.floating.panels import Column, Panels, mesh_columns
from screen.structure.floating.strip_flow import strip_transfer

PANELS = 1700
"""With the lids. The time grows as their square at least."""
PANELS_PER_WAVE = 6
FINEST_PANEL = 0.3  # of the smallest radius
PHASE_STEP = 0.8
"""By how much (rad) the phase of a wave across the whole hull may change from one frequency to the next."""
STEPS_PER_DOUBLING = 2.5

_recent: Recent[Complex[np.ndarray, "frequencies loads panels"]] = Recent(2)


def panel_size(columns: Sequence[Column], refinement: float) -> float:
    """The smallest (m) that keeps to the number of `PANELS`, or as near to it as the fewest sectors allow."""
    size = FINEST_PANEL * min(column.outline[:, 0].max() for column in columns)
    for _ in range(40):
        panels = mesh_columns(columns, size)
        if len(panels.corners) + len(panels.lid) <= PANELS * refinement**2:
            break
        size *= 1.06
    return float(size)


def table_frequencies(panels: Panels, size: float, refinement: float) -> Float[np.ndarray, "frequencies"]:
    """rad/s: from waves far longer than the hull, to the shortest that the panels resolve."""
    extent = 2 * np.linalg.norm(panels.centres[:, :2] - panels.centres[:, :2].mean(axis=0), axis=1).max()
    draft = -panels.corners[:, :, 2].min()
    lowest, highest = 0.02 / max(extent, draft), 2 * np.pi / (PANELS_PER_WAVE * size)
    number = np.geomspace(lowest, highest, 1000)  # of the waves in deep water
    steps = refinement * (number * extent / PHASE_STEP + STEPS_PER_DOUBLING * np.log2(number) / 2)
    evenly = np.linspace(steps[0], steps[-1], ceil(steps[-1] - steps[0]) + 1)
    return np.sqrt(GRAVITY * np.interp(evenly, steps, number))


def _key(panels: Panels, depth: float, omega: Float[np.ndarray, "frequencies"]) -> str:
    arrays = panels.corners, panels.lid, panels.band, panels.band_points, np.array(depth), omega
    geometry = b"".join((np.round(array, 6) + 0.0).tobytes() for array in arrays)
    return sha256(Path(solver.__file__).read_bytes() + geometry).hexdigest()


def _stored_or_solved(case: Case, key: str, panels: Panels, depth: float, omega: np.ndarray) -> np.ndarray:
    store = Store(user_cache_path("owt-screen"))
    if (stored := store.get(key)) is not None:
        return np.load(io.BytesIO(stored)).astype(complex)
    if find_spec("capytaine") is None:
        raise document_of(case).error(
            "structure.hull",
            "needs Capytaine for the flow around its columns. Run: pip install 'owt-screen[floating]'. "
            "For a rough answer without it, set structure.hull.flow: strips.",
        )
    # Rounded before its first use, so that a later run gives the same numbers.
    transfer = solve_flow(panels, depth, omega).per_velocity.astype(np.complex64)
    content = io.BytesIO()
    np.save(content, transfer)
    store.put(key, content.getvalue())
    return transfer.astype(complex)


def flow_around(case: Case, columns: Sequence[Column]) -> Flow:
    assert case.structure.hull is not None and case.site is not None
    refinement, depth = case.analysis.refinement, case.site.water_depth
    size = panel_size(columns, refinement.mesh)
    panels = mesh_columns(columns, size)
    omega = table_frequencies(panels, size, refinement.frequencies)
    if case.structure.hull.flow == "strips":
        coefficient, _ = case.hydrodynamics.clean_and_fouled("added_mass")
        transfer = strip_transfer(columns, panels, coefficient) + 0j
        return Flow(panels, depth, omega, np.broadcast_to(transfer, (len(omega), *transfer.shape)))
    key = _key(panels, depth, omega)
    return Flow(
        panels, depth, omega, _recent.get(key.encode(), lambda: _stored_or_solved(case, key, panels, depth, omega))
    )
