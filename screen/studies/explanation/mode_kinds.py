"""Names each mode after where its kinetic energy lies and which way it moves.

The shapes are mass-normalised, so the energies of a mode sum to 1.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Bool, Float

from screen.structure.assembly import line_masses
from screen.structure.beams import point_mass_motion
from screen.structure.elements import shape_functions
from screen.structure.mesh import Mesh
from screen.structure.model import BeamModel
from screen.structure.topology import find_topology

REPEATED = 1e-5
"""Frequencies closer than this, relatively, are one."""
NEAR_AXIS = 1.5  # m; what lies nearer to the structure's axis has no direction around it

Shapes = Float[np.ndarray, "unknowns modes"]


@dataclass(frozen=True)
class Mode:
    frequency_hz: float
    kind: str
    """``global``, or ``local`` where braces hold most of the kinetic energy."""
    description: str


@dataclass(frozen=True, eq=False)
class _Lumps:
    """The elements and the point masses, each at its centre."""

    mass: Float[np.ndarray, "lumps"]
    place: Float[np.ndarray, "lumps 3"]
    motion: Float[np.ndarray, "lumps 3 modes"]
    spin_energy: Float[np.ndarray, "3 modes"]  # of the point masses, about x, y and z


def element_motion(mesh: Mesh, shapes: Shapes, along: float) -> Float[np.ndarray, "elements 3 modes"]:
    """The global displacement at a fraction of every element."""
    local = shape_functions(np.array([along])) @ mesh.transform @ shapes[mesh.dofs]
    return mesh.axes.swapaxes(1, 2) @ local


def element_energy(structure: BeamModel, shapes: Shapes) -> Float[np.ndarray, "elements modes"]:
    """φᵀ m φ: each element's share of the kinetic energy."""
    local = structure.mesh.transform @ shapes[structure.mesh.dofs]
    return (local * (structure.matrices.local_mass @ local)).sum(axis=1)


def _lumps(structure: BeamModel, shapes: Shapes) -> _Lumps:
    mesh = structure.mesh
    masses = [line_masses(structure.beams, structure.design).lateral * mesh.length]
    places = [mesh.ends.mean(axis=1)]
    motions = [element_motion(mesh, shapes, 0.5)]
    spin_energy = np.zeros((3, shapes.shape[1]))
    for node, body in mesh.frame.masses.items():
        motion = point_mass_motion(mesh, node) @ shapes[mesh.node_dofs[node]]
        masses.append(np.array([body.mass]))
        places.append(np.add(mesh.frame.nodes[node], body.offset)[None])
        motions.append(motion[None, :3])
        inertia = np.diag(body.inertia or np.zeros((3, 3)))
        spin_energy += inertia[:, None] * motion[3:] ** 2
    return _Lumps(np.concatenate(masses), np.concatenate(places), np.concatenate(motions), spin_energy)


def _circling_energy(lumps: _Lumps) -> Float[np.ndarray, "modes"]:
    """Of the motion around the vertical through the centre of mass."""
    x, y, _ = (lumps.place - np.average(lumps.place, axis=0, weights=lumps.mass)).T[:, :, None]
    radius = np.maximum(np.hypot(x, y), NEAR_AXIS)
    around = (x * lumps.motion[:, 1] - y * lumps.motion[:, 0]) / radius
    return lumps.mass @ around**2


def _has_no_momentum(lumps: _Lumps) -> Bool[np.ndarray, "modes"]:
    """Legs that move in and out against each other carry no net momentum, as every bending mode does."""
    momentum = np.tensordot(lumps.mass, lumps.motion[:, :2], 1)
    return (momentum**2).sum(axis=0) / lumps.mass.sum() < 1e-4


def describe_modes(structure: BeamModel, eigenvalues: Float[np.ndarray, "modes"], shapes: Shapes) -> list[Mode]:
    mesh = structure.mesh
    braces = {brace.end.member.name for brace in find_topology(mesh.frame).braces}
    is_brace = np.array([member.name in braces for member in mesh.members])[mesh.member]
    in_braces = element_energy(structure, shapes)[is_brace].sum(axis=0)

    lumps = _lumps(structure, shapes)
    along_x, along_y, vertical = np.tensordot(lumps.mass, lumps.motion**2, 1)
    along_x = along_x + lumps.spin_energy[1]
    along_y = along_y + lumps.spin_energy[0]
    # What those leave of the unit energy is rotation about the members' own axes.
    twist = 1 - along_x - along_y - vertical + _circling_energy(lumps)
    both_ways = np.minimum(along_x, along_y) > 0.4 * (along_x + along_y)
    flattening = both_ways & _has_no_momentum(lumps)

    frequencies = np.sqrt(eigenvalues) / (2 * np.pi)
    found = []
    for index, frequency in enumerate(frequencies):
        repeated = np.isclose(frequencies, frequency, rtol=REPEATED).sum() > 1
        if in_braces[index] > 0.5:
            description = "braces"
        elif vertical[index] > 0.5:
            description = "vertical"
        elif twist[index] > 0.7:
            description = "torsion"
        elif repeated:
            description = "bending"
        elif flattening[index]:
            description = "flattening"
        else:
            description = "bending in x" if along_x[index] > along_y[index] else "bending in y"
        kind = "local" if description == "braces" else "global"
        found.append(Mode(float(frequency), kind, f"{description}, repeated" if repeated else description))
    return found
