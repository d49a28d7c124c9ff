"""From the vector of design values to the tube at any place on the mesh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from screen.arrays import Array
from screen.case.geometry.expansion import growth_path
from screen.case.schema.case import Case
from screen.case.schema.fields import Zone
from screen.structure.mesh import Mesh


@dataclass(frozen=True, eq=False)
class DesignMap:
    """Quantities that are each a fixed blend of a few design values."""

    index: np.ndarray
    weight: np.ndarray

    def __call__(self, design: Array) -> Array:
        return (design[self.index] * self.weight).sum(axis=-1)


@dataclass(frozen=True, eq=False)
class Sizes:
    """The tube at a number of places, in m."""

    diameter: DesignMap
    wall: DesignMap
    growth: DesignMap  # the thickness that widens the tube
    weighing_growth: DesignMap  # the thickness that has mass; the same unless one effect is taken alone
    growth_zone: np.ndarray  # −1 outside every zone
    corrosion: np.ndarray

    def corroded(self, design: Array) -> tuple[Array, Array]:
        """Outer diameter and wall after the loss to corrosion on the outside."""
        return self.diameter(design) - 2 * self.corrosion, self.wall(design) - self.corrosion

    def fouled_diameter(self, design: Array) -> Array:
        return self.diameter(design) + 2 * self.growth(design)


def zone_at(zones: Sequence[Zone], elevation: np.ndarray) -> np.ndarray:
    """The zone that holds each elevation, the upper one on a shared boundary, or −1."""
    found = np.full(len(elevation), -1)
    for index, zone in sorted(enumerate(zones), key=lambda item: item[1].bottom):
        found[(zone.bottom - 1e-9 <= elevation) & (elevation <= zone.top + 1e-9)] = index
    return found


def sizes_at(case: Case, mesh: Mesh, paths: Sequence[str], element: np.ndarray, along: np.ndarray) -> Sizes:
    """The tube at the fractions `along` the given elements. `paths` orders the design vector."""
    place = {path: index for index, path in enumerate(paths)}
    member = mesh.member[element]
    of_member = mesh.span[element, 0] + along * np.diff(mesh.span[element])[:, 0]
    span = np.array([item.span for item in mesh.members])[member]
    share = span[:, 0] + of_member * (span[:, 1] - span[:, 0])
    weight = np.stack([1 - share, share], axis=1)
    index = np.array([[[place[size.path] for size in tube] for tube in item.tubes] for item in mesh.members])

    elevation = mesh.elevation[element]
    zones = case.marine_growth.zones
    buried = elevation < (-case.site.water_depth if case.site else -np.inf)
    growth_zone = np.where(buried, -1, zone_at(zones, elevation))
    growth_index = np.array([place[growth_path(zone)] for zone in range(len(zones))] + [0])[growth_zone]
    covered, effect = (growth_zone >= 0)[:, None], case.marine_growth.effect
    loss = np.zeros(len(element))
    if corrosion := case.structure.corrosion:
        allowances = np.array([zone.allowance for zone in corrosion.zones] + [0.0])
        loss = corrosion.fraction * allowances[zone_at(corrosion.zones, elevation)]
    return Sizes(
        diameter=DesignMap(index[member, :, 0], weight),
        wall=DesignMap(index[member, :, 1], weight),
        growth=DesignMap(growth_index[:, None], covered * float(effect != "mass")),
        weighing_growth=DesignMap(growth_index[:, None], covered * float(effect != "diameter")),
        growth_zone=growth_zone,
        corrosion=loss,
    )


def tube_area(diameter: Array, wall: Array) -> Array:
    return np.pi * wall * (diameter - wall)


def tube_second_moment(diameter: Array, wall: Array) -> Array:
    return tube_area(diameter, wall) * (diameter**2 + (diameter - 2 * wall) ** 2) / 16


def tube_shear_factor(diameter: Array, wall: Array, poisson: Array) -> Array:
    """Timoshenko's shear factor of a hollow circle as in OpenFAST's SubDyn; 1/2 for a thin wall."""
    ratio = (1 - 2 * wall / diameter) ** 2
    solid = (1 + ratio) ** 2 * (7 + 14 * poisson + 8 * poisson**2)
    return 6 * (1 + poisson) ** 2 * (1 + ratio) ** 2 / (solid + 4 * ratio * (5 + 10 * poisson + 4 * poisson**2))
