"""The look-up of the water's motion at every point and step. Compiled by Numba."""

import numpy as np
from jaxtyping import Float, Int

from screen.arrays.numba_setup import compiled

BLOCK = 64
"""Steps for which one point's table stays in the processor's cache."""


@compiled(reorder_sums=True)
def _find_levels(
    surface: Float[np.ndarray, "steps"],
    lowest: float,
    span: float,
    top: int,
    below: Int[np.ndarray, "block"],
    share: Float[np.ndarray, "block"],
) -> None:
    """Fill in the level below each surface, and the share of the next one. Level n lies at lowest + span (n/top)²."""
    start, scale = np.float32(lowest), np.float32(top * top / span)
    for step in range(len(surface)):
        squared = min(max((surface[step] - start) * scale, np.float32(0)), np.float32(top * top))
        level = min(np.floor(np.sqrt(squared)), np.float32(top - 1))
        below[step] = np.int32(level)
        share[step] = (squared - level * level) / (level + level + np.float32(1))


@compiled(reorder_sums=True)
def look_up(
    table: Float[np.ndarray, "points levels 4 signals"],
    lowest: Float[np.ndarray, "points"],
    span: Float[np.ndarray, "points"],
    surface: Float[np.ndarray, "points steps"],
    signals: Float[np.ndarray, "steps signals"],
    motion: Float[np.ndarray, "steps 4 points"],
) -> None:
    """Fill `motion` with each point's blend of the signals, linear in the surface between two levels; zero if dry."""
    # Unsigned indices spare the checks for negative ones.
    levels, shares = np.empty(BLOCK, np.uint32), np.empty(BLOCK, np.float32)
    for first in range(0, len(signals), BLOCK):
        block, found = signals[first : first + BLOCK], motion[first : first + BLOCK]
        for point in range(len(table)):
            above_point = surface[point, first : first + BLOCK]
            _find_levels(above_point, lowest[point], span[point], table.shape[1] - 1, levels, shares)
            for step in range(len(block)):
                below, share = levels[step], shares[step]
                above = below + np.uint32(1)
                # Two velocities and their rates, as plain sums that can stay in the registers.
                velocity_1 = velocity_2 = rate_1 = rate_2 = np.float32(0.0)
                if below > 0 or share > 0:
                    for signal in range(block.shape[1]):
                        upper = share * block[step, signal]
                        lower = block[step, signal] - upper
                        velocity_1 += lower * table[point, below, 0, signal] + upper * table[point, above, 0, signal]
                        velocity_2 += lower * table[point, below, 1, signal] + upper * table[point, above, 1, signal]
                        rate_1 += lower * table[point, below, 2, signal] + upper * table[point, above, 2, signal]
                        rate_2 += lower * table[point, below, 3, signal] + upper * table[point, above, 3, signal]
                found[step, 0, point] = velocity_1
                found[step, 1, point] = velocity_2
                found[step, 2, point] = rate_1
                found[step, 3, point] = rate_2
