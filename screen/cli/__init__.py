"""The ``screen`` command. Each subcommand imports its solver only when it runs."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from screen import __version__
from screen.cli import (
    farm,
    gradient,
    growth,
    importing,
    init,
    joint,
    modes,
    run,
    scatter,
    scf,
    size,
    strength,
    validate,
)
from screen.cli.heartbeat import reporting_steps
from screen.cli.interrupts import prompt_interrupts
from screen.cli.streams import ClosedPipeError, watched_streams
from screen.errors import ConvergenceError, InputError, restoring_convergence_errors

CLOSED_PIPE = 141  # the exit status, as shells have it

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    run.run,
    modes.modes,
    gradient.gradient,
    strength.strength,
    size.size,
    growth.growth,
    validate.validate,
    joint.joint,
    scf.scf,
    scatter.scatter,
    farm.farm,
    init.init,
):
    app.command()(command)
app.command("import")(importing.import_model)  # a keyword, so it cannot be the function's name


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"owt-screen {__version__}")
        raise typer.Exit


@app.callback()
def _screen(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Fatigue screening of offshore wind support structures. Try: screen run oc4-jacket"""


def _collect_garbage_rarely() -> None:
    """Imports make many objects and no garbage. Searching them, and once more at exit, takes a tenth of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main() -> None:
    """Run the command. Bad input and a failure to converge end with one message and exit status 2."""
    _collect_garbage_rarely()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a legacy code page has no Greek
    try:
        with (
            prompt_interrupts(),
            watched_streams() as streams,
            reporting_steps(*streams),
            restoring_convergence_errors(),
        ):
            app(prog_name="screen")
    except (InputError, ConvergenceError) as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(2)
    except ClosedPipeError:
        sys.exit(CLOSED_PIPE)
