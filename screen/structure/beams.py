"""What the stiffness and mass of a structure need, apart from the design values. Prepared once for a case."""

from collections.abc import Sequence

import numpy as np
from jaxtyping import Bool, Float, Int

from screen.arrays import Array, Scalar, pytree, static
from screen.case.schema.case import Case
from screen.case.schema.structure import Spring
from screen.constants import GRAVITY
from screen.structure.elements import shape_functions
from screen.structure.flexible_joints import FlexibleJoints
from screen.structure.floating.hull import Hull
from screen.structure.mesh import Mesh, rigid_transform
from screen.structure.pisa import Pisa, prepare_pisa
from screen.structure.sizes import Sizes, sizes_at
from screen.structure.soil import Soil, soil_at
from screen.structure.wetting import SurfaceCoefficient, coefficient_at

DOWN = np.array([0.0, 0.0, -1.0])
GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
"""The two-point rule, as fractions of a length."""


@pytree
class NodalTerms:
    """Point masses, the added masses of columns and all springs, as blocks of the same shape as the elements'."""

    dofs: Int[Array, "nodes 12"]
    stiffness: Float[Array, "nodes 12 12"]
    mass: Float[Array, "nodes 12 12"]


@pytree
class Weight:
    """Where gravity acts."""

    of_point_masses: Float[Array, "unknowns"]  # N and N·m
    end_loads: Float[Array, "elements 12"]  # the consistent local forces of 1 N spread evenly along each element
    unit_load: Float[Array, "elements 12"]  # the same on the unknowns
    levers: Float[Array, "elements 12 12"]  # the local stiffness, per unit tension, of pulling on a rigid link's arm


@pytree
class Beams:
    """The elements of a mesh, with their materials and surroundings."""

    length: Float[Array, "elements"]  # m
    dofs: Int[Array, "elements 12"]  # equation numbers
    transform: Float[Array, "elements 12 12"]  # from those unknowns to local coordinates
    sizes: Sizes  # at the middle
    youngs_modulus: Float[Array, "elements"]  # Pa
    poisson_ratio: Float[Array, "elements"]
    beam_poisson_ratio: Float[Array, "elements"]  # E/2G − 1; the same unless the shear modulus is given
    density: Float[Array, "elements"]  # kg/m³
    water_density: Float[Array, "elements"]  # kg/m³, zero above still water
    flooded: Bool[Array, "elements"]
    above_seabed: Bool[Array, "elements"]
    added_mass_coefficient: SurfaceCoefficient
    growth_density: Scalar  # kg/m³
    soil: tuple[Soil, Soil]  # a quarter of the length from the first end, and from the second
    pisa: Pisa | None
    nodal: NodalTerms
    joints: FlexibleJoints | None  # None leaves them rigid
    weight: Weight | None  # None leaves out the stiffness from gravity
    damping_ratio: Scalar
    timoshenko: bool = static()
    unknowns: int = static()
    rigid_modes: int = static()
    """Six for a structure that nothing holds."""
    hull: Hull | None = None

    @property
    def moored_modes(self) -> int:
        return 0 if self.hull is None else 6


def point_mass_motion(mesh: Mesh, node: str) -> Float[np.ndarray, "6 6"]:
    """From a node's unknowns to the motion of the centre of its point mass."""
    offset = np.array(mesh.frame.masses[node].offset, float)
    return rigid_transform(offset) @ mesh.node_transform[node]


def lever_stiffness(
    force: Float[np.ndarray, "*stack 3"], arm: Float[np.ndarray, "*stack 3"]
) -> Float[np.ndarray, "*stack 3 3"]:
    """The rotational stiffness that a constant force F on a rigid arm r gives a node: (F·r) I − sym(F rᵀ)."""
    along = np.sum(force * arm, axis=-1)
    outer = force[..., :, None] * arm[..., None, :]
    symmetric = (outer + outer.swapaxes(-1, -2)) / 2
    return along[..., None, None] * np.eye(3) - symmetric


def _nodal_terms(mesh: Mesh, *, with_gravity: bool) -> NodalTerms:
    frame = mesh.frame
    springs = {node: support for node, support in frame.supports.items() if isinstance(support, Spring)}
    nodes = list(dict.fromkeys([*frame.masses, *springs]))
    leader = frame.rigid_bodies()
    stiffness, mass = np.zeros((2, len(nodes), 12, 12))
    for index, node in enumerate(nodes):
        motion = mesh.node_transform[node]
        if node in springs:
            spring = np.array(springs[node].stiffness)
            stiffness[index, :6, :6] = motion.T @ spring @ motion
        if node not in frame.masses:
            continue
        body = frame.masses[node]
        centre = point_mass_motion(mesh, node)
        inertia = np.diag([body.mass] * 3 + [0.0] * 3)
        inertia[3:, 3:] = body.inertia or 0.0
        mass[index, :6, :6] = centre.T @ inertia @ centre
        if with_gravity:
            # A mass above its node is an inverted pendulum, and softens the node's rotation.
            arm = np.add(frame.nodes[node], body.offset) - frame.nodes[leader[node]]
            pendulum = lever_stiffness(body.mass * GRAVITY * DOWN, arm)
            rotation = motion[3:]
            stiffness[index, :6, :6] += rotation.T @ pendulum @ rotation
    dofs = [np.tile(mesh.node_dofs[node], 2) for node in nodes]
    return NodalTerms(np.array(dofs, int).reshape(-1, 12), stiffness, mass)


def _link_levers(mesh: Mesh) -> Float[np.ndarray, "elements 12 12"]:
    # An element's bending coordinates are rotations times its length.
    scale = np.stack([np.ones_like(mesh.length), mesh.length, mesh.length], axis=1)
    to_local = mesh.axes / scale[:, :, None]
    levers = np.zeros((len(mesh.length), 12, 12))
    for end, sign in enumerate((1, -1)):
        unit_pull = sign * mesh.axes[:, 0]
        lever = lever_stiffness(unit_pull, mesh.arms[:, end])
        rotations = slice(6 * end + 3, 6 * end + 6)
        levers[:, rotations, rotations] = to_local @ lever @ to_local.swapaxes(1, 2)
    return levers


def weight_of(mesh: Mesh) -> Weight:
    of_point_masses = np.zeros(mesh.size)
    for node, body in mesh.frame.masses.items():
        translation = point_mass_motion(mesh, node)[:3]
        np.add.at(of_point_masses, mesh.node_dofs[node], body.mass * GRAVITY * DOWN @ translation)
    mean_shape = shape_functions(GAUSS_POINTS).mean(axis=0)
    local_load = (mesh.axes @ DOWN) @ mean_shape
    unit_load = np.einsum("ei,eij->ej", local_load, mesh.transform)
    return Weight(of_point_masses, local_load, unit_load, _link_levers(mesh))


def prepare_beams(case: Case, mesh: Mesh, paths: Sequence[str], joints: FlexibleJoints | None = None) -> Beams:
    """`paths` orders the design vector."""
    structure, site = case.structure, case.site
    count = len(mesh.length)
    members = [mesh.members[index] for index in mesh.member]
    elevation = mesh.elevation
    above_seabed = elevation > (-site.water_depth if site else 0.0)
    # Sand starts from no stiffness just where a pile moves most, so its mean over an element would be too stiff.
    quarter = (mesh.ends[:, 1, 2] - mesh.ends[:, 0, 2]) / 4
    return Beams(
        length=mesh.length,
        dofs=mesh.dofs,
        transform=mesh.transform,
        sizes=sizes_at(case, mesh, paths, np.arange(count), np.full(count, 0.5)),
        youngs_modulus=np.array([member.material.youngs_modulus for member in members], float),
        poisson_ratio=np.array([member.material.poisson_ratio for member in members], float),
        beam_poisson_ratio=np.array([member.material.beam_poisson_ratio for member in members], float),
        density=np.array([member.material.density for member in members], float),
        water_density=np.where(elevation < 0, site.water_density if site else 0.0, 0.0),
        flooded=np.array([member.flooded for member in members]),
        above_seabed=above_seabed,
        added_mass_coefficient=coefficient_at(case, "added_mass", mesh, np.arange(count), mesh.ends[:, :, 2]),
        growth_density=case.marine_growth.density,
        soil=(soil_at(site, elevation - quarter), soil_at(site, elevation + quarter)),
        pisa=prepare_pisa(site, mesh),
        nodal=_nodal_terms(mesh, with_gravity=structure.gravity_stiffness),
        joints=joints,
        weight=weight_of(mesh) if structure.gravity_stiffness else None,
        damping_ratio=structure.damping_ratio,
        timoshenko=structure.beam_theory == "timoshenko",
        unknowns=mesh.size,
        rigid_modes=0 if mesh.frame.supports or mesh.frame.columns else 6,
    )
