"""The bundled turbines, as stand-ins for what a model lacks."""

from math import isclose, log

import numpy as np

from screen.case.schema.rotor import Rotor
from screen.case.turbines import REFERENCE_DIAMETERS, reference_turbine
from screen.loads.rotor.scaling import MASS_EXPONENT
from screen.readers.turbine_draft import BladeStructure, TurbineDraft

SAME_RADIUS = 0.003
SAME_MASS = 0.1
"""The versions of one published turbine differ by 5 % in the mass of a blade."""


def nearest(turbine: TurbineDraft) -> tuple[str, float]:
    """The name of the bundled turbine nearest in size, and the factor on its lengths."""
    factors = {name: 2 * turbine.tip_radius / diameter for name, diameter in REFERENCE_DIAMETERS.items()}
    name = min(factors, key=lambda each: abs(log(factors[each])))
    return name, factors[name]


def _structure_of(rotor: Rotor) -> BladeStructure:
    keys = ("radius", "mass", "flap_stiffness", "edge_stiffness", "twist")
    radius, mass, flap, edge, twist = (np.array([getattr(row, key) for row in rotor.blade.structure]) for key in keys)
    return BladeStructure((radius - radius[0]) / np.ptp(radius), mass, flap, edge, twist, rotor.blade.damping_ratio)


def recognised(turbine: TurbineDraft) -> str | None:
    """The bundled turbine that has this one's radii, gear ratio and mass of blade."""
    name, _ = nearest(turbine)
    rotor = reference_turbine(name).rotor
    if turbine.structure is None:
        return None
    own, bundled = (np.trapezoid(blade.mass, blade.span) for blade in (turbine.structure, _structure_of(rotor)))
    same = (
        isclose(2 * turbine.tip_radius, rotor.diameter, rel_tol=SAME_RADIUS)
        and isclose(turbine.root_radius, rotor.blade.structure[0].radius, rel_tol=SAME_RADIUS)
        and turbine.drivetrain.get("gear_ratio") == rotor.drivetrain.gear_ratio
        and isclose(own, bundled, rel_tol=SAME_MASS)
    )
    return name if same else None


def scaled_power(turbine: TurbineDraft) -> float:
    """W, at the nearest turbine's power for each m² that it sweeps."""
    name, length = nearest(turbine)
    return length**2 * reference_turbine(name).rated_power


def scaled_structure(turbine: TurbineDraft) -> BladeStructure:
    """With frequencies that fall as the length grows, as the rotor's speed does: ω² goes as EI/(m L⁴)."""
    name, length = nearest(turbine)
    blade = _structure_of(reference_turbine(name).rotor)
    mass = length ** (MASS_EXPONENT - 1)
    stiffness = mass * length**2
    return BladeStructure(
        span=blade.span,
        mass=mass * blade.mass,
        flap_stiffness=stiffness * blade.flap_stiffness,
        edge_stiffness=stiffness * blade.edge_stiffness,
        twist=blade.twist,
        damping_ratio=blade.damping_ratio,
    )


def scaled_inertias(turbine: TurbineDraft, gear_ratio: float) -> dict[str, float]:
    """kg·m², in the nearest turbine's proportion to the blades' when they are felt on the rotor's shaft."""
    name, length = nearest(turbine)
    drivetrain = reference_turbine(name).rotor.drivetrain
    factor = length ** (MASS_EXPONENT + 2)
    gearing = (drivetrain.gear_ratio / gear_ratio) ** 2
    return {
        "hub_inertia": factor * drivetrain.hub_inertia,
        "generator_inertia": factor * gearing * drivetrain.generator_inertia,
    }
