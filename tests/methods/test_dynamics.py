"""The modes' equation, and impedances that vary with frequency, against a dense solution with every mode."""

import numpy as np
import pytest

from screen.arrays import namespace
from screen.arrays.jax_setup import import_jax
from screen.errors import ConvergenceError
from screen.loads.source import Impedance
from screen.methods.dynamics import modal_equation, modal_motion
from screen.methods.reactions import Reactions, dynamic_terms, mean_reactions, prepare_dynamics
from screen.structure.modes import Modes, structural_damping
from screen.structure.reduction import Ports

RANDOM = np.random.default_rng(1)
# The last two modes are left out. They are light enough to respond statically, and soft enough to matter.
EIGENVALUES = np.array([3.0, 3.0, 9.0, 60.0, 110.0, 300.0, 420.0, 1e12, 2e12])
SHAPES = RANDOM.normal(size=(3, 9)) * np.where(EIGENVALUES > 1e6, 3e5, 1)
READINGS = RANDOM.normal(size=(4, 9)) * np.sqrt(EIGENVALUES)
OMEGA = np.linspace(0.3, 4, 11)
ADDED_MASS, DAMPING = 0.5 * RANDOM.normal(size=(2, 2, 11, 3, 3))
LOADS = RANDOM.normal(size=(2, 2, 3, 11)) + 1j * RANDOM.normal(size=(2, 2, 3, 11))


def model(scale=1.0):
    xp = namespace(scale)
    modes = Modes(xp.diag(EIGENVALUES[:7] * scale), READINGS[:, :7], 0.02, 0)
    left_out = SHAPES[:, 7:] / EIGENVALUES[7:] @ SHAPES[:, 7:].T
    ports = Ports(SHAPES[:, :7], READINGS / EIGENVALUES @ SHAPES.T, left_out)
    damping = xp.broadcast_to(structural_damping(modes), (2, 7, 7))
    return modes, Reactions(OMEGA, damping, (Impedance(ports, scale * ADDED_MASS, DAMPING, np.arange(2)),))


def readings(modes, reactions, loads, coupled):
    dynamics = prepare_dynamics(modes, reactions, coupled)
    terms = dynamic_terms(dynamics, SHAPES[:, :7].T @ loads, loads)
    return reactions.impedances[0].ports.readings @ loads + dynamics.term_readings @ terms


def dense(added_mass, damping, loads):
    omega = OMEGA[:, None, None]
    matrix = np.diag(EIGENVALUES) - omega**2 * (np.eye(9) + SHAPES.T @ added_mass @ SHAPES)
    matrix = matrix + 1j * omega * (np.diag(0.04 * np.sqrt(EIGENVALUES)) + SHAPES.T @ damping @ SHAPES)
    return READINGS @ np.linalg.solve(matrix, (SHAPES.T @ loads).transpose(1, 3, 2, 0)).transpose(3, 0, 2, 1)


@pytest.mark.parametrize("coupled", [3, 5, 7])
def test_the_readings_equal_a_dense_solution(coupled):
    assert readings(*model(), LOADS, coupled) == pytest.approx(dense(ADDED_MASS, DAMPING, LOADS), rel=1e-5)


def test_sea_states_that_share_their_reactions_take_the_mean_of_theirs():
    modes, reactions = model()
    added_mass, damping = (0.25 * matrix[:1] + 0.75 * matrix[1:] for matrix in (ADDED_MASS, DAMPING))
    found = readings(modes, mean_reactions(reactions, np.array([0.25, 0.75])), LOADS[:, :1], 7)
    assert found == pytest.approx(dense(added_mass, damping, LOADS[:, :1]), rel=1e-5)


def test_two_impedances_at_ports_of_their_own_act_as_one_at_both():
    modes, reactions = model()
    stiff = np.zeros((3, 3))

    def at(rows, mask=1.0):
        ports = Ports(SHAPES[rows, :7], READINGS[:, rows], stiff[rows, rows])
        return Impedance(ports, (mask * ADDED_MASS)[..., rows, rows], (mask * DAMPING)[..., rows, rows], np.arange(2))

    apart = np.array([[1, 1, 0], [1, 1, 0], [0, 0, 1]])
    one, two = (
        dynamic_terms(prepare_dynamics(modes, Reactions(OMEGA, reactions.damping, each), 7), SHAPES[:, :7].T @ LOADS)
        for each in ((at(slice(3), apart),), (at(slice(2)), at(slice(2, 3))))
    )
    assert two == pytest.approx(one)


def test_the_reverse_derivative_holds_for_matrices_that_are_not_symmetric():
    def energy(scale):
        return (abs(readings(*model(scale), LOADS * scale, 3)) ** 2).sum()

    jax = import_jax()
    difference = (energy(1 + 1e-6) - energy(1 - 1e-6)) / 2e-6
    assert jax.jit(jax.grad(energy))(1.0) == pytest.approx(difference, rel=1e-6)


def strongly_coupled(strength, coupled):
    modes, reactions = model()
    equation = modal_equation(modes, OMEGA, reactions.damping + strength, coupled)
    return modal_motion(equation, SHAPES[:, :7].T @ LOADS)


def test_sweeps_go_on_until_the_motion_has_settled():
    exact = strongly_coupled(3, coupled=7)
    assert np.linalg.norm(strongly_coupled(3, coupled=3) - exact) < 0.01 * np.linalg.norm(exact)


def test_sweeps_that_diverge_raise():
    with pytest.raises(ConvergenceError, match="did not converge"):
        strongly_coupled(100, coupled=2)
