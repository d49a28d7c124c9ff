"""Collects nodes and members into a frame, refusing names that are unknown or taken."""

from typing import NamedTuple

from screen.case.geometry.frame import Frame, FrameMember, Position, Tube, Variable
from screen.case.schema.case import Case, document_of
from screen.case.schema.structure import Material, Support, Thickening, Thickenings
from screen.errors import suggest


class Part(NamedTuple):
    """A can or a stub, and the case path at which it stands."""

    size: Thickening
    path: str


class FrameBuilder:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.frame = Frame()
        self.error = document_of(case).error
        # By node. They are cut out once every member is there.
        self.cans: dict[str, Part] = {}
        self.stubs: dict[str, Part] = {}

    def mudline(self, path: str) -> float:
        if self.case.site is None:
            raise self.error(path, "needs the water depth. Add site.water_depth.")
        return -self.case.site.water_depth

    def material(self, override: Material | None) -> Material:
        changes = override.model_dump(exclude_unset=True) if override else {}
        return self.case.structure.material.model_copy(update=changes)

    def add_node(self, name: str, position: Position, path: str) -> str:
        if name in self.frame.nodes:
            raise self.error(path, f"the node name '{name}' is used by a short form too. Rename yours.")
        self.frame.nodes[name] = position
        return name

    def known_node(self, name: str, path: str) -> str:
        if name not in self.frame.nodes:
            raise self.error(path, f"no node is named '{name}'. {suggest(name, self.frame.nodes)}")
        return name

    def add_member(self, member: FrameMember) -> None:
        if member.name in self.frame.members:
            raise self.error(member.path, f"the name '{member.name}' is used by a short form too. Rename yours.")
        self.frame.members[member.name] = member

    def add_parts(self, node: str, parts: Thickenings, path: str) -> None:
        if parts.can:
            self.cans[node] = Part(parts.can, f"{path}.can")
        if parts.stubs:
            self.stubs[node] = Part(parts.stubs, f"{path}.stubs")

    def tube(self, section: str, path: str) -> Tube:
        sections = self.case.structure.sections
        if section not in sections:
            raise self.error(path, f"no section is named '{section}'. {suggest(section, sections)}")
        home = f"structure.sections.{section}"
        return Tube(
            Variable(f"{home}.diameter", sections[section].diameter),
            Variable(f"{home}.thickness", sections[section].thickness),
        )

    def two_sections(self, given: str | list[str], path: str) -> tuple[str, str]:
        """Those at the two ends of a member."""
        sections = [given] * 2 if isinstance(given, str) else given
        if len(sections) != 2:
            raise self.error(path, "a taper has two sections. Give one name, or one for each node.")
        return sections[0], sections[1]

    def member_of(
        self, name: str, nodes: tuple[str, str], sections: tuple[str, str], flooded: bool, path: str
    ) -> FrameMember:
        """A member whose ends have named sections. `path` is where those names stand."""
        tubes = self.tube(sections[0], path), self.tube(sections[1], path)
        first, second = (self.case.structure.sections[section] for section in sections)
        material = self.material(first.material)
        if material.model_dump() != self.material(second.material).model_dump():
            raise self.error(path, "the two sections differ in material. Split the member.")
        home = path.removesuffix(".section")
        return FrameMember(name, home, nodes, tubes, material, flooded, first.assess and second.assess)

    def add_foot(self, node: str, support: Support | None) -> None:
        """Support the lower end of a short form: by default on the soil if it reaches into any."""
        site = self.case.site
        in_soil = site is not None and bool(site.soil) and self.frame.nodes[node][2] < -site.water_depth
        self.frame.supports[node] = support or ("pile" if in_soil else "fixed")
