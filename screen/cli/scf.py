"""``screen scf``."""

from pathlib import Path
from typing import Annotated

import typer

from screen.cli.common import (
    CsvOption,
    JsonOption,
    NoStoreOption,
    ReportOption,
    SetOption,
    StoreOption,
    deliver,
    parse_settings,
    store_folder,
    write_report,
)


def scf(
    file: Annotated[
        str, typer.Argument(metavar="JOINT.yaml", help="A joint file with a geometry, or an example such as k-joint.")
    ],
    settings: SetOption = None,
    variant: Annotated[str | None, typer.Option(metavar="NAME", help="Take this variant's geometry.")] = None,
    mesh: Annotated[
        Path | None, typer.Option(metavar="FILE.vtu", help="Write the mesh and its stresses for ParaView.")
    ] = None,
    store: StoreOption = None,
    no_store: NoStoreOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    report: ReportOption = None,
) -> None:
    """SCFs and influence factors from a shell model of a joint."""
    from screen.case.joint_file.opening import load_shell_file
    from screen.case.schema.case import document_of
    from screen.jobs.store import named_files
    from screen.report.common.files import check_outputs, write_atomically

    loaded = load_shell_file(file, parse_settings(settings))
    check_outputs([csv, report, mesh], [document_of(loaded).path, *named_files(document_of(loaded))])
    from screen.cli.terminal import say, show
    from screen.disk import Store
    from screen.report.scf import tables
    from screen.studies.scf.study import shell_result

    result = shell_result(
        loaded, variant, Store(store_folder(store, no_store)), lambda step: typer.echo(step, err=True)
    )
    if mesh:
        from screen.report.scf.vtu import vtu_text

        write_atomically(mesh, vtu_text(result))
    if report:
        from screen.report.scf.page import scf_page

        write_report(report, scf_page(loaded, result))

    def show_factors() -> None:
        say(result.name)
        say(tables.scf_verdict(result), "bold")
        show(tables.governing_table(result), tables.flexibility_table(result), tables.meshes_table(result))

    deliver(result, show_factors, as_json, csv, tables.scf_rows)
