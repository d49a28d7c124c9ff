"""What each part of the joint model does to the OC4 jacket, for docs/theory/tubular-joints.md.

Half a processor hour. Usage: python -m benchmarks.tubular_joints [effects] [simulation] [sizing]
"""

import sys

import screen
import validate

EXAMPLES = ("oc4-jacket", "oc4-jacket-k13")
AT_NODE = {"fatigue.joints.moments_at": "node"}
FLEXIBLE = {"structure.joint_flexibility": "buitrago"}
CROSS_CANS = {"structure.jacket.cross_joints": {"can": {"thickness": 0.03, "length": 2.0}}}
MODELS = {
    "classes, moments at the node": {"fatigue.joints.method": "classes"} | AT_NODE,
    "influence functions, moments at the node": AT_NODE,
    "moments at the face (the default)": {},
    "with Buitrago's flexibility": FLEXIBLE,
    "with Fessler's flexibility": {"structure.joint_flexibility": "fessler"},
    "with cans of 30 mm at the crossings": CROSS_CANS,
}


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def effects():
    """The worst utilisation at the crossings and on the legs."""
    for label, changes in MODELS.items():
        cells = []
        for example in EXAMPLES:
            details = screen.run(screen.load_case(example, changes)).details
            for kinds in (["X"], ["K", "Y"]):
                cells.append(f"{next(detail for detail in details if detail.kind in kinds).utilisation:.3g}")
        print_row(label, *cells)


def simulation(seeds=3):
    """Screening over simulation at the joints with half the worst utilisation, and at the worst on a leg."""
    for example in EXAMPLES:
        for label, changes in (("rigid", {}), ("flexible", FLEXIBLE)):
            case = screen.load_case(example, changes)
            screened = screen.run(case).details
            governing = [d.name for d in screened if d.utilisation > screened[0].utilisation / 2]
            on_leg = next(d.name for d in screened if d.kind in ("K", "Y"))
            found = validate.validate(case, seeds=seeds, details=list(dict.fromkeys([*governing, on_leg]))).details
            ratio = {d.name: d.damage["dirlik"] / d.damage["time-domain"] for d in found}
            interval = max(d.interval[1] / d.damage["time-domain"] - 1 for d in found)
            span = f"{min(map(ratio.get, governing)):.2f} to {max(map(ratio.get, governing)):.2f}"
            coverage = f"{min(d.coverage for d in found):.0%}"
            print_row(example, label, len(governing), coverage, f"±{interval:.0%}", span, f"{ratio[on_leg]:.2f}")


def with_cans(example):
    """A can at each crossing, with one wall for each bay."""
    variables = [variable.model_dump(exclude_unset=True) for variable in screen.load_case(example).sizing.variables]
    return {
        "structure.jacket.cross_joints": [{"can": {"thickness": 0.02, "length": 2.0}}] * 4,
        "sizing.variables": [*variables, "structure.jacket.*.can.thickness"],
    }


def sizing():
    """For fatigue and the frequency window alone."""
    for label, changes in (("none", {}), ("at the crossings", with_cans("oc4-jacket"))):
        result = screen.size(screen.load_case("oc4-jacket", changes | {"strength": None}))
        ending = "" if result.converged else ", not converged"
        print_row(label, f"{result.mass_kg / 1000:.1f}", f"{result.iterations}{ending}")
        print(
            "   ", "; ".join(f"{size.path} {size.value:g} {size.decided_by}" for size in result.variables), flush=True
        )


if __name__ == "__main__":
    tables = {table.__name__: table for table in (effects, simulation, sizing)}
    for name in sys.argv[1:] or tables:
        tables[name]()
