"""The full load of a regular wave, against closed forms, quadrature and the velocity potential."""

import numpy as np
import pytest
from scipy.special import h2vp, hankel2, jvp

from screen.loads.morison.regular_waves import PHASE_ANGLES, Components, RegularWaves, regular_wave_loads, water_motion
from screen.loads.morison.strips import morison_factors, strips_at
from screen.pipeline.prepare import prepare
from tests.direct import DEPTH, DIAMETER, STIFF_PILE, number_of, pile_moment
from tests.helpers import GRAVITY, SEAWATER, case_of

AMPLITUDE, PERIOD = 3.0, 8.0
NUMBER = number_of(1 / PERIOD)
AIRY = [(1 / PERIOD, 1.0)]
SURFACE = AMPLITUDE * np.cos(PHASE_ANGLES)


def point_forces(changes=None, *, amplitude=AMPLITUDE, heading=0.0, direction=0.0, **wave):
    """The load points, and the force on each with the axes points, phases and x, y, z."""
    prepared = prepare(case_of(STIFF_PILE, changes))
    strips = strips_at(prepared.morison.hydrodynamics, prepared.structure.design)
    points = strips.points
    factors = morison_factors(strips, np.zeros((1, len(points.length))))
    waves = RegularWaves(np.array([PERIOD]), np.array([amplitude]), **wave)
    motion = water_motion(strips.hydrodynamics, prepared.seas, waves, heading, direction)
    loads = regular_wave_loads(strips, factors, motion, waves, prepared.seas.depth)
    along_normals = loads.reshape(len(points.length), 2, -1)
    return points, np.einsum("pnt,pnc->ptc", along_normals, points.normals)


def overturning_moment(changes=None, **wave):
    points, forces = point_forces(changes, **wave)
    return (points.position[:, 2] + DEPTH) @ forces[:, :, 0]


def history(expected, share):
    """Equal to within a share of the peak."""
    return pytest.approx(expected, abs=share * np.abs(expected).max())


@pytest.mark.parametrize(("stretching", "column_ratio"), [("none", 1.0), ("wheeler", 1 + SURFACE / DEPTH)])
def test_the_base_shear_is_airys_in_proportion_to_the_water_column(stretching, column_ratio):
    _, forces = point_forces({"hydrodynamics.stretching": stretching})
    relative_depth = NUMBER * DEPTH
    inertia = 2 * SEAWATER * np.pi * DIAMETER**2 / 4 * GRAVITY * AMPLITUDE * np.tanh(relative_depth)
    group_ratio = (1 + 2 * relative_depth / np.sinh(2 * relative_depth)) / 2
    drag = SEAWATER * DIAMETER / 2 * GRAVITY * group_ratio * np.abs(SURFACE) * SURFACE
    expected = column_ratio * (drag - inertia * np.sin(PHASE_ANGLES))
    assert forces[:, :, 0].sum(axis=0) == history(expected, 2e-3)


@pytest.mark.parametrize("rise", [0.0, 0.9])
def test_the_load_reaches_the_surface_above_a_raised_level(rise):
    expected = pile_moment(AMPLITUDE, AIRY, rise=rise, phase=PHASE_ANGLES)
    assert overturning_moment(rise=np.array([rise])) == history(expected, 2e-3)


@pytest.mark.parametrize(("direction", "current"), [(0, 1.5), (180, -1.5)])
def test_the_current_is_stretched_and_joins_the_waves_inside_the_square(direction, current):
    found = overturning_moment({"site.current": {"speed": 1.5, "direction": direction}})
    assert found == history(pile_moment(AMPLITUDE, AIRY, current=current, phase=PHASE_ANGLES), 2e-3)


def test_the_current_follows_the_mean_direction_and_not_one_heading_of_a_spread_sea():
    changes = {"site.current": {"speed": 2, "exponent": 0.5}}
    _, forces = point_forces(changes, amplitude=1e-6, heading=1.2, direction=0.5)
    mean_square_speed = 2**2 / 2
    drag = SEAWATER * DIAMETER / 2 * mean_square_speed * DEPTH
    assert forces[:, 0].sum(axis=0) == history(drag * np.array([np.cos(0.5), np.sin(0.5), 0]), 1e-4)


def test_the_motion_of_components_adds():
    components = Components(np.array([[0.8], [1.9]]), np.array([[0.7], [0.3]]))
    expected = pile_moment(AMPLITUDE, [(0.8 / PERIOD, 0.7), (1.9 / PERIOD, 0.3)], phase=PHASE_ANGLES)
    assert overturning_moment(components=components) == history(expected, 2e-3)


def test_a_wide_pile_feels_the_pressure_of_the_incident_and_the_scattered_wave():
    radius = 7.0
    changes = {
        "structure.sections.tube.diameter": 2 * radius,
        "hydrodynamics": {"drag": 0, "stretching": "none", "diffraction": True},
    }
    _, forces = point_forces(changes)

    angle = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    order = np.arange(-10, 11)[:, None]
    size = NUMBER * radius
    scattered = -jvp(order, size) / h2vp(order, size) * hankel2(order, size)
    incident = np.exp(-1j * size * np.cos(angle))
    elevation = incident + ((-1j) ** order * scattered * np.exp(1j * order * angle)).sum(axis=0)
    pressure_over_depth = SEAWATER * GRAVITY * AMPLITUDE * elevation * np.tanh(NUMBER * DEPTH) / NUMBER
    force = -2 * np.pi * radius * np.mean(pressure_over_depth * np.cos(angle))
    assert forces[:, :, 0].sum(axis=0) == history((force * np.exp(1j * PHASE_ANGLES)).real, 1e-3)


def test_a_leaning_member_in_oblique_waves_feels_the_normal_part_of_the_potential_flow():
    foot, head, heading = np.array([9.0, -4.0, -14.0]), np.array([21.0, 6.0, -2.0]), 0.6
    changes = {"structure.nodes": {"foot": foot.tolist(), "head": head.tolist()}, "hydrodynamics.stretching": "none"}
    points, forces = point_forces(changes, heading=heading)
    omega, step = 2 * np.pi / PERIOD, 1e-3
    axis = (head - foot) / np.linalg.norm(head - foot)

    def potential(position, time):
        x, y, z = position.T[:, :, None]
        decay = np.cosh(NUMBER * (z + DEPTH)) / np.cosh(NUMBER * DEPTH)
        distance = x * np.cos(heading) + y * np.sin(heading)
        return GRAVITY * AMPLITUDE / omega * decay * np.sin(NUMBER * distance - omega * time)

    def normal_flow(time):
        ahead = np.stack([potential(points.position + shift, time) for shift in step * np.eye(3)], axis=2)
        behind = np.stack([potential(points.position - shift, time) for shift in step * np.eye(3)], axis=2)
        flow = (ahead - behind) / (2 * step)
        return flow - (flow @ axis)[:, :, None] * axis

    time = PHASE_ANGLES / omega
    velocity = normal_flow(time)
    acceleration = (normal_flow(time + step) - normal_flow(time - step)) / (2 * step)
    inertia_load = 2 * SEAWATER * np.pi * DIAMETER**2 / 4 * acceleration
    drag_load = SEAWATER * DIAMETER / 2 * np.linalg.norm(velocity, axis=2, keepdims=True) * velocity
    assert forces / points.length[:, None, None] == history(inertia_load + drag_load, 1e-5)


@pytest.mark.parametrize("elevation", [-1.0, 2.0])
def test_a_level_member_is_loaded_only_while_it_is_under_water(elevation):
    stem = {"nodes": ["foot", "knee"], "section": "tube"}
    arm = {"nodes": ["knee", "head"], "section": "tube"}
    changes = {
        "structure.nodes": {"foot": [0, 0, -DEPTH], "knee": [0, 0, elevation], "head": [0, 4, elevation]},
        "structure.members": {"column": stem, "arm": arm},
    }
    points, forces = point_forces(changes)
    on_arm = points.position[:, 1] > 1e-6
    loaded = np.abs(forces[on_arm]).sum(axis=(0, 2)) > 0
    assert loaded.tolist() == (elevation < SURFACE).tolist()
