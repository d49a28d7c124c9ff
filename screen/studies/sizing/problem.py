"""The sizing problem as functions of the variables: mass, margins, and their exact derivatives."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, namespace
from screen.arrays.jax_setup import require_finite
from screen.case.schema.case import Case
from screen.details.read_out_points import refuse_resizing
from screen.environment.growth import Profile, on_common_zones
from screen.errors import ConvergenceError
from screen.structure.assembly import steel_mass
from screen.structure.model import REPORTED_MODES
from screen.structure.sizes import Design
from screen.structure.sparse import UnstableError
from screen.studies.model import Evaluation, prepare_evaluator
from screen.studies.sizing.constraints.response import response_constraints
from screen.studies.sizing.constraints.sizes import limited_ratios, movable, size_constraints
from screen.studies.sizing.constraints.strength import member_ranges, strong
from screen.studies.sizing.families import Families
from screen.studies.sizing.slopes import Differentiated, size_margins, slopes_of
from screen.studies.sizing.variables import choose_variables
from screen.ultimate.model import prepare_strength

TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Point:
    logarithms: Float[np.ndarray, "variables"]
    mass: float  # kg
    utilisation: Float[np.ndarray, "scenarios details"]
    frequencies: Float[np.ndarray, "scenarios 2"]  # Hz
    margins: Float[np.ndarray, "margins"]  # met at zero and above

    @property
    def feasible(self) -> bool:
        return bool(self.margins.min() >= -TOLERANCE)


class Problem:
    """The optimiser sees the margins of the response in each scenario in turn, and then those of the sizes."""

    def __init__(self, case: Case, method: str, scenarios: dict[str, Profile]) -> None:
        self.case, thicknesses = on_common_zones(case, scenarios)
        self.evaluator = prepare_evaluator(self.case, method)
        prepared = self.evaluator.prepared
        self.structure = prepared.structure
        topology = prepared.catalogue.topology
        self.variables = choose_variables(self.case, self.structure, topology)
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
        self._points: dict[bytes, Point] = {}
        self._slopes: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}

    def _response_margins(self, design: Design, evaluation: Evaluation) -> Float[Array, "of_response"]:
        margins = [constraint.margins(design, evaluation) for constraint in self._on_response]
        return namespace(design).concatenate(margins)

    def _evaluate(self, designs: list[Design]) -> list[Evaluation]:
        try:
            return [self.evaluator(design) for design in designs]
        except (UnstableError, ConvergenceError) as error:
            if isinstance(error, ConvergenceError) and not self._points:
                raise
            # A trial step buckled or cannot be solved; the line search will back away from it.
            failing = np.full(len(self.evaluator.prepared.catalogue.details), 1e12)
            mass = steel_mass(self.structure.beams, designs[0])
            return [Evaluation(failing, failing, np.full(REPORTED_MODES, 1e-3), mass)] * len(designs)

    def at(self, logarithms: Float[np.ndarray, "variables"]) -> Point:
        key = logarithms.tobytes()
        if key not in self._points:
            designs = [self.variables.design(logarithms, scenario) for scenario in self._scenarios]
            evaluations = self._evaluate(designs)
            margins = [*map(self._response_margins, designs, evaluations), size_margins(self._on_sizes, designs[0])]
            self._points[key] = Point(
                logarithms=logarithms.copy(),
                mass=float(evaluations[0].steel_mass_kg),
                utilisation=np.array([evaluation.utilisation for evaluation in evaluations]),
                frequencies=np.array([evaluation.frequencies_hz[:2] for evaluation in evaluations]),
                margins=np.concatenate(margins),
            )
        return self._points[key]

    def strength_utilisation(self, point: Point) -> float | None:
        """The largest of strength and buckling; None if they are not checked."""
        margins = point.margins[np.isin(self.causes, ["strength", "buckling"])]
        return float(np.exp(-margins.min())) if len(margins) else None

    def evaluated(self) -> list[Point]:
        return list(self._points.values())

    def slopes(self, point: Point) -> tuple[Float[np.ndarray, "variables"], Float[np.ndarray, "margins variables"]]:
        """The derivatives of the mass's logarithm, and of the margins."""
        key = point.logarithms.tobytes()
        if key not in self._slopes:
            columns = []
            for scenario, utilisation in zip(self._scenarios, point.utilisation, strict=True):
                selected = self._families.select(utilisation)
                design = self.variables.design(point.logarithms, scenario)
                foci = [constraint.focus(design) for constraint in self._on_response]
                functions = Differentiated(
                    self.variables, scenario, self.evaluator, *selected, self._on_response, foci, self._on_sizes
                )
                of_mass, of_response, of_sizes = slopes_of(functions, point.logarithms)
                columns.append(of_response)
            require_finite(columns)
            self._slopes[key] = np.asarray(of_mass), np.hstack([*columns, of_sizes]).T
        return self._slopes[key]
