"""Member forces from the loads of each step, by way of the joints.

A load on a member reaches all other members through that member's two joints only. With the unknowns split into
those of the joints, J, and those inside members, I, the static readings G u + O a under the loads P a are

    (G K⁻¹)_J T a + L a     with     T = P_J − K_JI K_II⁻¹ P_I     and     L = G_I K_II⁻¹ P_I + O

T holds the members' fixed-end forces, and L the readings of members whose ends are held. Both are sparse. This is
static condensation, and exact. A jacket has several times fewer joint forces than loads, and is as much faster.
"""

import numpy as np
from jaxtyping import Float, Int
from scipy.sparse import csr_array, hstack, vstack
from scipy.sparse.linalg import splu

from screen.structure.readings import reading_matrix
from validate.simulation.recovery_loops import sparse_product
from validate.simulation.shared import SharedModel

LOADS_AT_ONCE = 256


def _held_at_joints(inner_stiffness: csr_array, inner_loads: csr_array) -> csr_array:
    """K_II⁻¹ P_I. Each load bends its own member alone, so the result is sparse."""
    unknowns, count = inner_loads.shape
    if not unknowns:
        return csr_array((0, count))
    factor, by_load = splu(inner_stiffness.tocsc()), inner_loads.tocsc()
    starts = range(0, count, LOADS_AT_ONCE)
    parts = [csr_array(factor.solve(by_load[:, start : start + LOADS_AT_ONCE].toarray())) for start in starts]
    return hstack(parts, format="csr")


def in_order_of_causes(sources: dict[str, csr_array]) -> csr_array:
    """The rows of all sources as columns: Morison's along every first normal and every second one, then the others."""
    waves = sources["morison"]
    others = [sources[name] for name in ("rotor", "hull") if name in sources]
    return vstack([waves[0::2], waves[1::2], *others]).T.tocsr()


class Recovery:
    """The causes of each step are its loads, then one number for each mode, whose readings are `per_mode`."""

    def __init__(
        self, shared: SharedModel, readings: Int[np.ndarray, "readings"], per_mode: Float[np.ndarray, "readings modes"]
    ) -> None:
        structure, reduction = shared.structure, shared.reduction
        solver, matrices = structure.solver, structure.matrices
        stiffness = solver.assemble(matrices.stiffness).tocsr()
        elastic = reading_matrix(reduction.readings, matrices.local_stiffness).csr[readings]
        loads = in_order_of_causes({name: path.motion.csr for name, path in reduction.load_paths.items()})
        own = in_order_of_causes({name: reduction.own_load(name).csr for name in reduction.load_paths})

        at_joint = np.isin(np.arange(structure.mesh.size), list(structure.mesh.node_dofs.values()))
        joints, inner = np.flatnonzero(at_joint), np.flatnonzero(~at_joint)
        held = _held_at_joints(stiffness[inner][:, inner], loads[inner])
        fixed_end_forces = loads[joints] - stiffness[joints][:, inner] @ held
        fixed_end_forces.eliminate_zeros()
        loaded = np.flatnonzero(np.diff(fixed_end_forces.indptr))
        of_held_members = elastic[:, inner] @ held + own[readings]

        unit_forces = np.zeros((structure.mesh.size, len(loaded)))
        unit_forces[joints[loaded], np.arange(len(loaded))] = 1.0
        per_joint_force = elastic @ solver.solve(matrices.stiffness, unit_forces)

        # The modes' numbers pass through the sparse product as they are, and join the joints' forces.
        modes = per_mode.shape[1]
        self.causes = loads.shape[1] + modes
        pass_modes = csr_array(np.eye(modes, self.causes, loads.shape[1]))
        by_loads = vstack([fixed_end_forces[loaded], of_held_members], format="csr")
        by_loads.resize(by_loads.shape[0], self.causes)
        sparse = vstack([pass_modes, by_loads], format="csr")
        self._sparse = sparse.indptr.astype(np.uint32), sparse.indices.astype(np.uint32), sparse.data.astype(np.float32)
        self._dense = np.hstack([per_mode, per_joint_force]).astype(np.float32)

    def __call__(self, causes: Float[np.ndarray, "steps causes"]) -> Float[np.ndarray, "readings steps"]:
        readings, shared_by_all = self._dense.shape
        products = np.empty((shared_by_all + readings, len(causes)), np.float32)
        sparse_product(*self._sparse, causes, products)
        found = self._dense @ products[:shared_by_all]
        found += products[shared_by_all:]
        return found
