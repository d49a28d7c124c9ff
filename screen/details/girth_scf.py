"""Stress concentration at girth welds (DNV-RP-C203, 3.3.7 and 3.3.9), in thin tubes. Lengths in m.

Each factor multiplies the nominal stress in `wall` t, the side of the weld that is being assessed.
T is the `other_wall`, and D the outer diameter.
"""

from typing import TypeAlias

from jaxtyping import Float

from screen.arrays import Array, namespace

PerWeld: TypeAlias = Float[Array, "*#welds"] | float


def thickness_step_scf(
    diameter: PerWeld,
    wall: PerWeld,
    other_wall: PerWeld,
    length: PerWeld,
    misalignment: PerWeld,
) -> PerWeld:
    """On the tapered face of a step in the wall whose other face is flush.

        SCF = 1 + 6 κ exp(−a) ((T − t)/2 + δ)/t
        κ = 1/(1 + (T/t)^b),    b = 1.5 − 1/λ + 3/λ²,    λ = log₁₀(D/t),    a = 1.82 L κ/√(D t)

    The `misalignment` δ is that beyond what the S-N curve already holds, and the `length` L that of the taper or of
    the weld. The standard assesses the thinner wall; for the thicker one the step relieves the stress, and the
    result can fall below 1.
    """
    xp = namespace(diameter, wall, other_wall, length, misalignment)
    slenderness = xp.log10(diameter / wall)  # λ
    exponent = 1.5 - 1 / slenderness + 3 / slenderness**2  # b
    moment_share = 1 / (1 + (other_wall / wall) ** exponent)  # κ
    shell_length = xp.sqrt(diameter * wall)
    decay = xp.exp(-1.82 * length * moment_share / shell_length)
    eccentricity = (other_wall - wall) / 2 + misalignment
    return 1 + 6 * moment_share * decay * eccentricity / wall


def cone_scf(diameter: PerWeld, wall: PerWeld, other_wall: PerWeld, half_angle: PerWeld) -> PerWeld:
    """At an unstiffened junction where the wall changes direction by `half_angle` ψ (rad), on its worse face.

        SCF = 1 + 0.6 √(D (t + T)) |tan ψ|/t

    It can be low for a cone that is thinner than its tube.
    """
    xp = namespace(diameter, wall, other_wall, half_angle)
    shell_length = xp.sqrt(diameter * (wall + other_wall))
    kink = xp.abs(xp.tan(half_angle))
    return 1 + 0.6 * shell_length * kink / wall
