"""Sizing from different starts and under growth, confirmed by the validator; for docs/sizing.md. About 8 minutes."""

import screen
import validate

GROWTH = "marine_growth.zones.0.thickness"


def scaled_start(diameters, walls):
    sections = screen.load_case("oc4-jacket").structure.sections
    names = [name for name in sections if "brace" in name or name[-1].isdigit()]
    changes = {f"structure.sections.{name}.diameter": diameters * sections[name].diameter for name in names}
    return changes | {f"structure.sections.{name}.thickness": walls * sections[name].thickness for name in names}


RUNS = [
    ("oc4-jacket", "as bundled", {}, True),
    ("oc4-jacket", "heavy start", scaled_start(1.3, 1.8), False),
    ("oc4-jacket", "light start", scaled_start(0.7, 0.5), False),
    ("oc4-jacket", "no growth", {GROWTH: 0.0}, False),
    ("iea15-monopile", "as bundled", {}, True),
    ("iea15-monopile", "100 mm of growth", {GROWTH: 0.1}, False),
]

if __name__ == "__main__":
    print("| Case | Variant | Start, t | Sized, t | Iterations | Utilisation | Screening over simulation |")
    for name, variant, changes, confirm in RUNS:
        result = screen.size(screen.load_case(name, changes))
        ratios = ""
        if confirm:
            details = validate.validate(result.case).details
            governing = [d.damage for d in details if d.utilisation > details[0].utilisation / 2]
            found = [damage["dirlik"] / damage["time-domain"] for damage in governing]
            ratios = f"{min(found):.2f} to {max(found):.2f}"
        masses = f"{result.initial_mass_kg / 1000:.1f} | {result.mass_kg / 1000:.1f}"
        iterations = f"{result.iterations}{'' if result.converged else ', not converged'}"
        print(
            f"| {name} | {variant} | {masses} | {iterations} | {result.max_utilisation:.3f} | {ratios} |",
            flush=True,
        )
