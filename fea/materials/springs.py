"""The laws of links: rigid ties, contact, bars, struts and headed studs. Each maps three gaps to three forces."""

from math import hypot, log, pi, sqrt
from typing import NamedTuple

from fea.arrays import Floats, Vector
from fea.kernels import kernel
from fea.materials.curves import Curve
from fea.materials.tables import return_radially, strength

ELASTIC, CONTACT, BAR, STUD, STRUT = range(5)
PLASTIC_1, PLASTIC_2, PLASTIC_3, SLIDING = range(4)
STATE_SIZE = 4
CONTACT_BLUR = 2e-3  # mm; the tangent, not the force, fades over this gap, so that iterations do not chatter
TOUCHING = 1e-5  # mm; contact holds up to this gap, so that a linear analysis finds it closed
STRUT_IMPERFECTION = 0.49  # curve c of EN 1993-1-1, table 6.1, which holds for tees, channels and solid bars
# A section's plastic moment about its weak axis, over its squash load times its radius of gyration. That of a solid
# rectangle is √3/2; an angle bends about its weak axis as one does.
HINGE_LEVER = sqrt(3) / 2
Tangent = tuple[float, float, float, float]  # 11, 22, 33 and 12


class Spring(NamedTuple):
    law: int
    stiffness: Floats  # (3,)
    limit: float  # a bar's yield force, or a stud's pull-out force
    intact: float  # the share of its strengths that is left: to a stud, by its concrete cone
    hardening: Floats  # a stud's shear force against plastic slip, or a strut's force against its buckle's shortening


def stud_curve(stud_strength: float, stiffness: float | None = None) -> tuple[float, Curve]:
    """Stiffness and hardening for P = Pu (1 − exp(−0.71 s))^0.4 (Ollgaard, Slutter and Fisher 1971).

    That curve starts vertically, so a secant replaces it up to Pu/2. Another `stiffness` scales the slips.
    """
    shares = (0.5, 0.58, 0.66, 0.74, 0.81, 0.87, 0.92, 0.955, 0.98, 0.995)
    slips = [-log(1 - share**2.5) / 0.71 for share in shares]
    secant = stud_strength * shares[0] / slips[0]
    scale = secant / (stiffness or secant)
    plastic = tuple(scale * (slip - slips[0] * share / shares[0]) for slip, share in zip(slips, shares, strict=True))
    return secant / scale, Curve(plastic, tuple(share * stud_strength for share in shares))


def pull_out_strength(fc: float, embedment: float, spacing: float, per_row: int, gauge: float) -> float:
    """Mean concrete-cone strength of one stud in an endless group (Fuchs, Eligehausen and Breen 1995).

    A lone stud pulls out a cone three embedments wide, at 15.5 √(cube strength) h^1.5. Neighbours share theirs.
    A slab near collapse is cracked, which leaves 70% of that (EN 1992-4, 7.2.1.4).
    """
    cone = 3 * embedment
    along, across = min(spacing, cone), cone + (per_row - 1) * min(gauge, cone)
    return 0.7 * 15.5 * sqrt(fc / 0.85) * embedment**1.5 * along * across / cone**2 / per_row


def strut_curve(length: float, area: float, gyration: float, fy: float, E: float) -> Curve:
    """A pin-ended strut's force against the shortening that its buckle gives.

    It starts at the resistance of EN 1993-1-1, 6.3.1.2. A plastic hinge in the middle then holds N w = Mp (1 − n²),
    where n is N over the squash load, and a buckle of height w shortens the strut by 2 w²/L.
    """
    slenderness = length / gyration / (pi * sqrt(E / fy))
    phi = (1 + STRUT_IMPERFECTION * (slenderness - 0.2) + slenderness**2) / 2
    first = min(1 / (phi + sqrt(phi**2 - slenderness**2)), 1.0)
    shares = [first * 0.85**point for point in range(16)]
    heights = [HINGE_LEVER * gyration * (1 - n**2) / n for n in shares]
    # A stocky strut would snap back. Its force falls no faster than half its stiffness allows.
    shortenings = [
        max(2 * (height**2 - heights[0] ** 2) / length, 2 * (first - n) * fy / E * length)
        for n, height in zip(shares, heights, strict=True)
    ]
    return Curve(tuple(shortenings), tuple(n * area * fy for n in shares))


@kernel
def update_spring(spring: Spring, gap: Vector, old: Floats, new: Floats) -> tuple[Vector, Tangent]:
    for i in range(STATE_SIZE):
        new[i] = old[i]
    k = spring.stiffness
    if spring.law == ELASTIC:
        return (k[0] * gap[0], k[1] * gap[1], k[2] * gap[2]), (k[0], k[1], k[2], 0.0)
    if spring.law == CONTACT:
        nearness = CONTACT_BLUR / (CONTACT_BLUR + max(gap[0] - TOUCHING, 0.0))
        return (k[0] * min(gap[0], TOUCHING), 0.0, 0.0), (k[0] * nearness**2, 0.0, 0.0, 0.0)
    if spring.law == BAR:
        limit = spring.intact * spring.limit
        force, tangent = _yielding(k[0], -limit, limit, gap[0], new, PLASTIC_1)
        return (force, 0.0, 0.0), (tangent, 0.0, 0.0, 0.0)
    if spring.law == STRUT:
        force, tangent = _strut(spring, gap[0], new)
        return (force, 0.0, 0.0), (tangent, 0.0, 0.0, 0.0)
    return _stud(spring, gap, new)


@kernel
def _strut(spring: Spring, gap: float, state: Floats) -> tuple[float, float]:
    """It yields in tension. In compression it buckles, and keeps the loss of strength if it is pulled straight."""
    k = spring.stiffness[0]
    compression = k * (state[PLASTIC_1] - gap)
    if compression <= strength(spring.hardening, state[SLIDING])[0]:
        return _yielding(k, -compression - spring.limit, spring.limit, gap, state, PLASTIC_1)
    flow, slope = return_radially(compression, k, spring.hardening, state[SLIDING])
    state[PLASTIC_1] -= flow
    state[SLIDING] += flow
    return k * flow - compression, k * slope / (k + slope)


@kernel
def _yielding(k: float, lowest: float, highest: float, gap: float, state: Floats, slot: int) -> tuple[float, float]:
    trial = k * (gap - state[slot])
    force = min(max(trial, lowest), highest)
    state[slot] += (trial - force) / k
    return force, k if lowest <= trial <= highest else 0.0


@kernel
def _stud(spring: Spring, gap: Vector, state: Floats) -> tuple[Vector, Tangent]:
    """Slip in any direction of the interface follows the stud's curve; uplift is elastic up to pull-out."""
    k, intact = spring.stiffness[0], spring.intact
    pull, pull_tangent = _yielding(spring.stiffness[2], -spring.limit, intact * spring.limit, gap[2], state, PLASTIC_3)
    along, across = k * (gap[0] - state[PLASTIC_1]), k * (gap[1] - state[PLASTIC_2])
    trial = hypot(along, across)
    if trial <= intact * strength(spring.hardening, state[SLIDING])[0]:
        return (along, across, pull), (k, k, pull_tangent, 0.0)
    flow, slope = return_radially(trial / intact, k / intact, spring.hardening, state[SLIDING])
    n1, n2, force = along / trial, across / trial, trial - k * flow
    state[PLASTIC_1] += flow * n1
    state[PLASTIC_2] += flow * n2
    state[SLIDING] += flow
    turning = k * force / trial
    extra = k * intact * slope / (k + intact * slope) - turning
    tangent = turning + extra * n1 * n1, turning + extra * n2 * n2, pull_tangent, extra * n1 * n2
    return (force * n1, force * n2, pull), tangent
