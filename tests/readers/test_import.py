"""``screen import``: against OpenFAST's results, against closed forms on a small model, and on damaged files."""

import random
import re
import shutil
import time
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import screen
from screen.case.opening import with_overrides
from screen.case.text.document import parse_yaml
from tests import references
from tests.helpers import DATA, data_of, deviation, table, tube

MODEL, WINDIO = DATA / "openfast-monopile", DATA / "windio-monopile.yaml"
PUBLISHED = Path(__file__).parents[3] / "shared" / "reference" / "openfast"
published = pytest.mark.skipif(not PUBLISHED.is_dir(), reason="OpenFAST's public models are not beside the project")

TURBINES = {
    "oc3_monopile": ("fast8/Test19.fst", "oc3-2024/*.fst", "oc3-v5.0/*.fst"),
    "oc4_jacket": ("fast8/Test21.fst", "oc4-2024/*.fst", "oc4-v5.0/*.fst"),
    "iea15_monopile": ("iea15-v3.5/*/*.fst", "iea15-v4.0/*/*.fst"),
}
SUBSTRUCTURES = {
    "oc3_monopile": ("fast8/*/*OC3*SubDyn.dat", "oc3-2024/*SubDyn.dat", "oc3-v5.0/*SubDyn.dat"),
    "oc4_jacket": ("fast8/*/*OC4*SubDyn.dat", "oc4-2024/*SubDyn.dat", "oc4-v5.0/*SubDyn.dat", "*soil/*Input.dat"),
    "iea15_monopile": ("iea15-v3.5/*/*SubDyn.dat", "iea15-v4.0/*/*SubDyn.dat"),
}
# The differences from OpenFAST that docs/theory/verification.md gives: of the substructure, and of the whole turbine.
DOCUMENTED = {"oc3_monopile": (0.00235, 0.00487), "oc4_jacket": (0.00192, 0.00555), "iea15_monopile": (0.01017,)}


@cache
def imported(pattern):
    (path,) = PUBLISHED.glob(pattern)
    return screen.import_case(path)


@cache
def modes_of(pattern):
    return screen.modes(imported(pattern).case)


def data(result):
    return parse_yaml(result.text, "case")


def change(path, old, new):
    """Replaces words, whatever the spaces between them."""
    text, count = re.subn(r"(?<!\S)" + r"\s+".join(map(re.escape, old.split())), new, path.read_text("utf-8"), count=1)
    assert count, old
    path.write_text(text, "utf-8")


@pytest.fixture
def model(tmp_path):
    """Imports a copy of the small model, after changes that are each a file, old words and new."""
    folder = Path(shutil.copytree(MODEL, tmp_path / "model"))
    shutil.copy(WINDIO, folder / "windio.yaml")

    def load(*changes, start="turbine.fst", **options):
        for name, old, new in changes:
            change(folder / name, old, new)
        return screen.import_case(folder / start, **options)

    load.folder = folder
    return load


@published
def test_every_published_model_is_tried():
    patterns = [pattern for group in (*TURBINES.values(), *SUBSTRUCTURES.values()) for pattern in group]
    tried = {path for pattern in patterns for path in PUBLISHED.glob(pattern)}
    assert tried >= {*PUBLISHED.rglob("*.fst"), *PUBLISHED.rglob("*SubDyn.dat")}


@pytest.mark.slow
@published
@pytest.mark.parametrize("versions", [*TURBINES.values(), *SUBSTRUCTURES.values()], ids=lambda versions: versions[0])
def test_versions_give_the_same_frequencies(versions):
    for other in versions[1:]:
        assert modes_of(other).frequencies_hz == pytest.approx(modes_of(versions[0]).frequencies_hz, rel=1e-9)


@published
@pytest.mark.parametrize("name", SUBSTRUCTURES)
def test_substructure_matches_subdyn_as_the_example_does(name):
    rows = table("subdyn_modes.csv")
    row = next(r for r in rows if (r["model"], r["element"], r["interface"]) == (name, "Timoshenko", "free"))
    found = modes_of(SUBSTRUCTURES[name][0])
    assert deviation(found.mass_kg.steel + found.mass_kg.point, float(row["mass_kg"])) < 1e-5
    expected = [float(row[f"f{n}_Hz"]) for n in range(1, 11)]
    assert deviation(found.frequencies_hz, expected) == pytest.approx(DOCUMENTED[name][0], abs=1e-5)
    # The example's welds divide the OC3 pile into 24 elements, and SubDyn's joints into 21.
    mesh = {"analysis.refinement.mesh": 1.2 if name == "oc3_monopile" else 1}
    alike = screen.modes(with_overrides(imported(SUBSTRUCTURES[name][0]).case, mesh)).frequencies_hz
    assert deviation(alike, expected) == pytest.approx(references.substructure(row)[1], abs=1e-4)


@published
@pytest.mark.parametrize("name", ["oc3_monopile", "oc4_jacket"])
def test_whole_turbine_matches_openfast_as_the_example_does(name):
    example = name.replace("_", "-")
    fore_aft = next(mode for mode in modes_of(TURBINES[name][0]).modes if mode.description == "bending in x")
    expected = references.COUPLED_FREQUENCY[example]
    assert deviation(fore_aft.frequency_hz, expected) == pytest.approx(DOCUMENTED[name][1], abs=1e-5)
    # All that sets the two apart is the example's simpler tower and rotor.
    parts = {f"structure.{key}": data_of(example)["structure"][key] for key in ("tower", "masses")}
    alike = screen.modes(with_overrides(imported(TURBINES[name][0]).case, parts)).frequencies_hz[1]
    assert deviation(alike, expected) == pytest.approx(references.whole_frequency(example), abs=1e-5)


@published
def test_oc4_masses_are_those_of_the_certification_output():
    whole = modes_of("oc4-v5.0/*.fst").mass_kg
    points = imported("oc4-v5.0/*.fst").case.structure.masses
    tower = whole.steel - modes_of("oc4-v5.0/*SubDyn.dat").mass_kg.steel + points["interface"].mass - 666e3
    found = [whole.growth, whole.flooded, tower, points["top"].mass]
    assert found == pytest.approx([180.7e3, 204.6e3, 216.6e3, 349.4e3], abs=50)


@pytest.mark.slow
@published
def test_jacket_assesses_its_joints_and_tower_but_not_its_grout():
    waves_alone = {"turbine": None, "site.wind": None, "site.sea_states": "hogben-north-sea"}
    result = screen.run(with_overrides(imported("oc4-v5.0/*.fst").case, waves_alone))
    names = {detail.name for detail in result.details}
    assert {"tower-0@interface", "m37@j4"} <= names
    assert {name[:4] for name in result.not_assessed["its section has assess: false"]} == {
        f"m{n}" for n in range(105, 109)
    }
    assert not any("diameter steps" in reason for reason in result.not_assessed)


@pytest.mark.slow
@published
@pytest.mark.parametrize("pattern", ["iea15-v4.0/*/*.fst", "iea15-v3.5/*/*.yaml"])
def test_iea15_has_its_published_cans(pattern):
    """Its millimetre members become steps, and its tower's tubes come back from mass and stiffness."""
    found, example = imported(pattern).case.structure, screen.load_case("iea15-monopile").structure
    assert found.monopile.cans == example.monopile.cans
    assert found.tower.cans == example.tower.cans
    assert (found.tower.material or found.material).density == pytest.approx(8346, rel=1e-4)


@published
def test_rotor_nacelle_matches_the_example():
    found = imported("iea15-v4.0/*/*.fst").case.structure.masses["top"]
    example = screen.load_case("iea15-monopile").structure.masses["top"]
    assert [found.mass, *found.offset] == pytest.approx([example.mass, *example.offset], rel=1e-3)
    assert np.diag(found.inertia) == pytest.approx(np.diag(example.inertia), rel=0.01)


@published
def test_gaps_in_published_models_draw_warnings():
    assert "OC4_Jacket_SD_SSI.txt is not used" in imported("*soil/*Input.dat").warnings[0]
    windio = imported("iea15-v3.5/*/*.yaml")
    assert "without rotor and nacelle" in windio.name
    assert any("structure.masses.top" in warning for warning in windio.warnings)


def test_small_model_is_read_as_written(model):
    case = data(model())
    structure = case["structure"]
    assert structure["monopile"]["cans"] == [
        {"top": -15, "diameter": 6.5, "thickness": 0.08},
        {"top": -5, "thickness": 0.07},
        {"top": 12, "thickness": 0.06},
    ]
    assert structure["monopile"]["flooded"]
    soil = np.diag([5e9, 5e9, 1e10, 6e11, 6e11, 2e11])
    soil[0, 4] = soil[4, 0] = -3e10
    soil[1, 3] = soil[3, 1] = 3e10
    assert structure["monopile"]["support"]["stiffness"] == soil.tolist()
    tower = {"top": 87, "diameter": 6.5, "top_diameter": 4, "thickness": 0.04, "top_thickness": 0.022}
    assert structure["tower"]["cans"] == [tower]
    assert structure["tower"]["material"]["density"] == pytest.approx(8300, rel=0.005)
    assert structure["masses"]["interface"] == {"mass": 8e4, "offset": [0, 0, -2], "inertia": [5e5, 5e5, 9e5]}
    assert case["hydrodynamics"] == {"drag": 0.9, "inertia": 2, "diffraction": True}
    assert case["marine_growth"] == {"density": 1300, "zones": [{"top": -2, "bottom": -25, "thickness": 0.05}]}
    assert case["site"]["water_depth"] == 25


@pytest.mark.parametrize("options", [{}, {"start": "windio.yaml", "water_depth": 25}])
def test_rotor_nacelle_by_closed_form(model, options):
    top = model(**options).case.structure.masses["top"]
    blades = 3 * 600 * 60 / 2
    polar = blades * (2**2 + 2 * 2 * 60 / 3 + 60**2 / 6)  # a triangle of mass from r = 2 m
    rotor, nacelle = blades + 5e4, 2e5
    apart = rotor * nacelle / (rotor + nacelle) * 7**2
    assert top.mass == pytest.approx(rotor + nacelle)
    assert top.offset == pytest.approx([(2 * nacelle - 5 * rotor) / top.mass, 0, 2], abs=1e-4)
    assert np.diag(top.inertia) == pytest.approx([polar + 1e5, polar / 2 + apart, polar / 2 + apart + 1.2e6], rel=1e-3)


def test_nacelle_yaw_turns_the_top_mass(model):
    ahead = model().case.structure.masses["top"]
    turned = model(("ElastoDyn.dat", "0 NacYaw", "90 NacYaw")).case.structure.masses["top"]
    assert turned.offset == [0, ahead.offset[0], 2]
    assert np.diag(turned.inertia) == pytest.approx(np.diag(ahead.inertia)[[1, 0, 2]])


def test_windio_gives_the_same_tubes(model):
    result = model(start="windio.yaml", water_depth=25)
    windio, openfast = result.case.structure, model().case.structure
    assert (windio.monopile.cans, windio.tower.cans) == (openfast.monopile.cans, openfast.tower.cans)
    assert result.case.fatigue.design_life == 25
    assert "13 m below it are left out" in result.warnings[0]


def test_wall_step_gets_its_scf_and_every_weld_is_assessed(model):
    result = screen.run(model().case)
    scf = {detail.name: max(detail.scf.values()) for detail in result.details}
    assert scf["pile-1-0@pile-weld-2"] > 1.1 * scf["pile-1-0@pile-weld-3"]
    assert "tower-0-0@interface" in scf
    assert not any("diameter steps" in reason for reason in result.not_assessed)


def test_flange_mass_makes_no_cone_and_keeps_the_total(model):
    rows = np.loadtxt(MODEL / "Tower.dat", skiprows=13)
    plain = screen.modes(model().case).mass_kg
    flanged = model(("Tower.dat", f"{rows[2, 1]:.3f}", f"{rows[2, 1] * 1.5:.3f}"))
    assert [can.top_diameter for can in flanged.case.structure.tower.cans] == [4]
    masses = screen.modes(flanged.case).mass_kg
    assert masses.steel + masses.point - plain.steel - plain.point == pytest.approx(rows[2, 1] / 2 * 75 / 4, rel=1e-3)


def test_subdyn_alone_stands_in_air(model):
    result = model(start="SubDyn.dat")
    masses = screen.modes(result.case).mass_kg
    volume = sum(tube(6.5, wall)[0] * length for wall, length in ((0.08, 10), (0.07, 10), (0.06, 17)))
    assert (masses.steel, masses.added) == pytest.approx((7850 * volume, 0), rel=1e-5)
    assert "only 'screen modes'" in result.warnings[0]


def test_tower_alone_is_clamped(model):
    changes = [("turbine.fst", f"1 Comp{name}", f"0 Comp{name}") for name in ("Sub", "Hydro")]
    changes += [("ElastoDyn.dat", f"True Ptfm{m}DOF", f"False Ptfm{m}DOF") for m in ("Sg", "Sw", "Hv", "R", "P", "Y")]
    on_pile = screen.modes(model().case).frequencies_hz[0]
    case = model(*changes).case
    assert case.structure.supports == {"interface": "fixed"}
    assert screen.modes(case).frequencies_hz[0] > 1.3 * on_pile


def test_still_water_level_moves_every_elevation(model):
    case = model(("turbine.fst", "0 MSL2SWL", "2 MSL2SWL")).case
    assert case.site.water_depth == 27
    assert [can.top for can in case.structure.monopile.cans + case.structure.tower.cans] == [-17, -7, 10, 85]
    assert (case.marine_growth.zones[0].top, case.structure.masses["interface"].offset[2]) == (-4, -2)


def test_module_value_overrides_the_main_file(model):
    assert model(("SeaState.dat", '"default" WtrDens', "1030 WtrDens")).case.site.water_density == 1030


def test_varying_growth_keeps_its_mean(model):
    zones = model(("HydroDyn.dat", "-25 0.05", "-25 0.11")).case.marine_growth.zones
    assert [zone.thickness for zone in zones] == pytest.approx([0.06, 0.08, 0.10])
    assert (zones[0].top, zones[-1].bottom) == (-2, -25)


def by_member(drag):
    row = f"1 {drag} 1.2 1.2 1.2 0.8 0.8 0.8 0.8 1 1 1 1"
    return [
        ("HydroDyn.dat", "0 NCoefMembers", "1 NCoefMembers"),
        ("HydroDyn.dat", "(-) " * 13, "(-) " * 13 + f"\n{row}"),
        ("HydroDyn.dat", "0.5 1 1 FALSE", "0.5 3 1 FALSE"),
    ]


def by_depth(level):
    rows = f"0 1.2 1.2 0.8 0.8 1 1\n{level} 1.2 1.2 0.8 0.8 1 1\n-40 2 2 0.8 0.8 1 1"
    return [
        ("HydroDyn.dat", "0 NCoefDpth", "3 NCoefDpth"),
        ("HydroDyn.dat", "DpthCpMG (m)" + " (-)" * 6, "DpthCpMG\n(m)" + " (-)" * 6 + f"\n{rows}"),
        ("HydroDyn.dat", "0.5 1 1 FALSE", "0.5 2 1 FALSE"),
    ]


@pytest.mark.parametrize("changes", [by_member(1.2), by_depth(-25)])
def test_uniform_coefficients_from_the_other_tables(model, changes):
    assert data(model(*changes))["hydrodynamics"] == {"drag": 1.2, "inertia": 1.8, "diffraction": False}


def test_nodes_and_members_give_the_short_form_s_frequencies(model):
    short = model().case
    with (model.folder / "SubDyn.dat").open("a") as file:
        file.write("5 9000 10 20 30 1 2 3 0.5 0 0\n")
    long = model(("SubDyn.dat", "0 NCmass", "1 NCmass")).case
    body = long.structure.masses["j4"]
    assert (body.mass, body.offset, body.inertia) == (9000, [0.5, 0, 0], [[10, 1, 2], [1, 20, 3], [2, 3, 30]])
    found = screen.modes(with_overrides(long, {"structure.masses.j4": None}), 4).frequencies_hz
    assert found == pytest.approx(screen.modes(short, 4).frequencies_hz, rel=1e-3)


def test_rectangular_sections_may_be_counted_under_the_name_of_the_tubes(model):
    plain = model().case.structure
    changed = ("SubDyn.dat", "0 NCablePropSets", "0 NPropSets\nPropSetID\n(-)\n0 NCablePropSets")
    assert model(changed).case.structure == plain


def test_rigid_member_is_a_link_with_its_mass(model):
    structure = model(("SubDyn.dat", "5 5 6 3 3 1", "5 5 6 1 1 3"), start="SubDyn.dat").case.structure
    assert structure.rigid_links == {"j4": ["j6"]}
    assert sum(body.mass for body in structure.masses.values()) == pytest.approx(2000 * 16.999)


def test_locked_motions_of_a_support_on_soil_are_as_good_as_fixed(model):
    nearly = model(("SubDyn.dat", "1 0 0 0 0 0 0", "1 1 1 1 1 1 0")).case
    fixed = model(("SubDyn.dat", "1 1 1 1 1 1 0", "1 1 1 1 1 1 1"))
    assert screen.modes(nearly, 1).frequencies_hz == pytest.approx(screen.modes(fixed.case, 1).frequencies_hz, rel=1e-4)
    assert "Soil.dat is not used" in fixed.warnings[0]


REFUSALS = [
    ("a cable", [("SubDyn.dat", "3 3 4 2 2 1", "3 3 4 2 2 2")]),
    ("a rectangular beam", [("SubDyn.dat", "3 3 4 2 2 1", "3 3 4 2 2 1r")]),
    ("arbitrary section", [("SubDyn.dat", "3 3 4 2 2 1", "3 3 4 2 2 4")]),
    ("a spring", [("SubDyn.dat", "3 3 4 2 2 1", "3 3 4 2 2 5")]),
    ("a pinned joint", [("SubDyn.dat", "4 0 0 -5 1", "4 0 0 -5 3")]),
    ("pinned or sliding support", [("SubDyn.dat", '"Soil.dat"', '""')]),
    ("partly free", [("SubDyn.dat", "6 1 1 1 1 1 1", "6 1 1 1 0 0 1")]),
    ("MJointID2 is 9", [("SubDyn.dat", "3 3 4 2 2 1", "3 3 9 2 2 1")]),
    ("units and 4 rows", [("SubDyn.dat", "5 NMembers", "4 NMembers")]),
    ("NJoints is 5001", [("SubDyn.dat", "6 NJoints", "5001 NJoints")]),
    ("XsecT is 80", [("SubDyn.dat", "0.080", "80")]),
    ("decimals or columns", [("SubDyn.dat", "-14.999", "-14,999")]),
    ("soil mass Mxx", [("Soil.dat", "Kzz", "Kzz\n1000 Mxx")]),
    ("floating", [("turbine.fst", "0 CompMooring", "3 CompMooring")]),
    ("floating", [("turbine.fst", "1 CompSub", "0 CompSub")]),
    ("superelement", [("turbine.fst", "1 CompSub", "2 CompSub")]),
    ("SoilDyn", [("turbine.fst", "0 CompMooring", "1 CompSoil")]),
    ("has a comma", [("turbine.fst", "25 WtrDpth", "25,5 WtrDpth")]),
    ("given again", [("turbine.fst", "25 WtrDpth", "25 WtrDpth\n30 WtrDpth")]),
    ("'Gone.dat', which is no file", [("ElastoDyn.dat", '"Blade.dat"', '"Gone.dat"')]),
    (
        "structural damper",
        [
            ("turbine.fst", "0 CompServo", "1 CompServo"),
            ("turbine.fst", '"unused"', '"Blade.dat"'),
            ("Blade.dat", "1 AdjBlMs", "1 NumNStC\n1 AdjBlMs"),
        ],
    ),
    ("potential flow", [("HydroDyn.dat", "0 PotMod", "1 PotMod")]),
    ("AddCLin", [("HydroDyn.dat", "0 AddCLin", "1E9 AddCLin")]),
    ("only one of Cp and CpMG", [("HydroDyn.dat", "MCF MCF", "MCF 1")]),
    ("ballast", [("HydroDyn.dat", "0 DEFAULT", "0 1900")]),
    ("ballast", [("HydroDyn.dat", "0 DEFAULT", "-10 DEFAULT")]),
    ("several densities", [("HydroDyn.dat", "-25 0.05 1300", "-25 0.05 1100")]),
    ("times as wide", [("HydroDyn.dat", "1 6.5", "1 7.5")]),
    ("no tube along all of it in HydroDyn", [("HydroDyn.dat", "-25.1", "-20")]),
    ("no tube along all of it in SubDyn", [("HydroDyn.dat", "2 0 0 12", "2 3 0 12")]),
    ("side-to-side", [("Tower.dat", "1 AdjSSSt", "1.2 AdjSSSt")]),
    ("tuned mode", [("Tower.dat", "1 FAStTunr(1)", "1.2 FAStTunr(1)")]),
]


@pytest.mark.parametrize(("words", "changes"), REFUSALS, ids=[words for words, _ in REFUSALS])
def test_refused_by_name_with_file_and_line(model, words, changes):
    with pytest.raises(screen.InputError, match=rf"\.(dat|fst):\d+: .*{re.escape(words)}"):
        model(*changes)


@pytest.mark.parametrize(
    ("words", "old", "new"),
    [
        ("a floating platform", "monopile:", "floating_platform:"),
        ("leans", "y: *upright", "y: {grid: [0, 1], values: [0, 1]}"),
        ("Let them meet", "[12, 87]", "[15, 87]"),
        ("misses the mudline", "[-38, 12]", "[-20, 12]"),
        ("Did you mean 'steel'", "material: steel", "material: stel"),
        ("0.001 to 1", "[0.040,", "[40,"),
    ],
)
def test_windio_refusals(model, words, old, new):
    with pytest.raises(screen.InputError, match=rf"windio.yaml:\d+: .*{re.escape(words)}"):
        model(("windio.yaml", old, new), start="windio.yaml", water_depth=25)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_spelling_of_the_files_changes_nothing(model, encoding):
    clean = model().text
    for path in model.folder.glob("*.[df][as]t"):
        lines = [line if '.dat"' in line else line.upper() for line in path.read_text("utf-8").splitlines()]
        text = "\r\n\r\n".join(re.sub(" +", "\t", line) + " ! 20 °C – µ" for line in lines)
        path.write_bytes(text.replace('"Tower.dat"', '".\\Tower.dat"').encode(encoding))
    assert model().text == clean


def damage(content, generator):
    lines = content.split(b"\n")
    line = generator.randrange(len(lines))
    words = lines[line].split(b" ")
    word = generator.choice([index for index, word in enumerate(words) if word] or [0])
    junk = b'0 -1 2 3 0.5 1e19 -1e19 1e999 1e-300 nan x "" " [ {} null True default 0, 0] -5, \xff \x00'.split()
    match generator.randrange(8):
        case 0:
            return content[: generator.randrange(len(content))]
        case 1:
            del lines[line]
        case 2:
            lines.insert(line, generator.choice(lines))
        case kind:
            words[word] = b"" if kind == 3 else generator.choice(junk)
            lines[line] = b" ".join(words)
    return b"\n".join(lines)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["windio.yaml", *sorted(path.name for path in MODEL.iterdir())])
def test_damaged_file_gives_a_case_or_one_clear_message(model, name):
    path, generator = model.folder / name, random.Random(name)
    options = {"start": name, "water_depth": 25} if name == "windio.yaml" else {}
    content, refused = path.read_bytes(), 0
    for _ in range(40):
        path.write_bytes(damage(content, generator))
        started = time.process_time()
        try:
            model(**options)
        except screen.InputError as error:
            assert re.fullmatch(rf"{re.escape(str(model.folder))}.*: .+\. .+[.?]", str(error))
            refused += 1
        assert time.process_time() - started < 2
    assert refused >= 5


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("turbine.fst", b" " * 5_000_001, "larger than 5 MB"),
        ("SubDyn.dat", b"1\n" * 50_001, "over 50000 lines"),
        ("windio.yaml", b" " * 5_000_001, "larger than 5 MB"),
        ("windio.yaml", b"components: " + b"[" * 50 + b"]" * 50, "levels"),
    ],
    ids=["size", "lines", "windio size", "nesting"],
)
def test_limits_are_refused_quickly(model, name, content, words):
    (model.folder / name).write_bytes(content)
    started = time.process_time()
    with pytest.raises(screen.InputError, match=words):
        model(start=name)
    assert time.process_time() - started < 1


def test_command_writes_a_case_that_lists_its_assumptions(cli):
    done = cli("import", MODEL / "turbine.fst", "--output", "case.yaml", "--json")
    text = Path("case.yaml").read_text("utf-8")
    assert done.status == 0
    assert {Path(name) for name in done.json["files"]} == set(MODEL.iterdir())
    assert str(DATA) not in text
    assert "Replace site.sea_states" in done.err
    comments = " ".join(text.replace("\n#", " ").split())
    assert all(remark in comments for key in ("assumed", "left_out", "warnings") for remark in done.json[key])
    assert cli("run", "case.yaml", "--json").json["details"][0]["damage"] > 0
    assert "one sea state is no scatter diagram" in cli("import", MODEL / "turbine.fst", "--output", "case.yaml").out


@pytest.mark.parametrize("name", ["turbine.fst", "Blade.dat", "Soil.dat"])
def test_command_never_overwrites_an_input(cli, model, name):
    done = cli("import", "model/turbine.fst", "--output", f"model/{name}")
    assert (done.status, done.out) == (2, "")
    assert (model.folder / name).read_bytes() == (MODEL / name).read_bytes()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([WINDIO], "Give it with --water-depth"),
        ([WINDIO, "--water-depth", "nan"], "outside 1 to 1000"),
        ([MODEL / "turbine.fst", "--water-depth", "30"], "windIO files only"),
        ([MODEL / "Tower.dat"], "is no .fst file"),
        ([DATA / "pile.yaml"], "no windIO turbine"),
        ([MODEL], "no regular file"),
        (["gone.fst"], "cannot be read"),
    ],
)
def test_command_refuses_with_status_2_and_writes_nothing(cli, arguments, words):
    done = cli("import", *arguments, "--output", "case.yaml")
    assert (done.status, done.out) == (2, "")
    assert words in done.err
    assert not list(Path().iterdir())
