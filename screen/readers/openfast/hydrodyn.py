"""HydroDyn: Morison's coefficients, marine growth and flooding."""

from itertools import pairwise
from math import ceil, inf

from screen.readers.draft import Draft
from screen.readers.openfast.seastate import Water
from screen.readers.openfast.strips import Strip, Strips
from screen.readers.openfast.subdyn import Substructure
from screen.readers.openfast.text import InputFile, Line, by_identifier

MOST_DEPTHS = 200
_GROWTH_STEP = 0.02  # m, the most by which a varying thickness changes within one zone
_DIAMETER_TOLERANCE = 0.01
_FILL_TOLERANCE = 0.1  # m


def _check_platform(file: InputFile, draft: Draft) -> None:
    switch = file["HasWAMIT" if file.has("HasWAMIT") else "PotMod"]
    if switch.text().lower() not in ("0", "false"):
        raise switch.error(
            f"potential flow ({switch.names[0]}) cannot be represented. Describe the structure by Morison members."
        )

    def filled(name: str) -> bool:
        return any(row.number(column) for row in file.matrix(name) for column in range(6))

    if filled("AddCLin"):
        raise file["AddCLin"].error(
            "added platform stiffness (AddCLin) cannot be represented. If it stands for soil, give it in an SSI file."
        )
    if damping := [name for name in ("AddBLin", "AddBQuad") if filled(name)]:
        draft.left_out.append(f"The added platform damping, {' and '.join(damping)}.")


def _strips(file: InputFile, water: Water) -> list[Strip]:
    joints = by_identifier(file.table("NJoints"))
    sections = by_identifier(file.table("NPropSets", "NPropSetsCyl"))
    strips = []
    for identifier, row in by_identifier(file.table("NMembers")).items():
        if file.has("NPropSetsRec") and row.whole(row.column("MSecGeom")) != 1:
            raise row.error(f"member {identifier} is rectangular, which cannot be represented. Make it a cylinder.")
        if row.flag(row.column("PropPot")):
            raise row.error(f"member {identifier} is left to potential flow. Set PropPot to False.")
        first, second = ((x, y, z - water.level) for x, y, z in (row.lookup(i, joints).position(1) for i in (1, 2)))
        lower, upper = (row.lookup(column, sections).number(1, 0.001, 1000) for column in (3, 4))
        strips.append(Strip(row, (first, second), (lower, upper)))
    return strips


def _add_growth(file: InputFile, water: Water, draft: Draft) -> None:
    zones = []
    densities: dict[float, Line] = {}
    for upper, lower in pairwise(file.table("NMGDepths", most=MOST_DEPTHS)):
        top, bottom = (row.number(0, -1e3, 1e3) - water.level for row in (upper, lower))
        first, last = (row.number(1, 0, 0.6) for row in (upper, lower))
        if bottom > top:
            raise lower.error("MGDpth rises. List the depths from the top down.")
        if bottom == top or not (first or last):
            continue
        densities |= {row.number(2, 100, 3000): row for row in (upper, lower) if row.number(1)}
        count = max(1, ceil(abs(last - first) / _GROWTH_STEP - 1e-9))
        levels = [top + (bottom - top) * step / count for step in range(count)] + [bottom]
        for step, (high, low) in enumerate(pairwise(levels)):
            zones.append({"top": high, "bottom": low, "thickness": first + (last - first) * (step + 0.5) / count})
        if first != last:
            draft.assumed.append(
                "Growth that varies with depth is in steps of at most 2 cm, of the same mean thickness."
            )
    if len(densities) > 1:
        raise list(densities.values())[1].error("growth of several densities cannot be represented. Give one MGDens.")
    if zones:
        draft.marine_growth = {"density": next(iter(densities)), "zones": zones}


def _coefficient_rows(file: InputFile, strips: list[Strip], water: Water, zones: list[dict]) -> list[tuple[Line, str]]:
    """Each row that applies to a wet member, with the pattern of the headings that apply, such as Simpl{}MG."""
    simple = file.table_under("SimplCd", 1)
    by_depth = file.table("NCoefDpth", "NCoefDpthCyl", most=MOST_DEPTHS)
    by_member = by_identifier(file.table("NCoefMembers", "NCoefMembersCyl"))
    depths = [row.number(0) - water.level for row in by_depth]
    used: dict[tuple[int, str], tuple[Line, str]] = {}
    for strip in strips:
        if (wet := strip.between(-water.depth, 0.0)) is None:
            continue
        low, high = wet[0] - 1e-6 * (wet[0] == wet[1]), wet[1]
        fouled = sum(max(0, min(high, zone["top"]) - max(low, zone["bottom"])) for zone in zones) / (high - low)
        surfaces = [""] * (fouled < 0.999) + ["MG"] * (fouled > 0.001)
        match strip.line.whole(strip.line.column("MCoefMod"), 1, 3):
            case 1:
                found = [(simple[0], "Simpl{}" + surface) for surface in surfaces]
            case 2:
                # Rows run from the top down, and each acts as far as its neighbours.
                reach = zip(by_depth, [inf, *depths], [*depths[1:], -inf], strict=False)
                rows = [row for row, above, below in reach if below < high and above > low]
                found = [(row, "Dpth{}" + surface) for row in rows for surface in surfaces]
            case _:
                row = strip.line.lookup(0, by_member)
                found = [(row, "Member{}" + surface + end) for surface in surfaces for end in "12"]
        if not found:
            raise strip.line.error("MCoefMod is 2, but the table of coefficients by depth is empty. Fill it.")
        used |= {(row.place, pattern): (row, pattern) for row, pattern in found}
    return list(used.values())


def _add_coefficients(rows: list[tuple[Line, str]], draft: Draft) -> None:
    def uniform(quantity: str) -> tuple[float | str, Line]:
        values: dict[float | str, tuple[Line, str]] = {}
        for row, pattern in rows:
            column = row.column(heading := pattern.format(quantity))
            diffracting = quantity == "Cp" and row.text(column).upper() == "MCF"
            values.setdefault("MCF" if diffracting else row.number(column, 0, 5), (row, heading))
        (value, (row, heading)), *others = values.items()
        if others:
            other, (other_row, other_heading) = others[0]
            raise other_row.error(
                f"{other_heading} is {other}, but {heading} on line {row.place} is {value}. Coefficients that differ "
                "by member, depth or growth cannot be represented. Give one value, in a copy of this file; "
                "in the case, 'roughness' can then tell fouled steel from clean."
            )
        return value, row

    pressure, line = uniform("Cp")
    if pressure not in (1, "MCF"):
        raise line.error(f"a pressure coefficient Cp of {pressure} cannot be represented. Give 1, or MCF.")
    drag, added_mass = (float(uniform(quantity)[0]) for quantity in ("Cd", "Ca"))
    draft.hydrodynamics = {"drag": drag, "inertia": 1 + added_mass, "diffraction": pressure == "MCF"}
    draft.comments["hydrodynamics"] = "inertia is Cm = 1 + Ca"


def _fill_groups(file: InputFile) -> dict[int, Line]:
    """For each filled member, its group's level and density."""
    groups: dict[int, Line] = {}
    for row in file.table("NFillGroups"):
        count = row.whole(0, 0)
        if len(row.cells) != count + 3:
            raise row.error(f"the row should hold {count} members, then FillFSLoc and FillDens. Correct it.")
        fill = Line(row.path, row.place, row.cells[-2:], ("FillFSLoc", "FillDens"))
        groups |= {row.whole(column): fill for column in range(1, count + 1)}
    return groups


def _is_flooded(tube: Strip, fill: Line | None, water: Water, draft: Draft) -> bool:
    if fill is None:
        return False
    low, high = sorted(end[2] for end in tube.ends)
    level = fill.number(0) - water.level
    density = water.density if fill.is_default(1) else fill.number(1, 0)
    if level <= low < high or level < low or not density:
        return False
    excess = abs(min(level, high) - min(0.0, high))
    if abs(density / water.density - 1) > 0.01 or excess > abs(water.level) + _FILL_TOLERANCE:
        raise fill.error(
            f"ballast of {density:g} kg/m³ up to {fill.number(0):g} m cannot be represented. "
            "Fill members with seawater up to still water, or give the ballast as concentrated masses."
        )
    if excess > _FILL_TOLERANCE:
        draft.assumed.append("Flooded members are full up to still water, not up to FillFSLoc.")
    return True


def _match(strips: list[Strip], fills: dict[int, Line], model: Substructure, water: Water, draft: Draft) -> None:
    """Refuse a wet member that only one of the modules has, and flood those of SubDyn that HydroDyn fills."""
    tubes = [
        Strip(m.line, (model.joints[m.joints[0]], model.joints[m.joints[1]]), (first.diameter, second.diameter))
        for m in model.members
        for first, second in [m.sections]
    ]
    loaded, structural = Strips(strips), Strips(tubes)
    for own, others, module in ((strips, structural, "SubDyn"), (tubes, loaded, "HydroDyn")):
        for strip in own:
            for other, ratio in others.along(strip, -water.depth, 0.0):
                if other is None or abs(ratio - 1) > _DIAMETER_TOLERANCE:
                    found = f"is {ratio:.3g} times as wide in" if other else "has no tube along all of it in"
                    raise strip.line.error(
                        f"member {strip.line.whole(0)} is in the water, and {found} {module}. A case has one tube "
                        "for both stiffness and wave load. Make the two files agree."
                    )
    for member, tube in zip(model.members, tubes, strict=True):
        covering = [
            other for other, _ in loaded.along(tube, -inf, inf if tube.between(-inf, 0) is None else 0) if other
        ]
        states = {_is_flooded(tube, fills.get(other.line.whole(0)), water, draft) for other in covering}
        if len(states) > 1:
            raise tube.line.error(f"HydroDyn fills only a part of member {tube.line.whole(0)}. Split the member there.")
        member.flooded = True in states


def read_hydrodyn(file: InputFile, model: Substructure, water: Water, draft: Draft) -> None:
    """Fills in the draft's hydrodynamics and growth, and floods members of `model`, whose z is from still water."""
    _check_platform(file, draft)
    strips = _strips(file, water)
    _add_growth(file, water, draft)
    _match(strips, _fill_groups(file), model, water, draft)
    rows = _coefficient_rows(file, strips, water, draft.marine_growth.get("zones", []))
    if not rows:
        raise file["NMembers"].error("no member lies in the water. Check the depth, or set CompHydro to 0.")
    _add_coefficients(rows, draft)
    draft.assumed.append(
        "Wave loads reach the moving surface by Wheeler stretching, with the coefficients from below it."
    )
    draft.left_out.append("HydroDyn's axial and end loads, buoyancy factors and preload.")
