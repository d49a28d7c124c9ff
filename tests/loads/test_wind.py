"""Wind and rotor loads against Fredheim's tables, closed forms and the simulation."""

from dataclasses import replace

import jax
import numpy as np
import pytest

import screen
import validate
from screen.case.catalogue import sea_states
from screen.case.opening import with_overrides
from screen.case.schema.site import Wind
from screen.environment import turbulence
from screen.loads.rotor.hub_loads import hub_models
from screen.loads.rotor.operation import operating_points
from screen.methods.random_response import moments_in, random_moments
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from tests.core import solved
from tests.helpers import CUBIC, DATA, PILE, YEAR, case_of, column, damages, data_of, deviation, quick_jit, tube

TURBINE = {"hub_height": 90, "rotor_diameter": 126, "operating_table": "nrel-5mw"}
WINDY = data_of(
    PILE,
    {
        "turbine": TURBINE,
        "hydrodynamics": {},
        "site.sea_states": [{"hs": 2.5, "tp": 7, "wind_speed": 14, "probability": 1}],
    },
)
# One place on the side that the waves bend, where the worst point of a weld would move with the wind.
AT_ONE_POINT = {
    "fatigue.welds": {},
    "fatigue.girth_welds.find": False,
    "fatigue.points.foot": {"member": "pile", "node": "mudline", "curve": "dnv-2016/D", "scf": {"pile": {"My": 1}}},
}
QUIET = {
    "turbine.mass_imbalance": 0,
    "turbine.aerodynamic_imbalance": 0,
    "turbine.tower_shadow": 0,
    "site.wind.shear": 0,
}


def test_fredheims_table_6_3():
    seas = sea_states(case_of(WINDY, {"site.sea_states": "johannessen-mean"}))[1:]
    hs = [1.85, 2.09, 2.38, 2.69, 3.03, 3.39, 3.77, 4.17, 4.59, 5.02, 5.47, 5.93, 6.41, 6.90, 7.40]
    tp = [9.73, 9.74, 9.80, 9.90, 10.04, 10.19, 10.36, 10.54, 10.73, 10.93, 11.13, 11.34, 11.55, 11.76, 11.98]
    intensity = [0.31, 0.22, 0.19, 0.16, 0.15, 0.14, 0.13, 0.13, 0.13, 0.12, 0.12, 0.12, 0.11, 0.11, 0.11]
    assert [sea.wind_speed for sea in seas] == list(range(3, 32, 2))
    assert [sea.hs for sea in seas] == pytest.approx(hs, abs=0.02)
    assert [sea.tp for sea in seas] == pytest.approx(tp, abs=0.02)
    found = [
        turbulence.turbulence_at(Wind(turbulence="C"), sea.wind_speed, 90, 126).deviation / sea.wind_speed
        for sea in seas
    ]
    assert found == pytest.approx(intensity, abs=0.006)


def test_fredheims_table_6_4_which_leaves_the_height_unconverted():
    printed = [822, 1621, 1844, 1708, 1385, 1014, 680, 422, 245, 133, 68, 33, 15, 6, 3, 1]
    seas = sea_states(case_of(WINDY, {"site.sea_states": "johannessen-mean", "site.wind.shear": 0}))
    assert [sea.probability for sea in seas] == pytest.approx(np.array(printed) / 1e4, abs=1e-4)
    converted = sea_states(case_of(WINDY, {"site.sea_states": "johannessen"}))
    # The mean of the Weibull distribution at 10 m is 7.516 m/s.
    assert sum(sea.probability * sea.wind_speed for sea in converted) == pytest.approx(7.516 * 9**0.14, rel=0.01)


@pytest.mark.parametrize(("speed", "rpm"), [(8, 9.14), (14, 12.1)])
def test_the_harmonics_follow_the_rotor_speed(speed, rpm):
    changes = {"site.sea_states.0.wind_speed": speed, "site.wind.turbulence": 0, "turbine.mass_imbalance": 1000}
    # The blades' own response tilts a broad band, and so moves its peak.
    changes |= {"site.wind.shear": 0, "turbine.speed_variation": 0.01}
    frequency = np.arange(0.01, 2.72, 0.001)
    (model,) = hub_models(prepare(case_of(WINDY, changes)).turbine, frequency)
    variance = 0.001 * np.diagonal(model.spectra, axis1=1, axis2=2).real
    order = frequency / (rpm / 60)
    variance[order > 2, 1] = 0  # the blades' passing of the tower pushes sideways too
    (point,) = operating_points(prepare(case_of(WINDY)).turbine.machine, np.array([speed], float))
    assert variance[:, 1].sum() == pytest.approx((1000 * point.rotor_speed**2) ** 2 / 2, rel=1e-4)
    assert np.average(order, weights=variance[:, 1]) == pytest.approx(1, rel=1e-3)
    shadow = 0.01 * point.thrust
    assert np.sqrt(2 * variance[np.abs(order - 3) < 1, 0].sum()) == pytest.approx(shadow, rel=0.03)
    for harmonic in (3, 6, 9, 12):
        near = np.abs(order - harmonic) < 1.5
        assert order[near][variance[near, 0].argmax()] == pytest.approx(harmonic, rel=0.01)


def test_a_steady_wind_loads_the_tower_through_its_shadow_alone():
    """Several hub loads are then exactly zero. On a slope of 3, twice the shadow does eight times the damage."""
    steady = QUIET | AT_ONE_POINT | {"site.wind.turbulence": 0, "fatigue.curves": {"cubic": CUBIC}}
    steady["fatigue.points.foot"] = steady["fatigue.points.foot"] | {"curve": "cubic"}
    weak, strong = (screen.run(case_of(WINDY, steady | {"turbine.tower_shadow": share})) for share in (0.01, 0.02))
    ratio = strong.details[0].damage_alone["wind"] / weak.details[0].damage_alone["wind"]
    assert ratio == pytest.approx(8, rel=0.02)


def stiff_tower(hub_loads):
    """Too stiff to resonate, in a sea too small to matter."""
    changes = {
        "structure.material.youngs_modulus": 2e15,
        "turbine": TURBINE | {"node": "head", "tower_drag": 0, "hub_loads": [{"wind_speed": 10} | hub_loads]},
        "site": {"water_depth": 10, "sea_states": [{"hs": 0.001, "tp": 9, "wind_speed": 10, "probability": 1}]},
        "fatigue": {
            "curves": {"cubic": CUBIC},
            "welds": {"foot": {"member": "column", "node": "foot", "curve": "cubic"}},
        },
    }
    return case_of(column(-10, 87, 5.0, 0.04), changes)


def test_the_users_spectrum_gives_the_closed_form():
    stress = np.sqrt(1e10 * 0.02) * 100 * 2.5 / tube(5.0, 0.04)[1] / 1e6
    rate = np.sqrt((0.06**3 - 0.04**3) / 3 / 0.02)
    expected = 20 * YEAR * rate * (np.sqrt(8) * stress) ** 3 * 0.75 * np.sqrt(np.pi) / 1e12
    detail = screen.run(stiff_tower({"spectra": str(DATA / "hub_spectra.csv")}), "narrow-band").details[0]
    assert detail.damage == pytest.approx(expected, rel=0.01)
    assert detail.damage_alone["wind"] == pytest.approx(detail.damage, rel=1e-3)
    assert detail.damage_alone["waves"] < 1e-5 * detail.damage


@pytest.mark.slow
@pytest.mark.parametrize("sign", [1, -1])
def test_the_users_series_keeps_its_correlation_and_is_replayed(tmp_path, sign):
    time = np.arange(0, 600, 0.1)
    swing = np.sin(2 * np.pi * 0.2 * time)
    table = np.column_stack([time, 500 + 100 * swing, sign * 4 * swing])
    np.savetxt(tmp_path / "run.csv", table, delimiter=",", header="Time [s],Fx (kN),My (MN-m)", comments="")
    case = stiff_tower({"series": str(tmp_path / "run.csv")})
    stress_range = 2 * (1e5 * 100 + sign * 4e6) * 2.5 / tube(5.0, 0.04)[1] / 1e6
    exact = 20 * YEAR * 0.2 * stress_range**3 / 1e12
    damage = validate.validate(case, seeds=1, duration=600).details[0].damage
    assert damage["time-domain"] == pytest.approx(exact, rel=0.01)
    # An estimator takes a sine for Gaussian noise of the same variance.
    assert damage["narrow-band"] == pytest.approx(exact * 0.75 * np.sqrt(np.pi), rel=0.02)


def fails_because(reason):
    return pytest.mark.xfail(strict=True, raises=AssertionError, reason=reason)


def first_mode_damping():
    """The damping ratios across and along a wind at 35°, the hub's motion in the latter, and ω."""
    prepared, solution = solved(WINDY, {"site.wind.misalignment": 35})
    seas, omega = prepared.seas, np.sqrt(solution.modes.stiffness[0, :1])
    impedance = solution.loads["rotor"].reaction(seas, seas.direction(0), omega)
    at_hub = impedance.ports.shapes[:, :2]
    damping = at_hub.T @ impedance.damping[0, 0] @ at_hub
    rates, shapes = np.linalg.eigh(damping + damping.T)
    across, along = rates / 2 / (2 * omega)
    return across, along, at_hub @ shapes[:, 1], omega[0]


def test_the_rotor_damps_the_first_mode_strongly_along_the_wind_and_a_little_across_it():
    across, along, motion, omega = first_mode_damping()
    x, y = motion[:2]
    assert np.degrees(np.arctan(y / x)) == pytest.approx(35, abs=3)
    # Rigid blades in a frozen wake: the thrust's slope of 85 kN s/m, at the hub and at half the radius about it.
    tilt = np.linalg.norm(motion[3:5])
    rigid_blades = 85e3 * ((np.hypot(x, y) + 5 * tilt) ** 2 + (63 / 2 * tilt) ** 2)
    assert along == pytest.approx(rigid_blades / (2 * omega), rel=0.25)
    assert 0 < across < along / 10


@fails_because("The turning blades couple the two planes, which turns the axis of the damping.")
def test_the_strongest_damping_is_exactly_along_the_wind():
    _, _, motion, _ = first_mode_damping()
    assert motion[1] / motion[0] == pytest.approx(np.tan(np.radians(35)))


@fails_because("The blades and the generator damp motion across the wind too.")
def test_there_is_no_damping_across_the_wind():
    across, along, _, _ = first_mode_damping()
    assert abs(across) < 1e-9 * along


@fails_because("The blades give this pile about 10 %.")
def test_the_damping_along_the_wind_is_3_to_7_percent():
    _, along, _, _ = first_mode_damping()
    assert 0.03 < along < 0.07


@fails_because("The wind's own damage adds to that of waves along it, and little to that of waves across it.")
def test_the_total_damage_is_greater_with_waves_across_the_wind():
    along, across = (damages(WINDY, {"site.wind.misalignment": angle})["mudline"] for angle in (0, 90))
    assert across > 1.2 * along


@fails_because("The worst point of a weld moves between working and idling, so their worst damages do not blend.")
def test_availability_blends_the_worst_damages_of_a_weld():
    never, mostly, always = (screen.run(case_of(WINDY, {"turbine.availability": a})) for a in (0, 0.8, 1))
    working, idle = (
        next(d.damage for d in result.details if d.name == mostly.details[0].name) for result in (always, never)
    )
    assert mostly.details[0].damage_by_sea_state == pytest.approx([0.8 * working, 0.2 * idle], rel=1e-3)


@fails_because("The blades' own response tilts a broad band, and so moves its peak.")
@pytest.mark.parametrize(("speed", "rpm"), [(8, 9.14), (14, 12.1)])
def test_a_broad_band_peaks_at_its_harmonic(speed, rpm):
    changes = {"site.sea_states.0.wind_speed": speed, "site.wind.turbulence": 0, "site.wind.shear": 0}
    frequency = np.arange(0.01, 2.72, 0.001)
    (model,) = hub_models(prepare(case_of(WINDY, changes)).turbine, frequency)
    order, thrust = frequency / (rpm / 60), model.spectra[:, 0, 0].real
    for harmonic in (3, 6, 9, 12):
        near = np.abs(order - harmonic) < 1.5
        assert order[near][thrust[near].argmax()] == pytest.approx(harmonic, rel=0.01)


def test_gusts_on_a_stiff_tower_alone_give_the_variance_of_a_direct_sum():
    """Strip by strip with the coherence of each pair, where screening takes one mean gust over the height."""
    changes = {"turbine.hub_loads": [], "turbine.availability": 0, "turbine.idling_thrust_coefficient": 0}
    case = with_overrides(stiff_tower({"spectra": "none"}), changes | {"turbine.tower_drag": 0.8})
    prepared = prepare(case)
    solution, seas = solve(prepared), prepared.seas
    variances = moments_in(seas.direction(0), random_moments(seas, solution, solution.loads.values()))[0, 0, [0, 4], 0]

    gusts, height = prepared.turbine.climates[0].turbulence, 87 * (np.arange(60) + 0.5) / 60
    frequency = np.geomspace(turbulence.LOWEST_FREQUENCY, 2.7, 400)
    stress = 1.225 * 0.8 * 5.0 * gusts.mean_speed(height) * 87 / 60 * (height + 10) * 2.5 / tube(5.0, 0.04)[1] / 1e6
    coherence = np.exp(-gusts.coherence_decay(frequency)[:, None, None] * np.abs(height[:, None] - height))
    expected = np.trapezoid(gusts.spectra(frequency)[:2] * (coherence @ stress @ stress), frequency) * [1, 0.25]
    assert variances == pytest.approx(expected, rel=0.05)


def test_an_idling_rotor_has_the_thrust_and_the_moments_of_a_direct_sum_over_its_disc():
    """Square by square with the coherence of each pair, where screening expands the gust in shapes."""
    turbine = prepare(case_of(WINDY, {"site.sea_states.0.wind_speed": 28, "site.wind.grid_spacing": 0})).turbine
    on_the_axis = replace(turbine, machine=replace(turbine.machine, tilt=0.0, overhang=0.0))
    frequency = np.array([0.002, 0.02, 0.1, 0.3])
    (model,) = hub_models(on_the_axis, frequency)

    side = 126 / 40
    y, z = side * (np.indices((40, 40)).reshape(2, -1) - 19.5)
    inside = np.hypot(y, z) < 63
    y, z = y[inside], z[inside]
    force = 1.225 * 0.05 * 28 * np.pi * 63**2 / len(y)  # on each square, for a gust of 1 m/s
    loads = force * np.array([np.ones(len(y)), z, -y])
    gusts, distance = turbine.climates[0].turbulence, np.hypot(y[:, None] - y, z[:, None] - z)
    densities, decays = gusts.spectra(frequency)[0], gusts.coherence_decay(frequency)
    for found, density, decay in zip(model.spectra, densities, decays, strict=True):
        expected = density * loads @ np.exp(-decay * distance) @ loads.T
        size = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
        # Screening interpolates between decays a factor of 1.34 apart, which overstates 1/decay² by up to 4.4 %.
        assert found[np.ix_([0, 4, 5], [0, 4, 5])] / size == pytest.approx(expected / size, abs=0.044)


def test_waves_across_the_wind_do_more_damage_than_waves_along_it():
    results = (screen.run(case_of(WINDY, AT_ONE_POINT | {"site.wind.misalignment": angle})) for angle in (0, 90))
    along, across = (result.details[0].damage_alone["waves"] for result in results)
    assert across > 1.2 * along


def test_availability_blends_working_and_idling():
    never, mostly, always = (
        screen.run(case_of(WINDY, AT_ONE_POINT | {"turbine.availability": a})) for a in (0, 0.8, 1)
    )
    assert [sea.operating for sea in mostly.sea_states] == [True, False]
    working, idle = (
        next(d.damage for d in result.details if d.name == mostly.details[0].name) for result in (always, never)
    )
    assert mostly.details[0].damage_by_sea_state == pytest.approx([0.8 * working, 0.2 * idle], rel=1e-3)


def test_a_working_rotor_damps_what_the_waves_drive():
    never, always = (screen.run(case_of(WINDY, {"turbine.availability": a})) for a in (0, 1))
    assert never.details[0].damage_alone["waves"] > 5 * always.details[0].damage_alone["waves"]


@pytest.mark.parametrize("method", ["dirlik", "hapel"])
def test_turning_wind_and_waves_together_changes_nothing(method):
    usual = damages(WINDY, {"site.wind.misalignment": 30}, method)
    assert damages(WINDY, {"site.wind.direction": 101, "site.wave_direction": 71}, method) == pytest.approx(
        usual, rel=1e-6
    )


def test_a_finer_grid_and_more_modes_change_nothing():
    finer = damages(WINDY, {"analysis.refinement": {"frequencies": 2, "modes": 2}})
    assert damages(WINDY) == pytest.approx(finer, rel=0.005)
    assert prepare(case_of(WINDY)).sources["rotor"].edges[0] == pytest.approx(turbulence.LOWEST_FREQUENCY)


def test_hapel_joins_the_wind_by_the_stated_rule():
    waves = damages(WINDY, QUIET | {"site.wind.turbulence": 0}, "hapel")["mudline"]
    dirlik = next(detail for detail in screen.run(case_of(WINDY)).details if detail.name == "mudline")
    wind = dirlik.damage_alone["wind"] ** 0.4
    quadrature = ((waves**0.4 + wind) / (dirlik.damage_alone["waves"] ** 0.4 + wind)) ** 2.5
    assert damages(WINDY, None, "hapel")["mudline"] == pytest.approx(quadrature * dirlik.damage, rel=0.01)


@pytest.mark.slow
def test_the_full_model_feels_the_same_wind():
    reduced, full = (
        validate.validate(case_of(WINDY), seeds=1, duration=100, model=model) for model in ("reduced", "full")
    )
    assert (
        deviation(*([detail.damage["time-domain"] for detail in result.details] for result in (reduced, full))) < 0.03
    )


@pytest.mark.slow
def test_gradients_with_wind_equal_central_differences():
    changes = {"site.wind.misalignment": [{"angle": angle, "probability": 0.5} for angle in (0, 50)]}
    model = screen.build_model(case_of(WINDY, changes))
    gradient = quick_jit(jax.grad(lambda design: model(design).damage[0]))(model.design)
    for path, value in model.design.items():
        above, below = (damages(WINDY, changes | {path: value * (1 + h)})["mudline"] for h in (1e-4, -1e-4))
        assert gradient[path] == pytest.approx((above - below) / (2e-4 * value), rel=1e-4), path


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"turbine": None}, "without a rotor"),
        ({"site.sea_states.0.wind_speed": None, "turbine.availability": 0.9}, "has no effect"),
        ({"turbine.hub_height": 120}, "above still water"),
        ({"turbine.node": "tp"}, "Did you mean 'top'"),
        ({"turbine.operating_table": [{"wind_speed": v, "rpm": 9, "thrust": 700} for v in (3, 25)]}, "not kN"),
        ({"site.wind": {"direction": 10, "misalignment": 10}}, "Remove one"),
        ({"turbine.hub_loads": [{"wind_speed": 8, "spectra": "a.csv"}]}, "within 1.5 m/s"),
        ({"turbine.hub_loads": [{"wind_speed": 14, "spectra": str(DATA / "hub_series.csv")}]}, "no unit that fits"),
        ({"turbine.hub_loads": [{"wind_speed": 14, "series": "absent.csv"}]}, "cannot be read"),
    ],
)
def test_bad_input_is_refused(changes, words):
    with pytest.raises(screen.InputError, match=words):
        screen.run(case_of(WINDY, changes))
