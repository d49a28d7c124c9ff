"""The rotor in one climate: the cross-spectra of its loads, and its answer to the hub's motion.

Both are in the wind's axes, at hub height on the tower's axis. Two more "loads" follow the six: the gusts along and
across the wind, averaged over the tower.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays.recent import Recent, fingerprint
from screen.arrays.threads import map_on_threads
from screen.environment.turbulence import LOWEST_FREQUENCY, Turbulence
from screen.loads.rotor.installation import HIGHEST_HARMONIC, Climate, Installation
from screen.loads.rotor.linear_rotor import THRUST, TILT, YAW, LinearRotor, linearise_rotor
from screen.loads.rotor.machine import Machine
from screen.loads.rotor.operation import OperatingPoint, operating_points, rated_wind_speed
from screen.loads.rotor.periodic_loads import periodic_spectra
from screen.loads.rotor.sampled_wind import (
    MEAN_OVER_ROTOR,
    MOMENT_OVER_ROTOR,
    RotorGusts,
    rotor_gusts,
    sampled_spectra,
    unshifted_density,
)
from screen.loads.rotor.slow_wind import lasting_share, visited_speeds
from screen.loads.rotor.spells import WITHIN_SPELL, Harmonics, Spells, spells_of
from screen.loads.rotor.tower_gusts import tower_gust_spectra
from screen.structure.mesh import rigid_transform

WIDEST_VARIATION = 0.3
FINE_STEP = 0.008
"""Of the rotor's own grid, in the logarithm of the frequency, where a blade's resonance can lie."""

CrossSpectra = Complex[np.ndarray, "frequencies 6 6"]


@dataclass(frozen=True, eq=False)
class HubModel:
    spectra: Complex[np.ndarray, "frequencies 8 8"]  # one-sided, in SI; the user's own loads are not among them
    dynamic_stiffness: Complex[np.ndarray, "frequencies 6 6"]  # Z, less the inertia of the rigid rotor
    unstable_torque: float  # the share of the time in which the rotor's speed is unstable below rated wind
    unstable_pitch: float  # the same above it
    spells: Spells | None = None  # on a floater


_RECENT_MODELS = Recent[HubModel](most=64)
"""No support changes them, so the scenarios of a study and the positions of a farm share them."""


@dataclass(frozen=True, eq=False)
class _Rotor:
    """As `HubModel`, for the six loads at the hub itself and in the shaft's axes."""

    spectra: CrossSpectra
    dynamic_stiffness: Complex[np.ndarray, "frequencies 6 6"]
    per_gust: Complex[np.ndarray, "frequencies 6 gusts"]  # for the gusts that are the same all around the shaft
    unstable_torque: float = 0.0
    unstable_pitch: float = 0.0
    harmonics: Harmonics | None = None  # of one operating point, on a floater
    spells: Spells | None = None  # of them all


def rotor_frequencies(highest: float) -> Float[np.ndarray, "frequencies"]:
    """Hz: coarse up to a quarter of the rated 1P, and finest from twice that frequency."""
    rated = highest / HIGHEST_HARMONIC
    limits = [LOWEST_FREQUENCY, rated / 4, 2 * rated, highest]
    pieces = [
        np.arange(np.log(low), np.log(high), step)
        for low, high, step in zip(limits, limits[1:], (0.12, 0.02, FINE_STEP), strict=False)
    ]
    return np.append(np.exp(np.concatenate(pieces)), highest * 1.001)


def _between(
    left: Complex[np.ndarray, "*stack rows inner"], middle: Float[np.ndarray, "*stack inner inner"]
) -> Complex[np.ndarray, "*stack rows rows"]:
    """H S Hᴴ."""
    return left @ middle @ left.conj().swapaxes(-1, -2)


def _speed_variation(
    installation: Installation,
    gusts: RotorGusts,
    point: OperatingPoint,
    linear: LinearRotor,
    frequency: Float[np.ndarray, "frequencies"],
) -> float:
    """The turbine's own. A floater's pitch loop is slowed down, so there it is what the gusts give, if that is more."""
    turbine = installation.turbine
    if (
        not (installation.afloat and point.above_rated and linear.is_stable)
        or "speed_variation" in turbine.model_fields_set
    ):
        return turbine.speed_variation
    in_step = np.tensordot(unshifted_density(gusts, frequency), gusts.covariance[:, 0], 1)
    density = _between(linear.speed_per_gust[:, None], in_step)[:, 0, 0].real
    deviation = np.sqrt(np.trapezoid(density, frequency))
    return float(np.clip(deviation / point.rotor_speed, turbine.speed_variation, WIDEST_VARIATION))


def _about_point(
    installation: Installation,
    turbulence: Turbulence,
    gusts: RotorGusts,
    point: OperatingPoint,
    frequency: Float[np.ndarray, "frequencies"],
) -> _Rotor:
    linear = linearise_rotor(installation.machine, point, 2 * np.pi * frequency)
    rotor_frequency = point.rotor_speed / (2 * np.pi)
    variation = _speed_variation(installation, gusts, point, linear, frequency)

    def spectra(speed_variation: float) -> CrossSpectra:
        sampled = sampled_spectra(gusts, frequency, rotor_frequency, speed_variation)
        turbulent = _between(linear.per_gust, sampled).sum(axis=0)
        return turbulent + periodic_spectra(installation, turbulence, point, linear, frequency, speed_variation)

    harmonics = None
    if installation.afloat:
        in_spell = spectra(WITHIN_SPELL * variation).real
        harmonics = Harmonics(in_spell[:, TILT, TILT] + in_spell[:, YAW, YAW], variation, rotor_frequency)
    unstable_torque = float(not linear.is_stable and not point.above_rated)
    unstable_pitch = float(not linear.is_stable and point.above_rated)
    stiffness, per_gust = linear.dynamic_stiffness, linear.per_gust[0]
    return _Rotor(spectra(variation), stiffness, per_gust, unstable_torque, unstable_pitch, harmonics)


def _working(
    installation: Installation,
    turbulence: Turbulence,
    gusts: RotorGusts,
    rated_wind: float,
    frequency: Float[np.ndarray, "frequencies"],
) -> _Rotor:
    """The mean over the operating points that the slow wind visits."""
    machine = installation.machine
    lowest = min(rated_wind / 4, turbulence.speed)
    speeds, shares = visited_speeds(turbulence.speed, gusts.deviation_of_mean, rated_wind, lowest)
    rotors = [
        _about_point(installation, turbulence, gusts, point, frequency) for point in operating_points(machine, speeds)
    ]
    spectra = np.tensordot(shares, [rotor.spectra for rotor in rotors], 1)
    stiffness = np.tensordot(shares, [rotor.dynamic_stiffness for rotor in rotors], 1)
    per_gust = np.tensordot(shares, [rotor.per_gust for rotor in rotors], 1)

    # The slowest gusts are themselves the wandering between the points, so they feel the mean gain alone.
    slowest = (1 - lasting_share(gusts, frequency))[:, None] * unshifted_density(gusts, frequency)
    slow_gusts = np.tensordot(slowest, gusts.covariance[:, 0], 1)
    for share, rotor in zip(shares, rotors, strict=True):
        spectra -= share * _between(rotor.per_gust - per_gust, slow_gusts)
    unstable_torque = float(shares @ [rotor.unstable_torque for rotor in rotors])
    unstable_pitch = float(shares @ [rotor.unstable_pitch for rotor in rotors])
    harmonics = [rotor.harmonics for rotor in rotors if rotor.harmonics]
    spells = spells_of(harmonics, shares, frequency) if harmonics else None
    return _Rotor(spectra, stiffness, per_gust, unstable_torque, unstable_pitch, spells=spells)


def _idling(
    installation: Installation, turbulence: Turbulence, gusts: RotorGusts, frequency: Float[np.ndarray, "frequencies"]
) -> _Rotor:
    """A rigid disc with the drag ½ ρ A Ct U², whose slope c = ρ A Ct U (N s/m) both loads and damps it.

    The thrust is c times the mean of the gust u over the disc. The tilt moment is c times the mean of u r sin ψ, and
    the yaw moment has −cos ψ. Only the gust's orders ±1 have such a mean, so each moment has the spectrum

        S_M = ½ (c R)² mᵀ S₁ m        (N·m)²/Hz

    for the shapes' cross-spectra S₁ in order 1, and their moments m. The three loads are uncorrelated.
    """
    turbine = installation.turbine
    area = np.pi / 4 * turbine.rotor_diameter**2
    slope = installation.machine.air_density * area * turbine.idling_thrust_coefficient * turbulence.speed
    per_gust = np.zeros((len(frequency), 6, len(MEAN_OVER_ROTOR)), complex)
    per_gust[:, THRUST] = slope * MEAN_OVER_ROTOR
    to_density = unshifted_density(gusts, frequency)
    spectra = _between(per_gust, np.tensordot(to_density, gusts.covariance[:, 0], 1))

    gradient = to_density @ (gusts.covariance[:, 1] @ MOMENT_OVER_ROTOR @ MOMENT_OVER_ROTOR)
    spectra[:, TILT, TILT] = spectra[:, YAW, YAW] = (slope * turbine.rotor_diameter / 2) ** 2 * gradient / 2

    # The mean square of a lever arm over the swept area is R²/4.
    lever = turbine.rotor_diameter**2 / 16
    damping = slope * np.diag([1, 0, 0, 0, lever, lever])
    return _Rotor(spectra, 2j * np.pi * frequency[:, None, None] * damping, per_gust)


def shaft_to_tower(machine: Machine) -> Float[np.ndarray, "6 6"]:
    """Takes loads from the shaft's axes at the hub to the wind's axes on the tower's axis."""
    cos, sin = np.cos(machine.tilt), np.sin(machine.tilt)
    turn = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
    return rigid_transform(np.array([-machine.overhang, 0.0, 0.0])).T @ np.kron(np.eye(2), turn)


def hub_models(installation: Installation, frequency: Float[np.ndarray, "frequencies"]) -> list[HubModel]:
    """For each of the installation's climates."""
    machine = installation.machine
    rated_wind, to_tower = rated_wind_speed(machine), shaft_to_tower(machine)

    def in_climate(climate: Climate) -> HubModel:
        turbulence = climate.turbulence
        gusts = rotor_gusts(turbulence, machine.blades.tip, (LOWEST_FREQUENCY, installation.highest_frequency))
        if climate.operating:
            rotor = _working(installation, turbulence, gusts, rated_wind, frequency)
        else:
            rotor = _idling(installation, turbulence, gusts, frequency)
        on_tower, with_rotor = tower_gust_spectra(turbulence, machine.blades.tip, gusts, frequency)

        spectra = np.zeros((len(frequency), 8, 8), complex)
        spectra[:, [6, 7], [6, 7]] = on_tower
        if climate.own_loads is None:
            spectra[:, :6, :6] = to_tower @ rotor.spectra @ to_tower.T
            spectra[:, :6, 6] = np.einsum("fig,fg->fi", rotor.per_gust, with_rotor) @ to_tower.T
            spectra[:, 6, :6] = spectra[:, :6, 6].conj()
        stiffness = to_tower @ rotor.dynamic_stiffness @ to_tower.T
        spells = rotor.spells if climate.own_loads is None else None
        return HubModel(spectra, stiffness, rotor.unstable_torque, rotor.unstable_pitch, spells)

    of_rotor = fingerprint(
        installation.turbine.model_dump_json(exclude_unset=True), installation.afloat, machine, frequency
    )

    def remembered(index: int) -> HubModel:
        climate = installation.climates[index]
        key = of_rotor + fingerprint(climate.turbulence, climate.operating, climate.own_loads is None)
        return _RECENT_MODELS.get(key, partial(in_climate, climate))

    with map_on_threads(remembered, len(installation.climates)) as models:
        return list(models)
