"""The one exception that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place, the cause and the fix."""


def suggest(name: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest of `choices`, or lists them."""
    known = list(choices)
    if close := get_close_matches(name.lower(), [choice.lower() for choice in known], n=1):
        return f"Did you mean '{next(choice for choice in known if choice.lower() == close[0])}'?"
    if not known:
        return "None is defined."
    return f"Choose from {abridge(known, 16)}."


def abridge(names: Iterable[str], most: int = 4) -> str:
    """The first few names, and how many more there are."""
    listed = list(names)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more
