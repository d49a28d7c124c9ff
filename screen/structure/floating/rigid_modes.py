"""A hull's six lowest modes, which must move it nearly as a rigid body."""

import numpy as np
from jaxtyping import Float
from scipy.sparse import csc_array

from screen.case.schema.case import Case, document_of
from screen.structure.floating.hydrostatics import MOTIONS, rigid_motion
from screen.structure.mesh import Mesh

LEAST_RIGID_SHARE = 0.75  # of a mode's kinetic energy; on tendons the tower takes a tenth of that in pitch


def _nearest_rigid(
    mesh: Mesh, mass: csc_array, shapes: Float[np.ndarray, "unknowns modes"]
) -> tuple[Float[np.ndarray, "6 modes"], Float[np.ndarray, "modes"]]:
    """The rigid motion that is nearest to each mass-normalised shape, and its share of the shape's kinetic energy."""
    rigid = rigid_motion(mesh)
    momenta = mass @ rigid
    in_common = momenta.T @ shapes
    motion = np.linalg.solve(rigid.T @ momenta, in_common)
    return motion, (motion * in_common).sum(axis=0)


def motion_names(
    mesh: Mesh, stiffness: csc_array, mass: csc_array, shapes: Float[np.ndarray, "unknowns modes"]
) -> list[str]:
    """Each of up to six modes is named after the motion that holds most of its strain energy, one to one."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and most runs need no names

    rigid, (motion, _) = rigid_motion(mesh), _nearest_rigid(mesh, mass, shapes)
    energy = np.diagonal(rigid.T @ (stiffness @ rigid))[:, None] * motion**2
    _, chosen = linear_sum_assignment((energy / energy.sum(axis=0)).T, maximize=True)
    return [MOTIONS[index] for index in chosen]


def refuse_unless_rigid(case: Case, mesh: Mesh, mass: csc_array, shapes: Float[np.ndarray, "unknowns 6"]) -> None:
    """The steel damps none of these modes, and the first frequency that is reported is the next one."""
    _, share = _nearest_rigid(mesh, mass, shapes)
    if share.min() < LEAST_RIGID_SHARE:
        raise document_of(case).error(
            "structure.hull",
            f"does not move as a rigid body in its six lowest modes: mode {share.argmin() + 1} is "
            f"{1 - share.min():.0%} elastic. Soften the moorings, or stiffen the braces or the tower.",
        )
