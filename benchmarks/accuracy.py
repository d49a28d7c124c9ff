"""The fast methods against the time domain, for docs/theory/validation.md and hapel.md. A processor hour.

Usage: python benchmarks/accuracy.py [monopiles] [jackets] [swell]
"""

import sys

import numpy as np

import screen
import validate

METHODS = ("dirlik", "linearised", "hapel", "hapel-1", "hapel-2", "hapel-3")
STORM = {"site.sea_states": [{"hs": 6.5, "tz": 7.5, "probability": 1}]}
GROWTH = "marine_growth.zones.0.thickness"
BY_CLASS = {"fatigue.joints.method": "classes", "fatigue.joints.moments_at": "node"}
# The example, its changes, and the seeds for the lifetime and for the storm.
CASES = {
    "monopiles": [("oc3-monopile", {}, 20, 200), *((f"schaumann-{number}", {}, 12, 0) for number in (1, 2, 3))],
    "jackets": [("oc4-jacket", {GROWTH: thickness} | BY_CLASS, 10, 100) for thickness in (0.0, 0.1, 0.2)],
}
# The wind sea's Hs and Tp, and the swell's Hs, Tp and direction.
CROSSING_SEAS = [((2.0, 5.5), (2.5, 13, 0)), ((2.0, 5.5), (2.5, 13, 90)), ((4.5, 8.5), (3.0, 15, 45))]


def row(label, case, seeds):
    """Every detail with a tenth of the worst simulated damage, over the sea states with 97 % of their damage."""
    screened = screen.run(case).details
    candidates = [detail for detail in screened if detail.damage > max(d.damage for d in screened) / 14]
    share = np.sum([detail.damage_by_sea_state for detail in candidates], axis=0)
    order = np.argsort(-share)
    seas = order[: int((np.cumsum(share[order]) < 0.97 * share.sum()).sum()) + 1].tolist()
    found = validate.validate(case, seeds=seeds, details=[d.name for d in candidates], sea_states=seas).details
    worst = max(detail.damage["time-domain"] for detail in found)
    found = [detail for detail in found if detail.damage["time-domain"] >= worst / 10]
    interval = max(detail.interval[1] / detail.damage["time-domain"] - 1 for detail in found)
    ratios = [[d.damage[method] / d.damage["time-domain"] for d in found] for method in METHODS]
    cells = [label, len(found), f"{len(seas)} × {seeds}", f"{min(d.coverage for d in found):.0%}", f"±{interval:.1%}"]
    print("|", " | ".join(map(str, cells + [f"{min(r):.2f} to {max(r):.2f}" for r in ratios])), "|", flush=True)


def plain_rows(group):
    for name, changes, seeds, storm_seeds in CASES[group]:
        label = name + (f", {1000 * changes[GROWTH]:.0f} mm" if GROWTH in changes else ", K13" * bool(changes))
        row(label, screen.load_case(name, changes), seeds)
        if storm_seeds:
            row(f"{label}, storm", screen.load_case(name, changes | STORM), storm_seeds)


def swell_rows():
    for name, seeds in ("oc3-monopile", 40), ("oc4-jacket", 10):
        for (hs, tp), (swell_hs, swell_tp, direction) in CROSSING_SEAS:
            swell = {"hs": swell_hs, "tp": swell_tp, "direction": direction}
            changes = {"site.sea_states": [{"hs": hs, "tp": tp, "swell": swell, "probability": 1}]}
            label = f"{name} | {hs} m, {tp} s | {swell_hs} m, {swell_tp} s, {direction}°"
            row(label, screen.load_case(name, changes), seeds)


if __name__ == "__main__":
    print("| Case | Details | Sea states × seeds | Covered | Interval |", " | ".join(METHODS), "|")
    for group in sys.argv[1:] or [*CASES, "swell"]:
        if group == "swell":
            swell_rows()
        else:
            plain_rows(group)
