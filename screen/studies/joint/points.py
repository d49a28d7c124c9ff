"""Every read-out point of every variant, with its influence factors and its S-N curve."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from screen.case.catalogue import named_curve
from screen.case.joint_file.opening import geometry_of
from screen.case.joint_file.schema import Design, Joint, SimpleJoint
from screen.case.schema.case import document_of
from screen.case.schema.fatigue import Curve
from screen.case.schema.fields import COMPONENTS
from screen.case.schema.read_out_points import ReadOutPoint
from screen.details.influence_factors import (
    Load,
    Size,
    factor_warnings,
    fixed_factors,
    implied_scfs,
    nominal_factor,
    scfs_with_arms,
)
from screen.details.tube_stress import thickness_effect, thickness_factor
from screen.errors import abridge, suggest
from screen.fatigue.curves import SnCurve
from screen.studies.joint.shell_points import shell_points
from screen.studies.joint.simple_joints import simple_joint_points


@dataclass(frozen=True)
class Point:
    name: str
    variant: str | None
    path: str
    factors: dict[Load, float]  # Pa per N or N·m
    thickness: float | None  # m
    thickness_factor: float
    curve_name: str
    curve: Curve
    design_fatigue_factor: float


class Points:
    """`matrix` (points, loads) gives MPa, with the thickness effect, from the `loads` in N and N·m."""

    def __init__(self, joint: Joint) -> None:
        self._joint, self._error = joint, document_of(joint).error
        self.warnings: list[str] = []
        variants: dict[str | None, Design] = dict(joint.variants.items()) or {None: Design()}
        self.points = [point for name, variant in variants.items() for point in self._variant(name, variant)]
        used = dict.fromkeys(load for point in self.points for load, factor in point.factors.items() if factor)
        members = list(dict.fromkeys(member for member, _ in used))
        self.loads = sorted(used, key=lambda load: (members.index(load[0]), COMPONENTS.index(load[1])))
        self.matrix = 1e-6 * np.array(
            [[point.thickness_factor * point.factors.get(load, 0.0) for load in self.loads] for point in self.points]
        )
        self.curves = [SnCurve.of(point.curve) for point in self.points]
        self.rows_of_curve = {c: np.flatnonzero([own == c for own in self.curves]) for c in dict.fromkeys(self.curves)}
        if idle := [name for name in joint.fatigue.curves if all(p.curve_name != name for p in self.points)]:
            self.warnings.append(f"No point has these curves, so they have no effect: {abridge(idle)}.")

    def _variant(self, variant: str | None, own: Design) -> list[Point]:
        joint = self._joint

        def path(block: str, name: str) -> str:
            return f"variants.{variant}." * (name in getattr(own, block)) + f"{block}.{name}"

        sizes = {name: (tube.diameter, tube.thickness) for name, tube in (joint.sections | own.sections).items()}
        points, implied = [], {}
        for name, given in (joint.points | own.points).items():
            fixed = fixed_factors(given, document_of(joint), path("points", name))
            implied[name] = implied_scfs(fixed, sizes)
            points.append(self._point(name, variant, path("points", name), given, fixed, sizes))
        warnings = factor_warnings({point.name: point.factors for point in points}, implied)
        for member, simple in (joint.simple_joints | own.simple_joints).items():
            points += self._simple(member, variant, path("simple_joints", member), simple, sizes, warnings)
        if own.geometry or joint.geometry:
            points += self._from_shell(variant, warnings)
        if not points:
            raise self._error(f"variants.{variant}" if variant else "", "has no read-out point. Add points.")
        if len({point.name for point in points}) < len(points):
            raise self._error("points", "a point has the name of one that simple_joints or geometry makes. Rename it.")
        loaded = dict.fromkeys(member for point in points for member, _ in point.factors)
        for member in own.sections if variant else joint.sections:
            if member not in loaded:
                raise self._error(path("sections", member), f"no point is loaded by it. {suggest(member, loaded)}")
        self.warnings += [f"{variant}: {warning}" if variant else warning for warning in warnings]
        return points

    def _simple(
        self,
        member: str,
        variant: str | None,
        path: str,
        simple: SimpleJoint,
        sizes: dict[str, Size],
        warnings: list[str],
    ) -> Iterator[Point]:
        others = [other.member for other in simple.neighbours if other.member]
        if len({member, *others, *simple.chord_members}) <= len(others) + len(simple.chord_members):
            raise self._error(path, "names one member twice. Give each brace and each side of the chord its own.")
        diameters = [self._size(name, path, sizes)[0] for name in (member, *others)]
        if max(diameters + [other.diameter or 0.0 for other in simple.neighbours]) > simple.chord.diameter:
            raise self._error(f"{path}.chord", "is narrower than its brace, which no equation covers. Check both.")
        found, outside = simple_joint_points(member, sizes, simple)
        if simple.joint_class not in ("Y", None):
            warnings.append(
                f"Class {simple.joint_class} takes the braces of '{member}' as balanced, which can be unsafe. "
                "Remove it, and name each neighbour's member, to let their true forces count."
            )
        if outside:
            warnings.append(
                f"'{member}' is outside the range of Efthymiou's equations in {', '.join(outside)}. "
                "The larger of the SCFs for the real and the nearest valid shape is used."
            )
        curve = simple.curve or self._joint.fatigue.curve
        if curve.startswith("dnv-") and "/T/" not in curve:
            warnings.append(f"Efthymiou's SCFs belong with the T curve, and '{member}' has {curve}.")
        for point in found:
            given = ReadOutPoint.model_construct(thickness=point.wall, curve=simple.curve)
            yield self._point(point.name, variant, path, given, point.factors, sizes, point.largest_scf)

    def _from_shell(self, variant: str | None, warnings: list[str]) -> Iterator[Point]:
        path, geometry = geometry_of(self._joint, variant)
        found, doubts = shell_points(self._joint, geometry, path)
        warnings += doubts
        for point in found:
            given = ReadOutPoint.model_construct(thickness=point.wall)
            yield self._point(point.name, variant, path, given, point.factors, {}, point.largest_scf)

    def _size(self, member: str, path: str, sizes: dict[str, Size]) -> Size:
        if member not in sizes:
            raise self._error(path, f"an SCF needs the member's section. Add sections.{member}, or check the name.")
        return sizes[member]

    def _point(
        self,
        name: str,
        variant: str | None,
        path: str,
        given: ReadOutPoint,
        fixed: dict[Load, float],
        sizes: dict[str, Size],
        largest_scf: float | None = None,
    ) -> Point:
        fatigue, factors = self._joint.fatigue, dict(fixed)
        for member, scfs in given.scf.items():
            size = self._size(member, f"{path}.scf.{member}", sizes)
            factors |= {(member, c): scf * nominal_factor(c, size) for c, scf in scfs_with_arms(scfs).items()}
        if not any(factors.values()):
            raise self._error(path, "every factor is zero, which would give an infinite life. Correct them.")
        curve_name, curve = self._curve("fatigue.curve", fatigue.curve)
        if given.curve:
            curve_name, curve = self._curve(f"{path}.curve", given.curve)

        members = {member for member, _ in factors}
        thickness = given.thickness or (sizes.get(min(members), (0, None))[1] if len(members) == 1 else None)
        effect = 1.0
        if fatigue.thickness_effect and (curve.thickness_exponent or curve.thickness_exponent_above_scf_10):
            if thickness is None:
                raise self._error(
                    path,
                    "the thickness effect needs the wall that the crack grows through. "
                    "Give thickness, or set fatigue.thickness_effect to false.",
                )
            # With no section to tell the SCF, the larger exponent is the safe one.
            largest_scf = largest_scf or max(implied_scfs(factors, sizes).values(), default=np.inf)
            walls, scfs = np.array([[thickness], [largest_scf]], float)
            effect = float(thickness_factor(thickness_effect([curve]), walls, scfs)[0])
        safety = given.design_fatigue_factor or fatigue.design_fatigue_factor
        return Point(name, variant, path, factors, thickness, effect, curve_name, curve, safety)

    def _curve(self, path: str, name: str) -> tuple[str, Curve]:
        if name.startswith("dnv-") and name.count("/") == 1 and name not in self._joint.fatigue.curves:
            raise self._error(path, f"'{name}' names no environment. Add /air, /seawater-cp or /free-corrosion.")
        return named_curve(self._joint, name, "", path)
