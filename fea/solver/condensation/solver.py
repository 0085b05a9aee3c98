"""Plans the fronts once for a pattern, and then factorises and solves on as many threads as there are."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from scipy import sparse

from fea.arrays import Floats, Ints
from fea.dense import LANES, padded
from fea.kernels import side_by_side, thread_count
from fea.solver.condensation import fronts
from fea.solver.condensation.fronts import NONE, Entries, Factor, Layout
from fea.solver.condensation.schedule import Round, place_fronts, share_out
from fea.solver.condensation.tree import NO_PARENT, Tree, plan_tree

SOLVE_WORTH_SHARING = 6e6  # multipliers; fewer are applied before the threads of each round have woken


class Condensation:
    """Its results do not depend on the number of threads."""

    def __init__(self, upper: sparse.csr_array, nodes: Ints) -> None:
        self.tree = tree = plan_tree(upper, nodes)
        work = (tree.sizes**3 - (tree.sizes - tree.inner) ** 3) / 6 + 10 * tree.sizes**2
        self.rounds = share_out(tree.parents, work, thread_count())
        self.layout, room = _lay_out(tree, self.rounds)
        self.entries = _entries(upper, tree, self.layout)
        self.workspace, self.vectors = _aligned(room), _aligned(int(self.layout.columns.sum()))
        self.factor = Factor(np.empty(self.layout.in_factor[-1], dtype=np.float32), np.empty(len(nodes)))
        alone = [[np.arange(len(tree.inner))]]
        self.passes = self.rounds if len(self.factor.multipliers) > SOLVE_WORTH_SHARING else alone

    def factorise(self, values: Floats) -> Floats:
        """From the upper triangle's values. Returns the pivots."""

        def condense(chosen: Ints) -> None:
            weights = np.empty((self.tree.inner.max(), LANES))
            fronts.condense(chosen, self.tree, self.layout, self.entries, values, self.workspace, weights, self.factor)

        _in_turn(self.rounds, condense)
        return self.factor.pivots

    def solve(self, vector: Floats) -> Floats:
        plan, loads, moved = (self.tree, self.layout, self.factor), np.ascontiguousarray(vector), np.empty(len(vector))
        _in_turn(self.passes, lambda chosen: fronts.pass_loads_up(chosen, *plan, loads, self.vectors))
        _in_turn(self.passes[::-1], lambda chosen: fronts.pass_displacements_down(chosen, *plan, moved, self.vectors))
        return moved


def _in_turn(rounds: Iterable[Round], work: Callable[[Ints], None]) -> None:
    for jobs in rounds:
        side_by_side(*(partial(work, chosen) for chosen in jobs))


def _lay_out(tree: Tree, rounds: list[Round]) -> tuple[Layout, int]:
    """With the size of the workspace."""
    last_child, elder_sibling = [NONE] * len(tree.parents), [NONE] * len(tree.parents)
    for front, parent in enumerate(tree.parents.tolist()):
        if parent != NO_PARENT:
            elder_sibling[front], last_child[parent] = last_child[parent], front
    rows, columns = padded(tree.sizes)
    in_workspace, room = place_fronts(tree.parents, rows * columns, rounds)
    whole_tiles, rest = np.divmod(tree.inner, LANES)
    before_diagonal = LANES * whole_tiles * (LANES * (whole_tiles - 1) // 2 + rest)
    in_factor = np.cumsum(np.append(0, tree.inner * columns - before_diagonal))
    family = np.array(last_child), np.array(elder_sibling)
    return Layout(*family, rows, columns, in_workspace, np.cumsum(columns) - columns, in_factor), room


def _entries(upper: sparse.csr_array, tree: Tree, layout: Layout) -> Entries:
    entries = Entries(np.zeros(len(tree.starts), dtype=np.int64), *np.empty((2, upper.nnz), dtype=np.int32))
    starts, columns = (np.asarray(indices, dtype=np.int32) for indices in (upper.indptr, upper.indices))
    front_of_rank = np.repeat(np.arange(len(tree.inner)), tree.inner)
    fronts.find_entries(starts, columns, tree, layout, front_of_rank, np.zeros_like(tree.ranks), entries)
    return entries


def _aligned(size: int) -> Floats:
    """It starts on a line of the processor's cache, so that no tile straddles two."""
    room = np.zeros(size + LANES)
    return room[-room.ctypes.data // room.itemsize % LANES :][:size]
