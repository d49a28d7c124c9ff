"""One step of the search, against closed forms."""

import numpy as np
import pytest

from screen.studies.sizing.step import LocalModel, best_step, learnt_curvature, multipliers

MASS_SLOPES, CURVATURES = np.array([0.2, 0.6, 0.2]), np.array([0.4, 0.6, 1.0])
FAR = np.full(3, 9.0)


def model_with(margins, slopes):
    return LocalModel(MASS_SLOPES, np.diag(CURVATURES), np.array(margins, float), np.array(slopes, float))


def test_with_room_to_spare_it_is_newtons_step_within_the_bounds():
    step = best_step(model_with([100], [[1, 1, 1]]), np.array([-9, -0.3, -9]), FAR)
    assert step == pytest.approx([-0.5, -0.3, -0.2], abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_one_binding_margin_gives_lagranges_solution(seed):
    slopes = np.random.default_rng(seed).uniform(1, 5, 3)
    multiplier = (0.5 + slopes @ (MASS_SLOPES / CURVATURES)) / (slopes @ (slopes / CURVATURES))
    expected = (multiplier * slopes - MASS_SLOPES) / CURVATURES
    model = model_with([-0.5, 50], [slopes, slopes])
    step = best_step(model, -FAR, FAR)
    assert step == pytest.approx(expected, abs=1e-4)
    assert multipliers(model, step, -FAR, FAR) == pytest.approx([multiplier, 0], abs=1e-4)


@pytest.mark.parametrize("bending", [2.0, -2.0])
def test_the_curvature_learns_that_of_a_margin_and_stays_positive(bending):
    """The margin is −½ bending × |d|², at a price of 1."""
    step, before = np.array([0.1, -0.2, 0.05]), model_with([0], [[0, 0, 0]])
    curvature = learnt_curvature(before, model_with([0], [-bending * step]), step, np.ones(1))
    assert step @ curvature @ step == pytest.approx(max(bending * step @ step, 0.2 * CURVATURES @ step**2))
    assert np.linalg.eigvalsh(curvature).min() > 0


def test_margins_that_conflict_share_the_violation():
    model = model_with([-1.0, 0.4], [[1, 0, 0], [-1, 0, 0]])
    step = best_step(model, -FAR, FAR)
    assert step[0] == pytest.approx(0.7, abs=1e-5)
    assert model.violation(step) == pytest.approx(0.3, abs=1e-5)
