"""The marine-growth study, and the Campbell diagram."""

import csv
import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import screen
from screen.case.schema.growth import Cleaning, GrowthZone
from screen.details.hot_spots import worst_damage
from screen.environment.growth import named_scenarios
from screen.pipeline.methods import prepare_method
from screen.pipeline.solve import solve, solve_at
from screen.studies.growth import history
from screen.studies.growth.following import match
from tests.helpers import CUBIC, DENSITY, JACKET, PILE, SEAWATER, case_of, column, damages, data_of, tube

FACES = ("AB", "BC", "CD", "DA")
ZONE = "marine_growth.zones.0.thickness"
SCENARIOS = "marine_growth.scenarios"
# Stiff, linear and small beside the wave's length, so its stress follows the squared diameter.
POST = column(-20, 1, diameter=2.0, wall=0.05) | {
    "hydrodynamics": {"drag": 0, "stretching": "none"},
    "marine_growth": {"zones": [{"top": 0, "bottom": -20, "thickness": 0.2}]},
    "site": {"water_depth": 20, "sea_states": [{"hs": 2, "tp": 12, "probability": 1}]},
    "fatigue": {
        "curves": {"cubic": CUBIC},
        "welds": {"foot": {"member": "column", "node": "foot", "curve": "cubic"}},
    },
    "analysis": {"frequency_range": [0.03, 0.2]},
}
ROTOR = {
    "hub_height": 82,
    "rotor_diameter": 120,
    "operating_table": [{"wind_speed": 4, "rpm": 10, "thrust": 1e5}, {"wind_speed": 12, "rpm": 12, "thrust": 6e5}],
}


def study(source, scenarios, changes=None):
    """The scenarios by name, beside the clean one."""
    result = screen.growth(case_of(source, {SCENARIOS: scenarios} | (changes or {})))
    return {scenario.name: scenario for scenario in result.scenarios}


def by_name(scenario):
    return {detail.name: detail.damage for detail in scenario.details}


@cache
def lattice():
    return screen.growth(case_of("lattice-tower"), [0, 0.1, 0.2])


@cache
def jacket():
    scenarios = {"deep": [{"top": -12, "bottom": -25, "thickness": 0.15}], "mass": {"growth": 0.6, "effect": "mass"}}
    return screen.growth(case_of(JACKET, {SCENARIOS: scenarios}))


@pytest.mark.slow
def test_lattice_tower_has_fevags_frequencies():
    first = lattice().modes[0]
    assert (first.numbers, first.kind) == ([1, 2], "global")
    assert first.clean_frequency_hz == pytest.approx(0.344, rel=0.05)
    assert -0.01 < first.changes[2] < 0
    lowest_bay = [mode for mode in lattice().modes if mode.bay == 1]
    assert sorted(len(mode.numbers) for mode in lowest_bay) == [1, 1, 2]  # her C, E and D
    for mode in lowest_bay:
        assert -0.30 < mode.changes[1] < -0.20
        assert -0.45 < mode.changes[2] < -0.35


@pytest.mark.slow
def test_modes_are_followed_as_they_pass_each_other():
    """Her G, which the lowest bay's braces pass on their way down."""
    flattening = next(mode for mode in lattice().modes if mode.description == "flattening")
    braces = next(mode for mode in lattice().modes if mode.bay == 2)
    assert braces.clean_frequency_hz > flattening.clean_frequency_hz
    assert braces.frequencies_hz[2] < flattening.frequencies_hz[2]
    assert flattening.changes[1:] == pytest.approx([-0.143, -0.260], abs=0.03)
    for index, scenario in enumerate(lattice().scenarios):
        followed = sorted(mode.frequencies_hz[index] for mode in lattice().modes for _ in mode.numbers)
        assert followed[:10] == pytest.approx(scenario.frequencies_hz, rel=1e-6)


@pytest.mark.slow
def test_a_mode_that_enters_a_band_is_warned_of():
    mode = next(mode for mode in lattice().modes if mode.bay == 1)
    top_of_9p = 9 * 13.44 / 60 * 1.04
    assert mode.frequencies_hz[1] < top_of_9p < mode.clean_frequency_hz
    assert mode.harmonics_entered == [[], [9], [9]]
    assert any("9P band" in text and f"{mode.label} (local) in 100 mm" in text for text in lattice().warnings)
    assert lattice().modes[0].harmonics_entered == [[], [], []]  # in the 3P band from the start


@pytest.mark.parametrize("angle", [0, 0.4, np.pi / 4])
def test_a_repeated_pair_is_matched_however_it_is_turned(angle):
    cos, sin = np.cos(angle), np.sin(angle)
    overlap = np.array([[0, cos, -sin], [0, sin, cos], [1, 0, 0]])
    pair_first, pair_last = np.array([[1, 1, 0], [0, 0, 1]], bool), np.array([[1, 0, 0], [0, 1, 1]], bool)
    partners, similarity = match(overlap, pair_first, pair_last)
    assert (sorted(partners[:2]), partners[2]) == ([1, 2], 0)
    assert similarity == pytest.approx(1)


@pytest.mark.slow
def test_groups_hold_the_shortest_life_of_their_details():
    groups = {(group.location, group.joint_type): group for group in lattice().groups}
    assert {location for location, kind in groups if kind == "X"} == {f"bay {bay}" for bay in range(1, 13)}
    for index, scenario in enumerate(lattice().scenarios):
        for bay in (1, 2, 7):
            # The short form names a brace after the crossing of its bay.
            inside = [d for d in scenario.details if d.member.split("-")[1] in {f"{f}{bay}" for f in FACES}]
            shortest = {kind: min(d.life_years for d in inside if d.kind == kind) for kind in "XK"}
            brace, chord = (groups[f"bay {bay}", f"K {side}"].life_years[index] for side in ("brace", "chord"))
            assert groups[f"bay {bay}", "X"].life_years[index] == pytest.approx(shortest["X"])
            assert chord == pytest.approx(shortest["K"])
            assert brace > chord
    assert groups["bay 1", "X"].life_ratios[0] == 1


@pytest.mark.parametrize("method", ["dirlik", "hapel"])
def test_a_thickness_gives_what_run_gives(cli, method):
    found = cli("growth", PILE, "--thickness", "0.15,0", "--method", method, "--json", "--csv", "out.csv").json
    assert [scenario["name"] for scenario in found["scenarios"]] == ["150 mm", "clean"]
    rows = list(csv.DictReader(Path("out.csv").read_text("utf-8").splitlines()))
    for scenario, thickness in zip(found["scenarios"], (0.15, 0), strict=True):
        settings = [f"--set=marine_growth.zones.{zone}.thickness={thickness}" for zone in (0, 1)]
        alone = cli("run", PILE, *settings, "--method", method, "--json").json
        assert (scenario["details"], scenario["frequencies_hz"]) == (alone["details"], alone["frequencies_hz"])
        written = [float(row["damage"]) for row in rows if row["scenario"] == scenario["name"]]
        assert written == [detail["damage"] for detail in alone["details"]]


@pytest.mark.slow
def test_governing_scenarios_and_longer_lives_agree_with_single_runs():
    result = jacket()
    runs = {
        "clean": damages(JACKET, {ZONE: 0}),
        "as given": damages(JACKET),
        "deep": damages(JACKET, {"marine_growth.zones": [{"top": -12, "bottom": -25, "thickness": 0.15}]}),
    }
    assert [scenario.name for scenario in result.scenarios] == [*runs, "mass"]
    assert [by_name(scenario) for scenario in result.scenarios[:3]] == list(runs.values())
    expected = {name: max(runs, key=lambda scenario: runs[scenario][name]) for name in runs["clean"]}
    assert {row.detail: row.scenario for row in result.governing} == expected
    assert len(set(expected.values())) > 1
    gains = {name: own / min(run[name] for run in runs.values()) for name, own in runs["clean"].items()}
    longer = {name: gain for name, gain in gains.items() if gain > 1.01}
    assert longer
    assert {row.detail: row.life_ratio for row in result.longer_lives} == pytest.approx(longer)


@pytest.mark.slow
def test_pile_head_loads_are_those_of_run():
    alone = {(load.location, load.quantity): load.range for load in screen.run(case_of(JACKET)).equivalent_loads}
    assert len(alone) == 2 + 4 * 3
    assert {(load.location, load.quantity): load.ranges[1] for load in jacket().foundation_loads} == alone
    assert all(load.ranges[1] > load.clean_range == load.ranges[0] for load in jacket().foundation_loads)


def test_changes_are_against_the_clean_structure_even_if_it_is_not_listed():
    listed, unlisted = (screen.growth(case_of(POST), thicknesses) for thicknesses in ([0, 0.1], [0.1]))
    assert len(unlisted.scenarios) == 1
    assert unlisted.groups[0].life_ratios == listed.groups[0].life_ratios[1:]
    assert unlisted.modes[0].changes == pytest.approx(listed.modes[0].changes[1:])


def test_mass_alone_and_diameter_alone_against_closed_forms():
    effects = {effect: {"growth": 0.2, "effect": effect} for effect in ("mass", "diameter", "both")}
    found = study(POST, effects, {"structure.nodes.head": [0, 0, 0]})
    steel, growth = DENSITY * tube(2.0, 0.05)[0], 1325 * np.pi / 4 * (2.4**2 - 2.0**2)
    bare, wide = (SEAWATER * np.pi / 4 * diameter**2 for diameter in (2.0, 2.4))
    clean = found["clean"]
    for name, mass, load in (("mass", growth + bare, 1), ("diameter", wide, 1.2**2), ("both", growth + wide, 1.2**2)):
        ratio = np.sqrt((steel + bare) / (steel + mass))
        assert found[name].frequencies_hz[0] == pytest.approx(ratio * clean.frequencies_hz[0], rel=1e-6)
        assert found[name].details[0].damage == pytest.approx(load**3 * clean.details[0].damage, rel=0.005)
        assert found[name].growth_mass_kg == pytest.approx(20 * growth * (name != "diameter"))
    alone = screen.run(case_of(POST, {"structure.nodes.head": [0, 0, 0], "marine_growth.effect": "mass"}))
    assert alone.details == found["mass"].details
    assert any("not for design" in warning for warning in alone.warnings)


@pytest.mark.parametrize(
    ("build_up", "interval"), [(2, None), (8, None), (4, 5), (4, 3), (4, 7.5), (20, 0.5)], ids=lambda value: str(value)
)
def test_growth_over_the_years_against_a_closed_form(build_up, interval):
    plan = {"growth": 0.2, "build_up": build_up} | (
        {"cleaning": {"depth": 20, "interval": interval}} if interval else {}
    )
    found = study(POST, {"years": plan})
    years = (np.arange(24000) + 0.5) / 1200
    thickness = 0.2 * np.minimum(years % (interval or 20) / build_up, 1)
    expected = np.mean((1 + thickness) ** 6) * found["clean"].details[0].damage
    assert found["years"].details[0].damage == pytest.approx(expected, rel=0.005)
    assert [zone.thickness for zone in found["years"].zones] == pytest.approx([thickness.max()], rel=0.002)


@pytest.mark.slow
def test_cleaning_to_a_depth_sums_each_hot_spot_over_the_years():
    """Against forty half-years, each with its growth written out."""
    seas = {"site.sea_states": [{"hs": 3, "tp": 7, "probability": 1}], "analysis.nonlinear_correction": False}
    plan = {"growth": 0.3, "build_up": 6, "cleaning": {"depth": 8, "interval": 4}}
    found = by_name(study(JACKET, {"cleaned": plan}, seas | {ZONE: 0})["cleaned"])

    zones = [{"top": -1, "bottom": -8, "thickness": 0.2}, {"top": -8, "bottom": -20, "thickness": 0.3}]
    prepared, solver = prepare_method(case_of(JACKET, seas | {"marine_growth.zones": zones}), "dirlik")
    spots = solve(prepared).hot_spots

    @cache
    def spot_damage(upper, lower):
        design = np.r_[prepared.structure.design[:-2], upper, lower]
        return solver.damage(prepared.seas, solve_at(prepared.steps, design)).sum(axis=(0, 3))

    years = [spot_damage(0.3 * (year % 4) / 6, 0.3 * min(year / 6, 1)) for year in np.arange(0.25, 20, 0.5)]
    found = np.array([found[detail.name] for detail in prepared.catalogue.details])
    assert found == pytest.approx(worst_damage(spots, np.mean(years, axis=0))[: len(found)], rel=0.01)
    worst_of_each_year = np.mean([worst_damage(spots, year) for year in years], axis=0)[: len(found)]
    assert (worst_of_each_year / found).max() > 1.02


def test_the_years_are_refined_around_a_resonance():
    def peak(shares):
        return np.array(1 + 50 / (1 + ((shares[0] - 0.4) / 0.05) ** 2))

    def error(coarse, fine):
        return abs(coarse / fine - 1)

    mean, converged = history.mean_along(peak, (0.0,), (1.0,), error)
    assert converged
    assert mean == pytest.approx(1 + 2.5 * (np.arctan(12) + np.arctan(8)), rel=0.005)
    assert not history.mean_along(lambda shares: np.array(1e-9 + (shares[0] == 0)), (0.0,), (1.0,), error)[1]


def test_repeated_cycles_are_solved_once():
    zones = [GrowthZone(top=0, bottom=-30, thickness=0.1)]
    stretches = history.History(zones, 2, Cleaning(depth=10, interval=5), 20).stretches()
    assert stretches == pytest.approx({((0, 0), (1, 1)): 0.1, ((1, 1), (1, 1)): 0.6, ((0, 1), (1, 1)): 0.3})


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("NORSOK", [(2, -40, 0.10), (-40, -60, 0.05)]),
        ("md", [(0, -30, 0.20), (-30, -60, 0.06)]),
        ("OUB", [(0, -30, 0.15), (-30, -60, 0.11)]),
        ("olb", [(0, -30, 0.08), (-30, -60, 0.06)]),
    ],
)
def test_profiles_are_those_of_the_thesis_down_to_the_seabed(name, expected):
    for source, zones in (("lattice-tower", expected), (POST, [(expected[0][0], -20, expected[0][2])])):
        profile = named_scenarios(case_of(source, {SCENARIOS: {"named": name}}))["named"]
        assert [(zone.top, zone.bottom, zone.thickness) for zone in profile] == zones


def test_a_case_without_zones_gets_the_usual_scenarios_on_a_stated_zone():
    result = screen.growth(case_of(POST, {"marine_growth": None}))
    names = ["clean", "50 mm", "100 mm", "150 mm", "200 mm", "NORSOK", "MD", "OUB", "OLB"]
    assert [scenario.name for scenario in result.scenarios] == names
    assert "from 2 m above still water to the seabed at -20 m" in result.warnings[0]
    zones = [{"top": 2, "bottom": -20, "thickness": 0.1}]
    assert by_name(result.scenarios[2]) == damages(POST, {"marine_growth.zones": zones})


def test_modes_warns_of_each_band_that_holds_a_mode():
    assert screen.modes(case_of(JACKET)).bands == []
    first = screen.modes(case_of(JACKET)).frequencies_hz[0]
    for slowest, expected in ((20 * first * 0.9, True), (20 * first * 1.05, False)):
        table = [row | {"rpm": slowest + 2 * index} for index, row in enumerate(ROTOR["operating_table"])]
        result = screen.modes(case_of(JACKET, {"turbine": ROTOR | {"operating_table": table}}), 2)
        assert result.bands[1].lowest_hz == pytest.approx(0.96 * slowest / 20)
        assert any("3P band" in w and f"mode 1 at {20 * first:.1f} rpm" in w for w in result.warnings) == expected
        assert "Use --count" in result.warnings[-1]


def plan(**keys):
    return ["--set", f"{SCENARIOS}.mine={json.dumps(keys)}"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--thickness", "0,100"], "not millimetres"),
        (["--thickness", "-0.1"], "lies outside 0 to 0.6 m"),
        (["--thickness", "nan"], "lies outside"),
        (["--thickness", "0.1;0.2"], "Separate them by commas"),
        (["--thickness", ""], "no list of numbers"),
        (["--thickness", "0.1,0.10"], "given twice"),
        (["--method", "dirlick"], "Did you mean 'dirlik'"),
        (["--set", "site=null"], "site"),
        (["--set", "marine_growth.effect=weight"], "marine_growth.effect"),
        (["--set", f"{SCENARIOS}.mine=norsk"], "scenarios.mine: no bundled table is named 'norsk'. Did you mean"),
        (plan(effect="mass"), "growth"),
        (plan(growth=100), "not millimetres"),
        (plan(growth=0, build_up=2), "has no growth"),
        (plan(growth=[{"top": 0, "bottom": -9, "thickness": 0.1, "roughness": 0.01}]), "mine.growth.0.roughness"),
        (plan(growth=0.1, cleaning={"depth": 5, "interval": 2}), "Give build_up"),
        (plan(growth=0.1, build_up=2, cleaning={"depth": -5, "interval": 2}), "as a positive number"),
        (plan(growth=0.1, build_up=2, cleaning={"depth": 5, "interval": 20}), "mine.cleaning.interval: puts no"),
        (
            plan(
                growth=[{"top": -9, "bottom": -20, "thickness": 0.1}], build_up=2, cleaning={"depth": 9, "interval": 2}
            ),
            "mine.cleaning.depth: does not reach",
        ),
    ],
)
def test_bad_input_is_refused(cli, arguments, words):
    Path("case.yaml").write_text(json.dumps(data_of(POST)), "utf-8")
    done = cli("growth", "case.yaml", *arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert words in done.err


def test_a_warning_that_all_scenarios_share_is_given_once():
    result = screen.growth(case_of("oc3-monopile"), [0, 0.2, 0.4])
    (steep,) = (warning for warning in result.warnings if "limiting steepness" in warning)
    assert steep.startswith("Sea states")
    assert steep.endswith("The share is that of 'clean'.")


def test_terminal_shows_the_verdict_and_the_tables(cli):
    done = cli("growth", PILE, "--thickness", "0,0.1")
    worst = screen.growth(case_of(PILE), [0, 0.1]).governing[0]
    assert f"The worst is {worst.detail}, " in done.out
    assert "in the scenario '100 mm' (100 mm from " in done.out
    assert all(title in done.out for title in ("Change of frequency", "Change of the shortest life", "foundation"))
