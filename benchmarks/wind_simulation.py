"""The simulated rotor against OpenFAST, and screening against it, for docs/theory/validation.md and wind.md.

Fifteen processor minutes. Usage: python -m benchmarks.wind_simulation [openfast] [hub] [screening] [convergence]
"""

import sys
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np

import validate
from screen.case.geometry.expansion import expand
from tests.validate.wind_cases import (
    LUMPED_SEAS,
    REFERENCES,
    governing,
    over_openfast,
    rigid_support_loads,
    winds_of,
    with_wind_and_waves,
)

SEEDS = 4
LOADS = ("mud_FA", "base_FA", "mud_SS", "base_SS", "torsion")
HUB_LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def span(ratios):
    return f"{min(ratios):.2f} to {max(ratios):.2f}" if ratios else ""


def range_cells(ratios):
    braces = [ratio for load, ratio in ratios.items() if load.startswith("X")]
    return [*(f"{ratios[load]:.2f}" if load in ratios else "" for load in (*LOADS, "leg3_Fx")), span(braces)]


def openfast():
    print_row("Support", "Wind", "Method", *LOADS, "leg", "braces")
    for reference in REFERENCES:
        for method, ratios in over_openfast(reference, seeds=SEEDS).items():
            print_row(reference.support, reference.wind_speed, method, *range_cells(ratios))


def hub(duration=3600, step=0.025):
    """On a rigid support, at hub height on the tower's axis."""
    print_row("Turbine", "Wind", *HUB_LOADS)
    for reference in REFERENCES[:-1]:
        case, theirs = reference.case(), reference.ranges("hub_statistics.csv", variant="base")
        loads = rigid_support_loads(winds_of(case, step), duration, step)
        above_node = case.turbine.hub_height - expand(case).nodes[case.turbine.node][2]
        loads[:, 3:] -= np.cross([0, 0, above_node], loads[:, :3])
        cells = []
        for name, load in zip(HUB_LOADS, loads.T / 1000, strict=True):
            cycles = validate.rainflow(load)
            cells.append(f"{(cycles.counts @ cycles.ranges**4 / duration) ** (1 / 4) / theirs[name]:.2f}")
        print_row(reference.turbine, reference.wind_speed, *cells)


def over_simulation(details, method):
    return [detail.damage[method] / detail.damage["time-domain"] for detail in details]


def screening():
    """Damage over the simulation's. The last columns are Dirlik's at the worst detail, in each sea state alone."""
    speeds = [f"{sea['wind_speed']} m/s" for sea in LUMPED_SEAS]
    print_row("Case", "Details", "Seeds", "Interval", "Dirlik", "Hapel", "Worst detail", *speeds)
    for example, seeds in (("oc3-monopile", 12), ("oc4-jacket-k13", 6)):
        with TemporaryDirectory() as store:
            simulate = partial(validate.validate, with_wind_and_waves(example), seeds=seeds, store=store)
            details = governing(simulate(sea_states=range(len(speeds))))
            alone = [detail for state in range(len(speeds)) for detail in simulate(sea_states=[state]).details]
        worst = [details[0], *(detail for detail in alone if detail.name == details[0].name)]
        interval = max(detail.interval[1] / detail.damage["time-domain"] - 1 for detail in details)
        spans = [span(over_simulation(details, method)) for method in ("dirlik", "hapel")]
        at_worst = [f"{ratio:.2f}" for ratio in over_simulation(worst, "dirlik")]
        print_row(example, len(details), seeds, f"±{interval:.0%}", *spans, *at_worst)


def convergence():
    """At 16 m/s. Every time step meets the same wind; another grid does not."""
    print_row("Change", *LOADS)
    for step in (0.0125, 0.025, 0.05, 0.1):
        ratios = over_openfast(REFERENCES[2], seeds=1, time_step=step)["time-domain"]
        print_row(f"step {step} s", *(f"{ratios[load]:.3f}" for load in LOADS))
    for spacing in (4, 10.5):
        ratios = over_openfast(REFERENCES[2], {"site.wind.grid_spacing": spacing}, seeds=SEEDS)["time-domain"]
        print_row(f"grid {spacing} m", *(f"{ratios[load]:.3f}" for load in LOADS))


if __name__ == "__main__":
    tables = {table.__name__: table for table in (openfast, hub, screening, convergence)}
    for name in sys.argv[1:] or tables:
        tables[name]()
