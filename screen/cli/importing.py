"""``screen import``."""

from pathlib import Path
from typing import Annotated

import typer

from screen.cli.common import JsonOption, deliver


def import_model(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An OpenFAST .fst file, a SubDyn file or windIO.")],
    output: Annotated[Path, typer.Option("--output", metavar="CASE.yaml", help="Where to write the case.")],
    water_depth: Annotated[
        float | None, typer.Option(metavar="M", help="For a windIO file; version 2 has no depth of its own.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Write a commented case from an OpenFAST, SubDyn or windIO model."""
    import screen
    from screen.cli.terminal import say
    from screen.report.common.files import check_outputs, write_atomically

    result = screen.import_case(file, water_depth)
    check_outputs([output], [Path(name) for name in result.files])
    write_atomically(output, result.text)

    def show() -> None:
        say(f"Wrote {output} from the {result.kind} model {file}. Next: screen modes {output}")
        for heading, remarks in (("Assumed", result.assumed), ("Left out", result.left_out)):
            say(f"\n{heading}", "bold")
            for remark in remarks:
                say(f"- {remark}")

    deliver(result, show, as_json, None, lambda _: [])
