"""Factorises symmetric, possibly indefinite matrices: by nested condensation, or on request with SciPy's SuperLU."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fea.arrays import Floats, Ints
from fea.errors import InputError
from fea.installation import LESS_MEMORY
from fea.solver.condensation.solver import Condensation


class SingularMatrix(ArithmeticError):
    pass


def solver_name() -> str:
    """`FEA_SOLVER=scipy` in the environment asks for SuperLU. So does a debugger's `NUMBA_DISABLE_JIT=1`."""
    asked = os.environ.get("FEA_SOLVER") == "scipy" or os.environ.get("NUMBA_DISABLE_JIT") == "1"
    return "scipy" if asked else "multifrontal"


class Factorisation:
    """For matrices with the pattern of this upper triangle. `nodes` has each equation's, in rising order."""

    def __init__(self, upper: sparse.csr_array, nodes: Ints) -> None:
        self.size = len(nodes)
        with _true_causes(self.size):
            self.solver = SuperLU(upper) if solver_name() == "scipy" else Condensation(upper, nodes)

    def factorise(self, values: Floats) -> int:
        """From the upper triangle's values. Returns the number of negative eigenvalues."""
        with _true_causes(self.size):
            pivots = self.solver.factorise(values)
        if not (np.isfinite(pivots).all() and pivots.all()):
            raise SingularMatrix
        return int(np.sum(pivots < 0))

    def solve(self, vector: Floats) -> Floats:
        with _true_causes(self.size):
            return self.solver.solve(vector)


@contextmanager
def _true_causes(size: int) -> Iterator[None]:
    """SuperLU raises one RuntimeError for every fault, and tells them apart only in words."""
    try:
        yield
    except (RuntimeError, MemoryError) as error:
        # A thread cannot start if there is no room for its stack.
        if isinstance(error, MemoryError) or re.search("(?i)memory|alloc|start new thread", str(error)):
            raise MemoryError(f"There is not enough memory to solve for {size:,} unknowns. {LESS_MEMORY}") from error
        if "singular" in str(error):
            raise SingularMatrix from error
        raise InputError(f"The solver failed on {size:,} unknowns: {error}. Try a coarser mesh") from error


class SuperLU:
    def __init__(self, upper: sparse.csr_array) -> None:
        numbered = sparse.csr_array((np.arange(1, upper.nnz + 1), upper.indices, upper.indptr), shape=upper.shape)
        self.full = sparse.csc_array(numbered + sparse.triu(numbered, 1).T)
        self.sources = self.full.data - 1
        self.factors: Any = None

    def factorise(self, values: Floats) -> Floats:
        self.full.data = values[self.sources]
        # Without row exchanges the ordering keeps its sparsity, and U's diagonal gives the inertia.
        self.factors = splu(self.full, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        return self.factors.U.diagonal()

    def solve(self, vector: Floats) -> Floats:
        return self.factors.solve(vector)
