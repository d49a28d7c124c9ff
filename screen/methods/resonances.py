"""Where the structure resonates once the loads' added mass is on it, and whether it is still damped there.

Both are estimates that steer a grid or raise a doubt. The response itself is solved in full, in `reactions`.
"""

import numpy as np
from jaxtyping import Bool, Float

from screen.arrays import Array, Scalar, namespace, stop_gradient
from screen.arrays.loops import stack_over
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.methods.method import Solution
from screen.methods.reactions import Reactions, gather_reactions, mean_reactions
from screen.structure.modes import elastic_frequencies, natural_frequencies
from screen.structure.reduction import Ports

LIGHTEST = 0.25
"""The least modal mass that an added mass may leave. Next to a resonance of its own it can be negative."""
NEARLY_EQUAL = 0.15
NO_DAMPING = 1e-3  # a damping ratio


def _at_natural_frequencies(
    seas: Seas, solution: Solution, direction: Direction, count: int
) -> tuple[slice, Reactions]:
    """The first few elastic modes, and the reactions at their frequencies."""
    modes = solution.modes
    chosen = slice(modes.rigid, modes.rigid + count)
    omega = 2 * np.pi * natural_frequencies(modes)[chosen]
    return chosen, gather_reactions(modes, solution.loads.values(), seas, direction, omega)


def _on_modes(
    matrices: Float[Array, "cases chosen ports sensed"], ports: Ports, chosen: slice
) -> Float[Array, "cases chosen chosen"]:
    """The symmetric part of φᵢᵀ A(ωᵢ) S φⱼ."""
    shapes = ports.shapes[:, chosen]
    projected = namespace(matrices, shapes).einsum("pi,cipq,qj->cij", shapes, matrices, ports.sensors @ shapes)
    return (projected + projected.swapaxes(1, 2)) / 2


def resonances(seas: Seas, solution: Solution, direction: Direction, count: int) -> Float[Array, "resonances"]:
    """The natural frequencies (Hz), and with an impedance also the first `count` under its mean added mass.

    Both are kept, since some sea states may have no added mass, as those of an idling rotor have none.
    """
    bare = elastic_frequencies(solution.modes)
    if not any(load.has_impedance for load in solution.loads.values()):
        return bare
    xp = namespace(bare)
    chosen, reactions = _at_natural_frequencies(seas, solution, direction, count)
    exposure = seas.exposure(direction)
    stiffness = solution.modes.stiffness[chosen, chosen]
    mass = np.eye(len(stiffness))
    for impedance in mean_reactions(reactions, exposure / exposure.sum()).impedances:
        mass = mass + _on_modes(impedance.added_mass, impedance.ports, chosen)[0]

    # Rayleigh's quotient of an eigenvector has the eigenvalue's derivative, so the vectors need none.
    scale = stop_gradient(xp.diagonal(stiffness)) ** -0.5
    _, vectors = xp.linalg.eigh(scale[:, None] * stop_gradient(mass) * scale[None, :])
    shapes = scale[:, None] * vectors
    modal_stiffness = (shapes * (stiffness @ shapes)).sum(axis=0)
    modal_mass = xp.maximum((shapes * (mass @ shapes)).sum(axis=0), LIGHTEST * (shapes**2).sum(axis=0))
    return xp.concatenate([bare, xp.sqrt(modal_stiffness / modal_mass) / (2 * np.pi)])


def _has_undamped_pair(damping: Float[Array, "states 2 2"]) -> Bool[Array, "states"]:
    first, second, between = damping[:, 0, 0], damping[:, 1, 1], damping[:, 0, 1]
    return ~((first > 0) & (first * second > between**2))


def _has_undamped_mode(
    damping: Float[Array, "states modes modes"], omega: Float[Array, "modes"]
) -> Bool[Array, "states"]:
    """Only modes of nearly one frequency can blend into another. A hull's yaw may have no damping without harm."""
    can_blend = abs(omega[:, None] - omega[None, :]) < NEARLY_EQUAL * omega[:, None]
    ratios = (can_blend & can_blend.T)[None] * damping / (2 * (omega[:, None] * omega[None, :]) ** 0.5)[None]
    return namespace(ratios).linalg.eigvalsh(ratios)[:, 0] < -NO_DAMPING


def undamped_seas(seas: Seas, solution: Solution) -> Bool[Array, "directions states"]:
    """Where the rotor takes more damping than they have from the first pair of modes, or from a hull's rigid ones."""
    modes = solution.modes

    def in_direction(index: Scalar) -> Bool[Array, "states"]:
        direction = seas.direction(index)
        chosen, reactions = _at_natural_frequencies(seas, solution, direction, modes.moored + 2)
        damping = reactions.damping[:, chosen, chosen]
        for impedance in reactions.impedances:
            damping = damping + _on_modes(impedance.damping, impedance.ports, chosen)
        is_undamped = _has_undamped_mode(damping, reactions.omega) if modes.moored else _has_undamped_pair(damping)
        return is_undamped & (seas.exposure(direction) > 0)

    if not any(load.has_impedance for load in solution.loads.values()) or (modes.moored and seas.wind is None):
        return np.zeros(seas.states.shape, bool)
    return stack_over(in_direction, len(seas.directions), like=modes.stiffness)
