"""The joints that shells without a weld cannot judge, and those that cannot be built."""

from collections.abc import Iterator
from itertools import combinations, permutations

import numpy as np
from jaxtyping import Float

from screen.errors import abridge
from screen.shell.read_out import ON_PLATE, read_out_lines
from screen.shell.shape import ALL_AROUND, SAME_BEARING, Brace, Shape, ShapeError, bearing_of, radius_of, turned

WIDEST_BRACE = 0.9
"""β. Beyond it the weld's own shape decides the stress at the saddle, and shells give far too little."""
THICKEST_WALL = 0.1  # of the diameter
PLATES_APART = np.radians(15)
NEAR_END = 3.0  # chord diameters; as at α = 2L/D = 12, below which the ends hold a chord round (Efthymiou 1988)


def _check_tubes(shape: Shape) -> None:
    chord = shape.given.chord
    bottom, top = chord.span
    walls = {"chord": chord.thickness} | {f"chord.cans.{n}": can.thickness for n, can in enumerate(chord.cans)}
    slenderness = {path: wall / chord.diameter for path, wall in walls.items()}
    slenderness |= {f"braces.{name}": own.thickness / own.diameter for name, own in shape.given.braces.items()}
    for path, ratio in slenderness.items():
        if ratio > THICKEST_WALL * (1 + 1e-9):
            raise ShapeError(f"{path}.thickness", "is over a tenth of the diameter, too thick for a shell. Check both.")
    for number, can in enumerate(chord.cans):
        if can.bottom < bottom - 1e-9 or can.top > top + 1e-9:
            raise ShapeError(
                f"chord.cans.{number}", f"leaves the chord, which runs from {bottom:g} to {top:g} m. Cut it."
            )
    for (_, first), (number, second) in combinations(enumerate(chord.cans), 2):
        if min(first.top, second.top) > max(first.bottom, second.bottom):
            raise ShapeError(f"chord.cans.{number}", "overlaps another can. Let one end where the other begins.")
    for brace in shape.braces:
        beta = brace.given.diameter / chord.diameter
        if beta > WIDEST_BRACE + 1e-9 or brace.radius > 0.97 * shape.radius:
            raise ShapeError(
                f"braces.{brace.name}",
                f"brace '{brace.name}' is too wide for shells without a weld: β = d/D is {beta:.3g}, and they hold up "
                f"to a beta of {WIDEST_BRACE} on a thin chord. Use parametric SCFs, or factors from a solid model.",
            )


def _check_place(shape: Shape, brace: Brace) -> None:
    path, (bottom, top) = f"braces.{brace.name}", shape.given.chord.span
    shortest = float(brace.to_weld(np.zeros(1))[0]) + brace.given.diameter
    if brace.end < shortest:
        raise ShapeError(
            f"{path}.length",
            f"ends within a diameter of the weld. Give at least {shortest + 0.005:.2f} m from the node.",
        )
    reach = read_out_lines(brace, "chord", shape.given.read_out).far[:, 2]
    lowest, highest = reach.min() - brace.chord_wall, reach.max() + brace.chord_wall
    covers = f"brace '{brace.name}' and its read-out points cover the chord from {lowest:.3g} to {highest:.3g} m"
    if lowest < bottom or highest > top:
        raise ShapeError(path, f"{covers}, and the chord runs from {bottom:.4g} to {top:.4g} m. Lengthen the chord.")
    for number, can in enumerate(shape.given.chord.cans):
        if lowest < can.bottom < highest or lowest < can.top < highest:
            raise ShapeError(f"chord.cans.{number}", f"ends under a brace: {covers}. Lengthen the can.")
    for number, bearing in enumerate(shape.plate_bearings):
        if abs(abs(turned(bearing - brace.bearing)) - brace.half_width) * shape.radius < brace.wall:
            raise ShapeError(
                f"vertical_bulkheads.{number}", f"grazes the saddle of brace '{brace.name}'. Turn it a little."
            )


def _wall_points(brace: Brace, start: np.ndarray, stop: np.ndarray | float) -> Float[np.ndarray, "stations angles 3"]:
    """On its mid-surface between two stations."""
    stations = start + np.linspace(0, 1, 30)[:, None] * (stop - start)
    return brace.surface(np.broadcast_to(ALL_AROUND, stations.shape), stations)


def _inside_chord(brace: Brace) -> Float[np.ndarray, "stations angles 3"]:
    return _wall_points(brace, brace.to_weld(ALL_AROUND), brace.inner_end)


def _reads_within(shape: Shape, brace: Brace, other: Brace, margin: float) -> bool:
    """Whether a brace has a read-out point within the `other`'s mid-surface, widened by a `margin` (m)."""
    lines = read_out_lines(brace, "chord", shape.given.read_out)
    return bool(other.holds(np.concatenate([lines.near, lines.far]), margin).any())


def _check_neighbours(shape: Shape) -> None:
    for brace, other in permutations(shape.braces, 2):
        walls = [_wall_points(brace, brace.to_weld(ALL_AROUND), brace.end)]
        walls += [_inside_chord(brace)] if brace.given.slot and other.given.slot else []
        points = np.concatenate(walls)
        stations = other.station_of(points)
        beside = (stations < other.end) & (stations > (other.inner_end if other.given.slot else 0))
        if (other.holds(points, (brace.wall + other.wall) / 2) & beside).any():
            raise ShapeError(
                f"braces.{brace.name}",
                f"braces '{brace.name}' and '{other.name}' overlap, which this shell model does not cover. "
                "Move them apart, or take their SCFs from elsewhere.",
            )
    for brace, other in permutations(shape.braces, 2):
        if _reads_within(shape, brace, other, 0.0):
            raise ShapeError(
                f"braces.{brace.name}",
                f"read-out points of brace '{brace.name}' fall in the footprint of '{other.name}', so no hot-spot "
                "stress can be read between them. Widen the gap, or use parametric SCFs.",
            )


def _plate_paths(shape: Shape) -> list[str]:
    given = shape.given
    return [f"rings.{n}" for n in range(len(given.rings))] + [f"bulkheads.{n}" for n in range(len(given.bulkheads))]


def _check_plates(shape: Shape) -> None:
    given, (bottom, top) = shape.given, shape.given.chord.span
    plates = list(zip(_plate_paths(shape), shape.plate_levels, given.level_plates, strict=True))
    for path, level, plate in plates:
        if not bottom + plate.thickness < level < top - plate.thickness:
            raise ShapeError(f"{path}.position", f"is not within the chord, from {bottom:.4g} to {top:.4g} m. Move it.")
    for (first_path, first_level, first), (path, level, plate) in combinations(plates, 2):
        if abs(level - first_level) < first.thickness + plate.thickness:
            raise ShapeError(f"{path}.position", f"leaves no room between it and {first_path}. Move it, or remove one.")
    thick = [f"rings.{n}" for n, ring in enumerate(given.rings) if ring.thickness > ring.depth]
    for kind in ("bulkheads", "vertical_bulkheads"):
        thick += [
            f"{kind}.{n}"
            for n, plate in enumerate(getattr(given, kind))
            if plate.thickness > THICKEST_WALL * given.chord.diameter
        ]
    if thick:
        raise ShapeError(f"{thick[0]}.thickness", "is too thick beside the plate's width for a shell. Check both.")
    for number in range(len(given.rings)):
        if shape.ring_radius(number) < shape.radius / 5:
            raise ShapeError(f"rings.{number}.depth", "nearly closes the chord. Give it in metres, or use a bulkhead.")
    for number, bulkhead in enumerate(given.bulkheads):
        if (bulkhead.hole or 0) > 1.6 * shape.radius:
            raise ShapeError(f"bulkheads.{number}.hole", "leaves only a narrow rim. Describe it as a ring.")
    for (_, first_bearing), (number, bearing) in combinations(enumerate(shape.plate_bearings), 2):
        if abs(turned(bearing - first_bearing)) < PLATES_APART - 1e-9:
            raise ShapeError(f"vertical_bulkheads.{number}", "lies within 15° of another. Turn it, or remove one.")


def _check_slot(shape: Shape, brace: Brace) -> None:
    path, whose = f"braces.{brace.name}.slot", f"the slotted end of brace '{brace.name}'"
    if brace.bearing not in shape.plate_bearings:
        raise ShapeError(
            path, f"{whose} has no plate. Add a vertical bulkhead at the bearing {brace.given.bearing:g}°."
        )
    if brace.inner_end > brace.to_weld(ALL_AROUND).min() - 6 * brace.wall:
        raise ShapeError(path, f"{whose} does not pass the chord's wall all round. Lengthen the slot.")
    points = _inside_chord(brace)
    bearings, radii, levels = np.abs(turned(bearing_of(points) - brace.bearing)), radius_of(points), points[..., 2]
    others = [abs(turned(other - brace.bearing)) for other in shape.plate_bearings if other != brace.bearing]
    if bearings.max() > np.min([np.pi / 2, *others]) - SAME_BEARING or radii.min() < 4 * brace.wall:
        raise ShapeError(path, f"{whose} reaches the chord's axis or another vertical bulkhead. Shorten the slot.")

    given, margin = shape.given, 2 * brace.wall
    inner_radii = [shape.ring_radius(number) for number in range(len(given.rings))]
    inner_radii += [(bulkhead.hole or 0) / 2 for bulkhead in given.bulkheads]
    for plate, level, inner in zip(_plate_paths(shape), shape.plate_levels, inner_radii, strict=True):
        within_plate = levels[radii > inner - margin]
        on_centre_line = brace.given.angle == 90 and abs(level - brace.given.offset) < 1e-9
        takes_it_whole = radii[:, len(ALL_AROUND) // 4].min() > inner + margin
        is_cut = within_plate.min() - margin < level < within_plate.max() + margin
        if is_cut and not (plate.startswith("bulkheads") and on_centre_line and takes_it_whole):
            raise ShapeError(
                plate,
                f"cuts {whose}. Move it. Only a bulkhead may do so, on the centre line of a brace at 90°, "
                "and with its hole clear of the brace.",
            )


def check_shape(shape: Shape) -> None:
    """Raises a `ShapeError` for the first fault."""
    _check_tubes(shape)
    _check_plates(shape)
    for brace in shape.braces:
        _check_place(shape, brace)
        if brace.given.slot:
            _check_slot(shape, brace)
    _check_neighbours(shape)


def _is_held_round(shape: Shape, brace: Brace) -> bool:
    """Whether an end of the chord is near, with no bulkhead before it that would do the same."""
    middle, given = sum(brace.crowns) / 2, shape.given
    near = [end for end in given.chord.span if abs(end - middle) < NEAR_END * given.chord.diameter - 1e-6]
    return any(all((plate.position - middle) * (end - middle) < -1e-9 for plate in given.bulkheads) for end in near)


def _lies_among_read_outs(shape: Shape, brace: Brace, level: float) -> bool:
    """Whether a level plate meets the chord between a crown and its far read-out point, or just beyond that."""
    crowns = np.array([0.0, np.pi])
    at_weld = brace.weld(crowns)[:, 2]
    at_far = read_out_lines(brace, "chord", shape.given.read_out, crowns).far[:, 2]
    beyond_weld = (level - at_weld) * np.sign(at_far - at_weld)
    reach = np.abs(at_far - at_weld) + brace.chord_wall / 2
    return bool(((beyond_weld > -ON_PLATE * brace.chord_wall) & (beyond_weld < reach)).any())


def shape_warnings(shape: Shape) -> Iterator[str]:
    """Of what was moved, and of what bears on the factors more than a reader may think."""
    given = shape.given
    plates = zip(_plate_paths(shape), shape.plate_levels, given.level_plates, strict=True)
    for path, level, plate in plates:
        if abs(level - plate.position) > 5e-4:
            yield f"{path} was moved by {1000 * (level - plate.position):+.0f} mm, to leave no sliver at a weld."
        if beside := [brace.name for brace in shape.braces if _lies_among_read_outs(shape, brace, level)]:
            yield (
                f"{path} meets the chord among the read-out points at a crown of {abridge(beside)}. The stress has a "
                "kink there, so the chord's factors at that crown are uncertain, and may be too low. Compare them "
                "with those for the plate three walls further off."
            )
    pairs = permutations(shape.braces, 2)
    if crowded := dict.fromkeys(brace.name for brace, other in pairs if _reads_within(shape, brace, other, other.wall)):
        yield (
            f"Read-out points of {abridge(crowded)} lie where the next brace's weld would be. The real welds there "
            "nearly touch, so the factors between them are uncertain."
        )
    if held := [brace.name for brace in shape.braces if _is_held_round(shape, brace)]:
        yield (
            f"A rigid end of the chord lies within {NEAR_END:g} diameters of {abridge(held)}. It holds the chord "
            "round, and can halve the factors. That is right only if the real chord is held so."
        )
    if any(brace.slot for brace in given.braces.values()):
        yield "The ends of the slots inside the chord are hot spots too, and are not read."
    backed = {shape.level(bulkhead.position) for bulkhead in given.bulkheads}
    if loose := [name for name, brace in given.braces.items() if brace.slot and brace.offset not in backed]:
        yield (
            f"No bulkhead lies behind the saddles of {abridge(loose)}. Their out-of-plane factors then depend sharply "
            "on how firmly the slot is held, and for such a brace Fredheim (2012) found nearly twice ours. Allow for "
            "that, or add a bulkhead on the brace's centre line."
        )
