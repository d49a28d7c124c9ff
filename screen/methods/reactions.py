"""The structure together with the loads that answer its motion.

A dashpot enters the modes' damping. An impedance Z = −ω² A + iω B acts at a few ports, with the force r = −Z y. Here y
is the ports' motion, or a few blends S of it. With the modes' motion Q under the forces Z, and the static
flexibility R of the modes that are left out,

    y = (I + S Φ Q + S R Z)⁻¹ y₀        q = q₀ − Q y

where y₀ and q₀ are the motions without r. This is exact however strong the impedance, and however few the modes.

The *dynamic terms* of a response are what it adds to the loads' own static readings: the dynamic part of each mode,
then each r.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, namespace, packed, pytree
from screen.arrays.inversion import inverses
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.loads.source import Dashpot, Impedance, Load
from screen.methods.dynamics import (
    ModalEquation,
    ModalMotion,
    dynamic_part,
    modal_equation,
    modal_motion,
    times,
    times_by_frequency,
)
from screen.structure.modes import Modes, structural_damping
from screen.structure.reduction import Ports


@pytree
class Reactions:
    """Those of all loads, in the sea states of one direction."""

    omega: Float[Array, "frequencies"]  # rad/s
    damping: Float[Array, "states modes modes"]  # C, 1/s
    impedances: tuple[Impedance, ...]


@pytree
class Feedback:
    ports: Ports
    stiffness: Complex[Array, "states frequencies ports sensed"]  # Z
    unit_motion: Complex[Array, "states frequencies modes sensed"]  # Q
    closing: Complex[Array, "states frequencies sensed sensed"]  # y over y₀


@pytree
class Dynamics:
    """Ready for any forces."""

    equation: ModalEquation
    feedback: Feedback | None

    @property
    def term_readings(self) -> Float[Array, "readings terms"]:
        """For a unit value of each dynamic term."""
        in_modes = self.equation.modes.readings
        if self.feedback is None:
            return in_modes
        return namespace(in_modes).concatenate([in_modes, self.feedback.ports.readings], axis=1)


def term_readings(modes: Modes, loads: Iterable[Load]) -> Float[Array, "readings terms"]:
    """Those of the `Dynamics` that these loads give in any sea state."""
    at_ports = [load.response.ports().readings for load in loads if load.has_impedance]
    return namespace(modes.readings).concatenate([modes.readings, *at_ports], axis=1)


def gather_reactions(
    modes: Modes, loads: Iterable[Load], seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]
) -> Reactions:
    structural = structural_damping(modes)
    damping = namespace(structural).broadcast_to(structural[None], (len(direction.states), *structural.shape))
    impedances = []
    for load in loads:
        reaction = load.reaction(seas, direction, omega)
        if isinstance(reaction, Dashpot):
            damping = damping + reaction.damping
        elif reaction is not None:
            impedances.append(reaction)
    return Reactions(omega, damping, tuple(impedances))


def mean_reactions(reactions: Reactions, share: Float[Array, "states"]) -> Reactions:
    """Those of a single sea state: the mean of all, with shares that sum to 1."""
    xp = namespace(reactions.damping, share)

    def mean(matrices: Array) -> Array:
        return matrices if len(matrices) == 1 else xp.tensordot(share[None], matrices, 1)

    impedances = (Impedance(each.ports, mean(each.added_mass), mean(each.damping)) for each in reactions.impedances)
    return Reactions(reactions.omega, mean(reactions.damping), tuple(impedances))


def _block_diagonal(blocks: Sequence[Array]) -> Array:
    """Along the last two axes."""
    if len(blocks) == 1:
        return blocks[0]
    xp = namespace(*blocks)
    stack = np.broadcast_shapes(*(block.shape[:-2] for block in blocks))
    blocks = [xp.broadcast_to(block, (*stack, *block.shape[-2:])) for block in blocks]
    starts = np.cumsum([0] + [block.shape[-1] for block in blocks])
    rows = []
    for block, start, end in zip(blocks, starts, starts[1:], strict=False):
        rows.append(xp.pad(block, [(0, 0)] * (block.ndim - 1) + [(start, starts[-1] - end)]))
    return xp.concatenate(rows, axis=-2)


def all_ports(each: Sequence[Ports]) -> Ports:
    """The modes that are left out do not couple the ports of one source with another's."""
    xp = namespace(*(ports.shapes for ports in each))
    return Ports(
        shapes=xp.concatenate([ports.shapes for ports in each]),
        readings=xp.concatenate([ports.readings for ports in each], axis=1),
        residual_flexibility=_block_diagonal([ports.residual_flexibility for ports in each]),
        sensors=_block_diagonal([ports.sensors for ports in each]),
    )


def dynamic_stiffness(
    impedances: Sequence[Impedance], omega: Float[Array, "frequencies"]
) -> Complex[Array, "#states frequencies ports sensed"]:
    """Z = −ω² A + iω B of all."""
    omega = omega[None, :, None, None]
    return _block_diagonal([1j * omega * each.damping - omega**2 * each.added_mass for each in impedances])


def closed_loop(sensed: Complex[Array, "*stack sensed sensed"]) -> Complex[Array, "*stack sensed sensed"]:
    """y over y₀, from the motion that is `sensed` under the forces Z."""
    identity = np.eye(sensed.shape[-1]).reshape(*[1] * (sensed.ndim - 2), *sensed.shape[-2:])
    return inverses(identity + sensed)


def _feedback(equation: ModalEquation, impedances: Sequence[Impedance]) -> Feedback:
    xp = namespace(equation.damping)
    ports = all_ports([impedance.ports for impedance in impedances])
    stiffness = dynamic_stiffness(impedances, equation.omega)
    stiffness = xp.broadcast_to(stiffness, (len(equation.damping), *stiffness.shape[1:]))
    as_inputs = packed(stiffness.transpose(3, 0, 2, 1))
    unit_motion = modal_motion(equation, times(ports.shapes.T[None], as_inputs))
    sensed = times((ports.sensors @ ports.shapes)[None], unit_motion)
    sensed = sensed + times((ports.sensors @ ports.residual_flexibility)[None], as_inputs)
    by_frequency = packed(unit_motion.transpose(1, 3, 2, 0))
    return Feedback(ports, stiffness, by_frequency, closed_loop(sensed.transpose(1, 3, 2, 0)))


def prepare_dynamics(modes: Modes, reactions: Reactions, coupled: int) -> Dynamics:
    """The first `coupled` modes are solved together."""
    equation = modal_equation(modes, reactions.omega, reactions.damping, coupled)
    return Dynamics(equation, _feedback(equation, reactions.impedances) if reactions.impedances else None)


def dynamic_terms(dynamics: Dynamics, forces: ModalMotion) -> Complex[Array, "inputs states terms frequencies"]:
    """Under the modal `forces` of loads that act elsewhere than at the ports."""
    modes, feedback = dynamics.equation.modes, dynamics.feedback
    motion = modal_motion(dynamics.equation, forces)
    if feedback is None:
        return dynamic_part(modes, motion, forces)

    free_motion = times((feedback.ports.sensors @ feedback.ports.shapes)[None], motion)
    sensed = times_by_frequency(feedback.closing, free_motion)
    reaction = -times_by_frequency(feedback.stiffness, sensed)
    motion = motion - times_by_frequency(feedback.unit_motion, sensed)
    forces = forces + times(feedback.ports.shapes.T[None], reaction)
    return namespace(motion).concatenate([dynamic_part(modes, motion, forces), reaction], axis=2)
