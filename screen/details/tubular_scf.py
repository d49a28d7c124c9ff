"""Stress concentration factors of simple tubular joints (Efthymiou 1988; DNV-RP-C203, appendix B).

Every factor, on the chord side too, multiplies the nominal stress in the brace. The names
beta, gamma, tau, alpha and zeta are the equations' own: d/D, D/2T, t/T, 2L/D and gap/D.
"""

from typing import NamedTuple

import numpy as np

from screen.arrays import Array, namespace, safe_sqrt

VALID_RANGE = {
    "beta": (0.2, 1.0),
    "tau": (0.2, 1.0),
    "theta": (np.radians(20), np.pi / 2),
    "gamma": (8.0, 32.0),
    "alpha": (4.0, 40.0),
}
LONG_CHORD = 12.0  # the alpha from which the short-chord factors are 1


class JointShape(NamedTuple):
    """Braces along the last axis.

    `beta`, `tau` and `theta` (rad) have three rows: the brace itself and its two neighbours on the same
    side of the chord. `zeta` has two: the gap to each neighbour. A missing neighbour repeats another brace.
    """

    beta: Array
    tau: Array
    theta: Array
    gamma: Array
    alpha: Array
    zeta: Array


class JointKind(NamedTuple):
    joint_class: np.ndarray  # "Y", "X", "K" or "KT"
    middle: np.ndarray  # whether this is the middle brace of a KT joint
    one_brace_loaded: np.ndarray
    fixity: float  # of the chord's ends: 0.5 fixed, 1 pinned


def _short_chord(shape: JointShape) -> list[Array]:
    """F1 to F4."""
    xp = namespace(*shape)
    beta, gamma, alpha = shape.beta[0], shape.gamma, shape.alpha
    reductions = (
        (0.83 * beta - 0.56 * beta**2 - 0.02) * gamma**0.23 * xp.exp(-0.21 * gamma**-1.16 * alpha**2.5),
        (1.43 * beta - 0.97 * beta**2 - 0.03) * gamma**0.04 * xp.exp(-0.71 * gamma**-1.38 * alpha**2.5),
        0.55 * beta**1.8 * gamma**0.16 * xp.exp(-0.49 * gamma**-0.89 * alpha**1.8),
        1.07 * beta**1.88 * xp.exp(-0.16 * gamma**-1.06 * alpha**2.4),
    )
    return [xp.where(alpha < LONG_CHORD, 1 - reduction, 1.0) for reduction in reductions]


def _axial_y_and_x(shape: JointShape, kind: JointKind, short: Array) -> Array:
    """Chord crown, chord saddle, brace crown and brace saddle; equations 3, 5 to 7, 12 to 15, 18 and 19."""
    xp = namespace(*shape)
    beta, tau, theta, gamma, alpha = shape.beta[0], shape.tau[0], shape.theta[0], shape.gamma, shape.alpha
    sin, fixity, crossed = xp.sin(theta), kind.fixity, kind.joint_class == "X"
    chord_crown = gamma**0.2 * tau * (2.65 + 5 * (beta - 0.65) ** 2) - 3 * tau * beta * sin
    brace_crown = 3 + gamma**1.2 * (0.12 * xp.exp(-4 * beta) + 0.011 * beta**2 - 0.045)
    saddle = short * xp.where(crossed, 1 - 0.26 * beta**3, 1.0)
    end_rotation = (2 * fixity - 1) * (0.8 * alpha - 6) * tau * beta**2 * safe_sqrt(1 - beta**2)
    brace_shape = 0.187 - 1.25 * beta**1.1 * (beta - 0.96)
    single = [
        chord_crown + tau * beta * fixity / 2 * alpha * sin,
        saddle
        * (gamma * tau**1.1 * (1.11 - 3 * (beta - 0.52) ** 2) * sin**1.6 + end_rotation * xp.sin(2 * theta) ** 2),
        brace_crown + beta * tau * (fixity / 5 * alpha - 1.2),
        saddle * (1.3 + gamma * tau**0.52 * alpha**0.1 * brace_shape * sin ** (2.7 - 0.01 * alpha)),
    ]
    balanced = [
        chord_crown,
        short * 3.87 * gamma * tau * beta * (1.10 - beta**1.8) * sin**1.7,
        brace_crown,
        short * (1 + 1.9 * gamma * tau**0.5 * beta**0.9 * (1.09 - beta**1.7) * sin**2.5),
    ]
    return xp.where((crossed & ~kind.one_brace_loaded)[None], xp.stack(balanced), xp.stack(single))


def _axial_k(shape: JointShape) -> Array:
    """As `_axial_y_and_x`, for balanced K and KT joints; equations 20 and 21, used at crown and saddle."""
    xp = namespace(*shape)
    beta, tau, gamma, sin = shape.beta[0], shape.tau[0], shape.gamma, xp.sin(shape.theta[0])
    steepest, flattest, zeta = shape.theta.max(axis=0), shape.theta.min(axis=0), shape.zeta.max(axis=0)
    imbalance = (xp.sin(steepest) / xp.sin(flattest) * shape.beta.max(axis=0) / shape.beta.min(axis=0)) ** 0.3
    gap_term = 1.64 + 0.29 * beta**-0.38 * xp.arctan(8 * zeta)
    chord = tau**0.9 * gamma**0.5 * (0.67 - beta**2 + 1.16 * beta) * sin * imbalance * gap_term
    # Geometry does not tell which brace runs through, so each takes the through brace's larger term.
    overlap = beta**1.5 * gamma**0.5 * tau**-1.22 * xp.abs(xp.sin(steepest + flattest)) ** 1.8
    overlap = xp.where(zeta < 0, overlap * (0.131 - 0.084 * xp.arctan(14 * zeta + 4.2 * beta)), 0.0)
    brace = 1 + (1.97 - 1.57 * beta**0.25) * tau**-0.14 * sin**0.7 * chord + overlap
    return xp.stack([chord, chord, brace, brace])


def _in_plane(shape: JointShape, grouped: np.ndarray) -> tuple[Array, Array]:
    """Chord and brace crown; equations 8 and 9, raised where braces overlap."""
    xp = namespace(*shape)
    beta, tau, gamma, sin = shape.beta[0], shape.tau[0], shape.gamma, xp.sin(shape.theta[0])
    chord = 1.45 * beta * tau**0.85 * gamma ** (1 - 0.68 * beta) * sin**0.7
    brace = 1 + 0.65 * beta * tau**0.4 * gamma ** (1.09 - 0.77 * beta) * sin ** (0.06 * gamma - 1.16)
    overlap = xp.where(grouped, -shape.zeta.min(axis=0) * sin / beta, 0.0)
    return chord * xp.where(overlap > 0.3, 1.2, 1.0), brace * xp.where(overlap > 0, 0.9 + 0.4 * beta, 1.0)


def _out_of_plane(shape: JointShape, kind: JointKind, f3: Array, f4: Array) -> tuple[Array, Array]:
    """Chord and brace saddle; equations 10, 11, 16, 17, and 23 to 27 for unbalanced K and KT joints."""
    xp = namespace(*shape)
    beta, tau, gamma, sin = shape.beta[0], shape.tau[0], shape.gamma, xp.sin(shape.theta[0])
    alone = gamma[None] * shape.tau * shape.beta * (1.7 - 1.05 * shape.beta**3) * xp.sin(shape.theta) ** 1.6
    own, carried = alone[0], xp.zeros_like(beta)
    # Counted once each, so that the two equal braces of a K joint share the derivative equally.
    widest = xp.maximum(xp.maximum(beta, shape.beta[1]), (kind.joint_class == "KT") * shape.beta[2])
    for row, present in ((1, np.isin(kind.joint_class, ("K", "KT"))), (2, kind.joint_class == "KT")):
        distance = 1 + shape.zeta[row - 1] * sin / beta
        stiffening = 0.08 * xp.sqrt(gamma) * xp.exp(-0.8 * distance)
        relief = xp.maximum(1 - stiffening * xp.sqrt(shape.beta[row]), 1e-3)
        own = own * relief ** (present * xp.where(kind.middle, (shape.beta[row] / beta) ** 2, 1.0))
        reach = 2.05 * xp.sqrt(widest) * xp.exp(-1.3 * distance)
        carried = carried + present * alone[row] * (1 - stiffening * xp.sqrt(beta)) * reach
    crossed = f3 * gamma * tau * beta * (1.56 - 1.34 * beta**4) * sin**1.6
    chord = xp.where(kind.joint_class == "X", crossed, f4 * (own + carried))
    chord = xp.where(kind.one_brace_loaded | (kind.joint_class == "Y"), f3 * own, chord)
    return chord, chord * tau**-0.54 * gamma**-0.05 * (0.99 - 0.47 * beta + 0.08 * beta**4)


def efthymiou(shape: JointShape, kind: JointKind) -> Array:
    """(braces, chord and brace side, 4): axial crown, axial saddle, in-plane and out-of-plane."""
    xp = namespace(*shape)
    f1, f2, f3, f4 = _short_chord(shape)
    grouped = np.isin(kind.joint_class, ("K", "KT"))
    plain = _axial_y_and_x(shape, kind, f1 if kind.fixity == 0.5 else f2)
    axial = xp.where((grouped & ~kind.one_brace_loaded)[None], _axial_k(shape), plain)
    in_plane, out_of_plane = _in_plane(shape, grouped), _out_of_plane(shape, kind, f3, f4)
    sides = [[axial[2 * side], axial[2 * side + 1], in_plane[side], out_of_plane[side]] for side in (0, 1)]
    return xp.stack([xp.stack(side, axis=-1) for side in sides], axis=1)


def clamped(shape: JointShape) -> JointShape:
    """The nearest shape within the equations' range."""
    xp = namespace(*shape)

    def clamp(value: Array, low: Array, high: Array) -> Array:
        # Not clip(), which halves the derivative of a value that sits on a bound, as β = 1 often does.
        return xp.where(value < low, low, xp.where(value > high, high, value))

    inside = {name: clamp(getattr(shape, name), *bounds) for name, bounds in VALID_RANGE.items()}
    deepest_overlap = -0.6 * inside["beta"][:1] / xp.sin(inside["theta"][:1])
    return JointShape(**inside, zeta=clamp(shape.zeta, deepest_overlap, 1.0))


def bounded_efthymiou(shape: JointShape, kind: JointKind) -> Array:
    """Outside the range, the larger of the factors for the real and the clamped shape (API RP 2A practice)."""
    xp = namespace(*shape)
    both = JointShape(*(xp.concatenate(pair, axis=-1) for pair in zip(shape, clamped(shape), strict=True)))
    twice = JointKind(
        np.tile(kind.joint_class, 2), np.tile(kind.middle, 2), np.tile(kind.one_brace_loaded, 2), kind.fixity
    )
    real, inside = xp.split(efthymiou(both, twice), 2)
    return xp.where(inside > real, inside, real)
