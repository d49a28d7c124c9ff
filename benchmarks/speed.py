"""Speed and memory beside other programs and our own usual case, for docs/reference/performance.md.

Usage: pip install ".[benchmark]", then python benchmarks/speed.py [JOB ...] on an idle machine; about twenty minutes.
The `LONG_JOBS` run only when they are named.
Each job runs in a process of its own, so that its peak memory is its own. The ratios follow at the end.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import peers

import screen
from screen.case.catalogue import example_path, sea_states

SCREEN = [sys.executable, "-m", "screen"]


def median_seconds(function, repeats=7):
    times = []
    for index in range(repeats):
        started = time.perf_counter()
        function(index)
        times.append(time.perf_counter() - started)
    return sorted(times)[repeats // 2]


def jacket(changes=None):
    return screen.load_case("oc4-jacket", changes)


def section_per_member():
    """oc4-jacket with a diameter and a wall for every member of the jacket."""
    from screen.case.geometry.expansion import expand

    case = screen.load_case("oc4-jacket")
    frame = expand(case)
    members = [member for member in frame.members.values() if member.path == "structure.jacket"]
    names = {node for member in members for node in member.nodes} | {"interface"}
    sections = case.structure.sections
    changes = {
        "jacket": None,
        "nodes": {name: frame.nodes[name] for name in sorted(names)},
        "sections": {
            m.name: sections[m.tubes[0].diameter.path.split(".")[2]].model_dump(exclude_unset=True) for m in members
        },
        "members": {m.name: {"nodes": m.nodes, "section": m.name, "flooded": m.flooded} for m in members},
        "supports": frame.supports,
        "rigid_links": {"interface": [node for _, node in frame.rigid_links]},
    }
    return screen.load_case("oc4-jacket", {f"structure.{key}": value for key, value in changes.items()})


def ten_times_the_members():
    bays = {"levels": None, "bays": 68, "leg_sections": "leg-1", "brace_sections": "brace-1"}
    return jacket({f"structure.jacket.{key}": value for key, value in bays.items()})


def more_sea_states(count):
    """Those of oc4-jacket, each scattered into many."""
    random, given = np.random.default_rng(0), sea_states(jacket())
    drawn = [given[index % len(given)] for index in range(count)]
    total = sum(sea.probability for sea in drawn)
    seas = [
        {"hs": sea.hs + 0.2 * higher, "tz": sea.tz + 0.4 * longer, "probability": sea.probability / total}
        for sea, (higher, longer) in zip(drawn, random.uniform(-1, 1, (count, 2)).tolist(), strict=True)
    ]
    return {"site.sea_states": seas}


def screening(case):
    """`screen.run`, which is in NumPy."""
    started = time.perf_counter()
    details = screen.run(case).details
    return {"seconds": time.perf_counter() - started, "details": len(details)}


def evaluation(case, method="dirlik", gradient=False):
    import jax

    model = screen.build_model(case, method)
    function = jax.jit(jax.value_and_grad(lambda design: model(design).damage.max())) if gradient else model

    def call(index):
        # Another design each time, so that no factorisation is reused.
        jax.block_until_ready(function({path: value * (1 + 1e-6 * index) for path, value in model.design.items()}))

    first = median_seconds(lambda _: call(-1), 1)
    return {"seconds": median_seconds(call, 7 if first < 12 else 5), "first call": first, "details": len(model.details)}


def simulation(hours):
    import validate

    case = jacket({"site.sea_states": [{"hs": 6.5, "tz": 7.5, "probability": 1}]})
    validate.validate(case, seeds=1, duration=10)  # compiles, or reads the compiled loops
    return {
        "seconds": validate.validate(case, seeds=1, duration=3600 * hours, everything=True).run_times_s["time-domain"]
    }


def opensees():
    from screen.structure.model import build_beam_model

    seconds, frequency = peers.opensees_seconds_per_hour(build_beam_model(jacket()))
    return {"seconds": seconds, "first frequency": frequency}


def many_spectra():
    from screen.fatigue.curves import SnCurve
    from screen.fatigue.estimators import MOMENT_ORDERS, damage_rate

    random, frequency = np.random.default_rng(0), np.linspace(0, 1, 501)
    peaks = random.uniform(0.1, 0.6, (2, 20_000, 1))
    spectra = np.exp(-(((frequency - peaks) / 0.04) ** 2)).sum(axis=0) * 1000

    def ours(_):
        weights = np.gradient(frequency) * frequency ** np.array(MOMENT_ORDERS)[:, None]
        return damage_rate(weights @ spectra.T, SnCurve(3, 1e12, 3, 1e12), "dirlik")

    theirs = peers.flife_damage(frequency, spectra[:20], 3, 1e12)
    peer = median_seconds(lambda _: peers.flife_damage(frequency, spectra[:500], 3, 1e12), 3) * len(spectra) / 500
    return {"seconds": median_seconds(ours), "peer": peer, "difference": np.abs(ours(0)[:20] / theirs - 1).max()}


def counting():
    from scipy.signal import lfilter

    from screen.fatigue.curves import SnCurve
    from screen.fatigue.rainflow import record_damage

    # A resonance with thirty samples a cycle, as a simulated stress has.
    signal = lfilter([1], [1, -1.94 * np.cos(0.2), 0.97**2], np.random.default_rng(0).normal(size=10_000_000))
    curve = SnCurve(3, 1e12, 3, 1e12)
    return {
        "difference": abs(record_damage(signal[None], [curve])[0] / peers.rust_fatigue_damage(signal, 3, 1e12) - 1),
        "seconds": median_seconds(lambda _: record_damage(signal[None], [curve])),
        "peer": median_seconds(lambda _: peers.rust_fatigue_damage(signal, 3, 1e12)),
    }


def process(arguments, repeats=5, status=0):
    """The whole process, with an empty cache folder. `arguments` makes the command from the number of the repeat."""
    with tempfile.TemporaryDirectory() as folder:
        settings = {"cwd": folder, "env": os.environ | {"XDG_CACHE_HOME": folder}, "capture_output": True}
        for name, depths in (("farm.csv", np.arange(18, 38, 0.2)), ("twenty.csv", np.arange(26, 38, 0.6))):
            rows = "".join(f"P{number},{depth:.1f}\n" for number, depth in enumerate(depths))
            Path(folder, name).write_text(f"name,site.water_depth\n{rows}")

        def call(index):
            assert subprocess.run(arguments(index), **settings).returncode == status

        first = median_seconds(call, 1)
        return {"seconds": median_seconds(call, repeats) if repeats else first, "first call": first}


def watching():
    text = example_path("oc4-jacket").read_text("utf-8")
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "case.yaml")).write_text(text, "utf-8")
        with subprocess.Popen(
            [*SCREEN, "run", file, "--watch"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        ) as run:

            def save(index):
                if index >= 0:
                    file.write_text(text.replace("thickness: 0.050", f"thickness: 0.05{index + 1}"), "utf-8")
                while not run.stderr.readline().startswith(b"Watching"):
                    assert run.poll() is None

            save(-1)
            seconds = median_seconds(save)
            run.terminate()
    return {"seconds": seconds}


def edited(command):
    """The arguments of a command on oc4-jacket, with another wall each time."""
    walls = iter(np.arange(0.05, 0.06, 0.0005))
    return lambda _: [*SCREEN, command, "oc4-jacket", "--set", f"{WALL}={next(walls):.4f}"]


DESIGN_BASIS = Path(__file__).resolve().with_name("design-basis.yaml")
ROUGH_AND_SPREAD = {"hydrodynamics.drag": "roughness", "hydrodynamics.inertia": "roughness", "site.spreading": 4}
WALL = "structure.sections.leg-1.thickness"
DIRECTIONS = {"site.wave_direction": [{"direction": 36 * step, "probability": 0.1} for step in range(10)]}
JOBS = {
    "opensees": opensees,
    "dirlik": lambda: evaluation(jacket()),
    "gradient": lambda: evaluation(jacket(), gradient=True),
    "hapel": lambda: evaluation(jacket(), "hapel"),
    "every-member-gradient": lambda: evaluation(section_per_member(), gradient=True),
    "members": lambda: evaluation(ten_times_the_members()),
    "sea-states": lambda: evaluation(jacket(more_sea_states(560))),
    "directions": lambda: evaluation(jacket(DIRECTIONS)),
    "one-hour": lambda: simulation(1),
    "ten-hours": lambda: simulation(10),
    "spectra": many_spectra,
    "rainflow": counting,
    "import-jax": lambda: process(lambda _: [sys.executable, "-c", "import jax.numpy"]),
    "run": lambda: process(edited("run")),
    "help": lambda: process(lambda _: [*SCREEN, "--help"]),
    "refusal": lambda: process(lambda _: [*SCREEN, "run", "oc4-jacket", "--set", f"{WALL}=50"], status=2),
    "watch": watching,
    "farm": lambda: process(lambda _: [*SCREEN, "farm", "oc3-monopile", "farm.csv"], 0),
    "run-k13": lambda: process(lambda _: [*SCREEN, "run", "oc4-jacket-k13"], 3),
    "run-design-basis": lambda: process(lambda _: [*SCREEN, "run", DESIGN_BASIS], 0),
    "gradient-command": lambda: process(edited("gradient"), 3),
    "size-jacket": lambda: process(edited("size"), 1),
    "size-monopile": lambda: process(lambda _: [*SCREEN, "size", "iea15-monopile"], 1),
    "farm-size": lambda: process(lambda _: [*SCREEN, "farm", "iea15-monopile", "twenty.csv", "--size"], 0),
    "1000-states": lambda: screening(jacket(more_sea_states(1000))),
    "4000-states": lambda: screening(jacket(more_sea_states(4000))),
}
LONG_JOBS = {
    "20000-states": lambda: screening(jacket(more_sea_states(20_000))),
    "100-rough-states": lambda: screening(jacket(more_sea_states(100) | ROUGH_AND_SPREAD)),
    "400-rough-states": lambda: screening(jacket(more_sea_states(400) | ROUGH_AND_SPREAD)),
    "run-members": lambda: screening(ten_times_the_members()),
    "size-k13": lambda: process(lambda _: [*SCREEN, "size", "oc4-jacket-k13"], 1),
    "gradient-design-basis": lambda: process(lambda _: [*SCREEN, "gradient", DESIGN_BASIS], 0),
    "size-design-basis": lambda: process(lambda _: [*SCREEN, "size", DESIGN_BASIS], 0),
}
# Words, then the job and figure above and below the line, and a factor.
RATIOS = [
    ("OpenSeesPy for 56 hours over an evaluation", ("opensees", "seconds"), ("dirlik", "seconds"), 56),
    ("OpenSeesPy over the validator", ("opensees", "seconds"), ("one-hour", "seconds"), 1),
    ("FLife over ours", ("spectra", "peer"), ("spectra", "seconds"), 1),
    ("rust-fatigue over ours", ("rainflow", "peer"), ("rainflow", "seconds"), 1),
    ("twenty positions over a first sizing", ("farm-size", "seconds"), ("size-monopile", "first call"), 1),
    ("twenty positions over a later sizing", ("farm-size", "seconds"), ("size-monopile", "seconds"), 1),
    ("4,000 sea states over 1,000", ("4000-states", "seconds"), ("1000-states", "seconds"), 1),
    *(
        (f"first {job} over importing JAX", (job, "first call"), ("import-jax", "seconds"), 1)
        for job in ("run", "gradient-command", "size-jacket")
    ),
    *(
        (f"{job} over importing JAX", (job, "seconds"), ("import-jax", "seconds"), 1)
        for job in ("run", "run-k13", "run-design-basis", "gradient-command", "size-jacket", "help", "refusal")
    ),
    *(
        (f"{job} over an evaluation", (job, "seconds"), ("dirlik", "seconds"), 1)
        for job in ("gradient", "every-member-gradient", "members", "sea-states", "directions")
    ),
]

if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        figures = (JOBS | LONG_JOBS)[sys.argv[2]]()
        peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        print(json.dumps(figures | {"GB": peak / 1e6}))
        sys.exit()
    found = {}
    for name in sys.argv[1:] or JOBS:
        output = subprocess.check_output([sys.executable, __file__, "--here", name], text=True)
        found[name] = json.loads(output[output.index("{") : output.index("}") + 1])
        print(f"{name}:", ", ".join(f"{key} {value:.3g}" for key, value in found[name].items()), flush=True)
    for words, (above, numerator), (below, denominator), factor in RATIOS:
        if above in found and below in found:
            print(f"{words}: {factor * found[above][numerator] / found[below][denominator]:,.2f}")
