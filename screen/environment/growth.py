"""Scenarios of marine growth, laid on one set of zones so that they share a mesh."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from screen.case.catalogue import growth_profile
from screen.case.opening import with_overrides
from screen.case.schema.case import Case
from screen.case.schema.growth import GrowthPlan, GrowthZone

Profile = Sequence[GrowthZone]
DEFAULT_TOP = 2.0  # m, where NORSOK's growth ends


def with_thickness(case: Case, thickness: float) -> list[GrowthZone]:
    """The case's own zones, all with this thickness (m). Without any, one from `DEFAULT_TOP` to the seabed."""
    if case.marine_growth.zones or not thickness or case.site is None:
        return [zone.model_copy(update={"thickness": thickness}) for zone in case.marine_growth.zones]
    return [GrowthZone(top=DEFAULT_TOP, bottom=-case.site.water_depth, thickness=thickness)]


def plans(case: Case) -> dict[str, GrowthPlan]:
    """``marine_growth.scenarios``, each in its long form."""
    return {
        name: given if isinstance(given, GrowthPlan) else GrowthPlan(growth=given)
        for name, given in case.marine_growth.scenarios.items()
    }


def full_growth(case: Case, plan: GrowthPlan) -> list[GrowthZone]:
    """The zones of a plan once they have built up, with no cleaning."""
    if isinstance(plan.growth, str):
        return growth_profile(case, plan.growth, "marine_growth.scenarios")
    return plan.growth if isinstance(plan.growth, list) else with_thickness(case, plan.growth)


def named_scenarios(case: Case) -> dict[str, Profile]:
    """Those of ``marine_growth.scenarios``, fully grown."""
    return {name: full_growth(case, plan) for name, plan in plans(case).items()}


def zones_as_data(zones: Profile) -> list[dict[str, Any]]:
    return [zone.model_dump(exclude_unset=True) for zone in zones]


def on_common_zones(case: Case, profiles: Mapping[str, Profile]) -> tuple[Case, np.ndarray]:
    """The case with a zone between every two boundaries of the profiles, and their thicknesses (profiles, zones).

    A zone takes the largest roughness of the growth that covers it.
    """
    levels = sorted({level for zones in profiles.values() for zone in zones for level in (zone.top, zone.bottom)})
    zones, columns = [], []
    for bottom, top in reversed(list(pairwise(levels))):
        covering = [
            next((z for z in profile if z.bottom <= bottom and top <= z.top), None) for profile in profiles.values()
        ]
        if roughest := max(filter(None, covering), key=lambda z: (z.thickness > 0, z.roughness), default=None):
            columns.append([zone.thickness if zone else 0.0 for zone in covering])
            zones.append(roughest.model_copy(update={"top": top, "bottom": bottom, "thickness": max(columns[-1])}))
    thickness = np.array(columns).reshape(len(zones), len(profiles)).T
    return with_overrides(case, {"marine_growth.zones": zones_as_data(zones)}), thickness
