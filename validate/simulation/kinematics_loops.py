"""The look-up of the water's motion at every point and step. Compiled by Numba."""

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled

BLOCK = 32
"""Steps for which one point's table stays in the processor's cache."""


@compiled(reorder_sums=True)
def look_up(
    table: Float[np.ndarray, "points levels 4 signals"],
    lowest: Float[np.ndarray, "points"],
    span: Float[np.ndarray, "points"],
    surface: Float[np.ndarray, "points steps"],
    signals: Float[np.ndarray, "steps signals"],
    motion: Float[np.ndarray, "steps 4 points"],
) -> None:
    """Fill `motion` with each point's blend of the signals, linear in the surface between two levels; zero if dry.

    Level n of the top level N stands for a surface at lowest + span × (n/N)².
    """
    top = table.shape[1] - 1
    for first in range(0, len(signals), BLOCK):
        for point in range(len(table)):
            for step in range(first, min(first + BLOCK, len(signals))):
                level_squared = min((surface[point, step] - lowest[point]) / span[point], 1.0) * top * top
                # Two velocities and their rates, as plain sums that can stay in the registers.
                velocity_1 = velocity_2 = rate_1 = rate_2 = np.float32(0.0)
                if level_squared > 0:
                    below = min(int(np.sqrt(level_squared)), top - 1)
                    above = below + 1
                    share = np.float32((level_squared - below * below) / (2 * below + 1))
                    for signal in range(signals.shape[1]):
                        upper = share * signals[step, signal]
                        lower = signals[step, signal] - upper
                        velocity_1 += lower * table[point, below, 0, signal] + upper * table[point, above, 0, signal]
                        velocity_2 += lower * table[point, below, 1, signal] + upper * table[point, above, 1, signal]
                        rate_1 += lower * table[point, below, 2, signal] + upper * table[point, above, 2, signal]
                        rate_2 += lower * table[point, below, 3, signal] + upper * table[point, above, 3, signal]
                motion[step, 0, point] = velocity_1
                motion[step, 1, point] = velocity_2
                motion[step, 2, point] = rate_1
                motion[step, 3, point] = rate_2
