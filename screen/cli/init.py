"""``screen init``."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

import typer

from screen.cli.common import JsonOption
from screen.errors import InputError


@dataclass(frozen=True)
class _Outcome:
    examples: dict[str, str]
    written: str | None
    warnings: list[str] = field(default_factory=list)


def init(
    example: Annotated[str | None, typer.Argument(help="Leave out to list the examples.")] = None,
    path: Annotated[Path | None, typer.Argument(help="A new file, or a folder; EXAMPLE.yaml by default.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Write a commented case to start from, or list the examples."""
    from screen.case.catalogue import example_path, examples
    from screen.case.opening import command_for
    from screen.case.text.document import read_document
    from screen.report.common.files import check_outputs, json_text, write_atomically

    message = "\n".join(f"{name:18}  {summary}" for name, summary in examples().items())
    if example is not None:
        source = example_path(example)
        path = path or Path()
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
            path /= source.name
        if os.path.lexists(path):
            raise InputError(f"{path}: exists already. Choose another name, or remove it first.")
        check_outputs([path], [])
        write_atomically(path, source.read_bytes())
        command = command_for(read_document(source, example))
        message = f"Wrote {path}. Next: screen {command} {path}"
    typer.echo(json_text(_Outcome(examples(), str(path) if path else None)) if as_json else message)
