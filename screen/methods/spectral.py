"""The frequency-domain method: static response plus modal dynamics, then a spectral estimator."""

from typing import NamedTuple

import numpy as np

from screen.arrays import Array, map_rows, namespace, real_matmul
from screen.environment.waves import normal_velocity, wave_number
from screen.fatigue.estimators import MOMENT_ORDERS, damage_rate
from screen.loads.linearisation import linearise_drag
from screen.methods.dynamics import dynamic_displacement, natural_frequencies, structural_damping
from screen.methods.frequency_grid import Grid, node_count, resonant_grid
from screen.methods.system import State, System

_FIRST, _SECOND = np.triu_indices(3)


class Loading(NamedTuple):
    """The linear wave loads of one mean direction, as a few fields that blend into each sea state."""

    inertia: Array  # (fields, points), kg
    drag: Array  # (fields, points, 2, 2), kg/s
    blend: Array  # (sea states, fields)
    damping: Array  # (sea states, modes, modes), structural and drag, 1/s


class Spectral:
    """Each direction has the same number of `states`, its own sea states padded with ones of no weight."""

    def __init__(self, system: System, estimator: str) -> None:
        self.system, self.estimator = system, estimator
        seas, case = system.seas, system.case
        occurring = seas.probability > 0
        self.states = np.argsort(~occurring, axis=1, kind="stable")[:, : occurring.sum(axis=1).max()]
        self.exposure = np.take_along_axis(seas.probability, self.states, axis=1) * system.design_life
        self.drag = linearise_drag(system.points, seas, self.states, compress=not case.hydrodynamics.uses_roughness)
        self.resonant = min(max(system.modes_below(1.3 * seas.frequency_range[1]), 2), system.mode_count)
        self.nodes = node_count(seas.frequency_range, self.resonant, case.analysis.refinement.frequencies)

    def grid(self, state: State) -> Grid:
        natural = natural_frequencies(state.reduced_stiffness)
        ratio = self.system.case.structure.damping_ratio
        return resonant_grid(self.system.seas.frequency_range, natural, ratio, self.nodes)

    def loading(self, design: Array, state: State, fields: Array, blend: Array, excursion: Array) -> Loading:
        """From one direction's rows of `self.drag`."""
        xp = namespace(design)
        factors = self.system.morison.factors(design, excursion)
        inertia, drag = factors.inertia, factors.drag[:, :, None, None] * fields
        if not self.system.case.hydrodynamics.uses_roughness:
            # Inertia is then the same in every sea state: one more field, with a blend of one.
            inertia = xp.concatenate([inertia[:1], xp.zeros_like(inertia)])
            drag = xp.concatenate([xp.zeros_like(drag[:1]), drag])
            blend = xp.concatenate([xp.ones_like(blend[:, :1]), blend], axis=1)
        shapes = state.point_shapes[:, : 2 * drag.shape[1]]
        resisted = (drag @ shapes.T.reshape(1, -1, 2, len(shapes))).reshape(len(drag), -1, len(shapes))
        structural = structural_damping(state.reduced_stiffness, self.system.case.structure.damping_ratio)
        return Loading(inertia, drag, blend, structural[None] + xp.tensordot(blend, shapes[None] @ resisted, 1))

    def transfer(self, design: Array, state: State, loading: Loading, frequency: Array, heading: Array) -> Array:
        """Complex section forces per metre of wave amplitude, shaped (frequencies, outputs, sea states)."""
        xp = namespace(design)
        system, omega = self.system, 2 * np.pi * frequency
        wet, outputs = system.points.submerged, len(state.influence)
        velocity = normal_velocity(
            system.points.position[:wet], system.points.normals[:wet], omega, heading, system.seas.depth
        )
        acceleration = 1j * omega[None, None, :] * velocity
        if system.morison.diffracting.size:
            factor = system.morison.diffraction(design, wave_number(omega, system.seas.depth))
            acceleration = acceleration * factor[:wet, None, :]
        loads = loading.inertia[:, :, None, None] * acceleration[None] + real_matmul(loading.drag, velocity[None])
        rows = xp.concatenate([state.influence, state.point_shapes])[:, : 2 * wet]
        response = real_matmul(rows[None], loads.reshape(len(loads), 2 * wet, -1))
        static, modal = response[:, :outputs], xp.tensordot(loading.blend, response[:, outputs:], 1)
        dynamic = dynamic_displacement(state.reduced_stiffness, loading.damping, omega, modal, self.resonant)

        def each_frequency(matrix: Array) -> Array:
            return xp.broadcast_to(matrix[None], (len(omega), *matrix.shape))

        basis = xp.concatenate([static.transpose(2, 1, 0), each_frequency(state.modal_forces)], axis=2)
        return basis @ xp.concatenate([each_frequency(loading.blend.T), dynamic.transpose(2, 1, 0)], axis=1)

    def _force_moments(self, forces: Array, grid: Grid, spectra: Array) -> Array:
        """(moments, sections, 6 pairs of forces, sea states) of the forces' co-spectra."""
        xp = namespace(forces)
        forces = forces.reshape(len(forces), -1, 3, forces.shape[-1])
        weights = xp.stack([grid.frequency**order * grid.weight for order in MOMENT_ORDERS])
        real, imaginary = forces.real, forces.imag
        moments = []
        for i, j in zip(_FIRST, _SECOND, strict=True):
            product = real[:, :, i] * real[:, :, j] + imaginary[:, :, i] * imaginary[:, :, j]
            moments.append(xp.tensordot(weights, product * spectra.T[:, None, :], 1))
        return xp.stack(moments, axis=2)

    def damage(self, design: Array, state: State) -> Array:
        """Lifetime damage, shaped (directions, sections, spots, sea states of each direction)."""
        xp = namespace(design)
        seas, grid = self.system.seas, self.grid(state)
        spectra = seas.spectrum(grid.frequency)
        factors = state.stress_factors
        pairs = factors[:, :, _FIRST] * factors[:, :, _SECOND] * np.where(_FIRST == _SECOND, 1, 2)[None, None]

        def one_direction(direction: Array, states: Array, exposure: Array, *drag: Array) -> Array:
            loading = self.loading(design, state, *drag)

            def one_heading(offset: Array, weight: Array) -> Array:
                forces = self.transfer(design, state, loading, grid.frequency, direction + offset)
                return self._force_moments(forces, grid, weight * spectra[states])

            forces = map_rows(one_heading, seas.spread_offsets, seas.spread_weights, like=design).sum(axis=0)
            rate = self.system.hot_spots.by_curve(
                lambda moments, curve: damage_rate(moments, curve, self.estimator), pairs[None] @ forces, axis=1
            )
            return rate * xp.asarray(exposure)[None, None, :]

        rows = (seas.directions, self.states, self.exposure, self.drag.fields, self.drag.blend, self.drag.excursion)
        return map_rows(one_direction, *rows, like=design)
