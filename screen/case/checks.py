"""Checks that span more than one block of a case. Plain Python, so that a refusal is instant."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import inf

from screen.case.catalogue import growth_profile, named_curve, sea_states
from screen.case.caveats import stated_caveats
from screen.case.geometry.expansion import expand
from screen.case.geometry.frame import SHORTEST_MEMBER, Frame, leaders
from screen.case.hull_checks import check_hull
from screen.case.schema.case import Case, document_of
from screen.case.schema.growth import GrowthPlan
from screen.case.schema.limits import MOST_DIRECTIONS, MOST_MEMBERS, MOST_SEA_STATES
from screen.case.schema.sea_states import SeaState
from screen.case.strength_checks import check_strength
from screen.case.turbines import check_rotor_fits
from screen.errors import suggest

HUB_BELOW_TOP = 0.02  # of the rotor's diameter; a node may stand for the top of the nacelle
IDLE_ROUGHNESS = "has no effect on constant coefficients. Set hydrodynamics.drag to 'roughness', or remove it."


def check_case(case: Case) -> None:
    frame = expand(case)
    _check_members(case, frame)
    check_hull(case, frame)
    _check_connections(case, frame)
    _check_soil(case, frame)
    _check_coefficients(case, frame)
    _check_sea(case)
    _check_wind(case, frame)
    _check_growth(case)
    _check_fatigue(case, frame)
    _check_points(case, frame)
    check_strength(case, frame)
    stated_caveats(case)  # which refuses a mistyped path


def _check_members(case: Case, frame: Frame) -> None:
    error = document_of(case).error
    if not frame.members:
        raise error("structure", "has no members. Add members, a monopile or a jacket.")
    if len(frame.members) > MOST_MEMBERS:
        raise error("structure", f"has over {MOST_MEMBERS} members. Simplify it.")
    for name in case.structure.sections:
        if "." in name:
            raise error("structure.sections", f"the dot in '{name}' would split its case path. Rename it.")
    if not any(member.material.density for member in frame.members.values()):
        raise error("structure", "every member has a density of 0. Give the steel its own, such as 7850 kg/m³.")
    corrosion = case.structure.corrosion
    joined: dict[frozenset[str], str] = {}
    for member in frame.members.values():
        if frame.length(member) < SHORTEST_MEMBER:
            raise error(member.path, f"the nodes {' and '.join(member.nodes)} coincide. Move one, or merge them.")
        if (twin := joined.setdefault(frozenset(member.nodes), member.name)) != member.name:
            raise error(member.path, f"joins the same nodes as '{twin}'. Remove one of the two.")
        low, high = sorted(frame.nodes[node][2] for node in member.nodes)
        for diameter, wall in member.tubes:
            if wall.value > diameter.value / 2:
                raise error(
                    wall.path,
                    f"the wall of {wall.value:g} m is thicker than the radius of {diameter.value / 2:g} m. "
                    "Give the wall thickness and the outer diameter in metres.",
                )
            for index, zone in enumerate(corrosion.zones if corrosion else []):
                if zone.bottom <= high and low <= zone.top and zone.allowance >= wall.value:
                    raise error(
                        f"structure.corrosion.zones.{index}.allowance",
                        f"leaves nothing of the {wall.value:g} m wall of '{member.name}'. Lower it.",
                    )


def _check_connections(case: Case, frame: Frame) -> None:
    error = document_of(case).error
    pairs = [member.nodes for member in frame.members.values()] + frame.rigid_links
    used = {node for pair in pairs for node in pair}
    for node in frame.nodes:
        if node not in used:
            raise error(f"structure.nodes.{node}", "is not connected to any member. Connect it, or remove it.")
    if not frame.supports and not frame.columns:
        raise error("structure.supports", "the structure has no support. Add one, such as {mudline: fixed}.")
    part = leaders(list(frame.nodes), pairs)
    # A hull must be in one piece.
    held = {part[node] for node in frame.supports or list(frame.fairleads.values())[:1]}
    for node in frame.nodes:
        if part[node] not in held:
            if frame.columns:
                raise error("structure.hull", f"is in several pieces, and '{node}' is on a loose one. Add braces.")
            raise error(f"structure.nodes.{node}", "is not connected to any support. Join it to the rest.")
    linked = {node for pair in frame.rigid_links for node in pair}
    for node, support in frame.supports.items():
        if support == "pile" and node in linked:
            raise error(f"structure.supports.{node}", "a pile tip cannot be rigidly linked. Remove the link.")


def _check_soil(case: Case, frame: Frame) -> None:
    error = document_of(case).error
    layers = case.site.soil if case.site else []
    mudline = -case.site.water_depth if case.site else 0.0
    penetration = mudline - min(z for _, _, z in frame.nodes.values())
    for node, support in frame.supports.items():
        if support == "pile" and not (layers and frame.nodes[node][2] < mudline):
            raise error(
                f"structure.supports.{node}",
                "a pile tip needs soil around it. Give site.soil, and put the node below the mudline.",
            )
    for index, layer in enumerate(layers):
        if "submerged_unit_weight" in layer.model_fields_set and not any(lower.clay for lower in layers[index:]):
            raise error(
                f"site.soil.{index}.submerged_unit_weight",
                "has no effect, for only clay in or below the layer feels its weight. Remove it.",
            )
    if layers and penetration <= 0:
        raise error("site.soil", "no member reaches below the mudline. Add the piles, or remove the soil.")
    if layers and layers[-1].depth < penetration - 1e-6:
        raise error(
            f"site.soil.{len(layers) - 1}.depth",
            f"the soil ends above the piles, which reach {penetration:g} m below the mudline. Extend it.",
        )


def _check_coefficients(case: Case, frame: Frame) -> None:
    error, hydrodynamics = document_of(case).error, case.hydrodynamics
    for name in ("drag", "inertia"):
        for path, block in hydrodynamics.departures.items():
            if getattr(hydrodynamics, name) == "roughness" and getattr(block, name) is not None:
                raise error(
                    f"hydrodynamics.{path}.{name}",
                    f"cannot be mixed with 'roughness'. Give hydrodynamics.{name} as a number, or remove this.",
                )
    parts = defaultdict(list)
    for member in frame.members.values():
        for label in {member.name, member.whole.name}:
            parts[label].append(member.name)
    for name, column in frame.columns.items():
        parts[name] += column.members
    ranges = defaultdict(list)  # by member: the bottom, top and number of each override on it
    for index, override in enumerate(hydrodynamics.overrides):
        path = f"hydrodynamics.overrides.{index}"
        for label in override.members:
            if label not in parts:
                raise error(f"{path}.members", f"no member is named '{label}'. {suggest(label, parts)}")
        bottom = -inf if override.bottom is None else override.bottom
        top = inf if override.top is None else override.top
        reaches_one = False
        for part in {part for label in override.members for part in parts[label]} or frame.members:
            low, high = sorted(frame.nodes[node][2] for node in frame.members[part].nodes)
            if (bottom < high and low < top) or bottom <= low == high <= top:
                ranges[part].append((bottom, top, index))
                reaches_one = True
        if not reaches_one:
            raise error(path, "covers no member, so it has no effect. Depths are negative; correct it, or remove it.")
    for part, listed in sorted(ranges.items()):
        is_level = len({frame.nodes[node][2] for node in frame.members[part].nodes}) == 1
        for (_, top, first), (bottom, _, second) in pairwise(sorted(listed)):
            if bottom < top or is_level:
                raise error(
                    f"hydrodynamics.overrides.{second}", f"overlaps override {first} on '{part}'. Narrow one of them."
                )


def _direction_count(seas: Sequence[SeaState], rose: Sequence[float]) -> int:
    """Each direction of the wind sea counts once for every direction of the swell that comes with it."""
    pairs = {(sea.direction, sea.swell.direction if sea.swell else None) for sea in seas}
    own = {pair for pair in pairs if pair[0] is not None}
    from_rose = {(direction, swell) for given, swell in pairs if given is None for direction in rose or [0.0]}
    return len(own | from_rose)


def _check_sea(case: Case) -> None:
    error = document_of(case).error
    hydrodynamics, site = case.hydrodynamics, case.site
    if not hydrodynamics.uses_roughness:
        zones = enumerate(case.marine_growth.zones)
        given = [f"marine_growth.zones.{i}.roughness" for i, zone in zones if "roughness" in zone.model_fields_set]
        given += ["hydrodynamics.steel_roughness"] * ("steel_roughness" in hydrodynamics.model_fields_set)
        if given:
            raise error(given[0], IDLE_ROUGHNESS)
    if site is None:
        return
    if site.current and site.current.speed and not hydrodynamics.has_drag:
        raise error("site.current", "has no effect without drag. Raise hydrodynamics.drag, or remove the current.")
    seas = sea_states(case)
    if len(seas) > MOST_SEA_STATES:
        raise error("site.sea_states", f"has over {MOST_SEA_STATES:,} sea states. Use wider classes.")
    rose = site.wave_direction if isinstance(site.wave_direction, list) else []
    if _direction_count(seas, [item.direction for item in rose]) > MOST_DIRECTIONS:
        path = "site.wave_direction" if rose else "site.sea_states"
        what = "pairs of directions of wind sea and swell" if any(sea.swell for sea in seas) else "directions"
        raise error(path, f"has over {MOST_DIRECTIONS} {what}. Use wider sectors.")
    if site.wind and isinstance(site.wind.misalignment, list) and len(site.wind.misalignment) > MOST_DIRECTIONS:
        raise error("site.wind.misalignment", f"has over {MOST_DIRECTIONS} angles. Use wider sectors.")
    for index, sea in enumerate(seas):
        path = f"site.sea_states.{index}" if isinstance(site.sea_states, list) else "site.sea_states"
        systems = {path: sea, f"{path}.swell": sea.swell} if sea.swell else {path: sea}
        for place, waves in systems.items():
            if site.spectrum == "pierson-moskowitz" and (waves.gamma or site.gamma or 1) != 1:
                raise error(
                    f"{place}.gamma" if waves.gamma else "site.gamma",
                    "a Pierson-Moskowitz spectrum has no peak enhancement. Remove gamma, or choose jonswap.",
                )
        if sea.total_hs > site.water_depth:
            raise error(path, f"Hs = {sea.total_hs:g} m exceeds the water depth. Check both.")
    if seas and all(sea.gamma and (sea.swell or sea).gamma for sea in seas) and site.gamma:
        raise error("site.gamma", "has no effect, for every sea state has its own. Remove it.")
    if seas and all(sea.direction is not None for sea in seas) and site.wave_direction != 0:
        raise error("site.wave_direction", "has no effect, for every sea state has its own. Remove it.")


def _check_wind(case: Case, frame: Frame) -> None:
    error, turbine, seas = document_of(case).error, case.turbine, sea_states(case)
    wind = case.site.wind if case.site else None
    windy = any(sea.wind_speed is not None for sea in seas)
    for index, sea in enumerate(seas):
        if sea.wind_speed is None and (windy or sea.misalignment is not None):
            raise error(f"site.sea_states.{index}", "has no wind_speed. Give every sea state one, or none of them.")
    if windy and turbine is None:
        raise error("site.sea_states", "the wind speeds have no effect without a rotor. Add a turbine, or remove them.")
    # Without wind a turbine only draws the Campbell diagram, and loads the checks of strength.
    basic = {"node", "hub_height", "rotor_diameter", "operating_table", "rated_power", "rotor"}
    basic |= {"idling_thrust_coefficient", "tower_drag"} if case.strength else set()
    serves_strength = case.strength and wind and wind.model_fields_set <= {"shear", "air_density"}
    idle = ["site.wind"] * bool(wind and not serves_strength)
    idle += [f"turbine.{key}" for key in sorted(turbine.model_fields_set - basic if turbine else ())]
    if idle and not windy:
        raise error(idle[0], "has no effect, for no sea state has a wind_speed. Add those, or remove this.")
    if wind and wind.direction is not None and (wind.misalignment != 0 or any(sea.misalignment for sea in seas)):
        raise error("site.wind.direction", "fixes the wind, so no misalignment can be given too. Remove one.")
    if turbine:
        check_rotor_fits(case, turbine)
        if turbine.node not in frame.nodes:
            raise error("turbine.node", f"no node is named '{turbine.node}'. {suggest(turbine.node, frame.nodes)}")
        height = frame.nodes[turbine.node][2]
        if (
            abs(turbine.hub_height - height) > turbine.rotor_diameter / 8
            or turbine.hub_height < turbine.rotor_diameter / 2
        ):
            raise error(
                "turbine.hub_height",
                f"lies far from the node '{turbine.node}' at {height:g} m, or dips the blades in the sea. "
                "Give it above still water.",
            )
        top = max(z for _, _, z in frame.nodes.values())
        if turbine.hub_height < top - HUB_BELOW_TOP * turbine.rotor_diameter:
            raise error(
                "turbine.hub_height",
                f"lies {top - turbine.hub_height:.3g} m below the structure's top at {top:g} m. "
                "Give it above still water, and let turbine.node name the top.",
            )


def _check_growth(case: Case) -> None:
    for name, scenario in case.marine_growth.scenarios.items():
        path = f"marine_growth.scenarios.{name}"
        growth, path = (scenario.growth, f"{path}.growth") if isinstance(scenario, GrowthPlan) else (scenario, path)
        if isinstance(growth, str):
            growth_profile(case, growth, path)
        for index, zone in enumerate(growth if isinstance(growth, list) else []):
            if "roughness" in zone.model_fields_set and not case.hydrodynamics.uses_roughness:
                raise document_of(case).error(f"{path}.{index}.roughness", IDLE_ROUGHNESS)


def _names_at(frame: Frame, node: str) -> list[str]:
    return [member.name_at(node) for member in frame.members.values() if node in member.nodes]


def _check_fatigue(case: Case, frame: Frame) -> None:
    error = document_of(case).error
    fatigue = case.fatigue
    curves = {"fatigue.girth_welds": fatigue.girth_welds.curve, "fatigue.joints": fatigue.joints.curve}
    for name, override in fatigue.joints.overrides.items():
        curves[f"fatigue.joints.overrides.{name}"] = override.curve or fatigue.joints.curve
    for name, weld in fatigue.welds.items():
        path = f"fatigue.welds.{name}"
        curves[path] = weld.curve
        if weld.member not in frame.members:
            raise error(f"{path}.member", f"no member is named '{weld.member}'. {suggest(weld.member, frame.members)}")
        member, _, node = name.partition("@")
        if member in frame.members and (member, node) != (weld.member, weld.node) and node in frame.nodes:
            raise error(path, "has the name of another member end. Rename it.")
        named = frame.members[weld.member]
        ends = named.whole.nodes if named.name == named.whole.name else named.nodes
        if weld.member not in _names_at(frame, weld.node):
            raise error(f"{path}.node", f"'{weld.node}' is no end of '{weld.member}'. Choose {' or '.join(ends)}.")
    for path, name in curves.items():
        named_curve(case, name, "air", f"{path}.curve")


def _check_points(case: Case, frame: Frame) -> None:
    error = document_of(case).error
    for name, point in case.fatigue.points.items():
        path = f"fatigue.points.{name}"
        if name in case.fatigue.welds or "@" in name:
            raise error(path, "has the name of a weld, or an @ as those of member ends have. Rename it.")
        if point.node not in frame.nodes:
            raise error(f"{path}.node", f"no node is named '{point.node}'. {suggest(point.node, frame.nodes)}")
        meeting = _names_at(frame, point.node)
        named = {"member": point.member}
        named |= {f"{way}.{member}": member for way in ("factors", "scf", "shell") for member in getattr(point, way)}
        for key, member in named.items():
            if member not in meeting:
                raise error(f"{path}.{key}", f"no member '{member}' ends at '{point.node}'. {suggest(member, meeting)}")
            if key.startswith("scf.") and member != point.member:
                raise error(f"{path}.{key}", f"in a case, SCFs go on the point's own '{point.member}'. Give factors.")
        named_curve(case, point.curve, "air", f"{path}.curve")
