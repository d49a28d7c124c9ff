"""The harmonic response of the retained modes, with damping kept as a matrix."""

import numpy as np

from screen.arrays import Array, iterate, namespace, solve_symmetric, stop_gradient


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


def _times(matrix: Array, vectors: Array) -> Array:
    """A real matrix, or one for each case, times complex (inputs, cases, modes, frequencies)."""
    matrix = matrix.reshape(1, -1, *matrix.shape[-2:])
    return matrix @ vectors.real + 1j * (matrix @ vectors.imag)


def dynamic_displacement(
    reduced_stiffness: Array, damping: Array, angular_frequency: Array, forces: Array, resonant: int, sweeps: int = 2
) -> Array:
    """The modal displacements less their static part, shaped (inputs, cases, modes, frequencies) like `forces`.

    `damping` is (cases, modes, modes). The first `resonant` modes are solved together. The others lie
    above the band, where damping couples them so weakly that a few `sweeps` of block Jacobi converge.
    """
    xp = namespace(reduced_stiffness, forces)
    omega = angular_frequency[None, None, None, :]

    def multiply(motion: Array) -> Array:
        return _times(reduced_stiffness, motion) - omega**2 * motion + 1j * omega * _times(damping, motion)

    values, friction, frozen = map(stop_gradient, (xp.diagonal(reduced_stiffness), damping, omega))
    undamped = values[None, None, :, None] - frozen**2
    diagonal = 1 / (undamped + 1j * frozen * xp.diagonal(friction, axis1=1, axis2=2)[None, :, :, None])
    block = np.eye(resonant)[None, :, :, None] * undamped[:, :, :resonant]
    block = block + 1j * frozen * friction[:, :resonant, :resonant, None]
    inverse = xp.linalg.inv(xp.moveaxis(block, 3, 1))
    together = np.arange(len(values)) < resonant
    coupling = friction * ~(np.outer(together, together) | np.eye(len(values), dtype=bool))[None]

    def uncoupled(load: Array) -> Array:
        if resonant > 4:
            leading = (inverse @ load[:, :, :resonant].transpose(1, 3, 2, 0)).transpose(3, 0, 2, 1)
        else:  # thousands of tiny matrix products are slower than this
            leading = (xp.moveaxis(inverse, 1, 3)[None] * load[:, :, None, :resonant]).sum(axis=3)
        return xp.concatenate([leading, diagonal[:, :, resonant:] * load[:, :, resonant:]], axis=2)

    def solve(load: Array) -> Array:
        def sweep(motion: Array) -> Array:
            return uncoupled(load - 1j * frozen * _times(coupling, motion))

        return iterate(sweep, uncoupled(load), sweeps, like=load) if resonant < len(values) else uncoupled(load)

    return solve_symmetric(multiply, solve, forces) - _times(flexibility(reduced_stiffness), forces)
