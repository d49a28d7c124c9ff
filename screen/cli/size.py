"""``screen size``."""

import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from screen.cli.common import (
    CaseArgument,
    CsvOption,
    JsonOption,
    MethodOption,
    NoStoreOption,
    ReportOption,
    SetOption,
    StoreOption,
    deliver,
    open_case,
    store_folder,
    with_stored_programs,
    write_report,
)
from screen.cli.interrupts import winding_up

if TYPE_CHECKING:
    from screen.studies.sizing.study import Iteration


def _stop_searching(*_: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    typer.echo("Stopping, and checking the best design so far. Ctrl-C again quits at once.", err=True)
    raise KeyboardInterrupt


@contextmanager
def _reporting() -> Iterator[Callable[["Iteration"], None]]:
    """Prints each iteration. From the first step on there is a design to keep, so Ctrl-C then only ends the search."""
    numbers = count()
    with ExitStack() as until_the_end:

        def report(step: "Iteration") -> None:
            number = next(numbers)
            if number == 1:
                previous = signal.signal(signal.SIGINT, _stop_searching)
                until_the_end.callback(signal.signal, signal.SIGINT, previous)
                until_the_end.enter_context(winding_up())
            strength = "" if step.strength_utilisation is None else f"strength {step.strength_utilisation:<8.4g} "
            typer.echo(
                f"{number:3}  {step.mass_kg / 1000:9,.1f} t  utilisation {step.max_utilisation:<8.4g} {strength}"
                f"first frequency {step.frequency_hz:.4f} Hz" + "  feasible" * step.feasible,
                err=True,
            )

        yield report


def size(
    case: CaseArgument,
    output: Annotated[Path | None, typer.Option(metavar="SIZED.yaml", help="Write the sized case there.")] = None,
    method: MethodOption = "dirlik",
    settings: SetOption = None,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    report: ReportOption = None,
    store: StoreOption = None,
    no_store: NoStoreOption = False,
) -> None:
    """The lightest sections that pass. Exits 1 if there are none."""
    loaded = open_case(case, settings, output, csv, report)
    import screen
    from screen.cli.terminal import say, show
    from screen.report.common.files import write_atomically
    from screen.report.sizing.tables import sizing_rows, sizing_tables, sizing_verdict

    folder = store_folder(store, no_store)
    with _reporting() as progress:
        result = with_stored_programs(folder, lambda: screen.size(loaded, method, progress=progress))
    if output and result.feasible:
        write_atomically(output, result.case_text(output.parent))
    if report:
        from screen.report.sizing.page import sizing_page

        write_report(report, sizing_page(loaded, result))

    def show_sizing() -> None:
        say(f"{result.name}: {sizing_verdict(result)}", "bold green" if result.feasible else "bold red")
        show(*sizing_tables(result))
        if result.feasible:
            say(f"\nWrote {output}." if output else "\nAdd --output SIZED.yaml to keep this design.")

    deliver(result, show_sizing, as_json, csv, sizing_rows)
    if not result.feasible:
        raise typer.Exit(1)
