"""The response in the frequency domain: static response plus modal dynamics, and its spectral moments."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, in_blocks, map_rows, namespace, safe_sqrt, sum_rows
from screen.details.tube_stress import FIRST, SECOND, force_pairs, stress_pairs
from screen.environment.waves import normal_velocity, wave_number
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import MOMENT_ORDERS, WIDE_BAND_ORDERS
from screen.loads.linearisation import linearise_drag
from screen.methods.dynamics import dynamic_displacement, natural_frequencies, structural_damping
from screen.methods.frequency_grid import Grid, node_count, resonant_grid
from screen.methods.method import Method
from screen.methods.nonlinear import Correction, Nonlinear
from screen.methods.system import State, System


class Loading(NamedTuple):
    """The linear wave loads of one mean direction, as a few fields that blend into each sea state."""

    inertia: Array  # (fields, points), kg
    drag: Array  # (fields, points, 2, 2), kg/s
    blend: Array  # (sea states, fields)
    damping: Array  # (sea states, modes, modes), structural and drag, 1/s


class Statistics(NamedTuple):
    """Of the hot spots, in the sea states of one direction."""

    states: Array
    curves: Sequence[SnCurve]
    linear_moments: Array  # (moments, sections, spots, sea states), MPa² Hzⁿ
    moments: Array  # the same, with the response to the load's harmonics
    waves: Nonlinear | None
    wind: Array | None  # the moments from the rotor's loads


class Response(Method):
    def __init__(self, system: System, correction: Correction | None) -> None:
        super().__init__(system)
        seas, case = system.seas, system.case
        self.correction = correction
        self._sweeps = 5 if self.wind else 2  # a rotor damps, and so couples, the higher modes far more than drag does
        self.drag = linearise_drag(system.points, seas, self.states, compress=not case.hydrodynamics.uses_roughness)
        self.nodes = node_count(seas.frequency_range, self.resonant, case.analysis.refinement.frequencies)

    def grid(self, state: State) -> Grid:
        natural = natural_frequencies(state.reduced_stiffness)
        ratio = self.system.case.structure.damping_ratio
        return resonant_grid(self.system.seas.frequency_range, natural, ratio, self.nodes)

    def _moment_weights(self, grid: Grid) -> Array:
        """(moments, frequencies)."""
        orders = WIDE_BAND_ORDERS if self.wind else MOMENT_ORDERS
        return namespace(grid.frequency).stack([grid.frequency**order * grid.weight for order in orders])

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

    def _factors(
        self, design: Array, state: State, loading: Loading, frequency: Array, heading: Array
    ) -> tuple[Array, Array]:
        """Real (2 × frequencies, outputs, terms) and (2 × frequencies, terms, sea states).

        Their product holds the transfer functions' real parts, then their imaginary parts. The terms are
        the static response to each load field, and the dynamic part of each mode.
        """
        xp = namespace(design)
        system, omega = self.system, 2 * np.pi * frequency
        wet = system.points.submerged
        velocity = normal_velocity(
            system.points.position[:wet], system.points.normals[:wet], omega, heading, system.seas.depth
        )
        acceleration = 1j * omega[None, None, :] * velocity
        if system.morison.diffracting.size:
            factor = system.morison.diffraction(design, wave_number(omega, system.seas.depth))
            acceleration = acceleration * factor[:wet, None, :]
        velocity, acceleration = (xp.concatenate([part.real, part.imag], axis=2) for part in (velocity, acceleration))
        loads = loading.inertia.T[:, None, :, None] * acceleration[:, :, None, :]
        for normal in (0, 1):
            loads = loads + loading.drag[..., normal].transpose(1, 2, 0)[..., None] * velocity[:, normal, None, None, :]
        static, modal = state.static_response(loads.reshape(2 * wet, *loads.shape[2:]))
        real, imaginary = xp.split((loading.blend[None] @ modal).swapaxes(0, 1), 2, axis=2)
        forces = (real + 1j * imaginary)[None]
        dynamic = dynamic_displacement(
            state.reduced_stiffness, loading.damping, omega, forces, self.resonant, self._sweeps
        )[0]

        def each_frequency(matrix: Array) -> Array:
            return xp.broadcast_to(matrix[None], (2 * len(omega), *matrix.shape))

        motion = xp.concatenate([dynamic.real, dynamic.imag], axis=2).transpose(2, 1, 0)
        return (
            xp.concatenate([static.transpose(2, 0, 1), each_frequency(state.modal_forces)], axis=2),
            xp.concatenate([each_frequency(loading.blend.T), motion], axis=1),
        )

    def transfer(self, design: Array, state: State, loading: Loading, frequency: Array, heading: Array) -> Array:
        """Complex section forces per metre of wave amplitude, shaped (frequencies, outputs, sea states)."""
        basis, weights = self._factors(design, state, loading, frequency, heading)
        real, imaginary = namespace(design).split(basis @ weights, 2)
        return real + 1j * imaginary

    def _force_moments(self, basis: Array, weights: Array, grid: Grid, spectra: Array) -> Array:
        """(moments, sections, 6 pairs of forces, sea states) of the forces' co-spectra, from `_factors`."""
        xp = namespace(basis)
        weights = weights * xp.tile(safe_sqrt(spectra.T), (2, 1))[:, None, :]
        powers = xp.tile(self._moment_weights(grid), (1, 2))

        def moments(sections: Array) -> Array:
            forces = [sections[:, :, force] @ weights for force in range(3)]
            products = (forces[i] * forces[j] for i, j in zip(FIRST, SECOND, strict=True))
            return xp.stack([xp.tensordot(powers, product, 1) for product in products], axis=2)

        return in_blocks(moments, basis.reshape(len(basis), -1, 3, basis.shape[2]), axis=1, row_size=weights[:, 0].size)

    def _harmonic_moments(self, state: State, loading: Loading, grid: Grid, harmonics: Array, spectra: Array) -> Array:
        """As `_force_moments`, for the modes' dynamic response to the harmonics of the load."""
        xp = namespace(harmonics)
        forces = xp.broadcast_to(harmonics[..., None], (*harmonics.shape, self.nodes))
        omega = 2 * np.pi * grid.frequency
        motion = dynamic_displacement(
            state.reduced_stiffness, loading.damping, omega, forces, self.resonant, self._sweeps
        )
        parts = xp.concatenate([motion.real, motion.imag]).transpose(1, 2, 0, 3).reshape(*motion.shape[1:3], -1)
        weights = (
            self._moment_weights(grid)[:, None, None, :] * xp.concatenate([spectra, spectra]).transpose(1, 0, 2)[None]
        )
        covariance = (parts[None] * weights.reshape(*weights.shape[:2], 1, -1)) @ parts.swapaxes(1, 2)[None]
        pairs = force_pairs(state.modal_forces, covariance.reshape(-1, *covariance.shape[2:]))
        return xp.moveaxis(pairs.reshape(*covariance.shape[:2], *pairs.shape[1:]), 1, -1)

    def each_direction(
        self,
        design: Array,
        state: State,
        conclude: Callable[[Statistics, Array], Array],
        rows: np.ndarray,
        *,
        with_wind: bool = False,
    ) -> Array:
        """Stack what `conclude` makes of each direction's statistics and its row of `rows`."""
        seas, grid, correction = self.system.seas, self.grid(state), self.correction
        spectra = seas.spectrum(grid.frequency)
        pairs = stress_pairs(state.stress_factors)[None]

        def one_direction(direction: Array, states: Array, row: Array, *drag: Array) -> Array:
            loading = self.loading(design, state, *drag)
            wind = None
            if self.wind:
                damping = loading.damping + self.wind.aerodynamic_damping(state, direction, states)
                loading = loading._replace(damping=damping)
                wind = self.wind.moments(state, direction, states, damping) if with_wind else None

            def one_heading(offset: Array, weight: Array) -> list[Array]:
                response = self._factors(design, state, loading, grid.frequency, direction + offset)
                parts = [self._force_moments(*response, grid, spectra[states])]
                if correction:
                    waves, harmonics = correction.waves(design, state, direction + offset, direction)
                    density = correction.harmonic_spectra(grid.frequency)[:, states]
                    parts += [self._harmonic_moments(state, loading, grid, harmonics[:, states], density), *waves]
                return [weight * part for part in parts]

            forces, *more = sum_rows(one_heading, seas.spread_offsets, seas.spread_weights, like=design)
            linear = pairs @ forces
            if not correction:
                return conclude(Statistics(states, state.curves, linear, linear, None, wind), row)
            return conclude(
                Statistics(states, state.curves, linear, pairs @ (forces + more[0]), Nonlinear(*more[1:]), wind), row
            )

        drag = self.drag.fields, self.drag.blend, self.drag.excursion
        return map_rows(one_direction, seas.directions, self.states, rows, *drag, like=design)
