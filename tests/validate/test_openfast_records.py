"""The simulation against OpenFAST's whole model in the same sea: the table in docs/theory/validation.md."""

import re
from pathlib import Path

import numpy as np
import pytest

import validate
from tests.helpers import DATA

PAGE = Path(__file__).parents[2] / "docs/theory/validation.md"
# Of OpenFAST's mudline moment in N·m: the standard deviation, and the equivalent range for m = 4 at 1 Hz.
OPENFAST = {"oc3-monopile": (7.075e6, 15.22e6), "oc4-jacket": (8.593e6, 18.40e6)}


def record_of(example):
    return DATA / f"coupled_{example.replace('-', '_')}.csv"


@pytest.mark.parametrize("example", OPENFAST)
def test_the_records_hold_openfasts_figures(example):
    time, _, moment = np.loadtxt(record_of(example), delimiter=",", skiprows=1, unpack=True)
    duration = len(time) * (time[1] - time[0])
    cycles = validate.rainflow(moment)
    equivalent_range = (cycles.counts @ cycles.ranges**4 / duration) ** (1 / 4)
    assert (moment.std(), equivalent_range) == pytest.approx(OPENFAST[example], rel=5e-4)


@pytest.mark.parametrize("example", OPENFAST)
def test_the_mudline_moment_is_openfasts(cli, example):
    spread, equivalent_range = OPENFAST[example]
    unstretched = ["--set", "hydrodynamics.stretching=none"]
    moment = cli("validate", example, "--elevation", record_of(example), *unstretched, "--json").json["loads"][0]
    assert moment["standard_deviation"] == pytest.approx(spread, rel=0.04)
    assert moment["equivalent_range_1hz"] == pytest.approx(equivalent_range, rel=0.05)

    row = re.search(rf"^\| `{example}` \|(.*MN·m.*)$", PAGE.read_text("utf-8"), re.MULTILINE)[1]
    documented = [1e6 * float(figure) for figure in re.findall(r"[\d.]+", row)]
    found = [moment["standard_deviation"], spread, moment["equivalent_range_1hz"], equivalent_range]
    assert found == pytest.approx(documented, rel=0.004)  # the page rounds to three digits
