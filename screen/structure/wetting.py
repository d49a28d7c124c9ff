"""Morison's coefficients at any place on the mesh: by member, by elevation, and clean or fouled."""

import numpy as np
from jaxtyping import Bool, Float, Int

from screen.arrays import Array, namespace, pytree
from screen.case.schema.case import Case
from screen.case.schema.hydrodynamics import Coefficient, Override
from screen.structure.mesh import Mesh

FULLY_FOULED = 0.005  # m of growth


@pytree
class SurfaceCoefficient:
    """One coefficient at a number of places, for bare steel and under growth."""

    clean: Float[Array, "places"]
    fouled: Float[Array, "places"]

    def __call__(self, growth: Float[Array, "places"]) -> Float[Array, "places"]:
        """For a thickness of growth in m. The change is a smooth step, so that it has a derivative everywhere."""
        progress = namespace(growth).clip(growth / FULLY_FOULED, 0.0, 1.0)
        share = progress**2 * (3 - 2 * progress)
        return self.clean + share * (self.fouled - self.clean)


def _covered_share(
    override: Override, mesh: Mesh, element: Int[np.ndarray, "places"], reach: Float[np.ndarray, "places 2"]
) -> Float[np.ndarray, "places"]:
    """The share of each place's length that an override applies to."""
    low, high = reach.min(axis=1), reach.max(axis=1)
    bottom = -np.inf if override.bottom is None else override.bottom
    top = np.inf if override.top is None else override.top
    is_level = high - low < 1e-9
    overlap = np.maximum(np.minimum(high, top) - np.maximum(low, bottom), 0.0)
    share = np.where(is_level, (bottom <= low) & (low <= top), overlap / np.where(is_level, 1.0, high - low))
    if not override.members:
        return share
    columns = [column for name, column in mesh.frame.columns.items() if name in override.members]
    names = {*override.members, *(member for column in columns for member in column.members)}
    named = np.array([member.name in names or member.whole.name in names for member in mesh.members])
    return share * named[mesh.member[element]]


def coefficient_at(
    case: Case, name: Coefficient, mesh: Mesh, element: Int[np.ndarray, "places"], reach: Float[np.ndarray, "places 2"]
) -> SurfaceCoefficient:
    """The mean over lengths of the given elements, each of which lies between two elevations (m) in `reach`.

    Overrides never overlap, so each adds its own difference from the usual value.
    """
    hydrodynamics = case.hydrodynamics
    usual = np.array(hydrodynamics.clean_and_fouled(name))
    values = np.tile(usual, (len(element), 1))
    for override in hydrodynamics.overrides:
        difference = np.array(hydrodynamics.clean_and_fouled(name, override)) - usual
        values += _covered_share(override, mesh, element, reach)[:, None] * difference
    return SurfaceCoefficient(clean=values[:, 0], fouled=values[:, 1])


def diffraction_at(
    case: Case, mesh: Mesh, element: Int[np.ndarray, "places"], reach: Float[np.ndarray, "places 2"]
) -> Bool[np.ndarray, "places"]:
    """Whether the case asks for diffraction over most of each length."""
    usual = case.hydrodynamics.diffraction
    share = np.full(len(element), float(usual))
    for override in case.hydrodynamics.overrides:
        if override.diffraction is not None:
            share += (override.diffraction - usual) * _covered_share(override, mesh, element, reach)
    return share > 0.5
