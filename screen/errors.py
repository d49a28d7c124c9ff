"""The exceptions that a user may meet, and the wording of their messages."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place, the cause and the fix."""


class ConvergenceError(ArithmeticError):
    """An iteration that did not reach its answer. The message, of one line, says which, and what to try."""


@contextmanager
def restoring_convergence_errors() -> Iterator[None]:
    """Turn JAX's report of a `ConvergenceError` in a host callback back into that error.

    Only the text of an exception passes through compiled code. JAX raises it as a RuntimeError, or as a
    ValueError if the program has run before, and at the latest when the result is read.
    """
    try:
        yield
    except (RuntimeError, ValueError) as error:
        reported = re.search(r"^[\w.]*ConvergenceError: (.+)", str(error), re.MULTILINE)
        if reported is None:
            raise
        raise ConvergenceError(reported[1]) from None


def suggest(name: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest of `choices`, or lists them."""
    known = list(choices)
    if not known:
        return "None is defined."
    lower_case = [choice.lower() for choice in known]
    close = get_close_matches(name.lower(), lower_case, n=1)
    if close:
        nearest = known[lower_case.index(close[0])]
        return f"Did you mean '{nearest}'?"
    return f"Choose from {abridge(known, 16)}."


def abridge(names: Iterable[str], most: int = 4) -> str:
    """The first few names, and how many more there are."""
    listed = list(names)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more
