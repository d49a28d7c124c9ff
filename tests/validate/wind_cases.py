"""The cases in wind that the tests and benchmarks/wind_simulation.py share, and OpenFAST's results for them."""

from typing import NamedTuple

import numpy as np

import validate
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from tests.helpers import DATA, YEAR, case_of, table
from validate.simulation.waves import Times
from validate.simulation.wind.settling import on_rigid_support
from validate.simulation.wind.winds import Wind, Winds
from validate.studies.campaign import shared_model

NREL_5MW = {"hub_height": 90, "rotor_diameter": 126, "operating_table": "nrel-5mw"}
# A North Sea site in four lumps: below, at and above rated wind.
LUMPED_SEAS = [
    {"wind_speed": 8, "hs": 1.3, "tp": 5.7, "probability": 0.4},
    {"wind_speed": 12, "hs": 1.7, "tp": 5.9, "probability": 0.3},
    {"wind_speed": 16, "hs": 2.2, "tp": 6.4, "probability": 0.2},
    {"wind_speed": 20, "hs": 2.8, "tp": 7.0, "probability": 0.1},
]


class Reference(NamedTuple):
    """One of OpenFAST's runs in turbulent wind."""

    file: str
    turbine: str
    support: str
    wind_speed: int

    def case(self, changes=None):
        """OpenFAST had the real blades, and no wind on the tower."""
        as_run = {
            "site.sea_states.0.wind_speed": self.wind_speed,
            "turbine.operating_table": self.turbine,
            "turbine.tower_drag": 0,
        }
        return case_of(DATA / "wind" / self.file, as_run | (changes or {}))

    def ranges(self, file="response_statistics.csv", **wanted):
        """OpenFAST's equivalent range of each load, with the seeds pooled by its fourth power."""
        wanted = {"turbine": self.turbine.replace("-", ""), "wind_m_s": str(self.wind_speed)} | wanted
        powers = {}
        for row in table(f"wind/{file}"):
            if wanted.items() <= row.items() and row.get("support", self.support) == self.support:
                powers.setdefault(row["load"].replace("_axial", "_Fx"), []).append(float(row["range_m4"]) ** 4)
        return {load: np.mean(values) ** (1 / 4) for load, values in powers.items()}

    def limits(self, load):
        """Of our range over OpenFAST's."""
        if load.endswith("_SS"):
            return 0.75, 1.35
        if load == "torsion":
            return 0.85, 1.25
        return (0.85, 1.2) if load.endswith("_Fx") or self.wind_speed == 8 else (0.9, 1.15)


REFERENCES = [
    *(Reference("oc3-wind-16.yaml", "nrel-5mw", "oc3 monopile", speed) for speed in (8, 12, 16, 22)),
    Reference("iea15-wind-12.yaml", "iea-15mw", "iea monopile", 12),
    Reference("oc4-wind-16.yaml", "nrel-5mw", "oc4 jacket", 16),
]


def over_openfast(reference, changes=None, **options):
    """By method and load: the equivalent range over OpenFAST's."""
    case, theirs = reference.case(changes), reference.ranges()
    details = validate.validate(
        case, details=[name for name in case.fatigue.points if name in theirs], **options
    ).details
    cycles = case.fatigue.design_life * YEAR
    return {
        method: {d.name: (1e12 * d.damage[method] / cycles) ** (1 / 4) / theirs[d.name] for d in details}
        for method in ("time-domain", "dirlik")
    }


def winds_of(case, step):
    prepared = prepare(case)
    return Winds(shared_model(prepared, solve(prepared)), step)


def rigid_support_loads(winds, duration, step, seed=0):
    """The six loads on the turbine's node (steps, 6) in the first climate, after two minutes that are left out."""
    wind, lead = Wind(0, 0.0, (seed,)), round(120 / step)
    running = winds.rotor(wind)
    airs = winds.air(wind, Times(0.0, step, lead + round(duration / step)), np.linspace(0, 1, lead // 3), 4096)
    return np.vstack([on_rigid_support(running, air.gusts, air.samples)[0] + air.loads[:, :6] for air in airs])[lead:]


def with_wind_and_waves(example, changes=None):
    turbine = {"turbine.availability": 1} if example == "oc4-jacket-k13" else {"turbine": NREL_5MW}
    return case_of(example, turbine | {"site.sea_states": LUMPED_SEAS} | (changes or {}))


def governing(result):
    """The details with a tenth of the worst simulated damage."""
    worst = max(detail.damage["time-domain"] for detail in result.details)
    return [detail for detail in result.details if detail.damage["time-domain"] >= worst / 10]
