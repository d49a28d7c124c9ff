"""Sizing under strength and buckling, against bisection and central differences."""

import numpy as np
import pytest
from scipy.optimize import brentq

import screen
from screen.arrays.jax_setup import import_jax
from screen.structure.model import build_beam_model
from screen.studies.model import Evaluation
from screen.studies.sizing.constraints.strength import strong
from screen.ultimate.model import prepare_strength
from tests.helpers import JACKET, case_of, column, data_of

WALL = "structure.sections.tube.thickness"
STRUT = data_of(
    column(-5, 25, 1.0, 0.04),
    {
        "site": {"water_depth": 5, "sea_states": [{"hs": 0.1, "tp": 8, "probability": 1}]},
        "strength": {
            "yield_strength": 3.55e8,
            "load_cases": {"push": {"point_loads": {"head": {"force": [0, 0, -2e6]}}}},
        },
        "sizing": {"variables": [WALL], "plate_step": 0},
    },
)


@pytest.mark.slow
@pytest.mark.axes
def test_one_wall_against_buckling_is_that_of_bisection(tmp_path):
    def excess(wall):
        return screen.strength(case_of(STRUT, {WALL: wall})).checks[0].utilisation - 1

    (tmp_path / "farm.csv").write_text("name,fatigue.design_life\nonly,25\n")
    (position,) = screen.farm(case_of(STRUT), tmp_path / "farm.csv", size=True).positions
    assert position.sizes[WALL] == pytest.approx(brentq(excess, 0.01, 0.06), rel=0.002)
    assert position.decided_by == {WALL: "buckling"}
    assert 0.997 < position.strength_utilisation <= 1
    assert not any("were not checked" in warning for warning in position.warnings)


@pytest.mark.slow
def test_the_slopes_of_the_tightest_margins_equal_central_differences():
    storm = {"wave": {"height": 14, "period": 11}, "current": 1, "thrust": 9e5, "wind_speed": 30}
    changes = {
        "strength": {"yield_strength": 3.55e8, "load_cases": {"storm": storm}, "directions": [10, 130]},
        "structure.jacket.cross_joints.can": {"thickness": 0.03, "length": 1.5},
        "structure.sections.upper.diameter": 0.6,
        "hydrodynamics.drag": "roughness",
    }
    case = case_of(JACKET, changes)
    structure = build_beam_model(case)
    constraint, design = strong(prepare_strength(case, structure)), structure.design

    def evaluation(at):
        """A first frequency that follows the design, as the amplification takes it."""
        return Evaluation(None, None, 0.2 * at[:1] / design[0], None)

    tightest = np.argsort(constraint.margins(design, evaluation(design)))[:40]
    focus = constraint.focus(design)
    direction = design * np.random.default_rng(0).standard_normal(len(design))
    jax = import_jax()

    def slope(at):
        return jax.jvp(lambda x: constraint.focused_margins(x, evaluation(x), focus), (at,), (direction,))[1]

    above, below = (
        constraint.margins(at, evaluation(at)) for at in (design + 1e-5 * direction, design - 1e-5 * direction)
    )
    slopes = np.asarray(jax.jit(slope)(design))
    assert np.isfinite(slopes).all()
    assert slopes[tightest] == pytest.approx(((above - below) / 2e-5)[tightest], rel=1e-4, abs=1e-5)
