"""Mode shapes, side by side."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from screen.report.common.charts import BLUE, MUD, SKY, Chart
from screen.studies.explanation.report_curves import ModeShape, Outline

COLUMNS = 5
SHAPES_PER_CHART = 2 * COLUMNS
SWAY = 0.09  # of the structure's size


def _plot_tubes(axes: Axes, places: np.ndarray, sideways: np.ndarray, colour: str, width: float) -> None:
    """`places` (elements, points, 3) as one broken line, which keeps the SVG small."""
    broken = np.pad(places, [(0, 0), (0, 1), (0, 0)], constant_values=np.nan).reshape(-1, 3)
    axes.plot(broken[:, :2] @ sideways, broken[:, 2], color=colour, linewidth=width, solid_capstyle="round")


def _draw(outline: Outline, shapes: Sequence[ModeShape], first: int, figure: Figure) -> None:
    corners = outline.ends.reshape(-1, 3)
    ends = outline.ends - np.append(corners[:, :2].mean(axis=0), 0)
    places = np.stack([ends[:, 0], ends.mean(axis=1), ends[:, 1]], axis=1)
    sway = SWAY * np.ptp(corners, axis=0).max()
    reach = np.hypot(ends[..., 0], ends[..., 1]).max() + 1.2 * sway
    width = 0.7 if len(outline.ends) > 150 else 1.6
    panels = figure.subplots(-(-len(shapes) // COLUMNS), COLUMNS, sharey=True, squeeze=False)
    for axes in panels.flat[len(shapes) :]:
        axes.remove()
    for number, (axes, shape) in enumerate(zip(panels.flat, shapes, strict=False), start=first + 1):
        level = shape.motion[..., :2].reshape(-1, 2)
        sideways = np.linalg.eigh(level.T @ level)[1][:, -1]
        _plot_tubes(axes, ends, sideways, "#c3c9cf", width)
        _plot_tubes(axes, places + sway * shape.motion, sideways, BLUE, width)
        if outline.water_depth is not None:
            axes.axhline(0, color=SKY, linewidth=0.9, linestyle="--", zorder=1)
        if _reaches_seabed(outline):
            axes.axhline(-(outline.water_depth or 0), color=MUD, linewidth=0.9, zorder=1)
        axes.set(title=f"{number}: {shape.mode.frequency_hz:.3f} Hz\n{shape.mode.description}", xticks=[])
        axes.set_xlim(-reach, reach)
        axes.spines["bottom"].set_visible(False)
        axes.grid(False)
    for axes in panels[:, 0]:
        axes.set_ylabel("z, m")


def _reaches_seabed(outline: Outline) -> bool:
    """A hull would be tiny beside the water's depth."""
    return outline.water_depth is not None and bool(outline.ends[..., 2].min() < 1 - outline.water_depth)


def mode_charts(outline: Outline, shapes: Sequence[ModeShape]) -> list[Chart]:
    """As many figures as it takes, each of which fits a printed page."""
    caption = (
        "Each mode in the vertical plane in which it moves most, over the structure at rest, with widths not to "
        "scale. Rigid links, and a tube's twist about its own axis, do not show."
    )
    if outline.water_depth is not None:
        caption += f" The dashed line is still water{' and the brown one the mudline' * _reaches_seabed(outline)}."
    groups = {first: shapes[first : first + SHAPES_PER_CHART] for first in range(0, len(shapes), SHAPES_PER_CHART)}
    return [
        Chart(caption, partial(_draw, outline, group, first), 3.1 if len(group) <= COLUMNS else 6.2)
        for first, group in groups.items()
    ]
