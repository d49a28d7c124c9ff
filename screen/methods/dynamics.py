"""The harmonic response of the retained modes, with damping kept as a matrix."""

import numpy as np

from screen.arrays import Array, namespace, solve_symmetric, stop_gradient


def natural_frequencies(reduced_stiffness: Array) -> Array:
    """Hz. At a repeated frequency only symmetric functions of these have a derivative."""
    xp = namespace(reduced_stiffness)
    return xp.sqrt(xp.diagonal(reduced_stiffness)) / (2 * np.pi)


def reported_frequencies(reduced_stiffness: Array) -> Array:
    """Hz, with each repeated frequency given the mean derivative of its group.

    That is exact for a change that keeps the symmetry, and is the central difference for one that breaks it.
    """
    frequencies = natural_frequencies(reduced_stiffness)
    value = stop_gradient(frequencies)
    repeated = abs(value[:, None] - value[None, :]) < 1e-7 * value[:, None]
    return (repeated * frequencies[None, :]).sum(axis=1) / repeated.sum(axis=1)


def structural_damping(reduced_stiffness: Array, ratio: float) -> Array:
    """2ζ √K, by one Newton step for the matrix root from its value: exact, and with no gap in its derivative."""
    xp = namespace(reduced_stiffness)
    root = stop_gradient(xp.sqrt(xp.diagonal(reduced_stiffness)))
    correction = (reduced_stiffness - xp.diag(root**2)) / (root[:, None] + root[None, :])
    return 2 * ratio * (xp.diag(root) + correction)


def flexibility(reduced_stiffness: Array) -> Array:
    """The inverse of the reduced stiffness, by one Newton step likewise."""
    xp = namespace(reduced_stiffness)
    inverse = stop_gradient(1 / xp.diagonal(reduced_stiffness))
    return 2 * xp.diag(inverse) - inverse[:, None] * reduced_stiffness * inverse[None, :]


def dynamic_displacement(
    reduced_stiffness: Array, damping: Array, angular_frequency: Array, forces: Array, resonant: int
) -> Array:
    """The modal displacements less their static part, shaped (cases, modes, frequencies) like `forces`.

    `damping` is (cases, modes, modes). The first `resonant` modes are solved together. The others lie
    above the band, where damping couples them so weakly that two sweeps of block Jacobi converge.
    """
    xp = namespace(reduced_stiffness, forces)
    omega = angular_frequency[None, None, :]

    def times(matrix: Array, vectors: Array) -> Array:
        return matrix @ vectors.real + 1j * (matrix @ vectors.imag)

    def multiply(motion: Array) -> Array:
        elastic = times(reduced_stiffness[None], motion)
        return elastic - omega**2 * motion + 1j * omega * times(damping, motion)

    values, friction, frozen = map(stop_gradient, (xp.diagonal(reduced_stiffness), damping, omega))
    undamped = values[None, :, None] - frozen**2
    diagonal = 1 / (undamped + 1j * frozen * xp.diagonal(friction, axis1=1, axis2=2)[:, :, None])
    block = np.eye(resonant)[None, :, :, None] * undamped[:, :resonant, None]
    block = block + 1j * frozen[None] * friction[:, :resonant, :resonant, None]
    inverse = xp.moveaxis(xp.linalg.inv(xp.moveaxis(block, 3, 1)), 1, 3)

    def approximate(load: Array) -> Array:
        coupled = (inverse * load[:, None, :resonant]).sum(axis=2)
        return xp.concatenate([coupled, (diagonal * load)[:, resonant:]], axis=1)

    def solve(load: Array) -> Array:
        motion = approximate(load)
        for _ in range(2):
            motion = motion + approximate(load - undamped * motion - 1j * frozen * times(friction, motion))
        return motion

    return solve_symmetric(multiply, solve, forces) - times(flexibility(reduced_stiffness)[None], forces)
