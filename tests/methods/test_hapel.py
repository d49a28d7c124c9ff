"""Hapel's method against the paper's check values, a closed form, and the simulation."""

import jax
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import screen
import validate
from screen.environment.exceedance import height_distribution, hs_classes, rule_period, weibull_regression
from screen.environment.seas import long_term_seas
from tests.helpers import (
    CUBIC,
    GRAVITY,
    JACKET,
    PILE,
    SEAWATER,
    YEAR,
    case_of,
    column,
    damages,
    deviation,
    quick_jit,
    tube,
)

RULES = [1, 2, 3, 4]
HOGBEN = {"site.sea_states": "hogben-north-sea"}


def exceeded(case, heights):
    table = height_distribution(case, long_term_seas(case))
    return np.exp(np.interp(heights, table.height, np.log(table.exceeded)))


def test_the_weibull_regression_of_the_papers_diagram():
    hs, probability, _ = hs_classes(long_term_seas(case_of("schaumann-1")))
    assert weibull_regression(hs, probability) == pytest.approx((1.3763, 2.3164), abs=1e-4)


def test_the_exceedance_of_the_papers_diagram():
    found = exceeded(case_of("schaumann-1"), [0, 2, 5, 10, 15])
    assert deviation(found, [5.3978e6, 9.8461e5, 9.3049e4, 2920.8, 80.33]) < 3e-4
    assert exceeded(case_of("schaumann-1"), 20.175) > 1 > exceeded(case_of("schaumann-1"), 20.185)


def test_the_regression_takes_the_rayleigh_step():
    case = case_of("schaumann-1", {"hapel.exceedance": "weibull"})
    centres, _, period = hs_classes(long_term_seas(case))

    def waves(hs, height):
        density = 1.3763 / hs * (hs / 2.3164) ** 1.3763 * np.exp(-((hs / 2.3164) ** 1.3763))
        return density * YEAR / np.interp(hs, centres, period) * np.exp(-2 * (height / hs) ** 2)

    expected = [quad(waves, 0.01, 20, args=(height,), points=centres)[0] for height in (2, 5, 10)]
    assert deviation(exceeded(case, [2, 5, 10]), expected) < 0.005


def test_the_three_period_rules():
    seas = long_term_seas(case_of("schaumann-1"))
    assert rule_period(1, np.array([4.0]), seas) == pytest.approx(7.2753, abs=1e-3)
    assert rule_period(2, np.array([4.0]), seas) == pytest.approx(8.0126, abs=1e-3)
    # The 9-10 m class has one count each at Tz = 8.5 and 9.5 s.
    assert rule_period(3, np.array([0.6267 * 9.5]), seas) == pytest.approx(9.0, abs=1e-3)


def stiff_pile(changes):
    settings = {
        "structure.material.youngs_modulus": 2e15,
        "hydrodynamics": {"drag": 0, "stretching": "none"},
        "site.water_depth": 30,
        "fatigue.curves.cubic": CUBIC,
        "fatigue.welds.foot": {"member": "column", "node": "foot", "curve": "cubic"},
        "hapel.breaking_limit": False,
    }
    return damages(column(-30, 5, 4.0, 0.05), settings | changes, "hapel")["foot"]


def mudline_stress_range(height, period, depth=30.0):
    """MPa, from the integral of the inertia load's moment."""
    k = brentq(lambda k: GRAVITY * k * np.tanh(k * depth) - (2 * np.pi / period) ** 2, 1e-6, 100)
    moment = (
        2 * SEAWATER * np.pi * 4 * GRAVITY * height * (depth * np.tanh(k * depth) - (1 - 1 / np.cosh(k * depth)) / k)
    )
    return moment * 2.0 / tube(4.0, 0.05)[1] / 1e6


@pytest.mark.parametrize(("rule", "period"), [(1, lambda h: 3.352 * h**0.559), (2, lambda h: 0.7 + 4.2 * h**0.4)])
def test_a_stiff_pile_under_the_users_table_gives_the_closed_form(rule, period):
    table = [{"height": height, "waves_per_year": 5e6 * np.exp(-height / 1.2).item()} for height in (0, 6, 18)]
    expected = quad(
        lambda h: 20 * 5e6 / 1.2 * np.exp(-h / 1.2) * mudline_stress_range(h, period(h)) ** 3 / 1e12, 0.2, 30
    )
    assert stiff_pile({"hapel.period_rule": rule, "hapel.exceedance": table}) == pytest.approx(expected[0], rel=0.005)


def test_rule_3_in_one_sea_state_is_rayleighs_sum():
    sea = {"site.sea_states": [{"hs": 3, "tz": 7, "probability": 1}], "hapel.period_rule": 3}
    expected = 20 * YEAR / 7 * mudline_stress_range(3 / np.sqrt(2), 7) ** 3 * 0.75 * np.sqrt(np.pi) / 1e12
    assert stiff_pile(sea) == pytest.approx(expected, rel=0.005)


def test_rule_4_on_a_linear_pile_is_the_narrow_band_reference():
    found = damages(PILE, {"hapel.breaking_limit": False}, "hapel")
    assert deviation([found["mudline"], found["tower-base"]], [1.043, 4.0036]) < 0.02


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("source", "changes"),
    [
        ("schaumann-2", {"structure.damping_ratio": 0.003}),
        ("oc3-monopile", {"hapel.exceedance": "weibull"}),
        (JACKET, HOGBEN),
    ],
)
def test_halving_the_height_classes_changes_nothing(source, changes, rule):
    changes = changes | {"hapel.period_rule": rule}
    coarse, fine = (damages(source, changes | {"analysis.refinement.heights": factor}, "hapel") for factor in (1, 2))
    governing = [name for name in fine if fine[name] > max(fine.values()) / 10]
    assert 0 < deviation([coarse[name] for name in governing], [fine[name] for name in governing]) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("rule", [1, 4])
def test_gradients_equal_central_differences(rule):
    changes = HOGBEN | {"hapel.period_rule": rule, "hydrodynamics": {"drag": 1.0, "diffraction": True}}
    model = screen.build_model(case_of(PILE, changes), "hapel")
    gradient = quick_jit(jax.grad(lambda design: model(design).damage[0]))(model.design)
    for path, value in model.design.items():
        above, below = (
            damages(PILE, changes | {path: value * (1 + step)}, "hapel")["mudline"] for step in (1e-4, -1e-4)
        )
        assert gradient[path] == pytest.approx((above - below) / (2e-4 * value), rel=1e-3), path


@pytest.mark.slow
def test_the_default_rule_follows_the_simulation_where_the_classic_ones_do_not():
    damage = validate.validate(case_of("schaumann-3"), seeds=1, details=["pile-0-0@mudline"]).details[0].damage
    assert 0.8 < damage["hapel"] / damage["time-domain"] < 1.3
    assert not 0.5 < damage["hapel-2"] / damage["time-domain"] < 2


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
def test_every_input_moves_the_result(rule):
    base = {"hapel.period_rule": rule, "site.water_depth": 14}
    changes = [
        {"hapel.exceedance": "weibull"},
        {"hapel.exceedance": [{"height": 0, "waves_per_year": 5e6}, {"height": 12, "waves_per_year": 1}]},
        {"hapel.still_water_correction": False},
        {"hapel.breaking_limit": False},
        {"hydrodynamics.stretching": "none"},
        {"hydrodynamics.drag": "roughness"},
        {"hydrodynamics.diffraction": True},
        {"site.current.speed": 1},
        {"site.spreading": 2},
        {"site.wave_direction": [{"direction": angle, "probability": 0.5} for angle in (0, 90)]},
        {"structure.damping_ratio": 0.03},
    ]
    usual, *others = (damages("schaumann-1", base | change, "hapel")["pile-0-0@mudline"] for change in [{}, *changes])
    for change, damage in zip(changes, others, strict=True):
        assert abs(damage / usual - 1) > 1e-5, change


def test_a_classic_rule_warns_of_resonance(cli):
    def resonance(*arguments):
        return any(
            "resonates" in warning
            for warning in cli("run", PILE, "--method", "hapel", "--json", *arguments).json["warnings"]
        )

    assert resonance("--period-rule", 2)
    assert not resonance()
    assert not resonance("--period-rule", 2, "--set", "structure.material.youngs_modulus=2e13")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--period-rule", 5], "hapel.period_rule"),
        (["--linearised"], "no linearised form"),
        (
            ["--set", "hapel.exceedance=[{height: 0, waves_per_year: 9}, {height: 2, waves_per_year: 10}]"],
            "do not fall",
        ),
        (["--set", "hapel.exceedance=[{height: 1, waves_per_year: 9}, {height: 2, waves_per_year: 1}]"], "height 0"),
        (["--set", "hapel.exceedance=[{height: 0, waves_per_year: 9}, {height: 25, waves_per_year: 1}]"], "too high"),
        (["--set", "hapel.exceedance=weibull", "--set", "site.sea_states.0.hs=2"], "three classes"),
    ],
)
def test_bad_input_is_refused(cli, arguments, words):
    outcome = cli("run", PILE, "--method", "hapel", *arguments)
    assert outcome.status == 2
    assert words in outcome.err
