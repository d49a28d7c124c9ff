"""The simulated rotor against OpenFAST in turbulent wind. benchmarks/wind_simulation.py prints longer runs."""

import pytest

from tests.validate.wind_cases import REFERENCES, over_openfast


@pytest.mark.slow
@pytest.mark.parametrize("reference", REFERENCES, ids=lambda each: f"{each.support}, {each.wind_speed} m/s")
def test_the_equivalent_ranges_are_openfasts(reference):
    ratios = over_openfast(reference, seeds=1)["time-domain"]
    assert len(ratios) >= 5
    for load, ratio in ratios.items():
        lowest, highest = reference.limits(load)
        assert lowest < ratio < highest, load
