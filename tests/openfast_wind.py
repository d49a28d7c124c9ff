"""The rotor beside OpenFAST and the published steady tables, measured once for the tests and for benchmarks/wind.py."""

from collections import defaultdict

import numpy as np

import screen
from screen.case.turbines import reference_turbine
from screen.loads.rotor.hub_loads import hub_models, rotor_frequencies
from screen.loads.rotor.machine import machine_of
from screen.loads.rotor.momentum import section_forces, steady_flow
from screen.pipeline.prepare import prepare
from tests.helpers import DATA, YEAR, case_of, table

# The case, its support in OpenFAST's results, and the wind speed.
RUNS = [
    *(("oc3-wind-16", "oc3 monopile", speed) for speed in (8, 12, 16, 22)),
    ("iea15-wind-12", "iea monopile", 12),
    ("oc4-wind-16", "oc4 jacket", 16),
]
HUB_HEIGHTS = {"nrel-5mw": 90, "iea-15mw": 150, "iea-22mw": 170}
# ROSCO's toolbox, which wrote the first two tables, always takes a shear of 0.2.
TABLE_SHEAR = {"nrel-5mw": 0.2, "iea-15mw": 0.2, "iea-22mw": 0.0}


def wind_case(name, speed, changes=None):
    return case_of(DATA / "wind" / f"{name}.yaml", {"site.sea_states.0.wind_speed": speed} | (changes or {}))


def range_ratios(name, support, speed, changes=None):
    """By load: our equivalent range over OpenFAST's, with its seeds pooled by the fourth power."""
    fourth_powers = defaultdict(list)
    for row in table("wind/response_statistics.csv"):
        if (row["support"], row["wind_m_s"]) == (support, str(speed)):
            fourth_powers[row["load"].replace("_axial", "_Fx")].append(float(row["range_m4"]) ** 4)
    details = screen.run(wind_case(name, speed, changes)).details
    ours = {detail.name: detail.damage * 1e12 / (20 * YEAR) for detail in details}
    return {load: (ours[load] / np.mean(powers)) ** 0.25 for load, powers in fourth_powers.items() if load in ours}


def hub_ratios(name, speed, band):
    """For the six hub loads: our standard deviation over OpenFAST's on a rigid support, at ``3P`` or ``6P``."""
    turbine = prepare(wind_case(name, speed)).turbine
    frequency = rotor_frequencies(turbine.highest_frequency)
    density = np.diagonal(hub_models(turbine, frequency)[0].spectra, axis1=1, axis2=2).real[:, :6]
    which, rpm = ("iea15mw", 7.5) if "iea" in name else ("nrel5mw", 9.13 if speed == 8 else 12.1)
    inside = np.abs(frequency * 60 / rpm - int(band[0])) < 1.5
    variances = defaultdict(list)
    for row in table("wind/hub_statistics.csv"):
        if (row["turbine"], row["wind_m_s"], row["variant"]) == (which, str(speed), "base"):
            variances[row["load"]].append((1000 * float(row[f"sd_{band}"])) ** 2)
    ours = np.trapezoid(density[inside], frequency[inside], axis=0)
    return np.sqrt(ours / [np.mean(seeds) for seeds in variances.values()])


def steady_ratios(row, shear):
    """Our thrust and torque over those of a row of steady_coefficients.csv, as the mean over a turn in sheared wind."""
    rotor = reference_turbine(row["turbine"]).rotor
    blades, radius, wind = machine_of(rotor, 1.225).blades, rotor.diameter / 2, float(row["wind_m_s"])
    above_hub = np.outer(np.sin(np.pi / 4 * (np.arange(8) + 0.5)), blades.radius)
    winds = blades.facing * wind * (1 + above_hub / HUB_HEIGHTS[row["turbine"]]) ** shear
    motion = np.broadcast_to(float(row["tip_speed_ratio"]) * wind / radius * blades.radius, winds.shape)
    pitch = np.full((8, 1), np.radians(float(row["pitch_deg"])))
    along_x, along_t = section_forces(blades, steady_flow(blades, winds, motion, pitch), pitch, 1.225)
    pressure_force = 1.225 / 2 * np.pi * radius**2 * wind**2
    thrust = 3 * along_x.sum(axis=1).mean() / (pressure_force * float(row["thrust_coefficient"]))
    torque = 3 * (along_t @ blades.radius).mean() / (pressure_force * radius * float(row["torque_coefficient"]))
    return thrust, torque
