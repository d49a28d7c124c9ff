"""The curves along which a joint's surfaces meet or end, cut into nodes that those surfaces share."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.shell.plane_mesh import NODES_TO_CELL, SAME_PLACE
from screen.shell.shape import UP, Brace, Points, Shape, Values, bearing_of, outward, turned
from screen.shell.sizes import SizeField

Nodes = Float[np.ndarray, "nodes 3"]
FULL_TURN = 2 * np.pi
_TRIAL = (1 - np.cos(np.linspace(0, np.pi, 120))) / 2  # densest at the ends, where other curves cross


class Curve(NamedTuple):
    """Its parameter runs from 0 to 1."""

    place: Callable[[Values], Points]
    parameter_of: Callable[[Points], Values]


def straight(start: Float[np.ndarray, "3"], end: Float[np.ndarray, "3"]) -> Curve:
    span = end - start
    return Curve(lambda part: start + part[:, None] * span, lambda points: (points - start) @ span / (span @ span))


def circle(radius: float, level: float, first_bearing: float) -> Curve:
    return Curve(
        lambda part: radius * outward(first_bearing + FULL_TURN * part) + level * UP,
        lambda points: (bearing_of(points) - first_bearing) / FULL_TURN % 1,
    )


def weld(brace: Brace) -> Curve:
    return Curve(lambda part: brace.weld(FULL_TURN * part), lambda points: brace.angle_of(points) / FULL_TURN % 1)


def upright_bearings(shape: Shape) -> list[float]:
    """Of the straight lines on the chord: those of the vertical bulkheads, and the seam."""
    on_plate = any(abs(turned(shape.seam - bearing)) < 1e-9 for bearing in shape.plate_bearings)
    return shape.plate_bearings + ([] if on_plate else [shape.seam])


def crossings(shape: Shape) -> Float[np.ndarray, "crossings 3"]:
    """Every place at which two curves meet."""
    lines = shape.plate_levels + shape.steps, upright_bearings(shape)
    crowns_and_saddles = np.arange(4) * np.pi / 2
    places = [brace.weld(np.array([*crowns_and_saddles, *brace.crossings(*lines)])) for brace in shape.braces]
    holes = [bulkhead.hole / 2 for bulkhead in shape.given.bulkheads if bulkhead.hole]
    directions = outward(np.array(upright_bearings(shape)))
    for level in shape.plate_levels + shape.steps:
        places += [radius * directions + level * UP for radius in (shape.radius, *holes)]
    places += [shape.level(bulkhead.position) * UP[None] for bulkhead in shape.given.bulkheads if not bulkhead.hole]
    places += [shape.radius * directions + level * UP for level in shape.given.chord.span]
    return np.concatenate(places)


def _nodes_between(curve: Curve, start: float, end: float, size: SizeField) -> Nodes:
    parameters = start + (end - start) * _TRIAL
    places = curve.place(parameters)
    per_step = np.linalg.norm(np.diff(places, axis=0), axis=1) / (2 * size((places[1:] + places[:-1]) / 2))
    cells_so_far = np.concatenate([[0.0], np.cumsum(per_step)])
    count = max(int(np.ceil(cells_so_far[-1] - 0.25)), 1)
    at_corners = np.interp(np.linspace(0, cells_so_far[-1], count + 1), cells_so_far, parameters)
    return curve.place(
        np.interp(np.arange(NODES_TO_CELL * count + 1) / NODES_TO_CELL, np.arange(count + 1), at_corners)
    )


def cut(curve: Curve, crossed_at: Float[np.ndarray, "crossings 3"], size: SizeField) -> list[Nodes]:
    """The nodes of each stretch of a curve between two crossings, in order along it."""
    parameters = curve.parameter_of(crossed_at)
    is_on_curve = np.linalg.norm(curve.place(parameters) - crossed_at, axis=1) < SAME_PLACE
    stops = np.sort([0.0, 1.0, *np.clip(parameters[is_on_curve], 0, 1)])
    return [_nodes_between(curve, start, end, size) for start, end in pairwise(stops) if end - start > 1e-9]


def joined(stretches: list[Nodes]) -> Nodes:
    return np.concatenate([stretches[0], *(stretch[1:] for stretch in stretches[1:])])
