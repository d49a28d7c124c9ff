"""Time and memory of the main jobs on oc4-jacket, for docs/performance.md. Run it on an idle machine.

Each job runs in a process of its own, so that its peak memory is its own. Usage: python benchmarks/speed.py [JOB ...]
"""

import json
import resource
import subprocess
import sys
import time

import screen


def median_seconds(function, repeats=7):
    times = []
    for index in range(repeats):
        started = time.perf_counter()
        function(index)
        times.append(time.perf_counter() - started)
    return sorted(times)[repeats // 2]


def section_per_member():
    """oc4-jacket with a diameter and a wall for every member of the jacket."""
    from screen.case.expansion import expand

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


def evaluation(method, case=None, gradient=False):
    import jax

    model = screen.build_model(case or screen.load_case("oc4-jacket"), method)
    function = jax.jit(jax.value_and_grad(lambda design: model(design).damage.max())) if gradient else model

    def call(index):
        # Another design each time, so that no factorisation is reused.
        jax.block_until_ready(function({path: value * (1 + 1e-6 * index) for path, value in model.design.items()}))

    first = median_seconds(lambda _: call(-1), 1)
    return {"seconds": median_seconds(call), "first call": first, "variables": len(model.design)}


def simulation(hours):
    import validate

    case = screen.load_case("oc4-jacket", {"site.sea_states": [{"hs": 6.5, "tz": 7.5, "probability": 1}]})
    validate.validate(case, seeds=1, duration=10)  # compiles, or reads the compiled loops
    result = validate.validate(case, seeds=1, duration=3600 * hours, everything=True)
    return {"seconds": result.run_times_s["time-domain"]}


JOBS = {
    "dirlik": lambda: evaluation("dirlik"),
    "hapel": lambda: evaluation("hapel"),
    "hapel-1": lambda: evaluation("hapel", screen.load_case("oc4-jacket", {"hapel.period_rule": 1})),
    "every-member": lambda: evaluation("dirlik", section_per_member()),
    "every-member-gradient": lambda: evaluation("dirlik", section_per_member(), gradient=True),
    "one-hour": lambda: simulation(1),
    "ten-hours": lambda: simulation(10),
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        print(json.dumps(JOBS[sys.argv[2]]() | {"GB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6}))
        sys.exit()
    baseline = None
    for name in sys.argv[1:] or JOBS:
        found = json.loads(subprocess.check_output([sys.executable, __file__, "--here", name]))
        baseline = baseline or found["seconds"]
        figures = ", ".join(f"{key} {value:.3g}" for key, value in found.items())
        print(f"{name}: {figures}; {found['seconds'] / baseline:.2f} times the first job", flush=True)
