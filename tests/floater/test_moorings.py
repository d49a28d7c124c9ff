"""Mooring lines against MoorPy's figures for the OC4 semi-submersible, and against a chain integrated link by link."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.spatial.transform import Rotation

from screen.structure.floating.catenary import Catenary
from screen.structure.floating.moorings import Line, restraint
from tests.helpers import GRAVITY, SEAWATER, table

CHAIN = Catenary(835.35, (113.35 - SEAWATER * np.pi / 4 * 0.0766**2) * GRAVITY, 7.536e8)
TENDON = Catenary(185.9, 1000.0, 1.5e9)


def spread(turn=0.0):
    angles = np.radians([60, 180, 300]) + turn
    return [
        Line(f"line-{number}", CHAIN, np.array([837.6 * x, 837.6 * y, -200]), np.array([40.868 * x, 40.868 * y, -14]))
        for number, (x, y) in enumerate(zip(np.cos(angles), np.sin(angles), strict=True))
    ]


@pytest.mark.parametrize("row", table("floater/mooring.csv"), ids=lambda row: row["surge_m"])
def test_forces_tensions_and_stiffness_are_moorpys_on_the_seabed_and_lifted(row):
    found = restraint(spread(), np.array([float(row["surge_m"]), 0, 0, 0, 0, 0]))
    ours = [found.force[0], found.force[2], found.pulls[0].tension, found.pulls[1].tension, found.stiffness[0, 0]]
    theirs = [1000 * float(value) for value in list(row.values())[1:]]
    assert ours == pytest.approx(theirs, rel=0.005, abs=1)
    assert (found.pulls[1].lift > 0) == (float(row["surge_m"]) > 13)


def test_the_stiffness_at_rest_is_moorpys():
    stiffness = restraint(spread(), np.zeros(6)).stiffness
    found = stiffness[[0, 2, 4, 4, 5], [0, 2, 0, 4, 5]]
    assert found == pytest.approx([7.084e4, 1.914e4, -1.072e5, 8.724e7, 1.1697e8], rel=0.01)


@pytest.mark.parametrize(("line", "span", "height"), [(CHAIN, 700, 186), (CHAIN, 822, 186), (TENDON, 3, 186)])
def test_the_links_of_a_line_under_that_pull_end_at_the_fairlead(line, span, height):
    horizontal, vertical = line.pull(span, height)

    def along(distance, axis):
        pull = np.array([horizontal, max(vertical - line.weight * distance, 0.0)])
        return pull[axis] * (1 / np.linalg.norm(pull) + 1 / line.stiffness)

    touchdown = [min(vertical / line.weight, line.length)]
    reached = [quad(along, 0, line.length, (axis,), points=touchdown, limit=200)[0] for axis in (0, 1)]
    assert reached == pytest.approx([span, height], rel=1e-7)


def test_a_slack_line_hangs_straight_down():
    assert CHAIN.pull(500, 186) == pytest.approx((0, 186 * CHAIN.weight), rel=1e-3)


def test_an_upright_tendon_is_a_spring_and_a_pendulum():
    pull = Line("tendon", TENDON, np.array([0.0, 0, -200]), np.zeros(3)).pull(np.array([0.0, 0, -14]))
    mean_tension = TENDON.stiffness * (186 / TENDON.length - 1)
    assert pull.tension == pytest.approx(mean_tension + TENDON.weight * TENDON.length / 2)
    expected = [mean_tension / 186, mean_tension / 186, TENDON.stiffness / TENDON.length]
    assert np.diag(pull.stiffness) == pytest.approx(expected, rel=0.01)


def test_the_stiffness_is_the_derivative_of_the_force_at_any_offset():
    offset = np.array([9.0, -6, 1, 0.03, 0.08, -0.05])

    def moved(step):
        turn = Rotation.from_rotvec(step[3:]) * Rotation.from_rotvec(offset[3:])
        return restraint(spread(), np.r_[offset[:3] + step[:3], turn.as_rotvec()]).force

    differences = np.transpose([(moved(-step) - moved(step)) / 2e-5 for step in 1e-5 * np.eye(6)])
    assert restraint(spread(), offset).stiffness == pytest.approx(differences, rel=1e-4, abs=1)


def test_turning_the_lines_and_the_offset_turns_the_force():
    turn = np.kron(np.eye(2), Rotation.from_rotvec([0, 0, 0.7]).as_matrix())
    offset = np.array([9.0, -6, 1, 0.03, 0.08, -0.05])
    assert restraint(spread(0.7), turn @ offset).force == pytest.approx(turn @ restraint(spread(), offset).force)
