"""Everything of a case that no design value changes. Every file has been read when this is done."""

import logging
from dataclasses import dataclass

import numpy as np

from screen.arrays import pytree
from screen.case.schema.case import Case
from screen.details.catalogue import Catalogue, find_details
from screen.details.hot_spots import HotSpotLaws
from screen.environment.seas import Seas, long_term_seas
from screen.loads.hull.offsets import MeanOffsets, mean_offsets
from screen.loads.hull.source import prepare_hull
from screen.loads.hull.steady_loads import current_loads, wind_loads
from screen.loads.morison.source import Morison, prepare_morison
from screen.loads.morison.strips import strips_at
from screen.loads.rotor.installation import Installation, install_turbine
from screen.loads.rotor.source import prepare_rotor
from screen.loads.source import LoadSource
from screen.pipeline.limits import refuse_large_structure, refuse_large_table
from screen.structure.beams import Beams
from screen.structure.floating.hydrostatics import hydrostatics
from screen.structure.floating.preparation import mooring_lines
from screen.structure.model import FEWEST_MODES, REPORTED_MODES, BeamModel, build_beam_model
from screen.structure.reduction import Reduction, prepare_reduction
from screen.structure.sparse import SparseSolver

MODE_CUTOFF = 4.0
"""Modes up to this multiple of the highest wave frequency respond dynamically; the rest statically."""
ROTOR_CUTOFF = 1.5
"""The same for the rotor's loads, whose top band is weak."""

_log = logging.getLogger(__name__)


@pytree
class Steps:
    """The arrays alone of the steps that follow the design, so that one compiled program serves many cases."""

    beams: Beams
    solver: SparseSolver
    reduction: Reduction
    sources: dict[str, LoadSource]
    laws: HotSpotLaws


@dataclass(frozen=True, eq=False)
class Prepared:
    """What each step prepared for itself. Studies pass these on; no step is given more than its own."""

    case: Case
    structure: BeamModel
    seas: Seas
    sources: dict[str, LoadSource]
    turbine: Installation | None  # None where the sea states have no wind
    catalogue: Catalogue
    reduction: Reduction
    offsets: MeanOffsets | None = None  # None unless it floats

    @property
    def steps(self) -> Steps:
        return Steps(self.structure.beams, self.structure.solver, self.reduction, self.sources, self.catalogue.laws)

    @property
    def morison(self) -> Morison:
        source = self.sources["morison"]
        assert isinstance(source, Morison)
        return source


def mode_count(case: Case, structure: BeamModel, turbine: Installation | None) -> int:
    """Those that respond dynamically to the waves, and to the rotor if one is given."""
    cutoff = MODE_CUTOFF * case.analysis.frequency_range[1]
    if turbine:
        cutoff = max(cutoff, ROTOR_CUTOFF * turbine.highest_frequency)
    spare = FEWEST_MODES - REPORTED_MODES
    wanted = max(structure.modes_below(cutoff) + spare, FEWEST_MODES)
    refined = max(round(wanted * case.analysis.refinement.modes), FEWEST_MODES)
    return min(refined, structure.mesh.size)


def _mean_offsets(
    case: Case, structure: BeamModel, seas: Seas, morison: Morison, turbine: Installation | None
) -> MeanOffsets:
    hull = hydrostatics(structure.mesh, structure.beams, structure.design)
    of_wind = wind_loads(structure, seas, turbine) if turbine else np.zeros((*seas.states.shape, 6))
    of_current = current_loads(strips_at(morison.hydrodynamics, structure.design), seas)
    return mean_offsets(hull, mooring_lines(case), of_wind, of_current)


def prepare(case: Case, seas: Seas | None = None) -> Prepared:
    """With the case's own sea states, unless `seas` take their place."""
    _log.info("Preparing the structure and the waves")
    structure = build_beam_model(case)
    catalogue = find_details(case, structure)
    refuse_large_table(case, len(catalogue.details))
    seas = seas or long_term_seas(case)
    refuse_large_table(case, len(catalogue.details), seas.states.size)

    morison = prepare_morison(case, structure, seas)
    sources: dict[str, LoadSource] = {"morison": morison}
    turbine = None
    if seas.wind:
        _log.info("Preparing the rotor")
        turbine = install_turbine(case, structure, seas.wind)
        sources["rotor"] = prepare_rotor(case, structure, seas, turbine)
    offsets = None
    if structure.column_flow:
        offsets = _mean_offsets(case, structure, seas, morison, turbine)
        sources["hull"] = prepare_hull(case, structure, seas, offsets)

    _log.info("Solving the structure")
    unit_loads = {name: source.unit_loads for name, source in sources.items()}
    reduction = prepare_reduction(catalogue.readings, unit_loads, mode_count(case, structure, turbine))
    refuse_large_structure(case, reduction)
    return Prepared(case, structure, seas, sources, turbine, catalogue, reduction, offsets)
