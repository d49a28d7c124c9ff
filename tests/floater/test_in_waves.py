"""The OC4 semi-submersible with panels, against WAMIT, and against a separate model with twice the panels."""

from functools import cache

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import screen
from screen.arrays.recent import Recent
from screen.pipeline.prepare import prepare
from screen.structure.floating.hydrostatics import rigid_motion
from screen.structure.mesh import rigid_transform
from tests.floater.cases import brace_forces, column_of, reading, relative_error, sea, tower_moment, transfer
from tests.helpers import SEAWATER, case_of, table

pytestmark = pytest.mark.slow

KEELS = [f"structure.hull.columns.col{number}.keel_drag" for number in "123"]
NO_DRAG = dict.fromkeys(["hydrodynamics.drag", *KEELS], 0.0) | sea(2, 8)
AXIAL = [8, 10, 11, 13, 14, 15, 17, 18, 20, 21]
BANDS = {"5 to 7 s": (1 / 7, 0.2), "7 to 10 s": (0.1, 1 / 7), "10 to 14 s": (1 / 14, 0.1)}


@cache
def without_drag(heading):
    return prepare(case_of("oc4-semi", NO_DRAG | {"site.wave_direction": heading}))


def complex_columns(rows, names):
    return np.array([column_of(rows, f"{name}_re") + 1j * column_of(rows, f"{name}_im") for name in names])


def test_the_natural_periods():
    modes = screen.modes(case_of("oc4-semi")).modes
    period = {mode.description: 1 / mode.frequency_hz for mode in modes}
    assert [period["surge"], period["heave"], period["pitch"]] == pytest.approx([113.1, 17.28, 25.62], rel=0.02)
    assert period["yaw"] == pytest.approx(80.6, rel=0.03)
    assert 1 / period["bending in x"] == pytest.approx(0.383, rel=0.01)


@pytest.mark.parametrize("cause", ["wave_0", "wave_30", "surge", "heave", "pitch"])
def test_each_columns_own_force(cause):
    around = without_drag(0).structure.column_flow
    flow = around.flow
    if cause.startswith("wave"):
        on_bands = flow.excitation(SEAWATER, np.radians(float(cause[5:])))
    else:
        on_bands = flow.radiation(SEAWATER)[..., {"surge": 0, "heave": 2, "pitch": 4}[cause]]
    to_axis = rigid_transform(flow.panels.band_points * [0, 0, 1])[:, :5, :5]
    about_axis = np.einsum("fbi,bij->bfj", on_bands.reshape(len(flow.omega), -1, 5), to_axis) / 1000
    owner = np.repeat([column.name for column in around.columns], [len(each.band_points) for each in around.columns])
    rows = [row for row in table("floater/column_forces.csv") if row["cause"] == cause]
    for name in {row["column"] for row in rows}:
        own = [row for row in rows if row["column"] == name]
        expected = complex_columns(own, ["Fx", "Fy", "Fz", "Mx", "My"])
        found = CubicSpline(flow.omega, about_axis[owner == name].sum(axis=0))(2 * np.pi * column_of(own, "f_Hz")).T
        peak = np.maximum(np.abs(expected).max(axis=1), 1e-3 * np.abs(expected).max())  # some are zero by symmetry
        assert (np.abs(found - expected).max(axis=1) <= 0.05 * peak).all(), name


@pytest.mark.parametrize("band", BANDS)
def test_a_rigid_hull_with_the_openfast_models_inertia_moves_as_with_wamit(band):
    """The tubes alone have less inertia than ElastoDyn's platform with its ballast, so the rest is added."""
    lacking = [7.100e9 - 6.559e9, 7.100e9 - 6.559e9, 1.2805e10 - 1.1727e10]
    rigid = {"structure.material.youngs_modulus": 2e14, "structure.masses.main-1": {"mass": 1, "inertia": lacking}}
    prepared = prepare(case_of("oc4-semi", NO_DRAG | rigid))
    low, high = BANDS[band]
    rows = [row for row in table("floater/rao.csv") if row["model"] == "wamit" and low <= float(row["f_Hz"]) <= high]
    found = transfer(prepared, reading(prepared, [tower_moment(prepared)]), column_of(rows, "f_Hz"), motions=True)
    for motion, name, unit, tolerance in ((0, "surge", "m", 0.05), (2, "heave", "m", 0.1), (4, "pitch", "deg", 0.05)):
        phase = np.radians(column_of(rows, f"{name}_phase_deg"))
        expected = column_of(rows, f"{name}_{unit}_per_m") * np.exp(1j * phase)
        assert relative_error(found[motion] * (180 / np.pi if unit == "deg" else 1), expected) < tolerance, name


def test_the_added_mass_in_slow_motion_is_wamits():
    structure = without_drag(0).structure
    dry = screen.load_case("oc4-semi", {"hydrodynamics.added_mass": 0.0})
    rigid, around = rigid_motion(structure.mesh), structure.column_flow

    def rigid_mass(model):
        return np.diagonal(rigid.T @ model.solver.assemble(model.matrices.mass) @ rigid)

    to_bands = rigid_transform(around.flow.panels.band_points)[:, :5].reshape(-1, 6)
    of_columns = np.diagonal(to_bands.T @ around.flow.radiation(SEAWATER)[0].real)
    of_braces = rigid_mass(structure) - rigid_mass(prepare(dry).structure)
    assert (of_columns + of_braces)[[0, 2, 4, 5]] == pytest.approx([8.740e6, 1.499e7, 7.627e9, 6.430e9], rel=0.05)


@pytest.mark.parametrize("heading", [0, 30])
def test_the_braces_forces_and_the_towers_moment(heading):
    prepared = without_drag(heading)
    rows = [row for row in table("floater/member_rao.csv") if float(row["heading_deg"]) == heading]
    readings = [*(brace_forces(prepared, number)[0] for number in AXIAL), tower_moment(prepared)]
    found = np.abs(transfer(prepared, reading(prepared, readings), column_of(rows, "f_Hz"))) / 1000
    for name, own in zip([*(f"N{number}" for number in AXIAL), "tower_base_My"], found, strict=True):
        assert relative_error(own, column_of(rows, name)) < 0.05, name


@pytest.mark.parametrize(
    "row",
    [row for row in table("floater/member_std.csv") if row["model"] == "panel"],
    ids=lambda row: f"{row['Hs_m']}-{row['heading_deg']}",
)
def test_standard_deviations_with_drag(row):
    changes = sea(float(row["Hs_m"]), float(row["Tp_s"])) | {"site.gamma": 1, "analysis.frequency_range": [0.04, 0.25]}
    case = case_of("oc4-semi", changes | {"site.wave_direction": float(row["heading_deg"])})
    prepared, frequency = prepare(case), np.linspace(0.04, 0.25, 200)
    readings = {f"N{number}": brace_forces(prepared, number)[0] for number in AXIAL}
    readings |= {f"My{number}": brace_forces(prepared, number)[4] for number in (15, 18, 21)}
    squared = np.abs(transfer(prepared, reading(prepared, list(readings.values())), frequency)) ** 2
    found = np.sqrt(np.trapezoid(squared * prepared.seas.spectrum(frequency), frequency)) / 1000
    for name, deviation in zip(readings, found, strict=True):
        assert deviation == pytest.approx(float(row[name]), rel=0.15 if name.startswith("M") else 0.1), name
    motions = {motion.name: motion.deviations[0] for motion in screen.run(case).hull.motions}
    names = ["surge", "heave", "pitch"]
    assert [motions[name] for name in names] == pytest.approx([float(row[name]) for name in names], rel=0.1)


def test_a_stored_flow_gives_the_same_damage_without_capytaine(monkeypatch):
    case = case_of("oc4-semi", sea(3, 8))
    monkeypatch.setattr("screen.structure.floating.kept_flow._recent", Recent(0))  # so that only the disk remembers
    first = screen.run(case).details[0].damage
    monkeypatch.setattr("screen.structure.floating.kept_flow.find_spec", lambda name: None)
    assert screen.run(case).details[0].damage == first
