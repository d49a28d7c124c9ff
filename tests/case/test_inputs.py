"""No key of the case file is accepted and then ignored."""

from functools import cache

import pytest
from pydantic import BaseModel

import screen
from screen.case.schema.growth import Cleaning, GrowthPlan
from screen.case.schema.joint_geometry import ShellJointInCase
from screen.case.schema.sizing import Sizing
from screen.case.schema.strength import Strength
from screen.case.turbines import reference_turbine
from tests.floater.cases import SPAR, STRIPS, sea
from tests.helpers import DATA, JACKET, PILE, case_of, data_of, schema_keys

SEAS = [{"hs": 2, "tp": 6, "probability": 0.7}, {"hs": 4, "tz": 7, "probability": 0.3}]
BASES = {
    "monopile": {
        "format": 1,
        "structure": {
            "monopile": {
                "penetration": 24,
                "weld_spacing": 14,
                "cans": [{"top": -5, "diameter": 6, "thickness": 0.07}, {"top": 10, "thickness": 0.06}],
            },
            "tower": {"weld_spacing": 40, "cans": [{"top": 80, "diameter": 6, "top_diameter": 4, "thickness": 0.03}]},
            "masses": {"top": {"mass": 3e5}},
            "corrosion": {"zones": [{"top": 4, "bottom": -6, "allowance": 0.006}]},
        },
        "hydrodynamics": {"drag": "roughness"},
        "marine_growth": {"zones": [{"top": -1, "bottom": -15, "thickness": 0.1}]},
        "site": {
            "water_depth": 20,
            "sea_states": [SEAS[0] | {"swell": {"hs": 1, "tp": 11}}, SEAS[1]],
            "wave_direction": [{"direction": 0, "probability": 0.5}, {"direction": 50, "probability": 0.5}],
            "current": {"speed": 0.5, "direction": 70},
            "soil": [
                {"depth": 4, "sand": {"friction_angle": 33}},
                {"depth": 10, "clay": {"undrained_strength": 1e5, "strain_50": 0.005}},
                {"depth": 16, "sand": {"subgrade_modulus": 3e7}},
                {"depth": 18, "lateral_stiffness": 5e8},
                {"depth": 21, "pisa_clay": {"shear_modulus": 1e8}},
                {"depth": 30, "pisa_sand": {"shear_modulus": [1e8, 2e8], "relative_density": 0.8}},
            ],
        },
        "fatigue": {
            "design_fatigue_factor": {"atmospheric": 1, "splash": 2, "submerged": 2, "buried": 3},
            "splash_zone": {"top": 4, "bottom": -6},
            "welds": {"own": {"member": "pile-0-2", "node": "mudline", "curve": "dnv-2016/D"}},
        },
    },
    "spar": SPAR,
    "semi": data_of("oc4-semi", STRIPS | sea(3, 8)),
    "pile": data_of(
        PILE,
        {
            "structure.supports.mudline": {"stiffness": [1e10] * 3 + [1e12] * 3},
            "structure.nodes.arm": [2, 0, 85],
            "structure.rigid_links": {"top": ["arm"]},
            "structure.sections.tower.material.density": 8000,
            "site.sea_states": {"hs": [1, 3], "tp": [5, 8], "occurrences": [[5, 2], [1, 2]]},
            "fatigue.curves.own": {"m1": 3, "log_a1": 12, "m2": 5, "knee_cycles": 1e7, "thickness_exponent": 0.2},
            "fatigue.welds.mudline": {"member": "pile", "node": "mudline", "curve": "own", "scf": 11},
        },
    ),
    "jacket": data_of(
        JACKET,
        {
            "structure.jacket.bottom": -22,
            "structure.jacket.mud_brace": {"elevation": -21.6, "section": "lower"},
            "structure.jacket.piles": [{"bottom": -23, "section": "leg"}, {"penetration": 0, "section": "leg"}],
            "structure.jacket.transition_piece": {"height": 3, "section": "leg"},
        },
    ),
}
BASES["classes"] = data_of(BASES["jacket"], {"fatigue.joints.method": "classes"})
CAN = {"thickness": 0.05, "length": 1}
BASES["cans"] = data_of(
    JACKET, {"structure.jacket.leg_joints": {"can": CAN, "stubs": CAN}, "structure.joints.AB1.through": "A0-AB1"}
)
BASES["hapel"] = data_of(
    BASES["monopile"],
    {
        "hapel.period_rule": 1,
        "hapel.exceedance": [{"height": 0, "waves_per_year": 5e6}, {"height": 18, "waves_per_year": 1}],
    },
)
BASES["wind"] = data_of(
    PILE,
    {
        "site.sea_states": [sea | {"wind_speed": speed} for sea, speed in zip(SEAS, (9, 30), strict=True)],
        "site.wind.misalignment": [{"angle": 0, "probability": 0.5}, {"angle": 40, "probability": 0.5}],
        "turbine": {
            "hub_height": 87,
            "rotor_diameter": 120,
            "operating_table": [
                {"wind_speed": 3, "rpm": 7, "thrust": 1e5},
                {"wind_speed": 11, "rpm": 12, "thrust": 6e5},
                {"wind_speed": 25, "rpm": 12, "thrust": 2.5e5},
            ],
        },
        "structure.nodes.arm": [2, 0, 85],
        "structure.rigid_links": {"top": ["arm"]},
    },
)
BASES["rotor"] = data_of(
    BASES["wind"],
    {
        "site.wind": None,
        "site.sea_states": [SEAS[0] | {"wind_speed": 11.5, "probability": 1}],
        "turbine": {"hub_height": 87, "rotor_diameter": 126},
        "turbine.rotor": reference_turbine("nrel-5mw").rotor.model_dump(exclude_unset=True),
        "turbine.rotor.controller.least_pitch": [{"wind_speed": 8, "pitch": 0}, {"wind_speed": 14, "pitch": 2}],
    },
)
BASES["tracking"] = data_of(
    BASES["rotor"], {"turbine.rotor.controller.tip_speed_ratio": 7.5, "turbine.rotor.controller.torque": None}
)
BASES["file"] = data_of(
    BASES["wind"],
    {"site.sea_states": {"file": str(DATA / "metocean.xlsx"), "sheet": "north", "period": "tp"}}
    | {"site.sea_states.directions": "from-compass", "site.sea_states.wind_height": "hub"}
    | {"site.wind": {"direction": 0}},
)
BASES["points"] = data_of(PILE, {"site.sea_states": {"file": str(DATA / "metocean_points.csv"), "point": 1}})
# Its rotor idles, which keeps the run short.
BASES["wind directions"] = data_of(
    BASES["points"], {"turbine": {"hub_height": 87, "rotor_diameter": 126, "operating_table": "nrel-5mw"}}
)
BASES["own loads"] = data_of(
    BASES["wind"],
    {
        "site.sea_states.1.wind_speed": 10,
        "turbine.availability": 0.5,
        "turbine.hub_loads": [{"wind_speed": 9, "spectra": str(DATA / "hub_spectra.csv")}] * 2,
    },
)
BASES["own series"] = data_of(
    BASES["own loads"], {"turbine.hub_loads": [{"wind_speed": 9, "series": str(DATA / "hub_series.out")}]}
)
POINT = {
    "member": "pile",
    "node": "interface",
    "curve": "dnv-2016/D",
    "scf": {"pile": {"Fx": 2, "Fy": 1, "Fz": 1, "Mx": 1, "My": 2, "Mz": 2, "lever_arm": 3}},
    "factors": {"tower": {"My": "0.5 Pa/Nm"}},
    "shell": {"tower": {"Mz": {"load": "1 MN·m", "near": [1, 3, 0], "far": 0.5}}},
}
# The mass stands off the axis and the waves come at an angle, so that all six components swing.
BASES["point"] = data_of(
    PILE, {"fatigue.points.toe": POINT, "site.wave_direction": 30, "structure.masses.top.offset": [4, 0, 0]}
)


def under(prefix, values):
    return [{f"{prefix}.{key}": value} for key, value in values.items()]


def both(path, first, second):
    return {path.format(0): first, path.format(1): second}


BASES["overrides"] = data_of(
    BASES["monopile"], {"hydrodynamics": {"overrides": [{"top": -2, "bottom": -12, "inertia": 1.5}]}}
)
# For each base, sets of values by case path. The first path of each set is the one on trial.
CHANGES = {
    "overrides": [
        *under("hydrodynamics.overrides.0", {"top": -4, "bottom": -8, "members": ["pile-1-0"], "diffraction": True}),
        *under("hydrodynamics.overrides.0", {"drag": 2, "inertia": 1.2, "added_mass": 1}),
        *under("hydrodynamics.overrides.0.fouled", {"drag": 2, "inertia": 1.2, "added_mass": 1}),
    ],
    "monopile": [
        {"name": "another"},
        *under("structure", {"damping_ratio": 0.02, "beam_theory": "euler-bernoulli", "gravity_stiffness": False}),
        *under("structure.material", {"youngs_modulus": 2e11, "poisson_ratio": 0.25, "density": 8500}),
        *under("structure.monopile", {"penetration": 26, "flooded": False, "support": "fixed", "weld_spacing": 10}),
        *under("structure.monopile", {"material.density": 9000, "cans.0.top": -6, "cans.0.thickness": 0.08}),
        *under("structure.tower", {"material.density": 9000, "weld_spacing": 20, "cans.0.diameter": 5.99}),
        *under("structure.tower.cans.0", {"top_diameter": 4.5, "top_thickness": 0.02}),
        *under("structure.masses.top", {"mass": 2e5, "inertia": [1e7] * 3, "offset": [0, 0, 2]}),
        *under("structure.corrosion", {"fraction": 1, "zones.0.allowance": 0.003}),
        *under("structure.corrosion.zones.0", {"top": 2, "bottom": -2}),
        *under("hydrodynamics", {"drag": 0.7, "inertia": 1.8, "steel_roughness": 3e-3, "diffraction": True}),
        {"hydrodynamics.stretching": "none"},
        {"structure.material.shear_modulus": 4e10},
        *under("hydrodynamics", {"added_mass": 0.5, "fouled.inertia": 1.5}),
        *under("marine_growth", {"density": 1100, "zones.0.thickness": 0.05, "zones.0.roughness": 0.005}),
        *under("marine_growth.zones.0", {"top": 2, "bottom": -10}),
        *({"marine_growth.effect": effect} for effect in ("mass", "diameter")),
        *under("site", {"water_depth": 21, "water_density": 1000, "spreading": 4}),
        *under("site", {"spectrum": "pierson-moskowitz", "gamma": 2}),
        *under("site.sea_states", {"0.hs": 2.2, "0.tp": 7, "1.tz": 8, "0.gamma": 1, "0.direction": 90}),
        *under("site.sea_states.0.swell", {"hs": 1.5, "tp": 13, "gamma": 4, "direction": 90}),
        {"site.sea_states.0.swell.tz": 11, "site.sea_states.0.swell.tp": None},
        both("site.sea_states.{}.probability", 0.5, 0.5),
        both("site.wave_direction.{}.probability", 0.2, 0.8),
        {"site.wave_direction.1.direction": 90},
        *under("site.current", {"speed": 1, "direction": 90, "exponent": 0.5}),
        *under("site.soil.0", {"depth": 5, "sand.friction_angle": 38, "submerged_unit_weight": 5000}),
        *under("site.soil.1.clay", {"undrained_strength": [5e4, 1e5], "strain_50": 0.01, "j": 0.25}),
        *under("site.soil", {"2.sand.subgrade_modulus": 1e7, "3.lateral_stiffness": 2e8, "3.axial_stiffness": 1e9}),
        *under("site.soil.5.pisa_sand", {"shear_modulus": 3e8, "relative_density": 0.5}),
        {"site.soil.4.pisa_clay.shear_modulus": 2e8},
        *under("fatigue", {"design_life": 25, "thickness_effect": False}),
        *under("fatigue.design_fatigue_factor", dict.fromkeys(["atmospheric", "splash", "submerged", "buried"], 5)),
        *under("fatigue.environments", dict.fromkeys(["atmospheric", "submerged", "buried"], "free-corrosion")),
        {"fatigue.environments.splash": "air"},
        *under("fatigue.splash_zone", {"top": 12, "bottom": -3}),
        *under("fatigue.welds.own", {"node": "pile-weld-3", "curve": "dnv-2016/F"}),
        *under("fatigue.welds.own", {"scf": 1.3, "design_fatigue_factor": 10}),
        *under("fatigue.girth_welds", {"find": False, "curve": "eurocode/80", "misalignment": 0.004}),
        {"fatigue.girth_welds.transition_length": 0.2},
        *under("fatigue.equivalent_loads", {"slope": 3, "cycles": 2e6}),
        *under("analysis", {"frequency_range": [0.05, 0.4], "nonlinear_correction": False}),
        *under("analysis.refinement", {"mesh": 2, "frequencies": 0.5, "modes": 2}),
    ],
    "pile": [
        *under("structure.sections", {"pile.diameter": 6.5, "pile.thickness": 0.07, "tower.material.density": 9000}),
        *under("structure.members", {"pile.flooded": False, "tower.section": "pile"}),
        {"structure.members.tower.nodes": ["interface", "arm"]},
        {"structure.nodes.top": [0, 0, 90]},
        {"fatigue.welds.tower-base.member": "pile"},
        {"structure.supports.mudline.stiffness": [1e10] * 3 + [2e11] * 3},
        {"structure.rigid_links.top": ["arm", "interface"]},
        *under("site.sea_states", {"hs": [1, 4], "tp": [5, 9], "occurrences": [[5, 1], [2, 2]]}),
        {"site.sea_states.tz": [5, 8], "site.sea_states.tp": None},
        *under("fatigue.curves.own", {"m1": 3.5, "log_a1": 12.2, "m2": 6, "log_a2": 15.3, "knee_cycles": 1e6}),
        *under("fatigue.curves.own", {"cutoff_cycles": 1e8, "thickness_exponent": 0.1, "reference_thickness": 0.016}),
        {"fatigue.curves.own.thickness_exponent_above_scf_10": 0.3},
    ],
    "jacket": [
        *under("structure.jacket", {"legs": 3, "bottom": -22.2, "top": 13, "bottom_width": 15, "top_width": 9}),
        *under("structure.jacket", {"leg_sections": ["leg", "upper"], "brace_sections": "leg", "flooded_legs": False}),
        {"structure.jacket.bays": 3, "structure.jacket.brace_sections": "lower"},
        {"structure.jacket.levels": [-21, -3, 11], "structure.jacket.bays": None},
        {"structure.jacket.support": {"stiffness": [1e9] * 6}},
        *under("structure.jacket.mud_brace", {"elevation": -21.8, "section": "leg"}),
        *under("structure.jacket.piles", {"0.bottom": -24, "0.section": "lower", "1.penetration": 2}),
        *under("structure.jacket.transition_piece", {"height": 4, "section": "lower"}),
        {"structure.sections.upper.assess": False},
        {"hydrodynamics.inertia": "roughness"},
        *under("fatigue.joints", {"find": False, "curve": "dnv-2014/T", "minimum_scf": 3}),
        *under("fatigue.joints", {"method": "classes", "moments_at": "node"}),
        {"structure.joint_flexibility": "fessler"},
        *under("fatigue.joints.overrides.A1", {"class": "Y", "one_brace_loaded": True, "chord_length": 4, "gap": 0.5}),
        *under("fatigue.joints.overrides.A1", {"curve": "dnv-2016/F", "brace_side.axial_crown": 20}),
        *under("fatigue.joints.overrides.A1.chord_side", {"axial_saddle": 20, "in_plane": 20, "out_of_plane": 20}),
    ],
    "classes": [{"fatigue.joints.chord_fixity": 1}],
    "cans": [
        *under("structure.jacket.leg_joints", {"can.thickness": 0.06, "stubs.length": 2}),
        *under("structure.jacket.cross_joints", {"can": CAN, "stubs": CAN, "through": "falling"}),
        *under("structure.joints.AB1", {"can": CAN, "stubs": CAN, "through": "B0-AB1"}),
    ],
    "wind": [
        *under("turbine", {"node": "arm", "hub_height": 90, "rotor_diameter": 126, "availability": 0.9}),
        *under("turbine", {"idling_thrust_coefficient": 0.1, "controller_frequency": 0.1, "speed_variation": 0.1}),
        *under("turbine", {"mass_imbalance": 5000, "aerodynamic_imbalance": 0.05, "tower_shadow": 0.05}),
        {"turbine.tower_drag": 0},
        {"site.wind.grid_spacing": 0},
        *under("turbine.operating_table.1", {"wind_speed": 12, "rpm": 13, "thrust": 7e5, "thrust_slope": 1e5}),
        *under("site.wind", {"turbulence": "A", "shear": 0.3, "air_density": 1.3, "misalignment.1.angle": 60}),
        {"site.wind.direction": 90, "site.wind.misalignment": 0},
        both("site.wind.misalignment.{}.probability", 0.2, 0.8),
        *under("site.sea_states.0", {"wind_speed": 11, "misalignment": 90}),
    ],
    "rotor": [
        {"turbine.rated_power": 4e6, "turbine.rotor": None},
        *under("turbine.rotor", {"overhang": 7, "tilt": 0, "cone": 6}),
        *under("turbine.rotor.blade", {"damping_ratio": 0.02, "angles_of_attack.14": 3}),
        *under(
            "turbine.rotor.blade.aerodynamics.12", {"radius": 50, "chord": 3, "twist": 4, "lift.14": 1, "drag.14": 1}
        ),
        *under("turbine.rotor.blade.structure.20", {"radius": 23, "mass": 900, "twist": 30}),
        *under("turbine.rotor.blade.structure.20", {"flap_stiffness": 1e8, "edge_stiffness": 1e8}),
        *under("turbine.rotor.drivetrain", {"hub_inertia": 1e6, "generator_inertia": 900, "gear_ratio": 50}),
        *under("turbine.rotor.drivetrain", {"stiffness": 2e9, "damping": 1e7}),
        *under("turbine.rotor.controller", {"cut_in": 12, "cut_out": 11, "rated_rpm": 12.5, "rated_torque": 4.5e6}),
        *under("turbine.rotor.controller", {"constant_power": False, "torque.6.rpm": 11.3, "torque.7.torque": 3.6e6}),
        *under("turbine.rotor.controller", {"speed_filter_frequency": 1, "speed_filter_order": 2}),
        *under("turbine.rotor.controller", {"actuator_frequency": 1, "least_pitch.1.wind_speed": 12}),
        *under("turbine.rotor.controller", {"least_pitch.1.pitch": 4, "pitch_gains.9.pitch": 9}),
        *under("turbine.rotor.controller.pitch_gains.9", {"proportional": 1, "integral": 0.1}),
        {"turbine.rotor.controller.tip_speed_ratio": 8, "turbine.rotor.controller.torque": None},
    ],
    "tracking": [{"turbine.rotor.controller.lowest_rpm": 11}],
    "file": [
        {"site.sea_states.file": str(DATA / "metocean.csv"), "site.sea_states.sheet": None},
        *under("site.sea_states", {"sheet": "south", "period": "te", "directions": "to-math"}),
        *under("site.sea_states", {"x_bearing": 70, "wind_height": 10}),
    ],
    "points": under("site.sea_states", {"point": [55, 7], "cells": "A1:I3", "columns": {"hs": "Hs corrected"}}),
    "wind directions": [{"site.sea_states.wind_directions": "from-compass"}],
    "own loads": [
        {"turbine.hub_loads.1.idling": True},
        {"turbine.hub_loads.0.spectra": None, "turbine.hub_loads.0.series": str(DATA / "hub_series.csv")},
        {"turbine.hub_loads.0.series": str(DATA / "hub_series.csv"), "turbine.hub_loads.0.spectra": None},
        {
            "turbine.hub_loads.1.wind_speed": 10,
            "turbine.hub_loads.1.series": str(DATA / "hub_series.csv"),
            "turbine.hub_loads.1.spectra": None,
        },
    ],
    "spar": [
        *under("structure.hull.columns.spar", {"bottom": -90.5, "parts.0.top": -14, "keel_drag": 3}),
        *under("structure.hull.columns.spar", {"ballast_turns": False}),
        *under("structure.hull.columns.spar", {"plates.0.elevation": -80, "plates.0.thickness": 0.2}),
        *under("structure.hull.columns.spar.ballast.0", {"bottom": -89, "top": -77, "density": 3200}),
        {"structure.hull.columns.spar.parts.2.section": ["neck", "wide"]},
        *under("structure.hull.moorings.line-0", {"fairlead": [6, 0, -50], "anchor": [855, 0], "length": 895}),
        *under("structure.hull.moorings.line-0", {"mass": 90, "diameter": 0.12, "stiffness": 2e8}),
        *under("structure.hull", {"added_stiffness": [1e4] * 6, "added_damping": [1e6] * 6}),
        {"structure.hull.flow": "panels", "analysis.refinement.mesh": 0.5},
    ],
    "semi": [
        {"structure.hull.columns.col2.position": [-29, 0]},
        *under("structure.hull.braces.cross-2", {"ends.0.elevation": -12, "flooded": True}),
        {"structure.hull.braces.cross-2.ends.1.column": "col1"},
        {
            "structure.hull.braces.cross-2.section": "thick",
            "structure.sections.thick": {"diameter": 1.6, "thickness": 0.03},
        },
        {
            "structure.hull.tower_on": "mast",
            "structure.hull.columns.mast": {"position": [7, 0], "bottom": 5, "parts": [{"top": 10, "section": "main"}]},
            "structure.rigid_links": {"main-top": ["mast-keel"]},
        },
        {"fatigue.joints.scf_on_columns": 2},
    ],
    "own series": [*under("turbine.hub_loads.0", {"start": 33, "bearing_height": 80})],
    "point": [
        *under("fatigue.points.toe", {"curve": "dnv-2016/F", "thickness": 0.1, "design_fatigue_factor": 9}),
        *under("fatigue.points.toe", {"factors.tower.My": "1 Pa/Nm", "alpha": 0.8}),
        *under("fatigue.points.toe.scf.pile", dict.fromkeys(["Fx", "Fy", "Fz", "Mx", "My", "Mz", "lever_arm"], 9)),
        *under("fatigue.points.toe.shell.tower.Mz", {"load": "2 MN·m", "near": 2, "far": [0.5, 1, 0]}),
        {"fatigue.points.toe.member": "tower", "fatigue.points.toe.scf": None},
        {"fatigue.points.toe.node": "mudline", "fatigue.points.toe.factors": None, "fatigue.points.toe.shell": None},
    ],
    "hapel": [
        *under("hapel", {"period_rule": 2, "still_water_correction": False, "breaking_limit": False}),
        *under("hapel", {"exceedance": "cells", "exceedance.1.height": 12, "exceedance.1.waves_per_year": 5}),
        {"analysis.refinement.heights": 0.25},
    ],
}
TRIALS = [(base, changes) for base, sets in CHANGES.items() for changes in sets]


def figures(base, changes=None):
    result = screen.run(case_of(BASES[base], changes), "hapel" if base == "hapel" else "dirlik")
    found = {detail.name: detail.utilisation for detail in result.details} | dict(enumerate(result.frequencies_hz))
    return found | {(load.location, load.quantity): load.range for load in result.equivalent_loads} | {result.name: 1}


def test_a_table_that_no_rotor_can_follow_is_warned_of():
    """Its thrust peaks at cut-out, so the fit ends at the narrowest blade, and that thrust no longer moves it."""
    rows = [{"wind_speed": 3, "rpm": 7, "thrust": 1e5}, {"wind_speed": 25, "rpm": 12, "thrust": 6e5}]
    warnings = screen.run(case_of(BASES["wind"], {"turbine.operating_table": rows})).warnings
    assert any("misses a thrust of turbine.operating_table" in warning for warning in warnings)


@cache
def usual(base):
    return figures(base)


@pytest.mark.slow
@pytest.mark.parametrize(("base", "changes"), TRIALS, ids=[f"{base}-{next(iter(c))}" for base, c in TRIALS])
def test_input_moves_the_result(base, changes):
    assert figures(base, changes) != pytest.approx(usual(base), rel=1e-7, abs=0)


def keys_along(value, path):
    for key in path.split("."):
        if isinstance(value, BaseModel):
            yield type(value), key
            value = getattr(value, "joint_class" if key == "class" else key)
        else:
            value = value[int(key) if isinstance(value, list) else key]


def test_every_key_is_on_trial():
    """A new key needs a row in CHANGES."""
    tried = {key for base, c in TRIALS for key in keys_along(case_of(BASES[base], c), next(iter(c)))}
    untried = {f"{block.__name__}.{key}" for block, key in schema_keys() - tried}
    # Any other format is refused. Sizing, strength and scenarios move no single run, and have their own test files.
    elsewhere = {f"{block.__name__}.{key}" for block, key in schema_keys(Sizing) | schema_keys(Strength)}
    elsewhere |= {"MarineGrowth.scenarios"}
    # Each takes a shell solution, so tests/shell tries them.
    elsewhere |= {"Joints.shell", *(f"{block.__name__}.{key}" for block, key in schema_keys(ShellJointInCase))}
    # These move the warnings and the verdict, which tests/readers/test_import_caveats.py checks.
    elsewhere |= {"Case.caveats", "Case.assumptions", "Caveat.note", "Caveat.blocks_pass", "Caveat.as_long_as"}
    elsewhere |= {f"{block.__name__}.{key}" for block in (GrowthPlan, Cleaning) for key in block.model_fields}
    assert untried == {"Case.format", "Case.sizing", "Case.strength", *elsewhere}
