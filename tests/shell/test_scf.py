"""``screen scf``, and its factors in a joint file."""

import csv
import json
from pathlib import Path

import meshio
import numpy as np
import pytest

import screen
from screen.arrays.recent import Recent
from screen.case.schema.joint_geometry import JointGeometry
from screen.shell import refinement
from screen.shell.read_out import point_angles
from screen.shell.refusals import shape_warnings
from screen.shell.solution import nominal_stresses
from screen.studies.scf.parametric import efthymiou_scfs
from tests.helpers import schema_keys
from tests.shell.joints import STOCKY, geometry, on_first_mesh, shape_of, stocky

RING = {"position": 0.0, "depth": 0.15, "thickness": 0.03}


def write(data=None):
    Path("joint.yaml").write_text(json.dumps({"geometry": STOCKY} | (data or {})))
    return "joint.yaml"


def point(result, side, angle):
    return next(each for each in result["points"] if (each["side"], each["angle_deg"]) == (side, angle))


def test_dimensions_alone_give_signed_factors_a_table_and_a_mesh(cli):
    result = cli("scf", write(), "--json", "--csv", "scf.csv", "--mesh", "mesh.vtu").json
    assert len(result["points"]) == 32
    assert (result["settled"], result["change"]) == (True, result["meshes"][-1]["change"])
    heel, saddle, toe, other_saddle = (point(result, "chord", angle)["scf"] for angle in (0, 90, 180, 270))
    assert heel["a"]["My"] == pytest.approx(-toe["a"]["My"], rel=0.01) and heel["a"]["My"] > 1
    assert saddle["a"]["Mz"] == pytest.approx(-other_saddle["a"]["Mz"], rel=0.01) and saddle["a"]["Mz"] > 1
    # A shear force acts mainly through its moment.
    assert (saddle["a"]["Fy"], heel["a"]["Fz"]) == pytest.approx((saddle["a"]["Mz"], -heel["a"]["My"]), rel=0.1)
    assert 0.9 < heel["chord"]["Fx"] < 1.4 and 0.9 < heel["chord"]["My"] < 1.5
    area = np.pi * 0.04 * (0.5 - 0.04)
    assert point(result, "chord", 90)["factors"]["a"]["Fx"] == pytest.approx(saddle["a"]["Fx"] / area)

    with Path("scf.csv").open() as file:
        assert len(list(csv.DictReader(file))) == 32 * 2 * 6
    mesh = meshio.read("mesh.vtu")
    assert (mesh.cells[0].type, len(mesh.cells[0])) == ("quad8", result["meshes"][-1]["elements"])
    far_on_brace = np.abs(mesh.points[mesh.cells[0].data].mean(axis=1)[:, 0] - 2.2) < 0.4
    assert mesh.cell_data["a Fx"][0][far_on_brace].mean() == pytest.approx(1, rel=0.03)


def test_a_stored_solution_is_not_solved_again_and_a_damaged_one_is(cli, monkeypatch):
    solved = []
    monkeypatch.setattr(refinement, "_recent", Recent(0))
    monkeypatch.setattr(refinement, "solve", lambda shape, mesh: solved.append(mesh) or stocky()[1])
    first = cli("scf", write(), "--json", "--store", "kept")
    again = cli("scf", "joint.yaml", "--json", "--store", "kept")
    assert (len(solved), again.out, "Solving" in first.err, again.err) == (2, first.out, True, "")
    (piece,) = Path("kept").iterdir()
    piece.write_bytes(piece.read_bytes()[:-9])
    assert cli("scf", "joint.yaml", "--json", "--store", "kept").out == first.out
    cli("scf", "joint.yaml", "--store", "kept", "--set", "geometry.chord.thickness=0.051")
    assert len(solved) == 6


def test_factors_that_go_on_moving_are_refined_to_the_limit_and_flagged(cli, monkeypatch):
    solution = stocky()[1]
    monkeypatch.setattr(refinement, "_recent", Recent(0))
    monkeypatch.setattr(
        refinement, "solve", lambda shape, mesh: solution._replace(factors=solution.factors / mesh.scale)
    )
    result = cli("scf", write(), "--json").json
    assert [step["width_in_walls"] for step in result["meshes"]] == list(refinement.SCALES)
    assert result["change"] == pytest.approx(1 - 0.4 / 0.63)
    assert not result["settled"] and "have not settled" in result["warnings"][0]
    monkeypatch.setattr(refinement, "MOST_ELEMENTS", 100)
    assert "the limit is 100" in cli("scf", "joint.yaml", "--no-store").err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("scf", "joint.yaml", "--set", "geometry.braces.a.diameter=0.95"), "geometry.braces.a: brace 'a' is too wide"),
        (("scf", "joint.yaml", "--set", "geometry.chord.thickness=50"), "not millimetres"),
        (("scf", "joint.yaml", "--mesh", "joint.yaml"), "never overwritten"),
        (("scf", "joint.yaml", "--variant", "b"), "none is named 'b'"),
        (("scf", "semisub-joint"), "has no geometry"),
        (("scf", "oc4-jacket"), "is a case"),
        (("joint", "joint.yaml"), "has no loads"),
        (("run", "joint.yaml"), "Use 'screen scf joint.yaml'"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, words):
    write()
    done = cli(*arguments)
    assert (done.status, words in done.err, len(done.err.splitlines())) == (2, True, 1), done.err


def test_the_factors_go_straight_into_a_joint_file(cli):
    time = np.arange(4001) * 0.25
    np.savetxt(
        "f.csv",
        np.column_stack([time, 1e6 * np.sin(np.pi * time)]),
        delimiter=",",
        header="time [s],N [N]",
        comments="",
    )
    loads = {"channels": {"a": {"Fx": "N"}}, "cases": {"all": {"series": "f.csv"}}}
    fatigue = {"curve": "own", "curves": {"own": {"m1": 3, "log_a1": 12}}}
    result = cli("joint", write({"format": 1, "fatigue": fatigue, "loads": loads}), "--json").json
    scf = max(each["scf"]["a"]["Fx"] for each in cli("scf", "joint.yaml", "--json").json["points"])
    stress_range = 2 * scf / (np.pi * 0.04 * 0.46)
    assert result["details"][0]["damage"] == pytest.approx(20 * 365.25 * 86400 / 2 * stress_range**3 / 1e12, rel=0.005)
    assert len(result["details"]) == 32
    assert "a.My" in " ".join(result["warnings"]) and "the chord's own stress is left out" in " ".join(
        result["warnings"]
    )
    assert "where SubDyn's forces act" in cli("joint", "joint.yaml", "--set", "loads.channels={a: M1J1}").err
    assert "no force is given for any" in cli("joint", "joint.yaml", "--set", "loads.channels={b: {Fx: N}}").err


def test_forces_at_the_node_differ_by_their_arm_to_the_face(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    at_face, at_node = (
        screen.scf(write(), {"geometry.forces_at": where}).points[4].factors["a"] for where in ("face", "node")
    )
    assert at_face["Fy"] == pytest.approx(at_node["Fy"] + 0.5 * at_node["Mz"])
    assert abs(at_face["Fy"]) < 0.3 * abs(at_node["Fy"])


@pytest.mark.slow
def test_a_joint_that_is_scaled_turned_and_shifted_keeps_its_scfs():
    changes = {
        "chord": {"diameter": 3.0, "thickness": 0.15, "length": 18.0, "bottom": -2.0},
        "braces.a": {"diameter": 1.5, "thickness": 0.12, "angle": 90, "bearing": 137, "offset": 7.0},
    }
    scfs, _ = on_first_mesh(shape_of(geometry(changes)))
    assert scfs[..., 0, :] == pytest.approx(stocky()[0][..., 0, :], abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(
    "tolerance", [0.03, pytest.param(0.02, marks=pytest.mark.xfail(strict=True, reason="2.4 % above beam theory"))]
)
def test_a_free_chord_end_adds_beam_bending_at_the_crowns(tolerance):
    """The clamped chord has P L/8 under the brace, and the cantilever none."""
    shape = shape_of(geometry({"ends": "cantilever"}))
    free, clamped = (scfs[0, 0, ::8, 0, 0].mean() for scfs in (on_first_mesh(shape)[0], stocky()[0]))
    of_brace, of_chord = nominal_stresses(shape)[[0, 1], [0, 4]]
    assert clamped - free == pytest.approx(6 / 8 * of_chord / of_brace * stocky()[0][0, 0, 0, 1, 4], rel=tolerance)


@pytest.mark.slow
def test_a_can_acts_as_a_thick_chord_and_every_plate_stiffens_the_saddle():
    plain, solution = stocky()
    can = {"chord.thickness": 0.04, "chord.cans": [{"bottom": -2.7, "top": 2.7, "thickness": 0.05}]}
    assert on_first_mesh(shape_of(geometry(can)))[0][0, :, 4, 0, 0] == pytest.approx(plain[0, :, 4, 0, 0], rel=0.02)
    plates = [
        {"rings": [RING | {"depth": 0.08}]},
        {"rings": [RING]},
        {"rings": [RING | {"thickness": 0.06}]},
        {"bulkheads": [{"position": 0.0, "thickness": 0.06, "hole": 0.3}]},
        {"bulkheads": [{"position": 0.0, "thickness": 0.06}]},
    ]
    axial = [on_first_mesh(shape_of(geometry(each)))[1].flexibility[0, 0] for each in plates]
    assert (np.diff([solution.flexibility[0, 0], *axial]) < 0).all()


def test_the_manual_names_every_key():
    manual = (Path(__file__).parents[2] / "docs/reference/shell-geometry.md").read_text("utf-8")
    assert {key for _, key in schema_keys(JointGeometry) if f"`{key}`" not in manual} == set()


def test_the_peak_where_a_ring_crosses_between_the_regular_points_is_read():
    shape = shape_of(geometry({"rings": [RING | {"position": 0.045}]}))
    on_brace = on_first_mesh(shape)[0][0, 1, :, 0, 0]
    crossing = np.arccos(0.045 / 0.23)
    assert point_angles(shape, shape.braces[0])[16:] == pytest.approx([crossing, 2 * np.pi - crossing])
    assert on_brace[16:].min() > 1.05 * on_brace[:16].max()


def test_a_brace_near_a_rigid_end_is_warned_of_unless_a_bulkhead_stands_between():
    def warned(changes):
        return any("A rigid end" in warning for warning in shape_warnings(shape_of(geometry(changes))))

    near, plate = {"braces.a.offset": 2.0}, {"thickness": 0.02}
    assert (warned({}), warned(near), warned(near | {"rings": [RING]})) == (False, True, True)
    assert [warned(near | {"bulkheads": [plate | {"position": z}]}) for z in (1.5, 2.5)] == [True, False]
    shape = shape_of(geometry(near))
    assert efthymiou_scfs(shape, shape.braces[0]) is None


def test_a_plate_among_the_read_out_points_of_a_crown_is_warned_of():
    def warned(position):
        shape = shape_of(geometry({"rings": [RING | {"position": position}]}))
        return any("among the read-out points" in warning for warning in shape_warnings(shape))

    brace = shape_of(geometry({})).braces[0]
    in_walls = np.array([-2, 0.5, 1.5, 3]) * brace.chord_wall
    assert [warned(brace.radius + each) for each in in_walls.tolist()] == [False, True, True, False]
    assert warned(-brace.radius - brace.chord_wall)
