"""A case as a pure JAX function of its design values."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from screen.arrays import Array, namespace
from screen.arrays.jax_setup import import_jax
from screen.case.schema.case import Case
from screen.errors import InputError, suggest
from screen.methods.dynamics import reported_frequencies
from screen.methods.registry import prepare_method
from screen.methods.system import REPORTED_MODES, Selection


class Evaluation(NamedTuple):
    """What a `Model` returns; a pytree of arrays. Details are in the order of `Model.details`."""

    damage: Array
    utilisation: Array
    frequencies_hz: Array
    steel_mass_kg: Array


class Evaluator:
    """From the design vector to an `Evaluation`, in NumPy or JAX according to that vector."""

    def __init__(self, case: Case, method: str) -> None:
        self.method = prepare_method(case, method)
        self.system = self.method.system
        self.details = self.system.hot_spots.details
        self.factors = np.array([detail.design_fatigue_factor for detail in self.details])

    def __call__(self, design: Array, only: Selection | None = None) -> Evaluation:
        state = self.system.state(design, only)
        lifetime = self.method.damage(design, state).sum(axis=(0, 3))
        sections = only.sections if only else np.arange(len(self.details))
        damage = self.system.hot_spots.worst(lifetime[: len(sections)], sections)
        return Evaluation(
            damage=damage,
            utilisation=damage * namespace(design).asarray(self.factors)[sections],
            frequencies_hz=reported_frequencies(state.reduced_stiffness)[:REPORTED_MODES],
            steel_mass_kg=self.system.assembly.steel_mass(design),
        )


class Model:
    """Damage, frequencies and steel mass as a function of design values. Made by `build_model`.

    Call it with a mapping from case paths to values in m; paths left out keep the case's values.
    `jax.jit`, `jax.grad`, `jax.jacfwd` and `jax.vmap` all apply; second derivatives do not. The mesh,
    the classes of the joints and the number of modes stay those of the case. A design that buckles gives NaN.
    """

    def __init__(self, case: Case, method: str) -> None:
        evaluator = Evaluator(case, method)
        self._values = dict(zip(evaluator.system.paths, evaluator.system.design.tolist(), strict=True))
        self._names = tuple(detail.name for detail in evaluator.details)
        self._compiled = import_jax().jit(evaluator.__call__)

    @property
    def design(self) -> dict[str, float]:
        """Every diameter, wall and growth thickness of the case, by case path."""
        return dict(self._values)

    @property
    def details(self) -> tuple[str, ...]:
        """The names of the details, in the order of `Evaluation.damage`."""
        return self._names

    def __call__(self, design: Mapping[str, Any] | None = None) -> Evaluation:
        jax = import_jax()
        design = design or {}
        for path in design:
            if path not in self._values:
                raise InputError(f"design: '{path}' is no design value of this case. {suggest(path, self._values)}")
        values = [design.get(path, value) for path, value in self._values.items()]
        traced = any(isinstance(value, jax.Array) for value in values)
        return self._compiled((jax.numpy if traced else np).asarray(values, dtype=float))


def build_model(case: Case, method: str = "dirlik") -> Model:
    """Prepare a case for repeated evaluation and differentiation. This switches JAX to 64 bits."""
    return Model(case, method)
