"""What a sloping bottom flange does to the web's shear, and to its own strength. Units are N and mm."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import floor, hypot, nextafter

from fea.case.girder import Girder, Segment
from fea.case.section import Section
from fea.sections.elastic import elastic_section
from fea.sections.plastic import plastic_section


def flange_shears(girder: Girder, x: float, sagging: bool) -> tuple[float, float]:
    """Two bounds on F tan θ over the moment, which is the shear that the bottom flange takes from the web at x.

    F is that flange's force along the girder, and tan θ the gain in depth per length.
    """
    if not (girder.profile and (slope := girder.profile.slope_at(x))):
        return 0.0, 0.0
    least, greatest = _per_moment(girder.section_at(x), girder.steel.E, sagging)
    return slope * least, slope * greatest


def with_web_shears(girder: Girder, places: Sequence[float], lines: list[float], together: bool) -> list[float]:
    """The `lines` of an `Action`, with the shear that is left for the web: V − F tan θ.

    Unless the moment and the shear come `together`, from one position of the loads, the flange never counts as a help.
    """
    if not girder.profile:
        return lines
    count, half, lines = len(places), len(lines) // 2, lines.copy()
    for i, x in enumerate(places):
        moments = (lines[i], -lines[half + i]) + (0.0,) * (not together)
        taken = [moment * share for moment in moments for share in flange_shears(girder, x, moment > 0)]
        lines[count + i] -= min(taken)
        lines[half + count + i] += max(taken)
    return lines


@lru_cache(maxsize=512)
def _per_moment(section: Section, E: float, sagging: bool) -> tuple[float, float]:
    """The least and the greatest that the bottom flange's force can be, over the moment.

    The least is elastic, before or after a slab has set, or else plastic. At the greatest, the web has shed all its
    bending.
    """
    flange = section.bottom_flange
    elastic = (elastic_section(each, E, sagging) for each in (section, replace(section, slab=None)))
    stresses = [each.stress(1.0, -flange.thickness / 2) for each in elastic]
    return flange.area * min(*stresses, flange.fy / plastic_section(section, sagging).moment), 1 / section.web.width


def with_level_flange(girder: Girder) -> Girder:
    """A flange at a slope θ gives cos θ of its strength along the girder, so it is taken as that much thinner."""
    if not (profile := girder.profile):
        return girder

    def levelled(segment: Segment) -> Segment:
        start, end, flange = segment.start, segment.end, segment.section.bottom_flange
        kinks = (x for x in profile.points if start < x < end)
        places = (start, nextafter(end, start), *(near for x in kinks for near in (x, nextafter(x, start))))
        if not (slope := max(abs(profile.slope_at(x)) for x in places)):
            return segment
        thinner = replace(flange, thickness=floor(100 * flange.thickness / hypot(1, slope)) / 100)
        return replace(segment, section=replace(segment.section, bottom_flange=thinner))

    return replace(girder, segments=tuple(map(levelled, girder.segments)))
