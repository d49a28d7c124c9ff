"""Stiffness and mass against closed forms."""

import numpy as np
import pytest
import scipy.linalg
from scipy.optimize import brentq

import screen
from screen.case.schema.site import Site
from screen.structure.model import build_beam_model
from screen.structure.soil import lateral_stiffness, soil_at
from tests.helpers import DENSITY, FRAME, GRAVITY, JACKET, MODULUS, PILE, SEAWATER, case_of, column, tube

LENGTH = 20.0
COLUMN = column(0, LENGTH)
AREA, SECOND_MOMENT = tube(1.0, 0.02)
BENDING, SHEAR_MODULUS = MODULUS * SECOND_MOMENT, MODULUS / 2.6
# Its own weight is then under 1e-4 of the Euler load.
WEIGHTLESS = {"structure.gravity_stiffness": True, "structure.material.density": 100}


def soil_springs(site, elevation, diameter):
    soil = soil_at(site, elevation)
    return lateral_stiffness(soil, diameter), soil.axial


def flexibility(data, changes=None, node="head"):
    """6×6: the motion of a node under unit loads on it."""
    structure = build_beam_model(case_of(data, changes))
    loads = np.zeros((structure.mesh.size, 6))
    np.add.at(loads, structure.mesh.node_dofs[node], structure.mesh.node_transform[node].T)
    return loads.T @ structure.solver.solve(structure.matrices.stiffness, loads)


def assert_buckles_at(changes):
    """`changes` takes the load as a multiple of the critical one."""
    assert flexibility(COLUMN, changes(0.995))[0, 0] > 50 * LENGTH**3 / (3 * BENDING)
    with pytest.raises(screen.InputError, match="buckles"):
        flexibility(COLUMN, changes(1.005))


def test_cantilever_flexibility():
    expected = [LENGTH**3 / (3 * BENDING)] * 2 + [LENGTH / (MODULUS * AREA)]
    expected += [LENGTH / BENDING] * 2 + [LENGTH / (2 * SHEAR_MODULUS * SECOND_MOMENT)]
    assert np.diag(flexibility(COLUMN)) / expected == pytest.approx(1)


def test_timoshenko_adds_the_shear_deflection_of_a_thin_tube():
    area, second_moment = tube(4.0, 0.004)
    found = flexibility(column(0, 6, 4.0, 0.004), {"structure.beam_theory": "timoshenko"})[0, 0]
    expected = 6**3 / (3 * MODULUS * second_moment) + 6 / (SHEAR_MODULUS * area / 2)
    assert found / expected == pytest.approx(1, rel=1e-4)


def test_taper():
    changes = {"structure.sections.thin": {"diameter": 0.6, "thickness": 0.01}}
    found = flexibility(COLUMN, changes | {"structure.members.column.section": ["tube", "thin"]})[0, 0]
    s = np.linspace(0, 1, 2001)
    expected = np.trapezoid((LENGTH * (1 - s)) ** 2 / (MODULUS * tube(1 - 0.4 * s, 0.02 - 0.01 * s)[1]), LENGTH * s)
    assert found / expected == pytest.approx(1, rel=2e-3)


def test_cantilever_frequencies_and_kinds():
    modes = screen.modes(case_of(COLUMN), 8).modes
    bending = np.array([1.875104, 4.694091, 7.854757]) ** 2 * np.sqrt(BENDING / (DENSITY * AREA)) / LENGTH**2
    torsion, axial = np.sqrt(np.array([SHEAR_MODULUS, MODULUS]) / DENSITY) / (4 * LENGTH)
    expected = sorted([*np.repeat(bending / (2 * np.pi), 2), torsion, axial])
    assert [mode.frequency_hz for mode in modes] == pytest.approx(expected, rel=5e-4)
    pair = ["bending, repeated"] * 2
    assert [mode.description for mode in modes] == [*pair, *pair, "torsion", *pair, "vertical"]


def test_water_and_growth_each_count_once():
    changes = {"site.water_depth": 25, "structure.members.column.flooded": True, "hydrodynamics.inertia": 1.8}
    changes["marine_growth.zones"] = [{"top": 2, "bottom": -40, "thickness": 0.1}]
    result = screen.modes(case_of(column(-25, -5), changes))
    line = [DENSITY * AREA, 1325 * tube(1.2, 0.1)[0], SEAWATER * np.pi * 0.48**2, 0.8 * SEAWATER * np.pi * 0.6**2]
    mass = result.mass_kg
    assert [mass.steel, mass.growth, mass.flooded, mass.added] == pytest.approx(np.multiply(line, LENGTH))
    expected = 1.875104**2 * np.sqrt(BENDING / sum(line)) / LENGTH**2 / (2 * np.pi)
    assert result.frequencies_hz[0] == pytest.approx(expected, rel=1e-5)


def test_mesh_splits_at_the_surface_and_at_growth_boundaries():
    changes = {"marine_growth.zones": [{"top": 1.37, "bottom": -13.11, "thickness": 0.1}]}
    mass = screen.modes(case_of(PILE, changes)).mass_kg
    assert mass.growth == pytest.approx(1325 * tube(6.2, 0.1)[0] * 14.48)
    assert mass.added == pytest.approx(SEAWATER * np.pi / 4 * (6.2**2 * 13.11 + 6**2 * 16.89))


def test_corrosion_takes_stiffness_from_the_outside_and_leaves_the_mass():
    changes = {"structure.corrosion.zones": [{"top": LENGTH, "bottom": 0, "allowance": 0.008}]}
    expected = LENGTH**3 / (3 * MODULUS * tube(0.992, 0.016)[1])
    assert flexibility(COLUMN, changes)[0, 0] / expected == pytest.approx(1)
    assert screen.modes(case_of(COLUMN, changes)).mass_kg.steel == pytest.approx(DENSITY * AREA * LENGTH)


def test_offset_mass_with_inertia():
    mass, inertia, arm = 1e7, 3e8, 4.0
    body = {"mass": mass, "inertia": [inertia] * 3, "offset": [0, 0, arm]}
    case = case_of(COLUMN, {"structure.masses.head": body, "structure.material.density": 100})
    stiffness = BENDING / LENGTH**3 * np.array([[12, -6 * LENGTH], [-6 * LENGTH, 4 * LENGTH**2]])
    masses = [[mass, mass * arm], [mass * arm, inertia + mass * arm**2]]
    expected = np.sqrt(scipy.linalg.eigvalsh(stiffness, masses)) / (2 * np.pi)
    bending = [mode.frequency_hz for mode in screen.modes(case).modes if mode.description.startswith("bending")]
    assert bending[:4] == pytest.approx(np.repeat(expected, 2), rel=1e-4)


def test_coupled_support_stiffness():
    root = np.random.default_rng(1).standard_normal((6, 6)) * np.repeat([1e4, 3e4], 3)[:, None]
    stiffness = root @ root.T
    found = flexibility(COLUMN, {"structure.supports.foot": {"stiffness": stiffness.tolist()}})
    lever = np.eye(6)
    lever[0, 4], lever[1, 3] = LENGTH, -LENGTH
    assert found - flexibility(COLUMN) == pytest.approx(lever @ np.linalg.inv(stiffness) @ lever.T, rel=1e-6, abs=0)


@pytest.mark.parametrize("link", [{"head": ["tip"]}, {"tip": ["head"]}])
def test_rigid_link_turns_a_force_into_torque_and_moment(link):
    found = flexibility(COLUMN, {"structure.nodes.tip": [3, 0, LENGTH], "structure.rigid_links": link}, "tip")
    sideways = LENGTH**3 / (3 * BENDING) + 9 * LENGTH / (2 * SHEAR_MODULUS * SECOND_MOMENT)
    vertical = LENGTH / (MODULUS * AREA) + 9 * LENGTH / BENDING
    assert np.diag(found)[1:3] / [sideways, vertical] == pytest.approx(1)


def test_weight_softens_a_column():
    load = 0.5 * np.pi**2 * BENDING / (4 * LENGTH**2)
    k = np.sqrt(load / BENDING)
    found = flexibility(COLUMN, WEIGHTLESS | {"structure.masses.head.mass": load / GRAVITY})[0, 0]
    assert found * load * k / (np.tan(k * LENGTH) - k * LENGTH) == pytest.approx(1, rel=2e-4)


@pytest.mark.parametrize("arm", [0, 6, -3])
@pytest.mark.parametrize("by", ["offset", "link", "reversed link"])
def test_euler_load_of_a_mass_on_a_rigid_arm(arm, by):
    root = brentq(lambda x: arm * x * np.sin(x) - LENGTH * np.cos(x), 0.1, 3)
    critical = BENDING * (root / LENGTH) ** 2 / GRAVITY

    def changes(share):
        if by == "offset":
            return WEIGHTLESS | {"structure.masses.head": {"mass": share * critical, "offset": [0, 0, arm]}}
        return WEIGHTLESS | {
            "structure.nodes.tip": [0, 0, LENGTH + arm],
            "structure.rigid_links": {"head": ["tip"]} if by == "link" else {"tip": ["head"]},
            "structure.masses.tip.mass": share * critical,
        }

    assert_buckles_at(changes)


def test_greenhill_load_of_a_column_under_its_own_weight():
    critical = 7.837 * BENDING / (LENGTH**3 * AREA * GRAVITY)
    softer = 1e5 / critical / 2  # keeps the density in its range

    def changes(share):
        material = {"youngs_modulus": MODULUS * softer, "density": share * critical * softer}
        return {"structure.gravity_stiffness": True, "structure.material": material}

    assert_buckles_at(changes)


def test_rigid_link_under_load_equals_a_very_stiff_member():
    changes = WEIGHTLESS | {
        "structure.nodes.step": [0, 0, LENGTH + 5],
        "structure.nodes.tip": [0, 0, LENGTH + 15],
        "structure.members.upper": {"nodes": ["step", "tip"], "section": "tube"},
        "structure.masses.tip.mass": 2.5e5,
    }
    stiff = {
        "structure.sections.stiff": {"diameter": 1, "thickness": 0.002, "material": {"youngs_modulus": 1e16}},
        "structure.members.arm": {"nodes": ["head", "step"], "section": "stiff"},
    }
    linked = flexibility(COLUMN, changes | {"structure.rigid_links.head": ["step"]}, "tip")
    assert linked[0, 0] / flexibility(COLUMN, changes | stiff, "tip")[0, 0] == pytest.approx(1, rel=1e-3)


def pile_head(layer):
    site = {"water_depth": 10, "soil": [{"depth": 50} | layer]}
    return flexibility(column(-60, -10), {"site": site, "structure.supports.foot": "pile"})


def test_long_pile_on_uniform_springs():
    """Hetényi (1946), and a bar on springs with a fixed tip."""
    lateral, axial = 2e7, 1e7
    found = pile_head({"lateral_stiffness": lateral, "axial_stiffness": axial})
    beta, decay = (lateral / (4 * BENDING)) ** 0.25, np.sqrt(axial / (MODULUS * AREA))
    expected = [2 * beta / lateral, 2 * beta**2 / lateral, 4 * beta**3 / lateral, np.tanh(50 * decay) * decay / axial]
    assert found[[0, 0, 4, 2], [0, 4, 4, 2]] / expected == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(
    "layer",
    [{"sand": {"friction_angle": 35}}, {"sand": {"subgrade_modulus": 22e6}}, {"lateral_stiffness": [0, 50 * 22e6]}],
)
def test_long_pile_in_sand(layer):
    """Matlock and Reese (1960), for springs that grow with depth."""
    scale = (BENDING / 22e6) ** 0.2
    expected = np.array([2.435 * scale**3, 1.623 * scale**2, 1.750 * scale]) / BENDING
    assert pile_head(layer)[[0, 0, 4], [0, 4, 4]] / expected == pytest.approx(1, rel=0.005)


def test_clay_feels_the_weight_of_the_layer_above():
    sand = {"depth": 2, "sand": {"friction_angle": 30}, "submerged_unit_weight": 10e3}
    clay = {"depth": 42, "clay": {"undrained_strength": [20e3, 60e3], "strain_50": 0.01}, "submerged_unit_weight": 6e3}
    site = Site.model_validate({"water_depth": 10, "soil": [sand, clay]})
    lateral, _ = soil_springs(site, np.array([-9.0, -11.0, -14.0, -42.0]), np.full(4, 2.0))
    shallow, deep = (3 * 22e3 + 20e3 + 12e3) * 2 + 0.5 * 22e3 * 4, 9 * 50e3 * 2
    assert lateral == pytest.approx([0, 11e6, 0.23 * shallow / 0.005, 0.23 * deep / 0.005])


@pytest.mark.parametrize("source", [FRAME, JACKET], ids=["frame", "jacket"])
def test_sparse_eigensolver_misses_no_repeated_mode(source):
    structure = build_beam_model(case_of(source))
    solver, matrices = structure.solver, structure.matrices
    stiffness, mass = (solver.assemble(blocks).toarray() for blocks in (matrices.stiffness, matrices.mass))
    expected = 1 / scipy.linalg.eigvalsh(mass, stiffness)[::-1][:40]
    assert solver.eigenpairs(matrices.stiffness, matrices.mass, 40)[0] == pytest.approx(expected, rel=1e-7)


def test_slender_braces_give_local_modes():
    modes = screen.modes(case_of(JACKET, {"structure.sections.lower": {"diameter": 0.15, "thickness": 0.01}}), 14).modes
    assert [mode.kind for mode in modes[:2]] == ["global"] * 2
    assert sum(mode.kind == "local" for mode in modes) >= 4  # each of the four lower crosses
