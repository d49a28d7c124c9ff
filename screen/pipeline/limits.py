"""Refuses a case that would take too long or too much memory, before any work is spent on it."""

import os
from contextlib import suppress

from screen.case.schema.case import Case, document_of
from screen.case.schema.limits import MOST_CONDITIONS, MOST_DETAIL_CONDITIONS
from screen.details.hot_spots import SPOTS
from screen.environment.seas import condition_count
from screen.structure.reduction import MOST_INFLUENCES, Reduction

BYTES_PER_STRESS = 40  # four parts of the damage, and the lists of the result
BYTES_PER_STATE = 15_000
SECONDS_PER_STRESS, SECONDS_PER_STATE = 1.5e-6, 2e-3
BYTES_PER_READING, BYTES_PER_LOAD, BYTES_PER_UNKNOWN = 110_000, 70_000, 15_000
BYTES_PER_INFLUENCE = 24
ASSURED_BYTES = 8e9
"""What a structure may always take. On a larger machine it may take all the memory."""


def refuse_large_table(case: Case, details: int, padded: int = 0) -> None:
    """`padded` counts the sea states as they are worked out, with those that fill up the sparse directions."""
    count = max(condition_count(case), padded)
    most = min(MOST_CONDITIONS, MOST_DETAIL_CONDITIONS // details)
    if count <= most:
        return
    stresses = count * SPOTS * details
    gigabytes = (stresses * BYTES_PER_STRESS + count * BYTES_PER_STATE) / 1e9
    minutes = (stresses * SECONDS_PER_STRESS + count * SECONDS_PER_STATE) / 60
    raise document_of(case).error(
        "site.sea_states",
        f"with their directions, misalignments and idling these make {count:,} combinations, which would take about "
        f"{gigabytes:,.0f} GB and {minutes:,.0f} minutes. The limit is {most:,} for {details:,} welds and joints. "
        "Use wider classes or sectors, or fewer misalignments.",
    )


def structure_bytes(reduction: Reduction) -> float:
    """An estimate of a run's memory. Its factors are from measurements of jackets."""
    readings, unknowns = reduction.readings.count, reduction.readings.unknowns
    loads = sum(path.motion.shape[0] for path in reduction.load_paths.values())
    influences = readings * (unknowns + loads) if readings <= MOST_INFLUENCES else 0
    in_proportion = readings * BYTES_PER_READING + loads * BYTES_PER_LOAD + unknowns * BYTES_PER_UNKNOWN
    return in_proportion + influences * BYTES_PER_INFLUENCE


def _machine_bytes() -> float:
    """Without limit where the system does not tell."""
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return float("inf")


def refuse_large_structure(case: Case, reduction: Reduction) -> None:
    needed, available = structure_bytes(reduction), max(_machine_bytes(), ASSURED_BYTES)
    if needed > available:
        raise document_of(case).error(
            "structure",
            f"would take about {needed / 1e9:,.0f} GB to screen, and this machine has {available / 1e9:,.0f}. "
            "Simplify it, lower analysis.refinement.mesh, or set assess: false on sections that do not matter.",
        )
