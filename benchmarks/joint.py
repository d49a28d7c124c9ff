"""Fredheim's workload: 150 one-hour series at 10 Hz, with 42 channels and 96 read-out points.

Run ``python -m benchmarks.joint`` from the project's root, on Linux. It writes 450 MB to a temporary folder.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from screen.case.schema.fields import COMPONENTS
from tests.force_files import write_outb

STEPS, MEMBERS, POINTS, SEEDS = 36_001, [f"m{index}" for index in range(7)], 96, 10
UNITS = {"F": "kN", "M": "kN-m"}


def write_series(path: Path, random: np.random.Generator) -> None:
    """Slow wind, waves and a tail up to 5 Hz, which gives the counter many small cycles."""
    frequency = np.fft.rfftfreq(36_864, 0.1)
    shape = 1 / (1 + frequency / 0.02) + np.exp(-(((frequency - 0.1) / 0.03) ** 2))
    forces = np.fft.irfft(shape * np.exp(2j * np.pi * random.random((42, len(frequency)))))[:, :STEPS]
    names = [(member + component, UNITS[component[0]]) for member in MEMBERS for component in COMPONENTS]
    write_outb(path, np.arange(STEPS) / 10, dict(zip(names, 100 * forces / forces.std(), strict=True)))


def joint_file(cases: int, random: np.random.Generator) -> str:
    """Every point feels every channel."""

    def factors() -> dict[str, str]:
        return {c: f"{random.normal(0, 0.02):.5f} MPa/{UNITS[c[0]]}" for c in COMPONENTS}

    points = {f"p{i}": {"thickness": 0.03, "factors": {member: factors() for member in MEMBERS}} for i in range(POINTS)}
    loads = {
        "channels": {member: {component: member + component for component in COMPONENTS} for member in MEMBERS},
        "cases": {f"c{case}": {"series": f"{case}-*.outb", "probability": 1 / cases} for case in range(cases)},
    }
    return json.dumps({"format": 1, "fatigue": {"curve": "dnv-2016/D/air"}, "points": points, "loads": loads})


def main() -> None:
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for index in range(15 * SEEDS):
            write_series(folder / f"{index // SEEDS}-{index % SEEDS}.outb", random)
        print("files  processor s  wall s  peak MB")
        for cases in (1, 5, 15):
            (folder / "joint.yaml").write_text(joint_file(cases, random))
            start = time.perf_counter()
            command = [sys.executable, "-m", "screen", "joint", str(folder / "joint.yaml"), "--json"]
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            if status:
                sys.exit("screen joint failed")
            processor, wall = usage.ru_utime + usage.ru_stime, time.perf_counter() - start
            print(f"{cases * SEEDS:5}  {processor:11.1f}  {wall:6.1f}  {usage.ru_maxrss / 1024:7.0f}")


if __name__ == "__main__":
    main()
