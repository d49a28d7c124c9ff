"""The tables of a blade's stations, and their state in a steady wind."""

import numpy as np
from jaxtyping import Float

from screen.loads.rotor.blades import BLADES, Blades
from screen.loads.rotor.machine import Machine
from screen.loads.rotor.momentum import Flow, steady_flow
from screen.loads.rotor.operation import PITCH_TRAVEL, OperatingPoint
from validate.simulation.wind.aerofoil_loops import PITCH_STEP, POLAR_STEP, Aerofoils, Lags

INFLOWS = 96


def _polars(blades: Blades) -> Float[np.ndarray, "stations angles 2"]:
    """In equal steps of the angle, so that a look-up needs no search."""
    angles = np.arange(-np.pi, np.pi, POLAR_STEP)
    lift, drag = blades.coefficients(np.outer(angles, np.ones(len(blades.radius))))
    return np.stack([lift.T, drag.T], axis=2)


def _induction(
    blades: Blades, pitches: Float[np.ndarray, "pitches"]
) -> Float[np.ndarray, "stations pitches inflows 2"]:
    """By steady momentum theory, for inflows whose axial and tangential parts add to 1."""
    axial_share = np.linspace(0, 1, INFLOWS).clip(0.02, 0.99) ** 2
    axial = np.broadcast_to(axial_share[:, None], (len(pitches), INFLOWS, len(blades.radius)))
    flow = steady_flow(blades, axial, 1 - axial, pitches[:, None, None])
    induced = np.stack([flow.axial - axial, flow.tangential - (1 - axial)], axis=3)
    return induced.transpose(2, 0, 1, 3)


def aerofoils_of(machine: Machine) -> Aerofoils:
    blades = machine.blades
    lowest_pitch = float(machine.controller.least_pitches.min())
    pitches = lowest_pitch + np.arange(0, PITCH_TRAVEL, PITCH_STEP)
    annulus = blades.radius * blades.width
    return Aerofoils(
        radius=blades.radius,
        tip=float(blades.tip),
        chord=blades.chord,
        twist=blades.twist,
        force_factor=machine.air_density / 2 * blades.chord * blades.width,
        disc_share=annulus / annulus.sum(),
        polars=np.ascontiguousarray(_polars(blades)),
        lowest_pitch=lowest_pitch,
        induction=np.ascontiguousarray(_induction(blades, pitches)),
    )


def steady_lags(blades: Blades, point: OperatingPoint) -> tuple[Lags, Flow]:
    """The lags that have caught up with an operating point, and the flow past the stations there."""
    wind = np.full(len(blades.radius), blades.facing * point.wind_speed)
    motion = point.rotor_speed * blades.radius
    flow = steady_flow(blades, wind, motion, np.array([point.pitch]))
    induced = np.tile(np.column_stack([flow.axial - wind, flow.tangential - motion]), (BLADES, 1, 1))
    angle_of_attack = np.tile(flow.angle - blades.twist - point.pitch, (BLADES, 1))
    return Lags(induced.copy(), induced, angle_of_attack, np.zeros_like(induced)), flow
