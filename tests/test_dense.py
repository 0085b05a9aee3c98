import numba
import numpy as np
import pytest

from fea.dense import STRIP, add_to_strip, padded


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("size", [3, 33, 54])
def test_strips_add_up_to_the_upper_triangle_of_a_product(size, compiled):
    rows, columns = padded(size)
    B, DB = np.random.default_rng(size).standard_normal((2, 7, columns))
    matrix, add = np.ones((rows, columns)), compiled_add if compiled else add_to_strip
    for i in range(0, rows, STRIP):
        add(matrix, i, B, i, DB, len(B))
    assert np.triu(matrix) == pytest.approx(np.triu(1 + B.T @ DB)[:rows])


@numba.njit
def compiled_add(matrix, i, weights, first, rows, count):
    add_to_strip(matrix, i, weights, first, rows, count)
