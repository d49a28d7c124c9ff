"""A floating hull as a load source. Its unit loads are three forces and three moments on the node of each band.

Waves push it through the flow around the columns, the pressure on the braces' ends and the drag on the keels. It
answers its own rigid motion with the radiation of waves, with that drag, and with the stiffness that the moorings
gain or lose at the mean offset.
"""

from functools import reduce
from itertools import pairwise

import numpy as np
from jaxtyping import Complex, Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, real_matmul, stop_gradient, take, to_parts
from screen.case.schema.case import Case
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.environment.waves import normal_velocity, unit_vector, wave_number
from screen.loads.hull.brace_ends import BraceEnds, find_brace_ends, on_nearest_band, wave_pressure
from screen.loads.hull.offsets import MeanOffsets
from screen.loads.hull.tables import excitation_table, radiation_table, table_rows
from screen.loads.source import Impedance, Load, LoadSource, WaveForces
from screen.structure.floating.preparation import ColumnFlow, added_matrix, on_columns
from screen.structure.mesh import rigid_transform
from screen.structure.model import BeamModel
from screen.structure.reduction import LoadResponse
from screen.structure.sizes import Design, Sizes, sizes_at
from screen.structure.unit_loads import UnitLoads, followed_by, on_node

VERTICAL = np.array([[0.0, 0.0, 1.0], [0.0, 0.0, 0.0]])
"""In place of a member's two normals."""
IS_LEVEL = np.array([1.0, 1, 0, 1, 1, 0])
"""Which of a band's loads come from the pressure on its wall."""
BORGMAN = np.sqrt(8 / np.pi)
"""The line that best fits |u| u, for a Gaussian u, has this slope times the standard deviation of u."""


@pytree
class Keels:
    """The drag along each column's axis, and its linear form for a hull at rest (Borgman 1967)."""

    position: Float[Array, "keels 3"]  # m
    per_force: Float[Array, "loads keels"]  # for 1 N upwards
    rise: Float[Array, "keels 6"]  # of each, for a unit rigid motion
    drag: Float[Array, "keels"]  # ½ ρ Cd A, kg/m
    damping: Float[Array, "seas keels"]  # that times √(8/π) σ, kg/s


@pytree
class HullSource(LoadSource):
    unit_loads: UnitLoads
    sensors: Float[Array, "6 loads"]  # the hull's rigid motion that best fits that of the bands
    omega: Float[Array, "rows"]  # rad/s, of the next three tables
    added_mass: Float[Array, "rows loads 6"]
    damping: Float[Array, "rows loads 6"]
    excitation: Complex[Array, "headings rows loads"]  # with the phase of the wave at each load's own place
    added_damping: Float[Array, "loads 6"]  # the case's own, spread over the bands
    headings: Float[Array, "headings"]  # rad
    places: Float[Array, "loads 3"]  # m
    water_density: Scalar  # kg/m³
    bands: Sizes  # of the column at each
    brace_ends: BraceEnds
    keels: Keels
    offset: Int[Array, "directions states"]  # which mean offset each sea state has
    mooring_change: Float[Array, "offsets loads 6"]  # the lines' stiffness there, less that with no offset

    def at(self, design: Design, response: LoadResponse) -> Load:
        """The panels lie on the steel. Growth raises a band's level loads as it does the section's area."""
        widening = (self.bands.fouled_diameter(design) / self.bands.diameter(design)) ** 2 - 1
        with_growth = (1 + widening[:, None] * IS_LEVEL[None, :]).ravel()
        return HullLoad(self, with_growth, self.brace_ends.per_pressure(design), response)


def _between_rows(table: Array, rows: Float[Array, "rows"], omega: Float[Array, "frequencies"]) -> Array:
    """Linear along the table's first axis, and constant beyond it."""
    xp = namespace(table, rows, omega)
    row = xp.clip(xp.searchsorted(rows, stop_gradient(omega)) - 1, 0, len(rows) - 2)
    share = xp.clip((omega - take(rows, row)) / (take(rows, row + 1) - take(rows, row)), 0, 1)
    below, above = take(table, row), take(table, row + 1)
    return below + share.reshape(-1, *[1] * (table.ndim - 1)) * (above - below)


@pytree
class HullLoad(Load):
    hull: HullSource
    with_growth: Float[Array, "loads"]  # the factor on the waves' loads
    per_end_pressure: Float[Array, "loads ends"]  # m², and m³ for the moments
    response: LoadResponse
    relative_drag: Float[Array, "places keels"] | None = None  # kg/s, in the sea states of the direction at hand

    def _keel_damping(self, direction: Direction) -> Float[Array, "states keels"]:
        if self.relative_drag is None:
            return take(self.hull.keels.damping, direction.states)
        return take(self.relative_drag, direction.places)

    def reaction(self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]) -> Impedance:
        hull, keels = self.hull, self.hull.keels
        stiffness = take(hull.mooring_change, direction.own(hull.offset))[:, None]
        added_mass = _between_rows(hull.added_mass, hull.omega, omega)[None]
        added_mass = added_mass - stiffness / omega[None, :, None, None] ** 2
        drag = (keels.per_force[None] * self._keel_damping(direction)[:, None, :]) @ keels.rise[None]
        damping = _between_rows(hull.damping, hull.omega, omega)[None] + (drag + hull.added_damping[None])[:, None]
        return Impedance(self.response.ports(hull.sensors), added_mass, damping)

    def without_drag(
        self, seas: Seas, omega: Float[Array, "frequencies"], heading: Scalar
    ) -> Complex[Array, "loads frequencies"]:
        """For each metre of wave amplitude."""
        hull = self.hull
        xp = namespace(hull.excitation, omega, heading)
        own_table = take(hull.excitation, xp.cos(hull.headings - heading).argmax())
        lag = (hull.places @ unit_vector(heading))[:, None] * wave_number(omega, seas.depth)[None, :]
        of_flow = _between_rows(own_table, hull.omega, omega).T * xp.exp(-1j * lag)
        pressure = hull.water_density * wave_pressure(hull.brace_ends.position, omega, heading, seas.depth)
        return self.with_growth[:, None] * of_flow + real_matmul(self.per_end_pressure, pressure)

    def wave_forces(
        self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"], heading: Scalar
    ) -> WaveForces:
        """The first field is the same in all sea states. Each keel's drag is one more."""
        keels = self.hull.keels
        without_drag = self.without_drag(seas, omega, heading)
        damping = self._keel_damping(direction)
        xp = namespace(without_drag, damping)
        rising = rising_velocity(keels.position, omega, heading, seas.depth)
        fields = xp.concatenate([without_drag[:, None], keels.per_force[:, :, None] * rising[None]], axis=1)
        blend = xp.concatenate([xp.ones((len(damping), 1)), damping], axis=1)
        loads = to_parts(fields)
        return WaveForces(self.response.static_readings(loads), self.response.modal_forces(loads), blend)


def rising_velocity(
    position: Float[Array, "keels 3"], omega: Float[Array, "frequencies"], heading: Scalar, depth: Scalar
) -> Complex[Array, "keels frequencies"]:
    return normal_velocity(position, np.tile(VERTICAL, (len(position), 1, 1)), omega, heading, depth)[:, 0]


def _keels(case: Case, around: ColumnFlow, seas: Seas) -> Keels:
    assert case.structure.hull is not None and case.site is not None
    given = case.structure.hull.columns
    position = np.array([[*column.axis, column.outline[0, 1]] for column in around.columns])
    drag_area = np.array(
        [given[each.name].keel_drag * np.pi * each.outline[:, 0].max() ** 2 for each in around.columns]
    )
    drag = case.site.water_density / 2 * drag_area
    frequency = np.geomspace(*seas.frequency_range, 100)
    squared_velocity = np.abs(rising_velocity(position, 2 * np.pi * frequency, 0.0, seas.depth)) ** 2
    deviation = np.sqrt((seas.spectrum(frequency) * np.gradient(frequency)) @ squared_velocity.T)
    return Keels(
        position=position,
        per_force=on_nearest_band(around.flow.panels.band_points, position)[:, :, 2].T,
        rise=rigid_transform(position)[:, 2],
        drag=drag,
        damping=drag * BORGMAN * deviation,
    )


def _band_sizes(case: Case, structure: BeamModel, around: ColumnFlow) -> Sizes:
    """Of the column's element that is nearest to the middle of each band."""
    mesh = structure.mesh
    middles = [(*each.axis, sum(edges) / 2) for each in around.columns for edges in pairwise(each.band_edges)]
    candidates = np.flatnonzero(on_columns(mesh))
    distance = np.linalg.norm(np.array(middles)[:, None] - mesh.ends[candidates].mean(axis=1)[None], axis=2)
    element = candidates[distance.round(6).argmin(axis=1)]
    return sizes_at(case, mesh, structure.paths, element, np.full(len(element), 0.5))


def _sensors(around: ColumnFlow) -> Float[np.ndarray, "6 loads"]:
    """By least squares, in which each band counts by its added mass."""
    own = np.abs(np.diagonal(around.band_masses, axis1=1, axis2=2))
    weights = np.column_stack([own, own[:, 3]]).ravel()  # yaw counts as much as roll
    motion = rigid_transform(around.flow.panels.band_points).reshape(-1, 6)
    return np.linalg.solve((motion.T * weights) @ motion, motion.T * weights)


def _in_six(table: np.ndarray) -> np.ndarray:
    """From the axes rows, bands and their five loads, to rows and six loads a band."""
    padding = [(0, 0)] * table.ndim
    padding[2] = (0, 1)
    return np.pad(table, padding).reshape(len(table), -1, *table.shape[3:])


def _headings(seas: Seas) -> Float[np.ndarray, "headings"]:
    directions = map(seas.direction, range(len(seas.directions)))
    every = [heading for each in directions for system in seas.systems for heading, _ in system.headings(each)]
    _, first = np.unique(np.degrees(every).round(7) % 360, return_index=True)
    return np.array(every)[first]


def prepare_hull(case: Case, structure: BeamModel, seas: Seas, offsets: MeanOffsets) -> HullSource:
    around = structure.column_flow
    assert around is not None and case.site is not None and case.structure.hull is not None
    density, points = case.site.water_density, around.flow.panels.band_points
    omega, headings = table_rows(around), _headings(seas)
    added_mass, damping = radiation_table(around, density, omega)
    unit_loads = reduce(followed_by, (on_node(structure.mesh, node) for node in around.band_nodes))
    fairleads = np.array([line.fairlead for line in offsets.lines])
    at_fairleads = offsets.stiffness_changes() @ rigid_transform(fairleads)[None, :, :3]
    sensors = _sensors(around)
    return HullSource(
        unit_loads=UnitLoads(unit_loads.motion, unit_loads.element, unit_loads.end_loads, ports=6 * len(points)),
        sensors=sensors,
        omega=omega,
        added_mass=_in_six(added_mass),
        damping=_in_six(damping),
        added_damping=sensors.T @ added_matrix(case.structure.hull.added_damping),
        excitation=np.array([_in_six(excitation_table(around, density, heading, omega)) for heading in headings]),
        headings=headings,
        places=np.repeat(points, 6, axis=0),
        water_density=density,
        bands=_band_sizes(case, structure, around),
        brace_ends=find_brace_ends(case, structure, points),
        keels=_keels(case, around, seas),
        offset=offsets.offset,
        mooring_change=np.einsum("nlc,oncm->olm", on_nearest_band(points, fairleads), at_fairleads),
    )
