"""Frequencies and masses as tables of text."""

from dataclasses import astuple, fields
from typing import Any

from screen.report.common.tables import Table
from screen.report.run.hull import flotation_table
from screen.studies.modes import ModesResult


def modes_table(result: ModesResult) -> Table:
    rows = [
        [str(number), f"{mode.frequency_hz:.4f}", f"{1 / mode.frequency_hz:.3f}", mode.kind, mode.description]
        for number, mode in enumerate(result.modes, start=1)
    ]
    return Table("Natural modes", [">Mode", ">Frequency, Hz", ">Period, s", "Kind", "Motion"], rows)


def mass_tables(result: ModesResult) -> list[Table]:
    headings = [f">{field.name.capitalize()}" for field in fields(result.mass_kg)]
    masses = Table("Masses, t", headings, [[f"{mass / 1000:,.1f}" for mass in astuple(result.mass_kg)]])
    return [masses, flotation_table(result.flotation)] if result.flotation else [masses]


def modes_rows(result: ModesResult) -> list[list[Any]]:
    rows = ([number, *astuple(mode)] for number, mode in enumerate(result.modes, start=1))
    return [["mode", "frequency_hz", "kind", "description"], *rows]
