"""The curves behind a comparison, which only its report needs."""

from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from screen.studies.explanation.report_curves import HapelCurves, hapel_curves
from screen.studies.explanation.worst_points import distinct_details
from validate.studies.comparison import ValidationResult
from validate.studies.range_spectra import Places, predicted_exceedance

DRAWN_DETAILS = 2


@dataclass(frozen=True, eq=False)
class ComparisonDiagnostics:
    hapel: HapelCurves | None  # None for a hull
    range_spectra: dict[str, dict[str, np.ndarray]]
    """By detail and method: the cycles of the simulated sea states in the design life, above each of `LEVELS`."""


def comparison_diagnostics(case: Case, result: ValidationResult) -> ComparisonDiagnostics:
    """For the worst few of the damaged details whose cycles were binned."""
    prepared = prepare(case)
    seas, solution = prepared.seas, solve(prepared)
    damaged = {d.name: d.histogram for d in result.details if d.histogram and d.damage["time-domain"]}
    details = distinct_details(prepared.catalogue, damaged, DRAWN_DETAILS)
    drawn = {name: damaged[name] for name in details}

    simulated = np.zeros(seas.shares.shape, bool)
    for sea in result.sea_states:
        same_direction = np.isclose(np.degrees(seas.directions)[:, None], sea.direction_deg)
        simulated |= same_direction & (seas.states == sea.index) & (seas.shares > 0)
    places = Places(list(details.values()), [histogram.spot for histogram in drawn.values()], simulated)
    predicted = predicted_exceedance(prepared, solution, places) if drawn else {}
    spectra = {
        name: {"time-domain": np.cumsum(histogram.cycles[::-1])[::-1]}
        | {method: exceeded[row] for method, exceeded in predicted.items()}
        for row, (name, histogram) in enumerate(drawn.items())
    }
    each_spot = np.eye(solution.hot_spots.factors.shape[1])
    points = {name: each_spot[histogram.spot] for name, histogram in drawn.items()}
    hapel = None if prepared.offsets else hapel_curves(prepared, solution, (4, 1, 2, 3), points)
    return ComparisonDiagnostics(hapel, spectra)
