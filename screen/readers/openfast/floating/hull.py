"""A rigid platform of OpenFAST as the ``hull`` of a case, with the shape and the walls of HydroDyn's members."""

from typing import Any

import numpy as np

from screen.constants import GRAVITY
from screen.readers.bodies import Body, combined, point_mass
from screen.readers.draft import Draft
from screen.readers.openfast.coefficients import add_hull_coefficients, member_switches
from screen.readers.openfast.elastodyn import PLATFORM_FREEDOMS, platform
from screen.readers.openfast.floating.added import read_added, uses_potential_flow
from screen.readers.openfast.floating.masses import has_real_walls, spread_over, steel_of
from screen.readers.openfast.floating.moorings import read_moorings
from screen.readers.openfast.floating.tubes import CENTRAL, SAME_PLACE, Column, Tube, brace_of, find_columns
from screen.readers.openfast.hydrodyn import add_growth, fill_groups, read_strips
from screen.readers.openfast.seastate import Water, read_water
from screen.readers.openfast.text import InputFile, Line, by_identifier
from screen.readers.stacks import Steel

MAP, MOORDYN = 1, 3  # values of CompMooring
SAME_VOLUME = 0.03
SAME_INERTIA = 0.02
THINNEST = 0.001  # m, the least wall that a case takes
RIGID_SLENDERNESS = 10.0
"""The thinnest tube that stands for a rigid body is as stiff as one of steel with this D/t."""


def _tubes(file: InputFile, water: Water) -> list[Tube]:
    joints, axial = by_identifier(file.table("NJoints")), by_identifier(file.table("NAxCoef"))
    sections = by_identifier(file.table("NPropSets", "NPropSetsCyl"))
    tubes = []
    for strip in read_strips(file, water):
        row, order = strip.line, (0, 1) if strip.ends[0][2] <= strip.ends[1][2] else (1, 0)
        if np.allclose(*strip.ends):
            raise row.error(f"member {row.whole(0)} has no length. Remove it.")
        first, second = order
        upwards = strip._replace(
            ends=(strip.ends[first], strip.ends[second]), diameters=(strip.diameters[first], strip.diameters[second])
        )
        lower_wall, upper_wall = (row.lookup(3 + end, sections).number(2, 0, 100) for end in order)
        lower_drag, upper_drag = (row.lookup(1 + end, joints).lookup(4, axial).number(1, 0, 40) for end in order)
        names = f"s{row.whole(3 + first)}", f"s{row.whole(3 + second)}"
        tubes.append(Tube(upwards, (lower_wall, upper_wall), names, (lower_drag, upper_drag)))
    return tubes


def _wet_volume(tube: Tube) -> float:
    shares = (np.arange(1000) + 0.5) / 1000
    is_wet = np.interp(shares, (0, 1), (tube.bottom, tube.top)) < 0
    areas = np.pi / 4 * np.interp(shares, (0, 1), tube.strip.diameters) ** 2
    return float((is_wet * areas).mean() * np.linalg.norm(np.subtract(*tube.strip.ends)))


def _check_volume(file: InputFile, tubes: list[Tube]) -> None:
    """With potential flow the members need only carry drag, and so may be far from the whole hull."""
    if not uses_potential_flow(file):
        return
    line = file.every("PtfmVol0")[0] if file.has("PtfmVol0") else file["PtfmVol0"]
    stated = sum(line.number(body, 0) for body in range(len(line.cells)))
    own = sum(_wet_volume(tube) for tube in tubes if tube.strip.line.flag(member_switches(tube.strip.line)[1]))
    if abs(own - stated) > SAME_VOLUME * stated:
        raise line.error(
            f"the hull displaces {stated:,.0f} m³, and its members with PropPot {own:,.0f} m³. A case needs the "
            "hull's shape, which WAMIT's files do not hold. Describe all of it by round members."
        )


def _sections(tubes: list[Tube], *, real: bool) -> dict[str, dict[str, Any]]:
    sections: dict[str, dict[str, Any]] = {}
    for tube in tubes:
        for name, diameter, wall in zip(tube.sections, tube.strip.diameters, tube.walls, strict=True):
            sections[name] = {"diameter": diameter, "thickness": max(wall, THINNEST)}
    sections = dict(sorted(sections.items()))
    if real:
        return sections
    slenderness = max(section["diameter"] / section["thickness"] for section in sections.values())
    modulus = Steel().youngs_modulus * max(slenderness / RIGID_SLENDERNESS, 1.0)
    rigid = {"material": {"youngs_modulus": float(f"{modulus:.2g}"), "density": 0}, "assess": False}
    return {name: section | rigid for name, section in sections.items()}


def _filled(tube: Tube, fills: dict[int, Line], water: Water) -> tuple[float, float] | None:
    """The elevation (m) up to which a member is filled, and the density; None if it is empty."""
    if (fill := fills.get(tube.number)) is None:
        return None
    density = water.density if fill.is_default(1) else fill.number(1, 0, 12_000)
    return (min(fill.number(0), tube.top), density) if density and fill.number(0) > tube.bottom else None


def _ballast(column: Column, fills: dict[int, Line], water: Water) -> tuple[list[dict[str, Any]], float]:
    """With its −m g z, N·m/rad."""
    entries, stiffness = [], 0.0
    for tube in column.tubes:
        if filled := _filled(tube, fills, water):
            top, density = filled
            entries.append(
                {"bottom": tube.bottom, "top": top} | ({"density": density} if density != water.density else {})
            )
            bore = np.mean(tube.strip.diameters) - 2 * np.mean(tube.walls)
            stiffness -= GRAVITY * density * np.pi / 4 * bore**2 * (top**2 - tube.bottom**2) / 2
    return entries, float(stiffness)


def _flooding(tube: Tube, fills: dict[int, Line], water: Water) -> dict[str, bool]:
    if (filled := _filled(tube, fills, water)) is None:
        return {}
    top, density = filled
    if abs(density / water.density - 1) > 0.01 or abs(top - min(tube.top, 0.0)) > SAME_PLACE:
        raise fills[tube.number].error(
            f"the ballast in member {tube.number} cannot be represented, for that is no upright column. "
            "Fill it with seawater up to still water, or leave it empty."
        )
    return {"flooded": True}


def _up_to_tower(parts: list[dict[str, Any]], base: float, elastodyn: InputFile, draft: Draft) -> None:
    top = parts[-1]["top"]
    if abs(top - base) > SAME_PLACE:
        if min(top, base) < 0 or any(part["top"] >= base for part in parts[:-1]):
            raise elastodyn["TowerBsHt"].error(
                f"the tower begins at {base:g} m, and HydroDyn's column under it ends at {top:g} m. Make them meet."
            )
        draft.assumed.append(f"The column under the tower ends at the tower's base, at {base:g} m, not at {top:g} m.")
    parts[-1]["top"] = base


def _masses(columns: list[Column], tubes: list[Tube], whole: Body, draft: Draft, *, real: bool) -> dict[str, Any]:
    """Each on its column's keel."""
    if not real:
        bodies = [whole]
        draft.assume(
            "lumped-hull",
            "The model's hull is one lumped mass, with token walls. So its tubes are rigid and massless here, and "
            "only the tower is assessed. To assess the hull, give it real walls, plates and ballast.",
        )
    else:
        bodies, steel = spread_over(columns, tubes, whole), steel_of(tubes)
        draft.assume(
            "flexible-hull",
            f"The hull is rigid in the model, and flexible here, with HydroDyn's walls. Those weigh "
            f"{steel.mass / 1000:,.0f} t of ElastoDyn's {whole.mass / 1000:,.0f} t; the rest is a mass on each column.",
        )
        ratios = np.diagonal(np.asarray(combined([steel, *bodies]).inertia)) / (
            np.diagonal(np.asarray(whole.inertia)) + 1
        )
        if (excess := np.abs(ratios - 1).max()) > SAME_INERTIA:
            draft.assume(
                "hull-inertia", f"A moment of inertia of the platform differs from ElastoDyn's by {excess:.0%}."
            )
    masses = {}
    for column, body in zip(columns, bodies, strict=False):
        from_keel = np.asarray(body.centre) - (*column.axis, column.tubes[0].bottom)
        masses[f"{column.name}-keel"] = point_mass([body._replace(centre=from_keel)])
    return masses


def _check_switches(main: InputFile, elastodyn: InputFile, draft: Draft) -> None:
    if main.number("CompSub"):
        raise main["CompSub"].error(
            "a floating hull in SubDyn cannot be represented. Set CompSub to 0, and give the hull's mass in ElastoDyn."
        )
    if not main.number("CompHydro"):
        raise main["CompHydro"].error("a floating hull takes its shape from HydroDyn. Set CompHydro to 1.")
    if main.number("CompMooring") not in (MAP, MOORDYN):
        raise main["CompMooring"].error("these moorings cannot be read. Use MoorDyn (3) or MAP++ (1).")
    if held := [name for name in PLATFORM_FREEDOMS if not elastodyn[name].flag()]:
        draft.assume("free-hull", f"The hull is free in all six motions, although {', '.join(held)} is off.")


def read_hull(main: InputFile, elastodyn: InputFile, base: float, draft: Draft) -> float:
    """Fills in the draft, for a tower whose `base` is at this elevation (m). Returns the diameter (m) under that."""
    _check_switches(main, elastodyn, draft)
    file = main.open(main["HydroFile"], includes=True)
    seastate = main.open(main["SeaStFile"], includes=True) if main.has("SeaStFile") else file
    water = read_water(seastate, main, draft)
    if water.level:
        raise seastate["MSL2SWL"].error("a hull floats on still water, whatever its level. Set MSL2SWL to 0.")
    tubes, fills = _tubes(file, water), fill_groups(file)
    _check_volume(file, tubes)
    columns = find_columns(file, tubes)
    braces = {f"m{tube.number}": tube for tube in tubes if not tube.is_upright}

    entries: dict[str, dict[str, Any]] = {}
    ballast_stiffness = 0.0
    for column in columns:
        ballast, stiffness = _ballast(column, fills, water)
        ballast_stiffness += stiffness
        entry = {"position": list(column.axis), "bottom": column.tubes[0].bottom, "parts": column.parts()}
        entries[column.name] = entry | ({"ballast": ballast} if ballast else {}) | {"keel_drag": column.keel_drag()}
    _up_to_tower(entries[CENTRAL]["parts"], base, elastodyn, draft)
    hull = {
        "tower_on": CENTRAL,
        "columns": entries,
        "braces": {
            name: brace_of(tube, columns, draft) | _flooding(tube, fills, water) for name, tube in braces.items()
        },
        "moorings": read_moorings(main.open(main["MooringFile"]), water.depth, draft),
    } | read_added(file, ballast_stiffness, draft)

    if not (from_base := platform(elastodyn, draft)):
        raise elastodyn["PtfmMass"].error("the floating platform has no mass. Give PtfmMass.")
    whole = from_base[0]._replace(centre=np.add(from_base[0].centre, (0, 0, base)))
    real = has_real_walls(tubes, whole)
    draft.structure |= {"material": Steel().as_keys(), "sections": _sections(tubes, real=real), "hull": hull}
    draft.structure["masses"] = _masses(columns, tubes, whole, draft, real=real)

    add_growth(file, water, draft)
    parts = [(column.name, tube.strip) for column in columns for tube in column.tubes]
    add_hull_coefficients(file, parts, {name: tube.strip for name, tube in braces.items()}, water, draft)
    draft.comments |= {
        "structure.sections": "s1 is HydroDyn's property set 1",
        "structure.hull.braces": "m1 is HydroDyn's member 1",
    }
    draft.assumed.append("The flow around the columns is solved on panels of their own; WAMIT's files are not read.")
    return columns[0].tubes[-1].strip.diameters[1]
