"""Transfer functions from the waves to the readings: the exact static response, plus the modes' dynamic part.

    H(ω) = Σ static reading of a field × its blend + Σ reading of a mode × (q − Λ⁻¹ p)

The second sum runs over all the dynamic terms of `reactions`.
"""

from collections.abc import Iterable

from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, from_parts, namespace, packed, pytree, to_parts
from screen.arrays.precision import coarse
from screen.details.hot_spots import HotSpots
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.loads.source import Load, WaveForces
from screen.methods.reactions import Dynamics, dynamic_terms


@pytree
class Transfer:
    """Per metre of wave amplitude. It is held as the factors of both sums, for H itself is large."""

    static_readings: Float[Array, "details feeds parts fields"]
    blend: Float[Array, "fields states"]
    term_readings: Float[Array, "details feeds terms"]
    dynamic_terms: Float[Array, "terms parts states"]

    def in_parts(self) -> Float[Array, "details feeds parts states"]:
        """H in all sea states."""
        xp = namespace(self.static_readings, self.dynamic_terms)
        static = xp.tensordot(self.static_readings, self.blend, 1)
        return static + xp.tensordot(self.term_readings, self.dynamic_terms, 1)

    def readings(self, state: int) -> Complex[Array, "details feeds frequencies"]:
        """H in one."""
        return from_parts(self.in_parts()[..., state])


def field_readings(forces: WaveForces, spots: HotSpots) -> Float[Array, "details feeds parts fields"]:
    """The `static_readings` of a `Transfer`, which all sea states share."""
    (readings,) = coarse(forces.static_readings)
    return packed(spots.gather(readings).swapaxes(2, 3))


def wave_forces(
    loads: Iterable[Load], seas: Seas, direction: Direction, omega: Float[Array, "frequencies"], heading: Scalar
) -> WaveForces:
    """The fields of all sources side by side. They act in step, so their amplitudes add."""
    offered = (load.wave_forces(seas, direction, omega, heading) for load in loads)
    sources = [forces for forces in offered if forces is not None]
    if len(sources) == 1:
        return sources[0]
    xp = namespace(*(forces.modal for forces in sources))
    return WaveForces(
        static_readings=xp.concatenate([forces.static_readings for forces in sources], axis=1),
        modal=xp.concatenate([forces.modal for forces in sources], axis=1),
        blend=xp.concatenate([forces.blend for forces in sources], axis=1),
    )


def wave_transfer(
    dynamics: Dynamics, forces: WaveForces, spots: HotSpots, static_readings: Float[Array, "details feeds parts fields"]
) -> Transfer:
    """H for every detail's readings in every sea state. `static_readings` are the `field_readings` of the forces."""
    by_mode = forces.blend[None] @ forces.modal
    modal_forces = from_parts(by_mode.swapaxes(0, 1))
    motion = dynamic_terms(dynamics, modal_forces[None])[0]
    terms = packed(to_parts(motion).transpose(1, 2, 0))
    return Transfer(static_readings, forces.blend.T, spots.gather(dynamics.term_readings), terms)
