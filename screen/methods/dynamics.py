"""The harmonic motion q of the retained modes under the modal forces p:

    [Λ − ω² I + iω C] q = p

C holds the structure's damping and every source's dashpot as a full matrix, so the arbitrary orientation of a
repeated pair of modes does not matter. The first modes may resonate, and are solved together. The others lie above
the band, where damping couples them so weakly that a few sweeps of block Jacobi iteration converge.
"""

import numpy as np
from jaxtyping import Bool, Complex, Float

from screen.arrays import Array, namespace, packed, pytree, real_matmul, squared_magnitude, stop_gradient
from screen.arrays.derivative_rules import solve_symmetric
from screen.arrays.inversion import diagonalised, inverses
from screen.arrays.loops import iterate_until
from screen.structure.modes import Modes, static_flexibility

SETTLED = 0.01
"""The share by which the last sweep may still change the motion. What is left after it is far less."""
SWEEPS = range(2, 61)
FEW_MODES = 4

ModalMotion = Complex[Array, "inputs states modes frequencies"]
"""Displacements of the modes, or forces on them, for independent inputs in each sea state."""


@pytree
class ModalEquation:
    modes: Modes
    omega: Float[Array, "frequencies"]  # rad/s
    damping: Float[Array, "states modes modes"]  # C, 1/s
    leading_inverse: Complex[Array, "states frequencies coupled coupled"]  # of the matrix of the first modes alone
    receptance: Complex[Array, "states others frequencies"]  # of each other mode alone


def _undamped(modes: Modes, omega: Float[Array, "frequencies"]) -> Float[Array, "modes frequencies"]:
    """λ − ω², with no derivative."""
    eigenvalues = namespace(modes.stiffness).diagonal(modes.stiffness)
    return stop_gradient(eigenvalues[:, None] - omega[None, :] ** 2)


def modal_equation(
    modes: Modes, omega: Float[Array, "frequencies"], damping: Float[Array, "states modes modes"], coupled: int
) -> ModalEquation:
    """With the blocks inverted: that of the first `coupled` modes, and each of the others."""
    xp = namespace(damping, omega)
    # The derivative comes from the equation itself, so the solver may take Λ for the diagonal matrix that it is.
    undamped, resistance, rate = _undamped(modes, omega), stop_gradient(damping), 1j * stop_gradient(omega)
    leading = undamped.T[None, :, :coupled, None] * np.eye(coupled)[None, None]
    leading = leading + rate[None, :, None, None] * resistance[:, None, :coupled, :coupled]
    own_resistance = xp.diagonal(resistance, axis1=1, axis2=2)[:, coupled:, None]
    others = undamped[None, coupled:] + rate[None, None, :] * own_resistance
    return ModalEquation(modes, omega, damping, inverses(leading), 1 / others)


def times(
    matrix: Float[Array, "#states rows columns"], vectors: Complex[Array, "inputs states columns frequencies"]
) -> Complex[Array, "inputs states rows frequencies"]:
    return real_matmul(matrix[None], vectors)


def times_by_frequency(
    matrix: Complex[Array, "states frequencies rows columns"],
    vectors: Complex[Array, "inputs states columns frequencies"],
) -> Complex[Array, "inputs states rows frequencies"]:
    if matrix.shape[3] > FEW_MODES:
        inputs_last = packed(vectors.transpose(1, 3, 2, 0))
        return (matrix @ inputs_last).transpose(3, 0, 2, 1)
    # Thousands of tiny matrix products are slower than this sum.
    frequencies_last = packed(namespace(matrix).moveaxis(matrix, 1, 3))
    return (frequencies_last[None] * vectors[:, :, None]).sum(axis=3)


def _solve_blocks(equation: ModalEquation, forces: ModalMotion) -> ModalMotion:
    """As if nothing coupled the blocks."""
    coupled = equation.leading_inverse.shape[2]
    together = times_by_frequency(equation.leading_inverse, forces[:, :, :coupled])
    alone = equation.receptance[None] * forces[:, :, coupled:]
    return namespace(together).concatenate([together, alone], axis=2)


def _has_settled(previous: ModalMotion, latest: ModalMotion) -> Bool[Array, ""]:
    """Whether the r.m.s. change over inputs, modes and frequencies is small in every sea state."""
    change = squared_magnitude(latest - previous).sum(axis=(0, 2, 3))
    size = squared_magnitude(latest).sum(axis=(0, 2, 3))
    return (change <= SETTLED**2 * size).all()


def _solve(equation: ModalEquation, forces: ModalMotion) -> ModalMotion:
    """Each sweep solves the blocks for the forces less the damping between them."""
    count, coupled = equation.modes.count, equation.leading_inverse.shape[2]
    if coupled == count:
        return _solve_blocks(equation, forces)
    is_leading = np.arange(count) < coupled
    within_block = np.outer(is_leading, is_leading) | np.eye(count, dtype=bool)
    between_blocks = stop_gradient(equation.damping) * ~within_block[None]
    rate = 1j * stop_gradient(equation.omega)[None, None, None, :]

    def sweep(motion: ModalMotion) -> ModalMotion:
        return _solve_blocks(equation, forces - rate * times(between_blocks, motion))

    failure = (
        "The response of the modes did not converge, for damping couples the higher ones too strongly. "
        "Raise the top of analysis.frequency_range, so that more of them are solved together."
    )
    return iterate_until(sweep, _solve_blocks(equation, forces), _has_settled, SWEEPS, failure)


def modal_motion(equation: ModalEquation, forces: ModalMotion) -> ModalMotion:
    """The q that solves the equation."""
    omega = equation.omega[None, None, None, :]

    def multiply(motion: ModalMotion) -> ModalMotion:
        elastic = times(equation.modes.stiffness[None], motion)
        return elastic - omega**2 * motion + 1j * omega * times(equation.damping, motion)

    return solve_symmetric(multiply, forces, lambda right_side: _solve(equation, right_side))


def motion_under_unit_loads(
    modes: Modes,
    omega: Float[Array, "frequencies"],
    damping: Float[Array, "modes modes"],
    forces: Float[Array, "modes loads"],
) -> Complex[Array, "modes loads frequencies"]:
    """q with all modes coupled, under forces that are the same at every frequency. For bands that hold many modes.

    With Ω = √Λ, the state x = (Ω q, q̇) obeys ẋ = A x + (0, p), where A = [[0, Ω], [−Ω, −C]]. Once A is split into
    V diag(s) V⁻¹, each frequency needs only a division by iω − s for each of its poles s.
    """
    xp = namespace(modes.stiffness, omega, damping, forces)
    count = modes.count
    natural = xp.diag(xp.sqrt(stop_gradient(xp.diagonal(modes.stiffness))))
    poles, vectors, inverse = diagonalised(xp.block([[0 * natural, natural], [-natural, -damping]]))
    rate = 1j * stop_gradient(omega)[None, None, :]
    per_pole = 1 / (rate * (rate - poles[:, None, None]))  # the first factor turns q̇ into q

    def solve(right_side: Array) -> Array:
        on_poles = xp.tensordot(inverse[:, count:], right_side, 1)
        return xp.tensordot(vectors[count:], per_pole * on_poles, 1)

    def multiply(motion: Array) -> Array:
        columns, frequency = motion.reshape(count, -1), omega[None, None, :]
        elastic = real_matmul(modes.stiffness, columns).reshape(motion.shape)
        viscous = real_matmul(damping, columns).reshape(motion.shape)
        return elastic - frequency**2 * motion + 1j * frequency * viscous

    if xp is np:
        return solve(forces[:, :, None])
    return solve_symmetric(multiply, xp.broadcast_to(forces[:, :, None] + 0j, (*forces.shape, len(omega))), solve)


def dynamic_part(modes: Modes, motion: ModalMotion, forces: ModalMotion) -> ModalMotion:
    """q − Λ⁻¹ p: what the modes add to the static response, which already holds Λ⁻¹ p."""
    return motion - times(static_flexibility(modes)[None], forces)
