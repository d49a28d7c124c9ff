"""One step of the search, against closed forms."""

import numpy as np
import pytest

from screen.studies.sizing.step import LocalModel, best_step

MASS_SLOPES, CURVATURES = np.array([0.2, 0.6, 0.2]), np.array([0.4, 0.6, 1.0])
FAR = np.full(3, 9.0)


def model_with(margins, slopes):
    return LocalModel(MASS_SLOPES, CURVATURES, np.array(margins, float), np.array(slopes, float))


def test_with_room_to_spare_it_is_newtons_step_within_the_bounds():
    step = best_step(model_with([100], [[1, 1, 1]]), np.array([-9, -0.3, -9]), FAR)
    assert step == pytest.approx([-0.5, -0.3, -0.2], abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_one_binding_margin_gives_lagranges_solution(seed):
    slopes = np.random.default_rng(seed).uniform(1, 5, 3)
    multiplier = (0.5 + slopes @ (MASS_SLOPES / CURVATURES)) / (slopes @ (slopes / CURVATURES))
    expected = (multiplier * slopes - MASS_SLOPES) / CURVATURES
    assert best_step(model_with([-0.5], [slopes]), -FAR, FAR) == pytest.approx(expected, abs=1e-4)


def test_margins_that_conflict_share_the_violation():
    model = model_with([-1.0, 0.4], [[1, 0, 0], [-1, 0, 0]])
    step = best_step(model, -FAR, FAR)
    assert step[0] == pytest.approx(0.7, abs=1e-5)
    assert model.violation(step) == pytest.approx(0.3, abs=1e-5)
