"""The wind's drag on what does not turn: the tower, and an idling rotor. Each load is less that of the mean wind."""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.environment.turbulence import Turbulence
from screen.loads.rotor.installation import Installation, turn_about_z
from screen.structure.sizes import Design
from validate.simulation.wind.field import Grid, Gusts


@dataclass(frozen=True, eq=False)
class TowerDrag:
    """½ ρ Cd D L |u| u on each strip, for the wind u normal to it.

    Every strip meets the gusts on the tower's axis at its height. Its own velocity is left out, which forgoes a little
    damping.
    """

    grid: Grid
    factor: Float[np.ndarray, "strips"]  # ½ ρ Cd D L, kg/m
    normals: Float[np.ndarray, "strips 2 3"]  # in the wind's axes
    mean_speed: Float[np.ndarray, "strips"]  # m/s
    to_strips: Float[np.ndarray, "on_tower strips"]  # interpolates between the grid's heights

    def _drag(self, wind: Float[np.ndarray, "samples 2 strips"]) -> Float[np.ndarray, "samples 2 strips"]:
        return self.factor * np.linalg.norm(wind, axis=1, keepdims=True) * wind

    def loads(self, gusts: Gusts) -> Float[np.ndarray, "samples loads"]:
        """N, along the two normals of each strip in turn."""
        at_strips = gusts[:, :, self.grid.on_tower] @ self.to_strips
        normal_gust = np.einsum("tcs,snc->tns", at_strips, self.normals)
        normal_mean = (self.mean_speed * self.normals[:, :, 0].T)[None]
        drag = self._drag(normal_mean + normal_gust) - self._drag(normal_mean)
        return drag.swapaxes(1, 2).reshape(len(gusts), -1)


def tower_drag(
    installation: Installation, design: Design, grid: Grid, turbulence: Turbulence, heading: float
) -> TowerDrag:
    """In a wind that blows to `heading` (rad)."""
    tower = installation.tower
    area = tower.sizes.diameter(design) * tower.length
    grid_height = turbulence.hub_height + grid.position[grid.on_tower, 2]
    return TowerDrag(
        grid=grid,
        factor=installation.machine.air_density / 2 * installation.turbine.tower_drag * area,
        normals=tower.normals @ turn_about_z(heading),
        mean_speed=turbulence.mean_speed(np.asarray(tower.height)),
        to_strips=np.array([np.interp(tower.height, grid_height, unit) for unit in np.eye(len(grid_height))]),
    )


@dataclass(frozen=True, eq=False)
class IdlingDisc:
    """A rigid disc on a level shaft, each part of which feels ½ ρ Ct A |u| u from the wind u along the shaft."""

    grid: Grid
    factor: Float[np.ndarray, "on_rotor"]  # ½ ρ Ct A, kg/m
    speed: float  # m/s
    levers: Float[np.ndarray, "on_rotor 6"]  # the hub's loads from a unit force along the wind at each point

    def loads(self, gusts: Gusts) -> Float[np.ndarray, "samples 6"]:
        """N and N·m at the hub, in the wind's axes."""
        wind = self.speed + gusts[:, 0, self.grid.on_rotor]
        return (self.factor * (np.abs(wind) * wind - self.speed**2)) @ self.levers

    @property
    def damping(self) -> Float[np.ndarray, "6 6"]:
        """Of the hub's motion, from the slope of the drag at the mean wind."""
        return (2 * self.speed * self.factor * self.levers.T) @ self.levers


def idling_disc(installation: Installation, grid: Grid, turbulence: Turbulence) -> IdlingDisc:
    turbine, position = installation.turbine, grid.position[grid.on_rotor]
    area = grid.area / grid.area.sum() * np.pi / 4 * turbine.rotor_diameter**2
    force = np.broadcast_to([1.0, 0.0, 0.0], position.shape)
    return IdlingDisc(
        grid=grid,
        factor=installation.machine.air_density / 2 * turbine.idling_thrust_coefficient * area,
        speed=turbulence.speed,
        levers=np.hstack([force, np.cross(position, force)]),
    )
