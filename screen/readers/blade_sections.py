"""A blade's two bending stiffnesses, from the 6×6 matrices of its sections."""

import numpy as np
from jaxtyping import Float

AXIAL_AND_BENDING = slice(2, 5)
"""Of the rows and columns, in the order of BeamDyn and windIO: two shears, tension, two bendings and torsion."""


def bending_stiffnesses(matrices: Float[np.ndarray, "stations 6 6"]) -> Float[np.ndarray, "2 stations"]:
    """Flapwise and edgewise (N·m²), about the principal axes through the elastic centre. The softer is flapwise.

    A matrix is given about the blade's reference axis, where bending also stretches it. A blade is free to stretch,
    so that part of the stiffness is taken off.
    """
    block = matrices[:, AXIAL_AND_BENDING, AXIAL_AND_BENDING]
    axial, coupling, bending = block[:, 0, 0], block[:, 0, 1:], block[:, 1:, 1:]
    stretching = coupling[:, :, None] * coupling[:, None, :] / np.maximum(axial, 1.0)[:, None, None]
    return np.linalg.eigvalsh(bending - stretching).T
