"""Warnings of doubtful input and of physics outside a method's range; one for each cause."""

from collections.abc import Iterator

import numpy as np

from screen.case.schema.case import file_seas
from screen.constants import GRAVITY
from screen.environment.waves import wave_number
from screen.errors import abridge
from screen.methods.system import System

_RANGES = {
    "beta": "β = d/D outside 0.2 to 1",
    "tau": "τ = t/T outside 0.2 to 1",
    "theta": "a brace angle below 20°",
    "gamma": "γ = D/2T outside 8 to 32",
    "alpha": "α = 2L/D outside 4 to 40",
    "zeta": "a gap wider than D, or too deep an overlap",
}
PARTIAL_GROWTH = "marine_growth.effect leaves out the growth's mass or its diameter. That is for study, not for design."
NOTICEABLE_SHARE = 0.1
NOTICEABLE_OFFSET = 0.001  # m
LOWEST_USUAL_FREQUENCY = 0.1  # Hz
WIDEST_GYRATION = 100.0  # m; that of a 15 MW rotor and nacelle is 20 m


def model_warnings(system: System) -> list[str]:
    """Of the structure itself, and of the metocean file that its case names."""
    return list(_model_warnings(system))


def _model_warnings(system: System) -> Iterator[str]:
    case, mesh, sizes = system.case, system.mesh, system.assembly.sizes
    unused = [name for name in case.structure.sections if f"structure.sections.{name}.diameter" not in system.paths]
    if unused:
        yield f"No member has these sections, so they have no effect: {abridge(unused)}."
    for index in range(len(case.marine_growth.zones)):
        if index not in sizes.growth_zone:
            yield f"marine_growth.zones.{index} covers no member, so it has no effect. Depths are negative."
    if case.marine_growth.effect != "both":
        yield PARTIAL_GROWTH
    corrosion = case.structure.corrosion
    if corrosion and corrosion.zones and not sizes.corrosion.any():
        yield "structure.corrosion takes nothing from any member, so it has no effect."
    for node, body in mesh.frame.masses.items():
        if body.inertia and 0 < body.mass * WIDEST_GYRATION**2 < np.max(body.inertia):
            yield f"structure.masses.{node}.mass is very small for its inertia. It is read as kg, not tonnes."
    stubby = mesh.length < 1e-3 * sizes.diameter(system.design)
    if stubby.any() and case.structure.beam_theory == "euler-bernoulli":
        names = abridge(dict.fromkeys(mesh.members[index].name for index in mesh.member[stubby]))
        yield (
            "Euler-Bernoulli elements shorter than a thousandth of their diameter lose the result to rounding: "
            f"{names}. Merge them, or use timoshenko."
        )
    if not (site := case.site):
        return
    yield from file_seas(case).warnings
    buried = mesh.elevation < -site.water_depth
    if buried.any() and not site.soil and mesh.ends[..., 2].min() < -site.water_depth - 0.1:
        yield "Members reach below the mudline and site.soil is not given: they stand free down to their supports."
    if mesh.ends[..., 2].min() > -site.water_depth + 0.1:
        yield f"The structure ends above the seabed at z = {-site.water_depth:g} m. Check site.water_depth."
    if any(layer.sand or layer.clay for layer in site.soil) and (sizes.diameter(system.design)[buried] > 3).any():
        yield "The API p-y curves were calibrated on slender piles; above 3 m in diameter they are a rough guide."


def detail_warnings(system: System) -> list[str]:
    """Of the welds and joints."""
    spots = system.hot_spots
    warnings = list(spots.points.warnings)
    joints = spots.details[len(spots.welds.curves) :][: len(spots.joints.curves)]
    for parameter, outside in spots.joints.out_of_range(system.design).items() if joints else ():
        if outside.any():
            names = abridge((joints[index].name for index in np.flatnonzero(outside)), 3)
            warnings.append(
                f"Outside the range of Efthymiou's equations, with {_RANGES[parameter]}: {names}. "
                "The larger of the SCFs for the real and the nearest valid shape is used."
            )
    offset = spots.welds.unaccounted_offset(system.design) if spots.welds.curves else np.zeros(0)
    if (stepped := np.flatnonzero(offset > NOTICEABLE_OFFSET)).size:
        warnings.append(
            f"The diameter steps, which offsets the walls by up to {1000 * offset.max():.0f} mm more than the SCF "
            f"allows for: {abridge(spots.details[index].name for index in stepped)}. "
            "Model a cone, or give the SCF in fatigue.welds."
        )
    if spots.crowded:
        warnings.append(f"More than three braces share a plane; each is taken as a Y joint: {abridge(spots.crowded)}.")
    if gaps := sum(len(names) for reason, names in spots.not_assessed.items() if reason in spots.uncovered):
        warnings.append(
            f"No SCF equation covers {gaps} member ends, so they were not assessed. List them in fatigue.welds."
        )
    if wet := [d.name for d in spots.details if d.curve_name.startswith("eurocode/") and d.zone != "atmospheric"]:
        warnings.append(
            f"The Eurocode curves hold for steel in air, and understate damage in seawater: {abridge(wet)}."
        )
    used = {detail.curve_name for detail in spots.details}
    if unused := [name for name in system.case.fatigue.curves if name not in used]:
        warnings.append(f"No detail has these curves of fatigue.curves, so they have no effect: {abridge(unused)}.")
    if any(detail.curve_name.startswith("dnv-2024") for detail in spots.details):
        warnings.append("The dnv-2024 curves rest on one source, and take their thickness exponents from 2016.")
    return warnings


def held_factor_warnings(system: System) -> list[str]:
    """For a study that changes the tubes, which a point's own factors do not follow as the equations do."""
    if not (points := system.case.fatigue.points):
        return []
    return [
        f"The SCFs and influence factors of {abridge(points)} are held while the tubes change, so the effect of the "
        "joint's shape on them is left out. Derive them again for other sizes."
    ]


def sea_warnings(system: System, first_frequency: float, damage_share: np.ndarray) -> list[str]:
    """Of the waves. `damage_share` is each sea state's part of the worst detail's damage."""
    return list(_sea_warnings(system, first_frequency, damage_share))


def _sea_warnings(system: System, first_frequency: float, damage_share: np.ndarray) -> Iterator[str]:
    seas, points = system.seas, system.points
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
    steep = 2 * np.pi * seas.hs / (GRAVITY * seas.tp**2) > np.interp(seas.tp, [8, 15], [1 / 15, 1 / 25])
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
    shortest = max(min(first_frequency, 0.4), 1 / np.average(seas.tp, weights=seas.probability.sum(axis=0)))
    wavelength = 2 * np.pi / wave_number(np.array(2 * np.pi * shortest), seas.depth)
    large = system.morison.sizes.fouled_diameter(system.design)[wet] > 0.2 * wavelength
    if large.any() and not system.case.hydrodynamics.diffraction:
        yield (
            f"Members are wider than a fifth of the wavelength at {shortest:.2f} Hz, where Morison's equation "
            "overstates the load. Consider hydrodynamics.diffraction: true."
        )
    elif (large & ~points.upright[wet]).any():
        yield "Diffraction applies to members within 20° of vertical; other large members keep Morison's load."

    degrees = np.degrees(seas.directions)
    if degrees.max() < 6.3 and not np.allclose(degrees, np.round(degrees, 1)):
        yield "The wave directions look like radians. They are read as degrees."
