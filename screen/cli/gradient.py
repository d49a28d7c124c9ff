"""``screen gradient``."""

from typing import Annotated

import typer

from screen.cli.common import (
    CaseArgument,
    CsvOption,
    JsonOption,
    MethodOption,
    NoStoreOption,
    SetOption,
    StoreOption,
    deliver,
    open_case,
    store_folder,
    with_stored_programs,
)


def gradient(
    case: CaseArgument,
    detail: Annotated[str | None, typer.Option(metavar="NAME", help="The worst by default.")] = None,
    method: MethodOption = "dirlik",
    settings: SetOption = None,
    verify: Annotated[bool, typer.Option("--verify", help="Check against finite differences.")] = False,
    top: Annotated[int, typer.Option(min=1, help="How many values to print.")] = 15,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    store: StoreOption = None,
    no_store: NoStoreOption = False,
) -> None:
    """What each diameter, wall and growth thickness does to a life."""
    loaded = open_case(case, settings, csv)
    import screen
    from screen.cli.terminal import say, show
    from screen.report.common.tables import figure
    from screen.report.sizing.tables import gradient_rows, gradient_table

    folder = store_folder(store, no_store)
    result = with_stored_programs(folder, lambda: screen.gradient(loaded, detail, method, verify=verify))

    def show_gradient() -> None:
        say(f"{result.name}: {result.detail} has a life of {figure(result.life_years)} years by {result.method}")
        show(gradient_table(result, top))

    deliver(result, show_gradient, as_json, csv, gradient_rows)
