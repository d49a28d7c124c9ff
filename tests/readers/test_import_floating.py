"""``screen import`` of floating models: the OC4 semi-submersible's own files, and a made-up spar."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import screen
import validate
from screen.case.opening import with_overrides
from tests.floater.cases import STRIPS, TURBINE
from tests.helpers import tube
from tests.readers.test_import import MODEL, change

SEMI = Path(__file__).parents[3] / "shared" / "reference" / "floater" / "openfast" / "Test25.fst"
TYPES = "Name Diam MassDen EA\n(-) (m) (kg/m) (N)\nchain 0.09 80 4e8\n"
POINTS = [(850, 0), (-425, 736.12), (-425, -736.12)]
POINT_ROWS = "".join(
    f"{number} Fixed {x} {y} -320\n{number + 3} Vessel {x / 170} {y / 170} -70\n"
    for number, (x, y) in enumerate(POINTS, start=1)
)
MOORINGS = {
    "MoorDyn 2": f"--- LINE TYPES ---\n{TYPES}--- POINTS ---\nID Attachment X Y Z\n(-) (-) (m) (m) (m)\n{POINT_ROWS}"
    "--- LINES ---\nID LineType AttachA AttachB UnstrLen NumSegs\n(-) (-) (-) (-) (m) (-)\n"
    "1 chain 1 4 900 20\n2 chain 5 2 900 20\n3 chain 3 6 900 20\n--- SOLVER OPTIONS ---\n0.001 dtM\n",
    "MoorDyn 1": f"--- LINE TYPES ---\n1 NTypes\n{TYPES}--- CONNECTION PROPERTIES ---\n6 NConnects\nNode Type X Y Z\n"
    f"(-) (-) (m) (m) (m)\n{POINT_ROWS}--- LINE PROPERTIES ---\n3 NLines\n"
    "Line LineType UnstrLen NumSegs NodeAnch NodeFair\n(-) (-) (m) (-) (-) (-)\n"
    "1 chain 900 20 1 4\n2 chain 900 20 2 5\n3 chain 900 20 3 6\n",
    "MAP++": f"--- LINE DICTIONARY ---\n{TYPES}--- NODE PROPERTIES ---\nNode Type X Y Z\n(-) (-) (m) (m) (m)\n"
    "1 fix 850 0 depth\n2 Vessel 5 0 -70\n--- LINE PROPERTIES ---\nLine LineType UnstrLen NodeAnch NodeFair\n"
    "(-) (-) (m) (-) (-)\n1 chain 900 1 2\n--- SOLVER OPTIONS---\nOption\n(-)\nrepeat 120 240\n",
}
AS_A_SPAR = [
    ("turbine.fst", "1 CompSub", "0 CompSub"),
    ("turbine.fst", "0 CompMooring", '3 CompMooring\n"Lines.dat" MooringFile'),
    ("turbine.fst", "25 WtrDpth", "320 WtrDpth"),
    ("HydroDyn.dat", "0 0 0 0 0 0 AddCLin", "0 0 0 0 0 0 AddF0\n2e4 0 0 0 0 0 AddCLin"),
    ("HydroDyn.dat", "0 0 0 0 0 0 AddBLin", "1e5 0 0 0 0 0 AddBLin"),
    ("HydroDyn.dat", "2 NJoints", "1 NAxCoef\nAxCoefID AxCd\n(-) (-)\n1 3.0\n2 NJoints"),
    ("HydroDyn.dat", "-25.1", "-120"),
    ("HydroDyn.dat", "1 6.5 0.07", "1 9 0.0001"),
    ("HydroDyn.dat", "1 1 0 DEFAULT", "1 1 -120 DEFAULT"),
    ("ElastoDyn.dat", "10 PtfmCMzt", "-90 PtfmCMzt"),
    ("ElastoDyn.dat", "80000 PtfmMass", "7.05e6 PtfmMass"),
    ("ElastoDyn.dat", "500000 PtfmRIner", "4e9 PtfmRIner"),
    ("ElastoDyn.dat", "500000 PtfmPIner", "4e9 PtfmPIner"),
    ("ElastoDyn.dat", "900000 PtfmYIner", "1.5e8 PtfmYIner"),
]


@pytest.fixture
def spar(tmp_path):
    folder = Path(shutil.copytree(MODEL, tmp_path / "model"))

    def load(*changes, moorings="MoorDyn 2"):
        (folder / "Lines.dat").write_text(f"--- Input file ---\nA made-up spread.\n{MOORINGS[moorings]}", "utf-8")
        for name, old, new in [*AS_A_SPAR, *changes]:
            change(folder / name, old, new)
        return screen.import_case(folder / "turbine.fst")

    return load


@pytest.mark.parametrize("moorings", MOORINGS)
def test_each_layout_of_the_moorings_gives_the_same_lines(spar, moorings):
    lines = spar(moorings=moorings).case.structure.hull.moorings.values()
    found = [[*line.anchor, *line.fairlead, line.length, line.mass, line.diameter, line.stiffness] for line in lines]
    expected = [[x, y, x / 170, y / 170, -70, 900, 80, 0.09, 4e8] for x, y in POINTS]
    assert np.array(found) == pytest.approx(np.array(expected), abs=0.01)


def test_a_lumped_hull_is_rigid_and_keeps_its_mass_and_its_added_stiffness_and_damping(spar):
    result = spar()
    hull = result.case.structure.hull
    assert (hull.added_stiffness[0][0], hull.added_damping[0][0]) == (2e4, 1e5)
    assert hull.columns["main"].keel_drag == 1.5
    assert "lumped-hull" in result.case.caveats
    case = with_overrides(result.case, STRIPS | {"site.sea_states": [{"hs": 3, "tp": 8, "probability": 1}]})
    modes = screen.modes(case)
    assert modes.mass_kg.point == pytest.approx(7.05e6 + case.structure.masses["top"].mass, rel=0.001)
    period = {mode.description: 1 / mode.frequency_hz for mode in modes.modes}
    of_lines = modes.flotation.mooring_stiffness[0][0]
    assert period["sway"] / period["surge"] == pytest.approx(np.sqrt(1 + 2e4 / of_lines), rel=0.05)
    assert all(detail.member.startswith("tower") for detail in screen.run(case).details)


def test_real_walls_weigh_what_they_do_and_the_rest_of_the_platform_keeps_its_mass_and_centre(spar):
    walls = ("HydroDyn.dat", "1 9 0.0001", "1 9 0.04"), ("HydroDyn.dat", "1 1 -120 DEFAULT", "1 1 -115 2000")
    case = spar(*walls, ("ElastoDyn.dat", "7.05e6 PtfmMass", "6.45e6 PtfmMass")).case
    steel = 7850 * tube(9, 0.04)[0] * 132
    rest = case.structure.masses["main-keel"]
    assert rest.mass == pytest.approx(6.45e6 - steel, rel=1e-6)
    assert steel * -54 + rest.mass * (rest.offset[2] - 120) == pytest.approx(6.45e6 * -90, rel=1e-5)
    ballast = screen.modes(with_overrides(case, STRIPS)).flotation.ballast_kg
    assert ballast == pytest.approx(2000 * np.pi / 4 * 8.92**2 * 5, rel=1e-6)


@pytest.mark.parametrize(
    ("message", "changes"),
    [
        ("joins a 'Fixed' point to a 'Free' one", [("Lines.dat", "4 Vessel", "4 Free")]),
        ("anchor is not on the seabed", [("turbine.fst", "320 WtrDpth", "300 WtrDpth")]),
        ("no line type is named 'wire'", [("Lines.dat", "1 chain 1 4", "1 wire 1 4")]),
        ("AttachB is 9", [("Lines.dat", "1 chain 1 4", "1 chain 1 9")]),
        ("no table of the mooring's lines", [("Lines.dat", "--- LINES ---", "--- ROPES ---")]),
        ("Use MoorDyn", [("turbine.fst", "3 CompMooring", "2 CompMooring")]),
        ("no upright member stands under the tower", [("HydroDyn.dat", "1 0 0 -120", "1 5 0 -120")]),
        ("members with PropPot 0 m³", [("HydroDyn.dat", "0 PotMod", "1 PotMod\n7634 PtfmVol0")]),
    ],
)
def test_refusals(spar, message, changes):
    with pytest.raises(screen.InputError, match=message):
        spar(*changes)


@pytest.mark.skipif(not SEMI.is_file(), reason="OpenFAST's public models are not beside the project")
def test_the_oc4_semi_submersible_has_the_models_masses_and_periods():
    result = screen.import_case(SEMI)
    assert result.case.structure.hull.added_stiffness is None, "that in the file is the ballast's own"
    assert len(result.case.structure.hull.braces) == 15
    modes = screen.modes(with_overrides(result.case, STRIPS | {"hydrodynamics.inertia": 1.63}))
    assert modes.flotation.mass_kg == pytest.approx(1.40751e7, rel=0.001)
    assert modes.flotation.centre_of_mass[2] == pytest.approx(-9.895, abs=0.02)
    assert modes.flotation.displaced_volume_m3 == pytest.approx(13917, rel=0.001)
    period = {mode.description: 1 / mode.frequency_hz for mode in modes.modes}
    assert [period["surge"], period["pitch"], period["yaw"]] == pytest.approx([113.1, 25.62, 80.6], rel=0.02)


@pytest.mark.slow
@pytest.mark.skipif(not SEMI.is_file(), reason="OpenFAST's public models are not beside the project")
def test_it_has_those_periods_as_it_is_imported_with_panels():
    period = {mode.description: 1 / mode.frequency_hz for mode in screen.modes(screen.import_case(SEMI).case).modes}
    assert [period["surge"], period["heave"], period["pitch"]] == pytest.approx([113.1, 17.28, 25.62], rel=0.02)


@pytest.mark.slow
def test_a_lumped_hull_whose_tubes_have_no_mass_is_simulated_in_wind(spar):
    seas = [{"hs": 2, "tp": 7, "wind_speed": 14, "probability": 1}]
    case = with_overrides(spar().case, STRIPS | {"turbine": TURBINE, "site.sea_states": seas})
    damage = validate.validate(case, seeds=2, duration=200).details[0].damage
    assert 0.3 < damage["dirlik"] / damage["time-domain"] < 3
