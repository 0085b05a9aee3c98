"""A cross-section as a stack of rectangles, with z up from the web's lower edge. Units are N and mm."""

from typing import Literal, NamedTuple

from fea.case.section import Section, Slab, round_area

Part = Literal["bottom_flange", "web", "top_flange", "stiffener", "slab", "bars"]


class Strip(NamedTuple):
    part: Part
    bottom: float
    top: float
    width: float
    compression: float  # strengths, both positive
    tension: float

    @property
    def area(self) -> float:
        return self.width * (self.top - self.bottom)

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2


def steel_strips(section: Section) -> list[Strip]:
    bottom, web, top = section.bottom_flange, section.web, section.top_flange
    return [
        Strip("bottom_flange", -bottom.thickness, 0.0, bottom.width, bottom.fy, bottom.fy),
        Strip("web", 0.0, web.width, web.thickness, web.fy, web.fy),
        Strip("top_flange", web.width, web.width + top.thickness, top.width, top.fy, top.fy),
    ]


def slab_strip(section: Section, slab: Slab, compression: float, tension: float = 0.0) -> Strip:
    underside = section.slab_underside
    return Strip("slab", underside, underside + slab.thickness, slab.width, compression, tension)


def bar_strips(section: Section) -> list[Strip]:
    """Each layer of bars as a rectangle of the same area, one diameter high."""
    if section.slab is None:
        return []
    surface = section.top
    return [
        Strip(
            "bars",
            bottom=surface - bars.depth - bars.diameter / 2,
            top=surface - bars.depth + bars.diameter / 2,
            width=bars.count * round_area(bars.diameter) / bars.diameter,
            compression=bars.fy,
            tension=bars.fy,
        )
        for bars in section.slab.bars
    ]


def web_in_compression(section: Section, axis: float, sagging: bool) -> float:
    """The depth of web on the compressed side of a neutral axis at height `axis`."""
    below = min(max(axis, 0.0), section.web.width)
    return section.web.width - below if sagging else below
