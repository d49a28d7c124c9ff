"""Whole cases against an independent solver, OpenFAST and Fevåg (2012)."""

import pytest

import screen
from tests import references
from tests.helpers import case_of, table

SUBDYN = table("subdyn_modes.csv")


def label(*keys):
    return lambda row: "-".join(row[key] for key in keys)


@pytest.mark.parametrize("method", ["dirlik", "narrow-band"])
@pytest.mark.parametrize("name", references.REFERENCE_CASES)
def test_reference_cases(name, method):
    frequencies, damage = references.reference_case(name, method)
    assert frequencies < 0.005
    assert damage < 0.02


@pytest.mark.parametrize("row", [row for row in SUBDYN if row["interface"] == "free"], ids=label("model", "element"))
def test_substructure_mass_equals_subdyn(row):
    assert references.substructure(row)[0] < 0.001


# The 15 MW pile's reference has only one element a member.
@pytest.mark.parametrize(
    "row", [row for row in SUBDYN if row["model"] != "iea15_monopile"], ids=label("model", "element", "interface")
)
def test_first_ten_frequencies_equal_subdyn(row):
    assert references.substructure(row)[1] < 0.01


@pytest.mark.parametrize("row", table("hydrodyn_regular.csv"), ids=label("model", "marine_growth", "H_m", "T_s"))
def test_regular_wave_loads_equal_hydrodyn(row):
    size, phase = references.regular_wave(row)
    assert size < 0.02
    assert phase < 0.5


@pytest.mark.parametrize("name", references.COUPLED_FREQUENCY)
def test_first_frequency_equals_coupled_openfast(name):
    assert references.whole_frequency(name) < 0.03


def test_jacket_growth_and_flooding_equal_fast():
    mass = screen.modes(case_of("oc4-jacket")).mass_kg
    assert (mass.growth, mass.flooded, mass.point) == pytest.approx((180.7e3, 204.6e3, 666e3 + 349.4e3), rel=1e-3)


@pytest.mark.parametrize(("diameter", "wall"), references.FEVAG)
def test_fevag_frequency_drops(diameter, wall):
    assert references.fevag_drops(diameter, wall) < 0.2


@pytest.mark.slow
@pytest.mark.parametrize("key", references.REFINEMENTS)
@pytest.mark.parametrize("damping", [0.01, 0.003])
@pytest.mark.parametrize("name", references.REFINED_CASES)
def test_refinement_moves_no_governing_damage(name, damping, key):
    assert references.refinement(name, damping, key) < 0.02
