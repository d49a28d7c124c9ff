"""Screening's rotor against OpenFAST, the published steady tables and eken97's study, for docs/theory/wind.md.

One processor minute. Usage: python -m benchmarks.wind [openfast] [steady] [eken97]
"""

import sys

import screen
from tests.helpers import DATA, table
from tests.openfast_wind import RUNS, TABLE_SHEAR, range_ratios, steady_ratios


def span(values):
    return f"{min(values):.3f} to {max(values):.3f}"


def openfast():
    """Our equivalent range over OpenFAST's, and in brackets that with an unbroken field of turbulence."""
    for name, support, speed in RUNS:
        usual = range_ratios(name, support, speed)
        unbroken = range_ratios(name, support, speed, {"site.wind.grid_spacing": 0})
        print(support, speed, *(f"{load} {usual[load]:.2f} ({unbroken[load]:.2f})" for load in usual), sep=" | ")


def steady():
    """Our thrust and torque over the table's, along the operating line."""
    rows = table("wind/steady_coefficients.csv")
    for turbine, table_shear in TABLE_SHEAR.items():
        for shear in sorted({table_shear, 0.0}):
            thrust, torque = zip(*(steady_ratios(row, shear) for row in rows if row["turbine"] == turbine), strict=True)
            print(turbine, f"shear {shear}", f"thrust {span(thrust)}", f"torque {span(torque)}", sep=" | ")


def plain_tube(end):
    """A check of the nominal stress. For them, a member that reaches the splash zone corrodes from end to end."""
    member, node = end.split("@")
    splashed = member[1] in "23"  # it starts on level 2 or 3
    return {"member": member, "node": node, "curve": f"dnv-2014/B1/{'free-corrosion' if splashed else 'seawater-cp'}"}


def eken97_damages(changes):
    case = screen.load_case(DATA / "wind" / "oc4-eken97.yaml", changes)
    return {detail.name: detail.damage for detail in screen.run(case).details}


def eken97():
    """Our damage over theirs, at each joint and in the plain tubes."""
    rows = table("wind/eken97_damage.csv")
    tubes = {row["detail"]: plain_tube(row["detail"]) for row in rows if row["kind"] == "nominal stress"}
    at_joints, in_tubes = eken97_damages({}), eken97_damages({"fatigue.welds": tubes})
    for row in rows:
        place = row["detail"]
        # A joint has a detail for each brace, and they give its worst.
        on_braces = [damage for name, damage in at_joints.items() if name.endswith(f"@{place}")]
        damage = in_tubes[place] if place in tubes else max(on_braces)
        theirs = float(row["damage_25y"])
        print(row["kind"], place, f"{damage:.3g}", f"{theirs:.3g}", f"{damage / theirs:.2f}", sep=" | ")


if __name__ == "__main__":
    tables = {each.__name__: each for each in (openfast, steady, eken97)}
    for name in sys.argv[1:] or tables:
        tables[name]()
