"""What a result says of a floating hull: how it floats, how it moves, and how hard its lines pull."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.case import Case
from screen.environment.seas import Seas
from screen.methods.hull_motions import motion_covariance, tension_variance
from screen.methods.method import Solution
from screen.pipeline.methods import spectral_method
from screen.pipeline.prepare import Prepared
from screen.structure.assembly import line_masses
from screen.structure.floating.hydrostatics import MOTIONS, hydrostatics, settled_offset
from screen.structure.floating.moorings import restraint
from screen.structure.floating.preparation import mooring_lines
from screen.structure.model import BeamModel

UNITS = ("m", "m", "m", "°", "°", "°")
TO_UNITS = np.array([1, 1, 1, *np.degrees([1, 1, 1])])


@dataclass(frozen=True)
class Flotation:
    """In still water. The matrices are about the origin, in SI, from surge to yaw."""

    mass_kg: float
    """With ballast and growth, and without the lines."""
    ballast_kg: float
    displaced_volume_m3: float
    centre_of_mass: list[float]
    centre_of_buoyancy: list[float]
    metacentric_height_m: float
    offset_at_rest: dict[str, float]
    """From where the hull is drawn, in m and degrees."""
    line_tensions_n: dict[str, float]
    """At the fairleads."""
    hydrostatic_stiffness: list[list[float]]
    """With the weight's part."""
    mooring_stiffness: list[list[float]]


@dataclass(frozen=True)
class Fluctuation:
    """The lists are in the order of the result's sea states, each with its value in the worst direction."""

    name: str
    unit: str
    means: list[float]
    deviations: list[float]
    """Standard deviations."""


@dataclass(frozen=True)
class HullResult:
    flotation: Flotation
    motions: list[Fluctuation]
    """Surge, sway, heave, roll, pitch and yaw, at the origin."""
    tensions: list[Fluctuation]
    """At each fairlead."""


def flotation(case: Case, structure: BeamModel) -> Flotation:
    assert case.site is not None
    hull, lines = hydrostatics(structure.mesh, structure.beams, structure.design), mooring_lines(case)
    held = restraint(lines, np.zeros(6))
    at_rest = TO_UNITS * settled_offset(hull, lines, np.zeros(6))
    return Flotation(
        mass_kg=hull.mass,
        ballast_kg=float(np.sum(line_masses(structure.beams, structure.design).ballast * structure.mesh.length)),
        displaced_volume_m3=hull.displaced / case.site.water_density,
        centre_of_mass=hull.centre_of_mass.round(6).tolist(),
        centre_of_buoyancy=hull.centre_of_buoyancy.round(6).tolist(),
        metacentric_height_m=hull.metacentric_height,
        offset_at_rest=dict(zip(MOTIONS, (at_rest.round(6) + 0.0).tolist(), strict=True)),
        line_tensions_n={line.name: pull.tension for line, pull in zip(lines, held.pulls, strict=True)},
        hydrostatic_stiffness=hull.stiffness.round(3).tolist(),
        mooring_stiffness=held.stiffness.round(3).tolist(),
    )


def _largest_by_sea(seas: Seas, values: Float[np.ndarray, "directions states"]) -> list[float]:
    """The value of the largest size among the directions; zero for a sea state that never occurs."""
    highest, lowest = np.zeros((2, len(seas.hs)))
    np.maximum.at(highest, seas.states, values)
    np.minimum.at(lowest, seas.states, values)
    return np.where(highest >= -(1 - 1e-6) * lowest, highest, lowest).tolist()


def hull_result(prepared: Prepared, solution: Solution) -> HullResult | None:
    """None unless the structure floats."""
    seas, offsets = prepared.seas, prepared.offsets
    if offsets is None:
        return None
    covariance = motion_covariance(spectral_method(prepared), seas, solution)
    mean_motion = offsets.offsets[offsets.offset] * TO_UNITS
    motion_variance = np.diagonal(covariance, axis1=2, axis2=3) * TO_UNITS**2
    mean_tension = np.array([[pull.tension for pull in held.pulls] for held in offsets.restraints])[offsets.offset]
    of_tension = tension_variance(offsets, covariance)

    def fluctuation(name: str, unit: str, mean: np.ndarray, variance: np.ndarray) -> Fluctuation:
        deviation = np.sqrt(np.maximum(variance, 0))
        return Fluctuation(name, unit, _largest_by_sea(seas, mean), _largest_by_sea(seas, deviation))

    motions = [
        fluctuation(name, unit, mean_motion[..., index], motion_variance[..., index])
        for index, (name, unit) in enumerate(zip(MOTIONS, UNITS, strict=True))
    ]
    tensions = [
        fluctuation(line.name, "N", mean_tension[..., index], of_tension[..., index])
        for index, line in enumerate(offsets.lines)
    ]
    return HullResult(flotation(prepared.case, prepared.structure), motions, tensions)
