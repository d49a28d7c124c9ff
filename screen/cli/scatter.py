"""``screen scatter``."""

from pathlib import Path
from typing import Annotated

import typer

from screen.cli.common import CsvOption, JsonOption, deliver


def scatter(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A scatter diagram or a series: CSV, text or xlsx.")],
    period: Annotated[
        str | None, typer.Option(metavar="tp|tz|te|t1", help="The kind of period, where the header does not say.")
    ] = None,
    directions: Annotated[
        str | None,
        typer.Option(metavar="KIND", help="from-compass, to-compass, from-math or to-math; or ignore."),
    ] = None,
    x_bearing: Annotated[
        float | None, typer.Option(metavar="DEGREES", help="The compass bearing of +x; 90, east, by default.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Of a workbook that has several.")] = None,
    as_json: JsonOption = False,
    csv: CsvOption = None,
) -> None:
    """Show how a metocean file is read."""
    import screen
    from screen.cli.terminal import say, show
    from screen.report.common.files import check_outputs

    result = screen.scatter(file, period, directions, x_bearing, sheet)
    check_outputs([csv], [file])
    from screen.report.scatter.tables import scatter_rows, scatter_tables

    def show_scatter() -> None:
        say(f"{result.file}: {len(result.sea_states):,} sea states, mean Hs {result.mean_hs:.3f} m")
        say("\nUnderstood", "bold")
        for topic, words in result.understood.items():
            say(f"- {topic}: {words}")
        say("\nDropped", "bold")
        for words in result.dropped or ["nothing"]:
            say(f"- {words}")
        show(*scatter_tables(result))

    deliver(result, show_scatter, as_json, csv, scatter_rows)
