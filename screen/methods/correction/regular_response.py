"""The quasi-static response to the regular waves of one heading, under the linearised load and the full one."""

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, from_parts, namespace, pytree, squared_magnitude, to_parts
from screen.details.hot_spots import HotSpots
from screen.environment.waves import wave_number
from screen.loads.morison.linearisation import excursion
from screen.loads.morison.regular_waves import RegularWaves, regular_wave_loads
from screen.loads.morison.source import MorisonLoad
from screen.loads.morison.strips import MorisonFactors, Strips, diffraction, morison_factors
from screen.methods.correction.harmonics import harmonic_amplitudes
from screen.methods.correction.sea_waves import ENERGIES, OwnWaves
from screen.methods.correction.wave_motion import LinearMotion, WaveMotion
from screen.methods.stress_ranges import stress_ranges


@pytree
class RegularResponse:
    """Both parts are squares, so they add over the headings of a spread sea."""

    linear_variance: Float[Array, "details spots states"]  # σᵣ², MPa², from the linearised load
    squared_ranges: Float[Array, "details spots waves"]  # (ΔS/a)², MPa²/m², from the full load of the table's waves


def _factors(strips: Strips, waves: OwnWaves, motion: LinearMotion) -> MorisonFactors:
    """One set for all waves, unless they depend on KC: each wave then belongs to one sea state."""
    if strips.hydrodynamics.depends_on_kc:
        return morison_factors(strips, excursion(motion.covariance, waves.tz))
    return morison_factors(strips, np.zeros((1, len(strips.diameter))))


def _linearised_loads(
    strips: Strips, factors: MorisonFactors, motion: LinearMotion, waves: RegularWaves, depth: Scalar
) -> Complex[Array, "wet_loads waves"]:
    """inertia × a + drag × L v up to still water."""
    wet = slice(strips.points.submerged)
    inertia = factors.inertia
    if strips.hydrodynamics.diffracts:
        inertia = inertia * diffraction(strips, wave_number(2 * np.pi / waves.period, depth)).T
    inertia_load = inertia[:, wet, None] * motion.acceleration
    drag_load = factors.drag[:, wet, None] * motion.linear_drag
    return (inertia_load + drag_load).reshape(len(waves.period), -1).T


def _for_each_height(factors: MorisonFactors) -> MorisonFactors:
    """A sea state's own factors serve its waves of every height."""
    if len(factors.drag) == 1:
        return factors
    xp = namespace(factors.drag)
    copies = (len(ENERGIES), 1)
    return MorisonFactors(xp.tile(factors.inertia, copies), xp.tile(factors.drag, copies))


def run_regular_waves(
    waves: OwnWaves, motion: WaveMotion, morison: MorisonLoad, spots: HotSpots, depth: Scalar
) -> tuple[RegularResponse, Complex[Array, "harmonics states modes"]]:
    """The stresses, and the amplitudes Fₙ of the harmonics of the modal force."""
    strips, response = morison.strips, morison.response
    factors = _factors(strips, waves, motion.linear)

    loads = _linearised_loads(strips, factors, motion.linear, waves.linear_waves, depth)
    transfer = from_parts(spots.stress(response.static_readings(to_parts(loads))))
    elevation_variance = waves.amplitude**2 / 2
    linear_variance = squared_magnitude(transfer) @ (waves.linear_blend * elevation_variance[None, :])

    loads = regular_wave_loads(strips, _for_each_height(factors), motion.full, waves.full_waves, depth)
    ranges = stress_ranges(spots, response.static_readings(loads))
    squared_ranges = (ranges / waves.full_waves.amplitude[None, None, :]) ** 2
    modal_forces = response.modal_forces(loads) @ waves.harmonic_blend
    return RegularResponse(linear_variance, squared_ranges), harmonic_amplitudes(modal_forces)
