"""Warnings and conventions of a floating hull."""

from collections.abc import Iterator

import numpy as np

from screen.case.catalogue import sea_states
from screen.case.schema.case import Case
from screen.environment.seas import Seas
from screen.errors import abridge
from screen.loads.hull.source import HullLoad
from screen.methods.method import Solution
from screen.pipeline.prepare import Prepared
from screen.structure.floating.hydrostatics import freeboards, hydrostatics, settled_offset
from screen.structure.floating.moorings import restraint
from screen.structure.floating.preparation import mooring_lines
from screen.structure.model import BeamModel
from screen.structure.modes import natural_frequencies

NOTICEABLE_RISE = 0.02  # of the draft
NOTICEABLE_LIST = 1.0  # degrees
NOTICEABLE_DRIFT = 0.01  # of the water's depth
HIGHEST_CREST = 0.93  # of Hs, among a thousand waves
LINEAR_TILT = 10.0  # degrees
WIDEST_BRACE = 4.0  # m: a fifth of the length of a wave of 3.6 s
STEEL_STRAIN = 0.005  # about two thirds of that at which a chain breaks
NEAR_HEAVE = 0.75  # of the period of heave: a sea with a longer Tp has much of its energy there
NOTICEABLE_SHARE = 0.25  # of the worst damage
LEFT_OUT = {
    "slow drift and the mean force of the waves, which are of second order": ["hull"],
    "the lines' own fatigue, inertia and drag": ["moorings"],
    "stiffeners, plating under the water's pressure, sloshing of ballast, and slamming": ["hull"],
}


def flotation_warnings(case: Case, structure: BeamModel) -> Iterator[str]:
    """Of the hull in still water."""
    if (given := case.structure.hull) is None:
        return
    mesh, design = structure.mesh, structure.design
    if given.flow == "strips":
        yield (
            "structure.hull.flow is strips. That gives the natural periods, but the braces' damage can be 0.4 to 7 "
            "times the true one. Use panels for any decision."
        )
    hull, lines = hydrostatics(mesh, structure.beams, design), mooring_lines(case)
    if restraint(lines, np.zeros(6)).stiffness[2, 2] > hull.waterplane[2, 2]:
        yield (
            "The lines hold the hull's heave, as tendons do. Such a hull springs and rings under loads of second and "
            "higher order, which are left out, so the damage can be far too low."
        )
    at_rest = settled_offset(hull, lines, np.zeros(6))
    if abs(rise := at_rest[2]) > NOTICEABLE_RISE * -mesh.ends[:, :, 2].min():
        yield (
            f"The hull floats {abs(rise):.2f} m {'higher' if rise > 0 else 'lower'} than it is drawn, and the loads "
            "are those at the drawn draft. Change the ballast, or give one the top 'level' and room to fill."
        )
    if (tilt := np.degrees(np.linalg.norm(at_rest[3:5]))) > NOTICEABLE_LIST:
        yield (
            f"The hull lists by {tilt:.1f}° at rest. The loads are those on a level one, and the mean motions leave "
            "the list out. Move ballast."
        )
    pulls = restraint(lines, at_rest).pulls
    strains = {line.name: pull.tension / line.catenary.stiffness for line, pull in zip(lines, pulls, strict=True)}
    if taut := [name for name, strain in strains.items() if strain > STEEL_STRAIN]:
        yield (
            f"In still water, {abridge(taut)} stretch by up to {max(strains.values()):.1%}, which only a fibre rope "
            "can bear. If they are chain or wire, check their lengths and anchors."
        )
    assert structure.beams.hull is not None and case.site is not None
    if (drift := np.linalg.norm(at_rest[:2])) > NOTICEABLE_DRIFT * case.site.water_depth:
        yield (
            f"The lines do not balance, so the hull rests {drift:.1f} m from where it is drawn. The response follows "
            "that, but the natural periods are those at the drawn place. Check the lengths and the anchors."
        )
    is_wide = structure.beams.sizes.diameter(design) > WIDEST_BRACE
    if wide := mesh.member[is_wide & ~structure.beams.hull.is_column & (mesh.elevation < 0)].tolist():
        names = abridge(dict.fromkeys(mesh.members[index].name for index in wide))
        yield f"Only columns have panels. These are too wide for Morison's equation in short waves: {names}."


def offset_warnings(prepared: Prepared) -> Iterator[str]:
    """Of the hull under its steady loads."""
    if (offsets := prepared.offsets) is None:
        return
    at_rest = settled_offset(offsets.hull, offsets.lines, np.zeros(6))
    tilts = np.linalg.norm(offsets.offsets[:, 3:5] + at_rest[None, 3:5], axis=1)
    if (tilt := np.degrees(tilts.max())) > LINEAR_TILT:
        yield (
            f"In the mean wind the hull heels by up to {tilt:.0f}°. Its loads and stiffness are those of a level "
            "hull, so the damage there is not to be trusted. Widen the hull, or lower its ballast."
        )
    highest = max(sea.hs for sea in sea_states(prepared.case))
    if awash := [name for name, top in freeboards(prepared.structure.mesh).items() if top < HIGHEST_CREST * highest]:
        yield (
            f"Crests in the highest sea, of Hs = {highest:g} m, pass over the top of {abridge(awash)}. The loads and "
            "the stiffness are those of columns that stay dry on top. Raise them."
        )


def heave_warnings(seas: Seas, solution: Solution, damage_share: np.ndarray) -> Iterator[str]:
    """`damage_share` is each sea state's part of the worst detail's damage."""
    if not isinstance(load := solution.loads.get("hull"), HullLoad):
        return
    heave_by_mode = load.hull.sensors[2] @ load.response.shapes[:, : solution.modes.moored]
    period = 1 / natural_frequencies(solution.modes)[np.abs(heave_by_mode).argmax()]
    longest_tp = np.max([np.where(system.hs > 0, system.tp, 0.0) for system in seas.systems], axis=0)
    if (share := damage_share[longest_tp > NEAR_HEAVE * period].sum()) > NOTICEABLE_SHARE:
        yield (
            f"Seas near the period of heave, {period:.1f} s, or longer give {share:.0%} of the worst damage. Drag on "
            "the keels then loads the braces, and screening can be a fifth too low. Confirm with 'screen validate'."
        )


def held_columns_warnings(case: Case) -> list[str]:
    """For a study that changes the tubes."""
    note = (
        "The columns' diameters are held, since another diameter needs a new panel solution. "
        "To try one, change it in the case and run that."
    )
    return [note] * (case.structure.hull is not None)


def hull_conventions(prepared: Prepared) -> dict[str, str]:
    around, hull = prepared.structure.column_flow, prepared.case.structure.hull
    if around is None or hull is None:
        return {}
    flow = "strips with an added mass of their own"
    if hull.flow == "panels":
        flow = (
            f"potential flow on {len(around.flow.panels.corners):,} panels, up to "
            f"{around.flow.omega[-1] / (2 * np.pi):.2f} Hz, and as on lone columns above that"
        )
    turning = [name for name, column in hull.columns.items() if column.ballast and column.ballast_turns]
    ballast = "ballast is solid" + f", and twists with {abridge(turning)}" * bool(turning)
    return {
        "hull": f"{flow}; Morison's equation gives the braces' loads and all drag; {ballast}; "
        "the rigid modes have no structural damping",
        "moorings": "elastic catenaries, made linear at the mean offset under each wind and the current",
    }
