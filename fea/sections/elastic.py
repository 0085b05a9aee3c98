"""Elastic analysis of a cross-section, transformed to steel. Units are N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from fea.case.section import Section
from fea.sections.strips import Strip, bar_strips, slab_strip, steel_strips, web_in_compression

AXIS_ITERATIONS = 20  # cracking up to the last axis is Newton's method on the first moment of area


class Properties(NamedTuple):
    area: float
    axis: float  # height of the neutral axis
    inertia: float


def properties(strips: Sequence[Strip]) -> Properties:
    axis = _centroid(strips)
    inertia = sum(s.area * ((s.top - s.bottom) ** 2 / 12 + (s.middle - axis) ** 2) for s in strips)
    return Properties(sum(strip.area for strip in strips), axis, inertia)


@dataclass(frozen=True)
class ElasticSection:
    area: float
    axis: float  # height of the neutral axis
    inertia: float
    yield_moment: float  # when the outer face of a flange first yields
    Dc: float  # depth of web in compression

    def stress(self, moment: float, z: float) -> float:
        """In steel at height z, tension positive, under a moment that is positive in sagging."""
        return moment * (self.axis - z) / self.inertia


@lru_cache(maxsize=256)
def elastic_section(section: Section, E: float, sagging: bool = True) -> ElasticSection:
    """Short-term properties with full connection and bars. Concrete in tension is left out."""
    steel = steel_strips(section)
    strips = steel + bar_strips(section)
    if section.slab and sagging:
        slab = slab_strip(section, section.slab, section.slab.fc)
        strips.append(_compressed_part(slab._replace(width=slab.width * section.slab.Ec / E), strips))
    area, axis, inertia = properties(strips)
    flanges = (strip for strip in steel if strip.part != "web")
    return ElasticSection(
        area=area,
        axis=axis,
        inertia=inertia,
        yield_moment=min(f.tension * inertia / max(abs(f.top - axis), abs(f.bottom - axis)) for f in flanges),
        Dc=web_in_compression(section, axis, sagging),
    )


def _compressed_part(slab: Strip, others: list[Strip]) -> Strip:
    for _ in range(AXIS_ITERATIONS):
        axis = _centroid([*others, slab])
        if axis <= slab.bottom + 1e-6:
            break
        slab = slab._replace(bottom=axis)
    return slab


def _centroid(strips: Sequence[Strip]) -> float:
    return sum(strip.area * strip.middle for strip in strips) / sum(strip.area for strip in strips)
