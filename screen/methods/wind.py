"""The response to the rotor's loads. Wind and waves are independent, so their spectra add at each hot spot."""

from math import ceil

import numpy as np

from screen.arrays import Array, map_rows, namespace
from screen.details.tube_stress import force_pairs, stress_pairs
from screen.fatigue.curves import SnCurve, by_curve
from screen.fatigue.estimators import WIDE_BAND_ORDERS, damage_rate
from screen.loads.rotor import LOWEST_FREQUENCY, Rotor, covariance_root
from screen.methods.dynamics import dynamic_displacement, structural_damping
from screen.methods.system import State, System

LOWEST_RESONANCE = 0.1  # Hz
CELLS_PER_WIDTH = 2.0


def wind_cells(highest: float, damping_ratio: float, refinement: float) -> np.ndarray:
    """Edges (Hz) of cells narrow enough for a resonance anywhere above `LOWEST_RESONANCE`.

    A lattice has scores of modes among the rotor's harmonics, so this grid is fine throughout, and fixed.
    """
    step = min(damping_ratio, 0.02) / CELLS_PER_WIDTH / refinement
    logarithm = np.linspace(np.log(LOWEST_FREQUENCY), np.log(highest), 2000)
    density = 10 * refinement + 1 / step / (1 + (0.75 * LOWEST_RESONANCE / np.exp(logarithm)) ** 8)
    place = np.r_[0, np.cumsum(density[1:] + density[:-1]) / 2 * (logarithm[1] - logarithm[0])]
    return np.exp(np.interp(np.linspace(0, place[-1], ceil(place[-1]) + 1), place, logarithm))


class WindResponse:
    def __init__(self, system: System, rotor: Rotor) -> None:
        self._system, self._rotor = system, rotor
        case = system.case
        self.edges = wind_cells(
            rotor.highest_frequency, case.structure.damping_ratio, case.analysis.refinement.frequencies
        )
        self.frequency = np.sqrt(self.edges[:-1] * self.edges[1:])
        # Misalignment turns the loads and leaves their spectra alone.
        _, first, same = np.unique(rotor.conditions[:, :2], axis=0, return_index=True, return_inverse=True)
        roots = np.array([covariance_root(rotor.covariance(index, self.edges)) for index in first])
        used = np.abs(roots).any(axis=(0, 1, 2))
        used[-1] = True
        self.inputs = roots[..., used].transpose(0, 3, 2, 1)[same.ravel()]  # (conditions, inputs, 6, cells)

    def aerodynamic_damping(self, state: State, direction: Array, states: Array) -> Array:
        """(sea states, modes, modes), 1/s."""
        xp = namespace(state.hub_shapes, direction)
        damping = state.hub_shapes[None] @ self._rotor.dashpots(direction) @ state.hub_shapes.T[None]
        return damping[xp.asarray(self._rotor.condition)[states]]

    def coordinates(self, state: State, to_node: Array, inputs: Array, damping: Array) -> Array:
        """(inputs, 6 + modes, cells): the loads on the node, then the dynamic part of each mode."""
        loads = to_node[None] @ inputs
        modal = (state.hub_shapes[None] @ loads)[:, None]
        omega = 2 * np.pi * self.frequency
        motion = dynamic_displacement(state.reduced_stiffness, damping[None], omega, modal, len(damping))[:, 0]
        return namespace(motion).concatenate([loads, motion], axis=1)

    def moments(self, state: State, direction: Array, states: Array, damping: Array) -> Array:
        """(moments, sections, spots, sea states), MPa² Hzⁿ. Sea states that share a wind share their mean `damping`."""
        xp = namespace(state.reduced_stiffness)
        condition = xp.asarray(self._rotor.condition)[states]
        weight = xp.asarray(self._system.seas.probability.sum(axis=0))[states]
        share = (condition[None, :] == np.arange(len(self.inputs))[:, None]) * weight[None, :] + 1e-30
        mean_damping = xp.tensordot(share / share.sum(axis=1, keepdims=True), damping, 1)
        rows = xp.concatenate([state.hub_influence, state.modal_forces], axis=1)
        powers = np.array([self.frequency**order for order in WIDE_BAND_ORDERS])

        def one_condition(*row: Array) -> Array:
            values = self.coordinates(state, *row)
            parts = xp.concatenate([values.real, values.imag]).swapaxes(0, 1)
            weighted = (parts[None] * powers[:, None, None, :]).reshape(len(powers), len(parts), -1)
            return force_pairs(rows, weighted @ parts.reshape(1, len(parts), -1).swapaxes(1, 2))

        to_node = self._rotor.to_node(direction)
        forces = map_rows(one_condition, to_node, self.inputs, mean_damping, like=state.reduced_stiffness)
        return stress_pairs(state.stress_factors)[None] @ xp.moveaxis(forces[condition], 0, -1)

    def added_to(self, wave_damage: Array, state: State, states: np.ndarray) -> Array:
        """Joins a wave damage that has no spectrum with the wind's, by Dirlik, in each sea state.

        Their damage-equivalent ranges add in quadrature (Kühn 2001), at the curve's larger slope, which gives more.
        """
        xp, system = namespace(wave_damage), self._system
        structural = structural_damping(state.reduced_stiffness, system.case.structure.damping_ratio)[None]

        def joined(values: Array, curve: SnCurve) -> Array:
            slope = max(curve.m1, curve.m2)
            wind = damage_rate(values[2:], curve, "dirlik") * values[1]
            return sum(xp.maximum(damage, 1e-100) ** (2 / slope) for damage in (values[0], wind)) ** (slope / 2)

        def one_direction(direction: Array, chosen: Array, exposure: Array, waves: Array) -> Array:
            moments = self.moments(
                state, direction, chosen, structural + self.aerodynamic_damping(state, direction, chosen)
            )
            exposures = xp.broadcast_to(exposure[None, None, :], waves.shape)
            return by_curve(joined, xp.concatenate([waves[None], exposures[None], moments]), state.curves, axis=1)

        exposure = np.take_along_axis(system.seas.probability, states, axis=1) * system.design_life
        return map_rows(one_direction, system.seas.directions, states, exposure, wave_damage, like=wave_damage)
