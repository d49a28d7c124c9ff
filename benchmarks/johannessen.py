"""The bundled Johannessen tables against a fine sum of their distribution, for docs/theory/verification.md.

It takes about 5 minutes.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.case.test_johannessen import TURBINES, against_the_fine_sum


def require_converged(ratios):
    total, waves = ratios["johannessen"]
    assert abs(total - 1).max() <= 0.02
    assert abs(waves - 1) <= 0.02
    assert ratios["johannessen-mean"][1] < 0.5


if __name__ == "__main__":
    print("| Case | Misalignment | Table | Wind and waves | Waves alone |")
    for name in TURBINES:
        for misalignment in (0, 90):
            ratios = against_the_fine_sum(name, misalignment)
            for table, (total, waves) in ratios.items():
                alone = "" if waves is None else f"{waves:.3f}"
                print(f"| {name} | {misalignment}° | {table} | {total.min():.3f} to {total.max():.3f} | {alone} |")
            if (name, misalignment) == ("oc3-monopile", 0):
                require_converged(ratios)
