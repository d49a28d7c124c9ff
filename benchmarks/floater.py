"""The semi-submersible's screening beside its simulation, and its speed beside RAFT's, for the manual.

Usage: python -m benchmarks.floater waves wind                   (about fifteen processor minutes)
       python -m benchmarks.floater speed PYTHON DESIGN.yaml

PYTHON has openraft installed, and DESIGN.yaml is designs/OC4semi.yaml of RAFT's repository.
"""

import os
import subprocess
import sys
import tempfile
import time

import screen
import validate
from tests.floater.cases import TURBINE
from tests.validate.wind_cases import LUMPED_SEAS, governing

ONE_SEA_STATE = """
import sys, time, raft, yaml
design = yaml.safe_load(open(sys.argv[1]))
for member in [*design["platform"]["members"], design["turbine"]["tower"]]:
    member["type"] = "rigid"
design["cases"]["data"] = design["cases"]["data"][:1]
started = time.perf_counter()
model = raft.Model(design)
model.analyzeUnloaded()
model.analyzeCases()
print(time.perf_counter() - started)
"""


def compare(name, changes, **options):
    result = validate.validate(screen.load_case("oc4-semi", changes), **options)
    worst = result.details[0]
    ratio = {detail.name: detail.damage["dirlik"] / detail.damage["time-domain"] for detail in governing(result)}
    interval = (worst.interval[1] - worst.interval[0]) / 2 / worst.damage["time-domain"]
    runs = f"{len(result.sea_states)} × {len(result.seeds)}"
    span = f"{min(ratio.values()):.2f} to {max(ratio.values()):.2f}"
    print(f"| {name} | {len(ratio)} | {runs} | ±{interval:.0%} | {span} | {ratio[worst.name]:.2f} |", flush=True)
    print({name: round(value, 2) for name, value in ratio.items()}, file=sys.stderr)


def timed(*command, **settings):
    started = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True, text=True, **settings).stdout
    return time.perf_counter() - started, output


def speed(python, design):
    with tempfile.TemporaryDirectory() as folder:
        settings = {"env": os.environ | {"XDG_CACHE_HOME": folder, "CAPYTAINE_CACHE_DIR": folder}}
        first, *later = (timed(sys.executable, "-m", "screen", "run", "oc4-semi", **settings)[0] for _ in range(4))
    whole, output = min(timed(python, "-c", ONE_SEA_STATE, design) for _ in range(3))
    print(f"screen run oc4-semi: {first:.1f} s at first, then {min(later):.1f} s")
    print(f"RAFT, one sea state: {whole:.1f} s, or {float(output.split()[-1]):.1f} s without its imports")


if __name__ == "__main__":
    if sys.argv[1:2] == ["speed"]:
        speed(*sys.argv[2:])
    if "waves" in sys.argv:
        compare("waves, along x", {}, seeds=3)
        compare("waves, at 30°", {"site.wave_direction": 30}, seeds=3)
    if "wind" in sys.argv:
        compare("wind and waves", {"turbine": TURBINE, "site.sea_states": LUMPED_SEAS}, seeds=3, everything=True)
