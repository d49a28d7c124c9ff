"""``screen import`` of rotors and controllers: published ones, made-up ones, stand-ins and damaged files."""

import json
import random
import re
import shutil
import time
from pathlib import Path

import numpy as np
import pytest

import screen
from screen.case.text.document import parse_yaml
from screen.case.turbines import reference_turbine
from screen.loads.rotor.machine import machine_of
from screen.loads.rotor.momentum import thrust_and_torque
from screen.loads.rotor.operation import operating_points
from tests.helpers import DATA
from tests.readers.test_import import PUBLISHED, change, damage, imported, published

DECK, WINDIO = DATA / "openfast-rotor", DATA / "windio-rotor.yaml"
TURBINES = PUBLISHED.parent / "wind" / "turbines"
published_rotors = pytest.mark.skipif(not TURBINES.is_dir(), reason="the public rotors are not beside the project")
WINDS = np.array([5.0, 7, 9, 10, 11, 12, 14, 18, 24])
USE_BEAMDYN = ("turbine.fst", "1 CompElast", "2 CompElast")


@pytest.fixture
def deck(tmp_path):
    """Imports a copy of the made-up model, after changes that are each a file, old words and new."""
    shutil.copytree(DATA / "openfast-monopile", tmp_path / "openfast-monopile")
    folder = Path(shutil.copytree(DECK, tmp_path / "model"))

    def load(*changes, without=()):
        for name, old, new in changes:
            change(folder / name, old, new)
        for name in without:
            (folder / name).unlink()
        return screen.import_case(folder / "turbine.fst")

    load.folder = folder
    return load


@pytest.fixture
def windio(tmp_path):
    """Imports the made-up windIO turbine, or another, with values set at dotted paths. None removes one."""

    def load(values=None, data=None):
        data = data or windio_data()
        for path, value in (values or {}).items():
            *parents, last = (int(key) if key.isdecimal() else key for key in path.split("."))
            home = data
            for key in parents:
                home = home[key]
            home[last] = value
        (tmp_path / "windio.yaml").write_text(json.dumps(data, indent=1))
        return screen.import_case(tmp_path / "windio.yaml", water_depth=25)

    return load


def windio_data():
    return parse_yaml(WINDIO.read_text("utf-8"), "windio")


def windio_1_data():
    """The same turbine in version 1, which has radians, and aims in place of gains."""
    data = windio_data()
    components = data["components"]
    blade, shape = components["blade"], components["blade"]["outer_shape"]
    shape["twist"]["values"] = np.radians(shape["twist"]["values"]).tolist()
    shape["reference_axis"] = blade["reference_axis"]
    shape["airfoil_position"] = {"grid": [0, 0.0833, 0.1667, 1], "labels": ["cylinder", "cylinder", "wing", "wing"]}
    elastic = blade["structure"]["elastic_properties"]
    grid, stiffness = elastic["inertia_matrix"]["grid"], elastic["stiffness_matrix"]
    stiffnesses = [
        [0] * 15 + [edge, 0, 0, flap, 0, 0] for edge, flap in zip(stiffness["K44"], stiffness["K55"], strict=True)
    ]
    masses = [[mass] + [0] * 20 for mass in elastic["inertia_matrix"]["mass"]]
    matrices = {
        "stiff_matrix": {"grid": grid, "values": stiffnesses},
        "inertia_matrix": {"grid": grid, "values": masses},
    }
    components["blade"] = {"outer_shape_bem": shape, "elastic_properties_mb": {"six_x_six": matrices}}
    components["hub"] = {"diameter": 4, "cone_angle": np.radians(3)}
    nacelle = components.pop("drivetrain")["outer_shape"] | {"uptilt": np.radians(5), "gear_ratio": 100}
    components["nacelle"] = {"drivetrain": nacelle}
    for aerofoil in data["airfoils"]:
        table = aerofoil["polars"][0]["re_sets"][0]
        angles = np.radians(table["cl"]["grid"]).tolist()
        aerofoil["polars"] = [{"c_l": table["cl"] | {"grid": angles}, "c_d": table["cd"] | {"grid": angles}}]
    data["control"] = {
        "supervisory": {"maxTS": 77.5},
        "torque": {"tsr": 7.5, "VS_minspd": 0.7, "VS_maxspd": 2},
        "pitch": {"PC_omega": 0.3, "PC_zeta": 0.8, "min_pitch": 0},
    }
    data["environment"] = {"air_density": 1.15, "shear_exp": 0.1}
    return data


def machine(result):
    return machine_of(result.case.turbine.rotor, 1.225)


def steady_loads(of):
    return np.array([(point.thrust, point.torque) for point in operating_points(of, WINDS)])


def said(result, words):
    return any(words in remark for remark in result.warnings + result.assumed + result.left_out)


def lift_at(result, station, angle):
    blade = result.case.turbine.rotor.blade
    return blade.aerodynamics[station].lift[blade.angles_of_attack.index(angle)]


def published_rotor(name, folder):
    """Only one of the published rotors comes with a whole model, so each is put on the made-up tower, on land."""
    home = Path(shutil.copytree(TURBINES / name, folder / name))
    elastodyn, aerodyn = (next(home.rglob(pattern)) for pattern in ("*ElastoDyn.dat", "*AeroDyn15.dat"))
    text = re.sub(r"(?im)^\s*\w+(\s+Ptfm\w+DOF)", r"False\1", elastodyn.read_text())
    tower = (DATA / "openfast-monopile" / "Tower.dat").as_posix()
    elastodyn.write_text(re.sub(r"(?m)^\s*\S+(\s+TwrFile)", rf'"{tower}"\1', text))
    servodyn = next(home.rglob("*ServoDyn.dat"), "absent")
    switches = {"CompElast": 1, "CompAero": 2, "CompServo": 1, "CompHydro": 0, "CompSub": 0}
    files = {"EDFile": f'"{elastodyn}"', "AeroFile": f'"{aerodyn}"', "ServoFile": f'"{servodyn}"'}
    (home / "land.fst").write_text("\n\n" + "\n".join(f"{value} {key}" for key, value in (switches | files).items()))
    return screen.import_case(home / "land.fst")


@published_rotors
@pytest.mark.parametrize("name", ["nrel-5mw", "iea-15mw", "iea-22mw"])
def test_published_rotor_is_the_bundled_one(name, tmp_path):
    result = published_rotor(name, tmp_path)
    found, bundled = machine(result), machine_of(reference_turbine(name).rotor, 1.225)
    assert steady_loads(found) == pytest.approx(steady_loads(bundled), rel=0.005)
    assert found.modes.omega == pytest.approx(bundled.modes.omega, rel=0.002)
    assert found.spinning_inertia == pytest.approx(bundled.spinning_inertia, rel=0.002)
    assert (found.overhang, found.tilt, found.cone) == pytest.approx((bundled.overhang, bundled.tilt, bundled.cone))
    for key in ("proportional", "integral", "filter_omega", "filter_order", "constant_power"):
        assert getattr(found.controller, key) == pytest.approx(getattr(bundled.controller, key), rel=0.002)
    assert (found.controller.actuator_omega or 0) == pytest.approx(bundled.controller.actuator_omega or 0, rel=0.002)
    assert said(result, "baseline controller") == (name == "nrel-5mw")
    assert len(result.text) < 30_000


@published_rotors
def test_published_model_has_its_own_rotor():
    result = screen.import_case(next((TURBINES / "iea-15mw").rglob("*.fst")))
    assert (result.case.turbine.hub_height, result.case.turbine.rotor_diameter) == (150, 241.94)
    assert result.case.turbine.rotor


@published
@pytest.mark.parametrize(
    ("pattern", "name", "height"),
    [
        ("fast8/Test19.fst", "nrel-5mw", 90),
        ("oc4-v5.0/*.fst", "nrel-5mw", 90.55),
        ("iea15-v4.0/*/*.fst", "iea-15mw", 150),
    ],
)
def test_published_model_without_its_aerodynamics_gets_its_bundled_turbine(pattern, name, height):
    result = imported(pattern)
    assert (result.case.turbine.operating_table, result.case.turbine.hub_height) == (name, height)
    assert any(re.search(r"a stand-in, since \S+AeroDyn\S+, which .* is absent", each) for each in result.warnings)


@published
def test_published_windio_is_near_the_bundled_rotor():
    """Its controller is generic, and its blade comes from another tool than ElastoDyn's."""
    found = machine(imported("iea15-v3.5/*/*.yaml"))
    bundled = machine_of(reference_turbine("iea-15mw").rotor, 1.225)
    assert steady_loads(found)[2:] == pytest.approx(steady_loads(bundled)[2:], rel=0.025)
    assert found.modes.omega == pytest.approx(bundled.modes.omega, rel=0.05)
    gains = [np.interp(0.2, each.gain_pitches, each.integral) for each in (found.controller, bundled.controller)]
    assert gains[0] == pytest.approx(gains[1], rel=0.2)


def test_made_up_deck_is_read_as_written(deck):
    result = deck()
    case = parse_yaml(result.text, "case")
    rotor = case["turbine"].pop("rotor")
    blade, controller = rotor.pop("blade"), rotor.pop("controller")
    assert case["turbine"] == {"node": "top", "hub_height": 89.436, "rotor_diameter": 124}
    assert case["site"]["sea_states"] == "k13"
    assert case["site"]["wind"]["air_density"] == 1.2
    drivetrain = {"hub_inertia": 1e5, "generator_inertia": 400, "gear_ratio": 100, "stiffness": 8e8, "damping": 6e6}
    assert rotor == {"overhang": 5, "tilt": 5, "cone": 3, "drivetrain": drivetrain}
    assert blade["damping_ratio"] == 0.01
    assert blade["structure"][1] == {
        "radius": 17,
        "mass": 400,
        "flap_stiffness": 4e9,
        "edge_stiffness": 8e9,
        "twist": 10,
    }
    assert [station["radius"] for station in blade["aerodynamics"]] == list(range(7, 58, 5))
    assert (lift_at(result, 0, 10), lift_at(result, 1, 10), lift_at(result, 1, 5)) == (0, 1.4, 0.9)
    assert controller.pop("pitch_gains")[1] == {"pitch": 11.46, "proportional": 0.6, "integral": 0.18}
    assert [row["pitch"] for row in controller.pop("least_pitch")] == [0, 0, 11.46]
    speeds = {"cut_in": 4, "cut_out": 24, "lowest_rpm": 21 / np.pi, "rated_rpm": 37.5 / np.pi}
    torque = {"rated_torque": 4e6, "tip_speed_ratio": 7.5, "constant_power": True}
    filters = {"speed_filter_frequency": 1 / np.pi, "speed_filter_order": 2, "actuator_frequency": 3 / np.pi}
    assert controller == pytest.approx(speeds | torque | filters, rel=1e-4)
    assert not said(result, "stand-in, since")


@pytest.mark.slow
def test_command_writes_a_case_with_wind_that_runs(cli):
    done = cli("import", DECK / "turbine.fst", "--output", "case.yaml", "--json")
    text = Path("case.yaml").read_text("utf-8")
    assert done.status == 0
    assert {"DISCON.IN", "WingTable.dat", "AeroBlade.dat"} <= {Path(name).name for name in done.json["files"]}
    assert str(DATA) not in text
    assert re.search(r"sea_states: k13 +# REPLACE", text)
    run = cli("run", "case.yaml")
    assert run.status == 0
    assert "the case's own rotor" in run.out
    assert "not to be trusted" not in run.err


def test_command_never_overwrites_the_controller(cli, deck):
    assert cli("import", deck.folder / "turbine.fst", "--output", deck.folder / "DISCON.IN").status == 2


def test_adjustment_factors_move_the_frequencies(deck):
    plain = machine(deck()).modes.omega
    factors = {"AdjBlMs": 2, "AdjFlSt": 4, "FlStTunr(1)": 2, "AdjEdSt": 8}
    adjusted = deck(*[("Blade.dat", f"1 {name}", f"{factor} {name}") for name, factor in factors.items()])
    assert machine(adjusted).modes.omega == pytest.approx(2 * plain, rel=1e-3)
    assert said(adjusted, "tuner holds for the second")


def test_freedoms_that_are_off_are_rigid(deck):
    plain = machine(deck()).modes.omega
    names = ("FlapDOF1", "FlapDOF2", "EdgeDOF", "DrTrDOF")
    rigid = deck(*[("ElastoDyn.dat", f"True {name}", f"False {name}") for name in names])
    assert machine(rigid).modes.omega == pytest.approx(10 * plain, rel=1e-3)
    assert rigid.case.turbine.rotor.drivetrain.stiffness is None
    assert "rigid flapwise" in rigid.warnings[0]


def test_step_in_the_blade_and_a_massless_tip_are_held(deck):
    result = deck(("Blade.dat", "0.5 5 250", "0.25 5 250"), ("Blade.dat", "1 0 20", "1 0 0"))
    stations = result.case.turbine.rotor.blade.structure
    assert [station.radius for station in stations] == [2, 17, 17.002, 47, 62]
    assert stations[-1].mass == 0.01


@pytest.mark.parametrize(("changes", "without"), [([USE_BEAMDYN], []), ([], ["Blade.dat"])], ids=["used", "alone"])
def test_beamdyn_gives_the_same_blade(deck, changes, without):
    """One of its sections lies off the elastic centre."""
    plain, beam = deck(), deck(*changes, without=without)
    blade = beam.case.turbine.rotor.blade
    assert "BeamBlade.dat" in {Path(name).name for name in beam.files}
    assert blade.structure == plain.case.turbine.rotor.blade.structure
    assert blade.damping_ratio == pytest.approx(0.002 * machine(beam).modes.omega[1] / 2, rel=0.02)
    assert beam.case.structure.masses["top"].mass == pytest.approx(plain.case.structure.masses["top"].mass, rel=1e-4)


def test_absent_beamdyn_leaves_the_blades_of_elastodyn(deck):
    assert said(deck(USE_BEAMDYN, without=["BeamBlade.dat"]), "ElastoDyn's and not BeamDyn's: BeamBlade.dat")


def test_tables_are_blended_by_reynolds_number_or_setting(deck):
    reynolds = 2 * np.hypot(80 * 57 / 62, 10) / 1.46e-5
    blended = deck(("AeroDyn.dat", "1 AFTabMod", "2 AFTabMod"))
    assert lift_at(blended, -1, 10) == pytest.approx(1.4 + 0.28 * np.log(reynolds / 1e6) / np.log(100), abs=1e-3)
    by_setting = deck(("AeroDyn.dat", "2 AFTabMod", "3 AFTabMod"), ("Wing.dat", "0 UserProp", "-1 UserProp"))
    assert lift_at(by_setting, -1, 10) == 1.54


def test_columns_are_found_by_their_numbers(deck):
    plain = deck().case.turbine
    for name in ("WingTable.dat", "Cylinder.dat"):
        path = deck.folder / name
        path.write_text(re.sub(r"(?m)^ +([-\d.]+) +([-\d.]+) +([\d.]+)$", r"9 \3 \1 \2", path.read_text()))
    columns = [("1 InCol_Alfa", "3 InCol_Alfa"), ("2 InCol_Cl", "4 InCol_Cl"), ("3 InCol_Cd", "2 InCol_Cd")]
    assert deck(*[("AeroDyn.dat", *pair) for pair in columns]).case.turbine == plain


def test_air_of_aerodyn_overrides_the_main_file(deck):
    assert deck(("AeroDyn.dat", '"default"', "1.1")).case.site.wind.air_density == 1.1


def test_still_water_level_moves_the_hub(deck):
    assert deck(("turbine.fst", "0 MSL2SWL", "2 MSL2SWL")).case.turbine.hub_height == 87.436


def test_sea_too_shallow_for_the_stand_in_keeps_the_turbine():
    result = screen.import_case(WINDIO, water_depth=8)
    assert result.case.turbine.rotor
    assert (result.case.site.sea_states, result.case.site.wind) == (None, None)


@pytest.mark.parametrize(
    ("mode", "constant_power_line", "tracks", "constant_power"),
    [
        (0, "", False, False),
        (1, "", False, True),
        (2, "", True, False),
        (3, "", True, True),
        (1, "0 ! VS_ConstPower", False, False),
        (3, "0 ! VS_ConstPower", False, False),
        (4, "1 ! VS_ConstPower", False, True),
    ],
)
def test_torque_modes_of_old_and_new_rosco(deck, mode, constant_power_line, tracks, constant_power):
    result = deck(
        ("DISCON.IN", "2 ! VS_ControlMode", f"{mode} ! VS_ControlMode"),
        ("DISCON.IN", "1 ! VS_ConstPower", constant_power_line),
        ("ElastoDyn.dat", "100 GBoxEff", "80 GBoxEff"),
    )
    controller = machine(result).controller
    assert (controller.constant_power, controller.rated_torque) == (constant_power, 4e6 / 0.8)
    assert (result.case.turbine.rotor.controller.torque is None) == tracks
    assert tracks or controller.torque(np.ones(1)) == pytest.approx(2.0 * 100**3 / 0.8, rel=0.002)


def test_rosco_s_other_features_draw_a_warning(deck):
    assert "turns on: individual pitch control" in deck(("DISCON.IN", "0 ! IPC", "1 ! IPC")).warnings[0]


def test_simple_torque_law_gets_generic_gains(deck):
    result = deck(("ServoDyn.dat", "5 VSContrl", "1 VSContrl"))
    controller = machine(result).controller
    assert (controller.rated_speed, controller.rated_torque) == pytest.approx((11.5 * np.pi / 30, 4e6))
    assert controller.torque(np.array([np.pi / 3])) == pytest.approx(100 * 0.022 * 1000**2, rel=0.005)
    assert "generic" in result.warnings[0]
    assert not said(result, "guess")


@pytest.mark.parametrize(
    ("changes", "without", "words"),
    [
        ([], ["DISCON.IN"], "a compiled library"),
        ([], ["ServoDyn.dat"], "ServoDyn.dat, which turbine.fst names, is absent"),
        ([("turbine.fst", "1 CompServo", "0 CompServo")], [], "does not use ServoDyn"),
        ([("ServoDyn.dat", '"DISCON.IN"', '"Blade.dat"')], [], "not ROSCO's file"),
        ([("DISCON.IN", "1 ! PC_ControlMode", "0 ! PC_ControlMode")], [], "turns the pitch control off"),
    ],
)
def test_unknown_controller_is_generic_and_says_what_it_guesses(deck, changes, without, words):
    result = deck(*changes, without=without)
    warnings = " ".join(result.warnings)
    assert all(each in warnings for each in (words, "rated speed is a guess", "rated power is a guess", "generic"))
    assert re.search(r"controller: +# REPLACE", result.text)
    assert 6 < result.case.turbine.rotor.controller.tip_speed_ratio < 9


@pytest.mark.parametrize(
    ("changes", "without", "words"),
    [
        ([], ["AeroDyn.dat"], "AeroDyn.dat, which turbine.fst names, is absent"),
        ([], ["Wing.dat"], "Wing.dat, which AeroDyn.dat names, is absent"),
        ([], ["WingTable.dat"], "WingTable.dat, which Wing.dat names, is absent"),
        ([("turbine.fst", "2 CompAero", "1 CompAero")], [], "AeroDyn 14"),
        ([("ElastoDyn.dat", "-5 OverHang", "5 OverHang")], [], "downwind"),
        ([("ElastoDyn.dat", "-3 PreCone(1)", "-60 PreCone(1)")], [], "cannot hold its rotor: cone"),
        ([("AeroBlade.dat", "13 NumBlNds", "12 NumBlNds")], [], "AeroDyn's blade is 55 m long"),
    ],
)
def test_rotor_that_cannot_be_had_gets_a_labelled_stand_in(deck, changes, without, words):
    result = deck(*changes, without=without)
    assert (result.case.turbine.rotor, result.case.turbine.rated_power) == (None, 4.75e6)
    assert re.search(f"a stand-in, since .*{re.escape(words)}.*power is the model's", result.warnings[0])
    assert result.case.site.sea_states == "k13"
    assert not said(result, "ROSCO")


def test_stand_in_with_no_known_power_says_that_it_guesses(deck):
    result = deck(without=["AeroDyn.dat", "ServoDyn.dat"])
    assert result.case.turbine.rated_power == pytest.approx(5e6 * (124 / 126) ** 2, rel=1e-3)
    assert "That power is a guess" in result.warnings[0]


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        (("ElastoDyn.dat", "3 NumBl", "2 NumBl"), "two blades"),
        (("turbine.fst", "2 CompAero", ""), "no aerodynamics"),
        (("ElastoDyn.dat", "2 Twr2Shft", "30 Twr2Shft"), "turbine.hub_height"),
    ],
)
def test_no_turbine_leaves_the_case_of_waves_alone(deck, changed, words):
    result = deck(changed)
    assert (result.case.turbine, result.case.site.wind, result.case.site.sea_states) == (None, None, "hogben-north-sea")
    assert re.match(f"The case has no turbine.*{words}", result.warnings[0])


def test_windio_2_gives_the_rotor_of_the_deck(deck, windio):
    result, expected = windio(), deck()
    found, openfast = machine(result), machine(expected)
    assert result.case.turbine.hub_height == expected.case.turbine.hub_height
    assert result.case.site.wind.turbulence == "A"
    # The deck keeps its own few stations, so the two are compared where both have the outer aerofoil.
    outer = (found.blades.radius > 13) & (found.blades.radius < 56)
    for key in ("chord", "twist"):
        on_deck = np.interp(found.blades.radius, openfast.blades.radius, getattr(openfast.blades, key))
        assert getattr(found.blades, key)[outer] == pytest.approx(on_deck[outer], rel=0.003)
    assert np.allclose(found.blades.lift[outer], openfast.blades.lift[-1], atol=0.0011)  # the last digit written
    assert np.allclose(found.blades.drag[outer], openfast.blades.drag[-1], atol=0.00011)
    assert found.modes.omega == pytest.approx(openfast.modes.omega, rel=0.01)
    assert found.drivetrain == openfast.drivetrain
    for key in ("gain_pitches", "proportional", "integral", "least_pitches", "rated_torque", "actuator_omega"):
        assert getattr(found.controller, key) == pytest.approx(getattr(openfast.controller, key), rel=1e-3)


def test_windio_1_gives_the_rotor_of_version_2(windio):
    first, second = windio(data=windio_1_data()).case, windio({"control.min_pitch_table": None}).case
    assert first.turbine.rotor.blade.structure == second.turbine.rotor.blade.structure
    loads = [steady_loads(machine_of(case.turbine.rotor, 1.225)) for case in (first, second)]
    assert loads[0] == pytest.approx(loads[1], rel=1e-3)
    assert (first.turbine.rotor.tilt, first.turbine.rotor.cone) == (5, 3)
    for key in ("lowest_rpm", "rated_rpm", "rated_torque"):
        expected = getattr(second.turbine.rotor.controller, key)
        assert getattr(first.turbine.rotor.controller, key) == pytest.approx(expected, rel=1e-4)
    assert (first.site.wind.air_density, first.site.wind.shear) == (1.15, 0.1)


def test_generic_gains_give_the_loop_that_the_file_asks_for(windio):
    found = machine(windio(data=windio_1_data()))
    (point,) = operating_points(found, np.array([18.0]))
    speeds, pitches = point.rotor_speed + np.array([0, 0.01, 0]), point.pitch + np.array([0, 0, 0.001])
    _, torque = thrust_and_torque(found.blades, np.full(3, 18.0), speeds, pitches, 1.225)
    per_speed, per_pitch = (torque[1:] - torque[0]) / [0.01, 0.001] / found.spinning_inertia
    controller = found.controller
    frequency = np.sqrt(-per_pitch * np.interp(point.pitch, controller.gain_pitches, controller.integral))
    proportional = np.interp(point.pitch, controller.gain_pitches, controller.proportional)
    damping = -(per_speed + per_pitch * proportional) / (2 * frequency)
    assert (frequency, damping) == pytest.approx((0.3, 0.8), rel=0.05)


def test_generic_loop_is_no_faster_than_its_filter_allows(windio):
    assert said(windio({"control.pitch.PC_omega": 3}, windio_1_data()), "3 rad/s is too fast")


def test_peak_shaving_takes_its_share_off_the_thrust(windio):
    def peak(share):
        found = machine(windio({"control.pitch.ps_percent": share}, windio_1_data()))
        return max(point.thrust for point in operating_points(found, np.linspace(8, 15, 141)))

    assert peak(0.8) == pytest.approx(0.8 * peak(1), rel=0.02)


def test_aerofoils_are_blended_by_thickness_and_by_weight(windio):
    shape = "components.blade.outer_shape"
    assert lift_at(windio({f"{shape}.rthick": {"grid": [0, 1], "values": [0.4, 0.4]}}), -1, 10) == 1.05
    mixed = {f"{shape}.airfoils.1.configuration": ["clean", "rough"], f"{shape}.airfoils.1.weight": [0.5, 0.5]}
    assert lift_at(windio(mixed), -1, 10) == 1.26


def test_windio_without_stiffness_gets_a_scaled_structure(windio):
    result = windio({"components.blade.structure.elastic_properties.stiffness_matrix": None})
    bundled = machine_of(reference_turbine("nrel-5mw").rotor, 1.225)
    assert machine(result).modes.omega == pytest.approx(bundled.modes.omega * 63 / 62, rel=0.03)
    assert re.search(r"structure: +# REPLACE: scaled from nrel-5mw", result.text)


@pytest.mark.parametrize(("path", "value"), [("airfoils", None), ("assembly.rotor_orientation", "Downwind")])
def test_windio_stand_in(windio, path, value):
    result = windio({path: value})
    assert result.case.turbine.rated_power == 4.75e6
    assert said(result, "a stand-in, since")


def test_slow_actuator_draws_a_warning(windio):
    assert not said(windio(), "pitch actuator")
    assert said(windio({"control.pitch_actuator_frequency": 3.14}), "as slow as the file says, 0.5 Hz")


def test_windio_with_two_blades_has_no_turbine(windio):
    assert windio({"assembly.number_of_blades": 2}).case.turbine is None


def test_long_lists_are_read_quickly_and_keep_their_lines(tmp_path):
    numbers = ",\n   ".join(", ".join(["0.123456789"] * 100) for _ in range(2))
    outlines = "".join(f"outline{index}: [{numbers}]\n" for index in range(400))
    path = tmp_path / "large.yaml"
    text = outlines + WINDIO.read_text("utf-8").replace("[0.040, 0.022]", f"[0.040,{' ' * 200}0.022]")
    path.write_text(text)
    expected = screen.import_case(WINDIO, 25).case
    started = time.process_time()
    case = screen.import_case(path, 25).case
    assert time.process_time() - started < 2
    assert (case.turbine, case.structure) == (expected.turbine, expected.structure)
    path.write_text(text.replace("cone_angle: 3", "cone_angle: x"))
    line = text[: text.index("cone_angle")].count("\n") + 1
    with pytest.raises(screen.InputError, match=f"large.yaml:{line}: components.hub.cone_angle"):
        screen.import_case(path, 25)


REFUSALS = [
    ("BlAFID is 3", [("AeroBlade.dat", "60 0 0 0 0 1.2 2", "60 0 0 0 0 1.2 3")]),
    ("BlChord is 4500", [("AeroBlade.dat", "4.5", "4500")]),
    ("BlSpn does not rise", [("AeroBlade.dat", "15 0 0 0", "5 0 0 0")]),
    ("14 rows of numbers should follow", [("AeroBlade.dat", "13 NumBlNds", "14 NumBlNds")]),
    ("angles of attack do not rise", [("WingTable.dat", "-14 -1", "14 -1")]),
    ("decimals or columns", [("WingTable.dat", "1.4", "1,4")]),
    ("3 tables should follow", [("Wing.dat", "2 NumTabs", "3 NumTabs")]),
    ("includes itself", [("Wing.dat", '@"WingTable.dat"', '@"Wing.dat"')]),
    ("ends before column 7", [("AeroDyn.dat", "3 InCol_Cd", "7 InCol_Cd")]),
    ("3 files should follow", [("AeroDyn.dat", "2 NumAFfiles", "3 NumAFfiles")]),
    ("AirDens is 1225", [("turbine.fst", "1.2 AirDens", "1225 AirDens")]),
    ("PC_GS_angles has 3 values", [("DISCON.IN", "3 ! PC_GS_n", "4 ! PC_GS_n")]),
    ("'7,5', which is no number", [("DISCON.IN", "7.5", "7,5")]),
    ("two 6×6 matrices", [USE_BEAMDYN, ("BeamBlade.dat", "5 station_total", "6 station_total")]),
    ("no bending stiffness", [USE_BEAMDYN, ("BeamBlade.dat", "2E6", "0")]),
]


@pytest.mark.parametrize(("words", "changes"), REFUSALS, ids=[words for words, _ in REFUSALS])
def test_damage_is_refused_with_file_line_and_status_2(cli, deck, words, changes):
    with pytest.raises(screen.InputError, match=rf"\.(dat|fst|IN):\d+: .*{re.escape(words)}"):
        deck(*changes)
    done = cli("import", deck.folder / "turbine.fst", "--output", "case.yaml")
    assert (done.status, done.out) == (2, "")
    assert not Path("case.yaml").exists()


@pytest.mark.parametrize(
    ("words", "path", "value"),
    [
        ("Did you mean 'wing'", "components.blade.outer_shape.airfoils.1.name", "wign"),
        ("no configuration 'iced'", "components.blade.outer_shape.airfoils.1.configuration", ["iced"]),
        ("in degrees", "airfoils.0.polars.0.re_sets.0.cl.grid", [-3.14, 3.14]),
        ("no bending stiffness at 1", "components.blade.structure.elastic_properties.stiffness_matrix.K55.4", 0),
        ("changes its sign", "control.pitch_ki.ki.1", 1),
    ],
)
def test_windio_refusals(windio, words, path, value):
    with pytest.raises(screen.InputError, match=rf"windio.yaml:\d+: .*{re.escape(words)}"):
        windio({path: value})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_spelling_of_the_files_changes_nothing(deck, encoding):
    clean = deck(USE_BEAMDYN).text
    for path in deck.folder.iterdir():
        lines = [line if '"' in line else line.upper() for line in path.read_text("utf-8").splitlines()]
        text = "\r\n\r\n".join(re.sub(" +", "\t", line) + " ! 20 °C – µ" for line in lines)
        path.write_bytes(text.replace("../openfast-monopile/", "..\\openfast-monopile\\").encode(encoding))
    assert deck().text == clean


@pytest.mark.slow
@pytest.mark.parametrize("name", ["windio.yaml", *sorted(path.name for path in DECK.iterdir())])
def test_damaged_file_gives_a_case_or_one_clear_message(deck, tmp_path, name):
    shutil.copy(WINDIO, deck.folder / "windio.yaml")
    if name.startswith("Beam"):
        deck(USE_BEAMDYN)
    path, generator = deck.folder / name, random.Random(name)
    content, refusals = path.read_bytes(), []
    for _ in range(20):
        path.write_bytes(damage(content, generator))
        try:
            screen.import_case(path, 25) if name == "windio.yaml" else deck()
        except screen.InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(re.fullmatch(rf"{re.escape(str(tmp_path))}.*: .+\. .+[.?]", message) for message in refusals), refusals
