"""Meshes are whole and true to the dimensions, and joints that shells cannot judge are refused by name."""

from collections import Counter

import numpy as np
import pytest

from screen.shell.element import GAUSS_POINTS, shape_functions
from screen.shell.meshing import mesh_joint
from screen.shell.refusals import shape_warnings
from screen.shell.shape import ShapeError, radius_of
from screen.shell.triangulation import triangulate
from tests.shell.joints import example, geometry, shape_of

OTHER = {"diameter": 0.3, "thickness": 0.02, "angle": 90}
RING = {"position": 0.0, "depth": 0.1, "thickness": 0.02}
PLATE = {"bearing": 0, "thickness": 0.02}


def random_joint(seed):
    random = np.random.default_rng(seed)
    diameter = random.uniform(0.8, 5)
    wall = diameter / random.uniform(25, 90)
    while True:
        braces = {
            f"b{number}": {
                "diameter": diameter * random.uniform(0.2, 0.88),
                "thickness": wall * random.uniform(0.3, 0.9),
                "angle": float(random.choice([90, random.uniform(25, 155)])),
                "bearing": float(random.choice([0, 90, 180, random.uniform(0, 360)])),
                "offset": diameter * float(random.choice([0, random.uniform(-1, 1)])),
            }
            for number in range(random.integers(1, 5))
        }
        places = (diameter * random.uniform(-1.2, 1.2, 4)).tolist()
        data = {
            "chord": {
                "diameter": diameter,
                "thickness": wall,
                "length": 8 * diameter,
                "cans": [{"bottom": -3 * diameter, "top": 2.9 * diameter, "thickness": 1.2 * wall}],
            },
            "braces": braces,
            "rings": [
                {"position": z, "depth": diameter * random.uniform(0.03, 0.25), "thickness": wall}
                for z in places[: random.integers(4)]
            ],
            "bulkheads": [{"position": places[3], "thickness": wall, "hole": [None, diameter / 3][random.integers(2)]}]
            * int(random.integers(2)),
            "vertical_bulkheads": [
                {"bearing": b, "thickness": wall} for b in [0.0, 180.0, random.uniform(20, 160)][: random.integers(4)]
            ],
        }
        try:
            return shape_of(data)
        except ShapeError:
            continue


def areas(mesh):
    places = mesh.nodes[mesh.elements]
    slopes = [shape_functions(*point)[1:] for point in GAUSS_POINTS]
    return sum(np.linalg.norm(np.cross(by_xi @ places, by_eta @ places), axis=1) for by_xi, by_eta in slopes)


def free_edges(mesh):
    """Their mid-side nodes, which one element alone has."""
    return mesh.nodes[[node for node, count in Counter(mesh.elements[:, 4:].ravel().tolist()).items() if count == 1]]


def assert_whole(shape, mesh):
    given, radius = shape.given, shape.radius
    expected = (2 * np.pi + len(given.vertical_bulkheads)) * radius * given.chord.length
    inner = [*map(shape.ring_radius, range(len(given.rings))), *((plate.hole or 0) / 2 for plate in given.bulkheads)]
    expected += sum(np.pi * (radius**2 - each**2) for each in inner)
    assert areas(mesh)[mesh.member <= 0].sum() == pytest.approx(expected, rel=2e-4)

    free = free_edges(mesh)
    allowed = np.isclose(free[:, 2:], given.chord.span).any(axis=1) | (radius_of(free) < 1e-9)
    allowed |= np.isclose(radius_of(free)[:, None], inner).any(axis=1)
    for brace in shape.braces:
        allowed |= np.isclose(brace.station_of(free), brace.end)
    assert free[~allowed].tolist() == []


@pytest.mark.parametrize("seed", range(10))
def test_a_random_joint_has_its_true_area_and_no_crack(seed):
    shape = random_joint(seed)
    assert_whole(shape, mesh_joint(shape, 1.6))


def test_braces_all_around_leave_no_crack_at_the_seam():
    wide = {"diameter": 0.85, "thickness": 0.03, "angle": 90}
    shape = shape_of(geometry({"braces": {str(n): wide | {"bearing": 90 * n, "offset": n - 1.5} for n in range(4)}}))
    assert shape.seam == 0
    assert_whole(shape, mesh_joint(shape, 1.6))


@pytest.mark.parametrize(
    ("position", "moved"), [(0.23, True), (0.225, True), (0.21, False), (0.25, False), (0.004, True)]
)
def test_a_ring_at_a_crown_or_saddle_is_meshed_and_any_move_is_told(position, moved):
    shape = shape_of(geometry({"rings": [RING | {"position": position}]}))
    assert_whole(shape, mesh_joint(shape, 1.6))
    assert any("rings.0 was moved" in warning for warning in shape_warnings(shape)) == moved


def test_a_slotted_brace_is_joined_to_both_bulkheads_and_passes_through_a_hole():
    shape = example("fredheim-design-3")
    mesh, brace = mesh_joint(shape, 2.2), shape.braces[0]
    users = Counter(mesh.elements[:, 4:].ravel().tolist())
    middles = np.array(list(users))
    places = mesh.nodes[middles]
    on_brace = (
        np.isclose(np.hypot(places[:, 1], places[:, 2] - 9), brace.radius)
        & (places[:, 0] > 1.01)
        & (places[:, 0] < 3.1)
    )
    on_plate = np.isclose(places[:, 1], 0) | np.isclose(places[:, 2], 9)
    assert {users[node] for node in middles[on_brace & on_plate]} == {4}
    assert {users[node] for node in middles[on_brace & ~on_plate]} == {2}
    plug = np.isclose(radius_of(places), shape.radius) & brace.holds(places, -0.01)
    assert on_plate[plug].all()


def test_an_edge_that_delaunay_would_not_choose_is_kept():
    points = np.array([(0, 0), (5, -1), (10, 0), (5, 1), (4, 0.1), (4.5, -0.1), (6, 0.1)], float)
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]
    apexes = triangulate(points, {*edges, *(edge[::-1] for edge in edges)})
    (x1, y1), (x2, y2) = (np.array([points[[b, c]] - points[a] for (a, b), c in apexes.items()])).transpose(1, 2, 0)
    assert (0, 2) in apexes
    assert (x1 * y2 - y1 * x2 > 0).all()
    assert (x1 * y2 - y1 * x2).sum() / 6 == pytest.approx(10)


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"braces.a.diameter": 0.91}, "braces.a", "β = d/D is 0.91"),
        ({"braces.b": OTHER | {"offset": 0.39}}, "braces.a", "'a' and 'b' overlap"),
        ({"braces.b": OTHER}, "braces.b", "'b' and 'a' overlap"),
        ({"braces.b": OTHER | {"offset": 1.5, "angle": 130}}, "braces.a", "overlap"),
        ({"braces.b": OTHER | {"offset": 0.42}}, "braces.a", "fall in the footprint of 'b'"),
        ({"braces.a.offset": 2.8}, "braces.a", "Lengthen the chord"),
        ({"braces.a.length": 0.8}, "braces.a.length", "at least 0.98 m"),
        ({"braces.a.thickness": 0.06}, "braces.a.thickness", "too thick"),
        ({"chord.cans": [{"bottom": -0.2, "top": 1, "thickness": 0.06}]}, "chord.cans.0", "ends under a brace"),
        ({"chord.cans": [{"bottom": -1, "top": 4, "thickness": 0.06}]}, "chord.cans.0", "leaves the chord"),
        ({"chord.cans": [{"bottom": -1, "top": 1, "thickness": 0.06}] * 2}, "chord.cans.1", "overlaps another"),
        ({"rings": [RING | {"position": 3.5}]}, "rings.0.position", "not within the chord"),
        ({"rings": [RING | {"thickness": 0.5}]}, "rings.0.thickness", "too thick"),
        ({"rings": [RING, RING]}, "rings.1.position", "no room"),
        ({"rings": [RING | {"depth": 100}]}, "rings.0.depth", "in metres"),
        ({"bulkheads": [{"position": 1, "thickness": 0.02, "hole": 0.9}]}, "bulkheads.0.hole", "as a ring"),
        ({"vertical_bulkheads": [PLATE, PLATE | {"bearing": 360}]}, "vertical_bulkheads.1", "within 15°"),
        ({"vertical_bulkheads": [PLATE | {"bearing": 29}]}, "vertical_bulkheads.0", "grazes"),
        ({"braces.a.slot": 0.35}, "braces.a.slot", "has no plate"),
        ({"braces.a.slot": 0.05, "vertical_bulkheads": [PLATE]}, "braces.a.slot", "Lengthen the slot"),
        ({"braces.a.slot": 0.6, "vertical_bulkheads": [PLATE]}, "braces.a.slot", "Shorten the slot"),
        (
            {"braces.a.slot": 0.34, "braces.a.thickness": 0.02, "vertical_bulkheads": [PLATE], "rings": [RING]},
            "rings.0",
            "cuts the slotted end",
        ),
    ],
)
def test_what_shells_cannot_judge_is_refused_by_name(changes, path, words):
    with pytest.raises(ShapeError) as refusal:
        shape_of(geometry(changes))
    assert refusal.value.path == path
    assert words in refusal.value.message


def test_slotted_braces_with_no_bulkhead_behind_them_are_warned_of():
    (warning,) = (each for each in shape_warnings(example("fredheim-design-3")) if "No bulkhead" in each)
    assert "saddles of brace2, brace4, brace6." in warning
