"""The shell model's time and memory, and its SCFs beside Fredheim's (2012), for docs/theory/shell.md.

Usage: python -m benchmarks.shell        (about five processor minutes)
"""

import json
import resource
import subprocess
import sys
import time

import screen

T_JOINT = [
    *("k-joint", "--set", "geometry.chord={diameter: 1.0, thickness: 0.025, length: 8.0}"),
    *("--set", "geometry.braces={a: {diameter: 0.5, thickness: 0.015, angle: 90}}"),
]
SHORTER_SLOTS = [part for number in (1, 3, 5) for part in ("--set", f"geometry.braces.brace{number}.slot=1.5")]


def timed(*command):
    started = time.perf_counter()
    output = subprocess.run([sys.executable, *command], check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - started, output


def solve(name, arguments, unit):
    """The peak memory is the largest of all runs so far, so the small ones come first."""
    seconds, output = timed("-m", "screen", "scf", *arguments, "--json", "--no-store")
    result, peak = json.loads(output), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
    elements = ", ".join(f"{step['elements']:,}" for step in result["meshes"])
    print(f"| {name} | {elements} | {result['change']:.1%} | {seconds:.0f} s | {seconds / unit:.0f} | {peak:.1f} GB |")
    return result


def beside_his(design, result):
    """For brace 1, the points of one quarter, and the span of ours over his for all his SCFs over 2."""
    ours = {(p["side"], p["angle_deg"]): p["scf"]["brace1"] for p in result["points"] if p["brace"] == "brace1"}
    ratios = {}
    for name, point in screen.load_joint("semisub-joint").variants[design].points.items():
        own = ours["brace" if name[0] == "B" else "chord", 45 * (int(name[2]) - 1)]
        his = point.scf["brace1"].given()
        if name[2] in "123":
            print(f"| {name} | " + " | ".join(f"{abs(own[key]):.1f} / {abs(his[key]):.1f}" for key in his) + " |")
        for key in his:
            if abs(his[key]) > 2:
                ratios.setdefault(key, []).append(abs(own[key] / his[key]))
    print(design, {key: f"{min(values):.2f} to {max(values):.2f}" for key, values in ratios.items()}, flush=True)


if __name__ == "__main__":
    unit = min(timed("-c", "import jax.numpy")[0] for _ in range(3))
    print(f"Importing JAX: {unit:.1f} s")
    solve("a T joint", T_JOINT, unit)
    solve("`k-joint`", ["k-joint"], unit)
    beside_his("Design 1", solve("`fredheim-design-1`", ["fredheim-design-1"], unit))
    beside_his("Design 3", solve("`fredheim-design-3`", ["fredheim-design-3"], unit))
    beside_his("Design 1", solve("Design 1, with slots of 1.5 m", ["fredheim-design-1", *SHORTER_SLOTS], unit))
