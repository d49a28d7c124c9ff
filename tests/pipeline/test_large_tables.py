"""The ways in which a large table is cut up, shared out and sampled must not show in its result."""

import numpy as np
import pytest

import screen
from screen.arrays import precision, threads
from screen.arrays.jax_setup import import_jax
from screen.arrays.loops import over_runs, stack_over
from screen.environment import sampling
from screen.environment import seas as seas_module
from screen.environment.sampling import SAMPLE, sampled_seas
from screen.environment.seas import condition_count, long_term_seas
from screen.methods import wave_response
from screen.pipeline import limits
from screen.studies.explanation.report_curves import run_diagnostics
from tests.helpers import JACKET, PILE, case_of, damages

RANDOM = np.random.default_rng(5)
WIND = {"turbine": {"hub_height": 86, "rotor_diameter": 126, "operating_table": "nrel-5mw", "availability": 0.9}}
ROUGH = {"hydrodynamics.drag": "roughness", "hydrodynamics.inertia": "roughness"}


def table(count, **more):
    heights = np.linspace(0.5, 5, count)
    periods = 4 * np.sqrt(heights) + np.random.default_rng(count).uniform(1, 3, count)
    pairs = zip(heights.tolist(), periods.tolist(), strict=True)
    return {"site.sea_states": [{"hs": hs, "tp": tp, "probability": 1 / count, **more} for hs, tp in pairs]}


def rose(*degrees):
    return {"site.wave_direction": [{"direction": each, "probability": 1 / len(degrees)} for each in degrees]}


def misaligned(*degrees):
    return {"site.wind.misalignment": [{"angle": each, "probability": 1 / len(degrees)} for each in degrees]}


def by_sea_state(changes, method="dirlik"):
    result = screen.run(case_of(PILE, changes), method)
    return np.array([[*detail.damage_by_sea_state, *detail.damage_by_direction] for detail in result.details])


@pytest.mark.parametrize(
    ("changes", "method", "tolerance"),
    [({}, "dirlik", 5e-3), (ROUGH, "dirlik", 1e-6), (ROUGH, "hapel", 1e-6), ({"hapel.period_rule": 2}, "hapel", 1e-9)],
)
def test_cutting_the_directions_into_parts_changes_no_sea_states_damage(monkeypatch, changes, method, tolerance):
    changes = table(7) | rose(0, 50) | changes
    whole = by_sea_state(changes, method)
    monkeypatch.setattr(seas_module, "MOST_IN_ROW", 3)
    monkeypatch.setattr(seas_module, "MOST_WITH_OWN_LOADS", 3)
    monkeypatch.setattr(wave_response, "STATES_AT_ONCE", 2)
    assert long_term_seas(case_of(PILE, changes)).states.shape == (6, 3)
    assert by_sea_state(changes, method) == pytest.approx(whole, rel=tolerance, abs=0)


def uneven_table():
    sparse = [sea | {"direction": 6 + 6 * index} for index, sea in enumerate(table(59)["site.sea_states"])]
    prevailing = table(400, direction=0)["site.sea_states"]
    return {"site.sea_states": [sea | {"probability": 1 / 459} for sea in prevailing + sparse]}


def test_one_prevailing_direction_does_not_pad_the_others_to_its_length():
    assert long_term_seas(case_of(PILE, uneven_table())).states.size < 400 * 60 / 10


def test_the_padding_counts_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CONDITIONS", 500)
    with pytest.raises(screen.InputError, match="limit is 500"):
        screen.run(case_of(PILE, uneven_table()))


def test_a_direction_of_no_probability_keeps_its_place_in_the_result():
    seas = [{"hs": 2, "tp": 7, "direction": 70 - 30 * place, "probability": place} for place in (0, 1)]
    result = screen.run(case_of(PILE, {"site.sea_states": seas}))
    assert result.directions_deg == [70, 40]
    assert result.details[0].damage_by_direction == pytest.approx([0, result.details[0].damage])


def test_threads_change_nothing(monkeypatch):
    changes = table(3) | rose(0, 50, 100)
    monkeypatch.setattr(threads, "core_count", lambda: 3)
    shared = by_sea_state(changes)
    monkeypatch.setattr(threads, "core_count", lambda: 1)
    assert by_sea_state(changes) == pytest.approx(shared, rel=1e-12, abs=0)


def test_a_failure_on_a_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(threads, "core_count", lambda: 2)
    with pytest.raises(ZeroDivisionError):
        stack_over(lambda index: np.array(1 / (index - 2)), 4, like=np.ones(1), step="Dividing")


def test_single_precision_changes_no_damage_by_a_ten_thousandth(monkeypatch):
    changes = table(2, wind_speed=12) | WIND
    exact = damages(JACKET, changes)
    monkeypatch.setattr(precision, "MANY_STRESSES", 0)
    coarse = damages(JACKET, changes)
    assert coarse != exact
    assert coarse == pytest.approx(exact, rel=1e-4, abs=0)


@pytest.mark.slow
def test_directions_that_share_a_wind_do_the_damage_that_they_do_with_winds_of_their_own():
    def by_direction(apart):
        sea = {"hs": 2, "tp": 7, "wind_speed": 12, "probability": 0.5}
        seas = [sea | {"direction": 0, "misalignment": 20}, sea | {"direction": 90, "misalignment": apart - 70}]
        details = screen.run(case_of(JACKET, WIND | {"site.sea_states": seas, "site.wave_direction": None})).details
        return np.array([detail.damage_by_direction for detail in sorted(details, key=lambda each: each.name)])

    shared, own = by_direction(0.0), by_direction(1e-6)
    assert shared != pytest.approx(own, rel=1e-4, abs=0)
    assert shared == pytest.approx(own, rel=0.01, abs=0)


@pytest.mark.parametrize("count", [4, 5, 7])
def test_runs_are_joined_in_order_by_numpy_and_by_jax(count):
    values = RANDOM.normal(size=(2, count))

    def doubled(values):
        return over_runs(lambda places: 2 * values[:, places], count, 2, like=values)

    assert doubled(values) == pytest.approx(2 * values)
    assert np.asarray(import_jax().jit(doubled)(values)) == pytest.approx(2 * values)


@pytest.mark.parametrize("directions", [1, 5, 30])
def test_a_sample_keeps_the_sum_that_it_is_drawn_by_and_estimates_others(directions):
    seas = long_term_seas(case_of(PILE, table(200) | rose(*range(directions))))

    def damage(seas, slope):
        return seas.shares * seas.hs[seas.states] ** slope * (1 + seas.directions[:, None])

    sample = sampled_seas(seas, damage(seas, 4))
    assert SAMPLE <= sample.states.size < 1.3 * SAMPLE
    assert damage(sample, 4).sum() == pytest.approx(damage(seas, 4).sum())
    assert damage(sample, 5).sum() == pytest.approx(damage(seas, 5).sum(), rel=0.02)


def test_the_count_of_conditions_is_that_of_the_table():
    case = case_of(PILE, table(5, wind_speed=12) | WIND | rose(0, 50, 90) | misaligned(0, 30))
    assert condition_count(case) == (long_term_seas(case).shares > 0).sum() == 60


def test_too_many_conditions_are_refused_with_an_estimate():
    case = case_of(PILE, table(20, wind_speed=12) | WIND | rose(*range(360)) | misaligned(*range(-90, 90)))
    with pytest.raises(
        screen.InputError, match=r"site.sea_states: .* 2,592,000 combinations.* 42 GB .*limit is 200,000"
    ):
        screen.run(case)


def test_so_are_too_many_for_the_number_of_details(monkeypatch):
    monkeypatch.setattr(limits, "MOST_DETAIL_CONDITIONS", 9)
    with pytest.raises(screen.InputError, match=r"make 5 combinations.*limit is 4 for 2 welds"):
        screen.run(case_of(PILE, table(5)))


def test_a_structure_too_large_for_the_machine_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "ASSURED_BYTES", 1e6)
    monkeypatch.setattr(limits, "_machine_bytes", lambda: 2e6)
    with pytest.raises(screen.InputError, match=r"structure: would take about \d+ GB"):
        screen.run(case_of(JACKET))


@pytest.mark.parametrize("method", ["dirlik", "hapel"])
def test_a_report_finds_the_same_worst_points_in_a_sample(monkeypatch, method):
    case = case_of(PILE, table(30) | rose(0, 20, 60))
    result = screen.run(case, method)
    exact = run_diagnostics(case, result).worst_points
    monkeypatch.setattr(sampling, "LARGE_TABLE", 10)
    sampled = run_diagnostics(case, result).worst_points
    assert sampled.weights == pytest.approx(exact.weights, abs=0.05)
    for estimate, damage in zip(sampled.damage, exact.damage, strict=True):
        assert estimate.argmax() == damage.argmax()
        assert exact.seas.by_sea(estimate) == pytest.approx(exact.seas.by_sea(damage))
    assert (sampled.damage != exact.damage).any()
