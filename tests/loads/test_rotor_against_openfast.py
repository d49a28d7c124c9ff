"""The rotor against OpenFAST in turbulent wind, and against the published tables in steady wind."""

import pytest

from tests import openfast_wind
from tests.helpers import table

LIMITS = {"FA": (0.9, 1.15), "SS": (0.75, 1.35), "torsion": (0.85, 1.25), "Fx": (0.85, 1.2)}
BEYOND_3_PER_CENT = {("nrel-5mw", "5"), ("nrel-5mw", "6"), ("nrel-5mw", "14"), ("nrel-5mw", "16"), ("iea-15mw", "25")}


@pytest.mark.parametrize(("name", "support", "speed"), openfast_wind.RUNS)
def test_equivalent_ranges(name, support, speed):
    ratios = openfast_wind.range_ratios(name, support, speed)
    assert len(ratios) >= 5
    for load, ratio in ratios.items():
        kind = load.split("_")[-1]
        low, high = (0.85, 1.2) if (kind, speed) == ("FA", 8) else LIMITS[kind]
        assert low < ratio < high, load


@pytest.mark.parametrize(
    ("name", "speed", "band"),
    [
        *(("oc3-wind-16", speed, band) for speed in (16, 22) for band in ("3P", "6P")),
        ("iea15-wind-12", 12, "3P"),
        pytest.param(
            "iea15-wind-12", 12, "6P", marks=pytest.mark.xfail(reason="Fz is just over 15 % low", strict=True)
        ),
    ],
)
def test_all_six_hub_loads_in_the_bands_of_the_turning_blades(name, speed, band):
    assert openfast_wind.hub_ratios(name, speed, band) == pytest.approx([1] * 6, abs=0.15)


def steady_rows():
    for row in table("wind/steady_coefficients.csv"):
        place = row["turbine"], row["wind_m_s"]
        misses = pytest.mark.xfail(place in BEYOND_3_PER_CENT, reason="3 to 4 % from the table", strict=True)
        yield pytest.param(row, marks=misses, id=" ".join(place))


@pytest.mark.parametrize("row", list(steady_rows()))
def test_steady_thrust_and_torque(row):
    shear = openfast_wind.TABLE_SHEAR[row["turbine"]]
    assert openfast_wind.steady_ratios(row, shear) == pytest.approx((1, 1), abs=0.03)
