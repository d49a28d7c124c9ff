"""The design-dependent factors of Morison's equation at each load point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import Case
from screen.loads import coefficients
from screen.loads.diffraction import diffraction_factor
from screen.loads.points import LoadPoints
from screen.structure.mesh import Mesh
from screen.structure.sizes import sizes_at


class MorisonFactors(NamedTuple):
    """The load on a point is inertia × a + drag × |v| v, with a and v normal to the member."""

    inertia: Array  # kg
    drag: Array  # kg/m


class Morison:
    def __init__(self, case: Case, mesh: Mesh, paths: Sequence[str], points: LoadPoints) -> None:
        self.points = points
        self.options = case.hydrodynamics
        self.density = case.site.water_density if case.site else 0.0
        self.sizes = sizes_at(case, mesh, paths, points.element, points.along)
        self.roughness = np.array([zone.roughness for zone in case.marine_growth.zones] + [0.0])[self.sizes.growth_zone]
        self.diffracting = np.flatnonzero(points.upright & self.options.diffraction)

    def factors(self, design: Array, excursion: Array) -> MorisonFactors:
        """The factors, shaped (cases, points) like `excursion`, the velocity amplitude times the period (m).

        `excursion` may cover the first points only. Over the diameter it is KC, which matters only
        for coefficients from roughness.
        """
        xp = namespace(design)
        count = excursion.shape[1]
        diameter = self.sizes.fouled_diameter(design)[None, :count]
        length = self.points.length[None, :count]
        drag: Array = self.options.drag
        inertia: Array = self.options.inertia
        if self.options.uses_roughness:
            # Growth cannot be rougher than it is thick, so a clean member is reached continuously.
            height = self.options.steel_roughness + xp.minimum(self.sizes.growth(design), self.roughness)
            steady = coefficients.steady_drag(height[None, :count] / diameter)
            if self.options.drag == "roughness":
                drag = coefficients.drag_coefficient(steady, excursion / diameter)
            if self.options.inertia == "roughness":
                inertia = coefficients.inertia_coefficient(steady, excursion / diameter)
        return MorisonFactors(
            inertia=xp.broadcast_to(inertia * self.density * np.pi / 4 * diameter**2 * length, excursion.shape),
            drag=xp.broadcast_to(drag * self.density / 2 * diameter * length, excursion.shape),
        )

    def diffraction(self, design: Array, wave_number: Array) -> Array:
        """(points, frequencies): the complex factor on the inertia load; 1 where none applies."""
        xp = namespace(design, wave_number)
        radius = self.sizes.fouled_diameter(design)[self.diffracting] / 2
        factor = diffraction_factor(radius[:, None] * wave_number[None, :])
        row = np.full(len(self.points.element), len(self.diffracting))
        row[self.diffracting] = np.arange(len(self.diffracting))
        return xp.concatenate([factor, xp.ones((1, len(wave_number)))])[row]
