"""A joint's mid-surfaces. The chord's axis is z, and a bearing runs from x towards y."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from jaxtyping import Bool, Float

from screen.case.schema.joint_geometry import JointGeometry, ShellBrace

UP = np.array([0.0, 0.0, 1.0])
FREE_LENGTH = 6.0
"""Diameters of a brace beyond its heel, unless its length is given. Its rigid end then hardly holds the weld round."""
SAME_BEARING = np.radians(0.5)
NEAREST_TO_CROWN = 0.3  # of a brace's wall; a plate that came nearer would leave a sliver between them
ALL_AROUND = np.linspace(0, 2 * np.pi, 96, endpoint=False)

Points = Float[np.ndarray, "*places 3"]
Values = Float[np.ndarray, "*places"]


class ShapeError(ValueError):
    """A joint that shells cannot judge. `path` leads from its geometry to the cause."""

    def __init__(self, path: str, message: str) -> None:
        super().__init__(path, message)
        self.path, self.message = path, message


def outward(bearing: Values | float) -> Points:
    """The unit vector away from the chord's axis."""
    return np.stack([np.cos(bearing), np.sin(bearing), np.zeros_like(bearing)], axis=-1)


def turned(angle: Values | float) -> Values:
    """The same angle, between −π and π."""
    return (np.asarray(angle) + np.pi) % (2 * np.pi) - np.pi


def bearing_of(points: Points) -> Values:
    return np.arctan2(points[..., 1], points[..., 0])


def radius_of(points: Points) -> Values:
    return np.hypot(points[..., 0], points[..., 1])


@dataclass(frozen=True)
class Brace:
    """A place on it has an angle ψ, which turns about its x axis from the heel, and a station along that axis."""

    name: str
    given: ShellBrace
    bearing: float  # rad
    chord_radius: float  # m, of the mid-surface
    chord_diameter: float  # m, outside
    chord_wall: float  # m, under this brace

    @property
    def wall(self) -> float:
        return self.given.thickness

    @property
    def radius(self) -> float:
        return (self.given.diameter - self.wall) / 2

    @property
    def sine(self) -> float:
        return float(np.sin(np.radians(self.given.angle)))

    @property
    def node(self) -> Float[np.ndarray, "3"]:
        """Where its axis meets the chord's. Stations count from there."""
        return self.given.offset * UP

    @cached_property
    def axes(self) -> Float[np.ndarray, "3 3"]:
        """Rows x, y and z: x along it, away from the joint, and z in the plane of the chord, towards its top."""
        cosine, radial = np.cos(np.radians(self.given.angle)), outward(self.bearing)
        x = self.sine * radial + cosine * UP
        z = self.sine * UP - cosine * radial
        return np.array([x, np.cross(z, x), z])

    @property
    def heel(self) -> Float[np.ndarray, "3"]:
        """From its axis towards the acute angle with the chord; upwards for a right angle."""
        return self.axes[2] * (1 if self.given.angle <= 90 else -1)

    @property
    def face(self) -> float:
        """The station at which its axis leaves the chord's outer surface."""
        return self.chord_diameter / (2 * self.sine)

    @property
    def end(self) -> float:
        """The station at which it is cut off and loaded."""
        return self.given.length or float(self.to_weld(np.zeros(1))[0]) + FREE_LENGTH * self.given.diameter

    @property
    def inner_end(self) -> float:
        """The station of a slotted brace's end within the chord."""
        return self.face - (self.given.slot or 0.0)

    def normal(self, angle: Values) -> Points:
        return np.cos(angle)[..., None] * self.heel + np.sin(angle)[..., None] * np.cross(self.axes[0], self.heel)

    def surface(self, angle: Values, station: Values) -> Points:
        return self.node + station[..., None] * self.axes[0] + self.radius * self.normal(angle)

    def to_weld(self, angle: Values) -> Values:
        """The station of the weld, [√(R² − r² sin²ψ) + r cos ψ |cos θ|] / sin θ."""
        across = np.sqrt(self.chord_radius**2 - (self.radius * np.sin(angle)) ** 2)
        return (across + self.radius * np.cos(angle) * abs(self.axes[0, 2])) / self.sine

    def weld(self, angle: Values) -> Points:
        return self.surface(angle, self.to_weld(angle))

    def angle_of(self, points: Points) -> Values:
        arm = points - self.node
        return np.arctan2(arm @ np.cross(self.axes[0], self.heel), arm @ self.heel)

    def station_of(self, points: Points) -> Values:
        return (points - self.node) @ self.axes[0]

    def holds(self, points: Points, margin: float = 0.0) -> Bool[np.ndarray, "*places"]:
        """Whether they lie within its mid-surface, widened by `margin` (m), on its own side of the chord."""
        from_axis = np.linalg.norm((points - self.node) @ self.axes[1:].T, axis=-1)
        return (from_axis < self.radius + margin) & (points @ outward(self.bearing) > 0)

    @cached_property
    def crowns(self) -> tuple[float, float]:
        """The lowest and the highest position of its weld."""
        lowest, highest = sorted(self.weld(np.array([0, np.pi]))[:, 2].tolist())
        return lowest, highest

    @property
    def half_width(self) -> float:
        """Of its footprint, in radians of bearing."""
        return float(np.arcsin(self.radius / self.chord_radius))

    def crossings(self, levels: list[float], bearings: list[float]) -> Iterator[float]:
        """ψ where its weld crosses the chord's circles at some `levels`, and its straight lines at some `bearings`."""

        def height_over(angle: float, level: float) -> float:
            return float(self.weld(np.array([angle]))[0, 2]) - level

        lowest, highest = self.crowns
        for level in levels:
            if lowest < level < highest:
                angle = scipy.optimize.brentq(height_over, 0, np.pi, args=(level,), xtol=1e-14)
                yield from (angle, -angle)
        for bearing in bearings:
            if abs(turned(bearing - self.bearing)) < self.half_width:
                sideways = self.chord_radius * outward(bearing) @ self.normal(np.array(np.pi / 2))
                angle = np.arcsin(sideways / self.radius)
                yield from (angle, np.pi - angle)


@dataclass(frozen=True)
class Shape:
    """A can keeps the chord's mid-surface, which is that of the wall under the first brace."""

    given: JointGeometry

    def _wall_under(self, brace: ShellBrace) -> float:
        chord = self.given.chord
        return chord.wall_at(brace.offset + chord.diameter / 2 / np.tan(np.radians(brace.angle)))

    @cached_property
    def radius(self) -> float:
        first = next(iter(self.given.braces.values()))
        return (self.given.chord.diameter - self._wall_under(first)) / 2

    @cached_property
    def plate_bearings(self) -> list[float]:
        """Of the vertical bulkheads, rad."""
        return [float(np.radians(plate.bearing)) for plate in self.given.vertical_bulkheads]

    @cached_property
    def braces(self) -> list[Brace]:
        """One that nearly stands in the plane of a vertical bulkhead is put into it."""
        braces = []
        for name, brace in self.given.braces.items():
            own = float(np.radians(brace.bearing))
            bearing = next((plate for plate in self.plate_bearings if abs(turned(plate - own)) < SAME_BEARING), own)
            braces.append(Brace(name, brace, bearing, self.radius, self.given.chord.diameter, self._wall_under(brace)))
        return braces

    def level(self, position: float) -> float:
        """Where a ring or bulkhead is put: as given, unless it would graze a weld or just miss its saddles."""
        for brace in self.braces:
            lowest, highest = brace.crowns
            clearance = NEAREST_TO_CROWN * brace.wall
            saddle = float(brace.weld(np.array([np.pi / 2]))[0, 2])
            for place, moved in ((lowest, lowest - clearance), (highest, highest + clearance), (saddle, saddle)):
                if abs(position - place) < clearance:
                    return moved
        return position

    @cached_property
    def plate_levels(self) -> list[float]:
        """Of the rings, and then of the bulkheads."""
        return [self.level(plate.position) for plate in self.given.level_plates]

    @cached_property
    def steps(self) -> list[float]:
        """The positions at which the chord's wall changes. One within a wall of an end or a plate is left to that."""
        chord = self.given.chord
        taken = [*chord.span, *self.plate_levels]
        steps: list[float] = []
        for position in sorted(edge for can in chord.cans for edge in (can.bottom, can.top)):
            if all(abs(position - other) > chord.thickness for other in taken + steps):
                steps.append(position)
        return steps

    def ring_radius(self, number: int) -> float:
        """Of a ring's free edge."""
        chord, ring = self.given.chord, self.given.rings[number]
        return chord.diameter / 2 - chord.wall_at(ring.position) - ring.depth

    @cached_property
    def seam(self) -> float:
        """The bearing at which the chord is cut to be unrolled: the clearest, or else through a brace's crowns."""
        tried = self.braces[0].bearing + np.linspace(0, 2 * np.pi, 720, endpoint=False)
        taken = [(brace.bearing, brace.half_width) for brace in self.braces]
        taken += [(bearing, 0.0) for bearing in self.plate_bearings]
        clearance = np.min([np.abs(turned(tried - bearing)) - width for bearing, width in taken], axis=0)
        if clearance.max() * self.radius < 4 * self.given.chord.thickness:
            return self.braces[0].bearing
        return float(tried[clearance.round(9).argmax()])
