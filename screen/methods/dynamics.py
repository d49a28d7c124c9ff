"""The harmonic motion q of the retained modes under the modal forces p:

    [Λ − ω² I + iω C + Φᵀ Z(ω) Φ] q = p

C holds the structure's damping and every source's dashpot as a full matrix, so the arbitrary orientation of a
repeated pair of modes does not matter. Z = −ω² A + iω B holds the added mass and damping that vary with frequency.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
from jaxtyping import Bool, Complex, Float

from screen.arrays import Array, namespace, pytree, squared_magnitude, stop_gradient
from screen.arrays.derivative_rules import solve_linear
from screen.arrays.inversion import inverses
from screen.arrays.loops import iterate_until
from screen.arrays.pytrees import map_arrays
from screen.environment.seas import Direction, Seas
from screen.loads.source import Dashpot, Impedance, Load
from screen.structure.modes import Modes, static_flexibility, structural_damping

SETTLED = 0.01
"""The share by which the last sweep may still change the motion. What is left after it is far less."""
MOST_SWEEPS = 60
FEW_MODES = 4

ModalMotion = Complex[Array, "inputs states modes frequencies"]
"""Displacements of the modes, or forces on them, for independent inputs in each sea state."""


@pytree
class ModalEquation:
    modes: Modes
    omega: Float[Array, "frequencies"]  # rad/s
    damping: Float[Array, "#states modes modes"]  # C, 1/s
    impedances: tuple[Impedance, ...] = ()


def modal_equation(
    modes: Modes, loads: Iterable[Load], seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]
) -> ModalEquation:
    """The equation in the sea states of one direction, with the reaction of each of the `loads`."""
    damping = structural_damping(modes)[None]
    impedances = []
    for load in loads:
        reaction = load.reaction(seas, direction, omega)
        if isinstance(reaction, Dashpot):
            damping = damping + reaction.damping
        elif reaction is not None:
            impedances.append(reaction)
    return ModalEquation(modes, omega, damping, tuple(impedances))


def mean_equation(equation: ModalEquation, share: Float[Array, "states"]) -> ModalEquation:
    """One equation for several sea states: the mean of theirs, with shares that sum to 1."""
    xp = namespace(equation.damping, share)

    def mean(by_state: Array) -> Array:
        return by_state if len(by_state) == 1 else xp.tensordot(share, by_state, 1)[None]

    impedances = (Impedance(z.shapes, mean(z.added_mass), mean(z.damping)) for z in equation.impedances)
    return replace(equation, damping=mean(equation.damping), impedances=tuple(impedances))


def _transposed(equation: ModalEquation) -> ModalEquation:
    swapped = (Impedance(z.shapes, z.added_mass.swapaxes(2, 3), z.damping.swapaxes(2, 3)) for z in equation.impedances)
    return replace(equation, impedances=tuple(swapped))


def _dynamic_stiffness(
    impedance: Impedance, omega: Float[Array, "frequencies"]
) -> Complex[Array, "#states frequencies loads loads"]:
    """Z = −ω² A + iω B."""
    omega = omega[None, :, None, None]
    return -(omega**2) * impedance.added_mass + 1j * omega * impedance.damping


def _times(
    matrix: Float[Array, "#states rows columns"], vectors: Complex[Array, "inputs states columns frequencies"]
) -> Complex[Array, "inputs states rows frequencies"]:
    """Two real products, which take half the time of a complex one."""
    return matrix[None] @ vectors.real + 1j * (matrix[None] @ vectors.imag)


def _resisting_forces(equation: ModalEquation, motion: ModalMotion) -> ModalMotion:
    """[iω C + Φᵀ Z Φ] q."""
    xp = namespace(equation.damping, motion)
    forces = 1j * equation.omega[None, None, None, :] * _times(equation.damping, motion)
    for impedance in equation.impedances:
        at_loads = _times(impedance.shapes[None], motion)
        reaction = xp.einsum("sfij,nsjf->nsif", _dynamic_stiffness(impedance, equation.omega), at_loads)
        forces = forces + _times(impedance.shapes.T[None], reaction)
    return forces


def _undamped(equation: ModalEquation) -> Float[Array, "modes frequencies"]:
    """λ − ω²."""
    eigenvalues = namespace(equation.modes.stiffness).diagonal(equation.modes.stiffness)
    return eigenvalues[:, None] - equation.omega[None, :] ** 2


def _leading_block(equation: ModalEquation, count: int) -> Complex[Array, "#states frequencies count count"]:
    """The equation's matrix for the first modes alone."""
    undamped = _undamped(equation)[:count].T
    block = (undamped[:, :, None] * np.eye(count)[None])[None]
    block = block + 1j * equation.omega[None, :, None, None] * equation.damping[:, None, :count, :count]
    for impedance in equation.impedances:
        shapes = impedance.shapes[None, None, :, :count]
        block = block + shapes.swapaxes(2, 3) @ _dynamic_stiffness(impedance, equation.omega) @ shapes
    return block


def _diagonal(equation: ModalEquation) -> Complex[Array, "#states modes frequencies"]:
    """The equation's matrix for each mode alone."""
    xp = namespace(equation.damping)
    own_damping = xp.diagonal(equation.damping, axis1=1, axis2=2)
    diagonal = _undamped(equation)[None] + 1j * equation.omega[None, None, :] * own_damping[:, :, None]
    for impedance in equation.impedances:
        shape_products = impedance.shapes[:, None] * impedance.shapes[None, :]
        by_mode = xp.tensordot(_dynamic_stiffness(impedance, equation.omega), shape_products, 2)
        diagonal = diagonal + by_mode.swapaxes(1, 2)
    return diagonal


def _block_solver(equation: ModalEquation, coupled: int) -> Callable[[ModalMotion], ModalMotion]:
    """Solves the first `coupled` modes together, and each of the others as if it were alone."""
    xp = namespace(equation.damping)
    inverse = inverses(_leading_block(equation, coupled))
    receptance = 1 / _diagonal(equation)[None, :, coupled:]

    def solve(forces: ModalMotion) -> ModalMotion:
        leading = forces[:, :, :coupled]
        if coupled > FEW_MODES:
            inputs_last = leading.transpose(1, 3, 2, 0)
            together = (inverse @ inputs_last).transpose(3, 0, 2, 1)
        else:  # thousands of tiny matrix products are slower than this sum
            frequencies_last = xp.moveaxis(inverse, 1, 3)
            together = (frequencies_last[None] * leading[:, :, None]).sum(axis=3)
        return xp.concatenate([together, receptance * forces[:, :, coupled:]], axis=2)

    return solve


def _has_settled(previous: ModalMotion, latest: ModalMotion) -> Bool[Array, ""]:
    """Whether the r.m.s. change over inputs, modes and frequencies is small in every sea state."""
    change = squared_magnitude(latest - previous).sum(axis=(0, 2, 3))
    size = squared_magnitude(latest).sum(axis=(0, 2, 3))
    return (change <= SETTLED**2 * size).all()


def _solver(equation: ModalEquation, coupled: int, sweeps: int) -> Callable[[ModalMotion], ModalMotion]:
    """Block Jacobi iteration: each sweep solves the blocks for the forces that are still out of balance."""
    solve_blocks = _block_solver(equation, coupled)
    if coupled >= equation.modes.count:
        return solve_blocks
    undamped = _undamped(equation)[None, None]

    def solve(forces: ModalMotion) -> ModalMotion:
        def sweep(motion: ModalMotion) -> ModalMotion:
            unbalanced = forces - undamped * motion - _resisting_forces(equation, motion)
            return motion + solve_blocks(unbalanced)

        failure = (
            "The response of the modes did not converge, for damping couples the higher ones too strongly. "
            "Raise the top of analysis.frequency_range, so that more of them are solved together."
        )
        return iterate_until(sweep, solve_blocks(forces), _has_settled, range(sweeps, MOST_SWEEPS + 1), failure)

    return solve


def modal_motion(equation: ModalEquation, forces: ModalMotion, coupled: int, sweeps: int) -> ModalMotion:
    """The q that solves the equation.

    The first `coupled` modes may resonate, and are solved together. The others lie above the band, where damping
    couples them so weakly that a few `sweeps` converge. More follow if they have not.
    """
    omega = equation.omega[None, None, None, :]

    def multiply(motion: ModalMotion) -> ModalMotion:
        elastic = _times(equation.modes.stiffness[None], motion)
        return elastic - omega**2 * motion + _resisting_forces(equation, motion)

    # The derivative comes from `multiply`, so the solver may take Λ for the diagonal matrix that it is in value.
    frozen = map_arrays(stop_gradient, equation)
    solve = _solver(frozen, coupled, sweeps)
    solve_transposed = _solver(_transposed(frozen), coupled, sweeps) if equation.impedances else None
    return solve_linear(multiply, forces, solve, solve_transposed)


def dynamic_part(equation: ModalEquation, forces: ModalMotion, coupled: int, sweeps: int = 2) -> ModalMotion:
    """q − Λ⁻¹ p: what the modes add to the static response, which already holds Λ⁻¹ p."""
    static = _times(static_flexibility(equation.modes)[None], forces)
    return modal_motion(equation, forces, coupled, sweeps) - static
