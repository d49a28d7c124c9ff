"""Modes are named after where their energy is, whatever the overhang."""

import numpy as np
import pytest

import screen
from tests.helpers import JACKET, MODULUS, case_of, column, tube


def descriptions(source, changes=None, count=5):
    return [mode.description for mode in screen.modes(case_of(source, changes), count).modes]


def test_the_15_mw_turbine_sways_before_it_twists():
    assert descriptions("iea15-monopile") == ["bending in y", "bending in x", "torsion", "bending in y", "bending in x"]


@pytest.mark.parametrize("source", ["oc3-monopile", "oc4-jacket", JACKET], ids=["monopile", "oc4", "jacket"])
@pytest.mark.parametrize("offset", [[-10, 0, 2], [0, 10, 2], [-6, 8, 2]])
def test_an_overhang_leaves_the_first_pair_bending(source, offset):
    found = descriptions(source, {"structure.masses.top.offset": offset}, 8)
    assert sorted(found[:2]) == ["bending in x", "bending in y"]
    assert "torsion" in found[2:]


@pytest.mark.parametrize(("arm", "description"), [(4, "bending in y"), (6, "torsion")])
def test_a_mass_on_an_arm_is_named_by_the_softer_spring(arm, description):
    # Across the arm it moves by L³/3EI from bending and by a²L/GJ from twisting. They are equal at a = 5.06 m.
    _, second_moment = tube(1.0, 0.02)
    flexibility = 10**3 / (3 * MODULUS * second_moment) + arm**2 * 10 * 1.3 / (MODULUS * second_moment)
    frequency = 1 / (2 * np.pi * np.sqrt(1e6 * flexibility))
    case = case_of(column(0, 10), {"structure.masses.head": {"mass": 1e6, "offset": [arm, 0, 0]}})
    mode = min(screen.modes(case, 3).modes, key=lambda each: abs(each.frequency_hz - frequency))
    assert (mode.frequency_hz, mode.description) == (pytest.approx(frequency, rel=0.005), description)


def test_a_lattice_twists_with_no_twist_in_its_tubes():
    assert descriptions("lattice-tower", count=6) == [*["bending, repeated"] * 4, "torsion", "flattening"]
