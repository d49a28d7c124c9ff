"""The waves that a hull radiates, as a memory of its motion (Cummins 1962).

The load is −A∞ a − ∫ K(t − τ) a(τ) dτ, for the acceleration a. With the kernel a sum of decaying oscillations,
K(t) = Re Σ R exp(p t), the integral is a sum over a few states z that obey ż = p z + a. At the frequency ω that is the
added mass and the damping

    A − iB/ω = A∞ + ½ Σ [R/(iω − p) + R*/(iω − p*)]

The poles p are laid out along the frequencies of the panel solution, and A∞ and the R follow by least squares. Above
that solution only the damping is fitted, so the added mass there is the one that a causal load must have.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Complex, Float

POLES_BEYOND = np.array([1.15, 1.4, 1.9, 3.0, 6.0])
"""Times the highest frequency that was solved."""
SMOOTHING = 1e-3
"""Keeps neighbouring poles from cancelling each other with huge residues."""


class Memory(NamedTuple):
    poles: Complex[np.ndarray, "poles"]  # 1/s
    residues: Complex[np.ndarray, "loads 6 poles"]
    instant_mass: Float[np.ndarray, "loads 6"]  # A∞


def _poles(solved: Float[np.ndarray, "solved"]) -> Complex[np.ndarray, "poles"]:
    """Each is as wide as the gap to its neighbours."""
    centres = np.r_[solved, solved[-1] * POLES_BEYOND]
    return 1j * centres - np.gradient(centres)


def _basis(poles: Complex[np.ndarray, "poles"], omega: Float[np.ndarray, "rows"]) -> Complex[np.ndarray, "rows terms"]:
    """A − iB/ω for a unit A∞, then for each Re R and each Im R, in units of their pole's width."""
    own, mirrored = (-poles.real / (1j * omega[:, None] - each) for each in (poles, poles.conj()))
    return np.hstack([np.ones((len(omega), 1)), (own + mirrored) / 2, 1j * (own - mirrored) / 2])


def fit_memory(
    solved: Float[np.ndarray, "solved"],
    omega: Float[np.ndarray, "rows"],
    added_mass: Float[np.ndarray, "rows loads 6"],
    damping: Float[np.ndarray, "rows loads 6"],
) -> Memory:
    """From tables over `omega` (rad/s), of which the panels gave the part among the `solved` frequencies."""
    poles, is_solved = _poles(solved), omega <= solved[-1]
    basis = _basis(poles, omega)
    smoothing = SMOOTHING * np.eye(basis.shape[1])[1:]
    equations = np.vstack([basis.real[is_solved], basis.imag, smoothing])
    values = np.concatenate([added_mass[is_solved], -damping / omega[:, None, None]])
    terms = np.tensordot(np.linalg.pinv(equations)[:, : len(values)], values, 1)
    real, imaginary = np.split(np.moveaxis(terms[1:], 0, 2), 2, axis=2)
    return Memory(poles, -poles.real * (real + 1j * imaginary), terms[0])
