"""The short forms ``monopile`` and ``tower``: a vertical stack of cans."""

from itertools import pairwise
from math import ceil

from screen.case.geometry.builder import FrameBuilder
from screen.case.geometry.frame import SHORTEST_MEMBER, FrameMember, Tube, Variable
from screen.case.schema.structure import Monopile, Tower


def add_monopile(builder: FrameBuilder, pile: Monopile) -> None:
    path = "structure.monopile"
    bottom = builder.mudline(path) - pile.penetration
    foot = builder.add_node("tip" if pile.penetration else "mudline", (0.0, 0.0, bottom), path)
    builder.add_foot(foot, pile.support)
    head = "interface" if builder.case.structure.tower else "top"
    _add_stack(builder, pile, path, "pile", foot, head, pile.flooded)


def add_tower(builder: FrameBuilder, tower: Tower) -> None:
    path = "structure.tower"
    if "interface" not in builder.frame.nodes:
        raise builder.error(
            path, "has nothing to stand on. Add a monopile, a jacket, hull.tower_on or a node 'interface'."
        )
    _add_stack(builder, tower, path, "tower", "interface", "top", flooded=False)


def weld_elevations(bottom: float, top: float, spacing: float, mudline: float | None) -> list[float]:
    """Elevations above `bottom`, up to `top`: one at the mudline, and none further apart than `spacing`."""
    crosses = mudline is not None and bottom + SHORTEST_MEMBER < mudline < top - SHORTEST_MEMBER
    stops = [bottom, mudline, top] if mudline is not None and crosses else [bottom, top]
    elevations = []
    for lower, upper in pairwise(stops):
        count = max(1, ceil((upper - lower) / spacing - 1e-9))
        elevations += [lower + (upper - lower) * step / count for step in range(1, count)] + [upper]
    return elevations


def _add_stack(
    builder: FrameBuilder, stack: Tower, path: str, prefix: str, node: str, head: str, flooded: bool
) -> None:
    x, y, bottom = builder.frame.nodes[node]
    mudline = -builder.case.site.water_depth if builder.case.site else None
    material = builder.material(stack.material)
    diameter = None
    welds = 0
    for index, can in enumerate(stack.cans):
        home = f"{path}.cans.{index}"
        if can.top < bottom + SHORTEST_MEMBER:
            raise builder.error(
                f"{home}.top", f"{can.top:g} m is not above the can's bottom at {bottom:g} m. List cans upwards."
            )
        if can.diameter is not None:
            diameter = Variable(f"{home}.diameter", can.diameter)
        elif diameter is None:
            raise builder.error(f"{home}.diameter", "the first can has no diameter. Add it.")
        lower = Tube(diameter, Variable(f"{home}.thickness", can.thickness))
        if can.top_diameter is not None:
            diameter = Variable(f"{home}.top_diameter", can.top_diameter)
        top_wall = Variable(f"{home}.top_thickness", can.top_thickness) if can.top_thickness else None
        upper = Tube(diameter, top_wall or lower.thickness)

        elevations = weld_elevations(bottom, can.top, stack.weld_spacing, mudline)
        for part, (start, end) in enumerate(pairwise([bottom, *elevations])):
            welds += 1
            name = f"{prefix}-weld-{welds}"
            if mudline is not None and abs(end - mudline) <= SHORTEST_MEMBER:
                name = "mudline"
            if end == stack.cans[-1].top:
                name = head
            builder.add_node(name, (x, y, end), home)
            label = f"{prefix}-{index}" + (f"-{part}" if len(elevations) > 1 else "")
            span = (start - bottom) / (can.top - bottom), (end - bottom) / (can.top - bottom)
            builder.add_member(FrameMember(label, home, (node, name), (lower, upper), material, flooded, span=span))
            node = name
        bottom = can.top
