"""A case as a pure JAX function of its design values."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, pytree, untraced
from screen.arrays.jax_setup import import_jax
from screen.case.schema.case import Case
from screen.details.hot_spots import Selection, worst_damage, worst_point
from screen.environment.seas import Seas
from screen.errors import InputError, suggest
from screen.methods.method import LifetimeDamage, Method, over_lifetime
from screen.pipeline.methods import for_many_designs, prepare_method
from screen.pipeline.prepare import Prepared, Steps
from screen.pipeline.solve import solve_at
from screen.structure.assembly import steel_mass
from screen.structure.model import FEWEST_MODES, REPORTED_MODES
from screen.structure.modes import Modes, reported_frequencies
from screen.structure.reduction import bare_modes
from screen.structure.sizes import Design
from screen.studies.load_case import checked


class Evaluation(NamedTuple):
    """What a `Model` returns; a pytree of arrays. Details are in the order of `Model.details`."""

    damage: Array
    utilisation: Array
    frequencies_hz: Array
    steel_mass_kg: Array


@pytree
class Evaluator:
    """From the design vector to an `Evaluation`, in NumPy or JAX according to that vector."""

    steps: Steps
    seas: Seas
    method: Method
    design_fatigue_factors: Float[Array, "assessed"]
    prepared: Prepared = untraced()

    def damage(self, design: Design, only: Selection) -> Float[Array, "chosen"]:
        """Of some details: at their worst points, unless the selection gives others."""
        solution = solve_at(self.steps, design, only)
        lifetime = over_lifetime(self.method.damage(self.seas, solution))
        return worst_damage(solution.hot_spots, lifetime) if only.points is None else lifetime[:, 0]

    def with_damage(self, design: Design, damage: Float[Array, "assessed"], modes: Modes | None = None) -> Evaluation:
        """For a damage that is known. The rest needs only the natural frequencies, which are found unless given."""
        beams, solver = self.steps.beams, self.steps.solver
        modes = modes or bare_modes(beams, solver, design, FEWEST_MODES)
        return Evaluation(
            damage=damage,
            utilisation=damage * self.design_fatigue_factors,
            frequencies_hz=reported_frequencies(modes)[:REPORTED_MODES],
            steel_mass_kg=steel_mass(beams, design),
        )

    def in_full(
        self, design: Design, factor: Float[Array, "details spots"] | float = 1.0
    ) -> tuple[Evaluation, Float[Array, "details spots"], LifetimeDamage]:
        """With the worst point of each detail as weights on its spots, and the damage that it is summed from.

        The sum at each spot is multiplied by `factor`.
        """
        solution = solve_at(self.steps, design)
        by_sea_state = self.method.damage(self.seas, solution)
        lifetime = factor * over_lifetime(by_sea_state)
        _, points = worst_point(solution.hot_spots, lifetime)
        # The foundation's loads follow the details, and are no part of an evaluation.
        damage = (points * lifetime).sum(axis=1)[: len(self.design_fatigue_factors)]
        return self.with_damage(design, damage, solution.modes), points, by_sea_state

    def __call__(self, design: Design) -> Evaluation:
        return self.in_full(design)[0]


def prepare_evaluator(case: Case, method_name: str, seas: Seas | None = None) -> Evaluator:
    """With the case's own sea states, unless `seas` take their place."""
    prepared, method = prepare_method(case, method_name, seas)
    catalogue = prepared.catalogue
    factors = catalogue.design_fatigue_factors[: len(catalogue.details)]
    return Evaluator(prepared.steps, prepared.seas, for_many_designs(prepared, method), factors, prepared)


class Model:
    """Damage, frequencies and steel mass as a function of design values. Made by `build_model`.

    Call it with a mapping from case paths to values in m; paths left out keep the case's values.
    `jax.jit`, `jax.grad`, `jax.jacfwd` and `jax.vmap` all apply; second derivatives do not. The mesh,
    the classes of the joints and the number of modes stay those of the case. A design that buckles gives NaN.
    """

    def __init__(self, case: Case, method: str) -> None:
        evaluator = prepare_evaluator(case, method)
        structure = evaluator.prepared.structure
        self._values = dict(zip(structure.paths, structure.design.tolist(), strict=True))
        self._held = structure.held_paths
        self._names = tuple(detail.name for detail in evaluator.prepared.catalogue.details)
        self._compiled = import_jax().jit(evaluator.__call__)

    @property
    def design(self) -> dict[str, float]:
        """Every diameter, wall and growth thickness of the case, by case path, but a hull's columns' diameters."""
        return {path: value for path, value in self._values.items() if path not in self._held}

    @property
    def details(self) -> tuple[str, ...]:
        """The names of the details, in the order of `Evaluation.damage`."""
        return self._names

    def __call__(self, design: Mapping[str, Any] | None = None) -> Evaluation:
        jax = import_jax()
        design = design or {}
        for path in design:
            if path in self._held:
                raise InputError(f"design: '{path}' needs a new panel solution. Change it in the case instead.")
            if path not in self._values:
                raise InputError(f"design: '{path}' is no design value of this case. {suggest(path, self._values)}")
        values = [design.get(path, value) for path, value in self._values.items()]
        traced = any(isinstance(value, jax.Array) for value in values)
        return self._compiled((jax.numpy if traced else np).asarray(values, dtype=float))


def build_model(case: Case, method: str = "dirlik") -> Model:
    """Prepare a case for repeated evaluation and differentiation. This switches JAX to 64 bits."""
    case = checked(case)
    return Model(case, method)
