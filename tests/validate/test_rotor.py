"""The simulated rotor against steady momentum theory and rigid-body mechanics, and on the two models."""

from functools import cache

import numpy as np
import pytest

import screen
import validate
from screen.case.turbines import reference_turbine
from screen.environment.turbulence import Turbulence
from screen.loads.rotor.machine import machine_of
from screen.loads.rotor.operation import operating_points
from tests.helpers import DATA, PILE, case_of, deviation
from tests.validate.wind_cases import NREL_5MW, rigid_support_loads, winds_of
from validate.simulation.wind.body_loops import GENERATOR, SURGE, TILT, YAW
from validate.simulation.wind.field import polar_grid
from validate.simulation.wind.settling import bare_rotor, in_uniform_wind, on_rigid_support

STEP = 0.025
NO_GUSTS = np.zeros((2, 3, 1), np.float32)
WINDY = {
    "turbine": NREL_5MW,
    "hydrodynamics": {},
    "structure.damping_ratio": 0.03,  # which shortens the start-up
    "site.sea_states": [{"hs": 2.5, "tp": 7, "wind_speed": 14, "probability": 1}],
}
STEADY = WINDY | {"site.wind": {"turbulence": 1e-4, "shear": 0}}
BALANCED = {"turbine.mass_imbalance": 0, "turbine.aerodynamic_imbalance": 0, "turbine.tower_shadow": 0}


@cache
def rotor_of(name):
    machine = machine_of(reference_turbine(name).rotor, 1.225)
    grid = polar_grid(machine.blades.tip, machine.overhang, Turbulence(10.0, 0.0, 150.0, 0.0, 30.0))
    return machine, bare_rotor(machine, grid, STEP)


def run_for(running, seconds):
    return on_rigid_support(running, NO_GUSTS, np.zeros(round(seconds / STEP)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "wind_speed"),
    [
        *(("nrel-5mw", speed) for speed in (4.0, 8.0, 11.0, 12.0, 25.0)),
        *(("iea-15mw", speed) for speed in (4.0, 6.0, 9.0, 16.0)),
        *(("iea-22mw", speed) for speed in (6.0, 16.0)),
    ],
)
def test_a_disturbed_rotor_returns_to_the_steady_state_of_momentum_theory(name, wind_speed):
    machine, rotor = rotor_of(name)
    (point,) = operating_points(machine, np.array([wind_speed]))
    running = in_uniform_wind(machine, rotor, wind_speed)
    running.state.velocity[GENERATOR] *= 1.05
    run_for(running, 300)
    loads, azimuth = run_for(running, 30)
    thrust, _, _, torque, _, _ = (loads + running.rotor.mean_load).T
    assert deviation(thrust, point.thrust) < 0.01
    assert deviation(torque, point.torque) < 0.01
    assert deviation(np.diff(azimuth) / STEP, point.rotor_speed) < 0.002
    assert running.state.control.pitch[0] == pytest.approx(point.pitch, abs=np.radians(0.1))


@pytest.mark.slow
def test_the_pitch_loop_does_not_wind_up_below_rated_wind():
    machine, rotor = rotor_of("nrel-5mw")
    running = in_uniform_wind(machine, rotor, 9.0)
    run_for(running, 600)
    running.rotor.inflow.mean_speed[:] = 13.0
    _, azimuth = run_for(running, 60)
    assert 1 < np.diff(azimuth).max() / STEP / machine.controller.rated_speed < 1.15


def test_in_a_vacuum_a_turning_hub_feels_the_moment_of_a_gyroscope():
    machine, rotor = rotor_of("nrel-5mw")
    running = in_uniform_wind(machine, rotor, 16.0)
    state, rate = running.state, 0.01
    vacuum = rotor._replace(
        foils=rotor.foils._replace(force_factor=0 * rotor.foils.force_factor),
        control=rotor.control._replace(torque=rotor.control.torque * [[1], [0]]),
    )
    state.velocity[YAW] = rate  # which the immovable support then keeps
    loads, azimuth = run_for(type(running)(vacuum, state), 600)
    drivetrain = machine.drivetrain
    inertia = 3 * machine.modes.inertia + drivetrain.hub_inertia + drivetrain.gear_ratio * drivetrain.generator_inertia
    speed = np.diff(azimuth).mean() / STEP
    assert loads[-8000:, TILT].mean() == pytest.approx(-inertia * speed * rate, rel=0.01)


def amplitude_at(order, load):
    """Of a harmonic of the 5 MW turbine's rated speed."""
    window, time = np.hanning(len(load)), STEP * np.arange(len(load))
    return 2 * abs(window @ (load * np.exp(1j * order * 12.1 * np.pi / 30 * time))) / window.sum()


@pytest.mark.slow
def test_the_periodic_loads_have_the_sizes_that_the_case_gives():
    (point,) = operating_points(rotor_of("nrel-5mw")[0], np.array([14.0]))

    def loads(changes):
        return rigid_support_loads(winds_of(case_of(PILE, STEADY | BALANCED | changes), STEP), 100, STEP)

    shadowed = loads({"turbine.tower_shadow": 0.02})
    along_shaft = shadowed[:, :3] @ [np.cos(np.radians(5)), 0, -np.sin(np.radians(5))]
    assert amplitude_at(3, along_shaft) == pytest.approx(0.02 * point.thrust, rel=0.03)
    assert abs(shadowed[:, SURGE].mean()) < 0.002 * point.thrust
    side_force = loads({"turbine.mass_imbalance": 900})[:, 1]
    assert amplitude_at(1, side_force) == pytest.approx(900 * point.rotor_speed**2, rel=0.01)
    yaw_moment = loads({"turbine.aerodynamic_imbalance": 0.01})[:, YAW]
    assert amplitude_at(1, yaw_moment) == pytest.approx(0.01 * point.thrust * 63, rel=0.02)


def simulated(changes, **options):
    result = validate.validate(case_of(PILE, WINDY | changes), **{"seeds": 1, "duration": 60} | options)
    return [detail.damage["time-domain"] for detail in sorted(result.details, key=lambda detail: detail.name)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"site.wind.misalignment": 70}, id="across the waves", marks=pytest.mark.slow),
        pytest.param({"structure.masses.top": {"mass": 350_000}}, id="a point mass"),
        pytest.param({"turbine.availability": 0}, id="idling", marks=pytest.mark.slow),
    ],
)
def test_the_reduced_and_the_full_model_agree(changes):
    assert deviation(simulated(changes), simulated(changes, model="full")) < 0.03


@pytest.mark.slow
def test_a_top_that_is_lighter_than_its_blades_stays_stable():
    light = {"structure.masses.top": {"mass": 1000}}
    assert deviation(simulated(light), simulated(light, time_step=0.01)) < 0.15


@pytest.mark.slow
def test_seeds_repeat_and_turning_wind_and_waves_together_changes_nothing():
    usual = simulated({})
    assert simulated({}) == usual != simulated({}, first_seed=1)
    round_top = {"structure.masses.top.inertia": [4e7, 4e7, 4e7]}
    assert deviation(simulated(round_top | {"site.wave_direction": 90}), simulated(round_top)) < 0.002


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"turbine.availability": 0, "turbine.idling_thrust_coefficient": 0}, id="the tower's drag"),
        pytest.param({"turbine.availability": 0, "turbine.tower_drag": 0}, id="an idling rotor"),
        pytest.param({"turbine.hub_loads": [{"wind_speed": 14, "spectra": str(DATA / "hub_spectra.csv")}]}, id="own"),
    ],
)
@pytest.mark.slow
def test_each_other_load_of_the_wind_gives_screenings_range(changes):
    calm_sea = {"site.sea_states.0.hs": 0.01}
    moment = validate.validate(case_of(PILE, WINDY | calm_sea | changes), seeds=1).equivalent_loads[0].range
    assert moment["dirlik"] == pytest.approx(moment["time-domain"], rel=0.1)


def test_a_step_too_long_for_the_rotor_is_refused():
    with pytest.raises(screen.InputError, match="time step"):
        simulated({}, time_step=0.2)
