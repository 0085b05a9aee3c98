"""The arithmetic: each front is assembled and condensed, K = L D Lᵀ, and loads then pass up the tree and back down.

Fronts are in double precision. L is only ever applied to a vector, which takes as long as reading it from memory, so
it is kept in single. On a bridge that leaves a solution about 10⁻⁵ out, as its energy measures it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fea.arrays import Floats, Ints
from fea.dense import LANES, STRIP, add_multiple, add_to_strip, load, multiply_add, prefetch, repeated, store, total
from fea.kernels import entry_kernel, kernel
from fea.solver.condensation.tree import Tree

Indices = NDArray[np.int32]
NONE = -1
AHEAD = 1024  # multipliers; they take about as long to apply as the next take to come from memory


class Layout(NamedTuple):
    """For each front."""

    last_child: Ints
    elder_sibling: Ints
    rows: Ints  # padded to whole tiles
    columns: Ints
    in_workspace: Ints
    in_vectors: Ints
    in_factor: Ints  # (front + 1,)


class Entries(NamedTuple):
    """The stiffness matrix's entries, each with the front that first needs it."""

    starts: Ints  # (front + 1,)
    sources: Indices  # among the matrix's values
    targets: Indices  # in the front, row by row


class Factor(NamedTuple):
    multipliers: NDArray[np.float32]  # the columns of −L below the diagonal, each from the tile that holds that
    pivots: Floats  # (equation,): D


@entry_kernel
def find_entries(
    starts: Indices, columns: Indices, tree: Tree, layout: Layout, front_of: Ints, room: Ints, entries: Entries
) -> None:
    """Of the upper triangle with these compressed rows. `room` has a zero for each equation."""
    ranks, ends = tree.ranks, entries.starts
    for placing in range(2):  # the first pass only counts
        for i in range(len(ranks)):
            for slot in range(starts[i], starts[i + 1]):
                front = front_of[min(ranks[i], ranks[columns[slot]])]
                ends[front] += -1 if placing else 1
                if placing:
                    entries.sources[ends[front]], entries.targets[ends[front]] = slot, i
        for front in range(0 if placing else len(tree.inner)):
            ends[front + 1] += ends[front]
    for front in range(len(tree.inner)):
        for row in range(tree.starts[front + 1] - tree.starts[front]):
            room[tree.equations[tree.starts[front] + row]] = row
        for entry in range(entries.starts[front], entries.starts[front + 1]):
            a, b = room[entries.targets[entry]], room[columns[entries.sources[entry]]]
            entries.targets[entry] = min(a, b) * layout.columns[front] + max(a, b)


@entry_kernel
def condense(
    fronts: Ints,
    tree: Tree,
    layout: Layout,
    entries: Entries,
    values: Floats,
    workspace: Floats,
    weights: Floats,
    factor: Factor,
) -> None:
    """`weights` has a row of room for each inner freedom: a strip's six multipliers, and then −1 over the pivot."""
    for front in fronts:
        flat = workspace[layout.in_workspace[front] :][: layout.rows[front] * layout.columns[front]]
        matrix = flat.reshape(layout.rows[front], layout.columns[front])
        for i in range(len(matrix)):
            first = i - i % STRIP
            for j in range(first - first % LANES, layout.columns[front], LANES):
                store(matrix[i], j, repeated(0.0))
        for entry in range(np.uint64(entries.starts[front]), np.uint64(entries.starts[front + 1])):
            flat[np.uint32(entries.targets[entry])] = values[np.uint32(entries.sources[entry])]
        child = layout.last_child[front]
        while child != NONE:
            left, rows = workspace[layout.in_workspace[child] :], tree.in_parent[_span(tree, child)]
            _add_boundary(left, layout.columns[child], tree.inner[child], rows, matrix)
            child = layout.elder_sibling[child]
        _eliminate(matrix, tree.inner[front], weights)

        at = layout.in_factor[front]
        for p in range(tree.inner[front]):
            row = matrix[p]
            factor.pivots[tree.equations[tree.starts[front] + p]] = row[p]
            scale = repeated(-1 / row[p])
            for j in range(p - p % LANES, p + 1):
                row[j] = 0.0
            for j in range(p - p % LANES, len(row), LANES):
                store(factor.multipliers, at, multiply_add(scale, load(row, j), repeated(0.0)))
                at += LANES


@kernel
def _span(tree: Tree, front: int) -> slice:
    return slice(tree.starts[front], tree.starts[front + 1])


@kernel
def _add_boundary(child: Floats, columns: int, inner: int, rows: Ints, parent: Floats) -> None:
    for i in range(inner, len(rows)):
        source, target = child[i * columns :], parent[rows[i]]
        for j in range(np.uint64(i), np.uint64(len(rows))):  # unsigned, which spares the test for a negative index
            target[np.uint64(rows[j])] += source[j]


@kernel
def _eliminate(matrix: Floats, inner: int, weights: Floats) -> None:
    """Gauss's elimination of the first `inner` rows, with no exchanges. Each strip takes all those above it at once."""
    for i in range(0, len(matrix), STRIP):
        above = min(i, inner)
        for p in range(above):
            for r in range(STRIP):
                weights[p, r] = weights[p, STRIP] * matrix[p, i + r]
        add_to_strip(matrix, i, weights, 0, matrix, above)
        for p in range(i, min(i + STRIP, inner)):
            weights[p, STRIP] = -1 / matrix[p, p]
            for r in range(p + 1, i + STRIP):
                add_multiple(matrix[r], weights[p, STRIP] * matrix[p, r], matrix[p], r)


@entry_kernel
def pass_loads_up(fronts: Ints, tree: Tree, layout: Layout, factor: Factor, loads: Floats, vectors: Floats) -> None:
    """Leaves each front's condensed loads in `vectors`."""
    for front in fronts:
        own, equations = vectors[layout.in_vectors[front] :], tree.equations[tree.starts[front] :]
        inner, columns, at = tree.inner[front], layout.columns[front], layout.in_factor[front]
        for j in range(0, columns, LANES):
            store(own, j, repeated(0.0))
        for p in range(inner):
            own[p] = loads[equations[p]]
        child = layout.last_child[front]
        while child != NONE:
            left, rows = vectors[layout.in_vectors[child] :], tree.in_parent[_span(tree, child)]
            for j in range(np.uint64(tree.inner[child]), np.uint64(len(rows))):
                own[np.uint64(rows[j])] += left[j]
            child = layout.elder_sibling[child]
        for p in range(inner):
            condensed = repeated(own[p])
            for j in range(p - p % LANES, columns, LANES):
                prefetch(factor.multipliers, at + AHEAD)
                store(own, j, multiply_add(condensed, load(factor.multipliers, at), load(own, j)))
                at += LANES


@entry_kernel
def pass_displacements_down(
    fronts: Ints, tree: Tree, layout: Layout, factor: Factor, displacements: Floats, vectors: Floats
) -> None:
    """Finds each front's inner displacements from its condensed loads, and from those of its boundary."""
    for front in fronts[::-1]:
        own, equations = vectors[layout.in_vectors[front] :], tree.equations[_span(tree, front)]
        inner, at = tree.inner[front], layout.in_factor[front + 1]
        for j in range(np.uint64(inner), np.uint64(len(equations))):
            own[j] = displacements[np.uint64(equations[j])]
        for p in range(inner - 1, -1, -1):
            sums = repeated(0.0)
            for j in range(layout.columns[front] - LANES, p - LANES, -LANES):
                at -= LANES
                prefetch(factor.multipliers, at - AHEAD)
                sums = multiply_add(load(factor.multipliers, at), load(own, j), sums)
            own[p] = displacements[equations[p]] = own[p] / factor.pivots[equations[p]] + total(sums)
