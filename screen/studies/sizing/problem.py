"""The sizing problem as functions of the variables: mass, margins, and their exact derivatives."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from screen.arrays import Array
from screen.arrays.jax_setup import import_jax, quick_jit
from screen.case.schema.case import Case
from screen.details.read_out_points import refuse_resizing
from screen.environment.growth import Profile, on_common_zones
from screen.fatigue.curves import SnCurve
from screen.methods.system import Selection
from screen.structure.sparse import UnstableError
from screen.structure.topology import find_topology
from screen.studies.model import Evaluator
from screen.studies.sizing.geometry import Geometry
from screen.studies.sizing.variables import choose_variables

TOLERANCE = 1e-6
# Margins are scaled to move about as the logarithm of a size does.
DAMAGE_SCALE, FREQUENCY_SCALE = 0.25, 2.0
_FLOOR = 1e-12


@dataclass(frozen=True, eq=False)
class Point:
    logarithms: np.ndarray
    mass: float  # kg
    utilisation: np.ndarray  # (scenarios, details)
    frequencies: np.ndarray  # (scenarios, 2), Hz
    margins: np.ndarray  # one for each constraint, met at zero and above

    @property
    def feasible(self) -> bool:
        return bool(self.margins.min() >= -TOLERANCE)


class Problem:
    """Constraints are the utilisations and then the frequencies of each scenario in turn, and last the geometry."""

    def __init__(self, case: Case, method: str, scenarios: dict[str, Profile]) -> None:
        common, thickness = on_common_zones(case, scenarios)
        self.evaluator = Evaluator(common, method)
        system = self.evaluator.system
        topology = find_topology(system.mesh.frame)
        self.variables = choose_variables(system, topology)
        refuse_resizing(case, system.mesh, {path for paths in self.variables.paths for path in paths})
        # The growth thicknesses end the design vector.
        self._fixed = [np.r_[system.design[: len(system.design) - len(row)], row] for row in thickness]
        self._geometry = Geometry(system, topology)
        self._points: dict[bytes, Point] = {}
        self._slopes: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        self.start = np.log(np.clip(self.variables.start, self.variables.lower, self.variables.upper))

        # Geometry that no variable moves is not the optimiser's to mend, and mirror images count once.
        probes = self.start + 0.05 * np.random.default_rng(0).standard_normal((3, len(self.start)))
        signatures = np.array([self._geometry(self.variables.design(x, self._fixed[0])) for x in probes]).T.round(7)
        distinct = np.sort(np.unique(signatures, axis=0, return_index=True)[1])
        self._kept = distinct[np.ptp(signatures[distinct], axis=1) > 0]

        self._window = case.sizing.frequency_window
        self.names: list[str] = []
        self._limits: list[tuple[int, int, float]] = []
        if self._window:
            first, second = np.sqrt(np.diag(system.state(system.design).reduced_stiffness))[:2]
            # Fore-aft and side-to-side are both "the first frequency", whichever is the lower just now.
            self._limits = [(0, 1, self._window[0]), (1, 1, self._window[0])]
            self._limits += [(mode, -1, self._window[1]) for mode in range(1 + (second < 1.1 * first))]
        for scenario in scenarios:
            self.names += [f"utilisation of {detail.name} ({scenario})" for detail in self.evaluator.details]
            self.names += [
                f"frequency {mode + 1} at {'least' if sign > 0 else 'most'} {limit:g} Hz ({scenario})"
                for mode, sign, limit in self._limits
            ]
        self.is_physical = np.arange(len(self.names) + len(self._kept)) < len(self.names)
        self.names += [self._geometry.names[row] for row in self._kept]
        self._group_details()

    def _group_details(self) -> None:
        """Details of one kind on the same variables form a family, whose worst member stands for the rest."""
        system = self.evaluator.system
        owner = dict(zip(system.paths, self.variables.owner.tolist(), strict=True))
        at_node: dict[str, set[int]] = defaultdict(set)
        moved = {}
        for member in system.mesh.members:
            moved[member.name] = frozenset(owner[size.path] for tube in member.tubes for size in tube) - {-1}
            for node in member.nodes:
                at_node[node] |= moved[member.name]
        families: dict[SnCurve, dict[Any, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, detail in enumerate(self.evaluator.details):
            key = (detail.kind, moved[detail.member], frozenset(at_node[detail.node]))
            families[system.hot_spots.curves[index]][key].append(index)
        self._families = {curve: [np.array(rows) for rows in found.values()] for curve, found in families.items()}
        self._slots = {
            curve: min(sum(map(len, found)), len(found) * 3 // 2 + 2) for curve, found in self._families.items()
        }

    def _select(self, utilisation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The details that get exact derivatives, and for every detail the place of the one whose slope it takes.

        Each family's worst is chosen, then the worst of the others. The rest lie below a chosen detail and are
        given its slope, so they cannot bind; if one overtakes it, it is chosen at the next step.
        """
        chosen: list[int] = []
        source = np.zeros(len(utilisation), int)
        for curve, families in self._families.items():
            ranked = [rows[np.argsort(-utilisation[rows], kind="stable")] for rows in families]
            priority: dict[int, tuple[bool, bool, float]] = {}
            for rows in ranked:
                twin = np.r_[False, np.isclose(utilisation[rows[1:]], utilisation[rows[:-1]], rtol=1e-7, atol=0)]
                priority |= {
                    row: (row != rows[0], same, -utilisation[row]) for row, same in zip(rows, twin, strict=True)
                }
            chosen += sorted(priority, key=priority.__getitem__)[: self._slots[curve]]
            for rows in ranked:
                for row in rows:
                    if row in chosen:
                        place = chosen.index(row)
                    source[row] = place
        return np.array(chosen), source

    def at(self, logarithms: np.ndarray) -> Point:
        key = logarithms.tobytes()
        if key not in self._points:
            designs = [self.variables.design(logarithms, fixed) for fixed in self._fixed]
            geometry = self._geometry(designs[0])[self._kept]
            mass = float(self.evaluator.system.assembly.steel_mass(designs[0]))
            try:
                results = [self.evaluator(design) for design in designs]
                utilisation = np.array([result.utilisation for result in results])
                frequencies = np.array([result.frequencies_hz[:2] for result in results])
            except UnstableError:  # a trial step buckled; the line search will back away from it
                utilisation = np.full((len(designs), len(self.evaluator.details)), 1e12)
                frequencies = np.full((len(designs), 2), 1e-3)
            window = [
                FREQUENCY_SCALE * sign * np.log(frequencies[:, [mode]] / limit) for mode, sign, limit in self._limits
            ]
            physical = np.hstack([-DAMAGE_SCALE * np.log(utilisation + _FLOOR), *window])
            self._points[key] = Point(
                logarithms.copy(), mass, utilisation, frequencies, np.r_[physical.ravel(), geometry]
            )
        return self._points[key]

    def evaluated(self) -> list[Point]:
        return list(self._points.values())

    @cached_property
    def _jacobian(self) -> Any:
        jax = import_jax()
        curves = [curve for curve, count in self._slots.items() for _ in range(count)]

        def jacobian(logarithms: Array, fixed: Array, sections: Array) -> Array:
            def outputs(point: Array) -> Array:
                design = self.variables.design(point, fixed)
                result = self.evaluator(design, Selection(sections, curves))
                positive = [result.steel_mass_kg[None], result.frequencies_hz[:2], result.utilisation + _FLOOR]
                return jax.numpy.concatenate([*map(jax.numpy.log, positive), self._geometry(design)[self._kept]])

            # One direction at a time, so that memory does not grow with the number of variables.
            return jax.lax.map(jax.linearize(outputs, logarithms)[1], jax.numpy.eye(len(logarithms))).T

        return quick_jit(jacobian)

    def slopes(self, point: Point) -> tuple[np.ndarray, np.ndarray]:
        """The derivatives of the mass's logarithm, and of the margins."""
        key = point.logarithms.tobytes()
        if key not in self._slopes:
            rows = []
            for fixed, utilisation in zip(self._fixed, point.utilisation, strict=True):
                sections, source = self._select(utilisation)
                jacobian = np.asarray(self._jacobian(point.logarithms, fixed, sections))
                mass, frequencies, damage, geometry = np.split(jacobian, [1, 3, 3 + len(sections)])
                rows += [-DAMAGE_SCALE * damage[source]]
                rows += [FREQUENCY_SCALE * sign * frequencies[[mode]] for mode, sign, _ in self._limits]
            self._slopes[key] = mass[0], np.vstack([*rows, geometry])
        return self._slopes[key]
