"""A whole windIO turbine: its monopile, its tower, and its rotor and nacelle as a mass."""

from pathlib import Path

import numpy as np

from screen.errors import suggest
from screen.readers.bodies import Body, about_shaft, blade_rings, point_mass
from screen.readers.draft import Draft
from screen.readers.stacks import STEP_LENGTH, Station, Steel, cans, poisson_ratio
from screen.readers.windio.file import TurbineFile
from screen.readers.windio.turbine import add_turbine

_BLADE_PARTS = 200
_UNSUPPORTED = {
    "floating_platform": "a floating platform",
    "mooring": "a mooring",
    "jacket": "a parametric jacket",
}


def _steel(turbine: TurbineFile, structure: str) -> Steel:
    listed = turbine.get("materials")
    names = [str(turbine.get(f"materials.{i}.name")) for i in range(len(listed) if isinstance(listed, list) else 0)]
    name = str(turbine.get(f"{structure}.layers.0.material"))
    if names.count(name) != 1:
        fix = "Rename one." if name in names else suggest(name, names)
        raise turbine.error(
            f"{structure}.layers.0.material", f"{names.count(name)} materials are named '{name}'. {fix}"
        )
    home = f"materials.{names.index(name)}"
    if turbine.get(f"{home}.orth"):
        raise turbine.error(f"{home}.orth", "an orthotropic wall cannot be represented. Give an isotropic material.")
    modulus = turbine.number(f"{home}.E", 1e9)
    if turbine.get(f"{home}.G") is None:
        ratio = turbine.number(f"{home}.nu", 0, 0.5)
    else:
        ratio = poisson_ratio(modulus, turbine.number(f"{home}.G", modulus / 3, modulus / 2))
    outfitting = turbine.number(f"{structure}.outfitting_factor", 1, 3, default=1.0)
    return Steel(modulus, ratio, turbine.number(f"{home}.rho", 100, 1e5) * outfitting)


def _stack(turbine: TurbineFile, component: str) -> tuple[list[Station], Steel]:
    home = f"components.{component}"
    shape = turbine.either(f"{home}.outer_shape", f"{home}.outer_shape_bem")
    structure = turbine.either(f"{home}.structure", f"{home}.internal_structure_2d_fem")
    axis = turbine.either(f"{home}.reference_axis", f"{shape}.reference_axis")
    if turbine.get(f"{structure}.layers.1") is not None:
        raise turbine.error(f"{structure}.layers", "a wall of several layers cannot be represented. Give one layer.")
    for key in (f"{axis}.x", f"{axis}.y"):
        if turbine.get(key) is not None and turbine.curve(key, -1e3, 1e3)[1].any():
            raise turbine.error(key, "an axis that leans or stands off the origin cannot be represented. Give zeros.")
    curves = [
        turbine.curve(f"{axis}.z", -1e3, 1e3),
        turbine.curve(f"{shape}.outer_diameter", 0.02, 30),
        turbine.curve(f"{structure}.layers.0.thickness", 0.001, 1),
    ]
    if (np.diff(curves[0][1]) < 0).any() or np.ptp(curves[0][1]) < 1:
        raise turbine.error(f"{axis}.z", "does not rise. List the elevations from the bottom up, in m.")
    grid = np.unique(np.concatenate([own for own, _ in curves]))
    rows = np.transpose([np.interp(grid, *curve) for curve in curves]).tolist()
    return [Station(*row) for row in rows], _steel(turbine, structure)


def _above(stations: list[Station], level: float) -> list[Station]:
    elevations, diameters, walls = np.transpose(stations)
    cut = Station(level, float(np.interp(level, elevations, diameters)), float(np.interp(level, elevations, walls)))
    return [cut, *(station for station in stations if station.elevation > level)]


def _add_monopile(draft: Draft, turbine: TurbineFile, tower_base: float, water_depth: float | None) -> Steel:
    if water_depth is None and turbine.get("environment.water_depth") is None:
        raise turbine.error("", "has a monopile but no water depth. Give it with --water-depth.")
    depth = turbine.number("environment.water_depth", 1, 1000) if water_depth is None else water_depth
    stations, steel = _stack(turbine, "monopile")
    tip, top = stations[0].elevation, stations[-1].elevation
    if abs(top - tower_base) > STEP_LENGTH:
        raise turbine.error(
            "components.monopile", f"ends at {top:g} m, but the tower starts at {tower_base:g} m. Let them meet."
        )
    if not tip - STEP_LENGTH <= -depth < top - STEP_LENGTH:
        raise turbine.error(
            "components.monopile",
            f"runs from {tip:g} to {top:g} m, and misses the mudline at {-depth:g} m. Check both.",
        )
    draft.structure["monopile"] = {"flooded": True, "cans": cans(_above(stations, -depth))}
    draft.comments["structure.monopile"] = "clamped at the mudline"
    if tip < -depth - STEP_LENGTH:
        draft.warnings.append(
            f"The pile is clamped at the mudline, which is too stiff: windIO has no soil layers, so the "
            f"{-depth - tip:g} m below it are left out. Add structure.monopile.penetration and site.soil, "
            "or a support stiffness."
        )
    if mass := turbine.number("components.monopile.transition_piece_mass", default=0.0):
        draft.structure["masses"]["interface"] = {"mass": mass}
        draft.assumed.append("The transition piece is a point mass on top of the pile.")
    if turbine.number("components.monopile.gravity_foundation_mass", default=0.0):
        draft.left_out.append("gravity_foundation_mass, which a clamped foot does not move.")
    draft.site = {"water_depth": depth, "water_density": turbine.number("environment.water_density", default=1025.0)}
    draft.hydrodynamics = {"drag": 1.0, "inertia": 2.0, "diffraction": True}
    draft.assumed.append("The pile is flooded and free of growth, with Cd = 1, Cm = 2 and MacCamy-Fuchs diffraction.")
    return steel


def _rigid_body(turbine: TurbineFile, component: str) -> Body:
    home = f"components.{component}.elastic_properties"
    inertia = np.diag(turbine.numbers(f"{home}.inertia", 3)[:3])
    return Body(turbine.number(f"{home}.mass"), turbine.numbers(f"{home}.location", 3, -1e3, 1e3)[:3], inertia)


def _rotor_nacelle(turbine: TurbineFile) -> list[Body]:
    """From the rigid bodies of version 2, whose angles are in degrees."""
    orientation = str(turbine.get("assembly.rotor_orientation")).lower()
    if orientation not in ("upwind", "downwind"):
        raise turbine.error("assembly.rotor_orientation", "is neither upwind nor downwind. Give one of them.")
    side = -1 if orientation == "upwind" else 1
    shape = "components.drivetrain.outer_shape"
    apex = np.array([side * turbine.number(f"{shape}.overhang", 0, 100), 0, turbine.number(f"{shape}.distance_tt_hub")])
    tilt = np.radians(turbine.number(f"{shape}.uptilt", 0, 45))
    shaft = np.array([np.cos(tilt), 0, side * np.sin(tilt)])

    hub = _rigid_body(turbine, "hub")
    polar, *transverse = np.diag(hub.inertia)
    centre = apex + np.asarray(hub.centre)[0] * shaft
    bodies = [
        Body(hub.mass, centre, about_shaft(shaft, polar, sum(transverse) / 2)),
        _rigid_body(turbine, "drivetrain"),
    ]
    if turbine.get("components.yaw.elastic_properties") is not None:
        bodies.append(_rigid_body(turbine, "yaw"))

    edges = np.linspace(0, 1, _BLADE_PARTS + 1)
    along = np.interp(edges, *turbine.curve("components.blade.reference_axis.z", -1e3, 1e3))
    line_mass = turbine.curve("components.blade.structure.elastic_properties.inertia_matrix", 0, 1e6, "mass")
    mass = np.interp((edges[1:] + edges[:-1]) / 2, *line_mass) * np.abs(np.diff(along))
    span = turbine.number("components.hub.diameter", 0, 100) / 2 + (along[1:] + along[:-1]) / 2
    cone = side * np.radians(turbine.number("components.hub.cone_angle", 0, 45))
    return bodies + blade_rings(apex, shaft, cone, span, mass * turbine.number("assembly.number_of_blades", 1, 10))


def _add_top_mass(draft: Draft, turbine: TurbineFile) -> None:
    parts = ("hub", "drivetrain", "blade.structure")
    if all(turbine.get(f"components.{part}.elastic_properties") is not None for part in parts):
        draft.structure["masses"]["top"] = point_mass(_rotor_nacelle(turbine))
        draft.comments["structure.masses.top"] = "rotor and nacelle; inertia about their own centre"
        draft.assumed.append(
            "Rotor and nacelle are one rigid body, with straight blades and without the parts' products of inertia."
        )
        return
    # The name heads every result, so that the gap is not forgotten once the warning has scrolled away.
    draft.name += " (without rotor and nacelle)"
    draft.warnings.append(
        "The tower carries no rotor and nacelle, so the frequencies are far too high: the file lacks windIO 2's "
        "elastic_properties of hub, drivetrain and blade. Add structure.masses.top, with mass, offset and inertia."
    )


def read_windio(path: Path, water_depth: float | None = None) -> Draft:
    """`water_depth` (m) replaces the file's; version 2 has none."""
    turbine = TurbineFile(path)
    for component, words in _UNSUPPORTED.items():
        if turbine.get(f"components.{component}") is not None:
            raise turbine.error(
                f"components.{component}",
                f"{words} cannot be imported. Give a turbine on a monopile, or a tower alone.",
            )
    draft = Draft("windIO", path.stem, [path], {"masses": {}})
    stations, tower_steel = _stack(turbine, "tower")
    if turbine.get("components.monopile") is not None:
        steel = _add_monopile(draft, turbine, stations[0].elevation, water_depth)
    elif water_depth is not None:
        raise turbine.error("", "has no monopile, so a water depth has no effect. Leave out --water-depth.")
    else:
        steel = tower_steel
        draft.structure |= {"nodes": {"interface": [0, 0, stations[0].elevation]}, "supports": {"interface": "fixed"}}
        draft.assumed.append("The tower is clamped at its base.")
    draft.structure["material"] = steel._asdict()
    draft.comments["structure.material"] = "the density includes the outfitting factor"
    draft.structure["tower"] = {"material": tower_steel.differences(steel), "cans": cans(stations)}
    _add_top_mass(draft, turbine)
    if turbine.get("assembly.lifetime") is not None:
        draft.design_life = turbine.number("assembly.lifetime")
    draft.assumed.append("Sizes run linearly between grid points. Two points within 1 cm are a step at a girth weld.")
    draft.left_out.append("The file's damping of the structure.")
    add_turbine(turbine, stations[-1].elevation, draft)
    return draft
