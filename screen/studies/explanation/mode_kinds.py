"""Names each mode after where its energy lies and which way it moves.

The shapes are mass-normalised, so the kinetic energies of a mode sum to 1, and its strain energies to its eigenvalue.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Bool, Float

from screen.structure.assembly import line_masses
from screen.structure.beams import point_mass_motion
from screen.structure.elements import shape_functions
from screen.structure.floating.rigid_modes import motion_names
from screen.structure.mesh import Mesh
from screen.structure.model import BeamModel
from screen.structure.topology import find_topology

REPEATED = 1e-5
"""Frequencies closer than this, relatively, are one."""
LEVELS = 40  # equal slices of the structure's height
NEAR_AXIS = 0.5  # m; a level that is narrower than this, such as a slice of one tube, has no direction around it

Shapes = Float[np.ndarray, "unknowns modes"]


@dataclass(frozen=True)
class Mode:
    frequency_hz: float
    kind: str
    """``global``; ``local`` where braces hold most of the kinetic energy; or ``rigid`` for a hull's first six."""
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


def _turning_energy(lumps: _Lumps) -> Float[np.ndarray, "modes"]:
    """The kinetic energy of each level's turning about the vertical through its own centre: L²/J, summed.

    A level that only sways has no angular momentum L about its centre, however far an overhang moves that centre.
    """
    # Rounded, so that mirror images share a level whatever the last bits say.
    elevation = lumps.place[:, 2].round(6)
    level = np.digitize(elevation, np.linspace(elevation.min(), elevation.max(), LEVELS, endpoint=False))
    energy = np.zeros(lumps.motion.shape[2])
    for index in np.unique(level[lumps.mass > 0]):
        inside = level == index
        mass, place, motion = lumps.mass[inside], lumps.place[inside], lumps.motion[inside]
        x, y, _ = (place - np.average(place, axis=0, weights=mass)).T
        angular_momentum = (mass * x) @ motion[:, 1] - (mass * y) @ motion[:, 0]
        inertia = mass @ (x**2 + y**2 + NEAR_AXIS**2)
        energy += angular_momentum**2 / inertia
    return energy


def _twisting_energy(
    mesh: Mesh, local_matrices: Float[np.ndarray, "elements 12 12"], shapes: Shapes
) -> Float[np.ndarray, "modes"]:
    """φᵀ k φ or φᵀ m φ, of the members' rotation about their own axes alone."""
    about_axis = slice(3, None, 6)
    rotation = mesh.transform[:, about_axis] @ shapes[mesh.dofs]
    return (rotation * (local_matrices[:, about_axis, about_axis] @ rotation)).sum(axis=(0, 1))


def _is_torsion(
    structure: BeamModel, lumps: _Lumps, eigenvalues: Float[np.ndarray, "modes"], shapes: Shapes
) -> Bool[np.ndarray, "modes"]:
    """Whether most of the strain energy twists the tubes, or most of the kinetic energy turns about the vertical.

    Each finds what the other misses. A lattice twists by stretching its braces, and a twisting tower swings an
    overhung mass along a line.
    """
    mesh, matrices = structure.mesh, structure.matrices
    strain_share = _twisting_energy(mesh, matrices.local_stiffness, shapes) / eigenvalues
    spinning = lumps.spin_energy[2] + _twisting_energy(mesh, matrices.local_mass, shapes)
    kinetic_share = spinning + _turning_energy(lumps)
    return (strain_share > 0.5) | (kinetic_share > 0.5)


def _has_no_momentum(lumps: _Lumps) -> Bool[np.ndarray, "modes"]:
    """Legs that move in and out against each other carry no net momentum, as every bending mode does."""
    momentum = np.tensordot(lumps.mass, lumps.motion[:, :2], 1)
    return (momentum**2).sum(axis=0) / lumps.mass.sum() < 1e-4


def _rigid_motions(structure: BeamModel, shapes: Shapes) -> list[str]:
    """The names of a hull's rigid modes."""
    if not (count := structure.beams.moored_modes):
        return []
    stiffness, mass = (
        structure.solver.assemble(each) for each in (structure.matrices.stiffness, structure.matrices.mass)
    )
    return motion_names(structure.mesh, stiffness, mass, shapes[:, :count])


def describe_modes(structure: BeamModel, eigenvalues: Float[np.ndarray, "modes"], shapes: Shapes) -> list[Mode]:
    mesh = structure.mesh
    topology = find_topology(mesh.frame)
    braces = {end.member.whole.name for end in [*(brace.end for brace in topology.braces), *topology.on_columns]}
    is_brace = np.array([member.whole.name in braces for member in mesh.members])[mesh.member]
    in_braces = element_energy(structure, shapes)[is_brace].sum(axis=0)

    lumps = _lumps(structure, shapes)
    along_x, along_y, vertical = np.tensordot(lumps.mass, lumps.motion**2, 1)
    along_x = along_x + lumps.spin_energy[1]
    along_y = along_y + lumps.spin_energy[0]
    torsion = _is_torsion(structure, lumps, eigenvalues, shapes)
    both_ways = np.minimum(along_x, along_y) > 0.4 * (along_x + along_y)
    flattening = both_ways & _has_no_momentum(lumps)

    frequencies = np.sqrt(eigenvalues) / (2 * np.pi)
    rigid = zip(frequencies.tolist(), _rigid_motions(structure, shapes), strict=False)
    found = [Mode(frequency, "rigid", motion) for frequency, motion in rigid]
    for index, frequency in list(enumerate(frequencies))[len(found) :]:
        repeated = np.isclose(frequencies, frequency, rtol=REPEATED).sum() > 1
        if in_braces[index] > 0.5:
            description = "braces"
        elif vertical[index] > 0.5:
            description = "vertical"
        elif torsion[index]:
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
