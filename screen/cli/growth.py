"""``screen growth``."""

from typing import Annotated

import typer

from screen.cli.common import (
    CaseArgument,
    CsvOption,
    JsonOption,
    MethodOption,
    ReportOption,
    SetOption,
    deliver,
    numbers,
    open_case,
    write_report,
)


def growth(
    case: CaseArgument,
    thickness: Annotated[
        str | None,
        typer.Option(metavar="0,0.05,0.1", help="Run exactly these thicknesses, in m, instead of the scenarios."),
    ] = None,
    method: MethodOption = "dirlik",
    settings: SetOption = None,
    top: Annotated[int, typer.Option(min=1, help="How many rows of the longer tables to print.")] = 10,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    report: ReportOption = None,
) -> None:
    """Frequencies and lives in scenarios of marine growth."""
    thicknesses = None if thickness is None else numbers("--thickness", thickness)
    loaded = open_case(case, settings, csv, report)
    import screen
    from screen.cli.terminal import progress_bar, say, show
    from screen.report.growth import tables

    with progress_bar("Growth study") as progress:
        result = screen.growth(loaded, thicknesses, method, progress)
    if report:
        from screen.report.growth.page import growth_page

        write_report(report, growth_page(loaded, result))

    def show_growth() -> None:
        say(f"{result.name}: {result.method}")
        say(tables.growth_verdict(result), "bold red" if result.governing[0].utilisation > 1 else "bold green")
        show(
            tables.scenarios_table(result),
            *tables.frequency_tables(result, top),
            *tables.life_tables(result, top),
            tables.governing_table(result, top),
            tables.longer_lives_table(result, top),
            tables.foundation_table(result),
        )

    deliver(result, show_growth, as_json, csv, tables.growth_rows)
