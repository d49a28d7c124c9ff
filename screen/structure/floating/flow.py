"""The loads on the bands from any flow through the panels, by Capytaine (Ancellin and Dias 2019).

The potential φ of a flow with the velocity v out of each panel follows from Green's theorem, D φ = S v. Its pressure is
p = −iωρ φ, and the bands' loads are W p, with the `pressure_loads` W. So one matrix at each frequency,

    T = W D⁻¹ S

gives the loads of every motion of the hull, and of waves from every heading. The time factor is exp(+iωt).
Valid for small waves and motions, and for waves longer than about five panels.
"""

import logging
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import scipy.linalg
from jaxtyping import Complex, Float

from screen.constants import GRAVITY
from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.structure.floating.panels import Panels
from screen.structure.floating.symmetry import find_symmetry
from screen.structure.mesh import rigid_transform

DEEP = 3.0
"""Water is deep where the wave number times the gap under the keel exceeds this. That is five times quicker."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Flow:
    panels: Panels
    depth: float  # m
    omega: Float[np.ndarray, "frequencies"]  # rad/s
    per_velocity: Complex[np.ndarray, "frequencies loads panels"]  # T

    def radiation(self, density: float) -> Complex[np.ndarray, "frequencies loads 6"]:
        """A − iB/ω: the loads over ω², for a unit rigid motion of the whole hull about the origin."""
        at_panels = rigid_transform(self.panels.centres)[:, :3]
        normal_motion = np.einsum("pc,pcm->pm", self.panels.normals, at_panels)
        return density * self.per_velocity @ normal_motion

    def excitation(self, density: float, heading: float) -> Complex[np.ndarray, "frequencies loads"]:
        """For each metre of wave amplitude: the wave's own pressure, and that of the flow which keeps it out."""
        centres, normals = self.panels.centres, self.panels.normals
        omega, travel = self.omega[:, None], unit_vector(heading)
        number = wave_number(omega, self.depth)
        phase = np.exp(-1j * number * (centres @ travel)[None, :])
        decay = depth_decay(number, centres[None, :, 2], self.depth)
        pressure = density * omega**2 / number * phase * decay.horizontal
        forward, upward = (normals @ travel)[None, :], normals[None, :, 2]
        velocity = omega * phase * (forward * decay.horizontal + 1j * upward * decay.vertical)
        scattered = np.einsum("flp,fp->fl", self.per_velocity, velocity)
        return pressure @ self.panels.pressure_loads.T + 1j * omega * density * scattered


def _import_capytaine() -> Any:
    """On import it would give the root logger a handler, unless that has one."""
    stand_in = logging.NullHandler()
    logging.getLogger().addHandler(stand_in)
    try:
        capytaine = import_module("capytaine")
    finally:
        logging.getLogger().removeHandler(stand_in)
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    return capytaine


def _capytaine_mesh(capytaine: Any, corners: Float[np.ndarray, "panels 4 3"]) -> Any:
    """A panel that touches the axis is a triangle."""
    faces = []
    for number, own in enumerate(corners):
        distinct = np.linalg.norm(own - np.roll(own, 1, axis=0), axis=1) > 1e-9
        faces.append((4 * number + np.flatnonzero(distinct)).tolist())
    return capytaine.Mesh(corners.reshape(-1, 3), faces, auto_clean=False, auto_check=False)


def solve_flow(panels: Panels, depth: float, omega: Float[np.ndarray, "frequencies"]) -> Flow:
    capytaine = _import_capytaine()
    corners = np.concatenate([panels.corners, panels.lid])
    mesh = _capytaine_mesh(capytaine, corners)
    symmetry = find_symmetry(mesh.faces_centers, mesh.faces_areas)
    # Capytaine finds each panel's effect on itself only if the receiving panels lead the list of all.
    order = np.r_[symmetry.distinct, np.setdiff1d(np.arange(len(corners)), symmetry.distinct)]
    receiving, acting = (_capytaine_mesh(capytaine, corners[chosen]) for chosen in (symmetry.distinct, order))
    green_function = capytaine.Delhommeau(tabulation_nr=340, tabulation_nz=190, tabulation_nb_integration_points=501)
    on_hull = len(panels.corners)
    pressure_loads = np.pad(panels.pressure_loads, [(0, 0), (0, len(panels.lid))]).astype(np.complex64)
    gap = depth + panels.corners[:, :, 2].min()

    per_velocity = []
    for index, (rate, number) in enumerate(zip(omega, wave_number(omega, depth), strict=True)):
        _log.info("Solving the flow around the hull, frequency %d of %d", index + 1, len(omega))
        is_deep = number * gap > DEEP
        layers = green_function.evaluate(
            receiving,
            acting,
            free_surface=0.0,
            water_depth=np.inf if is_deep else depth,
            wavenumber=float(rate**2 / GRAVITY if is_deep else number),
            adjoint_double_layer=False,
        )
        # Single precision halves the time of the solve, and the equations are well conditioned.
        in_order = (layer[:, np.argsort(order)].astype(np.complex64) for layer in layers)
        single_layer, double_layer = map(symmetry.whole, in_order)
        weights = scipy.linalg.solve(double_layer.T, pressure_loads.T, check_finite=False)
        # Capytaine's time factor is exp(−iωt).
        per_velocity.append((weights.T @ single_layer[:, :on_hull]).conj())
    return Flow(panels, depth, omega, np.array(per_velocity))
