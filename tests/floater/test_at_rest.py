"""Hydrostatics, ballast, mean offsets and refusals: against the OC4 semi-submersible's figures, and closed forms."""

import numpy as np
import pytest

import screen
from screen.loads.hull.offsets import offset_under
from screen.pipeline.prepare import prepare
from screen.structure.floating.hydrostatics import hydrostatics
from screen.structure.floating.moorings import restraint
from screen.structure.floating.preparation import mooring_lines
from screen.structure.model import build_beam_model
from tests.floater.cases import BRACE_OF, SPAR, STRIPS, TURBINE, brace_forces, reading, sea
from tests.helpers import GRAVITY, SEAWATER, case_of, table

COLUMN = "structure.hull.columns.spar"


def test_mass_volume_and_stiffness_are_those_of_the_openfast_model():
    files = {row["quantity"]: float(row["openfast_files"] or "nan") for row in table("floater/properties.csv")}
    result = screen.modes(case_of("oc4-semi", STRIPS))
    hull, stiffness = result.flotation, result.flotation.hydrostatic_stiffness
    assert hull.mass_kg == pytest.approx(files["system mass"], rel=0.005)
    assert hull.ballast_kg == pytest.approx(files["ballast water"], rel=0.005)
    assert result.mass_kg.steel == pytest.approx(files["platform steel mass"] + files["tower mass"], rel=0.005)
    assert hull.displaced_volume_m3 == pytest.approx(files["displaced volume"], rel=0.005)
    assert hull.centre_of_mass[2] == pytest.approx(files["system centre of mass z"], rel=0.005)
    assert stiffness[2][2] == pytest.approx(files["hydrostatic C33"], rel=0.01)
    without_weight = stiffness[4][4] + GRAVITY * hull.mass_kg * hull.centre_of_mass[2]
    assert without_weight == pytest.approx(files["hydrostatic C55 without weight"], rel=0.02)
    assert list(hull.line_tensions_n.values()) == pytest.approx([1.109e6] * 3, rel=0.005)
    assert [mode.kind for mode in result.modes[:7]] == ["rigid"] * 6 + ["global"]
    assert any("0.4 to 7 times" in warning for warning in result.warnings)


@pytest.mark.parametrize("row", table("floater/offsets_raft.csv"), ids=lambda row: row["wind_m_s"])
def test_the_mean_offset_under_a_rotors_load_is_rafts(row):
    case = case_of("oc4-semi", STRIPS)
    structure, lines = build_beam_model(case), mooring_lines(case)
    load = 1000 * np.array([float(row["Fx_kN"]), 0, float(row["Fz_kN"]), 0, float(row["My_about_origin_kNm"]), 0])
    offset = offset_under(hydrostatics(structure.mesh, structure.beams, structure.design), lines, load)
    held = restraint(lines, offset)
    ours = [offset[0], np.degrees(offset[4]), held.pulls[1].tension / 1000, held.stiffness[0, 0] / 1000]
    keys = ["surge_m", "pitch_deg", "tension_line2_kN", "surge_stiffness_kN_per_m"]
    assert ours == pytest.approx([float(row[key]) for key in keys], rel=0.05)


def test_a_steady_thrust_tilts_the_hull_and_loads_its_braces_as_in_the_reference():
    prepared = prepare(case_of("oc4-semi", STRIPS | {"turbine": TURBINE} | sea(1, 6, wind_speed=11.4)))
    solution = reading(prepared, [brace_forces(prepared, number)[0] for number in BRACE_OF])
    at_hub = 1e5 * np.array([1, 0, 0, 0, 90 - 87.6, 0, 0, 0])
    found = solution.loads["rotor"].response.static_readings(at_hub[:, None])[:, 0] / 1000
    expected = [
        float(row["N_kN_per_100kN_thrust"]) for row in table("floater/members.csv") if int(row["id"]) in BRACE_OF
    ]
    # The reference drifts, where our lines hold the hull. That moves each force by up to 1 % of the largest.
    assert found == pytest.approx(expected, rel=0.1, abs=0.01 * np.abs(expected).max())
    # RAFT's rotor gives 647 kN at this wind, with no drag on the tower.
    surge, *_, pitch, _ = prepared.offsets.offsets[0]
    assert 8.0 < surge < 9.6
    assert 3.2 < np.degrees(pitch) < 3.9


def test_a_current_pushes_a_spar_by_its_drag_over_the_moorings_stiffness():
    changes = {"site.current": {"speed": 0.3, "exponent": 0}, "marine_growth": None}
    hull = screen.run(case_of(SPAR, changes)).hull
    drag = SEAWATER / 2 * 0.6 * 0.3**2 * np.array([78 * 10, 8 * 8.5, 4 * 7])
    load = [drag.sum(), drag @ [-51, -8.1, -2]]
    stiffness = np.add(hull.flotation.hydrostatic_stiffness, hull.flotation.mooring_stiffness)[np.ix_([0, 4], [0, 4])]
    assert hull.motions[0].means[0] == pytest.approx(np.linalg.solve(stiffness, load)[0], rel=0.01)


def test_a_tapered_spar_has_the_waterplane_of_its_neck_and_level_ballast_holds_its_draft():
    result = screen.modes(case_of(SPAR, {"marine_growth": None}))
    hull = result.flotation
    volume = np.pi / 4 * (78 * 10**2 + 8 * (10**2 + 10 * 7 + 7**2) / 3 + 4 * 7**2)
    waterplane = SEAWATER * GRAVITY * np.pi / 4 * 7**2
    assert hull.displaced_volume_m3 == pytest.approx(volume, rel=1e-4)
    assert hull.hydrostatic_stiffness[2][2] == pytest.approx(waterplane, rel=1e-9)
    assert hull.offset_at_rest["heave"] == pytest.approx(0, abs=1e-6)
    height = np.pi / 64 * 7**4 / volume + hull.centre_of_buoyancy[2] - hull.centre_of_mass[2]
    assert hull.metacentric_height_m == pytest.approx(height, rel=1e-4)
    added = SEAWATER * 4 / 3 * (5**3 + 5**3 - 3.5**3)
    omega = np.sqrt((waterplane + hull.mooring_stiffness[2][2]) / (hull.mass_kg + added))
    (heave,) = (mode for mode in result.modes if mode.description == "heave")
    assert heave.frequency_hz == pytest.approx(omega / (2 * np.pi), rel=1e-3)


def test_added_stiffness_gives_a_spar_its_period_in_yaw():
    def yaw(changes):
        result = screen.modes(case_of(SPAR, changes))
        (mode,) = (mode for mode in result.modes if mode.description == "yaw")
        return mode.frequency_hz, result.flotation.mooring_stiffness[5][5]

    (bare, of_lines), (stiffened, _) = yaw({}), yaw({"structure.hull.added_stiffness": [0, 0, 0, 0, 0, 5e7]})
    assert stiffened / bare == pytest.approx(np.sqrt(1 + 5e7 / of_lines), rel=0.005)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({f"{COLUMN}.ballast.0.top": -50, f"{COLUMN}.ballast.1.bottom": -50}, r"sinks by .* weighs 1\d,\d+ t"),
        ({f"{COLUMN}.ballast": []}, "rises by .* Add ballast"),
        ({f"{COLUMN}.ballast": [{"bottom": -65, "top": "level"}]}, "capsizes, for its metacentric height is -"),
        ({"structure.masses.top.offset": [60, 0, 0]}, "lists by .* at rest"),
        ({f"structure.hull.moorings.line-{line}.length": 2000 for line in range(4)}, "free to drift"),
        ({"structure.hull.moorings.line-0.length": 500}, "cannot reach the anchor"),
        ({"structure.hull.moorings.line-0": None}, r"do not balance: in still water the hull drifts \d+"),
        ({"structure.hull.moorings.line-0.fairlead": [400, 0, -60]}, "400 m from the nearest column"),
        ({"structure.hull.added_stiffness": [0, 0, -1e7, 0, 0, 0]}, "Check its signs"),
        ({f"{COLUMN}.ballast.1.top": -55.5, f"{COLUMN}.parts.2.top": 1}, "puts the top of 'spar' under water"),
        ({"structure.hull.moorings.line-0.mass": 2}, "line-0: floats"),
        ({f"{COLUMN}.bottom": -330}, "under the seabed"),
        ({f"{COLUMN}.ballast.1.bottom": -80}, "ballast: overlaps"),
        ({f"{COLUMN}.parts.1.top": -20}, "List parts upwards"),
        ({"structure.hull.tower_on": "spra"}, "no column is named 'spra'"),
        ({"structure.supports": {"spar-keel": "fixed"}}, "mooring lines alone"),
        ({"structure.gravity_stiffness": False}, "keeps a hull upright"),
        ({"hydrodynamics.drag": "roughness"}, "hold for fixed members"),
        ({"analysis.nonlinear_correction": False}, "always linearised"),
        ({"fatigue.joints.scf_on_columns": 3}, "no effect without a hull's braces"),
        ({"structure.hull.added_damping": [0, -1, 0, 0, 0, 0]}, "would drive the hull"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(screen.InputError, match=message):
        screen.modes(case_of(SPAR, changes))


def test_a_hull_that_floats_off_its_drawn_draft_is_warned_of():
    warnings = screen.modes(case_of(SPAR, {f"{COLUMN}.ballast.1.top": -57})).warnings
    assert any("than it is drawn" in warning for warning in warnings)


def test_panels_without_capytaine_say_how_to_get_it(monkeypatch):
    monkeypatch.setattr("screen.structure.floating.kept_flow.find_spec", lambda name: None)
    with pytest.raises(screen.InputError, match=r"pip install 'owt-screen\[floating\]'"):
        screen.modes(case_of(SPAR, {"structure.hull.flow": "panels", "site.water_depth": 321}))


def test_unequal_lines_hold_the_hull_where_their_pulls_balance():
    case = case_of(SPAR, {"structure.hull.moorings.line-0.length": 920})
    offsets = prepare(case).offsets
    pulls = offsets.restraints[0].pulls
    assert offsets.offsets[0, 0] < -5
    assert abs(sum(pull.force[0] for pull in pulls)) < 1e-6 * pulls[0].tension
    assert any("The lines do not balance" in warning for warning in screen.modes(case).warnings)


@pytest.mark.slow
def test_a_column_that_the_crests_pass_over_is_warned_of():
    for height, expected in [(10, False), (11, True)]:
        result = screen.run(case_of(SPAR, {"site.sea_states.0.hs": height, "site.sea_states.0.tp": 14}))
        assert any("pass over the top of spar" in warning for warning in result.warnings) == expected


def test_a_brace_through_a_third_column_is_refused():
    with pytest.raises(screen.InputError, match="passes through 'main'"):
        screen.load_case("oc4-semi", STRIPS | {"structure.hull.columns.col1.position": [28.87, 0]})


def test_ballast_that_does_not_turn_leaves_out_its_polar_inertia():
    """The yaw's ω² is k/J, and a solid cylinder adds m r²/2 to J."""
    fixed = {f"{COLUMN}.ballast_turns": False}
    turning, still = (screen.modes(case_of(SPAR, changes)) for changes in ({}, fixed))
    omega = [
        2 * np.pi * next(m.frequency_hz for m in each.modes if m.description == "yaw") for each in (turning, still)
    ]
    stiffness = turning.flotation.mooring_stiffness[5][5]
    polar = turning.flotation.ballast_kg * (5 - 0.06) ** 2 / 2
    assert stiffness / omega[0] ** 2 - stiffness / omega[1] ** 2 == pytest.approx(polar, rel=0.02)


def test_lines_that_steel_could_not_bear_are_warned_of():
    def warned(changes):
        return any("only a fibre rope" in warning for warning in screen.modes(case_of("oc4-semi", changes)).warnings)

    assert not warned(STRIPS)
    assert warned(STRIPS | {f"structure.hull.moorings.line-{number}.length": 800 for number in "123"})


def test_added_damping_that_would_feed_energy_in_is_refused():
    damping = 1e5 * np.eye(6)
    damping[0, 4] = damping[4, 0] = 1e8
    with pytest.raises(screen.InputError, match="couples row 1 and column 5"):
        case_of(SPAR, {"structure.hull.added_damping": damping.tolist()})
