"""Refuses a table of sea states that would take too long or too much memory, before any work is spent on it."""

from screen.case.schema.case import Case, document_of
from screen.case.schema.limits import MOST_CONDITIONS, MOST_DETAIL_CONDITIONS
from screen.details.hot_spots import SPOTS
from screen.environment.seas import condition_count

BYTES_PER_STRESS = 40  # four parts of the damage, and the lists of the result
BYTES_PER_STATE = 15_000
SECONDS_PER_STRESS, SECONDS_PER_STATE = 1.5e-6, 2e-3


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
