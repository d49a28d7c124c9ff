"""A hull as one rigid body at rest: its mass, buoyancy and stability, and where it settles under a steady load.

The hydrostatic stiffness is that of small offsets from the hull as it is drawn. The mooring lines are not linear.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from jaxtyping import Float

from screen.case.schema.case import Case, document_of
from screen.constants import GRAVITY
from screen.errors import ConvergenceError
from screen.structure.assembly import line_masses
from screen.structure.beams import Beams
from screen.structure.floating.hull import hydrostatic_springs
from screen.structure.floating.moorings import Line, restraint
from screen.structure.mesh import Mesh, rigid_transform
from screen.structure.sizes import Design

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
IS_LEVEL_MOTION = np.isin(MOTIONS, ["surge", "sway", "yaw"])
LONGEST_STEP = np.array([5.0, 5.0, 2.0, 0.05, 0.05, 0.1])  # m and rad, of Newton's method
MOST_STEPS = 200
MOST_TILT = np.radians(5)
MOST_RISE = 0.1  # of the draft
MOST_DRIFT = 0.1  # of the water's depth


@dataclass(frozen=True, eq=False)
class Hydrostatics:
    mass: float  # kg, with ballast and growth
    centre_of_mass: Float[np.ndarray, "3"]  # m
    displaced: float  # kg
    centre_of_buoyancy: Float[np.ndarray, "3"]  # m
    waterplane: Float[np.ndarray, "6 6"]  # its stiffness about the origin
    added_stiffness: Float[np.ndarray, "6 6"]  # the case's own

    @property
    def force(self) -> Float[np.ndarray, "6"]:
        """Of weight and buoyancy, about the origin."""
        lift = rigid_transform(self.centre_of_buoyancy)[2] * self.displaced
        return GRAVITY * (lift - rigid_transform(self.centre_of_mass)[2] * self.mass)

    @property
    def stiffness(self) -> Float[np.ndarray, "6 6"]:
        """C: that of the waterplane, and g (ρV z_B − m z_G) against roll and pitch."""
        righting = GRAVITY * (self.displaced * self.centre_of_buoyancy[2] - self.mass * self.centre_of_mass[2])
        return self.waterplane + np.diag([0, 0, 0, righting, righting, 0])

    @property
    def metacentric_height(self) -> float:
        """GM (m) about the weaker axis, for a hull that is free to heave."""
        heave, coupling, tilting = self.waterplane[2, 2], self.waterplane[2, 3:5], self.waterplane[3:5, 3:5]
        free = tilting - np.outer(coupling, coupling) / heave if heave > 0 else tilting
        above_buoyancy = np.linalg.eigvalsh(free)[0] / (GRAVITY * self.displaced)
        return float(above_buoyancy + self.centre_of_buoyancy[2] - self.centre_of_mass[2])


def rigid_motion(mesh: Mesh) -> Float[np.ndarray, "unknowns 6"]:
    """The unknowns for a unit motion of the whole structure about the origin."""
    motion = np.zeros((mesh.size, 6))
    motion[mesh.dofs.reshape(-1, 2, 6)] = rigid_transform(mesh.ends - mesh.arms)
    return motion


def hydrostatics(mesh: Mesh, beams: Beams, design: Design) -> Hydrostatics:
    assert beams.hull is not None
    frame, lines, middles = mesh.frame, line_masses(beams, design), mesh.ends.mean(axis=1)
    masses = np.r_[lines.carried * mesh.length, [body.mass for body in frame.masses.values()]]
    places = np.vstack([middles, *(np.add(frame.nodes[node], body.offset) for node, body in frame.masses.items())])
    displaced = lines.displaced * mesh.length
    motion = rigid_motion(mesh)[beams.nodal.dofs]
    springs = hydrostatic_springs(beams.hull.faces, design, len(motion))
    return Hydrostatics(
        mass=float(masses.sum()),
        centre_of_mass=masses @ places / masses.sum(),
        displaced=float(displaced.sum()),
        centre_of_buoyancy=displaced @ middles / displaced.sum(),
        waterplane=(motion.swapaxes(1, 2) @ springs @ motion).sum(axis=0),
        added_stiffness=beams.hull.added_stiffness,
    )


def settled_offset(
    hull: Hydrostatics, lines: Sequence[Line], load: Float[np.ndarray, "6"], *, level: bool = False
) -> Float[np.ndarray, "6"]:
    """Where the hull rests under a steady `load` about its origin, by Newton's method.

    If `level`, it is held upright and at its drawn draft.
    """
    free = np.flatnonzero(IS_LEVEL_MOTION | (not level))
    offset, stiffness = np.zeros(6), hull.stiffness + hull.added_stiffness
    for _ in range(MOST_STEPS):
        held = restraint(lines, offset)
        unbalanced = load + hull.force - stiffness @ offset + held.force
        step = np.zeros(6)
        step[free] = np.linalg.lstsq((stiffness + held.stiffness)[np.ix_(free, free)], unbalanced[free], rcond=1e-14)[0]
        length = np.abs(step / LONGEST_STEP).max()
        offset += step / max(length, 1.0)
        if length < 1e-7:
            return offset
    raise ConvergenceError("The hull finds no place to rest. Check the lengths of the mooring lines, and the anchors.")


def freeboards(mesh: Mesh) -> dict[str, float]:
    """The height (m) of the top of each column that stands through the surface, as it is drawn."""
    frame = mesh.frame
    reaches = {name: [frame.nodes[column.nodes[end]][2] for end in (0, -1)] for name, column in frame.columns.items()}
    return {name: top for name, (bottom, top) in reaches.items() if bottom < 0 < top}


def _refuse_far_from_its_place(case: Case, hull: Hydrostatics, lines: Sequence[Line]) -> None:
    assert case.site is not None
    error, at_rest = document_of(case).error, settled_offset(hull, lines, np.zeros(6))
    drift, turn, tilt = np.linalg.norm(at_rest[:2]), abs(at_rest[5]), np.linalg.norm(at_rest[3:5])
    if drift > MOST_DRIFT * case.site.water_depth or turn > MOST_TILT:
        raise error(
            "structure.hull.moorings",
            f"do not balance: in still water the hull drifts {drift:.3g} m from where it is drawn, and turns by "
            f"{np.degrees(turn):.1f}°. Check the lengths and the anchors, or draw the anchors from where it rests.",
        )
    if tilt > MOST_TILT:
        apart = np.linalg.norm((hull.centre_of_mass - hull.centre_of_buoyancy)[:2])
        raise error(
            "structure.hull",
            f"lists by {np.degrees(tilt):.1f}° at rest, with its centre of mass {apart:.2f} m beside that of buoyancy. "
            "Move ballast between the columns, or check the fairleads if those two agree.",
        )


def refuse_unless_afloat(case: Case, mesh: Mesh, hull: Hydrostatics, lines: Sequence[Line]) -> None:
    """The loads are those on the hull as it is drawn, so it must also float nearly so."""
    error, held = document_of(case).error, restraint(lines, np.zeros(6))
    pull, draft = -held.force[2] / GRAVITY, -mesh.ends[:, :, 2].min()
    figures = (
        f"It weighs {hull.mass / 1000:,.0f} t, its lines pull down with {pull / 1000:,.0f} t, and as drawn it "
        f"displaces {hull.displaced / 1000:,.0f} t."
    )
    stiffness = hull.stiffness + hull.added_stiffness + held.stiffness
    if (np.diag(stiffness) <= 0)[np.diag(hull.added_stiffness) < 0].any():
        raise error(
            "structure.hull.added_stiffness", "takes away all of the hull's own in one motion. Check its signs."
        )
    rise = GRAVITY * (hull.displaced - hull.mass - pull) / stiffness[2, 2]
    fix = "Take out ballast, or widen it." if hull.mass > hull.displaced else "Take out ballast, or lengthen the lines."
    if rise < -MOST_RISE * draft:
        raise error("structure.hull", f"sinks by {-rise:.3g} m or more. {figures} {fix}")
    if drowned := [name for name, top in freeboards(mesh).items() if top + rise <= 0]:
        raise error(
            "structure.hull",
            f"sinks by {-rise:.3g} m, which puts the top of '{drowned[0]}' under water. {figures} {fix}",
        )
    if rise > MOST_RISE * draft:
        raise error("structure.hull", f"rises by {rise:.3g} m. {figures} Add ballast, such as one with 'top: level'.")
    if np.linalg.eigvalsh(stiffness[2:5, 2:5] + stiffness[2:5, 2:5].T)[0] <= 0:
        raise error(
            "structure.hull",
            f"capsizes, for its metacentric height is {hull.metacentric_height:.2f} m, with the centre of mass at "
            f"{hull.centre_of_mass[2]:.2f} m and that of buoyancy at {hull.centre_of_buoyancy[2]:.2f} m. "
            "Lower the ballast, or spread the columns.",
        )
    if np.linalg.eigvalsh(stiffness + stiffness.T)[0] <= 1e-12 * stiffness.max():
        raise error(
            "structure.hull.moorings", "leave the hull free to drift or turn. Shorten slack lines, or add some."
        )
    _refuse_far_from_its_place(case, hull, lines)
