"""The smooth stand-ins for an S-N curve's knee and cut-off, against sums over single cycles."""

import numpy as np
import pytest

from screen.fatigue.curves import SnCurve

KNEE, CUTOFF = 50.0, 25.0
CURVE = SnCurve(3, KNEE**3, 5, KNEE**5, KNEE, CUTOFF)
RANGES = np.linspace(0, 400, 40_001)


def rayleigh_density(deviation):
    """But for a constant factor."""
    return RANGES * np.exp(-(RANGES**2) / (8 * deviation**2))


@pytest.mark.parametrize("deviation", [7.0, 10.0, 20.0])
def test_the_share_above_the_knee_is_that_of_the_damage_at_the_mean_slope(deviation):
    damage = rayleigh_density(deviation) * RANGES**4
    expected = damage[RANGES > KNEE].sum() / damage.sum()
    assert CURVE.share_above_knee(np.array([deviation**2])) == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize("deviation", [4.0, 6.0, 20.0])
def test_fading_the_cutoff_in_nearly_keeps_the_damage_of_a_spectrum_of_ranges(deviation):
    density = rayleigh_density(deviation)
    assert density @ CURVE.class_damage(RANGES) == pytest.approx(density @ CURVE.damage(RANGES), rel=0.06)
