"""Miner damage on one- and two-slope S-N curves. Every stress here is a range, in MPa."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, gamma, log10, pi, prod, sqrt
from typing import TypeAlias

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, is_jax, namespace, special
from screen.case.schema.fatigue import Curve

Constant: TypeAlias = float | int
"""A plain number and never a tracer, because the code branches on it."""

_FAR_TAIL = 300.0
"""Beyond this argument a gamma function's tail is nothing, and stopping here keeps exp() clear of slow denormals."""
CACHED_STRESSES = 20_000


def upper_gammas(orders: Sequence[Constant], argument: Float[Array, "*shape"]) -> list[Float[Array, "*shape"]]:
    """The upper incomplete gamma function Γ(s, x) = ∫ t^(s−1) exp(−t) dt from x up, not regularised, for each s > 0.

    Whole and half orders, which whole slopes give, follow from one recurrence that is far faster
    than the general function:

        Γ(s + 1, x) = s Γ(s, x) + x^s exp(−x),    Γ(1, x) = exp(−x),    Γ(½, x) = √π erfc(√x)
    """
    xp = namespace(argument)
    functions = special(argument)
    fraction = orders[0] % 1
    if any(order % 1 != fraction for order in orders):
        return [upper_gamma(order, argument) for order in orders]
    if fraction not in (0, 0.5):
        return [gamma(order) * functions.gammaincc(order, argument) for order in orders]

    decay = xp.exp(-argument)
    if fraction == 0.5:
        root = xp.sqrt(argument)
        reached = 0.5
        values = {reached: sqrt(pi) * functions.erfc(root)}
        term = root * decay
    else:
        reached = 1.0
        values = {reached: decay}
        term = argument * decay
    while reached < max(orders):
        values[reached + 1] = reached * values[reached] + term
        term = term * argument
        reached += 1
    return [values[order] for order in orders]


def upper_gamma(order: Constant, argument: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
    """For one order."""
    return upper_gammas([order], argument)[0]


def _power(base: Float[Array, "*shape"], exponent: Constant) -> Float[Array, "*shape"]:
    """A power. A small whole exponent is multiplied out, which is many times quicker than the general function."""
    if exponent not in range(1, 9):
        return base**exponent
    product = base
    for _ in range(int(exponent) - 1):
        product = product * base
    return product


@dataclass(frozen=True)
class SnCurve:
    """N = a S^−m, with (m1, a1) from the knee up and (m2, a2) from there down to the cut-off."""

    m1: Constant
    a1: Constant
    m2: Constant
    a2: Constant
    knee_range: Constant = 0.0  # MPa; zero for one slope without a cut-off
    cutoff_range: Constant = 0.0  # MPa; zero for none

    @classmethod
    def of(cls, curve: Curve) -> "SnCurve":
        """From a case's curve, which gives the knee and the cut-off in cycles: S = (a/N)^(1/m)."""
        m2 = curve.m1
        log_a2 = curve.log_a1
        knee = 0.0
        if curve.m2 is not None and curve.knee_cycles is not None:
            m2 = curve.m2
            log_knee = curve.log_knee_range(curve.knee_cycles)
            knee = 10**log_knee
            continuous_log_a2 = log10(curve.knee_cycles) + m2 * log_knee
            log_a2 = curve.log_a2 or continuous_log_a2
        a1 = 10**curve.log_a1
        a2 = 10**log_a2
        cutoff = 0.0
        if curve.cutoff_cycles:
            cutoff = (a2 / curve.cutoff_cycles) ** (1 / m2)
        return cls(curve.m1, a1, m2, a2, max(knee, cutoff), cutoff)

    def _on_first_slope(self, stress_range: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
        """S^m1/a1, at any range."""
        return _power(stress_range, self.m1) / self.a1

    def _on_second_slope(self, stress_range: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
        """S^m2/a2, at any range."""
        return _power(stress_range, self.m2) / self.a2

    def damage(self, stress_range: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
        """The damage 1/N = S^m/a of one cycle."""
        xp = namespace(stress_range)
        first = self._on_first_slope(stress_range)
        second = self._on_second_slope(stress_range)
        below_knee = xp.where(stress_range >= self.cutoff_range, second, 0.0)
        return xp.where(stress_range >= self.knee_range, first, below_knee)

    def class_damage(self, stress_range: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
        """As `damage`, for a range that stands for a class of cycles, and so must not jump as the design moves.

        The slopes meet where they cross, not at the rounded knee, and a cut-off fades in over ±15 %.
        """
        xp = namespace(stress_range)
        damage = self._on_first_slope(stress_range)
        if self.m2 > self.m1:
            damage = xp.minimum(damage, self._on_second_slope(stress_range))
        elif self.m2 < self.m1:
            damage = xp.maximum(damage, self._on_second_slope(stress_range))
        if self.cutoff_range:
            over_cutoff = stress_range / self.cutoff_range
            ramp = xp.clip((over_cutoff - 0.85) / 0.3, 0, 1)
            damage = damage * ramp**2 * (3 - 2 * ramp)  # a step without kinks
        return damage

    def share_above_knee(self, variance: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
        """Roughly, the part of a Rayleigh stress's damage that the first slope does: for blending the two slopes.

            Γ(s, S_knee²/(8σ²)) / Γ(s),    s = 1 + m/2

        σ² is the variance (MPa²) and m the mean of the slopes; s is rounded, which makes Γ cheap.
        """
        xp = namespace(variance)
        order = round(1 + (self.m1 + self.m2) / 4)
        reduced_knee = self.knee_range**2 / (8 * variance)
        reduced_knee = xp.minimum(reduced_knee, _FAR_TAIL)
        return upper_gamma(order, reduced_knee) / gamma(order)

    def weibull_damage(self, scale: Float[Array, "*shape"], shape: int) -> Float[Array, "*shape"]:
        """The mean damage of a cycle whose range exceeds S with probability exp(−(S/q)^h).

            (q^m1/a1) Γ(1 + m1/h, z_knee) + (q^m2/a2) [Γ(1 + m2/h, z_cutoff) − Γ(1 + m2/h, z_knee)],    z = (S/q)^h

        q > 0 is the `scale` (MPa). The `shape` h is 1 for exponential ranges and 2 for Rayleigh's.
        """
        first_order = 1 + self.m1 / shape
        second_order = 1 + self.m2 / shape
        first = self._on_first_slope(scale)
        if not self.knee_range:
            return first * gamma(first_order)
        second = self._on_second_slope(scale)

        reduced_knee = _reduced(self.knee_range, scale, shape)
        from_cutoff: Array = gamma(second_order)
        if self.cutoff_range:
            reduced_cutoff = _reduced(self.cutoff_range, scale, shape)
            from_cutoff = upper_gamma(second_order, reduced_cutoff)
        above_knee, second_above_knee = upper_gammas([first_order, second_order], reduced_knee)
        below_knee = from_cutoff - second_above_knee
        return first * above_knee + second * below_knee


def _reduced(stress_range: Constant, scale: Float[Array, "*shape"], shape: int) -> Float[Array, "*shape"]:
    """z = (S/q)^h, the argument of the gamma functions in `SnCurve.weibull_damage`."""
    xp = namespace(scale)
    return xp.minimum((stress_range / scale) ** shape, _FAR_TAIL)


def by_curve(
    function: Callable[[Array, SnCurve], Array],
    values: Float[Array, "..."],
    curves: Sequence[SnCurve],
    axis: int = 0,
) -> Float[Array, "sections ..."]:
    """Apply `function` to the sections (along `axis`) of each S-N curve; it returns them along axis 0.

    One call for each distinct curve, and not for each section, keeps a traced program small. NumPy gets
    a few sections at a time, so that the many steps of an estimator stay in the cache.
    """
    sections_of: dict[SnCurve, list[int]] = {}
    for section, curve in enumerate(curves):
        sections_of.setdefault(curve, []).append(section)

    leading_axes = [slice(None)] * axis
    results = []
    grouped_order = []
    at_once = len(curves) if is_jax(values) else ceil(CACHED_STRESSES / max(prod(values.shape[axis + 1 :]), 1))
    for curve, sections in sections_of.items():
        for first in range(0, len(sections), at_once):
            chosen = values[(*leading_axes, np.array(sections[first : first + at_once]))]
            results.append(function(chosen, curve))
        grouped_order += sections
    grouped = namespace(values, *results).concatenate(results)
    return grouped[np.argsort(grouped_order)]
