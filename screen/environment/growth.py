"""Scenarios of marine growth, laid on one set of zones so that they share a mesh."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from screen.case.loading import with_overrides
from screen.case.schema import Case, document_of
from screen.case.site import GrowthZone

Profile = Sequence[GrowthZone]


def with_thickness(case: Case, thickness: float, path: str) -> list[GrowthZone]:
    """The case's own zones, all with this thickness (m)."""
    if not case.marine_growth.zones and thickness:
        raise document_of(case).error(path, "a thickness needs zones to lie in. Give marine_growth.zones.")
    return [zone.model_copy(update={"thickness": thickness}) for zone in case.marine_growth.zones]


def named_scenarios(case: Case) -> dict[str, Profile]:
    """Those of ``marine_growth.scenarios``."""
    return {
        name: given if isinstance(given, list) else with_thickness(case, given, f"marine_growth.scenarios.{name}")
        for name, given in case.marine_growth.scenarios.items()
    }


def zones_as_data(zones: Profile) -> list[dict[str, Any]]:
    return [zone.model_dump(exclude_unset=True) for zone in zones]


def on_common_zones(case: Case, profiles: Mapping[str, Profile]) -> tuple[Case, np.ndarray]:
    """The case with a zone between every two boundaries of the profiles, and their thicknesses (profiles, zones).

    A zone takes its roughness from the first profile that covers it.
    """
    levels = sorted({level for zones in profiles.values() for zone in zones for level in (zone.top, zone.bottom)})
    zones, columns = [], []
    for bottom, top in reversed(list(pairwise(levels))):
        covering = [
            next((z for z in profile if z.bottom <= bottom and top <= z.top), None) for profile in profiles.values()
        ]
        if first := next(filter(None, covering), None):
            columns.append([zone.thickness if zone else 0.0 for zone in covering])
            zones.append(first.model_copy(update={"top": top, "bottom": bottom, "thickness": max(columns[-1])}))
    thickness = np.array(columns).reshape(len(zones), len(profiles)).T
    return with_overrides(case, {"marine_growth.zones": zones_as_data(zones)}), thickness
