"""Which freedoms are condensed together, and in what order.

A front is a substructure's dense matrix. Its inner freedoms are condensed out, and what is left, on its boundary, is
added to its parent's. SciPy's minimum-degree ordering of the nodes decides the substructures.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fea.arrays import Ints

NO_PARENT = -1
# A front joins its parent if the zeros that this stores cost less than handing its boundary on. The costs were
# measured, in entries handed on; the time hardly changes from half to twice these.
COST_OF_A_ZERO, COST_OF_A_PRODUCT, COST_OF_A_FRONT = 3, 0.02, 1200


class Tree(NamedTuple):
    """Each front follows all its descendants, and they stand together."""

    parents: Ints  # (front,)
    inner: Ints  # (front,): how many of its equations it condenses; they come first
    starts: Ints  # (front + 1,): into the next two
    equations: Ints  # of each front in turn, in the order in which they are condensed
    in_parent: Ints  # of those on a boundary: their rows in the parent
    ranks: Ints  # (equation,): its turn to be condensed

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)


def plan_tree(upper: sparse.csr_array, nodes: Ints) -> Tree:
    """`nodes` has each equation's, in rising order."""
    _, first_equations, nodes, freedoms = np.unique(nodes, return_index=True, return_inverse=True, return_counts=True)
    order, filled = _minimum_degree(upper, nodes)
    first_equations, freedoms = first_equations[order], freedoms[order]
    has_parent = np.diff(filled.indptr) > 1
    node_parents = np.full(len(order), NO_PARENT)
    node_parents[has_parent] = filled.indices[filled.indptr[:-1][has_parent] + 1]

    # A front is named by its last node, whose column of the factor holds the front's boundary.
    last_node = _merge(node_parents, freedoms, np.add.reduceat(freedoms[filled.indices], filled.indptr[:-1]) - freedoms)
    named = _descendants_first(last_node, node_parents)
    front_of = np.empty(len(order), dtype=np.int64)
    front_of[named] = np.arange(len(named))
    front_of = front_of[last_node]
    parents = np.where(has_parent[named], front_of[node_parents[named]], NO_PARENT)

    by_turn = np.argsort(front_of, kind="stable")
    turns, count, coupled = np.argsort(by_turn), len(order), filled[:, named].tocoo()
    outer = (coupled.col.astype(np.int64) * count + turns[coupled.row])[front_of[coupled.row] != coupled.col]
    members = np.sort(np.append(front_of * count + turns, outer))
    member_nodes = by_turn[members % count]
    fronts = np.repeat(members // count, freedoms[member_nodes])
    equations = _ranges(first_equations[member_nodes], freedoms[member_nodes])

    ranks = np.argsort(_ranges(first_equations[by_turn], freedoms[by_turn]))
    starts, keys = np.searchsorted(fronts, np.arange(len(named) + 1)), fronts * len(ranks) + ranks[equations]
    in_parent = np.searchsorted(keys, parents[fronts] * len(ranks) + ranks[equations]) - starts[parents[fronts]]
    return Tree(parents, np.bincount(front_of, freedoms).astype(np.int64), starts, equations, in_parent, ranks)


def _minimum_degree(upper: sparse.csr_array, nodes: Ints) -> tuple[Ints, sparse.csc_array]:
    """The nodes in order, and the pattern of the factor of a matrix that has one equation for each.

    That matrix is a network of springs, softly grounded. So no entry of its factor cancels, or fades to nothing.
    """
    size, count = len(nodes), int(nodes[-1]) + 1
    of_node = sparse.csr_array((np.ones(size, dtype=bool), nodes, np.arange(size + 1)), shape=(size, count))
    coupled = sparse.csr_array((np.ones(upper.nnz, dtype=bool), upper.indices, upper.indptr), shape=upper.shape)
    one_way = sparse.triu(of_node.T.tocsr() @ coupled @ of_node, 1).astype(float)
    springs = one_way + one_way.T
    network = sparse.csc_array(sparse.diags_array(springs.sum(axis=0) + 1e-6) - springs)
    factors = splu(network, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, options={"SymmetricMode": True})
    filled = sparse.csc_array(factors.L)
    filled.sort_indices()
    return np.argsort(factors.perm_c), filled


def _merge(parents: Ints, freedoms: Ints, boundaries: Ints) -> Ints:
    """For each node, the last node of its front. `boundaries` counts the freedoms that each leaves coupled."""
    inner, outer, last = freedoms.tolist(), boundaries.tolist(), list(range(len(parents)))
    for node, parent in enumerate(parents.tolist()):
        zeros = inner[node] * (inner[parent] + outer[parent] - outer[node])
        cost = zeros * (COST_OF_A_ZERO + COST_OF_A_PRODUCT * (inner[parent] + outer[parent]))
        if parent != NO_PARENT and cost <= outer[node] ** 2 / 2 + COST_OF_A_FRONT:
            inner[parent] += inner[node]
            last[node] = parent
    for node in reversed(range(len(last))):
        last[node] = last[last[node]]
    return np.array(last)


def _descendants_first(last_node: Ints, node_parents: Ints) -> Ints:
    """The largest branch comes first, so that few fronts wait in memory for their siblings (Liu 1986)."""
    children: dict[int, list[int]] = {}
    branch = [1] * (len(last_node) + 1)
    fronts = np.flatnonzero(last_node == np.arange(len(last_node)))
    parents = np.where(node_parents[fronts] == NO_PARENT, NO_PARENT, last_node[node_parents[fronts]])
    for front, parent in zip(fronts.tolist(), parents.tolist(), strict=True):
        children.setdefault(parent, []).append(front)
        branch[parent] += branch[front]
    from_the_top, waiting = [], children[NO_PARENT]
    while waiting:
        from_the_top.append(waiting.pop())
        waiting += sorted(children.get(from_the_top[-1], []), key=lambda child: -branch[child])
    return np.array(from_the_top[::-1])


def _ranges(firsts: Ints, counts: Ints) -> Ints:
    return np.repeat(firsts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
