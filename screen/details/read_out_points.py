"""The read-out points of a case, whose own influence factors stand in for the parametric SCFs."""

from collections.abc import Mapping, Sequence

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import Case, document_of
from screen.case.schema.fatigue import Curve
from screen.case.schema.fields import COMPONENTS
from screen.details.influence_factors import (
    Load,
    factor_warnings,
    fixed_factors,
    implied_scfs,
    nominal_factor,
    scfs_with_arms,
)
from screen.details.tube_stress import SPOTS, end_sizes, nominal_stress, thickness_factor
from screen.structure.mesh import Mesh
from screen.structure.recovery import Gauge
from screen.structure.topology import End

UPRIGHT = np.cos(np.radians(15))


def member_axes(end: End) -> np.ndarray:
    """Rows x, y and z: x from the node into the member, and z upwards, or along +x if the member stands upright."""
    x = end.direction
    towards = np.eye(3)[0 if abs(x[2]) > UPRIGHT else 2]
    z = towards - (towards @ x) * x
    z /= np.linalg.norm(z)
    return np.array([x, np.cross(z, x), z])


class ReadOutPoints:
    """A section for each point, with the same stress at all its spots.

    Its first output blends every fixed factor. The other two blend the SCFs on its own member's axial force and
    on its other components, and stay apart because their nominal stresses follow the design differently.
    """

    def __init__(
        self, case: Case, mesh: Mesh, paths: Sequence[str], ends: Mapping[tuple[str, str], End], curves: Sequence[Curve]
    ) -> None:
        self.curves = curves
        points = case.fatigue.points
        self._sizes = end_sizes(case, mesh, paths, [ends[point.member, point.node] for point in points.values()])
        self._thickness = np.array([point.thickness or 0.0 for point in points.values()])
        self.gauges: list[list[Gauge]] = []
        every: dict[str, dict[Load, float]] = {}
        implied: dict[str, dict[Load, float]] = {}
        largest = []
        for name, point in points.items():
            fixed = fixed_factors(point, document_of(case), f"fatigue.points.{name}")
            scfs = scfs_with_arms(point.scf[point.member]) if point.scf else {}
            loaded = {member: ends[member, point.node] for member, _ in point.loads()}
            blends = {member: np.zeros((3, 6)) for member in loaded}
            for (member, component), factor in fixed.items():
                blends[member][0, COMPONENTS.index(component)] = factor
            for component, scf in scfs.items():
                blends[point.member][1 if component == "Fx" else 2, COMPONENTS.index(component)] = scf
            if not any(blend.any() for blend in blends.values()):
                raise document_of(case).error(f"fatigue.points.{name}", "every factor is zero. Correct them.")
            # A gauge reads what the node applies to the member, and the factors are for the opposite.
            self.gauges.append(
                [
                    Gauge(*mesh.end_element[member, end.node], -blends[member] @ np.kron(np.eye(2), member_axes(end)))
                    for member, end in loaded.items()
                ]
            )
            sizes = {member: end.size for member, end in loaded.items()}
            factors = fixed | {(point.member, c): s * nominal_factor(c, sizes[point.member]) for c, s in scfs.items()}
            every[name] = {(loaded[member].name, component): f for (member, component), f in factors.items()}
            implied[name] = {(loaded[m].name, c): scf for (m, c), scf in implied_scfs(fixed, sizes).items()}
            largest.append(max(implied_scfs(factors, sizes).values(), default=np.inf))
        self._largest_scf = np.array(largest)
        self.warnings = factor_warnings(every, implied)

    def stress_factors(self, design: Array) -> Array:
        """(points, spots, 3): hot-spot stress in MPa for unit outputs, thickness effect included."""
        xp = namespace(design)
        diameter, wall = self._sizes.corroded(design)
        effect = thickness_factor(self.curves, xp.where(self._thickness > 0, self._thickness, wall), self._largest_scf)
        outputs = xp.concatenate([np.full((len(self.curves), 1), 1e-6), nominal_stress(diameter, wall)[:, :2]], axis=1)
        return (effect[:, None] * outputs)[:, None, :] * np.ones((1, SPOTS, 1))


def refuse_resizing(case: Case, mesh: Mesh, sized: set[str]) -> None:
    """Under a fixed factor a thinner tube shows no more stress, so an optimiser would thin it without limit."""
    for name, point in case.fatigue.points.items():
        tubes = [tube for member in mesh.members if point.node in member.nodes for tube in member.tubes]
        if (point.factors or point.shell) and (moved := sized & {size.path for tube in tubes for size in tube}):
            raise document_of(case).error(
                f"fatigue.points.{name}",
                f"its influence factors hold for the present tubes only, and sizing would change {min(moved)}. "
                f"List sizing.variables without the tubes at '{point.node}', or give the factors as scf.",
            )
