"""The four ways to give a turbine, and the turbines that do not fit their case."""

import numpy as np
import pytest

import screen
from screen.case.turbines import REFERENCE_DIAMETERS, reference_turbine, table_warnings
from screen.loads.rotor.installation import case_machine
from screen.loads.rotor.machine import machine_of
from screen.loads.rotor.operation import operating_points
from screen.pipeline.prepare import prepare
from screen.studies.explanation.validity import rotor_warnings
from tests.helpers import DATA, case_of, damages
from tests.loads.test_wind import WINDY

IEA15 = DATA / "wind" / "iea15-wind-12.yaml"
NO_TABLE = {"turbine.operating_table": None}
# The 5 MW rotor as Branlard computed it for welib (MIT licence): wind speed, rpm and thrust.
WELIB = [(5, 7.5, 171700), (7, 8.46, 301000), (9, 10.26, 477900), (11, 11.87, 682600), (12, 12.1, 596200)]
WELIB += [(15, 12.1, 414900), (20, 12.1, 313500), (25, 12.1, 273500)]


def rows(table):
    return [{"wind_speed": speed, "rpm": rpm, "thrust": thrust} for speed, rpm, thrust in table]


def machine(changes):
    return case_machine(case_of(WINDY, changes).turbine, 1.225)[0]


@pytest.mark.slow
def test_the_5_mw_by_name_by_power_by_table_and_in_full_is_one_turbine():
    named = damages(WINDY)
    in_full = reference_turbine("nrel-5mw").rotor.model_dump(exclude_unset=True)
    assert damages(WINDY, NO_TABLE | {"turbine.rotor": in_full}) == pytest.approx(named, rel=1e-9)
    assert damages(WINDY, NO_TABLE | {"turbine.rated_power": 5e6}) == pytest.approx(named, rel=1e-9)
    assert damages(WINDY, {"turbine.operating_table": rows(WELIB)}) == pytest.approx(named, rel=0.06)


@pytest.mark.parametrize(("power", "diameter"), [(3.6e6, 120), (8e6, 164)])
def test_a_turbine_of_a_rated_power_makes_that_power_and_is_labelled_as_scaled(power, diameter):
    changes = NO_TABLE | {"turbine.rated_power": power, "turbine.rotor_diameter": diameter}
    (point,) = operating_points(machine(changes), np.array([18.0]))
    assert 0.944 * point.torque * point.rotor_speed == pytest.approx(power, rel=1e-3)  # the generator's efficiency
    result = screen.run(case_of(WINDY, changes))
    assert f"scaled to {diameter} m and {power / 1e6:g} MW" in result.conventions["rotor"]
    assert any("scaled reference turbine" in warning for warning in result.warnings)


def test_a_rotor_that_is_fitted_to_a_table_runs_as_the_table_says():
    turbine = case_of("lattice-tower").turbine
    table = turbine.operating_table[1:]
    points = operating_points(case_machine(turbine, 1.225)[0], np.array([row.wind_speed for row in table], float))
    assert [30 / np.pi * point.rotor_speed for point in points] == pytest.approx([row.rpm for row in table], rel=0.04)
    assert [point.thrust for point in points] == pytest.approx([row.thrust for row in table], abs=0.06 * 1.21e6)


@pytest.mark.slow
def test_the_15_mw_table_which_holds_its_lowest_speed_loads_the_tower_as_the_named_turbine_does():
    """The waves come across the wind, where they feel any damping that the torque loop adds or takes."""
    seas = [{"hs": 1.2, "tp": 5.9, "wind_speed": speed, "probability": 0.2} for speed in (3, 5, 7, 8, 10)]
    changes = {"site.sea_states": seas, "site.wind.misalignment": 90}
    changes["fatigue.girth_welds.find"] = False  # the points alone have a slope of 4, whose root is a range
    changes["hydrodynamics"] = {"drag": 0, "inertia": 2, "diffraction": True}
    by_rows = screen.run(case_of(IEA15, changes))
    by_name = screen.run(case_of(IEA15, changes | {"turbine.operating_table": "iea-15mw"}))
    expected = {detail.name: detail.damage_by_wind_speed for detail in by_name.details}
    for detail in by_rows.details:
        range_ratios = np.divide(detail.damage_by_wind_speed, expected[detail.name]) ** 0.25
        assert range_ratios == pytest.approx(np.ones(5), abs=0.04), detail.name
    assert not any("unstable" in warning for warning in by_rows.warnings)


@pytest.mark.parametrize("held", [5.0, 6.5, 7.5])
def test_a_fitted_torque_loop_is_damped_at_every_speed(held):
    """By the roots of J s (1 + 2ζ s/ω + s²/ω²) + dQ/dΩ, with no help from the air. At 7.5 rpm the speed is fixed."""
    turbine = case_of(IEA15).turbine
    table = [row.model_copy(update={"rpm": max(row.rpm, held)}) for row in turbine.operating_table]
    fitted, _ = case_machine(turbine.model_copy(update={"operating_table": table}), 1.225)
    controller, inertia, omega = fitted.controller, fitted.spinning_inertia, fitted.controller.filter_omega
    assert np.all(np.diff(controller.torque_speeds) >= 0)
    speeds = np.linspace(controller.torque_speeds[0], controller.rated_speed, 500)
    steepest = np.gradient(controller.torque(speeds), speeds).max()
    poles = np.roots([inertia / omega**2, 1.4 * inertia / omega, inertia, steepest])
    assert np.min(-poles.real / np.abs(poles)) > 0.3
    points = operating_points(fitted, np.array([row.wind_speed for row in table[2:]], float))
    # The torque needs this range of speed to rise from nothing to rated.
    band = controller.rated_torque / steepest
    wanted = [np.pi / 30 * row.rpm for row in table[2:]]
    assert [point.rotor_speed for point in points] == pytest.approx(wanted, abs=band)


def test_a_torque_that_rises_too_steeply_is_named_as_the_unstable_loop():
    rotor = reference_turbine("iea-15mw").rotor.model_dump(
        exclude_unset=True, exclude={"controller": {"tip_speed_ratio"}}
    )
    rotor["controller"]["torque"] = [{"rpm": 4.9, "torque": 0}, {"rpm": 5, "torque": 9e6}]
    result = screen.run(case_of(IEA15, NO_TABLE | {"turbine.rotor": rotor, "site.sea_states.0.wind_speed": 5}))
    (warning,) = (warning for warning in result.warnings if "unstable" in warning)
    assert "torque loop is unstable at 5 m/s" in warning


def test_a_thrust_slope_sets_the_damping():
    def chord(slope):
        table = [row | {"thrust_slope": slope * row["rpm"] / 12.1} for row in rows(WELIB)]
        return machine({"turbine.operating_table": table}).blades.chord

    # Frozen, the 5 MW rotor's own slope at rated speed is about 85 kN s/m.
    assert chord(85e3) == pytest.approx(machine({}).blades.chord, rel=0.1)
    assert chord(120e3) / chord(80e3) == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"turbine.rotor_diameter": 170}, "'nrel-5mw' has a rotor of 126 m"),
        ({"turbine.operating_table": "iea-15mw"}, "'iea-15mw' has a rotor of 241.94 m"),
        ({"turbine.operating_table": "iea15mw"}, "Did you mean 'iea-15mw'"),
        ({"turbine.operating_table": rows((v, n, t / 4) for v, n, t in WELIB)}, "thrust coefficient of 0.22"),
        ({"turbine.operating_table": rows((v, n, t * 4) for v, n, t in WELIB)}, "thrust coefficient of 2.9"),
        ({"turbine.operating_table": rows((v, 2 * n, t) for v, n, t in WELIB)}, "speed of 160 m/s"),
        ({"turbine.operating_table": rows((v, n * np.pi / 30, t) for v, n, t in WELIB)}, "8 m/s.*not rad/s"),
        ({"turbine.operating_table": rows(WELIB), "turbine.rotor_diameter": 200}, "thrust coefficient of 0.36"),
        ({"turbine.operating_table": rows(WELIB), "turbine.rotor_diameter": 90}, "thrust coefficient of 1.45"),
        ({"turbine.operating_table": rows(WELIB[3:]), "turbine.rotor_diameter": 190}, "speed of 120 m/s"),
        (NO_TABLE | {"turbine.rated_power": 15e6}, "1203 W for each m²"),
        (NO_TABLE | {"turbine.rated_power": 5}, "not kW or MW"),
        (NO_TABLE, "exactly one of operating_table, rated_power, rotor"),
        ({"turbine.hub_height": 78}, "7 m below the structure's top"),
    ],
)
def test_a_turbine_that_does_not_fit_is_refused(changes, words):
    with pytest.raises(screen.InputError, match=words):
        case_of(WINDY, changes)


@pytest.mark.parametrize(
    ("changes", "words", "doubted"),
    [
        ({"structure.masses.top.mass": 30_000}, "the blades weigh 53 t", False),
        ({"structure.masses.top.mass": 948_000}, "76 kg for each m² of a rotor of 126 m", None),
        ({"structure.masses.top.mass": 75_000}, "6 kg for each m²", None),
        ({"turbine.operating_table": rows(WELIB), "turbine.rotor_diameter": 160}, "coefficient of 0.56", None),
        ({"turbine.controller_frequency": 0.4}, "pitch loop is unstable at 14 m/s", None),
        ({"structure.supports.mudline": {"stiffness": [1e10, 1e10, 1e10, 1e9, 1e9, 1e11]}}, "without damping", True),
    ],
)
def test_a_doubtful_turbine_is_warned_of(changes, words, doubted):
    result = screen.run(case_of(WINDY, changes))
    assert any(words in warning for warning in result.warnings)
    assert doubted is None or result.details[0].needs_validation == doubted


@pytest.mark.parametrize(
    ("table", "diameter", "words"),
    [
        (WELIB, 104, "thrust coefficient of 1.08"),
        ([(3, 7, 75e3), (11.4, 12.1, 730e3), (25, 12.1, 275e3)], 160, "thrust coefficient of 0.46"),
        ([(v, 1.45 * n, t) for v, n, t in WELIB], 126, "speed of 116 m/s"),
        ([(v, 0.6 * n, t) for v, n, t in WELIB], 126, "speed of 48 m/s"),
    ],
)
def test_unusual_rows_open_with_a_warning(table, diameter, words):
    case = case_of(WINDY, {"turbine.operating_table": rows(table), "turbine.rotor_diameter": diameter})
    (warning,) = table_warnings(case.turbine)
    assert words in warning


@pytest.mark.parametrize("name", REFERENCE_DIAMETERS)
def test_the_rows_of_each_reference_turbine_pass_in_silence(name):
    own = machine_of(reference_turbine(name).rotor, 1.225)
    points = operating_points(own, np.arange(3.0, 26))
    table = rows((point.wind_speed, 30 / np.pi * point.rotor_speed, point.thrust) for point in points)
    case = case_of(IEA15, {"turbine.operating_table": table, "turbine.rotor_diameter": REFERENCE_DIAMETERS[name]})
    assert table_warnings(case.turbine) == []


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([(4, 7, 110e3), *WELIB], None),
        ([(4, 7, 110e3), *WELIB[:4]], "ends at 11 m/s, which is taken as cut-out. The rotor therefore idles for 27% "),
        (WELIB[4:], "starts at 12 m/s, which is taken as cut-in. The rotor therefore idles for 45% "),
    ],
)
def test_a_table_that_is_cut_short_is_warned_of_with_the_time_that_it_costs(table, words):
    """Any rotor idles at 2 and 28 m/s, and for a tenth of the rest."""
    shares = {2: 0.15, 8: 0.5, 16: 0.3, 28: 0.05}
    seas = [{"hs": 2, "tp": 7, "wind_speed": speed, "probability": share} for speed, share in shares.items()]
    changes = {"turbine.operating_table": rows(table), "turbine.availability": 0.9, "site.sea_states": seas}
    warnings = [each for each in rotor_warnings(prepare(case_of(WINDY, changes))) if "scaled reference" not in each]
    assert [words in warning for warning in warnings] == ([True] if words else [])
