"""Sizing from different starts and under growth, confirmed by the validator; for docs/theory/sizing.md.

It takes about ten minutes.
"""

import screen
import validate

GROWTH = "marine_growth.zones.0.thickness"


def scaled_start(diameters, walls):
    sections = screen.load_case("oc4-jacket").structure.sections
    names = [name for name in sections if "brace" in name or name[-1].isdigit()]
    changes = {f"structure.sections.{name}.diameter": diameters * sections[name].diameter for name in names}
    return changes | {f"structure.sections.{name}.thickness": walls * sections[name].thickness for name in names}


def scaled_walls(factor):
    """Of the pile alone, since the tower's walls are their own lower bounds."""
    cans = screen.load_case("iea15-monopile").structure.monopile.cans
    return {f"structure.monopile.cans.{number}.thickness": factor * can.thickness for number, can in enumerate(cans)}


RUNS = [
    ("oc4-jacket", "as bundled", {}, True),
    ("oc4-jacket", "heavy start", scaled_start(1.3, 1.8), False),
    ("oc4-jacket", "light start", scaled_start(0.7, 0.5), False),
    ("oc4-jacket", "fatigue alone", {"strength": None}, False),
    ("iea15-monopile", "as bundled", {}, True),
    ("iea15-monopile", "heavy start", scaled_walls(3.0), False),
    ("iea15-monopile", "light start", scaled_walls(0.7), False),
    ("iea15-monopile", "100 mm of growth", {GROWTH: 0.1}, False),
    ("iea15-monopile", "fatigue alone", {"strength": None}, False),
]


def screening_over_simulation(case):
    details = validate.validate(case).details
    governing = [d.damage for d in details if d.utilisation > details[0].utilisation / 2]
    found = [damage["dirlik"] / damage["time-domain"] for damage in governing]
    return f"{min(found):.2f} to {max(found):.2f}"


if __name__ == "__main__":
    print("| Case | Variant | Start, t | Sized, t | Iterations | Fatigue | Strength | Screening over simulation |")
    for name, variant, changes, confirm in RUNS:
        result = screen.size(screen.load_case(name, changes))
        cells = [name, variant, f"{result.initial_mass_kg / 1000:.1f}", f"{result.mass_kg / 1000:.1f}"]
        cells += [
            f"{result.iterations}{'' if result.converged else ', not converged'}",
            f"{result.max_utilisation:.3f}",
        ]
        cells += ["" if result.strength_utilisation is None else f"{result.strength_utilisation:.3f}"]
        cells += [screening_over_simulation(result.case) if confirm else ""]
        print("|", " | ".join(cells), "|", flush=True)
