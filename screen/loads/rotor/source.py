"""The wind as a load source: random loads on the hub and the tower, and the rotor's answer to the hub's motion."""

from math import ceil
from typing import NamedTuple

import numpy as np
from jaxtyping import Bool, Complex, Float, Int

from screen.arrays import Array, namespace, pytree, stop_gradient, take
from screen.case.schema.case import Case
from screen.environment.seas import Seas
from screen.environment.turbulence import LOWEST_FREQUENCY
from screen.environment.wave_systems import Direction
from screen.loads.rotor.hub_loads import HubModel, hub_models, rotor_frequencies
from screen.loads.rotor.installation import Climate, Installation, turn_about_z
from screen.loads.rotor.spells import steady
from screen.loads.rotor.tower import Tower, tower_unit_loads
from screen.loads.source import Impedance, Load, LoadSource, Modulation, RandomForces
from screen.structure.mesh import rigid_transform
from screen.structure.model import BeamModel
from screen.structure.reduction import LoadResponse
from screen.structure.sizes import Design
from screen.structure.unit_loads import UnitLoads, followed_by, on_node

LOWEST_RESONANCE = 0.1  # Hz
CELLS_PER_WIDTH = 2.0  # of a resonance, whose half-width is ζ times its frequency
SLOW_CELLS_PER_LOG = 10.0
SLOW_CELLS_AFLOAT = 40.0  # for the rigid modes of a hull, which resonate far below any other
NOTICEABLE_PITCH_SHARE = 0.25  # of the time, in which that loop is unstable
NOTICEABLE_TORQUE_SHARE = 0.1
"""Less, since one steep stretch of the torque's table spoils the result, and may hold only one operating point."""
LEAST_LOAD = 1e-9  # N, N·m or m/s; below it lies only rounding


def wind_cells(
    highest: float, damping_ratio: float, refinement: float, *, afloat: bool = False
) -> Float[np.ndarray, "edges"]:
    """Edges (Hz) of cells narrow enough for a resonance anywhere above `LOWEST_RESONANCE`.

    A lattice has scores of modes among the rotor's harmonics, so this grid is fine throughout, and fixed.
    """
    logarithm = np.linspace(np.log(LOWEST_FREQUENCY), np.log(highest), 2000)
    can_resonate = 1 / (1 + (0.75 * LOWEST_RESONANCE / np.exp(logarithm)) ** 8)
    fine_cells_per_log = CELLS_PER_WIDTH / min(damping_ratio, 0.02)
    slow_cells_per_log = SLOW_CELLS_AFLOAT if afloat else SLOW_CELLS_PER_LOG
    cells_per_log = refinement * (slow_cells_per_log + fine_cells_per_log * can_resonate)
    cells_per_step = (cells_per_log[1:] + cells_per_log[:-1]) / 2 * (logarithm[1] - logarithm[0])
    cells_below = np.concatenate([[0.0], np.cumsum(cells_per_step)])
    evenly = np.linspace(0, cells_below[-1], ceil(cells_below[-1]) + 1)
    return np.exp(np.interp(evenly, cells_below, logarithm))


@pytree
class Rotor(LoadSource):
    """Its unit loads are six on the turbine's node, then those of the tower. They act as eight *patterns*: the six on
    the node, and the tower's drag under a gust along x and along y. Each climate's tables are in the wind's axes.
    A *condition* is here a climate whose wind blows towards one heading from +x.
    """

    unit_loads: UnitLoads
    tower: Tower
    tower_drag: Float[Array, "strips"]  # ρ Cd L times the mean wind over that at the hub, kg/m²
    condition: Int[Array, "directions states"]
    example: Int[Array, "conditions 2"]  # as in `RandomForces`
    climate: Int[Array, "conditions"]
    to_patterns: Float[Array, "conditions 8 8"]
    missing_mass: Float[Array, "conditions 6 6"]
    edges: Float[Array, "edges"]  # Hz
    amplitude: Complex[Array, "climates 8 8 cells"]  # of each independent input
    log_frequency: Float[Array, "rows"]  # of the next two tables
    added_mass: Float[Array, "climates rows 6 6"]
    damping: Float[Array, "climates rows 6 6"]
    unstable_torque: Bool[Array, "climates"]  # whether that loop of the rotor's speed is, for much of the time
    unstable_pitch: Bool[Array, "climates"]
    modulation: Modulation | None

    def at(self, design: Design, response: LoadResponse) -> Load:
        """A gust u on the mean wind U adds the drag ρ Cd D L U u, normal to each member."""
        xp = namespace(design)
        drag = self.tower_drag * self.tower.sizes.diameter(design)
        on_strips = (drag[:, None, None] * self.tower.normals[:, :, :2]).reshape(-1, 2)
        patterns = xp.concatenate([np.eye(6, 8), xp.pad(on_strips, [(0, 0), (6, 0)])])
        return RotorLoad(self, response.to_patterns(patterns))


def _interpolated(
    table: Float[Array, "climates rows 6 6"],
    climate: Int[Array, "states"],
    rows: Float[Array, "rows"],
    places: Float[Array, "frequencies"],
) -> Float[Array, "states frequencies 6 6"]:
    """Linear between the rows, and constant beyond them."""
    xp = namespace(table, climate, rows, places)
    row = xp.clip(xp.searchsorted(rows, stop_gradient(places)) - 1, 0, len(rows) - 2)
    share = (places - take(rows, row)) / (take(rows, row + 1) - take(rows, row))
    share = xp.clip(share, 0, 1)[None, :, None, None]
    below = xp.asarray(table)[climate[:, None], row[None, :]]
    above = xp.asarray(table)[climate[:, None], row[None, :] + 1]
    return below + share * (above - below)


def _transformed(
    matrices: Float[Array, "states frequencies 6 6"], transform: Float[Array, "states 6 6"]
) -> Float[Array, "states frequencies 6 6"]:
    """T A Tᵀ at all frequencies in one product, with the Kronecker product of T and itself."""
    states, frequencies = matrices.shape[:2]
    kronecker = (transform[:, :, None, :, None] * transform[:, None, :, None, :]).reshape(states, 36, 36)
    flat = matrices.reshape(states, frequencies, 36) @ kronecker.swapaxes(1, 2)
    return flat.reshape(matrices.shape)


@pytree
class RotorLoad(Load):
    rotor: Rotor
    response: LoadResponse  # to the eight patterns

    def reaction(self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]) -> Impedance:
        rotor = self.rotor
        log_frequency = namespace(omega).log(omega / (2 * np.pi))
        condition = direction.own(rotor.condition)
        climate = take(rotor.climate, condition)
        added_mass = _interpolated(rotor.added_mass, climate, rotor.log_frequency, log_frequency)
        added_mass = added_mass + take(rotor.missing_mass, condition)[:, None]
        damping = _interpolated(rotor.damping, climate, rotor.log_frequency, log_frequency)
        to_node = take(rotor.to_patterns, condition)[:, :6, :6]
        return Impedance(self.response.ports(), _transformed(added_mass, to_node), _transformed(damping, to_node))

    def random_forces(self) -> RandomForces:
        rotor = self.rotor
        return RandomForces(
            rotor.edges,
            rotor.amplitude,
            rotor.climate,
            rotor.to_patterns,
            rotor.condition,
            rotor.example,
            self.response,
            rotor.modulation,
        )


def _in_cells(
    frequency: Float[np.ndarray, "frequencies"],
    density: Complex[np.ndarray, "frequencies 8 8"],
    edges: Float[np.ndarray, "edges"],
) -> Complex[np.ndarray, "cells 8 8"]:
    """The covariance between each two `edges`. Whole cells are integrated, so no peak can slip between them."""
    step = np.diff(frequency)[:, None, None]
    pieces = (density[1:] + density[:-1]) / 2 * step
    below = np.cumsum(pieces, axis=0) - pieces
    row = np.clip(np.searchsorted(frequency, edges) - 1, 0, len(step) - 1)
    beyond = (edges - frequency[row])[:, None, None]
    slope = (density[row + 1] - density[row]) / step[row]
    return np.diff(below[row] + beyond * (density[row] + slope * beyond / 2), axis=0)


def _independent_inputs(covariance: Complex[np.ndarray, "cells 8 8"]) -> Complex[np.ndarray, "8 8 cells"]:
    """Amplitudes a, by input and load, for which Σ a aᴴ over the inputs is the covariance."""
    variance = np.diagonal(covariance, axis1=1, axis2=2).real.clip(0)
    # The floor keeps the rounding in an empty cell from passing for a correlation.
    scale = np.sqrt(variance + 1e-10 * variance.sum(axis=0))
    # A load that never acts has no correlation with any other.
    inverse = np.divide(1, scale, out=np.zeros_like(scale), where=scale > LEAST_LOAD)
    correlation = covariance * inverse[:, :, None] * inverse[:, None, :]
    energy, vectors = np.linalg.eigh(correlation)
    root = scale[:, :, None] * vectors * np.sqrt(energy.clip(0))[:, None, :]
    return root.transpose(2, 1, 0)


def _amplitudes(
    climate: Climate, model: HubModel, frequency: Float[np.ndarray, "frequencies"], edges: Float[np.ndarray, "edges"]
) -> Complex[np.ndarray, "8 8 cells"]:
    covariance = _in_cells(frequency, model.spectra, edges)
    if climate.own_loads is not None:
        covariance[:, :6, :6] += climate.own_loads.covariance(edges)
    return _independent_inputs(covariance)


def _modulation(
    models: list[HubModel], frequency: Float[np.ndarray, "frequencies"], edges: Float[np.ndarray, "edges"]
) -> Modulation | None:
    if not any(model.spells for model in models):
        return None
    spells, middles = [model.spells or steady(frequency) for model in models], np.sqrt(edges[:-1] * edges[1:])
    factors = [[np.interp(middles, frequency, row) for row in each.factors] for each in spells]
    return Modulation(np.array([each.shares for each in spells]), np.array(factors))


def _to_patterns(installation: Installation, climate: Climate, heading: float) -> Float[np.ndarray, "8 8"]:
    """From the hub's loads and the tower's gusts, in the wind's axes. A gust across the wind adds half the drag."""
    turn = turn_about_z(heading)
    transform = np.zeros((8, 8))
    lever = rigid_transform(np.array([0.0, 0.0, installation.hub_above_node])).T
    transform[:6, :6] = lever @ np.kron(np.eye(2), turn)
    transform[6:, 6:] = climate.turbulence.speed * turn[:2, :2] * [1.0, 0.5]
    return transform


class _Conditions(NamedTuple):
    climate: Int[np.ndarray, "conditions"]
    heading: Float[np.ndarray, "conditions"]  # rad
    condition: Int[np.ndarray, "directions states"]
    example: Int[np.ndarray, "conditions 2"]


def _typical_seas(seas: Seas, condition: Int[np.ndarray, "places"]) -> Int[np.ndarray, "conditions"]:
    """For each condition, the place of the sea state whose Hs is nearest to the mean. Its drag stands for all."""
    hs, share = seas.hs[seas.states].ravel(), seas.shares.ravel()
    mean_hs = np.bincount(condition, share * hs) / np.bincount(condition, share)
    order = np.lexsort([seas.tz[seas.states].ravel(), hs, np.abs(hs - mean_hs[condition]).round(9), condition])
    return order[np.unique(condition[order], return_index=True)[1]]


def _conditions(installation: Installation, seas: Seas) -> _Conditions:
    """Each pair of a climate and a heading that occurs, once."""
    relative = installation.condition[seas.states]
    headings = [installation.heading(direction)[own] for direction, own in zip(seas.directions, relative, strict=True)]
    heading, climate = np.ravel(headings), installation.climate[relative].ravel()
    degrees = np.degrees(heading).round(9) % 360
    keys = np.column_stack([climate, degrees.round(9)])
    _, first, condition = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    example = np.column_stack(np.unravel_index(_typical_seas(seas, condition.ravel()), relative.shape))
    return _Conditions(climate[first], heading[first], condition.reshape(relative.shape), example)


def prepare_rotor(case: Case, structure: BeamModel, seas: Seas, installation: Installation) -> Rotor:
    turbine, tower, climates = installation.turbine, installation.tower, installation.climates
    highest = installation.highest_frequency
    refinement, afloat = case.analysis.refinement.frequencies, case.structure.hull is not None
    edges = wind_cells(highest, case.structure.damping_ratio, refinement, afloat=afloat)
    frequency = rotor_frequencies(highest)
    models = hub_models(installation, frequency)
    stiffness = np.array([model.dynamic_stiffness for model in models])
    omega = 2 * np.pi * frequency[:, None, None]

    conditions = _conditions(installation, seas)
    headings = conditions.heading.tolist()
    pairs = zip(conditions.climate, headings, strict=True)
    to_patterns = [_to_patterns(installation, climates[number], heading) for number, heading in pairs]
    missing = np.array([installation.missing_mass(heading) for heading in headings])
    at_hub = rigid_transform(np.array([-installation.machine.overhang, 0.0, 0.0]))

    turbulence = climates[0].turbulence
    profile = turbulence.mean_speed(tower.height) / turbulence.speed
    return Rotor(
        unit_loads=followed_by(on_node(structure.mesh, turbine.node), tower_unit_loads(structure, tower)),
        tower=tower,
        tower_drag=installation.machine.air_density * turbine.tower_drag * tower.length * profile,
        condition=conditions.condition,
        example=conditions.example,
        climate=conditions.climate,
        to_patterns=np.array(to_patterns),
        missing_mass=at_hub.T @ missing @ at_hub,
        edges=edges,
        amplitude=np.array([_amplitudes(*pair, frequency, edges) for pair in zip(climates, models, strict=True)]),
        log_frequency=np.log(frequency),
        added_mass=-stiffness.real / omega**2,
        damping=stiffness.imag / omega,
        unstable_torque=np.array([model.unstable_torque > NOTICEABLE_TORQUE_SHARE for model in models]),
        unstable_pitch=np.array([model.unstable_pitch > NOTICEABLE_PITCH_SHARE for model in models]),
        modulation=_modulation(models, frequency, edges),
    )
