"""Efthymiou's SCFs for each brace of a shell model, to set beside its own."""

import numpy as np
from jaxtyping import Float

from screen.case.joint_file.schema import SimpleJoint
from screen.details.influence_factors import nominal_factor
from screen.shell.shape import Brace, Shape
from screen.studies.joint.simple_joints import simple_joint_points

OWN_LOADS = ("Fx", "My", "Mz")
NEAR_MIDDLE = 0.15  # of the chord's length
CLAMPED = 0.5  # his parameter C of the chord's ends


def efthymiou_scfs(shape: Shape, brace: Brace) -> Float[np.ndarray, "2 8 3"] | None:
    """For that brace loaded alone: by side, at every 45° from the heel, and for its `OWN_LOADS`.

    None where they do not apply: to a stiffened chord, to one that is not clamped, far from its middle, or outside
    their range.
    """
    given = shape.given
    off_centre = abs(brace.given.offset - sum(given.chord.span) / 2) > NEAR_MIDDLE * given.chord.length
    if given.is_stiffened or given.ends != "clamped" or off_centre:
        return None
    simple = SimpleJoint.model_validate(
        {
            "class": "Y",
            "chord": {"diameter": brace.chord_diameter, "thickness": brace.chord_wall},
            "chord_length": given.chord.length,
            "angle": min(brace.given.angle, 180 - brace.given.angle),
            "chord_fixity": CLAMPED,
        }
    )
    size = brace.given.diameter, brace.wall
    points, outside = simple_joint_points(brace.name, {brace.name: size}, simple)
    if outside:
        return None
    scfs = [[point.factors[brace.name, load] / nominal_factor(load, size) for load in OWN_LOADS] for point in points]
    # His spots start at +z and turn towards +y. Ours start at the heel and turn the other way.
    heel = 0 if brace.given.angle <= 90 else 4
    return np.reshape(scfs, (2, 8, 3))[:, (heel - np.arange(8)) % 8]
