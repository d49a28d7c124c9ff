"""Refuses a table of sea states that would take too long or too much memory, before any work is spent on it."""

from screen.case.schema.case import Case, document_of
from screen.case.schema.limits import MOST_CONDITIONS, MOST_DETAIL_CONDITIONS
from screen.details.hot_spots import SPOTS
from screen.environment.seas import condition_count

FEWEST_DETAILS = 40
"""Those of a monopile. They stand in for the estimate until the structure's own are known."""
BYTES_PER_STRESS = 40  # four parts of the damage, and the lists of the result
SECONDS_PER_STRESS = 2.5e-6


def refuse_large_table(case: Case, details: int | None = None) -> None:
    conditions = condition_count(case)
    most = MOST_CONDITIONS if details is None else min(MOST_CONDITIONS, MOST_DETAIL_CONDITIONS // details)
    if conditions <= most:
        return
    stresses = conditions * SPOTS * (details or FEWEST_DETAILS)
    gigabytes, minutes = stresses * BYTES_PER_STRESS / 1e9, stresses * SECONDS_PER_STRESS / 60
    raise document_of(case).error(
        "site.sea_states",
        f"with their directions, misalignments and idling these make {conditions:,} conditions, which would take "
        f"{'about' if details else 'at least'} {gigabytes:,.0f} GB and {minutes:,.0f} minutes. The limit is {most:,}"
        + (f" for {details:,} welds and joints" if details else "")
        + ". Use wider classes or sectors, or fewer misalignments.",
    )
