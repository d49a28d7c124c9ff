"""The operations that NumPy and JAX spell differently give the same on both."""

import numpy as np
import pytest

from screen.arrays.extremes import largest, least
from screen.arrays.inversion import inverses
from screen.arrays.jax_setup import import_jax
from screen.arrays.loops import CACHED_NUMBERS, in_blocks, iterate_until
from screen.errors import ConvergenceError


def test_jax_inverts_a_stack_without_lapack_whose_threads_can_wait_for_ever():
    jax, random = import_jax(), np.random.default_rng(0)
    coupling = random.normal(size=(4, 3, 9, 9))
    stiffness = np.diag(np.linspace(-4, 4, 9))  # one mode exactly at its resonance
    matrices = stiffness + 0.01j * coupling @ coupling.swapaxes(2, 3)
    assert np.asarray(jax.jit(inverses)(matrices)) == pytest.approx(np.linalg.inv(matrices), rel=1e-9)
    assert "lapack" not in jax.jit(inverses).lower(matrices).as_text()


def halved(start, counts):
    return iterate_until(lambda x: x / 2, start, lambda old, new: old - new < 0.01, counts, "it never settles")


@pytest.mark.parametrize(("counts", "expected"), [(range(2, 20), 2.0**-7), (range(9, 20), 2.0**-9)])
def test_an_iteration_takes_the_fewest_steps_after_which_it_has_settled(counts, expected):
    assert halved(np.float64(1), counts) == expected
    assert import_jax().jit(lambda start: halved(start, counts))(1.0) == expected


def test_one_that_never_settles_raises_and_when_compiled_gives_nan():
    with pytest.raises(ConvergenceError, match="never settles"):
        halved(np.float64(1), range(2, 7))
    assert np.isnan(import_jax().jit(lambda start: halved(start, range(2, 7)))(1.0))


def test_the_named_axes_are_checked_in_these_tests():
    with pytest.raises(TypeError, match="size size"):
        inverses(np.ones((2, 3), complex))


def test_the_largest_takes_the_mean_slope_of_values_that_differ_only_by_rounding():
    jax = import_jax()
    values = np.array([[1.0, 3.0, 3.0 * (1 - 1e-15)], [-np.inf, 2.0, -5.0]])
    changes = np.array([[100.0, 1.0, 2.0], [7.0, 8.0, 9.0]])
    top, slope = jax.jvp(lambda each: largest(each, axis=1), (values,), (changes,))
    assert (top.tolist(), slope.tolist()) == ([3.0, 2.0], [1.5, 8.0])
    assert jax.grad(lambda each: least(each, axis=0))(values[0]).tolist() == [1.0, 0.0, 0.0]


def test_a_compiled_loop_over_blocks_gives_the_values_and_slopes_of_the_whole():
    jax = import_jax()
    rows = np.random.default_rng(0).normal(size=(23, 3))

    def in_unequal_blocks(array):
        return in_blocks(lambda some: some**3, array, row_size=CACHED_NUMBERS // 2)

    assert "scan" in str(jax.make_jaxpr(in_unequal_blocks)(rows))
    assert np.allclose(jax.jit(in_unequal_blocks)(rows), rows**3)
    assert np.allclose(jax.grad(lambda array: in_unequal_blocks(array).sum())(rows), 3 * rows**2)
