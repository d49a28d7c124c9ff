"""Miner damage on one- and two-slope S-N curves. Every stress here is a range, in MPa."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import gamma, log10, pi, sqrt
from typing import Self

import numpy as np

from screen.arrays import Array, namespace, special
from screen.case.schema.fatigue import Curve


def upper_gamma(order: float, argument: Array) -> Array:
    """The upper incomplete gamma function, not regularised.

    Whole and half orders, which whole slopes give, follow from a recurrence that is far faster
    than the general function.
    """
    xp = namespace(argument)
    if (2 * order) % 1:
        return gamma(order) * special(argument).gammaincc(order, argument)
    decay = xp.exp(-argument)
    if order % 1:
        root = xp.sqrt(argument)
        reached, value, term = 0.5, sqrt(pi) * special(argument).erfc(root), root * decay
    else:
        reached, value, term = 1.0, decay, argument * decay
    while reached < order:
        reached, value, term = reached + 1, reached * value + term, term * argument
    return value


def _power(base: Array, exponent: float) -> Array:
    return base ** (int(exponent) if exponent % 1 == 0 else exponent)


@dataclass(frozen=True)
class SnCurve:
    """N = a S^−m, with (m1, a1) from the knee up and (m2, a2) from there down to the cut-off."""

    m1: float
    a1: float
    m2: float
    a2: float
    knee_range: float = 0.0
    cutoff_range: float = 0.0

    @classmethod
    def of(cls, curve: Curve) -> Self:
        m2, log_a2, knee = curve.m1, curve.log_a1, 0.0
        if curve.m2 is not None and curve.knee_cycles is not None:
            log_knee = curve.log_knee_range(curve.knee_cycles)
            m2, knee = curve.m2, 10**log_knee
            log_a2 = curve.log_a2 or log10(curve.knee_cycles) + m2 * log_knee
        cutoff = (10**log_a2 / curve.cutoff_cycles) ** (1 / m2) if curve.cutoff_cycles else 0.0
        return cls(curve.m1, 10**curve.log_a1, m2, 10**log_a2, max(knee, cutoff), cutoff)

    def damage(self, stress_range: Array) -> Array:
        """The damage 1/N of one cycle."""
        xp = namespace(stress_range)
        low = xp.where(stress_range >= self.cutoff_range, _power(stress_range, self.m2) / self.a2, 0.0)
        return xp.where(stress_range >= self.knee_range, _power(stress_range, self.m1) / self.a1, low)

    def class_damage(self, stress_range: Array) -> Array:
        """As `damage`, for a range that stands for a class of cycles, and so must not jump as the design moves.

        The slopes meet where they cross, not at the rounded knee, and a cut-off fades in over ±15 %.
        """
        xp = namespace(stress_range)
        damage = _power(stress_range, self.m1) / self.a1
        if self.m1 != self.m2:
            damage = (xp.minimum if self.m2 > self.m1 else xp.maximum)(damage, _power(stress_range, self.m2) / self.a2)
        if self.cutoff_range:
            share = xp.clip((stress_range / self.cutoff_range - 0.85) / 0.3, 0, 1)
            damage = damage * share**2 * (3 - 2 * share)
        return damage

    def share_above_knee(self, variance: Array) -> Array:
        """Roughly, the part of a Rayleigh stress's damage that the first slope does: for blending the two slopes."""
        order = round(1 + (self.m1 + self.m2) / 4)
        return upper_gamma(order, namespace(variance).minimum(self.knee_range**2 / (8 * variance), 300.0)) / gamma(
            order
        )

    def weibull_damage(self, scale: Array, shape: int) -> Array:
        """The mean damage of a cycle whose range exceeds S with probability exp(−(S/scale)^shape)."""
        high_order, low_order = 1 + self.m1 / shape, 1 + self.m2 / shape
        high = _power(scale, self.m1) / self.a1
        if not self.knee_range:
            return high * gamma(high_order)
        xp = namespace(scale)

        def reduced(stress_range: float) -> Array:
            # Beyond 300 the tail is nothing, and stopping there keeps exp() clear of slow denormals.
            return xp.minimum((stress_range / scale) ** shape, 300.0)

        knee = reduced(self.knee_range)
        counted = upper_gamma(low_order, reduced(self.cutoff_range)) if self.cutoff_range else gamma(low_order)
        low = _power(scale, self.m2) / self.a2
        return high * upper_gamma(high_order, knee) + low * (counted - upper_gamma(low_order, knee))


def by_curve(
    function: Callable[[Array, SnCurve], Array], values: Array, curves: Sequence[SnCurve], axis: int = 0
) -> Array:
    """Apply `function` to the sections (along `axis`) of each S-N curve; it returns them along axis 0."""
    groups: dict[SnCurve, list[int]] = {}
    for index, curve in enumerate(curves):
        groups.setdefault(curve, []).append(index)
    before = (slice(None),) * axis
    parts = [function(values[(*before, np.array(rows))], curve) for curve, rows in groups.items()]
    return namespace(values).concatenate(parts)[np.argsort(np.concatenate(list(groups.values())))]
