"""Stress concentration at girth welds (DNV-RP-C203, 3.3.7 and 3.3.9). Lengths in m.

Each factor multiplies the nominal stress in `wall`, the side of the weld that is being assessed.
"""

from screen.arrays import Array, namespace


def thickness_step_scf(diameter: Array, wall: Array, other_wall: Array, length: Array, misalignment: Array) -> Array:
    """On the tapered face. `misalignment` is that beyond what the S-N curve already holds.

    `length` is that of the taper or of the weld. The standard assesses the thinner wall; for the
    thicker one the step relieves the stress, and the result can fall below 1.
    """
    xp = namespace(diameter, wall, other_wall)
    slenderness = xp.log10(diameter / wall)
    share = 1 / (1 + (other_wall / wall) ** (1.5 - 1 / slenderness + 3 / slenderness**2))
    decay = xp.exp(-1.82 * length * share / xp.sqrt(diameter * wall))
    return 1 + 6 * share * decay * ((other_wall - wall) / 2 + misalignment) / wall


def cone_scf(diameter: Array, wall: Array, other_wall: Array, half_angle: Array) -> Array:
    """At an unstiffened junction where the wall changes direction by `half_angle` (rad), on its worse face."""
    xp = namespace(diameter, wall, other_wall, half_angle)
    return 1 + 0.6 * xp.sqrt(diameter * (wall + other_wall)) * xp.abs(xp.tan(half_angle)) / wall
