"""The options and the input and output steps that commands share."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from screen.errors import InputError

if TYPE_CHECKING:
    from screen.case.schema.case import Case
    from screen.report.common.page import Page

Result = TypeVar("Result")

CaseArgument = Annotated[str, typer.Argument(metavar="CASE", help="A case file, or a bundled example's name.")]
SetOption = Annotated[
    list[str] | None, typer.Option("--set", metavar="PATH=VALUE", help="Override one value of the case; repeatable.")
]
CheckOption = Annotated[bool, typer.Option("--check", help="Exit with status 1 unless everything passes.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
CsvOption = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write the main table as CSV.")]
ReportOption = Annotated[
    Path | None, typer.Option("--report", metavar="FILE.html", help="Write a report as one offline page.")
]
MethodOption = Annotated[str, typer.Option(help="dirlik, narrow-band, tovo-benasciutti or hapel.")]
SchedulerOption = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")]
StoreOption = Annotated[
    Path | None, typer.Option(metavar="FOLDER", help="Keep finished pieces there; the user's cache by default.")
]
NoStoreOption = Annotated[bool, typer.Option("--no-store", help="Neither keep nor reuse finished pieces.")]


def store_folder(store: Path | None, no_store: bool) -> Path | None:
    from platformdirs import user_cache_path

    if store and no_store:
        raise InputError("--store and --no-store contradict each other. Remove one.")
    return None if no_store else store or user_cache_path("owt-screen")


def with_stored_programs(folder: Path | None, study: Callable[[], Result]) -> Result:
    """The result of a study whose compiled derivatives are kept in this store, with any warning about that."""
    from screen.jobs.programs import keeping_programs_in

    with keeping_programs_in(folder) as store:
        result: Any = study()
    return replace(result, warnings=result.warnings + store.warnings())


def numbers(flag: str, text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} {text}: is no list of numbers. Separate them by commas, with no units.") from None


def parse_settings(settings: list[str] | None) -> dict[str, Any]:
    """The ``--set`` options as values by case path."""
    from screen.case.text.yaml_text import parse_yaml

    overrides: dict[str, Any] = {}
    for setting in settings or []:
        path, _, value = (part.strip() for part in setting.partition("="))
        if not path or not value:
            raise InputError(f"--set {setting}: needs a path and a value, as in --set site.water_depth=30.")
        overrides.pop(path, None)
        overrides[path] = parse_yaml(value, f"--set {path}")
    return overrides


def open_case(
    name: str, settings: list[str] | None, *outputs: Path | None, inputs: Sequence[Path | None] = ()
) -> "Case":
    """Load a case with its ``--set`` overrides, and make sure that the outputs can be written."""
    from screen.case.schema.case import document_of
    from screen.report.common.files import check_outputs
    from screen.studies.load_case import load_case

    case = load_case(name, parse_settings(settings))
    document = document_of(case)
    named = map(document.locate, document.file_names().values())
    check_outputs(outputs, [document.path, *inputs, *filter(os.path.exists, named)])
    return case


def write_report(path: Path, page: "Page") -> None:
    from screen.report.common.files import write_atomically

    # A file name that is not UTF-8 reaches the page as lone surrogates.
    write_atomically(path, page.html().encode(errors="replace"))


def deliver(
    result: Any,
    show: Callable[[], None],
    as_json: bool,
    csv: Path | None,
    rows: Callable[[Any], Iterable[Iterable[Any]]],
) -> None:
    """Write a result's files, then print it, and its warnings on standard error."""
    from screen.cli.terminal import warn
    from screen.report.common.files import csv_text, json_text, write_atomically

    if csv:
        write_atomically(csv, csv_text(rows(result)))
    if as_json:
        sys.stdout.write(json_text(result) + "\n")
        sys.stdout.flush()
    else:
        show()
    warn(result.warnings)
