"""SciPy loses the memory of a factorisation that is freed on another thread than the one that made it."""

from concurrent.futures import ThreadPoolExecutor
from threading import get_ident

import numpy as np
import pytest
from scipy.sparse import csc_array

from screen.structure import factorisation
from screen.structure.factorisation import SharedFactor

MATRIX = csc_array([[4.0, 2.0], [2.0, 3.0]])


def test_it_solves_on_another_thread():
    with ThreadPoolExecutor(1) as pool:
        factor = pool.submit(SharedFactor, MATRIX).result()
    assert factor.solve(np.array([8.0, 8.0])) == pytest.approx([1, 2])
    assert factor.pivots.prod() == pytest.approx(8)


@pytest.mark.slow  # where the types are not checked, which the spy would fail
def test_the_thread_that_makes_it_frees_it(monkeypatch):
    threads = []

    class Spy:
        def __init__(self, matrix):
            self.maker = get_ident()

        def __del__(self):
            threads.append((self.maker, get_ident()))

    with monkeypatch.context() as patch, ThreadPoolExecutor(1) as pool:
        patch.setattr(factorisation, "factorise", Spy)
        factor = pool.submit(SharedFactor, MATRIX).result()
    del factor
    SharedFactor(MATRIX)
    ((maker, freer),) = threads
    assert maker == freer
