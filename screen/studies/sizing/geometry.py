"""The constraints that need no analysis: slenderness, steps between tubes, cones, and the SCFs' range."""

from collections.abc import Callable, Sequence

import numpy as np

from screen.arrays import Array, namespace
from screen.case.geometry.frame import Tube
from screen.details.tubular_scf import VALID_RANGE
from screen.methods.system import System
from screen.structure.topology import Topology
from screen.studies.sizing.variables import is_tower, joint_tubes, tube_at

# Default limits on D/t. At a joint, 64 is the end of the SCF equations' range.
STOCKIEST = 10.0
MOST_SLENDER = {"joint": 64.0, "pile": 200.0, "tower": 400.0}
_SYMBOLS = {"beta": "d/D", "tau": "t/T", "gamma": "D/2T", "alpha": "2L/D"}


def _label(path: str) -> str:
    return path.removeprefix("structure.").removeprefix("sections.").rsplit(".", 1)[0]


class Geometry:
    """Called with a design, gives one margin for each of `names`; a margin is met at zero and above."""

    def __init__(self, system: System, topology: Topology) -> None:
        self._system, self._options = system, system.case.sizing
        self._place = {path: index for index, path in enumerate(system.paths)}
        self.names: list[str] = []
        self._parts: list[Callable[[Array], Array]] = []
        self._add_ratios([*self._slenderness(topology), *self._wall_steps(topology)])
        self._add_cones()
        if self._options.scf_ranges and system.hot_spots.joints.curves:
            self._add_scf_ranges()

    def __call__(self, design: Array) -> Array:
        return namespace(design).concatenate([part(design) for part in self._parts])

    def _slenderness(self, topology: Topology) -> list[tuple[str, str, str, float]]:
        jointed, ratios = joint_tubes(topology), []
        for tube in dict.fromkeys(tube for member in self._system.mesh.members for tube in member.tubes):
            diameter, wall = tube.diameter.path, tube.thickness.path
            kind = "joint" if tube in jointed else "tower" if is_tower(wall) else "pile"
            low, high = self._options.diameter_to_thickness or (STOCKIEST, MOST_SLENDER[kind])
            ratios.append((f"D/t of {_label(wall)} at most {high:g}", diameter, wall, high))
            ratios.append((f"D/t of {_label(wall)} at least {low:g}", wall, diameter, 1 / low))
        return ratios

    def _wall_steps(self, topology: Topology) -> list[tuple[str, str, str, float]]:
        limit = self._options.max_wall_ratio
        sides = [
            side for side in topology.girth_sides if side.other and side.end.member.tubes != side.other.member.tubes
        ]
        pairs = [(tube_at(s.end).thickness.path, tube_at(s.other).thickness.path) for s in sides if s.other]
        # A tower stands on a flange, across which any step is possible.
        return [
            (f"wall of {_label(first)} at most {limit:g} times that of {_label(second)}", first, second, limit)
            for first, second in dict.fromkeys(pairs)
            if is_tower(first) == is_tower(second)
        ]

    def _add_ratios(self, ratios: Sequence[tuple[str, str, str, float]]) -> None:
        """Each is a name, then the paths of a numerator and a denominator, and the most that their ratio may be."""
        names, numerators, denominators, limits = zip(*ratios, strict=True)
        above, below = (np.array([self._place[path] for path in paths]) for paths in (numerators, denominators))
        self.names += names
        self._parts.append(lambda design: namespace(design).log(np.array(limits) * design[below] / design[above]))

    def _add_cones(self) -> None:
        frame, limit = self._system.mesh.frame, self._options.max_cone_angle
        cones: dict[tuple[Tube, Tube], float] = {
            member.tubes: frame.length(member) / (member.span[1] - member.span[0])
            for member in frame.members.values()
            if member.tubes[0].diameter != member.tubes[1].diameter
        }
        ends = np.array([[self._place[tube.diameter.path] for tube in tubes] for tubes in cones], int).reshape(-1, 2)
        most = 2 * np.tan(np.radians(limit)) * np.array(list(cones.values()))
        self.names += [f"cone angle of {_label(tubes[1].diameter.path)} at most {limit:g}°" for tubes in cones]
        self._parts.append(lambda design: 1 - ((design[ends[:, 0]] - design[ends[:, 1]]) / most) ** 2)

    def _add_scf_ranges(self) -> None:
        spots = self._system.hot_spots
        joints, details = spots.joints, spots.details[len(spots.welds.curves) :]
        computed = (joints.given == 0).any(axis=(1, 2))
        # A long chord enters only the equations for a single loaded brace.
        single = (joints.kind.joint_class == "Y") | joints.kind.one_brace_loaded
        grouped = np.flatnonzero(computed & np.isin(joints.kind.joint_class, ("K", "KT")))
        limits = [
            (name, sign, bound, np.flatnonzero(computed & (single | ((name, sign) != ("alpha", -1)))))
            for name in _SYMBOLS
            for sign, bound in zip((1, -1), VALID_RANGE[name], strict=True)
        ]
        for name, sign, bound, rows in limits:
            side = "least" if sign > 0 else "most"
            self.names += [f"{_SYMBOLS[name]} at {details[row].name} at {side} {bound:g} (SCF range)" for row in rows]
        for words in ("gap at {} at most D (SCF range)", "overlap at {} at most 60 % (SCF range)"):
            self.names += [words.format(details[row].name) for row in grouped]

        def margins(design: Array) -> Array:
            xp, shape = namespace(design), joints.shape(design)
            own = {name: xp.atleast_2d(value)[0] for name, value in shape._asdict().items()}
            ranges = [sign * xp.log(own[name][rows] / bound) for name, sign, bound, rows in limits]
            overlap = own["zeta"] + 0.6 * own["beta"] / np.sin(joints.theta[0])
            return xp.concatenate([*ranges, 1 - own["zeta"][grouped], overlap[grouped]])

        self._parts.append(margins)
