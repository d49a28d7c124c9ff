"""The hot-spot stress: the outer surface's stress across the weld, read at two points and extrapolated in a line.

On the chord that line is at right angles to the weld, and on the brace it runs along the brace's axis.

``intersection``  reads at 0.5 and 1.5 walls from where the mid-surfaces meet, and extrapolates to there
                  (DNV-RP-C203, method A, as Fredheim 2012 uses it).
``weld-toe``      puts the toe half a brace's wall beyond where the outer surfaces meet. It reads at 0.2 √(rt) from
                  the toe, and at 0.65 √(rt) on the brace, 0.4 (r t R T)^¼ at the chord's crown or π R/36 at its
                  saddle, and extrapolates to the toe (DNV-RP-C203, for tubular joints).
"""

from typing import Literal, NamedTuple

import numpy as np
import scipy
from jaxtyping import Float

from screen.case.schema.joint_geometry import ReadOut
from screen.shell.element import SurfaceStress
from screen.shell.shape import UP, Brace, Points, Shape, bearing_of, outward, turned

Side = Literal["chord", "brace"]
SIDES: tuple[Side, Side] = ("chord", "brace")
ANGLES = np.linspace(0, 2 * np.pi, 16, endpoint=False)
"""ψ of the points around every weld, from the heel."""
Angles = Float[np.ndarray, "angles"]
ON_PLATE = 0.1  # of a wall, within which a point counts as lying on a plate
BESIDE_PLATE = np.array([-0.75, -0.25, 0.25, 0.75])  # of an element's length, so about at its Gauss points
ONTO_PLATE = np.array([-0.25, 0.75, 0.75, -0.25])  # extrapolates from both sides, and takes the mean


class ReadOutLines(NamedTuple):
    """On the mid-surface."""

    near: Float[np.ndarray, "angles 3"]
    far: Float[np.ndarray, "angles 3"]
    near_direction: Float[np.ndarray, "angles 3"]  # across the weld
    far_direction: Float[np.ndarray, "angles 3"]
    overshoot: Float[np.ndarray, "angles"]  # from the near point to the hot spot, over the distance between the points


def _tube(brace: Brace, side: Side) -> tuple[Float[np.ndarray, "3"], Float[np.ndarray, "3"], float]:
    """A point on the axis of that side's tube, the axis, and the radius."""
    return (np.zeros(3), UP, brace.chord_radius) if side == "chord" else (brace.node, brace.axes[0], brace.radius)


def _away_from_weld(brace: Brace, side: Side, angles: Angles) -> Float[np.ndarray, "angles 3"]:
    """The unit vector in that side's surface, at right angles to the weld."""
    of_chord, of_brace = outward(bearing_of(brace.weld(angles))), brace.normal(angles)
    own, other = (of_chord, of_brace) if side == "chord" else (of_brace, of_chord)
    in_surface = other - (other * own).sum(axis=1, keepdims=True) * own
    return in_surface / np.linalg.norm(in_surface, axis=1, keepdims=True)


def _walk(brace: Brace, side: Side, angles: Angles, distance: Float[np.ndarray, "angles"]) -> tuple[Points, Points]:
    """The places so far from the weld on lines that are straight in the unrolled tube, and the lines' directions."""
    origin, axis, radius = _tube(brace, side)
    start = brace.weld(angles)
    direction = _away_from_weld(brace, side, angles) if side == "chord" else np.broadcast_to(axis, start.shape)
    arm = start - origin
    normal = (arm - np.outer(arm @ axis, axis)) / radius
    hoop = np.cross(axis, normal)
    along, around = (direction @ axis)[:, None], (direction * hoop).sum(axis=1, keepdims=True)
    turn = distance[:, None] * around / radius
    new_normal = np.cos(turn) * normal + np.sin(turn) * hoop
    place = start + distance[:, None] * along * axis + radius * (new_normal - normal)
    return place, along * axis + around * np.cross(axis, new_normal)


def _distances(brace: Brace, side: Side, rule: ReadOut, angles: Angles) -> Float[np.ndarray, "3 angles"]:
    """From the intersection to the hot spot, the near point and the far point, m."""
    own_wall, other_wall = (brace.chord_wall, brace.wall) if side == "chord" else (brace.wall, brace.chord_wall)
    if rule == "intersection":
        return np.outer([0.0, 0.5, 1.5], np.full(len(angles), own_wall))
    on_chord, on_brace = (_away_from_weld(brace, each, angles) for each in SIDES)
    cosine = (on_chord * on_brace).sum(axis=1)  # of the dihedral angle
    toe = (other_wall + own_wall * cosine) / (2 * np.sqrt(1 - cosine**2)) + brace.wall / 2
    of_brace = np.sqrt(brace.given.diameter / 2 * brace.wall)
    of_chord = np.sqrt(brace.chord_diameter / 2 * brace.chord_wall)
    near = 0.2 * of_brace
    toe = np.maximum(toe, own_wall / 2 - near)  # within half a wall of the intersection, shells give no true stress
    at_crown, at_saddle = 0.4 * np.sqrt(of_brace * of_chord), np.pi * brace.chord_diameter / 72
    far = at_crown * np.cos(angles) ** 2 + at_saddle * np.sin(angles) ** 2 if side == "chord" else 0.65 * of_brace
    return np.array([toe, toe + near, toe + np.maximum(far, 1.5 * near)])


def read_out_lines(brace: Brace, side: Side, rule: ReadOut, angles: Angles = ANGLES) -> ReadOutLines:
    hot_spot, to_near, to_far = _distances(brace, side, rule, angles)
    near, near_direction = _walk(brace, side, angles, to_near)
    far, far_direction = _walk(brace, side, angles, to_far)
    return ReadOutLines(near, far, near_direction, far_direction, (to_near - hot_spot) / (to_far - to_near))


def _unrolled(brace: Brace, side: Side, points: Points) -> Float[np.ndarray, "places 2"]:
    """A map of one side of a weld that has no cut near it. The brace becomes a ring around its weld."""
    if side == "chord":
        return np.column_stack([brace.chord_radius * turned(bearing_of(points) - brace.bearing), points[:, 2]])
    angle = brace.angle_of(points)
    from_centre = brace.radius + brace.station_of(points) - brace.to_weld(angle)
    return from_centre[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])


def point_angles(shape: Shape, brace: Brace) -> Angles:
    """The `ANGLES`, and then those at which a plate crosses the weld between them, for the stress peaks there."""
    crossings = np.sort(np.array(list(brace.crossings(shape.plate_levels, shape.plate_bearings))) % (2 * np.pi))
    to_nearest = brace.radius * np.abs(turned(crossings[:, None] - ANGLES)).min(axis=1)
    return np.concatenate([ANGLES, crossings[to_nearest > ON_PLATE * min(brace.wall, brace.chord_wall)]])


def in_degrees(angle: float) -> float:
    """As a point is named."""
    return round(float(np.degrees(angle)), 2)


def padded_angles(shape: Shape) -> Float[np.ndarray, "braces angles"]:
    """The `point_angles` of every brace, with the heel repeated to make them equally many."""
    own = [point_angles(shape, brace) for brace in shape.braces]
    return np.array([np.pad(angles, (0, max(map(len, own)) - len(angles))) for angles in own])


def sampled_angles(shape: Shape, brace: Brace, angles: Angles, scale: float) -> Float[np.ndarray, "angles 4"]:
    """Four angles for each point, to be blended by `ONTO_PLATE`. They differ only where a plate meets the weld.

    The stress has a ridge over such a plate, which interpolation from one side to the other would cut off.
    """
    weld = brace.weld(angles)
    to_plates = [np.abs(weld[:, 2] - level) for level in shape.plate_levels]
    to_plates += [shape.radius * np.abs(turned(bearing_of(weld) - bearing)) for bearing in shape.plate_bearings]
    wall = min(brace.wall, brace.chord_wall)
    is_on_plate = np.min([np.full(len(angles), np.inf), *to_plates], axis=0) < ON_PLATE * wall
    return angles[:, None] + np.outer(is_on_plate, BESIDE_PLATE) * scale * wall / brace.radius


def hot_spot_stress(
    brace: Brace, side: Side, lines: ReadOutLines, field: SurfaceStress
) -> Float[np.ndarray, "angles loads"]:
    """Pa. `field` must cover that side alone, since the stress jumps where shells meet."""
    tensors = field.tensors()
    places = _unrolled(brace, side, field.places.reshape(-1, 3))
    between = scipy.interpolate.LinearNDInterpolator(places, tensors.reshape(-1, *tensors.shape[2:]))

    def across_weld(points: Points, direction: Points) -> Float[np.ndarray, "angles loads"]:
        return np.einsum("pi,pijl,pj->pl", direction, between(_unrolled(brace, side, points)), direction)

    near, far = across_weld(lines.near, lines.near_direction), across_weld(lines.far, lines.far_direction)
    return near + lines.overshoot[:, None] * (near - far)
