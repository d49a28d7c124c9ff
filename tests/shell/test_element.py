"""The shell element against the standard problems of MacNeal and Harder (1985)."""

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve
from scipy.spatial.transform import Rotation

from screen.shell.element import GAUSS_POINTS, Elements, Material, shape_functions, stiffness, surface_stress
from screen.shell.meshing import _regular
from screen.shell.plane_mesh import merged


class Model:
    def __init__(self, places, normals, wall, material):
        self.nodes, numbers = merged(places.reshape(-1, 3))
        self.numbers = numbers.reshape(-1, 8)
        self.elements = Elements(places, normals + 0 * places, np.full(len(places), wall))
        self.dofs = (6 * self.numbers[:, :, None] + np.arange(6)).reshape(-1, 48)
        rows, columns = np.broadcast_arrays(self.dofs[:, :, None], self.dofs[:, None, :])
        self.matrix = coo_array((stiffness(self.elements, material).ravel(), (rows.ravel(), columns.ravel()))).tocsr()

    def solve(self, held, loads=0.0, imposed=0.0):
        """All are (nodes, 6)."""
        free, motion = ~held.ravel(), (held * imposed).ravel().astype(float)
        unbalanced = (loads + 0 * held).ravel() - self.matrix @ motion
        motion[free] = spsolve(self.matrix[free][:, free], unbalanced[free])
        return motion.reshape(-1, 6)

    def at(self, axis, value):
        return np.isclose(self.nodes[:, axis], value, atol=1e-9)


def patch():
    """Their five distorted elements in a rectangle of 0.24 by 0.12."""
    outer = [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12)]
    points = np.pad([*outer, (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)], [(0, 0), (0, 1)])
    corners = points[[[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]]]
    return np.concatenate([corners, (corners + np.roll(corners, -1, axis=1)) / 2], axis=1)


@pytest.mark.parametrize(
    ("kind", "expected"), [("membrane", (4000 / 3, 4000 / 3, 400)), ("bending", (-2 / 3, -2 / 3, -0.2))]
)
def test_a_distorted_patch_takes_a_constant_stress(kind, expected):
    material = Material(1e6, 0.25)
    model = Model(patch(), np.array([0, 0, 1.0]), 0.001, material)
    x, y, _ = model.nodes.T
    exact = np.zeros((len(x), 6))
    if kind == "membrane":
        exact[:, 0], exact[:, 1] = 1e-3 * (x + y / 2), 1e-3 * (y + x / 2)
    else:
        exact[:, 2], exact[:, 3], exact[:, 4] = (
            1e-3 * (x**2 + x * y + y**2) / 2,
            1e-3 * (y + x / 2),
            -1e-3 * (x + y / 2),
        )
    on_edge = model.at(0, 0) | model.at(0, 0.24) | model.at(1, 0) | model.at(1, 0.12)
    motion = model.solve(np.repeat(on_edge[:, None], 6, axis=1), imposed=exact)
    assert motion == pytest.approx(exact, abs=1e-10)
    tensors = surface_stress(model.elements, material, motion.ravel()[model.dofs][..., None]).tensors()[..., 0]
    assert tensors[..., [0, 1, 0], [0, 1, 1]] == pytest.approx(np.broadcast_to(expected, (5, 4, 3)), rel=1e-5)


def cylinder(radius, length, degrees, count, wall, material):
    """Along x, from the top towards +y."""
    x, angle = np.meshgrid(
        np.linspace(0, length, 2 * count + 1), np.radians(np.linspace(0, degrees, 2 * count + 1)), indexing="ij"
    )
    places = _regular(np.stack([x, radius * np.sin(angle), radius * np.cos(angle)], axis=-1))
    model = Model(places, places * (0, 1, 1) / radius, wall, material)
    held = np.zeros((len(model.nodes), 6), bool)
    held[model.at(0, 0)] |= np.array([1, 0, 0, 0, 1, 1], bool)  # planes of symmetry
    held[model.at(1, 0)] |= np.array([0, 1, 0, 1, 0, 1], bool)
    held[model.at(0, length)] |= np.array([0, 1, 1, 1, 0, 0], bool)  # a diaphragm
    return model, held


def test_the_scordelis_lo_roof_sags_as_published():
    model, held = cylinder(25, 25, 40, 6, 0.25, Material(4.32e8, 0.0))
    loads = np.zeros(held.shape)
    for point in GAUSS_POINTS:
        values, by_xi, by_eta = shape_functions(*point)
        areas = np.linalg.norm(np.cross(by_xi @ model.elements.places, by_eta @ model.elements.places), axis=1)
        np.add.at(loads[:, 2], model.numbers, -90 * np.outer(areas, values))
    free_edge = model.at(0, 0) & model.at(1, 25 * np.sin(np.radians(40)))
    assert model.solve(held, loads)[free_edge, 2] == pytest.approx([-0.3024], rel=0.01)


def test_the_pinched_cylinder_gives_as_published():
    """Belytschko et al. (1985), from Flügge's series."""
    model, held = cylinder(300, 300, 90, 16, 3.0, Material(3e6, 0.3))
    held[model.at(2, 0)] |= np.array([0, 0, 1, 1, 1, 0], bool)
    loads, pinched = np.zeros(held.shape), model.at(0, 0) & model.at(1, 0)
    loads[pinched, 2] = -0.25
    assert model.solve(held, loads)[pinched, 2] == pytest.approx([-1.8248e-5], rel=0.02)


def test_a_curved_element_resists_no_rigid_motion_however_it_is_turned():
    model, _ = cylinder(1.0, 0.5, 30, 1, 0.02, Material(2e11, 0.3))
    random = np.random.default_rng(0)
    turn = Rotation.from_rotvec(random.normal(size=3)).as_matrix()
    places, normals, walls = model.elements
    matrix = stiffness(Elements(places @ turn, normals @ turn, walls), Material(2e11, 0.3))[0]
    shift, spin = random.normal(size=(2, 3))
    rigid = np.hstack([shift + np.cross(spin, places[0] @ turn), np.tile(spin, (8, 1))]).ravel()
    assert np.abs(matrix @ rigid).max() < 1e-12 * np.abs(matrix).max()
    unturned = np.linalg.eigvalsh(stiffness(model.elements, Material(2e11, 0.3))[0])
    assert np.linalg.eigvalsh(matrix)[10:] == pytest.approx(unturned[10:], rel=1e-5)
