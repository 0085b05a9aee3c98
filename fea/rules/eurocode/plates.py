"""The effective widths of EN 1993-1-5, section 4. Depths in a web are measured from its more compressed edge."""

from math import inf, pi, sqrt
from typing import NamedTuple

from fea.case.section import Plate
from fea.rules.eurocode import E, epsilon
from fea.rules.eurocode.members import CURVES, reduction
from fea.sections.stiffeners import stiffener_strut


class Loss(NamedTuple):
    start: float
    end: float
    share: float = 1.0  # of the thickness


class Flat(NamedTuple):
    """A longitudinal stiffener."""

    depth: float
    plate: Plate
    paired: bool
    length: float  # between rigid transverse stiffeners


def plastic_web_limits(alpha: float, epsilon: float) -> tuple[float, float]:
    """On d/tw in classes 1 and 2, with the share α in compression (EN 1993-1-1, table 5.2)."""
    if alpha > 0.5:
        return 396 * epsilon / (13 * alpha - 1), 456 * epsilon / (13 * alpha - 1)
    return (36 * epsilon / alpha, 41.5 * epsilon / alpha) if alpha else (inf, inf)


def elastic_web_limit(psi: float, epsilon: float) -> float:
    """Likewise, in class 3."""
    return 42 * epsilon / (0.67 + 0.33 * psi) if psi > -1 else 62 * epsilon * (1 - psi) * sqrt(-psi)


def buckling_factor(psi: float) -> float:
    """kσ of a plate held along both edges (table 4.1)."""
    if psi >= 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - psi) ** 2


def plate_slenderness(width_over_thickness: float, fy: float, k_sigma: float) -> float:
    return width_over_thickness / (28.4 * epsilon(fy) * sqrt(k_sigma))


def internal_reduction(slenderness: float, psi: float) -> float:
    """ρ (4.2)."""
    psi = max(psi, -3.0)
    if slenderness <= 0.5 + sqrt(0.085 - 0.055 * psi):
        return 1.0
    return min((slenderness - 0.055 * (3 + psi)) / slenderness**2, 1.0)


def outstand_reduction(width_over_thickness: float, fy: float) -> float:
    """ρ in uniform compression (4.3)."""
    slenderness = plate_slenderness(width_over_thickness, fy, 0.43)
    return min((slenderness - 0.188) / slenderness**2, 1.0) if slenderness > 0.748 else 1.0


def effective_flange_width(flange: Plate, web: Plate) -> float:
    outstand = (flange.width - web.thickness) / 2
    return web.thickness + 2 * outstand * outstand_reduction(outstand / flange.thickness, flange.fy)


def plain_loss(width: float, thickness: float, fy: float, psi: float, start: float = 0.0) -> Loss:
    """The part of a plate that is not effective (table 4.1)."""
    rho = internal_reduction(plate_slenderness(width / thickness, fy, buckling_factor(psi)), psi)
    compressed, first_share = (width, 2 / (5 - psi)) if psi >= 0 else (width / (1 - psi), 0.4)
    first = start + first_share * rho * compressed
    return Loss(first, first + (1 - rho) * compressed)


def stiffened_losses(web: Plate, fy: float, psi: float, flat: Flat) -> list[Loss]:
    """With one stiffener in the compressed zone (4.5 and A.2.2). The flat's own area is not counted as resisting."""
    b, t, b1 = web.width, web.thickness, flat.depth
    b2, psi1 = b - b1, 1 - (1 - psi) * b1 / b
    psi2 = psi / psi1
    above, below = plain_loss(b1, t, fy, psi1), plain_loss(b2, t, fy, psi2, start=b1)
    gross = (3 - psi1) / (5 - psi1) * b1 + (2 / (5 - psi2) * b2 if psi2 >= 0 else 0.4 * b2 / (1 - psi2))
    strut = stiffener_strut(flat.plate, flat.paired, t, gross)
    A, I, a = strut.area, strut.inertia, flat.length  # noqa: E741
    beta = 1 - (gross - (below.start - above.end)) * t / A

    column = pi**2 * E * I / (A * a**2)
    if a >= 4.33 * (I * b1**2 * b2**2 / (t**3 * b)) ** 0.25:
        plate = 1.05 * E / A * sqrt(I * t**3 * b) / (b1 * b2)
    else:
        plate = column + E * t**3 * b * a**2 / (4 * pi**2 * (1 - 0.3**2) * A * b1**2 * b2**2)
    # Both are the stiffener's stresses, which 4.5.3(3) and A.2.2 carry over to the compressed edge.
    rho = internal_reduction(sqrt(beta * fy * psi1 / plate), psi)
    eccentricity = max(strut.offset, (t + flat.plate.width) / 2 - strut.offset)
    chi = reduction(sqrt(beta * fy * psi1 / column), CURVES["c"] + 0.09 * eccentricity / strut.radius)
    xi = min(max(plate / column - 1, 0.0), 1.0)
    rho_c = (rho - chi) * xi * (2 - xi) + chi
    return [above, Loss(above.end, below.start, 1 - rho_c), below]
