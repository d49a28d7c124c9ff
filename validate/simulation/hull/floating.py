"""A case's hull: what is prepared once, and the waves' loads and the moorings of one record."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from scipy.spatial.transform import Rotation

from screen.loads.hull.brace_ends import on_nearest_band
from screen.loads.hull.offsets import offset_under
from screen.loads.hull.source import rising_velocity
from screen.structure.floating.moorings import restraint
from screen.structure.mesh import rigid_transform
from validate.simulation.hull.loops import HullState, HullTerms
from validate.simulation.hull.memory import fit_memory
from validate.simulation.shared import SharedModel
from validate.simulation.waves import Times, WaveTrain, synthesise


class Moored(NamedTuple):
    """A hull and where it is in its motion. Stepping changes the state."""

    terms: HullTerms
    state: HullState


class Floating:
    """Motions count from the mean offset under the wind. The current moves the hull on from there by its own drag."""

    def __init__(self, shared: SharedModel, step: float) -> None:
        assert shared.hull is not None and shared.offsets is not None and shared.structure.column_flow is not None
        self._load, self._offsets, self._seas = shared.hull, shared.offsets, shared.seas
        self._flow, self._step = shared.structure.column_flow.flow, step
        source = shared.hull.hull
        self._memory = fit_memory(self._flow.omega, source.omega, source.added_mass, source.damping)

    def waves(self, trains: Sequence[WaveTrain], times: Times) -> Float[np.ndarray, "steps loads_and_keels"]:
        """Their loads on the hull at rest, then the water's upward velocity at each keel."""
        keels, depth = self._load.hull.keels, self._seas.depth
        series = np.zeros((times.steps, len(keels.per_force) + len(keels.position)), np.float32)
        for train in trains:
            omega, heading = train.angular_frequency, np.array(train.heading)
            loads = self._load.without_drag(self._seas, omega, heading)
            filters = np.vstack([loads, rising_velocity(keels.position, omega, heading, depth)])
            series += synthesise(train, filters, *times)
        return series

    def moored(self, wind_load: Float[np.ndarray, "6"]) -> Moored:
        """At rest under a steady load about the origin."""
        source, memory, lines = self._load.hull, self._memory, self._offsets.lines
        offset = offset_under(self._offsets.hull, lines, wind_load)
        fairleads = np.array([line.fairlead for line in lines])
        at_offset = offset[:3] + Rotation.from_rotvec(offset[3:]).apply(fairleads)
        mean_pull = np.array([pull.force for pull in restraint(lines, offset).pulls])

        # By the trapezoidal rule z′ = g z + h (a + a′). What is kept is w = g z + h a, which a′ does not change.
        half_step = self._step / 2
        fading = (1 + half_step * memory.poles) / (1 - half_step * memory.poles)  # g
        share = half_step / (1 - half_step * memory.poles)  # h
        per_memory = np.ascontiguousarray(memory.residues.conj()).view(float)
        terms = HullTerms(
            per_memory=per_memory.reshape(len(per_memory), -1),
            fading=fading,
            intake=share * (1 + fading),
            step_mass=memory.instant_mass + (memory.residues @ share).real,
            damping=source.added_damping,
            keel_rise=source.keels.rise,
            keel_drag=source.keels.drag,
            per_keel_force=source.keels.per_force.T,
            lines=np.array([[line.catenary.length, line.catenary.weight, line.catenary.stiffness] for line in lines]),
            fairlead_motion=rigid_transform(fairleads)[:, :3],
            per_line_force=on_nearest_band(self._flow.panels.band_points, fairleads).swapaxes(1, 2),
            built_in_stiffness=np.array([line.pull(line.fairlead).stiffness for line in lines]),
            mean_reach=at_offset - np.array([line.anchor for line in lines]),
            mean_pull=mean_pull,
        )
        pulls = np.column_stack([np.linalg.norm(mean_pull[:, :2], axis=1), -mean_pull[:, 2]])
        state = HullState(np.zeros((6, len(fading)), complex), pulls)
        return Moored(HullTerms(*map(np.ascontiguousarray, terms)), state)
