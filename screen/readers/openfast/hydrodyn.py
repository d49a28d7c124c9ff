"""HydroDyn: Morison's coefficients, marine growth and flooding."""

from itertools import pairwise
from math import ceil, inf

from screen.errors import abridge
from screen.readers.draft import Draft
from screen.readers.openfast.coefficients import MOST_DEPTHS, add_coefficients, member_switches
from screen.readers.openfast.seastate import Water
from screen.readers.openfast.strips import Strip, Strips
from screen.readers.openfast.subdyn import Substructure
from screen.readers.openfast.text import InputFile, Line, by_identifier

_GROWTH_STEP = 0.02  # m, the most by which a varying thickness changes within one zone
_DIAMETER_TOLERANCE = 0.01
_FILL_TOLERANCE = 0.1  # m
_SAME_AXIS = 0.05  # m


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
        draft.assume(
            "platform-damping",
            f"The added platform damping, {' and '.join(damping)}, is left out. Allow for it in "
            "structure.damping_ratio.",
        )


def read_strips(file: InputFile, water: Water) -> list[Strip]:
    joints = by_identifier(file.table("NJoints"))
    sections = by_identifier(file.table("NPropSets", "NPropSetsCyl"))
    strips = []
    for identifier, row in by_identifier(file.table("NMembers")).items():
        if file.has("NPropSetsRec") and row.whole(5) != 1:
            raise row.error(f"member {identifier} is rectangular, which cannot be represented. Make it a cylinder.")
        first, second = ((x, y, z - water.level) for x, y, z in (row.lookup(i, joints).position(1) for i in (1, 2)))
        lower, upper = (row.lookup(column, sections).number(1, 0.001, 1000) for column in (3, 4))
        strips.append(Strip(row, (first, second), (lower, upper)))
    return strips


def add_growth(file: InputFile, water: Water, draft: Draft) -> None:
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


def fill_groups(file: InputFile) -> dict[int, Line]:
    """For each filled member, its group's level and density."""
    groups: dict[int, Line] = {}
    for row in file.table("NFillGroups"):
        count = row.whole(0, 0)
        level, density, remark = count + 1, count + 2, count + 3
        if len(row.cells) < remark or (len(row.cells) > remark and row.is_number(remark)):
            raise row.error(f"the row should hold {count} members, then FillFSLoc and FillDens. Correct it.")
        fill = Line(row.path, row.place, (row.cells[level], row.cells[density]), ("FillFSLoc", "FillDens"))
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


def _compare(strips: list[Strip], tubes: dict[str, Strip], water: Water, draft: Draft) -> None:
    """Refuse a wet member whose place or diameter differs between the modules by more than a case can hold."""
    loaded, structural = Strips(strips), Strips(list(tubes.values()))
    widest_gap, unloaded = 0.0, []
    for own, others, module in ((strips, structural, "SubDyn"), (tubes.values(), loaded, "HydroDyn")):
        for strip in own:
            wet = strip.between(-water.depth, 0.0)
            if module == "HydroDyn" and wet and not loaded.covering(strip, *wet):
                unloaded.append(f"m{strip.line.whole(0)}")
                continue
            for match in others.along(strip, -water.depth, 0.0):
                if match is None or abs(match.ratio - 1) > _DIAMETER_TOLERANCE:
                    found = f"is {match.ratio:.3g} times as wide in" if match else "has no tube along all of it in"
                    raise strip.line.error(
                        f"member {strip.line.whole(0)} is in the water, and {found} {module}. A case has one tube "
                        "for both stiffness and wave load. Make the two files agree."
                    )
                widest_gap = max(widest_gap, match.gap)
    if widest_gap > _SAME_AXIS:
        draft.assume(
            "members-apart",
            f"HydroDyn's members lie up to {widest_gap:.2g} m from SubDyn's. The waves load SubDyn's.",
        )
    if unloaded:
        draft.assume(
            "unloaded-members",
            f"The waves do not load {abridge(unloaded)}, which HydroDyn lacks, though buoyancy and growth act there. "
            "If those are real tubes, remove their entry from hydrodynamics.overrides.",
        )


def _flood(
    model: Substructure, tubes: dict[str, Strip], loaded: Strips, fills: dict[int, Line], water: Water, draft: Draft
) -> None:
    """Flood those of SubDyn's members that HydroDyn fills."""
    for member in model.members:
        tube = tubes[member.name]
        matches = loaded.along(tube, -inf, inf if tube.between(-inf, 0) is None else 0)
        states = {_is_flooded(tube, fills.get(match.strip.line.whole(0)), water, draft) for match in matches if match}
        if len(states) > 1:
            raise tube.line.error(f"HydroDyn fills only a part of member {tube.line.whole(0)}. Split the member there.")
        member.flooded = True in states


def read_hydrodyn(file: InputFile, model: Substructure, water: Water, draft: Draft) -> None:
    """Fills in the draft's hydrodynamics and growth, and floods members of `model`, whose z is from still water."""
    _check_platform(file, draft)
    strips = read_strips(file, water)
    for row in (strip.line for strip in strips):
        if row.flag(member_switches(row)[1]):
            raise row.error(f"member {row.whole(0)} is left to potential flow. Set PropPot to False.")
    if not any(strip.between(-water.depth, 0.0) for strip in strips):
        raise file["NMembers"].error("no member lies in the water. Check the depth, or set CompHydro to 0.")
    tubes = {}
    for member in model.members:
        (start, end), (first, second) = member.joints, member.sections
        ends = model.joints[start], model.joints[end]
        tubes[member.name] = Strip(member.line, ends, (first.diameter, second.diameter))
    loaded = Strips(strips)
    add_growth(file, water, draft)
    _compare(strips, tubes, water, draft)
    _flood(model, tubes, loaded, fill_groups(file), water, draft)
    add_coefficients(file, tubes, loaded, water, draft)
    draft.assumed.append(
        "Wave loads reach the moving surface by Wheeler stretching, with the coefficients from below it."
    )
    draft.left_out.append("HydroDyn's axial and end loads, buoyancy factors and preload.")
