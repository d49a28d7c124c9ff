"""The hull in time: its memory, its lines, and screening beside it."""

import numpy as np
import pytest

import screen
import validate
from screen.details.hot_spots import HotSpots
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import damage_rate
from screen.methods.spectral import in_spells
from screen.structure.floating.catenary import Catenary
from tests.floater.cases import SPAR, TURBINE, sea
from tests.helpers import case_of
from validate.simulation.hull.loops import settle_line
from validate.simulation.hull.memory import fit_memory


def test_the_memory_finds_the_added_mass_at_infinite_frequency_from_the_damping_above_the_solved_ones():
    """For the kernel of one damped oscillator, whose A and B are known at every frequency."""
    solved, omega = np.linspace(0.05, 2, 40), np.r_[np.linspace(0.05, 2, 300), np.geomspace(2.05, 60, 60)]
    exact = 5.0 + 2.0 / (0.81 - omega**2 + 0.7j * omega)
    held_beyond = np.where(omega <= 2, exact.real, np.nan)
    tables = (np.tile(values[:, None, None], (1, 1, 6)) for values in (held_beyond, -omega * exact.imag))
    memory = fit_memory(solved, omega, *tables)
    assert memory.instant_mass == pytest.approx(5.0, rel=0.01)
    time = np.linspace(0, 30, 61)
    kernel = (memory.residues[0, 0] @ np.exp(np.outer(memory.poles, time))).real
    ringing = np.sqrt(0.81 - 0.35**2)
    assert kernel[1:] == pytest.approx((2 * np.exp(-0.35 * time) * np.sin(ringing * time) / ringing)[1:], abs=0.03)


@pytest.mark.parametrize(
    ("line", "span", "height"),
    [
        ((835.35, 1065.0, 7.536e8), 797, 186),
        ((835.35, 1065.0, 7.536e8), 825, 180),
        ((835.35, 1065.0, 7.536e8), 600, 186),
        ((185.9, 1000.0, 1.5e9), 1e-9, 186),
    ],
    ids=["on the seabed", "lifted", "slack", "tendon"],
)
def test_newtons_method_finds_the_pull_that_bisection_does(line, span, height):
    pull = np.array([9e5, 6e5])
    settle_line(np.array(line), span, height, pull)
    assert pull == pytest.approx(Catenary(*line).pull(span, height), rel=1e-5, abs=1)


def ratios(result):
    worst = result.details[0].utilisation
    governing = [detail for detail in result.details if detail.utilisation > worst / 10]
    return np.array([detail.damage["dirlik"] / detail.damage["time-domain"] for detail in governing])


@pytest.mark.slow
def test_screening_agrees_with_the_simulation_under_waves():
    seas = [{"hs": 2, "tp": 6, "probability": 0.8}, {"hs": 4.5, "tp": 8.4, "probability": 0.2}]
    result = validate.validate(case_of("oc4-semi", {"site.sea_states": seas}), seeds=2, everything=True)
    assert ratios(result).min() > 0.85
    assert ratios(result).max() < 1.2


@pytest.mark.slow
def test_the_full_model_agrees_with_the_reduced_one_with_a_rotor_a_current_and_added_damping():
    changes = {"turbine": TURBINE | {"hub_height": 82}, "site.current": {"speed": 0.5}} | sea(3, 8, wind_speed=14)
    changes |= {
        "structure.hull.added_damping": [1e5, 1e5, 1e5, 0, 0, 1e7],
        "structure.hull.added_stiffness": [0] * 5 + [1e8],
    }
    options = {"seeds": 1, "duration": 60, "time_step": 0.04, "everything": True}
    reduced, full = (validate.validate(case_of(SPAR, changes), model=name, **options) for name in ("reduced", "full"))
    assert full.details[0].damage["time-domain"] == pytest.approx(reduced.details[0].damage["time-domain"], rel=0.05)


def test_a_mode_that_is_shaken_for_a_third_of_the_time_takes_the_damage_of_those_spells():
    """On a slope of 4 the rule is exact: three times the variance for a third of the time is thrice the damage."""
    curve, moments = SnCurve(4, 1e15, 4, 1e15), 100 * np.array([1, 1.2, 1.44, 2.0736])[:, None, None, None]
    spots = HotSpots(None, np.ones((1, 1, 1)), np.zeros(1, bool), (curve,), ((0, 0),))
    over_time = np.var([3 * moments[1], 0 * moments[1], 0 * moments[1]], axis=0)
    found = damage_rate(in_spells(moments, over_time, spots), curve, "narrow-band")
    assert found == pytest.approx(damage_rate(3 * moments, curve, "narrow-band") / 3, rel=1e-9)


@pytest.mark.slow
def test_screening_agrees_where_only_the_keels_drag_limits_the_heave():
    changes = sea(3, 22) | {"structure.hull.columns.spar.keel_drag": 6}
    case = case_of(SPAR, changes)
    assert any("period of heave" in warning for warning in screen.run(case).warnings)
    assert ratios(validate.validate(case, seeds=3)) == pytest.approx(1, abs=0.15)


@pytest.mark.slow
@pytest.mark.xfail(strict=True, reason="Linear drag lacks the tails that the keels' own gives the upper braces: 0.83.")
def test_screening_agrees_at_every_brace_in_a_swell_at_the_period_of_heave():
    assert ratios(validate.validate(case_of("oc4-semi", sea(3, 17)), seeds=4)).min() > 0.85
