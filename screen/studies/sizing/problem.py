"""The sizing problem as functions of the variables: mass, margins, and their slopes."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.arrays.jax_setup import require_finite
from screen.arrays.memory import release_freed_memory
from screen.case.schema.case import Case
from screen.details.read_out_points import refuse_resizing
from screen.environment.growth import Profile, on_common_zones
from screen.structure.sizes import Design
from screen.studies.sizing.analysis import Analysed, Analysis, in_each, is_costly
from screen.studies.sizing.constraints.response import response_constraints
from screen.studies.sizing.constraints.sizes import limited_ratios, movable, size_constraints
from screen.studies.sizing.constraints.strength import member_ranges, strong
from screen.studies.sizing.damage_slopes import DamageSlopes, steers_apart
from screen.studies.sizing.families import Families
from screen.studies.sizing.slopes import LogDamage, MassAndMargins, Means, size_margins, slopes_along
from screen.studies.sizing.variables import Variables, choose_variables
from screen.ultimate.model import prepare_strength

TOLERANCE = 1e-6
CALIBRATION_HOLDS = 0.05
"""In the logarithm of any size."""
FEW_ELEMENTS = 200
"""With more, the slopes take longer to run than to compile, so the compiler's effort pays."""


@dataclass(frozen=True, eq=False)
class Point:
    logarithms: Float[np.ndarray, "variables"]
    mass: float  # kg
    utilisation: Float[np.ndarray, "scenarios details"]
    worst_points: Float[np.ndarray, "scenarios all spots"]  # as weights
    frequencies: Float[np.ndarray, "scenarios 2"]  # Hz
    margins: Float[np.ndarray, "margins"]  # met at zero and above

    @property
    def feasible(self) -> bool:
        return bool(self.margins.min() >= -TOLERANCE)


class Problem:
    """The optimiser sees the margins of the response in each scenario in turn, and then those of the sizes."""

    def __init__(
        self,
        case: Case,
        method: str,
        scenarios: dict[str, Profile],
        *,
        once: bool = False,
        variables: Variables | None = None,
    ) -> None:
        """`once` says that no other problem will have these shapes. A small one is then not worth compiling.

        `variables` are those of an earlier problem, whose bounds then hold.
        """
        self.case, thicknesses = on_common_zones(case, scenarios)
        self._analysis = Analysis(self.case, method, len(scenarios))
        self.evaluator = self._analysis.whole
        prepared = self.evaluator.prepared
        self.structure = prepared.structure
        topology = prepared.catalogue.topology
        self.variables = variables or choose_variables(self.case, self.structure, prepared.catalogue)
        refuse_resizing(case, self.structure.mesh, {path for paths in self.variables.paths for path in paths})
        self.start = np.log(np.clip(self.variables.start, self.variables.lower, self.variables.upper))
        # The growth thicknesses end the design vector.
        tubes = self.structure.design[: len(self.structure.design) - thicknesses.shape[1]]
        self._scenarios = [np.concatenate([tubes, growth]) for growth in thicknesses]

        nearby = self.start + 0.05 * np.random.default_rng(0).standard_normal((3, len(self.start)))
        probes = [self.variables.design(logarithms, self._scenarios[0]) for logarithms in nearby]
        on_sizes, self._on_response = size_constraints(prepared, topology), response_constraints(prepared)
        if case.strength:
            strength = prepare_strength(self.case, self.structure)
            on_sizes.append(limited_ratios(self.structure.paths, list(member_ranges(strength))))
            self._on_response.append(strong(strength))
        self._on_sizes = [each for constraint in on_sizes if (each := movable(constraint, probes)).names]
        of_response = [name for constraint in self._on_response for name in constraint.names]
        physical = [f"{name} ({scenario})" for scenario in scenarios for name in of_response]
        self.names = physical + [name for constraint in self._on_sizes for name in constraint.names]
        self.is_physical = np.arange(len(self.names)) < len(physical)
        causes = [cause for constraint in self._on_response for cause in constraint.causes]
        self.causes = causes * len(scenarios) + ["bound"] * (len(self.names) - len(physical))

        self._families = Families(self.structure, prepared.catalogue, self.variables)
        self._calibrated_at: np.ndarray | None = None
        self._points: dict[bytes, Point] = {}
        self.outdated: list[Point] = []  # those analysed before the latest calibration
        self._slopes: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        is_small = len(self.structure.mesh.length) <= FEW_ELEMENTS
        light: Means = "differences" if once else "compiled"
        self._means: Means = light if is_small else "optimised"
        self._damage_slopes: dict[int, DamageSlopes] = {}  # the latest, by scenario

    def _designs(self, logarithms: Float[np.ndarray, "variables"]) -> list[Design]:
        return [self.variables.design(logarithms, scenario) for scenario in self._scenarios]

    def _analyse(self, logarithms: Float[np.ndarray, "variables"]) -> Point:
        designs = self._designs(logarithms)

        def in_scenario(number: int) -> tuple[Analysed, np.ndarray]:
            found = self._analysis(designs[number], number)
            margins = [constraint.margins(designs[number], found.evaluation) for constraint in self._on_response]
            return found, np.concatenate(margins)

        analysed, margins = zip(*in_each(in_scenario, len(designs)), strict=True)
        first_mode = self.structure.beams.moored_modes
        return Point(
            logarithms=logarithms.copy(),
            mass=float(analysed[0].evaluation.steel_mass_kg),
            utilisation=np.array([each.evaluation.utilisation for each in analysed]),
            worst_points=np.array([each.worst_points for each in analysed]),
            frequencies=np.array([each.evaluation.frequencies_hz[first_mode : first_mode + 2] for each in analysed]),
            margins=np.concatenate([*margins, size_margins(self._on_sizes, designs[0])]),
        )

    def at(self, logarithms: Float[np.ndarray, "variables"]) -> Point:
        if self._calibrated_at is None and is_costly(self.evaluator.seas):
            self._calibrate(logarithms)
        key = logarithms.tobytes()
        if key not in self._points:
            self._points[key] = self._analyse(logarithms)
        return self._points[key]

    def is_calibrated_near(self, point: Point) -> bool:
        """Whether its damage is as good as that of the whole table of sea states."""
        if self._calibrated_at is None:
            return True
        return bool(np.abs(point.logarithms - self._calibrated_at).max() <= CALIBRATION_HOLDS)

    def calibrated(self, point: Point) -> Point:
        """The same design, with the damage of the whole table."""
        if self._calibrated_at is not None:
            self._calibrate(point.logarithms)
        return self.at(point.logarithms)

    def _calibrate(self, logarithms: Float[np.ndarray, "variables"]) -> None:
        """Makes the damage of this design that of the whole table. What was found of other designs no longer holds."""
        self._analysis.calibrate(self._designs(logarithms))
        release_freed_memory()
        point = self._analyse(logarithms)
        self.outdated += self._points.values()
        self._calibrated_at, self._points = point.logarithms, {logarithms.tobytes(): point}
        for number, latest in self._damage_slopes.items():
            self._damage_slopes[number] = latest._replace(logarithms=logarithms, utilisation=point.utilisation[number])

    def strength_utilisation(self, point: Point) -> float | None:
        """The largest of strength and buckling; None if they are not checked."""
        margins = point.margins[np.isin(self.causes, ["strength", "buckling"])]
        return float(np.exp(-margins.min())) if len(margins) else None

    def evaluated(self) -> list[Point]:
        return list(self._points.values())

    def _slopes_of_damage(self, point: Point, number: int) -> Float[np.ndarray, "variables details"]:
        """Of its logarithm, in the scenario of this `number`."""
        logarithms, utilisation = point.logarithms, point.utilisation[number]
        latest = self._damage_slopes.get(number)
        if number and latest is None and not steers_apart(utilisation, point.utilisation[0]):
            return self._damage_slopes[0].slopes
        found = None if latest is None else latest.moved_to(logarithms, utilisation)
        if found is None:
            chosen, stand_in = self._families.select(utilisation, point.worst_points[number])
            function = LogDamage(self.variables, self._scenarios[number], self._analysis.for_search, chosen)
            slopes = slopes_along(function, logarithms, np.eye(len(logarithms)), self._means)
            require_finite(slopes)
            found = DamageSlopes(slopes[:, stand_in], logarithms, logarithms, utilisation)
        self._damage_slopes[number] = found
        return found.slopes

    def _slopes_in(self, point: Point, number: int) -> Float[np.ndarray, "variables outputs"]:
        """Of `MassAndMargins`, in the scenario of this `number`."""
        scenario, evaluator = self._scenarios[number], self._analysis.for_search
        # The chain rule: a step in one variable moves that variable, and every damage by its slope.
        in_variables = np.eye(len(point.logarithms))
        steps = np.hstack([in_variables, self._slopes_of_damage(point, number)])
        damage = point.utilisation[number] / evaluator.design_fatigue_factors
        inputs = np.concatenate([point.logarithms, np.log(np.maximum(damage, 1e-300))])
        design = self.variables.design(point.logarithms, scenario)
        foci = [constraint.focus(design) for constraint in self._on_response]
        function = MassAndMargins(self.variables, scenario, evaluator, self._on_response, foci, self._on_sizes)
        return slopes_along(function, inputs, steps, self._means)

    def renew_slopes(self, point: Point) -> None:
        """Forgets those at this point, if they were carried over from an earlier one."""
        latest = self._damage_slopes.values()
        if any((each.worked_out_at != point.logarithms).any() for each in latest):
            self._damage_slopes.clear()
            self._slopes.pop(point.logarithms.tobytes(), None)

    def slopes(self, point: Point) -> tuple[Float[np.ndarray, "variables"], Float[np.ndarray, "margins variables"]]:
        """The derivatives of the mass's logarithm, and of the margins."""
        key = point.logarithms.tobytes()
        if key not in self._slopes:
            by_scenario = [self._slopes_in(point, number) for number in range(len(self._scenarios))]
            release_freed_memory()
            require_finite(*by_scenario)
            end = 1 + sum(len(constraint.names) for constraint in self._on_response)
            of_response = [slopes[:, 1:end] for slopes in by_scenario]
            self._slopes[key] = by_scenario[0][:, 0], np.hstack([*of_response, by_scenario[0][:, end:]]).T
        return self._slopes[key]
