"""All that the simulation takes from screening, and so cannot check."""

from dataclasses import dataclass

from screen.details.hot_spots import HotSpots
from screen.environment.seas import Seas
from screen.loads.morison.strips import Strips
from screen.loads.rotor.installation import Installation
from screen.structure.model import BeamModel
from screen.structure.modes import Modes
from screen.structure.reduction import LoadResponse, Reduction


@dataclass(frozen=True, eq=False)
class SharedModel:
    structure: BeamModel  # the mesh and its matrices
    reduction: Reduction  # how loads reach the structure, and how member forces are read
    modes: Modes
    responses: dict[str, LoadResponse]  # by load source
    hot_spots: HotSpots  # SCFs and S-N curves
    seas: Seas  # the spectra
    strips: Strips  # the load points, with Morison's coefficients
    turbine: Installation | None  # the blades, the controller's settings and the winds
