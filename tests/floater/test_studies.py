"""Every command on a hull, and the properties that any hull must have."""

import copy

import numpy as np
import pytest

import screen
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from screen.studies.gradient import disagreement
from tests.floater.cases import SPAR, STRIPS, TURBINE, sea, transfer
from tests.helpers import case_of, damages, data_of, tube

SEMI = STRIPS | sea(3, 8)
END = {"member": "cross-2", "node": "cross-2-main", "curve": "dnv-2016/T"}


def turned(data, degrees):
    data, (cos, sin) = copy.deepcopy(data), (np.cos(np.radians(degrees)), np.sin(np.radians(degrees)))

    def turn(x, y, *height):
        return [float(cos * x - sin * y), float(sin * x + cos * y), *height]

    hull = data["structure"]["hull"]
    hull["columns"] = {name: each | {"position": turn(*each["position"])} for name, each in hull["columns"].items()}
    lines = reversed(hull["moorings"].items())
    hull["moorings"] = {name: each | {key: turn(*each[key]) for key in ("fairlead", "anchor")} for name, each in lines}
    data["site"]["wave_direction"] += degrees
    return data


def test_turning_the_hull_with_its_sea_and_reordering_its_lines_changes_no_damage():
    round_top = {"structure.masses.top": {"mass": 3.5e5}, "site.wave_direction": 20, "site.current": {"speed": 0.5}}
    data = data_of("oc4-semi", SEMI | round_top)
    assert damages(turned(data, 47)) == pytest.approx(damages(data), rel=0.005, abs=1e-6)


@pytest.mark.parametrize("growth", [0.0, 0.2])
def test_in_very_long_waves_a_hull_rides_the_surface(growth):
    changes = sea(1, 30) | {"analysis.frequency_range": [0.02, 0.036], "marine_growth.zones.0.thickness": growth}
    case = case_of("oc4-semi", STRIPS | changes)
    prepared = prepare(case)
    longest = prepared.structure.column_flow.flow.omega[:1] / (2 * np.pi)
    heave = transfer(prepared, solve(prepared), longest, motions=True)[2, 0]
    hull = screen.modes(case).flotation
    waterplane = hull.hydrostatic_stiffness[2][2]
    assert heave == pytest.approx(waterplane / (waterplane + hull.mooring_stiffness[2][2]), abs=0.01)


def test_a_brace_end_has_an_assumed_scf_that_blocks_a_pass_until_one_is_given():
    assumed = screen.run(case_of("oc4-semi", SEMI | {"fatigue.joints.scf_on_columns": None}))
    assert [caveat.name for caveat in assumed.caveats if caveat.blocks_pass] == ["assumed-scf-on-columns"]
    ends = [detail for detail in assumed.details if detail.kind == "brace"]
    assert len(ends) == 30
    assert {detail.scf["weld"] for detail in ends} == {4.0}
    assert not screen.run(case_of("oc4-semi", SEMI)).caveats


def test_a_brace_end_takes_read_out_points_with_influence_factors():
    area, second_moment = tube(1.6, 0.0175)
    factors = {"Fx": f"{3 / area} Pa/N", "My": f"{3 * 0.8 / second_moment} Pa/Nm"}
    opposite = factors | {"My": f"{-3 * 0.8 / second_moment} Pa/Nm"}
    points = {"heel": END | {"factors": {"cross-2": factors}}, "toe": END | {"factors": {"cross-2": opposite}}}
    ring, found = damages("oc4-semi", SEMI), damages("oc4-semi", SEMI | {"fatigue.points": points})
    assert "cross-2@cross-2-main" not in found
    # The waves run along this brace, so its worst point lies in its upright plane.
    assert max(found["heel"], found["toe"]) == pytest.approx(ring["cross-2@cross-2-main"], rel=0.005)


@pytest.mark.slow
def test_a_quick_pitch_loop_leaves_the_hull_undamped_above_rated_wind_and_a_slow_one_does_not():
    def run(frequency):
        changes = {"turbine": TURBINE | {"controller_frequency": frequency}} | sea(2, 7, wind_speed=14)
        return screen.run(case_of("oc4-semi", STRIPS | changes))

    quick, slow = run(0.05), run(0.02)
    assert any("leaves the hull's pitch or surge without damping at 14 m/s" in each for each in quick.warnings)
    assert quick.details[0].needs_validation
    assert not any("without damping" in warning for warning in slow.warnings)
    assert "constant torque" in slow.conventions["rotor"]


def test_a_lines_tension_varies_by_its_slope_times_the_motion():
    """With the fairleads at the origin, and lines so steep that the waves' heave alone stretches them."""
    tendon = {"fairlead": [0, 0, 0], "anchor": [0, 0], "length": 300, "mass": 10, "diameter": 0.05, "stiffness": 3e7}
    changes = {"structure.hull.moorings": {"tendon": tendon}, "structure.hull.added_stiffness": [0, 0, 0, 0, 0, 1e8]}
    hull = screen.run(case_of(SPAR, changes)).hull
    assert hull.tensions[0].deviations[0] == pytest.approx(3e7 / 300 * hull.motions[2].deviations[0], rel=1e-3)


def test_hapels_method_and_a_columns_diameter_are_refused():
    with pytest.raises(screen.InputError, match="Hapel's method takes a structure as at rest"):
        screen.run(case_of(SPAR), "hapel")
    with pytest.raises(screen.InputError, match="needs a new panel solution"):
        screen.size(case_of(SPAR, {"sizing.variables": ["structure.sections.wide.diameter"]}))
    model = screen.build_model(case_of(SPAR))
    assert "structure.sections.wide.diameter" not in model.design
    with pytest.raises(screen.InputError, match="needs a new panel solution"):
        model({"structure.sections.wide.diameter": 11.0})


@pytest.mark.slow
def test_the_gradient_in_walls_and_growth_is_that_of_finite_differences():
    changes = SEMI | {"marine_growth.zones.0.thickness": 0.05, "site.wave_direction": 20}
    result = screen.gradient(case_of("oc4-semi", changes), verify=True)
    assert max(disagreement(result.gradient, result.finite_differences, result.values).values()) < 2e-3
    assert result.gradient["marine_growth.zones.0.thickness"]
    assert result.gradient["structure.sections.base.thickness"]
    assert "structure.sections.base.diameter" not in result.gradient
    assert result.frequency_hz > 0.3
    assert any("new panel solution" in warning for warning in result.warnings)


@pytest.mark.slow
def test_sizing_thickens_a_spar_until_it_passes_and_keeps_the_draft():
    changes = sea(1.5, 7) | {"sizing.frequency_window": [0.3, 1.0], "fatigue.environments.splash": "air"}
    result = screen.size(case_of(SPAR, changes))
    assert result.feasible
    assert 0.8 < result.max_utilisation <= 1
    assert result.mass_kg > result.initial_mass_kg
    assert screen.modes(result.case).flotation.offset_at_rest["heave"] == pytest.approx(0, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "shown"),
    [
        (["run"], "Tensions at the fairleads"),
        (["modes"], "The hull in still water"),
        (["growth", "--thickness", "0,0.1"], "First frequency"),
        (["validate", "--seeds", "2", "--duration", "100"], "Screening gives"),
    ],
    ids=["run", "modes", "growth", "validate"],
)
def test_a_command_prints_and_reports_a_hull(cli, tmp_path, command, shown):
    settings = ["--set", "structure.hull.flow=strips", "--set", "site.sea_states=[{hs: 3, tp: 8, probability: 1}]"]
    outcome = cli(command[0], "oc4-semi", *command[1:], *settings, "--report", "page.html")
    assert outcome.status == 0
    assert shown in outcome.out
    assert shown in (tmp_path / "page.html").read_text("utf-8")
