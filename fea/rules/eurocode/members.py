"""The buckling curves of EN 1993-1-1, 6.3."""

from math import sqrt

from fea.case.section import Section

CURVES = {"b": 0.34, "c": 0.49, "d": 0.76}  # table 6.1
PLATEAU = 0.2  # EN 1993-2, 6.3.2.2(4) keeps it for lateral-torsional buckling too


def reduction(slenderness: float, alpha: float) -> float:
    """χ (6.49 and 6.56)."""
    phi = (1 + alpha * (slenderness - PLATEAU) + slenderness**2) / 2
    return min(1 / (phi + sqrt(phi**2 - slenderness**2)), 1.0) if slenderness > PLATEAU else 1.0


def lateral_curve(section: Section, sagging: bool, compressed: bool) -> str:
    """Of a welded girder (table 6.4); with an axial force, no better than for a strut (table 6.2)."""
    top, bottom = section.top_flange, section.bottom_flange
    deep = section.web.width + top.thickness + bottom.thickness > 2 * (top if sagging else bottom).width
    return "d" if deep or (compressed and max(top.thickness, bottom.thickness) > 40) else "c"


def in_plane_curve(section: Section) -> str:
    """Table 6.2."""
    return "c" if max(section.top_flange.thickness, section.bottom_flange.thickness) > 40 else "b"


def moment_amplifier(slenderness: float, axial: float, plastic: bool) -> float:
    """kyy of table B.1 with Cm = 1, and at least 1. `axial` is NEd/Nb,Rd."""
    return 1 + axial * (min(max(slenderness - 0.2, 0.0), 0.8) if plastic else 0.6 * min(slenderness, 1.0))
