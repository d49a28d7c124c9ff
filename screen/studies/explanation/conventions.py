"""The conventions behind a result, and what it leaves out, in words for a design note."""

from screen.case.schema.case import file_seas
from screen.case.schema.hydrodynamics import Coefficients, Hydrodynamics
from screen.details.joints.by_influence import InfluenceJoints
from screen.details.joints.group import TubularJoints
from screen.pipeline.prepare import Prepared
from screen.studies.explanation.hull_validity import LEFT_OUT, hull_conventions

NO_STRENGTH = "strength, buckling, "
NOT_CHECKED = {
    f"{NO_STRENGTH}pile driving and transport": ["whole structure"],
    "attachments, bolts, grout, and welds between the nodes of the model": ["whole structure"],
}


def not_assessed(prepared: Prepared) -> dict[str, list[str]]:
    """Each thing left out, or reason for it, with the places that it concerns."""
    wind = "wind and rotor loads, and the damping of a turning rotor"
    if prepared.turbine:
        wind = "yaw error, wakes, vortex shedding, starts, stops and faults, and change slower than twenty minutes"
    places = {reason: names for reason, names in prepared.catalogue.not_assessed.items() if names}
    return places | {wind: ["whole structure"]} | (LEFT_OUT if prepared.offsets else {}) | NOT_CHECKED


def conventions(prepared: Prepared, method: str) -> dict[str, str]:
    case = prepared.case
    structure, fatigue, hydrodynamics = case.structure, case.fatigue, case.hydrodynamics
    spreading = case.site.spreading if case.site else None
    words = {
        "axes": "z points up from still water; a direction is where the waves travel to, counter-clockwise from +x",
        "damage": f"Miner sum over {fatigue.design_life:g} years of 365.25 days, with no safety factor; "
        "utilisation is the design fatigue factor times the damage",
        "stress": "ranges at the outer surface; each hot spot is summed over all sea states before the worst is taken; "
        f"thickness effect {'on' if fatigue.thickness_effect else 'off'}",
        "structure": f"{structure.beam_theory.title()} beams between centre lines, {_joint_stiffness(prepared)}, "
        f"{structure.damping_ratio:.2%} damping in every mode, "
        f"gravity stiffness {'on' if structure.gravity_stiffness else 'off'}",
        "waves": "linear waves, spectra scaled to exactly Hs, "
        + (f"cos^{spreading:g} spreading" if spreading else "long-crested")
        + "; each swell is long-crested and independent of its wind sea" * (prepared.seas.swell is not None),
        "loads": f"Morison's equation normal to each member on the diameter with growth; drag {hydrodynamics.drag}, "
        f"inertia {hydrodynamics.inertia}, diffraction {'on' if hydrodynamics.diffraction else 'off'}, "
        f"stretching {hydrodynamics.stretching}{_other_coefficients(hydrodynamics)}",
        "equivalent loads": f"ranges for {fatigue.equivalent_loads.cycles:g} cycles at slope "
        f"{fatigue.equivalent_loads.slope:g}, in the worst horizontal direction",
    }
    words |= hull_conventions(prepared)
    if method == "hapel":
        hapel = case.hapel
        source = hapel.exceedance if isinstance(hapel.exceedance, str) else "the case's table"
        words["Hapel's method"] = (
            f"period rule {hapel.period_rule}, wave heights from {source}, still-water correction "
            f"{'on' if hapel.still_water_correction else 'off'}, "
            f"breaking limit {'on' if hapel.breaking_limit else 'off'}"
        )
    elif not hydrodynamics.is_linear:
        words["non-linear loads"] = (
            "linearised for each sea state, then corrected by regular waves of Rayleigh heights"
            if case.analysis.nonlinear_correction and not structure.hull
            else "linearised for each sea state and ended at still water, with no correction"
        )
    if prepared.turbine and case.turbine:
        words["rotor"] = f"{prepared.turbine.description}, linearised with its controller at each wind speed"
        origin = "the case's own hub loads" if case.turbine.hub_loads else "hub loads from that rotor in IEC turbulence"
        joined = "equivalent ranges add in quadrature" if method == "hapel" else "spectra add at each hot spot"
        joined += ", calibrated on their spectra" * (method == "hapel" and case.hapel.period_rule == 4)
        joined += "; Dirlik's formula is corrected for the wide band" * (method in ("dirlik", "hapel"))
        words["wind"] = (
            f"{origin}, availability {case.turbine.availability:.0%}, "
            f"drag coefficient {case.turbine.tower_drag:g} on the tower; "
            f"the wind's and the waves' {joined}"
        )
    if any(isinstance(group, TubularJoints) for group in prepared.catalogue.groups):
        words["joints"] = _joint_stress(prepared)
    if reading := file_seas(case).reading:
        words["metocean file"] = reading
    if case.assumptions:
        words["the case's assumptions"] = " ".join(case.assumptions)
    return words


def _other_coefficients(hydrodynamics: Hydrodynamics) -> str:
    words = "" if hydrodynamics.added_mass is None else f", added mass {hydrodynamics.added_mass}"
    fouled = {name: getattr(hydrodynamics.fouled, name) for name in Coefficients.model_fields}
    if given := [f"{name.replace('_', ' ')} {value}" for name, value in fouled.items() if value is not None]:
        words += f"; under growth {', '.join(given)}"
    if hydrodynamics.overrides:
        words += "; other coefficients where hydrodynamics.overrides gives them"
    return words


def _joint_stiffness(prepared: Prepared) -> str:
    joints = prepared.structure.beams.joints
    if joints is None:
        return "rigid joints"
    words = f"braces rigid to the chord's face and on {joints.equations.title()}'s springs there"
    return words + " (half of both where equal tubes cross)" * bool((joints.share < 1).any())


def _joint_stress(prepared: Prepared) -> str:
    options, groups = prepared.case.fatigue.joints, prepared.catalogue.groups
    ways = []
    if any(isinstance(group, InfluenceJoints) for group in groups):
        ways.append("Efthymiou's influence functions on the forces of every brace, with the chord's own stress")
    if any(type(group) is TubularJoints for group in groups):
        ways.append(f"Efthymiou's SCFs by class on the brace's own forces, chord fixity {options.chord_fixity:g}")
    place = "chord's face" if options.moments_at == "face" else "node"
    return f"{', or where overridden, '.join(ways)}; moments at the {place}; no SCF below {options.minimum_scf:g}"
