"""``screen joint``, and read-out points in a case, against hand calculations and independent counts."""

import csv
import json
import re
import tracemalloc
from math import gamma
from pathlib import Path

import numpy as np
import pytest
import rainflow as peer

import screen
import validate
from screen.case.johannessen import johannessen_sea_states
from screen.case.schema.fatigue import Curve
from screen.case.schema.joint_geometry import JointGeometry
from screen.case.schema.sea_states import MetoceanFile, ScatterDiagram, SeaState
from screen.case.text.document import Document
from screen.studies.joint.weights import case_probabilities
from tests.force_files import write_csv, write_out, write_outb
from tests.helpers import CUBIC, JACKET, PILE, YEAR, case_of, damages, data_of, schema_keys, tube

FILES = Path(__file__).parents[3] / "shared" / "reference" / "files"
TIME = np.arange(6001) / 10
SWING = np.cos(2 * np.pi * TIME / 10)  # 60 whole cycles
LIFE = 20 * YEAR
BRACE = {"diameter": 1.6, "thickness": 0.03}
AREA, MODULUS = tube(1.6, 0.03)[0], tube(1.6, 0.03)[1] / 0.8
# 1 kN gives 1 MPa.
JOINT = {
    "format": 1,
    "fatigue": {"curve": "dnv-2016/D/air"},
    "points": {"toe": {"factors": {"brace": {"Fx": "1 MPa/kN"}}, "thickness": 0.025}},
    "loads": {"channels": {"brace": {"Fx": "axial"}}, "cases": {"one": {"series": "run.csv"}}},
}
BOTH = {"points.toe.factors.brace.My": "1 MPa/kNm", "loads.channels.brace.My": "bending"}
ALL = {"loads.channels.brace": {"Fx": "axial", "My": "bending", "Mz": "bending"}, "sections.brace": BRACE}
ON_CUBIC = {"fatigue.curve": "cubic", "fatigue.curves.cubic": CUBIC}


def on_d(stress_range):
    """1/N on the D curve in air."""
    return stress_range**3 / 10**12.164 if stress_range > 52.63 else stress_range**5 / 10**15.606


def series(path, axial, bending=SWING, time=TIME):
    write_csv(path, {"time [s]": time, "axial [kN]": axial, "bending [kN-m]": bending})


@pytest.fixture
def joint_file(tmp_path):
    series(tmp_path / "run.csv", 50 * SWING, 20 * SWING)

    def write(changes=None):
        data = Document("joint", "", JOINT).overridden(changes or {}).data
        (tmp_path / "joint.yaml").write_text(json.dumps(data, indent=1), "utf-8")
        return tmp_path / "joint.yaml"

    return write


@pytest.fixture
def assess(joint_file):
    return lambda changes=None, method="dirlik": screen.joint(screen.load_joint(joint_file(changes)), method)


@pytest.mark.parametrize("amplitude", [10, 50])
def test_a_sine_gives_the_hand_calculation(assess, tmp_path, amplitude):
    series(tmp_path / "run.csv", 300 + amplitude * SWING)
    result = assess()
    (point,), expected = result.details, LIFE / 10 * on_d(2 * amplitude)
    assert (point.damage, point.utilisation, point.life_years) == pytest.approx(
        (expected, 3 * expected, 20 / expected), rel=1e-9
    )
    assert result.warnings == []


def test_two_blocks_across_the_knee_give_the_hand_calculation(assess, tmp_path):
    # Every cycle hangs from one peak, so that none spans the two blocks.
    series(tmp_path / "run.csv", np.where(TIME < 100, 40, 15) * (SWING - 1))
    assert assess().details[0].damage == pytest.approx(LIFE / 600 * (10 * on_d(80) + 50 * on_d(30)), rel=1e-9)


def test_signs_units_thickness_and_start_up(assess, tmp_path):
    def check(changes, stress_range):
        assert assess(changes).details[0].damage == pytest.approx(LIFE / 10 * on_d(stress_range), rel=1e-9)

    check(BOTH, 140)
    check(BOTH | {"points.toe.factors.brace.My": "-1000 Pa/N·m"}, 60)
    check(BOTH | {"loads.channels.brace.My": {"column": "BENDING", "sign": -1}}, 60)
    check({"points.toe.thickness": 0.05}, 100 * 2**0.2)
    check({"points.toe.thickness": 0.05, "fatigue.thickness_effect": False}, 100)
    assert assess(BOTH).details[0].damage_alone == pytest.approx(
        {"brace.Fx": LIFE / 10 * on_d(100), "brace.My": LIFE / 10 * on_d(40)}
    )
    write_csv(tmp_path / "run.csv", {"Time": TIME + 30, "axial": np.where(TIME < 50, 9, 0.05) * SWING})
    check({"loads.start_up": 50, "loads.channels.brace.Fx": {"column": "axial", "unit": "MN"}}, 100)


def test_seeds_are_averaged_and_cases_weighted_from_every_format(assess, tmp_path):
    write_outb(tmp_path / "seed1.outb", TIME, {("axial", "kN"): 30 * SWING}, 3)
    write_out(tmp_path / "seed2.out", TIME, {("axial", "N"): 4e4 * SWING})
    cases = {"a": {"series": "seed*", "probability": 0.75}, "b": {"series": ["run.csv"], "probability": 0.25}}
    point = assess({"loads.cases": cases, "fatigue.design_life": 40, "fatigue.design_fatigue_factor": 2}).details[0]
    expected = 2 * LIFE / 10 * np.array([0.75 * (on_d(60) + on_d(80)) / 2, 0.25 * on_d(100)])
    assert point.damage_by_load_case == pytest.approx(expected, rel=1e-6)
    assert point.utilisation == pytest.approx(2 * expected.sum(), rel=1e-6)


def test_wind_weights_are_those_of_fredheims_table_6_4():
    printed = [0.0822 + 0.1621, 0.1844, 0.1708, 0.1385, 0.1014, 0.068, 0.0422, 0.0245, 0.0133, 0.0068, 0.0033]
    printed += [0.0015, 0.0006, 0.0003, 0.0001]
    as_printed, _ = case_probabilities(screen.load_joint("semisub-joint", {"loads.wind.height": 90}).loads)
    assert list(as_printed.values()) == pytest.approx(printed, abs=1e-4)
    converted, _ = case_probabilities(screen.load_joint("semisub-joint").loads)
    assert converted["wind 3"] == pytest.approx(1 - np.exp(-((4 * (10 / 90) ** 0.14 / 8.426) ** 1.708)))


@pytest.fixture(scope="module")
def example():
    return screen.joint(screen.load_joint("semisub-joint"))


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("Design 1/B11", [31.72, 71.12, 341.10, 0.007, 0.065, 0.017]),
        ("Design 1/B12", [16.55, 972.08, 132.35, 0.022, 0.024, 0.192]),
        ("Design 1/B13", [23.20, 1879.17, 10.20, 0.008, 0.002, 0.377]),
        ("Design 1/C17", [22.33, 2713.79, 5.35, 0.010, 0.001, 0.547]),
        ("Design 3/B11", [25.40, 2.77, 329.53, 0.007, 0.063, 0.001]),
        ("Design 3/B14", [17.23, 100.96, 137.81, 0.021, 0.024, 0.017]),
        ("Design 3/C13", [7.64, 123.65, 5.53, 0.010, 0.001, 0.024]),
    ],
)
def test_his_influence_factors_follow_from_his_scfs(example, name, printed):
    """Tables 5.10, 5.12, 5.26 and 5.27, to their rounding. Those for moments are printed 1000 times too small."""
    found = np.abs(list(next(d for d in example.details if d.name == name).influence_factors.values()))
    assert found[0] == pytest.approx(printed[0], abs=0.05)
    assert found[1:3] == pytest.approx(printed[1:3], rel=1e-3, abs=0.5)
    assert found[3:] / 1000 == pytest.approx(printed[3:], abs=6e-4)


def test_the_example_has_his_seas_and_deviations_and_the_bulkhead_helps(example):
    seas = johannessen_sea_states(90, 0.14, spread=False)[1:]
    found = np.array([(case.hs, case.tp) for case in example.load_cases])
    assert found == pytest.approx(np.array([(sea.hs, sea.tp) for sea in seas]), abs=0.02)
    deviations = list(example.load_cases[5].standard_deviations.values())
    assert deviations == pytest.approx([1.61e5, 2.07e3, 1.08e4, 2.26e3, 1.41e5, 3.69e4])
    assert example.variants[1].life_years > 2 * example.variants[0].life_years
    assert [d.spectral_damage / d.damage for d in example.details] == pytest.approx([1] * 24, abs=0.15)
    assert len(example.warnings) == 1


def crowns(top, bottom):
    points = {name: {"factors": {"brace": {"Fx": "25.4 Pa/N", "My": my}}} for name, my in (("1", top), ("5", bottom))}
    return BOTH | {"points": points, "sections.brace": BRACE}


def test_slips_of_unit_and_sign_draw_warnings(assess):
    assert assess(crowns("62.6 Pa/Nm", "-63.3 Pa/Nm")).warnings == []
    for factors, words in (
        (("0.063 Pa/Nm", "-0.063 Pa/Nm"), "1000 times too small"),
        (("62.6 Pa/Nm", "-0.063 Pa/Nm"), "moments at 5"),
        (("62.6 kPa/Nm", "-63 kPa/Nm"), "1000 times too large"),
        (("62.6 Pa/Nm", "63.3 Pa/Nm"), "look unsigned"),
    ):
        (warning,) = assess(crowns(*factors)).warnings
        assert words in warning


@pytest.mark.parametrize(
    ("near", "far", "effective"),
    [
        (30, 20, 35),
        ([-4, -1, 2], [-2, -1, 2], -np.hypot(5, 1.8)),
        ([1, 10, 0], [1, 10, 0], 9),
        ([0, -3, 2], [0, -3, 2], -0.9 * 4),
    ],
)
def test_shell_stresses_are_extrapolated_and_made_effective(assess, near, far, effective):
    shell = {"points.toe.factors": None, "points.toe.shell.brace.Fx": {"load": "2 kN", "near": near, "far": far}}
    assert assess(shell).details[0].influence_factors == pytest.approx({"brace.Fx": effective * 1e6 / 2000})


def test_a_simple_joint_has_efthymious_factors(assess):
    simple = {"class": "Y", "chord": {"diameter": 3.2, "thickness": 0.06}, "angle": 90, "chord_length": 32}
    result = assess(ALL | {"points": None, "simple_joints.brace": simple, "fatigue.curve": "dnv-2016/T/air"})
    found = {detail.name: detail for detail in result.details}
    beta, tau, slender = 0.5, 0.5, 3.2 / 0.12
    saddle, crown = found["brace chord saddle +y"], found["brace chord crown -z"]
    assert saddle.influence_factors == pytest.approx(
        {
            "brace.Fx": slender * tau**1.1 * (1.11 - 3 * (beta - 0.52) ** 2) / AREA,
            "brace.Mz": -slender * tau * beta * (1.7 - 1.05 * beta**3) / MODULUS,
        }
    )
    in_plane = 1.45 * beta * tau**0.85 * slender ** (1 - 0.68 * beta)
    assert crown.influence_factors["brace.My"] == pytest.approx(-in_plane / MODULUS)
    assert (len(found), saddle.thickness, result.warnings) == (16, 0.06, [])


@pytest.mark.parametrize("joint_class", ["K", "KT", "KT-middle"])
def test_the_gap_to_a_neighbour_counts(assess, joint_class):
    def damage(gap):
        neighbours = [BRACE | {"angle": 45, "gap": gap}] * (1 if joint_class == "K" else 2)
        simple = {"class": joint_class, "chord": {"diameter": 3.2, "thickness": 0.06}, "angle": 60, "chord_length": 32}
        changes = {"points": None, "simple_joints.brace": simple | {"neighbours": neighbours}}
        return assess(ALL | changes).details[0].damage

    assert damage(0.1) != pytest.approx(damage(1.0), rel=0.01)


@pytest.mark.parametrize(("joint_class", "neighbour", "sign"), [("K", {"gap": 0.2}, -1), ("X", {"bearing": 180}, 1)])
def test_a_neighbour_whose_force_balances_gives_back_the_class(assess, joint_class, neighbour, sign):
    """Both braces have the same moment out of plane, which is the load case of either class."""
    simple = {"chord": {"diameter": 3.2, "thickness": 0.06}, "angle": 60, "chord_length": 32}
    sized = [BRACE | {"angle": 60} | neighbour] * (joint_class == "K")
    classed = assess(
        ALL | {"points": None, "simple_joints.brace": simple | {"class": joint_class, "neighbours": sized}}
    )

    def with_neighbour(sign):
        named = simple | {"neighbours": [{"member": "other", "angle": 60} | neighbour]}
        channels = {"Fx": {"column": "axial", "sign": sign}, "Mz": "bending"}
        changes = {"sections.other": BRACE, "loads.channels.other": channels}
        found = assess(ALL | changes | {"points": None, "simple_joints.brace": named})
        return {detail.name: detail.damage for detail in found.details}

    expected = {detail.name: detail.damage for detail in classed.details}
    assert with_neighbour(sign) == pytest.approx(expected, rel=1e-9)
    assert with_neighbour(-sign) != pytest.approx(expected, rel=0.1)
    assert any("as balanced" in warning for warning in classed.warnings)


def test_a_simple_joint_takes_its_chords_stress_and_moves_its_moments_to_the_face(assess):
    simple = {"chord": {"diameter": 3.2, "thickness": 0.06}, "angle": 30, "chord_length": 99, "forces_at": "node"}
    changes = {
        "points": None,
        "simple_joints.brace": simple | {"chord_members": {"leg": 180}},
        "loads.channels.brace": {"Fx": "axial", "Fy": "axial", "Fz": "axial", "My": "bending", "Mz": "bending"},
        "loads.channels.leg": {"Fx": "axial", "My": "bending"},
    }
    result = assess(ALL | changes | {"fatigue.curve": "dnv-2016/T/air"})
    found = {detail.name: detail.influence_factors for detail in result.details}
    crown, saddle = found["brace chord crown +z"], found["brace chord saddle +y"]
    area, second_moment = tube(3.2, 0.06)
    assert (crown["leg.Fx"], crown["leg.My"]) == pytest.approx((1.27 / area, -1.27 * 1.6 / second_moment))
    # A force at the face, 3.2 m from the node, has no moment there.
    assert -3.2 * crown["brace.My"] + crown["brace.Fz"] == pytest.approx(0, abs=1e-9)
    assert 3.2 * saddle["brace.Mz"] + saddle["brace.Fy"] == pytest.approx(0, abs=1e-9)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"neighbours": [BRACE | {"angle": 45, "gap": 1}]}, "its forces are unknown"),
        ({"neighbours": [{"member": "brace", "angle": 45, "gap": 1}]}, "names one member twice"),
        ({"neighbours": [{"member": "other", "angle": 45, "gap": 1}]}, "Add sections.other"),
        ({"neighbours": [{"member": "other", "angle": 45}]}, "the gap is missing"),
        ({"neighbours": [{"member": "other", "angle": 45, "gap": 1, "bearing": 90}]}, "a gap has no effect"),
        ({"class": "Y", "chord_members": {"leg": 0}}, "own forces alone"),
        ({"chord_fixity": 1, "chord_members": {"leg": 0}}, "chord_fixity has no effect"),
    ],
)
def test_a_simple_joint_that_contradicts_itself_is_refused(assess, given, words):
    simple = {"chord": {"diameter": 3.2, "thickness": 0.06}, "angle": 60, "chord_length": 32}
    with pytest.raises(screen.InputError, match=words):
        assess(ALL | {"points": None, "simple_joints.brace": simple | given})


def test_variants_replace_entries_by_name(assess):
    scf = {"points.toe": {"scf": {"brace": {"Fx": 2}}}, "sections.brace": BRACE}
    variants = {"base": {}, "thick": {"sections": {"brace": BRACE | {"thickness": 0.06}}}}
    base, thick = assess(scf | ON_CUBIC | {"variants": variants}).variants
    assert thick.damage / base.damage == pytest.approx((AREA / tube(1.6, 0.06)[0]) ** 3)


SPECTRAL = {
    "loads.cases.one": {"transfer_functions": "rao.csv"},
    "loads.sea_states": [{"hs": 4, "tz": 8, "probability": 1}],
    "loads.gamma": 1,
}


@pytest.mark.parametrize("axis", ["f [Hz]", "omega [rad/s]", "period [s]"])
def test_transfer_functions_give_the_closed_form(assess, tmp_path, axis):
    frequency, one = np.geomspace(0.02, 5, 30), np.ones(30)
    first = {"f": frequency, "o": 2 * np.pi * frequency, "p": 1 / frequency}[axis[0]]
    columns = {"axial [kN/m]": 3 * one, "axial phase [deg]": 10 * one, "bending [kN·m/m]": 4 * one}
    write_csv(tmp_path / "rao.csv", {axis: first, **columns, "bending phase [deg]": 100 * one})
    point = assess(BOTH | SPECTRAL | ON_CUBIC, "narrow-band").details[0]
    # In quadrature 3 and 4 give 5 MPa for each metre, and the elevation's standard deviation is 1 m.
    unit = LIFE / 8 * 8**1.5 * gamma(2.5) / 1e12
    assert point.damage == pytest.approx(125 * unit, rel=2e-3)
    assert point.damage_alone == pytest.approx({"brace.Fx": 27 * unit, "brace.My": 64 * unit}, rel=2e-3)


def test_transfer_functions_agree_with_counting_their_series(assess, tmp_path):
    def response(f):
        return 8 / (1 - (f / 0.2) ** 2 + 0.4j * f / 0.2)

    coarse = np.linspace(0.02, 1, 200)
    write_csv(tmp_path / "rao.csv", {"f [Hz]": coarse, "axial [kN/m]": np.abs(response(coarse))})
    f = np.arange(1, 20_000) / 20_000
    density = 5 / 16 * 4**2 * 0.1**4 / f**5 * np.exp(-np.minimum(1.25 * (0.1 / f) ** 4, 200))
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(len(f)))
    force = np.fft.irfft(np.r_[0, np.sqrt(2 * density / 20_000) * response(f) * phases], 100_000) * 50_000
    write_outb(tmp_path / "run.outb", np.arange(100_000) / 5, {("axial", "kN"): force}, 3)
    counted = assess({"loads.cases.one.series": "run.outb"}).details[0]
    independent = sum(count * on_d(size) for size, count in peer.count_cycles(force)) * LIFE / 19_999.8
    assert counted.damage == pytest.approx(independent, rel=1e-6)
    fast = assess(SPECTRAL | {"loads.sea_states": [{"hs": 4, "tp": 10, "probability": 1}]}).details[0]
    assert (fast.damage, counted.spectral_damage) == pytest.approx((independent, independent), rel=0.1)
    scatter = assess(SPECTRAL | {"loads.sea_states": "hogben-north-sea"})
    assert (len(scatter.load_cases), sum(case.probability for case in scatter.load_cases)) == pytest.approx((56, 1))


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"time": TIME, "axel [kN]": SWING}, "no column is headed 'axial'. Did you mean 'axel'"),
        ({"time": TIME, "axial [kN]": 0 * SWING + 5}, "'axial' is constant"),
        ({"time": TIME, "axial [kN]": np.where(TIME == 1, np.nan, SWING)}, "run.csv:12: 'axial' holds 'NaN'"),
        ({"time": TIME % 300, "axial [kN]": SWING}, "run.csv:3002: the time runs backwards"),
        ({"time": TIME, "axial [tonnes]": SWING}, "'tonnes', which is no known unit of force"),
        ({"time": TIME, "axial [kN-m]": SWING}, "no known unit of force"),
        ({"time": TIME, "axial": SWING}, "has no unit"),
        ({"time": TIME, "axial [kN]": 1e200 * SWING}, "beyond any real load"),
        ({"step": TIME, "axial [kN]": SWING}, "no column is headed 'time'"),
    ],
)
def test_a_bad_series_is_named_and_gives_no_life(cli, joint_file, tmp_path, columns, words):
    write_csv(tmp_path / "run.csv", columns)
    done = cli("joint", joint_file())
    assert (done.status, done.out) == (2, "")
    assert words in done.err


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"points.toe.factors.brace.Fx": 25.4}, "the unit is missing"),
        ({"points.toe.factors.brace.Fx": "25.4 Pa/Nm"}, "no number with a unit that fits"),
        ({"points.toe.factors.brace.Fx": "0 Pa/N"}, "every factor is zero"),
        ({"points.toe.factors.brace.My": "1 Pa/Nm"}, "channels.brace.My: is missing"),
        ({"points.toe.scf.brace.Fx": 2}, "given in two ways"),
        ({"points.toe.scf.brace.My": 2}, "needs the member's section"),
        ({"points.toe.scf.brace.Fz": 2}, "needs lever_arm"),
        ({"points.toe.thickness": None}, "needs the wall"),
        ({"points": None}, "no read-out point"),
        ({"variants.only.points": JOINT["points"]}, "every variant replaces it"),
        ({"sections.brase": BRACE}, "Did you mean 'brace'"),
        ({"fatigue.curve": "dnv-2016/D"}, "names no environment"),
        ({"loads.channels.brace.My": "bending"}, "has no effect"),
        ({"loads.channels.brace.Fx": {"column": "axial", "unit": "N"}}, "is in kN, but"),
        ({"loads.start_up": 600}, "lower loads.start_up"),
        ({"loads.cases.one.series": "absent*.csv"}, "no file matches"),
        ({"loads.cases.one.series": ["run.csv", "r*.csv"]}, "twice"),
        ({"loads.cases.one.wind_speed": 8}, "no effect without loads.wind"),
        ({"loads.cases.two.series": "run.csv"}, "has no probability"),
        ({"loads.cases": {n: {"series": "run.csv", "probability": 0.6} for n in "ab"}}, "add up to 1.2"),
        ({"loads.sea_states": "hogben-north-sea"}, "no effect without transfer functions"),
    ],
)
def test_a_bad_joint_file_is_refused(assess, changes, words):
    with pytest.raises(screen.InputError, match=words):
        assess(changes)


def test_doubtful_records_draw_warnings(assess, tmp_path):
    kept = (TIME < 100) | ((TIME > 120) & (TIME < 300))
    series(tmp_path / "short.csv", SWING[kept], SWING[kept], TIME[kept])
    warnings = assess({"loads.cases.one": {"series": "*.csv", "probability": 0.5}}).warnings
    for warning, words in zip(warnings, ("cover 50%", "nine minutes", "differ in length", "at 99.9 s"), strict=True):
        assert words in warning


@pytest.mark.skipif(not FILES.is_dir(), reason="the reference files are not beside the project")
@pytest.mark.parametrize("name", ["loads_fast6_DLC2.3_1_cut.out", "loads_openfast_oc3spar.outb"])
def test_real_files_give_a_tower_base_moment_in_newton_metres(assess, name):
    changes = {"points.toe.factors.brace": {"My": "1.1 Pa/Nm"}, "loads.channels.brace": {"My": "TwrBsMyt"}}
    (case,) = assess(changes | {"loads.cases.one.series": str(FILES / name)}).load_cases
    assert 1e6 < case.standard_deviations["brace.My"] < 1e8


def test_memory_does_not_grow_with_the_files(assess, tmp_path):
    for seed in range(30):
        write_outb(tmp_path / f"{seed:02}.outb", TIME, {("axial", "kN"): (1 + seed) * SWING})
    peaks = []
    for pattern in ("0[0-2].outb", "0[0-2].outb", "*.outb"):
        tracemalloc.start()
        assess({"loads.cases.one.series": pattern})
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


def test_init_writes_an_example_that_runs_and_is_labelled_everywhere(cli):
    assert "Next: screen joint" in cli("init", "semisub-joint").out
    done = cli("joint", "semisub-joint.yaml", "--csv", "out.csv", "--report", "out.html", "--set", "name=<i>x")
    assert (done.status, done.out.count("synthetic forces"), "synthetic" in done.err) == (0, 6, True)
    with Path("out.csv").open(encoding="utf-8") as file:
        assert [row["synthetic"] for row in csv.DictReader(file)] == ["True"] * 24
    page = Path("out.html").read_text("utf-8")
    assert "Utilisation (synthetic forces)" in page
    assert "<i>x" not in page


def test_the_command(cli, joint_file, tmp_path):
    done = cli("joint", joint_file(), "--json", "--check", "--report", "one.html")
    assert (done.status, done.json["details"][0]["damage"]) == (1, pytest.approx(LIFE / 10 * on_d(100)))
    assert "never overwritten" in cli("joint", joint_file(), "--csv", tmp_path / "run.csv").err
    assert "Use 'screen joint semisub-joint'" in cli("run", "semisub-joint").err
    assert "Use 'screen run oc4-jacket'" in cli("joint", "oc4-jacket").err
    assert "no spectral estimator" in cli("joint", joint_file(), "--method", "hapel").err


def test_the_manual_names_every_key_and_its_joint_file_loads(tmp_path):
    docs = Path(__file__).parents[2] / "docs"
    manual = "".join((docs / page).read_text("utf-8") for page in ("guide/joint.md", "reference/joint-file.md"))
    elsewhere = schema_keys(Curve | SeaState | ScatterDiagram | MetoceanFile | JointGeometry)
    keys = {key for _, key in schema_keys(screen.Joint) - elsewhere}
    assert {key for key in keys if f"`{key}`" not in manual} == set()
    (tmp_path / "joint.yaml").write_text(re.findall(r"```yaml\n(format: 1\n.*?)```", manual, re.DOTALL)[0], "utf-8")
    assert len(screen.load_joint(tmp_path / "joint.yaml").points) == 2


# Read-out points in a case.

FOOT = {"member": "pile", "node": "mudline", "curve": "cubic"}
WELD = {"fatigue.curves.cubic": CUBIC, "fatigue.welds.mudline": FOOT | {"scf": 2}}


def pile_with_points(changes=None):
    """The waves travel along +x, which is z on an upright member, so the worst point of the weld is at ±z."""
    size = case_of(PILE).structure.sections["pile"]
    factor = 2 * size.diameter / 2 / tube(size.diameter, size.thickness)[1]
    by_scf, by_factor = {"scf": {"pile": {"My": 2}}}, {"factors": {"pile": {"My": f"{-factor} Pa/Nm"}}}
    return case_of(
        data_of(PILE, changes), WELD | {"fatigue.points": {"scf": FOOT | by_scf, "factor": FOOT | by_factor}}
    )


@pytest.mark.parametrize("method", ["dirlik", "narrow-band", "tovo-benasciutti", "hapel", "time-domain"])
def test_a_point_equals_the_weld_with_the_same_scf(method):
    if method == "time-domain":
        result = validate.validate(pile_with_points(), seeds=1, duration=120)
        found = {detail.name: detail.damage[method] for detail in result.details}
    else:
        found = {detail.name: detail.damage for detail in screen.run(pile_with_points(), method).details}
    assert (found["scf"], found["factor"]) == pytest.approx((found["mudline"],) * 2, rel=1e-6)


def test_signs_on_two_members_follow_equilibrium():
    """At a plain node the two members' x axes are opposed and their z axes agree, so My is the same in both."""

    def point(factors):
        return {"member": "pile", "node": "interface", "curve": "cubic", "factors": factors}

    one = {"My": "1 Pa/Nm"}
    points = {"one": point({"pile": one}), "sum": point({"pile": one, "tower": one})}
    points["difference"] = point({"pile": one, "tower": {"My": "-0.5 Pa/Nm"}})
    # Above the waves shear and moment swing together: the tower's push along +z bends its -z side into tension.
    points["tower"] = point({"tower": one | {"Fz": "30 Pa/N"}})
    found = damages(PILE, WELD | {"fatigue.points": points})
    assert (found["sum"], found["difference"]) == pytest.approx((8 * found["one"], found["one"] / 8), rel=1e-4)
    assert found["tower"] < 0.5 * found["one"]


def test_points_replace_a_braces_parametric_scfs():
    before = screen.run(case_of(JACKET)).details
    brace = next(detail for detail in before if detail.kind == "K")
    point = {"member": brace.member, "node": brace.node, "curve": "dnv-2016/D"}
    point["factors"] = {brace.member: {"Fx": "50 Pa/N", "My": "0.3 Pa/Nm"}}
    after = screen.run(case_of(JACKET, {"fatigue.points.crown": point}))
    others = {detail.name: detail.damage for detail in after.details if detail.name != "crown"}
    assert others == pytest.approx({detail.name: detail.damage for detail in before if detail != brace})
    assert any("1000 times too small" in warning for warning in after.warnings)


@pytest.mark.slow
def test_an_scf_follows_the_tube_and_a_fixed_factor_refuses_sizing():
    linear = {"hydrodynamics.drag": 0, "hydrodynamics.stretching": "none"}  # which compiles sooner
    case = pile_with_points(linear)
    found, wall = screen.gradient(case, "scf", "narrow-band"), "structure.sections.pile.thickness"
    thinner, thicker = (
        damages(data_of(PILE, WELD | linear), {wall: found.values[wall] + step}, "narrow-band")["mudline"]
        for step in (-1e-5, 1e-5)
    )
    assert found.gradient[wall] == pytest.approx((thicker - thinner) / 2e-5, rel=1e-3)
    assert any("are held" in warning for warning in found.warnings)
    with pytest.raises(screen.InputError, match="hold for the present tubes only"):
        screen.size(case)
