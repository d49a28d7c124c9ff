"""Metocean files, however they are laid out or saved; and case files that are untidy, damaged or too large."""

import io
import os
import random
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook

import screen
from screen.case.catalogue import sea_states
from screen.case.opening import with_overrides
from screen.case.schema.case import document_of
from screen.case.text.writing import case_text
from screen.environment.seas import long_term_seas
from screen.readers import workbook
from screen.readers.metocean import reading
from tests.helpers import DATA, PILE, case_of, damages, deviation
from tests.hindcast import hindcast, hindcast_text

SHARED = Path(__file__).parents[3] / "shared" / "reference" / "files"
CASE = PILE.read_text("utf-8")
TURBINE = {"hub_height": 87, "rotor_diameter": 126, "operating_table": "nrel-5mw"}

EXPECTED = [(0.5, 5.5, 0.3), (0.5, 6.5, 0.2), (1.5, 5.5, 0.1), (1.5, 6.5, 0.25), (1.5, 7.5, 0.05), (2.5, 7.5, 0.1)]
MATRIX = "Hs/Tp,5.5,6.5,7.5\n0.5,30,20,0\n1.5,10,25,5\n2.5,0,0,10\n"
TOTALLED = "Hs/Tp,5-6,6-7,7-8,Total\n0-1,30,20,,50\n1-2,10,25,5,40\n2-3,,,10,10\nSum,40,45,15,100\n"
ROWS = "Hs [m],Tp [s],probability\n" + "".join(f"{hs},{tp},{share}\n" for hs, tp, share in EXPECTED)
RECORDS = [(hs, tp) for hs, tp, share in EXPECTED for _ in range(round(20 * share))]
SERIES = "time,Hs,Tp\n" + "".join(f"2001-01-01 {hour:02}:00,{hs},{tp}\n" for hour, (hs, tp) in enumerate(RECORDS))
BLOCKS = (
    "Direction that waves are coming from; compass\nDirection 270\nHs/Tp,5.5,6.5\n0.5,30,20\n1.5,10,25\n"
    "Direction 345-15\nHs/Tp,6.5,7.5\n1.5,0,5\n2.5,0,10\n"
)
LAYOUTS = {
    "centres": MATRIX,
    "ranges, blanks and totals": TOTALLED,
    "transposed": "Tp \\ Hs,0.5,1.5,2.5\n5.5,.3,.1,\n6.5,.2,.25,\n7.5,,.05,.1\n",
    "falling, per mille": "Hs/Tp [‰],7.5,6.5,5.5\n2.5,100,-,-\n1.5,50,250,100\n0.5,-,200,300\n",
    "open ends, counts": "Hs/Tp,<6,6-7,>7\n<1,6,4,0\n1-2,2,5,1\n≥2,0,0,2\n",
    "signs of per cent": "Hs/Tp;5-6;6-7;7-8\n0-1;30,0%;20%;\n1-2;10%;25%;5%\n2-3;;;10%\n",
    "labelled shares": "Hs/Tp,5-6 | 40%,6-7 | 45%,7-8 | 15%\n0-1 | 50%,30,20,\n1-2 | 40%,10,25,5\n2-3 | 10%,,,10\n",
    "axes named apart": ",,Peak period [s],,\n,,5.5,6.5,7.5\nHs [m],0.5,30,20,\n,1.5,10,25,5\n,2.5,,,10\nBy us,,,,\n",
    "axes named in two rows": "Tp (s),5.5,6.5,7.5\nHs (m),,,\n0.5,30,20,0\n1.5,10,25,5\n2.5,0,0,10\n",
    "limits in two rows and columns": "Hs,Tp,5,6,7\n,,6,7,8\n0,1,30,20,0\n1,2,10,25,5\n2,3,0,0,10\n",
    "spaces, no corner": "Hs and Tp\n    5.5 6.5 7.5\n0.5 30 20 0\n1.5 10 25 5\n2.5 0 0 10\n",
    "centimetres": "Hs (cm) / Tp (s),5.5,6.5,7.5\n50,30,20,0\n150,10,25,5\n250,0,0,10\n",
    "remarks": MATRIX.replace("7.5", "7.5,Remarks").replace("25,5", "25,5,usual"),
    "a matrix for each direction": BLOCKS,
    "rows": ROWS,
    "rows with a total": ROWS + "Total,,1.0\n",
    "rows of ranges": "Hs,Tp,hours\n"
    + "".join(f"{h - 0.5}-{h + 0.5},{t - 0.5} to {t + 0.5},{p}\n" for h, t, p in EXPECTED),
    "rows of limits": "hs_min,hs_max,tp,count\n"
    + "".join(f"{h - 0.5},{h + 0.5},{t},{200 * p:g}\n" for h, t, p in EXPECTED),
    "series": SERIES,
}


@pytest.fixture
def save(tmp_path):
    def write(content, name="seas.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def cells(result):
    return np.array(sorted((sea.hs, sea.tp, sea.probability) for sea in result.sea_states))


def xlsx(**sheets):
    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell or None

    book, content = Workbook(), io.BytesIO()
    for name, text in sheets.items():
        page = book.create_sheet(name)
        for line in text.splitlines():
            page.append([value(cell) for cell in line.split(",")])
    book.save(content)
    return content.getvalue()


def with_file(path, changes=None, **options):
    return case_of(PILE, {"site.sea_states": {"file": str(path), **options}, **(changes or {})})


@pytest.mark.skipif(not SHARED.is_dir(), reason="other people's files are not part of the project")
@pytest.mark.parametrize(
    ("name", "mean_hs", "records"),
    [
        ("scatter_metno_hs_tp.csv", 2.441, None),
        ("scatter_k13_wind_wave_bins.csv", 1.379, 69),
        ("scatter_mhkit_long.csv", 2.355, 32),
        ("buoy_ndbc_46097h201908qc.txt", 1.195, 744),
    ],
)
def test_public_files(cli, name, mean_hs, records):
    found = cli("scatter", SHARED / name, "--json").json
    assert found["mean_hs"] == pytest.approx(mean_hs, abs=5e-4)
    assert sum(sea["hs"] * sea["probability"] for sea in found["sea_states"]) == pytest.approx(mean_hs, abs=2e-3)
    assert records in (None, found["records"])
    assert ["only 31 days" in warning for warning in found["warnings"]] == [True] * (records == 744)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_sea_states(save, layout):
    found = screen.scatter(save(LAYOUTS[layout]))
    assert cells(found) == pytest.approx(np.array(EXPECTED))
    assert bool(found.warnings) == (layout in ("series", "open ends, counts"))


UNTIDY = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "code page": lambda text: f"Målinger, 55° N\n{text}".encode("cp1252"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "upper case": str.upper,
    "lower case": str.lower,
    "empty rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "title": lambda text: f"Site 4, version 1.2\nHs and period, 1990 to 2020\n{text}",
    "workbook": lambda text: xlsx(seas=f"A title\n\n{text}"),
}


@pytest.mark.parametrize("change", UNTIDY)
@pytest.mark.parametrize("clean", [MATRIX, TOTALLED, ROWS, SERIES], ids=["matrix", "totals", "rows", "series"])
def test_untidy_file_reads_as_the_clean_one(save, clean, change):
    assert cells(screen.scatter(save(UNTIDY[change](clean)))) == pytest.approx(np.array(EXPECTED))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (MATRIX.replace("Tp", "T"), {}, ":1: the header does not say which period.*--period"),
        (ROWS.replace("Tp", "mean period"), {}, "does not say which period"),
        (MATRIX, {"period": "tz"}, "gives Tp, but --period is tz"),
        (MATRIX, {"period": "tq"}, "'tp', 'tz', 'te' or 't1'"),
        (MATRIX, {"directions": "to-math"}, "no wave directions"),
        (MATRIX, {"x_bearing": 10}, "no compass directions"),
        (MATRIX, {"sheet": "a"}, "no sheets"),
        (MATRIX.replace("25", "2S"), {}, ":3: '2S' is no count"),
        (MATRIX.replace("25", "-25"), {}, ":3: '-25' is no count"),
        (MATRIX.replace("\n1.5", "\n1.S"), {}, ":3: '1.S' is no class"),
        (MATRIX.replace("\n0.5", "\n0"), {}, "0 is no centre"),
        (MATRIX.replace("\n1.5", "\n0.5"), {}, "overlaps"),
        (MATRIX.replace("Hs/Tp", "Hs/direction"), {"period": "tp"}, "no matrix of Hs and period"),
        (MATRIX[:-4], {}, ":4: .*cut short"),
        (MATRIX.replace(",20,", ",,").replace(",", " "), {}, ":2: .*spaces do not show"),
        (MATRIX + MATRIX, {}, ":5: another matrix"),
        ("Labels are upper limits\n" + MATRIX, {}, "upper limits"),
        ("Tp,6,7\n6,1,1\n7,1,1\n", {}, "down or across"),
        (f"Wind speed 4\n{MATRIX}Wind speed 6\n{MATRIX}", {}, "each matrix adds up to 100"),
        (BLOCKS, {"directions": "to-compass"}, "gives directions as 'from'"),
        ("Hs,Tp,direction,p\n1,5,90,1\n", {}, "come from or go to.*--directions"),
        ("Hs,Tp,direction from,p\n1,5,90,1\n", {}, "come from or go to"),
        (ROWS.replace("probability", "Anteil"), {}, "'Anteil' could be either"),
        (ROWS.replace("Hs [m],Tp [s]", "Tp [s],Hs [m]"), {}, "outside 1 to 40"),
        (ROWS.replace("2.5", "#DIV/0!"), {}, ":7: .*holds '#DIV/0!'"),
        (BLOCKS.replace("5.5,6.5", "5.5,?"), {}, ":4: .*no header"),
        (ROWS.replace("[m]", "[kg]"), {}, "no unit for"),
        (ROWS.replace(".", ","), {}, ":2: .*semicolons"),
        ("Hs;Tp;count\n1;5;1.234\n2;6;987\n", {}, "thousands"),
        ("Hs,Hm0,Tp,p\n1,2,6,1\n", {}, "the same quantity"),
        (SERIES.replace("2.5,", "55,"), {}, ":20: the Hs 55 m"),
        (xlsx(a=MATRIX, b=ROWS), {}, "several sheets: a, b.*--sheet"),
        (xlsx(a=MATRIX), {"sheet": "b"}, "no sheet named 'b'"),
        (xlsx(a=MATRIX.replace("25", "=20+5")), {}, r"\[a\]:3: .*calculate"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), {}, "old or a password"),
        ("", {}, "is empty"),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "",
)
def test_doubt_is_named_and_not_guessed(save, content, options, message):
    with pytest.raises(screen.InputError, match=message):
        screen.scatter(save(content), **options)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (TOTALLED.replace(",40\n", ",47\n"), "line 3 states 47 and holds 40"),
        (TOTALLED.replace(",45,", ",54,"), "column '6-7' states 54 and holds 45"),
        (TOTALLED.replace(",100", ",110"), "the table states 110"),
        (LAYOUTS["labelled shares"].replace("50%", "58%"), "line 2 states 58"),
        (ROWS + "Total,,1.2\n", "line 8 states 1.2"),
        (ROWS.replace("0.5,5.5,0.3\n", ""), "add up to 0.7"),
        (MATRIX.replace("Hs/Tp", "Tp/Hs"), "could not exist the other way round"),
        (hindcast_text(hindcast(550, hours=24)[:3]), "some seasons count for too much"),
    ],
    ids=lambda value: value[-24:],
)
def test_warnings_reach_the_run(save, content, warning):
    path = save(content)
    (found,) = screen.scatter(path).warnings
    assert warning in found
    assert found in screen.run(with_file(path)).warnings


@pytest.mark.parametrize(("kind", "orders"), [("tz", (0, 2)), ("t1", (0, 1)), ("te", (-1, 0))])
@pytest.mark.parametrize("site", [{}, {"site.gamma": 3.3}, {"site.spectrum": "pierson-moskowitz"}], ids=str)
def test_the_spectrum_has_the_period_that_the_file_gives(save, kind, orders, site):
    seas = long_term_seas(with_file(save("Hs,T,p\n3,6,1\n"), site, period=kind))
    frequency = np.geomspace(0.02, 50, 20_000)
    lower, upper = (np.trapezoid(frequency**n * seas.spectrum(frequency)[0], frequency) for n in orders)
    assert (lower / upper) ** (1 / (orders[1] - orders[0])) == pytest.approx(6, rel=2e-4)


@pytest.mark.parametrize(
    ("heading", "cell", "options", "expected"),
    [
        ("direction", "300", {"directions": "from-compass"}, 330),
        ("direction", "300", {"directions": "to-compass"}, 150),
        ("direction", "300", {"directions": "from-math"}, 120),
        ("direction", "300", {"directions": "to-math"}, 300),
        ("direction", "300", {"directions": "ignore"}, None),
        ("direction", "180", {"directions": "from-compass", "x_bearing": 0}, 0),
        ("direction (going to; clockwise from north)", "345-15", {}, 90),
        ("direction from", "W", {}, 0),
    ],
)
def test_directions(save, heading, cell, options, expected):
    assert screen.scatter(save(f"Hs,Tp,{heading},p\n1,5,{cell},1\n"), **options).sea_states[0].direction == expected


def test_missing_codes_are_dropped_and_counted(save):
    rows = ["1 8 99.00 99", "99.00 99.00 99.00 999", "2 9 99.00 99", "MM MM MM MM", "-999 7 99.00 5", "3 99.0 99.00 5"]
    text = "#YY MM DD hh WVHT DPD APD MWD\n#yr mo dy hr m sec sec degT\n"
    path = save(text + "".join(f"2020 01 01 {hour:02} {row}\n" for hour, row in enumerate(rows)))
    found = screen.scatter(path)
    assert [(sea.hs, sea.tp, sea.direction) for sea in found.sea_states] == [(1, 8, 171), (2, 9, 171)]
    assert found.dropped[:2] == ["records with no Hs: 3", "records with no period: 1"]
    assert "mean Hs from 2.000 to 1.500" in found.warnings[0]
    with pytest.raises(screen.InputError, match="period is missing in every record"):
        screen.scatter(path, period="tz")


@pytest.mark.slow
@pytest.mark.parametrize("directional", [False, True])
def test_binning_keeps_the_damage_of_the_series(save, directional):
    columns = hindcast(1000)[: 3 + directional]
    if directional:  # few enough for each to be a load case of the unbinned run
        columns = (*columns[:3], columns[3] // 6 * 6)
    keys = ["hs", "tp", "direction"][: 2 + directional]
    every = [dict(zip(keys, row, strict=True), probability=1e-3) for row in np.transpose(columns[1:]).tolist()]
    every = [sea | {"direction": (270 - sea["direction"]) % 360} if directional else sea for sea in every]
    # The points around a weld count from the first direction, which this makes the same.
    case = with_file(save(hindcast_text(columns)))
    first = sea_states(case)[0]
    every.insert(0, {"hs": 1, "tp": 6, "direction": first.direction, "probability": 0})
    binned, exact = {d.name: d.damage for d in screen.run(case).details}, damages(PILE, {"site.sea_states": every})
    assert len(sea_states(case)) <= 400
    assert deviation([binned[name] for name in exact], list(exact.values())) < (0.02 if directional else 0.005)


def test_command_shows_what_was_read_and_its_csv_reads_back(cli, save):
    save(BLOCKS + "Source: our own\n")
    shown = cli("scatter", "seas.csv", "--csv", "out.csv")
    assert shown.status == 0
    assert all(words in shown.out for words in ("mean Hs 1.100 m", "2 matrices", "come from", "Source: our own"))
    first, again = (cli("scatter", name, "--json").json["sea_states"] for name in ("seas.csv", "out.csv"))
    assert len(again) == len(first)
    assert all(pytest.approx(sea) in again for sea in first)
    assert {sea["direction"] for sea in first} == {0, 270}
    assert "never overwritten" in cli("scatter", "seas.csv", "--csv", "seas.csv").err


def test_a_case_reads_the_file_beside_it_and_never_overwrites_it(cli, save, tmp_path):
    (tmp_path / "site").mkdir()
    save(MATRIX, "site/seas.csv")
    save(case_text(document_of(screen.load_case(PILE, {"site.sea_states": None}))), "site/case.yaml")
    case = ["site/case.yaml", "--set", "site.sea_states.file=seas.csv"]
    typed = damages(PILE, {"site.sea_states": [{"hs": h, "tp": t, "probability": p} for h, t, p in EXPECTED]})
    assert {d["name"]: d["damage"] for d in cli("run", *case, "--json").json["details"]} == pytest.approx(typed)
    assert "never overwritten" in cli("run", *case, "--csv", "site/seas.csv").err
    save(MATRIX.replace("25", "??"), "site/seas.csv")
    for command in ("run", "modes", "gradient", "size", "growth", "validate"):
        refused = cli(command, *case)
        assert (refused.status, refused.out) == (2, "")
        assert "seas.csv:3: '??'" in refused.err


def test_wind_speeds_count_only_with_a_turbine_and_at_its_hub(save):
    path, turbine = save("Hs,Tp,wind,p\n1,5,8,0.5\n1,5,12,0.5\n"), {"turbine": TURBINE}

    def speeds(changes, **options):
        return [sea.wind_speed for sea in sea_states(with_file(path, changes, **options))]

    assert speeds({}) == speeds(turbine, wind_height="ignore") == [None]
    assert speeds(turbine, wind_height="hub") == [8, 12]
    assert speeds(turbine, wind_height=10) == pytest.approx(np.array([8, 12]) * 8.7**0.14)
    with pytest.raises(screen.InputError, match=r"wind_height: .* does not say at what height"):
        speeds(turbine)
    with pytest.raises(screen.InputError, match="wind_height: has no effect"):
        speeds({}, wind_height=10)
    save("Hs,Tp,U10 [knots],p\n1,5,20,1\n")
    assert speeds(turbine) == pytest.approx([10.289 * 8.7**0.14], rel=1e-4)


@pytest.mark.parametrize(
    ("content", "changes", "message"),
    [
        (MATRIX, {"site.water_depth": 2}, "exceeds the water depth"),
        (BLOCKS, {"site.wave_direction": 30}, "every sea state has its own"),
        (MATRIX, {"turbine": TURBINE | {"availability": 0.9}}, "no sea state has a wind_speed"),
        (MATRIX.replace("Tp", "T"), {}, r"Set site\.sea_states\.period"),
        (MATRIX, {"site.sea_states": "seas.csv"}, r"Write \{file: seas\.csv\}"),
        (MATRIX, {"site.sea_states.file": "absent.csv"}, r"absent\.csv: cannot be read"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_the_checks_of_a_case_apply_to_its_file(save, content, changes, message):
    with pytest.raises(screen.InputError, match=message):
        with_file(save(content), changes)


def test_a_file_is_parsed_once_until_it_changes(save, monkeypatch):
    parsed, read_rows = [], reading.read_rows
    monkeypatch.setattr(reading, "read_rows", lambda *given: parsed.append(given) or read_rows(*given))
    path = save(SERIES)
    case, before = with_file(path), path.stat()
    screen.run(with_overrides(case, {"site.water_depth": 29, "site.gamma": 2}))
    assert len(parsed) == 1
    save(SERIES.replace("2.5,", "3.5,"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert max(sea.hs for sea in sea_states(with_file(path))) == 3.5


def test_a_case_written_elsewhere_still_finds_its_files(save, tmp_path):
    save("Hs,Tp,hub wind speed,p\n1,5,9,1\n")
    save((DATA / "hub_spectra.csv").read_bytes(), "hub.csv")
    turbine = TURBINE | {"hub_loads": [{"wind_speed": 9, "spectra": "hub.csv"}]}
    case = screen.load_case(save(CASE, "case.yaml"), {"site.sea_states": {"file": "seas.csv"}, "turbine": turbine})
    (tmp_path / "out").mkdir()
    moved = screen.load_case(save(case_text(document_of(case), tmp_path / "out"), "out/sized.yaml"))
    assert (moved.site.sea_states.file, moved.turbine.hub_loads[0].spectra) == ("../seas.csv", "../hub.csv")
    assert screen.run(moved).details[0].damage == screen.run(case).details[0].damage


def damaged(content, seed):
    chance, data = random.Random(seed), bytearray(content)
    pieces = [
        b"",
        b"\0",
        b"\xff",
        b"nan",
        b"1e999",
        b"1e300",
        b"-",
        b"0",
        b"9" * 400,
        b"Total",
        b"*a",
        b"!!int ",
        b"<<",
    ]
    pieces += [bytes([sign]) for sign in b'\n\t ,;."#%<>|[]{}:&']
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 20, len(data)])
        data[start:end] = chance.choice([*pieces, data[start:end] * 2, chance.randbytes(2)])
    return bytes(data)


def outcomes(read, save, content, seeds):
    """What is read from each damaged copy. Any other exception than one clear message fails the test."""
    results, refusals = [], 0
    for seed in seeds:
        path, started = save(damaged(content, seed)), time.process_time()
        try:
            results.append(read(path))
        except screen.InputError as error:
            assert str(error).startswith(str(path)), seed
            refusals += 1
        assert time.process_time() - started < 2, seed
    assert refusals
    return results


@pytest.mark.parametrize("layout", [*LAYOUTS, "workbook", "hindcast"])
def test_damaged_metocean_file_is_refused_or_gives_sound_seas(save, layout):
    others = {"workbook": xlsx(a=TOTALLED), "hindcast": hindcast_text(hindcast(6)).encode()}
    for found in outcomes(screen.scatter, save, others.get(layout) or LAYOUTS[layout].encode(), range(80)):
        assert sum(sea.probability for sea in found.sea_states) == pytest.approx(1)
        assert all(0 < sea.hs <= 30 and 1 <= sea.tp <= 40 for sea in found.sea_states)


def test_damaged_case_file_is_refused_or_valid(save):
    assert all(case.format == 1 for case in outcomes(screen.load_case, save, CASE.encode(), range(120)))


@pytest.mark.parametrize(
    "content",
    [
        CASE.encode("utf-8-sig"),
        CASE.encode("utf-16"),
        CASE.encode("utf-16-le"),
        f"# Pæl, 30° N\n{CASE}".encode("cp1252"),
        CASE.replace("\n", "\r\n\r\n"),
        CASE.replace(", ", ","),
    ],
    ids=["byte-order mark", "UTF-16", "unmarked UTF-16", "code page", "empty rows", "tight commas"],
)
def test_untidy_case_reads_as_the_clean_one(save, content):
    assert screen.load_case(save(content, "case.yaml")).model_dump() == screen.load_case(PILE).model_dump()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CASE.replace("uniform pile\n", "pæl\n").encode("cp1252"), ":3: .*code pages differ"),
        (CASE.replace("water_depth", "Water_Depth"), "lower case. Write 'water_depth'"),
        (CASE.replace("damping_ratio: 0.01", "damping_ratio: 0,01"), "decimal point"),
        (CASE.replace("[0, 0, 12]", "[0,5, 12]"), ":11: '0,5' could be one number"),
        (CASE.replace("\n  ", "\n\t"), ":5: .*tab"),
        (f"Our pile\n{CASE}", "title"),
    ],
    ids=["code page", "letter case", "decimal comma", "decimal comma in a list", "tabs", "title"],
)
def test_doubt_in_a_case_is_named(save, content, message):
    with pytest.raises(screen.InputError, match=message):
        screen.load_case(save(content, "case.yaml"))


def doubling(pattern):
    return "a0: &a0 {x: 1}\n" + "".join(f"a{n}: &a{n} {pattern.replace('@', f'*a{n - 1}')}\n" for n in range(1, 60))


TOO_LARGE = {
    "5 MB": lambda: "#" * 5_000_001,
    "30 levels": lambda: "a: " + "[" * 100_000,
    "levels. Check": lambda: "a: " + "{a: " * 3000,
    "aliases": lambda: doubling("[@, @]"),
    "YAML aliases": lambda: doubling("{<<: [@, @]}"),
    "500,000 values": lambda: "a: [" + "1, " * 600_000 + "]",
    "20,000 members": lambda: "".join(f"m{n}: {{nodes: [a, b], section: s}}\n" for n in range(21_000)),
    "20,000 sea states": lambda: "- {hs: 1, tp: 5, probability: 0}\n" * 21_000,
}


@pytest.mark.parametrize("limit", TOO_LARGE)
def test_too_large_a_case_file_is_refused_quickly(save, limit):
    path, started = save(TOO_LARGE[limit](), "case.yaml"), time.process_time()
    with pytest.raises(screen.InputError, match=limit):
        screen.load_case(path)
    assert time.process_time() - started < 2


def test_too_large_a_model_is_refused_quickly():
    rose = [{"direction": n / 2, "probability": 1 / 400} for n in range(400)]
    matrix = {"hs": [1] * 150, "tp": [5] * 150, "occurrences": [[1] * 150] * 150}
    masts = {f"structure.nodes.n{n}": [n, 900, 900] for n in range(50)} | {"analysis.refinement.mesh": 10}
    masts |= {f"structure.members.m{n}": {"nodes": ["top", f"n{n}"], "section": "pile"} for n in range(50)}
    solve = screen.modes
    for changes, limit in [
        ({"site.wave_direction": rose}, "360 directions"),
        ({"site.sea_states": matrix}, "20,000 sea states"),
        (masts, "100,000 elements"),
    ]:
        started = time.process_time()
        with pytest.raises(screen.InputError, match=limit):
            solve(case_of(PILE, changes))
        assert time.process_time() - started < 2


def test_too_large_a_metocean_file_is_refused(save, monkeypatch):
    os.truncate(path := save(MATRIX), reading.MOST_BYTES + 1)
    with pytest.raises(screen.InputError, match="larger than 100 MB"):
        screen.scatter(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(2_000_001))
    monkeypatch.setattr(workbook, "MOST_UNPACKED_BYTES", 2_000_000)
    with pytest.raises(screen.InputError, match="unpacks to over 2 MB"):
        screen.scatter(path)
    monkeypatch.setattr(workbook, "MOST_CELLS", 10)
    with pytest.raises(screen.InputError, match="over 10 cells"):
        screen.scatter(save(xlsx(a=MATRIX)))


@pytest.mark.slow
def test_thirty_years_read_in_seconds(save):
    columns = hindcast(30 * 8766)
    path, started = save(hindcast_text(columns)), time.process_time()
    found = screen.scatter(path)
    assert time.process_time() - started < 10
    assert (found.records, found.warnings) == (30 * 8766, [])
    assert sum(sea.probability * sea.hs**4 for sea in found.sea_states) == pytest.approx(np.mean(columns[1] ** 4), 1e-4)
