"""``screen modes``."""

from typing import Annotated

import typer

from screen.cli.common import (
    CaseArgument,
    CsvOption,
    JsonOption,
    ReportOption,
    SetOption,
    deliver,
    open_case,
    write_report,
)


def modes(
    case: CaseArgument,
    settings: SetOption = None,
    count: Annotated[int, typer.Option(min=1, max=500, help="How many modes to find.")] = 10,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    report: ReportOption = None,
) -> None:
    """Natural frequencies in water, kinds of mode, and masses."""
    loaded = open_case(case, settings, csv, report)
    import screen
    from screen.cli.terminal import say, show
    from screen.report.modes import tables

    result = screen.modes(loaded, count)
    if report:
        from screen.report.modes.page import modes_page

        write_report(report, modes_page(loaded, result))

    def show_modes() -> None:
        say(result.name)
        show(tables.modes_table(result), *tables.mass_tables(result))

    deliver(result, show_modes, as_json, csv, tables.modes_rows)
