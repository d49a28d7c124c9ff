"""The modes' equation, with added mass and damping that vary with frequency, against a dense solution."""

import numpy as np
import pytest

from screen.arrays import namespace
from screen.arrays.jax_setup import import_jax
from screen.errors import ConvergenceError
from screen.loads.source import Impedance
from screen.methods.dynamics import ModalEquation, mean_equation, modal_motion
from screen.structure.modes import Modes, structural_damping

RANDOM = np.random.default_rng(1)
EIGENVALUES = np.array([3.0, 3.0, 9.0, 60.0, 110.0, 300.0, 420.0])
OMEGA = np.linspace(0.3, 4, 11)
SHAPES = RANDOM.normal(size=(3, 7))
ADDED_MASS, DAMPING = 0.02 * RANDOM.normal(size=(2, 2, 11, 3, 3))
FORCES = RANDOM.normal(size=(2, 2, 7, 11)) + 1j * RANDOM.normal(size=(2, 2, 7, 11))


def equation(scale=1.0):
    xp = namespace(scale)
    modes = Modes(xp.diag(EIGENVALUES * scale), np.zeros((1, 7)), 0.02, 0)
    impedance = Impedance(SHAPES * scale, ADDED_MASS, DAMPING)
    return ModalEquation(modes, OMEGA, structural_damping(modes)[None], (impedance,))


def dense(added_mass, damping, forces):
    omega = OMEGA[:, None, None]
    matrix = np.diag(EIGENVALUES) - omega**2 * (np.eye(7) + SHAPES.T @ added_mass @ SHAPES)
    matrix = matrix + 1j * omega * (np.diag(0.04 * np.sqrt(EIGENVALUES)) + SHAPES.T @ damping @ SHAPES)
    return np.linalg.solve(matrix, forces.transpose(1, 3, 2, 0)).transpose(3, 0, 2, 1)


@pytest.mark.parametrize("coupled", [3, 5, 7])
def test_the_motion_equals_a_dense_solution(coupled):
    assert modal_motion(equation(), FORCES, coupled, 12) == pytest.approx(dense(ADDED_MASS, DAMPING, FORCES), rel=1e-7)


def test_sea_states_that_share_an_equation_take_the_mean_of_theirs():
    mean = mean_equation(equation(), np.array([0.25, 0.75]))
    added_mass, damping = (0.25 * matrix[:1] + 0.75 * matrix[1:] for matrix in (ADDED_MASS, DAMPING))
    assert modal_motion(mean, FORCES[:, :1], 7, 2) == pytest.approx(dense(added_mass, damping, FORCES[:, :1]))


def test_the_reverse_derivative_holds_for_matrices_that_are_not_symmetric():
    def energy(scale):
        return (abs(modal_motion(equation(scale), FORCES * scale, 3, 12)) ** 2).sum()

    jax = import_jax()
    difference = (energy(1 + 1e-6) - energy(1 - 1e-6)) / 2e-6
    assert jax.jit(jax.grad(energy))(1.0) == pytest.approx(difference, rel=1e-6)


def strongly_coupled(strength):
    modes = equation().modes
    return ModalEquation(modes, OMEGA, (structural_damping(modes) + strength * np.ones((7, 7)))[None])


def test_sweeps_go_on_until_the_motion_has_settled():
    exact = modal_motion(strongly_coupled(3), FORCES, 7, 1)
    assert np.linalg.norm(modal_motion(strongly_coupled(3), FORCES, 3, 1) - exact) < 0.01 * np.linalg.norm(exact)


def test_sweeps_that_diverge_raise():
    with pytest.raises(ConvergenceError, match="did not converge"):
        modal_motion(strongly_coupled(100), FORCES, 2, 2)
