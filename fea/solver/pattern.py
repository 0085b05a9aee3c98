"""The stiffness matrix's sparsity pattern, fixed once, and where each element's entries go in it."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fea.arrays import Floats, Ints
from fea.kernels import entry_kernel


class Pattern:
    """The upper triangle, in compressed rows."""

    def __init__(self, equations: Sequence[Ints], size: int) -> None:
        """`equations` has an (element, freedom) array for each group, with −1 where a freedom is held."""
        rows = np.concatenate([group[group >= 0] for group in equations])
        counts = np.concatenate([[0], *((group >= 0).sum(axis=1) for group in equations)])
        touches = sparse.csr_array((np.ones(len(rows), bool), rows, np.cumsum(counts)), shape=(len(counts) - 1, size))
        coupled = touches.T.tocsr() @ touches
        coupled.data = coupled.indices >= np.repeat(np.arange(size, dtype=np.int32), np.diff(coupled.indptr))
        coupled.eliminate_zeros()
        upper = coupled.tocsc().tocsr()  # there and back sorts each row, faster than sorting does
        self.size = size
        self.starts, self.columns = upper.indptr.astype(np.int32), upper.indices.astype(np.int32)
        self.slots = [
            np.empty((len(group), group.shape[1] * (group.shape[1] + 1) // 2), np.int32) for group in equations
        ]
        for group, slots in zip(equations, self.slots, strict=True):
            _find_slots(group, np.argsort(group, axis=1), self.starts, self.columns, slots)

    def assemble(self, matrices: Iterable[Floats]) -> Floats:
        """Of the first groups, or of all."""
        values = np.zeros(len(self.columns) + 1)  # the last collects the entries of held freedoms
        for packed, slots in zip(matrices, self.slots, strict=False):
            scatter(packed.ravel(), slots.ravel(), values)
        return values[:-1]

    def upper(self, values: Floats) -> sparse.csr_array:
        return sparse.csr_array((values, self.columns, self.starts), shape=(self.size, self.size))

    def multiply(self, values: Floats, vector: Floats) -> Floats:
        product = np.zeros(self.size)
        _multiply(self.starts, self.columns, values, np.ascontiguousarray(vector), product)
        return product


@entry_kernel
def _find_slots(
    equations: Ints, orders: Ints, starts: NDArray[np.int32], columns: NDArray[np.int32], slots: NDArray[np.int32]
) -> None:
    """Walks each element's equations in rising order, alongside the matrix's rows."""
    n = equations.shape[1]
    for e in range(len(equations)):
        for a in range(n):
            i = orders[e, a]
            slot = starts[equations[e, i]] if equations[e, i] >= 0 else len(columns)
            for b in range(a, n):
                j = orders[e, b]
                while equations[e, i] >= 0 and columns[slot] < equations[e, j]:
                    slot += 1
                low, high = min(i, j), max(i, j)
                slots[e, low * n - low * (low + 1) // 2 + high] = slot


@entry_kernel
def scatter(entries: Floats, slots: NDArray[np.int32], values: Floats) -> None:
    for i in range(len(entries)):
        values[np.uint32(slots[i])] += entries[i]  # unsigned, which spares the test for a negative index


@entry_kernel
def _multiply(
    starts: NDArray[np.int32], columns: NDArray[np.int32], values: Floats, x: Floats, product: Floats
) -> None:
    for i in range(len(x)):
        total = values[starts[i]] * x[i]
        for slot in range(np.uint32(starts[i] + 1), np.uint32(starts[i + 1])):
            j = np.uint32(columns[slot])
            total += values[slot] * x[j]
            product[j] += values[slot] * x[i]
        product[i] += total
