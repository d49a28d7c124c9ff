"""From the hub, in the wind's axes (x downwind, z up), to the turbine's node, in global axes."""

import numpy as np
from jaxtyping import Float

from screen.arrays import Array, Scalar, namespace, pytree, static

_UP_CROSS = np.array([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0]])
"""The matrix of the cross product with the unit vector upwards."""


@pytree
class Mounting:
    hub_above_node: Scalar  # m
    wind_angle: Float[Array, "conditions"]  # rad
    follows_waves: bool = static()  # whether that angle counts from the waves' direction, or else from +x


def hub_to_node(mounting: Mounting, wave_direction: Scalar) -> Float[Array, "conditions 6 6"]:
    """T, which takes forces and moments at the hub to the node: F′ = R F and M′ = R M + r × R F."""
    xp = namespace(mounting.wind_angle, wave_direction)
    heading = mounting.wind_angle + mounting.follows_waves * wave_direction
    cos, sin = xp.cos(heading), xp.sin(heading)
    zero, one = xp.zeros_like(heading), xp.ones_like(heading)
    turn = xp.stack([cos, -sin, zero, sin, cos, zero, zero, zero, one], axis=1).reshape(-1, 3, 3)
    lever = mounting.hub_above_node * _UP_CROSS[None] @ turn
    forces = xp.concatenate([turn, xp.zeros_like(turn)], axis=2)
    moments = xp.concatenate([lever, turn], axis=2)
    return xp.concatenate([forces, moments], axis=1)


def node_damping(
    mounting: Mounting, hub_damping: Float[Array, "conditions 6"], wave_direction: Scalar
) -> Float[Array, "conditions 6 6"]:
    """T B Tᵀ in SI, for the diagonal damping B of the hub's motion."""
    to_node = hub_to_node(mounting, wave_direction)
    return (to_node * hub_damping[:, None, :]) @ to_node.swapaxes(1, 2)
