"""The equations of motion of the hub, the drivetrain and three bending blades. Compiled by Numba.

The shaft's axes have x downwind. A blade at the azimuth ψ points along r = (0, cos ψ, sin ψ) and moves along
t = (0, −sin ψ, cos ψ). Let the hub move by u and turn at the rate ω, and the rotor spin at Ω. To first order, a slice
at the radius r that has bent by w then accelerates by

    along x:  ü·x + ẅx − r ω̇·t + 2Ω r ω·r
    along t:  ü·t + ẅt − Ω² wt + r Ω̇
    along r:  ü·r − 2Ω ẇt − Ω² r

The virtual work of those gives M ẍ + C ẋ + K x = f for all coordinates x. In the hub's six rows, what is left over is
the load on the nacelle. The rotor is plane, its blades do not twist, and gravity and the pitch's rate are left out.
"""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.arrays.numba_setup import compiled
from screen.loads.rotor.blade_modes import MODES
from screen.loads.rotor.blades import BLADES

# The coordinates: the hub's six, the generator's angle against the nacelle as seen from the rotor's shaft, the twist
# of that shaft, and the modes of each blade in turn.
SURGE, SWAY, HEAVE, ROLL, TILT, YAW, GENERATOR, TWIST, FIRST_MODE = range(9)
HUB = 6
COORDINATES = FIRST_MODE + BLADES * MODES
MASS, DAMPING, STIFFNESS = range(3)

Matrices = Float[np.ndarray, "3 coordinates coordinates"]
"""M, C and K."""


class Body(NamedTuple):
    """Of a blade at zero pitch, with the mode shapes φ. An axis of 2 holds the x and the t direction."""

    constant: Matrices  # all that depends on neither the azimuth, the speed nor the pitch
    shapes: Float[np.ndarray, "2 modes stations"]
    mass_moment: Float[np.ndarray, "2 modes"]  # ∫ φ dm
    radial_moment: Float[np.ndarray, "2 modes"]  # ∫ r φ dm
    overlap: Float[np.ndarray, "2 2 modes modes"]  # ∫ φ φ dm
    tension_stiffness: Float[np.ndarray, "modes modes"]  # ∫ N φ′ φ′ dr for the centrifugal tension N, over Ω²
    momentum_per_speed: float  # the angular momentum of all that spins, over Ω, kg·m²
    twists: float  # 1 for a flexible shaft, 0 for a rigid one


@compiled()
def turned(along_x: float, along_t: float, cos: float, sin: float) -> tuple[float, float]:
    """A blade's deflection, once the blade has pitched by the angle of this cosine and sine."""
    return cos * along_x - sin * along_t, sin * along_x + cos * along_t


@compiled()
def spin(values: Float[np.ndarray, "coordinates"]) -> float:
    """The rotor's own angle, or its speed, from those of the coordinates."""
    return values[ROLL] + values[GENERATOR] + values[TWIST]


@compiled()
def fill_matrices(body: Body, azimuth: float, speed: float, pitch: float, matrices: Matrices) -> None:
    """Set the terms that change as the rotor turns; the others stay those of `body.constant`."""
    cos_pitch, sin_pitch = np.cos(pitch), np.sin(pitch)
    matrices[DAMPING, TILT, YAW] = body.momentum_per_speed * speed
    matrices[DAMPING, YAW, TILT] = -body.momentum_per_speed * speed
    for blade in range(BLADES):
        angle = azimuth + 2 * np.pi * blade / BLADES
        outward = (np.cos(angle), np.sin(angle))
        forward = (-outward[1], outward[0])
        first = FIRST_MODE + MODES * blade
        for mode in range(MODES):
            own = first + mode
            mass_x, mass_t = turned(body.mass_moment[0, mode], body.mass_moment[1, mode], cos_pitch, sin_pitch)
            moment_x, moment_t = turned(body.radial_moment[0, mode], body.radial_moment[1, mode], cos_pitch, sin_pitch)
            matrices[MASS, own, SURGE] = mass_x
            matrices[MASS, own, ROLL] = matrices[MASS, own, GENERATOR] = moment_t
            matrices[MASS, own, TWIST] = body.twists * moment_t
            for axis in range(2):
                matrices[MASS, own, SWAY + axis] = mass_t * forward[axis]
                matrices[MASS, own, TILT + axis] = -moment_x * forward[axis]
                # Coriolis's forces: on the blade from the hub's turning, and on the hub from the blade's swing.
                matrices[DAMPING, own, TILT + axis] = 2 * speed * moment_x * outward[axis]
                matrices[DAMPING, SWAY + axis, own] = -2 * speed * mass_t * outward[axis]
                # The centrifugal force on a bent blade pulls the hub sideways, and tilts it.
                matrices[STIFFNESS, SWAY + axis, own] = -(speed**2) * mass_t * forward[axis]
                matrices[STIFFNESS, TILT + axis, own] = -(speed**2) * moment_x * forward[axis]
            for other in range(FIRST_MODE):
                matrices[MASS, other, own] = matrices[MASS, own, other]

            # The tension stiffens the blade, but in the rotor's plane the centrifugal force also follows it.
            for other in range(MODES):
                in_plane = (
                    sin_pitch**2 * body.overlap[0, 0, mode, other] + cos_pitch**2 * body.overlap[1, 1, mode, other]
                )
                in_plane += sin_pitch * cos_pitch * (body.overlap[0, 1, mode, other] + body.overlap[1, 0, mode, other])
                centrifugal = speed**2 * (body.tension_stiffness[mode, other] - in_plane)
                matrices[STIFFNESS, own, first + other] = body.constant[STIFFNESS, own, first + other] + centrifugal
