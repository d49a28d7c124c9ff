"""Stiffness and mass of the whole structure, as pure functions of the design values.

Each element matrix is a sum of the constant patterns in `elements`, each times one property of the section.
"""

from dataclasses import replace

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, namespace, pytree, segment_sum, take
from screen.constants import GRAVITY
from screen.structure import elements
from screen.structure.beams import Beams, Weight
from screen.structure.flexible_joints import flexible_stiffness
from screen.structure.floating.hull import ballast_density, hydrostatic_springs
from screen.structure.pisa import Pisa, base_springs, shaft_springs
from screen.structure.sizes import Design, tube_area, tube_second_moment, tube_shear_factor
from screen.structure.soil import lateral_stiffness

FREE_SHIFT = 0.01
"""σ in rad²/s². A structure with no support is solved with K + σM, which is regular, and σ is taken off the modes."""


@pytree
class LineMasses:
    """kg/m on each element."""

    steel: Float[Array, "elements"]
    growth: Float[Array, "elements"]
    flooded: Float[Array, "elements"]
    added: Float[Array, "elements"]
    displaced: Float[Array, "elements"]
    ballast: Float[Array, "elements"] | float = 0.0

    @property
    def carried(self) -> Float[Array, "elements"]:
        """What has weight, and moves with the member in every direction."""
        return self.steel + self.growth + self.flooded + self.ballast

    @property
    def lateral(self) -> Float[Array, "elements"]:
        """What moves with the member normal to its axis."""
        return self.carried + self.added


@pytree
class Matrices:
    local_stiffness: Float[Array, "elements 12 12"]  # in each element's local coordinates
    local_mass: Float[Array, "elements 12 12"]
    stiffness: Float[Array, "blocks 12 12"]  # the elements, then the nodal terms, on the solver's unknowns
    mass: Float[Array, "blocks 12 12"]


def line_masses(beams: Beams, design: Design) -> LineMasses:
    """Growth of thickness g is a ring of area π g (D + g). Added mass is Ca times the water displaced with growth."""
    diameter = beams.sizes.diameter(design)
    wall = beams.sizes.wall(design)
    growth = beams.sizes.weighing_growth(design)
    bore_area = np.pi / 4 * (diameter - 2 * wall) ** 2
    fouled_area = np.pi / 4 * beams.sizes.fouled_diameter(design) ** 2
    buoyant_area = np.pi / 4 * (diameter + 2 * growth) ** 2
    added_mass_coefficient = beams.above_seabed * beams.added_mass_coefficient(beams.sizes.growth(design))
    masses = LineMasses(
        steel=beams.density * tube_area(diameter, wall),
        growth=beams.growth_density * np.pi * growth * (diameter + growth),
        flooded=beams.water_density * beams.flooded * bore_area,
        added=beams.water_density * added_mass_coefficient * fouled_area,
        displaced=beams.water_density * buoyant_area,
    )
    if beams.hull is None:
        return masses
    net_mass = (masses.carried - masses.displaced) * beams.length
    ballast = bore_area * ballast_density(beams.hull, bore_area * beams.length, net_mass)
    # The flow around a column gives its added mass, and leaves out only that of its growth.
    added_area = fouled_area - beams.hull.is_column * np.pi / 4 * diameter**2
    return replace(masses, ballast=ballast, added=beams.water_density * added_mass_coefficient * added_area)


def steel_mass(beams: Beams, design: Design) -> Float[Array, ""]:
    """kg, as built."""
    area = tube_area(beams.sizes.diameter(design), beams.sizes.wall(design))
    return (beams.density * area) @ beams.length + (beams.hull.plate_mass if beams.hull else 0.0)


def _axial_stiffness(beams: Beams, design: Design) -> Float[Array, "elements"]:
    """EA/L in N/m, after corrosion."""
    area = tube_area(*beams.sizes.corroded(design))
    return beams.youngs_modulus * area / beams.length


def _beam_stiffness(beams: Beams, design: Design) -> Float[Array, "elements 12 12"]:
    """Of the corroded tube (Przemieniecki 1968). Shear softens bending through Φ = 12 EI/(κ G A L²)."""
    length = beams.length
    diameter, wall = beams.sizes.corroded(design)
    second_moment = tube_second_moment(diameter, wall)
    flexural_rigidity = beams.youngs_modulus * second_moment
    shear_modulus = beams.youngs_modulus / (2 * (1 + beams.beam_poisson_ratio))
    shear_area = tube_area(diameter, wall) * tube_shear_factor(diameter, wall, beams.beam_poisson_ratio)
    shear_ratio = beams.timoshenko * 12 * flexural_rigidity / (shear_modulus * shear_area * length**2)
    bending = flexural_rigidity / (length**3 * (1 + shear_ratio))
    torsion = 2 * shear_modulus * second_moment / length
    axial = _axial_stiffness(beams, design)
    usual = elements.combine(
        (axial, elements.STRETCH),
        (torsion, elements.TWIST),
        (bending, elements.BENDING),
        (bending * shear_ratio, elements.SHEAR),
    )
    if beams.joints is None:
        return usual
    in_shear, in_bending = beams.timoshenko / (shear_modulus * shear_area), 1 / flexural_rigidity
    per_length = [1 / (axial * length), in_shear, in_shear, 1 / (torsion * length), in_bending, in_bending]
    changed = beams.joints.elements
    sections = take(namespace(design).stack(per_length, axis=1), changed)
    return beams.joints.replacing(usual, flexible_stiffness(beams.joints, design, take(length, changed), sections))


def _lateral_springs(
    beams: Beams, first: Float[Array, "elements"], second: Float[Array, "elements"]
) -> Float[Array, "elements 12 12"]:
    """Of springs that vary linearly along the element, through their values at its quarter points."""
    mean = (first + second) / 2
    rise = 2 * (second - first)
    return elements.combine((mean * beams.length, elements.LATERAL), (rise * beams.length, elements.LATERAL_RISE))


def _pisa_stiffness(beams: Beams, pisa: Pisa, diameter: Float[Array, "elements"]) -> Float[Array, "elements 12 12"]:
    """The local rotations are times the length, so a spring against them is divided by its square."""
    (first, first_rotational), (second, second_rotational) = (shaft_springs(soil, diameter) for soil in pisa.quarters)
    terms = [((first_rotational + second_rotational) / 2 / beams.length, elements.ROTATION)]
    for end, soil in enumerate(pisa.tips):
        in_shear, against_rotation = base_springs(soil, diameter)
        terms += [(in_shear, elements.END_SHEAR[end]), (against_rotation / beams.length**2, elements.END_MOMENT[end])]
    return _lateral_springs(beams, first, second) + elements.combine(*terms)


def _soil_stiffness(beams: Beams, design: Design) -> Float[Array, "elements 12 12"]:
    diameter = beams.sizes.diameter(design)
    lateral = _lateral_springs(beams, *(lateral_stiffness(soil, diameter) for soil in beams.soil))
    axial = (beams.soil[0].axial + beams.soil[1].axial) / 2
    stiffness = lateral + elements.combine((axial * beams.length, elements.AXIAL))
    return stiffness if beams.pisa is None else stiffness + _pisa_stiffness(beams, beams.pisa, diameter)


def _consistent_mass(beams: Beams, design: Design) -> Float[Array, "elements 12 12"]:
    """The sections' rotary inertia ρI counts in torsion, and in bending too for a Timoshenko beam."""
    masses = line_masses(beams, design)
    diameter, wall = beams.sizes.diameter(design), beams.sizes.wall(design)
    rotary = beams.density * tube_second_moment(diameter, wall)
    polar = 2 * rotary
    if beams.hull is not None:
        of_ballast = masses.ballast * (diameter - 2 * wall) ** 2 / 16
        rotary, polar = rotary + of_ballast, polar + 2 * of_ballast * beams.hull.ballast.turns
    return elements.combine(
        (masses.carried * beams.length, elements.AXIAL),
        (masses.lateral * beams.length, elements.LATERAL),
        (polar * beams.length, elements.POLAR),
        (beams.timoshenko * rotary / beams.length, elements.SLOPE),
    )


def on_unknowns(
    beams: Beams, local: Float[Array, "elements 12 12"], nodal: Float[Array, "nodes 12 12"]
) -> Float[Array, "blocks 12 12"]:
    """Tᵀ k T for each element, followed by the nodal terms."""
    turned = beams.transform.swapaxes(1, 2) @ local @ beams.transform
    return namespace(turned).concatenate([turned, nodal])


def elastic_matrices(beams: Beams, design: Design) -> Matrices:
    """K and M with no stiffness from gravity."""
    local_stiffness = _beam_stiffness(beams, design) + _soil_stiffness(beams, design)
    local_mass = _consistent_mass(beams, design)
    nodal_stiffness = beams.nodal.stiffness
    if beams.hull is not None:
        nodal_stiffness = nodal_stiffness + hydrostatic_springs(beams.hull.faces, design, len(nodal_stiffness))
    if beams.rigid_modes:
        local_stiffness = local_stiffness + FREE_SHIFT * local_mass
        nodal_stiffness = nodal_stiffness + FREE_SHIFT * beams.nodal.mass
    return Matrices(
        local_stiffness=local_stiffness,
        local_mass=local_mass,
        stiffness=on_unknowns(beams, local_stiffness, nodal_stiffness),
        mass=on_unknowns(beams, local_mass, beams.nodal.mass),
    )


def dead_load(beams: Beams, weight: Weight, design: Design) -> Float[Array, "unknowns"]:
    """Weight less buoyancy, as loads on the unknowns."""
    masses = line_masses(beams, design)
    net_weight = (masses.carried - masses.displaced) * GRAVITY * beams.length
    on_ends = net_weight[:, None] * weight.unit_load
    return segment_sum(on_ends.ravel(), beams.dofs.ravel(), beams.unknowns) + weight.of_point_masses


def with_gravity(
    beams: Beams, weight: Weight, design: Design, elastic: Matrices, sag: Float[Array, "unknowns"]
) -> Matrices:
    """Adds the stiffness of the axial force N that the `sag` under the dead load shows: N ∫ w′² dx."""
    stretching = beams.transform[:, 6] - beams.transform[:, 0]
    elongation = (stretching * take(sag, beams.dofs)).sum(axis=1)
    axial = _axial_stiffness(beams, design)
    if beams.joints is not None:
        axial = beams.joints.replacing(axial, take(elastic.local_stiffness[:, 0, 0], beams.joints.elements))
    tension = axial * elongation
    geometric = elements.combine((tension / beams.length, elements.SLOPE))
    # The levers belong to the rigid links, so they stiffen the structure and not the element.
    levers = tension[:, None, None] * weight.levers
    added = on_unknowns(beams, geometric + levers, 0 * beams.nodal.stiffness)
    return Matrices(
        local_stiffness=elastic.local_stiffness + geometric,
        local_mass=elastic.local_mass,
        stiffness=elastic.stiffness + added,
        mass=elastic.mass,
    )
