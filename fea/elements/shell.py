"""A nine-node shell in steel: geometrically exact, shear-flexible, with 2 × 2 points in its plane.

The mid-surface x and the director d are interpolated from the nodes (Simo and Fox 1989). Reduced integration frees
the element of shear and membrane locking, and lets a plastic hinge gather in one row of points; a slight stiffness
holds the mode that the points miss. The mid-surface may lie off the nodes, along the director.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats, Ints, Vector
from fea.elements import hourglass, quad9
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
from fea.elements.shell_section import LAYERS, integrate_section
from fea.kernels import entry_kernel, kernel
from fea.materials import steel as plasticity
from fea.materials.curves import Curve
from fea.materials.steel import Steel
from fea.materials.tables import tabulate
from fea.materials.vectors import dot, mix, mix3, weighted_sum

NODES, POINTS = 9, 4
STRETCH, CURVATURE, SHEAR = 0, 3, 6  # where each starts among a point's eight strains
VON_MISES = 3  # follows the three membrane stresses in `ShellResponse.stresses`


class ShellData(NamedTuple):
    blocks: Ints
    directors: Floats  # (element, node, 3)
    shapes: Floats  # (element, point, 3, node)
    areas: Floats  # (element, point)
    unloaded: Floats  # (element, point, 8): the strain measures of the unloaded shape
    locked_in: Floats  # (element, point): residual stress along the first axis, over E
    thickness: Floats
    offset: Floats
    shear_stiffness: Floats
    hourglass: hourglass.Control
    spin_stiffness: Floats  # (element, node)
    curve: Ints  # (element,): its row of `hardening`
    hardening: Floats
    E: float
    nu: float


class Point(NamedTuple):
    """The mid-surface x and the director d at an integration point. A digit is a derivative along that axis."""

    x1: Vector
    x2: Vector
    d: Vector
    d1: Vector
    d2: Vector


@dataclass(frozen=True)
class ShellResponse(Response):
    stresses: Floats  # (element, point, 4): three membrane stresses, and the largest von Mises stress
    hourglass_energy: Floats  # (element,)

    def plastic_strain(self) -> Floats:
        """Each element's largest equivalent plastic strain."""
        return self.history[..., plasticity.EQUIVALENT_PLASTIC].max(axis=(1, 2))

    def membrane_plastic_strain(self) -> Floats:
        """The largest principal plastic strain of the mid-surface, averaged over each element."""
        e11, e22, g12 = np.einsum("eplk,l->ke", self.history[..., :3], LAYERS[:, 1]) / POINTS
        return np.abs(e11 + e22) / 2 + np.hypot(e11 - e22, g12) / 2


class Shells(Elements[ShellResponse]):
    strains, rows = 8, 8 * POINTS + hourglass.STRAINS

    def __init__(
        self,
        positions: Floats,
        nodes: Ints,
        thickness: Floats,
        E: float,
        nu: float,
        curves: Sequence[Curve],
        offset: Floats | None = None,
        residual_stress: Floats | None = None,
        along: Floats | None = None,
        spinless: Flags | None = None,
    ) -> None:
        """`curves` has one entry for each element; `residual_stress` is (element, point), along the girder.

        That is along x, or else `along` these (element, 3) directions. Nodes that are `spinless` have a rotation held
        in place of their spin.
        """
        history = np.zeros((len(nodes), POINTS, len(LAYERS), plasticity.STATE_SIZE))
        super().__init__(np.hstack([2 * nodes, 2 * nodes + 1]), history)
        self.nodes = nodes
        offset = np.zeros(len(nodes)) if offset is None else offset
        directors, self.unfolded = quad9.node_normals(positions[nodes], nodes)
        spinning = self.unfolded if spinless is None else self.unfolded & ~spinless[nodes]
        middle = positions[nodes] + offset[:, None, None] * directors
        self.sampling = shapes, _, areas = quad9.sample(middle, along=along)
        distinct = {curve: i for i, curve in enumerate(dict.fromkeys(curves))}
        self.data = ShellData(
            blocks=self.blocks,
            directors=directors,
            shapes=np.ascontiguousarray(shapes),
            areas=np.ascontiguousarray(areas),
            unloaded=_strain_measures(shapes @ middle[:, None], shapes @ directors[:, None]),
            locked_in=np.zeros(areas.shape) if residual_stress is None else residual_stress / E,
            thickness=np.array(thickness, dtype=float),
            offset=np.array(offset, dtype=float),
            shear_stiffness=5 / 6 * E / (2 * (1 + nu)) * thickness,
            hourglass=hourglass.make_control(positions[nodes], directors, thickness, E),
            # Away from folds, a node's spin about the director strains nothing. It is pinned in the matrix alone, so
            # it carries no force, before yield or after.
            spin_stiffness=spinning * (E * thickness**3 / 12)[:, None],
            curve=np.array([distinct[curve] for curve in curves]),
            hardening=tabulate(list(distinct)),
            E=float(E),
            nu=float(nu),
        )

    def prepare(
        self, pose: Pose, old: Floats, task: int, strengths: Floats | None, out: Output
    ) -> tuple[ShellResponse, Integrate]:
        results = np.empty((len(old), POINTS, 4)), np.empty(len(old))
        return ShellResponse(*out, *results), partial(_integrate, self.data, pose, old, task, out, *results)


def _strain_measures(x: Floats, d: Floats) -> Floats:
    """As in `_strains`, from (element, point, value and derivatives, 3) of the mid-surface and the director."""
    xx, xd = x @ x.swapaxes(2, 3), x @ d.swapaxes(2, 3)
    stretch = xx[..., 1, 1] / 2, xx[..., 2, 2] / 2, xx[..., 1, 2]
    curvature = xd[..., 1, 1], xd[..., 2, 2], xd[..., 1, 2] + xd[..., 2, 1]
    return np.stack([*stretch, *curvature, xd[..., 1, 0], xd[..., 2, 0]], axis=-1)


@entry_kernel
def _integrate(
    data: ShellData,
    pose: Pose,
    old: Floats,
    task: int,
    out: Output,
    stresses: Floats,
    hourglass_energy: Floats,
    scratch: Scratch,
    first: int,
    last: int,
) -> None:
    for e in range(first, last):
        steel = Steel(data.E / (2 * (1 - data.nu)), data.E / (2 * (1 + data.nu)), data.hardening[data.curve[e]])
        gather(data.blocks[e], data.directors[e], pose, task, scratch)
        for p in range(POINTS):
            shapes, area, offset = data.shapes[e, p], data.areas[e, p], data.offset[e]
            point = _interpolate(shapes, offset, scratch.vectors)
            green, curvature, shear = _strains(point, data.unloaded[e, p])
            stretch, locked_in = _biot(green), data.locked_in[e, p]
            stretch = stretch[0] + locked_in, stretch[1] - data.nu * locked_in, stretch[2]
            stresses[e, p, VON_MISES] = integrate_section(
                steel,
                data.thickness[e],
                stretch,
                curvature,
                old[e, p],
                out.history[e, p],
                scratch.stress,
                scratch.moduli,
                task != FORCES,
            )
            for i in range(2):
                scratch.stress[SHEAR + i] = data.shear_stiffness[e] * shear[i]
                scratch.moduli[SHEAR + i, SHEAR + i] = data.shear_stiffness[e]
            for i in range(3):
                stresses[e, p, i] = scratch.stress[STRETCH + i] / data.thickness[e]
            if task == FORCES:
                _add_forces(shapes, area, offset, point, green, scratch)
            else:
                _set_gradients(shapes, offset, point, green, scratch.B[8 * p :])
                _add_geometric_stiffness(shapes, area, offset, green, scratch)
                add_point(scratch, 8 * p, 8, area, NODES, task)
        hourglass_energy[e] = hourglass.restrain(data.hourglass, e, 8 * POINTS, scratch, task)
        finish(scratch, NODES, task, out.forces[e])
        if task == TANGENT:
            _pin_spins(data.spin_stiffness[e], scratch)
        if task != FORCES:
            pack(scratch, out.matrices[e])


@kernel
def _interpolate(shapes: Floats, offset: float, vectors: Floats) -> Point:
    N, N1, N2, directors = shapes[0], shapes[1], shapes[2], vectors[NODES:]
    d, d1, d2 = weighted_sum(N, directors), weighted_sum(N1, directors), weighted_sum(N2, directors)
    x1, x2 = mix(1.0, weighted_sum(N1, vectors), offset, d1), mix(1.0, weighted_sum(N2, vectors), offset, d2)
    return Point(x1, x2, d, d1, d2)


@kernel
def _strains(point: Point, unloaded: Floats) -> tuple[Vector, Vector, tuple[float, float]]:
    """Green's membrane strain, curvature and transverse shear."""
    x1, x2, d, d1, d2 = point
    return (
        (dot(x1, x1) / 2 - unloaded[0], dot(x2, x2) / 2 - unloaded[1], dot(x1, x2) - unloaded[2]),
        (dot(x1, d1) - unloaded[3], dot(x2, d2) - unloaded[4], dot(x1, d2) + dot(x2, d1) - unloaded[5]),
        (dot(x1, d) - unloaded[6], dot(x2, d) - unloaded[7]),
    )


@kernel
def _biot(green: Vector) -> Vector:
    """Engineering strain E − E²/2, to which the steel's curve refers. On Green's, yielded steel would harden by fy."""
    e11, e22, g12 = green
    return e11 - e11**2 / 2 - g12**2 / 8, e22 - e22**2 / 2 - g12**2 / 8, g12 * (1 - (e11 + e22) / 2)


@kernel
def _on_green(green: Vector, s: Floats) -> Vector:
    """The membrane forces that do work on Green's strain, from those in `s`, which work on `_biot`'s."""
    e11, e22, g12 = green
    n12 = (1 - (e11 + e22) / 2) * s[2] - g12 / 4 * (s[0] + s[1])
    return (1 - e11) * s[0] - g12 / 2 * s[2], (1 - e22) * s[1] - g12 / 2 * s[2], n12


@kernel
def _add_forces(shapes: Floats, area: float, offset: float, point: Point, green: Vector, scratch: Scratch) -> None:
    """Bᵀ S without B, which costs more than all the rest. Most passes need no matrix."""
    (x1, x2, d, d1, d2), s = point, scratch.stress
    n11, n22, n12 = _on_green(green, s)
    m11, m22, m12, q1, q2 = s[CURVATURE], s[CURVATURE + 1], s[CURVATURE + 2], s[SHEAR], s[SHEAR + 1]
    on_x1 = mix(1.0, mix3(n11, x1, n12, x2, q1, d), 1.0, mix(m11, d1, m12, d2))
    on_x2 = mix(1.0, mix3(n12, x1, n22, x2, q2, d), 1.0, mix(m12, d1, m22, d2))
    on_d1, on_d2 = mix3(m11, x1, m12, x2, offset, on_x1), mix3(m12, x1, m22, x2, offset, on_x2)
    on_d = mix(q1, x1, q2, x2)
    for a in range(NODES):
        n, n1, n2 = area * shapes[0, a], area * shapes[1, a], area * shapes[2, a]
        add_force(scratch, a, mix(n1, on_x1, n2, on_x2))
        add_force(scratch, NODES + a, mix3(n, on_d, n1, on_d1, n2, on_d2))


@kernel
def _set_gradients(shapes: Floats, offset: float, point: Point, green: Vector, B: Floats) -> None:
    """Of the eight strains, by the vectors."""
    x1, x2, d, d1, d2 = point
    for a in range(NODES):
        n, n1, n2, zero = shapes[0, a], shapes[1, a], shapes[2, a], (0.0, 0.0, 0.0)
        along, across, mixed = mix(n1, x1, 0.0, zero), mix(n2, x2, 0.0, zero), mix(n1, x2, n2, x1)
        _set_node(B, STRETCH, a, offset, along, zero)
        _set_node(B, STRETCH + 1, a, offset, across, zero)
        _set_node(B, STRETCH + 2, a, offset, mixed, zero)
        _set_node(B, CURVATURE, a, offset, mix(n1, d1, 0.0, zero), along)
        _set_node(B, CURVATURE + 1, a, offset, mix(n2, d2, 0.0, zero), across)
        _set_node(B, CURVATURE + 2, a, offset, mix(n1, d2, n2, d1), mixed)
        _set_node(B, SHEAR, a, offset, mix(n1, d, 0.0, zero), mix(n, x1, 0.0, zero))
        _set_node(B, SHEAR + 1, a, offset, mix(n2, d, 0.0, zero), mix(n, x2, 0.0, zero))
    e11, e22, g12 = green
    for f in range(6 * NODES):  # the chain rule through `_biot`
        b11, b22, b12 = B[0, f], B[1, f], B[2, f]
        B[0, f] = (1 - e11) * b11 - g12 / 4 * b12
        B[1, f] = (1 - e22) * b22 - g12 / 4 * b12
        B[2, f] = (1 - (e11 + e22) / 2) * b12 - g12 / 2 * (b11 + b22)


@kernel
def _set_node(B: Floats, strain: int, node: int, offset: float, by_middle: Vector, by_director: Vector) -> None:
    set_gradient(B, strain, node, by_middle)
    set_gradient(B, strain, NODES + node, mix(1.0, by_director, offset, by_middle))


@kernel
def _add_geometric_stiffness(shapes: Floats, area: float, offset: float, green: Vector, scratch: Scratch) -> None:
    """The stresses' share of the stiffness."""
    s, D, G = scratch.stress, scratch.moduli, scratch.geometric
    n11, n22, n12 = _on_green(green, s)
    for i in range(2):  # from the second derivative of `_biot`
        D[i, i] -= s[i]
        D[i, 2] -= s[2] / 2
        D[2, i] -= s[2] / 2
        D[2, 2] -= s[i] / 4
    N, N1, N2 = shapes[0], shapes[1], shapes[2]
    for a in range(NODES):
        for b in range(NODES):
            along, across, mixed = N1[a] * N1[b], N2[a] * N2[b], N1[a] * N2[b] + N2[a] * N1[b]
            membrane = area * (n11 * along + n22 * across + n12 * mixed)
            bending = area * (s[CURVATURE] * along + s[CURVATURE + 1] * across + s[CURVATURE + 2] * mixed)
            shear_ab = area * (s[SHEAR] * N1[a] + s[SHEAR + 1] * N2[a]) * N[b]
            shear_ba = area * (s[SHEAR] * N1[b] + s[SHEAR + 1] * N2[b]) * N[a]
            G[a, b] += membrane
            G[a, NODES + b] += bending + shear_ab + offset * membrane
            G[NODES + a, NODES + b] += offset * (2 * bending + shear_ab + shear_ba + offset * membrane)


@kernel
def _pin_spins(stiffness: Floats, scratch: Scratch) -> None:
    for a in range(NODES):
        start, d = 3 * (NODES + a), scratch.vectors[NODES + a]
        for i in range(3):
            for j in range(3):
                scratch.matrix[start + i, start + j] += stiffness[a] * d[i] * d[j]
