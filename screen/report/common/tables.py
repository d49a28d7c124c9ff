"""A table of text, which the terminal and the pages both show."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """A heading that starts with '>' marks a column of numbers."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    failing: frozenset[int] = frozenset()
    """The rows that a page marks as over the limit."""


def figure(value: float | None) -> str:
    """Three significant digits, which is all that a screening result has."""
    if value is None:
        return "∞"
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 100 <= abs(rounded) < 1e6 else f"{value:#.3g}" if value else "0"
