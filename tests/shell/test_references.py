"""The factors against another shell program's, against CalculiX, and against Fredheim's (2012) tables."""

import os
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest

from screen.case.joint_file.opening import load_joint
from screen.case.schema.fields import COMPONENTS
from screen.shell.element import SurfaceStress
from screen.shell.meshing import mesh_joint
from screen.shell.read_out import SIDES, hot_spot_stress, read_out_lines
from screen.shell.solution import nominal_stresses, solve
from screen.shell.unit_loads import chord_end, loaded_ends
from screen.studies.scf.parametric import efthymiou_scfs
from tests.helpers import table
from tests.shell.joints import example, geometry, on_first_mesh, shape_of

ROWS = table("shell_scf.csv")
PLACES = [f"{side}_{place}" for side in SIDES for place in ("crown_heel", "saddle_1", "crown_toe", "saddle_2")]
# The nominal stresses in the braces a and b, and the component.
LOADS = {
    "axial a": (1, 0, "Fx"),
    "IPB a": (1, 0, "My"),
    "OPB a": (1, 0, "Mz"),
    "axial b": (0, 1, "Fx"),
    "OPB b": (0, 1, "Mz"),
    "axial half balanced": (1, -0.5, "Fx"),
    "axial same sense": (1, 1, "Fx"),
    "OPB same sense": (1, 1, "Mz"),
    ("X1", "axial balanced"): (1, 1, "Fx"),
    ("X1", "OPB balanced"): (1, -1, "Mz"),
    ("K1", "axial balanced"): (1, -1, "Fx"),
}


def joint_of(row, rule):
    def tube(diameter, wall):
        return {"diameter": float(row[diameter]) / 1000, "thickness": float(row[wall]) / 1000}

    braces = {"a": tube("da_mm", "ta_mm") | {"angle": float(row["theta_a_deg"])}}
    if row["db_mm"]:
        braces["b"] = tube("db_mm", "tb_mm") | {"angle": float(row["theta_b_deg"]), "bearing": float(row["phi_b_deg"])}
    chord = tube("D_mm", "T_mm") | {"length": float(row["L_mm"]) / 1000}
    return shape_of({"chord": chord, "braces": braces, "read_out": rule.replace(" ", "-")})


JOINTS = [
    pytest.param(*key, marks=() if key == ("Y1", "intersection") else pytest.mark.slow)
    for key in dict.fromkeys((row["joint"], row["read_out"]) for row in ROWS)
]


@pytest.mark.parametrize(("name", "rule"), JOINTS)
def test_scfs_and_flexibility_agree_with_another_shell_program(name, rule):
    rows = [row for row in ROWS if (row["joint"], row["read_out"]) == (name, rule)]
    shape = joint_of(rows[0], rule)
    scfs, solution = on_first_mesh(shape)
    for row in rows:
        *stresses, component = LOADS.get(row["load"]) or LOADS[name, row["load"]]
        at_quarters = scfs[0, :, ::4, :-1, COMPONENTS.index(component)]
        found = at_quarters @ stresses[: len(shape.braces)]
        assert found.ravel() == pytest.approx([float(row[place]) for place in PLACES], rel=0.05, abs=0.15), row["load"]

    diameter = shape.given.chord.diameter
    for row in table("joint_flexibility.csv"):
        if row["joint"] == name:
            expected = [float(row[f"shell_{kind}"]) for kind in ("axial", "ipb", "opb")]
            assert 210e9 * solution.flexibility[0] * diameter ** np.array([1, 3, 3]) == pytest.approx(
                expected, rel=0.05
            )


@pytest.mark.parametrize("name", ["T1", "T3", "Y1", "T4"])
def test_the_parametric_scfs_beside_them_are_efthymious(name):
    axial, in_plane, out_of_plane = (row for row in ROWS if (row["joint"], row["read_out"]) == (name, "intersection"))
    shape = joint_of(axial, "intersection")
    scfs = efthymiou_scfs(shape, shape.braces[0])
    for found, side in zip(scfs, SIDES, strict=True):
        crown, saddle = f"efthymiou_{side}_crown", f"efthymiou_{side}_saddle"
        expected = [float(each) for each in (axial[crown], axial[saddle], in_plane[crown], out_of_plane[saddle])]
        assert found[[0, 2, 0, 2], [0, 0, 1, 2]] == pytest.approx(np.maximum(expected, 1.5), abs=0.011)


def calculix_stress(shape, mesh, force, folder):
    """On the outer surface, with both of the chord's ends fixed and `force` spread over the brace's end."""
    end = loaded_ends(shape, mesh)[0].nodes
    lines = ["*NODE", *(f"{n + 1}, {x:.12e}, {y:.12e}, {z:.12e}" for n, (x, y, z) in enumerate(mesh.nodes))]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210e9, 0.3"]
    walls = np.unique(mesh.thickness)
    for number, wall in enumerate(walls):
        lines.append(f"*ELEMENT, TYPE=S8R, ELSET=WALL{number}")
        lines += [", ".join(map(str, [e + 1, *mesh.elements[e] + 1])) for e in np.flatnonzero(mesh.thickness == wall)]
        lines += [f"*SHELL SECTION, ELSET=WALL{number}, MATERIAL=STEEL", str(wall)]
    lines += ["*ELSET, ELSET=EVERY, GENERATE", f"1, {len(mesh.elements)}", "*BOUNDARY"]
    lines += [f"{node + 1}, 1, 3" for level in shape.given.chord.span for node in chord_end(mesh, level)]
    lines += ["*STEP", "*STATIC", "*CLOAD"]
    for element in mesh.elements:
        if len(edge := element[np.isin(element, end)]):  # two corners, and the node between them
            share = np.linalg.norm(mesh.nodes[edge[:2]] - mesh.nodes[edge[2]], axis=1).sum() / (
                2 * np.pi * shape.braces[0].radius
            )
            lines += [
                f"{node + 1}, {axis + 1}, {share * part * force[axis]:.9e}"
                for node, part in zip(edge, (1 / 6, 1 / 6, 2 / 3), strict=True)
                for axis in range(3)
            ]
    lines += ["*EL PRINT, ELSET=EVERY, GLOBAL=YES", "S, COORD", "*END STEP"]
    (folder / "joint.inp").write_text("\n".join(lines) + "\n")
    subprocess.run(
        ["ccx", "joint"], cwd=folder, check=True, capture_output=True, env=os.environ | {"OMP_NUM_THREADS": "1"}
    )

    rows = [line.split() for line in (folder / "joint.dat").read_text().splitlines() if line.strip()[:1].isdigit()]
    stress, places = (
        np.array([row[2 : 2 + n] for row in half], float).reshape(-1, 2, 4, n)
        for half, n in ((rows[: len(rows) // 2], 6), (rows[len(rows) // 2 :], 3))
    )
    # It makes bricks of the shells, whose Gauss points lie at ±1/√3 of half the wall.
    outer = stress.mean(axis=1) + np.sqrt(3) * (stress[:, 1] - stress[:, 0]) / 2
    return places.mean(axis=1), outer[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]


class GivenTensors(SurfaceStress):
    def tensors(self):
        return self.stress[..., None]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX: apt-get install calculix-ccx")
@pytest.mark.parametrize(
    "angle", [90, pytest.param(60, marks=pytest.mark.xfail(strict=True, reason="one saddle is 3.3 % below CalculiX"))]
)
def test_a_joint_agrees_with_calculix(tmp_path, angle):
    """Under a force along the brace and across it at once, which loads every point."""
    changes = {"chord.thickness": 0.025, "braces.a.thickness": 0.015, "braces.a.angle": angle}
    shape = shape_of(geometry(changes))
    brace, mesh = shape.braces[0], mesh_joint(shape, 1.0)
    along, across = 1e6, 2e4
    places, tensors = calculix_stress(shape, mesh, along * brace.axes[0] + across * brace.axes[1], tmp_path)
    ours = solve(shape, mesh).factors[0, :, :, 0] @ [along, across, 0, 0, 0, across * brace.end]
    for row, side in enumerate(SIDES):
        field = GivenTensors(places[mesh.member == row], None, tensors[mesh.member == row])
        theirs = hot_spot_stress(brace, side, read_out_lines(brace, side, "intersection"), field)[:, 0]
        assert np.abs(theirs).max() > 5 * along * nominal_stresses(shape)[0, 0]
        assert ours[row] == pytest.approx(theirs, abs=0.03 * np.abs(theirs).max())
        assert ours[row, 4::8] == pytest.approx(theirs[4::8], rel=0.03)


@cache
def beside_fredheim(design):
    """Ours over his, for each of brace 1's SCFs that he found over 2."""
    scfs, _ = on_first_mesh(example(f"fredheim-design-{design}"))
    ratios = {}
    for name, point in load_joint("semisub-joint").variants[f"Design {design}"].points.items():
        ours = scfs[0, "CB".index(name[0]), 2 * (int(name[2]) - 1), 0]
        for component, his in point.scf["brace1"].given().items():
            if abs(his) > 2:
                ratios[name, component] = abs(ours[COMPONENTS.index(component)] / his)
    return ratios, scfs[0, 1, 4, 0, 5]


def outside_a_quarter(ratios, components):
    chosen = {key: ratio for key, ratio in ratios.items() if key[1] in components}
    assert len(chosen) >= 4
    return {key: ratio for key, ratio in chosen.items() if abs(ratio - 1) > 0.25}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "components"),
    [
        (1, ("Fx", "Fz", "My")),
        pytest.param(
            1, ("Fy", "Mz"), marks=pytest.mark.xfail(strict=True, reason="ours are a little over half of his")
        ),
        (3, COMPONENTS),
    ],
)
def test_brace_1_meets_fredheims_tables(design, components):
    assert outside_a_quarter(beside_fredheim(design)[0], components) == {}


@pytest.mark.slow
def test_the_horizontal_bulkhead_cuts_the_saddles_scf():
    assert beside_fredheim(3)[1] == pytest.approx(3.4, rel=0.25)
    assert beside_fredheim(1)[1] > 3 * beside_fredheim(3)[1]
