"""The exact derivatives of the mass and the margins, in one scenario of marine growth."""

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, namespace, pytree, take
from screen.arrays.jax_setup import import_jax
from screen.details.hot_spots import Selection
from screen.jobs.programs import run_compiled
from screen.structure.sizes import Design
from screen.studies.model import Evaluator
from screen.studies.sizing.constraints.kinds import Margins, ResponseConstraint, SizeConstraint
from screen.studies.sizing.variables import Variables

MOST_AT_ONCE = 20
"""Variables that are differentiated together. Memory grows with them."""


def size_margins(constraints: Sequence[SizeConstraint], design: Design) -> Margins:
    return namespace(design).concatenate([np.zeros(0), *(constraint.margins(design) for constraint in constraints)])


class Outputs(NamedTuple):
    """Values; or their slopes, which have the variables along a first axis."""

    log_mass: Array
    of_response: Array
    of_sizes: Array


@pytree
class Differentiated:
    """The problem near one design, as a function of the logarithms of the variables."""

    variables: Variables
    scenario: Design  # the values that are no variable
    evaluator: Evaluator
    chosen: Selection
    stand_in: Int[Array, "details"]  # for each detail, the place of the chosen one whose slope it takes
    on_response: Sequence[ResponseConstraint]
    foci: Sequence[Any]  # one for each of those
    on_sizes: Sequence[SizeConstraint]

    def __call__(self, logarithms: Float[Array, "variables"]) -> Outputs:
        xp = namespace(logarithms)
        design = self.variables.design(logarithms, self.scenario)
        found = self.evaluator(design, self.chosen)
        damage, utilisation = take(found.damage, self.stand_in), take(found.utilisation, self.stand_in)
        for_all = found._replace(damage=damage, utilisation=utilisation)
        pairs = zip(self.on_response, self.foci, strict=True)
        of_response = [constraint.focused_margins(design, for_all, focus) for constraint, focus in pairs]
        return Outputs(xp.log(found.steel_mass_kg), xp.concatenate(of_response), size_margins(self.on_sizes, design))


def _along(
    function: Differentiated, logarithms: Float[Array, "variables"], steps: Float[Array, "some variables"]
) -> Outputs:
    """In forward mode, since there are fewer variables than margins."""
    jax = import_jax()

    def along(step: Float[Array, "variables"]) -> Outputs:
        return jax.jvp(function, (logarithms,), (step,))[1]

    return jax.vmap(along)(steps)


def slopes_of(function: Differentiated, logarithms: Float[np.ndarray, "variables"]) -> Outputs:
    count = len(logarithms)
    batches = ceil(count / MOST_AT_ONCE)
    # Steps of zero fill the last batch, so that one program serves all.
    steps = np.eye(batches * ceil(count / batches), count)
    found = [run_compiled(_along, function, logarithms, batch) for batch in np.split(steps, batches)]
    return Outputs._make(np.concatenate(parts)[:count] for parts in zip(*found, strict=True))
