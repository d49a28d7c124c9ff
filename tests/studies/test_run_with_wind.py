"""A run's damage by wind speed, and its warnings of modes in the rotor's bands."""

from dataclasses import replace
from functools import cache

import pytest

import screen
from screen.report.run.page import run_page
from screen.report.run.wind_speeds import wind_bins
from screen.studies.campbell import band_named_in
from screen.studies.sizing.checking import Checked, scenario_warnings
from tests.helpers import PILE, case_of

TURBINE = {"hub_height": 90, "rotor_diameter": 126, "operating_table": "nrel-5mw"}
SEAS = [
    {"hs": 3, "tp": 7, "wind_speed": 18, "probability": 0.2},
    {"hs": 1, "tp": 5, "wind_speed": 8, "probability": 0.5},
    {"hs": 2, "tp": 6, "wind_speed": 18, "probability": 0.3},
]
WINDY = {"turbine": TURBINE | {"availability": 0.9}, "site.sea_states": SEAS}
# In a sea with no wind, a turbine gives its bands alone.
BANDS_ALONE = {"turbine": TURBINE, "site.sea_states": [{"hs": 2, "tp": 6, "probability": 1}]}


@cache
def windy():
    return screen.run(case_of("oc3-monopile", WINDY))


def of_bands(warnings):
    return [warning for warning in warnings if "P band" in warning]


def test_a_speeds_damage_is_that_of_a_run_at_that_speed_alone():
    alone = screen.run(case_of("oc3-monopile", WINDY | {"site.sea_states": [SEAS[1] | {"probability": 1}]}))
    result = windy()
    worst = result.details[0]
    expected = next(detail.damage for detail in alone.details if detail.name == worst.name)
    assert result.wind_speeds == [8, 18]
    assert worst.damage_by_wind_speed[0] == pytest.approx(0.5 * expected, rel=0.01)
    for detail in result.details:
        assert sum(detail.damage_by_wind_speed) == pytest.approx(detail.damage)


@pytest.mark.slow
def test_the_terminal_and_the_page_show_it(cli):
    outcome = cli("run", "oc3-monopile", *(f"--set={path}={value}" for path, value in WINDY.items()))
    assert "by wind speed" in outcome.out
    assert "Damage by wind speed" in run_page(case_of("oc3-monopile", WINDY), windy()).html()
    bins = wind_bins(windy())
    assert [wind.time_share for wind in bins] == pytest.approx([0.5, 0.5])
    assert [wind.damage for wind in bins] == pytest.approx(windy().details[0].damage_by_wind_speed)
    assert all(0 < wind.idling_damage < wind.damage for wind in bins)


def test_many_speeds_are_shown_in_bins():
    result, speeds = windy(), [4 + 0.25 * step for step in range(24)]
    seas = [replace(result.sea_states[0], wind_speed=speed) for speed in speeds]
    worst = replace(result.details[0], damage_by_sea_state=[1.0] * 24)
    bins = wind_bins(replace(result, sea_states=seas, wind_speeds=speeds, details=[worst]))
    assert [(wind.label, wind.damage) for wind in bins] == [("4 to 6", 8), ("6 to 8", 8), ("8 to 10", 8)]


def test_without_wind_the_lists_are_empty(cli):
    result = cli("run", PILE, "--json").json
    assert (result["wind_speeds"], result["details"][0]["damage_by_wind_speed"]) == ([], [])
    assert "wind speed" not in cli("run", PILE).out


def test_run_checks_every_mode_below_the_last_band():
    # The faster rotor's 12P band reaches past the modes that the waves need.
    table = [{"wind_speed": 3, "rpm": 20, "thrust": 1e4}, {"wind_speed": 25, "rpm": 45, "thrust": 6e4}]
    case = case_of("oc4-jacket", BANDS_ALONE | {"turbine": TURBINE | {"operating_table": table, "rotor_diameter": 40}})
    assert "--count" in screen.modes(case).warnings[-1]
    expected = of_bands(screen.modes(case, 80).warnings)
    assert "--count" not in expected[-1]
    assert of_bands(screen.run(case).warnings) == expected


def test_growth_keeps_its_own_warning_alone():
    warnings = of_bands(screen.growth(case_of("oc3-monopile", BANDS_ALONE), [0, 0.1]).warnings)
    assert warnings
    assert not any(map(band_named_in, warnings))


def test_sizing_warns_of_each_band_once():
    runs = [screen.run(case_of("oc3-monopile", BANDS_ALONE | {"structure.masses.top.mass": m})) for m in (3e5, 5e5)]
    assert of_bands(runs[0].warnings) != of_bands(runs[1].warnings)
    checks = [Checked(run, None) for run in runs]
    for order in checks, checks[::-1]:
        named = [band_named_in(w) for w in of_bands(scenario_warnings(order, {"own": [], "heavy": []}))]
        assert len(named) == len(set(named)) > 1


def test_a_farm_warns_of_each_band_once(tmp_path):
    (tmp_path / "farm.csv").write_text("name,structure.masses.top.mass\nA,300000\nB,500000\n")
    result = screen.farm(case_of("oc3-monopile", BANDS_ALONE), tmp_path / "farm.csv")
    expected = {band_named_in(warning) for position in result.positions for warning in of_bands(position.warnings)}
    assert sorted(map(band_named_in, of_bands(result.warnings))) == sorted(expected)
    assert len(expected) > 1
