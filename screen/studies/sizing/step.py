"""One step of the search: the optimum of a quadratic model of the mass, under the linearised margins.

The unknowns are the step d in the logarithms of the sizes, and one slack s:

    minimise  g · d + ½ d · H d + PENALTY × s    such that    margins + J d + s ≥ 0  and  s ≥ 0

g holds the slopes of the mass's logarithm, J those of the margins, and H the curvature. The slack relaxes every
constraint, at a price far above any saving of steel. So each step has a solution, and a problem with no feasible design
ends at the least violation, where the conflict shows.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from scipy.optimize import minimize, nnls

PENALTY = 30.0
TOUCHING = 1e-6  # a margin this near to zero binds
LEAST_KEPT = 0.2  # of the curvature along a step, when less is found there

ByVariable = Float[np.ndarray, "variables"]
Curvature = Float[np.ndarray, "variables variables"]


class LocalModel(NamedTuple):
    mass_slopes: ByVariable  # g
    curvature: Curvature  # H, positive definite
    margins: Float[np.ndarray, "margins"]
    margin_slopes: Float[np.ndarray, "margins variables"]  # J

    def mass_change(self, step: ByVariable) -> float:
        """In its logarithm."""
        return float(self.mass_slopes @ step + step @ self.curvature @ step / 2)

    def violation(self, step: ByVariable) -> float:
        """The least slack that the step needs."""
        return float(-(self.margins + self.margin_slopes @ step).min(initial=0.0))


def best_step(model: LocalModel, lowest: ByVariable, highest: ByVariable) -> ByVariable:
    """Between these bounds, which enclose zero. SciPy's SLSQP (Kraft 1988) solves it."""
    reach = np.abs(model.margin_slopes) @ np.maximum(-lowest, highest)
    can_bind = model.margins <= reach
    # In the unknowns √Hᵢᵢ dᵢ the curvature is about 1, as SLSQP supposes at first. The slack follows them.
    scale = np.sqrt(np.diagonal(model.curvature))
    cost = np.append(model.mass_slopes / scale, PENALTY)
    curvature = np.pad(model.curvature / np.outer(scale, scale), (0, 1))
    slopes = np.column_stack([model.margin_slopes[can_bind] / scale, np.ones(can_bind.sum())])
    margins = model.margins[can_bind]

    no_step = np.zeros(len(scale))
    unknowns = minimize(
        lambda unknowns: cost @ unknowns + unknowns @ curvature @ unknowns / 2,
        np.append(no_step, model.violation(no_step)),
        jac=lambda unknowns: cost + curvature @ unknowns,
        bounds=[*zip(scale * lowest, scale * highest, strict=True), (0, None)],
        constraints={"type": "ineq", "fun": lambda unknowns: margins + slopes @ unknowns, "jac": lambda _: slopes},
        method="SLSQP",
        options={"ftol": 1e-10, "maxiter": 300},
    ).x
    return np.clip(unknowns[:-1] / scale, lowest, highest)


def multipliers(
    model: LocalModel, step: ByVariable, lowest: ByVariable, highest: ByVariable
) -> Float[np.ndarray, "margins"]:
    """Lagrange's λ ≥ 0 at the best step, from g + H d = Jᵀ λ in the sizes that are not at a bound."""
    after = model.margins + model.margin_slopes @ step + model.violation(step)
    binds = after < TOUCHING
    found = np.zeros(len(after))
    if binds.any():
        unit = np.eye(len(step))
        normals = [model.margin_slopes[binds], unit[step < lowest + TOUCHING], -unit[step > highest - TOUCHING]]
        weights, _ = nnls(np.vstack(normals).T, model.mass_slopes + model.curvature @ step, maxiter=1000)
        found[binds] = weights[: binds.sum()]
    return found


def learnt_curvature(
    before: LocalModel, after: LocalModel, step: ByVariable, prices: Float[np.ndarray, "margins"]
) -> Curvature:
    """The BFGS update of H, from how the slopes g − Jᵀ λ changed over a step. `prices` are the multipliers λ."""
    change = after.mass_slopes - before.mass_slopes - prices @ (after.margin_slopes - before.margin_slopes)
    foretold = before.curvature @ step
    found, expected = step @ change, step @ foretold
    if expected <= 0:
        return before.curvature
    if found < LEAST_KEPT * expected:
        share = (1 - LEAST_KEPT) * expected / (expected - found)
        change, found = share * change + (1 - share) * foretold, LEAST_KEPT * expected
    return before.curvature + np.outer(change, change) / found - np.outer(foretold, foretold) / expected
