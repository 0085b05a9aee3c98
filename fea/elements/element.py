"""What all elements share.

An element is a list of vectors: node positions, and directors that turn with a node. Every strain is a sum of dot
products of linear blends of those vectors, so it is exactly invariant under rigid motion, and its second derivative
is a table of scalars. An element supplies its strains, their gradients B, and that table times the stresses, which is
its geometric stiffness. The chain rule from directors to node rotations is done here, and so is the tangent: Bᵀ D B
plus the geometric stiffness.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from fea.arrays import Floats, Ints, Vector
from fea.dense import LANES, STRIP, add_multiple, add_to_strip, padded, repeated, store
from fea.kernels import Job, kernel, on_threads
from fea.materials.vectors import cross, dot, mix, put, rotate, row

# What to compute besides the forces.
FORCES, TANGENT, GEOMETRIC_ONLY = range(3)


class Pose(NamedTuple):
    """Where the nodes are."""

    positions: Floats  # (node, 3)
    rotations: Floats  # (node, 4): unit quaternions, scalar first


@dataclass(frozen=True)
class Response:
    """What a group of elements does in one pose."""

    history: Floats  # plastic strains and the like, as they would be if this pose were accepted
    forces: Floats  # (element, freedom)
    matrices: Floats  # (element, entry): upper triangles, row by row; empty if only forces were asked for


class Output(NamedTuple):
    """The arrays of a `Response`, as a kernel takes them."""

    history: Floats
    forces: Floats
    matrices: Floats


R = TypeVar("R", bound=Response, covariant=True)
Integrate = Callable[["Scratch", int, int], None]  # fills a response, for the elements from a first up to a last


class Scratch(NamedTuple):
    """One thread's room for one element."""

    vectors: Floats  # (vector, 3)
    internal_forces: Floats  # (vector, 3): work-conjugate to each vector
    geometric: Floats  # (vector, vector): stresses times the strains' second derivatives
    B: Floats  # (strain, freedom): the strains' gradients, for all the element's points
    DB: Floats  # (strain, freedom): the moduli times B, weighted
    stress: Floats  # (strain of one point,)
    moduli: Floats  # (strain of one point, strain of one point)
    matrix: Floats  # (freedom, freedom)


class Elements(ABC, Generic[R]):
    """A group of like elements. It holds their shape and material, and nothing that changes under load."""

    strains: int  # at one integration point
    rows: int  # strains of the whole element

    def __init__(self, blocks: Ints, virgin: Floats) -> None:
        self.blocks = blocks  # (element, vector): 2 × node for a position, 2 × node + 1 for a director
        self.virgin = virgin  # the history before any load

    def evaluate(self, pose: Pose, history: Floats, task: int = FORCES, strengths: Floats | None = None) -> R:
        """From the `history` of the last accepted step. `strengths` are the shares that softening has left."""
        response, job = self.begin(pose, history, task, strengths)
        on_threads(job)
        return response

    def begin(self, pose: Pose, history: Floats, task: int, strengths: Floats | None) -> tuple[R, Job]:
        """As `evaluate`, but the response is blank until the job has been done."""
        count, freedoms = len(self.blocks), 3 * self.blocks.shape[1]
        entries = 0 if task == FORCES else freedoms * (freedoms + 1) // 2
        out = Output(np.empty_like(history), np.empty((count, freedoms)), np.empty((count, entries)))
        response, integrate = self.prepare(pose, history, task, strengths, out)
        return response, Job(lambda first, last: integrate(self._scratch(), first, last), count)

    @abstractmethod
    def prepare(self, pose: Pose, old: Floats, task: int, strengths: Floats | None, out: Output) -> tuple[R, Integrate]:
        """A blank response around `out`, and the kernel that fills all of it."""

    def _scratch(self) -> Scratch:
        n, rows, strains = self.blocks.shape[1], self.rows, self.strains
        _, wide = matrix = padded(3 * n)
        shapes = (n, 3), (n, 3), (n, n), (rows, wide), (rows, wide), strains, (strains, strains), matrix
        return Scratch(*(np.zeros(shape) for shape in shapes))


@kernel
def gather(blocks: Ints, directors: Floats, pose: Pose, task: int, scratch: Scratch) -> None:
    """Starts an element. Its directors come last among its vectors."""
    first_director = len(blocks) - len(directors)
    for k in range(len(blocks)):
        node = blocks[k] // 2
        if k < first_director:
            put(scratch.vectors, k, row(pose.positions, node))
        else:
            put(scratch.vectors, k, rotate(pose.rotations[node], row(directors, k - first_director)))
        put(scratch.internal_forces, k, (0.0, 0.0, 0.0))
        for m in range(0 if task == FORCES else len(blocks)):
            scratch.geometric[k, m] = 0.0


@kernel
def add_force(scratch: Scratch, vector: int, force: Vector) -> None:
    put(scratch.internal_forces, vector, mix(1.0, row(scratch.internal_forces, vector), 1.0, force))


@kernel
def set_gradient(gradients: Floats, strain: int, vector: int, gradient: Vector) -> None:
    gradients[strain, 3 * vector], gradients[strain, 3 * vector + 1], gradients[strain, 3 * vector + 2] = gradient


@kernel
def add_point(scratch: Scratch, first_row: int, strains: int, weight: float, first_director: int, task: int) -> None:
    """Adds an integration point whose gradients, stress and moduli stand in `scratch`."""
    vectors, B = len(scratch.vectors), scratch.B[first_row:]
    for i in range(strains):
        stress = weight * scratch.stress[i]
        for k in range(vectors):
            gradient = B[i, 3 * k], B[i, 3 * k + 1], B[i, 3 * k + 2]
            put(scratch.internal_forces, k, mix(1.0, row(scratch.internal_forces, k), stress, gradient))
            if task == TANGENT and k >= first_director:  # δd = δθ × d
                set_gradient(B, i, k, cross(row(scratch.vectors, k), gradient))
    if task != TANGENT:
        return
    for i in range(strains):
        row_of_DB = scratch.DB[first_row + i]
        for f in range(0, len(row_of_DB), LANES):
            store(row_of_DB, f, repeated(0.0))
        for j in range(strains):
            modulus = weight * scratch.moduli[i, j]
            if modulus != 0:
                add_multiple(row_of_DB, modulus, B[j], 0)


@kernel
def finish(scratch: Scratch, first_director: int, task: int, forces: Floats) -> None:
    """Forces and moments at the nodes and, if asked, the upper triangle of `scratch.matrix`."""
    for k in range(len(scratch.vectors)):
        conjugate = row(scratch.internal_forces, k)
        force = conjugate if k < first_director else cross(row(scratch.vectors, k), conjugate)
        forces[3 * k], forces[3 * k + 1], forces[3 * k + 2] = force
    if task != FORCES:
        _geometric_stiffness(scratch, first_director)
    if task == TANGENT:
        for i in range(0, len(scratch.matrix), STRIP):  # K += Bᵀ D B
            add_to_strip(scratch.matrix, i, scratch.B, i, scratch.DB, len(scratch.B))


@kernel
def pack(scratch: Scratch, packed: Floats) -> None:
    entry, size = 0, scratch.vectors.size
    for i in range(size):
        source, target = scratch.matrix[i, i:size], packed[entry:]
        for j in range(len(source)):
            target[j] = source[j]
        entry += len(source)


@kernel
def _geometric_stiffness(scratch: Scratch, first_director: int) -> None:
    K = scratch.matrix
    for a in range(len(scratch.vectors)):
        da = row(scratch.vectors, a)
        for b in range(a, len(scratch.vectors)):
            c, db = scratch.geometric[a, b], row(scratch.vectors, b)
            for i in range(3):
                line = (c if i == 0 else 0.0, c if i == 1 else 0.0, c if i == 2 else 0.0)
                if a >= first_director:
                    line = cross(line, da)
                set_gradient(K, 3 * a + i, b, cross(db, line) if b >= first_director else line)
        if a >= first_director:  # the director's own second variation
            conjugate = row(scratch.internal_forces, a)
            for i in range(3):
                K[3 * a + i, 3 * a + i] -= dot(conjugate, da)
                for j in range(3):
                    K[3 * a + i, 3 * a + j] += (conjugate[i] * da[j] + da[i] * conjugate[j]) / 2
