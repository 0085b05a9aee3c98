"""Mohr-Coulomb concrete with a Rankine cut-off, both associated, returned in principal stresses.

Hardening is solved here. Softening enters as two factors on the strengths that stay fixed while a step's equilibrium
is sought (see `fea.elements.softening`), so each such problem is convex and has a symmetric tangent.

With σ1 ≥ σ2 ≥ σ3 the admissible stresses lie behind four planes: k σ1 − σ3 ≤ fc, σ1 ≤ ft, and the two that keep that
order. Edges and corners are the places where several planes hold at once, so one projection serves for them all.
"""

from math import radians, sin, sqrt
from typing import NamedTuple

import numpy as np

from fea.arrays import Floats
from fea.kernels import kernel
from fea.materials.curves import Curve
from fea.materials.principal import principal_axes
from fea.materials.tables import PLASTIC_STRAIN, SLOPE, STRESS, strength, tabulate

POISSON = 0.2  # Model Code 1990, 2.1.4.3
# Each step keeps this share of the stress that its return removes, as a Duvaut-Lions viscosity does. Without it an
# open crack has no stiffness at all. The work that it does is counted as artificial energy.
VISCOSITY = 2e-4
# A point that has only just cracked may close again in the next iteration, and Newton's method would chatter. So the
# tangent, though not the stress, passes from elastic to plastic over a return of about this share of ft.
BLUR = 0.1
STEADYING = 0.07  # the share of the lost stiffness that a brick's own modes keep, likewise in the tangent alone

# State of a point: six plastic strains (xx, yy, zz, xy, yz, zx; engineering shears), then these.
CRUSH_STRAIN, CRACK_WIDTH, CRACK_STRAIN, VISCOUS_WORK = range(6, 10)
STATE_SIZE = 10
AXES = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))

CONE, CUT_OFF, UPPER_EDGE, LOWER_EDGE = range(4)
ACTIVE_SETS = (
    (CONE,),
    (CUT_OFF,),
    (CONE, UPPER_EDGE),
    (CONE, CUT_OFF),
    (CUT_OFF, UPPER_EDGE),
    (CONE, CUT_OFF, UPPER_EDGE),
    (CONE, LOWER_EDGE),
    (CONE, CUT_OFF, LOWER_EDGE),
    (CUT_OFF, UPPER_EDGE, LOWER_EDGE),
)


class Concrete(NamedTuple):
    lame: float
    shear_modulus: float
    friction: float  # k = (1 + sin φ)/(1 − sin φ)
    ft: float
    blur: float
    steadying: float
    hardening: Floats
    normals: Floats  # (plane, principal stress)
    reliefs: Floats  # (plane, principal stress): the stress that a unit of each plane's flow removes
    compliances: Floats  # (active set, plane, plane): flows from the planes' excesses; zero for idle planes


class Workspace(NamedTuple):
    directions: Floats  # (3, 3), a principal direction in each row
    trial: Floats  # (3,)
    principal: Floats  # (3,)
    excess: Floats  # (4,)
    flows: Floats  # (4,)
    dyads: Floats  # (6, 6)
    moduli: Floats  # (6, 6)


def make_concrete(E: float, ft: float, friction_angle: float, rising: Curve) -> Concrete:
    k = (1 + sin(radians(friction_angle))) / (1 - sin(radians(friction_angle)))
    lame, G = E * POISSON / ((1 + POISSON) * (1 - 2 * POISSON)), E / (2 * (1 + POISSON))
    normals = np.array([[k, 0, -1], [1, 0, 0], [-1, 1, 0], [0, -1, 1]], dtype=float)
    reliefs = normals @ (lame + 2 * G * np.eye(3))
    compliances = np.zeros((len(ACTIVE_SETS), 4, 4))
    for compliance, active in zip(compliances, ACTIVE_SETS, strict=True):
        compliance[np.ix_(active, active)] = np.linalg.inv((normals @ reliefs.T)[np.ix_(active, active)])
    return Concrete(lame, G, k, float(ft), BLUR * ft, STEADYING, tabulate([rising])[0], normals, reliefs, compliances)


def make_workspace() -> Workspace:
    return Workspace(*(np.empty(shape) for shape in ((3, 3), 3, 3, 4, 4, (6, 6), (6, 6))))


@kernel
def update_concrete(
    concrete: Concrete,
    strain: Floats,
    intact: Floats,
    size: Floats,
    old: Floats,
    new: Floats,
    stress: Floats,
    tangent: Floats,
    work: Workspace,
    with_tangent: bool,
) -> None:
    """The stress and, if asked, the consistent tangent.

    `intact` holds the shares of fc and ft that are left, and `size` the brick's sides.
    """
    for i in range(STATE_SIZE):
        new[i] = old[i]
    _elastic_trial(concrete, strain, old, stress)
    if with_tangent:
        _elastic_tangent(concrete, tangent)
    fc = intact[0] * strength(concrete.hardening, old[CRUSH_STRAIN])[0]
    ft = min(intact[1] * concrete.ft, 0.9 * fc / (concrete.friction - 1))  # the cut-off always hides the cone's apex
    if _surely_elastic(stress, concrete.friction, fc, ft):
        return
    principal_axes(stress, work.trial, work.directions)
    if concrete.friction * work.trial[0] - work.trial[2] <= fc and work.trial[0] <= ft:
        return

    active, slope = _return_with_hardening(concrete, intact[0], ft, old[CRUSH_STRAIN], work)
    _fill_dyads(work, with_tangent)
    _advance(concrete, size, new, stress, work)
    if with_tangent:
        _plastic_tangent(concrete, concrete.compliances[active], slope, tangent, work)


@kernel
def _elastic_trial(concrete: Concrete, strain: Floats, old: Floats, stress: Floats) -> None:
    pressure = concrete.lame * (strain[0] + strain[1] + strain[2] - old[0] - old[1] - old[2])
    for i in range(3):
        stress[i] = 2 * concrete.shear_modulus * (strain[i] - old[i]) + pressure
        stress[3 + i] = concrete.shear_modulus * (strain[3 + i] - old[3 + i])


@kernel
def _elastic_tangent(concrete: Concrete, tangent: Floats) -> None:
    for i in range(6):
        for j in range(6):
            tangent[i, j] = concrete.lame if i < 3 and j < 3 else 0.0
        tangent[i, i] += 2 * concrete.shear_modulus if i < 3 else concrete.shear_modulus


@kernel
def _surely_elastic(s: Floats, friction: float, fc: float, ft: float) -> bool:
    """By Gershgorin's bounds on the principal stresses, which spare most points an eigenvalue problem."""
    x, y, z = abs(s[3]) + abs(s[5]), abs(s[3]) + abs(s[4]), abs(s[4]) + abs(s[5])
    highest, lowest = max(s[0] + x, s[1] + y, s[2] + z), min(s[0] - x, s[1] - y, s[2] - z)
    return highest <= ft and friction * highest - lowest <= fc


@kernel
def _return_with_hardening(
    concrete: Concrete, intact: float, ft: float, crush_strain: float, work: Workspace
) -> tuple[int, float]:
    """Tries each straight piece of the hardening curve in turn. Gives the active set, and that piece's slope."""
    table, piece = concrete.hardening, 0
    while table[piece + 1, PLASTIC_STRAIN] <= crush_strain < np.inf:
        piece += 1
    while True:
        slope = intact * table[piece, SLOPE]
        fc = intact * table[piece, STRESS] + slope * (crush_strain - table[piece, PLASTIC_STRAIN])
        active = _project(concrete, fc, slope, ft, work)
        piece += 1
        if crush_strain + work.flows[CONE] <= table[piece, PLASTIC_STRAIN] or table[piece, PLASTIC_STRAIN] == np.inf:
            return active, slope


@kernel
def _project(concrete: Concrete, fc: float, slope: float, ft: float, work: Workspace) -> int:
    """The first active set whose flows are all positive and whose stress is admissible."""
    trial, s, excess, flows = work.trial, work.principal, work.excess, work.flows
    excess[CONE], excess[CUT_OFF] = concrete.friction * trial[0] - trial[2] - fc, trial[0] - ft
    excess[UPPER_EDGE], excess[LOWER_EDGE] = trial[1] - trial[0], trial[2] - trial[1]
    slack = 1e-11 * (abs(trial[0]) + abs(trial[2]))
    for active in range(len(concrete.compliances)):
        C = concrete.compliances[active]
        for i in range(4):
            flows[i] = C[i, 0] * excess[0] + C[i, 1] * excess[1] + C[i, 2] * excess[2] + C[i, 3] * excess[3]
        hardened = slope * flows[CONE] / (1 + slope * C[CONE, CONE])
        for i in range(4):
            flows[i] -= C[i, CONE] * hardened
        for j in range(3):
            s[j] = trial[j]
            for i in range(4):
                s[j] -= flows[i] * concrete.reliefs[i, j]
        outside = max(concrete.friction * s[0] - s[2] - fc - hardened, s[0] - ft, s[1] - s[0], s[2] - s[1])
        if outside <= slack and min(flows[0], flows[1], flows[2], flows[3]) * concrete.shear_modulus >= -slack:
            break
    return active


@kernel
def _fill_dyads(work: Workspace, with_shears: bool) -> None:
    """Row c: the stress components of a unit principal stress (c < 3), or of a unit shear between two directions."""
    for c in range(6 if with_shears else 3):
        m, n = work.directions[AXES[c][0]], work.directions[AXES[c][1]]
        for k in range(6):
            i, j = AXES[k]
            work.dyads[c, k] = m[i] * m[j] if c < 3 else m[i] * n[j] + n[i] * m[j]


@kernel
def _advance(concrete: Concrete, size: Floats, new: Floats, stress: Floats, work: Workspace) -> None:
    flowing = 1 - VISCOSITY
    for c in range(3):
        plastic = 0.0
        for plane in range(4):
            plastic += flowing * work.flows[plane] * concrete.normals[plane, c]
        removed = work.trial[c] - work.principal[c]
        new[VISCOUS_WORK] += VISCOSITY * removed * plastic
        for k in range(6):
            stress[k] -= flowing * removed * work.dyads[c, k]
            new[k] += plastic * work.dyads[c, k] * (1.0 if k < 3 else 2.0)
    normal = work.dyads[0]
    band = 1 / sqrt(normal[0] / size[0] ** 2 + normal[1] / size[1] ** 2 + normal[2] / size[2] ** 2)
    new[CRUSH_STRAIN] += flowing * work.flows[CONE]
    new[CRACK_STRAIN] += flowing * work.flows[CUT_OFF]
    new[CRACK_WIDTH] += flowing * work.flows[CUT_OFF] * band


@kernel
def _plastic_tangent(concrete: Concrete, C: Floats, slope: float, tangent: Floats, work: Workspace) -> None:
    """Takes from the elastic tangent what the flow removes, and what the turning of the principal axes does."""
    lost, softer = work.moduli, slope / (1 + slope * C[CONE, CONE])
    for m in range(3):
        for n in range(3):
            lost[m, n] = 0.0
            for i in range(4):
                for j in range(4):
                    compliance = C[i, j] - softer * C[i, CONE] * C[CONE, j]
                    lost[m, n] += concrete.reliefs[i, m] * compliance * concrete.reliefs[j, n]
    for c in range(3, 6):
        m, n = AXES[c]
        gap = work.trial[m] - work.trial[n]
        kept = (work.principal[m] - work.principal[n]) / gap if abs(gap) > 1e-9 * concrete.ft else 0.0
        lost[c, c] = concrete.shear_modulus * (1 - kept)
    removed = max(abs(work.trial[0] - work.principal[0]), abs(work.trial[2] - work.principal[2]))
    share = (1 - VISCOSITY) * removed / (removed + concrete.blur)
    for c in range(6):
        for k in range(6):
            if c < 3:
                row = lost[c, 0] * work.dyads[0, k] + lost[c, 1] * work.dyads[1, k] + lost[c, 2] * work.dyads[2, k]
            else:
                row = lost[c, c] * work.dyads[c, k]
            for j in range(6):
                tangent[k, j] -= share * row * work.dyads[c, j]
