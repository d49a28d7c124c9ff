"""Small tables, each with a trap that real files have, give their right values."""

import numpy as np
import pytest

import screen
from screen.case.catalogue import sea_states
from screen.readers.elevation import read_elevation
from screen.readers.positions import read_positions
from tests.helpers import DATA

TABLES = DATA / "tables"
UNKNOWN = ("abbreviated", "brackets", "epoch", "numbered", "two_brackets", "wind_dropped")
# The file, its options, the mean Hs and the kind of period.
SAMPLES = [
    *((f"hindcast-names/{name}.csv", {}, 1.858, "te") for name in ("te", "ww3", "ww3b", "ww3long", "era5", "era5-tp")),
    ("hindcast-names/cmems.csv", {}, 1.858, "tp"),
    ("hindcast-names/cmems-swell.csv", {}, 1.858, "tp"),
    ("hindcast-names/ndbc.spec", {}, 1.858, "tz"),
    *((f"unknown-headings/{name}.csv", {}, 2, "tp") for name in UNKNOWN),
    ("unknown-headings/t0m1.csv", {}, 2, "te"),
    ("partition-columns/nora3.csv", {"directions": "to-compass"}, 2, "tp"),
    ("partition-columns/nora10.txt", {"directions": "ignore"}, 2, "tp"),
    ("percent-comment-header/site.tab", {}, 2, "tp"),
    ("netcdf/site.nc", {}, 2, "tp"),
    ("metadata-above-matrix/site.csv", {}, 1.4, "te"),
    ("sheet-with-other-tables/site.xlsx", {}, 1.4, "te"),
    ("all-directions-matrix/site.csv", {"directions": "from-compass"}, 1.2, "tp"),
    ("r-cut-labels/site.csv", {"period": "tp"}, 1.28, "tp"),
    ("r-cut-labels/with_margins.csv", {"period": "tp"}, 1.28, "tp"),
    ("matrix-labels/exponent.csv", {}, 1.457, "tp"),
    ("matrix-labels/sci.csv", {}, 1.706, "tp"),
    ("matrix-labels/lab-upto.csv", {}, 1.706, "tp"),
    ("workbook-formulas/plain.xlsx", {}, 1.083, "tp"),
    ("workbook-formulas/blank.xlsx", {}, 1.083, "tp"),
    ("positions/wrap.csv", {}, 1.4, "tp"),
]


@pytest.mark.parametrize(("name", "options", "mean_hs", "period"), SAMPLES, ids=[sample[0] for sample in SAMPLES])
def test_mean_height_and_kind_of_period(name, options, mean_hs, period):
    found = screen.scatter(TABLES / name, **options)
    assert (found.mean_hs, found.period) == (pytest.approx(mean_hs, abs=5e-4), period)


@pytest.mark.parametrize("name", ["ww3", "ww3b", "ww3long", "era5", "era5-tp"])
def test_every_name_of_the_energy_period_gives_the_same_seas(name):
    expected = screen.scatter(TABLES / "hindcast-names/te.csv").sea_states
    assert screen.scatter(TABLES / f"hindcast-names/{name}.csv").sea_states == expected


def test_a_swell_s_direction_is_not_the_sea_s():
    found = screen.scatter(TABLES / "hindcast-names/cmems-swell.csv")
    assert {sea.direction for sea in found.sea_states} == {None}
    assert "partitions-left-out" in [caveat.name for caveat in found.caveats]


def test_the_matrix_of_all_directions_is_not_counted_again():
    assert len(screen.scatter(TABLES / "all-directions-matrix/site.csv", directions="from-compass").sea_states) == 14


def test_a_formula_that_was_never_calculated_is_refused_by_name():
    with pytest.raises(screen.InputError, match=r"\[Sheet1\]:4: '=0\+0' .* no stored result"):
        screen.scatter(TABLES / "workbook-formulas/zero.xlsx")


@pytest.mark.parametrize(
    ("name", "level", "directions"),
    [
        ("wind-components/site.csv", 100, {53.1}),
        ("wind-components/signed.csv", 10, {53.1, 126.9}),
        ("unknown-headings/wind_dropped.csv", 90, {None}),
    ],
)
def test_a_wind_of_ten_metres_a_second(name, level, directions):
    found = screen.scatter(TABLES / name)
    assert ({sea.wind_speed for sea in found.sea_states}, found.wind_level) == ({10}, level)
    assert {sea.wind_direction for sea in found.sea_states} == directions


@pytest.mark.parametrize(("changes", "speed"), [({}, 9.86), ({"site.sea_states.wind_height": 10}, 10.89)])
def test_the_wind_comes_from_the_level_nearest_the_hub_or_the_one_asked_for(changes, speed):
    case = screen.load_case(TABLES / "wind-highest-level/case.yaml", changes)
    assert [sea.wind_speed for sea in sea_states(case)] == pytest.approx([speed] * 4, abs=5e-3)


@pytest.mark.slow
def test_the_misalignment_of_a_file_fails_the_design_as_that_of_a_list_does():
    from_file, listed = (screen.load_case(TABLES / f"wind-direction/{name}.yaml") for name in ("dbfile", "dblist"))
    assert sorted(map(str, sea_states(from_file))) == sorted(map(str, sea_states(listed)))
    assert screen.run(from_file).details[0].utilisation == pytest.approx(3.29, rel=0.02)


def test_a_quoted_line_break_stays_in_its_cell():
    broken, whole = (read_positions(TABLES / f"positions/{name}.csv") for name in ("multiline", "oneline"))
    assert [position.overrides for position in broken] == [position.overrides for position in whole]
    result = screen.run(screen.load_case("schaumann-1", broken[0].overrides))
    assert result.details[0].utilisation == pytest.approx(1.02, abs=0.01)


def test_a_broken_name_is_one_position_and_a_footnote_is_none():
    positions = read_positions(TABLES / "positions/name-break.csv")
    depths = {position.name: position.overrides["site.water_depth"] for position in positions}
    assert depths == {"Alpha one second line": 18.5, "Bravo": 20, "Charlie": 22.5}
    with pytest.raises(screen.InputError, match=r"footnote\.csv:4: has 1 of the 3 cells"):
        read_positions(TABLES / "positions/footnote.csv")


def test_an_elevation_goes_by_its_heading():
    swapped, plain = (read_elevation(TABLES / f"elevation-column/{name}.csv") for name in ("elev-swap", "elev-2"))
    assert np.array_equal(swapped[0], plain[0])
