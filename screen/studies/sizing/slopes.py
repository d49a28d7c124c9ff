"""The derivatives of the mass and the margins in one scenario of marine growth, by two programs and the chain rule.

The first gives those of the damage, and is the costly one. The second takes the damage as an input, and gives the rest.
Both work in forward mode, since there are fewer variables than margins.
"""

from collections.abc import Callable, Sequence
from math import ceil
from typing import Any, Literal

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, namespace, pytree
from screen.arrays.jax_setup import import_jax
from screen.details.hot_spots import Selection
from screen.jobs.programs import run_compiled
from screen.structure.sizes import Design
from screen.studies.model import Evaluator
from screen.studies.sizing.constraints.kinds import Margins, ResponseConstraint, SizeConstraint
from screen.studies.sizing.constraints.response import NO_DAMAGE
from screen.studies.sizing.variables import Variables

MOST_AT_ONCE = 20
"""Variables that are differentiated together. Memory grows with them."""
DIFFERENCE_STEP = 1e-6

Means = Literal["compiled", "optimised", "differences"]
"""JAX, with little or with more effort by its compiler; or finite differences in NumPy, which compile nothing."""


def size_margins(constraints: Sequence[SizeConstraint], design: Design) -> Margins:
    return namespace(design).concatenate([np.zeros(0), *(constraint.margins(design) for constraint in constraints)])


@pytree
class LogDamage:
    """Of the chosen details, as a function of the logarithms of the variables."""

    variables: Variables
    scenario: Design  # the values that are no variable
    evaluator: Evaluator
    chosen: Selection

    def __call__(self, logarithms: Float[Array, "variables"]) -> Float[Array, "chosen"]:
        damage = self.evaluator.damage(self.variables.design(logarithms, self.scenario), self.chosen)
        return namespace(damage).log(damage + NO_DAMAGE)


@pytree
class MassAndMargins:
    """The logarithm of the mass, the margins of the response, and those of the sizes, in one row.

    It is a function of the logarithms of the variables, followed by those of the damages.
    """

    variables: Variables
    scenario: Design
    evaluator: Evaluator
    on_response: Sequence[ResponseConstraint]
    foci: Sequence[Any]  # one for each of those
    on_sizes: Sequence[SizeConstraint]

    def __call__(self, logarithms: Float[Array, "inputs"]) -> Float[Array, "outputs"]:
        xp, count = namespace(logarithms), len(self.variables.start)
        design = self.variables.design(logarithms[:count], self.scenario)
        found = self.evaluator.with_damage(design, xp.exp(logarithms[count:]))
        pairs = zip(self.on_response, self.foci, strict=True)
        of_response = [constraint.focused_margins(design, found, focus) for constraint, focus in pairs]
        return xp.concatenate([xp.log(found.steel_mass_kg)[None], *of_response, size_margins(self.on_sizes, design)])


def _along(
    function: Callable[[Array], Array], point: Float[Array, "inputs"], steps: Float[Array, "some inputs"]
) -> Float[Array, "some outputs"]:
    jax = import_jax()
    return jax.vmap(lambda step: jax.jvp(function, (point,), (step,))[1])(steps)


def slopes_along(
    function: LogDamage | MassAndMargins,
    point: Float[np.ndarray, "inputs"],
    steps: Float[np.ndarray, "variables inputs"],
    means: Means,
) -> Float[np.ndarray, "variables outputs"]:
    """The derivatives of `function` at a `point`, along each of the `steps`."""
    if means == "differences":
        here = function(point)
        return np.array([function(point + DIFFERENCE_STEP * step) - here for step in steps]) / DIFFERENCE_STEP
    batches = ceil(len(steps) / MOST_AT_ONCE)
    # Steps of zero fill the last batch, so that one program serves all.
    filled = np.pad(steps, [(0, -len(steps) % batches), (0, 0)])
    optimised = means == "optimised"
    found = [run_compiled(_along, function, point, batch, optimised=optimised) for batch in np.split(filled, batches)]
    return np.concatenate(found)[: len(steps)]
