"""The loops of rainflow counting (ASTM E1049-85, 5.4.4), compiled by Numba. `rainflow` is their interface.

They write into arrays that the caller owns, so that a long record allocates nothing. A stack holds the
reversals that no cycle has closed yet. On top of them lies the latest sample, which may yet turn out to be none.
"""

import numpy as np
from jaxtyping import Float, Int

from screen.arrays.numba_setup import compiled

BINS_PER_DECADE = 20
LOWEST_DECADE = -1  # the histogram starts at this power of ten, in MPa
RANGE, MEAN, COUNT = 0, 1, 2  # the columns of a table of cycles


@compiled()
def _push_reversals(
    signal: Float[np.ndarray, "steps"],
    stack: Float[np.ndarray, "room"],
    depth: int,
) -> int:
    """Put the reversals of `signal` on a stack that holds `depth` > 0 values. Returns the index of its new top."""
    top = depth - 1
    previous = stack[top]
    trend = 0  # 1 while the signal rises, and −1 while it falls
    if top > 0:
        trend = 1 if previous > stack[top - 1] else -1
    # Without a branch, which the processor could not predict: a sample that carries on overwrites the top.
    for sample in signal:
        step = int(sample > previous) - int(sample < previous)
        turned = (step != 0) & (step != trend)
        top += turned
        trend = step if step != 0 else trend
        stack[top] = sample
        previous = sample
    return top


@compiled()
def count_cycles(
    signal: Float[np.ndarray, "steps"],
    stack: Float[np.ndarray, "room"],
    depth: int,
    last: bool,
    cycles: Float[np.ndarray, "rows 3"],
) -> tuple[int, int]:
    """Continue a count. Returns the new depth of `stack`, and the number of rows written to `cycles`.

    A range is counted once the next is at least as large. The `last` stretch leaves half cycles of what is still open.
    """
    if depth == 0:
        stack[0] = signal[0]
        depth = 1
    top = _push_reversals(signal, stack, depth)
    latest_sample = stack[top]
    reversals = top + 1 if last else top  # only the end of the record makes the latest sample one

    found = 0
    size = depth - 1  # of the open reversals, which are packed at the bottom of the stack
    for index in range(size, reversals):
        stack[size] = stack[index]
        size += 1
        while size >= 3:
            start = stack[size - 3]
            end = stack[size - 2]
            newest = stack[size - 1]
            if abs(newest - end) < abs(end - start):
                break
            cycles[found, RANGE] = abs(end - start)
            cycles[found, MEAN] = (start + end) / 2
            if size == 3:  # the range holds the starting point
                cycles[found, COUNT] = 0.5
                stack[0] = end
                stack[1] = newest
                size = 2
            else:
                cycles[found, COUNT] = 1.0
                stack[size - 3] = newest
                size -= 2
            found += 1

    if not last:
        stack[size] = latest_sample
        return size + 1, found
    for index in range(size - 1):
        start = stack[index]
        end = stack[index + 1]
        cycles[found, RANGE] = abs(end - start)
        cycles[found, MEAN] = (start + end) / 2
        cycles[found, COUNT] = 0.5
        found += 1
    return 0, found


@compiled()
def miner_sum(cycles: Float[np.ndarray, "rows 3"], curve: Float[np.ndarray, "6"]) -> float:
    """Σ n S^m/a, for ranges S in MPa. `curve` holds the fields of an `SnCurve`."""
    m1, a1, m2, a2, knee, cutoff = curve
    above_knee = 0.0
    below_knee = 0.0
    for row in range(len(cycles)):
        stress = cycles[row, RANGE]
        slope = m1 if stress >= knee else m2
        # The usual slopes are multiplied out, which is far faster than a power.
        if slope == 3 or slope == 5:
            beyond_cube = stress * stress if slope == 5 else 1.0
            power = stress * stress * stress * beyond_cube
        else:
            power = stress**slope
        # Conditions as factors, which spare the processor a branch that it could not predict.
        term = cycles[row, COUNT] * power
        above_knee += term * (stress >= knee)
        below_knee += term * (cutoff <= stress < knee)
    return above_knee / a1 + below_knee / a2


@compiled()
def _add_to_histogram(cycles: Float[np.ndarray, "rows 3"], histogram: Float[np.ndarray, "bins"]) -> None:
    """Add each count to the bin of its range. Ranges below the first bin are dropped; the last takes all above."""
    lowest_range = 10.0**LOWEST_DECADE
    last_bin = len(histogram) - 1
    for row in range(len(cycles)):
        stress = cycles[row, RANGE]
        if stress >= lowest_range:
            decades = np.log10(stress) - LOWEST_DECADE
            place = min(int(decades * BINS_PER_DECADE), last_bin)
            histogram[place] += cycles[row, COUNT]


@compiled()
def count_spots(
    forces: Float[np.ndarray, "details feeds steps"],
    factors: Float[np.ndarray, "details spots feeds"],
    curves: Float[np.ndarray, "details 6"],
    last: bool,
    stacks: Float[np.ndarray, "details spots room"],
    depths: Int[np.ndarray, "details spots"],
    damage: Float[np.ndarray, "details spots"],
    histogram: Float[np.ndarray, "binned spots bins"],
) -> None:
    """Continue the count of every hot spot, whose stress is Σ factor × force, and add to its damage and histogram."""
    details, spots, feeds = factors.shape
    steps = forces.shape[2]
    stress = np.empty(steps)
    cycles = np.empty((stacks.shape[2], 3))
    for detail in range(details):
        for spot in range(spots):
            stress[:] = 0.0
            for feed in range(feeds):
                factor, force = factors[detail, spot, feed], forces[detail, feed]
                if factor == 0:  # as it is for most feeds of a girth weld
                    continue
                for step in range(steps):
                    stress[step] += factor * force[step]
            stack = stacks[detail, spot]
            depth, found = count_cycles(stress, stack, depths[detail, spot], last, cycles)
            depths[detail, spot] = depth
            damage[detail, spot] += miner_sum(cycles[:found], curves[detail])
            if detail < len(histogram):
                _add_to_histogram(cycles[:found], histogram[detail, spot])
