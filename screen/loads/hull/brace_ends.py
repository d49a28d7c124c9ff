"""The waves' pressure on the wet ends of the slender members, and of the growth on the columns.

Morison's equation loads a member across its axis alone. The pressure on its ends adds the load along it. Where it
meets a column, that also takes back what the panels count on the patch of wall that it covers.
"""

import numpy as np
from jaxtyping import Bool, Complex, Float

from screen.arrays import Array, Scalar, namespace, pytree
from screen.case.schema.case import Case
from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.structure.floating.preparation import on_columns
from screen.structure.mesh import SHORTEST_SPLIT, rigid_transform
from screen.structure.model import BeamModel
from screen.structure.sizes import Design, Sizes, sizes_at


@pytree
class BraceEnds:
    position: Float[Array, "ends 3"]  # m
    sizes: Sizes
    on_column: Bool[Array, "ends"]  # where the panels already count all but the ring of growth
    per_force: Float[Array, "loads ends"]  # the loads on the nearest band, for 1 N into each member

    def per_pressure(self, design: Design) -> Float[Array, "loads ends"]:
        squares = self.sizes.fouled_diameter(design) ** 2 - self.on_column * self.sizes.diameter(design) ** 2
        return self.per_force * (np.pi / 4 * squares)[None, :]


def wave_pressure(
    position: Float[Array, "places 3"], omega: Float[Array, "frequencies"], heading: Scalar, depth: Scalar
) -> Complex[Array, "places frequencies"]:
    """g cosh k(z + d)/cosh kd: for each metre of wave amplitude, and over the water's density."""
    xp = namespace(position, omega, heading, depth)
    number = wave_number(omega, depth)[None, :]
    phase = xp.exp(-1j * number * (position @ unit_vector(heading))[:, None])
    return omega[None, :] ** 2 / number * phase * depth_decay(number, position[:, 2:], depth).horizontal


def on_nearest_band(
    band_points: Float[np.ndarray, "bands 3"], position: Float[np.ndarray, "places 3"]
) -> Float[np.ndarray, "places loads 3"]:
    """The six loads on each band, for a unit force at each place."""
    arms = position[:, None] - band_points[None]
    nearest = np.linalg.norm(arms, axis=2).round(6).argmin(axis=1)
    is_nearest = np.eye(len(band_points))[nearest][:, :, None, None]
    return (is_nearest * rigid_transform(arms)[:, :, :3].swapaxes(2, 3)).reshape(len(position), 6 * len(band_points), 3)


def find_brace_ends(case: Case, structure: BeamModel, band_points: Float[np.ndarray, "bands 3"]) -> BraceEnds:
    mesh = structure.mesh
    is_column = on_columns(mesh)
    is_end = np.tile(is_column[:, None], 2)
    is_end[*np.array(list(mesh.end_element.values())).T] = True
    is_wet = mesh.ends[:, :, 2] < -SHORTEST_SPLIT
    leaves_water = ~is_wet & is_wet[:, ::-1] & ~is_column[:, None]
    element, end = np.nonzero((is_end & is_wet) | leaves_water)
    position, inward = mesh.ends[element, end], (1 - 2 * end)[:, None] * mesh.axes[element, 0]
    # Where a member leaves the water, the pressure lifts its whole waterplane. Its wet end gives only the axial part.
    at_surface = leaves_water[element, end]
    inward[at_surface, 2] -= 1 / inward[at_surface, 2]
    per_force = np.einsum("elc,ec->le", on_nearest_band(band_points, position), inward)
    sizes = sizes_at(case, mesh, structure.paths, element, np.where(is_column[element], 0.5, end))
    return BraceEnds(position, sizes, is_column[element], per_force)
