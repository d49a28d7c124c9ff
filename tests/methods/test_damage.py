"""From the sea to a Miner sum, with the faults that users of other tools report."""

from math import gamma

import numpy as np
import pytest
from scipy.optimize import brentq

import screen
from screen.details.hot_spots import RING_INTERPOLATION
from screen.details.tube_stress import RING_ANGLES
from screen.pipeline.prepare import prepare
from tests.helpers import CUBIC, FRAME, GRAVITY, JACKET, PILE, SEAWATER, YEAR, case_of, column, damages, data_of, tube

DEPTH, HS, TP = 20.0, 3.0, 8.0
FREQUENCY = np.linspace(0.03, 0.8, 3001)
OMEGA = 2 * np.pi * FREQUENCY
NUMBER = np.array([brentq(lambda k, w=w: GRAVITY * k * np.tanh(k * DEPTH) - w**2, 1e-6, 10) for w in OMEGA])
SPECTRUM = 5 / 16 * HS**2 / TP**4 * FREQUENCY**-5 * np.exp(-1.25 * (TP * FREQUENCY) ** -4)
INERTIA = 2 * SEAWATER * np.pi / 4  # kg/m, of a tube 1 m wide
SECTION_MODULUS = tube(1.0, 0.02)[1] / 0.5

# Too stiff to vibrate, so that its stress is that of the load alone.
RIGID = data_of(
    column(-DEPTH, 5),
    {
        "structure.material.youngs_modulus": 1e16,
        "hydrodynamics": {"drag": 0, "stretching": "none"},
        "site": {"water_depth": DEPTH, "sea_states": [{"hs": HS, "tp": TP, "gamma": 1, "probability": 1}]},
        "fatigue.curves.cubic": CUBIC,
        "fatigue.welds.base": {"member": "column", "node": "foot", "curve": "cubic", "scf": 1.5},
    },
)
# The inertia load on the whole depth, per metre of wave amplitude.
SHEAR = INERTIA * OMEGA**2 / NUMBER
MOMENT = SHEAR * (DEPTH - np.tanh(NUMBER * DEPTH / 2) / NUMBER)


def rayleigh_sum(transfer, slope):
    """The sum of range^slope over twenty years."""
    m0, m2 = (np.trapezoid(SPECTRUM * transfer**2 * FREQUENCY**order, FREQUENCY) for order in (0, 2))
    return 20 * YEAR * np.sqrt(m2 / m0) * (2 * np.sqrt(2 * m0)) ** slope * gamma(1 + slope / 2)


def base_damage(changes=None):
    return damages(RIGID, changes, "narrow-band")["base"]


def test_damage_counts_ranges_in_megapascals_over_years_of_seconds():
    (detail,) = screen.run(case_of(RIGID), "narrow-band").details
    assert detail.damage == pytest.approx(rayleigh_sum(1.5e-6 * MOMENT / SECTION_MODULUS, 3) / 1e12, rel=2e-3)
    assert (detail.life_years, detail.utilisation) == pytest.approx((20 / detail.damage, 3 * detail.damage))


def test_equivalent_mudline_loads():
    result = screen.run(case_of(RIGID, {"site.wave_direction": 57}), "narrow-band")
    expected = {"moment": rayleigh_sum(MOMENT, 4), "shear": rayleigh_sum(SHEAR, 4)}
    found = {load.quantity: load.range for load in result.equivalent_loads}
    assert found == pytest.approx({name: (total / 1e7) ** 0.25 for name, total in expected.items()}, rel=1e-3)


def test_pile_heads_of_a_jacket_share_its_load():
    loads = screen.run(case_of(JACKET, {"site.wave_direction": 0})).equivalent_loads
    ranges = {(load.location, load.quantity): load.range for load in loads}
    for foot in ("Afoot", "Bfoot", "Cfoot", "Dfoot"):
        assert ranges[foot, "shear"] == pytest.approx(ranges["mudline", "shear"] / 4, rel=0.1)
        assert ranges[foot, "axial force"] == pytest.approx(ranges["mudline", "moment"] / (2 * 14), rel=0.15)


def test_end_forces_hold_the_members_own_load():
    """A clamped beam broadside to the waves has the end moment wL²/12."""
    changes = {"structure.nodes": {"foot": [0, -6, -4], "head": [0, 6, -4]}, "structure.supports.head": "fixed"}
    sideways = INERTIA * OMEGA**2 * np.cosh(NUMBER * (DEPTH - 4)) / np.sinh(NUMBER * DEPTH)
    expected = rayleigh_sum(1.5e-6 * sideways * 12**2 / 12 / SECTION_MODULUS, 3) / 1e12
    assert base_damage(changes) == pytest.approx(expected, rel=1e-3, abs=0)


@pytest.mark.parametrize(("second", "share"), [(90, 0.5), (180, 1), (40, np.cos(np.radians(20)) ** 3)])
def test_each_point_is_summed_over_the_seas_before_the_worst_is_taken(second, share):
    directions = [{"direction": angle, "probability": 0.5} for angle in (0, second)]
    assert base_damage({"site.wave_direction": directions}) == pytest.approx(share * base_damage(), rel=3e-3)


@pytest.mark.parametrize("exponent", [2, 8])
def test_spreading_leaves_its_share_of_the_variance_in_line(exponent):
    share = ((exponent + 1) / (exponent + 2)) ** 1.5
    assert base_damage({"site.spreading": exponent}) == pytest.approx(share * base_damage(), rel=1e-6)


@pytest.mark.parametrize("slope", [3, 4, 5])
def test_worst_point_between_the_spots_of_a_ring(slope):
    for direction in np.linspace(0, np.pi / 8, 19):
        around = np.abs(np.cos(RING_ANGLES - direction)) ** slope @ RING_INTERPOLATION
        assert around.max() == pytest.approx(1, rel=3e-3)


def test_damage_by_sea_state_and_direction_equals_separate_runs():
    seas = [
        {"hs": 2, "tp": 6, "probability": 0.7},
        {"hs": 4, "tp": 9, "direction": 180, "probability": 0.1},
        {"hs": 3, "tp": 7, "probability": 0.2},
    ]
    result = screen.run(case_of(RIGID, {"site.sea_states": seas}), "narrow-band")
    alone = [sea["probability"] * base_damage({"site.sea_states": [sea | {"probability": 1}]}) for sea in seas]
    assert result.details[0].damage_by_sea_state == pytest.approx(alone, rel=1e-6)
    assert result.directions_deg == [0, 180]
    assert result.details[0].damage_by_direction == pytest.approx([alone[0] + alone[2], alone[1]], rel=1e-6)


def test_an_unstressed_weld_has_no_damage_and_no_life():
    changes = {
        "structure.nodes.mast": [0, 0, 9],
        "structure.members.dry": {"nodes": ["head", "mast"], "section": "tube"},
        "structure.supports.head": "fixed",
        "fatigue.welds.dry": {"member": "dry", "node": "head", "curve": "cubic"},
    }
    last = screen.run(case_of(RIGID, changes)).details[-1]
    assert (last.name, last.damage, last.life_years) == ("dry", 0, None)


def test_wide_band_estimators_lie_below_the_narrow_band():
    narrow = damages(FRAME, method="narrow-band")
    for method in ("dirlik", "tovo-benasciutti"):
        assert all(0.75 < damage / narrow[name] < 1 for name, damage in damages(FRAME, method=method).items())


def test_zone_sets_the_curve_and_the_factor():
    changes = {
        "structure.monopile.penetration": 30,
        "site.soil": [{"depth": 30, "sand": {"friction_angle": 35}}],
        "fatigue.design_fatigue_factor": {"atmospheric": 1, "splash": 2, "submerged": 4, "buried": 8},
        "fatigue.environments": None,
    }
    details = prepare(case_of("oc3-monopile", changes)).catalogue.details
    found = {detail.position[2]: (detail.curve_name, detail.design_fatigue_factor) for detail in details}
    assert [found[z] for z in (5, 0, -5, -20, -25)] == [
        ("dnv-2016/D/air", 1),
        ("dnv-2016/D/free-corrosion", 2),
        ("dnv-2016/D/seawater-cp", 4),
        ("dnv-2016/D/seawater-cp", 8),
        ("dnv-2016/D/seawater-cp", 8),
    ]


def test_a_spot_on_the_neutral_axis_does_not_spoil_its_weld():
    """Its variance can round to just below zero."""
    along, oblique = (damages(PILE, {"hydrodynamics.drag": 1, "site.wave_direction": angle}) for angle in (0, 45))
    assert oblique == pytest.approx(along, rel=1e-6)
