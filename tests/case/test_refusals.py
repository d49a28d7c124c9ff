"""Bad input is refused with the place, the cause and the fix."""

import subprocess
import sys

import pytest

import screen
from tests.helpers import JACKET, PILE, case_of, without_progress

TEXT = PILE.read_text("utf-8")
MONOPILE = "oc3-monopile"
SAND = {"depth": 20, "sand": {"friction_angle": 35}}
WELD = {"member": "tower", "node": "interface", "curve": "dnv-2016/D"}

# Text of the reference pile, what replaces it, the case path and the cause.
SLIPS = {
    "unknown key": ("damping_ratio", "damping_ration", "structure.damping_ration", "Did you mean 'damping_ratio'?"),
    "wall over radius": ("diameter: 6.0", "diameter: 0.1", "structure.sections.pile.thickness", "than the radius"),
    "millimetres": ("thickness: 0.060", "thickness: 60", "structure.sections.pile.thickness", "not millimetres"),
    "nan": ("hs: 2.0", "hs: .nan", "site.sea_states.1.hs", "finite number"),
    "missing section": ("section: tower}", "section: towr}", "structure.members.tower.section", "no section is named"),
    "unconnected node": ("    top: [0", "    stray: [9, 9, 9]\n    top: [0", "structure.nodes.stray", "not connected"),
    "no support": ("{mudline: fixed}", "{}", "structure.supports", "has no support"),
    "probabilities": ("probability: 0.5", "probability: 0.3", "site.sea_states", "add up to 0.8"),
}
PROGRAM = """
import sys
from screen.cli import main
try:
    main()
finally:
    print(sorted({"jax", "numpy"} & set(sys.modules)))
"""


@pytest.mark.parametrize("slip", SLIPS)
def test_command_refuses_before_it_imports_a_solver(slip, tmp_path):
    old, new, path, cause = SLIPS[slip]
    assert old in TEXT
    (tmp_path / "case.yaml").write_text(TEXT.replace(old, new), "utf-8")
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, "run", "case.yaml", "--json"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout.strip()) == (2, "[]")
    (message,) = without_progress(done.stderr).splitlines()
    assert message.startswith("Error: case.yaml:")
    assert f" {path}: " in message
    assert cause in message


def test_message_gives_the_line(tmp_path):
    (tmp_path / "case.yaml").write_text(TEXT.replace("hs: 2.0", "hs: 2000"), "utf-8")
    line = TEXT[: TEXT.index("hs: 2.0")].count("\n") + 1
    with pytest.raises(screen.InputError, match=rf"case\.yaml:{line}: site\.sea_states\.1\.hs: "):
        screen.load_case(tmp_path / "case.yaml")


@pytest.mark.parametrize(
    ("source", "path", "value", "cause"),
    [
        (PILE, "name", "two\nlines", "line break"),
        (PILE, "format", 2, "reads format 1"),
        (PILE, "structure.material.youngs_modulus", 210000, "in Pa"),
        (PILE, "structure.material.density", 7.85, "kg/m³"),
        (PILE, "structure.damping_ratio", 1, "0.01 for 1 %"),
        (PILE, "structure.sections.pile.diameter", "6 m", "no unit"),
        (PILE, "structure.sections.pile.diameter", True, "a number"),
        (PILE, "structure.nodes.top", [0, 0, 85000], "not millimetres"),
        (PILE, "structure.nodes.top", [0, 0, 12], "coincide"),
        (PILE, "structure.members.tower.nodes", ["interface", "tpo"], "no node is named 'tpo'"),
        (PILE, "structure.members.twin", {"nodes": ["top", "interface"], "section": "tower"}, "same nodes"),
        (PILE, "structure.members.tower.section", ["tower"] * 3, "two sections"),
        (PILE, "structure.supports.mudline", "clamped", "'fixed' or 'pile'"),
        (PILE, "structure.supports.mudline", "pile", "needs soil"),
        (PILE, "structure.supports.mudline", {"stiffness": [1e9] * 5 + [-1]}, "not positive definite"),
        (PILE, "structure.supports.mudline", {"stiffness": [1e9] * 5}, "a list"),
        (PILE, "structure.masses.top.inertia", [[2, 1, 0], [0, 2, 0], [0, 0, 2]], "symmetric"),
        (PILE, "structure.masses.top.inertia", [1e300] * 3, "exponent"),
        (PILE, "structure.masses.top.mass", 1e300, "lies outside"),
        (PILE, "structure.corrosion.zones", [{"top": 20, "bottom": 0, "allowance": 0.04}], "leaves nothing"),
        (PILE, "structure.tower", {"cans": [{"top": 99, "diameter": 4, "thickness": 0.02}]}, "short form too"),
        (PILE, "marine_growth.zones.0.bottom", 20, "depths are negative"),
        (PILE, "marine_growth.zones.0.bottom", -25, "overlap"),
        (PILE, "marine_growth.zones.0.thickness", 100, "not millimetres"),
        (PILE, "marine_growth.zones.0.roughness", 0.03, "no effect"),
        (PILE, "marine_growth.zones.2.top", 0, "no position"),
        (PILE, "hydrodynamics.steel_roughness", 0.003, "no effect"),
        (PILE, "hydrodynamics.inertia", 0.8, "Cm = 1 + Ca"),
        (PILE, "site.water_depth", -30, "positive"),
        (PILE, "site.current", {"speed": 1}, "no effect without drag"),
        (PILE, "site.gamma", 2, "no effect"),
        (PILE, "site.spectrum", "pierson-moskowitz", "no peak enhancement"),
        (PILE, "site.sea_states", None, "needs sea states"),
        (PILE, "site.sea_states", "hogben", "hogben-north-sea"),
        (PILE, "site.sea_states", {"hs": [1, 2], "tz": [5], "occurrences": [[1, 2]]}, "wrong shape"),
        (PILE, "site.sea_states.0.tz", 4, "exactly one of tp, tz"),
        (PILE, "site.sea_states.0.tp", 0.2, "not a frequency"),
        (PILE, "site.sea_states.0.probability", 50, "not a percentage"),
        (PILE, "site.wave_direction", [{"direction": 0, "probability": 0.5}], "add up to 0.5"),
        (PILE, "site.soil", [SAND], "no member reaches"),
        (PILE, "site.soil", [SAND, SAND], "do not increase"),
        (PILE, "site.soil", [SAND | {"submerged_unit_weight": 1e4}], "no effect"),
        (PILE, "site.soil", [{"depth": 9, "clay": {"undrained_strength": 50, "strain_50": 0.01}}], "not kPa"),
        (PILE, "fatigue.welds.mudline.curve", "D", "no S-N curve"),
        (PILE, "fatigue.welds.mudline.node", "top", "no end of 'pile'"),
        (PILE, "fatigue.welds.pile@mudline", WELD, "another member end"),
        (PILE, "fatigue.curves.own", {"m1": 3, "log_a1": 1e12}, "log10"),
        (PILE, "fatigue.curves.own", {"m1": 3, "log_a1": 12, "m2": 5}, "incomplete"),
        (PILE, "fatigue.curves.own", {"m1": 3, "log_a1": 12, "m2": 5, "log_a2": 17, "knee_cycles": 1e7}, "not meet"),
        (PILE, "analysis.frequency_range", [0.8, 0.03], "does not rise"),
        (MONOPILE, "site", None, "needs the water depth"),
        (MONOPILE, "structure.tower.cans.0.top", 5, "List cans upwards"),
        (MONOPILE, "structure.monopile.cans.0.diameter", None, "no diameter"),
        (MONOPILE, "structure.masses.top.mass", 3.5e7, "buckles"),
        (MONOPILE, "fatigue.girth_welds.find", False, "no weld or joint"),
        (JACKET, "structure.jacket.levels", [-20, 0], "exactly one of bays, levels"),
        (JACKET, "structure.jacket.bays", 3, "2 sections for 3 bays"),
        (JACKET, "structure.jacket.legs", 6, "3 or 4"),
        (JACKET, "structure.jacket.mud_brace", {"elevation": 0, "section": "lower"}, "out of place"),
        (JACKET, "fatigue.joints.overrides.A9", {"class": "Y"}, "no assessed joint"),
        (JACKET, "fatigue.joints.overrides.AB1.class", "K", "overrides.AB1.class: a K joint needs 2 braces"),
        (JACKET, "fatigue.joints.overrides.A0.gap", 0.1, "has no gap"),
        (JACKET, "fatigue.joints.overrides.A0.one_brace_loaded", True, "no effect"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusal_names_the_block_and_the_cause(source, path, value, cause):
    with pytest.raises(screen.InputError) as refusal:
        screen.run(case_of(source, {path: value}))
    assert cause in str(refusal.value)
    assert path.split(".")[0] in str(refusal.value) or "structure" in str(refusal.value)


def test_a_part_that_no_support_holds_is_refused():
    island = {"structure.nodes.a": [9, 0, 0], "structure.nodes.b": [9, 0, 5]}
    with pytest.raises(screen.InputError, match=r"structure\.nodes\.a: is not connected to any support"):
        case_of(PILE, island | {"structure.members.island": {"nodes": ["a", "b"], "section": "tower"}})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "holds no mapping"),
        (b"format: 1\nstructure: [", "not valid YAML"),
        (b"format: 1\nformat: 1\n", "duplicate key"),
        (b"format: 1\nname: \xe5\n", "not UTF-8"),
        (b"format: 1\nname: &loop [*loop]\n", "aliases"),
        (TEXT.replace("thickness: 0.060", "thickness: 0,060").encode(), "comma"),
    ],
    ids=["empty", "syntax", "duplicate", "code page", "alias loop", "decimal comma"],
)
def test_unreadable_file(content, cause, tmp_path):
    (tmp_path / "case.yaml").write_bytes(content)
    with pytest.raises(screen.InputError, match=cause):
        screen.load_case(tmp_path / "case.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them_are_read(encoding, tmp_path):
    (tmp_path / "case.yaml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert screen.load_case(tmp_path / "case.yaml").model_dump() == screen.load_case(PILE).model_dump()


def test_a_name_may_hold_a_no_break_space():
    assert case_of(PILE, {"name": "10\u00a0MW"}).name == "10\u00a0MW"


def test_the_run_of_a_fixed_structure_imports_nothing_that_only_other_work_needs():
    unneeded = '{"jax", "numba", "matplotlib", "scipy.optimize", "scipy.spatial", "scipy.interpolate"}'
    program = PROGRAM.replace('{"jax", "numpy"}', unneeded)
    done = subprocess.run([sys.executable, "-c", program, "run", "oc3-monopile"], capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "[]")
