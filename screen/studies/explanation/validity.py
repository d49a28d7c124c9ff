"""Warnings of doubtful input and of physics outside a method's range; one for each cause."""

from collections.abc import Iterator

import numpy as np

from screen.case.caveats import open_caveats
from screen.case.schema.case import Case, file_seas
from screen.case.schema.turbine import FLOATING_CONTROLLER_FREQUENCY, Turbine
from screen.constants import GRAVITY
from screen.details.joints.finding import joint_warnings
from screen.environment.seas import Seas
from screen.environment.waves import wave_number
from screen.errors import abridge
from screen.loads.rotor.source import Rotor
from screen.methods.method import TRUSTED_FACTOR, Doubts
from screen.pipeline.prepare import Prepared
from screen.structure.model import BeamModel
from screen.structure.pisa import pisa_warnings
from screen.studies.explanation.hull_validity import flotation_warnings, held_columns_warnings, offset_warnings

PARTIAL_GROWTH = "marine_growth.effect leaves out the growth's mass or its diameter. That is for study, not for design."
NOTICEABLE_SHARE = 0.1
LOWEST_USUAL_FREQUENCY = 0.1  # Hz
USUAL_CUT_IN, USUAL_CUT_OUT = (3.0, 4.0), 25.0  # m/s
WIDEST_GYRATION = 100.0  # m; that of a 15 MW rotor and nacelle is 20 m


def model_warnings(case: Case, structure: BeamModel) -> list[str]:
    """Of the structure itself, and of the metocean file that its case names."""
    of_file = [caveat.note for caveat in file_seas(case).caveats.values()]
    return [*structure_warnings(case, structure), *flotation_warnings(case, structure), *of_file]


def structure_warnings(case: Case, structure: BeamModel) -> Iterator[str]:
    mesh, sizes = structure.mesh, structure.beams.sizes
    diameter = sizes.diameter(structure.design)
    yield from (caveat.note for caveat in open_caveats(case, mesh.frame).values())
    unused = [name for name in case.structure.sections if f"structure.sections.{name}.diameter" not in structure.paths]
    if unused:
        yield f"No member has these sections, so they have no effect: {abridge(unused)}."
    for index in range(len(case.marine_growth.zones)):
        if index not in sizes.growth_zone:
            yield f"marine_growth.zones.{index} covers no member, so it has no effect. Depths are negative."
    blocks = case.hydrodynamics.departures.items()
    fouled = [path for path, block in blocks if path.endswith("fouled") and block.model_fields_set]
    if fouled and not case.marine_growth.zones:
        yield f"hydrodynamics.{fouled[0]} has no effect, for marine_growth has no zones."
    if case.marine_growth.effect != "both":
        yield PARTIAL_GROWTH
    corrosion = case.structure.corrosion
    if corrosion and corrosion.zones and not sizes.corrosion.any():
        yield "structure.corrosion takes nothing from any member, so it has no effect."
    for node, body in mesh.frame.masses.items():
        if body.inertia and 0 < body.mass * WIDEST_GYRATION**2 < np.max(body.inertia):
            yield f"structure.masses.{node}.mass is very small for its inertia. It is read as kg, not tonnes."
    stubby = mesh.length < 1e-3 * diameter
    if stubby.any() and case.structure.beam_theory == "euler-bernoulli":
        names = abridge(dict.fromkeys(mesh.members[index].name for index in mesh.member[stubby]))
        yield (
            "Euler-Bernoulli elements shorter than a thousandth of their diameter lose the result to rounding: "
            f"{names}. Merge them, or use timoshenko."
        )
    if not (site := case.site):
        return
    buried = mesh.elevation < -site.water_depth
    if buried.any() and not site.soil and mesh.ends[..., 2].min() < -site.water_depth - 0.1:
        yield "Members reach below the mudline and site.soil is not given: they stand free down to their supports."
    if mesh.ends[..., 2].min() > -site.water_depth + 0.1 and not mesh.frame.columns:
        yield f"The structure ends above the seabed at z = {-site.water_depth:g} m. Check site.water_depth."
    if any(layer.sand or layer.clay for layer in site.soil) and (diameter[buried] > 3).any():
        yield "The API p-y curves were calibrated on slender piles; above 3 m in diameter they are a rough guide."
    yield from pisa_warnings(case, mesh)


def detail_warnings(prepared: Prepared) -> list[str]:
    """Of the welds and joints."""
    catalogue, design = prepared.catalogue, prepared.structure.design
    warnings = [warning for group in catalogue.groups for warning in group.warnings(design)]
    warnings += catalogue.coverage.warnings(design)
    warnings += joint_warnings(prepared.case, catalogue.topology, catalogue.groups)
    if gaps := len(catalogue.uncovered):
        warnings.append(
            f"No SCF equation covers {gaps} member ends, so they were not assessed. List them in fatigue.welds."
        )
    if wet := [d.name for d in catalogue.details if d.curve_name.startswith("eurocode/") and d.zone != "atmospheric"]:
        warnings.append(
            f"The Eurocode curves hold for steel in air, and understate damage in seawater: {abridge(wet)}."
        )
    used = {detail.curve_name for detail in catalogue.details}
    if unused := [name for name in prepared.case.fatigue.curves if name not in used]:
        warnings.append(f"No detail has these curves of fatigue.curves, so they have no effect: {abridge(unused)}.")
    if any(detail.curve_name.startswith("dnv-2024") for detail in catalogue.details):
        warnings.append("The dnv-2024 curves rest on one source, and take their thickness exponents from 2016.")
    return warnings


def held_factor_warnings(case: Case, *, shells_renewed: bool = False) -> list[str]:
    """For a study that changes the tubes, which a point's own factors do not follow as the equations do."""
    warnings = held_columns_warnings(case)
    if points := case.fatigue.points:
        warnings.append(
            f"The SCFs and influence factors of {abridge(points)} are held while the tubes change, so the effect of "
            "the joint's shape on them is left out. Derive them again for other sizes."
        )
    if (shell := case.fatigue.joints.shell) and not shells_renewed:
        warnings.append(
            f"The shell factors of {abridge(shell)} follow the sizes by a simple scaling, so the derivatives of those "
            "joints' damage in their own tubes are estimates."
        )
    return warnings


def sea_warnings(prepared: Prepared, first_frequency: float, damage_share: np.ndarray) -> list[str]:
    """Of the waves. `damage_share` is each sea state's part of the worst detail's damage."""
    return [*_sea_warnings(prepared, first_frequency, damage_share), *offset_warnings(prepared)]


def _sea_warnings(prepared: Prepared, first_frequency: float, damage_share: np.ndarray) -> Iterator[str]:
    seas, points = prepared.seas, prepared.morison.hydrodynamics.points
    low, high = seas.frequency_range
    frequency = np.geomspace(low, high, 400)
    kept = np.trapezoid(seas.spectrum(frequency), frequency) / (seas.hs**2 / 16)
    if (cut := kept < 0.95).any():
        yield (
            f"analysis.frequency_range cuts off up to {1 - kept.min():.0%} of the energy of {cut.sum()} sea states, "
            "which lowers the damage. Widen it."
        )
    if high < 1.1 * first_frequency < 0.8:
        yield (
            f"analysis.frequency_range misses the resonance at {first_frequency:.3f} Hz, "
            "so damage is too low. Widen it."
        )
    if first_frequency < LOWEST_USUAL_FREQUENCY:
        yield (
            f"The first frequency is only {first_frequency:.3f} Hz. "
            "Check that the stiffness of supports and soil is in N, not kN."
        )

    # The limiting steepness of DNV-RP-C205, 3.5.4.
    steep = np.zeros(len(seas.hs), bool)
    for system in seas.systems:
        steepness = 2 * np.pi * system.hs / (GRAVITY * system.tp**2)
        steep |= steepness > np.interp(system.tp, [8, 15], [1 / 15, 1 / 25])
    for doubtful, cause in (
        (steep, "beyond the limiting steepness"),
        (seas.hs > 0.3 * seas.depth, "with Hs over 0.3 of the depth"),
    ):
        if (share := damage_share[doubtful].sum()) > NOTICEABLE_SHARE:
            yield (
                f"Sea states {cause} give {share:.0%} of the worst damage. Linear wave theory, "
                "which the validator shares, leaves out their steep crests and breaking."
            )

    wet = slice(points.submerged)
    shortest = max(min(first_frequency, 0.4), 1 / np.average(seas.wind_sea.tp, weights=seas.sea_probability))
    wavelength = 2 * np.pi / wave_number(np.array(2 * np.pi * shortest), seas.depth)
    diameter = prepared.morison.hydrodynamics.sizes.fouled_diameter(prepared.structure.design)
    large = (diameter[wet] > 0.2 * wavelength) & (prepared.offsets is None)  # a hull has a warning of its own
    diffracts = np.isin(np.arange(points.submerged), prepared.morison.hydrodynamics.diffracting)
    asked_for = prepared.case.hydrodynamics.diffraction or diffracts.any()
    if (large & ~diffracts & points.upright[wet]).any() or (large.any() and not asked_for):
        yield (
            f"Members are wider than a fifth of the wavelength at {shortest:.2f} Hz, where Morison's equation "
            "overstates the load. Consider hydrodynamics.diffraction: true."
        )
    elif (large & ~points.upright[wet]).any():
        yield "Diffraction applies to members within 20° of vertical; other large members keep Morison's load."

    degrees = np.degrees(seas.directions)
    if degrees.max() < 6.3 and not np.allclose(degrees, np.round(degrees, 1)):
        yield "The wave directions look like radians. They are read as degrees."


def _in_words(wind_speeds: np.ndarray) -> str:
    return abridge(f"{speed:g}" for speed in wind_speeds) + " m/s"


def _short_table_warnings(turbine: Turbine, seas: Seas) -> Iterator[str]:
    """The first and the last row count as cut-in and cut-out, so a table that is cut short stops the rotor."""
    table = turbine.operating_table
    if not isinstance(table, list) or seas.wind is None:
        return
    first, last = table[0].wind_speed, table[-1].wind_speed
    speed, working_time = seas.wind.speed, turbine.availability * seas.sea_probability
    before = working_time[(speed >= USUAL_CUT_IN[0]) & (speed < first)].sum()
    if first > USUAL_CUT_IN[1] and before:
        yield (
            f"turbine.operating_table starts at {first:g} m/s, which is taken as cut-in. The rotor therefore idles for "
            f"{_as_percent(before)} of the design life more than if it started at {USUAL_CUT_IN[0]:g} m/s. "
            "Add rows down to the real cut-in, or the damage can be far off."
        )
    if after := working_time[(speed > last) & (speed <= USUAL_CUT_OUT)].sum():
        yield (
            f"turbine.operating_table ends at {last:g} m/s, which is taken as cut-out. The rotor therefore idles for "
            f"{_as_percent(after)} of the design life more than if it stopped at {USUAL_CUT_OUT:g} m/s. "
            "Add rows up to the real cut-out, or the damage can be far too low."
        )


def _as_percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def rotor_warnings(prepared: Prepared) -> list[str]:
    """Of the turbine itself."""
    rotor = prepared.sources.get("rotor")
    if prepared.turbine is None or not isinstance(rotor, Rotor):
        return []
    speeds = np.array([climate.turbulence.speed for climate in prepared.turbine.climates])
    warnings = [*prepared.turbine.warnings, *_short_table_warnings(prepared.turbine.turbine, prepared.seas)]
    for loop, unstable, fix in (
        ("torque", rotor.unstable_torque, "Let the torque rise less steeply with the speed, or quicken the filter."),
        ("pitch", rotor.unstable_pitch, "Check the controller's gains, and turbine.controller_frequency."),
    ):
        if unstable.any():
            warnings.append(
                f"The {loop} loop is unstable at {_in_words(speeds[unstable])} even on a rigid support, so the loads "
                f"are not to be trusted. {fix}"
            )
    return warnings


def method_warnings(
    prepared: Prepared, doubts: Doubts, utilisations: dict[str, float], first_frequency: float
) -> list[str]:
    """A method's own doubts, in words. `utilisations` goes by the name of the detail, worst first."""
    warnings = []
    if doubts.uncorrected:
        warnings.append("The non-linear correction is off. Linearised loads can give half the true damage or less.")
    # Errors of ten times have been seen among flagged details, so those further from mattering pass in silence.
    noticeable = min(max(utilisations.values()), 1.0) / 20
    flagged = (name for name in utilisations if doubts.beyond_correction[prepared.catalogue.numbers[name]])
    if names := [name for name in flagged if utilisations[name] > noticeable]:
        warnings.append(
            f"Drag and the moving surface change the damage more than {TRUSTED_FACTOR:g} times at {abridge(names)}, "
            "which is beyond what the correction can be trusted for. Run 'screen validate' on them."
        )
    if doubts.undamped.any() and prepared.seas.wind:
        speeds = np.unique(prepared.seas.wind.speed[prepared.seas.states[doubts.undamped]])
        mode, fix = "the first mode", "Stiffen the structure, or lower turbine.controller_frequency."
        if prepared.offsets:
            mode = "the hull's pitch or surge"
            fix = f"Lower turbine.controller_frequency, to {FLOATING_CONTROLLER_FREQUENCY:g} or less."
        warnings.append(
            f"The pitch controller leaves {mode} without damping at {_in_words(speeds)}, so its motion grows "
            f"and the damage is not to be trusted. {fix}"
        )
    if doubts.one_period_resonance:
        warnings.append(
            f"The first mode, at {first_frequency:.3f} Hz, resonates with the waves. Period rule "
            f"{prepared.case.hapel.period_rule} gives each height one period, so its damage can be many times too low "
            "or too high. Use rule 4, the default."
        )
    return warnings
