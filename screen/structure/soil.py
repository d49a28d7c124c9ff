"""Distributed soil springs: given, or the initial slope of the API p-y curves.

The API curves were calibrated on slender piles, and are a rough guide for large monopiles.
"""

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.site import Sand, Site

# Subgrade modulus of sand below the water table (N/m³) against its friction angle (degrees).
_SAND_ANGLES = (25.0, 30.0, 35.0, 40.0)
_SAND_MODULI = (5.4e6, 11e6, 22e6, 45e6)


def _subgrade_modulus(sand: Sand) -> float:
    if sand.friction_angle is None:
        return sand.subgrade_modulus or 0.0
    return float(np.exp(np.interp(sand.friction_angle, _SAND_ANGLES, np.log(_SAND_MODULI))))


def soil_springs(site: Site | None, elevation: np.ndarray, diameter: Array) -> tuple[Array, Array]:
    """Lateral and axial stiffness per length of pile (N/m²); zero out of the soil."""
    xp = namespace(diameter)
    lateral: Array = xp.zeros_like(diameter)
    axial: Array = np.zeros(len(elevation))
    if site is None:
        return lateral, axial
    depth = -site.water_depth - elevation
    top = overburden = 0.0
    for layer in site.soil:
        inside = (top < depth) & (depth <= layer.depth)
        bounds = (top, layer.depth)
        if layer.sand:
            springs = _subgrade_modulus(layer.sand) * depth
        elif clay := layer.clay:
            strength = np.interp(depth, bounds, clay.undrained_strength)
            stress = overburden + layer.submerged_unit_weight * (depth - top)
            ultimate = xp.minimum(3 * strength + stress + clay.j * strength * depth / diameter, 9 * strength)
            # Matlock's curve starts with infinite slope, so take its first chord, 2.3 pu/y50.
            springs = 2.3 * ultimate / (2.5 * clay.strain_50)
        else:
            springs = np.interp(depth, bounds, layer.lateral_stiffness or ())
        lateral = lateral + inside * springs
        axial = axial + inside * np.interp(depth, bounds, layer.axial_stiffness)
        overburden += layer.submerged_unit_weight * (layer.depth - top)
        top = layer.depth
    return lateral, axial
