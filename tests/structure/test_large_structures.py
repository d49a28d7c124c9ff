"""The route that large structures take to their static forces gives what the usual one does."""

import jax
import pytest

import screen
from screen.structure import reduction
from tests.helpers import FRAME, JACKET, case_of, damages, quick_jit

WIND = {
    "turbine": {"hub_height": 82, "rotor_diameter": 126, "operating_table": "nrel-5mw"},
    "site.sea_states": [{"hs": 4, "tp": 8, "wind_speed": 12, "probability": 1}],
}


@pytest.mark.parametrize("method", ["dirlik", "hapel"])
@pytest.mark.slow
def test_solving_for_each_load_equals_the_influence_factors(monkeypatch, method):
    usual = damages(JACKET, WIND, method)
    monkeypatch.setattr(reduction, "MOST_INFLUENCES", 0)
    assert damages(JACKET, WIND, method) == pytest.approx(usual, rel=1e-7)


@pytest.mark.slow
def test_its_gradient_equals_central_differences(monkeypatch):
    monkeypatch.setattr(reduction, "MOST_INFLUENCES", 0)
    model, path = (
        screen.build_model(case_of(FRAME, {"fatigue.joints.find": False})),
        "structure.sections.brace.diameter",
    )
    slope = quick_jit(jax.grad(lambda value: model({path: value}).damage[1]))(0.7)
    above, below = (damages(FRAME, {path: 0.7 + step})["lower-brace"] for step in (1e-5, -1e-5))
    assert slope == pytest.approx((above - below) / 2e-5, rel=1e-4)
