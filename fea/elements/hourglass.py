"""Holds the one mode of each field that a nine-node shell's four points do not see (Belytschko, Ong and Liu 1985).

The mode's amplitude is measured along the element's own axes, so rigid motion leaves it alone. Its stiffness is a
small share of what full integration would give. The energy that it stores is reported as artificial.
"""

from typing import NamedTuple

import numpy as np

from fea.arrays import Floats
from fea.elements import quad9
from fea.elements.element import FORCES, Scratch, add_force, add_point, set_gradient
from fea.kernels import kernel
from fea.materials.vectors import dot, mix, mix3, weighted_sum

NODES = 9
STRAINS = 5  # the mode in the position along three axes, and in the director along two
MEMBRANE_SHARE, BENDING_SHARE = 0.005, 0.05  # from half to four times these, a capacity moves by about 0.2%
AMPLITUDES = np.kron([[1, 0]] * 3 + [[0, 1]] * 2, quad9.HOURGLASS)  # (strain, vector)


class Control(NamedTuple):
    axes: Floats  # (element, strain, vector)
    unloaded: Floats  # (element, strain)
    stiffness: Floats  # (element, strain)


def make_control(coordinates: Floats, directors: Floats, thickness: Floats, E: float) -> Control:
    shapes, _, jacobian = (array[:, 0] for array in quad9.sample(coordinates, np.zeros((1, 2))))
    axes = np.zeros((len(coordinates), STRAINS, 18))
    axes[:, [0, 1, 3, 4], :9], axes[:, 2, 9:] = shapes[:, [1, 2, 1, 2]], shapes[:, 0]
    vectors = np.concatenate([coordinates, directors], axis=1)
    # Fully integrated on a square, its stiffness is 0.7 E t in stretch, 0.7 D in rotation and 17 D/J in deflection.
    stretch, bending = MEMBRANE_SHARE * 0.7 * E * thickness, BENDING_SHARE * E * thickness**3 / 11
    # A sliver is stiffer by about half its aspect ratio. Held only as a square is, it buckles in its own plane.
    sides = np.linalg.norm(coordinates[:, [5, 6]] - coordinates[:, [7, 4]], axis=2)
    stretch = stretch * np.maximum(sides.max(axis=1) / sides.min(axis=1) / 2, 1)
    stiffness = np.column_stack([stretch, stretch, 17 * bending / jacobian, 0.7 * bending, 0.7 * bending])
    return Control(axes, np.sum((axes @ vectors) * (AMPLITUDES @ vectors), axis=2), stiffness)


@kernel
def restrain(control: Control, e: int, first_row: int, scratch: Scratch, task: int) -> float:
    """Returns the energy that it stores."""
    if task == FORCES:
        return _add_forces(control, e, scratch)
    vectors, energy = len(scratch.vectors), 0.0
    for i in range(STRAINS):
        along, mode = control.axes[e, i], AMPLITUDES[i]
        axis, amplitude = weighted_sum(along, scratch.vectors), weighted_sum(mode, scratch.vectors)
        strain = dot(axis, amplitude) - control.unloaded[e, i]
        scratch.stress[i] = control.stiffness[e, i] * strain
        energy += scratch.stress[i] * strain / 2
        for j in range(STRAINS):
            scratch.moduli[i, j] = control.stiffness[e, i] if i == j else 0.0
        for a in range(vectors):
            set_gradient(scratch.B, first_row + i, a, mix(along[a], amplitude, mode[a], axis))
            for b in range(vectors):
                scratch.geometric[a, b] += scratch.stress[i] * (along[a] * mode[b] + mode[a] * along[b])
    add_point(scratch, first_row, STRAINS, 1.0, vectors // 2, task)
    return energy


@kernel
def _add_forces(control: Control, e: int, scratch: Scratch) -> float:
    """As `restrain`, from the five distinct blends among its axes and amplitudes."""
    N1, N2, N = control.axes[e, 0, :NODES], control.axes[e, 1, :NODES], control.axes[e, 2, NODES:]
    mode, positions, directors = AMPLITUDES[0, :NODES], scratch.vectors, scratch.vectors[NODES:]
    x1, x2, d = weighted_sum(N1, positions), weighted_sum(N2, positions), weighted_sum(N, directors)
    in_x, in_d = weighted_sum(mode, positions), weighted_sum(mode, directors)
    s, energy = scratch.stress, 0.0
    for i, measure in enumerate((dot(x1, in_x), dot(x2, in_x), dot(d, in_x), dot(x1, in_d), dot(x2, in_d))):
        strain = measure - control.unloaded[e, i]
        s[i] = control.stiffness[e, i] * strain
        energy += s[i] * strain / 2
    on_x1, on_x2 = mix(s[0], in_x, s[3], in_d), mix(s[1], in_x, s[4], in_d)
    on_x_mode, on_d_mode = mix3(s[0], x1, s[1], x2, s[2], d), mix(s[3], x1, s[4], x2)
    for a in range(NODES):
        add_force(scratch, a, mix3(N1[a], on_x1, N2[a], on_x2, mode[a], on_x_mode))
        add_force(scratch, NODES + a, mix(N[a] * s[2], in_x, mode[a], on_d_mode))
    return energy
