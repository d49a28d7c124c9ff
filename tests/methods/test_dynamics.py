"""The modes' equation, and impedances that vary with frequency, against a dense solution with every mode."""

import numpy as np
import pytest

from screen.arrays import namespace
from screen.arrays.jax_setup import import_jax
from screen.errors import ConvergenceError
from screen.loads.source import Impedance, RandomForces
from screen.methods.dynamics import modal_equation, modal_motion, motion_under_unit_loads
from screen.methods.random_response import random_terms
from screen.methods.reactions import Reactions, dynamic_terms, mean_reactions, prepare_dynamics
from screen.structure.modes import Modes, lowest_modes, static_flexibility, structural_damping
from screen.structure.reduction import Influence, LoadResponse, Ports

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
    ports = Ports(SHAPES[:, :7], READINGS / EIGENVALUES @ SHAPES.T, left_out, np.eye(3))
    damping = xp.broadcast_to(structural_damping(modes), (2, 7, 7))
    return modes, Reactions(OMEGA, damping, (Impedance(ports, scale * ADDED_MASS, DAMPING),))


def readings(modes, reactions, loads, coupled):
    """Under loads that act on the retained modes alone, and so nowhere near the ports."""
    dynamics = prepare_dynamics(modes, reactions, coupled)
    forces = SHAPES[:, :7].T @ loads
    return modes.readings @ static_flexibility(modes) @ forces + dynamics.term_readings @ dynamic_terms(
        dynamics, forces
    )


def dense(added_mass, damping, loads, loaded=7):
    omega = OMEGA[:, None, None]
    matrix = np.diag(EIGENVALUES) - omega**2 * (np.eye(9) + SHAPES.T @ added_mass @ SHAPES)
    matrix = matrix + 1j * omega * (np.diag(0.04 * np.sqrt(EIGENVALUES)) + SHAPES.T @ damping @ SHAPES)
    forces = (SHAPES * (np.arange(9) < loaded)).T @ loads
    return READINGS @ np.linalg.solve(matrix, forces.transpose(1, 3, 2, 0)).transpose(3, 0, 2, 1)


@pytest.mark.parametrize("coupled", [3, 5, 7])
def test_the_readings_equal_a_dense_solution(coupled):
    assert readings(*model(), LOADS, coupled) == pytest.approx(dense(ADDED_MASS, DAMPING, LOADS), rel=1e-5)


def readings_under_loads_on_the_ports(scale=1.0):
    """In the first sea state, as the response to the wind finds them."""
    modes, reactions = model(scale)
    ports = reactions.impedances[0].ports
    response = LoadResponse(ports.shapes, Influence(ports.readings.T), ports.residual_flexibility)
    edges = np.ones(len(OMEGA) + 1)
    for cell, omega in enumerate(OMEGA):
        edges[cell + 1] = (omega / (2 * np.pi)) ** 2 / edges[cell]
    only = np.zeros((1, 2), int)
    forces = RandomForces(edges, LOADS[None, :, 0], only[:, 0], np.eye(3)[None], only, only, response)
    impedance = Impedance(ports, scale * ADDED_MASS[:1], DAMPING[:1])
    terms = random_terms(forces, 0, modes, reactions.damping[0], [impedance])
    return (np.hstack([ports.readings, modes.readings]) @ terms).transpose(2, 1, 0)


def test_so_do_those_under_random_loads_on_the_ports():
    expected = dense(ADDED_MASS[:1], DAMPING[:1], LOADS[:, :1], loaded=9)[:, 0]
    assert readings_under_loads_on_the_ports() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("strength", [0.0, 0.3, 100.0])
def test_the_poles_give_the_motion_of_repeated_and_of_overdamped_modes(strength):
    modes, reactions = model()
    damping = reactions.damping[0] + strength * SHAPES[:, :7].T @ SHAPES[:, :7]
    omega = OMEGA[:, None, None]
    expected = np.linalg.inv(modes.stiffness - omega**2 * np.eye(7) + 1j * omega * damping) @ SHAPES[:, :7].T
    found = motion_under_unit_loads(modes, OMEGA, damping, SHAPES[:, :7].T)
    assert found.transpose(2, 0, 1) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_lowest_modes_have_the_derivative_of_a_fresh_eigensolution(count):
    change = np.random.default_rng(2).normal(size=(7, 7))
    change += change.T
    kept = count if count > 1 else 0  # the first two are a pair

    def flexibility(step):
        modes = Modes(np.diag(EIGENVALUES[:7]) + step * change, READINGS[:, :7], 0.02, 0)
        lowest, _ = lowest_modes(modes, count)
        return lowest.readings @ static_flexibility(lowest) @ lowest.readings.T

    def afresh(step):
        values, vectors = np.linalg.eigh(np.diag(EIGENVALUES[:7]) + step * change)
        in_modes = READINGS[:, :7] @ vectors[:, :kept]
        return in_modes / values[:kept] @ in_modes.T

    value, slope = import_jax().jvp(flexibility, (0.0,), (1.0,))
    assert np.asarray(value) == pytest.approx(afresh(0.0))
    assert np.asarray(slope) == pytest.approx((afresh(1e-5) - afresh(-1e-5)) / 2e-5, rel=1e-5)


def test_sea_states_that_share_their_reactions_take_the_mean_of_theirs():
    modes, reactions = model()
    added_mass, damping = (0.25 * matrix[:1] + 0.75 * matrix[1:] for matrix in (ADDED_MASS, DAMPING))
    found = readings(modes, mean_reactions(reactions, np.array([0.25, 0.75])), LOADS[:, :1], 7)
    assert found == pytest.approx(dense(added_mass, damping, LOADS[:, :1]), rel=1e-5)


def test_two_impedances_at_ports_of_their_own_act_as_one_at_both():
    modes, reactions = model()
    stiff = np.zeros((3, 3))

    def at(rows, mask=1.0):
        ports = Ports(SHAPES[rows, :7], READINGS[:, rows], stiff[rows, rows], np.eye(3)[rows, rows])
        return Impedance(ports, (mask * ADDED_MASS)[..., rows, rows], (mask * DAMPING)[..., rows, rows])

    apart = np.array([[1, 1, 0], [1, 1, 0], [0, 0, 1]])
    one, two = (
        dynamic_terms(prepare_dynamics(modes, Reactions(OMEGA, reactions.damping, each), 7), SHAPES[:, :7].T @ LOADS)
        for each in ((at(slice(3), apart),), (at(slice(2)), at(slice(2, 3))))
    )
    assert two == pytest.approx(one)


@pytest.mark.parametrize(
    "response", [lambda scale: readings(*model(scale), LOADS * scale, 3), readings_under_loads_on_the_ports]
)
def test_the_reverse_derivative_holds_for_matrices_that_are_not_symmetric(response):
    def energy(scale):
        return (abs(response(scale)) ** 2).sum()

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
