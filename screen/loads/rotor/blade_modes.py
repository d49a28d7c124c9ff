"""The lowest bending modes of a twisted blade, by the Rayleigh-Ritz method."""

from dataclasses import dataclass

import numpy as np
import scipy.linalg
from jaxtyping import Float
from numpy.polynomial import Legendre

from screen.case.schema.rotor import Rotor
from screen.loads.rotor.blades import Blades

MODES = 3
"""Usually the first flapwise, the first edgewise and the second flapwise."""
TRIAL_SHAPES = 8  # in each direction
SLICES = 200


@dataclass(frozen=True, eq=False)
class BladeModes:
    """Mass-normalised modes of a blade at rest and at zero pitch. An axis of 2 holds the x and the t direction."""

    radius: Float[np.ndarray, "slices"]  # m
    mass: Float[np.ndarray, "slices"]  # kg
    pull: Float[np.ndarray, "slices"]  # the centrifugal tension per Ω², times the slice's length, kg·m²
    shapes: Float[np.ndarray, "2 modes slices"]
    slopes: Float[np.ndarray, "2 modes slices"]  # 1/m
    at_stations: Float[np.ndarray, "2 modes stations"]
    omega: Float[np.ndarray, "modes"]  # rad/s
    damping_ratio: float

    @property
    def inertia(self) -> float:
        """Of one blade about the shaft, kg·m²."""
        return float(self.mass @ self.radius**2)


def pitched(shapes: Float[np.ndarray, "2 *shape"], pitch: float) -> Float[np.ndarray, "2 *shape"]:
    """The shapes turn with the blade: its flapwise direction is (cos θ, sin θ) in x and t."""
    cos, sin = np.cos(pitch), np.sin(pitch)
    along_x, along_t = shapes
    return np.stack([cos * along_x - sin * along_t, sin * along_x + cos * along_t])


def _trial_shapes(
    blades: Blades, radius: Float[np.ndarray, "places"], order: int
) -> Float[np.ndarray, "2 trials places"]:
    """A derivative of shapes that are clamped at the root, and whose curvatures are Legendre's polynomials."""
    span = (blades.root, blades.tip)
    curves = [Legendre.basis(degree, span).integ(2, lbnd=blades.root) for degree in range(TRIAL_SHAPES)]
    values = np.array([curve.deriv(order)(radius) for curve in curves])
    nothing = np.zeros_like(values)
    return np.stack([np.vstack([values, nothing]), np.vstack([nothing, values])])


def blade_modes(rotor: Rotor, blades: Blades) -> BladeModes:
    stations = rotor.blade.structure
    edges = np.linspace(blades.root, blades.tip, SLICES + 1)
    # The first slice is the hub, which is rigid and has no mass, but carries the tension to the shaft.
    radius = np.concatenate([edges[:1], (edges[1:] + edges[:-1]) / 2])
    length = np.diff(edges, prepend=blades.root)
    given_radius = np.array([station.radius for station in stations]) * blades.tip / stations[-1].radius

    def along_blade(name: str) -> Float[np.ndarray, "slices"]:
        return np.interp(radius, given_radius, [getattr(station, name) for station in stations])

    mass = along_blade("mass") * length
    twist = np.radians(along_blade("twist"))
    shapes = _trial_shapes(blades, radius, 0)
    curvature_x, curvature_t = _trial_shapes(blades, radius, 2)
    flapwise = np.cos(twist) * curvature_x + np.sin(twist) * curvature_t
    edgewise = np.cos(twist) * curvature_t - np.sin(twist) * curvature_x
    stiffness = (flapwise * along_blade("flap_stiffness") * length) @ flapwise.T
    stiffness += (edgewise * along_blade("edge_stiffness") * length) @ edgewise.T
    inertia = np.einsum("dis,djs,s->ij", shapes, shapes, mass)

    # Inverted, so that the lowest modes are the accurate ones.
    inverse, vectors = scipy.linalg.eigh(inertia, stiffness)
    inverse, vectors = inverse[::-1][:MODES], vectors[:, ::-1][:, :MODES]
    blends = (vectors / np.sqrt(inverse)).T
    moment = mass * radius
    outboard = np.cumsum(moment[::-1])[::-1] - moment / 2
    return BladeModes(
        radius=radius,
        mass=mass,
        pull=outboard * np.diff(edges, prepend=0.0),
        shapes=blends @ shapes,
        slopes=blends @ _trial_shapes(blades, radius, 1),
        at_stations=blends @ _trial_shapes(blades, blades.radius, 0),
        omega=1 / np.sqrt(inverse),
        damping_ratio=rotor.blade.damping_ratio,
    )
