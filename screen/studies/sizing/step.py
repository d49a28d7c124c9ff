"""One step of the search: the optimum of a quadratic model of the mass, under the linearised margins.

The unknowns are the step d in the logarithms of the sizes, and one slack s:

    minimise  g · d + ½ Σ hᵢ dᵢ² + PENALTY × s    such that    margins + J d + s ≥ 0  and  s ≥ 0

g holds the slopes of the mass's logarithm, J those of the margins, and h the curvatures. The slack relaxes every
constraint, at a price far above any saving of steel. So each step has a solution, and a problem with no feasible design
ends at the least violation, where the conflict shows.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from scipy.optimize import minimize

PENALTY = 30.0

ByVariable = Float[np.ndarray, "variables"]


class LocalModel(NamedTuple):
    mass_slopes: ByVariable  # g
    curvatures: ByVariable  # h, all positive
    margins: Float[np.ndarray, "margins"]
    margin_slopes: Float[np.ndarray, "margins variables"]  # J

    def mass_change(self, step: ByVariable) -> float:
        """In its logarithm."""
        return float(self.mass_slopes @ step + self.curvatures @ step**2 / 2)

    def violation(self, step: ByVariable) -> float:
        """The least slack that the step needs."""
        return float(-(self.margins + self.margin_slopes @ step).min(initial=0.0))


def best_step(model: LocalModel, lowest: ByVariable, highest: ByVariable) -> ByVariable:
    """Between these bounds, which enclose zero. SciPy's SLSQP (Kraft 1988) solves it."""
    reach = np.abs(model.margin_slopes) @ np.maximum(-lowest, highest)
    can_bind = model.margins <= reach
    # In the unknowns √h d the curvature is 1, as SLSQP supposes at first. The slack follows them.
    scale = np.sqrt(model.curvatures)
    cost = np.append(model.mass_slopes / scale, PENALTY)
    is_curved = np.append(np.ones(len(scale)), 0.0)
    slopes = np.column_stack([model.margin_slopes[can_bind] / scale, np.ones(can_bind.sum())])
    margins = model.margins[can_bind]

    no_step = np.zeros(len(scale))
    unknowns = minimize(
        lambda unknowns: cost @ unknowns + is_curved @ unknowns**2 / 2,
        np.append(no_step, model.violation(no_step)),
        jac=lambda unknowns: cost + is_curved * unknowns,
        bounds=[*zip(scale * lowest, scale * highest, strict=True), (0, None)],
        constraints={"type": "ineq", "fun": lambda unknowns: margins + slopes @ unknowns, "jac": lambda _: slopes},
        method="SLSQP",
        options={"ftol": 1e-9},
    ).x
    return np.clip(unknowns[:-1] / scale, lowest, highest)
