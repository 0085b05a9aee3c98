"""What sideways bending and twist need of a steel I-section. Units are mm, with z up from the web's lower edge."""

from functools import lru_cache
from typing import NamedTuple

from fea.case.section import Plate, Section
from fea.sections.elastic import properties
from fea.sections.strips import steel_strips


class ThinWalled(NamedTuple):
    top_inertia: float  # of each flange, sideways
    bottom_inertia: float
    torsion: float  # St Venant's constant
    lever: float  # between the flanges' centroids
    shear_centre: float
    centroid: float
    polar: float  # the square of the radius of gyration about the shear centre
    wagner: float  # ∫ (z − centroid) r² dA/I, with r from the shear centre; negative if the top flange is the wider


def sideways_inertia(flange: Plate) -> float:
    return flange.thickness * flange.width**3 / 12


def torsion_constant(section: Section) -> float:
    """AASHTO LRFD, A6.3.3."""
    flanges = (section.top_flange, section.bottom_flange)
    of_flanges = sum(f.width * f.thickness**3 / 3 * max(1 - 0.63 * f.thickness / f.width, 0.0) for f in flanges)
    return of_flanges + section.web.width * section.web.thickness**3 / 3


@lru_cache(maxsize=64)
def thin_walled(section: Section) -> ThinWalled:
    strips = steel_strips(section)
    area, centroid, inertia = properties(strips)
    top, bottom = sideways_inertia(section.top_flange), sideways_inertia(section.bottom_flange)
    lever = strips[-1].middle - strips[0].middle
    centre = strips[0].middle + lever * top / (top + bottom)
    polar = wagner = 0.0
    for strip in strips:
        arm, spread = strip.middle - centre, (strip.top - strip.bottom) ** 2 / 12
        mean_square = arm**2 + spread + strip.width**2 / 12
        polar += strip.area * mean_square / area
        wagner += strip.area * ((strip.middle - centroid) * mean_square + 2 * arm * spread) / inertia
    return ThinWalled(top, bottom, torsion_constant(section), lever, centre, centroid, polar, wagner)
