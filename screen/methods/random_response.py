"""The response to loads that are independent of the waves, such as the rotor's. Their spectra add at each hot spot.

The loads and the reactions of `reactions` act on a few *channels*: the ports of all sources, and the other loads of
this one. A reading is then a fixed blend of a few *terms*: the force on each channel, which acts statically, and the
dynamic part of each mode.
"""

from collections.abc import Collection, Sequence
from functools import reduce
from operator import add

import numpy as np
from jaxtyping import Complex, Float, Int

from screen.arrays import Array, Scalar, namespace, packed, picked, pytree, segment_sum, take
from screen.arrays.loops import stack_over
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.fatigue.estimators import WIDE_BAND_ORDERS
from screen.loads.source import Impedance, Load, Modulation, RandomForces
from screen.methods.dynamics import motion_under_unit_loads
from screen.methods.method import Solution
from screen.methods.moments import StressMoments, frequency_powers, stress_moments_of_terms, term_moments_in_fixed_cells
from screen.methods.reactions import all_ports, closed_loop, dynamic_stiffness, gather_reactions
from screen.structure.modes import Modes, static_flexibility
from screen.structure.reduction import LoadResponse, Ports


@pytree
class Channels:
    """The ports come first, and the source's own ports lead those."""

    shapes: Float[Array, "channels modes"]
    readings: Float[Array, "readings channels"]  # static, for a unit force
    residual_flexibility: Float[Array, "ports channels"]
    from_loads: Float[Array, "channels loads"]


def _channels(response: LoadResponse, of_sources: Sequence[Ports]) -> Channels:
    """The modes that are left out move a port only under the forces on the ports of its own source."""
    loads, own_ports = len(response.shapes), response.port_count
    static = response.static_readings(np.eye(loads))
    if not of_sources:
        return Channels(response.shapes, static, np.zeros((0, loads)), np.eye(loads))
    xp = namespace(static)
    ports = all_ports(of_sources)
    count = len(ports.shapes)
    channel_of_load = np.r_[:own_ports, count : count + loads - own_ports]
    return Channels(
        shapes=xp.concatenate([ports.shapes, response.shapes[own_ports:]]),
        readings=xp.concatenate([ports.readings, static[:, own_ports:]], axis=1),
        residual_flexibility=xp.pad(ports.residual_flexibility, [(0, 0), (0, loads - own_ports)]),
        from_loads=np.eye(count + loads - own_ports)[:, channel_of_load],
    )


def cell_frequencies(forces: RandomForces) -> Float[Array, "cells"]:
    """The geometric middle of each cell, Hz."""
    return namespace(forces.edges).sqrt(forces.edges[:-1] * forces.edges[1:])


def random_terms(
    forces: RandomForces,
    condition: Scalar,
    modes: Modes,
    damping: Float[Array, "modes modes"],
    impedances: Sequence[Impedance],
) -> Complex[Array, "cells terms inputs"]:
    """In one condition, with the reactions in it."""
    xp = namespace(modes.readings, damping)
    omega = 2 * np.pi * cell_frequencies(forces)
    channels = _channels(forces.response, [impedance.ports for impedance in impedances])
    ports = len(channels.residual_flexibility)

    unit_motion = motion_under_unit_loads(modes, omega, damping, channels.shapes.T)
    loads = forces.amplitude(condition)
    on_channels = packed(xp.tensordot(channels.from_loads, loads, (1, 1)).transpose(2, 0, 1))
    if impedances:
        sensors = all_ports([impedance.ports for impedance in impedances]).sensors
        through_modes = xp.tensordot(sensors @ channels.shapes[:ports], unit_motion, 1).transpose(2, 0, 1)
        receptance = packed(through_modes) + (sensors @ channels.residual_flexibility)[None]
        stiffness = dynamic_stiffness(impedances, omega)[0]
        sensed = closed_loop(receptance[:, :, :ports] @ stiffness) @ (receptance @ on_channels)
        reaction = -(stiffness @ sensed)
        on_channels = xp.concatenate([on_channels[:, :ports] + reaction, on_channels[:, ports:]], axis=1)

    static_motion = static_flexibility(modes) @ channels.shapes.T
    unit_dynamic_part = packed(unit_motion.transpose(2, 0, 1)) - static_motion[None]
    return xp.concatenate([on_channels, unit_dynamic_part @ on_channels], axis=1)


def random_term_readings(
    forces: RandomForces, modes: Modes, reacting: Collection[Load]
) -> Float[Array, "readings terms"]:
    """For a unit value of each of the `random_terms`."""
    channels = _channels(forces.response, [load.response.ports() for load in reacting if load.has_impedance])
    return namespace(modes.readings).concatenate([channels.readings, modes.readings], axis=1)


def _pooled_damping(
    forces: RandomForces, seas: Seas, solution: Solution, reacting: Collection[Load]
) -> Float[Array, "conditions modes modes"]:
    """C. The sea states of a condition differ only in the damping by their drag, and share the mean of that."""
    dashpots = [load for load in reacting if not load.has_impedance]
    any_frequency, count = np.ones(1), len(forces.table)

    def in_direction(index: Scalar) -> tuple[Array, Array]:
        direction = seas.direction(index)
        damping = gather_reactions(solution.modes, dashpots, seas, direction, any_frequency).damping
        exposure = seas.exposure(direction)
        return exposure[:, None, None] * damping, exposure

    weighted, exposure = stack_over(in_direction, len(seas.directions), like=solution.modes.readings)
    condition = forces.condition.ravel()
    in_condition = segment_sum(weighted.reshape(len(condition), *weighted.shape[2:]), condition, count)
    return in_condition / segment_sum(exposure.ravel(), condition, count)[:, None, None]


@pytree
class RandomMoments:
    """Of `WIDE_BAND_ORDERS`, from one source."""

    by_condition: Float[Array, "moments details spots conditions"]  # MPa² Hzⁿ
    condition: Int[Array, "directions states"]
    unsteadiness: Float[Array, "details spots conditions"] | None = None
    """The variance over time of the first moment, where the forces come in spells; MPa⁴ Hz²."""


def _departures(forces: RandomForces, modulation: Modulation, condition: Scalar) -> Float[Array, "spells cells"]:
    """√p (w − 1) f, for each spell's share p and factor w. The squares of these moments sum to the first's variance."""
    table = take(forces.table, condition)
    shares, factors = take(modulation.shares, table), take(modulation.factors, table)
    return shares[:, None] ** 0.5 * (factors - 1) * cell_frequencies(forces)[None, :]


def _moments_of_source(
    forces: RandomForces, seas: Seas, solution: Solution, reacting: Collection[Load]
) -> RandomMoments:
    spots, frequency = solution.hot_spots, cell_frequencies(forces)
    modulation = forces.modulation
    powers = frequency_powers(frequency, WIDE_BAND_ORDERS)
    damping = _pooled_damping(forces, seas, solution, reacting)
    with_ports = [load for load in reacting if load.has_impedance]

    def in_condition(condition: Scalar) -> Float[Array, "moments terms terms"]:
        direction, place = take(forces.example, condition)
        example = seas.direction(direction).only(place[None])
        impedances = gather_reactions(solution.modes, with_ports, seas, example, 2 * np.pi * frequency).impedances
        terms = random_terms(forces, condition, solution.modes, take(damping, condition), impedances)
        rule = powers
        if modulation:
            rule = namespace(powers, condition).concatenate([powers, _departures(forces, modulation, condition)])
        return term_moments_in_fixed_cells(terms[None], rule)[:, 0]

    step = "Screening the winds, part"
    by_condition = stack_over(in_condition, len(forces.table), like=solution.modes.readings, step=step)
    stress = spots.factors @ spots.gather(random_term_readings(forces, solution.modes, with_ports))
    moments = stress_moments_of_terms(stress, namespace(by_condition).moveaxis(by_condition, 0, -1))
    if modulation is None:
        return RandomMoments(moments, forces.condition)
    return RandomMoments(moments[: len(powers)], forces.condition, (moments[len(powers) :] ** 2).sum(axis=0))


def own_first(load: Load, reacting: Collection[Load]) -> list[Load]:
    """In the order in which a source's own ports lead all others."""
    return sorted(reacting, key=lambda other: other is not load)


def random_moments(seas: Seas, solution: Solution, reacting: Collection[Load]) -> list[RandomMoments]:
    """From each source of random loads, damped by the `reacting` ones."""
    offered = ((load, load.random_forces()) for load in solution.loads.values())
    return [_moments_of_source(forces, seas, solution, own_first(load, reacting)) for load, forces in offered if forces]


def moments_in(direction: Direction, sources: Sequence[RandomMoments]) -> StressMoments | None:
    """Summed over the sources, in each sea state; None without any."""
    if not sources:
        return None
    return reduce(add, (picked(source.by_condition, direction.own(source.condition)) for source in sources))


def unsteadiness_in(
    direction: Direction, sources: Sequence[RandomMoments]
) -> Float[Array, "details spots states"] | None:
    """Likewise; None if all forces are steady."""
    unsteady = [(source.unsteadiness, source.condition) for source in sources if source.unsteadiness is not None]
    parts = [picked(variance, direction.own(condition)) for variance, condition in unsteady]
    return reduce(add, parts) if parts else None
