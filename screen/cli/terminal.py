"""Shows tables and messages in the terminal. Users' text is never read as markup."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

if TYPE_CHECKING:
    from screen.report.common.tables import Table


def console(*, stderr: bool = False) -> Console:
    # Into a file or a pipe there is no width to respect, and a wrapped name would be hard to search for.
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 120
    return Console(stderr=stderr, width=width, markup=False, highlight=False, emoji=False)


def say(text: str = "", style: str = "") -> None:
    console().print(Text(text, style), soft_wrap=True)


def show(*tables: "Table") -> None:
    for table in tables:
        if not table.rows:
            continue
        drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for heading in table.headings:
            drawn.add_column(
                Text(heading.lstrip(">")), justify="right" if heading[0] == ">" else "left", overflow="fold"
            )
        for row in table.rows:
            drawn.add_row(*map(Text, row))
        say()
        say(table.title, "bold")
        console().print(drawn)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        console(stderr=True).print(Text.assemble(("Warning: ", "yellow"), warning), soft_wrap=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """A function to call with the pieces done and the total: a bar in a terminal, a line each tenth elsewhere."""
    errors = console(stderr=True)
    if not errors.is_terminal:

        def line(done: int, total: int) -> None:
            if 10 * done // total > 10 * (done - 1) // total:
                errors.print(f"{label}: {done} of {total}")

        yield line
        return
    from rich.progress import Progress

    with Progress(console=errors, transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
