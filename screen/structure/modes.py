"""The retained modes of one design: their frequencies, damping, flexibility and end forces.

Λ is diagonal in value but full in derivative, since the shapes of a repeated frequency may turn freely. So each
function here uses it as a matrix, or is a symmetric function of its diagonal.
"""

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace, pytree, safe_sqrt, static, stop_gradient
from screen.structure.assembly import FREE_SHIFT
from screen.structure.sparse import CLUSTER_WIDTH

SAME_FREQUENCY = 1e-7


@pytree
class Modes:
    """Mass-normalised, so that the modal mass is the identity."""

    solved_stiffness: Float[Array, "modes modes"]  # Φᵀ K Φ with the K of the static solves, rad²/s²
    readings: Float[Array, "readings modes"]  # for a unit displacement of each mode
    damping_ratio: Scalar
    rigid: int = static()  # how many of the first modes move the structure as a rigid body
    moored: int = static(default=0)  # how many do so on the soft springs of buoyancy and moorings

    @property
    def count(self) -> int:
        return len(self.solved_stiffness)

    @property
    def stiffness(self) -> Float[Array, "modes modes"]:
        """Λ in rad²/s², which is zero for a rigid-body mode."""
        if not self.rigid:
            return self.solved_stiffness
        elastic = np.arange(self.count) >= self.rigid
        unshifted = self.solved_stiffness - FREE_SHIFT * np.eye(self.count)
        return unshifted * (elastic[:, None] | elastic[None, :])


def natural_frequencies(modes: Modes) -> Float[Array, "modes"]:
    """√λ/2π in Hz. At a repeated frequency only symmetric functions of these have a derivative."""
    eigenvalues = namespace(modes.stiffness).diagonal(modes.stiffness)
    return safe_sqrt(eigenvalues) / (2 * np.pi)


def elastic_frequencies(modes: Modes) -> Float[Array, "elastic"]:
    """Those (Hz) that can resonate."""
    return natural_frequencies(modes)[modes.rigid :]


def reported_frequencies(modes: Modes) -> Float[Array, "modes"]:
    """Hz, with each repeated frequency given the mean derivative of its group.

    That is exact for a change that keeps the symmetry, and is the central difference for one that breaks it.
    """
    frequencies = natural_frequencies(modes)
    value = stop_gradient(frequencies)
    gap = abs(value[:, None] - value[None, :])
    in_group = gap <= SAME_FREQUENCY * value[:, None]
    return (in_group * frequencies[None, :]).sum(axis=1) / in_group.sum(axis=1)


def structural_damping(modes: Modes) -> Float[Array, "modes modes"]:
    """2ζ √Λ, in 1/s.

    The matrix root is one Newton step from its value. That moves nothing, and gives the exact derivative
    dΛᵢⱼ/(ωᵢ + ωⱼ), which divides by no gap between two frequencies. The steel does not damp a hull's rigid
    modes, so for those the root is taken as zero.
    """
    xp = namespace(modes.stiffness)
    omega = stop_gradient(safe_sqrt(xp.diagonal(modes.stiffness)))
    pair_sum = omega[:, None] + omega[None, :]
    pair_sum = xp.where(pair_sum > 0, pair_sum, 1.0)  # two rigid-body modes have no stiffness to divide
    step = (modes.stiffness - xp.diag(omega**2)) / pair_sum
    if not modes.moored:
        return 2 * modes.damping_ratio * (xp.diag(omega) + step)
    is_elastic = np.arange(modes.count) >= modes.moored
    root, is_mixed = omega * is_elastic, is_elastic[:, None] != is_elastic[None, :]
    gap = xp.where(is_mixed, omega[:, None] - omega[None, :], 1.0)
    share = xp.where(is_mixed, (root[:, None] - root[None, :]) / gap, 1.0 * is_elastic[:, None])
    return 2 * modes.damping_ratio * (xp.diag(root) + share * step)


def static_flexibility(modes: Modes) -> Float[Array, "modes modes"]:
    """Λ⁻¹ in s²/rad², the modes' part of a static solve. One Newton step from its value gives the derivative."""
    xp = namespace(modes.solved_stiffness)
    inverse = stop_gradient(1 / xp.diagonal(modes.solved_stiffness))
    return 2 * xp.diag(inverse) - inverse[:, None] * modes.solved_stiffness * inverse[None, :]


def lowest_modes(modes: Modes, count: int) -> tuple[Modes, Float[Array, "modes lowest"]]:
    """The first few alone, and each of them as a blend V of all.

    In value V only picks them. Its derivative dΛⱼᵢ/(λᵢ − λⱼ) turns each kept mode i towards each dropped one j.
    A repeated frequency that the count cuts through is dropped whole, by blends of zero.
    """
    xp = namespace(modes.solved_stiffness)
    eigenvalues = stop_gradient(xp.diagonal(modes.solved_stiffness))
    is_kept = eigenvalues * (1 + CLUSTER_WIDTH) <= eigenvalues[count]
    turns = ~is_kept[:, None] & is_kept[None, :]
    gap = xp.where(turns, eigenvalues[None, :] - eigenvalues[:, None], 1.0)
    blend = (xp.diag(1.0 * is_kept) + turns * modes.solved_stiffness / gap)[:, :count]
    stiffness = modes.solved_stiffness * (is_kept[:, None] == is_kept[None, :])
    return Modes(
        stiffness[:count, :count], modes.readings @ blend, modes.damping_ratio, modes.rigid, modes.moored
    ), blend
