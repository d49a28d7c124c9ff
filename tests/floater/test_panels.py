"""The panel solution, against MacCamy and Fuchs's closed form and against itself without symmetry."""

import numpy as np
import pytest

from screen.environment.waves import wave_number
from screen.loads.morison.diffraction import diffraction_factor
from screen.structure.floating.flow import solve_flow
from screen.structure.floating.panels import Column, mesh_columns
from screen.structure.floating.symmetry import find_symmetry
from tests.helpers import GRAVITY, SEAWATER


def cylinder(axis, radius=5.0, draft=40.0):
    outline = np.array([[0, -draft], [radius, -draft], [radius, 0.0]])
    return Column("column", axis, outline, np.array([-draft, 0.0]), np.array([0.0]))


def symmetry_of(columns):
    panels = mesh_columns(columns, 4.0)
    return panels, find_symmetry(panels.centres, np.linalg.norm(panels.vector_areas, axis=1))


@pytest.mark.parametrize(
    ("axes", "moves"),
    [
        ([(20 * np.cos(angle), 20 * np.sin(angle)) for angle in np.radians([60, 180, 300])], 6),
        ([(0, 0), (30, 0)], 4),
        ([(0, 0), (30, 1), (7, 25)], 1),
    ],
)
def test_a_matrix_of_distances_follows_from_the_rows_of_the_distinct_panels(axes, moves):
    panels, symmetry = symmetry_of([cylinder(axis) for axis in axes])
    distances = np.linalg.norm(panels.centres[:, None] - panels.centres[None], axis=2)
    assert len(symmetry.images) == moves
    assert len(symmetry.distinct) < 1.2 * len(distances) / moves
    assert symmetry.whole(distances[symmetry.distinct]) == pytest.approx(distances, abs=1e-6)


@pytest.mark.slow
def test_short_waves_load_a_deep_cylinder_as_maccamy_and_fuchs_found():
    omega = np.array([1.1, 1.5, 1.9])
    flow = solve_flow(mesh_columns([cylinder((0.0, 0.0))], 1.0), 500.0, omega)
    expected = 2j * SEAWATER * GRAVITY * np.pi * 5**2 * diffraction_factor(5 * wave_number(omega, 500.0))
    assert flow.excitation(SEAWATER, 0.0)[:, 0] == pytest.approx(expected, rel=0.03)
