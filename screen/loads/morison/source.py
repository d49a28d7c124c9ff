"""Morison's equation as a load source, with its drag made linear and its loads ended at still water.

On a strip that moves with the velocity ẋ, the load is inertia × a + drag × L (v − ẋ). The part in ẋ damps the
structure. The added mass is the same at every frequency, and is part of the structure's mass.
"""

from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace, pytree, take, to_parts
from screen.case.schema.case import Case
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.environment.waves import normal_velocity, wave_number
from screen.loads.morison.linearisation import LinearDrag, linearise_drag
from screen.loads.morison.points import load_points, unit_loads_at
from screen.loads.morison.strips import (
    Hydrodynamics,
    Strips,
    diffraction,
    morison_factors,
    prepare_hydrodynamics,
    strips_at,
)
from screen.loads.source import Dashpot, Load, LoadSource, WaveForces
from screen.structure.model import BeamModel
from screen.structure.reduction import LoadResponse
from screen.structure.sizes import Design
from screen.structure.unit_loads import UnitLoads


@pytree
class LoadFields:
    """The linear load of one direction, as a few fields that blend into each sea state's."""

    inertia: Float[Array, "fields wet"]  # kg
    drag: Float[Array, "fields wet 2 2"]  # c = drag × L, kg/s
    blend: Float[Array, "states fields"]


def load_fields(strips: Strips, drag: LinearDrag, direction: Direction) -> LoadFields:
    xp = namespace(strips.diameter)
    factors = morison_factors(strips, take(drag.excursion, direction.index))
    resistance = factors.drag[:, :, None, None] * take(drag.fields, direction.index)
    blend = direction.own(drag.blend)
    if strips.hydrodynamics.depends_on_kc:
        return LoadFields(factors.inertia, resistance, blend)
    # Inertia is then the same in every sea state: one more field, with a blend of one.
    return LoadFields(
        inertia=xp.concatenate([factors.inertia[:1], xp.zeros_like(factors.inertia)]),
        drag=xp.concatenate([xp.zeros_like(resistance[:1]), resistance]),
        blend=xp.concatenate([xp.ones_like(blend[:, :1]), blend], axis=1),
    )


def modal_drag_damping(fields: LoadFields, shapes: Float[Array, "loads modes"]) -> Float[Array, "states modes modes"]:
    """The drag's part of C, in 1/s: the sum over the submerged strips of φᵀ c φ along the two normals."""
    count, wet = fields.drag.shape[:2]
    wet_shapes = shapes[: 2 * wet]
    by_strip = wet_shapes.reshape(1, wet, 2, -1)
    resisting_loads = (fields.drag @ by_strip).reshape(count, 2 * wet, -1)
    by_field = wet_shapes.T[None] @ resisting_loads
    return namespace(by_field).tensordot(fields.blend, by_field, 1)


def wave_loads(
    strips: Strips, fields: LoadFields, omega: Float[Array, "frequencies"], heading: Scalar, depth: Scalar
) -> Float[Array, "wet_loads fields parts"]:
    """inertia × a + c v on each submerged strip at rest, in N per metre of wave amplitude."""
    points = strips.points
    wet = slice(points.submerged)
    velocity = normal_velocity(points.position[wet], points.normals[wet], omega, heading, depth)
    acceleration = 1j * omega[None, None, :] * velocity
    if strips.hydrodynamics.diffracts:
        acceleration = acceleration * diffraction(strips, wave_number(omega, depth))[wet, None, :]

    # The axes from here on are strips, normals, fields and parts.
    velocity = to_parts(velocity)[:, :, None, :]
    acceleration = to_parts(acceleration)[:, :, None, :]
    inertia = fields.inertia.T[:, None, :, None]
    loads = inertia * acceleration
    for normal in (0, 1):
        resistance = fields.drag[..., normal].transpose(1, 2, 0)[..., None]
        loads = loads + resistance * velocity[:, normal, None]
    return loads.reshape(2 * points.submerged, *loads.shape[2:])


@pytree
class MorisonLoad(Load):
    strips: Strips
    drag: LinearDrag
    response: LoadResponse

    def reaction(self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]) -> Dashpot:
        fields = load_fields(self.strips, self.drag, direction)
        return Dashpot(modal_drag_damping(fields, self.response.shapes))

    def wave_forces(
        self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"], heading: Scalar
    ) -> WaveForces:
        fields = load_fields(self.strips, self.drag, direction)
        loads = wave_loads(self.strips, fields, omega, heading, seas.depth)
        return WaveForces(self.response.static_readings(loads), self.response.modal_forces(loads), fields.blend)


@pytree
class Morison(LoadSource):
    unit_loads: UnitLoads
    hydrodynamics: Hydrodynamics
    drag: LinearDrag

    def at(self, design: Design, response: LoadResponse) -> MorisonLoad:
        return MorisonLoad(strips_at(self.hydrodynamics, design), self.drag, response)


def prepare_morison(case: Case, structure: BeamModel, seas: Seas) -> Morison:
    points = load_points(case, structure.mesh, seas)
    hydrodynamics = prepare_hydrodynamics(case, structure.mesh, structure.paths, points)
    drag = linearise_drag(points, seas, compress=not hydrodynamics.depends_on_kc)
    return Morison(unit_loads_at(structure.mesh, points), hydrodynamics, drag)
