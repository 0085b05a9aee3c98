"""A flat stiffener with the strip of web that acts with it, bending out of the web's plane. Units are mm."""

from math import sqrt
from typing import NamedTuple

from fea.case.girder import Stiffener
from fea.case.section import Plate


class Strut(NamedTuple):
    area: float
    inertia: float
    offset: float  # of its centroid from the middle of the web
    reach: float  # from its centroid to the farthest edge

    @property
    def radius(self) -> float:
        return sqrt(self.inertia / self.area)


def stiffener_strut(flat: Plate, paired: bool, web_thickness: float, web_strip: float) -> Strut:
    count, arm = 1 + paired, (web_thickness + flat.width) / 2
    area = count * flat.area + web_strip * web_thickness
    offset = 0.0 if paired else flat.area * arm / area
    about_web = count * flat.area * (flat.width**2 / 12 + arm**2) + web_strip * web_thickness**3 / 12
    reach = max(web_thickness / 2 + flat.width - offset, web_thickness / 2 + offset)
    return Strut(area, about_web - area * offset**2, offset, reach)


def bearing_area(stiffener: Stiffener, flange: Plate, web: Plate) -> float:
    """The area of a stiffener's flats that touches a flange: outside their clips, and within the flange's edges."""
    outstand = min(stiffener.plate.width, (flange.width - web.thickness) / 2)
    return (1 + stiffener.paired) * max(outstand - stiffener.clip, 0.0) * stiffener.plate.thickness
