"""All that the simulation takes from screening, and so cannot check."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.details.hot_spots import HotSpots
from screen.environment.seas import Seas
from screen.loads.hull.offsets import MeanOffsets
from screen.loads.hull.source import HullLoad
from screen.loads.morison.strips import Strips
from screen.loads.rotor.installation import Installation
from screen.structure.model import BeamModel
from screen.structure.modes import Modes
from screen.structure.reduction import Reduction


@dataclass(frozen=True, eq=False)
class SharedModel:
    structure: BeamModel  # the mesh and its matrices
    reduction: Reduction  # how loads reach the structure, and how member forces are read
    modes: Modes
    wave_shapes: Float[np.ndarray, "loads modes"]  # each mode's displacement along each load of the waves
    hot_spots: HotSpots  # SCFs and S-N curves
    seas: Seas  # the spectra
    strips: Strips  # the load points, with Morison's coefficients
    turbine: Installation | None  # the blades, the controller's settings and the winds
    hull: HullLoad | None = None  # the flow around the columns
    offsets: MeanOffsets | None = None  # the lines, and where the mean wind holds the hull

    def node_loads(self) -> Float[np.ndarray, "unknowns 6"]:
        """Three global unit forces and three moments on the turbine's node, which are the wind's first six loads."""
        if self.turbine is None:
            return np.zeros((self.structure.mesh.size, 6))
        return self.reduction.load_paths["rotor"].motion.csr[:6].toarray().T

    def rigid_motions(self) -> Float[np.ndarray, "6 unknowns"]:
        """A hull's six motions, for a unit value of each unknown."""
        if self.hull is None:
            return np.zeros((6, self.structure.mesh.size))
        return self.hull.hull.sensors @ self.reduction.load_paths["hull"].motion.csr
