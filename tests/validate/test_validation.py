"""``screen validate``, and the non-linear correction against it."""

import numpy as np
import pytest
import rainflow as peer

import screen
import validate
from tests.force_files import write_csv
from tests.helpers import CUBIC, JACKET, PILE, YEAR, case_of
from validate.report.comparison_page import comparison_page
from validate.studies import selection
from validate.studies.statistics import confidence_interval

STORM = {"site.sea_states": [{"hs": 6.5, "tz": 7.5, "probability": 1}]}


def test_a_linear_case_gives_the_reference_damage(cli):
    result = cli("validate", PILE, "--all", "--seeds", 6, "--json")
    assert "Simulating" in result.err
    details = {detail["name"]: detail for detail in result.json["details"]}
    for name, reference in (("mudline", 0.97209), ("tower-base", 3.9803)):
        low, high = details[name]["interval"]
        assert low < details[name]["damage"]["time-domain"] < high < 1.25 * low
        assert details[name]["damage"]["time-domain"] == pytest.approx(reference, rel=0.08)
        assert details[name]["damage"]["dirlik"] == pytest.approx(reference, rel=0.02)
        assert details[name]["coverage"] == pytest.approx(1)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["oc3-monopile", JACKET])
def test_the_correction_closes_the_gap_in_a_storm(source):
    details = validate.validate(case_of(source, STORM), seeds=6).details
    worst = max(detail.damage["time-domain"] for detail in details)
    governing = [detail.damage for detail in details if detail.damage["time-domain"] > worst / 10]
    assert min(damage["linearised"] / damage["time-domain"] for damage in governing) < 0.8
    assert all(0.85 < damage["dirlik"] / damage["time-domain"] < 1.2 for damage in governing)


def test_the_correction_fades_in_a_calm_sea():
    calm = {"site.sea_states": [{"hs": 0.02, "tp": 7, "probability": 1}]}
    worst = screen.run(case_of(JACKET, calm)).details[0]
    assert worst.damage == pytest.approx(worst.linearised_damage, rel=0.01)


def test_the_wave_table_does_not_show_in_the_result():
    whole = screen.run(case_of("oc3-monopile"))
    for index in (12, 30, 47):
        sea = whole.sea_states[index]
        alone = screen.run(
            case_of("oc3-monopile", {"site.sea_states": [{"hs": sea.hs, "tp": sea.tp, "probability": 1}]})
        )
        damage = {detail.name: detail.damage * sea.probability for detail in alone.details}
        for detail in whole.details[:3]:
            assert detail.damage_by_sea_state[index] == pytest.approx(damage[detail.name], rel=0.02)


def test_linearised_is_an_option_that_warns(cli):
    corrected, plain = (cli("run", "oc3-monopile", "--json", *flag).json for flag in ([], ["--linearised"]))
    assert plain["details"][0]["damage"] == pytest.approx(corrected["details"][0]["linearised_damage"])
    assert plain["details"][0]["damage"] < 0.9 * corrected["details"][0]["damage"]
    assert any("correction is off" in warning for warning in plain["warnings"])


def test_a_brace_that_only_crests_reach_is_flagged():
    rail = {
        "structure.sections.rail": {"diameter": 0.3, "thickness": 0.01},
        "structure.nodes": {"post": [0, 6, 2], "tip": [0, 16, 2]},
        "structure.members": {"rail": {"nodes": ["post", "tip"], "section": "rail"}},
        "structure.supports": {"post": "fixed"},
    }
    result = screen.run(case_of(JACKET, rail | STORM))
    detail = next(detail for detail in result.details if detail.member == "rail")
    assert detail.linearised_damage == 0 < detail.damage
    assert detail.needs_validation
    assert any("rail@post" in warning and "screen validate" in warning for warning in result.warnings)


def test_part_of_the_sea_is_compared_like_with_like():
    case = case_of(PILE, {"site.wave_direction": [{"direction": d, "probability": 0.5} for d in (0, 180)]})
    screened = screen.run(case).details[0]
    result = validate.validate(case, seeds=2, duration=100, sea_states=[0, 2], details=[screened.name])
    (detail,) = result.details
    assert [(sea.index, sea.direction_deg) for sea in result.sea_states] == [(0, 0), (2, 0), (0, 180), (2, 180)]
    assert detail.damage["dirlik"] == pytest.approx(screened.damage - screened.damage_by_sea_state[1])
    assert detail.coverage == pytest.approx(detail.damage["dirlik"] / screened.damage)


def test_by_default_few_sea_states_cover_most_of_the_damage():
    result = validate.validate(case_of("oc3-monopile"), seeds=1, duration=20)
    assert len(result.sea_states) < 35
    assert 0.9 < result.details[0].coverage < 1
    assert result.details[0].interval is None


def test_a_large_table_that_cannot_be_covered_is_sampled_from_calm_to_rough(monkeypatch):
    monkeypatch.setattr(selection, "WORK", 0.0)
    directions = [{"direction": 45 * step, "probability": 1 / 8} for step in range(8)]
    case = case_of("oc3-monopile", {"site.wave_direction": directions})
    result = validate.validate(case, seeds=1, duration=20)
    heights = {sea.hs for sea in result.sea_states}
    assert len(result.sea_states) == selection.FEWEST_SPREAD
    assert max(heights) > 2 * min(heights)


def test_each_equal_part_of_the_damage_gives_its_worst_condition():
    damage = np.tile([1.0, 0.0, 3.0], 6)[None]
    chosen = selection.spread_conditions(damage, -np.arange(18.0)[None], 6)
    assert np.array_equal(chosen, damage == 3)


@pytest.mark.slow
def test_seeds_repeat_and_every_option_moves_the_result():
    def damage(changes=None, **options):
        case = case_of(PILE, {"hydrodynamics.drag": 1.0} | (changes or {}))
        return validate.validate(case, **{"seeds": 2, "duration": 60} | options).details[0].damage["time-domain"]

    options = [{"seeds": 3}, {"duration": 70}, {"first_seed": 2}, {"time_step": 0.05}, {"spacing": "schaumann"}]
    changes = [{"site.spreading": 2}, {"site.current.speed": 1}, {"hydrodynamics.stretching": "wheeler"}]
    changes += [{"hydrodynamics.diffraction": True}, {"hydrodynamics.drag": "roughness"}]
    assert damage() == damage()
    assert len({damage(), *(damage(**option) for option in options), *map(damage, changes)}) == 11


def test_the_exported_series_gives_the_damage(cli, tmp_path):
    settings = ["--set", f"fatigue.curves.cubic={CUBIC}", "--set", "fatigue.welds.mudline.curve=cubic"]
    chosen = ["--detail", "mudline", "--sea-state", 2, "--seeds", 1, "--duration", 300]
    result = cli("validate", PILE, *settings, *chosen, "--export", "series", "--csv", "table.csv", "--json").json
    file = tmp_path / "series" / "sea-2-direction-0-seed-0.csv"
    assert file.read_text("utf-8").startswith("time [s],mudline [MPa],")
    sizes, counts = np.array(peer.count_cycles(np.loadtxt(file, delimiter=",", skiprows=1, encoding="utf-8")[:, 1])).T
    damage = counts @ sizes**3 / 1e12 / 300 * 0.1 * 20 * YEAR
    assert result["details"][0]["damage"]["time-domain"] == pytest.approx(damage, rel=0.005)
    assert (tmp_path / "table.csv").read_text().startswith("name,time-domain,dirlik")


def test_the_interval_holds_the_mean_19_times_in_20():
    random, spread = np.random.default_rng(0), np.array([[1.0], [0.5], [0.4], [0.1]])
    intervals = np.array([confidence_interval(10 + spread * random.normal(size=(4, 4))) for _ in range(2000)])
    assert np.mean((intervals[:, 0] < 40) & (intervals[:, 1] > 40)) == pytest.approx(0.95, abs=0.02)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--seeds", 0], "seeds"),
        (["--duration", "nan"], "duration"),
        (["--time-step", 2], "time step"),
        (["--detail", "mudlin"], "Did you mean 'mudline'"),
        (["--sea-state", 3], "from 0 to 2"),
        (["--model", "ful"], "Did you mean 'full'"),
        (["--regular", "4"], "height in m and a period"),
        (["--regular", "4,0"], "wave period"),
        (["--regular", "4,9", "--seeds", 2], "no effect"),
        (["--elevation", "gap.csv"], "gap.csv:21: the time"),
        (["--elevation", "flat.csv"], "constant"),
        (["--elevation", "flat.csv", "--csv", "flat.csv"], "is an input"),
        (["--elevation", "absent.csv", "--csv", "flat.csv"], "cannot be read"),
        (["--elevation-column", "2"], "no effect without --elevation"),
    ],
)
def test_bad_options_are_refused(cli, tmp_path, arguments, words):
    (tmp_path / "gap.csv").write_text("".join(f"{t + (t > 19)},{t % 5}\n" for t in range(40)))
    (tmp_path / "flat.csv").write_text("".join(f"{t},1\n" for t in range(40)))
    outcome = cli("validate", PILE, *arguments)
    assert outcome.status == 2
    assert words in outcome.err


def test_the_elevation_is_the_column_that_is_headed_or_named_so(cli, tmp_path):
    time = np.arange(240) / 4
    sea, other = 1.2 * np.sin(2 * np.pi * time / 7.5), 0.01 * np.sin(1.2 * time)
    write_csv(tmp_path / "headed.csv", {"time": time, "x": other, "elevation": sea})
    write_csv(tmp_path / "named.csv", {"x": other, "probe": sea, "clock": time})
    write_csv(tmp_path / "alone.csv", {"time": time, "probe": sea})
    named = ["named.csv", "--elevation-column", "probe", "--time-column", 3]
    results = [cli("validate", PILE, "--json", "--elevation", *a).json for a in (["headed.csv"], named, ["alone.csv"])]
    assert [result["details"][0]["damage"]["time-domain"] for result in results] == pytest.approx([0.0822] * 3, 1e-3)
    assert [len(result["warnings"]) for result in results] == [0, 0, 1]


def test_a_fault_that_the_simulation_shares_is_warned_of():
    case = case_of(PILE, {"analysis.frequency_range": [0.03, 0.2]})
    warnings = validate.validate(case, seeds=2, duration=20).warnings
    assert any("misses the resonance" in warning for warning in warnings)


def test_an_empty_regular_wave_is_refused(cli):
    outcome = cli("validate", PILE, "--regular", "")
    assert (outcome.status, "--regular" in outcome.err) == (2, True)


@pytest.mark.parametrize(("height", "warned"), [(3.4, False), (3.7, True)])
def test_a_regular_wave_that_would_break_is_warned_of(height, warned):
    warnings = validate.replay_regular_wave(case_of(PILE), height, 4.0).warnings
    assert any("breaks at a height of 3.5 m" in warning for warning in warnings) == warned


@pytest.mark.slow
@pytest.mark.parametrize(("utilisation", "warned"), [(0.99, True), (1e-3, False)])
def test_a_pass_that_the_interval_does_not_bear_out_is_warned_of(utilisation, warned):
    def simulate(life):
        case = case_of(PILE, {"fatigue.design_life": life})
        return case, validate.validate(case, seeds=2, duration=60, histograms=True)

    case, result = simulate(20 * utilisation / simulate(20)[1].details[0].utilisation)
    assert comparison_page(case, result).verdict.outcome == ("neutral" if warned else "pass")
    assert result.details[0].utilisation == pytest.approx(utilisation)
    assert any("does not show a pass" in warning for warning in result.warnings) == warned
