"""A member in compression (6.9.4)."""

from math import sqrt

from fea.case.section import Section
from fea.rules.aashto import E
from fea.rules.aashto.flexure import flange_coefficient


def column_stress(Fy: float, Fe: float) -> float:
    """Fcr, from the elastic buckling stress (6.9.4.1.1)."""
    return 0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe


def compressive_resistance(section: Section, Pe: float) -> float:
    """Pn of the steel, with the effective widths of its slender plates (6.9.4.2.2)."""
    web, flanges = section.web, (section.top_flange, section.bottom_flange)
    Fy = min(plate.fy for plate in (web, *flanges))
    Fcr = column_stress(Fy, Pe / section.steel_area)

    def share(slenderness: float, limit: float, c1: float, c2: float) -> float:
        root = c2 * limit / slenderness * sqrt(Fy / Fcr)  # √(Fel/Fcr)
        return 1.0 if slenderness <= limit * sqrt(Fy / Fcr) else min((1 - c1 * root) * root, 1.0)

    outstand = 0.64 * sqrt(flange_coefficient(web) * E / Fy)
    area = web.area * share(web.width / web.thickness, 1.49 * sqrt(E / Fy), 0.18, 1.31)
    return Fcr * (area + sum(f.area * share(f.width / (2 * f.thickness), outstand, 0.22, 1.49) for f in flanges))
