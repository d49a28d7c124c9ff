"""``screen run``."""

from typing import TYPE_CHECKING, Annotated

import typer

from screen.cli.common import (
    CaseArgument,
    CsvOption,
    JsonOption,
    MethodOption,
    ReportOption,
    SetOption,
    deliver,
    open_case,
    parse_settings,
    write_report,
)
from screen.errors import InputError, abridge

if TYPE_CHECKING:
    from screen.case.schema.case import Case
    from screen.studies.run import RunResult


def run(
    case: CaseArgument,
    method: MethodOption = "dirlik",
    settings: SetOption = None,
    period_rule: Annotated[int | None, typer.Option(help="Of Hapel's method: 1, 2, 3, or 4 (default).")] = None,
    linearised: Annotated[bool, typer.Option("--linearised", help="Leave out the non-linear correction.")] = False,
    top: Annotated[int, typer.Option(min=1, help="How many details to print.")] = 10,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with status 1 if a utilisation is over 1, or a caveat blocks a pass.")
    ] = False,
    watch: Annotated[bool, typer.Option("--watch", help="Run again whenever the case is saved.")] = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    report: ReportOption = None,
) -> None:
    """Damage and life of every weld and joint."""
    if period_rule is not None and method != "hapel":
        raise InputError("--period-rule belongs to Hapel's method. Add --method hapel.")
    implied = ["analysis.nonlinear_correction=false"] * linearised
    implied += [f"hapel.period_rule={period_rule}"] * (period_rule is not None)
    if watch and check:
        raise InputError("--check has no effect with --watch, which does not end. Remove one.")
    runs: list[tuple[Case, RunResult]] = []

    def load() -> "Case":
        return open_case(case, [*(settings or []), *implied], csv, report)

    def screen_once(loaded: "Case") -> None:
        import screen
        from screen.report.run.tables import run_rows

        result = screen.run(loaded, method)
        runs[:] = [*runs[-1:], (loaded, result)]
        if report:
            from screen.report.run.page import run_page

            write_report(report, run_page(loaded, result))
        deliver(result, lambda: show_run(runs, top), as_json, csv, run_rows)

    if watch:
        from screen.cli.watch import watch as watch_case
        from screen.pipeline.methods import check_method

        check_method(method)  # no edit of the case could mend it
        watch_case(case, parse_settings(settings), load, screen_once)
        return
    screen_once(load())
    if check and not runs[0][1].passes:
        raise typer.Exit(1)


def show_run(runs: list[tuple["Case", "RunResult"]], top: int) -> None:
    """The last of `runs`: in full, or with what changed if there is one before it."""
    from screen.cli.terminal import say, show
    from screen.report.run import tables
    from screen.report.run.changes import changes_table
    from screen.report.run.hull import motion_tables

    result = runs[-1][1]
    first_frequency = result.frequencies_hz[result.rigid_modes]
    say(
        f"{result.name}: {result.method}, {len(result.sea_states)} sea states, "
        f"first frequency {first_frequency:.3f} Hz, {result.steel_mass_kg / 1000:,.0f} t of steel"
    )
    say(tables.verdict(result), "bold green" if result.passes else "bold red")
    if len(runs) > 1:
        show(tables.details_table(result, top), changes_table(*runs))
        return
    joints, causes = tables.joint_tables(result, min(top, 5)), tables.causes_tables(result)
    loads = motion_tables(result.hull, result.sea_states) if result.hull else [tables.loads_table(result)]
    show(tables.details_table(result, top), *joints, *causes, *loads)
    say("\nConventions", "bold")
    for topic, words in result.conventions.items():
        if topic != "equivalent loads":
            say(f"- {topic}: {words}", "dim")
    say("\nNot assessed", "bold")
    for reason, names in result.not_assessed.items():
        say(f"- {abridge(names, 3)}: {reason}", "dim")
