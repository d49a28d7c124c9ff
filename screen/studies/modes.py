"""Natural frequencies, kinds of mode and masses."""

from dataclasses import dataclass

import numpy as np

from screen.case.schema.case import Case
from screen.methods.system import REPORTED_MODES, System
from screen.structure.assembly import point_mass_motion
from screen.structure.elements import shape_functions
from screen.structure.topology import find_topology
from screen.studies.campbell import Band, band_warnings, harmonic_bands
from screen.studies.explanation.validity import model_warnings

REPEATED = 1e-5
"""Frequencies closer than this, relatively, are one."""


@dataclass(frozen=True)
class Mode:
    frequency_hz: float
    kind: str
    """``global``, or ``local`` where braces hold most of the kinetic energy."""
    description: str


@dataclass(frozen=True)
class Masses:
    """In kg. The added mass acts normal to each member."""

    steel: float
    growth: float
    flooded: float
    added: float
    point: float


@dataclass(frozen=True)
class ModesResult:
    name: str
    frequencies_hz: list[float]
    modes: list[Mode]
    mass_kg: Masses
    bands: list[Band]
    """Of the rotor's harmonics; empty without a turbine."""
    warnings: list[str]


def element_motion(system: System, shapes: np.ndarray, along: float) -> np.ndarray:
    """(elements, 3, modes): the global displacement at a fraction of every element."""
    mesh = system.mesh
    return mesh.axes.swapaxes(1, 2) @ shape_functions(np.array([along])) @ mesh.transform @ shapes[mesh.dofs]


def describe_modes(system: System, eigenvalues: np.ndarray, shapes: np.ndarray) -> list[Mode]:
    """Name each mode after where its kinetic energy lies and which way it moves."""
    mesh = system.mesh
    local = mesh.transform @ shapes[mesh.dofs]
    energy = (local * (system.matrices.local_mass @ local)).sum(axis=1)
    braces = {brace.end.member.name for brace in find_topology(mesh.frame).braces}
    in_braces = energy[np.array([member.name in braces for member in mesh.members])[mesh.member]].sum(axis=0)

    line = system.assembly.line_masses(system.design)
    weights = [(line.steel + line.growth + line.flooded + line.added) * mesh.length]
    motions, places = [element_motion(system, shapes, 0.5)], [mesh.ends.mean(axis=1)]
    spin = np.zeros((3, shapes.shape[1]))
    for node, body in mesh.frame.masses.items():
        motion = point_mass_motion(mesh, node) @ shapes[mesh.node_dofs[node]]
        weights.append(np.array([body.mass]))
        motions.append(motion[None, :3])
        places.append(np.add(mesh.frame.nodes[node], body.offset)[None])
        spin += np.diag(body.inertia or np.zeros((3, 3)))[:, None] * motion[3:] ** 2
    weight, motion, place = map(np.concatenate, (weights, motions, places))
    along_x, along_y, vertical = np.tensordot(weight, motion**2, 1) + np.stack([spin[1], spin[0], 0 * spin[2]])
    radial = place - np.average(place, axis=0, weights=weight)
    radius = np.hypot(radial[:, 0], radial[:, 1])[:, None]
    circling = (radial[:, :1] * motion[:, 1] - radial[:, 1:2] * motion[:, 0]) / np.maximum(radius, 1.5)
    # What the translations leave of the unit energy is rotation about the members' own axes.
    twist = 1 - along_x - along_y - vertical + weight @ circling**2
    # Legs that move in and out against each other carry no net momentum, as every bending mode does.
    swaying = (np.tensordot(weight, motion[:, :2], 1) ** 2).sum(axis=0) / weight.sum()
    flattening = (swaying < 1e-4) & (np.minimum(along_x, along_y) > 0.4 * (along_x + along_y))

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
        elif flattening[index] and not repeated:
            description = "flattening"
        else:
            description = "bending" if repeated else f"bending in {'x' if along_x[index] > along_y[index] else 'y'}"
        kind = "local" if description == "braces" else "global"
        found.append(Mode(float(frequency), kind, description + ", repeated" * bool(repeated)))
    return found


def modes(case: Case, count: int = REPORTED_MODES) -> ModesResult:
    """The lowest `count` natural frequencies in water, with growth, flooding and added mass."""
    system = System(case)
    matrices, size = system.matrices, system.mesh.size
    # One more than asked for, to tell whether the last is repeated.
    pairs = system.assembly.solver.eigenpairs(matrices.stiffness, matrices.mass, min(count + 1, size))
    found = describe_modes(system, *pairs)[:count]
    line = system.assembly.line_masses(system.design)
    totals = (float(mass @ system.mesh.length) for mass in (line.steel, line.growth, line.flooded, line.added))
    steel, growth, flooded, added = totals
    point = float(sum(body.mass for body in system.mesh.frame.masses.values()))
    frequencies, bands = [mode.frequency_hz for mode in found], harmonic_bands(case)
    return ModesResult(
        name=case.name,
        frequencies_hz=frequencies,
        modes=found,
        mass_kg=Masses(steel, growth, flooded, added, point),
        bands=bands,
        warnings=[*model_warnings(system), *band_warnings(bands, frequencies, system.modes_below)],
    )
