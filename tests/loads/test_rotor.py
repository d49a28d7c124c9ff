"""The parts of the linear rotor against closed forms and direct sums."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import hankel2
from scipy.stats import norm

from screen.case.schema.rotor import Drivetrain, Rotor
from screen.case.turbines import REFERENCE_DIAMETERS, reference_turbine
from screen.environment.turbulence import Turbulence
from screen.loads.rotor.blades import BLADES
from screen.loads.rotor.linear_aerodynamics import lift_lag, linearise_stations
from screen.loads.rotor.linear_blade import structural_stiffness
from screen.loads.rotor.linear_rotor import THRUST, TILT, TORQUE, YAW, linearise_rotor
from screen.loads.rotor.machine import machine_of
from screen.loads.rotor.operation import OperatingPoint, operating_points, rated_wind_speed
from screen.loads.rotor.sampled_wind import rotor_gusts, sampled_spectra
from screen.loads.rotor.scaling import quickened, scaled
from screen.loads.rotor.slow_wind import visited_speeds
from screen.loads.rotor.steady_wind import tower_dip

NREL = machine_of(reference_turbine("nrel-5mw").rotor, 1.225)
RIGID = replace(NREL, modes=replace(NREL.modes, omega=1e4 * NREL.modes.omega), drivetrain=Drivetrain())


def point_at(machine, wind_speed):
    return operating_points(machine, np.array([wind_speed], float))[0]


@pytest.mark.parametrize("name", REFERENCE_DIAMETERS)
def test_a_bundled_rotor_has_the_diameter_that_it_is_listed_with(name):
    assert reference_turbine(name).rotor.diameter == REFERENCE_DIAMETERS[name]


def test_the_5_mw_rotor_has_jonkmans_figures():
    """Jonkman et al. (2009): the blades' mass, the rated wind speed, and the pitch at 16, 20 and 25 m/s."""
    assert NREL.rigid_inertia[0] / BLADES == pytest.approx(17740, rel=0.01)
    assert rated_wind_speed(NREL) == pytest.approx(11.4, abs=0.1)
    pitches = [np.degrees(point_at(NREL, speed).pitch) for speed in (16, 20, 25)]
    assert pitches == pytest.approx([12.06, 17.47, 23.47], abs=0.35)


@pytest.fixture(scope="module")
def uniform_blade():
    """50 m long, of 200 kg/m, clamped on the axis, and four times as stiff edgewise."""
    data = reference_turbine("nrel-5mw").rotor.model_dump()
    section = {"mass": 200, "flap_stiffness": 1e9, "edge_stiffness": 4e9}
    data["blade"]["structure"] = [section | {"radius": radius} for radius in (0, 50)]
    data["blade"]["aerodynamics"] = data["blade"]["aerodynamics"][:8]
    return machine_of(Rotor.model_validate(data | {"cone": 0}), 1.225)


def test_a_uniform_blade_has_the_cantilevers_frequencies(uniform_blade):
    unit = np.sqrt(1e9 / (200 * 50**4))
    assert uniform_blade.modes.omega / unit == pytest.approx([3.5160, 2 * 3.5160, 22.034], rel=1e-3)


def test_turning_stiffens_it_by_southwells_coefficients(uniform_blade):
    """ω² rises by 1.193 Ω² flapwise, and by Ω² less in the rotor's plane."""
    at_rest, turning = (OperatingPoint(10.0, speed, 0.0, 0.0, 0.0, False) for speed in (0.0, 1.0))
    before, after = (structural_stiffness(uniform_blade, point, np.zeros(1), 0)[0] for point in (at_rest, turning))
    assert np.diag(after - before).real[2:4] == pytest.approx([1.193, 0.193], abs=2e-3)


def test_the_lift_lags_as_theodorsens_function():
    stations = linearise_stations(NREL, point_at(NREL, 16))
    reduced = np.array([0.05, 0.2, 0.5])
    exact = hankel2(1, reduced) / (hankel2(1, reduced) + 1j * hankel2(0, reduced))
    assert lift_lag(stations, reduced / stations.chord_time[10])[:, 10] == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize(("name", "speed"), [("nrel-5mw", 9), ("nrel-5mw", 16), ("iea-22mw", 10), ("iea-15mw", 14)])
def test_a_very_slow_gust_follows_the_steady_curve_of_thrust(name, speed):
    machine = machine_of(reference_turbine(name).rotor, 1.225)
    below, point, above = operating_points(machine, speed + np.array([-0.25, 0, 0.25]))
    gain = linearise_rotor(machine, point, np.array([1e-5])).per_gust[0, 0, THRUST, 0]
    assert gain == pytest.approx((above.thrust - below.thrust) / 0.5, rel=0.06)


def test_a_hub_that_moves_upwind_feels_a_gust():
    omega = np.array([0.1, 0.5, 2.0])
    linear = linearise_rotor(RIGID, point_at(NREL, 16), omega)
    per_velocity = linear.dynamic_stiffness[:, :, THRUST] / (1j * omega[:, None])
    assert RIGID.blades.facing * per_velocity == pytest.approx(linear.per_gust[0, :, :, 0], rel=1e-4, abs=1)


def test_in_a_vacuum_a_rigid_rotor_is_a_gyroscope_that_takes_no_roll():
    point, omega = point_at(NREL, 16), np.array([0.3, 2.0])
    idle = replace(RIGID.controller, constant_power=False)
    stiffness = linearise_rotor(replace(RIGID, air_density=1e-12, controller=idle), point, omega).dynamic_stiffness
    inertia = RIGID.rigid_inertia[TORQUE]
    expected = np.zeros_like(stiffness)
    # The load on the hub is −Z θ, and a spin H about x that turns at θ′ pushes back with −θ′ × H.
    expected[:, TILT, YAW] = 1j * omega * inertia * point.rotor_speed
    expected[:, YAW, TILT] = -expected[:, TILT, YAW]
    expected[:, TORQUE, TORQUE] = omega**2 * inertia
    assert stiffness == pytest.approx(expected, abs=1e-5 * inertia)


def test_the_pitch_loop_damps_a_quick_surge_and_drives_a_slow_one():
    omega = 2 * np.pi * np.array([0.03, 0.3])
    slow, quick = linearise_rotor(NREL, point_at(NREL, 13), omega).dynamic_stiffness[:, THRUST, THRUST].imag
    assert slow < 0 < quick


@pytest.mark.parametrize(("factor", "stable"), [(0.3, True), (1, True), (8, False)])
def test_a_pitch_loop_that_is_too_quick_for_its_filter_is_unstable(factor, stable):
    machine = replace(NREL, controller=quickened(NREL.controller, factor))
    assert linearise_rotor(machine, point_at(NREL, 16), np.geomspace(0.005, 15, 400)).is_stable == stable


@pytest.mark.parametrize("speed", [8, 16])
def test_a_scaled_rotor_obeys_the_laws_of_similarity(monkeypatch, speed):
    """With its mass as the cube of its size, forces go as L² V², and times as L/V."""
    monkeypatch.setattr("screen.loads.rotor.scaling.MASS_EXPONENT", 3.0)
    length, wind, omega = 1.4, 0.9, np.geomspace(0.01, 15, 9)
    larger = scaled(NREL, length, wind)
    usual = linearise_rotor(NREL, point_at(NREL, speed), omega)
    found = linearise_rotor(larger, point_at(larger, wind * speed), omega * wind / length)
    per_gust = length**2 * wind * np.repeat([1, length], 3)
    assert found.per_gust == pytest.approx(per_gust[:, None] * usual.per_gust, rel=1e-6, abs=1e-3)


def test_kaimals_spectra_hold_their_variances():
    turbulence = Turbulence(12.0, 2.0, 90.0, 0.14)
    variances = [quad(lambda f, row=row: turbulence.spectra(np.array([f]))[row, 0], 0, np.inf)[0] for row in range(3)]
    assert variances == pytest.approx([4, 4 * 0.8**2, 1], rel=1e-5)


@pytest.mark.parametrize("frequency", [0.01, 0.1, 0.3, 1.0, 5.0])
def test_the_decay_on_a_grid_gives_the_coherent_area_of_its_cells(frequency):
    turbulence, frequencies = Turbulence(12.0, 2.0, 90.0, 0.14, grid_spacing=8.0), np.array([frequency])
    steps = 8.0 * np.arange(-150, 151)
    summed = 8.0**2 * np.exp(-turbulence.coherence_decay(frequencies) * np.hypot(steps[:, None], steps)).sum()
    assert 2 * np.pi / turbulence.decay_on_grid(frequencies) ** 2 == pytest.approx([summed], rel=0.08)


@pytest.mark.parametrize("whirl", [0, 1])
def test_the_bands_are_those_of_three_blades_turning_through_the_turbulence(whirl):
    """Sums the correlation of every pair of places on the blades over lag, with no Fourier orders."""
    turbulence, turning, radii = Turbulence(14.0, 2.25, 90.0, 0.14), 0.2, 63 * (np.arange(20) + 0.5) / 20
    edges = np.concatenate([np.geomspace(1 / 1200, 0.01, 20)[:-1], np.arange(0.01, 2.7, 0.0025)])
    frequency, lag, distance = (edges[1:] + edges[:-1]) / 2, np.arange(0, 60, 0.08), np.linspace(0, 126**0.5, 300) ** 2
    cross = (
        turbulence.spectra(frequency)[0]
        * np.diff(edges)
        * np.exp(-np.outer(distance, turbulence.coherence_decay(frequency)))
    )
    correlation = np.cos(2 * np.pi * np.outer(lag, frequency)) @ cross.T
    of_sum = np.zeros(len(lag))
    for index, time in enumerate(lag):
        for apart in 2 * np.pi * (turning * time + np.arange(3) / 3):
            gaps = np.sqrt(np.maximum(radii[:, None] ** 2 + radii**2 - 2 * np.outer(radii, radii) * np.cos(apart), 0))
            of_sum[index] += np.cos(whirl * apart) * np.interp(gaps, distance, correlation[index]).mean() / 3

    fine = np.arange(0.3, 1.5, 0.002)
    sampled = sampled_spectra(rotor_gusts(turbulence, 63.0, (1 / 1200, 2.7)), fine, turning, 0.01)[:, :, 0, 0]
    density = sampled[0] if whirl == 0 else sampled[1:].mean(axis=0)
    taper = np.cos(np.pi / 2 * lag / 60) ** 2 * np.where(lag == 0, 0.5, 1)
    for low, high in ((0.3, 0.9), (0.9, 1.5)):
        window = 4 * 0.08 * taper * (high * np.sinc(2 * high * lag) - low * np.sinc(2 * low * lag))
        assert 0.002 * density[(low <= fine) & (fine < high)].sum() == pytest.approx(of_sum @ window, rel=0.05)


@pytest.mark.parametrize("mean", [9.5, 11.4, 13])
def test_the_operating_points_have_the_slow_winds_moments_on_each_side_of_rated(mean):
    speeds, shares = visited_speeds(mean, 1.5, 11.4, 1.0)
    assert shares[speeds > 11.4].sum() == pytest.approx(norm.sf(11.4, mean, 1.5), abs=1e-3)
    assert shares @ speeds == pytest.approx(mean)
    assert shares @ (speeds - mean) ** 2 == pytest.approx(1.5**2, rel=2e-3)
    assert shares @ np.maximum(speeds - 11.4, 0) == pytest.approx(quad(norm(mean, 1.5).sf, 11.4, 30)[0], rel=2e-3)


def test_the_dip_before_the_tower_is_that_of_potential_flow():
    """The flow round a cylinder of radius a has u − iv = U (1 − a²/ζ²) at ζ = x + iy."""
    plain, azimuth = replace(NREL, tilt=0.0, cone=0.0), np.radians([-90, -80, -60, 90])
    place = plain.overhang + 40j * np.cos(azimuth[:3])
    assert tower_dip(plain, np.array([40.0]), azimuth)[0] == pytest.approx([*(1 / place**2).real, 0])
