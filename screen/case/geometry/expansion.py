"""Expands the ``structure`` block, short forms included, into one frame."""

from screen.case.geometry.builder import FrameBuilder
from screen.case.geometry.cans import add_monopile, add_tower
from screen.case.geometry.frame import Frame
from screen.case.geometry.hull import HullBuilder
from screen.case.geometry.jacket import JacketBuilder
from screen.case.geometry.joint_parts import cut_joint_parts, read_joints
from screen.case.schema.case import Case


def expand(case: Case) -> Frame:
    structure = case.structure
    builder = FrameBuilder(case)
    forms = [name for name in ("monopile", "jacket", "hull") if getattr(structure, name)]
    if len(forms) > 1:
        raise builder.error("structure", f"has both a {forms[0]} and a {forms[1]}. Keep one.")
    if structure.hull:
        HullBuilder(builder, structure.hull).build()
    if structure.monopile:
        add_monopile(builder, structure.monopile)
    if structure.jacket:
        JacketBuilder(builder, structure.jacket).build()
    for name, (x, y, z) in structure.nodes.items():
        builder.add_node(name, (x, y, z), f"structure.nodes.{name}")
    if structure.tower:
        add_tower(builder, structure.tower)

    for name, member in structure.members.items():
        path = f"structure.members.{name}"
        first, second = (builder.known_node(node, f"{path}.nodes") for node in member.nodes)
        sections = builder.two_sections(member.section, f"{path}.section")
        builder.add_member(builder.member_of(name, (first, second), sections, member.flooded, f"{path}.section"))

    frame = builder.frame
    for node, support in structure.supports.items():
        frame.supports[builder.known_node(node, f"structure.supports.{node}")] = support
    for node, mass in structure.masses.items():
        frame.masses[builder.known_node(node, f"structure.masses.{node}")] = mass
    for leader, followers in structure.rigid_links.items():
        path = f"structure.rigid_links.{leader}"
        frame.rigid_links += [(builder.known_node(leader, path), builder.known_node(n, path)) for n in followers]
    read_joints(builder)
    cut_joint_parts(builder)
    return frame


def design_values(case: Case, frame: Frame) -> dict[str, float]:
    """Every diameter, wall and growth thickness (m), by case path."""
    zones = enumerate(case.marine_growth.zones)
    return frame.variables() | {growth_path(index): zone.thickness for index, zone in zones}


def growth_path(zone: int) -> str:
    return f"marine_growth.zones.{zone}.thickness"
