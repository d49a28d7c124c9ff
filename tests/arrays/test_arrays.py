"""The operations that NumPy and JAX spell differently give the same on both."""

import numpy as np
import pytest

from screen.arrays.inversion import inverses
from screen.arrays.jax_setup import import_jax
from screen.arrays.loops import iterate_until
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
