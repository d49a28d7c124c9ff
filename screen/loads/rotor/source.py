"""The rotor as a load source: random hub loads, and aerodynamic damping of the turbine's node."""

from math import ceil

import numpy as np
from jaxtyping import Complex, Float, Int

from screen.arrays import Array, namespace, pytree, take
from screen.case.schema.case import Case
from screen.environment.seas import Direction, Seas
from screen.loads.rotor.hub_loads import LOWEST_FREQUENCY, HubLoads, covariance_root
from screen.loads.rotor.mounting import Mounting, hub_to_node, node_damping
from screen.loads.source import Dashpot, Load, LoadSource, RandomForces
from screen.structure.mesh import Mesh
from screen.structure.reduction import LoadResponse
from screen.structure.sizes import Design
from screen.structure.unit_loads import UnitLoads, on_node

LOWEST_RESONANCE = 0.1  # Hz
CELLS_PER_WIDTH = 2.0  # of a resonance, whose half-width is ζ times its frequency
SLOW_CELLS_PER_LOG = 10.0


def wind_cells(highest: float, damping_ratio: float, refinement: float) -> Float[np.ndarray, "edges"]:
    """Edges (Hz) of cells narrow enough for a resonance anywhere above `LOWEST_RESONANCE`.

    A lattice has scores of modes among the rotor's harmonics, so this grid is fine throughout, and fixed.
    """
    logarithm = np.linspace(np.log(LOWEST_FREQUENCY), np.log(highest), 2000)
    can_resonate = 1 / (1 + (0.75 * LOWEST_RESONANCE / np.exp(logarithm)) ** 8)
    fine_cells_per_log = CELLS_PER_WIDTH / min(damping_ratio, 0.02)
    cells_per_log = refinement * (SLOW_CELLS_PER_LOG + fine_cells_per_log * can_resonate)
    cells_per_step = (cells_per_log[1:] + cells_per_log[:-1]) / 2 * (logarithm[1] - logarithm[0])
    cells_below = np.concatenate([[0.0], np.cumsum(cells_per_step)])
    evenly = np.linspace(0, cells_below[-1], ceil(cells_below[-1]) + 1)
    return np.exp(np.interp(evenly, cells_below, logarithm))


@pytree
class Rotor(LoadSource):
    """Sea states with the same wind and the same state of the rotor share a condition."""

    unit_loads: UnitLoads
    mounting: Mounting
    condition: Int[Array, "seas"]
    hub_damping: Float[Array, "conditions 6"]  # in the wind's axes, N s/m and N·m s/rad
    edges: Float[Array, "edges"]  # Hz
    amplitude: Complex[Array, "conditions inputs 6 cells"]  # in the wind's axes, N and N·m

    def at(self, design: Design, response: LoadResponse) -> Load:
        return RotorLoad(self, response)


@pytree
class RotorLoad(Load):
    rotor: Rotor
    response: LoadResponse

    def reaction(self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]) -> Dashpot:
        """Φᵀ B Φ, with B the 6×6 damping of the node and Φ the node's motion in each mode."""
        on_node = node_damping(self.rotor.mounting, self.rotor.hub_damping, direction.heading)
        shapes = self.response.shapes[None]
        modal = shapes.swapaxes(1, 2) @ on_node @ shapes
        return Dashpot(take(modal, self._conditions(direction)))

    def random_forces(self, seas: Seas, direction: Direction) -> RandomForces:
        to_node = hub_to_node(self.rotor.mounting, direction.heading)
        amplitude = namespace(to_node).matmul(to_node[:, None], self.rotor.amplitude)
        return RandomForces(self.rotor.edges, amplitude, self._conditions(direction), self.response)

    def _conditions(self, direction: Direction) -> Int[Array, "states"]:
        return take(self.rotor.condition, direction.states)


def prepare_rotor(case: Case, mesh: Mesh, hub: HubLoads) -> Rotor:
    assert case.turbine is not None
    edges = wind_cells(hub.highest_frequency, case.structure.damping_ratio, case.analysis.refinement.frequencies)
    # Misalignment turns the loads and leaves their spectra alone.
    _, first, same = np.unique(hub.conditions[:, :2], axis=0, return_index=True, return_inverse=True)
    roots = np.array([covariance_root(hub.covariance(index, edges)) for index in first.tolist()])
    used = np.abs(roots).any(axis=(0, 1, 2))
    used[-1] = True  # one input stays even in still air
    amplitude = roots[..., used].transpose(0, 3, 2, 1)[same.ravel()]
    return Rotor(on_node(mesh, case.turbine.node), hub.mounting, hub.condition, hub.damping, edges, amplitude)
