"""A mesh coloured by stress that the reader can turn: the scene that assets/mesh.js draws."""

from base64 import b64encode
from dataclasses import dataclass
from typing import Any

import numpy as np
from jaxtyping import Bool, Float, Int
from matplotlib import colormaps

from screen.report.common.tables import figure

COLOURS = 24
TICKS = 5


def _encoded(values: np.ndarray, dtype: str) -> str:
    return b64encode(np.ascontiguousarray(values, dtype).tobytes()).decode()


@dataclass(frozen=True)
class MeshViewer:
    caption: str
    nodes: Float[np.ndarray, "nodes 3"]
    corners: Int[np.ndarray, "elements 4"]
    is_inside: Bool[np.ndarray, "elements"]
    stresses: dict[str, Float[np.ndarray, "elements"]]  # by the load's name
    centre: Float[np.ndarray, "3"]  # of the first view
    reach: float  # m, from the centre to that view's edge

    def scene(self) -> dict[str, Any]:
        used, corners = np.unique(self.corners, return_inverse=True)
        loads = []
        for stress in self.stresses.values():
            # The colours follow the square root, or all but the hottest spots would look alike.
            levels = np.minimum(COLOURS * np.sqrt(stress / stress.max()), COLOURS - 1)
            ticks = [figure(value) for value in stress.max() * np.linspace(1, 0, TICKS) ** 2]
            loads.append({"levels": _encoded(levels, "u1"), "ticks": ticks})
        return {
            "nodes": _encoded((self.nodes[used] - self.centre) / self.reach, "<f4"),
            "corners": _encoded(corners, "<u4"),
            "inside": _encoded(self.is_inside, "u1"),
            "colours": (255 * colormaps["YlOrRd"](np.linspace(0, 1, COLOURS))[:, :3]).round().tolist(),
            "loads": loads,
        }
