"""An eight-node concrete brick with nine incompatible modes, so that it locks neither in bending nor in plastic flow.

The modes (Taylor, Beresford and Wilson 1976) are the motions of three extra nodes that the brick shares with no
other, and the sparse solver condenses them. Strain is Green's at the centre, and linear in the departure from it:
that is exact for any rigid motion, and has none of the hourglassing that compression gives fully nonlinear modes.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fea.arrays import Floats, Ints, Vector
from fea.elements.element import (
    FORCES,
    TANGENT,
    Elements,
    Integrate,
    Output,
    Pose,
    Response,
    Scratch,
    add_force,
    add_point,
    finish,
    gather,
    pack,
    set_gradient,
)
from fea.kernels import entry_kernel, kernel
from fea.materials.concrete import AXES, STATE_SIZE, Concrete, Workspace, make_workspace, update_concrete
from fea.materials.vectors import dot, mix, mix3, weighted_sum

CORNERS = np.array([[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], dtype=float)
GAUSS_POINTS = CORNERS / np.sqrt(3)
MODE_NODES, VECTORS, POINTS = 3, 11, 8
CRACK_SPACING = 200.0  # mm, usual in a reinforced slab; a longer brick holds several cracks
Columns = tuple[Vector, Vector, Vector]  # of a deformation gradient


class BrickData(NamedTuple):
    blocks: Ints
    central: Floats  # (element, axis, vector): shape gradients at the centre
    local: Floats  # (element, point, axis, vector): those at the point, less half the central ones
    volumes: Floats  # (element, point)
    bands: Floats  # (element, 3): the width along each axis that one crack stands for
    intact: Floats  # (element, point, 2): the shares of fc and ft that softening has left
    no_directors: Floats


def trilinear(points: Floats) -> Floats:
    """(point, corner): the shape functions."""
    return np.prod(1 + points[:, None] * CORNERS, axis=2) / 8


def _natural_gradients(points: Floats) -> Floats:
    factors = 1 + points[:, None] * CORNERS
    return (np.prod(factors, axis=2, keepdims=True) / factors * CORNERS / 8).swapaxes(1, 2)


@dataclass(frozen=True)
class BrickResponse(Response):
    stresses: Floats  # (element, point, 6)

    def von_mises(self) -> Floats:
        normal, shear = self.stresses[..., :3], self.stresses[..., 3:]
        squared = ((normal - np.roll(normal, 1, axis=-1)) ** 2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1)
        return np.sqrt(squared).max(axis=1)

    def tension_at_faces(self) -> Floats:
        """(element, 8): the largest principal stress, carried from the points out to the lower and the upper face."""
        lower, upper = self.stresses[:, :4], self.stresses[:, 4:]
        middle, outward = (upper + lower) / 2, np.sqrt(3) * (upper - lower) / 2
        components = np.hstack([middle - outward, middle + outward])
        return np.linalg.eigvalsh(components[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])[..., -1]


class Bricks(Elements[BrickResponse]):
    strains, rows = 6, 6 * POINTS

    def __init__(
        self, positions: Floats, nodes: Ints, mode_nodes: Ints, concrete: Concrete, corners: Floats | None = None
    ) -> None:
        """`mode_nodes` (element, 3) are nodes of the brick's own, which rest at the origin.

        `corners` (element, 8, 3) are their positions after any rigid motion of each brick, which sets its own axes.
        """
        super().__init__(2 * np.hstack([nodes, mode_nodes]), np.zeros((len(nodes), POINTS, STATE_SIZE)))
        self.nodes, self.concrete = nodes, concrete
        corners = positions[nodes] if corners is None else corners
        self.point_positions = trilinear(GAUSS_POINTS) @ corners
        at_points, at_centre = _natural_gradients(GAUSS_POINTS), _natural_gradients(np.zeros((1, 3)))[0]
        jacobians, central_jacobian = at_points @ corners[:, None], at_centre @ corners
        volumes, inverse = np.linalg.det(jacobians), np.linalg.inv(central_jacobian)
        # Taylor's scaling makes the modes' strain sum to zero on any shape, which passes the patch test.
        scale = (np.linalg.det(central_jacobian)[:, None] / volumes)[..., None, None]
        modes = scale * inverse[:, None] * (-2 * GAUSS_POINTS[:, None, :])
        central = np.concatenate([inverse @ at_centre, np.zeros((len(nodes), 3, MODE_NODES))], axis=2)
        local = np.concatenate([np.linalg.inv(jacobians) @ at_points, modes], axis=3) - central[:, None] / 2
        self.sizes = 2 * np.abs(central_jacobian).sum(axis=1)
        intact = np.ones((len(nodes), POINTS, 2))
        self.data = BrickData(
            self.blocks, central, local, volumes, np.minimum(self.sizes, CRACK_SPACING), intact, np.zeros((0, 3))
        )

    def prepare(
        self, pose: Pose, old: Floats, task: int, strengths: Floats | None, out: Output
    ) -> tuple[BrickResponse, Integrate]:
        data = self.data if strengths is None else self.data._replace(intact=strengths)
        stresses = np.empty((len(old), POINTS, 6))

        def integrate(scratch: Scratch, first: int, last: int) -> None:
            _integrate(data, self.concrete, pose, old, task, out, stresses, scratch, make_workspace(), first, last)

        return BrickResponse(*out, stresses), integrate


@entry_kernel
def _integrate(
    data: BrickData,
    concrete: Concrete,
    pose: Pose,
    old: Floats,
    task: int,
    out: Output,
    stresses: Floats,
    scratch: Scratch,
    work: Workspace,
    first: int,
    last: int,
) -> None:
    for e in range(first, last):
        gather(data.blocks[e], data.no_directors, pose, task, scratch)
        central = data.central[e]
        f = _blend(central, scratch.vectors)
        for p in range(POINTS):
            local, volume, strain = data.local[e, p], data.volumes[e, p], stresses[e, p]  # until the stress is known
            h = _blend(local, scratch.vectors)
            _set_strain(f, h, strain)
            update_concrete(
                concrete,
                strain,
                data.intact[e, p],
                data.bands[e],
                old[e, p],
                out.history[e, p],
                scratch.stress,
                scratch.moduli,
                work,
                task == TANGENT,
            )
            for c in range(6):
                stresses[e, p, c] = scratch.stress[c]
            if task == FORCES:
                _add_forces(central, local, f, h, volume, scratch)
            else:
                _set_gradients(central, local, f, h, scratch.B[6 * p :])
                _add_geometric_stiffness(central, local, volume, scratch)
                add_point(scratch, 6 * p, 6, volume, VECTORS, task)
            if task == TANGENT:
                _steady_modes(concrete, local, volume, scratch)
        finish(scratch, VECTORS, task, out.forces[e])
        if task != FORCES:
            pack(scratch, out.matrices[e])


@kernel
def _blend(gradients: Floats, vectors: Floats) -> Columns:
    return weighted_sum(gradients[0], vectors), weighted_sum(gradients[1], vectors), weighted_sum(gradients[2], vectors)


@kernel
def _set_strain(f: Columns, h: Columns, strain: Floats) -> None:
    """E = sym(fᵀ h) − I/2, where f is the deformation gradient at the centre, and h = F − f/2."""
    for i in range(3):
        j = (i + 1) % 3
        strain[i], strain[3 + i] = dot(f[i], h[i]) - 0.5, dot(f[i], h[j]) + dot(f[j], h[i])


@kernel
def _set_gradients(central: Floats, local: Floats, f: Columns, h: Columns, B: Floats) -> None:
    for i in range(3):
        j = (i + 1) % 3
        fi, fj, hi, hj = f[i], f[j], h[i], h[j]
        for a in range(VECTORS):
            set_gradient(B, i, a, mix(central[i, a], hi, local[i, a], fi))
            by_centre, by_point = mix(central[i, a], hj, central[j, a], hi), mix(local[j, a], fi, local[i, a], fj)
            set_gradient(B, 3 + i, a, mix(1.0, by_centre, 1.0, by_point))


@kernel
def _add_forces(central: Floats, local: Floats, f: Columns, h: Columns, volume: float, scratch: Scratch) -> None:
    """Bᵀ S without B, which costs more than all the rest. Most passes need no matrix."""
    by_centre, by_point = _times_stress(h, scratch.stress, volume), _times_stress(f, scratch.stress, volume)
    for a in range(VECTORS):
        from_centre = _combined(by_centre, central[0, a], central[1, a], central[2, a])
        add_force(scratch, a, mix(1.0, from_centre, 1.0, _combined(by_point, local[0, a], local[1, a], local[2, a])))


@kernel
def _times_stress(columns: Columns, s: Floats, volume: float) -> Columns:
    xx, yy, zz, xy, yz, zx = volume * s[0], volume * s[1], volume * s[2], volume * s[3], volume * s[4], volume * s[5]
    return _combined(columns, xx, xy, zx), _combined(columns, xy, yy, yz), _combined(columns, zx, yz, zz)


@kernel
def _combined(columns: Columns, x: float, y: float, z: float) -> Vector:
    return mix3(x, columns[0], y, columns[1], z, columns[2])


@kernel
def _steady_modes(concrete: Concrete, local: Floats, volume: float, scratch: Scratch) -> None:
    """Nothing else holds the modes of a cracked brick. One that flew far would cut short the whole correction."""
    D, elastic = scratch.moduli, concrete.lame + 2 * concrete.shear_modulus
    lost = elastic - (D[0, 0] + D[1, 1] + D[2, 2]) / 3
    for a in range(VECTORS - MODE_NODES, VECTORS):
        scratch.geometric[a, a] += (
            concrete.steadying * lost * volume * (local[0, a] ** 2 + local[1, a] ** 2 + local[2, a] ** 2)
        )


@kernel
def _add_geometric_stiffness(central: Floats, local: Floats, volume: float, scratch: Scratch) -> None:
    for c in range(6):
        i, j = AXES[c]
        stress = volume * scratch.stress[c] * (0.5 if i == j else 1.0)
        for a in range(VECTORS):
            ci, cj, li, lj = stress * central[i, a], stress * central[j, a], stress * local[i, a], stress * local[j, a]
            for b in range(a, VECTORS):
                scratch.geometric[a, b] += ci * local[j, b] + cj * local[i, b] + li * central[j, b] + lj * central[i, b]
