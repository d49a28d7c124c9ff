"""The shared table reader, the units, and OpenFAST's output."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from screen import InputError
from screen.readers.elevation import read_elevation
from screen.readers.series import column_in_si, read_series, rising_time
from screen.readers.table import read_rows, read_table
from screen.readers.units import ratio_factor, si_factor
from tests.force_files import write_out, write_outb

FILES = Path(__file__).parents[3] / "shared" / "reference" / "files"
CLEAN = "time [s],Fx [kN],My [kN·m]\n0,1.5,-20\n0.25,2.125,3e2\n0.5,-1,40.5\n"
VALUES = [[0, 1.5, -20], [0.25, 2.125, 300], [0.5, -1, 40.5]]
SAVED = {
    "clean": CLEAN.encode(),
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    **{f"delimiter {mark!r}": CLEAN.replace(",", mark).encode() for mark in (";", "\t", "   ", ", ")},
    **{f"decimal comma {m!r}": CLEAN.replace(",", m).replace(".", ",").encode() for m in (";", "\t", " ")},
    "quoted decimal comma": CLEAN[:27].encode() + b'0,"1,5",-20\n"0,25","2,125",3e2\n"0,5",-1,"40,5"\n',
    "empty rows": CLEAN.replace("\n", "\n\n,,\n").encode(),
    "titles": f"Brace 1, run 2, version 1.5\nSeed,3,\n\n{CLEAN}".encode(),
    "trailing delimiter": CLEAN.replace("\n", ",\n").encode(),
    "capitals": CLEAN.upper().encode(),
    "row of units": ("time,Fx,My\ns,kN,kN-m\n" + CLEAN[27:]).encode(),
    "units twice": (CLEAN[:27] + "s,kN,kN·m\n" + CLEAN[27:]).encode(),
    "comments": ("# " + CLEAN + "# end\n").encode(),
    "fortran": CLEAN.replace("3e2", "3.0D+02").encode(),
}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="table.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_table(saved, way):
    table = read_table(saved(SAVED[way]))
    assert table.values.tolist() == VALUES
    assert column_in_si(table, table.column("my"), "moment").tolist() == [-2e4, 3e5, 4.05e4]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("t;F\n1;1,234\n2;3\n", r"csv:2: '1,234' could hold a decimal mark or one for thousands"),
        ("t;F\n1;1.234\n2;3\n", "thousands"),
        ("t;F\n1;1.5\n2;3,5\n", r"csv:3: '3,5' has a comma and '1.5' on line 2 a point"),
        ("t,F\n0,1,2,5\n0,2,3,5\n", "If commas mark decimals"),
        ("t,F,M\n0,1,2\n1,2,3\n2,3", "csv:4: .* cut short"),
        ("t,F\n0,x\n1,2\n2,3\n", "csv:2: 'F' holds 'x'"),
        ("t,F\n\n0,1\n\n1,\n2,3\n", "csv:5: 'F' is empty"),
        ("t,F\n0,1\n1,1_000\n2,3\n", "'1_000'"),
        ("t,F\n0,1\n1,nan\n", "csv:3: 'F' holds 'NaN'"),
        ("t,F,F\n0,1,2\n1,2,3\n", "different columns are headed 'F'"),
        ("t,Fx\n0,1\n", "no column is headed 'F'. Did you mean 'Fx'"),
        ("", "is empty"),
        ("only words\n", "no table"),
        (b"PK\x03\x04\x00\x00 a spreadsheet 1,2", "is not text"),
    ],
)
def test_doubt_and_damage_are_named(saved, text, words):
    with pytest.raises(InputError, match=words):
        table = read_table(saved(text))
        table.finite(table.column("F"))


def test_the_size_is_limited(saved):
    with pytest.raises(InputError, match="larger than 1 MB"):
        read_table(saved("1,2\n" * 300_000), 1_000_000)


def test_rows_keep_their_text_and_lines(saved):
    rows = read_rows(saved("Site 1.2\n\nHs/Tp;4-6;6-8\n0,5-1;;12,5\n1-2;3;4\n"))
    assert rows.rows[2] == (4, ["0,5-1", "", "12,5"])
    assert [rows.number(cell) for cell in rows.rows[2].cells] == [None, None, 12.5]


def test_a_column_of_dates_stays_text(saved):
    table = read_table(saved("date;Hs\n2020-01-01 00:00;1,5\n2020-01-01 01:00;2\n"))
    assert (table.texts[0][1], table.finite(1).tolist()) == ("2020-01-01 01:00", [1.5, 2])


def test_an_elevation_keeps_its_unit(saved):
    elevation, step = read_elevation(saved("t [ms];eta [cm]\n" + "".join(f"{500 * i};{i}\n" for i in range(20))))
    assert (elevation[10], step) == pytest.approx((0.1, 0.5))


def test_units():
    assert [si_factor(u, "moment") for u in ("N·m", "kN-m", "(kN*m)", "MNm", "KN M", "Nmm")] == [
        1,
        1e3,
        1e3,
        1e6,
        1e3,
        1e-3,
    ]
    assert [si_factor(unit, "force") for unit in ("mN", "kN-m", "t", "")] == [None] * 4
    assert ratio_factor("MPa/kN·m", "stress", "moment") == 1e3
    assert ratio_factor("N/mm²/kN", "stress", "force") == 1e3
    assert ratio_factor("(kN)^2/Hz", "force", "frequency", 2) == 1e6


TIME = 30 + np.arange(200) * 0.05
CHANNELS = {("TwrBsFxt", "kN"): 500 + 90 * np.sin(TIME), ("TwrBsMyt", "kN·m"): -4e4 * np.cos(TIME)}


@pytest.mark.parametrize("file_id", [1, 2, 3, 4, "text"])
def test_every_openfast_variant_reads(tmp_path, file_id):
    path = tmp_path / ("run.out" if file_id == "text" else "run.outb")
    write_out(path, TIME, CHANNELS) if file_id == "text" else write_outb(path, TIME, CHANNELS, file_id)
    table = read_series(path)
    assert rising_time(table) == pytest.approx(TIME, abs=1e-6)
    for ((name, _), values), quantity in zip(CHANNELS.items(), ("force", "moment"), strict=True):
        found = column_in_si(table, table.column(name), quantity)
        assert found == pytest.approx(1000 * values, abs=1000 * np.ptp(values) / 65000)
    whole = path.read_bytes()
    for length in (len(whole) - 2, len(whole) - 20, *([] if file_id == "text" else [1, 30, 100])):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match="cut short"):
            read_series(path)


def test_damaged_files_never_give_a_traceback(tmp_path, saved):
    write_outb(tmp_path / "run.outb", TIME[:5], {key: values[:5] for key, values in CHANNELS.items()})
    random, read = np.random.default_rng(0), 0
    for name, whole in [("run.outb", (tmp_path / "run.outb").read_bytes())] * 10 + [
        ("a.csv", s) for s in SAVED.values()
    ]:
        for _ in range(12):
            content = bytearray(whole)
            for place in random.integers(len(whole), size=2):
                content[place] = random.choice([*b',;."# \n\t\0', random.integers(256)])
            with suppress(InputError):
                table = read_series(saved(bytes(content), name))
                assert table.values.shape[1] == len(table.headings) == len(table.units)
                read += 1
    assert read > 40


@pytest.mark.skipif(not FILES.is_dir(), reason="the reference files are not beside the project")
@pytest.mark.parametrize(
    ("name", "shape", "times"),
    [("loads_fast6_DLC2.3_1_cut.out", (700, 133), (30, 64.95)), ("loads_openfast_oc3spar.outb", (801, 277), (0, 10))],
)
def test_real_files_read_in_the_right_units(name, shape, times):
    table = read_series(FILES / name)
    assert table.values.shape == shape
    assert rising_time(table)[[0, -1]] == pytest.approx(times)
    # The axial force grows down the tower by its weight: NREL's published masses for the two 5 MW towers.
    top, base = (column_in_si(table, table.column(channel), "force").mean() for channel in ("YawBrFzp", "TwrBsFzt"))
    assert top - base == pytest.approx(9.80665 * (249_718 if "spar" in name else 347_460), rel=0.02)
    # Power is torque times speed.
    torque = column_in_si(table, table.column("GenTq"), "moment")
    speed, power = (table.finite(table.column(channel)) for channel in ("GenSpeed", "GenPwr"))
    assert 0.944 * (torque * speed).mean() * np.pi / 30 == pytest.approx(1000 * power.mean(), rel=0.01)
