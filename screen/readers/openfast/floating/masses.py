"""ElastoDyn's platform is one rigid body. This shares it between a hull's tubes and a point mass on each column."""

from collections.abc import Sequence

import numpy as np

from screen.readers.bodies import Body, about_shaft, combined
from screen.readers.openfast.floating.tubes import Column, Tube
from screen.readers.stacks import Steel

THINNEST_WALL, MOST_SLENDER = 0.004, 1000.0
"""m, and D/t. A wall beyond either is a token, which HydroDyn needs only for the volume of ballast."""
NEGLIGIBLE = 0.002  # of the platform's mass
_RINGS = 40


def steel_of(tubes: Sequence[Tube]) -> Body:
    """About the origin, from thin rings."""
    rings, shares = [], (np.arange(_RINGS) + 0.5) / _RINGS
    for tube in tubes:
        start, end = np.array(tube.strip.ends)
        length = float(np.linalg.norm(end - start))
        for share in shares:
            diameter, wall = (float(np.interp(share, (0, 1), size)) for size in (tube.strip.diameters, tube.walls))
            mass = Steel().density * np.pi * wall * (diameter - wall) * length / _RINGS
            polar = mass * (diameter - wall) ** 2 / 4
            rings.append(
                Body(mass, start + share * (end - start), about_shaft((end - start) / length, polar, polar / 2))
            )
    return combined(rings)


def has_real_walls(tubes: Sequence[Tube], platform: Body) -> bool:
    sizes = [size for tube in tubes for size in zip(tube.strip.diameters, tube.walls, strict=True)]
    is_plate = all(wall >= max(THINNEST_WALL, diameter / MOST_SLENDER) for diameter, wall in sizes)
    return is_plate and steel_of(tubes).mass <= (1 + NEGLIGIBLE) * platform.mass


def _without_negative(inertia: np.ndarray) -> np.ndarray:
    moments, axes = np.linalg.eigh(inertia)
    return (axes * np.maximum(moments, 0)) @ axes.T


def spread_over(columns: Sequence[Column], tubes: Sequence[Tube], platform: Body) -> list[Body]:
    """What the `tubes` lack of the platform, as a body for each column, about the origin; none if that is negligible.

    It is mostly plates, so each column's share goes by its widest section. The bodies move in or out, within their
    columns, to give the platform's inertia in yaw. What inertia is still lacking becomes their own.
    """
    steel = steel_of(tubes)
    if platform.mass - steel.mass <= NEGLIGIBLE * platform.mass:
        return []
    rest = combined([platform, Body(-steel.mass, steel.centre, -np.asarray(steel.inertia))])
    radius = np.array([column.widest for column in columns])
    masses = rest.mass * radius**2 / (radius**2).sum()
    arms = np.array([(*column.axis, 0.0) for column in columns])
    arms -= masses @ arms / rest.mass
    reach = np.linalg.norm(arms, axis=1)
    if reach.max() > 0:
        as_discs = masses @ radius**2 / 2
        wanted = np.sqrt(max(np.asarray(rest.inertia)[2, 2] - as_discs, 0.0) / (masses @ reach**2))
        leeway = float((radius / np.maximum(reach, 1e-9)).min())
        arms *= np.clip(wanted, 1 - leeway, 1 + leeway)
    points = [Body(float(mass), rest.centre + arm) for mass, arm in zip(masses, arms, strict=True)]
    lacking = _without_negative(np.asarray(rest.inertia) - np.asarray(combined(points).inertia))
    lacking[np.abs(lacking) < 1e-4 * np.trace(lacking)] = 0.0  # from the rounding of the joints' places
    return [point._replace(inertia=lacking * point.mass / rest.mass) for point in points]
