"""Stiffness and mass of the whole structure, as functions of the design values."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from screen.arrays import Array, is_jax, namespace, segment_sum
from screen.case.schema.case import Case
from screen.case.schema.structure import Spring
from screen.constants import GRAVITY
from screen.structure import elements
from screen.structure.mesh import Mesh, rigid_transform
from screen.structure.sizes import sizes_at, tube_area, tube_second_moment, tube_shear_factor
from screen.structure.soil import soil_springs
from screen.structure.sparse import SparseSolver

DOWN = np.array([0.0, 0.0, -1.0])


class LineMasses(NamedTuple):
    """kg/m on each element."""

    steel: Array
    growth: Array
    flooded: Array
    added: Array
    displaced: Array


class Matrices(NamedTuple):
    local_stiffness: Array  # (elements, 12, 12), in local coordinates
    local_mass: Array
    stiffness: Array  # (elements and nodal terms, 12, 12), on the solver's unknowns
    mass: Array


def _lever_stiffness(force: np.ndarray, arm: np.ndarray) -> np.ndarray:
    """The rotational stiffness that a constant force gives a node on whose rigid arm it acts."""
    outer = force[..., :, None] * arm[..., None, :]
    return np.sum(force * arm, axis=-1)[..., None, None] * np.eye(3) - (outer + outer.swapaxes(-1, -2)) / 2


def point_mass_motion(mesh: Mesh, node: str) -> np.ndarray:
    """6×6, from a node's unknowns to the motion of the centre of its point mass."""
    return rigid_transform(np.array(mesh.frame.masses[node].offset)) @ mesh.node_transform[node]


class Assembly:
    """What is fixed is prepared once in NumPy; the methods are pure functions of the design vector."""

    def __init__(self, case: Case, mesh: Mesh, paths: Sequence[str]) -> None:
        self.case, self.mesh = case, mesh
        count = len(mesh.length)
        self.sizes = sizes_at(case, mesh, paths, np.arange(count), np.full(count, 0.5))
        materials = [(m.material.youngs_modulus, m.material.poisson_ratio, m.material.density) for m in mesh.members]
        self.modulus, self.poisson, self.density = np.array(materials)[mesh.member].T
        self.flooded = np.array([member.flooded for member in mesh.members])[mesh.member]
        self._prepare_nodal_terms()
        self.solver = SparseSolver(np.concatenate([mesh.dofs, self._nodal_dofs]), mesh.size)

    def _prepare_nodal_terms(self) -> None:
        """Point masses and support springs, as blocks of the same shape as the elements'."""
        mesh, frame = self.mesh, self.mesh.frame
        springs = {node: support for node, support in frame.supports.items() if isinstance(support, Spring)}
        nodes = list(dict.fromkeys([*frame.masses, *springs]))
        self._nodal_dofs = np.array([np.tile(mesh.node_dofs[node], 2) for node in nodes], int).reshape(-1, 12)
        self._nodal_stiffness, self._nodal_mass = np.zeros((2, len(nodes), 12, 12))
        self._nodal_weight = np.zeros(mesh.size)
        leader = frame.rigid_bodies()
        for index, node in enumerate(nodes):
            motion = mesh.node_transform[node]
            if node in springs:
                self._nodal_stiffness[index, :6, :6] = motion.T @ np.array(springs[node].stiffness) @ motion
            if body := frame.masses.get(node):
                centre = point_mass_motion(mesh, node)
                inertia = np.diag([body.mass] * 3 + [0.0] * 3)
                inertia[3:, 3:] = body.inertia or 0.0
                self._nodal_mass[index, :6, :6] = centre.T @ inertia @ centre
                weight = body.mass * GRAVITY * DOWN
                np.add.at(self._nodal_weight, mesh.node_dofs[node], weight @ centre[:3])
                if self.case.structure.gravity_stiffness:
                    arm = np.add(frame.nodes[node], body.offset) - frame.nodes[leader[node]]
                    self._nodal_stiffness[index, :6, :6] += motion[3:].T @ _lever_stiffness(weight, arm) @ motion[3:]

    def line_masses(self, design: Array) -> LineMasses:
        case, elevation = self.case, self.mesh.elevation
        diameter, wall = self.sizes.diameter(design), self.sizes.wall(design)
        growth = self.sizes.weighing_growth(design)
        water = (case.site.water_density if case.site else 0.0) * (elevation < 0)
        in_sea = elevation > (-case.site.water_depth if case.site else 0.0)
        entrained = water * in_sea * np.pi / 4 * self.sizes.fouled_diameter(design) ** 2
        inertia = case.hydrodynamics.inertia
        return LineMasses(
            steel=self.density * tube_area(diameter, wall),
            growth=case.marine_growth.density * np.pi * growth * (diameter + growth),
            flooded=water * self.flooded * np.pi / 4 * (diameter - 2 * wall) ** 2,
            # The structure's own motion is small, so its added mass is that of low KC.
            added=(1.0 if inertia == "roughness" else inertia - 1) * entrained,
            displaced=water * np.pi / 4 * (diameter + 2 * growth) ** 2,
        )

    def steel_mass(self, design: Array) -> Array:
        """kg, as built."""
        return self.line_masses(design).steel @ self.mesh.length

    def matrices(self, design: Array) -> Matrices:
        structure, length = self.case.structure, self.mesh.length
        timoshenko = structure.beam_theory == "timoshenko"
        diameter, wall = self.sizes.corroded(design)
        area, second_moment = tube_area(diameter, wall), tube_second_moment(diameter, wall)
        shear_modulus = self.modulus / (2 * (1 + self.poisson))
        shear_stiffness = shear_modulus * area * tube_shear_factor(diameter, wall, self.poisson)
        shear_ratio = timoshenko * 12 * self.modulus * second_moment / (shear_stiffness * length**2)
        bending = self.modulus * second_moment / (length**3 * (1 + shear_ratio))
        stretch = self.modulus * area / length
        built_diameter = self.sizes.diameter(design)
        # Sand starts from no stiffness just where a pile moves most, so its mean over an element would be too stiff.
        quarter = np.diff(self.mesh.ends[:, :, 2])[:, 0] / 4
        (first, first_axial), (second, second_axial) = (
            soil_springs(self.case.site, self.mesh.elevation + step, built_diameter) for step in (-quarter, quarter)
        )
        local_stiffness = elements.combine(
            (stretch, elements.STRETCH),
            (2 * shear_modulus * second_moment / length, elements.TWIST),
            (bending, elements.BENDING),
            (bending * shear_ratio, elements.SHEAR),
            ((first + second) / 2 * length, elements.LATERAL),
            (2 * (second - first) * length, elements.LATERAL_RISE),
            ((first_axial + second_axial) / 2 * length, elements.AXIAL),
        )

        masses = self.line_masses(design)
        plain = masses.steel + masses.growth + masses.flooded
        rotary = self.density * tube_second_moment(built_diameter, self.sizes.wall(design))
        local_mass = elements.combine(
            (plain * length, elements.AXIAL),
            ((plain + masses.added) * length, elements.LATERAL),
            (2 * rotary * length, elements.POLAR),
            (timoshenko * rotary / length, elements.SLOPE),
        )

        stiffness = self._blocks(local_stiffness, self._nodal_stiffness)
        if structure.gravity_stiffness:
            tension = stretch * self._elongation(stiffness, (plain - masses.displaced) * GRAVITY)
            local_stiffness = local_stiffness + elements.combine((tension / length, elements.SLOPE))
            levers = tension[:, None, None] * self._lever_patterns()
            stiffness = self._blocks(local_stiffness + levers, self._nodal_stiffness)
        return Matrices(local_stiffness, local_mass, stiffness, self._blocks(local_mass, self._nodal_mass))

    def _blocks(self, local: Array, nodal: np.ndarray) -> Array:
        transform = self.mesh.transform
        return namespace(local).concatenate([transform.swapaxes(1, 2) @ local @ transform, nodal])

    def _elongation(self, stiffness: Array, weight: Array) -> Array:
        """Of each element (m) under the point masses and its `weight` per length, less buoyancy."""
        mesh = self.mesh
        mean_shape = elements.shape_functions(0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)).mean(axis=0)
        unit_load = np.einsum("ei,eij->ej", (mesh.axes @ DOWN) @ mean_shape, mesh.transform)
        loads = segment_sum(((weight * mesh.length)[:, None] * unit_load).ravel(), mesh.dofs.ravel(), mesh.size)
        sag = self.solve(stiffness, (loads + self._nodal_weight)[:, None])[:, 0]
        return ((mesh.transform[:, 6] - mesh.transform[:, 0]) * sag[mesh.dofs]).sum(axis=1)

    def _lever_patterns(self) -> np.ndarray:
        """The local stiffness, per unit tension, of an element that pulls on a rigid link's arm."""
        mesh = self.mesh
        unscale = mesh.axes / np.stack([np.ones_like(mesh.length), mesh.length, mesh.length], axis=1)[:, :, None]
        patterns = np.zeros((len(mesh.length), 12, 12))
        for end, sign in enumerate((1, -1)):
            turn = slice(6 * end + 3, 6 * end + 6)
            lever = _lever_stiffness(sign * mesh.axes[:, 0], mesh.arms[:, end])
            patterns[:, turn, turn] = unscale @ lever @ unscale.swapaxes(1, 2)
        return patterns

    def solve(self, stiffness: Array, loads: Array) -> Array:
        """Static displacements, one column a load."""
        if is_jax(stiffness, loads):
            from screen.structure import derivatives

            return derivatives.solve(self.solver, stiffness, loads)
        return self.solver.solve(stiffness, loads)

    def modal_basis(self, matrices: Matrices, count: int) -> tuple[Array, Array]:
        """The reduced stiffness (diagonal in value, full in derivative) and the mass-normalised shapes."""
        if is_jax(matrices.stiffness):
            from screen.structure import derivatives

            return derivatives.modal_basis(self.solver, count, matrices.stiffness, matrices.mass)
        values, shapes = self.solver.modal_basis(matrices.stiffness, matrices.mass, count)
        return np.diag(values), shapes
