"""Rainflow counting against ASTM E1049-85 and the `rainflow` package."""

from collections import Counter

import numpy as np
import pytest
import rainflow as peer

import screen
from screen.fatigue.curves import SnCurve
from screen.fatigue.rainflow import SpotCounter
from validate import rainflow


def test_the_example_of_astm_e1049():
    cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    totals = Counter()
    for size, count in zip(cycles.ranges, cycles.counts, strict=True):
        totals[size] += count
    assert totals == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}


@pytest.mark.parametrize("seed", range(30))
def test_equals_the_rainflow_package_cycle_for_cycle(seed):
    random = np.random.default_rng(seed)
    length = random.integers(10, 400)
    plateaus = np.repeat(random.integers(0, 5, length), random.integers(1, 4, length))
    for series in (random.normal(size=length), random.normal(size=length).cumsum(), plateaus):
        assert list(zip(*rainflow(series), strict=True)) == [cycle[:3] for cycle in peer.extract_cycles(series)]


def test_a_constant_has_no_cycle_and_a_ramp_has_half_of_one():
    assert rainflow([2, 2, 2]).ranges.size == rainflow([2]).ranges.size == 0
    assert [column.tolist() for column in rainflow([0, 1, 1, 4])] == [[4], [2], [0.5]]


@pytest.mark.parametrize("series", [[], [1, np.nan, 2], [[1, 2], [3, 4]]])
def test_refuses_what_cannot_be_counted(series):
    with pytest.raises(screen.InputError):
        rainflow(series)


@pytest.mark.parametrize("curve", [SnCurve(3, 1e12, 5, 1.6e15, 40, 10), SnCurve(3.5, 1e13, 4, 1e13 * 40**0.5, 40)])
@pytest.mark.parametrize("pieces", [1, 7, 600])
def test_counting_in_pieces_changes_nothing(curve, pieces):
    random = np.random.default_rng(1)
    # A decaying swing never closes, so it makes the stack outgrow a piece.
    decaying = (-1.0) ** np.arange(600) * np.linspace(90, 1, 600)
    forces = np.stack([random.integers(-4, 5, 600) * 8.0, random.normal(0, 20, 600), decaying])[None]
    counter = SpotCounter(np.eye(3)[None], [curve], binned=1)
    for number, piece in enumerate(np.array_split(forces, pieces, axis=2), start=1):
        counter.add(piece, last=number == pieces)
    for spot, series in enumerate(forces[0]):
        sizes, counts = np.array(peer.count_cycles(series)).T
        assert counter.damage[0, spot] == pytest.approx(counts @ curve.damage(sizes), rel=1e-12)
        assert counter.histogram[0, spot].sum() == counts[sizes >= 0.1].sum()
