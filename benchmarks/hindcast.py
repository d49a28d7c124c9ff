"""Reading thirty years of hourly hindcast, and the bias of its binning; for docs/theory/verification.md.

Run from the project's root as ``python -m benchmarks.hindcast``. About a minute.
"""

import tempfile
import time
from pathlib import Path

import numpy as np

import screen
from tests.hindcast import hindcast, hindcast_text

RECORDS = 30 * 8766


def damages(name, seas):
    case = screen.load_case(name, {"site.sea_states": seas})
    return {detail.name: detail.damage for detail in screen.run(case).details}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hindcast.csv"
        path.write_text(hindcast_text(hindcast(RECORDS)))
        read = screen.scatter
        for which in ("first", "second"):
            started = time.process_time()
            found = read(path)
            print(f"{which} reading: {time.process_time() - started:.2f} processor seconds")
        print(f"{RECORDS} records, {path.stat().st_size / 1e6:.1f} MB, {len(found.sea_states)} sea states")

        columns = hindcast(2000)[:3]
        path.write_text(hindcast_text(columns))
        every = [{"hs": hs, "tp": tp, "probability": 1 / 2000} for hs, tp in np.transpose(columns[1:]).tolist()]
        for name in ("oc3-monopile", "oc4-jacket"):
            binned, exact = damages(name, {"file": str(path)}), damages(name, every)
            ratios = [binned[key] / exact[key] for key in exact if exact[key] > 1e-3 * max(exact.values())]
            print(f"{name}: binned over unbinned damage {min(ratios):.4f} to {max(ratios):.4f}")
