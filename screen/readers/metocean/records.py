"""Sea states one to a row: a scatter diagram if a column gives their occurrence, otherwise a series."""

import re
from dataclasses import replace

import numpy as np

from screen.errors import abridge
from screen.readers.metocean import headings
from screen.readers.metocean.classes import COMPASS_POINTS, Class, centres, read_class, read_sector
from screen.readers.metocean.columns import Columns
from screen.readers.metocean.coverage import note_coverage, times_from_parts, times_from_text
from screen.readers.metocean.headings import PERIODS, UNSTATED, Heading, words
from screen.readers.metocean.observations import (
    NAMES,
    Notes,
    Observations,
    Request,
    error_at,
    possible_share,
    refuse_out_of_range,
)
from screen.readers.metocean.totals import check_totals, is_total, note_unit, occurrence, stated_number
from screen.readers.table import Row

MISSING_WORDS = {"", "-", "--", "nan", "na", "n/a", "#n/a", "null", "none", "mm"}
MISSING_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 32767, 32768)
"""With either sign."""
NEGATIVE_CODES = (-1, -9, -9.9, -9.99)
CALM = 0.25  # m; a hindcast gives lower seas periods of under a second
NOTICEABLE_LOSS = 0.02  # of the records that have a wave height
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])", re.IGNORECASE)  # not a spreadsheet's error, such as #DIV/0!


def _tidy(table: Columns, notes: Notes) -> tuple[Columns, list[Row]]:
    """The table without remarks, repeated headings and totals; and the rows of totals."""
    body, totals, skipped, width = [], [], [], len(table.headings)
    names, least = [heading.text for heading in table.headings[1:]], max(h.column for h in table.headings if h.text) + 1
    for row in table.body:
        cells = row.cells
        if not cells[0][:1].isdigit():
            filled = [cell for cell in cells if cell]
            if any(map(is_total, filled[:1])):
                totals.append(row)
                continue
            wordy = len(filled) == 1 or not any(re.match(r"[-+.<>]*\d", cell) for cell in filled)
            if _COMMENT.match(cells[0]) or cells[1:] == names or (wordy and re.match(r"[^\W\d]", filled[0])):
                skipped.append(str(row.line))
                continue
        if len(cells) != width:
            if len(cells) < least or any(cells[width:]):
                raise error_at(
                    table.rows,
                    row.line,
                    f"has {len(cells)} cells under {width} headings. Correct the row, and check that the file is "
                    "whole; if commas mark decimals, put semicolons between the cells.",
                )
            row = Row(row.line, cells + [""] * (width - len(cells)))
        body.append(row)
    if not body:
        raise error_at(table.rows, table.line, "no sea state follows these headings. Give one a row.")
    if skipped:
        notes.dropped.append(f"text on line {abridge(skipped)}")
    return replace(table, body=body), totals


def _factor(table: Columns, quantity: str, heading: Heading) -> float:
    if (factor := headings.unit_factor(quantity, heading.unit)) is None:
        usual = {"hs": "m, cm or ft", "period": "s", "wind": "m/s, km/h or knots"}[quantity]
        raise error_at(table.rows, table.line, f"{heading.unit!r} is no unit for {heading.text!r}. Give {usual}.")
    return factor


def _refuse_cell(table: Columns, heading: Heading, row: int, fix: str) -> Exception:
    cell = table.body[row].cells[heading.column]
    found = f"holds {cell[:40]!r}" if cell else "is empty"
    return error_at(table.rows, table.body[row].line, f"{heading.text!r} {found}. {fix}")


def _measured(table: Columns, quantity: str, heading: Heading) -> np.ndarray:
    """A column of a series, with NaN for what is missing."""
    cells, read = table.cells(heading), {}
    for cell in dict.fromkeys(cells):
        value = np.nan if cell.casefold() in MISSING_WORDS else table.rows.number(cell)
        value = COMPASS_POINTS.get(cell.casefold()) if value is None and quantity == "direction" else value
        if value is None:
            raise _refuse_cell(table, heading, cells.index(cell), "Give a number, or leave a missing one blank.")
        read[cell] = value
    values, factor = np.array([read[cell] for cell in cells]), _factor(table, quantity, heading)
    coded = np.isin(np.abs(values), MISSING_CODES)
    if quantity == "direction":  # 99° is a direction, and so is -99° where others are negative too
        negative = values[(values < 0) & ~coded & ~np.isin(values, NEGATIVE_CODES)]
        coded = (coded & (np.abs(values) > 360)) | ((values < 0) & (not negative.size))
    else:
        coded = (coded & ((values < 0) | (factor * values > 40))) | np.isin(values, NEGATIVE_CODES)
    coded |= (np.abs(values) > 1e19) | ((values == 0) & (quantity == "period"))  # netCDF's fill values; a dead sensor
    return factor * np.where(coded, np.nan, values)


def _classed(table: Columns, quantity: str, chosen: list[Heading], notes: Notes) -> np.ndarray:
    """A column of a scatter diagram, or the middle of two that hold limits."""
    read = []
    for heading in chosen:
        cells = table.cells(heading)
        if quantity == "direction":
            values = np.array([read_sector(cell) for cell in cells], float)
        else:
            numbers = (stated_number(table.rows, cell) for cell in cells)
            classes = [read_class(cell) if n is None else Class(n, n) for n, cell in zip(numbers, cells, strict=True)]
            if None in classes:
                raise _refuse_cell(table, heading, classes.index(None), "Give a number, or a range such as 1-2.")
            values = centres([own for own in classes if own])
            for cell, own, centre in zip(cells, classes, values, strict=True):
                if own and own.is_open:
                    notes.understood[f"class {cell}"] = f"open-ended, taken at {centre:g}"
        if np.isnan(values).any():
            raise _refuse_cell(table, heading, int(np.isnan(values).argmax()), "Give a number, or a rising range.")
        read.append(np.clip(values, -1e9, 1e9) * _factor(table, quantity, heading))
    low, high = read[0], read[-1]
    return (low + (high - low) % 360 / 2) % 360 if quantity == "direction" and len(read) == 2 else (low + high) / 2


def _period(table: Columns, request: Request, series: bool) -> tuple[str, list[Heading]]:
    found = {kind: chosen for kind in PERIODS if (chosen := table.choose(kind))}
    if series:  # a buoy keeps the columns that it does not measure
        order = sorted(found, key=lambda kind: kind != request.period)
        filled = next((kind for kind in order if not np.isnan(_measured(table, "period", found[kind][0])).all()), None)
        found = {filled: found[filled]} if filled and not request.period else found
    place = f"{table.rows.label}:{table.line}"
    if found:
        kind = headings.period_kind(list(found) if request.period else list(found)[:1], request, place)
        return kind, found[kind]
    if not (chosen := table.choose(UNSTATED)):
        raise error_at(table.rows, table.line, "no column gives a wave period. Head one Tp, Tz, Te or T1.")
    return headings.period_kind(headings.period_kinds(table.titles), request, place), chosen


def _weight_column(table: Columns) -> Heading | None:
    """None for a series."""
    found = table.of("weight") or ([] if table.of("time") else table.of("maybe weight"))
    if not found and not table.of("time"):
        unknown = [own for own in table.headings if own.quantity is None and (own.text or own.column)]
        if unknown := [own for own in unknown if any(table.cells(own))]:
            raise error_at(
                table.rows,
                table.line,
                f"no column gives a probability or a time, and {unknown[0].text or unknown[0].column + 1!r} could be "
                "either. Head it 'probability' or 'time', or remove it.",
            )
    for other in found[1:]:  # counts beside percentages say the same
        first, second = (_occurrences(table, heading) for heading in (found[0], other))
        if np.abs(first * second.sum() - second * first.sum()).sum() > 0.05 * first.sum() * second.sum():
            raise error_at(
                table.rows, table.line, f"{found[0].text!r} and {other.text!r} give different shares. Remove one."
            )
    return found[0] if found else None


def _occurrences(table: Columns, heading: Heading) -> np.ndarray:
    return np.array([occurrence(table.rows, row.line, row.cells[heading.column]) for row in table.body])


def _times(table: Columns) -> np.ndarray | None:
    clock = table.of("time")
    if re.fullmatch(
        r"(yy|yyyy|year) (mm|month) (dd|day)( hh| hour)?( mm| minute)?", words(" ".join(h.text for h in clock))
    ):
        try:
            return times_from_parts([np.array(table.cells(heading), float) for heading in clock])
        except ValueError:
            return None
    columns = [table.cells(heading) for heading in clock[:2]]
    return times_from_text([" ".join(parts) for parts in zip(*columns, strict=True)]) if clock else None


def _complete_records(table: Columns, values: dict[str, np.ndarray], notes: Notes) -> np.ndarray:
    """Which records of a series have every quantity. An optional one that is never measured leaves `values`."""
    kept = np.ones(len(table.body), bool)
    for quantity in list(values):
        missing = kept & np.isnan(values[quantity])
        if missing.sum() == kept.sum():
            if quantity in ("hs", "period"):
                raise error_at(
                    table.rows, table.line, f"the {NAMES[quantity]} is missing in every record. Check the file."
                )
            del values[quantity]
            continue
        if missing.any():
            notes.dropped.append(f"records with no {NAMES[quantity]}: {missing.sum():,}")
        if quantity != "hs" and missing.sum() > NOTICEABLE_LOSS * kept.sum():
            before, after = (np.clip(values["hs"][rows], 0, 30).mean() for rows in (kept, kept & ~missing))
            notes.warnings.append(
                f"{missing.sum() / kept.sum():.0%} of the records with a wave height have no {NAMES[quantity]}. "
                f"Leaving them out takes the mean Hs from {before:.3f} to {after:.3f} m."
            )
        kept &= ~missing
    calm = (values["hs"] < CALM) & (values["period"] > 0)
    values["period"] = np.where(calm, np.maximum(values["period"], 1.0), values["period"])
    return kept


def _convention(table: Columns, chosen: list[Heading], request: Request) -> str:
    text = f"{chosen[0].text} {chosen[0].unit}" if len(chosen) == 1 else chosen[0].unit
    names = {words(heading.text) for heading in table.headings}
    if words(chosen[0].text) == "vmdr" or (words(chosen[0].text) == "mwd" and "wvht" in names):
        text = "from compass"  # as Copernicus and NDBC define these names
    if table.body[0].cells[chosen[0].column].casefold() in COMPASS_POINTS:
        text += " compass"
    return headings.direction_convention(text, table.titles, request, f"{table.rows.label}:{table.line}")


def read_records(table: Columns, request: Request) -> Observations:
    notes, rows = Notes(), table.rows
    table, totals = _tidy(table, notes)
    weights = _weight_column(table)
    kind, periods = _period(table, request, series=weights is None)
    chosen = {"hs": table.choose("hs"), "period": periods}
    if not chosen["hs"]:
        raise error_at(rows, table.line, "a column gives one limit of Hs, and none the other. Add it, or give centres.")
    wanted = {"direction": request.directions != "ignore", "wind": request.wind, "gamma": weights is not None}
    chosen |= {quantity: found for quantity, asked in wanted.items() if asked and (found := table.choose(quantity))}
    if request.directions == "ignore" and table.of("direction"):
        notes.dropped.append("the directions, as asked")

    if weights is None:
        if any(len(found) > 1 for found in chosen.values()):
            raise error_at(rows, table.line, "these classes have no occurrences. Add a column headed 'probability'.")
        values = {quantity: _measured(table, quantity, found[0]) for quantity, found in chosen.items()}
        kept = _complete_records(table, values, notes)
        weight, layout = np.ones(kept.sum()), f"a series of {len(kept):,} records, of which {kept.sum():,} are used"
        if not table.of("time"):
            notes.warnings.append("No column gives a probability or a time, so every row counts the same.")
    else:
        weight = _occurrences(table, weights)
        if not weight.any():
            raise error_at(rows, table.line, f"{weights.text!r} is zero in every row. Give at least one sea state.")
        if len(table.body) > 1 and not any(table.body[-1].cells[own[0].column] for own in chosen.values()):
            totals, table, weight = [*totals, table.body[-1]], replace(table, body=table.body[:-1]), weight[:-1]
        for line, cells in totals:
            stated = stated_number(rows, cells[weights.column] if weights.column < len(cells) else cells[-1])
            check_totals(weight[None], [stated], [f"line {line}"], notes)
            notes.dropped.append(f"the total on line {line}")
        values = {quantity: _classed(table, quantity, found, notes) for quantity, found in chosen.items()}
        if not (kept := weight > 0).all():
            notes.dropped.append(f"rows that never occur: {(~kept).sum():,}")
        weight, layout = weight[kept], f"{len(kept):,} rows"

    values = {quantity: column[kept] for quantity, column in values.items()}
    lines = np.array([row.line for row in table.body])[kept]
    for quantity, column in values.items():
        refuse_out_of_range(rows, quantity, column, lines)
    if not weight.size or possible_share(values["hs"], values["period"], weight) < 0.9:
        raise error_at(rows, table.line, "these waves are too steep to exist. Check the headings' order and units.")

    sources = {quantity: " and ".join(repr(own.text) for own in chosen[quantity]) for quantity in values}
    sources["period"] = f"{kind.capitalize()}, from {sources['period']}"
    sources = {NAMES[quantity]: text if quantity == "period" else f"from {text}" for quantity, text in sources.items()}
    notes.understood = {"layout": layout, **sources, **notes.understood}
    if weights:
        note_unit(weight, f"{weights.text} {weights.unit}", notes)
    else:
        times = _times(table)
        note_coverage(None if times is None else times[kept], notes)
    used = [weights, *(heading for quantity in values for heading in chosen[quantity])]
    unused = [
        own.text for own in table.headings if own.text and own not in used and (weights or own.quantity != "time")
    ]
    if unused:
        notes.dropped.append(f"the columns {abridge(map(repr, unused), 16)}")
    convention = _convention(table, chosen["direction"], request) if "direction" in values else None
    height = headings.wind_height(chosen["wind"][0].text) if "wind" in values else None
    return Observations("rows" if weights else "series", values, weight, kind, notes, convention, height)
