"""The factors of Morison's equation on the strip of member around each load point."""

from collections.abc import Sequence

import numpy as np
from jaxtyping import Complex, Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, static, take
from screen.case.schema.case import Case
from screen.loads.morison import coefficients
from screen.loads.morison.diffraction import diffraction_factor
from screen.loads.morison.points import LoadPoints
from screen.structure.floating.preparation import on_columns
from screen.structure.mesh import Mesh
from screen.structure.sizes import Design, Sizes, sizes_at
from screen.structure.wetting import SurfaceCoefficient, coefficient_at, diffraction_at


@pytree
class MorisonFactors:
    """The load on a strip is inertia × a + drag × |v| v, with a and v normal to the member."""

    inertia: Float[Array, "cases points"]  # ρ Cm (π D²/4) × length, kg
    drag: Float[Array, "cases points"]  # ½ ρ Cd D × length, kg/m


@pytree
class Hydrodynamics:
    """All that the factors need apart from the design values. Prepared once for a case."""

    points: LoadPoints
    sizes: Sizes
    water_density: Scalar  # kg/m³
    drag_coefficient: SurfaceCoefficient | None  # None takes it from roughness and KC
    inertia_coefficient: SurfaceCoefficient | None
    steel_roughness: Scalar  # m
    growth_roughness: Float[Array, "points"]  # m
    diffracting: Int[Array, "diffracting"]  # the points that take MacCamy and Fuchs's inertia load
    diffraction_row: Int[Array, "points"]  # each point's place among those, or their count
    stretched: bool = static()  # whether loads reach the moving surface (Wheeler 1970)

    @property
    def depends_on_kc(self) -> bool:
        return self.drag_coefficient is None or self.inertia_coefficient is None

    @property
    def diffracts(self) -> bool:
        return len(self.diffracting) > 0


def prepare_hydrodynamics(case: Case, mesh: Mesh, paths: Sequence[str], points: LoadPoints) -> Hydrodynamics:
    assert case.site is not None
    options = case.hydrodynamics
    sizes = sizes_at(case, mesh, paths, points.element, points.along)
    roughness_by_zone = np.array([zone.roughness for zone in case.marine_growth.zones] + [0.0])
    places = mesh, points.element, points.strip
    diffracting = np.flatnonzero(points.upright & diffraction_at(case, *places))
    diffraction_row = np.full(len(points.element), len(diffracting))
    diffraction_row[diffracting] = np.arange(len(diffracting))
    inertia = None if options.inertia == "roughness" else coefficient_at(case, "inertia", *places)
    if inertia and mesh.frame.columns:
        # The flow around a hull's columns gives all their loads but the drag.
        is_slender = ~on_columns(mesh)[points.element]
        inertia = SurfaceCoefficient(inertia.clean * is_slender, inertia.fouled * is_slender)
    return Hydrodynamics(
        points=points,
        sizes=sizes,
        water_density=case.site.water_density,
        drag_coefficient=None if options.drag == "roughness" else coefficient_at(case, "drag", *places),
        inertia_coefficient=inertia,
        steel_roughness=options.steel_roughness,
        growth_roughness=roughness_by_zone[sizes.growth_zone],
        diffracting=diffracting,
        diffraction_row=diffraction_row,
        stretched=options.stretching == "wheeler",
    )


@pytree
class Strips:
    """The strips at one design."""

    hydrodynamics: Hydrodynamics
    diameter: Float[Array, "points"]  # with growth, m
    roughness: Float[Array, "points"]  # its height, m
    growth: Float[Array, "points"]  # its thickness, m

    @property
    def points(self) -> LoadPoints:
        return self.hydrodynamics.points


def strips_at(hydrodynamics: Hydrodynamics, design: Design) -> Strips:
    sizes = hydrodynamics.sizes
    growth = sizes.growth(design)
    # Growth cannot be rougher than it is thick, so a clean member is reached continuously.
    growth_roughness = namespace(design).minimum(growth, hydrodynamics.growth_roughness)
    roughness = hydrodynamics.steel_roughness + growth_roughness
    return Strips(hydrodynamics, sizes.fouled_diameter(design), roughness, growth)


def morison_factors(strips: Strips, excursion: Float[Array, "cases first_points"]) -> MorisonFactors:
    """The factors for each `excursion`: the velocity amplitude times the period (m), at the first points.

    Over the diameter that is the Keulegan-Carpenter number KC, which matters only for coefficients from roughness.
    """
    xp = namespace(strips.diameter)
    given = strips.hydrodynamics
    count = excursion.shape[1]
    diameter = strips.diameter[None, :count]
    length = strips.points.length[None, :count]

    def stated(coefficient: SurfaceCoefficient | None) -> Array:
        return None if coefficient is None else coefficient(strips.growth)[None, :count]

    drag_coefficient = stated(given.drag_coefficient)
    inertia_coefficient = stated(given.inertia_coefficient)
    if given.depends_on_kc:
        steady = coefficients.steady_drag(strips.roughness[None, :count] / diameter)
        kc = excursion / diameter
        if drag_coefficient is None:
            drag_coefficient = coefficients.drag_coefficient(steady, kc)
        if inertia_coefficient is None:
            inertia_coefficient = coefficients.inertia_coefficient(steady, kc)

    inertia = given.water_density * inertia_coefficient * np.pi / 4 * diameter**2 * length
    drag = given.water_density * drag_coefficient / 2 * diameter * length
    return MorisonFactors(xp.broadcast_to(inertia, excursion.shape), xp.broadcast_to(drag, excursion.shape))


def diffraction(strips: Strips, wave_number: Float[Array, "frequencies"]) -> Complex[Array, "points frequencies"]:
    """MacCamy and Fuchs's (1954) factor on the inertia load; 1 where none applies."""
    xp = namespace(strips.diameter, wave_number)
    radius = take(strips.diameter, strips.hydrodynamics.diffracting) / 2
    factor = diffraction_factor(radius[:, None] * wave_number[None, :])
    with_ones = xp.concatenate([factor, xp.ones((1, len(wave_number)))])
    return take(with_ones, strips.hydrodynamics.diffraction_row)
