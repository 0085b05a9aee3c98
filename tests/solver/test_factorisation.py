import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

from fea.solver.factorisation import Factorisation, SingularMatrix
from fea.solver.pattern import Pattern


@pytest.fixture(params=["default", "scipy"], autouse=True)
def solver(request, monkeypatch):
    monkeypatch.setenv("FEA_SOLVER", request.param)


def random_symmetric(seed, size=80):
    random = np.random.default_rng(seed)
    off_diagonal = sparse.triu(sparse.random_array((size, size), density=0.05, rng=random), 1)
    upper = sparse.csr_array(off_diagonal + sparse.diags_array(random.choice([-9, 9, 11, 12], size).astype(float)))
    upper.sort_indices()
    return upper, (upper + sparse.triu(upper, 1).T).toarray()


@pytest.mark.parametrize("seed", range(3))
def test_solution_and_inertia_agree_with_dense_algebra(seed):
    upper, dense = random_symmetric(seed)
    factors = Factorisation(upper, np.arange(80) // (1 + seed))
    for sign in (1, -1):
        assert factors.factorise(sign * upper.data) == np.sum(np.linalg.eigvalsh(sign * dense) < 0)
        assert factors.solve(np.arange(80.0)) == pytest.approx(np.linalg.solve(sign * dense, np.arange(80.0)), abs=1e-5)


def lattice(*sides):
    """Of springs between nodes that have three freedoms each."""
    network = sparse.csr_array((1, 1))
    for side in sides:
        network = sparse.kronsum(network, sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side)))
    whole = sparse.csr_array(sparse.kron(network, [[3, 1, 0.5], [1, 2, 1], [0.5, 1, 4]]))
    return sparse.triu(whole, format="csr"), whole


@pytest.mark.parametrize("threads", [2, 3, 8])
def test_threads_change_no_digit(threads, monkeypatch):
    upper, whole = lattice(40, 12, 6)
    loads, solutions = np.random.default_rng(0).standard_normal(upper.shape[0]), []
    for count in (1, threads):
        monkeypatch.setenv("NUMBA_NUM_THREADS", str(count))
        factors = Factorisation(upper, np.arange(upper.shape[0]) // 3)
        factors.factorise(upper.data)
        solutions.append(factors.solve(loads))
    assert whole @ solutions[0] == pytest.approx(loads, abs=1e-4)
    assert np.array_equal(*solutions)


def test_a_long_chain_of_springs_counts_its_modes_below_a_shift():
    """Their eigenvalues are 2 − 2 cos(k π/(n + 1))."""
    size, shift = 20_000, 1e-5
    upper = sparse.diags_array([2 - shift, -1.0], offsets=[0, 1], shape=(size, size), format="csr")
    below = np.sum(2 - 2 * np.cos(np.arange(1, size + 1) * np.pi / (size + 1)) < shift)
    assert Factorisation(upper, np.arange(size)).factorise(upper.data) == below


UNDER_A_CAP = """
import resource, psutil, numpy as np
from scipy import sparse
from fea.installation import explaining_missing_libraries
from fea.solver.factorisation import Factorisation
line = sparse.diags_array([-1.0, 2.1, -1.0], offsets=[-1, 0, 1], shape=(42, 42))
upper = sparse.csr_array(sparse.triu(sparse.kronsum(sparse.kronsum(line, line), line)))
Factorisation(one := sparse.csr_array([[2.0]]), np.arange(1)).factorise(one.data)
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 30_000_000,) * 2)
with explaining_missing_libraries():
    Factorisation(upper, np.arange(42**3)).factorise(upper.data)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
def test_lack_of_memory_is_not_taken_for_a_singular_matrix():
    child = subprocess.run([sys.executable, "-c", UNDER_A_CAP], capture_output=True, text=True)
    assert "OutOfMemory: There is not enough memory to solve for 74,088 unknowns" in child.stderr.splitlines()[-1]


@pytest.mark.parametrize("corner", [1.0, np.nan])
def test_a_singular_matrix_is_called_so(corner):
    upper = sparse.csr_array([[1.0, 1.0], [0.0, corner]])
    with pytest.raises(SingularMatrix):
        Factorisation(upper, np.arange(2)).factorise(upper.data)


def test_assembly_agrees_with_a_dense_sum():
    random = np.random.default_rng(0)
    equations = np.array([random.permutation(12)[:6] - 2 for _ in range(20)]).clip(-1)
    matrices = random.standard_normal((20, 6, 6))
    matrices += matrices.swapaxes(1, 2)
    dense = np.zeros((11, 11))  # the last row and column take the held freedoms
    np.add.at(dense, (equations[:, :, None], equations[:, None, :]), matrices)
    pattern = Pattern([equations], 10)
    values = pattern.assemble([np.ascontiguousarray(matrices[:, *np.triu_indices(6)])])
    assert pattern.multiply(values, np.arange(10.0)) == pytest.approx(dense[:10, :10] @ np.arange(10.0))
