"""A floating hull's flotation, motions and line tensions, as tables of text."""

import numpy as np

from screen.report.common.tables import Table, figure
from screen.studies.hull_results import Flotation, Fluctuation, HullResult
from screen.studies.sea_results import SeaStateResult


def flotation_table(hull: Flotation) -> Table:
    row = [
        f"{hull.mass_kg / 1000:,.0f}",
        f"{hull.ballast_kg / 1000:,.0f}",
        f"{hull.displaced_volume_m3:,.0f}",
        f"{hull.centre_of_mass[2]:.2f}",
        f"{hull.centre_of_buoyancy[2]:.2f}",
        f"{hull.metacentric_height_m:.2f}",
    ]
    headings = [">Mass, t", ">Ballast, t", ">Displaced, m³", ">z of mass, m", ">z of buoyancy, m", ">GM, m"]
    return Table("The hull in still water", headings, [row])


def _in_words(sea: SeaStateResult) -> str:
    wind = "" if sea.wind_speed is None else f", {sea.wind_speed:g} m/s" + " idling" * (not sea.operating)
    return f"Hs {sea.hs:.2f} m, Tp {sea.tp:.1f} s{wind}"


def _row(quantity: Fluctuation, seas: list[SeaStateResult]) -> list[str]:
    scale, unit = (1e-3, "kN") if quantity.unit == "N" else (1.0, quantity.unit)
    mean, roughest = max(quantity.means, key=abs), int(np.argmax(quantity.deviations))
    deviation = round(scale * quantity.deviations[roughest], 3)
    where = _in_words(seas[roughest]) if deviation else ""
    return [f"{quantity.name}, {unit}", figure(round(scale * mean, 3) + 0.0), figure(deviation), where]


def motion_tables(hull: HullResult, seas: list[SeaStateResult]) -> list[Table]:
    headings = [">Largest mean", ">Largest standard deviation", "That is in the sea state"]
    return [
        Table("Motions, without slow drift", ["Motion", *headings], [_row(each, seas) for each in hull.motions]),
        Table("Tensions at the fairleads", ["Line", *headings], [_row(each, seas) for each in hull.tensions]),
    ]
