"""Frequencies and masses as tables of text."""

from dataclasses import astuple, fields
from typing import Any

from screen.report.common.tables import Table
from screen.studies.modes import ModesResult


def modes_table(result: ModesResult) -> Table:
    rows = [
        [str(number), f"{mode.frequency_hz:.4f}", f"{1 / mode.frequency_hz:.3f}", mode.kind, mode.description]
        for number, mode in enumerate(result.modes, start=1)
    ]
    return Table("Natural modes", [">Mode", ">Frequency, Hz", ">Period, s", "Kind", "Motion"], rows)


def masses_table(result: ModesResult) -> Table:
    headings = [f">{field.name.capitalize()}" for field in fields(result.mass_kg)]
    return Table("Masses, t", headings, [[f"{mass / 1000:,.1f}" for mass in astuple(result.mass_kg)]])


def modes_rows(result: ModesResult) -> list[list[Any]]:
    rows = ([number, *astuple(mode)] for number, mode in enumerate(result.modes, start=1))
    return [["mode", "frequency_hz", "kind", "description"], *rows]
